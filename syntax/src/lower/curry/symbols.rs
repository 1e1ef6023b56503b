//! The symbols of a Curry program. A function is entered when the goal reaches it, and gets its rules later.

use std::collections::VecDeque;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use rustc_hash::{FxHashMap, FxHashSet};

use super::differences::{self, Narrowing};
use super::primitives::{self, FLOATS, FUNCTIONAL_PATTERNS, Primitive, WAITING};
use super::rules::Method;
use crate::ast::Place;
use crate::curry::flat_curry::{Body, Function, Literal, Qualified};
use crate::curry::{CurryGoal, GOAL_MODULE, Modules, NUMERALS};
use crate::diagnostic::code;
use crate::lower::flat::{Flat, Head, Kind, Origin, Rule, Symbol, SymbolIndex, Term, TermIndex};
use crate::lower::signature::Signature;
use crate::notation::{self, numeral};
use crate::{CONS, Diagnostic, NIL};

pub(super) type Translated<T> = Result<T, Diagnostic>;

/// How many functions a refusal names on the way from the goal.
const WAY: usize = 8;

pub(super) struct Translator<'a> {
    pub flat: Flat<'a>,
    pub signature: Signature<'a>,
    pub modules: &'a Modules,
    pub goal: Option<&'a CurryGoal>,
    /// The function that is being translated, if any, and where it is.
    pub current: Option<&'a Function>,
    pub place: Place<'a>,
    pub functions: FxHashMap<&'a Qualified, SymbolIndex>,
    pub constructors: FxHashMap<Qualified, SymbolIndex>,
    /// For the constructor of a `newtype`, the function that takes it off.
    pub selectors: FxHashMap<SymbolIndex, SymbolIndex>,
    /// For each function, the first one that has mentioned it.
    pub callers: FxHashMap<&'a Qualified, &'a Function>,
    /// The functions that have no rules yet.
    pub waiting: VecDeque<(&'a Function, SymbolIndex)>,
    /// The fields of dictionaries that some rule takes out, by constructor and position.
    pub used_methods: FxHashSet<(SymbolIndex, usize)>,
    /// The fields of dictionaries that have been left blank so far.
    pub methods: Vec<Method<'a>>,
    /// How many functions have been lifted out of each Curry function.
    pub lifted: FxHashMap<&'a Qualified, usize>,
    /// The Curry function that each symbol is a part of.
    pub owners: FxHashMap<SymbolIndex, String>,
    pub watched: FxHashMap<SymbolIndex, Narrowing>,
    pub warnings: Vec<String>,
    /// These are warnings too, if there is a free variable.
    pub warnings_of_waiting: Vec<String>,
    pub has_free_variable: bool,
}

/// A function as its author has called it. The front end's names for methods and instances say more.
pub(super) fn plain_name(function: &Qualified) -> &str {
    if &*function.module == GOAL_MODULE {
        return "goal";
    }
    let name = &*function.name;
    let without = |rest: &str, parts: usize| rest.rsplitn(parts + 1, '#').last().map(str::len);
    if name.contains("._#") {
        name
    } else if let Some(rest) = name.strip_prefix("_impl#") {
        &rest[..without(rest, 2).unwrap_or_default()]
    } else if let Some(rest) = name.strip_prefix("_def#") {
        &rest[..without(rest, 1).unwrap_or_default()]
    } else {
        name
    }
}

/// For a message: the function at the top level that this one is or has been lifted from.
pub(super) fn shown(function: &Function) -> String {
    let name = &function.name;
    if &*name.module == GOAL_MODULE {
        return "the goal".to_owned();
    }
    let outer = name.name.split("._#").next().unwrap_or_default();
    let outer = Qualified::new(&name.module, outer);
    let text = format!("{}.{}", name.module, plain_name(&outer));
    code(&text.escape_debug().to_string().replace("\\'", "'"))
}

impl<'a> Translator<'a> {
    pub fn error(&self, message: String) -> Diagnostic {
        Diagnostic::new(message).on(self.place, "")
    }

    pub fn current_shown(&self) -> String {
        self.current.map_or("the goal".to_owned(), shown)
    }

