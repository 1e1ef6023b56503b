//! Outermost narrowing under binders, at a call and at a variable, which LN_ff (Marin 2000, Figs 5.2 and 5.3) and the
//! constrained calculi (§6.3.2, §7.2.3) share. The new equations get their [`precursors`].

use narrowcert_kernel::Head;

use super::{defining_rules, precursors};
use crate::{Applied, Attempt, Condition, Draft, Equation, Sign, Term};

/// How a calculus writes the equations of a narrowing step.
pub(crate) trait Narrowing {
    /// The sign of the parameter-passing equations.
    const PASSING: &'static Sign;

    /// Adds the conditions of a variant of this program rule, as descendants of `parent`.
    fn add_conditions(
        &self,
        step: &mut Draft<'_>,
        parent: &Equation,
        rule: u32,
        conditions: &[Condition],
    );
}

/// `f(s̄) R t` becomes `s̄ passing l̄, c, r R t`, for each lifted rule `f(l̄) → r ⇐ c`. By narrowing.
pub(crate) fn narrow(
    calculus: &impl Narrowing,
    at: &mut Attempt<'_, '_>,
    call: &Term,
    t: &Term,
) -> Applied {
    for &rule in defining_rules(at.program, call) {
        let mut step = at.draft();
        add_equations(calculus, at, &mut step, rule, call, t);
        at.offer(step);
    }
    Some(())
}

/// `X(s̄) R t` is narrowed as `f(H̄(s̄)) R t`, for each rule whose `f` has the sort of `X`. By narrowing.
pub(crate) fn narrow_variable(
    calculus: &impl Narrowing,
    at: &mut Attempt<'_, '_>,
    flex: &Term,
    t: &Term,
) -> Applied {
    let x = flex.variable()?;
    let sort = at.program.sort_of(at.store, flex.head());
    for (rule, template) in (0..).zip(at.program.rules()) {
        if let Some(f) = template.symbol().map(Head::Symbol)
            && at.program.sort_of(at.store, f) == sort
        {
            let mut step = at.draft();
            let call = step.bind_partially(x, f).beta(flex.arguments());
            add_equations(calculus, at, &mut step, rule, &call, t);
            at.offer(step);
        }
    }
    Some(())
}

fn add_equations<N: Narrowing>(
    calculus: &N,
    at: &Attempt<'_, '_>,
    step: &mut Draft<'_>,
    rule: u32,
    call: &Term,
    t: &Term,
) {
    let (l, r, conditions) = step.variant(rule);

    let parent = precursors::pruned(at.goal, at.equation);
    let first_parameter = step.next_equation();
    for (s, l) in call.arguments().iter().zip(l.arguments()) {
        step.add(parent.child(s, N::PASSING, l));
    }

    let first_condition = step.next_equation();
    let parent = precursors::after(parent, first_parameter..first_condition);
    calculus.add_conditions(step, &parent, rule, &conditions);

    let parent = precursors::after(parent, first_condition..step.next_equation());
    step.add(parent.child_from(at.side, &r, t));
}
