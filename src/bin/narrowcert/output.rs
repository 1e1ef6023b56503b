//! Exit codes, and the two output streams.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use narrowcert::constraints::Notice;
use narrowcert::syntax::{printable, printable_json};
use serde::Serialize;

pub use crate::files::{create_folder, read_file, write_file};

/// The exit codes. Of several, the greatest in this order stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    #[default]
    Success,
    /// Accepted, but theory obligations remain open.
    Conditional,
    /// A limit was reached before any answer, or the work was cut short.
    Limit,
    /// No answer, a rejected certificate, a failed expectation or a refuted claim.
    Negative,
    BadInput,
    /// The kernel rejected an answer that a calculus produced.
    Unsound,
}

impl Exit {
    pub fn code(self) -> u8 {
        match self {
            Exit::Success => 0,
            Exit::Negative => 1,
            Exit::BadInput => 2,
            Exit::Limit => 3,
            Exit::Unsound => 4,
            Exit::Conditional => 5,
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        ExitCode::from(exit.code())
    }
}

/// Bad input or usage.
#[derive(Debug)]
pub struct Failure(pub String);

impl<E: Display> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure(error.to_string())
    }
}

impl Failure {
    pub fn report(self) -> Exit {
        tell("error", self.0);
        Exit::BadInput
    }
}

/// Whether the reader of standard output has gone, as `head` does.
static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Whether results are no longer read. A command then does only what its exit code and its files need.
pub fn is_closed() -> bool {
    IS_CLOSED.load(Ordering::Relaxed)
}

/// Writes a result. A closed pipe is no error, and no success either: the command goes on.
pub fn write(bytes: &[u8]) {
    if is_closed() {
        return;
    }
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {
            IS_CLOSED.store(true, Ordering::Relaxed);
        }
        Err(error) => {
            tell("error", format_args!("cannot write the output: {error}"));
            crate::process::exit(2);
        }
    }
}

/// Writes a record as a line of JSON.
pub fn say_json(record: &impl Serialize) {
    let json = serde_json::to_string(record).expect("a record has only texts as keys");
    say(printable_json(&json));
}

/// Tells what the solvers have noticed.
pub fn tell_notices(notices: Vec<Notice>) {
    for notice in notices {
        match notice {
            Notice::Unavailable(advice) => tell("error", advice),
            Notice::Failed(text) | Notice::Warning(text) => tell("warning", text),
            _ => {}
        }
    }
}

/// Writes a line of a result.
pub fn say(line: impl Display) {
    show(format_args!("{line}\n"));
}

/// Writes a result that is text, with its own line ends.
pub fn show(text: impl Display) {
    write(printable(&text.to_string()).as_bytes());
}

/// Writes an error, a warning or a note to standard error.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(
        std::io::stderr(),
        "{kind}: {}",
        printable(&message.to_string())
    );
}

/// Writes a result to a file, or to standard output if there is none or it is `-`.
pub fn write_to(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => write_file(path, bytes)?,
        None => write(bytes),
    }
    Ok(())
}
