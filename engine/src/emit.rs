//! Writes the code of conditions and right-hand sides, and lays out the constants and the frames.

use std::ops::Range;

use narrowcert_kernel::{Head, Problem, TermId};
use rustc_hash::FxHashMap;

use crate::clause::{Clause, Clauses, Node, is_defined, parts};
use crate::code::{
    self, A, B, BUILT, CHILDREN, Code, FIRST, FRAME, Instruction, Operand, Register, Shape,
};
use crate::word::{self, GROUND, HALT, OTHER, PAIR, THEN, VARIABLE};
use narrowcert_driver::Program;

pub(crate) struct Emitter<'a> {
    pub code: Code,
    /// Whether the code notes which rule each call takes.
    pub records: bool,
    problem: &'a Problem,
    /// The address of each term of the problem that is among the constants.
    addresses: Vec<u32>,
    /// The words for the next [`Instruction::Build`].
    words: Vec<Operand>,
}

/// Where the variables of a clause are, by slot.
pub(crate) type Places = FxHashMap<u32, Operand>;

impl<'a> Emitter<'a> {
    pub fn new(program: &'a Program, clauses: &Clauses, records: bool) -> Emitter<'a> {
        let (problem, mut code) = (program.problem(), Code::default());
        let (evaluate, halt, give) = (code::EQUAL + 1, code::EQUAL + 2, code::EQUAL + 3);
        let a = Operand::of(A);
        code.instructions = vec![
            Instruction::Equal,
            Instruction::Evaluate(a),
            Instruction::Halt,
            Instruction::Return(a),
        ];
        let frame = |next, target, other| Shape {
            size: 4,
            next,
            target,
            saved: [other].into(),
        };
        let leaf = || Shape {
            size: 1,
            ..Shape::default()
        };
        // In the order of the headers in `word`.
        code.shapes = vec![
            leaf(),
            leaf(),
            frame(code::EQUAL, A, B),
            frame(evaluate, A, B),
            frame(halt, A, B),
            Shape {
                size: 3,
                next: give,
                target: A,
                saved: [].into(),
            },
            frame(code::EQUAL, A, B),
            frame(code::EQUAL, B, A),
        ];
        for symbol in program.symbols() {
            let size = 1
                + program.arity(symbol) as u32
                + u32::from(records && is_defined(problem, symbol));
            code.shapes.push(Shape {
                size,
                ..Shape::default()
            });
            code.registers = code.registers.max((FIRST + size.max(4)) as usize);
        }
        // Address 0 stands for no node.
        code.constants.push(VARIABLE);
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
            if let Node::Ground(term) = node {
                is_needed[term.index()] = true;
            }
        }
        for (term, _, arguments) in terms.iter().rev() {
            if is_needed[term.index()] {
                arguments
                    .iter()
                    .for_each(|argument| is_needed[argument.index()] = true);
            }
        }
        for (term, head, arguments) in terms.iter() {
            self.addresses.push(self.code.constants.len() as u32);
            if let (Head::Symbol(symbol), true) = (head, is_needed[term.index()]) {
                self.code.constants.push(word::constructor(symbol) | GROUND);
                self.code
                    .constants
                    .extend(arguments.iter().map(|t| self.addresses[t.index()]));
            }
        }
    }

