//! `let` and `where`. A bound term becomes the argument of a function whose right side is the body, so it is shared.

use std::collections::BTreeSet;

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::captions::{Caption, Piece};
use super::flat::{Construct, Head, Kind, SymbolIndex, TermIndex, VariableIndex};
use super::lift::{Body, Lifted, Lifter};
use super::scopes::Meaning;
use crate::Diagnostic;
use crate::ast::NodeId;
use crate::forms::Form;

/// `pattern = term`, or `X free`.
struct Value {
    /// The pattern as it is written.
    node: NodeId,
    pattern: TermIndex,
    variables: BTreeSet<VariableIndex>,
    term: Option<TermIndex>,
}

impl Lifter<'_, '_> {
    pub fn let_in(&mut self, node: NodeId) -> Lifted<Body> {
        let clause = self.clause;
        let (&body, bindings) = clause.arguments(node).split_first().expect("it has a body");
        let (rules, others): (Vec<NodeId>, Vec<NodeId>) = bindings
            .iter()
            .partition(|&&binding| clause.form(binding) == Some(Form::Rule));
        let mut functions = Vec::new();
        for &rule in &rules {
            functions.push(self.function_of(rule)?);
        }
        for (&rule, function) in rules.iter().zip(functions) {
            self.local_rule(rule, function)?;
        }
        let mut values = Vec::new();
        for binding in others {
            values.push(self.value(binding)?);
        }

        let mut inner = self.body(body)?;
        let mut rest = Piece::Source(clause.node(body).span);
        for position in self.order(&values)?.into_iter().rev() {
            inner = (self.bind(&values[position], inner, rest, node), Vec::new());
            rest = Piece::Words("…".to_owned());
        }
        Ok(inner)
    }

    fn function_of(&mut self, rule: NodeId) -> Lifted<SymbolIndex> {
        let left = self.clause.arguments(rule)[0];
        let Some(Meaning::Function(number)) = self.scopes.meanings[left as usize] else {
            return Err(self.bound_twice(left));
        };
        if let Some(function) = self.functions[number] {
            return Ok(function);
        }
        let name = self.clause.name_at(left);
        let caption = vec![Piece::Words(name.to_owned())];
        let function = self.local(Construct::Other, left, caption);
        self.functions[number] = Some(function);
        Ok(function)
    }

    fn local_rule(&mut self, rule: NodeId, function: SymbolIndex) -> Lifted<()> {
        let sides = self.clause.arguments(rule);
        let patterns = self.terms(self.clause.arguments(sides[0]))?;
        let body = self.body(sides[1])?;
        self.define(function, patterns, body, rule);
        let unknowns = self.scopes.unknowns.remove(&rule).unwrap_or_default();
        let first = self.first_variable;
        self.add_unknowns(function, unknowns.into_iter().map(|own| first + own));
        Ok(())
    }

    fn add_unknowns(&mut self, function: SymbolIndex, new: impl Iterator<Item = VariableIndex>) {
        let local = self.flat.symbols[function].local.as_mut();
        local.expect("the function is local").unknowns.extend(new);
    }

    fn bound_twice(&self, node: NodeId) -> Diagnostic {
        Diagnostic::new("this name is bound twice in one `let` or `where`")
            .on(self.clause.place(node), "")
    }

    fn value(&mut self, binding: NodeId) -> Lifted<Value> {
        let sides = self.clause.arguments(binding);
        let node = sides[0];
        let pattern = self.term(node)?;
        if let Head::Symbol(symbol) = self.flat.terms[pattern].head {
            let symbol = &self.flat.symbols[symbol];
            if symbol.kind != Kind::Constructor || symbol.scheme.is_none() {
                return Err(Diagnostic::new(
                    "the left side of `=` must be a name, or start with a declared constructor",
                )
                .on(self.clause.place(node), "")
                .note("a local function is defined with `->`, as in `square(X) -> X * X`"));
            }
        }
        let mut variables = BTreeSet::new();
        self.flat.heads(vec![pattern], |head| {
            if let Head::Variable(variable) = head {
                variables.insert(variable);
            }
        });
        let term = sides.get(1).map(|&term| self.term(term)).transpose()?;
        Ok(Value {
            node,
            pattern,
            variables,
            term,
        })
    }

