//! What LN₄ adds to LN₂: the rules for `≐` and `≫` (Marin 2000, Fig. 5.9), and their tables (Figs 5.10 and 5.11).

use super::STRICTLY_REDUCES;
use super::lnff::{Lnff, STAYS, is_normal_form};
use crate::Side::{Left, Right};
use crate::parts::Root::{self, Constant, Defined, Flex};
use crate::parts::{self, lifted, patterns};
use crate::{Inference, Rule, Side, Steps, justify, require};

/// Deletion, which Fig. 5.9 lacks. The pair holds for as long as `X` stays a value.
pub(super) static DEL: Rule<Lnff> = Rule {
    inference: Inference::new("[del]ˢ", "λx̄. X(ȳ) ≅ λx̄. X(ȳ) ⇒ □", justify::reflexivity)
        .redundant(STAYS),
    apply: |lnff, at, s, t| {
        require(!lnff.as_printed)?;
        require(at.store.equal(s, t) && at.store.pattern_arguments(s).is_some())?;
        let mut step = at.draft();
        step.require_value(s, 0);
        at.offer(step)
    },
};

/// Decomposition. As printed, it turns `≐` into `≫`.
pub(super) static D: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[d]ˢ",
        "λx̄. v(s₁, …, sₙ) ≅ λx̄. v(t₁, …, tₙ) ⇒ λx̄. s₁ ≅ λx̄. t₁, …, λx̄. sₙ ≅ λx̄. tₙ, for a constructor or bound variable v",
        justify::congruence,
    ),
    apply: |lnff, at, s, t| {
        require(s.head() == t.head())?;
        let sign = if lnff.as_printed {
            &STRICTLY_REDUCES
        } else {
            at.equation.sign
        };
        let mut step = at.draft();
        step.add_pairs(Left, s.arguments(), sign, t.arguments());
        at.offer(step)
    },
};

/// Imitation.
pub(super) static I: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[i]ˢ",
        "λx̄. X(s̄) ≅ λx̄. c(t₁, …, tₘ) ⇒ λx̄. H₁(s̄) ≅ λx̄. t₁, …, λx̄. Hₘ(s̄) ≅ λx̄. tₘ by {X ↦ λȳ. c(H₁(ȳ), …, Hₘ(ȳ))}, for a constructor c",
        justify::congruence,
    ),
    apply: |_, at, flex, rigid| parts::imitate(at, flex, rigid),
};

/// Projection.
pub(super) static P: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[p]ˢ",
        "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. sᵢ(H̄(s̄)) ≅ λx̄. t by {X ↦ λȳ. yᵢ(H̄(ȳ))}, if t is rigid and no call",
        justify::identity,
    ),
    apply: |_, at, flex, rigid| parts::project(at, flex, rigid),
};

/// Outermost narrowing at a call.
pub(super) static ON: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[on]ˢ",
        "λx̄. f(s₁, …, sₙ) ≅ λx̄. t ⇒ λx̄. s₁ ▶ λx̄. l₁, …, λx̄. sₙ ▶ λx̄. lₙ, c, λx̄. r ≅ λx̄. t, for an x̄-lifted rule f(l₁, …, lₙ) → r ⇐ c",
        justify::narrowing,
    ),
    apply: |lnff, at, call, t| lifted::narrow(lnff, at, call, t),
};

/// Outermost narrowing at a variable.
pub(super) static OV: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[ov]ˢ",
        "as [ov], if t is rigid and no call, and X(s̄) is a pattern only if the equation has precursors",
        justify::narrowing,
    )
    .guessing(),
    apply: |lnff, at, flex, rigid| {
        require(at.may_rewrite() && !is_normal_form(at, flex))?;
        lifted::narrow_variable(lnff, at, flex, rigid)
    },
};

/// Two patterns with the same variable. The pair holds because the fresh variable is a value. As printed, nothing sees to
/// it that it stays one.
pub(super) static FFS: Rule<Lnff> = Rule {
    inference: Inference::new("[ffs]ˢ", "as [ffs], if ȳ ≠ ȳ′", justify::reflexivity)
        .redundant(STAYS),
    apply: |lnff, at, s, t| {
        require(s.head() == t.head() && !at.store.equal(s, t))?;
        let (mut step, value) = patterns::unify(at, s, t)?;
        if !lnff.as_printed {
            step.require_value(&value, 0);
        }
        at.offer(step)
    },
};

/// Two patterns with different variables, likewise.
pub(super) static FFD: Rule<Lnff> = Rule {
    inference: Inference::new("[ffd]ˢ", "as [ffd]", justify::reflexivity).redundant(STAYS),
    apply: |lnff, at, s, t| {
        require(s.head() != t.head())?;
        let (mut step, value) = patterns::unify(at, s, t)?;
        if !lnff.as_printed {
            step.require_value(&value, 0);
        }
        at.offer(step)
    },
};

/// Figs 5.10 and 5.11.
pub(super) fn steps(lnff: &Lnff, steps: &mut Steps<'_>) {
    let cell: &[(&Rule<Lnff>, Side)] = match Root::of_sides(steps) {
        // The right side of `≫` must be a value, and is never rewritten.
        (_, Defined) if steps.equation.sign.is_oriented() => &[],
        (Defined, _) => &[(&ON, Left)],
        (_, Defined) => &[(&ON, Right)],
        (Constant, Constant) => &[(&D, Left)],
        (Flex, Constant) => &[(&I, Left), (&P, Left), (&OV, Left)],
        (Constant, Flex) => &[(&I, Right), (&P, Right), (&OV, Right)],
        (Flex, Flex) => &[(&DEL, Left), (&FFS, Left), (&FFD, Left)],
    };
    steps.try_all(cell, lnff);
}