    pub fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn node(&mut self, head: Head, arguments: Vec<TermIndex>) -> TermIndex {
        self.flat.terms.push(Term {
            head,
            arguments,
            place: self.place,
            is_literal: false,
        });
        self.flat.terms.len() - 1
    }

    pub fn call(&mut self, symbol: SymbolIndex, arguments: Vec<TermIndex>) -> TermIndex {
        self.node(Head::Symbol(symbol), arguments)
    }

    pub fn new_variable(&mut self) -> usize {
        self.flat.variables.push("X");
        self.flat.variables.len() - 1
    }

    pub fn new_symbol(&mut self, name: &str, kind: Kind, arity: usize) -> SymbolIndex {
        let mut symbol = Symbol::new(notation::of_user(name), kind, Origin::User, self.place);
        symbol.arity = arity;
        self.flat.symbols.push(symbol);
        self.flat.symbols.len() - 1
    }

    pub fn add_rule(&mut self, symbol: SymbolIndex, patterns: Vec<TermIndex>, right: TermIndex) {
        self.flat.symbols[symbol].rules.push(Rule {
            patterns,
            right,
            conditions: Vec::new(),
            place: self.place,
        });
    }

    pub fn literal(&mut self, literal: &Literal) -> Translated<TermIndex> {
        let place = self.place;
        match literal {
            Literal::Integer(value) => {
                let is_negative = *value < IBig::ZERO;
                Ok(self.flat.integer(is_negative, &value.unsigned_abs(), place))
            }
            Literal::Character(code) => {
                let code = self.flat.integer(false, &(*code).into(), place);
                Ok(self.call(self.flat.prelude[numeral::CHARACTER], vec![code]))
            }
            Literal::Float => {
                self.refuse("a floating-point number", FLOATS)?;
                Ok(self.call(self.flat.prelude["failed"], Vec::new()))
            }
        }
    }

    /// Refuses a goal that reaches something. Without a goal, the rest of the program is still of use.
    fn refuse(&mut self, what: &str, why: &str) -> Translated<()> {
        if self.goal.is_none() {
            self.warn(format!("{what} has no value here: {why}"));
            return Ok(());
        }
        let mut way = Vec::new();
        let mut next = self.current;
        while let Some(function) = next.filter(|it| &*it.name.module != GOAL_MODULE) {
            way.push(shown(function));
            next = self.callers.get(&function.name).copied();
        }
        way.reverse();
        way.dedup();
        if way.len() > WAY {
            way.splice(WAY / 2..way.len() - WAY / 2, ["…".to_owned()]);
        }
        let mut message = format!("the goal reaches {what}");
        if !way.is_empty() {
            message += &format!(", by way of {}", way.join(", "));
        }
        Err(Diagnostic::new(format!("{message}: {why}")))
    }

    /// Lists, tuples and truth values are those of our prelude, whose rules have them.
    fn built_in_constructor(&mut self, name: &Qualified) -> Option<SymbolIndex> {
        if &*name.module == NUMERALS {
            let symbol = *self.flat.prelude.get(&*name.name)?;
            return (self.flat.symbols[symbol].kind == Kind::Constructor).then_some(symbol);
        }
        let own = match name.in_prelude()? {
            "[]" => NIL,
            ":" => CONS,
            "True" => "true",
            "False" => "false",
            other => {
                let commas = other.strip_prefix('(')?.strip_suffix(')')?.len();
                let size = if commas == 0 { 0 } else { commas + 1 };
                return Some(self.signature.tuple(size, self.place, &mut self.flat));
            }
        };
        Some(self.flat.prelude[own])
    }

    pub fn constructor(&mut self, name: &Qualified) -> Translated<SymbolIndex> {
        if let Some(&known) = self.constructors.get(name) {
            return Ok(known);
        }
        let symbol = match self.built_in_constructor(name) {
            Some(symbol) => symbol,
            None => {
                let declared = self.modules.constructor(name);
                let declared = declared.ok_or_else(|| self.undefined(name))?;
                self.new_symbol(&name.name, Kind::Constructor, declared.arity)
            }
        };
        self.constructors.insert(name.clone(), symbol);
        Ok(symbol)
    }

