//! What a certificate gives the machine.

use crate::refutation::Model;
use crate::{Claim, TermId, VariableId};

/// An answer. A variable that is not listed stands for itself.
pub type Bindings = Vec<(VariableId, TermId)>;

/// A node of a decision tree. It acts on the rules that remain there, which at the root are all the
/// rules of one function, in the program's order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// Looks at the argument that must match one of the first rule's constructor patterns: the one
    /// with this position among those that are left, from left to right. There is a subtree for each
    /// constructor that a rule has there, in order of first occurrence.
    Inspect(u32),
    /// Each rule's next condition compares one and the same term with a constant. The term becomes
    /// a further argument in front, and the constants its patterns. There is one subtree.
    Guard,
    /// Divides the rules into runs of these lengths. Each is an alternative, with a subtree.
    Choose(Vec<u32>),
    /// Applies the one rule that remains.
    Apply,
}

/// The nodes of a tree, each before its subtrees.
pub type DecisionTree = Vec<Decision>;

/// A proof that a claim's answer is a solution.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// One for each function that has rules, in the order of the signature.
    pub trees: Vec<DecisionTree>,
    /// The most steps that the run may take. A step enters a call, or takes one of several alternatives.
    pub fuel: u64,
    /// The alternative to take wherever there are several, counted from 0.
    pub choices: Vec<u32>,
}

/// The statement that each solution of a goal in GORC is an instance of one of some answers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AllSolutions {
    /// The logic, the program and the goal. Its own answer plays no part.
    pub claim: Claim,
    /// The answers, whose terms are in the claim's table. If there are none, there is no solution.
    pub answers: Vec<Bindings>,
}

/// A proof of [`AllSolutions`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RunTree {
    /// One for each function that has rules, in the order of the signature.
    pub trees: Vec<DecisionTree>,
    /// The most steps that all branches together may take.
    pub fuel: u64,
    /// What closes each branch that does not fail, from the first alternative to the last.
    pub ends: Vec<End>,
    /// Models of the rules, for the ends that name one.
    pub models: Vec<Model>,
}

/// What closes a branch of a tree of runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// The branch solves the goal, with an instance of the answer at this position.
    Answer(u32),
    /// A model refutes the equations that the branch has yet to solve.
    Refuted {
        /// The branch is about to enter a call, and so many have been entered since the last end.
        calls: u64,
        /// The position of the model.
        model: u32,
    },
}
