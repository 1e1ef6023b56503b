//! The flags for the constraint solvers, their worker processes, and what they have to tell.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use clap::Args;
use narrowcert::calculi::{Options, Task};
use narrowcert::constraints::{Notice, Pool, Settings, Strategy};
use narrowcert::syntax::Program;

use crate::flags::seconds;
use crate::output::{Failure, tell};

/// The goals of one run share their workers, as long as the flags stay the same.
static POOL: Mutex<Option<(Settings, Pool)>> = Mutex::new(None);

#[derive(Args, Clone)]
#[command(next_help_heading = "Constraint solvers")]
pub struct SolverFlags {
    /// Start at most this many solver processes [default: one for each core, up to 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    workers: Option<u16>,
    /// Stop a solver that takes longer than this on one task
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = seconds)]
    solver_timeout: Duration,
    /// How the solvers cooperate, whatever the file says, as in 'fp(linear; polynomial)'
    #[arg(long, value_name = "STRATEGY")]
    solver_strategy: Option<Strategy>,
    /// Run this program in place of the SymPy worker (see docs/constraints.md)
    #[arg(long, value_name = "COMMAND", value_parser = words)]
    solver_command: Option<Words>,
    /// Send the tasks to the Dask scheduler at this address
    #[arg(long, value_name = "ADDRESS", conflicts_with_all = ["solver_command", "workers"])]
    solver_cluster: Option<String>,
}

/// By this name clap takes the list for one value.
type Words = Vec<String>;

fn words(text: &str) -> Result<Words, &'static str> {
    shlex::split(text)
        .filter(|words| !words.is_empty())
        .ok_or("expected a program and its arguments")
}

impl SolverFlags {
    /// Whether they name a program to run or a machine to talk to, which only the command line may.
    pub fn reach_outside(&self) -> bool {
        self.solver_command.is_some() || self.solver_cluster.is_some()
    }

    pub fn apply(&self, options: &mut Options) {
        let mut settings = Settings::default();
        (settings.workers, settings.timeout) = (self.workers.map(usize::from), self.solver_timeout);
        (settings.command, settings.cluster) =
            (self.solver_command.clone(), self.solver_cluster.clone());
        let mut last = POOL.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|last| last.0 != settings);
        options.pool = last
            .get_or_insert_with(|| (settings.clone(), Pool::new(settings)))
            .1
            .clone();
        options.strategy = self.solver_strategy.clone();
    }
}

/// Refuses a file with constraints, for a command that consults the oracle.
pub fn without_constraints(file: Program, command: &str) -> Result<Program, Failure> {
    if !file.has_constraints() {
        return Ok(file);
    }
    let name = file.source().name();
    Err(Failure(format!(
        "{name} has constraints, which {command} does not take: the oracle knows no arithmetic"
    )))
}

/// Ends the workers, before the process ends.
pub fn shut_down() {
    POOL.lock()
        .unwrap_or_else(PoisonError::into_inner)
        .take()
        .inspect(|(_, pool)| pool.shut_down());
}

/// What has gone wrong with the solvers of one goal.
#[derive(Default)]
pub struct Troubles {
    /// What to install, if a solver is missing.
    pub missing: Option<String>,
    pub failures: Vec<String>,
}

impl Troubles {
    /// Takes the notices that a task has got since the last call, and gives each with its kind.
    pub fn collect(&mut self, task: &Task) -> Vec<(&'static str, String)> {
        let notices = task
            .scheduler()
            .map(|scheduler| scheduler.notices())
            .unwrap_or_default();
        let file = |notice| match notice {
            Notice::Unavailable(advice) => Some(("error", self.missing.insert(advice).clone())),
            Notice::Failed(text) => {
                self.failures.push(text.clone());
                Some(("warning", text))
            }
            Notice::Warning(text) => Some(("warning", text)),
            _ => None,
        };
        notices.into_iter().filter_map(file).collect()
    }

    /// Takes those notices, and tells them.
    pub fn report(&mut self, task: &Task) {
        self.collect(task)
            .into_iter()
            .for_each(|(kind, text)| tell(kind, text));
    }
}
