//! The search for a proof by determinism. It erases a symbol when a side condition fails at one of its rules.
//!
//! An overlap that does not clash can be closed by a model, or by erasing its function. The second is far
//! quicker and may lose what the goal needs, so a first pass does only that, and a second tries models first.

use std::rc::Rc;

use narrowcert_kernel::refutation::{Determinism, Enlarged, Fuel, Interpretation, Overlap};
use narrowcert_kernel::{Head, Problem, Reason, TermId};

use crate::{ModelSearch, Turn};

/// The bounds on the search for a model that refutes an overlap.
const LARGEST_MODEL: usize = 5;
const MOST_TURNS: u64 = 200;

pub(crate) struct DeterminismSearch {
    problem: Rc<Problem>,
    proof: Determinism,
    /// Whether this is the second pass.
    tries_models: bool,
    /// There is none until the symbols that are erased give one.
    closing: Option<Closing>,
}

/// An enlarged system whose goal clashes, and the work on its overlaps.
struct Closing {
    system: Problem,
    /// Those that neither clash nor have a model yet. The search is for the last.
    open: Vec<Overlap>,
    search: Option<ModelSearch>,
    turns: u64,
}

impl DeterminismSearch {
    pub fn new(problem: Rc<Problem>) -> DeterminismSearch {
        DeterminismSearch {
            problem,
            proof: Determinism::default(),
            tries_models: false,
            closing: None,
        }
    }

    pub fn turn(&mut self) -> Turn<Determinism> {
        match self.advance() {
            Turn::GaveUp if !self.tries_models => {
                self.tries_models = true;
                self.proof = Determinism::default();
                Turn::Unfinished
            }
            turn => turn,
        }
    }

    fn advance(&mut self) -> Turn<Determinism> {
        let Some(closing) = &mut self.closing else {
            return self.enlarge();
        };
        let Some(overlap) = closing.open.last() else {
            return Turn::Found(self.proof.clone());
        };
        let [rule, _] = overlap.rules;
        let system = &closing.system;
        let search = closing.search.get_or_insert_with(|| {
            let demands = &overlap.demands.equations;
            ModelSearch::new(system, &system.terms, demands, LARGEST_MODEL)
        });
        closing.turns += 1;
        match search.turn() {
            Turn::Unfinished if closing.turns < MOST_TURNS => Turn::Unfinished,
            Turn::Unfinished | Turn::GaveUp => self.erase(self.problem.rules[rule].left),
            Turn::Found(model) => {
                let fuel = &mut Fuel::default();
                let Ok(checked) = Interpretation::new(system, &model, fuel) else {
                    return Turn::GaveUp;
                };
                closing.open.pop();
                closing.open.retain(|overlap| {
                    checked.refutes(&system.terms, &overlap.demands.equations, fuel) != Ok(true)
                });
                closing.search = None;
                closing.turns = 0;
                self.proof.models.push(model);
                Turn::Unfinished
            }
        }
    }

    fn enlarge(&mut self) -> Turn<Determinism> {
        let rules = &self.problem.rules;
        let enlarged = match Enlarged::new(&self.problem, &self.proof.erased, &mut Fuel::default())
        {
            Ok(enlarged) => enlarged,
            Err(Reason::RuleNotLinear { rule } | Reason::InnerOverlap { rule }) => {
                return self.erase(rules[rule].left);
            }
            Err(_) => return Turn::GaveUp,
        };
        if enlarged.goal.clash.is_none() {
            return Turn::GaveUp;
        }
        let mut open = enlarged.overlaps;
        open.retain(|overlap| overlap.demands.clash.is_none());
        // A rule that disagrees with itself has an extra variable, and would have to be one that never applies.
        let is_hopeless = |overlap: &&Overlap| {
            let [first, second] = overlap.rules;
            !self.tries_models || first == second || overlap.demands.equations.is_empty()
        };
        if let Some(hopeless) = open.iter().find(is_hopeless) {
            return self.erase(rules[hopeless.rules[0]].left);
        }
        self.closing = Some(Closing {
            system: enlarged.problem,
            open,
            search: None,
            turns: 0,
        });
        Turn::Unfinished
    }

    /// Starts again without the symbol at the root of a term, if it has one. What the rules for that symbol give
    /// goes too, since a rule that remained would overlap every other.
    fn erase(&mut self, term: TermId) -> Turn<Determinism> {
        let root = |term| self.problem.terms.get(term).map(|(head, _)| head);
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            let Some(Head::Symbol(symbol)) = root(term) else {
                return Turn::GaveUp;
            };
            if !self.proof.erased.contains(&symbol) {
                self.proof.erased.push(symbol);
                let rules = self.problem.rules.iter();
                let own = rules.filter(|rule| root(rule.left) == root(term));
                pending.extend(own.map(|rule| rule.right));
            }
        }
        self.proof.models.clear();
        self.closing = None;
        Turn::Unfinished
    }
}
