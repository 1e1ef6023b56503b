//! The machine's state, and what it does outside its inner loop: choosing, backtracking and making room.
//!
//! Frames live on the heap and never change, so a choice point is one frame and the length of the trail.
//!
//! Backtracking keeps what no choice had a part in. An evaluation is *tainted* once it makes a choice, binds a
//! variable, or reads something that backtracking will undo. Only a tainted evaluation goes on the trail.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::code::{Code, FIRST, Instruction};
use crate::word::{self, ADDRESS, NUMBER, OTHER, PROVISIONAL, VARIABLE};
use narrowcert_driver::{Budget, Status};

/// The least number of words that are allocated between two collections.
pub(crate) const NURSERY: u32 = 1 << 17;
/// How many words past the top must exist, so that a call's arguments can be read four at a time.
pub(crate) const SLACK: usize = 4;
/// Stands in the log for a call that was never evaluated.
pub(crate) const UNEVALUATED: u32 = u32::MAX;

/// Why the machine has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Solved,
    Failed,
    /// It waits for [`Machine::take`] to say which of so many alternatives.
    Choice(u32),
    /// The next thing to do is a step, and the fuel is used up.
    OutOfFuel,
}

/// Why the inner loop has stopped. Where it lacks something, it runs the same instruction again.
pub(crate) enum Stop {
    Event(Event),
    /// A step is next, but the fuel is used up or a collection is due.
    Entry,
    /// The heap lacks room for so many words.
    Full(usize),
    /// An equation needs this variable to become that term.
    Bind(u32, u32),
    /// It has compared terms for a while.
    Weary,
}

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub frame: u32,
    pub trail: usize,
}

/// What a recording run notes of a call.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub clause: u32,
    /// The number of its first call. The entry after its last call has here where its extra variables start in
    /// [`Machine::roots`].
    pub children: u32,
}

/// The rule of each call, by number. The goal is call 0.
#[derive(Default)]
pub(crate) struct Log {
    pub entries: Vec<Entry>,
    /// The calls in the order in which their rules were applied, if that is wanted.
    pub order: Option<Vec<u32>>,
}

pub(crate) struct Machine {
    pub code: Rc<Code>,
    pub heap: Vec<u32>,
    /// The other half of the heap.
    pub spare: Vec<u32>,
    pub registers: Vec<u32>,
    pub next: u32,
    pub top: u32,
    pub frame: u32,
    /// The evaluations whose frames lie below this address are tainted.
    pub taint: u32,
    /// A collection is due when the top passes this.
    pub limit: u32,
    pub collects_always: bool,
    /// Each node that backtracking restores, with its former header.
    pub trail: Vec<(u32, u32)>,
    pub marks: Vec<Mark>,
    /// The variables of the goal and, in a recording run, the extra variables.
    pub roots: Vec<u32>,
    /// Pairs of nodes that have been found equal, so that shared terms are compared once.
    pub compared: FxHashSet<(u32, u32)>,
    /// How many nodes may be walked before the budget is looked at.
    pub patience: i64,
    pub log: Log,
}

impl Machine {
    pub fn new(code: Rc<Code>, collects_always: bool) -> Machine {
        let (heap, mut registers) = (
            code.constants.clone(),
            vec![0; code.registers.max(FIRST as usize + 4)],
        );
        registers[FIRST as usize] = NUMBER;
        let top = heap.len() as u32;
        let log = Log {
            entries: vec![Entry {
                clause: UNEVALUATED,
                children: 0,
            }],
            order: None,
        };
        let (spare, trail, marks, roots, compared) = Default::default();
        let (next, frame, taint, limit, patience) = (code.start, 0, 0, top + NURSERY, 0);
        Machine {
            code,
            heap,
            spare,
            registers,
            next,
            top,
            frame,
            taint,
            limit,
            collects_always,
            trail,
            marks,
            roots,
            compared,
            patience,
            log,
        }
    }

    /// Runs until something happens, and takes one from `fuel` for each call that it starts to evaluate.
    pub fn run(&mut self, fuel: &mut u64, budget: &mut Budget) -> Result<Event, Status> {
        loop {
            if self.patience <= 0 {
                self.patience = 1 << 16;
                budget.poll()?;
            }
            let given = if self.collects_always {
                (*fuel).min(1)
            } else {
                *fuel
            };
            let (stop, left) = self.execute(given);
            *fuel -= given - left;
            match stop {
                Stop::Event(Event::Choice(1)) => self.take(0)?,
                Stop::Event(event) => return Ok(event),
                Stop::Entry if *fuel == 0 && !self.collects_always => return Ok(Event::OutOfFuel),
                Stop::Entry => {
                    self.collect(budget)?;
                    if *fuel == 0 {
                        return Ok(Event::OutOfFuel);
                    }
                }
                Stop::Full(words) => self.make_room(words)?,
                Stop::Bind(variable, term) => {
                    if !self.bind_shell(variable, term, budget)? {
                        return Ok(Event::Failed);
                    }
                }
                Stop::Weary => {}
            }
        }
    }

