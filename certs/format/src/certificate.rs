//! What a certificate holds, whatever its encoding.

use narrowcert_kernel::{Claim, Proof, StepId, TermId};
use narrowcert_lean::LeanError;
use narrowcert_syntax::Numerals;

/// A claim, its proof, and the derivation that the proof was folded from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// What is proved.
    pub claim: Claim,
    /// What the kernel checks.
    pub proof: Proof,
    /// What `check` replays, outside the trusted base. Another tool may leave it out.
    pub derivation: Option<Derivation>,
    /// The zero and the successor of `numerals`, by name, so that exports print numbers as the program does.
    pub numerals: Option<(String, String)>,
}

impl Certificate {
    /// A certificate without a derivation.
    pub fn new(claim: Claim, proof: Proof) -> Certificate {
        Certificate {
            claim,
            proof,
            derivation: None,
            numerals: None,
        }
    }

    /// The `numerals` clause of the program.
    pub fn numeral_names(&self) -> Option<Numerals> {
        let (zero, successor) = self.numerals.clone()?;
        Some(Numerals { zero, successor })
    }

    /// A Lean 4 file whose theorem `solution` says that the answer solves the goal. It does not use the checker.
    pub fn to_lean(&self) -> Result<String, LeanError> {
        narrowcert_lean::theorem(&self.claim, &self.proof)
    }

    /// The position in the derivation of the step that a proof step comes from, and that step's label.
    pub fn origin(&self, step: StepId) -> Option<(usize, &str)> {
        let derivation = self.derivation.as_ref()?;
        let position = *derivation.origins.get(step.index())? as usize;
        Some((
            position,
            derivation
                .labels
                .get(usize::from(derivation.steps.get(position)?.label))?,
        ))
    }
}

/// A calculus's rule applications, from the goal to the answer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derivation {
    /// The calculus, as `--calculus` names it.
    pub calculus: String,
    /// What changes the calculus's rules: `as-printed`, and the values of `--with`.
    pub options: Vec<String>,
    /// The labels of the rules that the steps use, as the paper writes them.
    pub labels: Vec<String>,
    /// The rule applications in order.
    pub steps: Vec<Application>,
    /// The variables that the steps bind, in order, each with the value that it has in the end. Variables are
    /// numbered as they arise: the goal's first, in order of occurrence.
    pub bindings: Vec<(u32, TermId)>,
    /// For each step of the proof, the position in `steps` that it comes from. One past the end stands for
    /// none, as for a hypothesis.
    pub origins: Vec<u32>,
}

/// One application of a calculus's rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Application {
    /// A position in [`Derivation::labels`].
    pub label: u16,
    /// The selected equation. Equations are numbered as they arise: the goal's first.
    pub equation: u32,
    /// The position of the program rule that the step narrows with.
    pub rule: Option<u32>,
    /// Which of the steps with this label, equation and program rule it is, counted from 0: they can differ
    /// in the side, the position or the projection.
    pub choice: u32,
    /// How many of [`Derivation::bindings`] are this step's.
    pub bindings: u32,
}
