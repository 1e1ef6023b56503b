//! CLNC, the constructor-based lazy narrowing calculus (González-Moreno et al. 1999, §6), which proves in GORC.
//!
//! The goal `∃Ū. S □ P □ E` is kept as one list of statements, and `S` as the substitution. Each produced
//! variable carries the number of the statement that produces it.

#[cfg(test)]
mod admissibility;
mod approximation;
mod eager;
mod joinability;
mod selection;
mod strategy;

use std::cell::RefCell;

use narrowcert_kernel::{Logic, Operator, Relation, VariableId};

use self::strategy::Decision;
use crate::families::Published;
use crate::{
    Calculus, Completeness, Description, Draft, EquationId, Goal, Inference, Place, Property,
    Rules, Selecting, Side, Sign, Solutions, Steps, Term,
};

pub(super) const CALCULI: &[&dyn Calculus] = &[&CLNC, &strategy::CLNC_DEMAND, &eager::CLNC_EAGER];

pub(super) const DESCRIPTION: Description = {
    use approximation::{CF2, DC2, EL, IB, IIM, NR2, OB1, OB2};
    use joinability::{BD, CF1, CY, DC1, ID, IM, NR1};
    const RULES: &[&Inference] = &[
        &DC1, &ID, &BD, &IM, &NR1, &DC2, &OB1, &OB2, &IB, &IIM, &EL, &NR2, &CF1, &CY, &CF2,
    ];

    let mut it = Description::new(
        "clnc",
        "constructor-based lazy narrowing, with call-time choice",
        "González-Moreno et al. 1999, §6",
        Logic::Gorc,
        RULES,
    );
    it.operators = &[Operator::Strict];
    it.requires = &[Property::LeftLinear, Property::ConstructorBased];
    it.completeness = Some(Completeness {
        solutions: Solutions::Constructor,
        needs: &[],
        source: "González-Moreno et al. 1999, §7",
    });
    it.selecting = Selecting::Any;
    it
};

static CLNC: Published = Published {
    description: &DESCRIPTION,
    rules: |_, _| Ok(Box::new(Clnc::default())),
};

static JOINABLE: Sign = Sign::new("⋈", Relation::StrictlyJoins);
static APPROXIMATES: Sign = Sign::new("→", Relation::Approximates);

#[derive(Default)]
struct Clnc {
    survey: RefCell<selection::Survey>,
    strategy: Option<strategy::Strategy>,
}

impl Rules for Clnc {
    fn sign(&self, _: Operator) -> &'static Sign {
        &JOINABLE
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        if steps.equation.sign.is_strict() {
            joinability::steps(self, steps)
        } else {
            approximation::steps(self, steps)
        }
    }

    fn selectable(&self, goal: &Goal, statement: EquationId) -> bool {
        match self.strategy {
            Some(_) => self.select(goal) == Some(statement),
            None => self.has_rule(goal, statement),
        }
    }

    fn select(&self, goal: &Goal) -> Option<EquationId> {
        self.strategy.as_ref().map_or_else(
            || self.by_demand(goal),
            |strategy| strategy.select(self, goal),
        )
    }
}

/// The statement that produces a variable, if it is in `pvar(P)`.
fn producer(goal: &Goal, variable: VariableId) -> Option<EquationId> {
    goal.store().note(variable).map(EquationId)
}

/// Notes the producer of each variable of a pattern.
fn produce(step: &mut Draft<'_>, goal: &Goal, pattern: &Term, by: Option<EquationId>) {
    match goal.store().root(pattern).variable() {
        Some(variable) => step.note(variable, by.map(|statement| statement.0)),
        None => goal
            .store()
            .variables(pattern)
            .into_iter()
            .for_each(|x| step.note(x, by.map(|statement| statement.0))),
    }
}

/// Adds `e → t`. If `t` is a variable and `e` needs evaluation, the statement waits at the back for a demand.
fn approximate(step: &mut Draft<'_>, steps: &Steps<'_>, e: &Term, t: &Term) {
    let waits = e.has_call() && steps.goal.store().root(t).variable().is_some();
    let statement = step.add_at(
        if waits { Place::Back } else { Place::Front },
        steps.equation.child(e, &APPROXIMATES, t),
    );
    produce(step, steps.goal, t, Some(statement));
}

/// NR1 and NR2: `f(ē)` against `other` becomes `ē → t̄`, `C`, and `r` against `other`, for each rule `f(t̄) → r ⇐ C`.
fn narrow(
    clnc: &Clnc,
    steps: &mut Steps<'_>,
    inference: &'static Inference,
    side: Side,
    call: &Term,
    other: &Term,
) {
    let equation = steps.equation;
    let decision = clnc
        .strategy
        .as_ref()
        .map(|strategy| strategy.decide(steps.goal, call));
    let rules = match &decision {
        None => call
            .symbol()
            .map_or(&[][..], |f| steps.goal.program().rules_for(f)),
        Some(Decision::Narrow(rules)) => rules,
        Some(Decision::Share(position)) => {
            return strategy::share(steps, side, call, *position, other);
        }
        Some(Decision::Await(_)) => return,
    };
    for &rule in rules {
        let mut step = steps.draft(inference).on(side);
        let (l, r, conditions) = step.variant(rule);
        for (e, t) in call.arguments().iter().zip(l.arguments()) {
            approximate(&mut step, steps, e, t);
        }
        for condition in conditions {
            step.add_at(
                Place::Front,
                equation.child(&condition.left, &JOINABLE, &condition.right),
            );
        }
        continue_with(&mut step, steps, side, &r, other);
        steps.offer(step);
    }
}

/// Adds the selected statement with `term` in place of the call on this side.
fn continue_with(step: &mut Draft<'_>, steps: &Steps<'_>, side: Side, term: &Term, other: &Term) {
    if steps.equation.sign.is_strict() {
        step.add(steps.equation.child_from(side, term, other));
    } else {
        approximate(step, steps, term, other);
    }
}

const ONLY_PRUNES: &str =
    "no other rule removes the statement, so the goal has no refutation anyway";
