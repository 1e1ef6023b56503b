#![forbid(unsafe_code)]
mod claim;
mod proof;
mod term;
pub use claim::*;
pub use proof::*;
pub use term::*;
