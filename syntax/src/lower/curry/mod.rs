//! From FlatCurry to the flat program, for just the functions that the goal reaches.

mod differences;
mod primitives;
mod rules;
mod symbols;

use std::sync::Arc;

use narrowcert_kernel::{Operator, SymbolId};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use differences::Narrowing;
use symbols::{Translated, Translator};

use super::Task;
use super::flat::{Derived, Equation, Head, Kind, Origin, Query, SymbolIndex, TermIndex};
use crate::ast::Place;
use crate::curry::flat_curry::{Expression, PRELUDE, Qualified};
use crate::curry::{CurryAnswer, CurryGoal, Modules};
use crate::diagnostic::code;
use crate::{Answer, Declarations, Diagnostic, Elaborated, Goal, Program, notation};

impl Program {
    pub(super) fn lower_curry<'a>(
        &'a self,
        modules: &'a Modules,
        goal: Option<&'a Goal>,
        answer: Option<&'a Answer>,
        start: Place<'a>,
    ) -> Translated<Elaborated> {
        let (flat, signature) = self.flat_prelude(start)?;
        let mut translator = Translator {
            flat,
            signature,
            modules,
            goal: None,
            current: None,
            place: start,
            functions: FxHashMap::default(),
            constructors: FxHashMap::default(),
            selectors: FxHashMap::default(),
            callers: FxHashMap::default(),
            waiting: Default::default(),
            used_methods: FxHashSet::default(),
            methods: Vec::new(),
            lifted: FxHashMap::default(),
            owners: FxHashMap::default(),
            watched: FxHashMap::default(),
            warnings: Vec::new(),
            warnings_of_waiting: Vec::new(),
            has_free_variable: false,
        };
        translator.adapt_prelude();
        let foreign = || Diagnostic::new("the goal or the answer was read for another program");
        match goal {
            Some(goal) => translator.query(goal, goal.curry.as_deref().ok_or_else(foreign)?)?,
            None => translator.all_functions()?,
        }
        translator.close()?;
        let mut query = None;
        if let Some(answer) = answer {
            let values = answer.curry.as_deref().ok_or_else(foreign)?;
            query = Some(translator.answer(answer, values)?);
        }
        let task = Task {
            program: self,
            flat: &translator.flat,
            goal,
            answer: query.as_ref(),
            start,
        };
        let (mut elaborated, sources) = task.emit_with_sources(None)?;
        translator.describe(&mut elaborated, &sources);
        Ok(elaborated)
    }
}

impl<'a> Translator<'a> {
    fn adapt_prelude(&mut self) {
        let flat = &mut self.flat;
        flat.is_curry = true;
        flat.symbols[flat.prelude["true"]].name = "True".to_owned();
        flat.symbols[flat.prelude["false"]].name = "False".to_owned();
        flat.symbols[flat.prelude["isEvaluated"]].kind = Kind::Derived(Derived::Evaluated);
        for (&name, &symbol) in &flat.prelude {
            // None of our prelude's rules is the user's concern.
            flat.symbols[symbol].origin = Origin::Private;
            let narrowing = match name {
                "isEvaluated" => Narrowing::Seq,
                "raised" => Narrowing::Error,
                "cond" | "conjunction" => continue,
                _ => Narrowing::Arithmetic,
            };
            self.watched.insert(symbol, narrowing);
        }
    }

    /// Writes the goal `expression == Value`.
    fn query(&mut self, goal: &'a Goal, own: &'a CurryGoal) -> Translated<()> {
        self.goal = Some(own);
        self.has_free_variable = !own.variables.is_empty();
        let symbol = self.function(&own.function)?;
        self.flat.symbols[symbol].name = notation::goal(goal.text());
        let mut arguments = Vec::new();
        for class in own.function.classes() {
            arguments.push(self.default_instance(class)?);
        }
        self.flat.goal.variables = self.named_variables(goal.variable_names());
        for variable in self.flat.goal.variables.clone() {
            arguments.push(self.node(Head::Variable(variable), Vec::new()));
        }
        let value = arguments.pop().expect("the last variable is the value");
        let equation = Equation {
            left: self.call(symbol, arguments),
            operator: Operator::Strict,
            right: value,
        };
        self.flat.goal.equations.push(equation);
        Ok(())
    }

