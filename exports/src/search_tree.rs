//! A search tree spelled out for reading.

use narrowcert_kernel::{Logic, Problem, TermId};

use crate::{Snapshot, TraceStep};

/// The goals that a search has reached.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchTree {
    /// The calculus's name. For one that was made at run time this is a placeholder: see [`name`](Self::name).
    pub calculus: &'static str,
    /// The tables of the terms, with short variable names.
    pub problem: Problem,
    /// The initial goal, then the others, each after the one that it comes from.
    pub nodes: Vec<TreeNode>,
    /// The logic of the calculus, which decides the signs in the list of the program.
    pub logic: Option<Logic>,
    /// The name of a calculus that was made at run time.
    owned_name: Option<String>,
}

impl SearchTree {
    /// The tree with these parts.
    pub fn new(calculus: &'static str, problem: Problem, nodes: Vec<TreeNode>) -> SearchTree {
        SearchTree {
            calculus,
            problem,
            nodes,
            logic: None,
            owned_name: None,
        }
    }

    /// The same tree, of the calculus with this name.
    pub fn named(self, name: &str) -> SearchTree {
        let owned_name = (name != self.calculus).then(|| name.to_owned());
        SearchTree { owned_name, ..self }
    }

    /// The calculus's name, wherever the calculus was made.
    pub fn name(&self) -> &str {
        self.owned_name.as_deref().unwrap_or(self.calculus)
    }
}

/// A goal of a search tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeNode {
    /// The position of the goal that it comes from, and the step from there, without its goal.
    pub from: Option<(usize, TraceStep)>,
    /// The goal itself.
    pub goal: Snapshot,
    /// What became of it.
    pub fate: Fate,
}

/// What became of a goal in a search.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// Every step from it was taken.
    #[default]
    Expanded,
    /// It is solved, with these values for the initial goal's variables.
    Solved(Vec<(String, TermId)>),
    /// It is solved, but the kernel or the theory's checker rejects the answer.
    Rejected(Vec<(String, TermId)>),
    /// It is solved, but with these values a term in an obligation has none.
    Undefined(Vec<(String, TermId)>),
    /// It is solved, but these values do not keep to the file's declarations.
    IllTyped(Vec<(String, TermId)>),
    /// No rule applies to its selected equation.
    Stuck,
    /// A failure rule led to it.
    Failed,
    /// The search stopped before it had taken this many of the steps from it.
    CutOff(usize),
}
