//! The lines of `check --json`.

use narrowcert_calculi::{Status, dialect_name};
use narrowcert_certs::{
    Accepted, AcceptedRefutation, AcceptedTree, AnyCertificate, Rejected, Report, Stage,
};
use narrowcert_constraints::Finding;
use serde::{Deserialize, Serialize};

use super::Bindings;

/// What is found of one file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum CheckRecord {
    /// The certificate passes.
    Accepted(AcceptedRecord),
    /// The tree of runs passes.
    AllSolutions(AllSolutionsRecord),
    /// The refutation passes.
    NoSolution(NoSolutionRecord),
    /// The check has reached a limit.
    Stopped(StoppedRecord),
    /// The certificate fails.
    Rejected(RejectedRecord),
    /// There is no certificate to check, or nothing to hold it against.
    Unreadable(UnreadableRecord),
}

/// A certificate that passes. Its terms come from the kernel's printer, unless it is lowered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AcceptedRecord {
    /// The file's name.
    pub file: String,
    /// Always true.
    pub accepted: bool,
    /// Always `solution`.
    pub claim: String,
    /// The logic in which the answer holds.
    pub logic: String,
    /// The dialect of the claim.
    pub dialect: String,
    /// The equations of the goal, and its connectives.
    pub goal: Vec<String>,
    /// The variables that the answer binds.
    pub answer: Bindings,
    /// The hypotheses that are not proved outright.
    pub hypotheses: Vec<String>,
    /// The number of those that are.
    pub discharged: usize,
    /// What is needed for terms to have values.
    pub provisos: Vec<String>,
    /// The number of steps checked.
    pub proof_steps: usize,
    /// Whether the claim may fail where a call is put for a variable of the answer.
    pub strict: bool,
    /// Whether the answer holds only under conditions that are not proved.
    pub conditional: bool,
    /// Always true.
    pub proof_accepted: bool,
    /// `replayed` or `not-replayed`.
    pub replay: String,
    /// The calculus in which the derivation was replayed.
    pub calculus: Option<String>,
    /// What the checker that is verified in Lean says, if it was asked.
    pub verified: Option<String>,
}

/// A tree of runs that passes. Its terms come from the kernel's printer, unless it is lowered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AllSolutionsRecord {
    /// The file's name.
    pub file: String,
    /// Always true.
    pub accepted: bool,
    /// Always `all-solutions`.
    pub claim: String,
    /// Always `gorc`.
    pub logic: String,
    /// The dialect of the claim.
    pub dialect: String,
    /// The equations of the goal.
    pub goal: Vec<String>,
    /// Each solution is an instance of one of these. If there are none, there is no solution.
    pub answers: Vec<Bindings>,
    /// The steps of all branches.
    pub proof_steps: u64,
    /// Always true.
    pub proof_accepted: bool,
    /// What the checker that is verified in Lean says, if it was asked.
    pub verified: Option<String>,
}

/// A refutation that passes. Its terms come from the kernel's printer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NoSolutionRecord {
    /// The file's name.
    pub file: String,
    /// Always true.
    pub accepted: bool,
    /// Always `no-solution`.
    pub claim: String,
    /// There is no solution in this logic, nor in a stricter one.
    pub logic: String,
    /// The dialect of the claim.
    pub dialect: String,
    /// The equations of the goal.
    pub goal: Vec<String>,
    /// `model` or `determinism`.
    pub method: String,
    /// Always true.
    pub proof_accepted: bool,
    /// What the checker that is verified in Lean says, if it was asked.
    pub verified: Option<String>,
}

/// A check that has reached a limit, which says nothing of the certificate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoppedRecord {
    /// The file's name.
    pub file: String,
    /// Always absent: there is no verdict.
    pub accepted: Option<bool>,
    /// `timeout` or `memory-limit`.
    pub status: String,
}

/// A certificate that fails.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RejectedRecord {
    /// The file's name.
    pub file: String,
    /// Always false.
    pub accepted: bool,
    /// `solution`, `all-solutions` or `no-solution`.
    pub claim: String,
    /// The step of the proof at fault.
    pub step: Option<u32>,
    /// The cause.
    pub reason: String,
    /// The label of the calculus's rule that this step comes from.
    pub rule: Option<String>,
    /// Whether the kernel accepted the proof, so that the fault lies in the claim or the derivation.
    pub proof_accepted: bool,
    /// `failed` or `not-replayed`.
    pub replay: String,
    /// What the checker that is verified in Lean says, if it was asked.
    pub verified: Option<String>,
}

/// A file that could not be checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UnreadableRecord {
    /// The file's name.
    pub file: String,
    /// Always false.
    pub accepted: bool,
    /// Always absent.
    pub step: Option<u32>,
    /// The cause.
    pub reason: String,
}

impl CheckRecord {
    /// The record of what [`verify_any`](crate::verify_any) has reported of the certificate in a file. It is
    /// `None` if the check was [stopped](Self::stopped).
    pub fn new(
        file: &str,
        certificate: &AnyCertificate,
        report: &Report<'_>,
    ) -> Option<CheckRecord> {
        Some(match report {
            Report::Accepted(accepted) => CheckRecord::Accepted(accepted_record(file, accepted)),
            Report::AllSolutions(tree) => CheckRecord::AllSolutions(tree_record(file, tree)),
            Report::NoSolution(refuted) => {
                CheckRecord::NoSolution(refutation_record(file, refuted))
            }
            Report::Rejected(rejected) => {
                CheckRecord::Rejected(rejected_record(file, certificate, rejected))
            }
            _ => return None,
        })
    }

