//! Runs the cases of a campaign on several threads, and counts what they show.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use narrowcert_calculi::{Options, Selection};

use super::cases::{Cases, Seen};
use super::counterexample::{Failure, flags};
use super::report::{KEPT, SubclassTally};
use super::{Campaign, Report, Tally};
use crate::Instant;
use crate::claims::{Claim, Test};
use crate::contender::Runner;
use crate::examine::{Effort, Examiner, Findings, Weight};
use crate::scope::{Scope, Subclass};
use crate::{Case, Contender, Subject};

/// One case in so many is also tested on the costlier claims.
const THOROUGH: u64 = 4;
/// In one case in so many, a search that goes on is given the hundredfold steps that make it a suspect.
/// Under a selection that the user has chosen, that is done in each thorough case.
const SUSPICIOUS: u64 = 12;

/// What the threads of a campaign share.
struct Shared<'a> {
    cases: &'a Cases<'a>,
    claims: &'a [Claim],
    /// The subclasses of all that the calculus takes.
    subclasses: Vec<Subclass>,
    seen: Seen,
    started: Instant,
    /// The position in the shard of the next case.
    next: AtomicU64,
    /// No case from this number on is started.
    end: AtomicU64,
}

/// A case that has been tested.
struct Tested {
    case: Case,
    options: Options,
    subclasses: Vec<Subclass>,
    findings: Findings,
}

impl Campaign<'_> {
    /// With `until_distinct`, it draws further cases to make up for those that came twice.
    pub(super) fn run_on(
        &self,
        cases: &Cases<'_>,
        claims: &[Claim],
        until_distinct: bool,
    ) -> Report {
        let wanted = cases.count().unwrap_or(self.cases);
        let shared = Shared {
            cases,
            claims,
            subclasses: Subclass::within(
                &self.contender.owned_description(),
                &claims[0].hypotheses,
            ),
            seen: Seen::new(if self.first {
                wanted.min(100_000)
            } else {
                wanted
            }),
            started: Instant::now(),
            next: AtomicU64::new(0),
            end: AtomicU64::new(wanted),
        };
        let mut report = self.blank(claims);
        let mut failures = Vec::new();
        let mut end = wanted;
        loop {
            let before = report.distinct;
            for (part, found) in self.work_on_all_threads(&shared) {
                report.absorb(part);
                failures.extend(found);
            }
            let missing = self.shard.share(wanted).saturating_sub(report.distinct);
            let is_stuck = report.distinct == before || cases.count().is_some();
            if !until_distinct || missing == 0 || is_stuck || self.first || self.is_interrupted() {
                break;
            }
            shared.next.store(self.shard.share(end), Relaxed);
            end += (missing + 100) * u64::from(self.shard.count);
            shared.end.store(end, Relaxed);
        }
        report.interrupted = self.is_interrupted();
        report.absorb(self.shrunk(claims, failures));
        report
    }

    fn work_on_all_threads(&self, shared: &Shared<'_>) -> Vec<(Report, Vec<Failure>)> {
        if self.threads <= 1 {
            return vec![self.work(shared)];
        }
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..self.threads)
                .map(|_| scope.spawn(|| self.work(shared)))
                .collect();
            let joined = workers.into_iter().map(|worker| worker.join());
            joined
                .map(|done| done.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        })
    }

    /// A report with only the first counterexamples of each claim, and its first suspect of each kind.
    fn shrunk(&self, claims: &[Claim], mut failures: Vec<Failure>) -> Report {
        let is_late = |failure: &Failure| {
            failure.objection.weight == Weight::RefutesTechnically && !self.first
        };
        failures.sort_by_key(|failure| (is_late(failure), failure.number));
        let mut report = Report::new();
        let mut runner = Runner::new(self.contender);
        for claim in claims {
            let own = || {
                failures
                    .iter()
                    .filter(|failure| failure.objection.test == claim.test)
            };
            let refuting = own().filter(|failure| !failure.objection.weight.is_suspect());
            for failure in refuting.take(if self.first { 1 } else { KEPT }) {
                report
                    .counterexamples
                    .push(self.counterexample(&mut runner, claim, failure));
            }
            if !report.counterexamples.is_empty() {
                continue;
            }
            for weight in [Weight::SuspectIfConfluent, Weight::SuspectByDelay] {
                if let Some(failure) = own().find(|failure| failure.objection.weight == weight) {
                    report
                        .suspects
                        .push(self.counterexample(&mut runner, claim, failure));
                }
            }
        }
        report
    }

    fn blank(&self, claims: &[Claim]) -> Report {
        let description = self.contender.owned_description();
        let mut report = Report::new();
        report.calculus = description.name.to_owned();
        report.flags = flags(&self.options);
        if self.size > 1 {
            report.flags.push(format!("--size {}", self.size));
        }
        if let Some(size) = self.exhaustive {
            report.flags.push(format!("--exhaustive {size}"));
        } else if !self.corpus.is_empty() {
            report
                .flags
                .push(format!("--corpus ({} files)", self.corpus.len()));
        }
        report.seed = self.seed;
        report.shards = vec![self.shard];
        for claim in claims {
            let subclasses = Subclass::within(&description, &claim.hypotheses).into_iter();
            report.claims.push(Tally {
                claim: claim.name.clone(),
                statement: claim.statement.clone(),
                subclasses: subclasses.map(|it| SubclassTally::new(it.name())).collect(),
                ..Tally::default()
            });
        }
        for rule in &description.inferences {
            report.fire(rule.label(), 0);
        }
        report
    }

    fn work(&self, shared: &Shared<'_>) -> (Report, Vec<Failure>) {
        let mut report = self.blank(shared.claims);
        let mut failures = Vec::new();
        let mut runner = Runner::new(self.contender);
        let started = Instant::now();
        let time_before = thread_time();
        while !self.is_interrupted()
            && self
                .time_limit
                .is_none_or(|limit| shared.started.elapsed() < limit)
        {
            let number = self.shard.number(shared.next.fetch_add(1, Relaxed));
            if number >= shared.end.load(Relaxed) {
                break;
            }
            let tested = self.test(shared, &mut runner, number);
            if let Some(progress) = self.progress {
                progress();
            }
            // An interrupt reaches an external command too, and its death is no finding.
            let Some(tested) = tested.filter(|_| !self.is_interrupted()) else {
                continue;
            };
            count(&mut report, shared, &tested);
            let mut objections = tested.findings.objections.iter();
            if self.first && objections.any(|objection| !objection.weight.is_suspect()) {
                shared.end.fetch_min(number, Relaxed);
            }
            keep(&mut failures, number, tested);
        }
        let time = match (self.contender, time_before, thread_time()) {
            (Contender::Calculus(_), Some(before), Some(after)) => after - before,
            _ => started.elapsed(),
        };
        report.seconds = time.as_secs_f64();
        (report, failures)
    }

    /// Draws the case with this number, and tests it.
    fn test(&self, shared: &Shared<'_>, runner: &mut Runner<'_>, number: u64) -> Option<Tested> {
        let description = self.contender.owned_description();
        let mut random = Cases::random(self.seed, number);
        let plan = shared.cases.plan(shared.claims, number, &mut random);
        // A trial asks only whether an answer is lost.
        let is_trial = !self.options.without.is_empty() || !self.options.dropped.is_empty();
        let is_thorough = number.is_multiple_of(THOROUGH) && !is_trial;
        let is_tested = |claim: &&Claim| {
            is_thorough
                || claim.test == Test::Complete
                || plan.claim.is_some_and(|it| it.test == claim.test)
        };
        let claims: Vec<&Claim> = shared.claims.iter().filter(is_tested).collect();

        for draw in 0..shared.cases.draws() {
            let plan = plan.at_draw(draw);
            let case = shared.cases.draw(&plan, number, &mut random)?;
            let options = shared.cases.vary(&self.options, &mut random);
            let examine = |subject: &mut Subject<'_>| {
                let scope = Scope::new(&description, &subject.problem, &options).ok()?;
                if !plan.is_met(&scope, &options) {
                    return None;
                }
                let has_own_selection = self.options.selection != Selection::Default;
                let is_suspicious =
                    is_thorough && (has_own_selection || number.is_multiple_of(SUSPICIOUS));
                let effort = Effort::quick(case.size, is_suspicious);
                let findings = Examiner::new(runner, subject, &options, effort)
                    .examine(&claims, &scope)
                    .ok()?;
                let mut subclasses = shared.subclasses.clone();
                subclasses.retain(|&subclass| scope.is_in(subclass));
                Some((subclasses, findings))
            };
            if let Ok(Some((subclasses, findings))) =
                case.with_subject(description.dialect, description.logic, examine)
            {
                return Some(Tested {
                    case,
                    options,
                    subclasses,
                    findings,
                });
            }
        }
        None
    }
}

