//! The first-order calculi of Marin 2000, chapters 2 and 3.

mod lnc;
mod lnc_d;
mod narrowing;
mod olnc;
mod unify;

use narrowcert_kernel::VariableId;

use crate::{Calculus, Inference, Side, Sign, Steps, Term};

pub(super) const CALCULI: &[&dyn Calculus] = &[
    &unify::UNIFY,
    &narrowing::PARAMOD,
    &narrowing::NC,
    &lnc::LNC,
    &lnc_d::LNC_D,
    &lnc::LCNC,
    &olnc::OLNC,
];

/// `f(s̄) R f(t̄)` becomes `s̄ R t̄`.
pub(super) fn decompose(steps: &mut Steps<'_>, inference: &'static Inference, s: &Term, t: &Term) {
    if s.head() == t.head() {
        let mut step = steps.draft(inference);
        step.add_pairs(
            Side::Left,
            s.arguments(),
            steps.equation.sign,
            t.arguments(),
        );
        steps.offer(step);
    }
}

/// `X R t` is removed by `{X ↦ t}`. The caller sees to the occurs check.
pub(super) fn eliminate(
    steps: &mut Steps<'_>,
    inference: &'static Inference,
    x: VariableId,
    t: &Term,
) {
    let (mut step, value) = (steps.draft(inference), steps.goal.store().resolve(t));
    if steps.equation.sign.is_strict() {
        step.require_value(&value, 0);
    }
    step.bind(x, value);
    steps.offer(step);
}

/// `f(s̄) R X`, with `f(s̄)` on this side, becomes `s̄ R X̄` by `{X ↦ f(X̄)}`.
pub(super) fn imitate(
    steps: &mut Steps<'_>,
    inference: &'static Inference,
    side: Side,
    s: &Term,
    x: VariableId,
) {
    let mut step = steps.draft(inference);
    let value = step.bind_partially(x, s.head());
    step.add_pairs(side, s.arguments(), steps.equation.sign, value.arguments());
    steps.offer(step);
}

/// `f(s̄) R t` becomes `s̄ passing l̄, r R t, c`, for each rule `f(l̄) → r ⇐ c`.
fn narrow(
    steps: &mut Steps<'_>,
    inference: &'static Inference,
    side: Side,
    call: &Term,
    t: &Term,
    passing: &'static Sign,
) {
    let (equation, program) = (steps.equation, steps.goal.program());
    for &rule in call.symbol().map_or(&[][..], |f| program.rules_for(f)) {
        let mut step = steps.draft(inference).on(side);
        let (l, r, conditions) = step.variant(rule);
        step.add_pairs(Side::Left, call.arguments(), passing, l.arguments());
        step.add(equation.child_from(side, &r, t));
        for condition in conditions {
            step.add(equation.child(&condition.left, equation.sign, &condition.right));
        }
        steps.offer(step);
    }
}
