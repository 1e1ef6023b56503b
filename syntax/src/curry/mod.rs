//! Curry programs, which are read as FlatCurry. `docs/curry.md` says what they mean here.
//!
//! | job | files |
//! |---|---|
//! | FlatCurry, and reading it | `flat_curry`, `tokens`, `read` |
//! | finding and compiling modules | `modules`, `front_end` |
//! | goals, and values that a Curry system has printed | `goal`, `answer`, `values` |
//!
//! `lower/curry/` makes rules of them.

mod answer;
pub(crate) mod flat_curry;
mod front_end;
mod goal;
mod modules;
mod read;
pub(crate) mod tokens;
mod values;

use std::path::Path;
use std::sync::Arc;

use narrowcert_kernel::Logic;

pub(crate) use answer::CurryAnswer;
pub(crate) use goal::{CurryGoal, GOAL_MODULE};
pub(crate) use modules::Modules;
pub(crate) use values::NUMERALS;

use crate::{Diagnostic, Program, Source};

/// The variable that stands for the value of a goal.
pub(crate) const VALUE: &str = "Value";

/// Whether a file is one for the front end, by its extension.
pub(crate) fn is_source(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it == "curry" || it == "lcurry")
}

/// Whether a text starts as a `.fcy` file does. No `.nar` file has a variable before a string there.
pub(crate) fn is_flat(text: &str) -> bool {
    let rest = text.trim_start().strip_prefix("Prog");
    rest.is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// Has the front end compile a module, and reads the result.
pub(crate) fn load_source(path: &Path) -> Result<Program, Diagnostic> {
    let source = Source::read(path)?;
    program(source, Modules::of_source(path)?)
}

/// Reads FlatCurry. The source's name says where to look for its imports.
pub(crate) fn load_flat(source: &Arc<Source>) -> Result<Program, Diagnostic> {
    program(source.clone(), Modules::of_flat(source)?)
}

fn program(source: Arc<Source>, modules: Modules) -> Result<Program, Diagnostic> {
    let mut program = Program::empty(source);
    if modules.own_function("main").is_some() {
        program.goals.push(modules.goal("main")?);
    }
    program.semantics = Some(Logic::Gorc);
    program.has_prelude = true;
    program.is_lowered = true;
    program.curry = Some(Arc::new(modules));
    Ok(program)
}

impl Program {
    /// Whether it is a Curry program. Its goals are then Curry expressions, and its answers are Curry values.
    pub fn is_curry(&self) -> bool {
        self.curry.is_some()
    }
}
