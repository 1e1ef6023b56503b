//! PT, higher-order pre-unification (Marin 2000, Fig. 5.1), with the two rules that make it PU, pattern
//! unification (§5.1.3).

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::lnff::STAYS;
use crate::Side::{Left, Right};
use crate::families::{JOINS, Published};
use crate::parts::Root::{self, Flex};
use crate::parts::{self, patterns};
use crate::{
    Applied, Attempt, Completeness, Description, EquationId, Goal, Inference, Property, Rule,
    Rules, Selecting, Side, Sign, Solutions, Steps, Term, justify, require,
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
    rules: |_, options| {
        Ok(Box::new(Preunify {
            as_printed: options.as_printed,
        }))
    },
};

const RULES: &[&Inference] = &[
    &T.inference,
    &D.inference,
    &V.inference,
    &I.inference,
    &P.inference,
    &FFS.inference,
    &FFD.inference,
    &OC.inference,
];

/// Removal of a trivial equation. Rigid terms are not compared: `[d]` takes them apart.
static T: Rule<Preunify> = Rule {
    inference: Inference::new("[t]", "t ≈ t ⇒ □", justify::reflexivity)
        .redundant("[d] takes rigid terms, and a flexible pair may stay"),
    apply: |_, at, s, t| {
        let are_flexible = s.variable().is_some() && t.variable().is_some();
        require(s.is(t) || (are_flexible && at.store.equal(s, t)))?;
        at.remove()
    },
};

/// Variable elimination.
static V: Rule<Preunify> = Rule {
    inference: Inference::new(
        "[v]",
        "λx̄. X(x̄) ≃ λx̄. t ⇒ □ by {X ↦ λx̄. t}, if X ∉ V(t)",
        justify::reflexivity,
    )
    .redundant("imitation and projection build the same term"),
    apply: |_, at, flex, t| {
        let x = flex.variable()?;
        let binders = at.equation.binders();
        require(flex.passes_on(binders.len()) && !at.store.occurs(x, t))?;
        let mut step = at.draft();
        // Unresolved, the term may still hold `x` in an argument that a bound variable drops.
        step.bind(x, at.store.resolve(t).abstracted(binders));
        at.offer(step)
    },
};

/// The occurs check, which Fig. 5.1 lacks.
static OC: Rule<Preunify> = Rule {
    inference: Inference::new(
        "[oc]",
        "λx̄. X(ȳ) ≃ λx̄. t ⇒ fail, if a pattern X(z̄) stands in t below rigid heads only",
        justify::failure,
    )
    .redundant("it only ends a branch that has no answer"),
    apply: |preunify, at, flex, rigid| {
        require(!preunify.as_printed && at.equation.state != ACYCLIC)?;
        let is_pattern =
            |t: &Term| t.head() == flex.head() && at.store.pattern_arguments(t).is_some();
        let is_rigid = |t: &Term| !t.is_ground() && t.variable().is_none();
        require(is_pattern(flex) && at.store.any(rigid, is_rigid, is_pattern))?;
        at.fail()
    },
};

/// The state of an equation that imitation made from one that had passed `[oc]`. Its variable is fresh.
const ACYCLIC: u32 = 1;

struct Preunify {
    as_printed: bool,
}

/// Decomposition.
static D: Rule<Preunify> = Rule {
    inference: Inference::new(
        "[d]",
        "λx̄. v(s₁, …, sₙ) ≅ λx̄. v(t₁, …, tₙ) ⇒ λx̄. s₁ ≅ λx̄. t₁, …, λx̄. sₙ ≅ λx̄. tₙ",
        justify::congruence,
    ),
    apply: |_, at, s, t| parts::decompose(at, s, t),
};

/// Imitation.
static I: Rule<Preunify> = Rule {
    inference: Inference::new(
        "[i]",
        "λx̄. X(s̄) ≅ λx̄. g(t₁, …, tₘ) ⇒ λx̄. H₁(s̄) ≅ λx̄. t₁, …, λx̄. Hₘ(s̄) ≅ λx̄. tₘ by {X ↦ λȳ. g(H₁(ȳ), …, Hₘ(ȳ))}, on either side",
        justify::congruence,
    ),
    apply: |_, at, flex, rigid| {
        let step = parts::imitation(at, flex, rigid, ACYCLIC)?;
        at.offer(step.guessing(rigid.is_call()))
    },
};

/// Projection.
static P: Rule<Preunify> = Rule {
    inference: Inference::new(
        "[p]",
        "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. sᵢ(H̄(s̄)) ≅ λx̄. t by {X ↦ λȳ. yᵢ(H̄(ȳ))}, on either side, if t is rigid",
        justify::identity,
    ),
    apply: |_, at, flex, rigid| parts::project(at, flex, rigid),
};

/// Two patterns with the same variable.
static FFS: Rule<Preunify> = Rule {
    inference: Inference::new(
        "[ffs]",
        "λx̄. X(ȳ) ≅ λx̄. X(ȳ′) ⇒ □ by {X ↦ λȳ. H(z̄)}, where z̄ are the yᵢ with yᵢ = y′ᵢ",
        justify::reflexivity,
    )
    .redundant(STAYS),
    apply: |_, at, s, t| {
        require(s.head() == t.head())?;
        unify_patterns(at, s, t)
    },
};

/// Two patterns with different variables.
static FFD: Rule<Preunify> = Rule {
    inference: Inference::new(
        "[ffd]",
        "λx̄. X(ȳ) ≅ λx̄. Y(ȳ′) ⇒ □ by {X ↦ λȳ. H(z̄), Y ↦ λȳ′. H(z̄)}, where z̄ are in both ȳ and ȳ′",
        justify::reflexivity,
    )
    .redundant(STAYS),
    apply: |_, at, s, t| {
        require(s.head() != t.head())?;
        unify_patterns(at, s, t)
    },
};

fn unify_patterns(at: &mut Attempt<'_, '_>, s: &Term, t: &Term) -> Applied {
    let (mut step, _) = patterns::unify(at, s, t)?;
    step.shorten(&at.equation.left);
    step.shorten(&at.equation.right);
    at.offer(step)
}

impl Rules for Preunify {
    fn sign(&self, _: Operator) -> &'static Sign {
        &JOINS
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        // These keep every unifier, as do [ffs] and [ffd], so nothing else is tried beside them.
        if steps.try_first(&[(&T, Left), (&V, Left), (&V, Right)], self) {
            return;
        }
        let flex: Side = match Root::of_sides(steps) {
            (Flex, Flex) => return steps.try_all(&[(&FFS, Left), (&FFD, Left)], self),
            (Flex, _) => Left,
            (_, Flex) => Right,
            (_, _) => return steps.try_all(&[(&D, Left)], self),
        };
        if !steps.try_rule(&OC, self, flex) {
            steps.try_all(&[(&I, flex), (&P, flex)], self);
        }
    }

    fn selectable(&self, goal: &Goal, equation: EquationId) -> bool {
        let (s, t) = goal.sides(equation);
        if s.variable().is_none() || t.variable().is_none() {
            return true;
        }
        let unifying = if s.head() == t.head() { &FFS } else { &FFD };
        if patterns::are_patterns(goal.store(), &s, &t) && goal.program().uses(&unifying.inference)
        {
            return true;
        }
        !Steps::collect(goal, equation, |steps| self.steps(steps)).is_empty()
    }
}
