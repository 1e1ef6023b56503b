//! The terms that calculi work on: immutable, shared, and read through a substitution.

mod lambda;
mod position;
mod store;
mod term;

pub use self::store::Store;
pub(crate) use self::store::{Resolver, Slot};
pub use self::term::{Term, Walk};
