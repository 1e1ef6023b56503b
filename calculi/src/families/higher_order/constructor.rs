//! What LN₃ adds to LN₂: the rule `[c]` for constructor systems (Marin 2000, §5.8).

use super::PASSES;
use super::lnff::Lnff;
use super::revise::Revises;
use crate::parts::patterns::solution_for;
use crate::{Attempt, EquationId, Inference, Rule, Term, justify, require};

/// Puts a parameter in the place of its variable. Once the fold has given `X` the value `s` (see `revise.rs`), the new
/// equation is the old one.
pub(super) static C: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[c]",
        "λx̄. s ▶ λx̄. X(x̄), …, λȳ. X(t̄) ≅ λȳ. u ⇒ λx̄. s ▶ λx̄. X(x̄), …, λȳ. s[t̄/x̄] ≅ λȳ. u, if u is rigid",
        justify::identity,
    )
    .redundant("[i] and [ov] apply in its place, as in LN₂"),
    apply: |lnff, at, flex, u| {
        require(lnff.refinements.passes_parameters && at.may_rewrite())?;
        let variable = flex.variable()?;
        let mut before = at.goal.open().take_while(|&id| id != at.selected);
        let (passing, s) = before.find_map(|id| Some((id, parameter(at, id, flex)?)))?;
        let mut step = at.draft();
        step.attach(Revises { variable, passing });
        step.add(at.child(&s.beta(flex.arguments()), u));
        at.offer(step)
    },
};

/// `λx̄. s`, if an equation is `λx̄. s ▶ λx̄. X(x̄)` for the variable of `flex`. The side condition on bound variables holds
/// because the parameter's pattern must be fully extended, as all are for the programs of Lemma 38.
fn parameter(at: &Attempt<'_, '_>, id: EquationId, flex: &Term) -> Option<Term> {
    let equation = at.goal.equation(id);
    require(equation.sign == &PASSES)?;
    let (s, pattern) = at.goal.sides(id);
    require(pattern.head() == flex.head())?;
    require(pattern.arguments().len() == equation.binders().len())?;
    require(!at.store.occurs(flex.variable()?, &s))?;
    solution_for(at.program, at.store, &pattern, &at.store.resolve(&s))
}
