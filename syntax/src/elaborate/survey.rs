//! What can be told without types: the symbols, their roles and arities, and the dialect.

use narrowcert_kernel::{Dialect, Role};
use rustc_hash::FxHashMap;

use super::Unit;
use crate::ast::{Declaration, NodeHead, Place, Rule};
use crate::diagnostic::{arguments, code};
use crate::{Diagnostic, Program};

/// A number of arguments, and a place that has it.
pub(super) type Use<'a> = (usize, Place<'a>);

pub(super) struct SymbolUse<'a> {
    pub name: &'a str,
    pub role: Role,
    pub declaration: Option<&'a Declaration>,
    declared: Option<Use<'a>>,
    first_rule: Option<Use<'a>>,
    /// A rule with another number of arguments than the first.
    other_rule: Option<Use<'a>>,
    fewest: Option<Use<'a>>,
    most: Option<Use<'a>>,
}

impl<'a> SymbolUse<'a> {
    fn new(name: &'a str) -> SymbolUse<'a> {
        let (declaration, declared, first_rule, other_rule, fewest, most) = Default::default();
        SymbolUse {
            name,
            role: Role::Constructor,
            declaration,
            declared,
            first_rule,
            other_rule,
            fewest,
            most,
        }
    }

    /// The arguments that it takes in a first-order term.
    fn full(&self) -> Use<'a> {
        self.declared
            .or(self.first_rule)
            .or(self.most)
            .expect("a symbol is declared or used")
    }

    /// The arguments of its rules, or else those that it takes.
    pub fn arity(&self) -> usize {
        self.first_rule.unwrap_or(self.full()).0
    }

    /// Where it is declared or, failing that, used.
    pub fn place(&self) -> Place<'a> {
        self.full().1
    }

    fn contrast(&self, message: String, (count, place): Use<'a>) -> Diagnostic {
        let verb = match (self.declared, self.first_rule) {
            (Some(_), _) => "declared with",
            (None, Some(_)) => "defined with",
            (None, None) => "given",
        };
        let (full, other) = self.full();
        Diagnostic::new(message)
            .on(place, format!("given {} here", arguments(count)))
            .on(other, format!("{verb} {} here", arguments(full)))
    }

    fn over_applied(&self) -> Option<Diagnostic> {
        let most = self.most.filter(|most| most.0 > self.full().0)?;
        let kind = if self.role == Role::Constructor {
            "the constructor "
        } else {
            ""
        };
        Some(self.contrast(
            format!("{kind}{} is given too many arguments", code(self.name)),
            most,
        ))
    }

    fn partial(&self) -> Option<Use<'a>> {
        self.fewest.filter(|fewest| fewest.0 < self.full().0)
    }

    fn uneven_rules(&self) -> Option<Diagnostic> {
        let (first, other) = self.first_rule.zip(self.other_rule)?;
        let message = format!(
            "the rules for {} have different numbers of arguments",
            code(self.name)
        );
        Some(
            Diagnostic::new(message)
                .on(other.1, arguments(other.0))
                .on(first.1, arguments(first.0)),
        )
    }
}

pub(super) struct Survey<'a> {
    /// The declared ones first, then the others as they occur.
    pub symbols: Vec<SymbolUse<'a>>,
    positions: FxHashMap<&'a str, u32>,
    /// The position in `symbols` of each symbol of each unit.
    resolved: Vec<u32>,
    lambda: Option<Place<'a>>,
    functional_argument: Option<Place<'a>>,
    applied_variable: Option<Place<'a>>,
    /// In a file with constraints, the declaration of every number.
    number: Option<(&'a Declaration, Place<'a>)>,
}

