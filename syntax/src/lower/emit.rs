//! From the flat program to first-order constructor rules, for just the functions that the goal reaches.

use std::collections::{BTreeSet, VecDeque};

use narrowcert_kernel::{
    self as kernel, Dialect, Operator, Problem, Role, SymbolId, TermId, Type, TypeId, Variable,
    VariableId,
};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::{
    Construct, Equation, Flat, Head, Kind, Origin, Rule, SymbolIndex, TermIndex, VariableIndex,
};
use super::functions::Functions;
use super::ground::{Ground, Grounder, Substitution, TooLarge};
use super::{RuleOrigin, Visibility};
use crate::ast::Place;
use crate::diagnostic::{arguments, code};
use crate::elaborate::unify::Ty;
use crate::limits::MAX_NODES;
use crate::{Diagnostic, Interner, notation};

pub(super) type Emitted<T> = Result<T, Diagnostic>;

/// A symbol, and if its rules depend on that, its type. A local function has the type of its owner.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    pub symbol: SymbolIndex,
    pub ty: Option<Ground>,
}

impl Instance {
    pub fn untyped(symbol: SymbolIndex) -> Instance {
        Instance { symbol, ty: None }
    }
}

/// A rule or a goal that is being written.
pub(super) struct Frame<'f> {
    /// The type of the instance that it belongs to, and what that makes of the type variables.
    ty: Option<Ground>,
    substitution: Substitution<'f>,
    pub values: FxHashMap<VariableIndex, TermId>,
    pub variables: Vec<VariableId>,
    pub names: FxHashSet<String>,
    /// Whether it is in the user's text.
    is_own: bool,
    /// Whether it mentions a function that is private to the prelude.
    calls_private: bool,
    pub is_answer: bool,
}

/// What the reached part of a program does with functions.
#[derive(Default)]
pub(super) struct Findings {
    /// The types of the functions that unknowns can be or hold.
    pub unknown_functions: BTreeSet<Ground>,
    /// Whether there is an unknown, in a program without types.
    pub has_untyped_unknown: bool,
    /// Whether an equation or a pattern can meet a function.
    pub compares_functions: bool,
}

pub(super) struct Emitter<'f> {
    pub flat: &'f Flat<'f>,
    /// There is none if the program has no types.
    pub grounder: Option<Grounder<'f>>,
    /// For each symbol, whether it has an instance for each type.
    pub depends_on_type: Vec<bool>,
    pub problem: Problem,
    interner: Interner,
    /// For each rule of the problem, where it comes from.
    pub origins: Vec<RuleOrigin>,
    /// For each symbol of the problem, the one that it stands for. An application function has none.
    pub sources: Vec<Option<SymbolIndex>>,
    names: FxHashMap<Instance, String>,
    /// How many instances have had each name.
    copies: FxHashMap<&'f str, usize>,
    symbols: FxHashMap<Instance, SymbolId>,
    /// The functions that have no rules yet, each with the last place in the user's text that has led to it.
    waiting: VecDeque<(Instance, Place<'f>)>,
    /// That place, for the term that is being written.
    pub blame: Place<'f>,
    pub functions: Functions<'f>,
    pub findings: Findings,
    written_nodes: usize,
}

impl<'f> Emitter<'f> {
    pub fn new(flat: &'f Flat<'f>, grounder: Option<Grounder<'f>>, start: Place<'f>) -> Self {
        let mut problem = Problem::new(Dialect::FirstOrder);
        let sort = if flat.is_curry {
            notation::SORT_OF_CURRY
        } else if flat.has_prelude() {
            notation::SORT_WITH_PRELUDE
        } else {
            notation::SORT
        };
        problem.types.push(Type::Base(sort.to_owned()));
        Emitter {
            flat,
            grounder,
            depends_on_type: depends_on_type(flat),
            problem,
            interner: Interner::default(),
            origins: Vec::new(),
            sources: Vec::new(),
            names: FxHashMap::default(),
            copies: FxHashMap::default(),
            symbols: FxHashMap::default(),
            waiting: VecDeque::new(),
            blame: start,
            functions: Functions::default(),
            findings: Findings::default(),
            written_nodes: 0,
        }
    }

