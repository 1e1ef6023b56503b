//! OINC, outside-in narrowing (Nakahara, Middeldorp and Ida 1995, Def. 4). It is a first-order calculus, run on
//! curried terms, so the root that it looks at is nearly always the application symbol.

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::{NORMAL, ORTHOGONAL, theorem};
use crate::families::Published;
use crate::families::first_order::{decompose, eliminate};
use crate::{Description, Inference, Rules, Selecting, Side, Sign, Steps, justify};

pub(super) static OINC: Published = Published {
    description: &{
        let mut it = Description::new(
            "oinc",
            "outside-in narrowing, on curried terms",
            "Nakahara, Middeldorp and Ida 1995, Def. 4",
            Logic::Rewriting,
            &[&ON, &D, &V],
        );
        it.dialect = Dialect::Applicative;
        it.operators = &[Operator::Equal, Operator::Reduces];
        it.requires = ORTHOGONAL;
        it.completeness = theorem("Nakahara, Middeldorp and Ida 1995, Thm 7");
        it.selecting = Selecting::Fixed;
        it
    },
    rules: |_, _| Ok(Box::new(Oinc)),
};

static ON: Inference = Inference::new(
    "[on]",
    "f(s₁, …, sₙ) ≈ t ⇒ s₁ ≈ l₁, …, sₙ ≈ lₙ, r ≈ t, for a rule f(l₁, …, lₙ) → r, if t ∉ V",
    justify::narrowing,
);
static D: Inference = Inference::new(
    "[d]",
    "f(s₁, …, sₙ) ≈ f(t₁, …, tₙ) ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
    justify::congruence,
);
static V: Inference = Inference::new(
    "[v]",
    "t ≈ x ⇒ □ by {x ↦ t}; x ≈ t ⇒ □ by {x ↦ t}, if t ∉ V",
    justify::reflexivity,
);

struct Oinc;

impl Rules for Oinc {
    fn sign(&self, _: Operator) -> &'static Sign {
        &NORMAL
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let (s, t) = steps.sides();
        match (s.variable(), t.variable()) {
            (_, Some(x)) => return eliminate(steps, &V, x, &s),
            (Some(x), None) => return eliminate(steps, &V, x, &t),
            (None, None) => decompose(steps, &D, &s, &t),
        }
        let guesses = steps.goal.store().spine(&s).0.variable().is_some();
        for (rule, _) in (0..)
            .zip(steps.goal.program().rules())
            .filter(|(_, rule)| rule.left.head() == s.head())
        {
            let mut step = steps.draft(&ON).guessing(guesses);
            let (l, r, _) = step.variant(rule);
            step.add_pairs(Side::Left, s.arguments(), &NORMAL, l.arguments());
            step.add(steps.equation.child(&r, &NORMAL, &t));
            steps.offer(step);
        }
    }
}
