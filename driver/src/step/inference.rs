//! What a step is an application of: a rule's label, its statement and its case of the soundness proof.

use std::fmt;
use std::sync::Arc;

use super::Step;
use crate::{Evidence, Fold, FoldError, Program};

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
        is_same_label(self.label, name)
    }
}

impl Program {
    /// Whether an inference rule is in use, that is, not taken out by `--without`.
    #[inline]
    pub fn uses(&self, inference: &Inference) -> bool {
        self.uses_label(inference.label)
    }

    /// Takes an inference rule out, as `--without` does.
    pub fn take_out(&mut self, label: &str) {
        self.without.push(label.to_owned());
    }

    #[inline]
    pub(crate) fn uses_label(&self, label: &str) -> bool {
        !self.without.iter().any(|name| is_same_label(label, name))
    }
}

/// Whether two labels are the same, give or take brackets, case and separators.
pub(crate) fn is_same_label(one: &str, other: &str) -> bool {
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
    letters(one).eq(letters(other))
}

/// An inference rule that is either a static [`Inference`] or made at run time. Cloning is cheap.
#[derive(Clone)]
pub struct OwnedInference {
    /// The rule itself, or for one that is made at run time, [`MADE_AT_RUN_TIME`].
    pub(crate) fixed: &'static Inference,
    made: Option<Arc<MadeInference>>,
}

type Justify =
    dyn Fn(&mut Fold<'_>, &Step, &[Evidence]) -> Result<Evidence, FoldError> + Send + Sync;

struct MadeInference {
    label: String,
    statement: String,
    guesses: bool,
    justify: Box<Justify>,
}

/// What [`Step::inference`] gives for a rule that has no static text.
static MADE_AT_RUN_TIME: Inference = Inference::counted("[?]", "a rule that was made at run time");

impl OwnedInference {
    /// A rule made at run time. See [`Inference`] for the first three, and [`Justification`] for the last.
    pub fn new(
        label: impl Into<String>,
        statement: impl Into<String>,
        guesses: bool,
        justify: impl Fn(&mut Fold<'_>, &Step, &[Evidence]) -> Result<Evidence, FoldError>
        + Send
        + Sync
        + 'static,
    ) -> OwnedInference {
        let made = MadeInference {
            label: label.into(),
            statement: statement.into(),
            guesses,
            justify: Box::new(justify),
        };
        OwnedInference {
            fixed: &MADE_AT_RUN_TIME,
            made: Some(Arc::new(made)),
        }
    }

    /// The static rule, unless it was made at run time.
    pub fn as_static(&self) -> Option<&'static Inference> {
        self.made.is_none().then_some(self.fixed)
    }

    /// The paper's label.
    #[inline]
    pub fn label(&self) -> &str {
        self.made
            .as_ref()
            .map_or(self.fixed.label, |made| &made.label)
    }

    /// Whether `name` is the label, give or take brackets, case and separators.
    pub fn is_called(&self, name: &str) -> bool {
        is_same_label(self.label(), name)
    }

    /// The rule in one line.
    pub fn statement(&self) -> &str {
        self.made
            .as_ref()
            .map_or(self.fixed.statement, |made| &made.statement)
    }

    /// Whether the fair search should charge for it.
    pub fn guesses(&self) -> bool {
        self.made
            .as_ref()
            .map_or(self.fixed.guesses, |made| made.guesses)
    }

    pub(crate) fn justify(
        &self,
        fold: &mut Fold<'_>,
        step: &Step,
        premises: &[Evidence],
    ) -> Result<Evidence, FoldError> {
        match (&self.made, self.fixed.justify) {
            (Some(made), _) => (made.justify)(fold, step, premises),
            (None, Some(justify)) => justify(fold, step, premises),
            (None, None) => Err(FoldError("the rule has no justification")),
        }
    }
}

impl From<&'static Inference> for OwnedInference {
    fn from(fixed: &'static Inference) -> OwnedInference {
        OwnedInference { fixed, made: None }
    }
}

impl fmt::Debug for OwnedInference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.label())
    }
}
