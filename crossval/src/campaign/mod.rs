//! Campaigns: many cases on all cores, and the trials with a rule taken out.

mod cases;
mod counterexample;
pub(crate) mod render;
mod report;
#[cfg(test)]
mod verified;

use std::fmt;
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use narrowcert_calculi::Options;
use serde::{Deserialize, Serialize};

use crate::check::{Effort, Examiner, Findings};
use crate::claims::{Claim, Test, claims};
use crate::contender::{Runner, promise};
use crate::oracle::Truth;
use crate::{Case, Contender, Subject};
use cases::{Cases, Drawn, Seen};
use counterexample::{Failure, flags};
pub use render::claims_page;
pub use report::{CAMPAIGN_CASES, Counterexample, Report, Tally, Trial};

/// The draws for one case, before it is given up as outside the calculus's class.
const DRAWS: usize = 200;
/// How long a trial may look for a counterexample, and the cases that it tries if the rule is called redundant.
const TRIAL: (Duration, u64) = (Duration::from_secs(60), 3000);

/// One of several equal parts of a campaign, written `I/N` and counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    /// The whole campaign.
    pub const WHOLE: Shard = Shard { index: 1, count: 1 };

    /// How many of a campaign's cases are this shard's.
    pub fn share(self, cases: u64) -> u64 {
        cases
            .saturating_sub(u64::from(self.index) - 1)
            .div_ceil(self.count.into())
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Shard {
                index: index.parse().ok()?,
                count: count.parse().ok()?,
            })
        });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or_else(|| "a shard is I/N with I from 1 to N".to_owned())
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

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

/// What the threads of a campaign share.
struct Shared<'a> {
    cases: &'a Cases,
    claims: Vec<Claim>,
    seen: Seen,
    started: Instant,
    /// The position in the shard of the next case.
    next: AtomicU64,
    /// No case from this number on is started.
    end: AtomicU64,
}

