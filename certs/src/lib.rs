//! Certificates: the whole check of one ([`verify_with`]), and the checker that is verified in Lean.
//!
//! The formats are in the package `narrowcert-format`, and the exports in `narrowcert-exports` and
//! `narrowcert-lean`. This package gives them one name.

mod comparison;
mod notation;
mod same_problem;
mod verified;
mod verify;
mod verify_any;

pub use narrowcert_exports::*;
pub use narrowcert_format::*;
pub use narrowcert_lean::{LeanError, refutation_theorem};
pub use verified::{Verified, VerifiedChecker};
pub use verify::{
    Accepted, Policy, Rejected, Replay, Report, Stage, proviso_text, verify_proof, verify_with,
};
pub use verify_any::{AcceptedRefutation, AcceptedTree, verify_any_with};
