//! From a claim and its proof to what is found of each obligation, and of each assumed value.

use narrowcert_kernel::{Claim, Proof, Rejection, TermId, Verdict, check_modulo_theory};

use crate::algebra::Algebra;
use crate::judge::{Judgement, judge};
use crate::reader::Reader;
use crate::{Constraint, THEORY};

/// What the checker finds of a hypothesis. It may rest on other obligations that stay open, and on their provisos.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// It holds for all values of its variables and parameters.
    Proved,
    /// It holds wherever these comparisons do, which say that its terms are defined. Their variables are the claim's.
    Provided(Vec<Constraint>),
    /// It is an obligation that is neither proved nor refuted.
    Open,
    /// It holds for no values.
    Refuted,
    /// One of its terms has no value, for this reason.
    Undefined(&'static str),
    /// It is a flex-flex pair, which needs no theory.
    NoObligation,
}

impl Finding {
    /// Whether it leaves a verdict conditional, or worse.
    pub fn is_unproved(&self) -> bool {
        !matches!(self, Finding::Proved | Finding::NoObligation)
    }

    /// If it rejects the answer, the end of a sentence that starts with the obligation.
    pub fn fault(&self) -> Option<String> {
        match self {
            Finding::Refuted => Some("is false".to_owned()),
            Finding::Undefined(why) => Some(format!("has {why}")),
            _ => None,
        }
    }
}

/// What the kernel and the theory's checker together make of a proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judged<'a> {
    /// The kernel's verdict.
    pub verdict: Verdict<'a>,
    /// A finding for each hypothesis of the claim, in order.
    pub findings: Vec<Finding>,
    /// The terms outside the obligations that the proof takes for values, and that are not proved to
    /// have one. Each finding is of the statement that the term has a value.
    pub doubtful_values: Vec<(TermId, Finding)>,
}

impl<'a> Judged<'a> {
    /// For the verdict on a run, which has neither hypotheses nor external symbols.
    pub fn without_theory(verdict: Verdict<'a>) -> Judged<'a> {
        Judged {
            verdict,
            findings: Vec::new(),
            doubtful_values: Vec::new(),
        }
    }

    /// Why the answer is false, if it is.
    pub fn fault(&self) -> Option<String> {
        for (position, finding) in self.findings.iter().enumerate() {
            if let Some(fault) = finding.fault() {
                let obligation = &self.verdict.hypotheses()[position];
                return Some(format!("the obligation {obligation} {fault}"));
            }
        }
        for (term, finding) in &self.doubtful_values {
            if let Some(fault) = finding.fault() {
                let term = self.verdict.term(*term);
                return Some(format!("it takes {term} for a value, which {fault}"));
            }
        }
        None
    }

    /// Whether the answer holds only under conditions that are not proved.
    pub fn is_conditional(&self) -> bool {
        !self.doubtful_values.is_empty() || self.findings.iter().any(Finding::is_unproved)
    }
}

/// Has the kernel check a proof, and judges all that the kernel leaves to the theory.
pub fn check<'a>(claim: &'a Claim, proof: &Proof) -> Result<Judged<'a>, Rejection> {
    let (verdict, values) = check_modulo_theory(claim, proof)?;
    let mut judging = Judging::new(claim);
    let findings = judging.hypotheses();
    let doubtful_values = judging.doubtful_values(&values);
    Ok(Judged {
        verdict,
        findings,
        doubtful_values,
    })
}

/// A finding for each hypothesis of a claim, in order.
///
/// This sees the claim alone. Only `check` also judges the terms that the proof takes for values.
pub fn discharge(claim: &Claim) -> Vec<Finding> {
    Judging::new(claim).hypotheses()
}

struct Judging<'a> {
    claim: &'a Claim,
    reader: Reader<'a>,
    /// It keeps the open obligations and the provisos as facts, on which later findings may rest.
    algebra: Algebra,
}

impl<'a> Judging<'a> {
    fn new(claim: &'a Claim) -> Judging<'a> {
        Judging {
            claim,
            reader: Reader::new(&claim.problem),
            algebra: Algebra::default(),
        }
    }

    /// The sides of the hypotheses that are this theory's.
    fn obligations(&self) -> Vec<[TermId; 2]> {
        let mut sides = Vec::new();
        for hypothesis in &self.claim.hypotheses {
            if hypothesis.theory.as_deref() == Some(THEORY) {
                sides.push([hypothesis.equation.left, hypothesis.equation.right]);
            }
        }
        sides
    }

    fn hypotheses(&mut self) -> Vec<Finding> {
        let mut constraints = Vec::new();
        for sides in self.obligations() {
            constraints.push(Constraint(sides.map(|side| self.reader.tree(side))));
        }
        let mut judged = self.findings(&constraints).into_iter();
        let mut findings = Vec::new();
        for hypothesis in &self.claim.hypotheses {
            findings.push(match hypothesis.theory.as_deref() {
                None => Finding::NoObligation,
                Some(THEORY) => judged.next().unwrap_or(Finding::Open),
                Some(_) => Finding::Open,
            });
        }
        findings
    }

    /// A term has a value just if it is equal to itself.
    fn doubtful_values(&mut self, values: &[TermId]) -> Vec<(TermId, Finding)> {
        if values.is_empty() {
            return Vec::new();
        }
        // An obligation holds only if its terms have values, so those are judged already.
        let obligations = self.obligations();
        self.reader.partial_operations(obligations.as_flattened());
        let terms = self.reader.partial_operations(values);

        let mut constraints = Vec::new();
        for &term in &terms {
            let tree = self.reader.tree(term);
            constraints.push(Constraint::under(tree.loose(), [tree.clone(), tree]));
        }
        let mut doubtful: Vec<_> = terms.into_iter().zip(self.findings(&constraints)).collect();
        doubtful.retain(|(_, finding)| *finding != Finding::Proved);
        doubtful
    }

    fn findings(&mut self, constraints: &[Constraint]) -> Vec<Finding> {
        let mut findings = Vec::new();
        for judgement in judge(&mut self.algebra, constraints) {
            findings.push(match judgement {
                Judgement::Holds(conditions) if conditions.is_empty() => Finding::Proved,
                Judgement::Holds(conditions) => {
                    let provisos = conditions
                        .iter()
                        .map(|condition| self.algebra.comparison(&condition.form, condition.signs));
                    Finding::Provided(provisos.collect())
                }
                Judgement::Open => Finding::Open,
                Judgement::False => Finding::Refuted,
                Judgement::Undefined(why) => Finding::Undefined(why),
            });
        }
        findings
    }
}
