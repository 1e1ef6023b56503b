//! Certificates: their formats, their exports, and the checker that is verified in Lean.
//!
//! The formats are in the package `narrowcert-format`, and the exports in `narrowcert-exports` and
//! `narrowcert-lean`. This package gives them one name.

mod verified;

pub use narrowcert_exports::*;
pub use narrowcert_format::*;
pub use narrowcert_lean::LeanError;
pub use verified::{Verified, VerifiedChecker};
