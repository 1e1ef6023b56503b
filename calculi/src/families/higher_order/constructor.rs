//! What LN₃ adds to LN₂: the rule `[c]` for constructor systems (Marin 2000, §5.8).

use super::revise::Revises;
use super::{PASSES, solution_for};
use crate::{Inference, Side, Steps, Term, justify};

/// Once the fold has given `X` the value `s` (see `revise.rs`), the new equation is the old one.
pub(super) static C: Inference = Inference::new(
    "[c]",
    "λx̄. s ▶ λx̄. X(x̄), …, λȳ. X(t̄) ≅ λȳ. u ⇒ λx̄. s ▶ λx̄. X(x̄), …, λȳ. s[t̄/x̄] ≅ λȳ. u, if u is rigid",
    justify::identity,
)
.redundant("[i] and [ov] apply in its place, as in LN₂");

/// Offers `[c]` on the flexible side, and says whether it applies. The side condition on bound variables holds
/// because the parameter's pattern must be fully extended, as all are for the programs of Lemma 38.
pub(super) fn pass(steps: &mut Steps<'_>, side: Side, flex: &Term, rigid: &Term) -> bool {
    let (goal, store, selected) = (steps.goal, steps.goal.store(), steps.selected);
    let Some(x) = flex.variable().filter(|_| goal.program().uses(&C)) else {
        return false;
    };
    let mut before = goal
        .open()
        .take_while(|&id| id != selected)
        .filter(|&id| goal.equation(id).sign == &PASSES);
    let parameter = before.find_map(|id| {
        let (s, pattern) = goal.sides(id);
        let is_its = pattern.head() == flex.head()
            && pattern.arguments().len() == goal.equation(id).binders().len();
        (is_its && !store.occurs(x, &s)).then(|| {
            Some((
                id,
                solution_for(goal.program(), store, &pattern, &store.resolve(&s))?,
            ))
        })?
    });
    let Some((passing, value)) = parameter else {
        return false;
    };
    let mut step = steps.draft(&C);
    step.attach(Revises {
        variable: x,
        passing,
    });
    step.add(
        steps
            .equation
            .child_from(side, &value.beta(flex.arguments()), rigid),
    );
    steps.offer(step);
    true
}
