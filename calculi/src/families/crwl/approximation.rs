//! The rules for `→`. Every variable is bound to a constructor term, so whether a term has a call can be read off it
//! without the substitution.

use narrowcert_kernel::{Head, VariableId};

use super::{Clnc, ONLY_PRUNES, approximate, narrow, produce, producer};
use crate::{Evidence, Fold, FoldError, Inference, Side, Step, Steps, Term, justify};

type Built = Result<Evidence, FoldError>;

pub(super) static DC2: Inference = Inference::new(
    "DC2",
    "c(e₁, …, eₙ) → c(t₁, …, tₙ) ⇒ e₁ → t₁, …, eₙ → tₙ",
    decomposition,
);
pub(super) static IIM: Inference = Inference::new(
    "IIM",
    "c(e₁, …, eₙ) → X ⇒ e₁ → X₁, …, eₙ → Xₙ by {X/c(X₁, …, Xₙ)}, if c(e₁, …, eₙ) is no constructor term and X ∈ dvar(E)",
    decomposition,
);

fn decomposition(fold: &mut Fold<'_>, _: &Step, premises: &[Evidence]) -> Built {
    let term = fold.fact()?.left;
    fold.decomposition(term, premises)
}

pub(super) static OB1: Inference = Inference::new(
    "OB1",
    "X → t ⇒ □ by {X/t}, if t ∉ V and X ∉ pvar(P)",
    itself,
);
pub(super) static OB2: Inference = Inference::new(
    "OB2",
    "X → t ⇒ □ by {X/t}, if t ∉ V and X ∈ pvar(P)",
    itself,
);
pub(super) static IB: Inference = Inference::new(
    "IB",
    "t → X ⇒ □ by {X/t}, if t is a constructor term",
    itself,
);

/// A partial constructor term approximates itself.
pub(super) fn itself(fold: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Built {
    let term = fold.fact()?.left;
    Ok(fold.approximates_itself(term))
}

pub(super) static EL: Inference = Inference::new("EL", "e → X ⇒ □, if X ∉ var(P □ E)", bottom);

/// The variable's value is ⊥.
fn bottom(fold: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Built {
    let term = fold.fact()?.left;
    Ok(fold.bottom(term))
}

pub(super) static NR2: Inference = Inference::new(
    "NR2",
    "f(e₁, …, eₙ) → t ⇒ e₁ → t₁, …, eₙ → tₙ, C, r → t, for a rule f(t₁, …, tₙ) → r ⇐ C, if t ∉ V or t ∈ dvar(E)",
    narrowing,
);

/// OR. The side condition keeps `t` from being ⊥.
fn narrowing(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let (&body, before) = premises
        .split_last()
        .ok_or(FoldError("a premise of NR2 is missing"))?;
    let call = fold.fact()?.left;
    fold.outer_reduction(call, justify::variant(step)?.rule, before, body)
}

pub(super) static CF2: Inference = Inference::new(
    "CF2",
    "c(a₁, …, aₙ) → d(t₁, …, tₘ) ⇒ FAIL, if c ≠ d",
    justify::failure,
)
.redundant(ONLY_PRUNES);

pub(super) fn steps(clnc: &Clnc, steps: &mut Steps<'_>) {
    let ((e, t), goal) = (steps.sides(), steps.goal);
    match (e.variable(), t.variable()) {
        (_, Some(x)) if !e.has_call() => {
            let mut step = steps.draft(&IB);
            step.bind(x, e);
            steps.offer(step);
        }
        (_, Some(x)) if !clnc.is_demanded(goal, x) => {
            if !clnc.is_used(goal, x) {
                let mut step = steps.draft(&EL);
                step.bind_hidden(x, Term::new(Head::Bottom, []));
                steps.offer(step);
            }
        }
        _ if e.is_call() => narrow(clnc, steps, &NR2, Side::Left, &e, &t),
        (_, Some(x)) => {
            let mut step = steps.draft(&IIM);
            let t = step.bind_partially(x, e.head());
            e.arguments()
                .iter()
                .zip(t.arguments())
                .for_each(|(e, t)| approximate(&mut step, steps, e, t));
            steps.offer(step);
        }
        (Some(x), None) => output_binding(steps, x, t),
        _ if e.head() == t.head() => {
            let mut step = steps.draft(&DC2);
            e.arguments()
                .iter()
                .zip(t.arguments())
                .for_each(|(e, t)| approximate(&mut step, steps, e, t));
            steps.offer(step);
        }
        _ => steps.fail(&CF2),
    }
}

/// The variables of `t` pass to whatever produces `X`, which now has a pattern to meet.
fn output_binding(steps: &mut Steps<'_>, x: VariableId, t: Term) {
    let by = producer(steps.goal, x);
    let mut step = steps.draft(if by.is_some() { &OB2 } else { &OB1 });
    produce(&mut step, steps.goal, &t, by);
    step.bind(x, t);
    by.inspect(|&statement| step.promote(statement));
    steps.offer(step);
}
