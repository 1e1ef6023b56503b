//! Lazy narrowing calculi, and the driver that searches with them, folds each derivation into a proof, and has
//! the kernel check it.
//!
//! ```
//! use narrowcert_calculi::{Input, Options};
//! use narrowcert_syntax::{Printer, Program};
//!
//! let file = Program::parse("add.nar", "add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).")?;
//! let goal = file.parse_goal("add(X, s(0)) == s(s(0))")?;
//! let task = Input::new(&file, Some(&goal))?.task("clnc", &Options::default())?;
//! let answer = task.search()?.next().expect("an answer")?;
//! let claim = answer.claim();
//! assert!(answer.is_checked());
//! assert_eq!(Printer::new(&claim.problem).term(claim.answer[0].1), "s(0)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To add a calculus, implement [`Calculus`] and [`Rules`].

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
mod calculus;
mod choice;
mod equation;
mod families;
mod fold;
mod goal;
mod options;
mod program;
mod replay;
mod search;
mod step;
mod terms;
mod tracer;

pub use analysis::{Property, TreeView, call_graph, definitional_trees, dialect_name};
pub use calculus::{
    Calculus, Completeness, Description, Extension, Refusal, Rules, Selecting, Solutions,
};
pub use choice::{Input, Task, Unfit};
pub use equation::{Equation, EquationId, Side, Sign};
pub use families::{all, find, transformed};
pub use fold::{Evidence, Fold, FoldError, justify};
pub use goal::Goal;
pub use options::{Options, Order, Selection, Target};
pub use program::{Condition, Program, Template};
pub use replay::ReplayError;
pub use search::{
    Answer, Budget, Engine, Event, Fault, NoAnswer, Observer, Recorder, Search, Status, Stepper,
};
pub use step::{Draft, Inference, Justification, Place, Step, Steps, Variant};
pub use terms::{Store, Term};
pub use tracer::Tracer;
