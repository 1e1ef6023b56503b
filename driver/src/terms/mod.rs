//! The terms that calculi work on: immutable, shared, and read through a substitution.

mod lambda;
mod position;
mod store;
mod term;

pub use store::Store;
pub(crate) use store::{Resolver, Slot};
pub use term::{Term, Walk};
