//! The files and goals that a command is given.

use std::path::{Path, PathBuf};

use narrowcert::calculi::{OwnedCalculus, rule_file};
use narrowcert::certs::{AnyCertificate, MAX_BYTES};
use narrowcert::syntax::{Goal, Program};
use walkdir::WalkDir;

use crate::files::protect;
use crate::output::{Failure, read_file};

pub fn read_certificate(path: &Path) -> Result<AnyCertificate, Failure> {
    protect(path);
    AnyCertificate::read(&read_file(path, MAX_BYTES)?)
        .map_err(|error| Failure(format!("{}: {error}", path.display())))
}

/// A calculus by its name, or from the rule file at this path.
pub fn calculus(name: &str) -> Result<OwnedCalculus, Failure> {
    if rule_file::is_path(name) {
        protect(Path::new(name));
    }
    Ok(rule_file::find_or_load(name)?)
}

/// The files below a folder that have one of these extensions, by name.
pub fn files_under(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name() {
        let path = entry?.into_path();
        let extension = path.extension().unwrap_or_default();
        if extensions.iter().any(|wanted| extension == *wanted) {
            files.push(path);
        }
    }
    Ok(files)
}

/// The goal of the command line if there is one, and else those of the file.
pub fn goals(file: &Program, given: Option<&str>) -> Result<Vec<Goal>, Failure> {
    match given {
        Some(text) => Ok(vec![file.parse_goal(text)?]),
        None => Ok(file.goals().to_vec()),
    }
}

/// Refuses a file with constraints, for a command that consults the oracle.
pub fn without_constraints(file: Program, command: &str) -> Result<Program, Failure> {
    if !file.has_constraints() {
        return Ok(file);
    }
    let name = file.source().name();
    Err(Failure(format!(
        "{name} has constraints, which {command} does not take: the oracle cannot enumerate their solutions"
    )))
}
