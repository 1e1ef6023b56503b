//! The side conditions of rewriting modulo a theory. `docs/kernel.md` argues that they suffice.
//!
//! The kernel knows no arithmetic. A theory knows no calls: what it proves of a variable, it proves
//! for values. So two things need care.
//!
//! - An external symbol may be partial. Where a proof takes `1 / X` for a value, the term is noted
//!   for the theory to judge.
//! - `λt. 0` and `λt. t - t` are equal at each number, and differ at `coin` and at `1 / 0`. After one
//!   function has been replaced by another, functions may be applied to values only.

use std::collections::HashSet;

use crate::checker::Checker;
use crate::info::Feature;
use crate::reason::{Reason, require};
use crate::{Fact, Head, Hypothesis, Inference, Place, Relation, Role, Step, StepId, TermId};

/// A set of the steps of one proof.
struct StepSet(Vec<bool>);

impl StepSet {
    fn contains(&self, step: StepId) -> bool {
        self.0.get(step.index()) == Some(&true)
    }

    /// Adds the steps, other than [`StepId::UNPROVED`].
    fn insert(&mut self, steps: &[StepId]) {
        for step in steps {
            if let Some(member) = self.0.get_mut(step.index()) {
                *member = true;
            }
        }
    }
}

impl Checker<'_> {
    /// Notes that the proof takes a term without calls for a value.
    #[inline]
    pub fn assume_value(&mut self, term: TermId) -> Result<(), Reason> {
        if self.typing.info(term)?.has(Feature::Operation) {
            self.assumed_values.push(term);
        }
        Ok(())
    }

    /// The further condition of a strict congruence under `head`. `1 == 1` and `0 == 0` hold, and
    /// `1 / 0 == 1 / 0` does not. So under an external symbol one side must be free of calls, which
    /// lets the theory judge it. The other side reaches the same value.
    pub fn strict_operation(
        &mut self,
        head: Head,
        fact: Fact,
        premises: &[StepId],
    ) -> Result<(), Reason> {
        if self.typing.role(head) != Some(Role::External) || premises.is_empty() {
            return Ok(());
        }
        for side in [fact.right, fact.left] {
            if !self.typing.info(side)?.has(Feature::Call) {
                return self.assume_value(side);
            }
        }
        Err(Reason::OperationOnCalls { fact })
    }

    /// Whether a hypothesis lets a theory replace a function by another.
    pub fn is_function_step(&self, hypothesis: &Hypothesis) -> Result<bool, Reason> {
        let [left, right] = hypothesis.equation.sides();
        let has_function = self.typing.info(left)?.has(Feature::Abstraction)
            || self.typing.info(right)?.has(Feature::Abstraction);
        Ok(hypothesis.theory.is_some() && left != right && has_function)
    }

    /// Requires that whatever a reduction does after a function step, it does by value. All steps
    /// have passed their other checks, so premises are earlier steps.
    pub fn function_steps(&mut self) -> Result<(), Reason> {
        let mut hypotheses = self.claim.hypotheses.iter();
        if hypotheses.all(|hypothesis| hypothesis.theory.is_none()) {
            return Ok(());
        }
        let mut replacing = StepSet(vec![false; self.proof.len()]);
        for id in self.proof.ids() {
            if self.leaves_replaced_function(self.step(id)?, &replacing)? {
                replacing.insert(&[id]);
            }
        }

        // From the last step to the first, so that a step is visited after all that use it.
        let mut afterwards = StepSet(vec![false; self.proof.len()]);
        for id in self.proof.ids().rev() {
            self.place = Place::Step(id);
            let step = self.step(id)?;
            if afterwards.contains(id) {
                self.by_value(step)?;
                afterwards.insert(step.premises);
            }
            if let (Inference::Transitivity, &[first, second]) = (step.inference, step.premises) {
                if replacing.contains(first) {
                    afterwards.insert(&[second]);
                }
                // A conversion can be read from right to left as well.
                if step.fact.relation == Relation::Converts && replacing.contains(second) {
                    afterwards.insert(&[first]);
                }
            }
        }
        Ok(())
    }

    /// Whether the fact of a step may have in it a function that a theory has replaced, or a part of
    /// the body of one. `replacing` has the earlier steps of which that is so.
    fn leaves_replaced_function(&self, step: Step, replacing: &StepSet) -> Result<bool, Reason> {
        let left = self.typing.info(step.fact.left)?;
        let right = self.typing.info(step.fact.right)?;
        let is_closed = left.is_closed() && right.is_closed();
        if step.fact.relation.entails(Relation::Reduces)
            && is_closed
            && !right.has(Feature::Abstraction)
        {
            // The reduction has come to a term with no function in it, and no variable to fill.
            return Ok(false);
        }
        let mut premises = step.premises.iter();
        let inherits = premises.any(|&premise| replacing.contains(premise));
        match step.inference {
            Inference::Hypothesis(position) => self.is_function_step(self.hypothesis_at(position)?),
            // A condition only compares functions. But if it has a loose variable, then the rule
            // applies for the values of that variable, and perhaps for nothing else.
            Inference::Rule(_) => Ok(inherits && !is_closed),
            _ => Ok(inherits),
        }
    }

    /// Requires that the β-steps within one step put only values for bound variables.
    fn by_value(&mut self, step: Step) -> Result<(), Reason> {
        match step.inference {
            Inference::Application => {
                for &argument in step.terms {
                    self.value_argument(argument, argument)?;
                }
                Ok(())
            }
            Inference::Rule(position) => {
                let rule = self.rule_at(position)?;
                self.substitute_for_rule(rule, step.terms)?;
                for (argument, binders) in self.arguments_of_variables(rule.terms())? {
                    let image = self.beta.instantiate(
                        &mut self.typing,
                        &self.substitution,
                        argument,
                        binders,
                    )?;
                    self.value_argument(argument, image)?;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// The arguments to which free variables are applied in `roots`, other than bound variables.
    /// Each comes with the number of binders above it.
    fn arguments_of_variables(&mut self, roots: Vec<TermId>) -> Result<Vec<(TermId, u32)>, Reason> {
        let mut found = Vec::new();
        let mut visited = HashSet::new();
        let mut pending: Vec<(TermId, u32)> = roots.into_iter().map(|root| (root, 0)).collect();
        while let Some((term, binders)) = pending.pop() {
            let has_any = self.typing.info(term)?.has(Feature::NonPattern);
            if !has_any || !visited.insert((term, binders)) {
                continue;
            }
            let (head, arguments) = self.typing.node(term)?;
            self.typing.fuel.spend(1 + arguments.len())?;
            for &argument in arguments {
                match head {
                    Head::Lambda(_) => pending.push((argument, binders + 1)),
                    Head::Variable(_) if self.typing.as_bound(argument).is_none() => {
                        found.push((argument, binders));
                        pending.push((argument, binders));
                    }
                    _ => pending.push((argument, binders)),
                }
            }
        }
        Ok(found)
    }

    /// Requires that `image`, the instance of `argument`, is fit to be passed by value.
    fn value_argument(&mut self, argument: TermId, image: TermId) -> Result<(), Reason> {
        if self.typing.as_bound(image).is_some() {
            return Ok(());
        }
        // The theory can judge only a term that is in the claim's table.
        let Ok(info) = self.typing.info(image) else {
            return Err(Reason::NotByValue { term: argument });
        };
        // A function that is passed on could in turn be applied to anything.
        let is_function = matches!(self.typing.head(image)?, Head::Lambda(_));
        require!(
            !info.has(Feature::Call) && !is_function,
            Reason::NotByValue { term: image }
        );
        self.assume_value(image)
    }
}
