//! The driver: it runs a calculus within limits, drops duplicate answers, and has the kernel check the others.

mod agenda;
mod answer;
mod budget;
mod fair;
mod guide;
mod judge;
mod repeats;
mod runs;
mod stepper;
mod tree;

use std::rc::Rc;

use narrowcert_certs::Certificate;
use narrowcert_constraints::{Notice, Scheduler};
use narrowcert_kernel::{Claim, Problem, SymbolId, VariableId};
use rustc_hash::FxHashSet;

pub(crate) use self::answer::Fingerprint;
pub use self::answer::{Answer, Fault, NoAnswer, same_answer};
pub use self::budget::{Budget, Status};
use self::judge::Judge;
use self::runs::RunChecker;
pub use self::runs::Runs;
pub use self::stepper::Stepper;
pub(crate) use self::tree::tree_search;
use crate::{Options, OwnedDescription, Program, Refusal};

/// What has happened at the goal that an [`Observer`] is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A step has led to it.
    Reached,
    /// No rule applies, or a failure rule has.
    Failed,
    /// It cannot cover [`Options::towards`].
    Cut,
    /// It is solved.
    Solved,
}

/// Is told of every goal in the search tree.
pub type Observer = Box<dyn FnMut(Event, &Stepper)>;

/// A search under way. [`Calculus::engine`](crate::Calculus::engine) makes one from the calculus's rules.
pub trait Engine {
    /// Runs to the next refutation, or says why there is none. It is not called again after that.
    fn advance(&mut self, budget: &mut Budget) -> Result<(), Status>;

    /// The length of that refutation.
    fn length(&self) -> u64;

    /// What it claims.
    fn claim(&mut self) -> Claim;

    /// Its certificate, unless building that reaches a limit.
    fn certificate(&mut self, budget: &mut Budget) -> Result<Result<Certificate, Fault>, Status>;

    /// Shows every goal to an observer, if the engine has goals to show.
    fn observe(&mut self, _observer: Observer) {}

    /// The functions for whose patterns it has bound a variable so far, if it keeps track of that.
    fn narrowed_in(&self) -> Vec<SymbolId> {
        Vec::new()
    }

    /// The engine, if its refutations can be checked as runs.
    fn runs(&mut self) -> Option<&mut dyn Runs> {
        None
    }
}

/// What comes of judging a refutation as a run.
enum AsRun {
    Answer(Answer),
    /// It is a duplicate, or ill typed.
    NoAnswer,
    NeedsProof,
}

/// The answers of a goal, as they are found.
pub struct Search {
    judge: Judge,
    engine: Box<dyn Engine>,
    budget: Budget,
    /// The variables whose values tell two answers apart.
    unknowns: Vec<VariableId>,
    /// The fingerprints of the answers so far, unless duplicates are wanted.
    seen: Option<FxHashSet<Vec<u32>>>,
    /// How many answers have been left out since they were given before.
    duplicates: u64,
    proves: bool,
    checks: bool,
    /// There is one if runs will do in place of proofs.
    run_checker: Option<RunChecker>,
    status: Option<Status>,
    /// A calculus with constraints has one.
    scheduler: Option<Scheduler>,
}

impl Search {
    /// Starts the clock, has the description admit the problem, and makes the engine.
    pub(crate) fn start(
        description: &OwnedDescription,
        problem: Rc<Problem>,
        options: &Options,
        engine: impl FnOnce(Program, &Options) -> Result<Box<dyn Engine>, Refusal>,
    ) -> Result<Search, Refusal> {
        let budget = Budget::new(options);
        if !budget.has_host() && (options.timeout.is_some() || options.max_memory.is_some()) {
            return Err(Refusal::usage(
                "a limit on time or memory needs `Options::host`, or the feature `system`"
                    .to_owned(),
            ));
        }
        let program = description.admit(problem, options)?;
        let mut options = std::borrow::Cow::Borrowed(options);
        let mut scheduler = None;
        if description.takes_constraints {
            // The search and the rules must have the same one.
            let shared = options.scheduler()?;
            shared.set_deadline(budget.system_deadline());
            options.to_mut().scheduler = Some(shared.clone());
            scheduler = Some(shared);
        }
        let mut unknowns = program.unknowns().to_vec();
        unknowns.retain(|x| !options.anonymous.contains(x));
        Ok(Search {
            judge: Judge::new(description, &options),
            engine: engine(program, &options)?,
            budget,
            unknowns,
            seen: (!options.duplicates).then(FxHashSet::default),
            duplicates: 0,
            proves: !options.no_check || options.keep_derivations,
            checks: !options.no_check,
            run_checker: (options.runs && !options.keep_derivations).then(RunChecker::default),
            status: None,
            scheduler,
        })
    }

    /// Why the search has stopped. While it could go on, that is [`Status::AnswerLimit`].
    pub fn status(&self) -> Status {
        self.status.unwrap_or(Status::AnswerLimit)
    }

    /// The rule applications of the whole search so far.
    pub fn steps(&self) -> u64 {
        self.budget.steps()
    }

    /// How often each rule has been applied, by label, those that were made at run time included.
    pub fn all_fired(&self) -> impl Iterator<Item = (&str, u64)> {
        let owned = self
            .budget
            .fired_owned
            .iter()
            .map(|(label, count)| (label.as_str(), *count));
        owned.chain(
            self.budget
                .fired
                .iter()
                .map(|&(label, count)| (label, count)),
        )
    }

