//! The driver: goals and steps, the search, the fold of a derivation into a proof, and program analysis. It knows no
//! particular calculus.
//!
//! To add a calculus, write each [`Rule`], and implement [`Calculus`] and [`Rules`]. One that is made at run time
//! is an [`OwnedCalculus`]. An engine with data structures of its own implements
//! [`Evaluator`] and [`Engine`].

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod admission;
mod analysis;
mod attempt;
mod calculus;
mod description;
mod draft;
mod equation;
mod evaluator;
mod fold;
mod goal;
mod host;
pub mod justify;
mod options;
mod program;
mod property;
mod proving;
mod recorder;
mod refusal;
mod registry;
mod replay;
mod rules;
mod search;
mod step;
mod table;
mod task;
mod terms;
mod tracer;

pub use analysis::trees::{DefinitionalNode, Forest};
pub use analysis::{
    Confluence, Criterion, TreeView, call_graph, confluence, definitional_trees, dialect_name,
    occurrences, termination,
};
pub use attempt::{Applied, Attempt, Rule, require};
pub use calculus::{Calculus, OwnedCalculus};
pub use description::{
    Completeness, Description, Extension, OwnedCompleteness, OwnedDescription, OwnedExtension,
    Selecting, Solutions,
};
pub use draft::{Draft, Steps};
pub use equation::{Equation, EquationId, Side, Sign};
pub use evaluator::{Evaluator, Standalone};
pub use fold::{Evidence, Fold, FoldError};
pub use goal::Goal;
pub use host::Host;
pub use options::{Options, Order, Selection, Target};
pub use program::{Condition, Erasure, Program, Template, Variant};
pub use property::Property;
pub use recorder::Recorder;
pub use refusal::Refusal;
pub use registry::Registry;
pub use replay::ReplayError;
pub use rules::Rules;
pub use search::{
    Answer, Budget, Engine, Event, Fault, NoAnswer, Observer, Runs, Search, Status, Stepper,
    same_answer,
};
pub use step::{Inference, Justification, OwnedInference, Place, Step};
pub use table::{Table, invented_name};
pub use task::Task;
pub use terms::{Store, Term, Walk};
pub use tracer::Tracer;
