//! How the expectations of one `using` clause stand, given what a search has found so far.

use std::collections::HashSet;

use narrowcert_calculi::Status;
use narrowcert_syntax::{Expectation, Expected};

use super::matches::Matches;
use super::observe::{Found, Observed, Unsound};
use crate::wording::{count, one_line};

/// How an expectation stands.
pub(super) enum Standing {
    Met,
    Failed(String),
    /// It needs more of the search, which has not shown this.
    Open(String),
}

impl Standing {
    fn met_if(is_met: bool, otherwise: impl Into<String>) -> Standing {
        if is_met {
            Standing::Met
        } else {
            Standing::Open(otherwise.into())
        }
    }

    fn surplus(found: &Found) -> Standing {
        Standing::Failed(format!("there is the answer `{}`", one_line(&found.text)))
    }

    pub fn has_failed(&self) -> bool {
        matches!(self, Standing::Failed(_))
    }
}

fn is_at(fault: &Unsound, wanted: &str) -> bool {
    let bare = |label: &str| label.replace(['[', ']'], "");
    fault.label.as_deref().map(bare) == Some(bare(wanted))
}

impl Observed {
    /// A rejection that none of these expectations asks for.
    pub fn unexpected_fault(&self, expectations: &[Expectation]) -> Option<&Unsound> {
        let is_expected = |fault: &Unsound| {
            expectations.iter().any(|expectation| {
                matches!(&expectation.expected, Expected::RejectedAt(label) if is_at(fault, label))
            })
        };
        self.faults.iter().find(|fault| !is_expected(fault))
    }
}

/// How the expected answers stand while the search goes on.
#[derive(Default)]
pub(super) struct Tally {
    met: HashSet<usize>,
    has_failed: bool,
}

/// The expectations of one `using` clause, beside what has been observed.
pub(super) struct Progress<'a> {
    pub expectations: &'a [Expectation],
    pub observed: &'a Observed,
    /// It is up to date with `observed`.
    pub matches: &'a Matches,
    pub has_ended: bool,
    /// Whether an answer comes again for each further derivation.
    pub keeps_duplicates: bool,
    /// Whether the lengths of derivations are compared.
    pub counts_steps: bool,
}

