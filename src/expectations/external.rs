//! Expectations of a calculus in another process.

use std::time::Duration;

use narrowcert_calculi::Options;
use narrowcert_crossval::{External, ExternalProof};
use narrowcert_syntax::{Diagnostic, Goal, Program, Using};

use super::observe::{Found, Observed, Unsound};
use crate::wording::one_line;

/// Which external commands the expectations may run. A file can name one, but not allow it.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub enum Externals<'a> {
    /// None: `using external` is an error.
    #[default]
    Forbidden,
    /// Those that the file names, each with so much time for a goal.
    AsNamed(Duration),
    /// This one, for `using external` whatever command that names, and where a goal names no calculus.
    Given(&'a External),
}

/// Whether a clause reads `using external`.
pub fn is_external(using: &Using) -> bool {
    matches!(using, Using::Named(names) if names == &["external"])
}

/// Runs the command of a `using external` clause, if that is allowed, to ask what it claims.
pub(super) fn start_named(
    externals: Externals<'_>,
    command: Option<&str>,
) -> Result<External, String> {
    match (externals, command) {
        (Externals::AsNamed(patience), Some(command)) => External::new(command, patience),
        (_, Some(command)) => Err(format!(
            "this clause would run the command {command:?}; --allow-external allows that, and --external CMD runs another"
        )),
        (_, None) => Err("this clause names no command; --external CMD gives one".to_owned()),
    }
}

/// Has an external command solve a goal, up to `limit` answers.
pub(super) fn observe_external(
    file: &Program,
    goal: &Goal,
    external: &External,
    options: &Options,
    limit: u64,
) -> Result<Observed, Diagnostic> {
    let plain = |why: narrowcert_crossval::Error| Diagnostic::new(why.to_string());
    let limit = usize::try_from(limit).unwrap_or(usize::MAX);
    let run = external.solve(file, goal, options, limit).map_err(plain)?;
    let mut observed = Observed::nothing();
    observed.status = run.status;
    observed.covers = external.covers(file, goal).map_err(plain)?.is_ok();
    for answer in run.answers {
        let text = answer.text();
        if let ExternalProof::Rejected(why) = &answer.proof {
            observed.faults.push(Unsound {
                label: None,
                message: format!("the answer `{}` is rejected: {why}", one_line(&text)),
            });
            continue;
        }
        observed.answers.push(Found {
            answer: file.parse_answer(goal, &text)?,
            text,
            steps: answer.steps,
        });
    }
    Ok(observed)
}
