//! CLCNC (Marin 2000, §6.3.2): every rule whose conditions hold is tried.

use super::connectives::{PARALLEL, SEQUENTIAL};
use super::rules::{self, AS_WRITTEN, BELOW, CP, D, DEL, FF, FP, I, ON, P, PATTERNS, VA};
use super::store::{CP_BACK, CS_AT_ONCE};
use super::theory::is_external;
use super::{COMMON, Constrained, Member};
use crate::Side::{Left, Right};
use crate::families::Published;
use crate::families::higher_order::family::VALUES;
use crate::parts::lifted;
use crate::{Inference, Rule, Side, Steps, require};

pub(super) static CLCNC: Published = Published {
    description: &{
        let mut it = COMMON;
        it.name = "clcnc";
        it.title = "constrained lazy conditional narrowing";
        it.source = "Marin 2000, §6.3.2";
        it.inferences = &[
            &D.inference,
            &ON.inference,
            &OV.inference,
            &DEL.inference,
            &I.inference,
            &P.inference,
            &VA.inference,
            &FF.inference,
            &FP.inference,
            &CP.inference,
            &CP_BACK.inference,
            &CS_AT_ONCE.inference,
            &PARALLEL.inference,
            &SEQUENTIAL.inference,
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

/// Outermost narrowing at a variable.
static OV: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[ov]",
        "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. H̄(s̄) ▷ λx̄. l̄, G, λx̄. r ≅ λx̄. t by {X ↦ λȳ. f(H̄(ȳ))}, for an x̄-lifted rule f(l̄) → r ⇐ G, if t is rigid",
        rules::narrowing,
    )
    .guessing(),
    apply: |calculus, at, flex, rigid| {
        require(rigid.variable().is_none())?;
        // The rule has ≈⁻¹ among its relations, and not ≐⁻¹.
        require(at.may_rewrite() && (at.side == Left || !at.equation.sign.is_strict()))?;
        let (_, t) = at.unresolved();
        lifted::narrow_variable(calculus, at, flex, t)
    },
};

impl Constrained {
    pub(super) fn clcnc(&self, steps: &mut Steps<'_>) {
        steps.try_all(
            &[
                (&DEL, Left),
                (&D, Left),
                (&FF, Left),
                (&FP, Left),
                (&CP, Left),
            ],
            self,
        );
        let (s, t) = steps.sides();
        let program = steps.goal.program();
        if is_external(program, &s) || is_external(program, &t) {
            steps.try_first(&[(&VA, Left), (&VA, Right)], self);
        }
        for side in Side::BOTH {
            if side.of((&s, &t)).variable().is_some() {
                steps.try_all(&[(&I, side), (&P, side), (&OV, side)], self);
            } else {
                steps.try_rule(&ON, self, side);
            }
        }
    }
}
