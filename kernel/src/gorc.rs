//! The five rules of GORC (González-Moreno et al. 1999, Def. 4.2). By induction on them, the right
//! side of an approximation is a partial constructor term.

use crate::Relation::{Approximates, StrictlyJoins};
use crate::checker::{Checker, count, count_terms, exactly, same};
use crate::info::Feature;
use crate::reason::{Reason, entry, require};
use crate::{Fact, Head, Inference, Rule, Step, StepId};

impl Checker<'_> {
    pub fn gorc_step(&mut self, step: Step) -> Result<(), Reason> {
        count_terms(step.terms, 0)?;
        let concluded = match step.inference {
            Inference::Join => StrictlyJoins,
            _ => Approximates,
        };
        require!(step.fact.relation == concluded, Reason::OutsideLogic);
        match step.inference {
            Inference::Bottom => self.bottom(step.fact, step.premises),
            Inference::RestrictedReflexivity => {
                self.restricted_reflexivity(step.fact, step.premises)
            }
            Inference::Decomposition => self.decomposition(step.fact, step.premises),
            Inference::OuterReduction(position) => {
                let rule = entry("rule", &self.claim.problem.rules, position as usize)?;
                self.outer_reduction(rule, step.fact, step.premises)
            }
            Inference::Join => self.join(step.fact, exactly(step.premises)?),
            _ => Err(Reason::OutsideLogic),
        }
    }

    /// B: `e → ⊥`.
    fn bottom(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        require!(
            self.typing.head(fact.right)? == Head::Bottom,
            Reason::WrongHead { term: fact.right }
        );
        count(premises, 0)
    }

    /// RR: `X → X`.
    fn restricted_reflexivity(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        require!(
            matches!(self.typing.head(fact.left)?, Head::Variable(_)),
            Reason::WrongHead { term: fact.left }
        );
        count(premises, 0)?;
        same(fact.left, fact.right)
    }

    /// DC: from `eᵢ → tᵢ`, infer `c(e₁, …, eₙ) → c(t₁, …, tₙ)`.
    fn decomposition(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        let head = self.typing.head(fact.left)?;
        let is_constructor = matches!(head, Head::Symbol(_)) && !self.typing.is_defined(head);
        require!(is_constructor, Reason::WrongHead { term: fact.left });
        self.argumentwise(fact, premises)
    }

    /// OR: from `eᵢ → tᵢ`, `C` and `r → t`, infer `f(e₁, …, eₙ) → t`, for a partial constructor
    /// instance `f(t₁, …, tₙ) → r ⇐ C` of the rule. Matching the premises finds the instance.
    fn outer_reduction(
        &mut self,
        rule: &Rule,
        fact: Fact,
        premises: &[StepId],
    ) -> Result<(), Reason> {
        let (head, arguments) = self.typing.node(fact.left)?;
        let (defined, patterns) = self.typing.node(rule.left)?;
        require!(
            head == defined,
            Reason::HeadsDiffer {
                left: fact.left,
                right: rule.left
            }
        );
        require!(
            self.typing.head(fact.right)? != Head::Bottom,
            Reason::ReducesToBottom
        );
        count(premises, arguments.len() + rule.conditions.len() + 1)?;
        self.clear_substitution();

        let mut premises = premises.iter();
        for ((&argument, &pattern), &premise) in arguments.iter().zip(patterns).zip(&mut premises) {
            let passed = self.premise(premise, Approximates)?;
            same(argument, passed.left)?;
            self.extend_to_instance(pattern, passed.right)?;
        }
        for (condition, &premise) in rule.conditions.iter().zip(&mut premises) {
            let joined = self.premise(premise, StrictlyJoins)?;
            self.extend_to_instance(condition.left, joined.left)?;
            self.extend_to_instance(condition.right, joined.right)?;
        }
        let [body] = exactly(premises.as_slice())?;
        let body = self.premise(body, Approximates)?;
        self.extend_to_instance(rule.right, body.left)?;
        same(body.right, fact.right)
    }

    /// J: from `a → t` and `b → t`, infer `a ⋈ b`.
    fn join(&mut self, fact: Fact, [first, second]: [StepId; 2]) -> Result<(), Reason> {
        let first = self.premise(first, Approximates)?;
        let second = self.premise(second, Approximates)?;
        require!(
            first.right == second.right,
            Reason::WitnessesDiffer {
                left: first.right,
                right: second.right
            }
        );
        let witness = first.right;
        // B gives `e → ⊥` for every `e`, so a partial witness would join any two terms.
        require!(
            !self.typing.info(witness)?.has(Feature::Bottom),
            Reason::WitnessNotTotal { witness }
        );
        self.assume_value(witness)?;
        same(first.left, fact.left)?;
        same(second.left, fact.right)
    }
}
