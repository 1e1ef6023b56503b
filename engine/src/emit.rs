//! Writes the code of conditions and right-hand sides, and lays out the constants and the frames.

use std::borrow::Cow;
use std::ops::Range;

use narrowcert_kernel::{Head, Problem, SymbolId, TermId};
use rustc_hash::FxHashMap;

use crate::clause::{Clause, Clauses, Postfix, is_defined, parts};
use crate::code::{Arithmetic, Code, Instruction, Label, Operand, Register, Saved, Shape, Words};
use crate::integers::{PACKED_SIZE, packed};
use crate::shortcuts::Shortcuts;
use crate::word::{Address, Header, Word, frame};
use narrowcert_driver::Program;

/// What code is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// It packs integers, and takes other [shortcuts](Shortcuts).
    Fast,
    /// Each term is on the heap as the rules have it.
    Plain,
    /// The same, and it notes which rule each call takes.
    Recording,
}

pub(crate) struct Emitter<'a> {
    pub code: Code,
    /// Whether the code notes which rule each call takes.
    pub records: bool,
    problem: &'a Problem,
    shortcuts: Option<Shortcuts<'a>>,
    /// The first register that is not in use, while expressions are built.
    free: Register,
    /// The address of each term of the problem that is among the constants.
    addresses: Vec<Address>,
    /// The words for the next [`Instruction::Build`].
    words: Vec<Operand>,
}

/// Where the variables of a clause are, by slot.
pub(crate) type Places = FxHashMap<u32, Operand>;

impl<'a> Emitter<'a> {
    pub fn new(program: &'a Program, clauses: &'a Clauses, mode: Mode) -> Emitter<'a> {
        let records = mode == Mode::Recording;
        let shortcuts = (mode == Mode::Fast)
            .then(|| Shortcuts::of(program, clauses))
            .flatten();
        let problem = program.problem();
        let mut code = Code::default();
        let a = Operand::of(Register::A);
        // In the order of the constants of `Label`.
        code.instructions = vec![
            Instruction::Equal,
            Instruction::Evaluate(a),
            Instruction::Halt,
            Instruction::Return(Words::default(), a),
        ];
        let frame = |next, target, other| Shape {
            size: frame::SAVED + 1,
            next,
            target,
            saved: Saved::new(&[other]),
        };
        let leaf = |size| Shape {
            size,
            ..Shape::default()
        };
        // In the order of the constants of `Header`.
        code.shapes = vec![
            leaf(1),
            leaf(1),
            frame(Label::EQUAL, Register::A, Register::B),
            frame(Label::EVALUATE, Register::A, Register::B),
            frame(Label::HALT, Register::A, Register::B),
            Shape {
                size: frame::SAVED,
                next: Label::RETURN,
                target: Register::A,
                saved: Saved::default(),
            },
            frame(Label::EQUAL, Register::A, Register::B),
            frame(Label::EQUAL, Register::B, Register::A),
            leaf(PACKED_SIZE as u32),
            leaf(PACKED_SIZE as u32),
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
        code.integers = shortcuts.as_ref().map(|it| it.integers.clone());
        let mut emitter = Emitter {
            shortcuts,
            free: Register::FIRST,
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
            let integers = self
                .code
                .integers
                .as_ref()
                .filter(|_| is_needed[term.index()]);
            if let Some(number) = integers.and_then(|it| it.value(self.problem, term)) {
                self.code.constants.extend(packed(Header::INTEGER, number));
            } else if let Head::Symbol(symbol) = head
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
            let words = self.take_words();
            self.code.instructions.push(Instruction::Build(words));
        }
        self.code.instructions.push(instruction);
    }

    fn take_words(&mut self) -> Words {
        Words::new(&std::mem::take(&mut self.words))
    }

    /// Finishes the code, once every function has its place.
    pub fn link(&mut self) {
        let code = &mut self.code;
        // For each call that has nothing to do but to go, where it goes.
        let mut jumps = FxHashMap::default();
        for (label, instruction) in code.instructions.iter_mut().enumerate() {
            if let Instruction::Call {
                words,
                moves,
                header,
                body,
            } = instruction
            {
                *body = code.shapes[*header].next;
                if words.length == 0 && moves.is_empty() && !self.records {
                    jumps.insert(Label::new(label), *body);
                }
            }
        }
        for instruction in &mut code.instructions {
            if let Instruction::Switch(switch) = instruction {
                for case in &mut switch.cases {
                    case.is_call = jumps.contains_key(&case.next);
                    case.next = *jumps.get(&case.next).unwrap_or(&case.next);
                }
                switch.ends = [0, switch.cases.len() - 1].map(|end| switch.cases[end].clone());
            }
        }
    }

