//! An expression graph, as an engine that shares subterms has it between two steps.

use narrowcert_kernel::{SymbolId, TermId};

/// The goal and the open conditions, in which a node may be the argument of several.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpressionGraph {
    /// They form no cycle.
    pub nodes: Vec<GraphNode>,
    /// The position of the call that the next step rewrites.
    pub redex: Option<usize>,
}

impl ExpressionGraph {
    /// Adds a node without arguments, and returns its position.
    pub fn add(&mut self, label: GraphLabel) -> usize {
        let arguments = Vec::new();
        self.nodes.push(GraphNode { label, arguments });
        self.nodes.len() - 1
    }
}

/// A node of an expression graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphNode {
    /// What it shows.
    pub label: GraphLabel,
    /// The positions of its arguments.
    pub arguments: Vec<usize>,
}

/// What a node of an expression graph is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphLabel {
    /// `⋈`, above the sides of an equation.
    Equation,
    /// A variable of the goal, above its value.
    Binding(String),
    /// A function or a constructor.
    Symbol(SymbolId),
    /// A whole constructor term, of the trace's problem.
    Value(TermId),
    /// An unbound variable. Two nodes are two variables, whatever their names.
    Variable(String),
    /// What there is no room for.
    Cut,
}
