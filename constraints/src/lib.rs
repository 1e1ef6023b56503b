//! Constraints over the real numbers (Marin 2000, chapters 6 and 7): the solvers, the strategies by which they
//! cooperate, and the scheduler that runs them. None of it is trusted: the checker is in `narrowcert-theory`.
//!
//! A calculus puts its constraints to a [`Scheduler`], which runs a [`Strategy`] on them. Some solvers are built in,
//! and the others are processes of a [`Pool`]. [`discharge`] checks the obligations that the proof is left with.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod pool;
mod scheduler;
mod solvers;
mod strategy;
mod wire;

pub use narrowcert_theory::{Constraint, Expr, Finding, Head, Op, THEORY, discharge};
pub use pool::{Pool, Settings};
pub use scheduler::{Ask, Notice, Reply, Scheduler};
pub use solvers::Branch;
pub use strategy::Strategy;
