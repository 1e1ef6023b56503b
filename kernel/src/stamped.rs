//! A partial map from indices to terms, which is emptied in constant time.

use crate::TermId;

#[derive(Clone, Copy)]
struct Slot {
    stamp: u64,
    term: TermId,
}

pub(crate) struct Stamped {
    slots: Vec<Slot>,
    /// A slot counts only if it has this stamp. No slot has a later one.
    now: u64,
}

impl Stamped {
    /// An empty map for the indices below `size`.
    pub fn new(size: usize) -> Stamped {
        let stale = Slot {
            stamp: 0,
            term: TermId(0),
        };
        Stamped {
            slots: vec![stale; size],
            now: 1,
        }
    }

    pub fn clear(&mut self) {
        self.now += 1;
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<TermId> {
        match self.slots.get(index) {
            Some(slot) if slot.stamp == self.now => Some(slot.term),
            _ => None,
        }
    }

    /// Maps `index` to `term`, and returns what it was mapped to before.
    #[inline]
    pub fn replace(&mut self, index: usize, term: TermId) -> Option<TermId> {
        let before = self.get(index);
        *self.slots.get_mut(index)? = Slot {
            stamp: self.now,
            term,
        };
        before
    }
}
