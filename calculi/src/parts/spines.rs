//! The moves on applicative terms, which are read as a head and all its arguments. They are proved by `spine_congruence`,
//! and narrowing by `spine_narrowing`.

use narrowcert_kernel::{SymbolId, TypeId, VariableId};

use crate::{Applied, Attempt, Draft, Side, Sign, Steps, Store, Term, require};

/// An applicative term `a t₁ … tₙ`, where `a` is a symbol or a variable.
pub(crate) struct Spine {
    pub(crate) head: Term,
    pub(crate) arguments: Vec<Term>,
}

impl Spine {
    pub(crate) fn of(store: &Store, term: &Term) -> Spine {
        let (head, arguments) = store.spine(term);
        Spine { head, arguments }
    }

    pub(crate) fn is_flexible(&self) -> bool {
        self.head.variable().is_some()
    }

    /// The arguments before the last `count`, and those.
    fn split(&self, count: usize) -> Option<(&[Term], &[Term])> {
        Some(
            self.arguments
                .split_at(self.arguments.len().checked_sub(count)?),
        )
    }
}

/// The sides of the selected equation.
pub(crate) struct Spines {
    left: Spine,
    right: Spine,
}

impl Spines {
    pub(crate) fn of(steps: &Steps<'_>) -> Spines {
        let store = steps.goal.store();
        Spines {
            left: Spine::of(store, &steps.equation.left),
            right: Spine::of(store, &steps.equation.right),
        }
    }

    /// This side, then the other.
    pub(crate) fn from(&self, side: Side) -> (&Spine, &Spine) {
        side.first((&self.left, &self.right))
    }
}

/// `a s̄ R a t̄` becomes `s̄ R t̄`.
pub(crate) fn decompose(at: &mut Attempt<'_, '_>, spines: &Spines) -> Applied {
    let step = decomposition(at, spines)?;
    at.offer(step)
}

/// The step of [`decompose`], not yet offered.
pub(crate) fn decomposition<'a>(at: &Attempt<'_, 'a>, spines: &Spines) -> Option<Draft<'a>> {
    let Spines { left, right } = spines;
    require(
        left.head.head() == right.head.head() && left.arguments.len() == right.arguments.len(),
    )?;
    let mut step = at.draft();
    step.add_pairs(
        Side::Left,
        &left.arguments,
        at.equation.sign,
        &right.arguments,
    );
    Some(step)
}

/// Whether [`eliminate`] refuses to bind a variable to a term that it occurs in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OccursCheck {
    With,
    Without,
}

/// `x s̄ R a t̄ ū` becomes `s̄ R ū` by `{x ↦ a t̄}`.
pub(crate) fn eliminate(at: &mut Attempt<'_, '_>, spines: &Spines, check: OccursCheck) -> Applied {
    let (flex, other) = spines.from(at.side);
    let x = flex.head.variable()?;
    let (t, u) = other.split(flex.arguments.len())?;
    let value = at.store.resolve(&other.head.applied_to(t));
    require(check == OccursCheck::Without || !at.store.occurs(x, &value))?;
    let mut step = at.draft();
    step.bind(x, value);
    step.add_pairs(at.side, &flex.arguments, at.equation.sign, u);
    at.offer(step)
}

/// The step, not yet offered, by which `x s̄ R a t̄ ū` becomes `x̄ R t̄, s̄ R ū` with `{x ↦ a x̄}`.
pub(crate) fn imitation<'a>(at: &Attempt<'_, 'a>, spines: &Spines) -> Option<Draft<'a>> {
    let (flex, other) = spines.from(at.side);
    let x = flex.head.variable()?;
    let (t, u) = other.split(flex.arguments.len())?;
    let mut step = at.draft();
    // Applicative terms all have the one type.
    let fresh: Vec<Term> = t.iter().map(|_| step.fresh(&[], TypeId(0), None)).collect();
    step.bind(x, other.head.applied_to(&fresh));
    step.add_pairs(at.side, &fresh, at.equation.sign, t);
    step.add_pairs(at.side, &flex.arguments, at.equation.sign, u);
    Some(step)
}

/// `f s̄ t̄ R t` becomes `s̄ passing v̄, r t̄ R t`, for each rule `f v̄ → r`.
pub(crate) fn narrow(at: &mut Attempt<'_, '_>, spines: &Spines, passing: &'static Sign) -> Applied {
    let (call, _) = spines.from(at.side);
    let f = call.head.symbol()?;
    let arity = at.program.arity(f);
    require(arity <= call.arguments.len())?;
    for &rule in at.program.rules_for(f) {
        at.offer(narrowing(at, call, passing, rule, arity));
    }
    Some(())
}

/// `x s̄ t̄ R t` becomes `s̄ passing v̄, r t̄ R t` by `{x ↦ f ū}`, for each rule `f ū v̄ → r` and each division of its
/// patterns in which `v̄` is not empty. The step is pruned unless `fits(x, f, the number of the ū)`.
pub(crate) fn narrow_variable(
    at: &mut Attempt<'_, '_>,
    spines: &Spines,
    passing: &'static Sign,
    fits: impl Fn(VariableId, SymbolId, usize) -> bool,
) -> Applied {
    let (flex, _) = spines.from(at.side);
    let x = flex.head.variable()?;
    for (rule, template) in (0..).zip(at.program.rules()) {
        let Some(f) = template.symbol() else { continue };
        let arity = at.program.arity(f);
        for passed in 1..=arity.min(flex.arguments.len()) {
            let step = narrowing(at, flex, passing, rule, passed);
            at.offer(step.pruned(!fits(x, f, arity - passed)));
        }
    }
    Some(())
}

/// The step that passes the first `passed` arguments of `spine` to the last patterns of a rule.
fn narrowing<'a>(
    at: &Attempt<'_, 'a>,
    spine: &Spine,
    passing: &'static Sign,
    rule: u32,
    passed: usize,
) -> Draft<'a> {
    let mut step = at.draft();
    let (l, r, _) = step.variant(rule);
    let l = Spine::of(at.store, &l);
    let (s, t) = spine.arguments.split_at(passed);
    let (u, v) = l.arguments.split_at(l.arguments.len() - passed);
    if let Some(x) = spine.head.variable() {
        step.bind(x, l.head.applied_to(u));
    }
    step.add_pairs(Side::Left, s, passing, v);
    let (_, other) = at.unresolved();
    step.add(at.child(&r.applied_to(t), other));
    // The justification needs to know how many arguments are left over.
    step.at(&[t.len() as u32]);
    step
}
