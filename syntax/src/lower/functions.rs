//! Functions as values. A partial application is a constructor, and an application function has a rule for each.

use std::collections::BTreeSet;

use narrowcert_kernel::{self as kernel, Role, SymbolId, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Visibility;
use super::emit::{Emitted, Emitter, Instance};
use super::flat::{Kind, Origin, SymbolIndex, TermIndex};
use super::ground::{Ground, Substitution};
use crate::ast::Place;
use crate::elaborate::unify::Shape;
use crate::{Diagnostic, notation};

/// The arguments of a function that is guessed may be functions again. They are guessed only up to a type of this
/// size, since `apply(F, X) -> F(X)` asks for ever larger ones.
const LARGEST_GUESSED_TYPE: usize = 15;

/// A constructor that can be applied.
#[derive(Clone)]
struct Value<'f> {
    instance: Instance,
    given: usize,
    constructor: SymbolId,
    blame: Place<'f>,
}

/// The function that applies a value to so many arguments at once.
struct Application {
    arguments: usize,
    symbol: SymbolId,
    /// How many values it has rules for.
    covered: usize,
}

#[derive(Default)]
pub(super) struct Functions<'f> {
    values: Vec<Value<'f>>,
    partials: FxHashMap<(Instance, usize), SymbolId>,
    is_partial: FxHashSet<SymbolId>,
    applications: Vec<Application>,
    /// The types whose partial applications have been added.
    guessed: BTreeSet<Ground>,
    /// The function that needs a rule for every constructor, if it is reached.
    pub head_test: Option<SymbolId>,
}

impl Functions<'_> {
    /// Whether anything is applied that is not known to be a certain symbol.
    pub fn are_applied(&self) -> bool {
        !self.applications.is_empty()
    }
}

impl<'f> Emitter<'f> {
    /// An instance with any number of arguments.
    pub fn call(&mut self, instance: &Instance, arguments: &[TermId]) -> TermId {
        let arity = self.arity(instance.symbol);
        if arguments.len() < arity {
            let constructor = self.partial(instance, arguments.len());
            return self.node(constructor, arguments);
        }
        let symbol = self.symbol(instance);
        let mut call = self.node(symbol, &arguments[..arity]);
        if self.flat.symbols[instance.symbol].kind != Kind::Constructor {
            return self.apply(call, &arguments[arity..]);
        }
        for &argument in &arguments[arity..] {
            let applied = self.symbol(&Instance::untyped(super::APPLIED));
            call = self.node(applied, &[call, argument]);
        }
        call
    }

    pub fn apply(&mut self, function: TermId, arguments: &[TermId]) -> TermId {
        if arguments.is_empty() {
            return function;
        }
        let count = arguments.len();
        let mut known = self.functions.applications.iter();
        let symbol = match known.find(|known| known.arguments == count) {
            Some(known) => known.symbol,
            None => {
                let name = notation::application(count);
                let symbol = self.add_symbol(name, Role::Defined, count + 1, None);
                self.functions.applications.push(Application {
                    arguments: count,
                    symbol,
                    covered: 0,
                });
                symbol
            }
        };
        self.node(symbol, &[&[function], arguments].concat())
    }

    fn partial(&mut self, instance: &Instance, given: usize) -> SymbolId {
        let key = (instance.clone(), given);
        if let Some(&known) = self.functions.partials.get(&key) {
            return known;
        }
        let name = notation::partial(given, &self.name(instance));
        let constructor = self.add_symbol(name, Role::Constructor, given, Some(instance.symbol));
        self.functions.partials.insert(key, constructor);
        self.functions.is_partial.insert(constructor);
        self.add_value(instance, given, constructor);
        constructor
    }

    fn add_value(&mut self, instance: &Instance, given: usize, constructor: SymbolId) {
        self.functions.values.push(Value {
            instance: instance.clone(),
            given,
            constructor,
            blame: self.blame,
        });
    }

    /// Without types, nothing says how many arguments an undeclared constructor takes, so it takes any number.
    pub fn note_constructor(&mut self, instance: &Instance, constructor: SymbolId, arity: usize) {
        let symbol = &self.flat.symbols[instance.symbol];
        if self.grounder.is_none() && !self.flat.is_curry && symbol.is_undeclared_constructor() {
            self.add_value(instance, arity, constructor);
        }
    }

    pub fn is_partial(&self, term: TermId) -> bool {
        let head = self.problem.terms.get(term).map(|(head, _)| head);
        matches!(head, Some(kernel::Head::Symbol(symbol)) if self.functions.is_partial.contains(&symbol))
    }

