//! The compact code that rules are compiled to.

use rustc_hash::FxHashMap;

pub(crate) type Register = u32;

/// Always 0, so that an operand can be a constant.
pub(crate) const ZERO: Register = 0;
/// The address of what was last built.
pub(crate) const BUILT: Register = 1;
/// The current frame, while something is built.
pub(crate) const FRAME: Register = 2;
/// The left side of a strict equation, or a term on its way to a frame.
pub(crate) const A: Register = 3;
/// The right side.
pub(crate) const B: Register = 4;
/// In recording code, the number of the rule's first call.
pub(crate) const CHILDREN: Register = 5;
/// The first argument. In recording code that is the number of the call itself.
pub(crate) const FIRST: Register = 6;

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

    pub fn constant(offset: u32) -> Operand {
        Operand {
            register: ZERO,
            offset,
        }
    }
}

/// A child of a branch node in a definitional tree.
pub(crate) struct Case {
    pub header: u32,
    pub next: u32,
    /// The field that takes the place of the term in its register.
    pub field: u32,
    /// The other fields that are needed, each with its register.
    pub fields: Box<[(u32, Register)]>,
}

pub(crate) enum Instruction {
    /// The start of a function with so many arguments. It counts a step, and may collect garbage.
    Enter(u32),
    /// A branch node. It evaluates a call, under a frame with the header `site`, and narrows a variable.
    Switch {
        register: Register,
        site: u32,
        cases: Box<[Case]>,
        /// The position of each header among many cases.
        index: Option<Box<FxHashMap<u32, u32>>>,
    },
    /// A choice among rules that no argument tells apart.
    Or {
        site: u32,
        alternatives: Box<[u32]>,
    },
    /// Writes words to the heap.
    Build(Box<[Operand]>),
    Load(Register, Operand),
    /// Sets the arguments one after another, and goes to the function with this header.
    Call {
        moves: Box<[(Register, Operand)]>,
        header: u32,
    },
    /// Gives the frame a term in head normal form.
    Return(Operand),
    /// Gives the frame the head normal form of a term.
    Evaluate(Operand),
    /// Goes on with the conditions in this chain of frames.
    Require(Operand),
    /// Makes the terms in [`A`] and [`B`] strictly equal.
    Equal,
    /// Takes so many entries of the log for the calls of a rule.
    Open(u32),
    /// Notes the rule of the current call, and the extra variables that the next instruction builds.
    Record {
        clause: u32,
        calls: u32,
        extra: u32,
    },
    Fail,
    Halt,
}

/// What the nodes with one header have in common.
#[derive(Default)]
pub(crate) struct Shape {
    /// In words, with the header.
    pub size: u32,
    /// Where a call starts, past its [`Instruction::Enter`], or where a frame goes on.
    pub next: u32,
    /// The register for a frame's node.
    pub target: Register,
    /// The registers that a frame saves.
    pub saved: Box<[Register]>,
}

#[derive(Default)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    pub shapes: Vec<Shape>,
    /// The start of every heap: the program's ground constructor terms.
    pub constants: Vec<u32>,
    pub registers: usize,
    /// Where the goal starts.
    pub start: u32,
    /// For each symbol, whether one of its calls can have several values although its arguments have one.
    pub chooses: Vec<bool>,
    /// In recording code, the rules beneath each alternative of a choice, by the alternative's instruction.
    pub beneath: FxHashMap<u32, Box<[u32]>>,
}

/// The position of [`Instruction::Equal`].
pub(crate) const EQUAL: u32 = 0;