    /// The record of a check that has reached this limit.
    pub fn stopped(file: &str, limit: Status) -> CheckRecord {
        CheckRecord::Stopped(StoppedRecord {
            file: file.to_owned(),
            accepted: None,
            status: limit.name().to_owned(),
        })
    }

    /// The record of a file that could not be checked.
    pub fn unreadable(file: &str, reason: &str) -> CheckRecord {
        CheckRecord::Unreadable(UnreadableRecord {
            file: file.to_owned(),
            accepted: false,
            step: None,
            reason: reason.to_owned(),
        })
    }

    /// The record with what the checker that is verified in Lean says. A certificate that the kernel
    /// accepts and this checker rejects is rejected.
    pub fn with_verified(self, verified: &narrowcert_certs::Verified) -> CheckRecord {
        let outcome = Some(verified.to_string());
        let overruled = |file: String, claim: String, place: &str| {
            CheckRecord::Rejected(RejectedRecord {
                file,
                accepted: false,
                claim,
                step: verified.step().map(|step| step.0),
                reason: format!(
                    "the kernel accepts it, but the verified checker rejects it at {place}"
                ),
                rule: None,
                proof_accepted: false,
                replay: "not-replayed".to_owned(),
                verified: outcome.clone(),
            })
        };
        match (self, verified) {
            (CheckRecord::Accepted(record), narrowcert_certs::Verified::Rejected(place)) => {
                overruled(record.file, record.claim, place)
            }
            (CheckRecord::AllSolutions(record), narrowcert_certs::Verified::Rejected(place)) => {
                overruled(record.file, record.claim, place)
            }
            (CheckRecord::NoSolution(record), narrowcert_certs::Verified::Rejected(place)) => {
                overruled(record.file, record.claim, place)
            }
            (CheckRecord::NoSolution(record), _) => CheckRecord::NoSolution(NoSolutionRecord {
                verified: outcome,
                ..record
            }),
            (CheckRecord::AllSolutions(record), _) => {
                CheckRecord::AllSolutions(AllSolutionsRecord {
                    verified: outcome,
                    ..record
                })
            }
            (CheckRecord::Accepted(record), _) => CheckRecord::Accepted(AcceptedRecord {
                verified: outcome,
                ..record
            }),
            (CheckRecord::Rejected(record), _) => CheckRecord::Rejected(RejectedRecord {
                verified: outcome,
                ..record
            }),
            (unreadable, _) => unreadable,
        }
    }
}

fn accepted_record(file: &str, accepted: &Accepted<'_>) -> AcceptedRecord {
    let verdict = accepted.verdict();
    let findings = &accepted.judged.findings;
    let replay = match accepted.replayed {
        Some(_) => "replayed",
        None => "not-replayed",
    };
    AcceptedRecord {
        file: file.to_owned(),
        accepted: true,
        claim: "solution".to_owned(),
        logic: verdict.logic().name().to_owned(),
        dialect: dialect_name(verdict.claim().problem.dialect).to_owned(),
        goal: accepted.goal(),
        answer: accepted.answer().into_iter().collect(),
        hypotheses: accepted.hypotheses(|finding| *finding != Finding::Proved),
        discharged: findings.iter().filter(|it| **it == Finding::Proved).count(),
        provisos: accepted.provisos(),
        proof_steps: verdict.proof_steps(),
        strict: verdict.is_strict(),
        conditional: accepted.is_conditional(),
        proof_accepted: true,
        replay: replay.to_owned(),
        calculus: accepted.replayed.map(str::to_owned),
        verified: None,
    }
}

fn tree_record(file: &str, tree: &AcceptedTree<'_>) -> AllSolutionsRecord {
    let claim = &tree.verdict.claim().claim;
    let answers = tree.answers().into_iter();
    AllSolutionsRecord {
        file: file.to_owned(),
        accepted: true,
        claim: "all-solutions".to_owned(),
        logic: claim.logic.name().to_owned(),
        dialect: dialect_name(claim.problem.dialect).to_owned(),
        goal: tree.goal(),
        answers: answers.map(|answer| answer.into_iter().collect()).collect(),
        proof_steps: tree.verdict.steps(),
        proof_accepted: true,
        verified: None,
    }
}

fn refutation_record(file: &str, refuted: &AcceptedRefutation<'_>) -> NoSolutionRecord {
    let claim = refuted.verdict.claim();
    NoSolutionRecord {
        file: file.to_owned(),
        accepted: true,
        claim: "no-solution".to_owned(),
        logic: claim.logic.name().to_owned(),
        dialect: dialect_name(claim.problem.dialect).to_owned(),
        goal: refuted.verdict.goal(),
        method: refuted.certificate.method().to_owned(),
        proof_accepted: true,
        verified: None,
    }
}

fn rejected_record(
    file: &str,
    certificate: &AnyCertificate,
    rejected: &Rejected,
) -> RejectedRecord {
    let step = rejected.rejection().and_then(|rejection| rejection.step());
    let origin = match (certificate, step) {
        (AnyCertificate::Proof(proof), Some(step)) => proof.origin(step),
        _ => None,
    };
    let replay = match rejected.stage {
        Stage::Replay => "failed",
        _ => "not-replayed",
    };
    RejectedRecord {
        file: file.to_owned(),
        accepted: false,
        claim: certificate.claim_name().to_owned(),
        step: step.map(|step| step.0),
        reason: rejected.reason.clone(),
        rule: origin.map(|(_, label)| label.to_owned()),
        proof_accepted: rejected.rejection().is_none(),
        replay: replay.to_owned(),
        verified: None,
    }
}
