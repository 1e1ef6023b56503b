//! The certificate format.

mod certificate;

pub use certificate::{Application, Certificate, Derivation};
