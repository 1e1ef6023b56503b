//! Higher-order pre-unification, and LN_ff with its refinements (Marin 2000, chapter 5).

mod constructor;
pub(super) mod family;
mod lnff;
mod narrowing;
pub(super) mod precursors;
mod preunify;
mod redundant;
mod revise;
mod strategy;
mod strict;
pub(super) mod unification;

use narrowcert_kernel::{Head, Operator, Relation};
pub(super) use narrowing::Narrowing;
pub(super) use unification::projections;

use super::{JOINS, REDUCES, STRICT};
use crate::{Calculus, Program, Sign, Store, Term};

pub(super) const CALCULI: &[&dyn Calculus] = &[
    &preunify::PREUNIFY,
    &family::LNFF,
    &family::LN1,
    &family::LN1_EV,
    &family::LN2,
    &family::LN3,
    &family::LN4,
    &family::CLNFF,
    &family::LCN1,
    &family::LCN2,
];

/// `▶`, a descendant of a parameter-passing equation.
static PASSES: Sign = Sign::new("▶", Relation::Reduces);
/// `≫`.
static STRICTLY_REDUCES: Sign = Sign::new("≫", Relation::StrictlyReduces);

/// The sign of an equation of a goal or a condition.
pub(super) fn sign(operator: Operator) -> &'static Sign {
    match operator {
        Operator::Equal => &JOINS,
        Operator::Strict => &STRICT,
        Operator::Reduces => &REDUCES,
        _ => &STRICTLY_REDUCES,
    }
}

/// The rows and columns of the thesis's tables: what the root of a side is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Root {
    /// A free variable.
    Flex,
    /// A defined symbol.
    Defined,
    /// A constructor or a bound variable.
    Constant,
}

impl Root {
    fn of(term: &Term) -> Root {
        match term.head() {
            Head::Variable(_) => Root::Flex,
            _ if term.is_call() => Root::Defined,
            _ => Root::Constant,
        }
    }
}

/// The value of `X` that makes the pattern `X(ȳ)` equal to a resolved term, if that needs only the variables `ȳ`.
fn solution_for(program: &Program, store: &Store, pattern: &Term, term: &Term) -> Option<Term> {
    let (binders, indices) = (
        program.split(store.ty(pattern.variable()?)).0,
        store.pattern_arguments(pattern)?,
    );
    if pattern.passes_on(binders.len()) && usize::from(term.loose()) <= binders.len() {
        return Some(term.abstracted(&binders));
    }
    let number = |index: u16| {
        indices
            .iter()
            .rev()
            .position(|&y| y == index)
            .map(|number| number as u16)
    };
    Some(term.renumbered(&number)?.abstracted(&binders))
}
