//! `narrowcert convert`.

use std::path::PathBuf;

use clap::Args;
use narrowcert::syntax::Program;

use crate::Outcome;
use crate::output::{Exit, Failure, is_same_file, write_to};

/// Translate an ARI, COPS, TPDB or REC file to .nar
#[derive(Args)]
#[command(after_help = "Example:\n  narrowcert convert examples/formats/even.ari -o even.nar")]
pub struct Convert {
    /// The file, or - for standard input; its content tells its format
    file: PathBuf,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Convert {
    pub fn run(&self) -> Outcome {
        if self
            .output
            .as_deref()
            .is_some_and(|output| is_same_file(&self.file, output))
        {
            return Err(Failure(format!(
                "-o names the problem {}, which would be lost",
                self.file.display()
            )));
        }
        let file = Program::load(&self.file)?;
        if file.goals().is_empty() {
            file.elaborate(None, None)?;
        }
        for goal in file.goals() {
            file.elaborate(Some(goal), None)?;
        }
        write_to(self.output.as_deref(), file.to_nar().as_bytes())?;
        Ok(Exit::Success)
    }
}
