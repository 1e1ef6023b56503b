//! LNC_d (Marin 2000, §3.2): LNC's rules, once for strict equations and once for parameter passing, with side
//! conditions that leave no choice between them. The thesis describes the calculus without listing its rules.

use narrowcert_kernel::{Logic, Operator};

use crate::Side::{Left, Right};
use crate::families::{Published, REDUCES, STRICT};
use crate::parts;
use crate::parts::Root::{self, Constant, Defined, Flex};
use crate::{
    Completeness, Description, Inference, Property, Rule, Rules, Selecting, Side, Sign, Solutions,
    Steps, justify, require,
};

pub(super) static LNC_D: Published = Published {
    description: &{
        let mut it = Description::new(
            "lnc-d",
            "deterministic lazy narrowing for strict equations",
            "Marin 2000, §3.2",
            Logic::Rewriting,
            &[
                &O.inference,
                &I.inference,
                &D.inference,
                &V.inference,
                &T.inference,
                &PASS_O.inference,
                &PASS_D.inference,
                &PASS_V.inference,
            ],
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

/// Outermost narrowing in a strict equation.
static O: Rule = Rule {
    inference: Inference::new(
        "[o]s",
        "f(s₁, …, sₙ) ≐ t ⇒ s₁ ▷ l₁, …, sₙ ▷ lₙ, r ≐ t, for a rule f(l₁, …, lₙ) → r; on the right if the left is no call",
        justify::narrowing,
    ),
    apply: |_, at, call, t| parts::narrow(at, call, t, &REDUCES),
};

/// Imitation.
static I: Rule = Rule {
    inference: Inference::new(
        "[i]s",
        "c(s₁, …, sₙ) ≐ X ⇒ s₁ ≐ X₁, …, sₙ ≐ Xₙ by {X ↦ c(X₁, …, Xₙ)}, if c(s₁, …, sₙ) is no constructor term",
        justify::congruence,
    ),
    apply: |_, at, x, s| {
        require(at.store.has_call(s))?;
        parts::imitate(at, x, s)
    },
};

/// Decomposition.
static D: Rule = Rule {
    inference: Inference::new(
        "[d]s",
        "c(s₁, …, sₙ) ≐ c(t₁, …, tₙ) ⇒ s₁ ≐ t₁, …, sₙ ≐ tₙ",
        justify::congruence,
    ),
    apply: |_, at, s, t| parts::decompose(at, s, t),
};

/// Variable elimination.
static V: Rule = Rule {
    inference: Inference::new(
        "[v]s",
        "s ≐ X ⇒ □ by {X ↦ s}, if s is a constructor term without X",
        justify::reflexivity,
    ),
    apply: |_, at, x, s| {
        let x = x.variable()?;
        require(!at.store.has_call(s))?;
        require(!at.store.occurs(x, s))?;
        parts::eliminate(at, x, s)
    },
};

/// Removal of a trivial equation. It holds only while `X` stays a value.
static T: Rule = Rule {
    inference: Inference::new("[t]s", "X ≐ X ⇒ □", justify::reflexivity),
    apply: |_, at, x, y| {
        require(x.variable()? == y.variable()?)?;
        let mut step = at.draft();
        step.require_value(x, 0);
        at.offer(step)
    },
};

/// Outermost narrowing in parameter passing.
static PASS_O: Rule = Rule {
    inference: Inference::new(
        "[o]p",
        "f(s₁, …, sₙ) ▷ p ⇒ s₁ ▷ l₁, …, sₙ ▷ lₙ, r ▷ p, for a rule f(l₁, …, lₙ) → r, if p ∉ V",
        justify::narrowing,
    ),
    apply: |_, at, call, pattern| parts::narrow(at, call, pattern, &REDUCES),
};

/// Decomposition.
static PASS_D: Rule = Rule {
    inference: Inference::new(
        "[d]p",
        "c(s₁, …, sₙ) ▷ c(p₁, …, pₙ) ⇒ s₁ ▷ p₁, …, sₙ ▷ pₙ",
        justify::congruence,
    ),
    apply: |_, at, s, pattern| parts::decompose(at, s, pattern),
};

/// Variable elimination. The pattern is linear, and its variables occur in nothing further left, so no occurs check
/// is needed.
static PASS_V: Rule = Rule {
    inference: Inference::new(
        "[v]p",
        "s ▷ X ⇒ □ by {X ↦ s}; X ▷ p ⇒ □ by {X ↦ p}, if p ∉ V",
        justify::reflexivity,
    ),
    apply: |_, at, x, t| parts::eliminate(at, x.variable()?, t),
};

struct LncD;

impl Rules for LncD {
    fn sign(&self, _: Operator) -> &'static Sign {
        &STRICT
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let roots = Root::of_sides(steps);
        let cell: &[(&Rule, Side)] = if steps.equation.sign.is_strict() {
            match roots {
                (Defined, _) => &[(&O, Left)],
                (_, Defined) => &[(&O, Right)],
                (Constant, Constant) => &[(&D, Left)],
                (Constant, Flex) => &[(&V, Right), (&I, Right)],
                (Flex, Constant) => &[(&V, Left), (&I, Left)],
                (Flex, Flex) => &[(&T, Left), (&V, Right)],
            }
        } else {
            match roots {
                (_, Flex) => &[(&PASS_V, Right)],
                (Flex, _) => &[(&PASS_V, Left)],
                (Defined, _) => &[(&PASS_O, Left)],
                (Constant, _) => &[(&PASS_D, Left)],
            }
        };
        steps.try_first(cell, &());
    }
}
