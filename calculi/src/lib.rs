//! The lazy narrowing calculi, and `auto`, which chooses among them. What it takes to run one is re-exported from the
//! driver, which searches, folds each derivation into a proof, and has the kernel check it.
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
//! To add a calculus, write each [`Rule`] from the [`parts`], and implement [`Calculus`] and [`Rules`].

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod choice;
mod families;
pub mod parts;
pub mod rule_file;

pub use choice::{Input, Unfit};
pub use families::{all, find, registry, transformed};
pub use narrowcert_driver::{
    Answer, Applied, Attempt, Budget, Calculus, Completeness, Condition, Confluence, Criterion,
    Description, Draft, Engine, Equation, EquationId, Event, Evidence, Extension, Fault, Fold,
    FoldError, Goal, Host, Inference, Justification, NoAnswer, Observer, Options, Order,
    OwnedCalculus, OwnedCompleteness, OwnedDescription, OwnedExtension, OwnedInference, Place,
    Program, Property, Recorder, Refusal, Registry, ReplayError, Rule, Rules, Runs, Search,
    Selecting, Selection, Side, Sign, Solutions, Status, Step, Stepper, Steps, Store, Target, Task,
    Template, Term, Tracer, TreeView, Variant, call_graph, confluence, definitional_trees,
    dialect_name, justify, require, termination,
};
pub use narrowcert_engine::{Completion, Unproved, expand};
