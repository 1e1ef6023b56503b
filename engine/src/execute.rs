//! The inner loop, with a method for each instruction.
//!
//! An instruction that stops for want of room or fuel has changed nothing that it would not set again, so it is simply
//! run once more.

use rustc_hash::FxHashSet;

use crate::code::{Instruction, Label, Operand, Register, Shape, Switch};
use crate::log::Log;
use crate::machine::{Machine, Outcome, Overwritten, Resolved, SLACK, Stop};
use crate::word::{Address, Header, Word, frame};

/// After so many branching terms with no evaluation between them, comparisons are remembered.
const STREAK: u32 = 64;
/// The words of a frame [`Header::PAIR`].
const PAIR_SIZE: u32 = 4;

/// `Ok` if the next instruction can run.
type Flow = Result<(), Stop>;

/// A copy of the hottest fields of a [`Machine`], which the compiler can keep in registers. They are explained there.
struct Processor<'a> {
    heap: &'a mut [Word],
    registers: &'a mut [Word],
    shapes: &'a [Shape],
    next: Label,
    top: Address,
    frame: Address,
    taint: Address,
    limit: Address,
    /// How many more calls may be entered.
    fuel: u64,
    /// How many branching terms have been compared since the last evaluation, up to [`STREAK`].
    streak: u32,
    /// Whether there is a choice to go back to. Without one, nothing goes on the trail.
    has_marks: bool,
    patience: &'a mut i64,
    trail: &'a mut Vec<Overwritten>,
    compared: &'a mut FxHashSet<(Address, Address)>,
}

impl Machine {
    /// Runs instructions until one stops, and gives the fuel that is left.
    pub fn execute(&mut self, fuel: u64) -> (Stop, u64) {
        let mut processor = Processor {
            heap: &mut self.heap,
            registers: &mut self.registers,
            shapes: &self.code.shapes,
            next: self.next,
            top: self.top,
            frame: self.frame,
            taint: self.taint,
            limit: self.limit,
            fuel,
            streak: if self.compared.is_empty() { 0 } else { STREAK },
            has_marks: !self.marks.is_empty(),
            patience: &mut self.patience,
            trail: &mut self.trail,
            compared: &mut self.compared,
        };
        let instructions = &self.code.instructions[..];
        let stop = loop {
            let instruction = &instructions[processor.next];
            if let Err(stop) = processor.execute(instruction, &mut self.log, &mut self.roots) {
                break stop;
            }
        };
        self.next = processor.next;
        self.top = processor.top;
        self.frame = processor.frame;
        self.taint = processor.taint;
        (stop, processor.fuel)
    }
}

