//! One application of an inference rule: what it adds to a goal and binds in it.

mod inference;

use std::any::Any;

use narrowcert_kernel::{TypeId, VariableId};

pub(crate) use self::inference::is_same_label;
pub use self::inference::{Inference, Justification, OwnedInference};
use crate::{Equation, EquationId, Side, Term, Variant};

/// Where a new equation goes in the goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// Where the selected equation was.
    Here,
    /// Before all older equations.
    Front,
    /// After all others.
    Back,
}

/// One change that a step makes to a goal.
#[derive(Clone)]
pub(crate) enum Edit {
    /// Adds a variable of a type, named after one of the problem's.
    Variable(TypeId, Option<VariableId>),
    /// A hidden binding is no part of the paper's substitution. The proof needs it.
    Bind {
        variable: VariableId,
        value: Term,
        hidden: bool,
    },
    /// Gives a bound variable a value that comes to the same, in place of the other.
    Shorten {
        variable: VariableId,
        new: Term,
        old: Term,
    },
    Add(Equation, Place),
    /// Moves an equation to the front.
    Promote(EquationId),
    Note(VariableId, Option<u32>),
    /// Sets these bits of [`Slot::strict`](crate::terms::Slot).
    Strict(VariableId, u32),
}

/// What few steps need for their justification.
#[derive(Default)]
pub(crate) struct Details {
    pub(crate) variant: Option<Variant>,
    pub(crate) path: Vec<u32>,
    /// For the calculus's own use.
    pub(crate) attached: Option<Box<dyn Any>>,
}

/// An application of an inference rule to a goal.
pub struct Step {
    pub(crate) inference: OwnedInference,
    pub(crate) selected: EquationId,
    pub(crate) side: Side,
    pub(crate) fails: bool,
    pub(crate) guesses: bool,
    /// Left out of the search, but counted among the choices, so that a replay need not prune alike.
    pub(crate) is_pruned: bool,
    /// Which of the steps with the same rule and program rule it is.
    pub(crate) choice: u32,
    pub(crate) edits: Box<[Edit]>,
    pub(crate) details: Option<Box<Details>>,
}

impl Step {
    pub(crate) fn new(inference: OwnedInference, selected: EquationId) -> Step {
        Step {
            guesses: inference.guesses(),
            inference,
            selected,
            side: Side::Left,
            fails: false,
            is_pruned: false,
            choice: 0,
            edits: [].into(),
            details: None,
        }
    }

    /// The rule applied. For one that was made at run time this is a placeholder: see [`label`](Self::label).
    pub fn inference(&self) -> &'static Inference {
        self.inference.fixed
    }

    /// The label of the rule applied.
    pub fn label(&self) -> &str {
        self.inference.label()
    }

    /// The position of the program rule that it narrows with.
    pub(crate) fn program_rule(&self) -> Option<u32> {
        self.variant().map(|variant| variant.rule)
    }

    /// The equation that it is applied to.
    pub fn selected(&self) -> EquationId {
        self.selected
    }

    /// The side that it works on.
    pub fn side(&self) -> Side {
        self.side
    }

    /// Whether it is a failure rule.
    pub fn fails(&self) -> bool {
        self.fails
    }

    /// The instance of a program rule that it narrows with.
    pub fn variant(&self) -> Option<&Variant> {
        self.details.as_ref()?.variant.as_ref()
    }

    /// The position within the side at which it works.
    pub fn path(&self) -> &[u32] {
        self.details.as_ref().map_or(&[], |details| &details.path)
    }

    /// What the calculus has [attached](crate::Draft::attach) to it, if that is a `T`.
    pub fn attached<T: Any>(&self) -> Option<&T> {
        self.details.as_ref()?.attached.as_ref()?.downcast_ref()
    }

    /// The variables that it binds, those with a [hidden](crate::Draft::bind_hidden) binding included.
    pub fn bound_variables(&self) -> impl Iterator<Item = VariableId> {
        self.edits.iter().filter_map(|edit| match edit {
            Edit::Bind { variable, .. } => Some(*variable),
            _ => None,
        })
    }

    /// The substitution that it computes.
    pub fn bindings(&self) -> impl Iterator<Item = (VariableId, &Term)> {
        self.edits.iter().filter_map(|edit| match edit {
            Edit::Bind {
                variable,
                value,
                hidden: false,
            } => Some((*variable, value)),
            _ => None,
        })
    }

    /// Adds marks to the new equations at these positions.
    pub fn mark(&mut self, positions: impl Fn(usize) -> bool, marks: u16) {
        let mut position = 0;
        for edit in &mut self.edits {
            if let Edit::Add(equation, _) = edit {
                if positions(position) {
                    equation.marks |= marks;
                }
                position += 1;
            }
        }
    }

    /// The equations that replace the selected one.
    pub fn equations(&self) -> impl Iterator<Item = &Equation> {
        self.edits.iter().filter_map(|edit| {
            if let Edit::Add(equation, _) = edit {
                Some(equation)
            } else {
                None
            }
        })
    }
}
