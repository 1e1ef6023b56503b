//! What the constraint solvers have to tell.

use narrowcert_calculi::Task;
use narrowcert_constraints::Notice;

/// What has gone wrong with the solvers of one goal.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Troubles {
    /// What to install, if a solver is missing.
    pub missing: Option<String>,
    /// How solvers have failed. Their constraints stay open.
    pub failures: Vec<String>,
}

impl Troubles {
    /// Takes down the notices that a task has got since the last call, and returns them.
    pub fn collect(&mut self, task: &Task) -> Vec<Notice> {
        let Some(scheduler) = task.scheduler() else {
            return Vec::new();
        };
        let notices = scheduler.notices();
        for notice in &notices {
            match notice {
                Notice::Unavailable(advice) => self.missing = Some(advice.clone()),
                Notice::Failed(text) => self.failures.push(text.clone()),
                _ => {}
            }
        }
        notices
    }
}
