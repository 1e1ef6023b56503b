//! From the certificate of a solved goal to an answer, a fault, or neither.

use std::sync::Arc;

use narrowcert_certs::{Certificate, Rejected, Stage, verify_proof};
use narrowcert_constraints::{Finding, Scheduler, discharge};
use narrowcert_kernel::{Claim, Head, Hypothesis, Reason};
use narrowcert_syntax::{Declarations, Printer};

use super::{Answer, Fault, NoAnswer};
use crate::{Options, OwnedDescription};

/// How many symbols of each side of an obligation a message shows.
const BUDGET: usize = 60;

/// Judges the solved goals of one search.
pub(crate) struct Judge {
    /// The labels of the rules that call the solvers.
    solver_rules: Vec<String>,
    as_printed: bool,
    declarations: Option<Arc<Declarations>>,
    scheduler: Option<Scheduler>,
}

impl Judge {
    pub fn new(calculus: &OwnedDescription, options: &Options) -> Judge {
        let solver_rules = calculus
            .inferences
            .iter()
            .filter(|rule| rule.fixed.calls_solvers);
        Judge {
            solver_rules: solver_rules.map(|rule| rule.label().to_owned()).collect(),
            as_printed: options.as_printed,
            scheduler: options.scheduler.clone(),
            declarations: options.declarations.clone(),
        }
    }

    /// Whether the proof is needed even if the answer is not to be checked: only the proof shows what
    /// is done with a function after the solvers have replaced it.
    pub fn needs_proof(&self, claim: &Claim) -> bool {
        let mut hypotheses = claim.hypotheses.iter();
        let mut terms = claim.problem.terms.iter();
        !self.as_printed
            && hypotheses
                .any(|open| open.theory.is_some() && open.equation.left != open.equation.right)
            && terms.any(|(_, head, _)| matches!(head, Head::Lambda(_)))
    }

    /// The answer of a derivation of so many steps. The certificate must have its proof if `checks`, or
    /// if [`Judge::needs_proof`].
    pub fn answer(
        &self,
        certificate: Certificate,
        checks: bool,
        steps: u64,
    ) -> Result<Answer, NoAnswer> {
        let mut doubtful_values = Vec::new();
        let findings = if checks || self.needs_proof(&certificate.claim) {
            match verify_proof(&certificate) {
                Ok(accepted) => {
                    doubtful_values = accepted.judged.doubtful_values;
                    accepted.judged.findings
                }
                Err(rejected) => return Err(self.no_answer(certificate, rejected)),
            }
        } else {
            let findings = discharge(&certificate.claim);
            if findings.iter().any(|finding| finding.fault().is_some()) {
                return Err(self.by_obligations(certificate, &findings));
            }
            findings
        };

        self.keeps_to_declarations(&certificate.claim)?;
        Ok(Answer {
            certificate: Arc::new(certificate),
            run: None,
            is_checked: checks,
            steps,
            findings,
            doubtful_values,
        })
    }

    pub fn keeps_to_declarations(&self, claim: &Claim) -> Result<(), NoAnswer> {
        match &self.declarations {
            // A calculus brings in no constructor of its own.
            Some(declarations) => declarations.check_own(claim).map_err(NoAnswer::IllTyped),
            None => Ok(()),
        }
    }

    fn no_answer(&self, certificate: Certificate, rejected: Rejected) -> NoAnswer {
        match rejected.stage {
            // The rules cannot tell beforehand that the solvers will write a function in another way,
            // nor to what it will be applied. So this is a condition on the finished derivation.
            Stage::Kernel(rejection) if !self.as_printed => match rejection.reason() {
                Reason::NotByValue { term } => {
                    let printer = Printer::new(&certificate.claim.problem).budget(BUDGET);
                    NoAnswer::Undefined(format!(
                        "an answer is left out: it applies a function that the solvers have replaced to `{}`",
                        printer.term(*term)
                    ))
                }
                _ => NoAnswer::Fault(Fault::rejected(certificate, &rejection)),
            },
            Stage::Kernel(rejection) => NoAnswer::Fault(Fault::rejected(certificate, &rejection)),
            Stage::Theory(findings) if findings.iter().any(|it| it.fault().is_some()) => {
                self.by_obligations(certificate, &findings)
            }
            _ => NoAnswer::Undefined(rejected.reason),
        }
    }

    /// An answer in which a term has no value is none. One with a false obligation is the fault of the
    /// last step that called the solvers, unless one of them has only offered candidates, or they have
    /// left a constraint open.
    fn by_obligations(&self, certificate: Certificate, findings: &[Finding]) -> NoAnswer {
        let claim = &certificate.claim;
        let printer = Printer::new(&claim.problem).budget(BUDGET);
        let mut refuted = None;
        for (finding, hypothesis) in findings.iter().zip(&claim.hypotheses) {
            let obligation = || printer.equation(&hypothesis.equation);
            match finding {
                Finding::Undefined(why) => {
                    return NoAnswer::Undefined(format!("{why} in `{}`", obligation()));
                }
                Finding::Refuted if refuted.is_none() && is_false_alone(claim, hypothesis) => {
                    refuted = Some(obligation());
                }
                _ => {}
            }
        }
        let scheduler = self.scheduler.as_ref();
        let has_left_open = scheduler.is_some_and(Scheduler::has_left_open);
        let Some(refuted) = refuted.filter(|_| !has_left_open) else {
            let why = "an answer is left out: its conditions contradict each other";
            return NoAnswer::Undefined(why.to_owned());
        };
        if scheduler.is_some_and(Scheduler::has_candidates) {
            return NoAnswer::Undefined(format!(
                "a solver's candidate is dropped, since `{refuted}` is false"
            ));
        }
        let reason = format!("a solver is wrong: the obligation `{refuted}` is false");
        let step = self.last_solver_step(&certificate);
        NoAnswer::Fault(Fault::new(certificate, step, reason))
    }

    fn last_solver_step(&self, certificate: &Certificate) -> Option<(usize, String)> {
        let derivation = certificate.derivation.as_ref()?;
        for (position, step) in derivation.steps.iter().enumerate().rev() {
            let label = &derivation.labels[usize::from(step.label)];
            if self.solver_rules.contains(label) {
                return Some((position, label.clone()));
            }
        }
        None
    }
}

/// Whether an obligation is refuted without the others, which the solvers may merely have left open.
fn is_false_alone(claim: &Claim, obligation: &Hypothesis) -> bool {
    let mut alone = claim.clone();
    alone.hypotheses = vec![obligation.clone()];
    matches!(discharge(&alone)[..], [Finding::Refuted])
}
