//! The lines of `certify --json`.

use narrowcert_calculi::OwnedDescription;
use narrowcert_crossval::Certified;
use serde::{Deserialize, Deserializer, Serialize};

use crate::Wholeness;

/// What has come of the search for a proof of one given answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CertifyRecord {
    /// The answer as it was given.
    pub answer: String,
    /// The calculus that searched.
    pub calculus: String,
    /// Its logic.
    pub logic: String,
    /// If there is a certificate, the file that holds it, or `Some(None)` if it was not written.
    #[serde(
        default,
        skip_serializing_if = "Option::is_none",
        deserialize_with = "present"
    )]
    pub certificate: Option<Option<String>>,
    /// The checked answer of which this one is an instance, if only that has a proof.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub general: Option<String>,
    /// What is known of an answer without a proof.
    #[serde(flatten)]
    pub missing: Option<MissingRecord>,
    /// `proved`, `covered`, `rejected` or `missing`.
    pub result: String,
}

/// Reads a field that is there, and may be `null`.
fn present<'de, D: Deserializer<'de>>(field: D) -> Result<Option<Option<String>>, D::Error> {
    Option::deserialize(field).map(Some)
}

/// Why an answer has no proof.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MissingRecord {
    /// How the search ended.
    pub status: String,
    /// Whether the oracle finds the answer to be a solution.
    pub oracle: String,
    /// Where the search got furthest.
    pub dead_ends: Vec<DeadEndRecord>,
}

/// A goal at which the search for a proof died.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DeadEndRecord {
    /// The length of the derivation up to it.
    pub steps: usize,
    /// The goal.
    pub goal: String,
    /// Why no step leads on.
    pub cause: String,
}

impl CertifyRecord {
    /// The record of an outcome, whose certificate has been written to `file`, if that is given.
    pub fn new(
        answer: &str,
        calculus: &OwnedDescription,
        outcome: &Certified,
        file: Option<String>,
    ) -> CertifyRecord {
        let mut record = CertifyRecord {
            answer: answer.to_owned(),
            calculus: calculus.name.to_owned(),
            logic: calculus.logic.name().to_owned(),
            certificate: None,
            general: None,
            missing: None,
            result: String::new(),
        };
        let result = match outcome {
            Certified::Proved(_) | Certified::Ran(_) => {
                record.certificate = Some(file);
                "proved"
            }
            Certified::Covered(_, general) => {
                record.certificate = Some(file);
                record.general = Some(general.clone());
                "covered"
            }
            Certified::Missing {
                status,
                oracle,
                dead_ends,
            } => {
                let dead_ends = dead_ends.iter().map(|end| DeadEndRecord {
                    steps: end.steps,
                    goal: end.goal.clone(),
                    cause: end.cause.clone(),
                });
                record.missing = Some(MissingRecord {
                    status: status.name().to_owned(),
                    oracle: oracle.name().to_owned(),
                    dead_ends: dead_ends.collect(),
                });
                "missing"
            }
            _ => "rejected",
        };
        record.result = result.to_owned();
        record
    }
}

/// The last line of `certify --complete`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WholenessRecord {
    /// Whether the given answers are all, by a proof or by the calculus's claim. `None` if that is not known.
    pub complete: Option<bool>,
    /// Whether the kernel has accepted a proof of that.
    pub proved_complete: bool,
    /// The file that holds this proof.
    pub certificate: Option<String>,
    /// Some checked answers that none of the given ones covers.
    pub missing: Vec<String>,
    /// Why it is not known whether they are all.
    pub unknown: Option<String>,
}

impl WholenessRecord {
    /// The record of an outcome, whose certificate has been written to `file`, if that is given.
    pub fn new(outcome: &Wholeness, file: Option<String>) -> WholenessRecord {
        let mut record = WholenessRecord {
            complete: Some(true),
            proved_complete: false,
            certificate: file,
            missing: Vec::new(),
            unknown: None,
        };
        match outcome {
            Wholeness::Proved(_) => record.proved_complete = true,
            Wholeness::Claimed => {}
            Wholeness::Lacks(answers) => {
                record.complete = Some(false);
                record.missing.clone_from(answers);
            }
            Wholeness::Unknown(why) => {
                record.complete = None;
                record.unknown = Some(why.clone());
            }
        }
        record
    }
}
