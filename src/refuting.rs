//! The search for a refutation of a file's goal, in slices of time.

use std::time::Duration;

use narrowcert_calculi::{Budget, Options, Status, Task};
use narrowcert_certs::RefutationCertificate;
use narrowcert_kernel::refutation::{check_refutation, needs_symmetry};
use narrowcert_kernel::{Claim, Dialect, Logic};
use narrowcert_refute::{Refuter, Turn};
use narrowcert_syntax::{Goal, Program};

/// A search for solutions gives its companion a turn after each such time, and the refuter takes as long.
const SLICE: Duration = Duration::from_millis(10);

pub(crate) enum Refuting {
    /// The search, for the goal of this claim.
    Searching(Box<Refuter>, Claim),
    /// The kernel has accepted it. It has no numerals yet.
    Found(RefutationCertificate),
    /// There will be none, for this reason.
    Failed(String),
}

/// The limits of `options` on memory and by interrupt, with this much time.
pub(crate) fn with_time(options: &Options, time: Option<Duration>) -> Options {
    let mut limits = Options::default();
    limits.timeout = time;
    limits.max_memory = options.max_memory;
    limits.host = options.host.clone();
    limits.interrupt = options.interrupt.clone();
    limits
}

/// The file's `numerals` clause, as a certificate has it.
pub(crate) fn numerals_of(file: &Program) -> Option<(String, String)> {
    let names = file.numerals()?;
    Some((names.zero.clone(), names.successor.clone()))
}

impl Refuting {
    /// Refutes the goal so that the file, and `task` if there is one, can have no solution.
    pub fn new(file: &Program, goal: &Goal, task: Option<&Task>) -> Refuting {
        let started = claim(file, goal, task).and_then(|claim| match Refuter::new(&claim) {
            Ok(refuter) => Ok(Refuting::Searching(Box::new(refuter), claim)),
            Err(rejection) => Err(rejection.message().to_owned()),
        });
        started.unwrap_or_else(Refuting::Failed)
    }

    /// Searches until there is an outcome, or the budget is spent.
    pub fn run(&mut self, budget: &mut Budget) -> Result<(), Status> {
        while let Refuting::Searching(refuter, claim) = self {
            budget.poll()?;
            match refuter.turn() {
                Turn::Unfinished => {}
                Turn::GaveUp => {
                    let why = "no small model refutes it, and determinism does not";
                    *self = Refuting::Failed(why.to_owned());
                }
                Turn::Found(refutation) => {
                    *self = match check_refutation(claim, &refutation) {
                        Ok(_) => {
                            Refuting::Found(RefutationCertificate::new(claim.clone(), refutation))
                        }
                        Err(rejection) => {
                            Refuting::Failed(format!("the kernel rejects the {rejection}"))
                        }
                    };
                }
            }
        }
        Ok(())
    }

    /// Searches for one slice of time, and says whether there is a refutation.
    pub fn slice(&mut self, options: &Options) -> bool {
        // The end of a slice is no news, and the search beside this one sees any other limit for itself.
        _ = self.run(&mut Budget::new(&with_time(options, Some(SLICE))));
        matches!(self, Refuting::Found(_))
    }
}

/// The whole program and the goal as they are written, in the logic that the file states. If it states none,
/// that is `conversion`, which serves for all, unless the task's calculus reads a `=` as joining.
fn claim(file: &Program, goal: &Goal, task: Option<&Task>) -> Result<Claim, String> {
    if file.has_constraints() {
        return Err("refutations know no constraints".to_owned());
    }
    let elaborated = file.elaborate(Some(goal), None);
    let elaborated = elaborated.map_err(|why| why.to_string())?;
    if elaborated.lowering.is_some() {
        let why = "a refutation needs every rule, and a lowered program has only those that its goal reaches";
        return Err(why.to_owned());
    }
    let problem = elaborated.problem;
    if problem.dialect == Dialect::Applicative
        && task.is_some_and(|task| task.problem.dialect != Dialect::Applicative)
    {
        return Err("the goal is read as higher-order, and refutations know no λ-terms".to_owned());
    }
    let mut claim = Claim::new(Logic::Conversion, problem, Vec::new());
    let own = task.map(|task| task.owned_calculus().description().logic);
    if let Some(stated) = file.semantics() {
        claim.logic = stated;
    } else if own == Some(Logic::Rewriting) && needs_symmetry(&claim) {
        claim.logic = Logic::Rewriting;
    }
    Ok(claim)
}
