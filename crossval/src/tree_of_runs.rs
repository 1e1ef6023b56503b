//! The kernel's machine as a second oracle for the calculi of GORC, and the first oracle as a check on the machine.
//!
//! The first oracle tries a few substitutions. If a search is exhausted, a tree of runs decides whether *any*
//! solution is missing.

use narrowcert_calculi::{Calculus, Completion, Options, Search, Status, Unproved};

use crate::Subject;
use crate::examine::Effort;
use crate::oracle::{Computed, Kind, Truth};

/// How many times the steps of the search a tree of runs may take. It may be infinite where another
/// calculus's search is not, and its occurs checks then take time in the square of this.
const TREE_FACTOR: u64 = 2;

/// What one goal shows of the claim, and why if that is false. A search that does not end shows nothing.
pub(crate) fn examine(
    calculus: &dyn Calculus,
    subject: &mut Subject<'_>,
    options: &Options,
    effort: Effort,
) -> Option<(Truth, String)> {
    let mut options = subject.options(options);
    options.max_steps = Some(effort.guided_steps);
    options.runs = true;
    // The other calculi have had their proofs checked for the claim `sound`.
    let has_runs = calculus.owned_description().name == "demand";
    options.no_check = !has_runs;
    let mut search = Search::new(calculus, subject.problem.clone(), &options).ok()?;

    let mut completion = Completion::new(subject.problem.clone(), &options.anonymous);
    let mut answers = Vec::new();
    for found in search.by_ref().take(4 * effort.answers) {
        // A fault refutes the claim `sound`.
        let answer = found.ok()?;
        let computed = subject.computed(answer.claim());
        if has_runs {
            let shown = subject.show(&computed);
            if answer.run_certificate().is_none() {
                let why =
                    format!("the kernel's machine does not get to {shown} by the same choices");
                return Some((Truth::No, why));
            }
            if subject.oracle.confirms(&computed) == Truth::No {
                let why =
                    format!("the run for {shown} is accepted, and the oracle finds it no solution");
                return Some((Truth::No, why));
            }
        }
        completion.add(answer.claim());
        answers.push(computed);
    }
    if search.status() != Status::Exhausted {
        return None;
    }

    options.max_steps = Some(TREE_FACTOR * effort.guided_steps);
    Some(match completion.prove(&options) {
        Ok(_) => against_oracle(subject, &answers, effort),
        Err(Unproved::Limit(_)) => (Truth::Unknown, String::new()),
        Err(why) => (Truth::No, format!("the search is exhausted, but {why}")),
    })
}

/// Requires that answers which are proved to be all cover the solutions that the oracle finds.
fn against_oracle(
    subject: &mut Subject<'_>,
    answers: &[Computed],
    effort: Effort,
) -> (Truth, String) {
    let oracle = &mut subject.oracle;
    let mut solutions = oracle.solutions(Kind::Constructor, effort.substitutions, &mut |_| true);
    let given = subject.given.clone();
    let mut values = given.iter().map(|binding| binding.1);
    if values.all(|value| oracle.is_of_kind(value, Kind::Constructor))
        && oracle.solves(&given) == Truth::Yes
    {
        solutions.push(given);
    }
    for solution in solutions {
        let mut answers = answers.iter();
        if answers.all(|answer| subject.oracle.covers(answer, &solution) == Truth::No) {
            let shown = subject.show_solution(&solution);
            let why =
                format!("a tree of runs is accepted, and no answer covers the solution {shown}");
            return (Truth::No, why);
        }
    }
    (Truth::Yes, String::new())
}
