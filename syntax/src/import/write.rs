//! Writes what was read from a foreign file as `.nar` text, clause for clause.

use std::fmt::Write;

use narrowcert_kernel::Role;
use rustc_hash::FxHashMap;

use super::Format;
use crate::ast::{Clause, Equation, NodeHead, NodeId, Rule, Scheme, TypeNode};
use crate::lexer::{infix, quote};
use crate::{Program, deep};

impl Program {
    /// The program and its goals as a `.nar` file. One that is a `.nar` file already stays as it is.
    pub fn to_nar(&self) -> String {
        if Format::of(self.source.text()) == Format::Nar {
            return self.source.text().to_owned();
        }
        let semantics = self
            .semantics
            .iter()
            .map(|logic| format!("semantics {}.\n", logic.name()));
        let rules = self.rules.iter().map(|rule| rule_text(rule) + "\n");
        let goals = self
            .goals
            .iter()
            .map(|goal| format!("?- {}.\n", goal.text()));
        let parts = [
            semantics.collect(),
            self.declarations_text(),
            rules.collect(),
            goals.collect(),
        ];
        parts
            .into_iter()
            .filter(|part: &String| !part.is_empty())
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn declarations_text(&self) -> String {
        let mut data = Vec::new();
        let mut positions = FxHashMap::default();
        let mut functions = String::new();
        for declaration in &self.declarations {
            let name = quote(&declaration.name);
            let scheme = &declaration.scheme;
            let mut arguments = Vec::new();
            let mut result = scheme.0.len() as u32 - 1;
            if declaration.role != Role::Constructor {
                let _ = writeln!(functions, "{name} : {}.", ty(scheme, result));
                continue;
            }
            while let TypeNode::Arrow(argument, rest) = scheme.0[result as usize] {
                arguments.push(ty(scheme, argument));
                result = rest;
            }
            let position = *positions
                .entry(ty(scheme, result))
                .or_insert_with_key(|sort| {
                    data.push((sort.clone(), Vec::new()));
                    data.len() - 1
                });
            let arguments = if arguments.is_empty() {
                String::new()
            } else {
                format!("({})", arguments.join(", "))
            };
            data[position].1.push(format!("{name}{arguments}"));
        }
        let data = data
            .iter()
            .map(|(sort, constructors)| format!("data {sort} = {}.\n", constructors.join(" | ")));
        data.chain([functions]).collect()
    }
}

fn ty(scheme: &Scheme, at: u32) -> String {
    match &scheme.0[at as usize] {
        &TypeNode::Arrow(argument, result) => deep(|| match scheme.0[argument as usize] {
            TypeNode::Arrow(..) => format!("({}) -> {}", ty(scheme, argument), ty(scheme, result)),
            _ => format!("{} -> {}", ty(scheme, argument), ty(scheme, result)),
        }),
        TypeNode::Sort(name) => quote(name).into_owned(),
        TypeNode::Parameter(_) | TypeNode::Apply(..) => {
            unreachable!("no foreign format is polymorphic")
        }
    }
}

pub(crate) fn rule_text(rule: &Rule) -> String {
    let mut writer = SourceWriter::new(&rule.clause);
    writer.pair(rule.left, "->", rule.right);
    writer.equations(" if ", &rule.conditions);
    writer.text + "."
}

/// Equations between commas.
pub(super) fn equations(clause: &Clause, equations: &[Equation]) -> String {
    let mut writer = SourceWriter::new(clause);
    writer.equations("", equations);
    writer.text
}

struct SourceWriter<'a> {
    clause: &'a Clause,
    /// What the names of bound variables start with. No symbol of the clause is it and a number.
    stem: String,
    text: String,
}

impl SourceWriter<'_> {
    fn new(clause: &Clause) -> SourceWriter<'_> {
        let mut stem = "x".to_owned();
        let is_number = |rest: &str| rest.parse::<u32>().is_ok();
        while clause
            .symbols
            .iter()
            .any(|name| name.strip_prefix(&stem).is_some_and(is_number))
        {
            stem.push('_');
        }
        SourceWriter {
            clause,
            stem,
            text: String::new(),
        }
    }

    fn equations(&mut self, before: &str, equations: &[Equation]) {
        for (position, equation) in equations.iter().enumerate() {
            self.text
                .push_str(if position == 0 { before } else { ", " });
            self.pair(equation.left, equation.operator.symbol(), equation.right);
        }
    }

    fn pair(&mut self, left: NodeId, sign: &str, right: NodeId) {
        let is_operator = infix(sign).is_some();
        self.term(left, is_operator);
        let _ = write!(self.text, " {sign} ");
        self.term(right, is_operator);
    }

    fn term(&mut self, node: NodeId, is_operand: bool) {
        deep(|| self.node(node, is_operand));
    }

    fn node(&mut self, node: NodeId, is_operand: bool) {
        let clause = self.clause;
        let mut arguments = self.clause.arguments(node);
        let (open, close) = if is_operand { ("(", ")") } else { ("", "") };
        match (clause.node(node).head, arguments) {
            (NodeHead::Symbol(f), &[left, right])
                if infix(&clause.symbols[f as usize]).is_some() =>
            {
                self.text.push_str(open);
                self.pair(left, &clause.symbols[f as usize], right);
                return self.text.push_str(close);
            }
            // Bare, this word would start the conditions.
            (NodeHead::Symbol(f), []) if &*clause.symbols[f as usize] == "if" => {
                self.text.push_str("'if'")
            }
            (NodeHead::Symbol(f), _) => self.text.push_str(&quote(&clause.symbols[f as usize])),
            (NodeHead::Variable(x), _) => self.text.push_str(&clause.variables[x as usize]),
            (NodeHead::Bound(binder), _) => _ = write!(self.text, "{}{}", self.stem, binder + 1),
            (NodeHead::Lambda(binder), _) => {
                let (open, close) = if arguments.len() > 1 {
                    ("(", ")")
                } else {
                    (open, close)
                };
                let _ = write!(self.text, "{open}\\{}{}. ", self.stem, binder + 1);
                self.term(arguments[0], false);
                self.text.push_str(close);
                arguments = &arguments[1..];
            }
        }
        for (position, &argument) in arguments.iter().enumerate() {
            self.text.push_str(if position == 0 { "(" } else { ", " });
            self.term(argument, false);
        }
        self.text
            .push_str(if arguments.is_empty() { "" } else { ")" });
    }
}
