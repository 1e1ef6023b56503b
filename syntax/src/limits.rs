//! The sizes past which input is refused at once.

/// The length of a source, in bytes.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;
/// The symbols and variables of a source, with `s^n(0)` and numerals written out.
pub const MAX_NODES: usize = 20_000_000;
/// Brackets, abstractions and right-hand operands inside one another.
pub const MAX_NESTING: usize = 1_000_000;
/// The braces of a goal inside one another.
pub const MAX_BRACES: usize = 200;
/// The arguments of one application.
pub const MAX_ARGUMENTS: usize = 4096;
/// The binders in scope at one place.
pub const MAX_BINDERS: usize = 65_535;
/// The sorts and arrows of one type, written out.
pub const MAX_TYPE_SIZE: usize = 10_000;
/// The steps that normalising may take, beyond ten for each symbol and variable of the input.
pub const NORMALISATION_FUEL: usize = 2_000_000;
/// The decimal digits of an integer of the prelude.
pub const MAX_DIGITS: usize = 100_000;
