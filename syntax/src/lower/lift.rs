//! From clauses to the flat program. Each abstraction, `if`, `case` and `let` becomes a function of its own.

use std::collections::BTreeSet;

use dashu_int::UBig;
use narrowcert_kernel::Operator;
use rustc_hash::FxHashSet;

use super::captions::{Caption, Piece};
use super::flat::{
    Construct, Equation, Flat, Head, Kind, Local, Origin, Query, Rule, Symbol, SymbolIndex, Term,
    TermIndex, VariableIndex,
};
use super::scopes::{Meaning, Scopes};
use super::signature::Signature;
use crate::ast::{self, Clause, NodeHead, NodeId, Place};
use crate::forms::{self, Form};
use crate::limits::MAX_DIGITS;
use crate::notation::numeral;
use crate::{Diagnostic, lexer};

pub(super) type Lifted<T> = Result<T, Diagnostic>;

/// A right side and its conditions.
pub(super) type Body = (TermIndex, Vec<Equation>);

/// Lifts one clause.
pub(super) struct Lifter<'a, 'b> {
    pub flat: &'b mut Flat<'a>,
    signature: &'b mut Signature<'a>,
    pub clause: &'a Clause,
    pub scopes: Scopes<'a>,
    origin: Origin,
    owner: Option<SymbolIndex>,
    /// The clause's variables and terms start here.
    pub first_variable: VariableIndex,
    first_term: TermIndex,
    /// The symbol for each local function that has a name.
    pub functions: Vec<Option<SymbolIndex>>,
    /// Every local function, with what its name is made from.
    locals: Vec<(SymbolIndex, Caption)>,
}

impl<'a> Flat<'a> {
    pub fn add_rule(
        &mut self,
        signature: &mut Signature<'a>,
        rule: &'a ast::Rule,
        origin: Origin,
    ) -> Lifted<()> {
        let clause = &rule.clause;
        let mut roots = vec![rule.left, rule.right];
        roots.extend(sides(&rule.conditions));
        let mut lifter = Lifter::new(self, signature, clause, &roots, origin);
        let owner = lifter.global(rule.left)?;
        if lifter.flat.symbols[owner].origin != origin && origin == Origin::User {
            let message = "a rule cannot start with this, since it is built in";
            return Err(Diagnostic::new(message).on(clause.place(rule.left), ""));
        }
        lifter.owner = Some(owner);
        let patterns = lifter.terms(clause.arguments(rule.left))?;
        let (right, mut conditions) = lifter.body(rule.right)?;
        conditions.extend(lifter.equations(&rule.conditions)?);
        let lifted = Rule {
            patterns,
            right,
            conditions,
            place: clause.whole(),
        };
        let solves = lifter.solves(&lifted);
        let uses = lifter.finish();
        let symbol = &mut self.symbols[owner];
        symbol.rules.push(lifted);
        symbol.uses.extend(uses);
        symbol.solves |= solves;
        Ok(())
    }

    /// Lifts a goal or an answer, and also gives the symbols that it mentions.
    pub fn add_query(
        &mut self,
        signature: &mut Signature<'a>,
        clause: &'a Clause,
        equations: &[ast::Equation],
    ) -> Lifted<(Query, BTreeSet<SymbolIndex>)> {
        let roots = Vec::from_iter(sides(equations));
        let mut lifter = Lifter::new(self, signature, clause, &roots, Origin::User);
        let equations = lifter.equations(equations)?;
        let first = lifter.first_variable;
        let query = Query {
            equations,
            variables: (first..first + clause.variables.len()).collect(),
        };
        Ok((query, lifter.finish()))
    }
}

pub(crate) fn sides(equations: &[ast::Equation]) -> impl Iterator<Item = NodeId> {
    equations.iter().flat_map(|it| [it.left, it.right])
}

impl<'a, 'b> Lifter<'a, 'b> {
    fn new(
        flat: &'b mut Flat<'a>,
        signature: &'b mut Signature<'a>,
        clause: &'a Clause,
        roots: &[NodeId],
        origin: Origin,
    ) -> Lifter<'a, 'b> {
        let scopes = Scopes::of(clause, roots);
        let first_variable = flat.variables.len();
        flat.variables.extend(&scopes.variables);
        Lifter {
            first_term: flat.terms.len(),
            functions: vec![None; scopes.functions],
            flat,
            signature,
            clause,
            scopes,
            origin,
            owner: None,
            first_variable,
            locals: Vec::new(),
        }
    }

