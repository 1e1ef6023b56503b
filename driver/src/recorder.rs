//! Records the shape of a search, and spells its goals out afterwards.
//!
//! A search jumps between branches. Walking its tree again, depth first, gives each branch the variable names that
//! its own trace has.

use std::cell::RefCell;
use std::rc::Rc;

use narrowcert_certs::{Fate, SearchTree, TraceStep, TreeNode};

use crate::search::{Answer, Event, NoAnswer, Search, Stepper};
use crate::{EquationId, Refusal, Step, Task, Tracer};

/// What tells a step from the others at its goal: the equation, the label, the program rule and the choice.
type Key = (EquationId, String, Option<u32>, u32);

fn key(step: &Step) -> Key {
    (
        step.selected,
        step.label().to_owned(),
        step.program_rule(),
        step.choice,
    )
}

#[derive(Default)]
struct RecordedGoal {
    children: Vec<(Key, usize)>,
    is_solved: bool,
}

#[derive(Default)]
struct SearchShape {
    /// By their numbers in the search, as far as there is room.
    nodes: Vec<RecordedGoal>,
    /// How many goals the search has shown.
    goals: usize,
}

/// Watches a search, so that its tree can be drawn.
pub struct Recorder(Rc<RefCell<SearchShape>>);

impl Recorder {
    /// Records the first `limit` goals of a search that has yet to start.
    pub fn new(search: &mut Search, limit: usize) -> Recorder {
        let shape = Rc::new(RefCell::new(SearchShape {
            nodes: vec![RecordedGoal::default()],
            goals: 0,
        }));
        let recorder = Recorder(shape.clone());
        search.observe(move |event, stepper| {
            let goal = &stepper.goal;
            let SearchShape { nodes, goals } = &mut *shape.borrow_mut();
            let number = goal.serial(goal.depth()) as usize;
            *goals = (*goals).max(number + 1);
            match (event, goal.derivation().next_back()) {
                (Event::Reached, Some(step)) if number == nodes.len() && number < limit => {
                    nodes[goal.serial(goal.depth() - 1) as usize]
                        .children
                        .push((key(step), number));
                    nodes.push(RecordedGoal::default());
                }
                (Event::Solved, _) if number < nodes.len() => nodes[number].is_solved = true,
                _ => {}
            }
        });
        recorder
    }

    /// How many goals the search has reached, recorded or not. It is 0 for an engine that shows none.
    pub fn goals(&self) -> usize {
        self.0.borrow().goals
    }

    /// The recorded tree of this task's search.
    pub fn tree(&self, task: &Task) -> Result<SearchTree, Refusal> {
        let shape = self.0.borrow();
        let calculus = task.owned_calculus();
        let stepper = calculus.stepper(task.problem.clone(), task.options())?;
        let tracer = Tracer::new(&stepper);
        let checks = !task.options().no_check;
        let mut walk = Retracing {
            stepper,
            tracer,
            checks,
            nodes: Vec::new(),
        };
        // The steps still to take from each goal on the way to the current one, and that goal's position.
        let mut path = vec![(0, walk.visit(&shape.nodes[0], None))];
        while let Some((parent, steps)) = path.last_mut() {
            if let Some((step, child)) = steps.pop() {
                walk.stepper.apply(step);
                let from = (*parent, walk.tracer.last_step(&walk.stepper));
                path.push((
                    walk.nodes.len(),
                    walk.visit(&shape.nodes[child], Some(from)),
                ));
            } else {
                path.pop();
                walk.stepper.undo();
                walk.tracer.went_back(&walk.stepper);
            }
        }
        let problem = walk.tracer.finish(&walk.stepper);
        let mut tree = SearchTree::new(task.calculus.description().name, problem, walk.nodes);
        tree.logic = Some(calculus.description().logic);
        Ok(tree.named(&calculus.description().name))
    }
}

/// A search that does not check builds no proof, but it still judges the obligations.
fn judge(stepper: &Stepper, checks: bool) -> Result<Answer, NoAnswer> {
    if checks {
        return stepper.answer(true);
    }
    stepper.unchecked_answer()
}

struct Retracing {
    stepper: Stepper,
    tracer: Tracer,
    checks: bool,
    nodes: Vec<TreeNode>,
}

impl Retracing {
    /// Takes down the current goal, and returns the steps that the search took from it, the last first.
    fn visit(
        &mut self,
        recorded: &RecordedGoal,
        from: Option<(usize, TraceStep)>,
    ) -> Vec<(Step, usize)> {
        let Retracing {
            stepper, tracer, ..
        } = self;
        let selected = if stepper.has_failed() {
            None
        } else {
            stepper.selected()
        };
        let steps = selected.map_or_else(Vec::new, |selected| stepper.steps(selected));
        let possible = steps.len();
        let children: rustc_hash::FxHashMap<Key, usize> =
            recorded.children.iter().cloned().collect();
        let taken = steps
            .into_iter()
            .rev()
            .filter_map(|step| children.get(&key(&step)).map(|&n| (step, n)));
        let taken: Vec<(Step, usize)> = taken.collect();
        let mut node = TreeNode::default();
        node.from = from;
        node.goal = tracer.snapshot(stepper, selected);
        node.fate = match selected {
            None if stepper.has_failed() => Fate::Failed,
            None if !recorded.is_solved => Fate::CutOff(0),
            None => match judge(stepper, self.checks) {
                Ok(_) => Fate::Solved(tracer.answer(stepper)),
                Err(NoAnswer::Fault(_)) => Fate::Rejected(tracer.answer(stepper)),
                Err(NoAnswer::Undefined(_)) => Fate::Undefined(tracer.answer(stepper)),
                Err(NoAnswer::IllTyped(_)) => Fate::IllTyped(tracer.answer(stepper)),
            },
            Some(_) if possible == 0 => Fate::Stuck,
            Some(_) if taken.len() < possible => Fate::CutOff(possible - taken.len()),
            Some(_) => Fate::Expanded,
        };
        self.nodes.push(node);
        taken
    }
}
