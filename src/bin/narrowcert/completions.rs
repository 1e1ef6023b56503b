//! `narrowcert completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, CommandFactory};
use clap_complete::Shell;

use crate::output::{Exit, write};
use crate::{Cli, Outcome};

/// Write a script that completes narrowcert's commands, flags and calculi in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  narrowcert completions bash > narrowcert.bash")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

/// The names that `--calculus` takes.
pub fn calculus_names() -> impl Iterator<Item = &'static str> {
    ["auto"]
        .into_iter()
        .chain(narrowcert::calculi::all().map(|calculus| calculus.description().name))
}

impl Completions {
    pub fn run(&self) -> Outcome {
        // The real parser takes any name, so that it can suggest the nearest.
        let with_names = |argument: Arg| match argument.get_long() {
            Some("calculus") => argument.value_parser(PossibleValuesParser::new(calculus_names())),
            _ => argument,
        };
        let mut command = Cli::command().mut_subcommands(|command| command.mut_args(with_names));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "narrowcert", &mut script);
        write(&script);
        Ok(Exit::Success)
    }
}
