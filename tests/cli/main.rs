//! End-to-end tests, through the binary. They are one crate so that they are linked once.

mod analyze;
mod check;
mod common;
mod confluence;
mod curry;
mod engine;
mod expectations;
mod export;
#[cfg(unix)]
mod external;
mod files;
mod formats;
mod fuzzing;
mod lectures;
mod limits;
#[cfg(unix)]
mod manual;
mod programs;
mod refutations;
mod rendering;
mod repl;
mod rule_files;
mod runs;
mod solve;
mod soundness;
mod tree;
