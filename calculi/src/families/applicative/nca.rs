//! NCA, the narrowing calculus for applicative systems (Nakahara, Middeldorp and Ida 1995, Def. 8).

use std::rc::Rc;

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::pruning::{EXTENSIONS, F, Pruning};
use super::{NORMAL, ORTHOGONAL, theorem};
use crate::Side::{Left, Right};
use crate::families::Published;
use crate::parts::spines::{self, OccursCheck, Spines};
use crate::{
    Description, Inference, Options, Program, Refusal, Rule, Rules, Selecting, Side, Sign, Steps,
    justify, parts,
};

const RULES: &[&Inference] = &[
    &ONA.inference,
    &ONV.inference,
    &DA.inference,
    &DV.inference,
    &V.inference,
];

pub(super) const DESCRIPTION: Description = {
    let mut it = Description::new(
        "nca",
        "narrowing for applicative systems",
        "Nakahara, Middeldorp and Ida 1995, Def. 8",
        Logic::Rewriting,
        RULES,
    );
    it.dialect = Dialect::Applicative;
    it.operators = &[Operator::Equal, Operator::Reduces];
    it.requires = ORTHOGONAL;
    it.completeness = theorem("Nakahara, Middeldorp and Ida 1995, Thm 23");
    it.selecting = Selecting::Fixed;
    it.extensions = EXTENSIONS;
    it
};

pub(super) static NCA: Published = Published {
    description: &DESCRIPTION,
    rules: |program, options| Ok(Box::new(Nca::new(program, options)?)),
};

/// Outermost narrowing of an applicative term.
pub(super) static ONA: Rule<Selected> = Rule {
    inference: Inference::new(
        "[ona]",
        "f s₁ … sₙ t₁ … tₘ ≈ t ⇒ s₁ ≈ u₁, …, sₙ ≈ uₙ, r t₁ … tₘ ≈ t, for a rule f u₁ … uₙ → r, if t ∉ V",
        justify::spine_narrowing,
    ),
    apply: |selected, at, _, _| spines::narrow(at, &selected.sides, &NORMAL),
};

/// Outermost narrowing of a term whose head is a variable.
pub(super) static ONV: Rule<Selected> = Rule {
    inference: Inference::new(
        "[onv]",
        "x s₁ … sₙ t₁ … tₘ ≈ t ⇒ s₁ ≈ v₁, …, sₙ ≈ vₙ, r t₁ … tₘ ≈ t by {x ↦ f u₁ … uₖ}, for a rule f u₁ … uₖ v₁ … vₙ → r, if n > 0 and t ∉ V",
        justify::spine_narrowing,
    )
    .guessing(),
    apply: |selected, at, _, _| {
        let store = at.store;
        let fits = |x, f, given| selected.pruning.fits(store, x, f, given);
        spines::narrow_variable(at, &selected.sides, &NORMAL, fits)
    },
};

/// Decomposition of applicative terms.
pub(super) static DA: Rule<Selected> = Rule {
    inference: Inference::new(
        "[da]",
        "f s₁ … sₙ ≈ f t₁ … tₙ ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ",
        justify::spine_congruence,
    ),
    apply: |selected, at, _, _| spines::decompose(at, &selected.sides),
};

/// Decomposition of a term whose head is a variable.
pub(super) static DV: Rule<Selected> = Rule {
    inference: Inference::new(
        "[dv]",
        "x s₁ … sₙ ≈ f t₁ … tₘ u₁ … uₙ ⇒ s₁ ≈ u₁, …, sₙ ≈ uₙ by {x ↦ f t₁ … tₘ}",
        justify::spine_congruence,
    ),
    apply: |selected, at, _, _| spines::eliminate(at, &selected.sides, OccursCheck::Without),
};

/// Variable elimination. In an orthogonal system and a right-normal goal it needs no occurs check.
pub(super) static V: Rule<Selected> = Rule {
    inference: Inference::new("[v]", "t ≈ x ⇒ □ by {x ↦ t}", justify::reflexivity),
    apply: |_, at, x, t| parts::eliminate(at, x.variable()?, t),
};

/// What the rules of NCA and NCA_s look at.
pub(super) struct Selected {
    pub(super) sides: Spines,
    pub(super) pruning: Rc<Pruning>,
    pub(super) as_printed: bool,
}

pub(super) struct Nca {
    pruning: Rc<Pruning>,
    as_printed: bool,
}

impl Nca {
    pub(super) fn new(program: &Program, options: &Options) -> Result<Nca, Refusal> {
        Ok(Nca {
            pruning: Rc::new(Pruning::new(program, options)?),
            as_printed: options.as_printed,
        })
    }

    /// The selected equation for the rules, unless `[f]` has ended the branch.
    pub(super) fn unless_failed(&self, steps: &mut Steps<'_>) -> Option<Selected> {
        if steps.try_rule(&F, &*self.pruning, Left) {
            return None;
        }
        Some(Selected {
            sides: Spines::of(steps),
            pruning: self.pruning.clone(),
            as_printed: self.as_printed,
        })
    }
}

impl Rules for Nca {
    fn sign(&self, _: Operator) -> &'static Sign {
        &NORMAL
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let Some(selected) = self.unless_failed(steps) else {
            return;
        };
        let (s, t) = selected.sides.from(Left);
        let cell: &[(&Rule<Selected>, Side)] = if t.is_flexible() && t.arguments.is_empty() {
            &[(&V, Right)]
        } else if s.is_flexible() {
            &[(&DV, Left), (&ONV, Left)]
        } else {
            &[(&DA, Left), (&ONA, Left)]
        };
        steps.try_all(cell, &selected);
    }
}
