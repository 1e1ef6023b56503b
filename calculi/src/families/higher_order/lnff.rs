//! The rules of LN_ff for `≈` and `▷` (Marin 2000, Figs 5.2 and 5.3), and the tables that say which to try
//! (Figs 5.4 to 5.7). A rule has one label for both relations.

use narrowcert_kernel::Operator;

use super::family::Refinements;
use super::narrowing::Narrowing;
use super::strategy::Strategy;
use super::unification::{imitate, project, unify_patterns};
use super::{PASSES, Root, constructor, redundant, strict};
use crate::families::first_order::decompose;
use crate::{
    Condition, Description, Draft, Equation, EquationId, Fold, FoldError, Goal, Inference, Options,
    Rules, Side, Sign, Steps, Term, justify,
};

pub(super) static DEL: Inference = Inference::new("[del]", "t ≅ t ⇒ □", justify::reflexivity)
    .redundant("[d] takes rigid terms, and a flexible pair may stay");
pub(super) static D: Inference = Inference::new(
    "[d]",
    "λx̄. v(s₁, …, sₙ) ≅ λx̄. v(t₁, …, tₙ) ⇒ λx̄. s₁ ≅ λx̄. t₁, …, λx̄. sₙ ≅ λx̄. tₙ",
    justify::congruence,
);
pub(super) static I: Inference = Inference::new(
    "[i]",
    "λx̄. X(s̄) ≅ λx̄. g(t₁, …, tₘ) ⇒ λx̄. H₁(s̄) ≅ λx̄. t₁, …, λx̄. Hₘ(s̄) ≅ λx̄. tₘ by {X ↦ λȳ. g(H₁(ȳ), …, Hₘ(ȳ))}, on either side",
    justify::congruence,
);
pub(super) static P: Inference = Inference::new(
    "[p]",
    "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. sᵢ(H̄(s̄)) ≅ λx̄. t by {X ↦ λȳ. yᵢ(H̄(ȳ))}, on either side, if t is rigid",
    justify::identity,
);
pub(super) static ON: Inference = Inference::new(
    "[on]",
    "λx̄. f(s₁, …, sₙ) ≅ λx̄. t ⇒ λx̄. s₁ ▶ λx̄. l₁, …, λx̄. sₙ ▶ λx̄. lₙ, c, λx̄. r ≅ λx̄. t, for an x̄-lifted rule f(l₁, …, lₙ) → r ⇐ c",
    justify::narrowing,
);
pub(super) static OV: Inference = Inference::new(
    "[ov]",
    "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. H₁(s̄) ▶ λx̄. l₁, …, λx̄. Hₙ(s̄) ▶ λx̄. lₙ, c, λx̄. r ≅ λx̄. t by {X ↦ λȳ. f(H₁(ȳ), …, Hₙ(ȳ))}, for an x̄-lifted rule f(l₁, …, lₙ) → r ⇐ c, if t is rigid",
    justify::narrowing,
)
.guessing();

pub(super) const STAYS: &str = "the pair stays as a hypothesis, which has the same solutions";

pub(super) static FFS: Inference = Inference::new(
    "[ffs]",
    "λx̄. X(ȳ) ≅ λx̄. X(ȳ′) ⇒ □ by {X ↦ λȳ. H(z̄)}, where z̄ are the yᵢ with yᵢ = y′ᵢ",
    justify::reflexivity,
)
.redundant(STAYS);
pub(super) static FFD: Inference = Inference::new(
    "[ffd]",
    "λx̄. X(ȳ) ≅ λx̄. Y(ȳ′) ⇒ □ by {X ↦ λȳ. H(z̄), Y ↦ λȳ′. H(z̄)}, where z̄ are in both ȳ and ȳ′",
    justify::reflexivity,
)
.redundant(STAYS);

pub(super) struct Lnff {
    pub(super) refinements: Refinements,
    pub(super) strategy: Strategy,
    pub(super) as_printed: bool,
}

impl Lnff {
    pub(super) fn new(
        description: &Description,
        refinements: Refinements,
        options: &Options,
    ) -> Lnff {
        Lnff {
            refinements,
            strategy: Strategy::chosen(description, options),
            as_printed: options.as_printed,
        }
    }

    /// The cells with one flexible side, which is `side`.
    fn flex_rigid(&self, steps: &mut Steps<'_>, side: Side, flex: &Term, rigid: &Term) {
        let (sign, refinements) = (steps.equation.sign, self.refinements);
        let may_rewrite = |side: Side| side == Side::Left || !sign.is_oriented();
        let is_passed = refinements.passes_parameters
            && may_rewrite(side)
            && constructor::pass(steps, side, flex, rigid);
        if !is_passed {
            imitate(steps, &I, side, flex, rigid, 0);
        }
        project(steps, &P, side, flex, rigid);
        let other_side = side.first((Side::Left, Side::Right)).1;
        let is_eager = refinements.eliminates_eagerly
            && sign == &PASSES
            && steps.goal.store().pattern_arguments(flex).is_some();
        if may_rewrite(other_side) && !is_eager {
            self.narrow(steps, &ON, other_side, rigid, flex);
        }
        let is_left_out = self.as_printed
            && refinements.removes_redundant
            && side == Side::Right
            && rigid.is_call();
        if may_rewrite(side) && !is_passed && !is_left_out {
            self.narrow_variable(steps, &OV, side, (flex, rigid), refinements.spares_patterns);
        }
    }
}

impl Narrowing for Lnff {
    const PASSING: &Sign = &PASSES;

    fn add_conditions(
        &self,
        step: &mut Draft<'_>,
        parent: &Equation,
        _: u32,
        conditions: &[Condition],
    ) {
        for condition in conditions {
            step.add(parent.child(
                &condition.left,
                self.sign(condition.operator),
                &condition.right,
            ));
        }
    }
}

impl Rules for Lnff {
    fn sign(&self, operator: Operator) -> &'static Sign {
        super::sign(operator)
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let ((s, t), sign) = (steps.sides(), steps.equation.sign);
        if sign.is_strict() {
            return strict::steps(self, steps, &s, &t);
        }
        // The two rules of highest priority leave no other to try.
        if steps.goal.store().equal(&s, &t) {
            steps.remove(&DEL);
        }
        if steps.is_empty() && self.refinements.removes_redundant {
            redundant::remove(steps);
        }
        match (Root::of(&s), Root::of(&t)) {
            _ if !steps.is_empty() => {}
            (Root::Flex, Root::Flex) => unify_patterns(steps, [&FFS, &FFD], &s, &t)
                .into_iter()
                .for_each(|(step, _)| steps.offer(step)),
            (Root::Flex, _) => self.flex_rigid(steps, Side::Left, &s, &t),
            (_, Root::Flex) => self.flex_rigid(steps, Side::Right, &t, &s),
            (left, _) => {
                decompose(steps, &D, &s, &t);
                self.narrow(steps, &ON, Side::Left, &s, &t);
                let is_crossed_out = self.as_printed && left == Root::Constant;
                if !sign.is_oriented() && !is_crossed_out {
                    self.narrow(steps, &ON, Side::Right, &t, &s);
                }
            }
        }
    }

    fn selectable(&self, goal: &Goal, equation: EquationId) -> bool {
        self.may_select(goal, equation)
    }

    fn select(&self, goal: &Goal) -> Option<EquationId> {
        self.preferred(goal)
    }

    fn before_justifying(
        &self,
        fold: &mut Fold<'_>,
        goal: &Goal,
        position: usize,
    ) -> Result<(), FoldError> {
        super::revise::revise(fold, goal, position)
    }
}
