//! What LN₂ adds to LN₁: the removal of redundant equations (Marin 2000, §5.7).

use narrowcert_kernel::VariableId;

use super::{PASSES, solution_for};
use crate::{EquationId, Goal, Inference, Steps, Term, justify};

/// The paper's rule binds nothing. The proof takes `s` for `X`, which makes the equation trivial.
pub(super) static RM: Inference = Inference::new(
    "[rm]",
    "λx̄. s ▶ λx̄. X(ȳ) ⇒ □, if s has no bound variables but ȳ, and X occurs nowhere else",
    justify::reflexivity,
)
.redundant("LN₁ solves the same equation, in more ways");

/// If an equation is redundant (Def. 48), its variable and the value that solves it. A variable that a strict
/// equation has let pass as a value still counts as occurring there.
pub(super) fn value(goal: &Goal, id: EquationId) -> Option<(VariableId, Term)> {
    let ((s, pattern), store) = (goal.sides(id), goal.store());
    let x = pattern
        .variable()
        .filter(|_| goal.equation(id).sign == &PASSES && goal.program().uses(&RM))?;
    let occurs_in = |other: EquationId| {
        store.occurs(x, &goal.equation(other).left) || store.occurs(x, &goal.equation(other).right)
    };
    if store.must_stay_value(x)
        || goal.open().any(|other| other != id && occurs_in(other))
        || store.occurs(x, &s)
    {
        return None;
    }
    Some((
        x,
        solution_for(goal.program(), store, &pattern, &store.resolve(&s))?,
    ))
}

pub(super) fn remove(steps: &mut Steps<'_>) {
    if let Some((x, value)) = value(steps.goal, steps.selected) {
        let mut step = steps.draft(&RM);
        step.bind_hidden(x, value);
        steps.offer(step);
    }
}
