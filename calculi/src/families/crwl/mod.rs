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
    Applied, Attempt, Calculus, Completeness, Description, Draft, EquationId, Goal, Inference,
    Place, Property, Rules, Selecting, Sign, Solutions, Steps, Term, parts, require,
};

pub(super) const CALCULI: &[&dyn Calculus] = &[&CLNC, &strategy::CLNC_DEMAND, &eager::CLNC_EAGER];

pub(super) const DESCRIPTION: Description = {
    use approximation::{CF2, DC2, EL, IB, IIM, NR2, OB1, OB2};
    use joinability::{BD, CF1, CY, DC1, ID, IM, NR1};
    const RULES: &[&Inference] = &[
        &DC1.inference,
        &ID.inference,
        &BD.inference,
        &IM.inference,
        &NR1.inference,
        &DC2.inference,
        &OB1.inference,
        &OB2.inference,
        &IB.inference,
        &IIM.inference,
        &EL.inference,
        &NR2.inference,
        &CF1.inference,
        &CY.inference,
        &CF2.inference,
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
    /// Only `clnc-demand` has one.
    strategy: Option<strategy::DemandStrategy>,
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
    let note = by.map(|statement| statement.0);
    if let Some(x) = goal.store().root(pattern).variable() {
        return step.note(x, note);
    }
    for x in goal.store().variables(pattern) {
        step.note(x, note);
    }
}

/// Adds `e → t`. If `t` is a variable and `e` needs evaluation, the statement waits at the back for a demand.
fn approximate(at: &Attempt<'_, '_>, step: &mut Draft<'_>, e: &Term, t: &Term) {
    let waits = e.has_call() && at.store.root(t).variable().is_some();
    let place = if waits { Place::Back } else { Place::Front };
    let statement = step.add_at(place, at.equation.child(e, &APPROXIMATES, t));
    produce(step, at.goal, t, Some(statement));
}

/// Adds `eᵢ → tᵢ` for the arguments of two terms.
fn approximate_arguments(at: &Attempt<'_, '_>, step: &mut Draft<'_>, e: &Term, t: &Term) {
    for (e, t) in e.arguments().iter().zip(t.arguments()) {
        approximate(at, step, e, t);
    }
}

/// `f(ē)` against `other` becomes `ē → t̄`, `C`, and `r` against `other`, for each rule `f(t̄) → r ⇐ C` that the strategy, if
/// there is one, allows now.
fn narrow(clnc: &Clnc, at: &mut Attempt<'_, '_>, call: &Term, other: &Term) -> Applied {
    require(call.is_call())?;
    let decision = clnc
        .strategy
        .as_ref()
        .map(|strategy| strategy.decide(at.goal, call));
    let rules = match &decision {
        None => parts::defining_rules(at.program, call),
        Some(Decision::Narrow(rules)) => rules,
        Some(Decision::Share(_) | Decision::Await(_)) => return None,
    };
    for &rule in rules {
        let mut step = at.draft();
        let (l, r, conditions) = step.variant(rule);
        approximate_arguments(at, &mut step, call, &l);
        for condition in conditions {
            let statement = at
                .equation
                .child(&condition.left, &JOINABLE, &condition.right);
            step.add_at(Place::Front, statement);
        }
        continue_with(at, &mut step, &r, other);
        at.offer(step);
    }
    Some(())
}

/// Adds the selected statement with `term` in place of the call on this side.
fn continue_with(at: &Attempt<'_, '_>, step: &mut Draft<'_>, term: &Term, other: &Term) {
    if at.equation.sign.is_strict() {
        step.add(at.child(term, other));
    } else {
        approximate(at, step, term, other);
    }
}

const ONLY_PRUNES: &str =
    "no other rule removes the statement, so the goal has no refutation anyway";
