//! Runs one calculus on one goal until the expectations of a `using` clause are settled.

use narrowcert::calculi::{Status, Task};
use narrowcert::syntax::{Answer, Expectation, Expected, Goal, Program};

use crate::flags::SearchFlags;
use crate::output::{Failure, count, tell};
use crate::printed::{Printed, one_line};
use crate::solvers::Troubles;

/// An answer as it is printed, and as that reads back.
pub struct Found {
    pub text: String,
    pub answer: Answer,
    pub steps: u64,
}

/// What a search has given.
pub struct Observed {
    pub answers: Vec<Found>,
    /// The label of the step at fault and the whole message, for each answer that was rejected.
    pub faults: Vec<(Option<String>, String)>,
    pub status: Status,
    /// Whether an exhausted search would be complete.
    pub covers: bool,
    /// What to install, if a solver was needed and is missing.
    pub missing: Option<String>,
}

/// Searches until `is_enough` or a limit says to stop. Each derivation is replayed, as `check` would.
pub fn observe(
    file: &Program,
    goal: &Goal,
    task: &Task,
    flags: &SearchFlags,
    is_enough: impl Fn(&Observed) -> bool,
) -> Result<Observed, Failure> {
    let mut observed = Observed {
        answers: Vec::new(),
        faults: Vec::new(),
        status: Status::AnswerLimit,
        covers: task.covers.is_ok(),
        missing: None,
    };
    let (mut search, limit) = (task.search()?, flags.answers.unwrap_or(u64::MAX));
    while ((observed.answers.len() + observed.faults.len()) as u64) < limit && !is_enough(&observed)
    {
        match search.next() {
            None => break,
            Some(Err(fault)) => {
                let answer =
                    one_line(&Printed::new(task, &fault.certificate.claim, file.numerals()).text());
                observed.faults.push((
                    fault.step.clone().map(|step| step.1),
                    format!("the answer `{answer}` is {fault}"),
                ));
            }
            Some(Ok(found)) => {
                let printed = Printed::of(task, &found, file.numerals());
                if let Some(Err(error)) = found
                    .is_checked()
                    .then(|| task.calculus.replay(found.certificate(), None))
                {
                    observed.faults.push((
                        None,
                        format!(
                            "the answer `{}` does not replay: {error}",
                            one_line(&printed.text())
                        ),
                    ));
                }
                let answer = file.read_answer(
                    goal,
                    printed.bindings.iter().map(|(name, value)| (name, value)),
                    &printed.residual,
                )?;
                observed.answers.push(Found {
                    text: printed.text(),
                    answer,
                    steps: found.steps(),
                });
            }
        }
    }
    let mut troubles = Troubles::default();
    troubles.collect(task);
    troubles
        .failures
        .iter()
        .for_each(|failure| tell("warning", failure));
    (observed.status, observed.missing) = (search.status(), troubles.missing);
    Ok(observed)
}

/// How an expectation stands.
pub enum Standing {
    Met,
    Failed(String),
    /// It needs more of the search, which has not found this.
    Open(String),
}

/// The expectations of one `using` clause.
pub struct Expectations<'a>(pub &'a [Expectation]);

fn is_label(found: &Option<String>, wanted: &str) -> bool {
    let bare = |label: &str| label.replace(['[', ']'], "");
    found
        .as_deref()
        .is_some_and(|found| bare(found) == bare(wanted))
}

