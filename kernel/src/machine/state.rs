//! The state of the machine, and its main loop.

use super::collect::LEAST_GROWTH;
use super::compile::{Code, NodeId};
use super::heap::{Address, Extent, Heap};
use super::meter::Meter;
use super::output::Halt;
use super::stack::{Stack, StackMark};
use crate::mixer::Mixer;

/// A call on its way down its decision tree.
#[derive(Clone, Copy)]
pub(super) struct Evaluation {
    /// A busy cell, which will get the result.
    pub call: Address,
    pub node: NodeId,
    /// The position of its first register. Its registers are the last ones whenever it moves.
    pub base: u32,
}

/// Something that remains to be done.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    Decide(Evaluation),
    /// The two terms must have one total value.
    Equate(Address, Address),
    /// The two terms are equal, once the frames above this one are done.
    Merge(Address, Address),
}

/// Where the machine stops of its own accord.
pub(super) enum Event {
    Solved,
    /// There is no solution on this branch.
    Failed,
    Fork(Fork),
    /// The next move enters a call, and the meter says to stop before that.
    Due,
}

/// An evaluation that is at a choice of rules, or inspects an unknown.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    pub evaluation: Evaluation,
    /// At least two.
    pub alternatives: usize,
}

pub(super) struct State {
    pub heap: Heap,
    /// The unknowns of the goal, and then for each evaluation under way its arguments, the arguments
    /// of the constructors that it has found, and what it has built.
    pub registers: Stack<Address>,
    /// The next thing to do is on top.
    pub frames: Stack<Frame>,
    /// The size of the heap at which the next collection is due.
    pub collect_at: usize,
    pub hasher: Mixer,
}

/// A state to go back to. Marks are restored in the reverse of the order in which they were made.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    heap: Extent,
    registers: StackMark,
    frames: StackMark,
}

impl State {
    pub fn new(heap: Heap) -> State {
        State {
            collect_at: heap.size() + LEAST_GROWTH,
            heap,
            registers: Stack::new(),
            frames: Stack::new(),
            hasher: Mixer::default(),
        }
    }

    /// Makes the moves that are forced.
    pub fn advance(&mut self, code: &Code, meter: &mut Meter) -> Result<Event, Halt> {
        loop {
            if self.is_collection_due() {
                self.collect(meter)?;
            }
            meter.work(1)?;
            let event = match self.frames.pop() {
                None => Some(Event::Solved),
                Some(Frame::Decide(evaluation)) => self.decide(evaluation, code, meter)?,
                Some(Frame::Equate(left, right)) => self.equate(left, right, code, meter)?,
                Some(Frame::Merge(left, right)) => {
                    self.merge(left, right)?;
                    None
                }
            };
            if let Some(event) = event {
                return Ok(event);
            }
        }
    }

    #[inline]
    pub fn is_collection_due(&self) -> bool {
        self.heap.size() >= self.collect_at
    }

    pub fn mark(&mut self) -> Mark {
        Mark {
            heap: self.heap.mark(),
            registers: self.registers.mark(),
            frames: self.frames.mark(),
        }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.heap.restore(mark.heap);
        self.registers.restore(mark.registers);
        self.frames.restore(mark.frames);
    }
}