/// The instructions.
impl Processor<'_> {
    #[inline(always)]
    fn execute(
        &mut self,
        instruction: &Instruction,
        log: &mut Log,
        roots: &mut Vec<Address>,
    ) -> Flow {
        match instruction {
            Instruction::Enter(_) => self.start_function(self.next.next()),
            Instruction::Switch(switch) => self.switch(switch),
            Instruction::Or { alternatives, .. } => {
                Err(Stop::Outcome(Outcome::Choice(alternatives.len() as u32)))
            }
            Instruction::Build(words) => self.build(words),
            Instruction::Load(register, operand) => {
                self.registers[*register] = operand.value(self.registers);
                self.advance()
            }
            Instruction::Call { moves, header } => self.tail_call(moves, *header),
            Instruction::Return(term) => self.give(self.address(*term)),
            Instruction::Evaluate(term) => self.evaluate(self.address(*term)),
            Instruction::Require(conditions) => {
                self.frame = self.address(*conditions);
                self.next_condition()
            }
            Instruction::Equal => self.equal(),
            Instruction::Open(count) => self.open(*count, log),
            Instruction::Record {
                clause,
                calls,
                extra,
            } => {
                log.set_clause(self.registers[Register::FIRST].call_number(), *clause);
                if *extra > 0 {
                    let first_call = self.registers[Register::CHILDREN].call_number();
                    log.set_first_extra(first_call.plus(*calls), roots.len());
                    // The next instruction builds the variables first, a word for each.
                    let top = self.top;
                    roots.extend((0..*extra).map(|variable| top.plus(variable)));
                }
                self.advance()
            }
            Instruction::Fail => Err(Stop::Outcome(Outcome::Failed)),
            Instruction::Halt => Err(Stop::Outcome(Outcome::Solved)),
        }
    }

    #[inline(always)]
    fn switch(&mut self, switch: &Switch) -> Flow {
        let term = self.resolve(self.registers[switch.register].address());
        if term.header.is_call() {
            // The frame comes back to this instruction.
            self.push_frame(switch.site, term.node)?;
            return self.enter(term);
        }
        if term.header == Header::VARIABLE {
            return Err(Stop::Outcome(Outcome::Choice(switch.cases.len() as u32)));
        }
        let Some(case) = switch.case(term.header) else {
            return Err(Stop::Outcome(Outcome::Failed));
        };
        self.registers[switch.register] = self.field(term.node, case.field);
        for &(field, register) in &case.fields {
            self.registers[register] = self.field(term.node, field);
        }
        self.next = case.next;
        Ok(())
    }

    #[inline(always)]
    fn build(&mut self, words: &[Operand]) -> Flow {
        let built = self.allocate(words.len())?;
        self.registers[Register::BUILT] = built.word();
        self.registers[Register::FRAME] = self.frame.word();
        for (word, operand) in self.heap[built.index()..].iter_mut().zip(words) {
            *word = operand.value(self.registers);
        }
        self.advance()
    }

    #[inline(always)]
    fn tail_call(&mut self, moves: &[(Register, Operand)], function: Header) -> Flow {
        for &(register, operand) in moves {
            self.registers[register] = operand.value(self.registers);
        }
        self.start_function(self.shapes[function].next)
    }

    /// Gives the frame its node's value, and goes on where the frame says.
    #[inline(always)]
    fn give(&mut self, value: Address) -> Flow {
        let (fixed, saved) = self.heap[self.frame.index()..].split_at(frame::SAVED as usize);
        let shape = &self.shapes[fixed[0].header()];
        let parent = fixed[frame::PARENT as usize].address();
        let node = fixed[frame::NODE as usize].address();
        for (&register, &field) in shape.saved.iter().zip(saved) {
            self.registers[register] = field;
        }
        if self.is_tainted() {
            self.overwrite_undoably(node, value);
        } else {
            self.heap[node] = Header::indirection(value).word();
        }
        self.registers[shape.target] = value.word();
        self.next = shape.next;
        self.frame = parent;
        Ok(())
    }

    #[inline(always)]
    fn evaluate(&mut self, term: Address) -> Flow {
        let term = self.resolve(term);
        if !term.header.is_call() {
            return self.give(term.node);
        }
        if self.is_tainted() || !self.has_marks {
            // The call borrows the frame, and becomes a link to the frame's node. So a loop takes no space.
            let awaited = self.field(self.frame, frame::NODE).address();
            self.overwrite_undoably(term.node, awaited);
        } else {
            // The value of an untainted frame's node would outlive the link to it, and the two would then be
            // evaluated apart.
            self.push_frame(Header::SAME, term.node)?;
        }
        self.enter(term)
    }

    #[inline(always)]
    fn open(&mut self, count: u32, log: &mut Log) -> Flow {
        let Some(first) = log.open(self.registers[Register::FIRST].call_number(), count) else {
            // No heap has this much room, so the run ends at its memory limit.
            return Err(Stop::Full(Address::MAX.index()));
        };
        self.registers[Register::CHILDREN] = first.word();
        self.advance()
    }
}

/// Strict equality. It goes one constructor at a time, so that a clash ends the evaluation of both sides.
impl Processor<'_> {
    #[inline(always)]
    fn equal(&mut self) -> Flow {
        let (left, right) = self.skip_unary_constructors();
        self.registers[Register::A] = left.node.word();
        self.registers[Register::B] = right.node.word();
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
        } else if left.header.with_ground() != right.header.with_ground() {
            Err(Stop::Outcome(Outcome::Failed))
        } else if left.node == right.node && left.header.is_ground() {
            // A term that is not known to be ground may hold a call that has no value.
            self.next_condition()
        } else {
            self.decompose(left, right.node)
        }
    }

    /// Goes down both sides for as long as they have the same constructor with one argument, as numerals do.
    #[inline(always)]
    fn skip_unary_constructors(&mut self) -> (Resolved, Resolved) {
        let mut left_field = self.registers[Register::A];
        let mut right_field = self.registers[Register::B];
        let mut patience = *self.patience;
        // The last pair of headers that was found to be such a constructor, to save looking at its shape again.
        let mut unary = None;
        let sides = loop {
            let left = self.resolve(left_field.address());
            let right = self.resolve(right_field.address());
            patience -= 1;
            let roots = (left.header.with_ground(), right.header.with_ground());
            if Some(roots) != unary {
                let is_same_constructor = roots.0 == roots.1 && left.header.is_constructor();
                if !is_same_constructor || self.shapes[left.header].size != 2 {
                    break (left, right);
                }
                unary = Some(roots);
            }
            if left.node == right.node && left.header.is_ground() {
                break (left, right);
            }
            left_field = self.field(left.node, 1);
            right_field = self.field(right.node, 1);
        };
        *self.patience = patience;
        sides
    }

    /// The frame comes back to [`Instruction::Equal`].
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
    fn next_condition(&mut self) -> Flow {
        let frame = self.frame;
        self.registers[Register::A] = self.field(frame, frame::NODE);
        self.registers[Register::B] = self.field(frame, frame::SAVED);
        self.next = self.shapes[self.heap[frame].header()].next;
        self.frame = self.field(frame, frame::PARENT).address();
        Ok(())
    }
}

