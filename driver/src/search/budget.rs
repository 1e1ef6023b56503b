//! The limits of a search, and how it ends.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Options;

/// How often memory is measured and progress reported.
const TICK: Duration = Duration::from_millis(10);

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Every branch was followed to its end.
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
    pub(super) deadline: Option<Instant>,
    max_memory: Option<u64>,
    /// What the process took at the first tick. Memory that an earlier search freed may still count as taken.
    memory_before: Option<u64>,
    interrupt: Option<Arc<AtomicBool>>,
    next_tick: Instant,
    pub(super) progress: Option<Box<dyn FnMut(u64)>>,
    pub(super) fired: Vec<(&'static str, u64)>,
    pub(super) widest: usize,
}

impl Budget {
    /// A budget with the limits of these options. Its clock starts now.
    pub fn new(options: &Options) -> Budget {
        let now = Instant::now();
        Budget {
            steps: 0,
            max_steps: options.max_steps.unwrap_or(u64::MAX),
            deadline: options.timeout.and_then(|timeout| now.checked_add(timeout)),
            max_memory: options.max_memory,
            memory_before: None,
            interrupt: options.interrupt.clone(),
            next_tick: now + TICK,
            progress: None,
            fired: Vec::new(),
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
        if count > self.steps_left() {
            return Err(Status::StepLimit);
        }
        self.poll()?;
        self.steps += count;
        match self.fired.iter_mut().find(|(known, _)| *known == label) {
            Some((_, fired)) => *fired += count,
            None => self.fired.push((label, count)),
        }
        Ok(())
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
        if self.deadline.is_none() && self.max_memory.is_none() && self.progress.is_none() {
            return Ok(());
        }
        let now = Instant::now();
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
        let Some(limit) = self.max_memory else {
            return Ok(());
        };
        let taken = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64);
        let before = *self.memory_before.get_or_insert(taken);
        if taken > limit.max(before + (1 << 20)) {
            Err(Status::MemoryLimit)
        } else {
            Ok(())
        }
    }
}