impl<'a> Survey<'a> {
    pub fn of_declarations(program: &'a Program) -> Result<Survey<'a>, Diagnostic> {
        let (symbols, positions, resolved, lambda, functional_argument, applied_variable) =
            Default::default();
        let mut survey = Survey {
            symbols,
            positions,
            resolved,
            lambda,
            functional_argument,
            applied_variable,
            number: None,
        };
        for declaration in &program.declarations {
            let place = declaration.place();
            let position = survey.position(&declaration.name);
            let symbol = &mut survey.symbols[position as usize];
            if let Some((_, first)) = symbol.declared.replace((declaration.scheme.arity(), place)) {
                let error = Diagnostic::new(format!("{} is declared twice", code(symbol.name)));
                return Err(error.on(place, "").on(first, "first declared here"));
            }
            symbol.role = declaration.role;
            symbol.declaration = Some(declaration);
            if declaration.scheme.has_functional_argument() {
                survey.functional_argument.get_or_insert(place);
            }
        }
        let number = program
            .constraints
            .as_ref()
            .map(|constraints| &constraints.number);
        survey.number = number.map(|number| {
            (
                number,
                Place {
                    source: &program.source,
                    span: number.span,
                },
            )
        });
        Ok(survey)
    }

    fn position(&mut self, name: &'a str) -> u32 {
        *self.positions.entry(name).or_insert_with(|| {
            let mut symbol = SymbolUse::new(name);
            if let Some((number, place)) = self.number.filter(|_| crate::lexer::is_number(name)) {
                symbol.role = number.role;
                symbol.declaration = Some(number);
                symbol.declared = Some((0, place));
            }
            self.symbols.push(symbol);
            self.symbols.len() as u32 - 1
        })
    }

    /// The position in the signature of a symbol of this unit.
    pub fn resolve(&self, unit: &Unit<'_>, symbol: u32) -> usize {
        self.resolved[unit.first_symbol + symbol as usize] as usize
    }

    pub fn add(&mut self, unit: &mut Unit<'a>) -> Result<(), Diagnostic> {
        let clause = unit.clause;
        unit.first_symbol = self.resolved.len();
        for name in &clause.symbols {
            let position = self.position(name);
            self.resolved.push(position);
        }
        for (node, head, arguments) in clause.iter() {
            let count = arguments.len();
            let place = clause.place(node);
            match head {
                NodeHead::Symbol(symbol) => {
                    let position = self.resolve(unit, symbol);
                    let symbol = &mut self.symbols[position];
                    if symbol.fewest.is_none_or(|fewest| count < fewest.0) {
                        symbol.fewest = Some((count, place));
                    }
                    if symbol.most.is_none_or(|most| count > most.0) {
                        symbol.most = Some((count, place));
                    }
                }
                NodeHead::Variable(_) if count > 0 => {
                    _ = self.applied_variable.get_or_insert(place)
                }
                NodeHead::Lambda(_) => _ = self.lambda.get_or_insert(place),
                NodeHead::Variable(_) | NodeHead::Bound(_) => {}
            }
        }
        unit.rule.map_or(Ok(()), |rule| self.define(unit, rule))
    }

    fn define(&mut self, unit: &Unit<'a>, rule: &'a Rule) -> Result<(), Diagnostic> {
        let count = rule.clause.arguments(rule.left).len();
        let place = rule.clause.place(rule.left);
        let head = rule.clause.node(rule.left).head;
        let NodeHead::Symbol(symbol) = head else {
            let what = if matches!(head, NodeHead::Lambda(_)) {
                "an abstraction"
            } else {
                "a variable"
            };
            return Err(Diagnostic::new(format!("the left side of a rule cannot start with {what}"))
                .on(place, "")
                .note(
                    "it starts with the function that the rule defines, whose name has a small first letter",
                ));
        };
        let position = self.resolve(unit, symbol);
        let symbol = &mut self.symbols[position];
        if symbol.declared.is_some() && symbol.role != Role::Defined {
            let role = if symbol.role == Role::Constructor {
                "a constructor"
            } else {
                "external"
            };
            let error = Diagnostic::new(format!(
                "{} is {role}, so it cannot have rules",
                code(symbol.name)
            ));
            return Err(error.on(place, "").on(symbol.place(), "declared here"));
        }
        symbol.role = Role::Defined;
        if symbol.first_rule.get_or_insert((count, place)).0 != count {
            symbol.other_rule.get_or_insert((count, place));
        }
        Ok(())
    }

    /// The poorest dialect that the input is written in.
    pub fn dialect(&self) -> Dialect {
        if self.lambda.or(self.functional_argument).is_some() {
            Dialect::HigherOrder
        } else if self.applied_variable.is_some()
            || self.symbols.iter().any(|symbol| symbol.partial().is_some())
        {
            Dialect::Applicative
        } else {
            Dialect::FirstOrder
        }
    }

    /// A symbol with some of its arguments, in an input where nothing could give it the others.
    pub fn idle_partial_application(&self) -> Option<Diagnostic> {
        let can_apply = self.applied_variable.is_some()
            || self
                .symbols
                .iter()
                .any(|symbol| symbol.over_applied().is_some());
        if can_apply || self.dialect() != Dialect::Applicative {
            return None;
        }
        self.symbols.iter().find_map(|symbol| {
            let message = || {
                format!(
                    "{} is given too few arguments, which makes the problem applicative",
                    code(symbol.name)
                )
            };
            symbol
                .partial()
                .filter(|fewest| fewest.0 > 0)
                .map(|fewest| symbol.contrast(message(), fewest))
        })
    }

    /// Checks all but the types for reading the input in this dialect.
    pub fn check(&self, dialect: Dialect) -> Result<(), Diagnostic> {
        let first = |fault: &dyn Fn(&SymbolUse<'a>) -> Option<Diagnostic>| {
            self.symbols.iter().find_map(fault).map_or(Ok(()), Err)
        };
        let natural = self.dialect();
        if natural != Dialect::HigherOrder || dialect != Dialect::HigherOrder {
            first(&SymbolUse::uneven_rules)?;
        }
        // A function can take more arguments than its rules have only if some term is a function.
        let may_return_function = |role| role == Role::Defined && natural != Dialect::FirstOrder;
        first(&|symbol| {
            if may_return_function(symbol.role) {
                None
            } else {
                symbol.over_applied()
            }
        })?;
        let refuse = |place: Option<Place<'_>>, message: &str, label: &str| {
            place.map_or(Ok(()), |place| {
                Err(Diagnostic::new(message).on(place, label))
            })
        };
        match dialect {
            Dialect::FirstOrder => {
                let message = "the problem is not first-order";
                refuse(
                    self.number.map(|number| number.1),
                    message,
                    "constraints have higher-order terms",
                )?;
                refuse(self.lambda, message, "an abstraction")?;
                refuse(
                    self.functional_argument,
                    message,
                    "it takes a function as an argument",
                )?;
                refuse(self.applied_variable, message, "an applied variable")?;
                first(&|symbol| {
                    let message = || {
                        format!(
                            "{message}: {} is given too few arguments",
                            code(symbol.name)
                        )
                    };
                    symbol
                        .partial()
                        .map(|fewest| symbol.contrast(message(), fewest))
                })
            }
            Dialect::Applicative => refuse(
                self.lambda,
                "the problem is not applicative",
                "an abstraction",
            ),
            _ => Ok(()),
        }
    }
}
