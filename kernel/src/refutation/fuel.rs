//! The bound on the work of checking a refutation.

use crate::reason::{Reason, require};

/// What is left of the work that one check may do. A unit takes some nanoseconds.
#[derive(Clone, Copy, Debug)]
pub struct Fuel(u64);

impl Default for Fuel {
    /// All that a refutation gets, whatever its size: a few seconds.
    fn default() -> Fuel {
        Fuel(1 << 28)
    }
}

impl Fuel {
    /// Pays for work before it is done.
    pub(crate) fn spend(&mut self, units: u64) -> Result<(), Reason> {
        require!(units <= self.0, Reason::RefutationTooLarge);
        self.0 -= units;
        Ok(())
    }

    /// Pays for visiting a term, which takes a look in a hash table for each part.
    pub(crate) fn visit(&mut self, arguments: usize) -> Result<(), Reason> {
        self.spend(32 * (1 + arguments as u64))
    }

    pub(crate) fn spent(&self) -> u64 {
        Fuel::default().0 - self.0
    }
}
