//! Exit codes, the two output streams, and files.

use std::fmt::Display;
use std::io::{ErrorKind, Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// The exit codes. Of several, the greatest in this order stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    #[default]
    Success,
    /// Accepted, but theory obligations remain open.
    Conditional,
    /// A limit was reached before any answer.
    Limit,
    /// No answer, a rejected certificate, a failed expectation or a refuted claim.
    Negative,
    BadInput,
    /// The kernel rejected an answer that a calculus produced.
    Unsound,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        ExitCode::from(match exit {
            Exit::Success => 0,
            Exit::Negative => 1,
            Exit::BadInput => 2,
            Exit::Limit => 3,
            Exit::Unsound => 4,
            Exit::Conditional => 5,
        })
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

/// Ends the process at once, and its workers with it.
pub fn exit(code: i32) -> ! {
    crate::solvers::shut_down();
    std::process::exit(code)
}

/// Writes a result. A closed pipe ends the run quietly.
pub fn write(bytes: &[u8]) {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => exit(0),
        Err(error) => {
            tell("error", format_args!("cannot write the output: {error}"));
            exit(2);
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

/// "1 answer", "2 answers".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    match number.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        number => format!("{number} {noun}s"),
    }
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
    let write = || {
        let existing = std::fs::metadata(path).ok();
        if existing
            .as_ref()
            .is_some_and(|existing| !existing.is_file())
        {
            return std::fs::write(path, bytes);
        }
        let path = std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        // Made as any new file is, and not as a private one.
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut file = tempfile::Builder::new().make_in(folder, create)?;
        file.write_all(bytes)?;
        existing.map_or(Ok(()), |existing| {
            file.as_file().set_permissions(existing.permissions())
        })?;
        file.persist(&path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error: std::io::Error| {
        Failure(format!("cannot write {}: {error}", path.display()))
    })
}

/// Writes a result to a file, or to standard output if there is none or it is `-`.
pub fn write_to(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => write_file(path, bytes)?,
        None => write(bytes),
    }
    Ok(())
}
