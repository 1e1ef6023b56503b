//! Type inference.

use narrowcert_kernel::{Type, TypeId};
use rustc_hash::FxHashMap;

use super::survey::Survey;
use super::unify::{Clash, Reading, Shape, Ty, Unifier};
use super::{DEFAULT_SORT, Input, SimpleTypes, Unit};
use crate::Diagnostic;
use crate::ast::{NodeHead, NodeId, Place, TypeNode};
use crate::diagnostic::code;
use crate::limits::MAX_TYPE_SIZE;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// Only what the declarations say, for untyped terms: an undeclared symbol fits anywhere.
    Declared,
    /// A declared type is instantiated at each use.
    Polymorphic,
    /// One type for each symbol.
    Simple,
    /// One type for each symbol, over one sort.
    Erased,
}

/// Checks an applicative input against its declarations, if it has any.
pub(super) fn check_declared(input: &Input<'_>) -> Result<(), Diagnostic> {
    if input.program.declarations.is_empty() {
        Ok(())
    } else {
        Inference::run(input, Mode::Declared).map(drop)
    }
}

/// The simple types of the symbols and variables, and the type of each unit's equations in turn.
pub(super) fn infer(input: &Input<'_>) -> Result<(SimpleTypes, Vec<TypeId>), Diagnostic> {
    if !input
        .program
        .declarations
        .iter()
        .any(|declaration| declaration.scheme.is_polymorphic())
    {
        return Inference::run(input, Mode::Simple)?.finish(input);
    }
    Inference::run(input, Mode::Polymorphic)?;
    let note = "type variables are erased, so each must stand for sorts only, or for one shape of function type";
    Inference::run(input, Mode::Erased)
        .map_err(|error| error.note(note))?
        .finish(input)
}

struct Inference<'a> {
    mode: Mode,
    unifier: Unifier<'a>,
    symbols: Vec<Ty>,
    variables: Vec<Ty>,
    equations: Vec<(Ty, Place<'a>)>,
    /// The types of the current unit's nodes.
    nodes: Vec<Ty>,
}

