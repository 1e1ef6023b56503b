//! Derivations, proofs and search trees for people to read.
//!
//! Terms are set once, as lines that know their parts (`line.rs`). Each format spells those parts out
//! and escapes them in one place.

mod all_solutions;
mod brc;
mod content;
mod cpf;
mod dot;
mod export;
mod graph;
mod html;
mod latex;
mod layout;
mod line;
mod program;
mod proof;
mod refutation;
mod search_tree;
mod set_graph;
mod set_tree;
mod setter;
mod shorten;
mod text;
mod trace;

pub use all_solutions::export_tree;
pub use cpf::{CpfError, export_cpf};
pub use export::{Export, ExportError, Format, Part};
pub use graph::{ExpressionGraph, GraphLabel, GraphNode};
pub use latex::figure::{RuleFigure, latex_table};
pub use refutation::export_refutation;
pub use search_tree::{Fate, SearchTree, TreeNode};
pub use trace::{Piece, Snapshot, Trace, TraceStep};
