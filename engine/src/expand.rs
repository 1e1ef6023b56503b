//! Makes a derivation and an explicit proof of a run.

use std::rc::Rc;

use narrowcert_certs::{Certificate, RunCertificate};
use narrowcert_driver::{Budget, Options, Refusal, Status, same_answer};

use crate::DEMAND;
use crate::clause::Clauses;
use crate::compile::compile;
use crate::emit::Mode;
use crate::record::Recording;

/// The certificate that the engine writes when it goes along the choices of a run that the kernel has accepted. It
/// takes some hundreds of bytes for each step. The error says why there is none.
pub fn expand(certificate: &RunCertificate) -> Result<Certificate, String> {
    let refused = |refusal: Refusal| refusal.message;
    let stopped = |_: Status| "it takes too much memory".to_owned();
    let options = Options::default();
    let problem = Rc::new(certificate.claim.problem.clone());
    let program = DEMAND.admit(problem, &options).map_err(refused)?;
    let clauses = Clauses::new(program.problem(), program.unknowns()).map_err(refused)?;
    let code = Rc::new(compile(&program, &clauses, Mode::Recording).map_err(refused)?);
    if code.trees != certificate.run.trees {
        return Err("its decision trees are not those of the engine".to_owned());
    }

    let budget = &mut Budget::new(&options);
    let mut choices = certificate.run.choices.iter().copied();
    let most = certificate.run.fuel;
    let recording = Recording::new(code, &options, most, budget, |_| choices.next());
    let Some(recording) = recording.map_err(stopped)? else {
        return Err("its choices do not lead the engine to an answer".to_owned());
    };
    let expanded = recording.certificate(&program, &clauses, &options, budget);
    let mut expanded = expanded.map_err(stopped)?;
    if !same_answer(&expanded.claim, &certificate.claim, program.unknowns()) {
        return Err("its answer is less general than the one that its choices compute".to_owned());
    }
    expanded.numerals = certificate.numerals.clone();
    Ok(expanded)
}
