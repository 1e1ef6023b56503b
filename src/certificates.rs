//! What is done with a certificate and needs its calculus: the whole check, and exports.

use narrowcert_calculi::{Calculus, OwnedCalculus, rule_file};
use narrowcert_certs::{
    AnyCertificate, Certificate, Export, ExportError, Policy, Replay, Report, Stage,
    verify_any_with, verify_proof, verify_with,
};
use narrowcert_constraints::Finding;
use narrowcert_kernel::Rejection;
use narrowcert_kernel::machine::GoOn;
use narrowcert_syntax::Diagnostic;

/// The whole check of a certificate, as `narrowcert check` makes it: the kernel, the theory's checker,
/// the comparison with what the policy asks for, and the replay of the derivation.
///
/// An error means that the policy is at fault, as when its goal does not parse. To replay a calculus
/// of your own, use [`verify_with`].
pub fn verify<'a>(
    certificate: &'a Certificate,
    policy: &Policy<'_>,
) -> Result<Report<'a>, Diagnostic> {
    verify_with(certificate, policy, || replay_by_name(certificate))
}

/// The same for a certificate of any kind. The check of a run or a tree of runs asks `go_on` about once in a
/// millisecond, and ends with [`Report::Stopped`] if that says no.
pub fn verify_any<'a>(
    certificate: &'a AnyCertificate,
    policy: &Policy<'_>,
    go_on: GoOn,
) -> Result<Report<'a>, Diagnostic> {
    verify_any_with(certificate, policy, go_on, replay_by_name)
}

fn replay_by_name(certificate: &Certificate) -> Replay {
    match calculus_of(certificate) {
        Ok(Some(calculus)) => replay(&calculus, certificate),
        Ok(None) => Replay::NotReplayed,
        Err(why) => Replay::Failed(why),
    }
}

pub(crate) fn replay(calculus: &dyn Calculus, certificate: &Certificate) -> Replay {
    match calculus.replay(certificate, None) {
        Ok(()) => Replay::Replayed,
        Err(error) => Replay::Failed(error.to_string()),
    }
}

/// The calculus that the derivation names or carries, if there is one.
fn calculus_of(certificate: &Certificate) -> Result<Option<OwnedCalculus>, String> {
    let Some(derivation) = &certificate.derivation else {
        return Ok(None);
    };
    rule_file::of_derivation(derivation).map_err(|why| match why.location() {
        Some(place) => format!("{place}: {}", why.message()),
        None => why.message().to_owned(),
    })
}

fn calculus_name(certificate: &Certificate) -> &str {
    match &certificate.derivation {
        Some(derivation) => &derivation.calculus,
        None => "",
    }
}

/// A certificate's derivation and proof for a reader, and the kernel's rejection if the proof has a wrong step.
///
/// The derivation is replayed with the calculus that it names or carries, and theory obligations go to their checker. For a
/// calculus of your own, use [`Export::write`].
pub fn export(
    certificate: &Certificate,
    export: &Export,
) -> Result<(String, Option<Rejection>), ExportError> {
    let mut export = export.clone();
    match verify_proof(certificate) {
        Ok(accepted) => {
            if let Some((term, _)) = accepted.judged.doubtful_values.first() {
                // An export lists only hypotheses as conditions, and would show this answer without one.
                let term = accepted.verdict().term(*term);
                let why = format!("it takes {term} for a value, which is not proved to have one");
                return Err(ExportError::Refuted(why));
            }
            for (position, finding) in accepted.judged.findings.iter().enumerate() {
                if *finding == Finding::Proved {
                    export.discharged.push(position);
                }
            }
        }
        // The export shows the step at fault.
        Err(rejected) if matches!(rejected.stage, Stage::Kernel(_)) => {}
        Err(rejected) => return Err(ExportError::Refuted(rejected.reason)),
    }
    export.write(certificate, |trace| {
        let name = calculus_name(certificate);
        let calculus = calculus_of(certificate)?
            .ok_or_else(|| format!("the calculus {name:?} is not known"))?;
        calculus
            .replay(certificate, Some(trace))
            .map_err(|error| error.to_string())
    })
}
