//! The inner loop, with a method for each instruction.
//!
//! An instruction that stops for want of room or fuel has changed nothing that it would not set again, so it is simply
//! run once more.

mod arithmetic;
mod equal;

use rustc_hash::FxHashSet;

use crate::code::{CHUNK, Instruction, Label, Operand, Register, Saved, Shape, Switch, Words};
use crate::integers::Integers;
use crate::log::Log;
use crate::machine::{FEW_REGISTERS, Machine, Outcome, Overwritten, Resolved, SLACK, Stop};
use crate::word::{Address, Header, Word, frame};

/// After so many branching terms with no evaluation between them, comparisons are remembered.
const STREAK: u32 = 64;

/// `Ok` if the next instruction can run.
type Flow = Result<(), Stop>;

/// A copy of the hottest fields of a [`Machine`], which the compiler can keep in registers. They are explained there.
/// `FEW` says that the code has at most [`FEW_REGISTERS`].
struct Processor<'a, const FEW: bool> {
    integers: Option<&'a Integers>,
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
        if self.registers.len() == FEW_REGISTERS {
            self.execute_with::<true>(fuel)
        } else {
            self.execute_with::<false>(fuel)
        }
    }

    #[inline(never)]
    fn execute_with<const FEW: bool>(&mut self, fuel: u64) -> (Stop, u64) {
        let mut processor = Processor::<FEW> {
            integers: self.code.integers.as_ref(),
            heap: &mut self.heap,
            registers: if FEW {
                &mut self.registers[..FEW_REGISTERS]
            } else {
                &mut self.registers
            },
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
            // Half of all instructions are these, and a test is cheaper than a jump through a table.
            if let Instruction::Switch(switch) = instruction {
                match processor.switch(switch) {
                    Ok(()) => continue,
                    Err(stop) => break stop,
                }
            }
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
impl<const FEW: bool> Processor<'_, FEW> {
    #[inline(always)]
    fn execute(
        &mut self,
        instruction: &Instruction,
        log: &mut Log,
        roots: &mut Vec<Address>,
    ) -> Flow {
        match instruction {
            Instruction::Enter(_) => self.start_function(self.next.next()),
            Instruction::Switch(_) => unreachable!("the loop runs it"),
            Instruction::Or { alternatives, .. } => {
                Err(Stop::Outcome(Outcome::Choice(alternatives.len() as u32)))
            }
            Instruction::Build(words) => {
                self.build(words)?;
                self.advance()
            }
            Instruction::Load(register, operand) => {
                self.set(*register, self.value(*operand));
                self.advance()
            }
            Instruction::Call {
                words, moves, body, ..
            } => {
                self.build(words)?;
                for &(register, operand) in moves {
                    self.set(register, self.value(operand));
                }
                self.start_function(*body)
            }
            Instruction::Return(words, term) => {
                self.build(words)?;
                self.give(self.address(*term))
            }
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
                log.set_clause(self.get(Register::FIRST).call_number(), *clause);
                if *extra > 0 {
                    let first_call = self.get(Register::CHILDREN).call_number();
                    log.set_first_extra(first_call.plus(*calls), roots.len());
                    // The next instruction builds the variables first, a word for each.
                    let top = self.top;
                    roots.extend((0..*extra).map(|variable| top.plus(variable)));
                }
                self.advance()
            }
            Instruction::Operand {
                register,
                site,
                rules,
            } => self.operand(*register, *site, *rules),
            Instruction::Calculate(arithmetic) => self.calculate(arithmetic),
            Instruction::Foresee(register, function, arithmetic) => {
                self.foresee(*register, *function, arithmetic)
            }
            Instruction::LookUp(register, function, operand, rows) => {
                self.look_up(*register, *function, *operand, rows)
            }
            Instruction::Fail => Err(Stop::Outcome(Outcome::Failed)),
            Instruction::Halt => Err(Stop::Outcome(Outcome::Solved)),
        }
    }

    #[inline(always)]
    fn switch(&mut self, switch: &Switch) -> Flow {
        let term = self.resolve(self.get(switch.register).address());
        let root = term.header.with_ground();
        let case = if root == switch.ends[1].header {
            &switch.ends[1]
        } else if root == switch.ends[0].header {
            &switch.ends[0]
        } else if term.header.is_call() {
            // The frame comes back to this instruction.
            self.push_saving(switch.site, &switch.saved, term.node)?;
            return self.enter(term);
        } else if let Some(case) = switch.case(term.header) {
            case
        } else if term.header.is_packed() {
            return self.unpack(switch.register, term);
        } else if term.header == Header::VARIABLE {
            return Err(Stop::Outcome(Outcome::Choice(switch.cases.len() as u32)));
        } else {
            return Err(Stop::Outcome(Outcome::Failed));
        };
        self.set(switch.register, self.field(term.node, case.field));
        for &(field, register) in &case.fields {
            self.set(register, self.field(term.node, field));
        }
        if case.is_call {
            return self.start_function(case.next);
        }
        self.next = case.next;
        Ok(())
    }

    #[inline(always)]
    fn build(&mut self, words: &Words) -> Flow {
        if words.length == 0 {
            return Ok(());
        }
        let built = self.allocate(words.length as usize)?;
        self.set(Register::BUILT, built.word());
        self.set(Register::FRAME, self.frame.word());
        let mut at = built.index();
        for chunk in &words.chunks {
            let values = chunk.map(|operand| self.value(operand));
            self.heap[at..at + CHUNK].copy_from_slice(&values);
            at += CHUNK;
        }
        Ok(())
    }

    /// Gives the frame its node's value, and goes on where the frame says.
    #[inline(always)]
    fn give(&mut self, value: Address) -> Flow {
        let [header, parent, node, first, second] = *self.words(self.frame);
        let (parent, node) = (parent.address(), node.address());
        let shape = &self.shapes[header.header()];
        self.set(shape.saved.first[0], first);
        self.set(shape.saved.first[1], second);
        for (field, &register) in (frame::SAVED + 2..).zip(&shape.saved.others) {
            self.set(register, self.field(self.frame, field));
        }
        if self.is_tainted() {
            self.overwrite_undoably(node, value);
        } else {
            self.heap[node] = Header::indirection(value).word();
        }
        self.set(shape.target, value.word());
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
        let Some(first) = log.open(self.get(Register::FIRST).call_number(), count) else {
            // No heap has this much room, so the run ends at its memory limit.
            return Err(Stop::Full(Address::MAX.index()));
        };
        self.set(Register::CHILDREN, first.word());
        self.advance()
    }
}