    fn named_variables(&mut self, names: impl Iterator<Item = &'a str>) -> Vec<usize> {
        let first = self.flat.variables.len();
        self.flat.variables.extend(names);
        (first..self.flat.variables.len()).collect()
    }

    /// A type that the goal leaves open is `Int`, as in PAKCS.
    fn default_instance(&mut self, class: &Qualified) -> Translated<TermIndex> {
        let name = format!("_inst#{class}#{PRELUDE}.Int");
        let modules = self.modules.all().iter();
        let mut candidates = modules.map(|module| Qualified::new(&module.name, &name));
        let Some(instance) = candidates.find_map(|it| self.modules.function(&it)) else {
            let message = match class.in_prelude() {
                Some("Fractional" | "Floating" | "RealFrac") => {
                    format!(
                        "the goal is of a type in the class {}: {}",
                        code(&class.name),
                        primitives::FLOATS
                    )
                }
                _ => format!(
                    "the goal leaves open a type of the class {}: give it one with `::`",
                    code(&class.name)
                ),
            };
            return Err(self.error(message));
        };
        let symbol = self.function(instance)?;
        Ok(self.call(symbol, Vec::new()))
    }

    /// Without a goal, each function that the user has written is wanted.
    fn all_functions(&mut self) -> Translated<()> {
        for function in &self.modules.own().functions {
            if !function.name.name.contains('#') {
                let symbol = self.function(function)?;
                self.flat.roots.insert(symbol);
            }
        }
        Ok(())
    }

    fn answer(&mut self, answer: &'a Answer, values: &'a CurryAnswer) -> Translated<Query> {
        self.current = None;
        self.place = answer.clause.whole();
        let variables = self.named_variables(answer.clause.variables.iter().map(|name| &**name));
        let mut terms: Vec<TermIndex> = Vec::new();
        for expression in &values.expressions {
            let arguments: Vec<_> = expression.children().iter().map(|&it| terms[it]).collect();
            let head = match expression {
                Expression::Variable(variable) => Head::Variable(variables[*variable as usize]),
                Expression::Literal(literal) => {
                    terms.push(self.literal(literal)?);
                    continue;
                }
                Expression::Construct(name, _) => Head::Symbol(self.constructor(name)?),
                Expression::Call(name, _) => Head::Symbol(self.partial(name, arguments.len())?),
                _ => unreachable!("a value has no binders"),
            };
            terms.push(self.node(head, arguments));
        }
        let mut equations = Vec::new();
        for &(variable, value) in &values.bindings {
            equations.push(Equation {
                left: self.node(Head::Variable(variables[variable as usize]), Vec::new()),
                operator: Operator::Strict,
                right: terms[value],
            });
        }
        Ok(Query {
            equations,
            variables,
        })
    }

    /// A function in an answer. The goal must reach it, and it must lack an argument.
    fn partial(&self, name: &Qualified, given: usize) -> Translated<SymbolIndex> {
        let symbol = self.functions.get(name).copied();
        let partial = symbol.filter(|&symbol| given < self.flat.symbols[symbol].arity);
        partial.ok_or_else(|| {
            self.error(format!(
                "{} is no value that the goal can have",
                code(&name.name)
            ))
        })
    }

    /// Says what only the translation knows. `sources` has the flat symbol for each of the problem's.
    fn describe(&self, elaborated: &mut Elaborated, sources: &[Option<SymbolIndex>]) {
        let Some(lowering) = elaborated.lowering.as_mut().map(Arc::make_mut) else {
            return;
        };
        // The front end has checked the types.
        lowering.declarations = Arc::new(Declarations::new(Default::default(), Default::default()));
        lowering.warnings.clone_from(&self.warnings);
        if self.has_free_variable {
            lowering
                .warnings
                .extend(self.warnings_of_waiting.first().cloned());
        }
        for (symbol, source) in (0..).zip(sources) {
            if let Some(narrowing) = source.and_then(|it| self.watched.get(&it)) {
                lowering.watched.insert(SymbolId(symbol), narrowing.clone());
            }
        }
        let problem = &elaborated.problem;
        for (rule, origin) in problem.rules.iter().zip(&mut lowering.rules) {
            if let Some((narrowcert_kernel::Head::Symbol(symbol), _)) = problem.terms.get(rule.left)
                && let Some(owner) = sources[symbol.index()].and_then(|it| self.owners.get(&it))
            {
                origin.location.file.clone_from(owner);
                origin.location.line = 0;
            }
        }
    }
}
