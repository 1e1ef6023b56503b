//! LNCP (Marin 2000, §7.2.3): the tables of Figs 7.1 to 7.4 say which rules are tried.

use narrowcert_kernel::{Head, VariableId};

use super::connectives::{PARALLEL, SEQUENTIAL};
use super::rules::{self, AS_WRITTEN, BELOW, CP, D, DEL, F, FF, FP, I, ON, P, PATTERNS, VA};
use super::store::{CS, WAIT};
use super::theory::is_external;
use super::{COMMON, Change, Constrained, Member};
use crate::families::Published;
use crate::families::first_order::decompose;
use crate::families::higher_order::family::VALUES;
use crate::families::higher_order::unification::project;
use crate::families::higher_order::{precursors, projections};
use crate::{Goal, Side, Steps, Term};

pub(super) static LNCP: Published = Published {
    description: &{
        let mut it = COMMON;
        it.name = "lncp";
        it.title = "the default calculus of the CFLP system";
        it.source = "Marin 2000, §7.2.3, Figs 7.1 to 7.4";
        it.inferences = &[
            &F,
            &D,
            &DEL,
            &ON,
            &I,
            &P,
            &VA,
            &FF,
            &FP,
            &CP,
            &CS,
            &WAIT,
            &PARALLEL,
            &SEQUENTIAL,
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
enum Root {
    Variable,
    Defined,
    /// A constructor or a bound variable.
    Constant,
    External,
}

impl Root {
    fn of(goal: &Goal, term: &Term) -> Root {
        match term.head() {
            Head::Variable(_) => Root::Variable,
            _ if term.is_call() => Root::Defined,
            _ if is_external(goal.program(), term) => Root::External,
            _ => Root::Constant,
        }
    }
}

impl Constrained {
    pub(super) fn lncp(&self, steps: &mut Steps<'_>) {
        use Root::{Constant, Defined, External, Variable};
        let ((s, t), sign, goal) = (steps.sides(), steps.equation.sign, steps.goal);
        match (Root::of(goal, &s), Root::of(goal, &t)) {
            (_, Defined) if sign.is_strict() && sign.is_oriented() => steps.fail(&F),
            (Constant | External, Defined) if sign.is_oriented() => steps.fail(&F),
            (Constant, Constant) if s.head() != t.head() => steps.fail(&F),
            (Constant, Constant) => decompose(steps, &D, &s, &t),
            (Defined, _) if sign.is_strict() => self.outermost(steps, Side::Left),
            (_, Defined) if sign.is_strict() => self.outermost(steps, Side::Right),
            (Defined, Defined) => {
                rules::delete(steps);
                if steps.is_empty() {
                    Side::BOTH
                        .into_iter()
                        .for_each(|side| self.outermost(steps, side));
                    decompose(steps, &D, &s, &t);
                }
            }
            (Defined, Constant | External) => self.outermost(steps, Side::Left),
            (Constant | External, Defined) => self.outermost(steps, Side::Right),
            (External, _) | (_, External) => self.constrain(steps),
            (Variable, Variable) => {
                rules::delete(steps);
                if steps.is_empty() && !precursors::exist(goal, steps.equation) {
                    self.flex_flex(steps, &s, &t);
                }
                if steps.is_empty()
                    && [&s, &t]
                        .into_iter()
                        .any(|side| self.is_constrained(goal, side))
                {
                    self.constrain(steps);
                }
            }
            (Variable, _) => self.flex_rigid(steps, Side::Left, &s, &t),
            (_, Variable) => self.flex_rigid(steps, Side::Right, &t, &s),
        }
    }

    /// The cell `([cp], [va])`. A constraint is propagated, so `[va]` is for the calls that keep an equation from being one.
    fn constrain(&self, steps: &mut Steps<'_>) {
        self.propagate(steps);
        self.abstract_alien(steps, Term::is_call);
    }

    /// The cells with a flexible term on this side, and a call or a constant on the other.
    fn flex_rigid(&self, steps: &mut Steps<'_>, side: Side, flex: &Term, rigid: &Term) {
        self.outermost(steps, side.first((Side::Left, Side::Right)).1);
        if self.is_constrained(steps.goal, flex) {
            // Its value comes from the solvers, and so is no call.
            if rigid.is_call() {
                return;
            } else if !rules::has_call(steps.goal, steps.equation) {
                return self.propagate(steps);
            }
        }
        self.imitate(steps, side, flex, rigid);
        if !self.as_printed {
            return project(steps, &P, side, flex, rigid);
        }
        for (x, head) in flex
            .variable()
            .into_iter()
            .flat_map(|x| projections(steps.goal, x).map(move |head| (x, head)))
        {
            let mut step = steps.draft(&P);
            step.bind_partially(x, head);
            steps.offer(step);
        }
    }

    /// Whether a constraint variable heads a flexible term. It is one if it occurs in the value of a declared one. At
    /// a point, as in `I(0)`, it is also one if it has been in the store, as those of `[va]` have.
    pub(super) fn is_constrained(&self, goal: &Goal, flex: &Term) -> bool {
        let (store, Some(x)) = (goal.store(), flex.variable()) else {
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
