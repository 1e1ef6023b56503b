//! `narrowcert export`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use narrowcert::certs::LeanError;

use crate::Outcome;
use crate::check::read_certificate;
use crate::output::{Exit, tell, write, write_file};

/// Write a certificate in another form
#[derive(Args)]
#[command(after_help = "Example:\n  narrowcert export out/1-1.json --format lean -o Answer.lean")]
pub struct Export {
    /// A certificate in JSON or binary, or - for standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// The form to write
    #[arg(long)]
    format: Format,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A Lean 4 theorem that the answer solves the goal
    Lean,
    /// The certificate in JSON
    Json,
    /// The certificate in its compact form
    Binary,
}

impl Export {
    pub fn run(&self) -> Outcome {
        let certificate = read_certificate(&self.certificate)?;
        let bytes = match self.format {
            Format::Json => certificate.to_json(),
            Format::Binary => certificate.to_binary(),
            Format::Lean => match certificate.to_lean() {
                Ok(text) => text.into_bytes(),
                Err(error) => {
                    tell("error", format_args!("{}: {error}", self.certificate.display()));
                    return Ok(if let LeanError::Rejected(_) = error {
                        Exit::Negative
                    } else {
                        Exit::BadInput
                    });
                }
            },
        };
        match self.output.as_deref().filter(|path| path.as_os_str() != "-") {
            Some(path) => write_file(path, &bytes)?,
            None => write(&bytes),
        }
        Ok(Exit::Success)
    }
}
