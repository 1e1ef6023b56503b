//! What a recording run notes: the rule of each call that it evaluates.

use crate::word::CallNumber;

/// Stands for the clause of a call that was never evaluated.
const UNEVALUATED: u32 = u32::MAX;

/// Two words, since a long run has hundreds of millions.
#[derive(Clone, Copy)]
struct LogEntry {
    clause: u32,
    /// The number of the clause's first call. But the entry after a clause's last call is for no call, and has here
    /// where the clause's extra variables start among the machine's roots.
    children: u32,
}

const BLANK: LogEntry = LogEntry {
    clause: UNEVALUATED,
    children: 0,
};

/// The calls of one clause have consecutive numbers, in the order of [`Clause::nodes`](crate::clause::Clause).
pub(crate) struct Log {
    entries: Vec<LogEntry>,
    /// The goal, then the calls in the order in which their rules were applied, if that is wanted.
    pub order: Option<Vec<CallNumber>>,
}

impl Log {
    /// A log with an entry for the goal.
    pub fn new() -> Log {
        Log {
            entries: vec![BLANK],
            order: None,
        }
    }

    /// How many numbers have been given out.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Gives out `count` numbers for the calls that a call's rule makes, and returns the first, unless the log is full.
    #[inline(always)]
    pub fn open(&mut self, call: CallNumber, count: u32) -> Option<CallNumber> {
        let first = self.entries.len();
        if first + count as usize > CallNumber::MAX.index() {
            return None;
        }
        self.entries[call.index()].children = first as u32;
        self.entries.resize(first + count as usize, BLANK);
        Some(CallNumber(first as u32))
    }

    #[inline(always)]
    pub fn set_clause(&mut self, call: CallNumber, clause: u32) {
        self.entries[call.index()].clause = clause;
        if let Some(order) = &mut self.order {
            order.push(call);
        }
    }

    /// The clause that a call took, or `None` if it was never evaluated.
    #[inline]
    pub fn clause(&self, call: CallNumber) -> Option<u32> {
        let clause = self.entries[call.index()].clause;
        (clause != UNEVALUATED).then_some(clause)
    }

    /// The clause of each call that was evaluated.
    pub fn clauses(&self) -> impl Iterator<Item = u32> {
        (0..self.entries.len() as u32).filter_map(|call| self.clause(CallNumber(call)))
    }

    /// The first of the calls that an evaluated call's clause makes.
    #[inline]
    pub fn first_child(&self, call: CallNumber) -> CallNumber {
        CallNumber(self.entries[call.index()].children)
    }

    /// Notes where a clause's extra variables start among the roots. `after_calls` is the number after its last call.
    #[inline(always)]
    pub fn set_first_extra(&mut self, after_calls: CallNumber, root: usize) {
        self.entries[after_calls.index()].children = root as u32;
    }

    pub fn first_extra(&self, after_calls: CallNumber) -> usize {
        self.entries[after_calls.index()].children as usize
    }
}
