//! Strict equality. It goes one constructor at a time, so that a clash ends the evaluation of both sides.

use rustc_hash::FxHashSet;

use super::{Flow, Processor, STREAK};
use crate::code::Register;
use crate::machine::{Outcome, Resolved, Stop};
use crate::word::{Address, Header, Word, frame};

/// The words of a frame [`Header::PAIR`].
const PAIR_SIZE: u32 = 4;

impl<const FEW: bool> Processor<'_, FEW> {
    #[inline(always)]
    pub(super) fn equal(&mut self) -> Flow {
        let (left, right) = self.skip_unary_constructors();
        self.set(Register::A, left.node.word());
        self.set(Register::B, right.node.word());
        // `Machine::run` renews the patience only once it is used up, so one pair of nodes must always be allowed.
        if *self.patience < -1 {
            Err(Stop::Weary)
        } else if left.header.is_call() {
            self.evaluate_side(Header::LEFT, left)
        } else if right.header.is_call() {
            self.evaluate_side(Header::RIGHT, right)
        } else if left.header == Header::VARIABLE {
            self.bind(left.node, right)
        } else if right.header == Header::VARIABLE {
            self.bind(right.node, left)
        } else if left.header.is_packed() || right.header.is_packed() {
            self.equal_numbers(left, right)
        } else if left.header.with_ground() != right.header.with_ground() {
            Err(Stop::Outcome(Outcome::Failed))
        } else if left.node == right.node && left.header.is_ground() {
            // A term that is not known to be ground may hold a call that has no value.
            self.next_condition()
        } else {
            self.decompose(left, right.node)
        }
    }

    /// The two sides, below as many constructors with one argument as they have in common, as numerals do.
    #[inline(always)]
    fn skip_unary_constructors(&mut self) -> (Resolved, Resolved) {
        let mut left = self.resolve(self.get(Register::A).address());
        let mut right = self.resolve(self.get(Register::B).address());
        *self.patience -= 1;
        while left.header.is_constructor()
            && left.header.with_ground() == right.header.with_ground()
            && self.shapes[left.header].size == 2
            && !(left.node == right.node && left.header.is_ground())
        {
            let below = descend(self.heap, left, right);
            *self.patience -= below.depth;
            if below.is_provisional {
                self.taint = self.top;
            }
            (left, right) = below.sides;
        }
        (left, right)
    }

    /// Against a constructor, a packed number shows its own, and the comparison runs again.
    #[inline(always)]
    fn equal_numbers(&mut self, left: Resolved, right: Resolved) -> Flow {
        if !right.header.is_packed() {
            self.unpack(Register::A, left)
        } else if !left.header.is_packed() {
            self.unpack(Register::B, right)
        } else if left.header == right.header && self.number(left.node) == self.number(right.node) {
            self.next_condition()
        } else {
            Err(Stop::Outcome(Outcome::Failed))
        }
    }

    /// The frame comes back to the instruction `Equal`.
    #[inline(always)]
    fn evaluate_side(&mut self, site: Header, call: Resolved) -> Flow {
        self.push_frame(site, call.node)?;
        self.streak = 0;
        self.enter(call)
    }

    /// A variable and a ground term need no occurs check, and have no call in them. Others are left to the machine.
    #[inline(always)]
    fn bind(&mut self, variable: Address, term: Resolved) -> Flow {
        if term.header != Header::VARIABLE && !term.header.is_ground() {
            return Err(Stop::Bind {
                variable,
                term: term.node,
            });
        }
        if variable != term.node {
            self.overwrite_undoably(variable, term.node);
            self.taint = self.top;
        }
        self.next_condition()
    }

    /// Adds a condition for each pair of arguments of two terms with the same constructor.
    #[inline(always)]
    fn decompose(&mut self, left: Resolved, right: Address) -> Flow {
        let arity = self.shapes[left.header].size - 1;
        let mut pair = self.allocate(PAIR_SIZE as usize * arity as usize)?;
        if arity > 0 && self.was_compared(left.node, right) {
            // What the first comparison read may be provisional.
            self.taint = self.top;
            return self.next_condition();
        }
        for field in (1..=arity).rev() {
            let words = [
                Header::PAIR.word(),
                self.frame.word(),
                self.field(left.node, field),
                self.field(right, field),
            ];
            self.heap[pair.index()..][..PAIR_SIZE as usize].copy_from_slice(&words);
            self.frame = pair;
            pair = pair.plus(PAIR_SIZE);
        }
        self.next_condition()
    }

    /// Whether this pair has come up before. Only a long streak is remembered, which is where sharing can make the
    /// comparison exponential.
    #[inline(always)]
    fn was_compared(&mut self, left: Address, right: Address) -> bool {
        #[cold]
        fn is_new(compared: &mut FxHashSet<(Address, Address)>, pair: (Address, Address)) -> bool {
            compared.insert(pair)
        }
        if self.streak < STREAK {
            self.streak += 1;
        }
        self.streak == STREAK && !is_new(self.compared, (left, right))
    }

    /// Goes on with the frame that waits for a condition to hold.
    #[inline(always)]
    pub(super) fn next_condition(&mut self) -> Flow {
        let frame = self.frame;
        self.set(Register::A, self.field(frame, frame::NODE));
        self.set(Register::B, self.field(frame, frame::SAVED));
        self.next = self.shapes[self.heap[frame].header()].next;
        self.frame = self.field(frame, frame::PARENT).address();
        Ok(())
    }
}

/// Where two towers of one constructor part.
struct Below {
    sides: (Resolved, Resolved),
    depth: i64,
    /// Whether the way there has followed an indirection that backtracking will undo.
    is_provisional: bool,
}

/// Goes down two terms that have the same constructor with one argument, for as long as both have that one.
#[inline(never)]
fn descend(heap: &[Word], mut left: Resolved, mut right: Resolved) -> Below {
    let constructor = left.header.with_ground();
    let mut depth = 0;
    let mut is_provisional = false;
    let mut argument = |term: Resolved| {
        let mut node = heap[term.node.plus(1)].address();
        let mut header = heap[node].header();
        while header.is_indirection() {
            is_provisional |= header.is_provisional();
            node = header.target();
            header = heap[node].header();
        }
        Resolved { node, header }
    };
    loop {
        left = argument(left);
        right = argument(right);
        depth += 1;
        let are_alike =
            left.header.with_ground() == constructor && right.header.with_ground() == constructor;
        if !are_alike || left.node == right.node {
            return Below {
                sides: (left, right),
                depth,
                is_provisional,
            };
        }
    }
}
