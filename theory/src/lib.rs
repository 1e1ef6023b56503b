//! The theory of the real numbers: the checker that judges a claim's obligations. With the kernel it is
//! the trusted base of an answer with constraints. It calls no solver, and uses no floating point.
//!
//! | files | what they hold |
//! |---|---|
//! | `discharge`, `reader` | from a claim to a finding for each obligation and each assumed value |
//! | `expr`, `text` | terms without calls as trees, and their printer |
//! | `judge` | whether an equation or a comparison holds |
//! | `evaluate`, `functions` | from a tree to its normal form, with the conditions that define it |
//! | `algebra`, `polynomial` | normal forms: quotients of polynomials over atoms |
//! | `sign`, `interval` | the signs of normal forms |
//! | `tree` | from a normal form back to a tree |
//!
//! The built-in solvers compute with the same normal forms. That is why the modules of the algebra
//! are public, though they are no stable interface.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(hidden)]
pub mod algebra;
mod discharge;
mod evaluate;
#[doc(hidden)]
pub mod expr;
mod functions;
mod interval;
#[doc(hidden)]
pub mod judge;
#[doc(hidden)]
pub mod polynomial;
mod reader;
#[doc(hidden)]
pub mod sign;
mod text;
mod tree;

pub use discharge::{Finding, Judged, check, discharge};
pub use expr::{Constraint, Expr, Head, Op};

/// The theory's name in certificates.
pub const THEORY: &str = "real";
