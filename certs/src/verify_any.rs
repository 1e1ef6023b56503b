//! The whole check of a certificate of any kind. Runs and trees of runs go to the kernel's machine.

use narrowcert_kernel::machine::{AllSolutionsVerdict, GoOn, Stop, check_run, check_tree};
use narrowcert_kernel::refutation::{NoSolutionVerdict, check_refutation};
use narrowcert_kernel::{Dialect, Logic};
use narrowcert_syntax::{Diagnostic, Numerals, Program, is_lowered};
use narrowcert_theory::Judged;

use crate::verify::{Fit, fit, fit_problem, unknown_function};
use crate::{
    Accepted, AnyCertificate, Certificate, Policy, RefutationCertificate, Rejected, Replay, Report,
    RunCertificate, Stage, TreeCertificate, verify_with,
};

/// What is known of a tree of runs that passes the check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AcceptedTree<'a> {
    /// The kernel's verdict, whose printer gives the goal and the answers.
    pub verdict: AllSolutionsVerdict<'a>,
    /// The claim's dialect, if the problem is written in another or could be read in another.
    pub reading: Option<Dialect>,
}

/// What is known of a refutation that passes the check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AcceptedRefutation<'a> {
    /// The kernel's verdict, whose printer gives the goal.
    pub verdict: NoSolutionVerdict<'a>,
    /// The certificate.
    pub certificate: &'a RefutationCertificate,
}

/// As [`verify_with`], for any kind of certificate. `replay` is called only for an explicit proof.
///
/// A run can take far longer than its size suggests, so the machine asks `go_on` as it goes. If that says
/// no, the report is [`Report::Stopped`].
pub fn verify_any_with<'a>(
    certificate: &'a AnyCertificate,
    policy: &Policy<'_>,
    go_on: GoOn,
    replay: impl FnOnce(&Certificate) -> Replay,
) -> Result<Report<'a>, Diagnostic> {
    match certificate {
        AnyCertificate::Proof(proof) => verify_with(proof, policy, || replay(proof)),
        AnyCertificate::Run(run) => verify_run(run, policy, go_on),
        AnyCertificate::Tree(tree) => verify_tree(tree, policy, go_on),
        AnyCertificate::Refutation(refutation) => verify_refutation(refutation, policy),
        _ => Err(Diagnostic::new("this kind of certificate has no check")),
    }
}

fn verify_run<'a>(
    certificate: &'a RunCertificate,
    policy: &Policy<'_>,
    go_on: GoOn,
) -> Result<Report<'a>, Diagnostic> {
    let verdict = match check_run(&certificate.claim, &certificate.run, go_on) {
        Ok(verdict) => verdict,
        Err(stop) => return Ok(without_verdict(stop)),
    };
    let numerals = numeral_names(&certificate.numerals);
    Ok(match fit(&certificate.claim, numerals.as_ref(), policy)? {
        Fit::No(rejected) => Report::Rejected(rejected),
        fit => Report::Accepted(Accepted {
            judged: Judged::without_theory(verdict),
            replayed: None,
            reading: fit.reading(),
        }),
    })
}

fn verify_tree<'a>(
    certificate: &'a TreeCertificate,
    policy: &Policy<'_>,
    go_on: GoOn,
) -> Result<Report<'a>, Diagnostic> {
    let verdict = match check_tree(&certificate.claim, &certificate.tree, go_on) {
        Ok(verdict) => verdict,
        Err(stop) => return Ok(without_verdict(stop)),
    };
    // A solution serves for the logics that prove more. That there is no other does not:
    // `double(coin) == 1` has none in GORC, and holds by rewriting.
    let stated = policy.program.and_then(Program::semantics);
    let mut required = policy.logic.into_iter().chain(stated);
    if let Some(other) = required.find(|&logic| logic != Logic::Gorc) {
        let reason = format!(
            "it covers the solutions in the logic gorc, and {} may have more",
            other.name()
        );
        let stage = Stage::Logic;
        return Ok(Report::Rejected(Rejected { stage, reason }));
    }
    let numerals = numeral_names(&certificate.numerals);
    let claim = &certificate.claim.claim;
    if let Some(rejected) = unknown_function(claim, policy)? {
        return Ok(Report::Rejected(rejected));
    }
    Ok(match fit(claim, numerals.as_ref(), policy)? {
        Fit::No(rejected) => Report::Rejected(rejected),
        fit => Report::AllSolutions(AcceptedTree {
            verdict,
            reading: fit.reading(),
        }),
    })
}

fn verify_refutation<'a>(
    certificate: &'a RefutationCertificate,
    policy: &Policy<'_>,
) -> Result<Report<'a>, Diagnostic> {
    let reject = |stage, reason| Ok(Report::Rejected(Rejected { stage, reason }));
    let claim = &certificate.claim;
    let verdict = match check_refutation(claim, &certificate.refutation) {
        Ok(verdict) => verdict,
        Err(rejection) => return Ok(without_verdict(Stop::Rejected(rejection))),
    };
    // A refutation serves for the logics that prove less.
    let stated = policy.program.and_then(Program::semantics);
    if let Some(required) = policy.logic.into_iter().chain(stated).max()
        && required > claim.logic
    {
        let reason = format!(
            "it refutes the goal in the logic {}, and {} may have solutions",
            claim.logic.name(),
            required.name()
        );
        return reject(Stage::Logic, reason);
    }
    let numerals = numeral_names(&certificate.numerals);
    match fit_problem(claim, numerals.as_ref(), policy)? {
        Fit::No(rejected) => return Ok(Report::Rejected(rejected)),
        // `F(a) = b` has no applicative solution, and a higher-order one.
        Fit::Program { written, .. } if written > claim.problem.dialect => {
            let reason = "it reads the problem without λ-terms, which may be solutions";
            return reject(Stage::Problem, reason.to_owned());
        }
        // `X == 0, X == 1` reaches no rule, and holds for `X = coin`.
        Fit::Program { .. } if is_lowered(&claim.problem) => {
            let reason =
                "it has only the rules that the goal reaches, and a solution may use others";
            return reject(Stage::Problem, reason.to_owned());
        }
        _ if policy.program.is_some_and(Program::has_constraints) => {
            let reason = "it knows no theory, and the file has constraints";
            return reject(Stage::Problem, reason.to_owned());
        }
        _ => {}
    }
    Ok(Report::NoSolution(AcceptedRefutation {
        verdict,
        certificate,
    }))
}

fn without_verdict(stop: Stop) -> Report<'static> {
    match stop {
        Stop::Rejected(rejection) => Report::Rejected(Rejected {
            reason: rejection.to_string(),
            stage: Stage::Kernel(rejection),
        }),
        _ => Report::Stopped,
    }
}

fn numeral_names(names: &Option<(String, String)>) -> Option<Numerals> {
    let (zero, successor) = names.clone()?;
    Some(Numerals { zero, successor })
}
