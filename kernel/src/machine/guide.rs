//! Who says what closes each branch of a tree of runs: a certificate's list, or a producer.

use super::{End, Leaf, Pending};

/// Proposes the ends of a tree of runs. The machine checks each.
pub trait Guide {
    /// Answers that may cover a branch that solves the goal. The first that does is taken.
    fn answers(&mut self, leaf: &Leaf) -> impl Iterator<Item = u32>;

    /// How many calls to enter before asking for a [`model`](Self::model), if ever. This is asked at the
    /// start, after each end, and after each `None` from there.
    fn calls_before_model(&mut self) -> Option<u64>;

    /// A model that refutes the branch, or `None` to go on with it.
    fn model(&mut self, pending: &Pending) -> Option<u32>;
}

/// The ends of a certificate that have not been used yet.
pub(super) struct Listed<'a>(pub &'a [End]);

impl Listed<'_> {
    fn next(&mut self) -> Option<End> {
        self.0.split_off_first().copied()
    }
}

impl Guide for Listed<'_> {
    fn answers(&mut self, _: &Leaf) -> impl Iterator<Item = u32> {
        match self.next() {
            Some(End::Answer(position)) => Some(position).into_iter(),
            _ => None.into_iter(),
        }
    }

    fn calls_before_model(&mut self) -> Option<u64> {
        match self.0.first() {
            Some(End::Refuted { calls, .. }) => Some(*calls),
            _ => None,
        }
    }

    fn model(&mut self, _: &Pending) -> Option<u32> {
        match self.next() {
            Some(End::Refuted { model, .. }) => Some(model),
            _ => None,
        }
    }
}
