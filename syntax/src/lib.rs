//! The `.nar` language: reading it, elaborating it into the kernel's terms, and printing those back.
//!
//! ```
//! use narrowcert_syntax::{Printer, Program};
//!
//! let program = Program::parse("add.nar", "add 0 Y -> Y.  add (s X) Y -> s (add X Y).")?;
//! let goal = program.parse_goal("add(X, Y) == s^2(0)")?;
//! let problem = program.elaborate(Some(&goal), None)?.problem;
//! assert_eq!(Printer::new(&problem).equations(&problem.goal), "add(X, Y) == s(s(0))");
//! # Ok::<(), narrowcert_syntax::Diagnostic>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod answer;
mod ast;
mod browse;
mod curry;
mod diagnostic;
mod elaborate;
mod files;
mod forms;
mod import;
mod interner;
mod lexer;
pub mod limits;
mod lower;
mod machine;
mod mistakes;
mod notation;
mod parser;
mod prelude;
mod print;
mod printable;
mod program;
mod shared;
mod slices;
mod source;

pub use answer::{Answer, answer_text};
pub use diagnostic::Diagnostic;
pub use elaborate::{DEFAULT_SORT, Declarations, Elaborated, GoalVariable, SimpleTypes};
pub use files::{FileSystem, Files};
pub use import::Format;
pub use interner::{Interner, intern_type};
pub use lexer::{CONS, NIL, quote};
pub use lower::{Lowering, RuleOrigin, Visibility};
pub use notation::{curry_goal, is_binary_digit, is_lowered, private_symbols};
pub use print::{Printer, Sink, Token, tree_size, tree_sizes};
pub use printable::{is_unprintable, printable, printable_json};
pub use program::{Expectation, Expected, Goal, Numerals, Program, Scope, Using};
pub use slices::Slicer;
pub use source::{Location, Source, Span};

use narrowcert_deep::deep;
