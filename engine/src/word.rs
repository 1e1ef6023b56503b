//! The words of the heap. A node is a [`Header`] and then its fields. A field is the [`Address`] of a node, or in
//! recording code a [`CallNumber`].

use std::ops::{Index, IndexMut};

use narrowcert_kernel::SymbolId;

/// What the heap and the registers hold. Only its place says whether it is a header or a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Word(u32);

/// A position in the heap. A node that is allocated later has a greater one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Address(u32);

/// The first word of a node.
///
/// | top bits | the node is |
/// |---|---|
/// | `00` | an indirection: it has become the node at this address |
/// | `01` | the same, but backtracking will undo it. During a collection, the address is that of the node's copy |
/// | `10` | a call, an unbound variable or a frame, with the position of its shape |
/// | `11` | a constructor, with the position of its shape and the bit [`GROUND`] |
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Header(u32);

/// The position of a call in the log of a recording run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CallNumber(pub u32);

const PROVISIONAL: u32 = 1 << 30;
const OTHER: u32 = 2 << 30;
const CONSTRUCTOR: u32 = 3 << 30;
/// The term is ground and evaluated throughout, and no backtracking changes that.
const GROUND: u32 = 1 << 29;
/// The bits of an address or of a call's number.
const PAYLOAD: u32 = PROVISIONAL - 1;
/// Marks a field that is no address, so that the collector leaves it alone.
const NUMBER: u32 = 1 << 30;
/// The shapes of the symbols follow those of the headers that have names.
const FIRST_SYMBOL: u32 = 10;

/// The layout of a frame: its header, then these fields.
pub(crate) mod frame {
    /// The frame that comes next.
    pub(crate) const PARENT: u32 = 1;
    /// The node whose value the frame waits for, or the first term of a condition.
    pub(crate) const NODE: u32 = 2;
    /// The first of the saved registers, or the second term of a condition.
    pub(crate) const SAVED: u32 = 3;
}

impl Word {
    pub const ZERO: Word = Word(0);

    #[inline(always)]
    pub fn header(self) -> Header {
        Header(self.0)
    }

    #[inline(always)]
    pub fn address(self) -> Address {
        Address(self.0)
    }

    #[inline(always)]
    pub fn call_number(self) -> CallNumber {
        CallNumber(self.0 & PAYLOAD)
    }

    /// Whether it is an address, and not below `start`.
    #[inline(always)]
    pub fn is_address_from(self, start: Address) -> bool {
        (start.0..NUMBER).contains(&self.0)
    }

    /// The address or the number that is so much further on.
    #[inline(always)]
    pub fn plus(self, offset: u32) -> Word {
        Word(self.0.wrapping_add(offset))
    }

    /// A number of 62 bits as two fields. Their top bit keeps them from being addresses.
    #[inline(always)]
    pub fn halves(number: i64) -> [Word; 2] {
        [number >> 31, number].map(|half| Word(half as u32 | 1 << 31))
    }

    #[inline(always)]
    pub fn number(high: Word, low: Word) -> i64 {
        i64::from((high.0 << 1) as i32) << 30 | i64::from(low.0 & !(1 << 31))
    }

    /// The offset that takes [`Word::ZERO`] to this word.
    pub fn offset(self) -> u32 {
        self.0
    }
}

impl Address {
    /// Stands for no node. The heap has a variable there, which is never bound.
    pub const NONE: Address = Address(0);
    /// No heap has more words than this.
    pub const MAX: Address = Address(PAYLOAD);

    #[inline(always)]
    pub fn new(index: usize) -> Address {
        Address(index as u32)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn word(self) -> Word {
        Word(self.0)
    }

    /// The address so many words further on. A node's fields are at 1, 2 and so on.
    #[inline(always)]
    pub fn plus(self, words: u32) -> Address {
        Address(self.0 + words)
    }
}

impl CallNumber {
    pub const GOAL: CallNumber = CallNumber(0);
    /// No log has more entries than this.
    pub const MAX: CallNumber = CallNumber(PAYLOAD);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn word(self) -> Word {
        Word(NUMBER | self.0)
    }

    #[inline(always)]
    pub fn plus(self, count: u32) -> CallNumber {
        CallNumber(self.0 + count)
    }
}

impl Header {
    pub const VARIABLE: Header = Header(OTHER);
    /// A call under evaluation, whose arguments have been let go.
    pub const BUSY: Header = Header(OTHER | 1);

