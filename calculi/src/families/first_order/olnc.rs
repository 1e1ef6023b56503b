//! An oriented lazy narrowing calculus for `▷`, which is ours. It is the first-order, conditional part of LN_ff
//! (Marin 2000, §5.3 and §5.10) without narrowing at variables, and it eliminates a variable in one step.

use narrowcert_driver::occurrences;
use narrowcert_kernel::{Logic, Operator};

use crate::Side::{Left, Right};
use crate::families::{Published, REDUCES};
use crate::parts::Root::{self, Flex};
use crate::{
    Completeness, Description, Inference, Property, Rule, Rules, Selecting, Side, Sign, Solutions,
    Steps, Template, justify, parts, require,
};

pub(super) static OLNC: Published = Published {
    description: &{
        let mut it = Description::new(
            "olnc",
            "oriented lazy narrowing, for reachability",
            "ours, after Marin 2000, §5.3",
            Logic::Rewriting,
            &[
                &O.inference,
                &D.inference,
                &V.inference,
                &E.inference,
                &I.inference,
                &T.inference,
            ],
        );
        it.operators = &[Operator::Reduces];
        it.selecting = Selecting::Fixed;
        it.completeness = Some(Completeness {
            solutions: Solutions::Normalised,
            needs: &[Property::NoExtraVariables],
            source: "our conjecture: tested, not proved",
        });
        it
    },
    rules: |program, _| {
        Ok(Box::new(Olnc {
            states: program.rules().iter().map(states).collect(),
        }))
    },
};

/// Outermost narrowing.
static O: Rule<Olnc> = Rule {
    inference: Inference::new(
        "[o]",
        "f(s₁, …, sₙ) ▷ t ⇒ s₁ ▷ l₁, …, sₙ ▷ lₙ, c, r ▷ t, for a rule f(l₁, …, lₙ) → r ⇐ c",
        justify::narrowing,
    )
    .guessing(),
    apply: |olnc, at, call, t| {
        for &rule in parts::defining_rules(at.program, call) {
            let mut step = at.draft();
            let (l, r, conditions) = step.variant(rule);
            let parameters = call.arguments().iter().zip(l.arguments());
            let conditions = conditions.iter().map(|c| (&c.left, &c.right));
            for ((s, l), &state) in parameters
                .chain(conditions)
                .zip(&olnc.states[rule as usize])
            {
                step.add(at.child(s, l).in_state(state));
            }
            step.add(at.child(&r, t).in_state(at.equation.state));
            at.offer(step);
        }
        Some(())
    },
};

/// Decomposition. The parts of a pattern of linear parameters are such patterns too.
static D: Rule<Olnc> = Rule {
    inference: Inference::new(
        "[d]",
        "f(s₁, …, sₙ) ▷ f(t₁, …, tₙ) ⇒ s₁ ▷ t₁, …, sₙ ▷ tₙ",
        justify::congruence,
    ),
    apply: |_, at, s, t| {
        require(s.head() == t.head())?;
        let mut step = at.draft();
        for (s, t) in s.arguments().iter().zip(t.arguments()) {
            step.add(at.child(s, t).in_state(at.equation.state));
        }
        at.offer(step)
    },
};

/// Variable elimination.
static V: Rule<Olnc> = Rule {
    inference: Inference::new(
        "[v]",
        "X ▷ t ⇒ □ and t ▷ X ⇒ □ by {X ↦ t}, if X ∉ V(t)",
        justify::reflexivity,
    ),
    apply: |_, at, x, t| {
        let x = x.variable()?;
        require(!at.store.occurs(x, t))?;
        parts::eliminate(at, x, t)
    },
};

/// Eager elimination of a linear parameter, which [`states`] defines.
static E: Rule<Olnc> = Rule {
    inference: Inference::new(
        "[e]",
        "s ▷ X ⇒ □ by {X ↦ s}, and no other rule, if X is a linear parameter of a program rule",
        justify::reflexivity,
    ),
    apply: |_, at, x, s| {
        let x = x.variable()?;
        require(at.equation.state == PASSING && s.variable() != Some(x))?;
        parts::eliminate(at, x, s)
    },
};

/// Imitation.
static I: Rule<Olnc> = Rule {
    inference: Inference::new(
        "[i]",
        "f(s₁, …, sₙ) ▷ X ⇒ s₁ ▷ X₁, …, sₙ ▷ Xₙ by {X ↦ f(X₁, …, Xₙ)}, if some sᵢ has a call",
        justify::congruence,
    )
    .guessing(),
    apply: |_, at, x, s| {
        require(
            s.arguments()
                .iter()
                .any(|argument| at.store.has_call(argument)),
        )?;
        parts::imitate(at, x, s)
    },
};

/// Removal of a trivial equation.
static T: Rule<Olnc> = Rule {
    inference: Inference::new("[t]", "X ▷ X ⇒ □", justify::reflexivity),
    apply: |_, at, x, y| {
        require(x.variable()? == y.variable()?)?;
        at.remove()
    },
};

/// The state of an equation whose right side has only linear parameters.
const PASSING: u32 = 1;

/// The states of the equations that `[o]` makes for a rule's arguments and then its conditions.
///
/// A linear parameter occurs once among the arguments and the right sides of the conditions, and in no left side
/// before that. Whatever `s` would have to reduce to for such an `X`, it can do so later, where `X` is used.
fn states(rule: &Template) -> Vec<u32> {
    let arguments = rule.left.arguments().iter().map(|l| (None, l));
    let pairs: Vec<_> = arguments
        .chain(rule.conditions.iter().map(|c| (Some(&c.left), &c.right)))
        .collect();
    let variables = |term| {
        occurrences(term)
            .into_iter()
            .map(|occurrence| occurrence.0.index())
    };
    let mut counts = vec![0; rule.variables.len()];
    for &(left, right) in &pairs {
        // An occurrence on a left side counts against a later one on a right side, and not against an earlier one.
        for x in left.into_iter().flat_map(variables) {
            counts[x] = counts[x].max(1);
        }
        for x in variables(right) {
            counts[x] += 1;
        }
    }
    pairs
        .iter()
        .map(|pair| {
            if variables(pair.1).all(|x| counts[x] == 1) {
                PASSING
            } else {
                0
            }
        })
        .collect()
}

struct Olnc {
    /// For each program rule, its [`states`].
    states: Vec<Vec<u32>>,
}

impl Rules for Olnc {
    fn sign(&self, _: Operator) -> &'static Sign {
        &REDUCES
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let cell: &[(&Rule<Olnc>, Side)] = match Root::of_sides(steps) {
            (_, Flex) if steps.equation.state == PASSING => &[(&T, Left), (&E, Right)],
            (Flex, Flex) => &[(&T, Left), (&V, Right)],
            (Flex, _) => &[(&V, Left)],
            (_, Flex) => &[(&V, Right), (&I, Right), (&O, Left)],
            (_, _) => &[(&D, Left), (&O, Left)],
        };
        steps.try_all(cell, self);
    }
}