    /// An answer is not typed, so a function in it must be one value of the problem.
    pub fn instance_in_answer(
        &mut self,
        term: TermIndex,
        symbol: SymbolIndex,
    ) -> Emitted<Instance> {
        let term = &self.flat.terms[term];
        let refuse = |message: &str| Err(Diagnostic::new(message).on(term.place, ""));
        if self.flat.symbols[symbol].local.is_some() {
            return refuse(
                "under call-time choice, a given answer can name a function only by a partial application",
            );
        }
        let given = term.arguments.len();
        if given >= self.arity(symbol) {
            return Ok(Instance::untyped(symbol));
        }
        let values = self.functions.values.iter();
        let mut meant = values.filter(|it| it.instance.symbol == symbol && it.given == given);
        match (meant.next(), meant.next()) {
            (Some(only), None) => Ok(only.instance.clone()),
            (Some(_), Some(_)) => refuse(
                "the goal has this function at several types, so a given answer cannot name it",
            ),
            (None, _) if self.functions.are_applied() => {
                refuse("this is none of the partial applications that the goal can apply")
            }
            (None, _) => Ok(Instance::untyped(symbol)),
        }
    }

    /// Gives each application function a rule for each value, and says whether there was any to add.
    pub fn extend_applications(&mut self) -> Emitted<bool> {
        if self.functions.are_applied() {
            self.guess();
        }
        let mut has_added = false;
        for position in 0..self.functions.applications.len() {
            loop {
                let application = &mut self.functions.applications[position];
                let Some(value) = self.functions.values.get(application.covered).cloned() else {
                    break;
                };
                application.covered += 1;
                let symbol = application.symbol;
                let count = application.arguments;
                self.application_rule(symbol, count, &value)?;
                has_added = true;
            }
        }
        Ok(has_added)
    }

    fn application_rule(
        &mut self,
        apply: SymbolId,
        count: usize,
        value: &Value<'f>,
    ) -> Emitted<()> {
        self.blame = value.blame;
        let mut frame = self.frame(None);
        let all = self.new_variables(value.given + count, "X", &mut frame);
        let function = self.node(value.constructor, &all[..value.given]);
        let left = self.node(apply, &[&[function], &all[value.given..]].concat());
        let right = self.call(&value.instance, &all);
        let rule = kernel::Rule::new(frame.variables, left, right, Vec::new());
        let place = self.flat.symbols[value.instance.symbol].place;
        self.add_rule(rule, place, Visibility::Hidden)
    }

    /// Adds the partial applications of the user's symbols that an unknown may stand for.
    fn guess(&mut self) {
        let mut wanted = self.findings.unknown_functions.clone();
        if self.findings.has_untyped_unknown {
            wanted.insert(Ground::Open);
        }
        while let Some(ty) = wanted.pop_first() {
            if !self.functions.guessed.insert(ty.clone()) {
                continue;
            }
            for (index, symbol) in self.flat.symbols[..self.flat.before_answer]
                .iter()
                .enumerate()
            {
                if symbol.origin != Origin::User || symbol.local.is_some() {
                    continue;
                }
                for given in 0..self.arity(index) {
                    if let Some((instance, needed)) = self.candidate(index, given, &ty) {
                        self.partial(&instance, given);
                        let is_small = |ty: &Ground| ty.size() <= LARGEST_GUESSED_TYPE;
                        wanted.extend(needed.into_iter().filter(is_small));
                    }
                }
            }
        }
    }

    /// The instance of a symbol that has this type after so many arguments, and the functions that those can hold.
    fn candidate(
        &mut self,
        symbol: SymbolIndex,
        given: usize,
        wanted: &Ground,
    ) -> Option<(Instance, Vec<Ground>)> {
        let Some(grounder) = &mut self.grounder else {
            return Some((Instance::untyped(symbol), Vec::new()));
        };
        let whole = grounder.types.general[symbol]?;
        let mut rest = whole;
        let mut arguments = Vec::new();
        for _ in 0..given {
            let Shape::Arrow(argument, result) = grounder.types.unifier.find(rest).1 else {
                return None;
            };
            arguments.push(argument);
            rest = result;
        }
        let mut found = Substitution::default();
        if !grounder.matches(rest, wanted, &mut found) {
            return None;
        }
        let mut needed = Vec::new();
        for argument in arguments {
            let argument = grounder.ground(argument, &found).ok()?;
            needed.extend(grounder.functions_in(argument));
        }
        let mut instance = Instance::untyped(symbol);
        if self.depends_on_type[symbol] {
            instance.ty = Some(grounder.ground(whole, &found).ok()?);
        }
        Some((instance, needed))
    }
}
