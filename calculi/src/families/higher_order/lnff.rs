//! The rules of LN_ff for `≈` and `▷` (Marin 2000, Figs 5.2 and 5.3), and the tables that say which to try
//! (Figs 5.4 to 5.7). A rule has one label for both relations.

use narrowcert_kernel::Operator;

use super::constructor::C;
use super::family::Refinements;
use super::redundant::RM;
use super::strategy::Strategy;
use super::{PASSES, strict};
use crate::Side::{Left, Right};
use crate::parts::Root::{self, Constant, Flex};
use crate::parts::lifted::{self, Narrowing};
use crate::parts::{self, patterns, precursors};
use crate::{
    Attempt, Condition, Description, Draft, Equation, EquationId, Fold, FoldError, Goal, Inference,
    Options, Rule, Rules, Side, Sign, Steps, Term, justify, require,
};

/// Deletion.
pub(super) static DEL: Rule<Lnff> = Rule {
    inference: Inference::new("[del]", "t ≅ t ⇒ □", justify::reflexivity)
        .redundant("[d] takes rigid terms, and a flexible pair may stay"),
    apply: |_, at, s, t| {
        require(at.store.equal(s, t))?;
        at.remove()
    },
};

/// Decomposition.
pub(super) static D: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[d]",
        "λx̄. v(s₁, …, sₙ) ≅ λx̄. v(t₁, …, tₙ) ⇒ λx̄. s₁ ≅ λx̄. t₁, …, λx̄. sₙ ≅ λx̄. tₙ",
        justify::congruence,
    ),
    apply: |_, at, s, t| parts::decompose(at, s, t),
};

/// Imitation. That of a defined symbol is a guess.
pub(super) static I: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[i]",
        "λx̄. X(s̄) ≅ λx̄. g(t₁, …, tₘ) ⇒ λx̄. H₁(s̄) ≅ λx̄. t₁, …, λx̄. Hₘ(s̄) ≅ λx̄. tₘ by {X ↦ λȳ. g(H₁(ȳ), …, Hₘ(ȳ))}, on either side",
        justify::congruence,
    ),
    apply: |_, at, flex, rigid| {
        let step = parts::imitation(at, flex, rigid, 0)?;
        at.offer(step.guessing(rigid.is_call()))
    },
};

/// Projection.
pub(super) static P: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[p]",
        "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. sᵢ(H̄(s̄)) ≅ λx̄. t by {X ↦ λȳ. yᵢ(H̄(ȳ))}, on either side, if t is rigid",
        justify::identity,
    ),
    apply: |_, at, flex, rigid| parts::project(at, flex, rigid),
};

/// Outermost narrowing at a call.
pub(super) static ON: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[on]",
        "λx̄. f(s₁, …, sₙ) ≅ λx̄. t ⇒ λx̄. s₁ ▶ λx̄. l₁, …, λx̄. sₙ ▶ λx̄. lₙ, c, λx̄. r ≅ λx̄. t, for an x̄-lifted rule f(l₁, …, lₙ) → r ⇐ c",
        justify::narrowing,
    ),
    apply: |lnff, at, call, t| {
        require(at.may_rewrite())?;
        // Figs 5.4 and 5.6 have × for a constructor against a defined symbol.
        require(!(lnff.as_printed && at.side == Right && Root::of(t) == Constant))?;
        // §5.5: a parameter is passed to a pattern variable as it is.
        if lnff.refinements.eliminates_eagerly && at.equation.sign == &PASSES {
            require(t.variable().is_none() || at.store.pattern_arguments(t).is_none())?;
        }
        lifted::narrow(lnff, at, call, t)
    },
};

/// Outermost narrowing at a variable.
pub(super) static OV: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[ov]",
        "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. H₁(s̄) ▶ λx̄. l₁, …, λx̄. Hₙ(s̄) ▶ λx̄. lₙ, c, λx̄. r ≅ λx̄. t by {X ↦ λȳ. f(H₁(ȳ), …, Hₙ(ȳ))}, for an x̄-lifted rule f(l₁, …, lₙ) → r ⇐ c, if t is rigid",
        justify::narrowing,
    )
    .guessing(),
    apply: |lnff, at, flex, rigid| {
        require(at.may_rewrite())?;
        // Fig. 5.6 leaves it out for a defined symbol against a variable.
        if lnff.as_printed && lnff.refinements.removes_redundant {
            require(!(at.side == Right && rigid.is_call()))?;
        }
        if lnff.refinements.spares_patterns {
            require(!is_normal_form(at, flex))?;
        }
        lifted::narrow_variable(lnff, at, flex, rigid)
    },
};

/// §5.4: a pattern in an equation without precursors stands for a normal form, so there is nothing to narrow in it.
pub(super) fn is_normal_form(at: &Attempt<'_, '_>, flex: &Term) -> bool {
    at.store.pattern_arguments(flex).is_some() && !precursors::exist(at.goal, at.equation)
}

pub(super) const STAYS: &str = "the pair stays as a hypothesis, which has the same solutions";

/// Two patterns with the same variable.
pub(super) static FFS: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[ffs]",
        "λx̄. X(ȳ) ≅ λx̄. X(ȳ′) ⇒ □ by {X ↦ λȳ. H(z̄)}, where z̄ are the yᵢ with yᵢ = y′ᵢ",
        justify::reflexivity,
    )
    .redundant(STAYS),
    apply: |_, at, s, t| {
        require(s.head() == t.head())?;
        let (step, _) = patterns::unify(at, s, t)?;
        at.offer(step)
    },
};

/// Two patterns with different variables.
pub(super) static FFD: Rule<Lnff> = Rule {
    inference: Inference::new(
        "[ffd]",
        "λx̄. X(ȳ) ≅ λx̄. Y(ȳ′) ⇒ □ by {X ↦ λȳ. H(z̄), Y ↦ λȳ′. H(z̄)}, where z̄ are in both ȳ and ȳ′",
        justify::reflexivity,
    )
    .redundant(STAYS),
    apply: |_, at, s, t| {
        require(s.head() != t.head())?;
        let (step, _) = patterns::unify(at, s, t)?;
        at.offer(step)
    },
};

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

    /// The cells with one flexible side.
    fn flex_rigid(&self, steps: &mut Steps<'_>, flex: Side) {
        let rigid = flex.other();
        if steps.try_rule(&C, self, flex) {
            // §5.8: [c] has taken the place of [i] and [ov].
            steps.try_all(&[(&P, flex), (&ON, rigid)], self);
        } else {
            steps.try_all(&[(&I, flex), (&P, flex), (&ON, rigid), (&OV, flex)], self);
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
        if steps.equation.sign.is_strict() {
            return strict::steps(self, steps);
        }
        // The two rules of highest priority leave no other to try.
        if steps.try_first(&[(&DEL, Left), (&RM, Left)], self) {
            return;
        }
        match Root::of_sides(steps) {
            (Flex, Flex) => steps.try_all(&[(&FFS, Left), (&FFD, Left)], self),
            (Flex, _) => self.flex_rigid(steps, Left),
            (_, Flex) => self.flex_rigid(steps, Right),
            (Constant, Constant) => steps.try_all(&[(&D, Left)], self),
            (_, _) => steps.try_all(&[(&D, Left), (&ON, Left), (&ON, Right)], self),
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
