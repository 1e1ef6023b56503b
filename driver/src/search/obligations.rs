//! Has the theory's checker look at the obligations of an answer.

use narrowcert_constraints::{Finding, discharge};
use narrowcert_syntax::Printer;

use super::{Answer, Fault, NoAnswer};
use crate::Description;

/// How many symbols of each side of an obligation a message shows.
const BUDGET: usize = 60;

/// The answer with its findings. One in which a term has no value is no answer, and one with a false obligation is
/// the fault of the last step that called the solvers.
pub(crate) fn judge(mut answer: Answer, calculus: &Description) -> Result<Answer, NoAnswer> {
    answer.findings = discharge(answer.claim());
    let printer = Printer::new(&answer.claim().problem).budget(BUDGET);
    let mut refuted = None;
    for (finding, hypothesis) in answer.findings.iter().zip(&answer.claim().hypotheses) {
        match finding {
            Finding::Undefined(why) => {
                return Err(NoAnswer::Undefined(format!(
                    "{why} in `{}`",
                    printer.equation(&hypothesis.equation)
                )));
            }
            Finding::Refuted if refuted.is_none() => {
                refuted = Some(printer.equation(&hypothesis.equation))
            }
            _ => {}
        }
    }
    let Some(refuted) = refuted else {
        return Ok(answer);
    };
    let step = answer
        .certificate
        .derivation
        .as_ref()
        .and_then(|derivation| {
            let labels = derivation
                .steps
                .iter()
                .map(|step| derivation.labels[usize::from(step.label)].clone());
            labels.enumerate().rfind(|(_, label)| {
                calculus
                    .inferences
                    .iter()
                    .any(|rule| rule.calls_solvers && rule.label == label)
            })
        });
    Err(NoAnswer::Fault(Fault::new(
        answer.certificate,
        step,
        format!("a solver is wrong: the obligation `{refuted}` is false"),
    )))
}
