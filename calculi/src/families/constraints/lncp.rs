//! LNCP (Marin 2000, §7.2.3): the tables of Figs 7.1 to 7.4 say which rules are tried.

use narrowcert_kernel::{Head, VariableId};

use super::connectives::{PARALLEL, SEQUENTIAL};
use super::rules::{self, AS_WRITTEN, BELOW, CP, D, DEL, F, FF, FP, I, ON, P, PATTERNS, VA};
use super::store::{CS, WAIT};
use super::theory::is_external;
use super::{COMMON, Change, Constrained, Member};
use crate::Side::{Left, Right};
use crate::families::Published;
use crate::families::higher_order::family::VALUES;
use crate::parts::precursors;
use crate::{Goal, Side, Steps, Term};

pub(super) static LNCP: Published = Published {
    description: &{
        let mut it = COMMON;
        it.name = "lncp";
        it.title = "the default calculus of the CFLP system";
        it.source = "Marin 2000, §7.2.3, Figs 7.1 to 7.4";
        it.inferences = &[
            &F.inference,
            &D.inference,
            &DEL.inference,
            &ON.inference,
            &I.inference,
            &P.inference,
            &VA.inference,
            &FF.inference,
            &FP.inference,
            &CP.inference,
            &CS.inference,
            &WAIT.inference,
            &PARALLEL.inference,
            &SEQUENTIAL.inference,
        ];
        it.repairs = &[
            "[p] keeps the projected equation, where as printed it concludes true",
            VALUES,
            PATTERNS,
            BELOW,
            AS_WRITTEN,
        ];
        it
    },
    rules: |program, options| Constrained::prepare(Member::Lncp, program, options),
};

/// The rows and columns of the tables.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heading {
    Variable,
    Defined,
    /// A constructor or a bound variable.
    Constant,
    External,
}

impl Heading {
    fn of(goal: &Goal, term: &Term) -> Heading {
        match term.head() {
            Head::Variable(_) => Heading::Variable,
            _ if term.is_call() => Heading::Defined,
            _ if is_external(goal.program(), term) => Heading::External,
            _ => Heading::Constant,
        }
    }
}

impl Constrained {
    pub(super) fn lncp(&self, steps: &mut Steps<'_>) {
        use Heading::{Constant, Defined, External, Variable};
        let (s, t) = steps.sides();
        let sign = steps.equation.sign;
        let fail = |steps: &mut Steps<'_>| steps.try_all(&[(&F, Left)], &());
        match (Heading::of(steps.goal, &s), Heading::of(steps.goal, &t)) {
            (_, Defined) if sign.is_strict() && sign.is_oriented() => fail(steps),
            (Constant | External, Defined) if sign.is_oriented() => fail(steps),
            (Constant, Constant) if s.head() != t.head() => fail(steps),
            (Constant, Constant) => steps.try_all(&[(&D, Left)], self),
            (Defined, _) if sign.is_strict() => steps.try_all(&[(&ON, Left)], self),
            (_, Defined) if sign.is_strict() => steps.try_all(&[(&ON, Right)], self),
            (Defined, Defined) => {
                if !steps.try_rule(&DEL, self, Left) {
                    steps.try_all(&[(&ON, Left), (&ON, Right), (&D, Left)], self);
                }
            }
            (Defined, Constant | External) => steps.try_all(&[(&ON, Left)], self),
            (Constant | External, Defined) => steps.try_all(&[(&ON, Right)], self),
            (External, _) | (_, External) => self.constrain(steps),
            (Variable, Variable) => self.flex_flex(steps, &s, &t),
            (Variable, _) => self.flex_rigid(steps, Left, &s, &t),
            (_, Variable) => self.flex_rigid(steps, Right, &t, &s),
        }
    }

    /// The cell with two flexible terms. They stay in the goal unless one of these rules takes them.
    fn flex_flex(&self, steps: &mut Steps<'_>, s: &Term, t: &Term) {
        let goal = steps.goal;
        if steps.try_rule(&DEL, self, Left) {
            return;
        }
        if !precursors::exist(goal, steps.equation) && steps.try_rule(&FF, self, Left) {
            return;
        }
        if self.is_constrained(goal, s) || self.is_constrained(goal, t) {
            self.constrain(steps);
        }
    }

    /// The cell `([cp], [va])`.
    fn constrain(&self, steps: &mut Steps<'_>) {
        steps.try_all(&[(&FP, Left), (&CP, Left)], self);
        steps.try_first(&[(&VA, Left), (&VA, Right)], self);
    }

    /// The cells with a flexible term on this side, and a call or a constant on the other.
    fn flex_rigid(&self, steps: &mut Steps<'_>, side: Side, flex: &Term, rigid: &Term) {
        steps.try_rule(&ON, self, side.other());
        if self.is_constrained(steps.goal, flex) {
            // Its value comes from the solvers, and so is no call.
            if rigid.is_call() {
                return;
            }
            if !rules::has_call(steps.goal, steps.equation) {
                return steps.try_all(&[(&FP, Left), (&CP, Left)], self);
            }
        }
        steps.try_all(&[(&I, side), (&P, side)], self);
    }

    /// Whether a constraint variable heads a flexible term. It is one if it occurs in the value of a declared one. At
    /// a point, as in `I(0)`, it is also one if it has been in the store, as those of `[va]` have.
    pub(super) fn is_constrained(&self, goal: &Goal, flex: &Term) -> bool {
        let store = goal.store();
        let Some(x) = flex.variable() else {
            return false;
        };
        let is_within = |&declared: &VariableId| {
            store
                .value(declared)
                .map_or(declared == x, |value| store.occurs(x, value))
        };
        let has_been_stored = || {
            let stored = goal
                .derivation()
                .filter(|step| matches!(Change::of(step), Some(Change::Stored)));
            let mut equations = stored.map(|step| goal.equation(step.selected()));
            equations
                .any(|equation| store.occurs(x, &equation.left) || store.occurs(x, &equation.right))
        };
        self.declared.iter().any(is_within)
            || (store.pattern_arguments(flex).is_none() && has_been_stored())
    }
}
