//! The kinds of certificate, and the reader that takes them all.

use narrowcert_kernel::Claim;
use narrowcert_kernel::machine::{AllSolutions, Run, RunTree};
use narrowcert_kernel::refutation::Refutation;

use crate::read::check_format;
use crate::replay_document::{REPLAY_VERSION, ReplayDocument};
use crate::{Certificate, ReadError, binary, json};

/// A certificate of any kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
// There are few of them at a time, and a box would stand in the way of every pattern.
#[allow(clippy::large_enum_variant)]
pub enum AnyCertificate {
    /// A solution, with a proof that states every step. It is written in version 1 of the format.
    Proof(Certificate),
    /// A solution, with a run. It is written in version 2.
    Run(RunCertificate),
    /// All solutions, with a tree of runs. It is written in version 2.
    Tree(TreeCertificate),
    /// No solution, with a model or by determinism. It is written in version 2.
    Refutation(RefutationCertificate),
}

/// An answer, and the run that computes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunCertificate {
    /// What is proved. A file has no place for hypotheses, since a run can use none.
    pub claim: Claim,
    /// What the kernel replays.
    pub run: Run,
    /// As in [`Certificate::numerals`].
    pub numerals: Option<(String, String)>,
}

/// Some answers, and the tree of runs which shows that they cover all solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeCertificate {
    /// What is proved.
    pub claim: AllSolutions,
    /// What the kernel replays.
    pub tree: RunTree,
    /// As in [`Certificate::numerals`].
    pub numerals: Option<(String, String)>,
}

/// A goal, and the proof that nothing solves it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RefutationCertificate {
    /// The logic, the program and the goal. A file has no place for an answer or for hypotheses.
    pub claim: Claim,
    /// What the kernel checks.
    pub refutation: Refutation,
    /// As in [`Certificate::numerals`].
    pub numerals: Option<(String, String)>,
}

impl RefutationCertificate {
    /// A certificate without numerals.
    pub fn new(claim: Claim, refutation: Refutation) -> RefutationCertificate {
        RefutationCertificate {
            claim,
            refutation,
            numerals: None,
        }
    }

    /// `model` or `determinism`.
    pub fn method(&self) -> &'static str {
        match self.refutation {
            Refutation::Model(_) => "model",
            _ => "determinism",
        }
    }

    /// The method in words, as in "by a model of 2 elements".
    pub fn summary(&self) -> String {
        match &self.refutation {
            Refutation::Model(model) => format!("by a model of {} elements", model.order.len()),
            _ => "by determinism".to_owned(),
        }
    }
}

impl RunCertificate {
    /// A certificate without numerals.
    pub fn new(claim: Claim, run: Run) -> RunCertificate {
        RunCertificate {
            claim,
            run,
            numerals: None,
        }
    }
}

impl TreeCertificate {
    /// A certificate without numerals.
    pub fn new(claim: AllSolutions, tree: RunTree) -> TreeCertificate {
        TreeCertificate {
            claim,
            tree,
            numerals: None,
        }
    }
}

impl AnyCertificate {
    /// Reads either version, in any encoding that [`Certificate::read`] does.
    pub fn read(bytes: &[u8]) -> Result<AnyCertificate, ReadError> {
        match Certificate::read(bytes) {
            Err(ReadError::UnknownVersion(REPLAY_VERSION)) => {}
            other => return other.map(AnyCertificate::Proof),
        }
        let document: ReplayDocument = if binary::is_binary(bytes) {
            binary::read(bytes, REPLAY_VERSION)?
        } else {
            json::read(bytes, REPLAY_VERSION)?
        };
        check_format(Some(&document.format))?;
        document.into_certificate()
    }

    /// The JSON form. Equal certificates give equal bytes.
    pub fn to_json(&self) -> Vec<u8> {
        match self {
            AnyCertificate::Proof(certificate) => certificate.to_json(),
            AnyCertificate::Run(certificate) => json::write(&ReplayDocument::of_run(certificate)),
            AnyCertificate::Tree(certificate) => json::write(&ReplayDocument::of_tree(certificate)),
            AnyCertificate::Refutation(certificate) => {
                json::write(&ReplayDocument::of_refutation(certificate))
            }
        }
    }

    /// Writes that JSON piece by piece, where it may be too large to hold beside the certificate.
    pub fn write_json(&self, writer: &mut impl std::io::Write) -> std::io::Result<()> {
        match self {
            AnyCertificate::Proof(certificate) => {
                json::write_to(writer, &crate::document::Document::from(certificate))
            }
            other => writer.write_all(&other.to_json()),
        }
    }

    /// The binary form of the same data.
    pub fn to_binary(&self) -> Vec<u8> {
        let document = match self {
            AnyCertificate::Proof(certificate) => return certificate.to_binary(),
            AnyCertificate::Run(certificate) => ReplayDocument::of_run(certificate),
            AnyCertificate::Tree(certificate) => ReplayDocument::of_tree(certificate),
            AnyCertificate::Refutation(certificate) => ReplayDocument::of_refutation(certificate),
        };
        binary::write(&document, REPLAY_VERSION)
    }

    /// The logic, the program and the goal, and the answer if it is about one solution.
    pub fn claim(&self) -> &Claim {
        match self {
            AnyCertificate::Proof(certificate) => &certificate.claim,
            AnyCertificate::Run(certificate) => &certificate.claim,
            AnyCertificate::Tree(certificate) => &certificate.claim.claim,
            AnyCertificate::Refutation(certificate) => &certificate.claim,
        }
    }

    /// The kind of claim, as files and reports name it: `solution`, `all-solutions` or `no-solution`.
    pub fn claim_name(&self) -> &'static str {
        match self {
            AnyCertificate::Proof(_) | AnyCertificate::Run(_) => "solution",
            AnyCertificate::Tree(_) => "all-solutions",
            AnyCertificate::Refutation(_) => "no-solution",
        }
    }

    /// The zero and the successor by which exports print numbers.
    pub fn numerals(&self) -> Option<&(String, String)> {
        match self {
            AnyCertificate::Proof(certificate) => certificate.numerals.as_ref(),
            AnyCertificate::Run(certificate) => certificate.numerals.as_ref(),
            AnyCertificate::Tree(certificate) => certificate.numerals.as_ref(),
            AnyCertificate::Refutation(certificate) => certificate.numerals.as_ref(),
        }
    }
}
