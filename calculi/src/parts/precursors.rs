//! Precursors (Marin 2000, Defs 43 and 52). The body of a narrowing step comes after the step's parameters and
//! conditions, and its conditions after its parameters. Descendants inherit this on both sides, so an equation
//! keeps only the ranges of equations whose descendants it comes after.

use std::ops::Range;

use crate::{Equation, Goal};

/// Whether `prec(e) ≠ □`.
pub(crate) fn exist(goal: &Goal, equation: &Equation) -> bool {
    equation
        .precursors()
        .iter()
        .rev()
        .any(|range| goal.has_descendant_of(range.clone()))
}

/// The equation, without the ranges that have no descendants left.
pub(super) fn pruned(goal: &Goal, equation: &Equation) -> Equation {
    let left = equation
        .precursors()
        .iter()
        .filter(|&range| goal.has_descendant_of(range.clone()));
    equation.clone().with_precursors(left.cloned().collect())
}

/// The equation, with the descendants of these new equations as further precursors.
pub(super) fn after(equation: Equation, new: Range<u32>) -> Equation {
    if new.is_empty() {
        return equation;
    }
    let all = equation.precursors().iter().cloned().chain([new]).collect();
    equation.with_precursors(all)
}
