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

/// What is known of a disjunction while its parts are being read.
#[derive(Clone, Copy)]
struct Disjunction {
    /// Whether a disjunct that has ended holds.
    earlier_holds: bool,
    /// Whether the parts of the current disjunct hold, as far as they have been read.
    current_holds: bool,
}

impl Disjunction {
    const JUST_OPENED: Disjunction = Disjunction {
        earlier_holds: false,
        current_holds: true,
    };

    fn holds(self) -> bool {
        self.earlier_holds || self.current_holds
    }
}

/// Requires that the equations which have a step are enough for a formula of this shape. There is
/// one entry of `steps` for each equation, in order.
#[inline]
pub(crate) fn satisfied(shape: &[Part], steps: &[StepId]) -> Result<(), Reason> {
    let mut steps = steps.iter();
    // The whole formula is read as a disjunction that has one disjunct.
    let mut current = Disjunction::JUST_OPENED;
    let mut enclosing: Vec<Disjunction> = Vec::new();
    for part in shape {
        match part {
            Part::Equation => {
                let step = steps.next().ok_or(Reason::BadShape)?;
                if *step == StepId::UNPROVED {
                    current.current_holds = false;
                }
            }
            Part::Open => {
                enclosing.push(current);
                current = Disjunction::JUST_OPENED;
            }
            Part::Or | Part::OrElse => {
                require!(!enclosing.is_empty(), Reason::BadShape);
                current = Disjunction {
                    earlier_holds: current.holds(),
                    current_holds: true,
                };
            }
            Part::Close => {
                let closed = current;
                current = enclosing.pop().ok_or(Reason::BadShape)?;
                if !closed.holds() {
                    current.current_holds = false;
                }
            }
            Part::Solve => {}
            Part::False => current.current_holds = false,
        }
    }
    require!(enclosing.is_empty(), Reason::BadShape);
    require!(current.holds(), Reason::NoDisjunctProved);
    // The equations beyond the shape must all hold.
    require!(
        steps.all(|step| *step != StepId::UNPROVED),
        Reason::NoDisjunctProved
    );
    Ok(())
}