    fn equations(&mut self, equations: &[ast::Equation]) -> Lifted<Vec<Equation>> {
        let mut lifted = Vec::new();
        for equation in equations {
            lifted.push(Equation {
                left: self.term(equation.left)?,
                operator: equation.operator,
                right: self.term(equation.right)?,
            });
        }
        Ok(lifted)
    }

    pub fn push(&mut self, head: Head, arguments: Vec<TermIndex>, node: NodeId) -> TermIndex {
        self.flat.terms.push(Term {
            head,
            arguments,
            place: self.clause.place(node),
            is_literal: false,
        });
        self.flat.terms.len() - 1
    }

    fn built_in(&mut self, name: &str, arguments: Vec<TermIndex>, node: NodeId) -> TermIndex {
        self.push(Head::Symbol(self.flat.prelude[name]), arguments, node)
    }

    pub fn new_variable(&mut self) -> VariableIndex {
        self.flat.variables.push("X");
        self.flat.variables.len() - 1
    }

    pub fn terms(&mut self, nodes: &[NodeId]) -> Lifted<Vec<TermIndex>> {
        nodes.iter().map(|&node| self.term(node)).collect()
    }

    pub fn term(&mut self, node: NodeId) -> Lifted<TermIndex> {
        crate::deep(|| {
            let arguments = self.clause.arguments(node);
            match self.clause.form(node) {
                Some(Form::Group) => {
                    let function = self.term(arguments[0])?;
                    self.applied(function, &arguments[1..])
                }
                Some(Form::If) => self.if_then_else(node),
                Some(Form::Case) => self.case(node),
                Some(Form::Abstraction) => {
                    let patterns = self.terms(&arguments[1..])?;
                    self.abstraction(node, patterns, arguments[0])
                }
                Some(Form::Section) => self.section(node),
                Some(Form::Let) => Ok(self.let_in(node)?.0),
                Some(form) => unreachable!("the parser puts {form:?} only inside another form"),
                None => self.plain(node),
            }
        })
    }

    /// The right side of a rule, which may have conditions and a `where` around them.
    pub fn body(&mut self, node: NodeId) -> Lifted<Body> {
        match self.clause.form(node) {
            Some(Form::Let) => crate::deep(|| self.let_in(node)),
            Some(Form::Conditional) => {
                let terms = self.terms(self.clause.arguments(node))?;
                let conditions = terms[1..].chunks(2).map(|sides| Equation {
                    left: sides[0],
                    operator: Operator::Strict,
                    right: sides[1],
                });
                Ok((terms[0], conditions.collect()))
            }
            _ => Ok((self.term(node)?, Vec::new())),
        }
    }

    fn applied(&mut self, function: TermIndex, arguments: &[NodeId]) -> Lifted<TermIndex> {
        let arguments = self.terms(arguments)?;
        self.flat.terms[function].arguments.extend(arguments);
        Ok(function)
    }

    fn plain(&mut self, node: NodeId) -> Lifted<TermIndex> {
        let arguments = self.clause.arguments(node);
        if matches!(self.clause.node(node).head, NodeHead::Lambda(_)) {
            let function = self.lambda(node)?;
            return self.applied(function, &arguments[1..]);
        }
        let head = match self.scopes.meanings[node as usize] {
            Some(Meaning::Variable(variable)) => Head::Variable(self.first_variable + variable),
            Some(Meaning::Function(function)) => {
                Head::Symbol(self.functions[function].expect("its `let` has been entered"))
            }
            None => match self.literal(node)? {
                Some(literal) => return Ok(literal),
                None => Head::Symbol(self.global(node)?),
            },
        };
        if let Head::Symbol(symbol) = head {
            let symbol = &mut self.flat.symbols[symbol];
            if symbol.is_undeclared_constructor() {
                symbol.arity = symbol.arity.max(arguments.len());
            }
        }
        let arguments = self.terms(arguments)?;
        Ok(self.push(head, arguments, node))
    }

    fn global(&mut self, node: NodeId) -> Lifted<SymbolIndex> {
        let clause = self.clause;
        let name = clause.symbol_at(node).expect("the node has a symbol");
        let place = clause.place(node);
        if clause.is_everyday
            && let Some(symbol) = self.signature.of_parser(name, place, self.flat)?
        {
            return Ok(symbol);
        }
        Ok(match self.origin {
            Origin::User => self.signature.of_user(name, place, self.flat),
            _ => self.flat.prelude[name],
        })
    }