    /// Writes the rules of all functions that have been mentioned, and of those that these mention.
    pub fn close(&mut self) -> Emitted<()> {
        loop {
            while let Some((instance, blame)) = self.waiting.pop_front() {
                self.blame = blame;
                self.function(&instance)?;
            }
            if !self.extend_applications()? {
                return self.finish_head_test();
            }
        }
    }

    /// A frame for a rule of this instance, or for the goal.
    pub fn frame(&mut self, instance: Option<&Instance>) -> Frame<'f> {
        let mut frame = Frame {
            ty: None,
            substitution: Substitution::default(),
            values: FxHashMap::default(),
            variables: Vec::new(),
            names: FxHashSet::default(),
            is_own: true,
            calls_private: false,
            is_answer: false,
        };
        let Some(instance) = instance else {
            return frame;
        };
        let symbol = &self.flat.symbols[instance.symbol];
        frame.is_own = symbol.origin == Origin::User;
        frame.ty.clone_from(&instance.ty);
        let owner = symbol.local.as_ref().and_then(|local| local.owner);
        if let (Some(grounder), Some(ty)) = (&mut self.grounder, &instance.ty)
            && let Some(own) = grounder.types.own[owner.unwrap_or(instance.symbol)]
        {
            grounder.matches(own, ty, &mut frame.substitution);
        }
        frame
    }

    /// The arguments that a symbol of the problem takes, the captured variables included.
    pub fn arity(&mut self, index: SymbolIndex) -> usize {
        let symbol = &self.flat.symbols[index];
        // A constructor may get all its arguments through a variable, as in `map(s, Xs)`.
        if symbol.is_undeclared_constructor()
            && let Some((arguments, _)) = self.grounder.as_mut().and_then(|it| it.split(index))
        {
            return arguments.len();
        }
        symbol.captured().len() + symbol.arity
    }

    pub fn name(&mut self, instance: &Instance) -> String {
        let name = self.names.entry(instance.clone()).or_insert_with(|| {
            let name = &self.flat.symbols[instance.symbol].name;
            let copies = self.copies.entry(name).or_default();
            *copies += 1;
            match *copies {
                1 => name.clone(),
                number => notation::copy(number, name),
            }
        });
        name.clone()
    }

    pub fn add_symbol(
        &mut self,
        name: String,
        role: Role,
        arity: usize,
        source: Option<SymbolIndex>,
    ) -> SymbolId {
        let types = &mut self.problem.types;
        while types.len() <= arity {
            types.push(Type::Arrow(TypeId(0), TypeId(types.len() as u32 - 1)));
        }
        let ty = TypeId(arity as u32);
        self.problem.symbols.push(kernel::Symbol { name, role, ty });
        self.sources.push(source);
        SymbolId(self.sources.len() as u32 - 1)
    }

    /// The symbol for an instance that has all its arguments.
    pub fn symbol(&mut self, instance: &Instance) -> SymbolId {
        if let Some(&known) = self.symbols.get(instance) {
            return known;
        }
        let arity = self.arity(instance.symbol);
        let is_constructor = self.flat.symbols[instance.symbol].kind == Kind::Constructor;
        let role = if is_constructor {
            Role::Constructor
        } else {
            self.waiting.push_back((instance.clone(), self.blame));
            Role::Defined
        };
        let name = self.name(instance);
        let symbol = self.add_symbol(name, role, arity, Some(instance.symbol));
        self.symbols.insert(instance.clone(), symbol);
        if is_constructor {
            self.note_constructor(instance, symbol, arity);
        }
        symbol
    }

    pub fn node(&mut self, symbol: SymbolId, arguments: &[TermId]) -> TermId {
        self.intern(kernel::Head::Symbol(symbol), arguments)
    }

    fn intern(&mut self, head: kernel::Head, arguments: &[TermId]) -> TermId {
        self.written_nodes += 1;
        self.interner
            .intern(&mut self.problem.terms, head, arguments)
    }

    /// A new variable of a frame, whose name is like `wanted`.
    pub fn variable(&mut self, wanted: &str, frame: &mut Frame<'f>) -> TermId {
        let mut stem = wanted.to_owned();
        if let Some(first) = stem.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        let is_word = stem.chars().all(crate::lexer::continues_name);
        if !is_word || !stem.starts_with(|c: char| c.is_uppercase() || c == '_') {
            stem = "X".to_owned();
        }
        let mut name = stem.clone();
        let mut number = frame.variables.len();
        while name == "_" || frame.names.contains(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        frame.names.insert(name.clone());
        self.named_variable(name, frame)
    }

    pub fn named_variable(&mut self, name: String, frame: &mut Frame<'f>) -> TermId {
        let id = VariableId(self.problem.variables.len() as u32);
        let ty = TypeId(0);
        self.problem.variables.push(Variable { name, ty });
        frame.variables.push(id);
        self.variable_term(id)
    }

    pub fn variable_term(&mut self, id: VariableId) -> TermId {
        self.intern(kernel::Head::Variable(id), &[])
    }

    pub fn new_variables(
        &mut self,
        count: usize,
        stem: &str,
        frame: &mut Frame<'f>,
    ) -> Vec<TermId> {
        (0..count).map(|_| self.variable(stem, frame)).collect()
    }

    pub fn bind(&mut self, variable: VariableIndex, frame: &mut Frame<'f>) -> TermId {
        let term = self.variable(self.flat.variables[variable], frame);
        frame.values.insert(variable, term);
        term
    }

    /// The term for a variable. One that no pattern has bound is an unknown.
    fn value(&mut self, variable: VariableIndex, frame: &mut Frame<'f>) -> TermId {
        if let Some(&term) = frame.values.get(&variable) {
            return term;
        }
        if !frame.is_answer {
            self.note_unknown(variable, frame);
        }
        self.bind(variable, frame)
    }

    pub fn note_unknown(&mut self, variable: VariableIndex, frame: &Frame<'f>) {
        match self
            .grounder
            .as_ref()
            .map(|it| it.types.variables[variable])
        {
            Some(ty) => {
                let functions = self.functions_in(ty, frame);
                self.findings.unknown_functions.extend(functions);
            }
            None => self.findings.has_untyped_unknown |= !self.flat.is_curry,
        }
    }

    fn functions_in(&mut self, ty: Ty, frame: &Frame<'f>) -> BTreeSet<Ground> {
        let grounder = self.grounder.as_mut().expect("the caller has a type");
        match grounder.ground(ty, &frame.substitution) {
            Ok(ty) => grounder.functions_in(ty),
            Err(TooLarge) => BTreeSet::from([Ground::Open]),
        }
    }

    pub fn too_large_a_type(&self) -> Diagnostic {
        Diagnostic::new("the types that this is used at grow too large")
            .on(self.blame, "")
            .note("a function that compares or solves has rules for each type, so it must not call itself at a larger one")
    }

    /// The instance that the head of a term stands for.
    fn instance(
        &mut self,
        index: TermIndex,
        symbol: SymbolIndex,
        frame: &Frame<'f>,
    ) -> Emitted<Instance> {
        if frame.is_answer {
            return self.instance_in_answer(index, symbol);
        }
        let ty = match &mut self.grounder {
            _ if self.flat.symbols[symbol].local.is_some() => frame.ty.clone(),
            Some(grounder) if self.depends_on_type[symbol] => {
                let ty = grounder.ground(grounder.types.heads[index], &frame.substitution);
                Some(ty.map_err(|TooLarge| self.too_large_a_type())?)
            }
            _ => None,
        };
        Ok(Instance { symbol, ty })
    }

    pub fn term(&mut self, index: TermIndex, frame: &mut Frame<'f>) -> Emitted<TermId> {
        let flat = self.flat;
        let term = &flat.terms[index];
        let mut arguments = Vec::with_capacity(term.arguments.len());
        if let Head::Symbol(symbol) = term.head {
            for &variable in flat.symbols[symbol].captured() {
                arguments.push(self.value(variable, frame));
            }
        }
        for &argument in &term.arguments {
            arguments.push(crate::deep(|| self.term(argument, frame))?);
        }
        if frame.is_own {
            self.blame = term.place;
        }
        Ok(match term.head {
            Head::Variable(variable) => {
                let function = self.value(variable, frame);
                self.apply(function, &arguments)
            }
            Head::Symbol(symbol) => {
                let instance = self.instance(index, symbol, frame)?;
                let symbol = &flat.symbols[symbol];
                frame.calls_private |=
                    symbol.origin == Origin::Private && symbol.kind != Kind::Constructor;
                self.call(&instance, &arguments)
            }
        })
    }

    pub fn equations(
        &mut self,
        equations: &[Equation],
        frame: &mut Frame<'f>,
    ) -> Emitted<Vec<kernel::Equation>> {
        let mut written = Vec::new();
        for equation in equations {
            if equation.operator != Operator::Strict {
                let sign = code(equation.operator.symbol());
                return Err(Diagnostic::new(format!("call-time choice has no {sign}"))
                    .on(self.flat.terms[equation.left].place, "in this equation")
                    .note("its one relation is `==`"));
            }
            let left = self.term(equation.left, frame)?;
            let right = self.term(equation.right, frame)?;
            self.findings.compares_functions |= match &self.grounder {
                Some(grounder) => {
                    let ty = grounder.types.sides[equation.left];
                    !self.functions_in(ty, frame).is_empty()
                }
                None => self.is_partial(left) || self.is_partial(right),
            };
            written.push(strict(left, right));
        }
        Ok(written)
    }

    fn function(&mut self, instance: &Instance) -> Emitted<()> {
        let symbol = &self.flat.symbols[instance.symbol];
        if let Kind::Derived(derived) = symbol.kind {
            return self.derive(derived, instance);
        }
        if symbol.local.as_ref().map(|local| local.construct) == Some(Construct::Case) {
            return self.case(instance);
        }
        for rule in &symbol.rules {
            if rule.patterns.len() != symbol.arity {
                let message = "the rules of this function have different numbers of arguments";
                return Err(Diagnostic::new(message)
                    .on(rule.place, arguments(rule.patterns.len()))
                    .on(symbol.rules[0].place, arguments(symbol.arity)));
            }
            let mut frame = self.frame(Some(instance));
            let mut patterns = self.captured(instance, &mut frame);
            let mut deferred = Vec::new();
            for &pattern in &rule.patterns {
                patterns.push(self.pattern(pattern, &mut deferred, &mut frame)?);
            }
            let mut conditions = Vec::new();
            for (pattern, argument) in deferred {
                conditions.push(strict(self.term(pattern, &mut frame)?, argument));
            }
            self.finish_rule(instance, rule, &patterns, conditions, frame)?;
        }
        Ok(())
    }

    /// The patterns for the variables that a local function captures.
    pub fn captured(&mut self, instance: &Instance, frame: &mut Frame<'f>) -> Vec<TermId> {
        let captured = self.flat.symbols[instance.symbol].captured().iter();
        captured.map(|&it| self.bind(it, frame)).collect()
    }

    /// Adds a rule whose patterns have been written, with `conditions` before its own.
    pub fn finish_rule(
        &mut self,
        instance: &Instance,
        rule: &Rule<'f>,
        patterns: &[TermId],
        mut conditions: Vec<kernel::Equation>,
        mut frame: Frame<'f>,
    ) -> Emitted<()> {
        conditions.extend(self.equations(&rule.conditions, &mut frame)?);
        let right = self.term(rule.right, &mut frame)?;
        let symbol = self.symbol(instance);
        let left = self.node(symbol, patterns);
        let visibility = match self.flat.symbols[instance.symbol].origin {
            Origin::Private => Visibility::Hidden,
            Origin::Prelude if frame.calls_private => Visibility::Summarised,
            _ => Visibility::Shown,
        };
        let rule_of_kernel = kernel::Rule::new(frame.variables, left, right, conditions);
        self.add_rule(rule_of_kernel, rule.place, visibility)
    }

    pub fn add_rule(
        &mut self,
        rule: kernel::Rule,
        place: Place<'_>,
        visibility: Visibility,
    ) -> Emitted<()> {
        self.problem.rules.push(rule);
        self.origins.push(RuleOrigin {
            location: place.source.location(place.span),
            visibility,
        });
        if self.written_nodes > MAX_NODES + self.flat.terms.len() {
            let message =
                format!("the input is too large: its rules come to more than {MAX_NODES} symbols");
            return Err(Diagnostic::new(message).on(self.blame, ""));
        }
        Ok(())
    }

    /// A linear constructor pattern. With the prelude, a call or a repeated variable gives way to a new variable,
    /// and the two are `deferred` to a condition.
    fn pattern(
        &mut self,
        index: TermIndex,
        deferred: &mut Vec<(TermIndex, TermId)>,
        frame: &mut Frame<'f>,
    ) -> Emitted<TermId> {
        let term = &self.flat.terms[index];
        let fault = match term.head {
            Head::Variable(_) if !term.arguments.is_empty() => "an applied variable",
            Head::Variable(variable) if frame.values.contains_key(&variable) => {
                "a repeated variable"
            }
            Head::Variable(variable) => return Ok(self.bind(variable, frame)),
            Head::Symbol(symbol) if self.flat.symbols[symbol].local.is_some() => "an abstraction",
            Head::Symbol(symbol) => {
                let missing = self.arity(symbol).checked_sub(term.arguments.len());
                let is_constructor = self.flat.symbols[symbol].kind == Kind::Constructor;
                if missing > Some(0) || is_constructor {
                    self.findings.compares_functions |= missing > Some(0);
                    let mut arguments = Vec::new();
                    for &argument in &term.arguments {
                        arguments.push(crate::deep(|| self.pattern(argument, deferred, frame))?);
                    }
                    let instance = self.instance(index, symbol, frame)?;
                    return Ok(self.call(&instance, &arguments));
                }
                "a call"
            }
        };
        if !self.flat.has_prelude() {
            return Err(
                Diagnostic::new("call-time choice needs linear constructor patterns")
                    .on(term.place, fault)
                    .note("after `import prelude.`, such a pattern stands for a condition"),
            );
        }
        let argument = self.variable("_", frame);
        deferred.push((index, argument));
        Ok(argument)
    }
}

fn strict(left: TermId, right: TermId) -> kernel::Equation {
    kernel::Equation {
        left,
        operator: Operator::Strict,
        right,
    }
}

/// The functions that can reach a comparison, whose rules differ from type to type, or an equation or an unknown,
/// which may be of a function's type in one instance and not in another.
fn depends_on_type(flat: &Flat<'_>) -> Vec<bool> {
    let mut used_by = DiGraph::<(), ()>::new();
    for _ in &flat.symbols {
        used_by.add_node(());
    }
    let mut starts = Vec::new();
    for (user, symbol) in flat.symbols.iter().enumerate() {
        for &used in &symbol.uses {
            used_by.add_edge(NodeIndex::new(used), NodeIndex::new(user), ());
        }
        if symbol.solves || matches!(symbol.kind, Kind::Derived(_)) {
            starts.push(NodeIndex::new(user));
        }
    }
    let mut search = Dfs::empty(&used_by);
    search.stack = starts;
    let mut depends = vec![false; flat.symbols.len()];
    while let Some(reached) = search.next(&used_by) {
        depends[reached.index()] = true;
    }
    depends
}
