//! Builds proofs in GORC (González-Moreno et al. 1999, Def. 4.2).

use narrowcert_kernel::{Fact, Head, Inference, Relation, StepId, TermId};
use smallvec::SmallVec;

use super::{Evidence, Fold, FoldError, Kind};

fn approximates(left: TermId, right: TermId) -> Fact {
    Fact {
        left,
        relation: Relation::Approximates,
        right,
    }
}

impl Fold<'_> {
    /// `e → ⊥`, by B.
    pub fn bottom(&mut self, term: TermId) -> Evidence {
        let bottom = self.table.node(Head::Bottom, &[]);
        self.infer(Inference::Bottom, approximates(term, bottom), &[], &[])
    }

    /// `t → t` for a partial constructor term, by B, RR and DC.
    pub fn approximates_itself(&mut self, root: TermId) -> Evidence {
        let mut pending: SmallVec<[TermId; 8]> = smallvec::smallvec![root];
        while let Some(&term) = pending.last() {
            if self.reflexive_entry(term).is_some() {
                pending.pop();
                continue;
            }
            let (head, arguments) = self.parts(term);
            let proved = |t: &TermId| self.reflexive.get(t.index()).copied().flatten();
            let Some(premises) = arguments
                .iter()
                .map(proved)
                .collect::<Option<SmallVec<[StepId; 4]>>>()
            else {
                pending.extend(arguments.iter().copied());
                continue;
            };
            let inference = match head {
                Head::Bottom => Inference::Bottom,
                Head::Variable(_) => Inference::RestrictedReflexivity,
                _ => Inference::Decomposition,
            };
            *self.reflexive_entry(term) =
                Some(self.push(inference, approximates(term, term), &premises, &[]));
        }
        self.reflexive_entry(root)
            .map_or(Evidence::NOTHING, |step| Evidence(Kind::Step(step)))
    }

    /// `c(ē) → c(t̄)` from `eᵢ → tᵢ`, by DC.
    pub fn decomposition(
        &mut self,
        term: TermId,
        premises: &[Evidence],
    ) -> Result<Evidence, FoldError> {
        let values: SmallVec<[TermId; 4]> = premises
            .iter()
            .map(|&p| Ok(self.shown(p)?.right))
            .collect::<Result<_, _>>()?;
        let value = self.table.node(self.parts(term).0, &values);
        if value == term {
            return Ok(self.approximates_itself(term));
        }
        let premises: SmallVec<[StepId; 4]> = premises
            .iter()
            .map(|&p| self.premise(p))
            .collect::<Result<_, _>>()?;
        Ok(self.infer(
            Inference::Decomposition,
            approximates(term, value),
            &premises,
            &[],
        ))
    }

    /// `f(ē) → t` by OR, from the proofs for the arguments and the conditions, and that of `r → t`.
    pub fn outer_reduction(
        &mut self,
        call: TermId,
        rule: u32,
        before: &[Evidence],
        body: Evidence,
    ) -> Result<Evidence, FoldError> {
        let fact = approximates(call, self.shown(body)?.right);
        let premises: SmallVec<[StepId; 8]> = before
            .iter()
            .chain([&body])
            .map(|&p| self.premise(p))
            .collect::<Result<_, _>>()?;
        Ok(self.infer(Inference::OuterReduction(rule), fact, &premises, &[]))
    }

    /// The step `proved` again, for `term` and with another premise at a position.
    pub fn with_premise(
        &mut self,
        term: TermId,
        proved: Evidence,
        position: usize,
        premise: Evidence,
    ) -> Result<Evidence, FoldError> {
        let proved = self.premise(proved)?;
        let premise = self.premise(premise)?;
        let step = self
            .proof
            .get(proved)
            .ok_or(FoldError("a premise is missing"))?;
        let inference = step.inference;
        let value = step.fact.right;
        let mut premises = step.premises.to_vec();
        *premises
            .get_mut(position)
            .ok_or(FoldError("a premise has no such argument"))? = premise;
        Ok(self.infer(inference, approximates(term, value), &premises, &[]))
    }

    /// `a ⋈ b` from `a → t` and `b → t`. The step J is written only where a premise needs it.
    pub fn join(&mut self, a: Evidence, b: Evidence) -> Result<Evidence, FoldError> {
        Ok(Evidence(Kind::Pair(self.premise(a)?, self.premise(b)?)))
    }

    /// The two halves that [`join`](Self::join) was given.
    pub fn halves(&self, joined: Evidence) -> Result<(Evidence, Evidence), FoldError> {
        let Kind::Pair(a, b) = joined.0 else {
            return Err(FoldError("a premise is no joinability"));
        };
        Ok((Evidence(Kind::Step(a)), Evidence(Kind::Step(b))))
    }
}
