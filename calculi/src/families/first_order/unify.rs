//! UN, syntactic unification (Marin 2000, Fig. 2.1).

use narrowcert_kernel::{Logic, Operator};

use crate::Side::{Left, Right};
use crate::families::{JOINS, Published};
use crate::{
    Completeness, Description, Inference, Property, Rule, Rules, Selecting, Sign, Solutions, Steps,
    justify, parts, require,
};

pub(super) static UNIFY: Published = Published {
    description: &{
        let mut it = Description::new(
            "unify",
            "syntactic unification",
            "Marin 2000, Fig. 2.1",
            Logic::Rewriting,
            &[&DEL.inference, &V.inference, &DEC.inference],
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

/// Deletion. It is tried only where it costs no comparison of whole terms: `[dec]` takes the others apart.
static DEL: Rule = Rule {
    inference: Inference::new("[del]", "t ≈ t ⇒ □", justify::reflexivity),
    apply: |_, at, s, t| {
        require(s.is(t) || (s.variable().is_some() && s.head() == t.head()))?;
        at.remove()
    },
};

/// Variable elimination.
static V: Rule = Rule {
    inference: Inference::new(
        "[v]",
        "X ≃ t ⇒ □ by {X ↦ t}, if X ∉ V(t)",
        justify::reflexivity,
    ),
    apply: |_, at, x, t| {
        let x = x.variable()?;
        require(!at.store.occurs(x, t))?;
        parts::eliminate(at, x, t)
    },
};

/// Decomposition.
static DEC: Rule = Rule {
    inference: Inference::new(
        "[dec]",
        "f(s₁, …, sₙ) ≈ f(t₁, …, tₙ) ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
        justify::congruence,
    ),
    apply: |_, at, s, t| {
        require(s.symbol().is_some())?;
        parts::decompose(at, s, t)
    },
};

struct Unify;

impl Rules for Unify {
    fn sign(&self, _: Operator) -> &'static Sign {
        &JOINS
    }

    /// Any rule that applies will do.
    fn steps(&self, steps: &mut Steps<'_>) {
        steps.try_first(&[(&DEL, Left), (&V, Left), (&V, Right), (&DEC, Left)], &());
    }
}
