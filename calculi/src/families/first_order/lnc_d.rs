//! LNC_d (Marin 2000, §3.2): LNC's rules, once for strict equations and once for parameter passing, with side
//! conditions that leave no choice between them. The thesis describes the calculus without listing its rules.

use narrowcert_kernel::{Logic, Operator};

use super::{decompose, eliminate, imitate, narrow};
use crate::families::{Published, REDUCES, STRICT};
use crate::{
    Completeness, Description, Inference, Property, Rules, Selecting, Side, Sign, Solutions, Steps,
    Term, justify,
};

pub(super) static LNC_D: Published = Published {
    description: &{
        let mut it = Description::new(
            "lnc-d",
            "deterministic lazy narrowing for strict equations",
            "Marin 2000, §3.2",
            Logic::Rewriting,
            &[&O, &I, &D, &V, &T, &PASS_O, &PASS_D, &PASS_V],
        );
        it.operators = &[Operator::Strict];
        it.requires = &[
            Property::Unconditional,
            Property::LeftLinear,
            Property::ConstructorBased,
        ];
        it.completeness = Some(Completeness {
            solutions: Solutions::Normalised,
            needs: &[Property::Confluent],
            source: "Marin 2000, §3.2",
        });
        it.selecting = Selecting::Fixed;
        it
    },
    rules: |_, _| Ok(Box::new(LncD)),
};

static O: Inference = Inference::new(
    "[o]s",
    "f(s₁, …, sₙ) ≐ t ⇒ s₁ ▷ l₁, …, sₙ ▷ lₙ, r ≐ t, for a rule f(l₁, …, lₙ) → r; on the right if the left is no call",
    justify::narrowing,
);
static I: Inference = Inference::new(
    "[i]s",
    "c(s₁, …, sₙ) ≐ X ⇒ s₁ ≐ X₁, …, sₙ ≐ Xₙ by {X ↦ c(X₁, …, Xₙ)}, if c(s₁, …, sₙ) is no constructor term",
    justify::congruence,
);
static D: Inference = Inference::new(
    "[d]s",
    "c(s₁, …, sₙ) ≐ c(t₁, …, tₙ) ⇒ s₁ ≐ t₁, …, sₙ ≐ tₙ",
    justify::congruence,
);
static V: Inference = Inference::new(
    "[v]s",
    "s ≐ X ⇒ □ by {X ↦ s}, if s is a constructor term without X",
    justify::reflexivity,
);
static T: Inference = Inference::new("[t]s", "X ≐ X ⇒ □", justify::reflexivity);

static PASS_O: Inference = Inference::new(
    "[o]p",
    "f(s₁, …, sₙ) ▷ p ⇒ s₁ ▷ l₁, …, sₙ ▷ lₙ, r ▷ p, for a rule f(l₁, …, lₙ) → r, if p ∉ V",
    justify::narrowing,
);
static PASS_D: Inference = Inference::new(
    "[d]p",
    "c(s₁, …, sₙ) ▷ c(p₁, …, pₙ) ⇒ s₁ ▷ p₁, …, sₙ ▷ pₙ",
    justify::congruence,
);
static PASS_V: Inference = Inference::new(
    "[v]p",
    "s ▷ X ⇒ □ by {X ↦ s}; X ▷ p ⇒ □ by {X ↦ p}, if p ∉ V",
    justify::reflexivity,
);

struct LncD;

fn strict(steps: &mut Steps<'_>, s: &Term, t: &Term) {
    let store = steps.goal.store();
    if s.is_call() || t.is_call() {
        let side = if s.is_call() { Side::Left } else { Side::Right };
        let (call, other) = side.first((s, t));
        return narrow(steps, &O, side, call, other, &REDUCES);
    }
    let (side, other, x) = match (s.variable(), t.variable()) {
        (None, None) => return decompose(steps, &D, s, t),
        (Some(x), Some(y)) if x == y => {
            let mut step = steps.draft(&T);
            step.require_value(s, 0);
            return steps.offer(step);
        }
        (_, Some(y)) => (Side::Left, s, y),
        (Some(x), None) => (Side::Right, t, x),
    };
    if store.has_call(other) {
        imitate(steps, &I, side, other, x);
    } else if !store.occurs(x, other) {
        eliminate(steps, &V, x, other);
    }
}

/// The pattern is linear, and its variables occur in nothing further left, so no occurs check is needed.
fn pass(steps: &mut Steps<'_>, s: &Term, pattern: &Term) {
    match (s.variable(), pattern.variable()) {
        (_, Some(x)) => eliminate(steps, &PASS_V, x, s),
        (Some(x), None) => eliminate(steps, &PASS_V, x, pattern),
        _ if s.is_call() => narrow(steps, &PASS_O, Side::Left, s, pattern, &REDUCES),
        _ => decompose(steps, &PASS_D, s, pattern),
    }
}

impl Rules for LncD {
    fn sign(&self, _: Operator) -> &'static Sign {
        &STRICT
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let (s, t) = steps.sides();
        if steps.equation.sign.is_strict() {
            strict(steps, &s, &t)
        } else {
            pass(steps, &s, &t)
        }
    }
}
