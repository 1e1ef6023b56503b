//! The parts of the search tree that wait for their turn.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A depth-first search that has been put aside. It goes on by making its choices again.
///
/// Choices are counted from the *root*, the oldest choice that anything waits for.
#[derive(Default)]
pub(crate) struct Subsearch {
    /// The alternatives of the branch that it was split from. Those split from one branch share them.
    pub turns: Rc<[u32]>,
    /// How many of the turns are its *way*: the choices that lead to it.
    pub length: usize,
    /// At the last choice of its way, it takes the alternative that is so much further on: 0 or 1.
    pub skip: u32,
    /// From this choice on, the later alternatives are its own too. Before it, they belong to others.
    pub floor: usize,
    /// The steps from the root to where it stands.
    pub cost: u64,
}

impl Subsearch {
    /// The alternative to take at a choice, if that is on its way.
    pub fn turn(&self, choice: usize) -> Option<u32> {
        if choice >= self.length {
            None
        } else if choice + 1 == self.length {
            Some(self.turns[choice] + self.skip)
        } else {
            Some(self.turns[choice])
        }
    }
}

/// Half of the work goes to the shallowest subsearch, which an endless branch cannot hold up. The other half goes to
/// the oldest, which finds a deep answer in a wide tree.
#[derive(Default)]
pub(crate) struct Agenda {
    /// Each subsearch under its serial number.
    by_age: BTreeMap<u64, Subsearch>,
    /// The cost and the serial number of each.
    by_cost: BTreeSet<(u64, u64)>,
    /// The last serial number.
    added: u64,
    /// How much more work the oldest ones have had than the shallowest.
    lead: i64,
    /// Whether the last one was given out for being the oldest.
    serves_oldest: bool,
}

impl Agenda {
    pub fn is_empty(&self) -> bool {
        self.by_age.is_empty()
    }

    pub fn add(&mut self, subsearch: Subsearch) {
        self.added += 1;
        self.by_cost.insert((subsearch.cost, self.added));
        self.by_age.insert(self.added, subsearch);
    }

    /// The next subsearch, given the work that went into the last.
    pub fn next(&mut self, work: u64, only_shallowest: bool) -> Option<Subsearch> {
        if self.serves_oldest {
            self.lead += work as i64;
        } else {
            self.lead -= work as i64;
        }
        self.serves_oldest = self.lead < 0 && !only_shallowest;
        let serial = if self.serves_oldest {
            *self.by_age.keys().next()?
        } else {
            let &(_, serial) = self.by_cost.first()?;
            serial
        };
        let subsearch = self.by_age.remove(&serial)?;
        self.by_cost.remove(&(subsearch.cost, serial));
        Some(subsearch)
    }
}
