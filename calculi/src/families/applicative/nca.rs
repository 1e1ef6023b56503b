//! NCA, the narrowing calculus for applicative systems (Nakahara, Middeldorp and Ida 1995, Def. 8).

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::pruning::{EXTENSIONS, F, Pruning};
use super::{NORMAL, Narrowing, ORTHOGONAL, Spine, decompose, eliminate, theorem};
use crate::families::{Published, first_order};
use crate::{Description, Inference, Rules, Selecting, Side, Sign, Steps, justify};

const RULES: &[&Inference] = &[&ONA, &ONV, &DA, &DV, &V];

pub(super) const DESCRIPTION: Description = {
    let mut it = Description::new(
        "nca",
        "narrowing for applicative systems",
        "Nakahara, Middeldorp and Ida 1995, Def. 8",
        Logic::Rewriting,
        RULES,
    );
    it.dialect = Dialect::Applicative;
    it.operators = &[Operator::Equal, Operator::Reduces];
    it.requires = ORTHOGONAL;
    it.completeness = theorem("Nakahara, Middeldorp and Ida 1995, Thm 23");
    it.selecting = Selecting::Fixed;
    it.extensions = EXTENSIONS;
    it
};

pub(super) static NCA: Published = Published {
    description: &DESCRIPTION,
    rules: |program, options| Ok(Box::new(Nca(Pruning::new(program, options)?))),
};

pub(super) static ONA: Inference = Inference::new(
    "[ona]",
    "f s₁ … sₙ t₁ … tₘ ≈ t ⇒ s₁ ≈ u₁, …, sₙ ≈ uₙ, r t₁ … tₘ ≈ t, for a rule f u₁ … uₙ → r, if t ∉ V",
    justify::spine_narrowing,
);
pub(super) static ONV: Inference = Inference::new(
    "[onv]",
    "x s₁ … sₙ t₁ … tₘ ≈ t ⇒ s₁ ≈ v₁, …, sₙ ≈ vₙ, r t₁ … tₘ ≈ t by {x ↦ f u₁ … uₖ}, for a rule f u₁ … uₖ v₁ … vₙ → r, if n > 0 and t ∉ V",
    justify::spine_narrowing,
)
.guessing();
pub(super) static DA: Inference = Inference::new(
    "[da]",
    "f s₁ … sₙ ≈ f t₁ … tₙ ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
    justify::spine_congruence,
);
pub(super) static DV: Inference = Inference::new(
    "[dv]",
    "x s₁ … sₙ ≈ f t₁ … tₘ u₁ … uₙ ⇒ s₁ ≈ u₁, …, sₙ ≈ uₙ by {x ↦ f t₁ … tₘ}",
    justify::spine_congruence,
);
pub(super) static V: Inference =
    Inference::new("[v]", "t ≈ x ⇒ □ by {x ↦ t}", justify::reflexivity);

pub(super) struct Nca(pub(super) Pruning);

impl Rules for Nca {
    fn sign(&self, _: Operator) -> &'static Sign {
        &NORMAL
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        if self.0.sees_clash(steps.goal) {
            return steps.fail(&F);
        }
        let ((s, t), equation, store) = (Spine::sides(steps), steps.equation, steps.goal.store());
        if let Some(x) = t.head.variable().filter(|_| t.is_variable()) {
            return first_order::eliminate(steps, &V, x, &equation.left);
        }
        let narrowing = Narrowing {
            side: Side::Left,
            spine: &s,
            other: &equation.right,
            passing: &NORMAL,
        };
        if s.head.variable().is_some() {
            eliminate(steps, &DV, Side::Left, &s, &t, false);
            narrowing.at_variable(steps, &ONV, |x, f, given| self.0.fits(store, x, f, given));
        } else {
            decompose(steps, &DA, &s, &t);
            narrowing.at_function(steps, &ONA);
        }
    }
}
