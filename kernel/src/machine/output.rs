//! What the machine answers.

use std::fmt;

use super::AllSolutions;
use crate::print::print;
use crate::show::Show;
use crate::{Place, Problem, Reason, Rejection, Verdict};

/// Why there is no verdict. Only the first says anything about the certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// A side condition fails.
    Rejected(Rejection),
    /// The caller has said not to go on.
    Interrupted,
    /// The code or the heap has outgrown the machine.
    TooLarge,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Rejected(rejection) => rejection.fmt(f),
            Stop::Interrupted => f.write_str("the check was stopped"),
            Stop::TooLarge => f.write_str("the program or the run is too large for the machine"),
        }
    }
}

impl std::error::Error for Stop {}

/// A [`Stop`] that has no place yet. It is small, since every move may return one.
pub(super) enum Halt {
    Rejected(Box<Reason>),
    Interrupted,
    TooLarge,
}

impl From<Reason> for Halt {
    #[cold]
    fn from(reason: Reason) -> Halt {
        Halt::Rejected(Box::new(reason))
    }
}

impl Halt {
    pub fn at(self, place: Place, problem: &Problem) -> Stop {
        match self {
            Halt::Rejected(reason) => Stop::Rejected(Rejection {
                place,
                message: reason.explain(problem),
                reason: *reason,
            }),
            Halt::Interrupted => Stop::Interrupted,
            Halt::TooLarge => Stop::TooLarge,
        }
    }
}

/// Evidence that the kernel accepted a tree of runs. Its texts come from the trusted printer.
#[derive(Clone, Copy, Debug)]
pub struct AllSolutionsVerdict<'a> {
    pub(super) claim: &'a AllSolutions,
    pub(super) steps: u64,
}

impl<'a> AllSolutionsVerdict<'a> {
    /// What was proved.
    pub fn claim(&self) -> &'a AllSolutions {
        self.claim
    }

    /// The equations of the goal.
    pub fn goal(&self) -> Vec<String> {
        let printer = Verdict {
            claim: &self.claim.claim,
            proof_steps: 0,
            strict: true,
            conditional: false,
        };
        printer.goal()
    }

    /// For each answer, each variable that it binds and its value.
    pub fn answers(&self) -> Vec<Vec<(String, String)>> {
        let problem = &self.claim.claim.problem;
        let mut answers = Vec::new();
        for bindings in &self.claim.answers {
            let mut texts = Vec::new();
            for &(variable, value) in bindings {
                texts.push((variable.show(problem), print(problem, value)));
            }
            answers.push(texts);
        }
        answers
    }

    /// The steps of all branches together.
    pub fn steps(&self) -> u64 {
        self.steps
    }
}
