//! The two bounds on a check: the certificate's fuel, and the caller's patience.

use super::output::Halt;
use crate::Reason;

/// How much work the machine does before it asks whether to go on. A unit takes some nanoseconds,
/// and allocates a few bytes at most.
const WORK_BETWEEN_QUESTIONS: usize = 1 << 15;

/// Is asked, about once in a millisecond, whether the check may go on. This is where a caller looks at
/// its clock and its memory.
pub type GoOn<'a> = &'a mut dyn FnMut() -> bool;

pub(super) struct Meter<'a> {
    fuel: u64,
    /// At most `fuel`.
    steps: u64,
    /// The steps that have entered a call.
    calls: u64,
    /// The machine stops before it enters a call, if it has entered so many.
    due: u64,
    /// The work since the last question.
    work: usize,
    go_on: GoOn<'a>,
}

impl<'a> Meter<'a> {
    pub fn new(fuel: u64, go_on: GoOn<'a>) -> Meter<'a> {
        Meter {
            fuel,
            steps: 0,
            calls: 0,
            due: u64::MAX,
            work: 0,
            go_on,
        }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// Has the machine stop after so many more calls, or never.
    pub fn stop_after(&mut self, calls: Option<u64>) {
        self.due = self.calls.saturating_add(calls.unwrap_or(u64::MAX));
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.calls == self.due
    }

    /// Counts a step that enters a call.
    #[inline]
    pub fn call(&mut self) -> Result<(), Halt> {
        self.calls += 1;
        self.step()
    }

    /// Counts a step against the fuel.
    #[inline]
    pub fn step(&mut self) -> Result<(), Halt> {
        if self.steps == self.fuel {
            return Err(Reason::RunOutOfFuel.into());
        }
        self.steps += 1;
        Ok(())
    }

    /// Counts work, which no verdict depends on.
    #[inline]
    pub fn work(&mut self, amount: usize) -> Result<(), Halt> {
        self.work += amount;
        if self.work < WORK_BETWEEN_QUESTIONS {
            return Ok(());
        }
        self.ask()
    }

    #[cold]
    fn ask(&mut self) -> Result<(), Halt> {
        self.work = 0;
        if (self.go_on)() {
            Ok(())
        } else {
            Err(Halt::Interrupted)
        }
    }
}
