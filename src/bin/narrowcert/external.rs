//! The flags that name a calculus in another process.

use std::time::Duration;

use clap::Args;
use narrowcert::crossval::External;
use narrowcert::flags::seconds;

#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct ExternalFlags {
    /// A shell command that speaks the protocol of docs/external.md
    #[arg(long, value_name = "CMD")]
    pub external: Option<String>,
    /// How long the external command may take for one goal
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub patience: Duration,
}

impl ExternalFlags {
    /// Greets the command, if there is one.
    pub fn start(&self) -> Result<Option<External>, String> {
        let start = |command: &String| External::new(command, self.patience);
        self.external.as_ref().map(start).transpose()
    }
}
