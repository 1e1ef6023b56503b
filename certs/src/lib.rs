//! The certificate format, in JSON and in binary, and its exports. `docs/certificates.md` describes it.
//!
//! Nothing here is trusted: a reader only builds tables, and the kernel judges them.

mod binary;
mod certificate;
mod document;
mod export;
mod json;
mod lean;
mod names;
mod read;
mod rows;
mod trace;
mod tree;
mod verified;

pub use certificate::{Application, Certificate, Derivation};
pub use export::{Export, ExportError, Format, Part};
pub use lean::LeanError;
pub use read::{MAX_BYTES, ReadError, VERSION};
pub use trace::{Piece, Snapshot, Trace, TraceStep};
pub use tree::{Fate, SearchTree, TreeNode};
pub use verified::{Verified, VerifiedChecker};
