//! The machine's state, and what it does outside its inner loop: choosing, backtracking and making room.
//!
//! Frames live on the heap and never change, so a choice point is one frame and the length of the trail.
//!
//! Backtracking keeps what no choice had a part in. An evaluation is *tainted* once it makes a choice, binds a
//! variable, or reads something that backtracking will undo. Only a tainted evaluation goes on the trail.

use std::rc::Rc;

use narrowcert_driver::{Budget, Status};
use narrowcert_kernel::SymbolId;
use rustc_hash::FxHashSet;

use crate::code::{Code, Instruction, Label, Register};
use crate::log::Log;
use crate::word::{Address, CallNumber, Header, Word, frame};

/// The least number of words that are allocated between two collections.
pub(crate) const NURSERY: u32 = 1 << 17;
/// How many words past the top must exist, so that several can be read or written at once, needed or not.
pub(crate) const SLACK: usize = 4;
/// With no more registers than this, the number of one is a byte, and so needs no check.
pub(crate) const FEW_REGISTERS: usize = 256;
/// How many nodes are walked between two looks at the budget.
pub(crate) const PATIENCE: i64 = 1 << 16;

/// How a stretch of running has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Solved,
    Failed,
    /// It waits for [`Machine::take`] to say which of so many alternatives.
    Choice(u32),
    /// The next thing to do is a step, and the fuel is used up.
    OutOfFuel,
}

/// Why the inner loop has stopped. Where it lacks something, it runs the same instruction again.
pub(crate) enum Stop {
    Outcome(Outcome),
    /// A step is next, but the fuel is used up or a collection is due.
    Entry,
    /// The heap lacks room for so many words.
    Full(usize),
    /// An equation needs a variable to become a term that is not known to be ground.
    Bind {
        variable: Address,
        term: Address,
    },
    /// It has compared terms for a while.
    Weary,
}

/// A choice point.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    /// Holds the registers, and goes on at the choice.
    pub frame: Address,
    /// The length that the trail had.
    pub trail: usize,
}

/// A node that backtracking restores, with its former header.
#[derive(Clone, Copy)]
pub(crate) struct Overwritten {
    pub node: Address,
    pub header: Header,
}

/// The node at the end of a chain of indirections.
#[derive(Clone, Copy)]
pub(crate) struct Resolved {
    pub node: Address,
    pub header: Header,
}

pub(crate) struct Machine {
    pub code: Rc<Code>,
    /// The constants, then the nodes up to `top`, then at least [`SLACK`] words once anything has been allocated.
    pub heap: Vec<Word>,
    /// The other half of the heap.
    pub spare: Vec<Word>,
    pub registers: Vec<Word>,
    /// The instruction to run.
    pub next: Label,
    /// The first free word of the heap.
    pub top: Address,
    /// The newest frame. Each frame lies above its parent, except just after a collection.
    pub frame: Address,
    /// The evaluations whose frames lie below this address are tainted.
    pub taint: Address,
    /// A collection is due when the top passes this.
    pub limit: Address,
    pub collects_always: bool,
    /// Has an entry for each provisional indirection on the heap.
    pub trail: Vec<Overwritten>,
    /// The oldest first.
    pub marks: Vec<Mark>,
    /// The variables of the goal and, in a recording run, the extra variables.
    pub roots: Vec<Address>,
    /// Pairs of nodes that have been found equal, so that shared terms are compared once.
    pub compared: FxHashSet<(Address, Address)>,
    /// How many nodes may be walked before the budget is looked at.
    pub patience: i64,
    pub log: Log,
    /// For each instruction, whether it has narrowed a variable.
    pub has_narrowed: Vec<bool>,
}

