//! Which of the answers so far each expectation is about. Each answer is looked at once, as it comes.

use std::collections::HashMap;

use narrowcert_syntax::{Expectation, Expected};

use super::observe::Found;

/// All positions are among the expectations of one `using` clause, or among the answers.
#[derive(Default)]
pub(super) struct Matches {
    /// The expected answers, by their outline.
    listed: HashMap<Option<u64>, Vec<usize>>,
    /// The expectations that are no answers.
    pub others: Vec<usize>,
    /// For each expected answer, those that are equal to it. For each `not`, the first that offends it.
    pub answers: Vec<Vec<usize>>,
    /// The first answer that no expectation names.
    pub unlisted: Option<usize>,
    /// How many answers have been looked at.
    seen: usize,
}

impl Matches {
    pub fn new(expectations: &[Expectation]) -> Matches {
        let mut matches = Matches {
            answers: vec![Vec::new(); expectations.len()],
            ..Matches::default()
        };
        for (position, expectation) in expectations.iter().enumerate() {
            match &expectation.expected {
                Expected::Answer(answer, _) => matches
                    .listed
                    .entry(answer.outline())
                    .or_default()
                    .push(position),
                _ => matches.others.push(position),
            }
        }
        matches
    }

    /// Looks at the answers that are new, and returns the expected answers that they are equal to.
    pub fn update(&mut self, expectations: &[Expectation], found: &[Found]) -> Vec<usize> {
        let mut changed = Vec::new();
        for (number, Found { answer, .. }) in found.iter().enumerate().skip(self.seen) {
            let before = changed.len();
            let candidates: Vec<&Vec<usize>> = match answer.outline() {
                None => self.listed.values().collect(),
                outline => [outline, None]
                    .iter()
                    .filter_map(|it| self.listed.get(it))
                    .collect(),
            };
            for &position in candidates.into_iter().flatten().chain(&self.others) {
                let own = &mut self.answers[position];
                match &expectations[position].expected {
                    Expected::Answer(listed, _) if listed.equals(answer) => {
                        own.push(number);
                        changed.push(position);
                    }
                    Expected::Not(banned) if own.is_empty() && banned.is_part_of(answer) => {
                        own.push(number)
                    }
                    _ => {}
                }
            }
            if changed.len() == before {
                self.unlisted.get_or_insert(number);
            }
        }
        self.seen = found.len();
        changed
    }
}
