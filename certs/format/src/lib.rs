//! The certificate formats, in JSON and in binary. `docs/certificates.md` describes them.
//!
//! Nothing here is trusted: a reader only builds tables, and the kernel judges them.

mod any;
mod binary;
mod certificate;
mod document;
mod json;
mod names;
mod read;
mod replay_document;
mod rows;

pub use any::{AnyCertificate, RefutationCertificate, RunCertificate, TreeCertificate};
pub use certificate::{Application, Certificate, Derivation};
pub use names::inference_word;
pub use read::{MAX_BYTES, ReadError, VERSION};
