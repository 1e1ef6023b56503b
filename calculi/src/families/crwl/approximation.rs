//! The rules for `→`. Every variable is bound to a constructor term, so whether a term has a call can be read off it
//! without the substitution.

use narrowcert_kernel::Head;

use super::strategy::SH;
use super::{Clnc, ONLY_PRUNES, approximate_arguments, narrow, produce, producer};
use crate::Side::Left;
use crate::parts::Root::{self, Constant, Defined, Flex};
use crate::{
    Evidence, Fold, FoldError, Inference, Rule, Side, Step, Steps, Term, justify, require,
};

type Built = Result<Evidence, FoldError>;

/// Decomposition.
pub(super) static DC2: Rule<Clnc> = Rule {
    inference: Inference::new(
        "DC2",
        "c(e₁, …, eₙ) → c(t₁, …, tₙ) ⇒ e₁ → t₁, …, eₙ → tₙ",
        decomposition,
    ),
    apply: |_, at, e, t| {
        require(e.head() == t.head())?;
        let mut step = at.draft();
        approximate_arguments(at, &mut step, e, t);
        at.offer(step)
    },
};

/// Input imitation.
pub(super) static IIM: Rule<Clnc> = Rule {
    inference: Inference::new(
        "IIM",
        "c(e₁, …, eₙ) → X ⇒ e₁ → X₁, …, eₙ → Xₙ by {X/c(X₁, …, Xₙ)}, if c(e₁, …, eₙ) is no constructor term and X ∈ dvar(E)",
        decomposition,
    ),
    apply: |clnc, at, e, x| {
        let x = x.variable()?;
        require(e.has_call() && clnc.is_demanded(at.goal, x))?;
        let mut step = at.draft();
        let t = step.bind_partially(x, e.head());
        approximate_arguments(at, &mut step, e, &t);
        at.offer(step)
    },
};

fn decomposition(fold: &mut Fold<'_>, _: &Step, premises: &[Evidence]) -> Built {
    let term = fold.fact()?.left;
    fold.decomposition(term, premises)
}

/// Output binding. Nothing produces the variables of `t` any more.
pub(super) static OB1: Rule<Clnc> = Rule {
    inference: Inference::new(
        "OB1",
        "X → t ⇒ □ by {X/t}, if t ∉ V and X ∉ pvar(P)",
        itself,
    ),
    apply: |_, at, x, t| {
        let x = x.variable()?;
        require(producer(at.goal, x).is_none())?;
        let mut step = at.draft();
        produce(&mut step, at.goal, t, None);
        step.bind(x, t.clone());
        at.offer(step)
    },
};

/// Output binding of a produced variable. Its producer takes over the variables of `t`, and now has a pattern to meet.
pub(super) static OB2: Rule<Clnc> = Rule {
    inference: Inference::new(
        "OB2",
        "X → t ⇒ □ by {X/t}, if t ∉ V and X ∈ pvar(P)",
        itself,
    ),
    apply: |_, at, x, t| {
        let x = x.variable()?;
        let statement = producer(at.goal, x)?;
        let mut step = at.draft();
        produce(&mut step, at.goal, t, Some(statement));
        step.bind(x, t.clone());
        step.promote(statement);
        at.offer(step)
    },
};

/// Input binding.
pub(super) static IB: Rule<Clnc> = Rule {
    inference: Inference::new(
        "IB",
        "t → X ⇒ □ by {X/t}, if t is a constructor term",
        itself,
    ),
    apply: |_, at, t, x| {
        let x = x.variable()?;
        require(!t.has_call())?;
        let mut step = at.draft();
        step.bind(x, t.clone());
        at.offer(step)
    },
};

/// A partial constructor term approximates itself.
pub(super) fn itself(fold: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Built {
    let term = fold.fact()?.left;
    Ok(fold.approximates_itself(term))
}

/// Elimination. A constructor term is left to IB.
pub(super) static EL: Rule<Clnc> = Rule {
    inference: Inference::new("EL", "e → X ⇒ □, if X ∉ var(P □ E)", bottom),
    apply: |clnc, at, e, x| {
        let x = x.variable()?;
        require(e.has_call() && !clnc.is_demanded(at.goal, x))?;
        require(!clnc.is_used(at.goal, x))?;
        let mut step = at.draft();
        step.bind_hidden(x, Term::new(Head::Bottom, []));
        at.offer(step)
    },
};

/// The variable's value is ⊥.
fn bottom(fold: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Built {
    let term = fold.fact()?.left;
    Ok(fold.bottom(term))
}

/// Narrowing.
pub(super) static NR2: Rule<Clnc> = Rule {
    inference: Inference::new(
        "NR2",
        "f(e₁, …, eₙ) → t ⇒ e₁ → t₁, …, eₙ → tₙ, C, r → t, for a rule f(t₁, …, tₙ) → r ⇐ C, if t ∉ V or t ∈ dvar(E)",
        narrowing,
    ),
    apply: |clnc, at, call, t| {
        require(t.variable().is_none_or(|x| clnc.is_demanded(at.goal, x)))?;
        narrow(clnc, at, call, t)
    },
};

/// OR. The side condition keeps `t` from being ⊥.
fn narrowing(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let (&body, before) = premises
        .split_last()
        .ok_or(FoldError("a premise of NR2 is missing"))?;
    let call = fold.fact()?.left;
    fold.outer_reduction(call, justify::variant(step)?.rule, before, body)
}

/// Conflict.
pub(super) static CF2: Rule<Clnc> = Rule {
    inference: Inference::new(
        "CF2",
        "c(a₁, …, aₙ) → d(t₁, …, tₘ) ⇒ FAIL, if c ≠ d",
        justify::failure,
    )
    .redundant(ONLY_PRUNES),
    apply: |_, at, a, t| {
        require(a.head() != t.head())?;
        at.fail()
    },
};

/// The side conditions leave no choice between the rules.
pub(super) fn steps(clnc: &Clnc, steps: &mut Steps<'_>) {
    let cell: &[(&Rule<Clnc>, Side)] = match Root::of_sides(steps) {
        (Defined, Flex) => &[(&NR2, Left), (&SH, Left), (&EL, Left)],
        (Defined, _) => &[(&NR2, Left), (&SH, Left)],
        (_, Flex) => &[(&IB, Left), (&IIM, Left), (&EL, Left)],
        (Flex, _) => &[(&OB1, Left), (&OB2, Left)],
        (Constant, _) => &[(&DC2, Left), (&CF2, Left)],
    };
    steps.try_first(cell, clnc);
}
