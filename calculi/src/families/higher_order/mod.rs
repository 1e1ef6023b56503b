//! Higher-order pre-unification, and LN_ff with its refinements (Marin 2000, chapter 5).

mod constructor;
pub(super) mod family;
mod lnff;

mod preunify;
mod redundant;
mod revise;
mod strategy;
mod strict;

use narrowcert_kernel::{Operator, Relation};

use super::{JOINS, REDUCES, STRICT};
use crate::{Calculus, Sign};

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
