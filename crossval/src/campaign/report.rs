//! What a campaign has found, as data that can be stored and merged.

use serde::{Deserialize, Serialize};

use super::Shard;

/// The version of the JSON form of a [`Report`].
const VERSION: u32 = 1;
/// The counterexamples that are kept for one claim.
pub(super) const KEPT: usize = 3;
/// The distinct cases of a whole campaign.
pub const CAMPAIGN_CASES: u64 = 100_000;

/// The outcome of a campaign, or of some of its shards.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub version: u32,
    /// The name of what was tested.
    pub calculus: String,
    /// The flags that changed it.
    pub flags: Vec<String>,
    /// The campaign's seed.
    pub seed: u64,
    /// The shards that this report sums up.
    pub shards: Vec<Shard>,
    /// The cases tested.
    pub cases: u64,
    /// A lower bound on the different ones among them, counted shard by shard.
    pub distinct: u64,
    /// The cases in which the first derivation found for some solution has a narrowing step.
    pub narrowing: u64,
    /// Those in which it has two or more.
    pub deep: u64,
    /// The processor time, summed over the threads; for an external command, the time waited.
    pub seconds: f64,
    /// Whether it was stopped early from outside.
    pub interrupted: bool,
    /// The result for each claim.
    pub claims: Vec<Tally>,
    /// How often each inference rule was applied.
    pub fired: Vec<(String, u64)>,
    /// The first few for each refuted claim, shrunk.
    pub counterexamples: Vec<Counterexample>,
    /// What happened with each rule taken out.
    pub trials: Vec<Trial>,
}

/// The checks of one claim. A case gives one for each answer or solution.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// The claim's name.
    pub claim: String,
    /// What it says.
    pub statement: String,
    /// Checks that it passed.
    pub confirmed: u64,
    /// Checks that it failed.
    pub refuted: u64,
    /// Checks that reached a limit.
    pub inconclusive: u64,
}

/// A case that refutes a claim.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The claim's name.
    pub claim: String,
    /// The number of the case that it was shrunk from.
    pub case: u64,
    /// What goes wrong.
    pub explanation: String,
    /// Whether only a proof is known to be wrong, and not its answer. Such cases are listed last.
    pub technical: bool,
    /// The program and the goal.
    pub problem: String,
    /// A `.nar` file with them, whose expectation fails for as long as the fault is there.
    pub file: String,
}

/// A search for a counterexample with one rule taken out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// The rule's label.
    pub rule: String,
    /// Why the rule is not needed, if the calculus says so.
    pub redundant: Option<String>,
    /// The cases tried.
    pub cases: u64,
    /// The time until a counterexample was shrunk, or the search gave up.
    pub seconds: f64,
    /// The first one found.
    pub counterexample: Option<Counterexample>,
}

fn share(part: u64, whole: u64) -> f64 {
    if whole == 0 {
        0.0
    } else {
        part as f64 / whole as f64
    }
}

impl Tally {
    /// The share of the checks that reached no limit.
    pub fn conclusive(&self) -> f64 {
        share(
            self.confirmed + self.refuted,
            self.confirmed + self.refuted + self.inconclusive,
        )
    }

    /// `refuted`, `confirmed` (within the bounds), `inconclusive` or `not tested`.
    pub fn verdict(&self) -> &'static str {
        match (self.refuted, self.confirmed, self.inconclusive) {
            (1.., _, _) => "refuted",
            (0, 1.., _) => "confirmed",
            (0, 0, 1..) => "inconclusive",
            (0, 0, 0) => "not tested",
        }
    }
}

impl Report {
    pub(super) fn new() -> Report {
        Report {
            version: VERSION,
            ..Report::default()
        }
    }

    /// Reads the JSON form.
    pub fn from_json(bytes: &[u8]) -> Result<Report, String> {
        let report: Report = serde_json::from_slice(bytes)
            .map_err(|error| format!("this is no fuzzing report: {error}"))?;
        match report.version {
            VERSION => Ok(report),
            other => Err(format!(
                "this report has version {other}, and only version {VERSION} is known"
            )),
        }
    }

    /// Whether some claim is refuted.
    pub fn is_refuted(&self) -> bool {
        self.claims.iter().any(|tally| tally.refuted > 0)
    }

