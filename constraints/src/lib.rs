//! Constraints over the real numbers (Marin 2000, chapters 6 and 7): the solvers, the strategies by which they
//! cooperate, the scheduler that runs them, and the checker that trusts none of them.
//!
//! A calculus puts its constraints to a [`Scheduler`], which runs a [`Strategy`] on them. Some solvers are built in,
//! and the others are processes of a [`Pool`]. [`discharge`] checks the obligations that the proof is left with.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod check;
mod expr;
mod pool;
mod scheduler;
mod solvers;
mod strategy;
mod text;
mod wire;

pub use check::{Finding, discharge};
pub use expr::{Constraint, Expr, Head, Op};
pub use pool::{Pool, Settings};
pub use scheduler::{Ask, Notice, Reply, Scheduler};
pub use solvers::Branch;
pub use strategy::Strategy;

/// The theory's name in certificates.
pub const THEORY: &str = "real";
