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
use rustc_hash::FxHashMap;

use crate::{Constraint, Expr, Head, Op, THEORY};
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

    /// If it rejects the answer, the end of a sentence that starts with the obligation.
    pub fn fault(&self) -> Option<String> {
        match self {
            Finding::Refuted => Some("is false".to_owned()),
            Finding::Undefined(why) => Some(format!("has {why}")),
            _ => None,
        }
    }
}

/// A finding for each hypothesis of a claim, in order.
pub fn discharge(claim: &Claim) -> Vec<Finding> {
    let ours = claim
        .hypotheses
        .iter()
        .filter(|hypothesis| hypothesis.theory.as_deref() == Some(THEORY));
    let sides = ours.map(|hypothesis| [hypothesis.equation.left, hypothesis.equation.right]);
    let mut reader = Reader {
        problem: &claim.problem,
        numbers: FxHashMap::default(),
    };
    let constraints: Vec<_> = sides
        .map(|sides| {
            Constraint(sides.map(|side| Expr::read(&side, &mut |&term| reader.view(term))))
        })
        .collect();
    let mut algebra = Algebra::default();
    let mut judgements = judge(&mut algebra, &constraints).into_iter();
    let finding = |hypothesis: &kernel::Hypothesis| match hypothesis.theory.as_deref() {
        None => Finding::NoObligation,
        Some(THEORY) => match judgements.next() {
            Some(Judgement::Holds(conditions)) if conditions.is_empty() => Finding::Proved,
            Some(Judgement::Holds(conditions)) => {
                let provisos = conditions
                    .iter()
                    .map(|condition| algebra.comparison(&condition.form, condition.signs));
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

struct Reader<'a> {
    problem: &'a Problem,
    /// The numerals, and quotients of numerals, that have been read. A value may stand in many obligations.
    numbers: FxHashMap<TermId, Head>,
}

impl Reader<'_> {
    fn view(&mut self, term: TermId) -> (Head, Vec<TermId>) {
        if let Some(number) = self.numbers.get(&term) {
            return (number.clone(), Vec::new());
        }
        let (mut head, mut arguments) = self.node(term);
        if let (Head::Op(Op::Divide), &[above, below]) = (&head, arguments)
            && let (Head::Number(above), Head::Number(below)) =
                (self.node(above).0, self.node(below).0)
            && !below.is_zero()
        {
            (head, arguments) = (Head::Number(above / below), &[]);
        }
        let arguments = arguments.to_vec();
        if matches!(head, Head::Number(_)) {
            self.numbers.insert(term, head.clone());
        }
        (head, arguments)
    }

    /// Only an external symbol has the meaning of its name.
    fn node(&self, term: TermId) -> (Head, &[TermId]) {
        let (head, arguments) = self
            .problem
            .terms
            .get(term)
            .unwrap_or((kernel::Head::Bottom, &[]));
        let head = match head {
            kernel::Head::Symbol(symbol) => match self.problem.symbols.get(symbol.index()) {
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
        (head, arguments)
    }
}
