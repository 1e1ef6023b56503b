//! Where the files that a program imports come from.

use std::path::Path;
use std::sync::Arc;

use crate::{Diagnostic, Source};

/// Finds imported files. [`FileSystem`] is the usual one; a program that has no files can supply its own.
///
/// ```
/// use std::sync::Arc;
///
/// use narrowcert_syntax::{Diagnostic, Files, Program, Source};
///
/// struct Library;
///
/// impl Files for Library {
///     fn read(&self, _: &Source, path: &str) -> Result<Arc<Source>, Diagnostic> {
///         match path {
///             "coin.nar" => Ok(Source::new(path, "coin -> 0.  coin -> 1.")),
///             _ => Err(Diagnostic::new(format!("there is no {path}"))),
///         }
///     }
/// }
///
/// let program = Program::with_files(&Source::new("main", "import coin."), &Library)?;
/// assert_eq!(program.rule_count(), 2);
/// # Ok::<(), Diagnostic>(())
/// ```
pub trait Files {
    /// The file that `importer` calls `path`, which ends in `.nar`.
    fn read(&self, importer: &Source, path: &str) -> Result<Arc<Source>, Diagnostic>;

    /// A text that two sources have in common just if they are one file.
    fn identity(&self, source: &Source) -> String {
        source.name().to_owned()
    }
}

/// Reads a path from the folder of the file that imports it.
#[derive(Clone, Copy, Debug)]
pub struct FileSystem;

impl Files for FileSystem {
    fn read(&self, importer: &Source, path: &str) -> Result<Arc<Source>, Diagnostic> {
        let path = Path::new(importer.name()).with_file_name(path);
        // Reading a pipe or a device might never end.
        if !path.is_file() {
            let path = path.display().to_string();
            let message = format!("there is no file {}", path.escape_debug());
            return Err(Diagnostic::new(message));
        }
        Source::read(&path)
    }

    fn identity(&self, source: &Source) -> String {
        match std::fs::canonicalize(source.name()) {
            Ok(path) => path.display().to_string(),
            Err(_) => source.name().to_owned(),
        }
    }
}