impl Progress<'_> {
    /// The expectations that are no answers.
    fn others(&self) -> impl Iterator<Item = &Expected> {
        self.matches
            .others
            .iter()
            .map(|&at| &self.expectations[at].expected)
    }

    /// Whether the rest of the search could change nothing: all are met, or one has failed. `changed` has the
    /// expected answers that have been found since the last call.
    pub fn is_settled(&self, tally: &mut Tally, changed: &[usize]) -> bool {
        if self.observed.unexpected_fault(self.expectations).is_some() {
            return true;
        }
        for &position in changed {
            match self.standing(position) {
                Standing::Met => _ = tally.met.insert(position),
                Standing::Failed(_) => tally.has_failed = true,
                Standing::Open(_) => {}
            }
        }
        let others: Vec<Standing> = self
            .matches
            .others
            .iter()
            .map(|&at| self.standing(at))
            .collect();
        if tally.has_failed || others.iter().any(Standing::has_failed) {
            // A search that used to end goes on after a failure, so that all differences show at once.
            let used_to_end = self
                .others()
                .any(|it| matches!(it, Expected::NoMore | Expected::NoMoreProved));
            return !used_to_end || self.observed.answers.len() > self.expectations.len();
        }
        let met = others.iter().filter(|it| matches!(it, Standing::Met));
        tally.met.len() + met.count() == self.expectations.len()
    }

    /// How the expectation at a position stands.
    pub fn standing(&self, position: usize) -> Standing {
        let expected = &self.expectations[position].expected;
        let matching = self.matches.answers[position].iter();
        let mut matching = matching.map(|&at| &self.observed.answers[at]);
        let observed = self.observed;
        let found = observed.answers.len() as u64;
        match expected {
            Expected::Answer(_, steps) => {
                self.answer(matching.map(|it| it.steps).collect(), *steps)
            }
            Expected::Not(_) => match matching.next() {
                Some(offending) => Standing::surplus(offending),
                None => Standing::met_if(self.is_over(), "the search is not over"),
            },
            Expected::Count(wanted) if found > *wanted => {
                Standing::Failed(format!("there are {found} or more"))
            }
            Expected::Count(wanted) => Standing::met_if(
                self.is_over() && found == *wanted,
                format!("the search has found {found}"),
            ),
            Expected::None => self.exhausted_without(observed.answers.first()),
            Expected::NoMore => self.exhausted_without(self.unlisted_answer()),
            Expected::NoneProved => self.proved_without(observed.answers.first()),
            Expected::NoMoreProved => self.proved_without(self.unlisted_answer()),
            Expected::Complete(true) if observed.covers => self.exhausted_without(None),
            Expected::Complete(true) => {
                Standing::Failed("the calculus is not known to be complete here".to_owned())
            }
            Expected::Complete(false) => {
                let was_cut_short = self.has_ended && !self.is_exhausted();
                Standing::met_if(!observed.covers || was_cut_short, "the search is complete")
            }
            Expected::RejectedAt(label) => Standing::met_if(
                observed.faults.iter().any(|fault| is_at(fault, label)),
                "no answer is rejected there",
            ),
            Expected::Limit(name) => {
                Standing::met_if(self.is_at_limit(name), "that limit is not reached")
            }
            // They ask nothing of this search.
            Expected::Covers(_) | Expected::Claim(_) => Standing::Met,
            Expected::Refused => Standing::Failed("the calculus takes the problem".to_owned()),
            _ => Standing::Failed("`test` cannot settle this kind of expectation".to_owned()),
        }
    }

    /// An expected answer, which has been found by derivations of these lengths.
    fn answer(&self, lengths: Vec<u64>, steps: Option<u64>) -> Standing {
        let answers = &self.observed.answers;
        let Some(&length) = lengths.first() else {
            let found = count(answers.len(), "answer");
            return Standing::Open(format!("it is not among the {found} found"));
        };
        if !self.counts_steps || steps.is_none_or(|steps| lengths.contains(&steps)) {
            return Standing::Met;
        }
        let message = format!("its derivation has {}", count(length, "step"));
        if self.keeps_duplicates {
            Standing::Open(message)
        } else {
            Standing::Failed(message)
        }
    }

    /// An answer that no expectation names, unless a count stands for them all.
    fn unlisted_answer(&self) -> Option<&Found> {
        if self.others().any(|it| matches!(it, Expected::Count(_))) {
            return None;
        }
        self.observed.answers.get(self.matches.unlisted?)
    }

    fn exhausted_without(&self, surplus: Option<&Found>) -> Standing {
        match surplus {
            Some(found) => Standing::surplus(found),
            None => Standing::met_if(self.is_exhausted(), "the search is not exhausted"),
        }
    }

    fn proved_without(&self, surplus: Option<&Found>) -> Standing {
        match (self.exhausted_without(surplus), &self.observed.proof) {
            (Standing::Met, Some(Err(why))) => Standing::Failed(format!("it is not proved: {why}")),
            (Standing::Met, None) => Standing::Open("it is not proved".to_owned()),
            (standing, _) => standing,
        }
    }

    fn is_exhausted(&self) -> bool {
        self.observed.status == Status::Exhausted
    }

    fn is_at_limit(&self, name: &str) -> bool {
        self.has_ended && self.observed.status.name() == name
    }

    /// A count and an absence are also settled by a limit that is itself expected.
    fn is_over(&self) -> bool {
        let is_reached =
            |it: &Expected| matches!(it, Expected::Limit(name) if self.is_at_limit(name));
        self.is_exhausted() || self.others().any(is_reached)
    }
}
