//! The first-order calculi of Marin 2000, chapters 2 and 3.

mod lnc;
mod lnc_d;
mod narrowing;
mod olnc;
mod rewrite;
mod unify;

pub(super) use self::rewrite::REWRITE;
use crate::Calculus;

pub(super) const CALCULI: &[&dyn Calculus] = &[
    &unify::UNIFY,
    &narrowing::PARAMOD,
    &narrowing::NC,
    &lnc::LNC,
    &lnc_d::LNC_D,
    &lnc::LCNC,
    &olnc::OLNC,
];
