//! CLNC with a planted fault: the eager variable elimination that González-Moreno et al. 1999 warn of in §6.
//! It copies a call instead of sharing it, so `double(coin) == 1` succeeds, and the kernel rejects the answer.

use narrowcert_kernel::Operator;

use super::approximation::{self, CF2, DC2, IB, NR2, OB1, OB2};
use super::joinability::{BD, CF1, CY, DC1, ID, IM, NR1};
use super::{APPROXIMATES, Clnc, DESCRIPTION, JOINABLE};
use crate::families::Published;
use crate::{EquationId, Goal, Inference, Rules, Sign, Steps};

pub(super) static CLNC_EAGER: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.name = "clnc-eager";
        it.title = "CLNC with eager variable elimination, unsound on purpose";
        it.inferences = &[
            &DC1, &ID, &BD, &IM, &NR1, &DC2, &OB1, &OB2, &IB, &EVE, &NR2, &CF1, &CY, &CF2,
        ];
        it.completeness = None;
        it.selecting = crate::Selecting::Fixed;
        it.planted = true;
        it
    },
    rules: |_, _| Ok(Box::new(Eager(Clnc::default()))),
};

/// It is justified as IB is, but only a constructor term approximates itself.
static EVE: Inference = Inference::new(
    "EVE",
    "e → X ⇒ □ by {X/e}, for any e",
    approximation::itself,
);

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
        let (e, t) = steps.sides();
        let Some(x) = t
            .variable()
            .filter(|_| is_eliminated(steps.goal, steps.selected))
        else {
            return self.0.steps(steps);
        };
        let mut step = steps.draft(&EVE);
        step.bind(x, steps.goal.store().resolve(&e));
        steps.offer(step);
    }

    fn select(&self, goal: &Goal) -> Option<EquationId> {
        goal.open()
            .find(|&statement| is_eliminated(goal, statement))
            .or_else(|| self.0.select(goal))
    }
}
