//! The five rules of GORC (González-Moreno et al. 1999, Def. 4.2). By induction on them, the right side of
//! an approximation is a partial constructor term.

use crate::Relation::{Approximates, StrictlyJoins};
use crate::checker::{Checker, count, count_terms, exactly, same};
use crate::reason::{Reason, entry, require};
use crate::typing::BOTTOM;
use crate::{Fact, Head, Inference, Rule, Step, StepId};

impl Checker<'_> {
    pub fn gorc_step(
        &mut self,
        Step {
            inference,
            fact,
            premises,
            terms,
        }: Step,
    ) -> Result<(), Reason> {
        count_terms(terms, 0)?;
        let concluded = if inference == Inference::Join {
            StrictlyJoins
        } else {
            Approximates
        };
        require!(fact.relation == concluded, Reason::OutsideLogic);
        match inference {
            // B: `e → ⊥`.
            Inference::Bottom => {
                let term = fact.right;
                require!(
                    self.typing.node(term)?.0 == Head::Bottom,
                    Reason::WrongHead { term }
                );
                count(premises, 0)
            }
            // RR: `X → X`.
            Inference::RestrictedReflexivity => {
                let variable = matches!(self.typing.node(fact.left)?.0, Head::Variable(_));
                require!(variable, Reason::WrongHead { term: fact.left });
                count(premises, 0).and(same(fact.left, fact.right))
            }
            // DC: from `eᵢ → tᵢ`, infer `c(e₁, …, eₙ) → c(t₁, …, tₙ)`.
            Inference::Decomposition => {
                let head = self.typing.node(fact.left)?.0;
                let constructor = matches!(head, Head::Symbol(_)) && !self.typing.is_defined(head);
                require!(constructor, Reason::WrongHead { term: fact.left });
                self.argumentwise(fact, premises)
            }
            Inference::OuterReduction(rule) => self.outer_reduction(
                entry("rule", &self.claim.problem.rules, rule as usize)?,
                fact,
                premises,
            ),
            Inference::Join => self.join(fact, exactly(premises)?),
            _ => Err(Reason::OutsideLogic),
        }
    }

    /// OR: from `eᵢ → tᵢ`, `C` and `r → t`, infer `f(e₁, …, eₙ) → t`, for a partial constructor instance
    /// `f(t₁, …, tₙ) → r ⇐ C` of the rule. Matching the premises finds the instance.
    fn outer_reduction(
        &mut self,
        rule: &Rule,
        fact: Fact,
        premises: &[StepId],
    ) -> Result<(), Reason> {
        let ((head, arguments), (defined, patterns)) =
            (self.typing.node(fact.left)?, self.typing.node(rule.left)?);
        require!(
            head == defined,
            Reason::HeadsDiffer {
                left: fact.left,
                right: rule.left
            }
        );
        require!(
            self.typing.node(fact.right)?.0 != Head::Bottom,
            Reason::ReducesToBottom
        );
        count(premises, arguments.len() + rule.conditions.len() + 1)?;
        self.substitute(std::iter::empty())?;
        let mut premises = premises.iter();
        for ((&argument, &pattern), &premise) in arguments.iter().zip(patterns).zip(&mut premises) {
            let passed = self.premise(premise, Approximates)?;
            same(argument, passed.left)?;
            self.matches(pattern, passed.right, true)?;
        }
        for (condition, &premise) in rule.conditions.iter().zip(&mut premises) {
            let joined = self.premise(premise, StrictlyJoins)?;
            self.matches(condition.left, joined.left, true)?;
            self.matches(condition.right, joined.right, true)?;
        }
        let [body] = exactly(premises.as_slice())?;
        let body = self.premise(body, Approximates)?;
        self.matches(rule.right, body.left, true)?;
        same(body.right, fact.right)
    }

    /// J: from `a → t` and `b → t`, infer `a ⋈ b`.
    fn join(&self, fact: Fact, [first, second]: [StepId; 2]) -> Result<(), Reason> {
        let (a, b) = (
            self.premise(first, Approximates)?,
            self.premise(second, Approximates)?,
        );
        require!(
            a.right == b.right,
            Reason::WitnessesDiffer {
                left: a.right,
                right: b.right
            }
        );
        // B gives `e → ⊥` for every `e`, so a partial witness would join any two terms.
        require!(
            !self.typing.info(a.right)?.has(BOTTOM),
            Reason::WitnessNotTotal { witness: a.right }
        );
        same(a.left, fact.left).and(same(b.left, fact.right))
    }
}