/// What the instructions are made of.
impl<const FEW: bool> Processor<'_, FEW> {
    #[inline(always)]
    fn position(register: Register) -> usize {
        if FEW {
            register.index() % FEW_REGISTERS
        } else {
            register.index()
        }
    }

    #[inline(always)]
    fn get(&self, register: Register) -> Word {
        self.registers[Self::position(register)]
    }

    #[inline(always)]
    fn set(&mut self, register: Register, word: Word) {
        self.registers[Self::position(register)] = word;
    }

    #[inline(always)]
    fn value(&self, operand: Operand) -> Word {
        self.get(operand.register).plus(operand.offset)
    }

    /// The first words of a node, and perhaps some that follow it.
    #[inline(always)]
    fn words<const N: usize>(&self, node: Address) -> &[Word; N] {
        let words = &self.heap[node.index()..node.index() + N];
        words.try_into().expect("there are so many")
    }

    #[inline(always)]
    fn advance(&mut self) -> Flow {
        self.next = self.next.next();
        Ok(())
    }

    #[inline(always)]
    fn address(&self, operand: Operand) -> Address {
        self.value(operand).address()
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
        self.push_saving(site, &self.shapes[site].saved, node)
    }

    #[inline(always)]
    fn push_saving(&mut self, site: Header, saved: &Saved, node: Address) -> Flow {
        let frame = self.allocate((frame::SAVED + saved.count) as usize)?;
        let [first, second] = saved.first.map(|register| self.get(register));
        let words = [site.word(), self.frame.word(), node.word(), first, second];
        self.heap[frame.index()..frame.index() + words.len()].copy_from_slice(&words);
        for (field, &register) in (frame::SAVED + 2..).zip(&saved.others) {
            self.heap[frame.plus(field)] = self.get(register);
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
