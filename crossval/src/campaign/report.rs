//! What a campaign has found, as data that can be stored and merged.

use serde::{Deserialize, Serialize};

use super::Shard;
use crate::Truth;

/// The version of the JSON form of a [`Report`]. A field that is added has a default, and needs no new one.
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
    /// The commit from which the fuzzer was built, if that is known.
    #[serde(default)]
    pub commit: Option<String>,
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
    /// The most narrowing steps that such a derivation has.
    #[serde(default)]
    pub longest: u64,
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
    /// What happened with each hypothesis dropped. The `rule` of such a trial is the property.
    #[serde(default)]
    pub drops: Vec<Trial>,
    /// The first few cases that cast doubt on a claim, shrunk. They refute nothing.
    #[serde(default)]
    pub suspects: Vec<Counterexample>,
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
    /// Solutions that it is suspected of losing.
    #[serde(default)]
    pub suspects: u64,
    /// The checks again, for each subclass of the claim's class. A check may be in several.
    #[serde(default)]
    pub subclasses: Vec<SubclassTally>,
}

/// The checks of one claim on one kind of program.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SubclassTally {
    /// The kind of program, such as `overlapping`.
    pub subclass: String,
    /// Checks that confirmed or refuted the claim. Without one, the subclass is untested.
    pub conclusive: u64,
    /// Checks that reached a limit.
    pub inconclusive: u64,
}

impl SubclassTally {
    pub(super) fn new(subclass: &str) -> SubclassTally {
        SubclassTally {
            subclass: subclass.to_owned(),
            ..SubclassTally::default()
        }
    }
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

pub(super) fn share(part: u64, whole: u64) -> f64 {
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

    /// `refuted`, `confirmed` (within the bounds) or, if no check was conclusive, `untested`.
    pub fn verdict(&self) -> &'static str {
        match (self.refuted, self.confirmed) {
            (1.., _) => "refuted",
            (0, 1..) => "confirmed",
            (0, 0) => "untested",
        }
    }

    /// Whether the claim is one to completeness.
    pub(super) fn is_of_completeness(&self) -> bool {
        self.claim.starts_with("complete")
    }

    /// Counts a check on a problem in these subclasses.
    pub(super) fn add<'a>(&mut self, truth: Truth, subclasses: impl Iterator<Item = &'a str>) {
        match truth {
            Truth::Yes => self.confirmed += 1,
            Truth::No => self.refuted += 1,
            Truth::Unknown => self.inconclusive += 1,
        }
        for name in subclasses {
            match self.subclasses.iter_mut().find(|it| it.subclass == name) {
                Some(part) if truth == Truth::Unknown => part.inconclusive += 1,
                Some(part) => part.conclusive += 1,
                None => {}
            }
        }
    }

    fn absorb(&mut self, other: Tally) {
        self.confirmed += other.confirmed;
        self.refuted += other.refuted;
        self.inconclusive += other.inconclusive;
        self.suspects += other.suspects;
        for (part, more) in self.subclasses.iter_mut().zip(other.subclasses) {
            part.conclusive += more.conclusive;
            part.inconclusive += more.inconclusive;
        }
    }
}

/// The first few findings against each claim, without two on one problem.
fn first_few(mut found: Vec<Counterexample>) -> Vec<Counterexample> {
    found.sort_by(|a, b| (a.technical, a.case, &a.claim).cmp(&(b.technical, b.case, &b.claim)));
    let mut kept: Vec<Counterexample> = Vec::new();
    for finding in found {
        let earlier = || kept.iter().filter(|earlier| earlier.claim == finding.claim);
        if earlier().count() < KEPT && earlier().all(|earlier| earlier.problem != finding.problem) {
            kept.push(finding);
        }
    }
    kept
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

    /// Whether the run says nothing of soundness, or nothing of a completeness that is claimed: no check of
    /// it was conclusive.
    pub fn is_untested(&self) -> bool {
        let is_main = |tally: &&Tally| tally.claim == "sound" || tally.claim == "complete";
        self.claims
            .iter()
            .filter(is_main)
            .any(|tally| tally.verdict() == "untested")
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
        if let (Some(ours), Some(theirs)) = (&self.commit, &other.commit)
            && ours != theirs
        {
            return Err(format!(
                "it was made by the commit {theirs}, and not by {ours}"
            ));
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
        self.longest = self.longest.max(other.longest);
        for (tally, more) in self.claims.iter_mut().zip(other.claims) {
            tally.absorb(more);
        }
        for (label, count) in &other.fired {
            self.fire(label, *count);
        }
        self.trials.extend(other.trials);
        self.drops.extend(other.drops);
        self.counterexamples.extend(other.counterexamples);
        self.counterexamples = first_few(std::mem::take(&mut self.counterexamples));
        self.suspects.extend(other.suspects);
        self.suspects = first_few(std::mem::take(&mut self.suspects));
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
        if self.distinct < CAMPAIGN_CASES {
            found.push(format!("only {} distinct cases", self.distinct));
        }
        if self.narrowing > 0 && self.deep_share() < 0.5 {
            let percent = 100.0 * self.deep_share();
            found.push(format!(
                "only {percent:.1}% of the cases need two narrowing steps"
            ));
        }
        for tally in &self.claims {
            // Without certificates there is nothing that the kernel has accepted.
            let is_moot =
                tally.claim == "oracle-agrees" && self.fired.is_empty() && tally.refuted == 0;
            if tally.verdict() != "confirmed" && !is_moot {
                found.push(format!("`{}` is {}", tally.claim, tally.verdict()));
            }
            if tally.claim == "complete" && tally.conclusive() < 0.8 {
                let percent = 100.0 * tally.conclusive();
                found.push(format!(
                    "only {percent:.1}% of the completeness checks are conclusive"
                ));
            }
            for part in &tally.subclasses {
                if tally.is_of_completeness() && part.conclusive == 0 {
                    found.push(format!(
                        "`{}` is untested on the subclass: {}",
                        tally.claim, part.subclass
                    ));
                }
            }
        }
        let owes_trials =
            self.claims.iter().any(Tally::is_of_completeness) && !self.fired.is_empty();
        if owes_trials && (self.trials.is_empty() || self.interrupted) {
            found.push("not every rule was taken out".to_owned());
        }
        for (label, count) in &self.fired {
            if *count == 0 {
                found.push(format!("{label} never fired"));
            }
        }
        // An extension's rule has no trial: most cases run without it anyway.
        for trial in &self.trials {
            match (&trial.redundant, &trial.counterexample) {
                (None, None) => found.push(format!("nothing is lost without {}", trial.rule)),
                (Some(_), Some(_)) => found.push(format!("{} is not redundant", trial.rule)),
                _ => {}
            }
        }
        found
    }
}
