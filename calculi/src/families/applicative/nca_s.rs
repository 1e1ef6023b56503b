//! NCA_s: NCA with rules for strict equations (Nakahara, Middeldorp and Ida 1995, Def. 24).

use narrowcert_kernel::{Operator, Relation};

use super::nca::{self, Nca, Selected};
use super::{NORMAL, theorem};
use crate::Side::{Left, Right};
use crate::families::Published;
use crate::parts::spines::{self, Spine};
use crate::{Inference, Program, Rule, Rules, Side, Sign, Steps, justify, require};

pub(super) static NCA_S: Published = Published {
    description: &{
        let mut it = nca::DESCRIPTION;
        it.name = "nca-s";
        it.title = "narrowing for applicative systems, with strict equations";
        it.source = "Nakahara, Middeldorp and Ida 1995, Def. 24";
        it.inferences = &[
            &nca::ONA.inference,
            &nca::ONV.inference,
            &nca::DA.inference,
            &nca::DV.inference,
            &nca::V.inference,
            &ONAS.inference,
            &ONVS.inference,
            &DAS.inference,
            &IMAS.inference,
            &DVS.inference,
        ];
        it.operators = &[Operator::Equal, Operator::Strict, Operator::Reduces];
        it.completeness = theorem("Nakahara, Middeldorp and Ida 1995, Thm 25");
        it.repairs =
            &["a variable that [dvs] lets pass as a value may afterwards be bound to values only"];
        it
    },
    rules: |program, options| Ok(Box::new(NcaS(Nca::new(program, options)?))),
};

static STRICT: Sign = Sign::new("≈ₛ", Relation::StrictlyJoins);

/// Outermost narrowing of an applicative term.
static ONAS: Rule<Selected> = Rule {
    inference: Inference::new(
        "[onas]",
        "f s₁ … sₙ t₁ … tₘ ≃ₛ t ⇒ s₁ ≈ u₁, …, sₙ ≈ uₙ, r t₁ … tₘ ≈ₛ t, for a rule f u₁ … uₙ → r",
        justify::spine_narrowing,
    ),
    apply: |selected, at, _, _| spines::narrow(at, &selected.sides, &NORMAL),
};

/// Outermost narrowing of a term whose head is a variable.
static ONVS: Rule<Selected> = Rule {
    inference: Inference::new(
        "[onvs]",
        "x s₁ … sₙ t₁ … tₘ ≃ₛ t ⇒ s₁ ≈ v₁, …, sₙ ≈ vₙ, r t₁ … tₘ ≈ₛ t by {x ↦ f u₁ … uₖ}, for a rule f u₁ … uₖ v₁ … vₙ → r, if n > 0",
        justify::spine_narrowing,
    )
    .guessing(),
    apply: |selected, at, _, _| {
        let store = at.store;
        let fits = |x, f, given| selected.pruning.fits(store, x, f, given);
        spines::narrow_variable(at, &selected.sides, &NORMAL, fits)
    },
};

/// Decomposition of constructor terms.
static DAS: Rule<Selected> = Rule {
    inference: Inference::new(
        "[das]",
        "c s₁ … sₙ ≈ₛ c t₁ … tₙ ⇒ s₁ ≈ₛ t₁, …, sₙ ≈ₛ tₙ, for an n-ary constructor c",
        justify::spine_congruence,
    ),
    apply: |selected, at, _, _| {
        let (s, _) = selected.sides.from(at.side);
        require(is_constructed(at.program, s))?;
        spines::decompose(at, &selected.sides)
    },
};

/// Imitation of a constructor.
static IMAS: Rule<Selected> = Rule {
    inference: Inference::new(
        "[imas]",
        "x s₁ … sₙ ≃ₛ c t₁ … tₘ u₁ … uₙ ⇒ x₁ ≈ₛ t₁, …, xₘ ≈ₛ tₘ, s₁ ≈ₛ u₁, …, sₙ ≈ₛ uₙ by {x ↦ c x₁ … xₘ}, for an (m+n)-ary constructor c",
        justify::spine_congruence,
    ),
    apply: |selected, at, _, _| {
        let (_, other) = selected.sides.from(at.side);
        require(is_constructed(at.program, other))?;
        at.offer(spines::imitation(at, &selected.sides)?)
    },
};

/// Decomposition of terms whose heads are variables. It is tried on the side with fewer arguments.
static DVS: Rule<Selected> = Rule {
    inference: Inference::new(
        "[dvs]",
        "x s₁ … sₙ ≃ₛ y t₁ … tₘ u₁ … uₙ ⇒ x₁ ≈ₛ t₁, …, xₘ ≈ₛ tₘ, s₁ ≈ₛ u₁, …, sₙ ≈ₛ uₙ by {x ↦ y x₁ … xₘ}, or by ε if x = y and m = 0",
        justify::spine_congruence,
    ),
    apply: |selected, at, _, _| {
        let (x, y) = selected.sides.from(at.side);
        let mut step = if x.head.head() == y.head.head() {
            spines::decomposition(at, &selected.sides)?
        } else {
            spines::imitation(at, &selected.sides)?
        };
        // As printed, nothing stops a later step from binding `y` to a function.
        if !selected.as_printed {
            step.require_value(&y.head, y.arguments.len());
        }
        at.offer(step)
    },
};

/// Whether a term is a constructor with all its arguments.
fn is_constructed(program: &Program, term: &Spine) -> bool {
    let is_saturated = |c| program.arity(c) == term.arguments.len();
    !term.head.is_call() && term.head.symbol().is_some_and(is_saturated)
}

struct NcaS(Nca);

impl Rules for NcaS {
    fn sign(&self, operator: Operator) -> &'static Sign {
        if operator == Operator::Strict {
            &STRICT
        } else {
            &NORMAL
        }
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        if !steps.equation.sign.is_strict() {
            return self.0.steps(steps);
        }
        let Some(selected) = self.0.unless_failed(steps) else {
            return;
        };
        let (s, t) = selected.sides.from(Left);
        let shorter = if s.arguments.len() <= t.arguments.len() {
            Left
        } else {
            Right
        };
        let cell: &[(&Rule<Selected>, Side)] = match (s.is_flexible(), t.is_flexible()) {
            (false, false) => &[(&DAS, Left), (&ONAS, Left), (&ONAS, Right)],
            (true, false) => &[(&IMAS, Left), (&ONVS, Left), (&ONAS, Right)],
            (false, true) => &[(&ONAS, Left), (&IMAS, Right), (&ONVS, Right)],
            (true, true) => &[(&DVS, shorter), (&ONVS, Left), (&ONVS, Right)],
        };
        steps.try_all(cell, &selected);
    }
}
