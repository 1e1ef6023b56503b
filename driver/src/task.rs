//! A goal paired with a calculus that takes it.

use std::rc::Rc;
use std::sync::Arc;

use narrowcert_constraints::Scheduler;
use narrowcert_kernel::Problem;
use narrowcert_syntax::{GoalVariable, Lowering};

use crate::{
    Calculus, Confluence, Description, Options, OwnedCalculus, OwnedDescription, Program, Property,
    Refusal, Rules, Search, Solutions, confluence,
};

/// A goal, elaborated for a calculus that takes it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Task {
    /// The calculus. For one that was made at run time this is a placeholder: see [`owned_calculus`](Self::owned_calculus).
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
    /// There is one if the problem has been lowered from the file.
    pub lowering: Option<Arc<Lowering>>,
    options: Options,
    /// The calculus, if it was made at run time.
    made: Option<OwnedCalculus>,
    description: Arc<OwnedDescription>,
}

impl Task {
    /// A task with no warnings, whose calculus was not chosen by `auto`.
    pub fn new(
        calculus: &OwnedCalculus,
        problem: Rc<Problem>,
        variables: Vec<GoalVariable>,
        covers: Result<Solutions, Refusal>,
        options: Options,
    ) -> Task {
        let fixed = calculus.as_static();
        Task {
            calculus: fixed.unwrap_or(&MadeAtRunTime),
            made: fixed.is_none().then(|| calculus.clone()),
            description: calculus.owned_description(),
            problem,
            variables,
            reason: None,
            warnings: Vec::new(),
            covers,
            lowering: None,
            options,
        }
    }

    /// If [`covers`](Self::covers) rests on confluence, the criterion that shows it or else `assumed`.
    pub fn confluence(&self) -> Option<String> {
        let claim = self.description.completeness.as_ref()?;
        if self.covers.is_err() || !claim.needs.contains(&Property::Confluent) {
            return None;
        }
        Some(
            match confluence(&Program::new(self.problem.clone(), &self.options)) {
                Confluence::Shown(criterion) => criterion.to_string(),
                _ => "assumed".to_owned(),
            },
        )
    }

    /// The calculus, wherever it was made.
    pub fn owned_calculus(&self) -> OwnedCalculus {
        self.made.clone().unwrap_or_else(|| self.calculus.into())
    }

    /// The description of the calculus, wherever that was made.
    pub fn description(&self) -> &OwnedDescription {
        &self.description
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
        self.owned_calculus()
            .search(self.problem.clone(), &self.options)
    }
}

/// What [`Task::calculus`] is for a calculus that has no static description.
struct MadeAtRunTime;

impl Calculus for MadeAtRunTime {
    fn description(&self) -> &'static Description {
        &crate::calculus::MADE_AT_RUN_TIME
    }

    fn rules(&self, _: &mut Program, _: &Options) -> Result<Box<dyn Rules>, Refusal> {
        Err(Refusal::usage(
            "this calculus was made at run time: ask the task for its `owned_calculus`".to_owned(),
        ))
    }
}
