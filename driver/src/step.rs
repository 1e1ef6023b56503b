//! One application of an inference rule: what it adds to a goal and binds in it.

use std::any::Any;

use narrowcert_kernel::{TypeId, VariableId};

use crate::{Equation, EquationId, Evidence, Fold, FoldError, Program, Side, Term, Variant};

/// A rule's case of the soundness proof: from the proofs of the new equations, in the order in which the step
/// added them, the proof of the selected equation. It does not search.
pub type Justification = fn(&mut Fold<'_>, &Step, &[Evidence]) -> Result<Evidence, FoldError>;

/// An inference rule of a calculus.
#[derive(Debug)]
#[non_exhaustive]
pub struct Inference {
    /// The paper's label.
    pub label: &'static str,
    /// The rule in one line, in the paper's notation.
    pub statement: &'static str,
    /// Whether the rule guesses a function or a binding, so that the fair search should charge for it.
    pub guesses: bool,
    /// Why the calculus finds the same answers without the rule, if it does.
    pub redundant: Option<&'static str>,
    /// `None` for what an [`Evaluator`](crate::Evaluator) counts as a step.
    pub(crate) justify: Option<Justification>,
    /// Whether the search turns to a step only when it is done with the step before.
    pub(crate) is_sequential: bool,
    /// Whether the rule calls the constraint solvers, and so is blamed for an obligation that is false.
    pub(crate) calls_solvers: bool,
}

impl Inference {
    /// A rule with its justification.
    pub const fn new(
        label: &'static str,
        statement: &'static str,
        justify: Justification,
    ) -> Inference {
        Inference {
            justify: Some(justify),
            ..Inference::counted(label, statement)
        }
    }

    /// A kind of step that an [`Evaluator`](crate::Evaluator) counts, and proves by itself.
    pub const fn counted(label: &'static str, statement: &'static str) -> Inference {
        Inference {
            label,
            statement,
            guesses: false,
            redundant: None,
            justify: None,
            is_sequential: false,
            calls_solvers: false,
        }
    }

    /// Marks the rule as one whose steps are tried in order: each when the search from the one before is over.
    pub const fn sequential(self) -> Inference {
        Inference {
            is_sequential: true,
            ..self
        }
    }

    /// Marks the rule as one that calls the constraint solvers.
    pub const fn calling_solvers(self) -> Inference {
        Inference {
            calls_solvers: true,
            ..self
        }
    }

    /// Marks the rule as one that guesses.
    pub const fn guessing(self) -> Inference {
        Inference {
            guesses: true,
            ..self
        }
    }

    /// Marks the rule as one that no answer needs, for this reason.
    pub const fn redundant(self, reason: &'static str) -> Inference {
        Inference {
            redundant: Some(reason),
            ..self
        }
    }

    /// Whether `name` is the label, give or take brackets, case and separators.
    pub fn is_called(&self, name: &str) -> bool {
        fn letters(text: &str) -> impl Iterator<Item = char> {
            let kept = text.chars().filter(|c| !"[]-−_^ ".contains(*c));
            kept.map(|c| {
                if c == 'ˢ' {
                    's'
                } else {
                    c.to_ascii_lowercase()
                }
            })
        }
        letters(self.label).eq(letters(name))
    }
}

impl Program {
    /// Whether an inference rule is in use, that is, not taken out by `--without`.
    pub fn uses(&self, inference: &Inference) -> bool {
        !self.without.iter().any(|label| inference.is_called(label))
    }
}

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

#[derive(Clone)]
pub(crate) enum Edit {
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
    Promote(EquationId),
    Note(VariableId, Option<u32>),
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
    pub(crate) inference: &'static Inference,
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
    pub(crate) fn new(inference: &'static Inference, selected: EquationId) -> Step {
        let (side, guesses, edits) = (Side::Left, inference.guesses, [].into());
        Step {
            inference,
            selected,
            side,
            fails: false,
            guesses,
            is_pruned: false,
            choice: 0,
            edits,
            details: None,
        }
    }

    /// The rule applied.
    pub fn inference(&self) -> &'static Inference {
        self.inference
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
