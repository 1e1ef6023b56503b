//! Proofs to accept and to reject, and ways to disturb them. The tests of other crates include this module too.

#![allow(dead_code)]

pub mod mutate;
pub mod mutate_runs;
pub mod refutations;
pub mod runs;
pub mod script;
pub mod workloads;

pub use script::Case;

/// The scripts under `cases/`, by name.
pub const SCRIPTS: [(&str, &str); 8] = [
    ("claims", include_str!("../cases/claims.txt")),
    ("gorc", include_str!("../cases/gorc.txt")),
    ("rewriting", include_str!("../cases/rewriting.txt")),
    ("applicative", include_str!("../cases/applicative.txt")),
    ("lambda", include_str!("../cases/lambda.txt")),
    ("hypotheses", include_str!("../cases/hypotheses.txt")),
    ("theory", include_str!("../cases/theory.txt")),
    ("disjunctions", include_str!("../cases/disjunctions.txt")),
];

/// Every case of every script.
pub fn cases() -> Vec<Case> {
    SCRIPTS
        .iter()
        .flat_map(|(_, text)| script::parse(text))
        .collect()
}