impl Machine {
    pub fn new(code: Rc<Code>, collects_always: bool) -> Machine {
        let mut registers = vec![Word::ZERO; code.registers.max(FEW_REGISTERS)];
        registers[Register::FIRST] = CallNumber::GOAL.word();
        let top = Address::new(code.constants.len());
        Machine {
            heap: code.constants.clone(),
            spare: Vec::new(),
            registers,
            next: code.start,
            top,
            frame: Address::NONE,
            taint: Address::NONE,
            limit: top.plus(NURSERY),
            collects_always,
            trail: Vec::new(),
            marks: Vec::new(),
            roots: Vec::new(),
            compared: FxHashSet::default(),
            patience: 0,
            log: Log::new(),
            has_narrowed: vec![false; code.instructions.len()],
            code,
        }
    }

    /// Runs until something happens, and takes one from `fuel` for each call that it starts to evaluate.
    pub fn run(&mut self, fuel: &mut u64, budget: &mut Budget) -> Result<Outcome, Status> {
        loop {
            if self.patience <= 0 {
                self.patience = PATIENCE;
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
                Stop::Outcome(Outcome::Choice(1)) => self.take(0)?,
                Stop::Outcome(outcome) => return Ok(outcome),
                Stop::Entry => {
                    // With fuel left, it can only have stopped for a collection.
                    if *fuel > 0 || self.collects_always {
                        self.collect(budget)?;
                    }
                    if *fuel == 0 {
                        return Ok(Outcome::OutOfFuel);
                    }
                }
                Stop::Full(words) => self.make_room(words)?,
                Stop::Bind { variable, term } => {
                    if !self.bind_shell(variable, term, budget)? {
                        return Ok(Outcome::Failed);
                    }
                }
                Stop::Weary => {}
            }
        }
    }

    fn make_room(&mut self, words: usize) -> Result<(), Status> {
        let needed = self.top.index() + words + SLACK;
        if needed <= self.heap.len() {
            return Ok(());
        }
        if needed > Address::MAX.index() {
            return Err(Status::MemoryLimit);
        }
        // In small pieces, so that memory is taken as it is used.
        let length = (needed + needed.clamp(256, 1 << 14)).min(Address::MAX.index());
        let growth = length - self.heap.len();
        self.heap
            .try_reserve(growth)
            .map_err(|_| Status::MemoryLimit)?;
        self.patience -= growth as i64 / 16;
        self.heap.resize(length, Word::ZERO);
        Ok(())
    }

    /// Takes so many words at the top, for the caller to fill.
    pub fn allocate(&mut self, words: u32) -> Result<Address, Status> {
        self.make_room(words as usize)?;
        let start = self.top;
        self.top = start.plus(words);
        Ok(start)
    }

    /// Adds a node that consists of these words.
    pub fn build(&mut self, words: &[Word]) -> Result<Address, Status> {
        let node = self.allocate(words.len() as u32)?;
        self.heap[node.index()..][..words.len()].copy_from_slice(words);
        Ok(node)
    }

    /// The node that a node has become.
    pub fn resolve(&self, node: Address) -> Resolved {
        self.resolve_noting_trail(node).0
    }

    /// The same, and whether backtracking can change that.
    pub fn resolve_noting_trail(&self, mut node: Address) -> (Resolved, bool) {
        let mut is_provisional = false;
        loop {
            let header = self.heap[node].header();
            if !header.is_indirection() {
                return (Resolved { node, header }, is_provisional);
            }
            is_provisional |= header.is_provisional();
            node = header.target();
        }
    }

    /// The number in a packed node.
    pub fn number(&self, node: Address) -> i64 {
        Word::number(self.heap[node.plus(1)], self.heap[node.plus(2)])
    }

    /// The arguments of a constructor that is not packed. A variable has none.
    pub fn arguments(
        &self,
        node: Address,
    ) -> impl DoubleEndedIterator<Item = Address> + ExactSizeIterator {
        let size = self.code.shapes[self.heap[node].header()].size;
        let fields = &self.heap[node.index() + 1..node.plus(size).index()];
        fields.iter().map(|field| field.address())
    }

