//! Rule files: a calculus as its paper prints it. `docs/rule-files.md` describes the language.
//!
//! ```
//! use narrowcert_calculi::rule_file;
//! use narrowcert_syntax::{FileSystem, Source};
//!
//! let text = "calculus no-imitation from lnc.  drop [i].";
//! let calculus = rule_file::read(&Source::new("no-imitation.calc", text), &FileSystem)?;
//! assert_eq!(calculus.description().name, "no-imitation.calc");
//! assert_eq!(calculus.description().inferences.len(), 4);
//! # Ok::<(), narrowcert_syntax::Diagnostic>(())
//! ```
//!
//! `read` turns the text into a `Definition`, and `run` offers a definition's steps. A rule file needs no trust:
//! it only says which steps to try, and the kernel checks the proof that their justifications build.

mod definition;
mod read;
mod rule;
mod run;
mod signs;
mod statement;

use std::cell::RefCell;
use std::sync::Arc;

use narrowcert_certs::Derivation;
use narrowcert_syntax::{Diagnostic, FileSystem, Files, Source};

use crate::{Options, OwnedCalculus, registry};

/// How the name of a rule file ends, and so that of its calculus. No built-in calculus can be mistaken for one.
const EXTENSION: &str = ".calc";

/// Whether a value of `--calculus` is the path of a rule file.
pub fn is_path(name: &str) -> bool {
    name.ends_with(EXTENSION)
}

/// The calculus that a rule file defines. `files` is asked for the file that it refines, if any, and for no other.
pub fn read(source: &Arc<Source>, files: &dyn Files) -> Result<OwnedCalculus, Diagnostic> {
    Ok(run::calculus(read::definition(source, files)?))
}

/// The calculus of the [`registry`] with this name, or that of the rule file at this path.
pub fn find_or_load(name: &str) -> Result<OwnedCalculus, Diagnostic> {
    if is_path(name) {
        // As if imported from the working folder, so that a pipe or a device is refused.
        return read(&FileSystem.read(&Source::new("", ""), name)?, &FileSystem);
    }
    let found = registry().find(name).cloned();
    found.map_err(|refusal| Diagnostic::new(refusal.message))
}

/// The calculus of a derivation: that of the rule files which it carries, or else the built-in one that it names.
/// It is `None` if there is neither. No file is read.
pub fn of_derivation(derivation: &Derivation) -> Result<Option<OwnedCalculus>, Diagnostic> {
    let mut texts = Options::recorded_rule_files(&derivation.options);
    let Some(first) = texts.next() else {
        return Ok(registry().find(&derivation.calculus).ok().cloned());
    };
    let carried = Carried(RefCell::new(texts.enumerate()));
    let calculus = read(&Source::new("the certificate's rule file", first), &carried)?;
    let name = &calculus.description().name;
    if *name != derivation.calculus {
        return Err(Diagnostic::new(format!(
            "the derivation names {:?}, and its rule file defines {name}",
            derivation.calculus
        )));
    }
    Ok(Some(calculus))
}

/// The further rule files of a certificate, numbered. Each is the one that the one before refines.
struct Carried<I>(RefCell<I>);

impl<'a, I: Iterator<Item = (usize, &'a str)>> Files for Carried<I> {
    fn read(&self, _: &Source, path: &str) -> Result<Arc<Source>, Diagnostic> {
        match self.0.borrow_mut().next() {
            Some((position, text)) => {
                let name = format!("the certificate's rule file {}", position + 2);
                Ok(Source::new(name, text))
            }
            None => Err(Diagnostic::new(format!(
                "the certificate does not carry {}",
                path.escape_debug()
            ))),
        }
    }
}
