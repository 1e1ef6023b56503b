//! PT, higher-order pre-unification (Marin 2000, Fig. 5.1), with the two rules that make it PU, pattern
//! unification (§5.1.3).

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::lnff::{D, FFD, FFS, I, P};
use super::unification::{are_patterns, imitate, project, unify_patterns};
use crate::families::first_order::decompose;
use crate::families::{JOINS, Published};
use crate::{
    Completeness, Description, EquationId, Goal, Inference, Property, Rules, Selecting, Side, Sign,
    Solutions, Steps, Term, justify,
};

pub(super) static PREUNIFY: Published = Published {
    description: &{
        let mut it = Description::new(
            "preunify",
            "higher-order pre-unification and pattern unification",
            "Marin 2000, Fig. 5.1",
            Logic::Rewriting,
            RULES,
        );
        it.dialect = Dialect::HigherOrder;
        it.requires = &[Property::NoRules];
        it.completeness = Some(Completeness {
            solutions: Solutions::Normalised,
            needs: &[],
            source: "Marin 2000, §5.1.2",
        });
        it.selecting = Selecting::WithinStrategy;
        it.repairs = &["[oc] fails where imitation would never end, as on X = f(X)"];
        it
    },
    rules: |program, options| {
        Ok(Box::new(Preunify {
            checks_occurrence: !options.as_printed && program.uses(&OC),
        }))
    },
};

const RULES: &[&Inference] = &[&T, &D, &V, &I, &P, &FFS, &FFD, &OC];

static T: Inference = Inference::new("[t]", "t ≈ t ⇒ □", justify::reflexivity)
    .redundant("[d] takes rigid terms, and a flexible pair may stay");
static V: Inference = Inference::new(
    "[v]",
    "λx̄. X(x̄) ≃ λx̄. t ⇒ □ by {X ↦ λx̄. t}, if X ∉ V(t)",
    justify::reflexivity,
)
.redundant("imitation and projection build the same term");
static OC: Inference = Inference::new(
    "[oc]",
    "λx̄. X(ȳ) ≃ λx̄. t ⇒ fail, if a pattern X(z̄) stands in t below rigid heads only",
    justify::failure,
)
.redundant("it only ends a branch that has no answer");

/// The state of an equation that imitation made from one that had passed `[oc]`. Its variable is fresh.
const ACYCLIC: u32 = 1;

struct Preunify {
    checks_occurrence: bool,
}

/// `[v]`, for a flexible term on either side.
fn eliminate(steps: &mut Steps<'_>, s: &Term, t: &Term) {
    let (store, binders) = (steps.goal.store(), steps.equation.binders());
    for (flex, other) in [(s, t), (t, s)] {
        if let Some(x) = flex.variable().filter(|&x| {
            steps.is_empty() && flex.passes_on(binders.len()) && !store.occurs(x, other)
        }) {
            let mut step = steps.draft(&V);
            // Unresolved, the term may still hold `x` in an argument that a bound variable drops.
            step.bind(x, store.resolve(other).abstracted(binders));
            steps.offer(step);
        }
    }
}

fn is_cyclic(goal: &Goal, flex: &Term, rigid: &Term) -> bool {
    let is_pattern =
        |t: &Term| t.head() == flex.head() && goal.store().pattern_arguments(t).is_some();
    is_pattern(flex)
        && goal.store().any(
            rigid,
            |t| !t.is_ground() && t.variable().is_none(),
            is_pattern,
        )
}

impl Rules for Preunify {
    fn sign(&self, _: Operator) -> &'static Sign {
        &JOINS
    }

    /// `[t]`, `[v]`, `[ffs]` and `[ffd]` keep every unifier, so nothing else is tried beside them.
    fn steps(&self, steps: &mut Steps<'_>) {
        let (s, t) = steps.sides();
        let are_flexible = s.variable().is_some() && t.variable().is_some();
        if s.is(&t) || (are_flexible && steps.goal.store().equal(&s, &t)) {
            steps.remove(&T);
        }
        eliminate(steps, &s, &t);
        if !steps.is_empty() {
            return;
        }
        let side = match (s.variable(), t.variable()) {
            (None, None) => return decompose(steps, &D, &s, &t),
            (Some(_), Some(_)) => {
                let Some((mut step, _)) = unify_patterns(steps, [&FFS, &FFD], &s, &t) else {
                    return;
                };
                step.shorten(&steps.equation.left);
                step.shorten(&steps.equation.right);
                return steps.offer(step);
            }
            (Some(_), None) => Side::Left,
            (None, Some(_)) => Side::Right,
        };
        let (flex, rigid) = side.first((&s, &t));
        if self.checks_occurrence
            && steps.equation.state != ACYCLIC
            && is_cyclic(steps.goal, flex, rigid)
        {
            return steps.fail(&OC);
        }
        imitate(steps, &I, side, flex, rigid, ACYCLIC);
        project(steps, &P, side, flex, rigid);
    }

    fn selectable(&self, goal: &Goal, equation: EquationId) -> bool {
        let (s, t) = goal.sides(equation);
        if s.variable().is_none() || t.variable().is_none() {
            return true;
        }
        if are_patterns(goal, &s, &t)
            && goal
                .program()
                .uses(if s.head() == t.head() { &FFS } else { &FFD })
        {
            return true;
        }
        !Steps::collect(goal, equation, |steps| self.steps(steps)).is_empty()
    }
}