    pub fn bind(&mut self, variable: Address, term: Address) {
        if self.marks.is_empty() {
            self.heap[variable] = Header::indirection(term).word();
        } else {
            self.heap[variable] = Header::provisional(term).word();
            self.trail.push(Overwritten {
                node: variable,
                header: Header::VARIABLE,
            });
            self.taint = self.top;
        }
    }

    /// Where each alternative of the current choice starts.
    pub fn alternatives(&self) -> Vec<Label> {
        match &self.code.instructions[self.next] {
            Instruction::Switch(switch) => switch.cases.iter().map(|case| case.next).collect(),
            Instruction::Or { alternatives, .. } => alternatives.to_vec(),
            _ => unreachable!("the machine is at a choice"),
        }
    }

    /// Goes on with an alternative of the current choice.
    pub fn take(&mut self, alternative: u32) -> Result<(), Status> {
        self.taint = self.top;
        match &self.code.instructions[self.next] {
            Instruction::Or { alternatives, .. } => {
                self.next = alternatives[alternative as usize];
                Ok(())
            }
            // The switch runs again, and then finds the constructor.
            Instruction::Switch(switch) => {
                self.has_narrowed[self.next.index()] = true;
                let variable = self.resolve(self.registers[switch.register].address()).node;
                self.narrow(variable, switch.cases[alternative as usize].header.symbol())
            }
            _ => unreachable!("the machine is at a choice"),
        }
    }

    /// Binds a variable to a constructor over fresh variables.
    fn narrow(&mut self, variable: Address, constructor: SymbolId) -> Result<(), Status> {
        let constructor = Header::constructor(constructor);
        let arity = self.code.shapes[constructor].size - 1;
        let term = self.allocate(1 + 2 * arity)?;
        self.heap[term] = constructor.word();
        for field in 1..1 + arity {
            let fresh = term.plus(arity + field);
            self.heap[fresh] = Header::VARIABLE.word();
            self.heap[term.plus(field)] = fresh.word();
        }
        self.bind(variable, term);
        Ok(())
    }

    /// Notes the current choice, to come back to it.
    pub fn mark(&mut self) -> Result<(), Status> {
        let (site, node) = match &self.code.instructions[self.next] {
            Instruction::Switch(switch) => (switch.site, self.registers[switch.register]),
            Instruction::Or { site, .. } => (*site, Address::NONE.word()),
            _ => unreachable!("the machine is at a choice"),
        };
        let frame = self.allocate(self.code.shapes[site].size)?;
        let (fixed, saved) = self.heap[frame.index()..].split_at_mut(frame::SAVED as usize);
        fixed.copy_from_slice(&[site.word(), self.frame.word(), node]);
        for (field, register) in saved.iter_mut().zip(self.code.shapes[site].saved.iter()) {
            *field = self.registers[register];
        }
        self.marks.push(Mark {
            frame,
            trail: self.trail.len(),
        });
        Ok(())
    }

    /// Goes back to the last marked choice, which stays marked.
    pub fn go_back(&mut self) {
        let Some(&Mark { frame, trail }) = self.marks.last() else {
            return;
        };
        for Overwritten { node, header } in self.trail.drain(trail..) {
            self.heap[node] = header.word();
        }
        let shape = &self.code.shapes[self.heap[frame].header()];
        self.next = shape.next;
        self.frame = self.heap[frame.plus(frame::PARENT)].address();
        self.registers[shape.target] = self.heap[frame.plus(frame::NODE)];
        let saved = &self.heap[frame.plus(frame::SAVED).index()..];
        for (register, &field) in shape.saved.iter().zip(saved) {
            self.registers[register] = field;
        }
        self.forget_comparisons();
    }

    /// Drops every mark: all that has been done is final.
    pub fn commit(&mut self) {
        self.marks.clear();
        for Overwritten { node, .. } in self.trail.drain(..) {
            let target = self.heap[node].header().target();
            self.heap[node] = Header::indirection(target).word();
        }
    }

    pub fn forget_comparisons(&mut self) {
        if !self.compared.is_empty() {
            self.compared = FxHashSet::default();
        }
    }
}
