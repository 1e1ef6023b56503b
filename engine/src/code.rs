//! The compact code that rules are compiled to.

use std::ops::{Index, IndexMut, Range};

use narrowcert_kernel::SymbolId;
use narrowcert_kernel::machine::DecisionTree;
use rustc_hash::FxHashMap;

use crate::integers::{Integers, Operation};
use crate::word::{Address, Header, Word, indexed_by};

/// A register of the machine. From [`Register::FIRST`] on they hold a call's arguments, and parts of them.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Register(u32);

impl Register {
    /// Always 0, so that an operand can be a constant.
    pub const ZERO: Register = Register(0);
    /// The address of what was last built.
    pub const BUILT: Register = Register(1);
    /// The current frame, while something is built.
    pub const FRAME: Register = Register(2);
    /// The left side of a strict equation, or a term on its way to a frame.
    pub const A: Register = Register(3);
    /// The right side.
    pub const B: Register = Register(4);
    /// In recording code, the number of the rule's first call.
    pub const CHILDREN: Register = Register(5);
    /// Nothing reads it. It fills the places of a list of registers that has a fixed length.
    pub const SPARE: Register = Register(6);
    /// The first argument. In recording code that is the number of the call itself.
    pub const FIRST: Register = Register(7);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn plus(self, count: u32) -> Register {
        Register(self.0 + count)
    }

    /// This register and those after it.
    pub fn onwards(self) -> impl Iterator<Item = Register> {
        (self.0..).map(Register)
    }
}

/// The position of an instruction.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Label(u32);

impl Label {
    // All code starts with these four instructions, at which the frames that have names go on.
    pub const EQUAL: Label = Label(0);
    pub const EVALUATE: Label = Label(1);
    pub const HALT: Label = Label(2);
    pub const RETURN: Label = Label(3);

    pub fn new(index: usize) -> Label {
        Label(index as u32)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn next(self) -> Label {
        Label(self.0 + 1)
    }

    #[inline(always)]
    pub fn previous(self) -> Label {
        Label(self.0 - 1)
    }
}

indexed_by!(Register, Register::index, Word);
indexed_by!(Label, Label::index, Instruction);
indexed_by!(Header, Header::shape, Shape);

/// The sum of a register and a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Operand {
    pub register: Register,
    pub offset: u32,
}

impl Operand {
    pub fn of(register: Register) -> Operand {
        Operand {
            register,
            offset: 0,
        }
    }

    pub fn constant(word: Word) -> Operand {
        Operand {
            register: Register::ZERO,
            offset: word.offset(),
        }
    }
}

/// How many words are built at a time. A loop over so many is unrolled, and the words too many do no harm.
pub(crate) const CHUNK: usize = 3;

/// Nodes that are written to the top of the heap.
#[derive(Default)]
pub(crate) struct Words {
    pub chunks: Box<[[Operand; CHUNK]]>,
    pub length: u32,
}

impl Words {
    pub fn new(words: &[Operand]) -> Words {
        let padding = Operand::of(Register::ZERO);
        let padded =
            |chunk: &[Operand]| std::array::from_fn(|at| *chunk.get(at).unwrap_or(&padding));
        Words {
            chunks: words.chunks(CHUNK).map(padded).collect(),
            length: words.len() as u32,
        }
    }
}

/// The registers that a frame saves. Most save two at most, and those need no loop.
#[derive(Clone)]
pub(crate) struct Saved {
    pub first: [Register; 2],
    pub others: Box<[Register]>,
    pub count: u32,
}

