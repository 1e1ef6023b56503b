//! LNC (Marin 2000, Fig. 3.1) and LCNC (§3.3.1), whose `[o]` also adds the rule's conditions.

use narrowcert_kernel::{Logic, Operator};

use super::{decompose, eliminate, imitate, narrow};
use crate::families::{CONVERTS, Published};
use crate::{
    Completeness, Description, Evidence, Fold, FoldError, Inference, Property, Rules, Side, Sign,
    Solutions, Step, Steps, justify,
};

const RULES: &[&Inference] = &[&O, &I, &D, &V, &T];

pub(super) static LNC: Published = Published {
    description: &{
        let mut it = Description::new(
            "lnc",
            "the lazy narrowing calculus",
            "Marin 2000, Fig. 3.1",
            Logic::Conversion,
            RULES,
        );
        it.requires = &[Property::Unconditional];
        it.completeness = Some(Completeness {
            solutions: Solutions::Normalised,
            needs: &[Property::Confluent],
            source: "Marin 2000, §3.2",
        });
        it
    },
    rules: |_, _| Ok(Box::new(Lnc)),
};

pub(super) static LCNC: Published = Published {
    description: &{
        let mut it = Description::new(
            "lcnc",
            "lazy conditional narrowing",
            "Marin 2000, §3.3.1",
            Logic::Conversion,
            RULES,
        );
        it.completeness = Some(Completeness {
            solutions: Solutions::Normalised,
            needs: &[Property::NoExtraVariables, Property::Confluent],
            source: "Marin 2000, §3.3.1",
        });
        it
    },
    rules: |_, _| Ok(Box::new(Lnc)),
};

static O: Inference = Inference::new(
    "[o]",
    "f(s₁, …, sₙ) ≃ t ⇒ s₁ ≈ l₁, …, sₙ ≈ lₙ, r ≃ t, c, for a rule f(l₁, …, lₙ) → r ⇐ c",
    outermost,
);

/// `f(s̄) ↔* f(l̄) → r ↔* t`. Solving `sᵢ ≈ lᵢ` may rewrite either side, so this proves *converts*, not *joins*.
fn outermost(
    fold: &mut Fold<'_>,
    step: &Step,
    premises: &[Evidence],
) -> Result<Evidence, FoldError> {
    let arity = justify::variant(step)?.left.arguments().len();
    let Some((parameters, [body, conditions @ ..])) = premises.split_at_checked(arity) else {
        return Err(FoldError("a premise of [o] is missing"));
    };
    justify::narrowing_from(fold, step, parameters, conditions, *body)
}

static I: Inference = Inference::new(
    "[i]",
    "f(s₁, …, sₙ) ≃ X ⇒ s₁ ≈ X₁, …, sₙ ≈ Xₙ by {X ↦ f(X₁, …, Xₙ)}",
    justify::congruence,
)
.guessing();
static D: Inference = Inference::new(
    "[d]",
    "f(s₁, …, sₙ) ≈ f(t₁, …, tₙ) ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
    justify::congruence,
);
static V: Inference = Inference::new(
    "[v]",
    "s ≃ X ⇒ □ by {X ↦ s}, if X ∉ V(s)",
    justify::reflexivity,
);
static T: Inference = Inference::new("[t]", "X ≈ X ⇒ □", justify::reflexivity);

struct Lnc;

impl Rules for Lnc {
    fn sign(&self, _: Operator) -> &'static Sign {
        &CONVERTS
    }

    /// Fig. 3.2. Between two variables `[v]` is offered one way only: the other gives a renaming.
    fn steps(&self, steps: &mut Steps<'_>) {
        let (s, t) = steps.sides();
        match (s.variable(), t.variable()) {
            (Some(x), Some(y)) if x == y => steps.remove(&T),
            (Some(x), Some(_)) => eliminate(steps, &V, x, &t),
            (Some(x), None) | (None, Some(x)) => {
                let (side, other) = if t.variable().is_some() {
                    (Side::Left, &s)
                } else {
                    (Side::Right, &t)
                };
                if !steps.goal.store().occurs(x, other) {
                    eliminate(steps, &V, x, other);
                }
                imitate(steps, &I, side, other, x);
            }
            (None, None) => decompose(steps, &D, &s, &t),
        }
        for side in Side::BOTH {
            let (call, other) = side.first((&s, &t));
            narrow(steps, &O, side, call, other, &CONVERTS);
        }
    }
}
