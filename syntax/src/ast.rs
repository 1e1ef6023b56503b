//! The syntax tree, which the parser and the importers produce.
//!
//! The terms of a clause lie in one flat arena, arguments first, so that most passes are a loop over it.

use std::sync::Arc;

use narrowcert_kernel::{Operator, Part, Role};

use crate::{Diagnostic, Source, Span};

pub(crate) type Name = Arc<str>;

/// A position in [`Clause::nodes`].
pub(crate) type NodeId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeHead {
    /// A position in [`Clause::symbols`].
    Symbol(u32),
    /// A position in [`Clause::variables`].
    Variable(u32),
    /// The variable of the abstraction with this number.
    Bound(u32),
    /// An abstraction, numbered within its clause. Its first argument is the body; it is applied to the others.
    Lambda(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub head: NodeHead,
    /// Where its arguments end. They start where those of the node before end.
    arguments_end: u32,
    pub span: Span,
}

/// Where the variable of an abstraction is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binder {
    pub name: Span,
    /// From the backslash to the end of the body.
    pub abstraction: Span,
}

/// The type that a foreign file declares for a variable.
#[derive(Clone, Debug)]
pub(crate) struct Ascription {
    /// A `Variable`, or the variable of a `Lambda`.
    pub subject: NodeHead,
    pub scheme: Arc<Scheme>,
}

/// The terms of one rule, goal or answer. Every node is part of one of them.
#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub source: Arc<Source>,
    pub span: Span,
    pub nodes: Vec<Node>,
    arguments: Vec<NodeId>,
    pub symbols: Vec<Name>,
    /// In order of first occurrence. Each `_` has an entry of its own.
    pub variables: Vec<Name>,
    pub binders: Vec<Binder>,
    pub ascriptions: Vec<Ascription>,
    /// Whether it is in the syntax that the prelude brings, and so may have [forms](crate::forms).
    pub is_everyday: bool,
    /// How its conditions or its goal's equations combine. It is empty for a plain conjunction.
    pub shape: Vec<Part>,
}

impl Clause {
    pub fn new(source: Arc<Source>) -> Clause {
        let (span, nodes, arguments, symbols, variables, shape) = Default::default();
        Clause {
            source,
            span,
            nodes,
            arguments,
            symbols,
            variables,
            binders: Vec::new(),
            ascriptions: Vec::new(),
            is_everyday: false,
            shape,
        }
    }

    /// Hands over what has been built, and keeps the buffers for the next clause.
    pub fn take(&mut self, span: Span) -> Clause {
        Clause {
            source: self.source.clone(),
            span,
            nodes: take_exact(&mut self.nodes),
            arguments: take_exact(&mut self.arguments),
            symbols: take_exact(&mut self.symbols),
            variables: take_exact(&mut self.variables),
            binders: std::mem::take(&mut self.binders),
            ascriptions: std::mem::take(&mut self.ascriptions),
            is_everyday: self.is_everyday,
            shape: take_exact(&mut self.shape),
        }
    }

    pub fn push(&mut self, head: NodeHead, arguments: &[NodeId], span: Span) -> NodeId {
        self.arguments.extend_from_slice(arguments);
        self.nodes.push(Node {
            head,
            arguments_end: self.arguments.len() as u32,
            span,
        });
        self.nodes.len() as NodeId - 1
    }

    /// Removes the last node and appends its arguments to `arguments`, so that it can be given more.
    pub fn reopen(&mut self, arguments: &mut Vec<NodeId>) -> Node {
        let node = self.nodes.pop().expect("a term was just built");
        arguments.extend(
            self.arguments
                .drain(self.nodes.last().map_or(0, |n| n.arguments_end as usize)..),
        );
        node
    }

    /// Drops the nodes from this position on.
    pub fn truncate(&mut self, length: usize) {
        self.nodes.truncate(length);
        let end = self.nodes.last().map_or(0, |last| last.arguments_end);
        self.arguments.truncate(end as usize);
    }

    /// Notes the variable of an abstraction, and gives its number.
    pub fn add_binder(&mut self, name: Span) -> u32 {
        self.binders.push(Binder {
            name,
            abstraction: name,
        });
        self.binders.len() as u32 - 1
    }

    pub fn binder_name(&self, binder: u32) -> &str {
        &self.source.text()[self.binders[binder as usize].name.range()]
    }

    /// The name at the head of a node.
    pub fn name_at(&self, id: NodeId) -> &str {
        match self.node(id).head {
            NodeHead::Symbol(symbol) => &self.symbols[symbol as usize],
            NodeHead::Variable(variable) => &self.variables[variable as usize],
            NodeHead::Bound(binder) | NodeHead::Lambda(binder) => self.binder_name(binder),
        }
    }