/// What the instructions are made of.
impl Processor<'_> {
    #[inline(always)]
    fn advance(&mut self) -> Flow {
        self.next = self.next.next();
        Ok(())
    }

    #[inline(always)]
    fn address(&self, operand: Operand) -> Address {
        operand.value(self.registers).address()
    }

    #[inline(always)]
    fn field(&self, node: Address, field: u32) -> Word {
        self.heap[node.index() + field as usize]
    }

    /// Whether the evaluation that the newest frame waits for is tainted.
    #[inline(always)]
    fn is_tainted(&self) -> bool {
        self.frame < self.taint
    }

    #[inline(always)]
    fn allocate(&mut self, words: usize) -> Result<Address, Stop> {
        let start = self.top;
        if start.index() + words + SLACK > self.heap.len() {
            return Err(Stop::Full(words));
        }
        self.top = start.plus(words as u32);
        Ok(start)
    }

    /// The node that a node has become. To follow a provisional indirection taints every evaluation under way.
    #[inline(always)]
    fn resolve(&mut self, mut node: Address) -> Resolved {
        loop {
            let header = self.heap[node].header();
            if !header.is_indirection() {
                return Resolved { node, header };
            }
            if header.is_provisional() {
                self.taint = self.top;
            }
            node = header.target();
        }
    }

    /// Makes a node an indirection, which backtracking will undo if there is a choice to go back to.
    #[inline(always)]
    fn overwrite_undoably(&mut self, node: Address, target: Address) {
        let word = &mut self.heap[node];
        if self.has_marks {
            self.trail.push(Overwritten {
                node,
                header: word.header(),
            });
            *word = Header::provisional(target).word();
        } else {
            *word = Header::indirection(target).word();
        }
    }

    /// Adds a frame that waits for the value of a node.
    #[inline(always)]
    fn push_frame(&mut self, site: Header, node: Address) -> Flow {
        let registers = &self.shapes[site].saved;
        let frame = self.allocate(frame::SAVED as usize + registers.len())?;
        let (fixed, saved) = self.heap[frame.index()..].split_at_mut(frame::SAVED as usize);
        fixed.copy_from_slice(&[site.word(), self.frame.word(), node.word()]);
        for (field, &register) in saved.iter_mut().zip(registers) {
            *field = self.registers[register];
        }
        self.frame = frame;
        Ok(())
    }

    /// Starts to evaluate a call, with its arguments in the registers.
    #[inline(always)]
    fn enter(&mut self, call: Resolved) -> Flow {
        let shape = &self.shapes[call.header];
        let count = shape.size as usize - 1;
        let from = call.node.index() + 1;
        let to = Register::FIRST.index();
        if count <= SLACK {
            // A copy of a fixed length is one instruction, and the words too many do no harm.
            self.registers[to..to + SLACK].copy_from_slice(&self.heap[from..from + SLACK]);
        } else {
            self.registers[to..to + count].copy_from_slice(&self.heap[from..from + count]);
        }
        self.start_function(shape.next)
    }

    /// Counts a step and goes to a function's `body`, or else stops at the [`Instruction::Enter`] before that.
    #[inline(always)]
    fn start_function(&mut self, body: Label) -> Flow {
        if self.fuel == 0 || self.top > self.limit {
            self.next = body.previous();
            return Err(Stop::Entry);
        }
        self.fuel -= 1;
        self.next = body;
        Ok(())
    }
}
