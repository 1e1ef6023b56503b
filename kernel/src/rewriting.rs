//! The inferences of the logics `rewriting` and `conversion` (Marin 2000, Defs 21, 35, 50, 51).

use crate::Relation::{self, Approximates, Converts, Joins, Reduces, StrictlyJoins};
use crate::checker::{Checker, count, count_terms, exactly, same};
use crate::formula::satisfied;
use crate::reason::{Reason, entry, require};
use crate::typing::Shape;
use crate::{Dialect, Fact, Head, Inference, Rule, Step, StepId, TermId};

/// Requires that what an inference yields gives what its step states.
#[inline]
fn yields(left: TermId, relation: Relation, right: TermId, stated: Fact) -> Result<(), Reason> {
    let (fact, needed) = (
        Fact {
            left,
            relation,
            right,
        },
        stated.relation,
    );
    require!(relation.entails(needed), Reason::TooWeak { fact, needed });
    same(left, stated.left).and(same(right, stated.right))
}

impl Checker<'_> {
    /// Checks a step, and returns whether it is fragile: whether it can fail when a call replaces a variable.
    pub fn rewriting_step(&mut self, step: Step) -> Result<bool, Reason> {
        let Step {
            inference,
            fact,
            premises,
            terms,
        } = step;
        require!(fact.relation != Approximates, Reason::OutsideLogic);
        if !matches!(inference, Inference::Rule(_) | Inference::Application) {
            count_terms(terms, 0)?;
        }
        let mut fragile = premises.iter().any(|&premise| self.is_fragile(premise));
        match inference {
            Inference::Reflexivity => {
                count(premises, 0).and(self.weakening(fact.left, Reduces, fact.left, fact))?
            }
            Inference::Congruence => self.congruence(fact, premises)?,
            Inference::Abstraction => self.abstraction(fact, premises)?,
            Inference::Application => self.application(fact, exactly(premises)?, terms)?,
            Inference::Rule(rule) => {
                let rule = entry("rule", &self.claim.problem.rules, rule as usize)?;
                fragile |= rule
                    .conditions
                    .iter()
                    .any(|condition| self.needed(condition).is_strict());
                self.rule_instance(rule, step)?;
            }
            Inference::Transitivity => self.transitivity(fact, exactly(premises)?)?,
            Inference::Symmetry => self.symmetry(fact, exactly(premises)?)?,
            Inference::Weakening => {
                let [premise] = exactly(premises)?;
                let Fact {
                    left,
                    relation,
                    right,
                } = self.premise(premise, Converts)?;
                self.weakening(left, relation, right, fact)?;
            }
            Inference::Hypothesis(position) => {
                let assumed =
                    &entry("hypothesis", &self.claim.hypotheses, position as usize)?.equation;
                fragile = self.needed(assumed).is_strict();
                count(premises, 0).and(yields(
                    assumed.left,
                    self.needed(assumed),
                    assumed.right,
                    fact,
                ))?;
            }
            _ => return Err(Reason::OutsideLogic),
        }
        Ok(fragile)
    }

    /// A relation gives those that it entails, and a reduction to a value gives all five.
    fn weakening(
        &self,
        left: TermId,
        relation: Relation,
        right: TermId,
        fact: Fact,
    ) -> Result<(), Reason> {
        if relation == Reduces && fact.relation.is_strict() {
            require!(
                self.typing.info(right)?.is_value(),
                Reason::NotAValue { term: right }
            );
            return yields(left, Relation::StrictlyReduces, right, fact);
        }
        yields(left, relation, right, fact)
    }

    /// From `sᵢ R tᵢ`, infer `h(s₁, …, sₙ) R h(t₁, …, tₙ)`.
    fn congruence(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        let (term, strict) = (fact.left, fact.relation.is_strict());
        if strict && self.claim.problem.dialect == Dialect::Applicative {
            return self.strict_spine(fact, premises);
        }
        let head = self.typing.node(term)?.0;
        require!(!matches!(head, Head::Lambda(_)), Reason::WrongHead { term });
        require!(
            !(strict && self.typing.is_defined(head)),
            Reason::NotAValueHead { term }
        );
        self.argumentwise(fact, premises)?;
        if !strict && matches!(head, Head::Variable(_) | Head::Bound(..)) {
            // An instance of the head may apply such an argument to a call, where its proof would fail.
            for &premise in premises.iter().filter(|&&premise| self.is_fragile(premise)) {
                let fact = self.premise(premise, Converts)?;
                let function = matches!(self.typing.node(fact.left)?.0, Head::Lambda(_));
                require!(!function, Reason::StrictUnderVariable { fact });
            }
        }
        Ok(())
    }

    /// Requires equal heads, and for each pair of arguments a premise in the relation of `fact`.
    #[inline]
    pub fn argumentwise(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        let ((head, lefts), (other, rights)) =
            (self.typing.node(fact.left)?, self.typing.node(fact.right)?);
        require!(
            head == other,
            Reason::HeadsDiffer {
                left: fact.left,
                right: fact.right
            }
        );
        count(premises, lefts.len())?;
        for ((&left, &right), &premise) in lefts.iter().zip(rights).zip(premises) {
            let premise = self.premise(premise, fact.relation)?;
            same(left, premise.left).and(same(right, premise.right))?;
        }
        Ok(())
    }

    /// Strict congruence takes a whole spine at once, since a constructor that lacks arguments is no value.
    fn strict_spine(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        let (mut left, mut right) = (fact.left, fact.right);
        for &premise in premises.iter().rev() {
            let premise = self.premise(premise, fact.relation)?;
            let ((Head::Apply, &[f, s]), (Head::Apply, &[g, t])) =
                (self.typing.node(left)?, self.typing.node(right)?)
            else {
                return Err(Reason::HeadsDiffer { left, right });
            };
            same(s, premise.left).and(same(t, premise.right))?;
            (left, right) = (f, g);
        }
        let (head, shape) = (self.typing.node(left)?.0, self.typing.info(left)?.shape);
        let saturated = shape == Shape::Flexible || shape == Shape::Lacks(premises.len() as u32);
        require!(
            head != Head::Apply && saturated,
            Reason::NotAValueHead { term: fact.left }
        );
        require!(
            head == self.typing.node(right)?.0,
            Reason::HeadsDiffer { left, right }
        );
        Ok(())
    }

    /// From `s R t`, infer `λx. s R λx. t`.
    fn abstraction(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        let term = fact.left;
        require!(
            matches!(self.typing.node(term)?.0, Head::Lambda(_)),
            Reason::WrongHead { term }
        );
        self.argumentwise(fact, premises)
    }

    /// From `λx̄. s R λx̄. t`, infer `s R t` with `terms` for `x̄`.
    fn application(
        &mut self,
        fact: Fact,
        [premise]: [StepId; 1],
        terms: &[TermId],
    ) -> Result<(), Reason> {
        let function = self.premise(premise, fact.relation)?;
        require!(
            !terms.is_empty(),
            Reason::WrongTermCount {
                expected: 1,
                found: 0
            }
        );
        let ty = self.typing.info(function.left)?.ty;
        count_terms(terms, ty.map_or(Ok(0), |ty| self.typing.arity(ty))?)?;
        ty.map_or(Ok(()), |ty| self.typing.result(ty, terms).map(drop))?;
        if fact.relation.is_strict() || self.is_fragile(premise) {
            // `x == x` holds, and `loop == loop` does not.
            let other = terms
                .iter()
                .find(|&&term| self.typing.as_bound(term).is_none());
            other.map_or(Ok(()), |&term| Err(Reason::StrictAtArgument { term }))?;
        }
        for (pattern, found) in [(function.left, fact.left), (function.right, fact.right)] {
            let image = self.beta.apply(&mut self.typing, pattern, terms)?;
            require!(image == found, Reason::NotAnInstance { pattern, found });
        }
        Ok(())
    }

    /// From its conditions under σ, infer `lσ →* rσ`. Loose variables in σ lift the rule over binders.
    fn rule_instance(
        &mut self,
        rule: &Rule,
        Step {
            fact,
            premises,
            terms,
            ..
        }: Step,
    ) -> Result<(), Reason> {
        count(premises, rule.conditions.len()).and(count_terms(terms, rule.variables.len()))?;
        self.substitute(rule.variables.iter().copied().zip(terms.iter().copied()))?;
        self.instance(rule.left, fact.left)?;
        self.instance(rule.right, fact.right)?;
        let mut proved = rule
            .conditions
            .iter()
            .zip(premises)
            .filter(|(_, step)| **step != StepId::UNPROVED);
        proved.try_for_each(|(condition, &step)| self.proves(step, condition))?;
        satisfied(&rule.shape, premises)?;
        yields(fact.left, Reduces, fact.right, fact)
    }

    /// From `s →* u` and `u R t`, infer `s R t`. Only conversion may start otherwise: `0 == coin` and
    /// `coin == 1` hold, and `0 == 1` does not.
    fn transitivity(&self, fact: Fact, [first, second]: [StepId; 2]) -> Result<(), Reason> {
        let first = self.premise(
            first,
            if fact.relation == Converts {
                Converts
            } else {
                Reduces
            },
        )?;
        let second = self.premise(second, fact.relation)?;
        same(first.right, second.left).and(yields(first.left, fact.relation, second.right, fact))
    }

    /// From `s R t`, infer `t R s`.
    fn symmetry(&self, fact: Fact, [premise]: [StepId; 1]) -> Result<(), Reason> {
        let relation = fact.relation;
        require!(
            matches!(relation, Joins | Converts | StrictlyJoins),
            Reason::NotSymmetric { relation }
        );
        let premise = self.premise(premise, relation)?;
        yields(premise.right, relation, premise.left, fact)
    }
}
