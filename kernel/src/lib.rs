//! The trusted checker of narrowcert: [`check`] takes a [`Claim`] and a [`Proof`], and only it makes a [`Verdict`].
//!
//! It knows nothing of calculi, files or concrete syntax. It does not search, panic, recurse on the depth of its
//! input or walk a shared term as a tree. `docs/kernel.md` tabulates what it checks.
//!
//! Read the files in this order:
//!
//! | files | what they hold |
//! |---|---|
//! | `term`, `claim`, `proof` | the input |
//! | `checker` | the order of the checks |
//! | `typing`, `info`, `context`, `wellformed` | that the input is a claim at all |
//! | `gorc`, `rewriting`, `theory`, `formula` | the inferences and their side conditions |
//! | `matching`, `beta` | that one term is an instance of another |
//! | [`machine`] | the other kind of proof: runs, which a graph machine replays |
//! | [`refutation`] | proofs that there is no solution |
//! | `verdict`, `reason`, `print`, `show` | the output |
//! | `stamped`, `mixer` | a map and a hash function, which affect only speed |

#![forbid(unsafe_code)]
#![deny(
    missing_docs,
    clippy::indexing_slicing,
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic
)]

/// Defines an enumeration, and a method that gives each variant's text.
macro_rules! worded {
    ($(#[$about:meta])* $name:ident, $(#[$how:meta])* $method:ident { $($(#[$doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$doc])* $variant,)* }

        impl $name {
            $(#[$how])*
            pub fn $method(self) -> &'static str {
                match self { $($name::$variant => $text,)* }
            }
        }
    };
}

mod beta;
mod checker;
mod claim;
mod context;
mod formula;
mod gorc;
mod info;
pub mod machine;
mod matching;
mod mixer;
mod print;
mod proof;
mod reason;
pub mod refutation;
mod rewriting;
mod show;
mod stamped;
mod term;
mod theory;
mod typing;
mod verdict;
mod wellformed;

pub use checker::{check, check_modulo_theory};
pub use claim::*;
pub use formula::Part;
pub use proof::*;
pub use reason::Reason;
pub use term::*;
pub use verdict::{Place, Rejection, Verdict};
