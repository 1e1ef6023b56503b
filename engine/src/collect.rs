//! The garbage collector. It copies the state of each choice point in turn, the oldest first, as that choice point
//! will see it. A change to a node that no older state reaches needs no undoing, and leaves the trail.
//!
//! All provisional indirections are undone before the copying starts. So in the old heap their tag is free, and marks a
//! node that has been copied.

use narrowcert_driver::{Budget, Status};

use crate::code::{Instruction, Register, Shape};
use crate::machine::{Machine, NURSERY, Overwritten, SLACK};
use crate::word::{Address, Header, Word, frame};

/// Up to this many words, the heap is made several times as large as what is alive.
const ROOMY: usize = 1 << 21;
/// With more untainted frames [`Header::SAME`] than this, all count as tainted, so that a loop adds no more.
const LONG_LOOP: usize = 1 << 12;
/// How many words or frames are gone through between two looks at the budget.
const STRETCH: usize = 1 << 16;

/// The new heap grows by so many words at a time, so that memory is taken as it is used.
const GROWTH: usize = 1 << 12;

/// An entry of the trail, undone: the node is to become an indirection to the target again.
struct Undone {
    node: Address,
    target: Address,
}

struct Copier<'a> {
    shapes: &'a [Shape],
    from: &'a mut [Word],
    /// The copies lie below `top`. What follows is left over from an earlier time.
    to: Vec<Word>,
    top: usize,
    /// The end of the constants, which stay where they are.
    constants: Address,
    /// The copies below this position refer only to other copies.
    scanned: usize,
}

impl Copier<'_> {
    /// The copy of a node, if it has one.
    fn copy_of(&self, node: Address) -> Option<Address> {
        let header = self.from[node].header();
        header.is_provisional().then(|| header.target())
    }

    /// Copies one node, and gives the field that stands for it from now on.
    #[inline(always)]
    fn copy(&mut self, mut field: Word) -> Word {
        while field.is_address_from(self.constants) {
            let header = self.from[field.address()].header();
            if !header.is_indirection() {
                return self.move_node(field.address(), header).word();
            }
            if header.is_provisional() {
                return header.target().word();
            }
            field = header.target().word();
        }
        field
    }

    fn copy_node(&mut self, node: Address) -> Address {
        self.copy(node.word()).address()
    }

    #[inline(always)]
    fn move_node(&mut self, node: Address, header: Header) -> Address {
        let start = self.top;
        let size = self.shapes[header].size as usize;
        self.top += size;
        if self.to.len() < self.top + SLACK {
            self.to.resize(self.top + SLACK + GROWTH, Word::ZERO);
        }
        let words = &self.from[node.index()..];
        if size <= SLACK {
            // A copy of a fixed length is one instruction.
            self.to[start..][..SLACK].copy_from_slice(&words[..SLACK]);
        } else {
            self.to[start..][..size].copy_from_slice(&words[..size]);
        }
        let copy = Address::new(start);
        self.from[node] = Header::provisional(copy).word();
        copy
    }

    /// Copies all that the copies refer to.
    fn scan(&mut self, budget: &mut Budget) -> Result<(), Status> {
        while self.scanned < self.top {
            let end = self.scanned + self.shapes[self.to[self.scanned].header()].size as usize;
            for position in self.scanned + 1..end {
                self.to[position] = self.copy(self.to[position]);
            }
            if end / STRETCH != self.scanned / STRETCH {
                budget.poll()?;
            }
            self.scanned = end;
        }
        Ok(())
    }

    /// Lets go of the arguments of the calls that these frames wait for, unless an older state reaches the call.
    fn release(&mut self, mut frame: Address, budget: &mut Budget) -> Result<(), Status> {
        let mut count = 0;
        while frame != Address::NONE && self.copy_of(frame).is_none() {
            count += 1;
            if count % STRETCH == 0 {
                budget.poll()?;
            }
            let node = self.from[frame.plus(frame::NODE)].address();
            if self.from[frame].header().awaits_value() && self.from[node].header().is_call() {
                self.from[node] = Header::BUSY.word();
            }
            frame = self.from[frame.plus(frame::PARENT)].address();
        }
        Ok(())
    }

    /// Makes again the changes that lead to the next state, and adds to `trail` those that an older state can see.
    fn redo(&mut self, changes: &[Undone], trail: &mut Vec<Overwritten>) {
        let mut visible = Vec::new();
        for &Undone { node, target } in changes {
            match self.copy_of(node) {
                Some(copy) => visible.push(Undone { node: copy, target }),
                None => self.from[node] = Header::indirection(target).word(),
            }
        }
        for Undone { node, target } in visible {
            trail.push(Overwritten {
                node,
                header: self.to[node].header(),
            });
            self.to[node] = Header::provisional(self.copy_node(target)).word();
        }
    }
}

