//! What a search gives: an answer, or a fault in the calculus.

use std::fmt;
use std::sync::Arc;

use narrowcert_certs::{Certificate, RunCertificate, verify_proof};
use narrowcert_constraints::Finding;
use narrowcert_kernel::{Claim, Head, Hypothesis, Rejection, Role, Symbol, TermId, Terms};
use rustc_hash::FxHashMap;

use super::runs::CheckedRun;

/// An answer, with its certificate unless the options say not to make one.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(super) certificate: Arc<Certificate>,
    pub(super) run: Option<CheckedRun>,
    pub(super) is_checked: bool,
    pub(super) steps: u64,
    pub(super) findings: Vec<Finding>,
    pub(super) doubtful_values: Vec<(TermId, Finding)>,
}

impl Answer {
    /// The substitution and the hypotheses, with the problem whose tables hold their terms.
    pub fn claim(&self) -> &Claim {
        &self.certificate.claim
    }

    /// Whether the kernel has accepted the certificate.
    pub fn is_checked(&self) -> bool {
        self.is_checked
    }

    /// What the theory's checker finds of each hypothesis.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The terms outside the hypotheses that the proof takes for values, and that are not proved to have one.
    pub fn doubtful_values(&self) -> &[(TermId, Finding)] {
        &self.doubtful_values
    }

    /// The hypotheses that the theory's checker has not proved.
    pub(super) fn open(&self) -> impl Iterator<Item = &Hypothesis> {
        let is_open =
            |&(position, _): &(usize, _)| self.findings.get(position) != Some(&Finding::Proved);
        self.claim()
            .hypotheses
            .iter()
            .enumerate()
            .filter(is_open)
            .map(|(_, hypothesis)| hypothesis)
    }

    /// The length of the derivation.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The certificate. With [`Options::no_check`](crate::Options::no_check) alone it has the claim and no more,
    /// and so it has if the answer was checked as a run.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The certificate, for keeping.
    pub fn into_certificate(self) -> Certificate {
        Arc::unwrap_or_clone(self.certificate)
    }

    /// Whether it was checked as a run.
    pub fn is_run(&self) -> bool {
        self.run.is_some()
    }

    /// The run, if the answer was checked as one. See [`Options::runs`](crate::Options::runs).
    pub fn run_certificate(&self) -> Option<RunCertificate> {
        Some(self.run.as_ref()?.certificate(self.claim()))
    }
}

/// Why a solved goal gives no answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum NoAnswer {
    /// The calculus or a solver is wrong.
    Fault(Fault),
    /// A term that must be a value is none. The text says which and why.
    Undefined(String),
    /// The substitution solves the goal, but does not keep to the file's declarations.
    IllTyped(String),
}

impl fmt::Display for NoAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoAnswer::Fault(fault) => fault.fmt(f),
            NoAnswer::Undefined(why) => f.write_str(why),
            NoAnswer::IllTyped(why) => write!(f, "it is ill typed: {why}"),
        }
    }
}

impl std::error::Error for NoAnswer {}

/// An answer whose proof the kernel rejected, or for which no proof could be built.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// The answer, the derivation, and the proof as far as there is one.
    pub certificate: Box<Certificate>,
    /// The position in the derivation, counted from 0, and the label of the step at fault.
    pub step: Option<(usize, String)>,
    /// The kernel's reason.
    pub reason: String,
}

impl Fault {
    /// A fault with this reason, at a step of the derivation if one is to blame.
    pub fn new(certificate: Certificate, step: Option<(usize, String)>, reason: String) -> Fault {
        Fault {
            certificate: Box::new(certificate),
            step,
            reason,
        }
    }

    /// Has the kernel and the theory's checker check a certificate that a calculus produced.
    pub fn check(certificate: Certificate) -> Result<Certificate, Fault> {
        let Err(rejected) = verify_proof(&certificate) else {
            return Ok(certificate);
        };
        Err(match rejected.rejection() {
            Some(rejection) => Fault::rejected(certificate, rejection),
            None => Fault::new(certificate, None, rejected.reason),
        })
    }

