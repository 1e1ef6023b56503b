//! The checker of theory obligations. It is trusted, and calls no solver.

pub(crate) mod algebra;
mod evaluate;
mod functions;
mod interval;
pub(crate) mod judge;
pub(crate) mod polynomial;
pub(crate) mod sign;
mod tree;

use narrowcert_kernel::{self as kernel, Claim, Problem, Role, TermId};

use crate::{Constraint, Expr, Head, THEORY};
use algebra::Algebra;
use judge::{Judgement, judge};

/// What the checker finds of a hypothesis. It may rest on other obligations that stay open, and on their provisos.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// It holds for all values of its variables and parameters.
    Proved,
    /// It holds wherever these comparisons do, which say that its terms are defined. Their variables are the claim's.
    Provided(Vec<Constraint>),
    /// It is an obligation that is neither proved nor refuted.
    Open,
    /// It holds for no values.
    Refuted,
    /// One of its terms has no value, for this reason.
    Undefined(&'static str),
    /// It is a flex-flex pair, which needs no theory.
    NoObligation,
}

impl Finding {
    /// Whether it leaves a verdict conditional, or worse.
    pub fn is_unproved(&self) -> bool {
        !matches!(self, Finding::Proved | Finding::NoObligation)
    }
}

/// A finding for each hypothesis of a claim, in order.
pub fn discharge(claim: &Claim) -> Vec<Finding> {
    let ours = claim.hypotheses.iter().filter(|hypothesis| hypothesis.theory.as_deref() == Some(THEORY));
    let sides = ours.map(|hypothesis| [hypothesis.equation.left, hypothesis.equation.right]);
    let constraints: Vec<_> =
        sides.map(|sides| Constraint(sides.map(|side| read(&claim.problem, side)))).collect();
    let mut algebra = Algebra::default();
    let mut judgements = judge(&mut algebra, &constraints).into_iter();
    let finding = |hypothesis: &kernel::Hypothesis| match hypothesis.theory.as_deref() {
        None => Finding::NoObligation,
        Some(THEORY) => match judgements.next() {
            Some(Judgement::Holds(conditions)) if conditions.is_empty() => Finding::Proved,
            Some(Judgement::Holds(conditions)) => {
                let provisos =
                    conditions.iter().map(|condition| algebra.comparison(&condition.form, condition.signs));
                Finding::Provided(provisos.collect())
            }
            Some(Judgement::False) => Finding::Refuted,
            Some(Judgement::Undefined(why)) => Finding::Undefined(why),
            _ => Finding::Open,
        },
        Some(_) => Finding::Open,
    };
    claim.hypotheses.iter().map(finding).collect()
}

/// Only an external symbol has the meaning of its name.
fn read(problem: &Problem, term: TermId) -> Expr {
    Expr::read(&term, &mut |&term| {
        let (head, arguments) = problem.terms.get(term).unwrap_or((kernel::Head::Bottom, &[]));
        let head = match head {
            kernel::Head::Symbol(symbol) => match problem.symbols.get(symbol.index()) {
                Some(symbol) if symbol.role == Role::External => {
                    Head::external(&symbol.name, arguments.len())
                }
                Some(symbol) if symbol.role == Role::Constructor => {
                    Head::Constructor(symbol.name.as_str().into())
                }
                _ => Head::Unreadable,
            },
            kernel::Head::Variable(variable) => Head::Variable(variable.0),
            kernel::Head::Bound(index, _) => Head::Bound(index),
            kernel::Head::Lambda(_) if arguments.len() == 1 => Head::Lambda,
            _ => Head::Unreadable,
        };
        (head, arguments.to_vec())
    })
}