    // These three frames wait for a condition to hold.

    /// Two terms that must be strictly equal.
    pub const PAIR: Header = Header(OTHER | 2);
    /// The right-hand side that follows the conditions.
    pub const THEN: Header = Header(OTHER | 3);
    /// The end of the goal.
    pub const HALT: Header = Header(OTHER | 4);

    // These three frames, and those that the compiler adds, wait for the value of their node.

    /// The value is also that of the next frame's node.
    pub const SAME: Header = Header(OTHER | 5);
    /// The node is the left side of a strict equation.
    pub const LEFT: Header = Header(OTHER | 6);
    /// The node is the right side.
    pub const RIGHT: Header = Header(OTHER | 7);

    /// An integer, packed into the two fields.
    pub const INTEGER: Header = Header(CONSTRUCTOR | GROUND | 8);
    /// The same for the binary digits of a positive number.
    pub const DIGITS: Header = Header(CONSTRUCTOR | GROUND | 9);

    #[inline(always)]
    pub fn is_packed(self) -> bool {
        self == Header::INTEGER || self == Header::DIGITS
    }

    pub fn constructor(symbol: SymbolId) -> Header {
        Header(CONSTRUCTOR | (FIRST_SYMBOL + symbol.0))
    }

    pub fn call(symbol: SymbolId) -> Header {
        Header(OTHER | (FIRST_SYMBOL + symbol.0))
    }

    /// The header of the frames with this shape.
    pub fn frame(shape: usize) -> Header {
        Header(OTHER | shape as u32)
    }

    #[inline(always)]
    pub fn indirection(target: Address) -> Header {
        Header(target.0)
    }

    /// An indirection that backtracking will undo.
    #[inline(always)]
    pub fn provisional(target: Address) -> Header {
        Header(PROVISIONAL | target.0)
    }

    #[inline(always)]
    pub fn word(self) -> Word {
        Word(self.0)
    }

    #[inline(always)]
    pub fn is_indirection(self) -> bool {
        self.0 < OTHER
    }

    #[inline(always)]
    pub fn is_provisional(self) -> bool {
        (PROVISIONAL..OTHER).contains(&self.0)
    }

    /// Where an indirection leads.
    #[inline(always)]
    pub fn target(self) -> Address {
        Address(self.0 & PAYLOAD)
    }

    /// Whether a term with this header still needs evaluation.
    #[inline(always)]
    pub fn is_call(self) -> bool {
        (OTHER + 1..CONSTRUCTOR).contains(&self.0)
    }

    #[inline(always)]
    pub fn is_constructor(self) -> bool {
        self.0 >= CONSTRUCTOR
    }

    #[inline(always)]
    pub fn is_ground(self) -> bool {
        self.0 >= CONSTRUCTOR | GROUND
    }

    /// Whether a frame with this header waits for the value of its node, and not for a condition.
    pub fn awaits_value(self) -> bool {
        self.0 >= Header::SAME.0
    }

    /// The same header with the bit [`GROUND`]. Two terms have the same root if this is the same for both.
    #[inline(always)]
    pub fn with_ground(self) -> Header {
        Header(self.0 | GROUND)
    }

    /// The position of its shape. It must be no indirection.
    #[inline(always)]
    pub fn shape(self) -> usize {
        (self.0 & (GROUND - 1)) as usize
    }

    /// The symbol of a constructor or a call.
    pub fn symbol(self) -> SymbolId {
        SymbolId(self.shape() as u32 - FIRST_SYMBOL)
    }
}

/// Lets a slice and a vector of `$item` be indexed by `$key`, through the function `$index`.
macro_rules! indexed_by {
    ($key:ty, $index:path, $item:ty) => {
        indexed_by!($key, $index, $item, [$item]);
        indexed_by!($key, $index, $item, Vec<$item>);
    };
    ($key:ty, $index:path, $item:ty, $table:ty) => {
        impl Index<$key> for $table {
            type Output = $item;

            #[inline(always)]
            fn index(&self, key: $key) -> &$item {
                &self[$index(key)]
            }
        }

        impl IndexMut<$key> for $table {
            #[inline(always)]
            fn index_mut(&mut self, key: $key) -> &mut $item {
                &mut self[$index(key)]
            }
        }
    };
}
pub(crate) use indexed_by;

indexed_by!(Address, Address::index, Word);
