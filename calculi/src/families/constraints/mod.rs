//! The constrained lazy narrowing calculi of Marin 2000: CLCNC (§6.3.2) and LNCP (§7.2.3).
//!
//! A state `⟨γ | G | ξ⟩` is a goal whose last member stands for the store ξ. Connectives and `⊗` are members too,
//! each with a sign of its own.

mod clcnc;
mod connectives;
mod copies;
mod lncp;
mod rules;
mod store;
mod theory;

use std::borrow::Cow;

use narrowcert_certs::Piece;
use narrowcert_constraints::Ask;
use narrowcert_kernel::{Dialect, Logic, Operator, VariableId};

use self::connectives::Connectives;
use self::store::{Change, Solvers};
use super::higher_order;
use super::higher_order::family::ALL_OPERATORS;
use super::{Prepared, REDUCES};
use crate::parts::lifted::Narrowing;
use crate::{
    Calculus, Condition, Description, Draft, Equation, EquationId, Goal, Options, Program, Refusal,
    Rules, Selecting, Sign, Step, Steps, Store, Term,
};

pub(super) const CALCULI: &[&dyn Calculus] = &[&clcnc::CLCNC, &lncp::LNCP];

/// What the descriptions of the two share.
const COMMON: Description = {
    let mut it = Description::new("", "", "", Logic::Rewriting, &[]);
    it.dialect = Dialect::HigherOrder;
    it.operators = ALL_OPERATORS;
    it.selecting = Selecting::Fixed;
    it.takes_constraints = true;
    it
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Member {
    Clcnc,
    Lncp,
}

struct Constrained {
    member: Member,
    as_printed: bool,
    /// Whether `[fp]` is in use.
    passes_functions: bool,
    connectives: Connectives,
    solvers: Solvers,
    /// The constraint variables that the file declares.
    declared: Vec<VariableId>,
}

impl Constrained {
    fn prepare(member: Member, program: &mut Program, options: &Options) -> Prepared {
        if let Some(sort) = theory::number_sort(program) {
            program.allow_numbers(sort);
        }
        let connectives = Connectives::of(program.problem());
        let connectives = connectives
            .ok_or_else(|| Refusal::new("the brackets of a disjunction do not match", []))?;
        let names = program
            .unknowns()
            .iter()
            .map(|x| &program.problem().variables[x.index()].name);
        let declared = (0..)
            .zip(names)
            .filter(|(_, name)| options.constraint_variables().contains(name));
        let declared = declared.map(|(position, _)| VariableId(position)).collect();
        let solvers = match options.told() {
            Some(told) => Solvers::Recorded(told.to_vec()),
            None => Solvers::Live(options.scheduler()?),
        };
        Ok(Box::new(Constrained {
            member,
            as_printed: options.as_printed,
            passes_functions: !options.as_printed
                && program
                    .rules()
                    .iter()
                    .any(crate::Template::applies_variable_to_term),
            connectives,
            solvers,
            declared,
        }))
    }

    /// Whether some rule applies to a member of the goal other than the store.
    fn has_rule(&self, goal: &Goal, id: EquationId) -> bool {
        let (s, t) = goal.sides(id);
        if s.variable().is_none() || t.variable().is_none() {
            return true;
        }
        !Steps::collect(goal, id, |steps| self.steps(steps)).is_empty()
    }
}

impl Narrowing for Constrained {
    const PASSING: &'static Sign = &REDUCES;

    fn add_conditions(
        &self,
        step: &mut Draft<'_>,
        parent: &Equation,
        rule: u32,
        conditions: &[Condition],
    ) {
        for member in self.connectives.of_rule(rule, parent, conditions) {
            step.add(member);
        }
    }
}

impl Rules for Constrained {
    fn sign(&self, operator: Operator) -> &'static Sign {
        higher_order::sign(operator)
    }

    fn start(&self, program: &Program) -> Vec<Equation> {
        let store = connectives::marker(&store::STORE, []);
        self.connectives
            .of_goal(&store, program.goal())
            .into_iter()
            .chain([store])
            .collect()
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        match self.member {
            _ if steps.equation.sign.relation.is_none() => {
                self.connectives.steps(steps, self.member == Member::Lncp);
                self.store_steps(steps);
            }
            Member::Clcnc => self.clcnc(steps),
            Member::Lncp => self.lncp(steps),
        }
    }

    fn selectable(&self, goal: &Goal, equation: EquationId) -> bool {
        self.select(goal) == Some(equation)
    }

    /// `sel_goal`: the leftmost member to which a rule applies. The store comes last, unless a call has got into it.
    fn select(&self, goal: &Goal) -> Option<EquationId> {
        let store = goal.open_reversed().next()?;
        if store::intruder(goal).is_some() {
            return Some(store);
        }
        let next = goal
            .open()
            .find(|&id| id != store && self.has_rule(goal, id));
        next.or_else(|| (!store::Contents::of(goal).is_canonical).then_some(store))
    }

    fn awaited(&self, goal: &Goal, equation: EquationId) -> Option<Ask> {
        self.ask(goal, equation)
    }

    fn told(&self, step: &Step) -> Option<String> {
        Some(Change::of(step)?.told()?.to_json().to_string())
    }

    fn final_substitution<'g>(&self, goal: &'g Goal) -> Cow<'g, Store> {
        theory::tidied(goal)
    }

    fn obligations(&self, goal: &Goal) -> Vec<EquationId> {
        store::obligations(goal)
    }

    fn show(&self, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        let mut pieces = Vec::new();
        store::show(goal, equation, &mut pieces)
            .unwrap_or_else(|| self.connectives.show(equation, 0, &mut pieces));
        pieces
    }
}
