//! `auto` must not lose to plain rewriting. So on a ground goal it gives both a short trial.

use std::time::Duration;

use narrowcert_kernel::Logic;

use super::Input;
use crate::{Options, Order, Selection, Solutions, Status, Task};

/// The calculus that `auto` has chosen is kept if it gets to an answer or to its end in so many steps.
const PATIENCE: u64 = 5_000;
/// The bounds on the trial of plain rewriting. The second needs a clock.
const REWRITING_STEPS: u64 = 200_000;
const REWRITING_TIME: Duration = Duration::from_secs(1);

impl Input<'_> {
    /// The task for `rewrite`, if that solves the goal and the `chosen` one does not do so soon.
    pub(super) fn by_rewriting(&mut self, chosen: &Task, options: &Options) -> Option<Task> {
        // A flag that steers the search is meant for the calculus that the user expects.
        let is_steered = options.order != Order::Fair
            || options.selection != Selection::Default
            || options.duplicates
            || options.max_steps.is_some()
            || !options.recorded().is_empty();
        let has_call_time_choice = chosen.owned_calculus().description().logic == Logic::Gorc;
        if is_steered || has_call_time_choice || !chosen.variables.is_empty() {
            return None;
        }
        let calculus = self.registry.find("rewrite").ok()?;
        let mut task = self.task_with(calculus, options).ok()?;
        if !matches!(
            trial(chosen, PATIENCE),
            Err(Status::StepLimit | Status::Timeout)
        ) {
            return None;
        }
        trial(&task, REWRITING_STEPS).ok()?;
        task.reason = Some("the goal is ground, and plain rewriting solves it");
        // A ground goal has no answer but this one.
        task.covers = Ok(Solutions::Normalised);
        Some(task)
    }
}

/// Searches for one answer, without a proof.
fn trial(task: &Task, steps: u64) -> Result<(), Status> {
    let mut options = task.options().clone();
    options.no_check = true;
    options.keep_derivations = false;
    options.max_steps = Some(steps);
    options.timeout = options.timeout.map(|time| REWRITING_TIME.min(time / 4));
    let search = task.owned_calculus().search(task.problem.clone(), &options);
    let mut search = search.map_err(|_| Status::Exhausted)?;
    search.next().map(drop).ok_or(search.status())
}
