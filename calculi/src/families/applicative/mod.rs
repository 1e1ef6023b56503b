//! Calculi for applicative terms: OINC, NCA and NCA_s (Nakahara, Middeldorp and Ida 1995) and LNCA (Marin 2000).

mod lnca;
mod nca;
mod nca_s;
mod oinc;
mod pruning;

use narrowcert_kernel::Relation;

use crate::{Calculus, Completeness, Property, Sign, Solutions};

pub(super) const CALCULI: &[&dyn Calculus] = &[&oinc::OINC, &nca::NCA, &nca_s::NCA_S, &lnca::LNCA];

/// `≈` in a right-normal goal, where only the left side is ever rewritten.
static NORMAL: Sign = Sign::new("≈", Relation::Reduces);

/// Without these, the missing occurs check of OINC and NCA would be unsound.
const ORTHOGONAL: &[Property] = &[
    Property::Unconditional,
    Property::LeftLinear,
    Property::NoAppliedPatternVariables,
    Property::NonOverlapping,
    Property::RightNormalGoal,
];

const fn theorem(source: &'static str) -> Option<Completeness> {
    Some(Completeness {
        solutions: Solutions::Normalised,
        needs: &[Property::NoExtraVariables],
        source,
    })
}
