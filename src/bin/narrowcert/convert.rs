//! `narrowcert convert`.

use std::path::PathBuf;

use clap::Args;
use narrowcert::calculi::Input;
use narrowcert::kernel::Logic;
use narrowcert::syntax::{Printer, Program};

use crate::Outcome;
use crate::files::protect;
use crate::input::goals;
use crate::output::{Exit, Failure, write_to};
use crate::warnings::Warnings;

/// Translate an ARI, COPS, TPDB, XTC or REC file to .nar, or show what a program is lowered to
#[derive(Args)]
#[command(after_help = "Example:\n  narrowcert convert examples/formats/even.ari -o even.nar")]
pub struct Convert {
    /// The file, or - for standard input; its content tells its format
    file: PathBuf,
    /// With --lower, the goal [default: the file's, if it has one only]
    #[arg(requires = "lower")]
    goal: Option<String>,
    /// Write the first-order rules that call-time choice runs: those that the goal reaches, or without one, all
    #[arg(long)]
    lower: bool,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Convert {
    pub fn run(&self) -> Outcome {
        protect(&self.file);
        let file = Program::load(&self.file)?;
        Warnings::default().tell(file.skipped())?;
        let text = if self.lower || file.is_curry() {
            self.lowered(&file)?
        } else {
            if file.goals().is_empty() {
                Input::new(&file, None)?;
            }
            for goal in file.goals() {
                Input::new(&file, Some(goal))?;
            }
            file.to_nar()
        };
        write_to(self.output.as_deref(), text.as_bytes())?;
        Ok(Exit::Success)
    }

    fn lowered(&self, file: &Program) -> Result<String, Failure> {
        if let Some(stated) = file.semantics().filter(|&logic| logic != Logic::Gorc) {
            let stated = stated.name();
            return Err(Failure(format!(
                "lowering is for call-time choice, and the file states `semantics {stated}`"
            )));
        }
        let goals = goals(file, self.goal.as_deref())?;
        let goal = goals.first().filter(|_| goals.len() == 1);
        let problem = file.lowered().elaborate(goal, None)?.problem;
        Ok(Printer::new(&problem).numerals(file.numerals()).program())
    }
}