    /// The positions of the values, each after those that it uses.
    fn order(&self, values: &[Value]) -> Lifted<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::new();
        let mut binder = FxHashMap::default();
        for value in values {
            let own = graph.add_node(());
            for &variable in &value.variables {
                if binder.insert(variable, own).is_some() {
                    return Err(self.bound_twice(value.node));
                }
            }
        }
        for (position, value) in values.iter().enumerate() {
            for variable in self.needs(value) {
                if let Some(&earlier) = binder.get(&variable) {
                    graph.add_edge(earlier, NodeIndex::new(position), ());
                }
            }
        }
        match toposort(&graph, None) {
            Ok(order) => Ok(order.into_iter().map(NodeIndex::index).collect()),
            Err(cycle) => Err(Diagnostic::new("this value is defined in terms of itself")
                .on(self.clause.place(values[cycle.node_id().index()].node), "")
                .note("only a function may be recursive: write `->` for `=`, and each use is evaluated anew")),
        }
    }

    /// The variables in a value's term, and in the local functions that it may call.
    fn needs(&self, value: &Value) -> BTreeSet<VariableIndex> {
        let mut variables = BTreeSet::new();
        let mut entered = FxHashSet::default();
        let mut terms = Vec::from_iter(value.term);
        while !terms.is_empty() {
            self.flat
                .heads(std::mem::take(&mut terms), |head| match head {
                    Head::Variable(variable) => _ = variables.insert(variable),
                    Head::Symbol(function) => {
                        let symbol = &self.flat.symbols[function];
                        if symbol.local.is_some() && entered.insert(function) {
                            for rule in &symbol.rules {
                                terms.extend(rule.body());
                                terms.extend(&rule.patterns);
                            }
                        }
                    }
                });
        }
        variables
    }

    /// The call that evaluates `inner` with the value bound. `rest` is how `inner` is shown.
    fn bind(&mut self, value: &Value, inner: Body, rest: Piece, node: NodeId) -> TermIndex {
        let words = |text: &str| Piece::Words(text.to_owned());
        let start = [
            words("let "),
            Piece::Source(self.clause.node(value.node).span),
        ];
        let mut caption = Caption::from(start);
        let Some(term) = value.term else {
            caption.extend([words(" free in "), rest]);
            let function = self.local(Construct::Other, node, caption);
            self.define(function, Vec::new(), inner, node);
            self.add_unknowns(function, value.variables.iter().copied());
            return self.push(Head::Symbol(function), Vec::new(), node);
        };
        caption.extend([
            words(" = "),
            Piece::Argument(0),
            words(" in "),
            rest.clone(),
        ]);
        let (pattern, body) = match self.flat.terms[value.pattern].head {
            Head::Variable(_) => (value.pattern, inner),
            Head::Symbol(_) => self.unpack(value, inner, rest, node),
        };
        let function = self.local(Construct::Other, node, caption);
        self.define(function, vec![pattern], body, node);
        self.push(Head::Symbol(function), vec![term], node)
    }

    /// A pattern is matched only when one of its variables is needed. So the whole value is bound to a new
    /// variable, and each of the pattern's to a call that selects from that.
    fn unpack(
        &mut self,
        value: &Value,
        inner: Body,
        rest: Piece,
        node: NodeId,
    ) -> (TermIndex, Body) {
        let words = |text: &str| Piece::Words(text.to_owned());
        let whole = Head::Variable(self.new_variable());
        let pattern = Piece::Source(self.clause.node(value.node).span);
        let mut caption = vec![words("let ")];
        let mut parameters = Vec::new();
        let mut selections = Vec::new();
        for (position, &variable) in value.variables.iter().enumerate() {
            let name = self.flat.variables[variable];
            let selection = vec![
                words("case "),
                Piece::Argument(0),
                words(" of "),
                pattern.clone(),
                words(&format!(" -> {name}")),
            ];
            let selector = self.local(Construct::Other, value.node, selection);
            let part = self.push(Head::Variable(variable), Vec::new(), value.node);
            let body = (part, Vec::new());
            self.define(selector, vec![value.pattern], body, value.node);
            let argument = self.push(whole, Vec::new(), value.node);
            selections.push(self.push(Head::Symbol(selector), vec![argument], value.node));
            parameters.push(part);
            let separator = if position == 0 { "" } else { "; " };
            caption.push(words(&format!("{separator}{name} = ")));
            caption.push(Piece::Argument(position));
        }
        caption.extend([words(" in "), rest]);
        let function = self.local(Construct::Other, node, caption);
        self.define(function, parameters, inner, node);
        let call = self.push(Head::Symbol(function), selections, node);
        (self.push(whole, Vec::new(), value.node), (call, Vec::new()))
    }
}
