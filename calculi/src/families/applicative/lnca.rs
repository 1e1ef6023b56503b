//! LNCA, lazy narrowing for applicative systems (Marin 2000, §4.3).

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::{Narrowing, Spine, decompose, eliminate, imitation};
use crate::families::{CONVERTS, Published};
use crate::{
    Completeness, Description, Inference, Property, Rules, Selecting, Side, Sign, Solutions, Steps,
    justify,
};

pub(super) static LNCA: Published = Published {
    description: &{
        let mut it = Description::new(
            "lnca",
            "lazy narrowing for applicative systems",
            "Marin 2000, §4.3",
            Logic::Conversion,
            &[&OF, &OV, &IF, &IV, &DF, &DV, &VF, &VV],
        );
        it.dialect = Dialect::Applicative;
        it.requires = &[Property::Unconditional];
        it.completeness = Some(Completeness {
            solutions: Solutions::Normalised,
            needs: &[Property::Confluent],
            source: "Marin 2000, §4.4",
        });
        it.selecting = Selecting::Fixed;
        it
    },
    rules: |_, _| Ok(Box::new(Lnca)),
};

static OF: Inference = Inference::new(
    "[of]",
    "f s₁ … sₘ t₁ … tₙ ≃ t ⇒ s₁ ≈ u₁, …, sₘ ≈ uₘ, r t₁ … tₙ ≈ t, for a rule f u₁ … uₘ → r",
    justify::spine_narrowing,
);
static OV: Inference = Inference::new(
    "[ov]",
    "x s₁ … sₘ t₁ … tₙ ≃ t ⇒ s₁ ≈ v₁, …, sₘ ≈ vₘ, r t₁ … tₙ ≈ t by {x ↦ f u₁ … uₖ}, for a rule f u₁ … uₖ v₁ … vₘ → r, if m > 0",
    justify::spine_narrowing,
)
.guessing();
static IF: Inference = Inference::new(
    "[if]",
    "f s₁ … sₘ t₁ … tₙ ≃ x u₁ … uₙ ⇒ s₁ ≃ x₁, …, sₘ ≃ xₘ, t₁ ≃ u₁, …, tₙ ≃ uₙ by {x ↦ f x₁ … xₘ}, if m > 0",
    justify::spine_congruence,
)
.guessing();
static IV: Inference = Inference::new(
    "[iv]",
    "y s₁ … sₘ t₁ … tₙ ≃ x u₁ … uₙ ⇒ s₁ ≃ x₁, …, sₘ ≃ xₘ, t₁ ≃ u₁, …, tₙ ≃ uₙ by {x ↦ y x₁ … xₘ}, if m > 0 and x ≠ y",
    justify::spine_congruence,
)
.guessing();
static DF: Inference = Inference::new(
    "[df]",
    "f s₁ … sₙ ≈ f t₁ … tₙ ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
    justify::spine_congruence,
);
static DV: Inference = Inference::new(
    "[dv]",
    "x s₁ … sₙ ≈ x t₁ … tₙ ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
    justify::spine_congruence,
);
static VF: Inference = Inference::new(
    "[vf]",
    "f s₁ … sₘ t₁ … tₙ ≃ x u₁ … uₙ ⇒ t₁ ≃ u₁, …, tₙ ≃ uₙ by {x ↦ f s₁ … sₘ}, if x ∉ V(f s₁ … sₘ)",
    justify::spine_congruence,
);
static VV: Inference = Inference::new(
    "[vv]",
    "y s₁ … sₘ t₁ … tₙ ≃ x u₁ … uₙ ⇒ t₁ ≃ u₁, …, tₙ ≃ uₙ by {x ↦ y s₁ … sₘ}, if x ∉ V(y s₁ … sₘ)",
    justify::spine_congruence,
);

struct Lnca;

impl Rules for Lnca {
    fn sign(&self, _: Operator) -> &'static Sign {
        &CONVERTS
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let ((s, t), equation) = (Spine::sides(steps), steps.equation);
        decompose(
            steps,
            if s.head.variable().is_some() {
                &DV
            } else {
                &DF
            },
            &s,
            &t,
        );
        for side in Side::BOTH {
            let (flex, other) = side.first((&s, &t));
            let (elimination, imitating) = if other.head.variable().is_some() {
                (&VV, &IV)
            } else {
                (&VF, &IF)
            };
            let surplus = other.arguments.len() > flex.arguments.len();
            // With m = 0, [vv] one way is a renaming of [vv] the other way.
            if surplus || side == Side::Left || other.head.variable().is_none() {
                eliminate(steps, elimination, side, flex, other, true);
            }
            if let Some(step) = imitation(steps, imitating, side, flex, other)
                .filter(|_| surplus && flex.head.head() != other.head.head())
            {
                steps.offer(step);
            }
        }
        for side in Side::BOTH {
            let ((spine, _), (_, other)) = (
                side.first((&s, &t)),
                side.first((&equation.left, &equation.right)),
            );
            let narrowing = Narrowing {
                side,
                spine,
                other,
                passing: &CONVERTS,
            };
            narrowing.at_function(steps, &OF);
            narrowing.at_variable(steps, &OV, |_, _, _| true);
        }
    }
}
