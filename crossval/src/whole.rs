//! Whether a list of answers from elsewhere has them all.

use narrowcert_calculi::{Calculus, Options, Search, Status};
use narrowcert_syntax::{Answer, Goal, Program};

use crate::oracle::{Bounds, Computed, Kind, Truth};
use crate::scope::kind_of;
use crate::{Error, Subject};

/// What a search has found beyond a list of answers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Missing {
    /// Checked answers that are no instance of a listed one.
    pub answers: Vec<String>,
    /// Checked answers of which the oracle cannot tell that.
    pub undecided: Vec<String>,
    /// Whether the kernel has rejected an answer of the calculus.
    pub has_fault: bool,
    /// How the search ended.
    pub status: Status,
}

/// Solves a goal, and holds each answer against the `listed` ones, until `limit` are missing. Answers that
/// only repeat another in a form that is not normalised are passed over.
pub fn missing_answers(
    calculus: &dyn Calculus,
    program: &Program,
    goal: &Goal,
    listed: &[Answer],
    options: &Options,
    limit: usize,
) -> Result<Missing, Error> {
    let description = calculus.owned_description();
    let mut subject = Subject::read_by(&description, program, goal, None, Bounds::PATIENT)?;
    let mut options = subject.options(options);
    options.no_check = false;
    // An answer with a symbol that the problem lacks can cover none of the calculus's.
    let readable = listed
        .iter()
        .filter_map(|answer| subject.import(answer).ok());
    let general: Vec<Computed> = readable.collect();
    let kind = if kind_of(&description).has_calls() {
        Kind::Normalised
    } else {
        Kind::Constructor
    };

    let mut missing = Missing {
        answers: Vec::new(),
        undecided: Vec::new(),
        has_fault: false,
        status: Status::AnswerLimit,
    };
    let mut search = Search::new(calculus, subject.problem.clone(), &options)?;
    while missing.answers.len() + missing.undecided.len() < limit
        && let Some(found) = search.next()
    {
        let Ok(found) = found else {
            missing.has_fault = true;
            break;
        };
        let computed = subject.computed(found.claim());
        let is_listed = subject
            .show_whole(&computed)
            .and_then(|text| program.parse_answer(goal, &text).ok())
            .is_some_and(|answer| listed.iter().any(|given| given.equals(&answer)));
        let oracle = &mut subject.oracle;
        let is_reducible =
            |&(_, value): &(_, _)| kind.has_calls() && oracle.is_normal(value) == Truth::No;
        if is_listed || computed.bindings.iter().any(is_reducible) {
            continue;
        }
        let covering = general
            .iter()
            .map(|given| subject.oracle.covers(given, &computed.bindings));
        match covering.max().unwrap_or(Truth::No) {
            Truth::Yes => {}
            // A solution of the residual may still be among the listed answers.
            Truth::No if computed.residual.is_empty() || listed.is_empty() => {
                missing.answers.push(subject.show(&computed));
            }
            Truth::No | Truth::Unknown => missing.undecided.push(subject.show(&computed)),
        }
    }
    missing.status = search.status();
    Ok(missing)
}
