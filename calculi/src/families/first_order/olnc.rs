//! An oriented lazy narrowing calculus for `▷`, which is ours. It is the first-order, conditional part of LN_ff
//! (Marin 2000, §5.3 and §5.10) without narrowing at variables, and it eliminates a variable in one step.

use narrowcert_kernel::{Logic, Operator};

use super::{eliminate, imitate};
use crate::families::{Published, REDUCES};
use crate::{
    Completeness, Description, Inference, Property, Rules, Selecting, Side, Sign, Solutions, Steps,
    Template, Term, justify,
};
use narrowcert_driver::occurrences;

pub(super) static OLNC: Published = Published {
    description: &{
        let mut it = Description::new(
            "olnc",
            "oriented lazy narrowing, for reachability",
            "ours, after Marin 2000, §5.3",
            Logic::Rewriting,
            &[&O, &D, &V, &E, &I, &T],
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

static O: Inference = Inference::new(
    "[o]",
    "f(s₁, …, sₙ) ▷ t ⇒ s₁ ▷ l₁, …, sₙ ▷ lₙ, c, r ▷ t, for a rule f(l₁, …, lₙ) → r ⇐ c",
    justify::narrowing,
)
.guessing();
static D: Inference = Inference::new(
    "[d]",
    "f(s₁, …, sₙ) ▷ f(t₁, …, tₙ) ⇒ s₁ ▷ t₁, …, sₙ ▷ tₙ",
    justify::congruence,
);
static V: Inference = Inference::new(
    "[v]",
    "X ▷ t ⇒ □ and t ▷ X ⇒ □ by {X ↦ t}, if X ∉ V(t)",
    justify::reflexivity,
);
static E: Inference = Inference::new(
    "[e]",
    "s ▷ X ⇒ □ by {X ↦ s}, and no other rule, if X is a linear parameter of a program rule",
    justify::reflexivity,
);
static I: Inference = Inference::new(
    "[i]",
    "f(s₁, …, sₙ) ▷ X ⇒ s₁ ▷ X₁, …, sₙ ▷ Xₙ by {X ↦ f(X₁, …, Xₙ)}, if some sᵢ has a call",
    justify::congruence,
)
.guessing();
static T: Inference = Inference::new("[t]", "X ▷ X ⇒ □", justify::reflexivity);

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
        left.into_iter()
            .flat_map(variables)
            .for_each(|x| counts[x] = counts[x].max(1));
        variables(right).for_each(|x| counts[x] += 1);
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
    states: Vec<Vec<u32>>,
}

impl Rules for Olnc {
    fn sign(&self, _: Operator) -> &'static Sign {
        &REDUCES
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let ((s, t), store, equation) = (steps.sides(), steps.goal.store(), steps.equation);
        match (s.variable(), t.variable()) {
            (Some(x), Some(y)) if x == y => steps.remove(&T),
            (_, Some(y)) if equation.state == PASSING => return eliminate(steps, &E, y, &s),
            (_, Some(y)) if !store.occurs(y, &s) => eliminate(steps, &V, y, &s),
            (Some(x), None) if !store.occurs(x, &t) => eliminate(steps, &V, x, &t),
            (None, None) if s.head() == t.head() => {
                let mut step = steps.draft(&D);
                for (s, t) in s.arguments().iter().zip(t.arguments()) {
                    step.add(equation.child(s, &REDUCES, t).in_state(equation.state));
                }
                steps.offer(step);
            }
            _ => {}
        }
        if let Some(y) = t
            .variable()
            .filter(|_| s.arguments().iter().any(|s| store.has_call(s)))
        {
            imitate(steps, &I, Side::Left, &s, y);
        }
        self.narrow(steps, &s, &t);
    }
}

impl Olnc {
    fn narrow(&self, steps: &mut Steps<'_>, call: &Term, t: &Term) {
        let (equation, program) = (steps.equation, steps.goal.program());
        for &rule in call.symbol().map_or(&[][..], |f| program.rules_for(f)) {
            let mut step = steps.draft(&O);
            let (l, r, conditions) = step.variant(rule);
            let pairs = call.arguments().iter().zip(l.arguments());
            let pairs = pairs.chain(
                conditions
                    .iter()
                    .map(|condition| (&condition.left, &condition.right)),
            );
            for ((s, l), &state) in pairs.zip(&self.states[rule as usize]) {
                step.add(equation.child(s, &REDUCES, l).in_state(state));
            }
            step.add(equation.child(&r, &REDUCES, t).in_state(equation.state));
            steps.offer(step);
        }
    }
}
