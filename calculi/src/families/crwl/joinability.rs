//! The rules for `⋈`. A statement's proof is the pair `a → t`, `b → t` that GORC's J takes.

use narrowcert_kernel::VariableId;

use super::strategy::SH;
use super::{Clnc, ONLY_PRUNES, narrow, producer};
use crate::Side::{Left, Right};
use crate::{
    Evidence, Fold, FoldError, Goal, Inference, Rule, Step, Steps, Term, justify, parts, require,
};

type Built = Result<Evidence, FoldError>;

/// Decomposition.
pub(super) static DC1: Rule = Rule {
    inference: Inference::new(
        "DC1",
        "c(a₁, …, aₙ) ⋈ c(b₁, …, bₙ) ⇒ a₁ ⋈ b₁, …, aₙ ⋈ bₙ",
        decomposition,
    ),
    apply: |_, at, a, b| parts::decompose(at, a, b),
};

/// Imitation.
pub(super) static IM: Rule<OtherSide> = Rule {
    inference: Inference::new(
        "IM",
        "X ⋈ c(e₁, …, eₙ) ⇒ X₁ ⋈ e₁, …, Xₙ ⋈ eₙ by {X/c(X₁, …, Xₙ)}, if BD does not take c(e₁, …, eₙ), X ∉ pvar(P) and X ∉ svar(c(e₁, …, eₙ))",
        decomposition,
    ),
    apply: |found, at, x, other| {
        require(found.is_unfinished && !found.has_variable)?;
        parts::imitate(at, x, other)
    },
};

/// DC on both sides, with the arguments' witnesses.
fn decomposition(fold: &mut Fold<'_>, _: &Step, premises: &[Evidence]) -> Built {
    let fact = fold.fact()?;
    let (a, b): (Vec<_>, Vec<_>) = premises
        .iter()
        .map(|&premise| fold.halves(premise))
        .collect::<Result<_, _>>()?;
    let left = fold.decomposition(fact.left, &a)?;
    let right = fold.decomposition(fact.right, &b)?;
    fold.join(left, right)
}

/// Identity.
pub(super) static ID: Rule = Rule {
    inference: Inference::new("ID", "X ⋈ X ⇒ □, if X ∉ pvar(P)", itself),
    apply: |_, at, x, y| {
        require(x.variable()? == y.variable()?)?;
        at.remove()
    },
};

/// Binding.
pub(super) static BD: Rule<OtherSide> = Rule {
    inference: Inference::new(
        "BD",
        "X ⋈ s ⇒ □ by {X/s}, if s is a constructor term without X or produced variables, and X ∉ pvar(P)",
        itself,
    ),
    apply: |found, at, x, s| {
        require(!found.is_unfinished && !found.has_variable)?;
        let mut step = at.draft();
        step.bind(x.variable()?, at.store.resolve(s));
        at.offer(step)
    },
};

/// A total constructor term is its own witness.
fn itself(fold: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Built {
    let term = fold.fact()?.left;
    let half = fold.approximates_itself(term);
    fold.join(half, half)
}

/// Narrowing.
pub(super) static NR1: Rule<Clnc> = Rule {
    inference: Inference::new(
        "NR1",
        "f(e₁, …, eₙ) ⋈ a ⇒ e₁ → t₁, …, eₙ → tₙ, C, r ⋈ a, for a rule f(t₁, …, tₙ) → r ⇐ C",
        narrowing,
    ),
    apply: |clnc, at, call, a| narrow(clnc, at, call, a),
};

/// OR on the narrowed side, with the witness of `r ⋈ a`.
fn narrowing(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let (&body, before) = premises
        .split_last()
        .ok_or(FoldError("a premise of NR1 is missing"))?;
    let fact = fold.fact()?;
    let (r, a) = step.side().first(fold.halves(body)?);
    let call = step.side().of((fact.left, fact.right));
    let reduction = fold.outer_reduction(call, justify::variant(step)?.rule, before, r)?;
    let (left, right) = step.side().first((reduction, a));
    fold.join(left, right)
}

/// Conflict.
pub(super) static CF1: Rule = Rule {
    inference: Inference::new(
        "CF1",
        "c(a₁, …, aₙ) ⋈ d(b₁, …, bₘ) ⇒ FAIL, if c ≠ d",
        justify::failure,
    )
    .redundant(ONLY_PRUNES),
    apply: |_, at, a, b| {
        require(a.head() != b.head())?;
        at.fail()
    },
};

/// Cycle.
pub(super) static CY: Rule<OtherSide> = Rule {
    inference: Inference::new(
        "CY",
        "X ⋈ a ⇒ FAIL, if X ≠ a and X ∈ svar(a)",
        justify::failure,
    )
    .redundant(ONLY_PRUNES),
    apply: |found, at, _, _| {
        require(found.has_variable)?;
        at.fail()
    },
};

/// What is in the side `a` of `X ⋈ a`. One walk serves the side conditions of three rules.
pub(super) struct OtherSide {
    /// `X ∈ svar(a)`: the variable occurs outside all calls.
    has_variable: bool,
    /// There is a call or a produced variable.
    is_unfinished: bool,
}

impl OtherSide {
    fn of(goal: &Goal, x: VariableId, a: &Term) -> OtherSide {
        let mut is_unfinished = false;
        let is_open = |t: &Term| !t.is_call() && !t.is_ground();
        let has_variable = goal.store().any(a, is_open, |t| {
            is_unfinished |= t.has_call() || produced(goal, t).is_some();
            t.variable() == Some(x)
        });
        OtherSide {
            has_variable,
            is_unfinished,
        }
    }
}

/// The term's variable, if it is one in `pvar(P)`.
fn produced(goal: &Goal, term: &Term) -> Option<VariableId> {
    term.variable().filter(|&x| producer(goal, x).is_some())
}

/// The produced variable whose value `a ⋈ b` has to wait for. Only NR1 and CY apply while a side is one.
pub(super) fn awaited(goal: &Goal, a: &Term, b: &Term) -> Option<VariableId> {
    if a.is_call() || b.is_call() {
        return None;
    }
    let (x, other) = match produced(goal, a) {
        Some(x) => (x, b),
        None => (produced(goal, b)?, a),
    };
    let is_cycle = other.variable().is_none() && OtherSide::of(goal, x, other).has_variable;
    (!is_cycle).then_some(x)
}

/// The side conditions leave no choice between the rules. That of the side to narrow is "don't care", so the left goes first.
pub(super) fn steps(clnc: &Clnc, steps: &mut Steps<'_>) {
    let (a, b) = steps.sides();
    if a.is_call() || b.is_call() {
        let side = if a.is_call() { Left } else { Right };
        steps.try_first(&[(&NR1, side), (&SH, side)], clnc);
        return;
    }
    // This is the side condition X ∉ pvar(P) of ID, BD and IM.
    if awaited(steps.goal, &a, &b).is_some() {
        return;
    }
    let (x, side, other) = match (a.variable(), b.variable()) {
        (None, None) => return steps.try_all(&[(&DC1, Left), (&CF1, Left)], &()),
        (Some(x), Some(y)) if x == y => return steps.try_all(&[(&ID, Left)], &()),
        (Some(x), _) => (x, Left, &b),
        (None, Some(y)) => (y, Right, &a),
    };
    let found = OtherSide::of(steps.goal, x, other);
    steps.try_first(&[(&BD, side), (&IM, side), (&CY, side)], &found);
}
