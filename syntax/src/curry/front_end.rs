//! Runs the user's `curry-frontend`. No shell is involved.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::modules::missing;
use crate::Diagnostic;

/// Compiles a module and what it imports to FlatCurry, from within the folder `inside`.
pub(super) fn compile(file: &Path, inside: &Path, folders: &[PathBuf]) -> Result<(), Diagnostic> {
    let program = std::env::var_os("CURRY_FRONTEND");
    let program = program.unwrap_or_else(|| OsString::from("curry-frontend"));
    let mut command = Command::new(&program);
    command.args(["--flat", "--extended", "--no-verb", "--no-warn"]);
    for folder in folders {
        command.arg("-i").arg(folder);
    }
    command.arg(file).current_dir(inside).stdin(Stdio::null());
    // The front end reads and writes text in the encoding of the locale.
    command.env("LC_ALL", "C.UTF-8");

    let name = program.to_string_lossy();
    let output = command.output().map_err(|error| {
        Diagnostic::new(match error.kind() {
            ErrorKind::NotFound => format!(
                "{name} is not installed: run `pip install curry-frontend`, or set CURRY_FRONTEND to its path"
            ),
            _ => format!("cannot run {name}: {error}"),
        })
    })?;
    if output.status.success() {
        return Ok(());
    }
    let errors = String::from_utf8_lossy(&output.stderr);
    if let Some(module) = missing_module(&errors) {
        return Err(missing(module));
    }
    let errors = errors.trim();
    let message = format!("{name} has failed ({})", output.status);
    Err(Diagnostic::new(message).note(errors))
}

/// The module that the front end says it cannot find. Without the Prelude, the others do not matter.
fn missing_module(errors: &str) -> Option<&str> {
    let modules = errors.lines().filter_map(|line| {
        let rest = line.trim().strip_prefix("Interface for module ")?;
        rest.strip_suffix(" not found")
    });
    modules.min_by_key(|&module| module != super::flat_curry::PRELUDE)
}
