//! NCA_s: NCA with rules for strict equations (Nakahara, Middeldorp and Ida 1995, Def. 24).

use narrowcert_kernel::{Operator, Relation};

use super::nca::{self, Nca};
use super::pruning::Pruning;
use super::{NORMAL, Narrowing, Spine, decompose, imitation, theorem};
use crate::families::Published;
use crate::{Inference, Rules, Side, Sign, Steps, justify};

pub(super) static NCA_S: Published = Published {
    description: &{
        let mut it = nca::DESCRIPTION;
        it.name = "nca-s";
        it.title = "narrowing for applicative systems, with strict equations";
        it.source = "Nakahara, Middeldorp and Ida 1995, Def. 24";
        it.inferences = &[
            &nca::ONA,
            &nca::ONV,
            &nca::DA,
            &nca::DV,
            &nca::V,
            &ONAS,
            &ONVS,
            &DAS,
            &IMAS,
            &DVS,
        ];
        it.operators = &[Operator::Equal, Operator::Strict, Operator::Reduces];
        it.completeness = theorem("Nakahara, Middeldorp and Ida 1995, Thm 25");
        it.repairs =
            &["a variable that [dvs] lets pass as a value may afterwards be bound to values only"];
        it
    },
    rules: |program, options| {
        Ok(Box::new(NcaS {
            nca: Nca(Pruning::new(program, options)?),
            as_printed: options.as_printed,
        }))
    },
};

static STRICT: Sign = Sign::new("≈ₛ", Relation::StrictlyJoins);

static ONAS: Inference = Inference::new(
    "[onas]",
    "f s₁ … sₙ t₁ … tₘ ≃ₛ t ⇒ s₁ ≈ u₁, …, sₙ ≈ uₙ, r t₁ … tₘ ≈ₛ t, for a rule f u₁ … uₙ → r",
    justify::spine_narrowing,
);
static ONVS: Inference = Inference::new(
    "[onvs]",
    "x s₁ … sₙ t₁ … tₘ ≃ₛ t ⇒ s₁ ≈ v₁, …, sₙ ≈ vₙ, r t₁ … tₘ ≈ₛ t by {x ↦ f u₁ … uₖ}, for a rule f u₁ … uₖ v₁ … vₙ → r, if n > 0",
    justify::spine_narrowing,
)
.guessing();
static DAS: Inference = Inference::new(
    "[das]",
    "c s₁ … sₙ ≈ₛ c t₁ … tₙ ⇒ s₁ ≈ₛ t₁, …, sₙ ≈ₛ tₙ, for an n-ary constructor c",
    justify::spine_congruence,
);
static IMAS: Inference = Inference::new(
    "[imas]",
    "x s₁ … sₙ ≃ₛ c t₁ … tₘ u₁ … uₙ ⇒ x₁ ≈ₛ t₁, …, xₘ ≈ₛ tₘ, s₁ ≈ₛ u₁, …, sₙ ≈ₛ uₙ by {x ↦ c x₁ … xₘ}, for an (m+n)-ary constructor c",
    justify::spine_congruence,
);
static DVS: Inference = Inference::new(
    "[dvs]",
    "x s₁ … sₙ ≃ₛ y t₁ … tₘ u₁ … uₙ ⇒ x₁ ≈ₛ t₁, …, xₘ ≈ₛ tₘ, s₁ ≈ₛ u₁, …, sₙ ≈ₛ uₙ by {x ↦ y x₁ … xₘ}, or by ε if x = y and m = 0",
    justify::spine_congruence,
);

struct NcaS {
    nca: Nca,
    as_printed: bool,
}

impl NcaS {
    /// `[dvs]`. As printed, nothing stops a later step from binding `y` to a function.
    fn decompose_variables(&self, steps: &mut Steps<'_>, s: &Spine, t: &Spine) {
        let side = if s.arguments.len() <= t.arguments.len() {
            Side::Left
        } else {
            Side::Right
        };
        let (short, long) = side.first((s, t));
        let step = if s.head.head() != t.head.head() {
            imitation(steps, &DVS, side, short, long)
        } else {
            let mut step = steps.draft(&DVS);
            step.add_pairs(Side::Left, &s.arguments, &STRICT, &t.arguments);
            (s.arguments.len() == t.arguments.len()).then_some(step)
        };
        let Some(mut step) = step else { return };
        if !self.as_printed {
            step.require_value(&long.head, long.arguments.len());
        }
        steps.offer(step);
    }
}

impl Rules for NcaS {
    fn sign(&self, operator: Operator) -> &'static Sign {
        if operator == Operator::Strict {
            &STRICT
        } else {
            &NORMAL
        }
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let (equation, program, store, pruning) = (
            steps.equation,
            steps.goal.program(),
            steps.goal.store(),
            &self.nca.0,
        );
        if !equation.sign.is_strict() || pruning.sees_clash(steps.goal) {
            return self.nca.steps(steps);
        }
        let (s, t) = Spine::sides(steps);
        let is_value = |t: &Spine| {
            t.head
                .symbol()
                .is_some_and(|c| !t.head.is_call() && program.arity(c) == t.arguments.len())
        };
        if s.head.variable().is_some() && t.head.variable().is_some() {
            self.decompose_variables(steps, &s, &t);
        } else if is_value(&s) {
            decompose(steps, &DAS, &s, &t);
        }
        for side in Side::BOTH {
            let ((near, far), (_, other)) = (
                side.first((&s, &t)),
                side.first((&equation.left, &equation.right)),
            );
            if let Some(step) = imitation(steps, &IMAS, side, near, far).filter(|_| is_value(far)) {
                steps.offer(step);
            }
            let narrowing = Narrowing {
                side,
                spine: near,
                other,
                passing: &NORMAL,
            };
            narrowing.at_function(steps, &ONAS);
            narrowing.at_variable(steps, &ONVS, |x, f, given| pruning.fits(store, x, f, given));
        }
    }
}
