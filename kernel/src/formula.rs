//! Disjunctions in goals and conditions (Marin 2000, §7.1).

use crate::StepId;
use crate::reason::{Reason, require};

worded! {
    /// A part of the *shape* of a goal or of a rule's conditions, which says how their equations combine. Parts
    /// that follow one another are a conjunction. Equations beyond the shape must all hold.
    Part,
    /// How a verdict writes it.
    text {
        /// The next equation.
        Equation = "",
        /// Begins a disjunction and its first disjunct.
        Open = "{",
        /// Begins the next disjunct, of a parallel OR.
        Or = "} ∨ {",
        /// Begins the next disjunct, of a sequential OR. It means the same.
        OrElse = "} ∥ {",
        /// Ends a disjunction.
        Close = "}",
        /// It holds, and asks a search to call its solvers.
        Solve = "⊗",
        /// It does not hold.
        False = "false",
    }
}

impl StepId {
    /// Stands for the step of an equation that is not proved, because the proof takes another disjunct.
    pub const UNPROVED: StepId = StepId(u32::MAX);
}

/// Requires that the equations which have a step are enough for a formula of this shape.
#[inline]
pub(crate) fn satisfied(shape: &[Part], steps: &[StepId]) -> Result<(), Reason> {
    let mut proved = steps.iter().map(|&step| step != StepId::UNPROVED);
    // Whether an earlier disjunct holds, and whether this one does so far; and the same for those around it.
    let (mut any, mut all, mut outer) = (false, true, Vec::new());
    for part in shape {
        outer.extend((*part == Part::Open).then_some((any, all)));
        (any, all) = match part {
            Part::Equation => (any, proved.next().ok_or(Reason::BadShape)? && all),
            Part::Open => (false, true),
            Part::Or | Part::OrElse => outer
                .last()
                .map(|_| (any || all, true))
                .ok_or(Reason::BadShape)?,
            Part::Close => outer
                .pop()
                .map(|(a, b)| (a, b && (any || all)))
                .ok_or(Reason::BadShape)?,
            Part::Solve | Part::False => (any, all && *part == Part::Solve),
        };
    }
    require!(outer.is_empty(), Reason::BadShape);
    require!(all && proved.all(|proved| proved), Reason::NoDisjunctProved);
    Ok(())
}
