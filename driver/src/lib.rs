//! The driver: goals and steps, the search, the fold of a derivation into a proof, and program analysis. It knows no
//! particular calculus.
//!
//! To add a calculus, implement [`Calculus`] and [`Rules`]. An engine with data structures of its own implements
//! [`Evaluator`] and [`Engine`].

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
mod calculus;
mod draft;
mod equation;
mod evaluator;
mod fold;
mod goal;
pub mod justify;
mod options;
mod program;
mod proving;
mod recorder;
mod refusal;
mod replay;
mod rules;
mod search;
mod step;
mod table;
mod task;
mod terms;
mod tracer;

pub use analysis::trees::{Forest, TreeNode};
pub use analysis::{Property, TreeView, call_graph, definitional_trees, dialect_name, occurrences};
pub use calculus::{Calculus, Completeness, Description, Extension, Selecting, Solutions};
pub use draft::{Draft, Steps};
pub use equation::{Equation, EquationId, Side, Sign};
pub use evaluator::{Evaluator, Standalone};
pub use fold::{Evidence, Fold, FoldError};
pub use goal::Goal;
pub use options::{Options, Order, Selection, Target};
pub use program::{Condition, Erasure, Program, Template, Variant};
pub use recorder::Recorder;
pub use refusal::Refusal;
pub use replay::ReplayError;
pub use rules::Rules;
pub use search::{
    Answer, Budget, Engine, Event, Fault, NoAnswer, Observer, Search, Status, Stepper, same_answer,
};
pub use step::{Inference, Justification, Place, Step};
pub use table::{Table, invented_name};
pub use task::Task;
pub use terms::{Store, Term, Walk};
pub use tracer::Tracer;
