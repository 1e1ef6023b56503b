//! Type inference for the flat program, after Hindley and Milner.
//!
//! A function of the top level is as polymorphic as its rules allow. A local function has one type in its rule, and an
//! undeclared constructor one in the whole program.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::flat::{Construct, Equation, Flat, Head, Kind, Origin, SymbolIndex, TermIndex};
use crate::Diagnostic;
use crate::diagnostic::{arguments, code};
use crate::elaborate::unify::{Clash, Reading, Shape, Ty, Unifier};
use crate::{CONS, NIL};

/// What a program that does not declare lists means by them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lists {
    /// `list(A)`.
    Polymorphic,
    /// Constructors like any other.
    Simple,
}

/// The types of the part of a program that has been checked.
pub(super) struct Types<'f> {
    pub flat: &'f Flat<'f>,
    pub unifier: Unifier<'f>,
    /// The type by which each symbol's own rules were checked.
    pub own: Vec<Option<Ty>>,
    /// The type that is copied for each use of a symbol, once that is known.
    pub general: Vec<Option<Ty>>,
    pub variables: Vec<Ty>,
    /// For each term, the type of its head there.
    pub heads: Vec<Ty>,
    /// For each side of an equation, its type.
    pub sides: Vec<Ty>,
    /// The local functions whose rules have been checked, or are being checked.
    entered: FxHashSet<SymbolIndex>,
}

/// Why a term must have some type.
#[derive(Clone, Copy)]
enum Demand {
    /// It is the argument at this position of this head.
    Argument(usize, Head),
    /// It is on the right of a rule of this function.
    Result(SymbolIndex),
    /// It is equated with this term.
    Side(TermIndex),
}

type Checked = Result<(), Diagnostic>;

