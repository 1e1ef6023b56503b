//! The constrained lazy narrowing calculi of Marin 2000: CLCNC (§6.3.2) and LNCP (§7.2.3).
//!
//! A state `⟨γ | G | ξ⟩` is a goal whose last member stands for the store ξ. Connectives and `⊗` are members too,
//! each with a sign of its own.

mod clcnc;
mod connectives;
mod lncp;
mod rules;
mod store;
mod theory;

use narrowcert_certs::Piece;
use narrowcert_constraints::Ask;
use narrowcert_kernel::{Dialect, Logic, Operator, VariableId};
pub(crate) use store::Change;
pub(crate) use theory::tidied;

use super::higher_order::family::ALL_OPERATORS;
use super::higher_order::{self, Narrowing};
use super::{Prepared, REDUCES};
use crate::{
    Calculus, Condition, Description, Draft, Equation, EquationId, Goal, Options, Program, Refusal,
    Rules, Selecting, Sign, Steps, Term,
};
use connectives::Connectives;
use store::Solvers;

pub(super) const CALCULI: &[&dyn Calculus] = &[&clcnc::CLCNC, &lncp::LNCP];

/// What the descriptions of the two share.
const COMMON: Description = Description {
    dialect: Dialect::HigherOrder,
    operators: ALL_OPERATORS,
    selecting: Selecting::Fixed,
    takes_constraints: true,
    ..Description::new("", "", "", Logic::Rewriting, &[])
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Member {
    Clcnc,
    Lncp,
}

struct Constrained {
    member: Member,
    as_printed: bool,
    connectives: Connectives,
    solvers: Solvers,
    /// The constraint variables that the file declares.
    declared: Vec<VariableId>,
}

impl Constrained {
    fn prepare(member: Member, program: &Program, options: &Options) -> Prepared {
        let connectives = Connectives::of(program.problem());
        let connectives = connectives
            .ok_or_else(|| Refusal::new("the brackets of a disjunction do not match", []))?;
        let names = program
            .unknowns()
            .iter()
            .map(|x| &program.problem().variables[x.index()].name);
        let declared = (0..)
            .zip(names)
            .filter(|(_, name)| options.constraint_variables.contains(name));
        let declared = declared.map(|(position, _)| VariableId(position)).collect();
        let solvers = match &options.told {
            Some(told) => Solvers::Recorded(told.clone()),
            None => Solvers::Live(options.scheduler()?),
        };
        Ok(Box::new(Constrained {
            member,
            as_printed: options.as_printed,
            connectives,
            solvers,
            declared,
        }))
    }

    /// Whether some rule applies to a member of the goal other than the store.
    fn has_rule(&self, goal: &Goal, id: EquationId) -> bool {
        let ((s, t), mut found) = (goal.sides(id), Vec::new());
        if s.variable().is_none() || t.variable().is_none() {
            return true;
        }
        self.steps(&mut Steps::new(goal, id, &mut found));
        !found.is_empty()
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

    fn show(&self, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        let mut pieces = Vec::new();
        store::show(goal, equation, &mut pieces)
            .unwrap_or_else(|| self.connectives.show(equation, 0, &mut pieces));
        pieces
    }
}
