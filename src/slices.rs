//! In a file with many goals, each is solved with just the rules that it reaches, where that changes nothing.

use narrowcert_calculi::{Input, Options, Task};
use narrowcert_syntax::{Goal, Program, Slicer};

/// With fewer goals, each may as well read the whole program.
const MANY: usize = 20;

/// The parts of a file that its goals need. They are for answers alone: a certificate, a trace or a tree of a part
/// would not have the file's rules and their numbers.
pub struct Slices<'a>(Option<Slicer<'a>>);

/// Whether the engine takes the problem as it is written.
fn is_for_engine(file: &Program, goal: &Goal, calculus: &str) -> bool {
    let is_engine = |task: Task| {
        task.owned_calculus().description().name == "demand" && task.lowering.is_none()
    };
    Input::new(file, Some(goal)).is_ok_and(|mut input| {
        input
            .task(calculus, &Options::default())
            .is_ok_and(is_engine)
    })
}

impl<'a> Slices<'a> {
    /// The slices for a calculus, which may be `auto`.
    pub fn new(file: &'a Program, calculus: &str) -> Slices<'a> {
        let goals = file.goals();
        // If the engine takes all the rules with one goal, it takes them with any goal that it takes at all.
        let suits = goals.len() >= MANY
            && goals[..MANY]
                .iter()
                .any(|goal| is_for_engine(file, goal, calculus));
        Slices(suits.then(|| Slicer::new(file)).flatten())
    }

    /// The part for one of the file's goals, unless that needs the whole.
    pub fn for_goal(&self, goal: &Goal) -> Option<Program> {
        let part = self.0.as_ref()?.reached_by(goal);
        is_for_engine(&part, goal, "demand").then_some(part)
    }
}
