//! A goal paired with a calculus that takes it.

use std::rc::Rc;

use narrowcert_constraints::Scheduler;
use narrowcert_kernel::Problem;
use narrowcert_syntax::GoalVariable;

use crate::{Calculus, Options, Refusal, Search, Solutions};

/// A goal, elaborated for a calculus that takes it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Task {
    /// The calculus.
    pub calculus: &'static dyn Calculus,
    /// The program and the goal in its dialect.
    pub problem: Rc<Problem>,
    /// The goal's variables, in order of occurrence.
    pub variables: Vec<GoalVariable>,
    /// Why `auto` took this calculus, if it did.
    pub reason: Option<&'static str>,
    /// What the user should know about this choice.
    pub warnings: Vec<String>,
    /// The solutions that an exhausted search covers, or why answers may be missing.
    pub covers: Result<Solutions, Refusal>,
    options: Options,
}

impl Task {
    /// A task with no warnings, whose calculus was not chosen by `auto`.
    pub fn new(
        calculus: &'static dyn Calculus,
        problem: Rc<Problem>,
        variables: Vec<GoalVariable>,
        covers: Result<Solutions, Refusal>,
        options: Options,
    ) -> Task {
        Task {
            calculus,
            problem,
            variables,
            reason: None,
            warnings: Vec::new(),
            covers,
            options,
        }
    }

    /// The options that it runs with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The scheduler that its constraints go to, if its calculus has any.
    pub fn scheduler(&self) -> Option<&Scheduler> {
        self.options.scheduler.as_ref()
    }

    /// Starts the search.
    pub fn search(&self) -> Result<Search, Refusal> {
        Search::new(self.calculus, self.problem.clone(), &self.options)
    }
}