    fn undefined(&self, name: &Qualified) -> Diagnostic {
        let name = code(&name.to_string().escape_debug().to_string());
        self.error(format!("this uses {name}, which its module does not have"))
            .note(
                "the modules may have been compiled at different times, or with different Preludes",
            )
    }

    pub fn definition(&self, name: &Qualified) -> Option<&'a Function> {
        let of_goal = self.goal.into_iter().flat_map(|goal| &goal.locals);
        let mut of_goal = of_goal.filter(|_| &*name.module == GOAL_MODULE);
        let local = of_goal.find(|function| function.name == *name);
        local.or_else(|| self.modules.function(name))
    }

    pub fn named_function(&mut self, name: &Qualified) -> Translated<SymbolIndex> {
        let function = self.definition(name).ok_or_else(|| self.undefined(name))?;
        self.function(function)
    }

    pub fn function(&mut self, function: &'a Function) -> Translated<SymbolIndex> {
        self.note_differences(function);
        if let Some(&known) = self.functions.get(&function.name) {
            return Ok(known);
        }
        let is_own = [GOAL_MODULE, &self.modules.own().name].contains(&&*function.name.module);
        let mut refusal = primitives::beyond_reach(function).filter(|_| !is_own);
        if let Body::External = function.body {
            match primitives::primitive(&function.name) {
                Some(primitive) => return self.external(function, primitive),
                None => refusal = Some(primitives::why_none(function)),
            }
        }
        let symbol = self.enter(function);
        match refusal {
            Some(why) => self.refuse(&shown(function), why)?,
            None => self.waiting.push_back((function, symbol)),
        }
        Ok(symbol)
    }

    fn enter(&mut self, function: &'a Function) -> SymbolIndex {
        let name = &function.name;
        let symbol = self.new_symbol(plain_name(name), Kind::Function, function.arity);
        // A trace leaves out what is private, and sums up a rule of the Prelude that calls it.
        if name.name.starts_with("_inst#") || name.name.starts_with("_super#") {
            self.flat.symbols[symbol].origin = Origin::Private;
        } else if name.in_prelude().is_some() {
            self.flat.symbols[symbol].origin = Origin::Prelude;
        }
        self.functions.insert(name, symbol);
        self.owners.insert(symbol, shown(function).replace('`', ""));
        if let Some(caller) = self.current {
            self.callers.insert(name, caller);
        }
        symbol
    }

    fn external(
        &mut self,
        function: &'a Function,
        primitive: Primitive,
    ) -> Translated<SymbolIndex> {
        let own = self.flat.prelude[primitive.name];
        let dictionaries = function.classes().count();
        if function.arity != dictionaries + self.flat.symbols[own].arity {
            let message = format!("{} has an unknown number of arguments", shown(function));
            return Err(self.error(message));
        }
        if dictionaries == 0 && !primitive.is_reversed {
            // The engine knows arithmetic by our names for it.
            if !primitive.is_strict {
                self.flat.symbols[own].name = notation::of_user(&function.name.name);
            }
            self.functions.insert(&function.name, own);
            return Ok(own);
        }
        let symbol = self.enter(function);
        self.flat.symbols[symbol].origin = Origin::Private;
        let mut patterns = Vec::new();
        for _ in 0..function.arity {
            let variable = self.new_variable();
            patterns.push(self.node(Head::Variable(variable), Vec::new()));
        }
        let mut operands = patterns[dictionaries..].to_vec();
        if primitive.is_reversed {
            operands.reverse();
        }
        let right = self.call(own, operands);
        self.add_rule(symbol, patterns, right);
        Ok(symbol)
    }

    /// Notes what a call of this function from the current one may do otherwise than in Curry.
    fn note_differences(&mut self, called: &Function) {
        let Some(name) = called.name.in_prelude() else {
            return;
        };
        let caller = self.current.and_then(|it| it.name.in_prelude());
        if FUNCTIONAL_PATTERNS.contains(&name) && caller.is_none() {
            self.warn(differences::functional_pattern(&self.current_shown()));
        } else if WAITING.contains(&name) {
            let warning = differences::waiting(&self.current_shown(), name);
            self.warnings_of_waiting.push(warning);
        }
    }
}