fn count(report: &mut Report, shared: &Shared<'_>, tested: &Tested) {
    let findings = &tested.findings;
    report.cases += 1;
    report.distinct += u64::from(shared.seen.insert(&tested.case));
    report.narrowing += u64::from(findings.narrowings >= 1);
    report.deep += u64::from(findings.narrowings >= 2);
    report.longest = report.longest.max(findings.narrowings as u64);
    for &(ref label, count) in &findings.fired {
        report.fire(label, count);
    }
    for (claim, tally) in shared.claims.iter().zip(&mut report.claims) {
        for &(_, truth) in findings
            .checks
            .iter()
            .filter(|(test, _)| *test == claim.test)
        {
            tally.add(
                truth,
                tested.subclasses.iter().map(|subclass| subclass.name()),
            );
        }
        let is_suspect =
            |it: &&crate::examine::Objection| it.test == claim.test && it.weight.is_suspect();
        tally.suspects += findings.objections.iter().filter(is_suspect).count() as u64;
    }
}

/// Keeps the first few failures of each kind, one from a case.
fn keep(failures: &mut Vec<Failure>, number: u64, tested: Tested) {
    for objection in tested.findings.objections {
        let alike = || {
            failures
                .iter()
                .filter(|earlier| earlier.objection.kind() == objection.kind())
        };
        if alike().count() < KEPT && alike().all(|earlier| earlier.number != number) {
            failures.push(Failure {
                number,
                case: tested.case.clone(),
                options: tested.options.clone(),
                objection,
            });
        }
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