    fn make_room(&mut self, words: usize) -> Result<(), Status> {
        let needed = self.top as usize + words + SLACK;
        if needed > self.heap.len() {
            if needed > ADDRESS as usize {
                return Err(Status::MemoryLimit);
            }
            // In small pieces, so that memory is taken as it is used.
            let length = (needed + needed.clamp(256, 1 << 14)).min(ADDRESS as usize);
            self.heap
                .try_reserve(length - self.heap.len())
                .map_err(|_| Status::MemoryLimit)?;
            self.patience -= (length - self.heap.len()) as i64 / 16;
            self.heap.resize(length, 0);
        }
        Ok(())
    }

    pub fn allocate(&mut self, words: usize) -> Result<&mut [u32], Status> {
        self.make_room(words)?;
        self.top += words as u32;
        Ok(&mut self.heap[self.top as usize - words..self.top as usize])
    }

    /// The node that a node has become, its header, and whether backtracking can change that.
    pub fn resolve(&self, mut node: u32) -> (u32, u32, bool) {
        let mut is_provisional = false;
        loop {
            let header = self.heap[node as usize];
            if header >= OTHER {
                return (node, header, is_provisional);
            }
            (node, is_provisional) = (header & ADDRESS, is_provisional || header >= PROVISIONAL);
        }
    }

    /// The fields of a node.
    pub fn fields(&self, node: u32) -> &[u32] {
        let size = self.code.shapes[word::shape(self.heap[node as usize])].size;
        &self.heap[node as usize + 1..(node + size) as usize]
    }

    pub fn bind(&mut self, variable: u32, term: u32) {
        self.heap[variable as usize] = term;
        if !self.marks.is_empty() {
            self.heap[variable as usize] |= PROVISIONAL;
            self.trail.push((variable, VARIABLE));
            self.taint = self.top;
        }
    }

    /// Where each alternative of the current choice starts.
    pub fn alternatives(&self) -> Vec<u32> {
        match &self.code.instructions[self.next as usize] {
            Instruction::Switch { cases, .. } => cases.iter().map(|case| case.next).collect(),
            Instruction::Or { alternatives, .. } => alternatives.to_vec(),
            _ => Vec::new(),
        }
    }

    /// Goes on with an alternative of the current choice.
    pub fn take(&mut self, alternative: u32) -> Result<(), Status> {
        self.taint = self.top;
        match self.code.instructions[self.next as usize] {
            Instruction::Or {
                ref alternatives, ..
            } => self.next = alternatives[alternative as usize],
            Instruction::Switch {
                register,
                ref cases,
                ..
            } => {
                let (header, term) = (cases[alternative as usize].header, self.top);
                let size = self.code.shapes[word::shape(header)].size;
                let words = self.allocate(2 * size as usize - 1)?;
                words.fill(VARIABLE);
                words[0] = header;
                words[1..size as usize]
                    .iter_mut()
                    .zip(term + size..)
                    .for_each(|(field, fresh)| *field = fresh);
                self.bind(self.resolve(self.registers[register as usize]).0, term);
            }
            _ => {}
        }
        Ok(())
    }

    /// Notes the current choice, to come back to it.
    pub fn mark(&mut self) -> Result<(), Status> {
        let (site, node) = match self.code.instructions[self.next as usize] {
            Instruction::Switch { site, register, .. } => (site, self.registers[register as usize]),
            Instruction::Or { site, .. } => (site, 0),
            _ => return Ok(()),
        };
        let frame = self.top as usize;
        self.allocate(self.code.shapes[word::shape(site)].size as usize)?;
        self.heap[frame..frame + 3].copy_from_slice(&[site, self.frame, node]);
        for (field, &register) in self.heap[frame + 3..]
            .iter_mut()
            .zip(&self.code.shapes[word::shape(site)].saved)
        {
            *field = self.registers[register as usize];
        }
        self.marks.push(Mark {
            frame: frame as u32,
            trail: self.trail.len(),
        });
        Ok(())
    }

    /// Goes back to the last marked choice, which stays marked.
    pub fn go_back(&mut self) {
        let Some(&Mark { frame, trail }) = self.marks.last() else {
            return;
        };
        for (node, header) in self.trail.drain(trail..) {
            self.heap[node as usize] = header;
        }
        let words = &self.heap[frame as usize..];
        let shape = &self.code.shapes[word::shape(words[0])];
        (self.next, self.frame, self.registers[shape.target as usize]) =
            (shape.next, words[1], words[2]);
        for (&register, &field) in shape.saved.iter().zip(&words[3..]) {
            self.registers[register as usize] = field;
        }
        self.forget_comparisons();
    }

    /// Drops every mark: all that has been done is final.
    pub fn commit(&mut self) {
        self.marks.clear();
        for (node, _) in self.trail.drain(..) {
            self.heap[node as usize] &= ADDRESS;
        }
    }

    pub fn forget_comparisons(&mut self) {
        if !self.compared.is_empty() {
            self.compared = FxHashSet::default();
        }
    }
}
