//! CLNC with a planted fault: the eager variable elimination that González-Moreno et al. 1999 warn of in §6.
//! It copies a call instead of sharing it, so `double(coin) == 1` succeeds, and the kernel rejects the answer.

use narrowcert_kernel::Operator;

use super::approximation::{self, CF2, DC2, IB, NR2, OB1, OB2};
use super::joinability::{BD, CF1, CY, DC1, ID, IM, NR1};
use super::{APPROXIMATES, Clnc, DESCRIPTION, JOINABLE};
use crate::families::Published;
use crate::{EquationId, Goal, Inference, Rule, Rules, Side, Sign, Steps, parts};

pub(super) static CLNC_EAGER: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.name = "clnc-eager";
        it.title = "CLNC with eager variable elimination, unsound on purpose";
        it.inferences = &[
            &DC1.inference,
            &ID.inference,
            &BD.inference,
            &IM.inference,
            &NR1.inference,
            &DC2.inference,
            &OB1.inference,
            &OB2.inference,
            &IB.inference,
            &EVE.inference,
            &NR2.inference,
            &CF1.inference,
            &CY.inference,
            &CF2.inference,
        ];
        it.completeness = None;
        it.selecting = crate::Selecting::Fixed;
        it.planted = true;
        it
    },
    rules: |_, _| Ok(Box::new(Eager(Clnc::default()))),
};

/// Eager variable elimination. It is justified as IB is, but only a constructor term approximates itself.
static EVE: Rule = Rule {
    inference: Inference::new(
        "EVE",
        "e → X ⇒ □ by {X/e}, for any e",
        approximation::itself,
    ),
    apply: |_, at, e, x| parts::eliminate(at, x.variable()?, e),
};

struct Eager(Clnc);

fn is_eliminated(goal: &Goal, statement: EquationId) -> bool {
    let (e, t) = goal.sides(statement);
    goal.equation(statement).sign == &APPROXIMATES
        && t.variable().is_some()
        && goal.store().has_call(&e)
}

impl Rules for Eager {
    fn sign(&self, _: Operator) -> &'static Sign {
        &JOINABLE
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        if is_eliminated(steps.goal, steps.selected) {
            steps.try_rule(&EVE, &(), Side::Left);
        } else {
            self.0.steps(steps);
        }
    }

    fn select(&self, goal: &Goal) -> Option<EquationId> {
        goal.open()
            .find(|&statement| is_eliminated(goal, statement))
            .or_else(|| self.0.select(goal))
    }
}
