//! The words of the heap. A node is a header and then its fields; a field is the address of a node, or a number.
//!
//! | top bits | as a header |
//! |---|---|
//! | `00` | an indirection: the node has become the one at this address |
//! | `01` | the same, but backtracking will undo it; during a collection, the address of the node's copy |
//! | `10` | a call, an unbound variable or a frame, with the position of its shape |
//! | `11` | a constructor, with the position of its shape, and the bit [`GROUND`] |

use narrowcert_kernel::SymbolId;

pub(crate) const PROVISIONAL: u32 = 1 << 30;
pub(crate) const MOVED: u32 = PROVISIONAL;
pub(crate) const OTHER: u32 = 2 << 30;
pub(crate) const CONSTRUCTOR: u32 = 3 << 30;
/// The term is ground and evaluated throughout, and no backtracking changes that.
pub(crate) const GROUND: u32 = 1 << 29;
/// The bits of an address.
pub(crate) const ADDRESS: u32 = PROVISIONAL - 1;
/// Marks a field that is no address.
pub(crate) const NUMBER: u32 = 1 << 30;

pub(crate) const VARIABLE: u32 = OTHER;
/// A call under evaluation, whose arguments have been let go.
pub(crate) const BUSY: u32 = OTHER | 1;

// A frame is `[header, next frame, node, saved registers…]`. These three wait for a condition to hold.

/// Two terms that must be strictly equal.
pub(crate) const PAIR: u32 = OTHER | 2;
/// The right-hand side that follows the conditions.
pub(crate) const THEN: u32 = OTHER | 3;
/// The end of the goal.
pub(crate) const HALT: u32 = OTHER | 4;

// These three, and the frames that the compiler adds, wait for the value of their node.

/// The value is also that of the next frame's node.
pub(crate) const SAME: u32 = OTHER | 5;
/// The node is the left side of a strict equation.
pub(crate) const LEFT: u32 = OTHER | 6;
/// The node is the right side.
pub(crate) const RIGHT: u32 = OTHER | 7;

/// The shapes of the symbols come next.
const FIRST_SYMBOL: u32 = 8;

/// The position of a header's shape.
#[inline(always)]
pub(crate) fn shape(header: u32) -> usize {
    (header & (GROUND - 1)) as usize
}

pub(crate) fn constructor(symbol: SymbolId) -> u32 {
    CONSTRUCTOR | (FIRST_SYMBOL + symbol.0)
}

pub(crate) fn call(symbol: SymbolId) -> u32 {
    OTHER | (FIRST_SYMBOL + symbol.0)
}

pub(crate) fn symbol(header: u32) -> SymbolId {
    SymbolId(shape(header) as u32 - FIRST_SYMBOL)
}

/// Whether a term with this header, which is no indirection, still needs evaluation.
#[inline(always)]
pub(crate) fn is_call(header: u32) -> bool {
    (VARIABLE + 1..CONSTRUCTOR).contains(&header)
}

#[inline(always)]
pub(crate) fn is_ground(header: u32) -> bool {
    header >= CONSTRUCTOR | GROUND
}
