//! The `.nar` language.

mod interner;

pub use interner::{Interner, intern_type};
