//! Builds proofs in the logics `rewriting` and `conversion`.

use narrowcert_kernel::{Fact, Head, Inference, Relation, StepId, TermId, TypeId};
use smallvec::SmallVec;

use super::{Evidence, Fold, FoldError, Kind};
use crate::Variant;

type Built = Result<Evidence, FoldError>;

impl Fold<'_> {
    /// `t R t`.
    pub fn reflexivity(&mut self, term: TermId, relation: Relation) -> Evidence {
        if !relation.is_strict() {
            return Evidence(Kind::Same(term));
        }
        // Written at once, so that a term that is no value is blamed on the step that let it pass.
        self.infer(
            Inference::Reflexivity,
            Fact {
                left: term,
                relation,
                right: term,
            },
            &[],
            &[],
        )
    }

    /// Turns a proof round if `fact` has its sides the other way. If it proves something else, a step is added
    /// that says so, and the kernel's rejection names the calculus step at fault.
    pub fn fit(&mut self, proof: Evidence, fact: Fact) -> Built {
        let shown = self.shown(proof)?;
        if (shown.left, shown.right) == (fact.left, fact.right)
            && shown.relation.entails(fact.relation)
        {
            return Ok(proof);
        }
        let turned =
            (shown.right, shown.left) == (fact.left, fact.right) && shown.left != shown.right;
        if turned && let Kind::Pair(a, b) = proof.0 {
            return Ok(Evidence(Kind::Pair(b, a)));
        }
        let inference = if turned {
            Inference::Symmetry
        } else {
            Inference::Weakening
        };
        let premise = self.premise(proof)?;
        Ok(self.infer(inference, fact, &[premise], &[]))
    }

    /// `h(s̄) R h(t̄)`, from `sᵢ R tᵢ` either way round.
    pub fn congruence(&mut self, fact: Fact, premises: &[Evidence]) -> Built {
        let [s, t] = [fact.left, fact.right]
            .map(|side| SmallVec::<[TermId; 4]>::from_slice(self.parts(side).1));
        self.congruence_over(fact, &s, &t, premises)
    }

    fn congruence_over(
        &mut self,
        fact: Fact,
        s: &[TermId],
        t: &[TermId],
        premises: &[Evidence],
    ) -> Built {
        if fact.left == fact.right && !fact.relation.is_strict() {
            return Ok(Evidence(Kind::Same(fact.left)));
        }
        let mut steps: SmallVec<[StepId; 4]> = SmallVec::new();
        for ((&left, &right), &premise) in s.iter().zip(t).zip(premises) {
            let fitted = self.fit(
                premise,
                Fact {
                    left,
                    right,
                    ..fact
                },
            )?;
            steps.push(self.premise(fitted)?);
        }
        Ok(self.infer(Inference::Congruence, fact, &steps, &[]))
    }

    /// An applicative term without its last `count` arguments, and those arguments.
    pub fn peel(&self, mut term: TermId, count: usize) -> (TermId, Vec<TermId>) {
        let mut arguments = Vec::new();
        while arguments.len() < count
            && let (Head::Apply, &[function, argument]) = self.parts(term)
        {
            arguments.push(argument);
            term = function;
        }
        arguments.reverse();
        (term, arguments)
    }

    /// `u s̄ R u t̄` for applicative terms, from `sᵢ R tᵢ` either way round.
    pub fn spine_congruence(&mut self, fact: Fact, premises: &[Evidence]) -> Built {
        if fact.relation.is_strict() {
            // A partial application is no value, so the kernel takes the whole spine at once.
            let (_, s) = self.peel(fact.left, usize::MAX);
            let (_, t) = self.peel(fact.right, usize::MAX);
            let shared = &s[..s.len().saturating_sub(premises.len())];
            let mut all: Vec<Evidence> = shared
                .iter()
                .map(|&u| self.reflexivity(u, fact.relation))
                .collect();
            all.extend_from_slice(premises);
            return self.congruence_over(fact, &s, &t, &all);
        }
        let (head, s) = self.peel(fact.left, premises.len());
        let (_, t) = self.peel(fact.right, premises.len());
        let mut proof = Evidence(Kind::Same(head));
        for ((left, right), &premise) in s.into_iter().zip(t).zip(premises) {
            let argument = self.fit(
                premise,
                Fact {
                    left,
                    right,
                    ..fact
                },
            )?;
            proof = self.combine(Head::Apply, fact.relation, &[proof, argument])?;
        }
        Ok(proof)
    }

    /// Congruence whose conclusion is read off its premises.
    pub fn combine(&mut self, head: Head, relation: Relation, premises: &[Evidence]) -> Built {
        let facts: SmallVec<[Fact; 4]> = premises
            .iter()
            .map(|&premise| self.shown(premise))
            .collect::<Result<_, _>>()?;
        let left = self.table.node(
            head,
            &facts
                .iter()
                .map(|fact| fact.left)
                .collect::<SmallVec<[_; 4]>>(),
        );
        let right = self.table.node(
            head,
            &facts
                .iter()
                .map(|fact| fact.right)
                .collect::<SmallVec<[_; 4]>>(),
        );
        match head {
            Head::Lambda(_) if left != right || relation.is_strict() => {
                let premise = self.premise(premises[0])?;
                Ok(self.infer(
                    Inference::Abstraction,
                    Fact {
                        left,
                        relation,
                        right,
                    },
                    &[premise],
                    &[],
                ))
            }
            _ => self.congruence(
                Fact {
                    left,
                    relation,
                    right,
                },
                premises,
            ),
        }
    }

    /// From `s R t`, `λx̄. s R λx̄. t`.
    pub fn abstraction(&mut self, binders: &[TypeId], mut proof: Evidence) -> Built {
        for &ty in binders.iter().rev() {
            proof = self.combine(Head::Lambda(ty), self.shown(proof)?.relation, &[proof])?;
        }
        Ok(proof)
    }

    /// From `λx̄. s R λx̄. t`, the `fact` that has `arguments` for `x̄`.
    pub fn application(&mut self, proof: Evidence, arguments: &[TermId], fact: Fact) -> Built {
        if arguments.is_empty() {
            return Ok(proof);
        }
        let premise = self.premise(proof)?;
        Ok(self.infer(Inference::Application, fact, &[premise], arguments))
    }

    /// From `s R t`, `u R u[t]`, where `s` stands in `u` at `path`.
    pub fn in_context(&mut self, mut term: TermId, path: &[u32], mut proof: Evidence) -> Built {
        let mut around = Vec::with_capacity(path.len());
        for &position in path {
            around.push(term);
            term = *self
                .parts(term)
                .1
                .get(position as usize)
                .ok_or(FoldError("the position is not in the term"))?;
        }
        let relation = self.shown(proof)?.relation;
        for (term, &position) in around.into_iter().zip(path).rev() {
            let (head, arguments) = self.parts(term);
            let mut premises: SmallVec<[Evidence; 4]> =
                arguments.iter().map(|&t| Evidence(Kind::Same(t))).collect();
            premises[position as usize] = proof;
            proof = self.combine(head, relation, &premises)?;
        }
        Ok(proof)
    }

    /// `l →* r` by an instance of a program rule, from the proofs of its conditions.
    pub fn rewrite(&mut self, variant: &Variant, conditions: &[Evidence]) -> Built {
        let fact = Fact {
            left: self.term(&variant.left),
            relation: Relation::Reduces,
            right: self.term(&variant.right),
        };
        let values: SmallVec<[TermId; 4]> = variant
            .values
            .iter()
            .map(|value| self.term(value))
            .collect();
        let premises: Vec<StepId> = conditions
            .iter()
            .map(|&proof| self.premise(proof))
            .collect::<Result<_, _>>()?;
        Ok(self.infer(Inference::Rule(variant.rule), fact, &premises, &values))
    }

    /// From `s →* u` and `u R t`, `s R t`; from `s ↔* u`, `s ↔* t`.
    pub fn transitivity(&mut self, first: Evidence, second: Evidence) -> Built {
        let before = self.shown(first)?;
        let after = self.shown(second)?;
        match (first.0, second.0) {
            (Kind::Same(term), _) if term == after.left => return Ok(second),
            (_, Kind::Same(term)) if term == before.right => return Ok(first),
            _ => {}
        }
        let relation = if before.relation == Relation::Converts {
            Relation::Converts
        } else {
            after.relation
        };
        let premises = [self.premise(first)?, self.premise(second)?];
        Ok(self.infer(
            Inference::Transitivity,
            Fact {
                left: before.left,
                relation,
                right: after.right,
            },
            &premises,
            &[],
        ))
    }

    /// From a proof that takes one side of the selected equation to `u`, and the proof of the equation that has
    /// `u` in its place, the proof of the selected equation, which may still need turning round.
    pub fn then(&mut self, side: crate::Side, first: Evidence, rest: Evidence) -> Built {
        let fact = self.fact()?;
        let right = side.other().of((fact.left, fact.right));
        let rest = self.fit(
            rest,
            Fact {
                left: self.shown(first)?.right,
                right,
                ..fact
            },
        )?;
        self.transitivity(first, rest)
    }
}
