//! Proofs that no substitution at all solves a goal, normalised or not.
//!
//! A [`Model`] is a finite ordered algebra in which every rule goes down and the goal never holds.
//! [`Determinism`] shows that an enlargement of the program is confluent, and that the goal asks one
//! term to reach two values. `docs/refutations.md` lists the side conditions and argues that they are right.
//!
//! Read the files in this order:
//!
//! | files | what they hold |
//! |---|---|
//! | `input` | what goes in |
//! | `check` | the judgement |
//! | `model` | the side conditions of a model, and the enumeration |
//! | `enlarge` | the enlarged system, its side conditions and its overlaps |
//! | `store`, `fuel` | operations on shared terms, and the bound on all work |

mod check;
mod enlarge;
mod fuel;
mod input;
mod model;
mod store;

pub use check::{NoSolutionVerdict, check_refutable, check_refutation};
pub use enlarge::{Demands, Enlarged, Overlap};
pub use fuel::Fuel;
pub use input::{Determinism, Model, Refutation};
pub use model::{Interpretation, needs_symmetry, table_arities};