    fn arithmetic(&self, function: SymbolId, operands: &[Operand]) -> Option<Arithmetic> {
        let shortcuts = self.shortcuts.as_ref()?;
        let verdicts = shortcuts.verdicts.get(&function);
        Some(Arithmetic {
            operation: *shortcuts.integers.operations.get(&function)?,
            operands: [*operands.first()?, *operands.last()?],
            verdicts: verdicts.map_or([Address::NONE; 3], |it| {
                it.map(|it| self.addresses[it.index()])
            }),
        })
    }

    /// At the start of a function of arithmetic, tries to do without its rules. They evaluate the operands in this order.
    pub fn calculate(&mut self, function: SymbolId, arity: u32) {
        let registers: Vec<Register> = Register::FIRST.onwards().take(arity as usize).collect();
        let operands: Vec<Operand> = registers.iter().copied().map(Operand::of).collect();
        let arithmetic = self.arithmetic(function, &operands);
        let Some(arithmetic) = arithmetic.filter(|it| it.operation.operands() == arity) else {
            return;
        };
        let rules = Label::new(self.here().index() + registers.len() + 1);
        for &register in &registers {
            let others = registers.iter().copied().filter(|&other| other != register);
            let site = self.site(register, others.collect());
            self.add(Instruction::Operand {
                register,
                site,
                rules,
            });
        }
        self.add(Instruction::Calculate(arithmetic));
    }

    /// In place of building a call whose value is quicker to find than that, if its arguments have theirs, looks whether they do.
    fn foresee(&mut self, function: SymbolId, operands: &[Operand]) -> Option<Operand> {
        if operands.iter().any(|it| it.register == Register::BUILT) {
            return None;
        }
        let to = self.free;
        let header = Header::call(function);
        let instruction = match self.arithmetic(function, operands) {
            Some(it) if it.operation.operands() as usize == operands.len() => {
                Instruction::Foresee(to, header, it)
            }
            _ => {
                let rows = self.shortcuts.as_ref()?.tables.get(&function)?.iter();
                let row = |&(constant, result): &(SymbolId, TermId)| {
                    let constant = Header::constructor(constant).with_ground();
                    (constant, self.addresses[result.index()])
                };
                Instruction::LookUp(to, header, operands[0], rows.map(row).collect())
            }
        };
        // The words that wait to be built are built later, and may refer to this.
        self.code.instructions.push(instruction);
        let mut free = self.free;
        self.register(&mut free);
        self.free = free;
        Some(Operand::of(to))
    }

    /// The header of the frames that save these registers, and go on at the next instruction.
    pub fn site(&mut self, target: Register, saved: Vec<Register>) -> Header {
        self.code.shapes.push(Shape {
            size: frame::SAVED + saved.len() as u32,
            next: self.here(),
            target,
            saved: Saved::new(&saved),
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
        let nodes = self.inlined(nodes);
        self.build(&nodes, places)
    }

    fn inlined<'n>(&self, nodes: &'n [Postfix]) -> Cow<'n, [Postfix]> {
        match &self.shortcuts {
            Some(shortcuts) => Cow::Owned(shortcuts.inline(nodes)),
            None => Cow::Borrowed(nodes),
        }
    }

    /// Says which registers the next expressions may use for themselves.
    pub fn leave_free(&mut self, free: Register) {
        self.free = free;
    }

    fn build(&mut self, nodes: &[Postfix], places: &Places) -> Vec<Operand> {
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
                    let arguments = stack.split_off(stack.len() - arity as usize);
                    self.foresee(symbol, &arguments).unwrap_or_else(|| {
                        let fields = self.number(number).into_iter().chain(arguments);
                        self.node(Header::call(symbol), fields)
                    })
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
        self.leave_free(free);
        let is_goal = position as usize == self.problem.rules.len();
        if is_goal {
            // A shortcut would allocate between `Record` and the variables that it notes. The goal is compiled last.
            self.shortcuts = None;
        }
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
            return self.right_side(&self.inlined(right), &places);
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

    fn right_side(&mut self, nodes: &[Postfix], places: &Places) {
        let instruction = match nodes {
            [arguments @ .., Postfix::Call { symbol, number, .. }] => {
                let arguments = self.build(arguments, places);
                let arguments: Vec<Operand> =
                    self.number(*number).into_iter().chain(arguments).collect();
                Instruction::Call {
                    words: self.take_words(),
                    moves: self.moves(&arguments, self.free),
                    header: Header::call(*symbol),
                    // `link` fills it in.
                    body: Label::default(),
                }
            }
            [Postfix::Variable(slot)] => Instruction::Evaluate(places[slot]),
            _ => {
                let term = self.build(nodes, places)[0];
                Instruction::Return(self.take_words(), term)
            }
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
