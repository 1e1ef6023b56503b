//! LNCA, lazy narrowing for applicative systems (Marin 2000, §4.3).

use narrowcert_kernel::{Dialect, Logic, Operator};

use crate::families::{CONVERTS, Published};
use crate::parts::spines::{self, OccursCheck, Spines};
use crate::{
    Completeness, Description, Inference, Property, Rule, Rules, Selecting, Side, Sign, Solutions,
    Steps, justify, require,
};

pub(super) static LNCA: Published = Published {
    description: &{
        let mut it = Description::new(
            "lnca",
            "lazy narrowing for applicative systems",
            "Marin 2000, §4.3",
            Logic::Conversion,
            &[
                &OF.inference,
                &OV.inference,
                &IF.inference,
                &IV.inference,
                &DF.inference,
                &DV.inference,
                &VF.inference,
                &VV.inference,
            ],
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

/// Outermost narrowing at a function symbol.
static OF: Rule<Spines> = Rule {
    inference: Inference::new(
        "[of]",
        "f s₁ … sₘ t₁ … tₙ ≃ t ⇒ s₁ ≈ u₁, …, sₘ ≈ uₘ, r t₁ … tₙ ≈ t, for a rule f u₁ … uₘ → r",
        justify::spine_narrowing,
    ),
    apply: |sides, at, _, _| spines::narrow(at, sides, &CONVERTS),
};

/// Outermost narrowing at a variable.
static OV: Rule<Spines> = Rule {
    inference: Inference::new(
        "[ov]",
        "x s₁ … sₘ t₁ … tₙ ≃ t ⇒ s₁ ≈ v₁, …, sₘ ≈ vₘ, r t₁ … tₙ ≈ t by {x ↦ f u₁ … uₖ}, for a rule f u₁ … uₖ v₁ … vₘ → r, if m > 0",
        justify::spine_narrowing,
    )
    .guessing(),
    apply: |sides, at, _, _| spines::narrow_variable(at, sides, &CONVERTS, |_, _, _| true),
};

/// Imitation of a function symbol.
static IF: Rule<Spines> = Rule {
    inference: Inference::new(
        "[if]",
        "f s₁ … sₘ t₁ … tₙ ≃ x u₁ … uₙ ⇒ s₁ ≃ x₁, …, sₘ ≃ xₘ, t₁ ≃ u₁, …, tₙ ≃ uₙ by {x ↦ f x₁ … xₘ}, if m > 0",
        justify::spine_congruence,
    )
    .guessing(),
    apply: |sides, at, _, _| {
        let (flex, other) = sides.from(at.side);
        require(other.arguments.len() > flex.arguments.len())?;
        at.offer(spines::imitation(at, sides)?)
    },
};

/// Imitation of a variable.
static IV: Rule<Spines> = Rule {
    inference: Inference::new(
        "[iv]",
        "y s₁ … sₘ t₁ … tₙ ≃ x u₁ … uₙ ⇒ s₁ ≃ x₁, …, sₘ ≃ xₘ, t₁ ≃ u₁, …, tₙ ≃ uₙ by {x ↦ y x₁ … xₘ}, if m > 0 and x ≠ y",
        justify::spine_congruence,
    )
    .guessing(),
    apply: |sides, at, _, _| {
        let (flex, other) = sides.from(at.side);
        require(other.arguments.len() > flex.arguments.len())?;
        require(flex.head.head() != other.head.head())?;
        at.offer(spines::imitation(at, sides)?)
    },
};

/// Decomposition under a function symbol.
static DF: Rule<Spines> = Rule {
    inference: Inference::new(
        "[df]",
        "f s₁ … sₙ ≈ f t₁ … tₙ ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
        justify::spine_congruence,
    ),
    apply: |sides, at, _, _| spines::decompose(at, sides),
};

/// Decomposition under a variable.
static DV: Rule<Spines> = Rule {
    inference: Inference::new(
        "[dv]",
        "x s₁ … sₙ ≈ x t₁ … tₙ ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
        justify::spine_congruence,
    ),
    apply: |sides, at, _, _| spines::decompose(at, sides),
};

/// Elimination of a variable against a function symbol.
static VF: Rule<Spines> = Rule {
    inference: Inference::new(
        "[vf]",
        "f s₁ … sₘ t₁ … tₙ ≃ x u₁ … uₙ ⇒ t₁ ≃ u₁, …, tₙ ≃ uₙ by {x ↦ f s₁ … sₘ}, if x ∉ V(f s₁ … sₘ)",
        justify::spine_congruence,
    ),
    apply: |sides, at, _, _| spines::eliminate(at, sides, OccursCheck::With),
};

/// Elimination of a variable against a variable.
static VV: Rule<Spines> = Rule {
    inference: Inference::new(
        "[vv]",
        "y s₁ … sₘ t₁ … tₙ ≃ x u₁ … uₙ ⇒ t₁ ≃ u₁, …, tₙ ≃ uₙ by {x ↦ y s₁ … sₘ}, if x ∉ V(y s₁ … sₘ)",
        justify::spine_congruence,
    ),
    apply: |sides, at, _, _| {
        let (flex, other) = sides.from(at.side);
        // With m = 0, the step from the right is a renaming of that from the left.
        require(at.side == Side::Left || other.arguments.len() > flex.arguments.len())?;
        spines::eliminate(at, sides, OccursCheck::With)
    },
};

struct Lnca;

impl Rules for Lnca {
    fn sign(&self, _: Operator) -> &'static Sign {
        &CONVERTS
    }

    /// The last letter of a label says what the head is: of the other side for `[v·]` and `[i·]`, and else of this one.
    fn steps(&self, steps: &mut Steps<'_>) {
        use Side::{Left, Right};
        let sides = Spines::of(steps);
        let (left, right) = sides.from(Left);
        let cell: &[(&Rule<Spines>, Side)] = match (left.is_flexible(), right.is_flexible()) {
            (false, false) => &[(&DF, Left), (&OF, Left), (&OF, Right)],
            (true, false) => &[(&VF, Left), (&IF, Left), (&OV, Left), (&OF, Right)],
            (false, true) => &[(&VF, Right), (&IF, Right), (&OF, Left), (&OV, Right)],
            (true, true) => &[
                (&DV, Left),
                (&VV, Left),
                (&IV, Left),
                (&VV, Right),
                (&IV, Right),
                (&OV, Left),
                (&OV, Right),
            ],
        };
        steps.try_all(cell, &sides);
    }
}
