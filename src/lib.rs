//! Solves equations by lazy narrowing and proves every answer.
//!
//! [`syntax`] reads a program and a goal, [`calculi`] searches for answers and proves them, [`kernel`] checks the
//! proofs, and [`certs`] stores them. [`crossval`] tests a calculus against an oracle.
//!
//! ```
//! use narrowcert::calculi::{Input, Options};
//! use narrowcert::certs::{Export, Format};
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
//!
//! // Or show its derivation and its proof to a reader.
//! let (latex, _) = narrowcert::export(&certificate, &Export::new(Format::Latex))?;
//! assert!(latex.contains(r"\begin{prooftree}"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use narrowcert_calculi as calculi;
pub use narrowcert_certs as certs;
pub use narrowcert_constraints as constraints;
pub use narrowcert_crossval as crossval;
pub use narrowcert_kernel as kernel;
pub use narrowcert_syntax as syntax;

/// A certificate's derivation and proof for a reader, and the kernel's rejection if the proof has a wrong step.
///
/// The derivation is replayed with the calculus that it names, and theory obligations go to their checker. For a
/// calculus of your own, use [`Export::write`](certs::Export::write).
pub fn export(
    certificate: &certs::Certificate,
    export: &certs::Export,
) -> Result<(String, Option<kernel::Rejection>), certs::ExportError> {
    let (claim, mut export) = (&certificate.claim, export.clone());
    let has_obligations = claim
        .hypotheses
        .iter()
        .any(|hypothesis| hypothesis.theory.is_some());
    if has_obligations && kernel::check(claim, &certificate.proof).is_ok() {
        for (position, finding) in constraints::discharge(claim).into_iter().enumerate() {
            export
                .discharged
                .extend((finding == constraints::Finding::Proved).then_some(position));
            let Some(fault) = finding.fault() else {
                continue;
            };
            let obligation = syntax::Printer::new(&claim.problem)
                .budget(60)
                .equation(&claim.hypotheses[position].equation);
            return Err(certs::ExportError::Refuted(format!(
                "the obligation `{obligation}` {fault}"
            )));
        }
    }
    export.write(certificate, |trace| {
        let name = certificate
            .derivation
            .as_ref()
            .map_or("", |derivation| &derivation.calculus);
        let calculus =
            calculi::find(name).map_err(|_| format!("the calculus {name:?} is not known"))?;
        calculus
            .replay(certificate, Some(trace))
            .map_err(|error| error.to_string())
    })
}
