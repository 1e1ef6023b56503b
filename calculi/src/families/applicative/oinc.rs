//! OINC, outside-in narrowing (Nakahara, Middeldorp and Ida 1995, Def. 4). It is a first-order calculus, run on
//! curried terms, so the root that it looks at is nearly always the application symbol.

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::{NORMAL, ORTHOGONAL, theorem};
use crate::Side::{Left, Right};
use crate::families::Published;
use crate::parts::Root::{self, Flex};
use crate::{Description, Inference, Rule, Rules, Selecting, Side, Sign, Steps, justify, parts};

pub(super) static OINC: Published = Published {
    description: &{
        let mut it = Description::new(
            "oinc",
            "outside-in narrowing, on curried terms",
            "Nakahara, Middeldorp and Ida 1995, Def. 4",
            Logic::Rewriting,
            &[&ON.inference, &D.inference, &V.inference],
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

/// Outermost narrowing. Below the application symbols there may be a variable, and then the step guesses a function.
static ON: Rule = Rule {
    inference: Inference::new(
        "[on]",
        "f(s₁, …, sₙ) ≈ t ⇒ s₁ ≈ l₁, …, sₙ ≈ lₙ, r ≈ t, for a rule f(l₁, …, lₙ) → r, if t ∉ V",
        justify::narrowing,
    ),
    apply: |_, at, s, t| {
        let (head, _) = at.store.spine(s);
        for (rule, template) in (0..).zip(at.program.rules()) {
            if template.left.head() == s.head() {
                let mut step = at.draft().guessing(head.variable().is_some());
                let (l, r, _) = step.variant(rule);
                step.add_pairs(Left, s.arguments(), &NORMAL, l.arguments());
                step.add(at.child(&r, t));
                at.offer(step);
            }
        }
        Some(())
    },
};

/// Decomposition.
static D: Rule = Rule {
    inference: Inference::new(
        "[d]",
        "f(s₁, …, sₙ) ≈ f(t₁, …, tₙ) ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
        justify::congruence,
    ),
    apply: |_, at, s, t| parts::decompose(at, s, t),
};

/// Variable elimination. In an orthogonal system and a right-normal goal it needs no occurs check.
static V: Rule = Rule {
    inference: Inference::new(
        "[v]",
        "t ≈ x ⇒ □ by {x ↦ t}; x ≈ t ⇒ □ by {x ↦ t}, if t ∉ V",
        justify::reflexivity,
    ),
    apply: |_, at, x, t| parts::eliminate(at, x.variable()?, t),
};

struct Oinc;

impl Rules for Oinc {
    fn sign(&self, _: Operator) -> &'static Sign {
        &NORMAL
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let cell: &[(&Rule, Side)] = match Root::of_sides(steps) {
            (_, Flex) => &[(&V, Right)],
            (Flex, _) => &[(&V, Left)],
            (_, _) => &[(&D, Left), (&ON, Left)],
        };
        steps.try_all(cell, &());
    }
}