impl<'a> Inference<'a> {
    fn run(input: &Input<'a>, mode: Mode) -> Result<Inference<'a>, Diagnostic> {
        let mut unifier = Unifier::default();
        let reading = if mode == Mode::Erased {
            Reading::Erased(DEFAULT_SORT)
        } else {
            Reading::Instance
        };
        let symbols = input
            .survey
            .symbols
            .iter()
            .map(|symbol| match symbol.declaration {
                Some(declaration) => unifier.read(&declaration.scheme, reading),
                None => unifier.add(Shape::Unknown),
            });
        let symbols = symbols.collect();
        let variables = input
            .variables
            .iter()
            .map(|_| unifier.add(Shape::Unknown))
            .collect();
        let mut inference = Inference {
            mode,
            unifier,
            symbols,
            variables,
            equations: vec![],
            nodes: vec![],
        };
        input
            .units
            .iter()
            .try_for_each(|unit| inference.unit(&input.survey, unit))?;
        Ok(inference)
    }

    fn unit(&mut self, survey: &Survey<'a>, unit: &Unit<'a>) -> Result<(), Diagnostic> {
        let clause = unit.clause;
        let first_binder = self.unifier.len() as Ty;
        for _ in &clause.binders {
            self.unifier.add(Shape::Unknown);
        }
        for ascription in &clause.ascriptions {
            let declared = self.unifier.read(&ascription.scheme, Reading::Instance);
            match ascription.subject {
                NodeHead::Variable(variable) => {
                    self.variables[unit.variable(variable).index()] = declared;
                }
                // Nothing is known of the binder yet, so this cannot fail.
                NodeHead::Lambda(binder) => _ = self.unify(first_binder + binder, declared),
                NodeHead::Symbol(_) | NodeHead::Bound(_) => {}
            }
        }
        self.nodes.clear();
        for (node, head, mut arguments) in clause.iter() {
            let mut ty = match head {
                NodeHead::Symbol(symbol) => {
                    self.symbol(survey, survey.resolve(unit, symbol), unit, node)
                }
                NodeHead::Variable(variable) => self.variables[unit.variable(variable).index()],
                NodeHead::Bound(binder) => first_binder + binder,
                NodeHead::Lambda(binder) => {
                    let body = self.nodes[arguments[0] as usize];
                    arguments = &arguments[1..];
                    self.unifier.add(Shape::Arrow(first_binder + binder, body))
                }
            };
            let whole = ty;
            for (position, &argument) in arguments.iter().enumerate() {
                let name = || match head {
                    NodeHead::Symbol(symbol) => code(&clause.symbols[symbol as usize]),
                    NodeHead::Variable(variable) => code(&clause.variables[variable as usize]),
                    _ => "the function".to_owned(),
                };
                let explain = |error: Diagnostic| match head {
                    NodeHead::Symbol(symbol) => origin(error, survey, survey.resolve(unit, symbol)),
                    _ => error,
                };
                let Some((wanted, result)) = self.unifier.as_function(ty) else {
                    let [whole] = self.unifier.show([whole]);
                    let error = Diagnostic::new(format!("{} is given too many arguments", name()));
                    return Err(explain(
                        error.on(clause.place(node), format!("{} has type {whole}", name())),
                    ));
                };
                let given = self.nodes[argument as usize];
                if let Err(clash) = self.unify(given, wanted) {
                    let [given, wanted] = self.unifier.show([given, wanted]);
                    let message = format!(
                        "argument {} of {} must have type {wanted}",
                        position + 1,
                        name()
                    );
                    let error = Diagnostic::new(message)
                        .on(clause.place(argument), format!("this has type {given}"));
                    return Err(note_clash(explain(error), clash));
                }
                ty = result;
            }
            self.nodes.push(ty);
        }
        for (position, (left, right)) in unit.sides().enumerate() {
            let types = [left, right].map(|side| self.nodes[side as usize]);
            if let Err(clash) = self.unify(types[0], types[1]) {
                let what = if position == 0 && unit.rule.is_some() {
                    "rule"
                } else {
                    "equation"
                };
                let [left_type, right_type] = self.unifier.show(types);
                let error =
                    Diagnostic::new(format!("the sides of this {what} have different types"))
                        .on(clause.place(right), format!("this has type {right_type}"))
                        .on(clause.place(left), format!("this has type {left_type}"));
                return Err(note_clash(error, clash));
            }
            self.equations.push((types[0], clause.place(left)));
        }
        Ok(())
    }

    fn symbol(&mut self, survey: &Survey<'a>, symbol: usize, unit: &Unit<'a>, node: NodeId) -> Ty {
        match (self.mode, survey.symbols[symbol].declaration) {
            (Mode::Declared | Mode::Polymorphic, Some(declaration))
                if declaration.scheme.is_polymorphic() =>
            {
                let defines = unit.rule.is_some_and(|rule| rule.left == node);
                self.unifier.read(
                    &declaration.scheme,
                    if defines {
                        Reading::Rigid
                    } else {
                        Reading::Instance
                    },
                )
            }
            (Mode::Declared, None) => self.unifier.add(Shape::Unknown),
            _ => self.symbols[symbol],
        }
    }

    fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Clash> {
        match self.unifier.unify(a, b) {
            Err(Clash::Infinite) if self.mode == Mode::Declared => Ok(()),
            outcome => outcome,
        }
    }

    /// Settles what is still unknown. In a symbol's type that is a sort apart from the declared ones. Elsewhere it
    /// does not matter, so it is a sort that the signature has already.
    fn finish(self, input: &Input<'a>) -> Result<(SimpleTypes, Vec<TypeId>), Diagnostic> {
        let settled = vec![None; self.unifier.len()];
        let mut table = Table {
            unifier: self.unifier,
            settled,
            types: vec![],
            positions: FxHashMap::default(),
        };
        let declared = input
            .program
            .declarations
            .iter()
            .flat_map(|declaration| &declaration.scheme.0);
        let declared = declared.filter_map(|node| {
            if let TypeNode::Sort(name) = node {
                Some(name)
            } else {
                None
            }
        });
        let mut sorts = input
            .program
            .sorts
            .iter()
            .chain(declared)
            .filter(|_| self.mode != Mode::Erased);
        let first_sort = sorts.next().map_or(DEFAULT_SORT, |name| name);
        let mut settle = |ty, default, place: Place<'_>| {
            let (ty, size) = table.settle(ty, default);
            let message =
                || format!("a type here is too large: it has more than {MAX_TYPE_SIZE} parts");
            if size <= MAX_TYPE_SIZE {
                Ok(ty)
            } else {
                Err(Diagnostic::new(message()).on(place, ""))
            }
        };
        let symbols = self.symbols.iter().zip(&input.survey.symbols);
        let symbols = symbols.map(|(&ty, symbol)| settle(ty, DEFAULT_SORT, symbol.place()));
        let symbols = symbols.collect::<Result<_, _>>()?;
        let equations = self
            .equations
            .iter()
            .map(|&(ty, place)| settle(ty, first_sort, place));
        let equations = equations.collect::<Result<_, _>>()?;
        let mut variables = Vec::with_capacity(self.variables.len());
        for unit in &input.units {
            let place = Place {
                source: &unit.clause.source,
                span: unit.clause.span,
            };
            for &ty in &self.variables[variables.len()..unit.variables_end()] {
                variables.push(settle(ty, first_sort, place)?);
            }
        }
        Ok((
            SimpleTypes {
                types: table.types,
                symbols,
                variables,
            },
            equations,
        ))
    }
}

fn origin(error: Diagnostic, survey: &Survey<'_>, symbol: usize) -> Diagnostic {
    let symbol = &survey.symbols[symbol];
    match symbol.declaration {
        Some(_) => error.on(symbol.place(), "declared here"),
        None => error.note(format!(
            "{} is not declared, so all its uses must have one type",
            code(symbol.name)
        )),
    }
}

fn note_clash(error: Diagnostic, clash: Clash) -> Diagnostic {
    match clash {
        Clash::Different => error,
        Clash::Infinite => {
            error.note("one type would contain the other, as when a function is applied to itself")
        }
    }
}

/// The kernel's table of types, as it is filled from the unifier's.
struct Table<'a> {
    unifier: Unifier<'a>,
    /// The entry for a type of the unifier, and its size as a tree.
    settled: Vec<Option<(TypeId, usize)>>,
    types: Vec<Type>,
    positions: FxHashMap<Type, TypeId>,
}

impl Table<'_> {
    fn settle(&mut self, ty: Ty, default: &str) -> (TypeId, usize) {
        let (ty, shape) = self.unifier.find(ty);
        if let Some(known) = self.settled[ty as usize] {
            return known;
        }
        let (entry, size) = match shape {
            Shape::Arrow(argument, result) => {
                let [argument, result] =
                    [argument, result].map(|part| crate::deep(|| self.settle(part, default)));
                (
                    Type::Arrow(argument.0, result.0),
                    argument.1.saturating_add(result.1).saturating_add(1),
                )
            }
            Shape::Sort(name) => (Type::Base(name.to_owned()), 1),
            _ => (Type::Base(default.to_owned()), 1),
        };
        let id = *self.positions.entry(entry).or_insert_with_key(|entry| {
            self.types.push(entry.clone());
            TypeId(self.types.len() as u32 - 1)
        });
        *self.settled[ty as usize].insert((id, size))
    }
}
