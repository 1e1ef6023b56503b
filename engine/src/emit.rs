//! Writes the code of conditions and right-hand sides, and lays out the constants and the frames.

use std::ops::Range;

use narrowcert_kernel::{Head, Problem, TermId};
use rustc_hash::FxHashMap;

use crate::clause::{Clause, Clauses, Postfix, is_defined, parts};
use crate::code::{Code, Instruction, Label, Operand, Register, Shape};
use crate::word::{Address, Header, Word, frame};
use narrowcert_driver::Program;

pub(crate) struct Emitter<'a> {
    pub code: Code,
    /// Whether the code notes which rule each call takes.
    pub records: bool,
    problem: &'a Problem,
    /// The address of each term of the problem that is among the constants.
    addresses: Vec<Address>,
    /// The words for the next [`Instruction::Build`].
    words: Vec<Operand>,
}

/// Where the variables of a clause are, by slot.
pub(crate) type Places = FxHashMap<u32, Operand>;

impl<'a> Emitter<'a> {
    pub fn new(program: &'a Program, clauses: &Clauses, records: bool) -> Emitter<'a> {
        let problem = program.problem();
        let mut code = Code::default();
        let a = Operand::of(Register::A);
        // In the order of the constants of `Label`.
        code.instructions = vec![
            Instruction::Equal,
            Instruction::Evaluate(a),
            Instruction::Halt,
            Instruction::Return(a),
        ];
        let frame = |next, target, other| Shape {
            size: frame::SAVED + 1,
            next,
            target,
            saved: [other].into(),
        };
        let leaf = || Shape {
            size: 1,
            ..Shape::default()
        };
        // In the order of the constants of `Header`.
        code.shapes = vec![
            leaf(),
            leaf(),
            frame(Label::EQUAL, Register::A, Register::B),
            frame(Label::EVALUATE, Register::A, Register::B),
            frame(Label::HALT, Register::A, Register::B),
            Shape {
                size: frame::SAVED,
                next: Label::RETURN,
                target: Register::A,
                saved: [].into(),
            },
            frame(Label::EQUAL, Register::A, Register::B),
            frame(Label::EQUAL, Register::B, Register::A),
        ];
        for symbol in program.symbols() {
            // In recording code, a call has its number as a further first argument.
            let has_number = records && is_defined(problem, symbol);
            let size = 1 + u32::from(has_number) + program.arity(symbol) as u32;
            code.shapes.push(Shape {
                size,
                ..Shape::default()
            });
            code.registers = code
                .registers
                .max(Register::FIRST.plus(size.max(4)).index());
        }
        // At `Address::NONE`.
        code.constants.push(Header::VARIABLE.word());
        let mut emitter = Emitter {
            code,
            records,
            problem,
            addresses: Vec::new(),
            words: Vec::new(),
        };
        emitter.lay_out_constants(clauses);
        emitter
    }

    fn lay_out_constants(&mut self, clauses: &Clauses) {
        let terms = &self.problem.terms;
        let mut is_needed = vec![false; terms.len()];
        for node in clauses.all.iter().flat_map(|clause| &clause.nodes) {
            if let Postfix::Ground(term) = node {
                is_needed[term.index()] = true;
            }
        }
        for (term, _, arguments) in terms.iter().rev() {
            if is_needed[term.index()] {
                for argument in arguments {
                    is_needed[argument.index()] = true;
                }
            }
        }
        for (term, head, arguments) in terms.iter() {
            self.addresses.push(Address::new(self.code.constants.len()));
            if let Head::Symbol(symbol) = head
                && is_needed[term.index()]
            {
                self.code
                    .constants
                    .push(Header::constructor(symbol).with_ground().word());
                self.code
                    .constants
                    .extend(arguments.iter().map(|t| self.addresses[t.index()].word()));
            }
        }
    }

    /// The position of the next instruction.
    pub fn here(&self) -> Label {
        Label::new(self.code.instructions.len())
    }

    /// Adds an instruction, after one that builds whatever it refers to.
    pub fn add(&mut self, instruction: Instruction) {
        if !self.words.is_empty() {
            self.code
                .instructions
                .push(Instruction::Build(self.words.drain(..).collect()));
        }
        self.code.instructions.push(instruction);
    }

    /// The header of the frames that save these registers, and go on at the next instruction.
    pub fn site(&mut self, target: Register, saved: Vec<Register>) -> Header {
        self.code.shapes.push(Shape {
            size: frame::SAVED + saved.len() as u32,
            next: self.here(),
            target,
            saved: saved.into(),
        });
        Header::frame(self.code.shapes.len() - 1)
    }

    /// Takes the first register that is `free`.
    pub fn register(&mut self, free: &mut Register) -> Register {
        let register = *free;
        *free = register.plus(1);
        self.code.registers = self.code.registers.max(free.index());
        register
    }

    /// Adds a node to what is to be built, and gives its address.
    fn node(&mut self, header: Header, fields: impl IntoIterator<Item = Operand>) -> Operand {
        let offset = self.words.len() as u32;
        self.words.push(Operand::constant(header.word()));
        self.words.extend(fields);
        Operand {
            register: Register::BUILT,
            offset,
        }
    }

    /// In recording code, the number in the log of the call with this number in its clause.
    fn number(&self, number: u32) -> Option<Operand> {
        self.records.then_some(Operand {
            register: Register::CHILDREN,
            offset: number,
        })
    }

    /// Builds the expressions that these nodes make up.
    pub fn expressions(&mut self, nodes: &[Postfix], places: &Places) -> Vec<Operand> {
        let mut stack: Vec<Operand> = Vec::new();
        for &node in nodes {
            let operand = match node {
                Postfix::Variable(slot) => places[&slot],
                Postfix::Ground(term) => Operand::constant(self.addresses[term.index()].word()),
                Postfix::Constructor { symbol, arity } => self.node(
                    Header::constructor(symbol),
                    stack.drain(stack.len() - arity as usize..),
                ),
                Postfix::Call {
                    symbol,
                    arity,
                    number,
                } => {
                    let arguments = stack.drain(stack.len() - arity as usize..);
                    self.node(
                        Header::call(symbol),
                        self.number(number).into_iter().chain(arguments),
                    )
                }
                Postfix::Join => continue,
            };
            stack.push(operand);
        }
        stack
    }

    /// A leaf of a definitional tree: the conditions from `tested` on, and the right-hand side.
    pub fn body(
        &mut self,
        position: u32,
        clause: &Clause,
        mut places: Places,
        tested: usize,
        free: Register,
    ) {
        let is_goal = position as usize == self.problem.rules.len();
        if self.records || is_goal {
            self.add(Instruction::Record {
                clause: position,
                calls: clause.calls,
                extra: clause.extra.len() as u32,
            });
        }
        for slot in (clause.first_extra..).take(clause.extra.len()) {
            places.insert(slot, self.node(Header::VARIABLE, []));
        }
        let conditions = &clause.conditions[tested..];
        let right = &clause.nodes[clause.right.clone()];
        if conditions.is_empty() && !is_goal {
            return self.right_side(right, &places, free);
        }
        let none = Operand::constant(Word::ZERO);
        // The chain of frames is built from its end, which for the goal has no right-hand side.
        let mut frame = match self.expressions(right, &places)[..] {
            [right] => self.node(Header::THEN, [Operand::of(Register::FRAME), right, none]),
            _ => self.node(Header::HALT, [none; 3]),
        };
        for [left, right] in conditions.iter().rev() {
            let sides = self.expressions(&clause.nodes[left.start..right.end], &places);
            frame = self.node(Header::PAIR, [frame].into_iter().chain(sides));
        }
        self.add(Instruction::Require(frame));
    }

    fn right_side(&mut self, nodes: &[Postfix], places: &Places, free: Register) {
        let instruction = match nodes {
            [arguments @ .., Postfix::Call { symbol, number, .. }] => {
                let arguments = self.expressions(arguments, places);
                let arguments: Vec<Operand> =
                    self.number(*number).into_iter().chain(arguments).collect();
                Instruction::Call {
                    moves: self.moves(&arguments, free),
                    header: Header::call(*symbol),
                }
            }
            [Postfix::Variable(slot)] => Instruction::Evaluate(places[slot]),
            _ => Instruction::Return(self.expressions(nodes, places)[0]),
        };
        self.add(instruction);
    }

    /// Moves that set all arguments at once. One whose register is still to be read takes a detour.
    fn moves(&mut self, arguments: &[Operand], free: Register) -> Box<[(Register, Operand)]> {
        let last_read: FxHashMap<Register, Register> = arguments
            .iter()
            .zip(Register::FIRST.onwards())
            .map(|(operand, to)| (operand.register, to))
            .collect();
        let mut moves = Vec::new();
        let mut later = Vec::new();
        let mut free = free.max(Register::FIRST.plus(arguments.len() as u32));
        for (&operand, to) in arguments
            .iter()
            .zip(Register::FIRST.onwards())
            .filter(|&(&from, to)| from != Operand::of(to))
        {
            if last_read.get(&to).is_some_and(|&reader| reader > to) {
                let detour = self.register(&mut free);
                moves.push((detour, operand));
                later.push((to, Operand::of(detour)));
            } else {
                moves.push((to, operand));
            }
        }
        moves.into_iter().chain(later).collect()
    }

    /// The other side and the constant, if the condition compares a constant with a term over the parameters.
    pub fn guard(&self, clause: &Clause, condition: usize) -> Option<(Range<usize>, TermId)> {
        let [left, right] = clause.conditions.get(condition)?.clone();
        let constant = |side: &Range<usize>| match clause.nodes[side.clone()] {
            [Postfix::Ground(term)] if parts(self.problem, term).1.is_empty() => Some(term),
            _ => None,
        };
        let (side, term) = match constant(&right) {
            Some(term) => (left, term),
            None => (right, constant(&left)?),
        };
        let is_extra =
            |node: &Postfix| matches!(*node, Postfix::Variable(slot) if slot >= clause.first_extra);
        (!clause.nodes[side.clone()].iter().any(is_extra)).then_some((side, term))
    }
}