impl Machine {
    /// Collects garbage at the start of a function. After a limit is reached the machine is of no more use.
    pub fn collect(&mut self, budget: &mut Budget) -> Result<(), Status> {
        let Instruction::Enter(arguments) = self.code.instructions[self.next] else {
            unreachable!("a collection is due only where a function starts");
        };
        let tainted = self.newest_tainted_frame();
        let to = self.empty_heap()?;
        let changes = self.undo_trail();
        let constants = self.code.constants.len();
        let mut copier = Copier {
            shapes: &self.code.shapes,
            from: &mut self.heap,
            to,
            top: constants,
            constants: Address::new(constants),
            scanned: constants,
        };

        for root in &mut self.roots {
            *root = copier.copy_node(*root);
        }
        let mut redone = 0;
        for mark in &mut self.marks {
            copier.redo(&changes[redone..mark.trail], &mut self.trail);
            redone = mark.trail;
            mark.trail = self.trail.len();
            copier.release(mark.frame, budget)?;
            mark.frame = copier.copy_node(mark.frame);
            copier.scan(budget)?;
        }

        // The current state. Its tainted frames are copied first, so that one address still divides them from the rest.
        copier.redo(&changes[redone..], &mut self.trail);
        copier.release(self.frame, budget)?;
        copier.copy_node(tainted);
        copier.scan(budget)?;
        self.taint = Address::new(copier.top);
        self.frame = copier.copy_node(self.frame);
        for register in &mut self.registers[Register::FIRST.index()..][..arguments as usize] {
            *register = copier.copy(*register);
        }
        copier.scan(budget)?;

        let Copier { to, top, .. } = copier;
        self.switch_to(to, top);
        Ok(())
    }

    fn newest_tainted_frame(&self) -> Address {
        if self.marks.is_empty() {
            return self.frame;
        }
        let mut frame = self.frame;
        let mut loops = 0;
        while frame >= self.taint && frame != Address::NONE {
            if self.heap[frame].header() == Header::SAME {
                loops += 1;
            }
            frame = self.heap[frame.plus(frame::PARENT)].address();
        }
        if loops > LONG_LOOP { self.frame } else { frame }
    }

    /// A heap that starts with the constants, and room for all that the current one holds.
    fn empty_heap(&mut self) -> Result<Vec<Word>, Status> {
        let mut heap = std::mem::take(&mut self.spare);
        if heap.capacity() < self.top.index() + SLACK + GROWTH || heap.is_empty() {
            heap = Vec::new();
            heap.try_reserve_exact(2 * self.top.index() + SLACK + GROWTH)
                .map_err(|_| Status::MemoryLimit)?;
            heap.extend_from_slice(&self.code.constants);
        }
        Ok(heap)
    }

    /// Restores every node on the trail, and empties that.
    fn undo_trail(&mut self) -> Vec<Undone> {
        let trail = std::mem::take(&mut self.trail);
        let undo = |Overwritten { node, header }| {
            let indirection = std::mem::replace(&mut self.heap[node], header.word());
            Undone {
                node,
                target: indirection.header().target(),
            }
        };
        trail.into_iter().map(undo).collect()
    }

    /// Goes on with the copy, and says when the next collection is due.
    fn switch_to(&mut self, heap: Vec<Word>, top: usize) {
        let nodes = top - self.code.constants.len();
        let alive = nodes + self.roots.len() + self.marks.len() + self.trail.len();
        let allowance = (8 * alive).clamp(NURSERY as usize, ROOMY).max(alive);
        self.top = Address::new(top);
        self.limit = Address::new((top + allowance).min(Address::MAX.index()));
        self.spare = std::mem::replace(&mut self.heap, heap);
        self.heap
            .resize(self.heap.len().max(top + SLACK), Word::ZERO);
        self.forget_comparisons();
    }
}
