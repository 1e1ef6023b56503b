//! The forms of the everyday syntax. In the syntax tree each is a symbol that no user can write.

use crate::ast::{Clause, NodeHead, NodeId};

/// A form, and in the comments its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Another form, and whatever that is applied to.
    Group,
    /// A condition and one or two branches.
    If,
    /// A term, then a `Rule` with a pattern on its left for each alternative.
    Case,
    /// A body, then patterns.
    Abstraction,
    /// An operator without arguments, and its right operand.
    Section,
    /// A body, then bindings: `Value`, `Free` or `Rule`.
    Let,
    /// A pattern and a term.
    Value,
    /// A variable.
    Free,
    /// A left side and a right side.
    Rule,
    /// A right side, then the two sides of each condition.
    Conditional,
}

const NAMES: [(Form, &str); 10] = [
    (Form::Group, "§group"),
    (Form::If, "§if"),
    (Form::Case, "§case"),
    (Form::Abstraction, "§abstraction"),
    (Form::Section, "§section"),
    (Form::Let, "§let"),
    (Form::Value, "§value"),
    (Form::Free, "§free"),
    (Form::Rule, "§rule"),
    (Form::Conditional, "§conditional"),
];

/// What the symbol for a character starts with. The character follows.
pub(crate) const CHARACTER: &str = "§character ";

impl Form {
    pub fn name(self) -> &'static str {
        let entry = NAMES.iter().find(|(form, _)| *form == self);
        entry.expect("every form has a name").1
    }
}

impl Clause {
    /// The name of the symbol at the head of a node.
    pub fn symbol_at(&self, node: NodeId) -> Option<&str> {
        match self.node(node).head {
            NodeHead::Symbol(symbol) => Some(&self.symbols[symbol as usize]),
            _ => None,
        }
    }

    pub fn form(&self, node: NodeId) -> Option<Form> {
        let name = self.symbol_at(node).filter(|_| self.is_everyday)?;
        let entry = NAMES.iter().find(|(_, own)| *own == name);
        entry.map(|&(form, _)| form)
    }
}