    pub fn whole(&self) -> Place<'_> {
        Place {
            source: &self.source,
            span: self.span,
        }
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    pub fn arguments(&self, id: NodeId) -> &[NodeId] {
        let start = id
            .checked_sub(1)
            .map_or(0, |before| self.node(before).arguments_end);
        &self.arguments[start as usize..self.node(id).arguments_end as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = (NodeId, NodeHead, &[NodeId])> {
        (0..self.nodes.len() as NodeId).map(|id| (id, self.node(id).head, self.arguments(id)))
    }

    pub fn place(&self, id: NodeId) -> Place<'_> {
        Place {
            source: &self.source,
            span: self.node(id).span,
        }
    }
}

fn take_exact<T>(buffer: &mut Vec<T>) -> Vec<T> {
    if buffer.len() > 4096 {
        return std::mem::take(buffer);
    }
    let mut exact = Vec::with_capacity(buffer.len());
    exact.append(buffer);
    exact
}

/// A span with its source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place<'a> {
    pub source: &'a Arc<Source>,
    pub span: Span,
}

impl Diagnostic {
    pub(crate) fn on(self, place: Place<'_>, label: impl Into<String>) -> Diagnostic {
        self.at(place.source, place.span, label)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Equation {
    pub left: NodeId,
    pub operator: Operator,
    pub right: NodeId,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub clause: Clause,
    pub left: NodeId,
    pub right: NodeId,
    pub conditions: Vec<Equation>,
}

/// A declared type. Its size is at most `MAX_TYPE_SIZE`, and it is flat: entries refer to earlier entries, and
/// the last is the whole.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scheme(pub Vec<TypeNode>);

#[derive(Clone, Debug)]
pub(crate) enum TypeNode {
    Sort(Name),
    Parameter(Name),
    /// A sort applied to one more argument.
    Apply(u32, u32),
    Arrow(u32, u32),
}

impl Scheme {
    pub fn push(&mut self, node: TypeNode) -> u32 {
        self.0.push(node);
        self.0.len() as u32 - 1
    }

    /// Adds a sort with these arguments.
    pub fn applied(&mut self, sort: &str, arguments: &[u32]) -> u32 {
        let mut ty = self.push(TypeNode::Sort(sort.into()));
        for &argument in arguments {
            ty = self.push(TypeNode::Apply(ty, argument));
        }
        ty
    }

    /// The `list` of `A -> list(A)`.
    pub fn result_sort(&self) -> Option<&str> {
        let mut at = self.0.len() as u32 - 1;
        loop {
            match &self.0[at as usize] {
                &TypeNode::Arrow(_, inner) | &TypeNode::Apply(inner, _) => at = inner,
                TypeNode::Sort(name) => return Some(name),
                TypeNode::Parameter(_) => return None,
            }
        }
    }

    /// A text that two schemes share just if they are the same but for the names of their variables.
    pub fn canonical(&self) -> String {
        let mut parameters = Vec::new();
        let mut text = String::new();
        let mut pending = vec![self.0.len() as u32 - 1];
        while let Some(at) = pending.pop() {
            match &self.0[at as usize] {
                TypeNode::Sort(name) => text += &format!("{name:?}"),
                TypeNode::Parameter(name) => {
                    parameters.push(name);
                    let first = parameters.iter().position(|&known| known == name);
                    text += &format!("{first:?}");
                }
                node @ (TypeNode::Apply(a, b) | TypeNode::Arrow(a, b)) => {
                    text.push(if matches!(node, TypeNode::Apply(..)) {
                        '@'
                    } else {
                        '>'
                    });
                    pending.extend([b, a]);
                }
            }
        }
        text
    }

    /// The number of arrows at the top.
    pub fn arity(&self) -> usize {
        let result = |&at: &usize| match self.0[at] {
            TypeNode::Arrow(_, result) => Some(result as usize),
            _ => None,
        };
        std::iter::successors(Some(self.0.len() - 1), result).count() - 1
    }

    pub fn has_functional_argument(&self) -> bool {
        self.0
            .iter()
            .filter(|node| matches!(node, TypeNode::Arrow(..)))
            .count()
            > self.arity()
    }

    pub fn is_polymorphic(&self) -> bool {
        self.0
            .iter()
            .any(|node| matches!(node, TypeNode::Parameter(_) | TypeNode::Apply(..)))
    }
}

/// A symbol's declared role and type.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub name: Name,
    pub role: Role,
    pub scheme: Scheme,
    pub source: Arc<Source>,
    pub span: Span,
}

impl Declaration {
    pub fn place(&self) -> Place<'_> {
        Place {
            source: &self.source,
            span: self.span,
        }
    }
}
