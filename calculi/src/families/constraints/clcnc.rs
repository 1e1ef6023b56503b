//! CLCNC (Marin 2000, §6.3.2): every rule whose conditions hold is tried.

use narrowcert_kernel::Head;

use super::connectives::{PARALLEL, SEQUENTIAL};
use super::rules::{self, AS_WRITTEN, BELOW, CP, D, DEL, FF, FP, I, ON, P, PATTERNS, VA};
use super::store::{CP_BACK, CS_AT_ONCE};
use super::theory::is_external;
use super::{COMMON, Constrained, Member};
use crate::families::Published;
use crate::families::first_order::decompose;
use crate::families::higher_order::Narrowing;
use crate::families::higher_order::family::VALUES;
use crate::families::higher_order::unification::project;
use crate::{Inference, Side, Steps, Term};

pub(super) static CLCNC: Published = Published {
    description: &{
        let mut it = COMMON;
        it.name = "clcnc";
        it.title = "constrained lazy conditional narrowing";
        it.source = "Marin 2000, §6.3.2";
        it.inferences = &[
            &D,
            &ON,
            &OV,
            &DEL,
            &I,
            &P,
            &VA,
            &FF,
            &FP,
            &CP,
            &CP_BACK,
            &CS_AT_ONCE,
            &PARALLEL,
            &SEQUENTIAL,
        ];
        it.repairs = &[
            "[i] imitates no defined symbol in a strict equation",
            VALUES,
            PATTERNS,
            BELOW,
            AS_WRITTEN,
        ];
        it
    },
    rules: |program, options| Constrained::prepare(Member::Clcnc, program, options),
};

static OV: Inference = Inference::new(
    "[ov]",
    "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. H̄(s̄) ▷ λx̄. l̄, G, λx̄. r ≅ λx̄. t by {X ↦ λȳ. f(H̄(ȳ))}, for an x̄-lifted rule f(l̄) → r ⇐ G, if t is rigid",
    rules::narrowing,
)
.guessing();

impl Constrained {
    pub(super) fn clcnc(&self, steps: &mut Steps<'_>) {
        let ((s, t), sign, program) = (steps.sides(), steps.equation.sign, steps.goal.program());
        let [is_left_external, is_right_external] = [&s, &t].map(|side| is_external(program, side));
        rules::delete(steps);
        if s.variable().is_none() && !is_left_external && !(s.is_call() && sign.is_strict()) {
            decompose(steps, &D, &s, &t);
        }
        self.flex_flex(steps, &s, &t);
        self.propagate(steps);
        if is_left_external || is_right_external {
            self.abstract_alien(steps, |term: &Term| {
                matches!(term.head(), Head::Symbol(_)) && !is_external(program, term)
            });
        }
        for side in Side::BOTH {
            self.outermost(steps, side);
            let (flex, rigid) = side.first((&s, &t));
            if flex.variable().is_none() || rigid.variable().is_some() {
                continue;
            }
            if self.as_printed || !(rigid.is_call() && sign.is_strict()) {
                self.imitate(steps, side, flex, rigid);
            }
            let other = side.first((&steps.equation.left, &steps.equation.right)).1;
            project(steps, &P, side, flex, other);
            // The rule has ≈⁻¹ among its relations, and not ≐⁻¹.
            if side == Side::Left || !(sign.is_oriented() || sign.is_strict()) {
                self.narrow_variable(steps, &OV, side, (flex, other), false);
            }
        }
    }
}
