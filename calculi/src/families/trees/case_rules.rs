//! Leftmost-outermost narrowing over `R′ ∪ R_case` (Hanus and Prehofer 1999, §3.2), which `needed --with case` runs. Each of
//! its two kinds of step is either inside a `case` expression, where it is a move of LNT, or on the whole term.

use super::lnt::{self, AtLeaf};
use super::needed::{Needed, bind_result};
use super::proof::justify_move;
use super::{Inspection, PLAIN};
use crate::Side::Left;
use crate::{Inference, Rule, Steps};

const UNFOLDING: Inference = Inference::new(
    "Unfold",
    "C[f(t̄)] ⇒ C[{X̄ ↦ t̄}e], by the rule f(X̄) → e",
    justify_move,
);

/// Unfolds the call that a `case` inspects.
static UNFOLD: Rule<Inspection> = Rule {
    inference: UNFOLDING,
    apply: |branch, at, call, _| lnt::evaluate(branch, at, call, AtLeaf::Deliver),
};

/// Unfolds the whole term.
static UNFOLD_WHOLE: Rule<Needed> = Rule {
    inference: UNFOLDING,
    apply: |needed, at, call, _| {
        let tree = needed.compiled.tree(call)?;
        let mut step = at.draft();
        let goal = at.equation.clone();
        let moved = lnt::enter(&needed.compiled, at, &mut step, goal, tree, AtLeaf::Deliver);
        moved.attach_to(&mut step);
        at.offer(step)
    },
};

const CASE_STEP: Inference = Inference::new(
    "Case",
    "C[case t of … p : e …] ⇒ C[e] by θ = mgu(t, p), if t is no call",
    justify_move,
);

/// Unifies what a `case` inspects with a pattern.
static CASE: Rule<Inspection> = Rule {
    inference: CASE_STEP,
    apply: |branch, at, _, _| {
        lnt::select(branch, at, AtLeaf::Deliver).or_else(|| lnt::guess(branch, at, AtLeaf::Deliver))
    },
};

/// Unifies the whole term with the constant that the goal asks for.
static CASE_WHOLE: Rule<Needed> = Rule {
    inference: CASE_STEP,
    apply: |needed, at, x, _| bind_result(needed, at, x),
};

pub(super) fn steps(needed: &Needed, steps: &mut Steps<'_>) {
    if steps.equation.state == PLAIN {
        steps.try_all(&[(&CASE_WHOLE, Left), (&UNFOLD_WHOLE, Left)], needed);
    } else if let Some(branch) = needed.compiled.inspection(steps.goal, steps.equation) {
        steps.try_first(&[(&CASE, Left), (&UNFOLD, Left)], &branch);
    }
}
