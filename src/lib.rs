//! Solves equations by lazy narrowing and proves every answer.
//!
//! [`syntax`] reads a program and a goal, [`calculi`] searches for answers and proves them, [`kernel`] checks the
//! proofs, and [`certs`] stores them. [`verify`] is the whole check of a certificate. [`crossval`] tests a
//! calculus against an oracle. What the command line prints is in [`Printed`] and [`records`], and
//! [`expectations`] runs the `expect` clauses of a file.
//!
//! ```
//! use narrowcert::calculi::{Input, Options};
//! use narrowcert::certs::{Export, Format};
//! use narrowcert::syntax::Program;
//! use narrowcert::{Policy, Report};
//!
//! let file = Program::parse("add.nar", "add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).")?;
//! let goal = file.parse_goal("add(X, X) == s(s(0))")?;
//! let task = Input::new(&file, Some(&goal))?.task("auto", &Options::default())?;
//! let certificate = task.search()?.next().expect("an answer")?.into_certificate();
//!
//! // Anyone can check the certificate again, and hold it against the program and the goal.
//! let certificate = narrowcert::certs::Certificate::read(&certificate.to_json())?;
//! let mut policy = Policy::of(&file);
//! policy.goal = Some("add(X, X) == s(s(0))");
//! let Report::Accepted(accepted) = narrowcert::verify(&certificate, &policy)? else {
//!     panic!("the certificate is rejected");
//! };
//! assert_eq!(accepted.verdict().answer(), [("X".to_owned(), "s(0)".to_owned())]);
//!
//! // Or show its derivation and its proof to a reader.
//! let (latex, _) = narrowcert::export(&certificate, &Export::new(Format::Latex))?;
//! assert!(latex.contains(r"\begin{prooftree}"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod certificates;
mod completeness;
pub mod expectations;
mod feasibility;
mod figures;
pub mod flags;
mod measurements;
mod normal_form;
mod printed;
pub mod records;
mod refuting;
mod sharing;
mod slices;
mod troubles;
mod whole_answers;
pub mod wording;

pub use narrowcert_calculi as calculi;
pub use narrowcert_certs as certs;
pub use narrowcert_constraints as constraints;
pub use narrowcert_crossval as crossval;
pub use narrowcert_kernel as kernel;
pub use narrowcert_syntax as syntax;

pub use certificates::{export, verify, verify_any};
pub use completeness::{AllAnswers, prove_all};
pub use feasibility::{Feasibility, feasibility};
pub use figures::figures;
pub use measurements::Measurement;
pub use narrowcert_certs::{Policy, Report};
pub use normal_form::{NoNormalForm, NormalForm, normal_form};
pub use printed::Printed;
pub use slices::Slices;
pub use troubles::Troubles;
pub use whole_answers::{Wholeness, wholeness};