    /// The share of the cases that need two narrowing steps or more.
    pub fn deep_share(&self) -> f64 {
        share(self.deep, self.cases)
    }

    /// Adds another shard of the same campaign.
    pub fn merge(&mut self, other: Report) -> Result<(), String> {
        let shape = |report: &Report| {
            let claims: Vec<String> = report
                .claims
                .iter()
                .map(|tally| tally.claim.clone())
                .collect();
            (
                report.calculus.clone(),
                report.flags.clone(),
                report.seed,
                claims,
                report.shards.first().map(|shard| shard.count),
            )
        };
        if shape(self) != shape(&other) {
            return Err(
                "it is of another campaign: the calculus, flags, seed and number of shards must agree"
                    .to_owned(),
            );
        }
        if let Some(shard) = other
            .shards
            .iter()
            .find(|shard| self.shards.contains(shard))
        {
            return Err(format!("shard {shard} is there already"));
        }
        self.shards.extend(&other.shards);
        self.shards.sort_by_key(|shard| shard.index);
        self.absorb(other);
        Ok(())
    }

    /// Adds the counts and findings of a report on the same claims.
    pub(super) fn absorb(&mut self, other: Report) {
        self.cases += other.cases;
        self.distinct += other.distinct;
        self.narrowing += other.narrowing;
        self.deep += other.deep;
        self.seconds += other.seconds;
        self.interrupted |= other.interrupted;
        for (tally, more) in self.claims.iter_mut().zip(other.claims) {
            tally.confirmed += more.confirmed;
            tally.refuted += more.refuted;
            tally.inconclusive += more.inconclusive;
        }
        other
            .fired
            .iter()
            .for_each(|(label, count)| self.fire(label, *count));
        self.trials.extend(other.trials);
        let mut found = std::mem::take(&mut self.counterexamples);
        found.extend(other.counterexamples);
        found.sort_by(|a, b| (a.technical, a.case, &a.claim).cmp(&(b.technical, b.case, &b.claim)));
        for counterexample in found {
            let mut earlier = self
                .counterexamples
                .iter()
                .filter(|earlier| earlier.claim == counterexample.claim);
            if earlier.clone().count() < KEPT
                && earlier.all(|earlier| earlier.problem != counterexample.problem)
            {
                self.counterexamples.push(counterexample);
            }
        }
    }

    pub(super) fn fire(&mut self, label: &str, count: u64) {
        match self.fired.iter_mut().find(|fired| fired.0 == label) {
            Some(fired) => fired.1 += count,
            None => self.fired.push((label.to_owned(), count)),
        }
    }

    /// What keeps this from being a campaign that was passed.
    pub fn shortfalls(&self) -> Vec<String> {
        let mut found = Vec::new();
        let mut unless = |passes: bool, what: String| found.extend((!passes).then_some(what));
        unless(
            self.distinct >= CAMPAIGN_CASES,
            format!("only {} distinct cases", self.distinct),
        );
        unless(
            self.narrowing == 0 || self.deep_share() >= 0.5,
            format!(
                "only {:.1}% of the cases need two narrowing steps",
                100.0 * self.deep_share()
            ),
        );
        for tally in &self.claims {
            unless(
                tally.verdict() == "confirmed",
                format!("`{}` is {}", tally.claim, tally.verdict()),
            );
            let is_vague = tally.claim == "complete" && tally.conclusive() < 0.8;
            unless(
                !is_vague,
                format!(
                    "only {:.1}% of the completeness checks are conclusive",
                    100.0 * tally.conclusive()
                ),
            );
        }
        let claims_completeness = self.claims.iter().any(|tally| tally.claim == "complete");
        unless(
            !claims_completeness || !self.trials.is_empty() && !self.interrupted,
            "not every rule was taken out".to_owned(),
        );
        for (label, count) in &self.fired {
            unless(*count > 0, format!("{label} never fired"));
            match self.trials.iter().find(|trial| trial.rule == *label) {
                // An extension's rule has no trial: most cases run without it anyway.
                None => {}
                Some(Trial {
                    redundant: None,
                    counterexample,
                    ..
                }) => unless(
                    counterexample.is_some(),
                    format!("nothing is lost without {label}"),
                ),
                Some(Trial { counterexample, .. }) => unless(
                    counterexample.is_none(),
                    format!("{label} is not redundant"),
                ),
            }
        }
        found
    }
}
