//! What LN₂ adds to LN₁: the removal of redundant equations (Marin 2000, §5.7).

use narrowcert_kernel::VariableId;

use super::PASSES;
use super::lnff::Lnff;
use crate::parts::patterns::solution_for;
use crate::{EquationId, Goal, Inference, Rule, Term, justify, require};

/// Removal. The paper's rule binds nothing. The proof takes `s` for `X`, which makes the equation trivial.
pub(super) static RM: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[rm]",
        "λx̄. s ▶ λx̄. X(ȳ) ⇒ □, if s has no bound variables but ȳ, and X occurs nowhere else",
        justify::reflexivity,
    )
    .redundant("LN₁ solves the same equation, in more ways"),
    apply: |lnff, at, _, _| {
        require(lnff.refinements.removes_redundant)?;
        let (x, s) = value(at.goal, at.selected)?;
        let mut step = at.draft();
        step.bind_hidden(x, s);
        at.offer(step)
    },
};

/// If an equation is redundant (Def. 48), its variable and the value that solves it.
pub(super) fn value(goal: &Goal, id: EquationId) -> Option<(VariableId, Term)> {
    let store = goal.store();
    require(goal.equation(id).sign == &PASSES && goal.program().uses(&RM.inference))?;
    let (s, pattern) = goal.sides(id);
    let x = pattern.variable()?;
    // A variable that a strict equation has let pass as a value still counts as occurring there.
    require(!store.must_stay_value(x))?;
    for other in goal.open().filter(|&other| other != id) {
        let other = goal.equation(other);
        require(!store.occurs(x, &other.left) && !store.occurs(x, &other.right))?;
    }
    require(!store.occurs(x, &s))?;
    let value = solution_for(goal.program(), store, &pattern, &store.resolve(&s))?;
    Some((x, value))
}