impl<'a> Campaign<'a> {
    /// 10,000 cases from seed 0, on all cores.
    pub fn new(contender: Contender<'a>) -> Campaign<'a> {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let (options, time_limit, interrupt, progress) = Default::default();
        Campaign {
            contender,
            options,
            seed: 0,
            cases: 10_000,
            shard: Shard::WHOLE,
            threads,
            first: false,
            time_limit,
            interrupt,
            progress,
        }
    }

    /// Tests the cases, and shrinks the first counterexamples.
    pub fn run(&self) -> Result<Report, String> {
        Ok(self.run_on(&self.classes()?, false))
    }

    /// A whole campaign: cases until [`Campaign::cases`] of them are distinct, then a trial for each rule.
    /// `on_trial` is told the rule's label first.
    pub fn run_whole(&self, on_trial: &dyn Fn(&str)) -> Result<Report, String> {
        let (cases, description) = (self.classes()?, self.contender.description());
        let mut report = self.run_on(&cases, true);
        // A counterexample would show nothing about the rule if there is one with the rule, too.
        if description.completeness.is_none() || report.is_refuted() {
            return Ok(report);
        }
        for rule in description.inferences {
            if self.is_interrupted() {
                report.interrupted = true;
                break;
            }
            on_trial(rule.label);
            let mut trial = Campaign {
                first: true,
                time_limit: Some(TRIAL.0),
                progress: None,
                ..self.clone()
            };
            trial.cases = if rule.redundant.is_some() {
                TRIAL.1
            } else {
                u64::MAX
            };
            trial.options.without.push(rule.label.to_owned());
            let started = Instant::now();
            let outcome = trial.run_on(&cases, false);
            let (seconds, counterexample) = (
                started.elapsed().as_secs_f64(),
                outcome.counterexamples.into_iter().next(),
            );
            report.interrupted |= outcome.interrupted;
            report.trials.push(Trial {
                rule: rule.label.to_owned(),
                redundant: rule.redundant.map(str::to_owned),
                cases: outcome.cases,
                seconds,
                counterexample,
            });
        }
        Ok(report)
    }

    fn classes(&self) -> Result<Cases, String> {
        let description = self.contender.description();
        self.options
            .validate(description)
            .map_err(|refusal| refusal.message)?;
        Cases::new(description, &self.options).ok_or_else(|| {
            format!(
                "no generated program is in the class of {}",
                description.name
            )
        })
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Relaxed))
    }

    fn blank(&self, claims: &[Claim]) -> Report {
        let (description, mut report) = (self.contender.description(), Report::new());
        (report.calculus, report.flags) = (description.name.to_owned(), flags(&self.options));
        (report.seed, report.shards) = (self.seed, vec![self.shard]);
        report.claims = claims
            .iter()
            .map(|claim| Tally {
                claim: claim.name.clone(),
                statement: claim.statement.clone(),
                ..Tally::default()
            })
            .collect();
        description
            .inferences
            .iter()
            .for_each(|rule| report.fire(rule.label, 0));
        report
    }

    fn run_on(&self, cases: &Cases, until_distinct: bool) -> Report {
        let (claims, seen) = (
            claims(self.contender.description()),
            Seen::new(if self.first {
                self.cases.min(100_000)
            } else {
                self.cases
            }),
        );
        let shared = Shared {
            cases,
            claims,
            seen,
            started: Instant::now(),
            next: AtomicU64::new(0),
            end: AtomicU64::new(self.cases),
        };
        let (mut report, mut failures) = (self.blank(&shared.claims), Vec::new());
        let mut end = self.cases;
        loop {
            let before = report.distinct;
            std::thread::scope(|scope| {
                let workers: Vec<_> = (0..self.threads.max(1))
                    .map(|_| scope.spawn(|| self.work(&shared)))
                    .collect();
                for worker in workers {
                    let (part, found) = worker
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                    report.absorb(part);
                    failures.extend(found);
                }
            });
            let missing = self.shard.share(self.cases).saturating_sub(report.distinct);
            if !until_distinct
                || missing == 0
                || report.distinct == before
                || self.first
                || self.is_interrupted()
            {
                break;
            }
            shared.next.store(self.shard.share(end), Relaxed);
            end += (missing + 100) * u64::from(self.shard.count);
            shared.end.store(end, Relaxed);
        }
        report.interrupted = self.is_interrupted();
        failures.sort_by_key(|failure| {
            (
                failure.refutation.is_technical && !self.first,
                failure.number,
            )
        });
        let (mut shrunk, mut runner) = (Report::new(), Runner::new(self.contender));
        for claim in &shared.claims {
            let own = failures
                .iter()
                .filter(|failure| failure.refutation.test == claim.test);
            let own = own.take(if self.first { 1 } else { report::KEPT });
            shrunk
                .counterexamples
                .extend(own.map(|failure| self.counterexample(&mut runner, claim, failure)));
        }
        report.absorb(shrunk);
        report
    }

    fn work(&self, shared: &Shared<'_>) -> (Report, Vec<Failure>) {
        let (mut report, mut failures) = (self.blank(&shared.claims), Vec::<Failure>::new());
        let (mut runner, started) = (Runner::new(self.contender), Instant::now());
        while !self.is_interrupted()
            && self
                .time_limit
                .is_none_or(|limit| shared.started.elapsed() < limit)
        {
            let number = shared.next.fetch_add(1, Relaxed) * u64::from(self.shard.count)
                + u64::from(self.shard.index)
                - 1;
            if number >= shared.end.load(Relaxed) {
                break;
            }
            let tested = self.test(shared, &mut runner, number);
            self.progress.inspect(|progress| progress());
            // An interrupt reaches an external command too, and its death is no finding.
            let Some((case, options, findings)) = tested.filter(|_| !self.is_interrupted()) else {
                continue;
            };
            report.cases += 1;
            report.distinct += u64::from(shared.seen.insert(&case));
            report.narrowing += u64::from(findings.narrowings >= 1);
            report.deep += u64::from(findings.narrowings >= 2);
            findings
                .fired
                .iter()
                .for_each(|&(label, count)| report.fire(label, count));
            for (test, truth) in findings.checks {
                let Some(position) = shared.claims.iter().position(|claim| claim.test == test)
                else {
                    continue;
                };
                let tally = &mut report.claims[position];
                *match truth {
                    Truth::Yes => &mut tally.confirmed,
                    Truth::No => &mut tally.refuted,
                    Truth::Unknown => &mut tally.inconclusive,
                } += 1;
            }
            for refutation in findings.refutations {
                let mut earlier = failures
                    .iter()
                    .filter(|earlier| earlier.refutation.kind() == refutation.kind());
                if earlier.clone().count() < report::KEPT
                    && earlier.all(|earlier| earlier.number != number)
                {
                    failures.push(Failure {
                        number,
                        case: case.clone(),
                        options: options.clone(),
                        refutation,
                    });
                }
                if self.first {
                    shared.end.fetch_min(number, Relaxed);
                }
            }
        }
        let own_time = thread_time().filter(|_| matches!(self.contender, Contender::Calculus(_)));
        report.seconds = own_time.unwrap_or(started.elapsed()).as_secs_f64();
        (report, failures)
    }

    /// Draws the case with this number, and tests it. The costlier claims are tested on one case in four.
    fn test(
        &self,
        shared: &Shared<'_>,
        runner: &mut Runner<'_>,
        number: u64,
    ) -> Option<(Case, Options, Findings)> {
        let (description, mut random) = (
            self.contender.description(),
            Cases::random(self.seed, number),
        );
        let is_cheap = |claim: &&Claim| claim.test == Test::Complete;
        let claims = shared.claims.iter().filter(|claim| {
            is_cheap(claim) || number.is_multiple_of(4) && self.options.without.is_empty()
        });
        (0..DRAWS).find_map(|_| {
            let (Drawn { case, wants_claim }, options) = (
                shared.cases.draw(&mut random, number),
                shared.cases.vary(&self.options, &mut random),
            );
            let examine = |subject: &mut Subject<'_>| {
                let promise = promise(description, &subject.problem, &options)
                    .ok()
                    .filter(|kind| kind.is_some() || !wants_claim)?;
                Examiner::new(runner, subject, &options, Effort::QUICK)
                    .examine(claims.clone(), promise)
                    .ok()
            };
            let findings = case
                .with_subject(description.dialect, description.logic, examine)
                .ok()??;
            Some((case, options, findings))
        })
    }
}

/// The processor time that this thread has used, which other work on the machine does not inflate.
fn thread_time() -> Option<Duration> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    return rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime)
        .try_into()
        .ok();
    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    None
}