    /// The position of the next instruction.
    pub fn here(&self) -> u32 {
        self.code.instructions.len() as u32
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
    pub fn site(&mut self, target: Register, saved: Vec<Register>) -> u32 {
        let (size, next) = (3 + saved.len() as u32, self.here());
        self.code.shapes.push(Shape {
            size,
            next,
            target,
            saved: saved.into(),
        });
        OTHER | (self.code.shapes.len() as u32 - 1)
    }

    /// Takes the first register that is `free`.
    pub fn register(&mut self, free: &mut Register) -> Register {
        *free += 1;
        self.code.registers = self.code.registers.max(*free as usize);
        *free - 1
    }

    fn node(&mut self, header: u32, fields: impl IntoIterator<Item = Operand>) -> Operand {
        let offset = self.words.len() as u32;
        self.words.push(Operand::constant(header));
        self.words.extend(fields);
        Operand {
            register: BUILT,
            offset,
        }
    }

    fn number(&self, number: u32) -> Option<Operand> {
        self.records.then_some(Operand {
            register: CHILDREN,
            offset: number,
        })
    }

    /// Builds the expressions that these nodes make up.
    pub fn expressions(&mut self, nodes: &[Node], places: &Places) -> Vec<Operand> {
        let mut stack: Vec<Operand> = Vec::new();
        for &node in nodes {
            let operand = match node {
                Node::Variable(slot) => places[&slot],
                Node::Ground(term) => Operand::constant(self.addresses[term.index()]),
                Node::Constructor { symbol, arity } => self.node(
                    word::constructor(symbol),
                    stack.drain(stack.len() - arity as usize..),
                ),
                Node::Call {
                    symbol,
                    arity,
                    number,
                } => {
                    let arguments = stack.drain(stack.len() - arity as usize..);
                    self.node(
                        word::call(symbol),
                        self.number(number).into_iter().chain(arguments),
                    )
                }
                Node::Join => continue,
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
            let (calls, extra) = (clause.calls, clause.extra.len() as u32);
            self.add(Instruction::Record {
                clause: position,
                calls,
                extra,
            });
        }
        for slot in (clause.first_extra..).take(clause.extra.len()) {
            places.insert(slot, self.node(VARIABLE, []));
        }
        let (conditions, right) = (
            &clause.conditions[tested..],
            &clause.nodes[clause.right.clone()],
        );
        if conditions.is_empty() && !is_goal {
            return self.right_side(right, &places, free);
        }
        let none = Operand::constant(0);
        let mut frame = match self.expressions(right, &places)[..] {
            [right] => self.node(THEN, [Operand::of(FRAME), right, none]),
            _ => self.node(HALT, [none; 3]),
        };
        for [left, right] in conditions.iter().rev() {
            let sides = self.expressions(&clause.nodes[left.start..right.end], &places);
            frame = self.node(PAIR, [frame].into_iter().chain(sides));
        }
        self.add(Instruction::Require(frame));
    }

    fn right_side(&mut self, nodes: &[Node], places: &Places, free: Register) {
        let instruction = match nodes {
            [arguments @ .., Node::Call { symbol, number, .. }] => {
                let arguments = self.expressions(arguments, places);
                let arguments: Vec<Operand> =
                    self.number(*number).into_iter().chain(arguments).collect();
                Instruction::Call {
                    moves: self.moves(&arguments, free),
                    header: word::call(*symbol),
                }
            }
            [Node::Variable(slot)] => Instruction::Evaluate(places[slot]),
            _ => Instruction::Return(self.expressions(nodes, places)[0]),
        };
        self.add(instruction);
    }

    /// Moves that set all arguments at once. One whose register is still to be read takes a detour.
    fn moves(&mut self, arguments: &[Operand], free: Register) -> Box<[(Register, Operand)]> {
        let last_read: FxHashMap<Register, Register> = arguments
            .iter()
            .zip(FIRST..)
            .map(|(operand, to)| (operand.register, to))
            .collect();
        let (mut moves, mut later) = (Vec::new(), Vec::new());
        let mut free = free.max(FIRST + arguments.len() as u32);
        for (&operand, to) in arguments
            .iter()
            .zip(FIRST..)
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
            [Node::Ground(term)] if parts(self.problem, term).1.is_empty() => Some(term),
            _ => None,
        };
        let (side, term) = constant(&right)
            .map(|c| (left.clone(), c))
            .or(constant(&left).map(|c| (right, c)))?;
        let is_extra =
            |node: &Node| matches!(*node, Node::Variable(slot) if slot >= clause.first_extra);
        (!clause.nodes[side.clone()].iter().any(is_extra)).then_some((side, term))
    }
}
