//! The rules for `⋈`. A statement's proof is the pair `a → t`, `b → t` that GORC's J takes.

use narrowcert_kernel::VariableId;

use super::{Clnc, ONLY_PRUNES, narrow, producer};
use crate::families::first_order::{decompose, imitate};
use crate::{Evidence, Fold, FoldError, Goal, Inference, Side, Step, Steps, Term, justify};

type Built = Result<Evidence, FoldError>;

pub(super) static DC1: Inference = Inference::new(
    "DC1",
    "c(a₁, …, aₙ) ⋈ c(b₁, …, bₙ) ⇒ a₁ ⋈ b₁, …, aₙ ⋈ bₙ",
    decomposition,
);
pub(super) static IM: Inference = Inference::new(
    "IM",
    "X ⋈ c(e₁, …, eₙ) ⇒ X₁ ⋈ e₁, …, Xₙ ⋈ eₙ by {X/c(X₁, …, Xₙ)}, if BD does not take c(e₁, …, eₙ), X ∉ pvar(P) and X ∉ svar(c(e₁, …, eₙ))",
    decomposition,
);

/// DC on both sides, with the arguments' witnesses.
fn decomposition(fold: &mut Fold<'_>, _: &Step, premises: &[Evidence]) -> Built {
    let fact = fold.fact()?;
    let (a, b): (Vec<_>, Vec<_>) = premises
        .iter()
        .map(|&premise| fold.halves(premise))
        .collect::<Result<_, _>>()?;
    let (a, b) = (
        fold.decomposition(fact.left, &a)?,
        fold.decomposition(fact.right, &b)?,
    );
    fold.join(a, b)
}

pub(super) static ID: Inference = Inference::new("ID", "X ⋈ X ⇒ □, if X ∉ pvar(P)", itself);
pub(super) static BD: Inference = Inference::new(
    "BD",
    "X ⋈ s ⇒ □ by {X/s}, if s is a constructor term without X or produced variables, and X ∉ pvar(P)",
    itself,
);

/// A total constructor term is its own witness.
fn itself(fold: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Built {
    let term = fold.fact()?.left;
    let half = fold.approximates_itself(term);
    fold.join(half, half)
}

pub(super) static NR1: Inference = Inference::new(
    "NR1",
    "f(e₁, …, eₙ) ⋈ a ⇒ e₁ → t₁, …, eₙ → tₙ, C, r ⋈ a, for a rule f(t₁, …, tₙ) → r ⇐ C",
    narrowing,
);

/// OR on the narrowed side, with the witness of `r ⋈ a`.
fn narrowing(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let (&body, before) = premises
        .split_last()
        .ok_or(FoldError("a premise of NR1 is missing"))?;
    let (fact, (r, a)) = (fold.fact()?, step.side().first(fold.halves(body)?));
    let call = step.side().first((fact.left, fact.right)).0;
    let reduction = fold.outer_reduction(call, justify::variant(step)?.rule, before, r)?;
    let (left, right) = step.side().first((reduction, a));
    fold.join(left, right)
}

pub(super) static CF1: Inference = Inference::new(
    "CF1",
    "c(a₁, …, aₙ) ⋈ d(b₁, …, bₘ) ⇒ FAIL, if c ≠ d",
    justify::failure,
)
.redundant(ONLY_PRUNES);
pub(super) static CY: Inference = Inference::new(
    "CY",
    "X ⋈ a ⇒ FAIL, if X ≠ a and X ∈ svar(a)",
    justify::failure,
)
.redundant(ONLY_PRUNES);

/// Whether `X ∈ svar(a)`, and whether `a` has a call or a produced variable.
fn inspect(goal: &Goal, x: VariableId, a: &Term) -> (bool, bool) {
    let mut is_unfinished = false;
    let is_cyclic = goal.store().any(
        a,
        |t| !t.is_call() && !t.is_ground(),
        |t| {
            is_unfinished |=
                t.has_call() || t.variable().is_some_and(|y| producer(goal, y).is_some());
            t.variable() == Some(x)
        },
    );
    (is_cyclic, is_unfinished)
}

/// The produced variable whose value the statement has to wait for, if no rule applies before.
pub(super) fn awaited(goal: &Goal, a: &Term, b: &Term) -> Option<VariableId> {
    if a.is_call() || b.is_call() {
        return None;
    }
    let is_produced = |t: &Term| t.variable().filter(|&x| producer(goal, x).is_some());
    let (x, other) = is_produced(a)
        .map(|x| (x, b))
        .or(is_produced(b).map(|x| (x, a)))?;
    (other.variable().is_some() || !inspect(goal, x, other).0).then_some(x)
}

/// The choice of the side to narrow is "don't care", so the left goes first.
pub(super) fn steps(clnc: &Clnc, steps: &mut Steps<'_>) {
    let ((a, b), goal) = (steps.sides(), steps.goal);
    if a.is_call() || b.is_call() {
        let side = if a.is_call() { Side::Left } else { Side::Right };
        let (call, other) = side.first((&a, &b));
        return narrow(clnc, steps, &NR1, side, call, other);
    }
    let (x, side, other) = match (a.variable(), b.variable()) {
        _ if awaited(goal, &a, &b).is_some() => return,
        (None, None) if a.head() == b.head() => return decompose(steps, &DC1, &a, &b),
        (None, None) => return steps.fail(&CF1),
        (Some(x), Some(y)) if x == y => return steps.remove(&ID),
        (Some(x), _) => (x, Side::Right, &b),
        (_, Some(y)) => (y, Side::Left, &a),
    };
    match inspect(goal, x, other) {
        (true, _) => steps.fail(&CY),
        (_, true) => imitate(steps, &IM, side, other, x),
        _ => {
            let mut step = steps.draft(&BD);
            step.bind(x, goal.store().resolve(other));
            steps.offer(step);
        }
    }
}
