//! What LN₄ adds to LN₂: the rules for `≐` and `≫` (Marin 2000, Fig. 5.9), and their tables (Figs 5.10 and 5.11).

use super::lnff::{Lnff, STAYS};
use super::narrowing::Narrowing;
use super::unification::{imitate, project, unify_patterns};
use super::{Root, STRICTLY_REDUCES};
use crate::{Inference, Side, Steps, Term, justify};

pub(super) static DEL: Inference =
    Inference::new("[del]ˢ", "λx̄. X(ȳ) ≅ λx̄. X(ȳ) ⇒ □", justify::reflexivity).redundant(STAYS);
pub(super) static D: Inference = Inference::new(
    "[d]ˢ",
    "λx̄. v(s₁, …, sₙ) ≅ λx̄. v(t₁, …, tₙ) ⇒ λx̄. s₁ ≅ λx̄. t₁, …, λx̄. sₙ ≅ λx̄. tₙ, for a constructor or bound variable v",
    justify::congruence,
);
pub(super) static I: Inference = Inference::new(
    "[i]ˢ",
    "λx̄. X(s̄) ≅ λx̄. c(t₁, …, tₘ) ⇒ λx̄. H₁(s̄) ≅ λx̄. t₁, …, λx̄. Hₘ(s̄) ≅ λx̄. tₘ by {X ↦ λȳ. c(H₁(ȳ), …, Hₘ(ȳ))}, for a constructor c",
    justify::congruence,
);
pub(super) static P: Inference = Inference::new(
    "[p]ˢ",
    "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. sᵢ(H̄(s̄)) ≅ λx̄. t by {X ↦ λȳ. yᵢ(H̄(ȳ))}, if t is rigid and no call",
    justify::identity,
);
pub(super) static ON: Inference = Inference::new(
    "[on]ˢ",
    "λx̄. f(s₁, …, sₙ) ≅ λx̄. t ⇒ λx̄. s₁ ▶ λx̄. l₁, …, λx̄. sₙ ▶ λx̄. lₙ, c, λx̄. r ≅ λx̄. t, for an x̄-lifted rule f(l₁, …, lₙ) → r ⇐ c",
    justify::narrowing,
);
pub(super) static OV: Inference = Inference::new(
    "[ov]ˢ",
    "as [ov], if t is rigid and no call, and X(s̄) is a pattern only if the equation has precursors",
    justify::narrowing,
)
.guessing();
pub(super) static FFS: Inference =
    Inference::new("[ffs]ˢ", "as [ffs], if ȳ ≠ ȳ′", justify::reflexivity).redundant(STAYS);
pub(super) static FFD: Inference =
    Inference::new("[ffd]ˢ", "as [ffd]", justify::reflexivity).redundant(STAYS);

pub(super) fn steps(calculus: &Lnff, steps: &mut Steps<'_>, s: &Term, t: &Term) {
    let sign = steps.equation.sign;
    match (Root::of(s), Root::of(t)) {
        (_, Root::Defined) if sign.is_oriented() => {}
        (Root::Defined, _) => calculus.narrow(steps, &ON, Side::Left, s, t),
        (_, Root::Defined) => calculus.narrow(steps, &ON, Side::Right, t, s),
        (Root::Flex, Root::Flex) => flex_flex(calculus, steps, s, t),
        (Root::Constant, Root::Constant) if s.head() != t.head() => {}
        (Root::Constant, Root::Constant) => {
            let mut step = steps.draft(&D);
            step.add_pairs(
                Side::Left,
                s.arguments(),
                if calculus.as_printed {
                    &STRICTLY_REDUCES
                } else {
                    sign
                },
                t.arguments(),
            );
            steps.offer(step);
        }
        (left, _) => {
            let side = if left == Root::Flex {
                Side::Left
            } else {
                Side::Right
            };
            let (flex, rigid) = side.first((s, t));
            imitate(steps, &I, side, flex, rigid, 0);
            project(steps, &P, side, flex, rigid);
            if side == Side::Left || !sign.is_oriented() {
                calculus.narrow_variable(steps, &OV, side, (flex, rigid), true);
            }
        }
    }
}

/// The pair holds because a variable is a value. As printed, nothing sees to it that the variable stays one.
fn flex_flex(calculus: &Lnff, steps: &mut Steps<'_>, s: &Term, t: &Term) {
    let store = steps.goal.store();
    let step = if store.equal(s, t) {
        (!calculus.as_printed && store.pattern_arguments(s).is_some())
            .then(|| (steps.draft(&DEL), s.clone()))
    } else {
        unify_patterns(steps, [&FFS, &FFD], s, t)
    };
    let Some((mut step, value)) = step else {
        return;
    };
    if !calculus.as_printed {
        step.require_value(&value, 0);
    }
    steps.offer(step);
}
