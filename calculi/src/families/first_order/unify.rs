//! UN, syntactic unification (Marin 2000, Fig. 2.1).

use narrowcert_kernel::{Logic, Operator};

use super::{decompose, eliminate};
use crate::families::{JOINS, Published};
use crate::{
    Completeness, Description, Inference, Property, Rules, Selecting, Side, Sign, Solutions, Steps,
    justify,
};

pub(super) static UNIFY: Published = Published {
    description: &{
        let mut it = Description::new(
            "unify",
            "syntactic unification",
            "Marin 2000, Fig. 2.1",
            Logic::Rewriting,
            &[&DEL, &V, &DEC],
        );
        it.requires = &[Property::NoRules];
        it.completeness = Some(Completeness {
            solutions: Solutions::Normalised,
            needs: &[],
            source: "Marin 2000, §2.4.1",
        });
        it.selecting = Selecting::Any;
        it
    },
    rules: |_, _| Ok(Box::new(Unify)),
};

static DEL: Inference = Inference::new("[del]", "t ≈ t ⇒ □", justify::reflexivity);
static V: Inference = Inference::new(
    "[v]",
    "X ≃ t ⇒ □ by {X ↦ t}, if X ∉ V(t)",
    justify::reflexivity,
);
static DEC: Inference = Inference::new(
    "[dec]",
    "f(s₁, …, sₙ) ≈ f(t₁, …, tₙ) ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
    justify::congruence,
);

struct Unify;

impl Rules for Unify {
    fn sign(&self, _: Operator) -> &'static Sign {
        &JOINS
    }

    /// Any rule that applies will do. `[del]` is tried only where it costs no comparison of whole terms.
    fn steps(&self, steps: &mut Steps<'_>) {
        let (s, t) = steps.sides();
        if s.is(&t) || (s.variable().is_some() && s.head() == t.head()) {
            steps.remove(&DEL);
        }
        for (near, far) in Side::BOTH.map(|side| side.first((&s, &t))) {
            if let Some(x) = near
                .variable()
                .filter(|&x| steps.is_empty() && !steps.goal.store().occurs(x, far))
            {
                eliminate(steps, &V, x, far);
            }
        }
        if steps.is_empty() && s.symbol().is_some() {
            decompose(steps, &DEC, &s, &t);
        }
    }
}
