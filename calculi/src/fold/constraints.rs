//! What constraints add to the fold: theory obligations, and proofs that take one disjunct.

use narrowcert_constraints::THEORY;
use narrowcert_kernel::{self as kernel, Hypothesis, StepId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evidence, Fold, FoldError, Kind};
use crate::families::Change;
use crate::{EquationId, Step};

#[derive(Default)]
pub(super) struct Ledger {
    /// The position of each obligation among the hypotheses.
    obligations: FxHashMap<kernel::Equation, usize>,
    /// The proofs of the equations that have come back from the store.
    returned: FxHashMap<EquationId, Evidence>,
    lists: Vec<Vec<Evidence>>,
}

impl Evidence {
    /// For an equation of a disjunct that the derivation does not take.
    pub(crate) const UNPROVED: Evidence = Evidence(Kind::Step(StepId::UNPROVED));
}

impl Fold<'_> {
    /// Every equation that went into the store and did not come back is an obligation, under the final substitution.
    /// So nothing that a solver says enters the proof, other than that substitution.
    pub(super) fn add_obligations(&mut self, hypotheses: &mut Vec<Hypothesis>) {
        let goal = self.goal;
        let returned: FxHashSet<_> = goal
            .derivation()
            .filter_map(|step| step.change()?.returned())
            .collect();
        let is_stored = |step: &&Step| {
            matches!(step.change(), Some(Change::Stored)) && !returned.contains(&step.selected)
        };
        for step in goal.derivation().filter(is_stored) {
            let Some(equation) = self.closed(goal.equation(step.selected)) else {
                continue;
            };
            self.ledger.obligations.entry(equation).or_insert_with(|| {
                hypotheses.push(Hypothesis {
                    equation,
                    theory: Some(THEORY.to_owned()),
                });
                hypotheses.len() - 1
            });
        }
    }

    /// The proof of the selected equation, which went into the store.
    pub(crate) fn stored(&mut self) -> Result<Evidence, FoldError> {
        if let Some(proof) = self.ledger.returned.remove(&self.selected) {
            return Ok(proof);
        }
        let known = self
            .closed(self.selected())
            .and_then(|closed| self.ledger.obligations.get_key_value(&closed));
        let (&closed, &position) = known.ok_or(FoldError("the constraint is no obligation"))?;
        self.by_hypothesis(position, closed)
    }

    /// Files the proof of an equation that came back from the store, for the step that put it there.
    pub(crate) fn file_returned(&mut self, equation: EquationId, proof: Evidence) {
        self.ledger.returned.insert(equation, proof);
    }

    /// The proof of a connective: that of each equation in it.
    pub(crate) fn list(&mut self, proofs: Vec<Evidence>) -> Evidence {
        self.ledger.lists.push(proofs);
        Evidence(Kind::List(self.ledger.lists.len() as u32 - 1))
    }

    /// The proofs of equations, with those of the equations in each connective in its place.
    pub(crate) fn flattened(&mut self, proofs: &[Evidence]) -> Vec<Evidence> {
        let mut flat = Vec::with_capacity(proofs.len());
        for &proof in proofs {
            match proof.0 {
                Kind::List(list) => flat.append(&mut self.ledger.lists[list as usize]),
                _ => flat.push(proof),
            }
        }
        flat
    }
}
