//! What constraints add to the fold: theory obligations, and proofs that take one disjunct.

use narrowcert_kernel::StepId;

use super::{Evidence, Fold, FoldError, Kind};

impl Evidence {
    /// For an equation of a disjunct that the derivation does not take.
    pub const UNPROVED: Evidence = Evidence(Kind::Step(StepId::UNPROVED));
}

impl Fold<'_> {
    /// The proof of the selected equation, which is one of the calculus's [obligations](crate::Rules::obligations).
    pub fn by_obligation(&mut self) -> Result<Evidence, FoldError> {
        let closed = self.closed(self.selected());
        let known = closed.and_then(|closed| self.obligations.get_key_value(&closed));
        let (&closed, &position) = known.ok_or(FoldError("the constraint is no obligation"))?;
        self.by_hypothesis(position, closed)
    }

    /// The proof of a connective: that of each equation in it.
    pub fn list(&mut self, proofs: Vec<Evidence>) -> Evidence {
        self.lists.push(proofs);
        Evidence(Kind::List(self.lists.len() as u32 - 1))
    }

    /// The proofs of equations, with those of the equations in each connective in its place.
    pub fn flattened(&mut self, proofs: &[Evidence]) -> Vec<Evidence> {
        let mut flat = Vec::with_capacity(proofs.len());
        for &proof in proofs {
            match proof.0 {
                Kind::List(list) => flat.append(&mut self.lists[list as usize]),
                _ => flat.push(proof),
            }
        }
        flat
    }
}
