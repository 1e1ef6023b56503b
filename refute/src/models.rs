//! The search for a model: which sizes are tried, and in which order.

use std::collections::VecDeque;
use std::rc::Rc;

use narrowcert_kernel::refutation::{Model, table_arities};
use narrowcert_kernel::{Equation, Problem, Terms};

use crate::Turn;
use crate::encoding::{Encoding, Question};
use crate::requirement::{Node, Requirement, tuples};

/// Half of the work that the kernel allows for a check.
const MOST_WORK: usize = 1 << 27;
/// To show that there is no model of some size can take far longer than to find a larger one. So the next
/// size is started after so many turns, while a few are under way, and each is dropped in the end.
const TURNS_ALONE: u64 = 40;
const MOST_UNDER_WAY: usize = 3;
const MOST_TURNS: u64 = 1_000;

/// The search for a model of some rules that refutes some equations.
pub struct ModelSearch {
    /// Whether the order must be symmetric. It starts as `false`.
    pub is_symmetric: bool,
    arities: Vec<usize>,
    /// The questions and sizes that have not been started.
    waiting: VecDeque<(Rc<Question>, usize)>,
    /// The next to have a turn is first. Each has the number of its turns.
    under_way: VecDeque<(Encoding, u64)>,
}

impl ModelSearch {
    /// Looks for a model of the rules of a well-formed problem, with at most `largest` elements, in which no
    /// assignment meets `goal`. The goal's terms are in `terms`.
    pub fn new(problem: &Problem, terms: &Terms, goal: &[Equation], largest: usize) -> ModelSearch {
        let question = |arities: Vec<usize>| {
            let mut requirements = vec![Requirement::of_goal(terms, goal, &arities)];
            for rule in &problem.rules {
                requirements.push(Requirement::of_rule(&problem.terms, rule, &arities));
            }
            Rc::new(Question {
                arities,
                requirements,
            })
        };
        let arities = table_arities(problem);
        let whole = question(arities.clone());
        let mut questions = vec![whole.clone()];
        // What the goal does not reach is often large, and a constant will usually do for it.
        let fewer = reached_arities(&whole);
        if fewer != arities {
            questions.insert(0, question(fewer));
        }

        let mut waiting = VecDeque::new();
        for size in (2..=largest).take_while(|&size| can_be_checked(&whole, size)) {
            waiting.extend(questions.iter().map(|question| (question.clone(), size)));
        }
        ModelSearch {
            is_symmetric: false,
            arities,
            waiting,
            under_way: VecDeque::new(),
        }
    }

    /// Searches a little further.
    pub fn turn(&mut self) -> Turn<Model> {
        let are_slow = self.under_way.iter().all(|it| it.1 >= TURNS_ALONE);
        if are_slow
            && self.under_way.len() < MOST_UNDER_WAY
            && let Some((question, size)) = self.waiting.pop_front()
            && let Some(encoding) = Encoding::new(question, size, self.is_symmetric)
        {
            self.under_way.push_front((encoding, 0));
        }
        if let Some((mut encoding, turns)) = self.under_way.pop_front() {
            match encoding.turn(&self.arities) {
                Turn::Found(model) => return Turn::Found(model),
                Turn::Unfinished if turns < MOST_TURNS => {
                    self.under_way.push_back((encoding, turns + 1));
                }
                Turn::Unfinished | Turn::GaveUp => {}
            }
        }
        if self.under_way.is_empty() && self.waiting.is_empty() {
            return Turn::GaveUp;
        }
        Turn::Unfinished
    }
}

fn can_be_checked(question: &Question, size: usize) -> bool {
    let arities = question.arities.iter();
    let tables = arities.map(|&arity| tuples(size, arity + 1).saturating_mul(4 * arity));
    let requirements = question.requirements.iter();
    let work = tables.chain(requirements.map(|it| it.cost_to_check(size)));
    work.fold(0, usize::saturating_add) <= MOST_WORK
}

/// The arities, with 0 for each symbol that is neither in the goal nor in a rule for a symbol that is reached.
fn reached_arities(question: &Question) -> Vec<usize> {
    let mut rules_for = vec![Vec::new(); question.arities.len()];
    let mut pending = Vec::new();
    for requirement in &question.requirements {
        let left = requirement.conclusion.map(|it| &requirement.nodes[it.0]);
        match left {
            Some(Node::Table(table, _)) => rules_for[*table].push(requirement),
            _ => pending.push(requirement),
        }
    }
    let mut arities = vec![0; question.arities.len()];
    while let Some(requirement) = pending.pop() {
        for table in requirement.tables() {
            arities[table] = question.arities[table];
            pending.append(&mut rules_for[table]);
        }
    }
    arities
}