    /// An integer or a character as a binary numeral, if the node is one.
    fn literal(&mut self, node: NodeId) -> Lifted<Option<TermIndex>> {
        let name = self.clause.symbol_at(node).unwrap_or_default();
        let character = name.strip_prefix(forms::CHARACTER);
        let character = character.filter(|_| self.clause.is_everyday);
        let is_own = self.origin == Origin::User && self.signature.has(name);
        let is_number = self.flat.has_prelude() && lexer::is_number(name) && !is_own;
        if character.is_none() && !is_number {
            return Ok(None);
        }
        let place = self.clause.place(node);
        if !self.clause.arguments(node).is_empty() {
            let message = "a number or a character takes no arguments";
            return Err(Diagnostic::new(message).on(place, ""));
        }
        let literal = match character.and_then(|text| text.chars().next()) {
            Some(character) => {
                let code = self
                    .flat
                    .integer(false, &u32::from(character).into(), place);
                self.built_in(numeral::CHARACTER, vec![code], node)
            }
            None => {
                let digits = name.trim_start_matches('-');
                self.flat
                    .integer(digits != name, &magnitude(digits, place)?, place)
            }
        };
        self.flat.terms[literal].is_literal = true;
        Ok(Some(literal))
    }

    /// A local function that has no rules yet.
    pub fn local(&mut self, construct: Construct, node: NodeId, caption: Caption) -> SymbolIndex {
        let place = self.clause.place(node);
        let mut symbol = Symbol::new(String::new(), Kind::Function, self.origin, place);
        symbol.local = Some(Local {
            owner: self.owner,
            construct,
            captured: Vec::new(),
            unknowns: Vec::new(),
        });
        self.flat.symbols.push(symbol);
        self.locals.push((self.flat.symbols.len() - 1, caption));
        self.flat.symbols.len() - 1
    }

    pub fn define(
        &mut self,
        function: SymbolIndex,
        patterns: Vec<TermIndex>,
        (right, conditions): Body,
        node: NodeId,
    ) {
        let symbol = &mut self.flat.symbols[function];
        if symbol.rules.is_empty() {
            symbol.arity = patterns.len();
        }
        symbol.rules.push(Rule {
            patterns,
            right,
            conditions,
            place: self.clause.place(node),
        });
    }

    /// `\x y. t`, as one function of all its binders.
    fn lambda(&mut self, node: NodeId) -> Lifted<TermIndex> {
        let clause = self.clause;
        let mut patterns = Vec::new();
        let mut inner = node;
        loop {
            let Some(Meaning::Variable(bound)) = self.scopes.meanings[inner as usize] else {
                unreachable!("an abstraction binds a variable");
            };
            let head = Head::Variable(self.first_variable + bound);
            patterns.push(self.push(head, Vec::new(), node));
            inner = clause.arguments(inner)[0];
            let is_lambda = matches!(clause.node(inner).head, NodeHead::Lambda(_));
            if !is_lambda || clause.arguments(inner).len() > 1 {
                return self.abstraction(node, patterns, inner);
            }
        }
    }

    fn abstraction(
        &mut self,
        node: NodeId,
        patterns: Vec<TermIndex>,
        body: NodeId,
    ) -> Lifted<TermIndex> {
        let span = match self.clause.node(node).head {
            NodeHead::Lambda(binder) => self.clause.binders[binder as usize].abstraction,
            _ => self.clause.node(node).span,
        };
        let function = self.local(Construct::Other, node, vec![Piece::Source(span)]);
        let body = self.body(body)?;
        self.define(function, patterns, body, node);
        Ok(self.push(Head::Symbol(function), Vec::new(), node))
    }

    /// The caption of a form in which the text of `part` is the first argument.
    fn around(&self, node: NodeId, part: NodeId) -> Caption {
        Piece::around(self.clause.node(node).span, self.clause.node(part).span)
    }

    fn if_then_else(&mut self, node: NodeId) -> Lifted<TermIndex> {
        let parts = self.clause.arguments(node);
        let function = self.local(Construct::If, node, self.around(node, parts[0]));
        let condition = self.term(parts[0])?;
        for (truth, &branch) in ["true", "false"].into_iter().zip(&parts[1..]) {
            let pattern = self.built_in(truth, Vec::new(), parts[0]);
            let body = self.body(branch)?;
            self.define(function, vec![pattern], body, branch);
        }
        Ok(self.push(Head::Symbol(function), vec![condition], node))
    }

    fn case(&mut self, node: NodeId) -> Lifted<TermIndex> {
        let parts = self.clause.arguments(node);
        let function = self.local(Construct::Case, node, self.around(node, parts[0]));
        let subject = self.term(parts[0])?;
        for &alternative in &parts[1..] {
            let sides = self.clause.arguments(alternative);
            let pattern = self.term(sides[0])?;
            let body = self.body(sides[1])?;
            self.define(function, vec![pattern], body, alternative);
        }
        Ok(self.push(Head::Symbol(function), vec![subject], node))
    }