impl Expectations<'_> {
    fn all(&self) -> impl Iterator<Item = &Expected> {
        self.0.iter().map(|expectation| &expectation.expected)
    }

    /// A rejection that no expectation asks for.
    pub fn unexpected_fault<'o>(&self, observed: &'o Observed) -> Option<&'o str> {
        let is_expected = |label| {
            self.all()
                .any(|expected| matches!(expected, Expected::RejectedAt(wanted) if is_label(label, wanted)))
        };
        observed
            .faults
            .iter()
            .find(|fault| !is_expected(&fault.0))
            .map(|fault| fault.1.as_str())
    }

    /// Whether the rest of the search could change nothing: all are met, or one has failed.
    pub fn are_settled(&self, observed: &Observed, keeps_duplicates: bool) -> bool {
        let standings: Vec<Standing> = self
            .all()
            .map(|expected| self.standing(expected, observed, false, keeps_duplicates))
            .collect();
        // A search that used to end goes on after a failure, so that all differences show at once.
        let shows_more = self
            .all()
            .any(|expected| matches!(expected, Expected::NoMore))
            && observed.answers.len() <= self.0.len();
        self.unexpected_fault(observed).is_some()
            || standings
                .iter()
                .all(|standing| matches!(standing, Standing::Met))
            || standings
                .iter()
                .any(|standing| matches!(standing, Standing::Failed(_)))
                && !shows_more
    }

    pub fn standing(
        &self,
        expected: &Expected,
        observed: &Observed,
        has_ended: bool,
        keeps_duplicates: bool,
    ) -> Standing {
        let is_exhausted = observed.status == Status::Exhausted;
        let is_at_limit = |name: &str| has_ended && observed.status.name() == name;
        // A count and an absence are also settled by a limit that is itself expected.
        let is_over = is_exhausted
            || self
                .all()
                .any(|other| matches!(other, Expected::Limit(name) if is_at_limit(name)));
        let found = observed.answers.len() as u64;
        let once = |settled: bool, what: String| {
            if settled {
                Standing::Met
            } else {
                Standing::Open(what)
            }
        };
        let surplus = |found: &Found| {
            Standing::Failed(format!("there is the answer `{}`", one_line(&found.text)))
        };
        match expected {
            Expected::Answer(answer, steps) => {
                let lengths: Vec<u64> = observed
                    .answers
                    .iter()
                    .filter(|found| answer.equals(&found.answer))
                    .map(|found| found.steps)
                    .collect();
                match (lengths.first(), steps) {
                    (None, _) => Standing::Open(format!(
                        "it is not among the {} found",
                        count(found, "answer")
                    )),
                    (Some(&length), Some(steps)) if !lengths.contains(steps) => {
                        let message = format!("its derivation has {}", count(length, "step"));
                        if keeps_duplicates {
                            Standing::Open(message)
                        } else {
                            Standing::Failed(message)
                        }
                    }
                    _ => Standing::Met,
                }
            }
            Expected::Not(answer) => {
                let offending = observed
                    .answers
                    .iter()
                    .find(|found| answer.is_part_of(&found.answer));
                offending.map_or(once(is_over, "the search is not over".to_owned()), surplus)
            }
            Expected::Count(wanted) if found > *wanted => {
                Standing::Failed(format!("there are {found} or more"))
            }
            Expected::Count(wanted) => once(
                is_over && found == *wanted,
                format!("the search has found {found}"),
            ),
            Expected::None | Expected::NoMore => {
                let is_counted = matches!(expected, Expected::NoMore)
                    && self.all().any(|other| matches!(other, Expected::Count(_)));
                let is_listed = |found: &Found| {
                    self.all().any(
                        |other| matches!(other, Expected::Answer(answer, _) if answer.equals(&found.answer)),
                    )
                };
                let extra = observed.answers.iter().find(|found| {
                    matches!(expected, Expected::None) || !(is_counted || is_listed(found))
                });
                extra.map_or(
                    once(is_exhausted, "the search is not exhausted".to_owned()),
                    surplus,
                )
            }
            Expected::Complete(true) if !observed.covers => {
                Standing::Failed("the calculus is not known to be complete here".to_owned())
            }
            Expected::Complete(true) => {
                once(is_exhausted, "the search is not exhausted".to_owned())
            }
            Expected::Complete(false) => once(
                !observed.covers || (has_ended && !is_exhausted),
                "the search is complete".to_owned(),
            ),
            Expected::RejectedAt(label) => once(
                observed
                    .faults
                    .iter()
                    .any(|fault| is_label(&fault.0, label)),
                "no answer is rejected there".to_owned(),
            ),
            Expected::Limit(name) => {
                once(is_at_limit(name), "that limit is not reached".to_owned())
            }
            // They ask nothing of this search.
            Expected::Covers(_) | Expected::Claim(_) => Standing::Met,
            Expected::Refused => Standing::Failed("the calculus takes the problem".to_owned()),
            _ => Standing::Failed("`test` cannot settle this kind of expectation".to_owned()),
        }
    }
}