impl Saved {
    pub fn new(registers: &[Register]) -> Saved {
        Saved {
            first: std::array::from_fn(|at| *registers.get(at).unwrap_or(&Register::SPARE)),
            others: registers.get(2..).unwrap_or_default().into(),
            count: registers.len() as u32,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Register> {
        let all = self.first.iter().chain(&self.others);
        all.copied().take(self.count as usize)
    }
}

impl Default for Saved {
    fn default() -> Saved {
        Saved::new(&[])
    }
}

/// A child of a branch node in a definitional tree.
#[derive(Clone)]
pub(crate) struct Case {
    /// It has the bit of a ground term.
    pub header: Header,
    pub next: Label,
    /// Whether the child is a call with its arguments in place, so that `next` is the body of that function.
    pub is_call: bool,
    /// The field that takes the place of the term in its register.
    pub field: u32,
    /// The other fields that are needed, each with its register.
    pub fields: Box<[(u32, Register)]>,
}

/// A branch node of a definitional tree. It evaluates a call, and narrows a variable.
pub(crate) struct Switch {
    /// Holds the term to look at.
    pub register: Register,
    /// The header of the frame that waits while a call is evaluated, and what that saves.
    pub site: Header,
    pub saved: Saved,
    /// There is at least one.
    pub cases: Box<[Case]>,
    /// The first and the last of them again, to be found without a loop.
    pub ends: [Case; 2],
    /// The position of each header among many cases.
    pub index: Option<Box<FxHashMap<Header, u32>>>,
}

impl Switch {
    /// The case for a constructor, if some rule has it.
    #[inline(always)]
    pub fn case(&self, constructor: Header) -> Option<&Case> {
        let header = constructor.with_ground();
        match &self.index {
            None => self.cases.iter().find(|case| case.header == header),
            Some(index) => index.get(&header).map(|&case| &self.cases[case as usize]),
        }
    }
}

/// An operation on packed integers.
#[derive(Clone, Copy)]
pub(crate) struct Arithmetic {
    pub operation: Operation,
    /// An operation with one operand has it twice.
    pub operands: [Operand; 2],
    /// What a comparison gives for less, equal and greater.
    pub verdicts: [Address; 3],
}

#[repr(u8)]
pub(crate) enum Instruction {
    /// The start of a function with so many arguments. It counts a step, and may collect garbage.
    Enter(u32),
    Switch(Switch),
    /// A choice among rules that no argument tells apart. A frame with the header `site` saves the registers.
    Or {
        site: Header,
        alternatives: Box<[Label]>,
    },
    /// Writes words to the heap.
    Build(Words),
    Load(Register, Operand),
    /// Builds, sets the arguments one after another, and goes to the `body` of the function with this header.
    Call {
        words: Words,
        moves: Box<[(Register, Operand)]>,
        header: Header,
        body: Label,
    },
    /// Builds, and gives the frame a term in head normal form.
    Return(Words, Operand),
    /// Gives the frame the head normal form of a term.
    Evaluate(Operand),
    /// Goes on with the conditions in this chain of frames.
    Require(Operand),
    /// Makes the terms in [`Register::A`] and [`Register::B`] strictly equal.
    Equal,
    /// Takes so many entries of the log for the calls of a rule.
    Open(u32),
    /// Notes the rule of the current call, and the extra variables that the next instruction builds.
    Record {
        clause: u32,
        calls: u32,
        extra: u32,
    },
    /// Evaluates an operand of arithmetic, and goes on if it is packed. Otherwise the function's `rules` take over.
    Operand {
        register: Register,
        site: Header,
        rules: Label,
    },
    /// Gives the frame the result, if that can be packed. Otherwise it goes on.
    Calculate(Arithmetic),
    /// Sets a register to the result if the operands are packed already, and otherwise to a call of the function.
    Foresee(Register, Header, Arithmetic),
    /// The same for a function that takes these constants to these terms.
    LookUp(Register, Header, Operand, Box<[(Header, Address)]>),
    Fail,
    Halt,
}

/// What the nodes with one header have in common.
#[derive(Default)]
pub(crate) struct Shape {
    /// In words, with the header.
    pub size: u32,
    /// Where a call starts, past its [`Instruction::Enter`], or where a frame goes on.
    pub next: Label,
    /// The register for a frame's node.
    pub target: Register,
    /// The registers that a frame saves.
    pub saved: Saved,
}

#[derive(Default)]
pub(crate) struct Code {
    /// There are some if the code packs integers.
    pub integers: Option<Integers>,
    pub instructions: Vec<Instruction>,
    pub shapes: Vec<Shape>,
    /// The start of every heap: the program's ground constructor terms.
    pub constants: Vec<Word>,
    /// How many registers it uses.
    pub registers: usize,
    /// Each function, with the positions of its instructions.
    pub functions: Vec<(SymbolId, Range<usize>)>,
    /// Where the goal starts.
    pub start: Label,
    /// For each symbol, whether one of its calls can have several values although its arguments have one.
    pub chooses: Vec<bool>,
    /// In recording code, the rules beneath each alternative of a choice but the last, by the alternative's label.
    pub beneath: FxHashMap<Label, Box<[u32]>>,
    /// The same decisions for the kernel's machine: a tree for each function that has rules.
    pub trees: Vec<DecisionTree>,
}
