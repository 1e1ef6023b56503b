//! Where a Curry system would do something else than the rules do. `docs/curry.md` explains each case.

use narrowcert_kernel::SymbolId;

use crate::Lowering;

/// What it means if the search narrows a variable for a certain function.
#[derive(Clone, Debug)]
pub(in crate::lower) enum Narrowing {
    /// It is a rigid `case` of the Curry function with this name.
    Rigid(String),
    Arithmetic,
    Seq,
    /// `error` has been called.
    Error,
}

impl Narrowing {
    fn warning(&self) -> String {
        match self {
            Narrowing::Rigid(function) => format!(
                "residuation: a rigid case, `if` or guard of {function} has narrowed a free variable, where Curry waits for it to be bound"
            ),
            Narrowing::Arithmetic => {
                "residuation: an operation on integers or characters has narrowed a free variable, where PAKCS waits for it to be bound".to_owned()
            }
            Narrowing::Seq => {
                "`seq` or `$!` has narrowed a free variable over the constructors of all types, where Curry leaves it alone: a binding may be ill typed".to_owned()
            }
            Narrowing::Error => {
                "`error` has been called, and has failed, where Curry stops the whole evaluation".to_owned()
            }
        }
    }
}

pub(super) fn functional_pattern(function: &str) -> String {
    format!(
        "{function} has a functional pattern, which is strict here: a value is lost if a part of the argument has none"
    )
}

pub(super) fn recursive_let(function: &str) -> String {
    format!(
        "{function} has a recursive `let`, which is unfolded here and not shared: that takes longer, and a choice in it is made anew each time"
    )
}

pub(super) fn waiting(function: &str, primitive: &str) -> String {
    format!(
        "residuation: {function} calls `{primitive}`, which does not wait for a free variable here"
    )
}

impl Lowering {
    /// How a search has differed from a Curry system's, if it has narrowed variables for these functions.
    pub fn differences(&self, narrowed_in: &[SymbolId]) -> Vec<String> {
        let mut warnings = Vec::new();
        for narrowing in narrowed_in.iter().filter_map(|it| self.watched.get(it)) {
            let warning = narrowing.warning();
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        warnings
    }
}
