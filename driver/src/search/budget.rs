//! The limits of a search, and how it ends.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::host::default_host;
use crate::{Host, Options, OwnedInference};

/// How often memory is measured and progress reported.
const TICK: Duration = Duration::from_millis(10);

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Every branch was followed to its end, or a [companion](crate::Search::alongside) has shown that none is worth it.
    Exhausted,
    /// No more answers were asked for.
    AnswerLimit,
    /// It applied as many rules as allowed.
    StepLimit,
    /// It ran out of time, or was interrupted.
    Timeout,
    /// It ran out of memory.
    MemoryLimit,
}

impl Status {
    /// The name in JSON output and in expectations.
    pub fn name(self) -> &'static str {
        match self {
            Status::Exhausted => "exhausted",
            Status::AnswerLimit => "answer-limit",
            Status::StepLimit => "step-limit",
            Status::Timeout => "timeout",
            Status::MemoryLimit => "memory-limit",
        }
    }
}

/// Counts a search's steps against its limits.
pub struct Budget {
    steps: u64,
    max_steps: u64,
    /// Without one, only the steps and the interrupt are limits.
    host: Option<Arc<dyn Host>>,
    /// By the host's clock, as is `next_tick`.
    deadline: Option<Duration>,
    max_memory: Option<u64>,
    /// What the process took at the first tick. Memory that an earlier search freed may still count as taken.
    memory_before: Option<u64>,
    interrupt: Option<Arc<AtomicBool>>,
    next_tick: Duration,
    pub(super) progress: Option<Box<dyn FnMut(u64)>>,
    pub(super) companion: Option<Box<dyn FnMut(u64) -> bool>>,
    /// Whether the companion has ended the search.
    pub(super) is_settled: bool,
    /// How often each static rule has been applied.
    pub(super) fired: Vec<(&'static str, u64)>,
    /// The same for the rules that were made at run time.
    pub(super) fired_owned: Vec<(String, u64)>,
    /// The most inference rules that have applied to one equation.
    pub(super) widest: usize,
}

impl Budget {
    /// A budget with the limits of these options. Its clock starts now.
    pub fn new(options: &Options) -> Budget {
        let host = options.host.clone().or_else(default_host);
        let now = host.as_ref().map_or(Duration::ZERO, |host| host.now());
        Budget {
            host,
            steps: 0,
            max_steps: options.max_steps.unwrap_or(u64::MAX),
            deadline: options.timeout.and_then(|timeout| now.checked_add(timeout)),
            max_memory: options.max_memory,
            memory_before: None,
            interrupt: options.interrupt.clone(),
            next_tick: now + TICK,
            progress: None,
            companion: None,
            is_settled: false,
            fired: Vec::new(),
            fired_owned: Vec::new(),
            widest: 0,
        }
    }

    /// The rule applications so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How many more rule applications are allowed.
    pub fn steps_left(&self) -> u64 {
        self.max_steps.saturating_sub(self.steps)
    }

    /// Counts applications of a rule, unless that or anything else is past a limit.
    pub fn spend(&mut self, label: &'static str, count: u64) -> Result<(), Status> {
        self.count(count)?;
        match self.fired.iter_mut().find(|(known, _)| *known == label) {
            Some((_, fired)) => *fired += count,
            None => self.fired.push((label, count)),
        }
        Ok(())
    }

    /// [`spend`](Self::spend), for one application of any rule.
    pub(super) fn spend_on(&mut self, inference: &OwnedInference) -> Result<(), Status> {
        if let Some(fixed) = inference.as_static() {
            return self.spend(fixed.label, 1);
        }
        self.count(1)?;
        match self
            .fired_owned
            .iter_mut()
            .find(|(known, _)| known == inference.label())
        {
            Some((_, fired)) => *fired += 1,
            None => self.fired_owned.push((inference.label().to_owned(), 1)),
        }
        Ok(())
    }

    fn count(&mut self, steps: u64) -> Result<(), Status> {
        if steps > self.steps_left() {
            return Err(Status::StepLimit);
        }
        self.poll()?;
        self.steps += steps;
        Ok(())
    }

    pub(super) fn has_host(&self) -> bool {
        self.host.is_some()
    }

    pub(super) fn renew_timeout(&mut self, timeout: Duration) {
        self.deadline = self
            .host
            .as_ref()
            .and_then(|host| host.now().checked_add(timeout));
    }

    /// How long it is until the time limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        Some(self.deadline?.saturating_sub(self.host.as_ref()?.now()))
    }

    /// The deadline by the system's clock, which the solvers' processes go by.
    pub(super) fn system_deadline(&self) -> Option<std::time::Instant> {
        if !cfg!(feature = "system") {
            return None;
        }
        let left = self.time_left()?;
        std::time::Instant::now().checked_add(left)
    }

    /// Looks at the clock, the interrupt and, now and then, the memory.
    pub fn poll(&mut self) -> Result<(), Status> {
        if self
            .interrupt
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(Status::Timeout);
        }
        let is_watched = self.progress.is_some() || self.companion.is_some();
        if self.deadline.is_none() && self.max_memory.is_none() && !is_watched {
            return Ok(());
        }
        let Some(host) = &self.host else {
            return Ok(());
        };
        let now = host.now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Status::Timeout);
        }
        if now < self.next_tick {
            return Ok(());
        }
        self.next_tick = now + TICK;
        if let Some(progress) = &mut self.progress {
            progress(self.steps);
        }
        if let Some(companion) = &mut self.companion {
            self.is_settled = companion(self.steps);
            if self.is_settled {
                return Err(Status::Exhausted);
            }
            self.next_tick = host.now() + TICK;
        }
        let Some(limit) = self.max_memory else {
            return Ok(());
        };
        let taken = host.memory().unwrap_or(0);
        let before = *self.memory_before.get_or_insert(taken);
        if taken > limit.max(before + (1 << 20)) {
            Err(Status::MemoryLimit)
        } else {
            Ok(())
        }
    }
}