    /// How often each static rule has been applied, by label.
    pub fn fired(&self) -> &[(&'static str, u64)] {
        &self.budget.fired
    }

    /// How many answers have been left out so far, since they were given before.
    pub fn duplicates(&self) -> u64 {
        self.duplicates
    }

    /// The functions for whose patterns `demand` has bound a variable so far, in any branch. Other calculi name none.
    pub fn narrowed_in(&self) -> Vec<SymbolId> {
        self.engine.narrowed_in()
    }

    /// The most inference rules that applied to one selected equation.
    pub fn widest_choice(&self) -> usize {
        self.budget.widest
    }

    /// Calls `progress` with the number of steps, a hundred times a second.
    pub fn on_progress(&mut self, progress: impl FnMut(u64) + 'static) {
        self.budget.progress = Some(Box::new(progress));
    }

    /// Gives `companion` a turn after each 10 ms of the search, with the number of steps. If it returns `true`,
    /// it has a proof that no answer remains to be found, and the search ends as exhausted. This needs a clock.
    pub fn alongside(&mut self, companion: impl FnMut(u64) -> bool + 'static) {
        self.budget.companion = Some(Box::new(companion));
    }

    /// Starts the clock again, for a search that has waited for its user.
    pub fn renew_timeout(&mut self, timeout: std::time::Duration) {
        self.budget.renew_timeout(timeout);
        if let Some(scheduler) = &self.scheduler {
            scheduler.set_deadline(self.budget.system_deadline());
        }
    }

    /// Shows every goal of the search tree to `observer`.
    pub fn observe(&mut self, observer: impl FnMut(Event, &Stepper) + 'static) {
        self.engine.observe(Box::new(observer));
    }

    fn find(&mut self) -> Result<Result<Answer, Fault>, Status> {
        let mut has_dropped_one = false;
        loop {
            // The next refutation may be at hand with no step, and yet take time to judge.
            if std::mem::replace(&mut has_dropped_one, true) {
                self.budget.poll()?;
            }
            self.engine.advance(&mut self.budget)?;
            match self.as_run()? {
                AsRun::Answer(answer) => return Ok(Ok(answer)),
                AsRun::NoAnswer => continue,
                AsRun::NeedsProof => {}
            }
            // The first answer is no duplicate, so its claim can come with its proof.
            let may_repeat =
                self.scheduler.is_none() && self.seen.as_ref().is_some_and(|seen| !seen.is_empty());
            let early = !self.proves || may_repeat;
            let claim = early.then(|| self.engine.claim());
            if let (Some(seen), Some(claim)) = (&self.seen, &claim)
                && seen.contains(&Fingerprint::of(claim, &self.unknowns).numbers)
            {
                self.duplicates += 1;
                continue;
            }
            let certificate = match claim {
                Some(claim) if !self.proves && !self.judge.needs_proof(&claim) => {
                    Certificate::new(claim, Default::default())
                }
                _ => match self.engine.certificate(&mut self.budget)? {
                    Ok(certificate) => certificate,
                    Err(fault) => return Ok(Err(fault)),
                },
            };
            match self
                .judge
                .answer(certificate, self.checks, self.engine.length())
            {
                Ok(answer) if self.is_new(&answer) => return Ok(Ok(answer)),
                Ok(_) | Err(NoAnswer::IllTyped(_)) => {}
                Err(NoAnswer::Fault(fault)) => return Ok(Err(fault)),
                Err(NoAnswer::Undefined(why)) => {
                    if let Some(scheduler) = &self.scheduler {
                        scheduler.note(Notice::Warning(why));
                    }
                }
            }
        }
    }

    /// Judges the engine's last refutation as a run, if that is allowed and the engine has runs.
    fn as_run(&mut self) -> Result<AsRun, Status> {
        let length = self.engine.length();
        let (Some(checker), Some(engine)) = (&mut self.run_checker, self.engine.runs()) else {
            return Ok(AsRun::NeedsProof);
        };
        let certificate = checker.claim(engine);
        let claim = &certificate.claim;
        let mut fingerprint = Vec::new();
        if let Some(seen) = &self.seen {
            fingerprint = Fingerprint::of(claim, &self.unknowns).numbers;
            if seen.contains(&fingerprint) {
                self.duplicates += 1;
                return Ok(AsRun::NoAnswer);
            }
        }
        let mut run = None;
        if self.checks {
            run = checker.check(engine, claim, &mut self.budget)?;
            if run.is_none() {
                // The explicit proof will be accepted, or show the step at fault.
                return Ok(AsRun::NeedsProof);
            }
        }
        if self.judge.keeps_to_declarations(claim).is_err() {
            return Ok(AsRun::NoAnswer);
        }
        if let Some(seen) = &mut self.seen {
            seen.insert(fingerprint);
        }
        Ok(AsRun::Answer(Answer {
            certificate,
            is_checked: self.checks,
            steps: run.as_ref().map_or(length, |run| run.calls()),
            run,
            findings: Vec::new(),
            doubtful_values: Vec::new(),
        }))
    }

    /// Notes an answer, and says whether it is to be given.
    fn is_new(&mut self, answer: &Answer) -> bool {
        let Some(seen) = &mut self.seen else {
            return true;
        };
        seen.insert(Fingerprint::given(answer.claim(), &self.unknowns, answer.open()).numbers)
    }
}

impl Iterator for Search {
    type Item = Result<Answer, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.status.is_some() {
            return None;
        }
        match self.find() {
            Ok(answer) => Some(answer),
            Err(_) if self.budget.is_settled => {
                self.status = Some(Status::Exhausted);
                None
            }
            Err(status) => {
                self.status = Some(status);
                None
            }
        }
    }
}