impl<'f> Types<'f> {
    /// Checks the goal, and the symbols that `is_wanted` marks. These must include all that they mention.
    pub fn infer(
        flat: &'f Flat<'f>,
        is_wanted: &[bool],
        lists: Lists,
    ) -> Result<Types<'f>, Diagnostic> {
        let mut unifier = Unifier::default();
        let variables = flat.variables.iter();
        let mut types = Types {
            flat,
            variables: variables.map(|_| unifier.add(Shape::Unknown)).collect(),
            unifier,
            own: vec![None; flat.symbols.len()],
            general: vec![None; flat.symbols.len()],
            heads: vec![0; flat.terms.len()],
            sides: vec![0; flat.terms.len()],
            entered: FxHashSet::default(),
        };
        for symbol in (0..flat.symbols.len()).filter(|&symbol| is_wanted[symbol]) {
            types.declare(symbol, lists);
        }
        for group in groups(flat) {
            if is_wanted[group[0]] && flat.symbols[group[0]].local.is_none() {
                types.group(&group)?;
            }
        }
        types.equations(&flat.goal.equations)?;
        Ok(types)
    }

    fn declare(&mut self, index: SymbolIndex, lists: Lists) {
        let symbol = &self.flat.symbols[index];
        let is_list = lists == Lists::Polymorphic && symbol.kind == Kind::Constructor;
        self.general[index] = match &symbol.scheme {
            Some(scheme) => Some(self.unifier.read(scheme, Reading::Instance)),
            None if is_list && symbol.name == NIL => Some(self.list().1),
            None if is_list && symbol.name == CONS => {
                let (element, list) = self.list();
                let rest = self.unifier.add(Shape::Arrow(list, list));
                Some(self.unifier.add(Shape::Arrow(element, rest)))
            }
            None if symbol.kind == Kind::Constructor => Some(self.unifier.add_fixed()),
            None => None,
        };
    }

    /// A new unknown, and the type of its lists.
    fn list(&mut self) -> (Ty, Ty) {
        let element = self.unifier.add(Shape::Unknown);
        let sort = self.unifier.add(Shape::Sort("list"));
        (element, self.unifier.add(Shape::Apply(sort, element)))
    }

    /// Checks functions that call each other. Until all are done, an undeclared one has one type.
    fn group(&mut self, group: &[SymbolIndex]) -> Checked {
        for &function in group {
            let symbol = &self.flat.symbols[function];
            self.own[function] = match &symbol.scheme {
                Some(scheme) => Some(self.unifier.read(scheme, Reading::Rigid)),
                None if symbol.kind == Kind::Constructor => self.general[function],
                None => Some(self.unifier.add(Shape::Unknown)),
            };
        }
        for &function in group {
            self.rules(function)?;
        }
        for &function in group {
            self.general[function] = self.general[function].or(self.own[function]);
        }
        Ok(())
    }

    fn rules(&mut self, function: SymbolIndex) -> Checked {
        let symbol = &self.flat.symbols[function];
        for rule in &symbol.rules {
            let whole = self.own[function].expect("the function has been entered");
            let mut ty = whole;
            for (position, &pattern) in rule.patterns.iter().enumerate() {
                let Some((wanted, result)) = self.unifier.as_function(ty) else {
                    let [whole] = self.unifier.show([whole]);
                    let count = arguments(rule.patterns.len());
                    let message = format!("this rule has {count}, too many for the type {whole}");
                    let error = Diagnostic::new(message).on(rule.place, "");
                    return Err(self.with_origin(error, Head::Symbol(function)));
                };
                let demand = Demand::Argument(position, Head::Symbol(function));
                self.check(pattern, wanted, demand)?;
                ty = result;
            }
            self.equations(&rule.conditions)?;
            self.check(rule.right, ty, Demand::Result(function))?;
        }
        Ok(())
    }

    fn equations(&mut self, equations: &[Equation]) -> Checked {
        for &Equation { left, right, .. } in equations {
            // A bare Boolean has the place of the `true` that it is compared with, and is at fault itself.
            let terms = &self.flat.terms;
            let is_bare = terms[left].place.span == terms[right].place.span;
            let order = if is_bare {
                [right, left]
            } else {
                [left, right]
            };
            let ty = self.unifier.add(Shape::Unknown);
            self.check(order[0], ty, Demand::Side(order[1]))?;
            self.check(order[1], ty, Demand::Side(order[0]))?;
            self.sides[left] = ty;
        }
        Ok(())
    }

    fn type_of(&mut self, head: Head) -> Ty {
        let symbol = match head {
            Head::Variable(variable) => return self.variables[variable],
            Head::Symbol(symbol) => symbol,
        };
        if let Some(general) = self.general[symbol] {
            return self.unifier.instance(general);
        }
        if let Some(own) = self.own[symbol] {
            return own;
        }
        let mut ty = self.unifier.add(Shape::Unknown);
        let local = self.flat.symbols[symbol].local.as_ref();
        if local.is_some_and(|local| local.construct == Construct::If) {
            let truth = self.unifier.add(Shape::Sort("bool"));
            ty = self.unifier.add(Shape::Arrow(truth, ty));
        }
        *self.own[symbol].insert(ty)
    }

    fn check(&mut self, term: TermIndex, wanted: Ty, demand: Demand) -> Checked {
        crate::deep(|| self.check_here(term, wanted, demand))
    }

    fn check_here(&mut self, index: TermIndex, wanted: Ty, demand: Demand) -> Checked {
        let term = &self.flat.terms[index];
        let whole = self.type_of(term.head);
        self.heads[index] = whole;
        let mut parameters = Vec::with_capacity(term.arguments.len());
        let mut result = whole;
        for _ in &term.arguments {
            let Some((parameter, rest)) = self.unifier.as_function(result) else {
                return Err(self.over_applied(index, whole));
            };
            parameters.push(parameter);
            result = rest;
        }
        // The result comes first, so that an error shows at the smallest term at fault. If the result is wrong, the
        // arguments still make its type more telling.
        let fits = self.unifier.unify(result, wanted);
        if !term.is_literal {
            for (position, &argument) in term.arguments.iter().enumerate() {
                let demand = Demand::Argument(position, term.head);
                self.check(argument, parameters[position], demand)?;
            }
        }
        if let Err(clash) = fits {
            return Err(self.mismatch(index, [result, wanted], demand, clash));
        }
        match term.head {
            Head::Symbol(function)
                if self.flat.symbols[function].local.is_some() && self.entered.insert(function) =>
            {
                self.rules(function)
            }
            _ => Ok(()),
        }
    }

    fn name_of(&self, head: Head) -> Option<String> {
        match head {
            Head::Symbol(symbol) => self.flat.symbols[symbol].shown(),
            Head::Variable(variable) => Some(code(self.flat.variables[variable])),
        }
    }

    fn over_applied(&mut self, term: TermIndex, ty: Ty) -> Diagnostic {
        let term = &self.flat.terms[term];
        let name = self.name_of(term.head);
        let name = name.as_deref().unwrap_or("this term");
        let [ty] = self.unifier.show([ty]);
        let error = Diagnostic::new(format!("{name} is given too many arguments"))
            .on(term.place, format!("{name} has type {ty}"));
        self.with_origin(error, term.head)
    }

    fn mismatch(
        &mut self,
        term: TermIndex,
        types: [Ty; 2],
        demand: Demand,
        clash: Clash,
    ) -> Diagnostic {
        let term = &self.flat.terms[term];
        let [found, wanted] = self.unifier.show(types);
        let (subject, cause) = match demand {
            Demand::Argument(position, head) => {
                let name = self.name_of(head);
                let subject = name.map(|name| format!("argument {} of {name}", position + 1));
                (subject, Some(head))
            }
            Demand::Result(function) => {
                let name = self.name_of(Head::Symbol(function));
                let subject = name.map(|name| format!("the result of {name}"));
                (subject, Some(Head::Symbol(function)))
            }
            Demand::Side(_) => (None, None),
        };
        let subject = subject.as_deref().unwrap_or("this term");
        let mut error = Diagnostic::new(format!("{subject} must have type {wanted}"))
            .on(term.place, format!("this has type {found}"));
        if let Demand::Side(other) = demand
            && self.flat.terms[other].place.span != term.place.span
        {
            let label = format!("this has type {wanted}");
            error = error.on(self.flat.terms[other].place, label);
        }
        if let Some(cause) = cause.filter(|&cause| cause != term.head) {
            error = self.with_origin(error, cause);
        }
        if self.is_undeclared_constructor(term.head) {
            error = self.with_origin(error, term.head);
        }
        match clash {
            Clash::Different => error,
            Clash::Infinite => error.note("one type would contain the other"),
        }
    }

    fn is_undeclared_constructor(&self, head: Head) -> bool {
        matches!(head, Head::Symbol(symbol) if self.flat.symbols[symbol].is_undeclared_constructor())
    }

    /// Says where the type of a symbol of the user's comes from.
    fn with_origin(&self, error: Diagnostic, head: Head) -> Diagnostic {
        let Head::Symbol(symbol) = head else {
            return error;
        };
        let symbol = &self.flat.symbols[symbol];
        match (symbol.origin, &symbol.scheme, symbol.shown()) {
            (Origin::User, Some(_), _) => error.on(symbol.place, "declared here"),
            (Origin::User, None, Some(name)) if symbol.kind == Kind::Constructor => {
                error.note(format!(
                    "{name} has no rule and no declaration, so it is a constructor with one type"
                ))
            }
            _ => error,
        }
    }
}

/// The symbols in groups that depend on each other, each group after those that it needs. The type of a declared
/// symbol is known without its rules.
fn groups(flat: &Flat<'_>) -> Vec<Vec<SymbolIndex>> {
    let mut graph = DiGraph::<(), ()>::new();
    for _ in &flat.symbols {
        graph.add_node(());
    }
    for (user, symbol) in flat.symbols.iter().enumerate() {
        for &used in &symbol.uses {
            if flat.symbols[used].scheme.is_none() {
                graph.add_edge(NodeIndex::new(user), NodeIndex::new(used), ());
            }
        }
    }
    let indices = |group: Vec<NodeIndex>| group.into_iter().map(NodeIndex::index).collect();
    kosaraju_scc(&graph).into_iter().map(indices).collect()
}
