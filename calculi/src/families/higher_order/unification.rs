//! The steps that pre-unification and the LN_ff family share (Marin 2000, Figs 5.1 to 5.3).

use narrowcert_kernel::{Head, TypeId, VariableId};

use crate::{Draft, Goal, Inference, Side, Steps, Term};

/// `[i]`: `X(s̄) R g(t̄)`, with `X(s̄)` on this side, becomes `H̄(s̄) R t̄`. The new equations start in `state`.
pub(in crate::families) fn imitate(
    steps: &mut Steps<'_>,
    inference: &'static Inference,
    side: Side,
    flex: &Term,
    rigid: &Term,
    state: u32,
) {
    let (Some(x), Head::Symbol(_)) = (flex.variable(), rigid.head()) else {
        return;
    };
    let mut step = steps.draft(inference).guessing(rigid.is_call());
    let imitated = step.bind_partially(x, rigid.head()).beta(flex.arguments());
    for (s, t) in imitated.arguments().iter().zip(rigid.arguments()) {
        step.add(steps.equation.child_from(side, s, t).in_state(state));
    }
    steps.offer(step);
}

/// The heads of the projections that have the variable's result type.
pub(in crate::families) fn projections(goal: &Goal, x: VariableId) -> impl Iterator<Item = Head> {
    let (binders, sort) = goal.program().split(goal.store().ty(x));
    let heads = (0..binders.len() as u16).rev().zip(binders);
    heads
        .filter(move |&(_, ty)| goal.program().split(ty).1 == sort)
        .map(|(index, ty)| Head::Bound(index, ty))
}

/// `[p]`: `X(s̄) R t`, with `X(s̄)` on this side, becomes `sᵢ(H̄(s̄)) R t`.
pub(in crate::families) fn project(
    steps: &mut Steps<'_>,
    inference: &'static Inference,
    side: Side,
    flex: &Term,
    rigid: &Term,
) {
    let Some(x) = flex.variable() else { return };
    for head in projections(steps.goal, x) {
        let mut step = steps.draft(inference);
        let projected = step.bind_partially(x, head).beta(flex.arguments());
        step.add(steps.equation.child_from(side, &projected, rigid));
        steps.offer(step);
    }
}

/// Whether both flexible sides are patterns.
pub(super) fn are_patterns(goal: &Goal, s: &Term, t: &Term) -> bool {
    goal.store().pattern_arguments(s).is_some() && goal.store().pattern_arguments(t).is_some()
}

/// `[ffs]` or `[ffd]` on two flexible patterns: a fresh `H` over the bound variables that they share. The step
/// comes with the value of the left variable.
pub(in crate::families) fn unify_patterns<'a>(
    steps: &Steps<'a>,
    [same, different]: [&'static Inference; 2],
    s: &Term,
    t: &Term,
) -> Option<(Draft<'a>, Term)> {
    let (program, store) = (steps.goal.program(), steps.goal.store());
    let (x, y) = (s.variable()?, t.variable()?);
    let (ys, zs) = (store.pattern_arguments(s)?, store.pattern_arguments(t)?);
    let partner = |i: usize| {
        if x == y {
            (ys[i] == zs[i]).then_some(i)
        } else {
            zs.iter().position(|&z| z == ys[i])
        }
    };
    let (left, right): (Vec<usize>, Vec<usize>) =
        (0..ys.len()).filter_map(|i| Some((i, partner(i)?))).unzip();

    let mut step = steps.draft(if x == y { same } else { different });
    let (binders, sort) = program.split(store.ty(x));
    let shared: Vec<TypeId> = left.iter().map(|&i| binders[i]).collect();
    let h = Head::Variable(step.variable(program.arrow(&shared, sort), None));
    let value = |variable: VariableId, positions: &[usize]| {
        let binders = program.split(store.ty(variable)).0;
        let variables = program.bound_variables(&binders);
        program
            .term(h, positions.iter().map(|&i| variables[i].clone()))
            .abstracted(&binders)
    };
    let for_x = value(x, &left);
    step.bind(x, for_x.clone());
    if x != y {
        step.bind(y, value(y, &right));
    }
    Some((step, for_x))
}
