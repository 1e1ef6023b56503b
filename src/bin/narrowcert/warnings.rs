//! Warnings, and `--strict`, which makes them errors.

use std::fmt::Display;

use clap::Args;
use narrowcert::syntax::{Goal, Program};
use narrowcert::wording::count;

use crate::output::{Failure, tell};

#[derive(Args, Clone, Copy, Default)]
pub struct Warnings {
    /// Treat each warning about the program as an error
    #[arg(long)]
    strict: bool,
}

impl Warnings {
    /// Tells of the likely mistakes in a file and in some goals.
    pub fn review(self, file: &Program, goals: &[Goal]) -> Result<(), Failure> {
        self.tell(&file.mistakes(goals))
    }

    pub fn tell(self, warnings: &[impl Display]) -> Result<(), Failure> {
        for warning in warnings {
            tell(if self.strict { "error" } else { "warning" }, warning);
        }
        if self.strict && !warnings.is_empty() {
            let warnings = count(warnings.len(), "warning");
            return Err(Failure(format!("--strict stops at {warnings}")));
        }
        Ok(())
    }
}