    /// The fault that the kernel has found, at the step of the derivation that it comes from.
    pub(super) fn rejected(certificate: Certificate, rejection: &Rejection) -> Fault {
        let Some(step) = rejection.step() else {
            return Fault::new(certificate, None, rejection.to_string());
        };
        let origin = certificate.origin(step);
        let origin = origin.map(|(position, label)| (position, label.to_owned()));
        Fault::new(certificate, origin, format!("proof {rejection}"))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.step {
            Some((position, label)) => write!(
                f,
                "rejected at {label}, step {} of the derivation: ",
                position + 1
            )?,
            None => write!(f, "rejected: ")?,
        }
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Fault {}

/// Whether two claims give these variables the same values under the same hypotheses, up to renaming.
pub fn same_answer(one: &Claim, other: &Claim, unknowns: &[narrowcert_kernel::VariableId]) -> bool {
    Fingerprint::of(one, unknowns).numbers == Fingerprint::of(other, unknowns).numbers
}

/// Numbers that are the same for two lists of terms exactly if one is a renaming of the other.
pub(crate) struct Fingerprint<'a> {
    terms: &'a Terms,
    symbols: &'a [Symbol],
    /// Where in `numbers` each term was written, plus one.
    written: FxHashMap<TermId, u32>,
    variables: FxHashMap<u32, u32>,
    pub(crate) numbers: Vec<u32>,
}

impl<'a> Fingerprint<'a> {
    /// The fingerprint of a claim's answer and hypotheses.
    pub(crate) fn of(
        claim: &'a Claim,
        unknowns: &[narrowcert_kernel::VariableId],
    ) -> Fingerprint<'a> {
        Fingerprint::given(claim, unknowns, claim.hypotheses.iter())
    }

    /// The fingerprint of a claim's answer and some of its hypotheses.
    pub(crate) fn given(
        claim: &'a Claim,
        unknowns: &[narrowcert_kernel::VariableId],
        hypotheses: impl Iterator<Item = &'a Hypothesis>,
    ) -> Fingerprint<'a> {
        let terms = &claim.problem.terms;
        let mut print = Fingerprint {
            terms,
            symbols: &claim.problem.symbols,
            written: FxHashMap::default(),
            variables: Default::default(),
            numbers: Vec::new(),
        };
        let values: FxHashMap<_, _> = claim.answer.iter().copied().collect();
        for unknown in unknowns {
            let variable = match values.get(unknown) {
                None => unknown.0,
                Some(&value) => match print.as_variable(value) {
                    Some(variable) => variable,
                    None => {
                        print.add(value);
                        continue;
                    }
                },
            };
            // An unknown that is unbound is written as one that is bound to a variable.
            let number = print.number(variable);
            print.numbers.extend([0, number]);
        }
        for hypothesis in hypotheses {
            print.numbers.push(hypothesis.equation.operator as u32);
            print.add(hypothesis.equation.left);
            print.add(hypothesis.equation.right);
        }
        print
    }

    fn as_variable(&self, term: TermId) -> Option<u32> {
        if let (Head::Variable(variable), []) = self.terms.get(term)? {
            Some(variable.0)
        } else {
            None
        }
    }

    fn number(&mut self, variable: u32) -> u32 {
        let next = self.variables.len() as u32;
        *self.variables.entry(variable).or_insert(next)
    }

    pub(crate) fn add(&mut self, root: TermId) {
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            let Some((head, arguments)) = self.terms.get(term) else {
                continue;
            };
            if let Some(&place) = self.written.get(&term) {
                self.numbers.extend([1, place]);
                continue;
            }
            self.written.insert(term, self.numbers.len() as u32 + 1);
            let entry = match head {
                Head::Variable(variable) => [2, self.number(variable.0)],
                Head::Symbol(symbol) => match self.symbols.get(symbol.index()) {
                    // Each claim numbers what the solvers have added to the signature in its own way.
                    Some(Symbol {
                        name,
                        role: Role::External,
                        ..
                    }) => {
                        self.numbers.extend(
                            [8, name.len() as u32]
                                .into_iter()
                                .chain(name.bytes().map(u32::from)),
                        );
                        [3, 0]
                    }
                    _ => [3, symbol.0],
                },
                Head::Bound(index, _) => [4, index.into()],
                Head::Lambda(_) => [5, 0],
                Head::Apply => [6, 0],
                Head::Bottom => [7, 0],
            };
            self.numbers
                .extend([entry[0] + 8 * arguments.len() as u32, entry[1]]);
            pending.extend(arguments.iter().rev());
        }
    }
}
