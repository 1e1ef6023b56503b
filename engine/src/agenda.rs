//! The parts of the search tree that wait for their turn.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A depth-first search that has been put aside. It goes on by making its choices again, from the root.
#[derive(Default)]
pub(crate) struct Task {
    /// The first `length` of these are the alternatives that it takes, except that the last is `skip` further on.
    pub turns: Rc<[u32]>,
    pub length: usize,
    pub skip: u32,
    /// From this choice on, the later alternatives are its own too.
    pub floor: usize,
    /// The steps from the root to where it stands.
    pub cost: u64,
}

impl Task {
    pub fn turn(&self, position: usize) -> Option<u32> {
        let skip = if position + 1 == self.length {
            self.skip
        } else {
            0
        };
        (position < self.length).then(|| self.turns[position] + skip)
    }
}

/// Half of the work goes to the shallowest task, which an endless branch cannot hold up. The other half goes to the
/// oldest, which finds a deep answer in a wide tree.
#[derive(Default)]
pub(crate) struct Agenda {
    by_age: BTreeMap<u64, Task>,
    by_cost: BTreeSet<(u64, u64)>,
    added: u64,
    /// How much more work the oldest tasks have had than the shallowest.
    lead: i64,
    serves_oldest: bool,
}

impl Agenda {
    pub fn is_empty(&self) -> bool {
        self.by_age.is_empty()
    }

    pub fn add(&mut self, task: Task) {
        self.added += 1;
        self.by_cost.insert((task.cost, self.added));
        self.by_age.insert(self.added, task);
    }

    /// The next task, given the work that went into the last.
    pub fn next(&mut self, work: u64, only_shallowest: bool) -> Option<Task> {
        self.lead += if self.serves_oldest {
            work as i64
        } else {
            -(work as i64)
        };
        self.serves_oldest = self.lead < 0 && !only_shallowest;
        let age = if self.serves_oldest {
            *self.by_age.first_key_value()?.0
        } else {
            self.by_cost.first()?.1
        };
        let task = self.by_age.remove(&age)?;
        self.by_cost.remove(&(task.cost, age));
        Some(task)
    }
}
