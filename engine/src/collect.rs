//! The garbage collector. It copies the state of each choice point in turn, the oldest first, as that choice point
//! will see it. A change to a node that no older state reaches needs no undoing, and leaves the trail.

use crate::code::{FIRST, Instruction, Shape};
use crate::machine::{Machine, NURSERY, SLACK};
use crate::word::{self, ADDRESS, BUSY, MOVED, NUMBER, OTHER, PROVISIONAL, SAME};
use narrowcert_driver::{Budget, Status};

/// Up to this many words, the heap is made several times as large as what is alive.
const ROOMY: usize = 1 << 21;
/// With more untainted frames of the kind [`SAME`] than this, all count as tainted, so that a loop adds no more.
const LONG_LOOP: usize = 1 << 12;

struct Copier<'a> {
    shapes: &'a [Shape],
    from: &'a mut [u32],
    to: Vec<u32>,
    /// The end of the constants, which stay where they are.
    constants: u32,
    scanned: usize,
}

impl Copier<'_> {
    fn is_moved(&self, node: u32) -> bool {
        (MOVED..OTHER).contains(&self.from[node as usize])
    }

    /// Copies one node, and gives the field that stands for it from now on.
    #[inline(always)]
    fn copy(&mut self, mut field: u32) -> u32 {
        while (self.constants..NUMBER).contains(&field) {
            let header = self.from[field as usize];
            if header >= OTHER {
                let (copy, size) = (
                    self.to.len(),
                    self.shapes[word::shape(header)].size as usize,
                );
                let words = &self.from[field as usize..];
                if size <= SLACK {
                    self.to.extend_from_slice(&words[..SLACK]);
                    self.to.truncate(copy + size);
                } else {
                    self.to.extend_from_slice(&words[..size]);
                }
                self.from[field as usize] = MOVED | copy as u32;
                return copy as u32;
            } else if header >= MOVED {
                return header & ADDRESS;
            }
            field = header;
        }
        field
    }

    /// Copies all that the copies refer to.
    fn scan(&mut self, budget: &mut Budget) -> Result<(), Status> {
        while let Some(&header) = self.to.get(self.scanned) {
            let end = self.scanned + self.shapes[word::shape(header)].size as usize;
            for position in self.scanned + 1..end {
                self.to[position] = self.copy(self.to[position]);
            }
            if end >> 16 != self.scanned >> 16 {
                budget.poll()?;
            }
            self.scanned = end;
        }
        Ok(())
    }

    /// Lets go of the arguments of the calls that these frames wait for, unless an older state reaches the call.
    fn release(&mut self, mut frame: u32, budget: &mut Budget) -> Result<(), Status> {
        for count in 1_u32.. {
            if frame == 0 || self.is_moved(frame) {
                break;
            } else if count % (1 << 16) == 0 {
                budget.poll()?;
            }
            let node = self.from[frame as usize + 2] as usize;
            if self.from[frame as usize] >= SAME && word::is_call(self.from[node]) {
                self.from[node] = BUSY;
            }
            frame = self.from[frame as usize + 1];
        }
        Ok(())
    }

    /// Makes again the changes that lead to the next state, and adds to `kept` those that an older state can see.
    fn redo(&mut self, changes: &[(u32, u32)], kept: &mut Vec<(u32, u32)>) {
        let mut visible = Vec::new();
        for &(node, value) in changes {
            if self.is_moved(node) {
                visible.push((self.from[node as usize] & ADDRESS, value & ADDRESS));
            } else {
                self.from[node as usize] = value & ADDRESS;
            }
        }
        for (copy, value) in visible {
            kept.push((copy, self.to[copy as usize]));
            self.to[copy as usize] = PROVISIONAL | self.copy(value);
        }
    }
}

impl Machine {
    /// The newest frame that is tainted.
    fn tainted_frame(&self) -> u32 {
        let (mut frame, mut loops) = (self.frame, 0);
        while !self.marks.is_empty() && frame >= self.taint && frame != 0 {
            loops += usize::from(self.heap[frame as usize] == SAME);
            frame = self.heap[frame as usize + 1];
        }
        if loops > LONG_LOOP { self.frame } else { frame }
    }

    /// Collects garbage at the start of a function. After a limit is reached the machine is of no more use.
    pub fn collect(&mut self, budget: &mut Budget) -> Result<(), Status> {
        let Instruction::Enter(arguments) = self.code.instructions[self.next as usize] else {
            return Ok(());
        };
        let (tainted, constants) = (self.tainted_frame(), self.code.constants.len());
        let mut to = std::mem::take(&mut self.spare);
        to.truncate(constants);
        if to.capacity() < self.top as usize + SLACK || to.is_empty() {
            to = Vec::new();
            to.try_reserve_exact(2 * self.top as usize + SLACK)
                .map_err(|_| Status::MemoryLimit)?;
            to.extend_from_slice(&self.code.constants);
        }
        let mut changes = std::mem::take(&mut self.trail);
        for (node, header) in &mut changes {
            std::mem::swap(&mut self.heap[*node as usize], header);
        }
        let (shapes, from) = (&self.code.shapes[..], &mut self.heap[..]);
        let mut copier = Copier {
            shapes,
            from,
            to,
            constants: constants as u32,
            scanned: constants,
        };
        self.roots
            .iter_mut()
            .for_each(|root| *root = copier.copy(*root));
        let mut done = 0;
        for mark in &mut self.marks {
            copier.redo(&changes[done..mark.trail], &mut self.trail);
            (done, mark.trail) = (mark.trail, self.trail.len());
            copier.release(mark.frame, budget)?;
            mark.frame = copier.copy(mark.frame);
            copier.scan(budget)?;
        }
        copier.redo(&changes[done..], &mut self.trail);
        copier.release(self.frame, budget)?;
        copier.copy(tainted);
        copier.scan(budget)?;
        self.taint = copier.to.len() as u32;
        self.frame = copier.copy(self.frame);
        for register in &mut self.registers[FIRST as usize..][..arguments as usize] {
            *register = copier.copy(*register);
        }
        copier.scan(budget)?;

        let to = copier.to;
        let alive = to.len() - constants + self.roots.len() + self.marks.len() + self.trail.len();
        let allowance = (8 * alive).clamp(NURSERY as usize, ROOMY).max(alive);
        (self.top, self.limit) = (
            to.len() as u32,
            (to.len() + allowance).min(ADDRESS as usize) as u32,
        );
        self.spare = std::mem::replace(&mut self.heap, to);
        self.heap.extend([0; SLACK]);
        self.forget_comparisons();
        Ok(())
    }
}
