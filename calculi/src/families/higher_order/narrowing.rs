//! Outermost narrowing at a call and at a variable, which LN_ff (Marin 2000, Figs 5.2 and 5.3) and the constrained
//! calculi (§6.3.2, §7.2.3) share.

use narrowcert_kernel::Head;

use super::precursors;
use crate::{Condition, Draft, Equation, Inference, Side, Sign, Steps, Term};

pub(in crate::families) trait Narrowing {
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

    /// What `[on]` and `[ov]` have in common, once the narrowed side is `call`.
    fn narrowed<'a>(
        &self,
        steps: &Steps<'a>,
        mut step: Draft<'a>,
        rule: u32,
        side: Side,
        call: &Term,
        other: &Term,
    ) -> Draft<'a> {
        let (l, r, conditions) = step.variant(rule);
        let mut parent = precursors::pruned(steps.goal, steps.equation);
        let first = step.next_equation();
        for (s, l) in call.arguments().iter().zip(l.arguments()) {
            step.add(parent.child(s, Self::PASSING, l));
        }
        parent = precursors::after(parent, first..step.next_equation());
        let first = step.next_equation();
        self.add_conditions(&mut step, &parent, rule, &conditions);
        step.add(
            precursors::after(parent, first..step.next_equation()).child_from(side, &r, other),
        );
        step.on(side)
    }

    /// `[on]` on this side.
    fn narrow(
        &self,
        steps: &mut Steps<'_>,
        inference: &'static Inference,
        side: Side,
        call: &Term,
        other: &Term,
    ) {
        for &rule in call
            .symbol()
            .map_or(&[][..], |f| steps.goal.program().rules_for(f))
        {
            steps.offer(self.narrowed(steps, steps.draft(inference), rule, side, call, other));
        }
    }

    /// `[ov]` on this side. If `spares_patterns`, a pattern needs precursors: without them its variable's value
    /// is a normal form.
    fn narrow_variable(
        &self,
        steps: &mut Steps<'_>,
        inference: &'static Inference,
        side: Side,
        sides: (&Term, &Term),
        spares_patterns: bool,
    ) {
        let (program, store, (flex, other)) = (steps.goal.program(), steps.goal.store(), sides);
        let Some(x) = flex.variable() else { return };
        if spares_patterns
            && store.pattern_arguments(flex).is_some()
            && !precursors::exist(steps.goal, steps.equation)
        {
            return;
        }
        let sort = program.sort_of(store, flex.head());
        for (rule, f) in (0..)
            .zip(program.rules())
            .filter_map(|(position, rule)| Some((position, rule.symbol()?)))
        {
            if program.sort_of(store, Head::Symbol(f)) == sort {
                let mut step = steps.draft(inference);
                let call = step
                    .bind_partially(x, Head::Symbol(f))
                    .beta(flex.arguments());
                steps.offer(self.narrowed(steps, step, rule, side, &call, other));
            }
        }
    }
}
