//! Calculi for applicative terms: OINC, NCA and NCA_s (Nakahara, Middeldorp and Ida 1995) and LNCA (Marin 2000).

mod lnca;
mod nca;
mod nca_s;
mod oinc;
mod pruning;

use narrowcert_kernel::{Relation, TypeId, VariableId};

use crate::{
    Calculus, Completeness, Draft, Inference, Property, Side, Sign, Solutions, Steps, Store, Term,
};

pub(super) const CALCULI: &[&dyn Calculus] = &[&oinc::OINC, &nca::NCA, &nca_s::NCA_S, &lnca::LNCA];

/// `≈` in a right-normal goal, where only the left side is ever rewritten.
static NORMAL: Sign = Sign::new("≈", Relation::Reduces);

/// Without these, the missing occurs check of OINC and NCA would be unsound.
const ORTHOGONAL: &[Property] = &[
    Property::Unconditional,
    Property::LeftLinear,
    Property::NoAppliedPatternVariables,
    Property::NonOverlapping,
    Property::RightNormalGoal,
];

const fn theorem(source: &'static str) -> Option<Completeness> {
    Some(Completeness {
        solutions: Solutions::Normalised,
        needs: &[Property::NoExtraVariables],
        source,
    })
}

/// An applicative term `a t₁ … tₙ`, where `a` is a symbol or a variable.
struct Spine {
    head: Term,
    arguments: Vec<Term>,
}

impl Spine {
    fn of(store: &Store, term: &Term) -> Spine {
        let (head, arguments) = store.spine(term);
        Spine { head, arguments }
    }

    fn sides(steps: &Steps<'_>) -> (Spine, Spine) {
        (
            Spine::of(steps.goal.store(), &steps.equation.left),
            Spine::of(steps.goal.store(), &steps.equation.right),
        )
    }

    fn is_variable(&self) -> bool {
        self.head.variable().is_some() && self.arguments.is_empty()
    }

    /// The arguments before the last `count`, and those.
    fn split(&self, count: usize) -> Option<(&[Term], &[Term])> {
        Some(
            self.arguments
                .split_at(self.arguments.len().checked_sub(count)?),
        )
    }
}

/// `a s̄ R a t̄` becomes `s̄ R t̄`.
fn decompose(steps: &mut Steps<'_>, inference: &'static Inference, s: &Spine, t: &Spine) {
    if s.head.head() == t.head.head() && s.arguments.len() == t.arguments.len() {
        let mut step = steps.draft(inference);
        step.add_pairs(Side::Left, &s.arguments, steps.equation.sign, &t.arguments);
        steps.offer(step);
    }
}

/// `x s̄ R a t̄ ū`, with `x s̄` on this side, becomes `s̄ R ū` by `{x ↦ a t̄}`. It gives up if `checked` and `x`
/// occurs in `a t̄`.
fn eliminate(
    steps: &mut Steps<'_>,
    inference: &'static Inference,
    side: Side,
    flex: &Spine,
    other: &Spine,
    checked: bool,
) {
    let (Some(x), Some((t, u))) = (flex.head.variable(), other.split(flex.arguments.len())) else {
        return;
    };
    let value = steps.goal.store().resolve(&other.head.applied_to(t));
    if !(checked && steps.goal.store().occurs(x, &value)) {
        let mut step = steps.draft(inference);
        step.bind(x, value);
        step.add_pairs(side, &flex.arguments, steps.equation.sign, u);
        steps.offer(step);
    }
}

/// `x s̄ R a t̄ ū`, with `x s̄` on this side, becomes `x̄ R t̄, s̄ R ū` by `{x ↦ a x̄}`.
fn imitation<'a>(
    steps: &Steps<'a>,
    inference: &'static Inference,
    side: Side,
    flex: &Spine,
    other: &Spine,
) -> Option<Draft<'a>> {
    let (x, (t, u)) = (flex.head.variable()?, other.split(flex.arguments.len())?);
    let mut step = steps.draft(inference);
    let fresh: Vec<Term> = t.iter().map(|_| step.fresh(&[], TypeId(0), None)).collect();
    step.bind(x, other.head.applied_to(&fresh));
    step.add_pairs(side, &fresh, steps.equation.sign, t);
    step.add_pairs(side, &flex.arguments, steps.equation.sign, u);
    Some(step)
}

/// Outermost narrowing of `spine`, which is on this side, against `other`.
struct Narrowing<'a> {
    side: Side,
    spine: &'a Spine,
    other: &'a Term,
    passing: &'static Sign,
}

impl Narrowing<'_> {
    /// `a s̄ t̄ R t` becomes `s̄ ≈ v̄, r t̄ R t`, for the rule `f ū v̄ → r` with `passed` patterns in `v̄`. The head `a`
    /// is `f`, with no `ū`, or a variable that is bound to `f ū`.
    fn step<'s>(
        &self,
        steps: &Steps<'s>,
        inference: &'static Inference,
        rule: u32,
        passed: usize,
    ) -> Draft<'s> {
        let mut step = steps.draft(inference).on(self.side);
        let (l, r, _) = step.variant(rule);
        let (l, (s, t)) = (
            Spine::of(steps.goal.store(), &l),
            self.spine.arguments.split_at(passed),
        );
        let (u, v) = l.arguments.split_at(l.arguments.len() - passed);
        if let Some(x) = self.spine.head.variable() {
            step.bind(x, l.head.applied_to(u));
        }
        step.add_pairs(Side::Left, s, self.passing, v);
        step.add(
            steps
                .equation
                .child_from(self.side, &r.applied_to(t), self.other),
        );
        step.at(&[t.len() as u32]);
        step
    }

    fn at_function(&self, steps: &mut Steps<'_>, inference: &'static Inference) {
        let program = steps.goal.program();
        let Some(f) = self
            .spine
            .head
            .symbol()
            .filter(|&f| program.arity(f) <= self.spine.arguments.len())
        else {
            return;
        };
        for &rule in program.rules_for(f) {
            steps.offer(self.step(steps, inference, rule, program.arity(f)));
        }
    }

    /// `fits(x, f, k)` says whether `x` may be bound to `f` with `k` arguments.
    fn at_variable(
        &self,
        steps: &mut Steps<'_>,
        inference: &'static Inference,
        fits: impl Fn(VariableId, narrowcert_kernel::SymbolId, usize) -> bool,
    ) {
        let (program, Some(x)) = (steps.goal.program(), self.spine.head.variable()) else {
            return;
        };
        for (rule, f) in (0..)
            .zip(program.rules())
            .filter_map(|(position, rule)| Some((position, rule.symbol()?)))
        {
            for passed in 1..=program.arity(f).min(self.spine.arguments.len()) {
                steps.offer(self.step(steps, inference, rule, passed).pruned(!fits(
                    x,
                    f,
                    program.arity(f) - passed,
                )));
            }
        }
    }
}
