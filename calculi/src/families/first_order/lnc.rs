//! LNC (Marin 2000, Fig. 3.1) and LCNC (§3.3.1), whose `[o]` also adds the rule's conditions.

use narrowcert_kernel::{Logic, Operator};

use crate::Side::{Left, Right};
use crate::families::{CONVERTS, Published};
use crate::parts;
use crate::parts::Root::{self, Constant, Defined, Flex};
use crate::{
    Completeness, Description, Evidence, Fold, FoldError, Inference, Property, Rule, Rules, Side,
    Sign, Solutions, Step, Steps, justify, require,
};

const RULES: &[&Inference] = &[
    &O.inference,
    &I.inference,
    &D.inference,
    &V.inference,
    &T.inference,
];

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

/// Outermost narrowing. The conditions come after the body.
static O: Rule = Rule {
    inference: Inference::new(
        "[o]",
        "f(s₁, …, sₙ) ≃ t ⇒ s₁ ≈ l₁, …, sₙ ≈ lₙ, r ≃ t, c, for a rule f(l₁, …, lₙ) → r ⇐ c",
        outermost,
    ),
    apply: |_, at, call, t| {
        for &rule in parts::defining_rules(at.program, call) {
            let mut step = at.draft();
            let (l, r, conditions) = step.variant(rule);
            step.add_pairs(Left, call.arguments(), &CONVERTS, l.arguments());
            step.add(at.child(&r, t));
            for condition in conditions {
                step.add(
                    at.equation
                        .child(&condition.left, &CONVERTS, &condition.right),
                );
            }
            at.offer(step);
        }
        Some(())
    },
};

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

/// Imitation.
static I: Rule = Rule {
    inference: Inference::new(
        "[i]",
        "f(s₁, …, sₙ) ≃ X ⇒ s₁ ≈ X₁, …, sₙ ≈ Xₙ by {X ↦ f(X₁, …, Xₙ)}",
        justify::congruence,
    )
    .guessing(),
    apply: |_, at, x, s| parts::imitate(at, x, s),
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

/// Variable elimination.
static V: Rule = Rule {
    inference: Inference::new(
        "[v]",
        "s ≃ X ⇒ □ by {X ↦ s}, if X ∉ V(s)",
        justify::reflexivity,
    ),
    apply: |_, at, x, s| {
        let x = x.variable()?;
        require(!at.store.occurs(x, s))?;
        parts::eliminate(at, x, s)
    },
};

/// Removal of a trivial equation.
static T: Rule = Rule {
    inference: Inference::new("[t]", "X ≈ X ⇒ □", justify::reflexivity),
    apply: |_, at, x, y| {
        require(x.variable()? == y.variable()?)?;
        at.remove()
    },
};

struct Lnc;

impl Rules for Lnc {
    fn sign(&self, _: Operator) -> &'static Sign {
        &CONVERTS
    }

    /// Fig. 3.2.
    fn steps(&self, steps: &mut Steps<'_>) {
        let cell: &[(&Rule, Side)] = match Root::of_sides(steps) {
            // [v] the other way would give a renaming.
            (Flex, Flex) => &[(&T, Left), (&V, Left)],
            (Flex, Constant) => &[(&V, Left), (&I, Left)],
            (Flex, Defined) => &[(&V, Left), (&I, Left), (&O, Right)],
            (Constant, Flex) => &[(&V, Right), (&I, Right)],
            (Defined, Flex) => &[(&V, Right), (&I, Right), (&O, Left)],
            (Constant, Constant) => &[(&D, Left)],
            (Constant, Defined) => &[(&O, Right)],
            (Defined, Constant) => &[(&O, Left)],
            (Defined, Defined) => &[(&D, Left), (&O, Left), (&O, Right)],
        };
        steps.try_all(cell, &());
    }
}