    /// `(< e)`. The operand is an argument, so all calls share it.
    fn section(&mut self, node: NodeId) -> Lifted<TermIndex> {
        let parts = self.clause.arguments(node);
        let function = self.local(Construct::Other, node, self.around(node, parts[1]));
        let operand = self.term(parts[1])?;
        let [right, left] = [self.new_variable(), self.new_variable()].map(Head::Variable);
        let patterns = [right, left].map(|head| self.push(head, Vec::new(), node));
        let operands = [(left, node), (right, parts[1])];
        let operands = operands.map(|(head, at)| self.push(head, Vec::new(), at));
        let call = self.term(parts[0])?;
        self.flat.terms[call].arguments.extend(operands);
        self.define(function, patterns.to_vec(), (call, Vec::new()), node);
        Ok(self.push(Head::Symbol(function), vec![operand], node))
    }

    /// Whether a rule or one of its local functions has a condition, an unknown, or a pattern that stands for one.
    fn solves(&self, rule: &Rule<'a>) -> bool {
        let flat = &*self.flat;
        let local_rules = self.locals.iter().flat_map(|it| &flat.symbols[it.0].rules);
        let mut bound = FxHashSet::default();
        let mut solves = false;
        for rule in local_rules.chain([rule]) {
            solves |= !rule.conditions.is_empty();
            flat.heads(rule.patterns.clone(), |head| match head {
                Head::Variable(variable) => _ = bound.insert(variable),
                Head::Symbol(symbol) => solves |= flat.symbols[symbol].kind != Kind::Constructor,
            });
        }
        let is_unknown = |term: &Term<'_>| matches!(term.head, Head::Variable(variable) if !bound.contains(&variable));
        solves || flat.terms[self.first_term..].iter().any(is_unknown)
    }

    /// Completes the local functions, and gives the symbols of the top level that the clause mentions.
    fn finish(mut self) -> BTreeSet<SymbolIndex> {
        self.capture();
        if !self.locals.is_empty() {
            let occurrences = super::captions::occurrences(&self);
            for (function, caption) in &self.locals {
                let symbol = &mut self.flat.symbols[*function];
                symbol.name =
                    super::captions::name(self.clause, caption, symbol.captured(), &occurrences);
            }
        }
        let mut uses = BTreeSet::new();
        for term in &self.flat.terms[self.first_term..] {
            if let Head::Symbol(symbol) = term.head
                && self.flat.symbols[symbol].local.is_none()
            {
                uses.insert(symbol);
            }
        }
        uses
    }

    /// A local function captures the variables that it does not bind, among those that it or the local functions
    /// that it mentions use.
    fn capture(&mut self) {
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for &(function, _) in self.locals.iter().rev() {
                let captured = self.captured_so_far(function);
                let local = self.flat.symbols[function].local.as_mut();
                let local = local.expect("the function is local");
                has_grown |= captured.len() > local.captured.len();
                local.captured = Vec::from_iter(captured);
            }
        }
    }

    fn captured_so_far(&self, function: SymbolIndex) -> BTreeSet<VariableIndex> {
        let flat = &*self.flat;
        let symbol = &flat.symbols[function];
        let mut used = BTreeSet::new();
        let mut bound = Vec::new();
        bound.extend(symbol.local.iter().flat_map(|local| &local.unknowns));
        for rule in &symbol.rules {
            flat.heads(rule.body(), |head| match head {
                Head::Variable(variable) => _ = used.insert(variable),
                Head::Symbol(other) => used.extend(flat.symbols[other].captured()),
            });
            let mut patterns = rule.patterns.clone();
            while let Some(pattern) = patterns.pop() {
                let pattern = &flat.terms[pattern];
                match pattern.head {
                    Head::Variable(variable) if pattern.arguments.is_empty() => {
                        bound.push(variable);
                    }
                    Head::Variable(variable) => _ = used.insert(variable),
                    Head::Symbol(other) => used.extend(flat.symbols[other].captured()),
                }
                patterns.extend(&pattern.arguments);
            }
        }
        for variable in bound {
            used.remove(&variable);
        }
        used
    }
}

fn magnitude(digits: &str, place: Place<'_>) -> Lifted<UBig> {
    if digits.len() > MAX_DIGITS {
        let message =
            format!("the input is too large: this number has more than {MAX_DIGITS} digits");
        return Err(Diagnostic::new(message).on(place, ""));
    }
    digits.parse().map_err(|_| {
        Diagnostic::new("the prelude has integers, and no fractions")
            .on(place, "")
            .note("a file with the clause `constraints.` has real numbers")
    })
}
