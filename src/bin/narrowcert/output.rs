//! Exit codes, the two output streams, and files.

use std::fmt::Display;
use std::io::{ErrorKind, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use narrowcert::constraints::Notice;
use serde::Serialize;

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
    say(serde_json::to_string(record).expect("a record has only texts as keys"));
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
    write(format!("{line}\n").as_bytes());
}

/// Writes an error, a warning or a note to standard error.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}

/// Reads a file, or standard input for `-`, as far as one byte past `limit`.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read =
        |from: &mut dyn Read, bytes: &mut Vec<u8>| from.take(limit as u64 + 1).read_to_end(bytes);
    let result = match path.to_str() {
        Some("-") => read(&mut std::io::stdin(), &mut bytes),
        _ => std::fs::File::open(path).and_then(|mut file| read(&mut file, &mut bytes)),
    };
    result
        .map(|_| bytes)
        .map_err(|error| Failure(format!("cannot read {}: {error}", path.display())))
}

/// Whether two paths lead to one file that is there.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one.is_file()
        && one
            .canonicalize()
            .is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

pub fn create_folder(folder: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(folder)
        .map_err(|error| Failure(format!("cannot create {}: {error}", folder.display())))
}

/// Writes a file whole or not at all. One that is there keeps its permissions, and a link its target.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    replace_file(path, bytes)
        .map_err(|error| Failure(format!("cannot write {}: {error}", path.display())))
}

fn replace_file(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let existing = std::fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        // A device or a pipe cannot be replaced.
        return std::fs::write(path, bytes);
    }
    let path = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    // Made as any new file is, and not as a private one.
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder, create)?;
    file.write_all(bytes)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.persist(&path)?;
    Ok(())
}

/// Writes a result to a file, or to standard output if there is none or it is `-`.
pub fn write_to(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => write_file(path, bytes)?,
        None => write(bytes),
    }
    Ok(())
}
