//! Solves equations by lazy narrowing and proves every answer.
//!
//! ```
//! use narrowcert::calculi::{Input, Options};
//! use narrowcert::syntax::Program;
//!
//! let file = Program::parse("add.nar", "add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).")?;
//! let goal = file.parse_goal("add(X, X) == s(s(0))")?;
//! let task = Input::new(&file, Some(&goal))?.task("auto", &Options::default())?;
//! let certificate = task.search()?.next().expect("an answer")?.into_certificate();
//!
//! // Anyone can check the certificate again, with the kernel alone.
//! let certificate = narrowcert::certs::Certificate::read(&certificate.to_json())?;
//! let verdict = narrowcert::kernel::check(&certificate.claim, &certificate.proof)?;
//! assert_eq!(verdict.answer(), [("X".to_owned(), "s(0)".to_owned())]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use narrowcert_calculi as calculi;
pub use narrowcert_certs as certs;
pub use narrowcert_crossval as crossval;
pub use narrowcert_kernel as kernel;
pub use narrowcert_syntax as syntax;
