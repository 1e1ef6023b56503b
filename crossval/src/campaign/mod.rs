//! Campaigns: many cases on all cores, and the trials with a rule or a hypothesis taken out.

mod cases;
mod counterexample;
pub(crate) mod render;
mod report;
#[cfg(test)]
mod rule_files;
mod run;
mod shard;
mod strata;
#[cfg(test)]
mod verified;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use narrowcert_calculi::{Options, Property};
use narrowcert_syntax::Program;

use crate::Contender;
use crate::Instant;
use crate::claims::{Claim, claims_under};
use cases::Cases;
pub use render::claims_page;
pub use report::{CAMPAIGN_CASES, Counterexample, Report, SubclassTally, Tally, Trial};
pub use shard::Shard;

/// How long a trial may look for a counterexample.
const TRIAL_TIME: Duration = Duration::from_secs(60);
/// The cases of a trial without a rule that is called redundant, or without a hypothesis.
const TRIAL_CASES: u64 = 3000;

/// What to fuzz, and for how long. Start from [`Campaign::new`] and set the fields that differ.
#[derive(Clone)]
#[non_exhaustive]
pub struct Campaign<'a> {
    /// What is tested.
    pub contender: Contender<'a>,
    /// How it is run. Its limits are the fuzzer's own.
    pub options: Options,
    /// The same seed gives the same cases.
    pub seed: u64,
    /// The cases of all shards together.
    pub cases: u64,
    /// From 1 up. Generated programs, solutions and derivations grow with it.
    pub size: usize,
    /// If there are any, the cases are mutants of these files' problems.
    pub corpus: &'a [Program],
    /// If it is set, the cases are all the problems of at most so many symbols, and `cases` is ignored.
    pub exhaustive: Option<usize>,
    /// The part to run.
    pub shard: Shard,
    /// The number of threads, which does not change the result.
    pub threads: usize,
    /// Stop at the first counterexample.
    pub first: bool,
    /// Stop after this long.
    pub time_limit: Option<Duration>,
    /// Stop when this is set, and keep what has been found.
    pub interrupt: Option<&'a AtomicBool>,
    /// Is called after each case.
    pub progress: Option<&'a (dyn Fn() + Sync)>,
}

impl<'a> Campaign<'a> {
    /// 10,000 cases from seed 0, on all cores.
    pub fn new(contender: Contender<'a>) -> Campaign<'a> {
        Campaign {
            contender,
            options: Options::default(),
            seed: 0,
            cases: 10_000,
            size: 1,
            corpus: &[],
            exhaustive: None,
            shard: Shard::WHOLE,
            threads: std::thread::available_parallelism().map_or(1, usize::from),
            first: false,
            time_limit: None,
            interrupt: None,
            progress: None,
        }
    }

    /// How many cases this shard has.
    pub fn planned(&self) -> Result<u64, String> {
        let mut cases = self.cases;
        if self.exhaustive.is_some() {
            cases = self.prepare()?.0.count().unwrap_or(cases);
        }
        Ok(self.shard.share(cases))
    }

    /// Tests the cases, and shrinks the first counterexamples and suspects.
    pub fn run(&self) -> Result<Report, String> {
        let (cases, claims) = self.prepare()?;
        Ok(self.run_on(&cases, &claims, false))
    }

    /// A whole campaign: cases until [`Campaign::cases`] of them are distinct, then a trial without each rule,
    /// and one without each hypothesis. `on_trial` is told the rule's label or the property first.
    pub fn run_whole(&self, on_trial: &dyn Fn(&str)) -> Result<Report, String> {
        let description = self.contender.owned_description();
        let (cases, claims) = self.prepare()?;
        let mut report = self.run_on(&cases, &claims, true);
        // A counterexample would show nothing about the rule if there is one with the rule, too.
        if description.completeness.is_none() || report.is_refuted() {
            return Ok(report);
        }
        for rule in description
            .inferences
            .iter()
            .take_while(|_| !self.is_interrupted())
        {
            on_trial(rule.label());
            let redundant = description.why_redundant(rule.label());
            let mut trial = self.trial(redundant.map_or(u64::MAX, |_| TRIAL_CASES));
            trial.options.without.push(rule.label().to_owned());
            let outcome = timed(rule.label(), || trial.run_on(&cases, &claims, false));
            report.trials.push(Trial {
                redundant: redundant.map(str::to_owned),
                ..outcome
            });
        }
        for property in self
            .hypotheses()
            .into_iter()
            .take_while(|_| !self.is_interrupted())
        {
            on_trial(property.name());
            let mut trial = self.trial(TRIAL_CASES);
            trial.options.dropped.push(property);
            let (cases, claims) = trial.prepare()?;
            report.drops.push(timed(property.name(), || {
                trial.run_on(&cases, &claims, false)
            }));
        }
        report.interrupted = self.is_interrupted();
        Ok(report)
    }

    /// A short campaign that ends at its first counterexample.
    fn trial(&self, cases: u64) -> Campaign<'a> {
        Campaign {
            cases,
            first: true,
            time_limit: Some(TRIAL_TIME),
            progress: None,
            ..self.clone()
        }
    }

    /// The hypotheses of the claims to completeness that the calculus can run without.
    fn hypotheses(&self) -> Vec<Property> {
        let description = self.contender.owned_description();
        let mut found = Vec::new();
        for claim in claims_under(&description, &Options::default())
            .iter()
            .filter(|claim| claim.completeness.is_some())
        {
            for &property in &claim.hypotheses {
                let can_go =
                    !description.requires.contains(&property) || description.runs_without(property);
                if can_go && !found.contains(&property) {
                    found.push(property);
                }
            }
        }
        found
    }

    fn prepare(&self) -> Result<(Cases<'a>, Vec<Claim>), String> {
        let description = self.contender.owned_description();
        description
            .validate(&self.options)
            .map_err(|refusal| refusal.message)?;
        let hypotheses = self.hypotheses();
        if let Some(property) = self
            .options
            .dropped
            .iter()
            .find(|it| !hypotheses.contains(it))
        {
            let names: Vec<&str> = hypotheses.iter().map(|it| it.name()).collect();
            let known = if names.is_empty() {
                "none".to_owned()
            } else {
                names.join(", ")
            };
            return Err(format!(
                "no claim of {} has the hypothesis `{}`; those that can be dropped: {known}",
                description.name,
                property.name()
            ));
        }
        let claims = claims_under(&description, &self.options);
        Ok((Cases::new(self, &claims)?, claims))
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Relaxed))
    }
}

/// The record of a trial without `what`.
fn timed(what: &str, run: impl FnOnce() -> Report) -> Trial {
    let started = Instant::now();
    let outcome = run();
    Trial {
        rule: what.to_owned(),
        redundant: None,
        cases: outcome.cases,
        seconds: started.elapsed().as_secs_f64(),
        counterexample: outcome.counterexamples.into_iter().next(),
    }
}
