//! Between the terms of a goal and the trees of the solvers.

use std::borrow::Cow;
use std::collections::BTreeSet;

use narrowcert_constraints::{self as theory, Branch, Constraint, Expr, Op};
use narrowcert_driver::Table;
use narrowcert_kernel::{Equation, Head, Operator, Role, SymbolId, TypeId, VariableId};
use narrowcert_syntax::Printer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Change;
use super::rules::{DEL, VA};
use crate::{Draft, Goal, Program, Store, Term};

/// How many characters of a constraint a message shows.
const TEXT: usize = 160;

pub(super) fn is_external(program: &Program, term: &Term) -> bool {
    term.symbol()
        .is_some_and(|symbol| program.symbol(symbol).role == Role::External)
}

/// The sort on which the theory's arithmetic works, in a file with constraints.
pub(super) fn number_sort(program: &Program) -> Option<TypeId> {
    let symbols = &program.problem().symbols;
    let addition = symbols
        .iter()
        .find(|symbol| symbol.role == Role::External && symbol.name == Op::Add.name())?;
    Some(program.sort(addition.ty))
}

/// Constraints as the solvers get them.
pub(super) struct Query<'a> {
    goal: &'a Goal,
    /// The variable that each number stands for, the oldest first.
    variables: Vec<VariableId>,
    pub(super) constraints: Vec<Constraint>,
    /// The terms that each was read from.
    sides: Vec<[Term; 2]>,
    /// Whether each could be read. One that cannot is left to the checker.
    pub(super) is_whole: bool,
}

impl<'a> Query<'a> {
    pub(super) fn new(goal: &'a Goal, sides: &[[Term; 2]]) -> Query<'a> {
        let mut query = Query::over(goal, sides.iter().flatten());
        query.constraints = sides
            .iter()
            .map(|sides| Constraint(sides.each_ref().map(|side| query.read(side))))
            .collect();
        query
            .constraints
            .retain(|constraint| !constraint.is_unreadable());
        if query.constraints.len() < sides.len() {
            let is_readable =
                |sides: &&[Term; 2]| sides.iter().all(|side| !query.read(side).is_unreadable());
            let readable: Vec<_> = sides.iter().filter(is_readable).cloned().collect();
            return Query {
                is_whole: false,
                ..Query::new(goal, &readable)
            };
        }
        query.sides = sides.to_vec();
        query
    }

    fn over<'t>(goal: &'a Goal, terms: impl Iterator<Item = &'t Term>) -> Query<'a> {
        let variables: BTreeSet<VariableId> = terms
            .flat_map(|term| goal.store().variables(term))
            .collect();
        Query {
            goal,
            variables: variables.into_iter().collect(),
            constraints: Vec::new(),
            sides: Vec::new(),
            is_whole: true,
        }
    }

    fn read(&self, term: &Term) -> Expr {
        let program = self.goal.program();
        let store = self.goal.store();
        Expr::read(term, &mut |term| {
            let term = store.root(term);
            let head = match term.head() {
                Head::Symbol(symbol) => {
                    let digits = program.digits(symbol);
                    let symbol = program.symbol(symbol);
                    match symbol.role {
                        Role::External => theory::Head::external(
                            digits.as_deref().unwrap_or(&symbol.name),
                            term.arguments().len(),
                        ),
                        Role::Constructor => theory::Head::Constructor(symbol.name.as_str().into()),
                        _ => theory::Head::Unreadable,
                    }
                }
                Head::Variable(x) => {
                    theory::Head::Variable(self.variables.partition_point(|&y| y < x) as u32)
                }
                Head::Bound(index, _) => theory::Head::Bound(index),
                Head::Lambda(_) => theory::Head::Lambda,
                _ => theory::Head::Unreadable,
            };
            (head, term.arguments().to_vec())
        })
    }

    /// The goal's variable that the one with this number is, if it is one.
    fn unknown(&self, number: u32) -> Option<VariableId> {
        let store = self.goal.store();
        let variable = *self.variables.get(number as usize)?;
        let is_it = |&(slot, _): &(u32, _)| match store.value(VariableId(slot)) {
            Some(value) => store.root(value.body().1).variable() == Some(variable),
            None => VariableId(slot) == variable,
        };
        let unknown = (0..).zip(self.goal.program().unknowns()).find(is_it);
        unknown.map(|(_, &x)| x)
    }

    /// A constraint as an answer would show it, unless it has a variable that only a solver knows.
    fn printed(&self, constraint: &Constraint) -> Option<String> {
        let program = self.goal.program();
        let mut writer = ExpressionWriter::new(self, None);
        let [s, t] = &constraint.0;
        let sides = match self.constraints.iter().position(|it| it == constraint) {
            Some(position) => self.sides[position].clone(),
            None => [writer.term(s, None)?, writer.term(t, None)?],
        };
        let mut table = Table::for_display(program);
        for (number, &variable) in (0..).zip(&self.variables) {
            if let Some(unknown) = self.unknown(number) {
                table.assign(variable, unknown);
            }
        }
        let [left, right] = sides.map(|side| table.intern(program, self.goal.store(), &side));
        let printer = Printer::new(&table.problem).budget(TEXT);
        Some(if s.is_comparison() && t.as_truth() == Some(true) {
            printer.term(left)
        } else {
            let operator = Operator::Equal;
            printer.equation(&Equation {
                left,
                operator,
                right,
            })
        })
    }

    /// A constraint for a message.
    pub(super) fn text(&self, constraint: &Constraint) -> String {
        let variables = &self.goal.program().problem().variables;
        let name = |number: u32| match self.unknown(number) {
            Some(x) => variables[x.index()].name.clone(),
            None => format!("_{}", number + 1),
        };
        let mut text = self
            .printed(constraint)
            .unwrap_or_else(|| constraint.text(&name));
        if let Some((cut, _)) = text.char_indices().nth(TEXT) {
            text.replace_range(cut.., " …");
        }
        text
    }

    /// Makes the bindings of a branch, and gives the sides of what it leaves. It fails on an ill-typed value.
    pub(super) fn apply(&self, branch: &Branch, step: &mut Draft<'_>) -> Option<Vec<[Term; 2]>> {
        let mut writer = ExpressionWriter::new(self, Some(step));
        let value = |(number, value)| {
            let variable = *self.variables.get(number as usize)?;
            Some((
                variable,
                writer.term(value, Some(self.goal.store().ty(variable)))?,
            ))
        };
        let bindings: Vec<(VariableId, Term)> =
            branch.bindings().map(value).collect::<Option<_>>()?;
        let sides =
            |Constraint([s, t]): &Constraint| Some([writer.term(s, None)?, writer.term(t, None)?]);
        let left: Vec<[Term; 2]> = branch
            .constraints()
            .iter()
            .map(sides)
            .collect::<Option<_>>()?;
        for side in left.iter().flatten() {
            step.require_value(side, 0);
        }
        for (variable, value) in bindings {
            step.require_value(&value, 0);
            step.bind(variable, value);
        }
        Some(left)
    }
}

/// Makes terms of trees.
struct ExpressionWriter<'w, 'd> {
    query: &'w Query<'w>,
    /// Without a step, there can be no fresh variable.
    step: Option<&'w mut Draft<'d>>,
    fresh: FxHashMap<u32, (VariableId, TypeId)>,
    binders: Vec<TypeId>,
}

impl<'w, 'd> ExpressionWriter<'w, 'd> {
    fn new(query: &'w Query<'w>, step: Option<&'w mut Draft<'d>>) -> ExpressionWriter<'w, 'd> {
        ExpressionWriter {
            query,
            step,
            fresh: FxHashMap::default(),
            binders: Vec::new(),
        }
    }

    fn integer(&self, digits: String) -> Option<Term> {
        Some(Term::new(
            Head::Symbol(self.query.goal.program().number(&digits)?),
            [],
        ))
    }

    fn operation(&self, op: Op, arguments: [Term; 2]) -> Option<Term> {
        Some(Term::new(
            Head::Symbol(self.query.goal.program().external(op.name())?),
            arguments,
        ))
    }

    /// The term for a tree. Types are checked only if one is asked for: what is left of the store enters no proof.
    fn term(&mut self, tree: &Expr, ty: Option<TypeId>) -> Option<Term> {
        let program = self.query.goal.program();
        let (parameters, sort) = ty.map(|ty| program.split(ty)).unzip();
        let parameters = parameters.unwrap_or_default();
        if let (theory::Head::Lambda, [body]) = (tree.head(), tree.arguments()) {
            let binder = if ty.is_some() {
                *parameters.first()?
            } else {
                program.number_sort().unwrap_or(TypeId(0))
            };
            self.binders.push(binder);
            let body = self.term(body, sort.map(|sort| program.arrow(&parameters[1..], sort)));
            self.binders.pop();
            return Some(body?.abstracted(&[binder]));
        }
        let (head, own) = self.head(tree, sort)?;
        let (own_parameters, own_sort) = program.split(own);
        if !parameters.is_empty() || sort.is_some_and(|sort| sort != own_sort) {
            return None;
        }
        match (tree.head(), tree.arguments()) {
            (theory::Head::Number(number), _) => {
                let above = self.integer(number.numerator().to_string())?;
                let below = || self.integer(number.denominator().to_string());
                if number.is_int() {
                    Some(above)
                } else {
                    self.operation(Op::Divide, [above, below()?])
                }
            }
            (&theory::Head::Op(op @ (Op::Add | Op::Multiply)), [first, rest @ ..]) => {
                rest.iter().try_fold(self.term(first, ty)?, |left, right| {
                    let (op, right) = match (op, right.head(), right.arguments()) {
                        (Op::Add, theory::Head::Op(Op::Negate), [negated]) => {
                            (Op::Subtract, negated)
                        }
                        _ => (op, right),
                    };
                    let right = self.term(right, ty)?;
                    self.operation(op, [left, right])
                })
            }
            (_, arguments) if arguments.len() == own_parameters.len() => {
                let arguments = arguments
                    .iter()
                    .zip(own_parameters)
                    .map(|(t, own)| self.term(t, ty.map(|_| own)));
                Some(Term::new(head, arguments.collect::<Option<Vec<_>>>()?))
            }
            _ => None,
        }
    }

    /// The head of a tree, and its type. A fresh variable gets the sort that is asked for.
    fn head(&mut self, tree: &Expr, sort: Option<TypeId>) -> Option<(Head, TypeId)> {
        let program = self.query.goal.program();
        let store = self.query.goal.store();
        let symbol = |symbol: SymbolId| (Head::Symbol(symbol), program.symbol(symbol).ty);
        let binder = |index: u16| self.binders.iter().rev().nth(index.into()).copied();
        Some(match tree.head() {
            theory::Head::Number(_) => (Head::Bottom, program.number_sort()?),
            theory::Head::Op(op) => symbol(program.external(op.name())?),
            theory::Head::Parameter(name) => symbol(program.external(name)?),
            theory::Head::Constructor(name) => symbol(program.symbols().find(|&c| {
                let known = program.symbol(c);
                known.role == Role::Constructor && known.name == **name
            })?),
            &theory::Head::Bound(index) => (Head::Bound(index, binder(index)?), binder(index)?),
            &theory::Head::Variable(number) => {
                let old = self
                    .query
                    .variables
                    .get(number as usize)
                    .map(|&x| (x, store.ty(x)));
                let (variable, ty) = old.or(self.fresh.get(&number).copied()).or_else(|| {
                    let parameter = |t: &Expr| {
                        if let theory::Head::Bound(i) = t.head() {
                            binder(*i)
                        } else {
                            program.number_sort()
                        }
                    };
                    let parameters: Vec<TypeId> = tree
                        .arguments()
                        .iter()
                        .map(parameter)
                        .collect::<Option<_>>()?;
                    let ty = program.arrow(&parameters, sort.or(program.number_sort())?);
                    Some(
                        *self
                            .fresh
                            .entry(number)
                            .or_insert((self.step.as_mut()?.variable(ty, None), ty)),
                    )
                })?;
                (Head::Variable(variable), ty)
            }
            _ => return None,
        })
    }
}

/// Calls `visit` on the subterms of some terms, and of the values of their variables, as long as it says to go on.
fn reach(store: &Store, mut pending: Vec<Term>, mut visit: impl FnMut(&Term) -> bool) {
    let mut seen = FxHashSet::default();
    while let Some(term) = pending.pop() {
        if !term.is_ground() && seen.insert(term.address()) && visit(&term) {
            pending.extend(
                term.arguments()
                    .iter()
                    .chain(store.value_at(&term))
                    .cloned(),
            );
        }
    }
}

/// The final substitution, with the arithmetic of the answer worked out: if the solvers gave `X = 3 - Y` and later
/// `Y = 1`, then `X` is `2`. The proof holds for either value, since the narrowing rules leave an external symbol
/// alone. The exceptions keep their values: `[del]` compares whole terms, and `[va]` may look inside a function.
pub(super) fn tidied(goal: &Goal) -> Cow<'_, Store> {
    let program = goal.program();
    let store = goal.store();
    let mut tidied = Cow::Borrowed(goal.store());
    if program.number_sort().is_none() {
        return tidied;
    }
    // The variables that the solvers have bound, and the terms that a rule has looked into.
    let mut solved = FxHashSet::default();
    let mut inspected = Vec::new();
    for step in goal.derivation() {
        let sides = [
            &goal.equation(step.selected()).left,
            &goal.equation(step.selected()).right,
        ]
        .map(Term::clone);
        if matches!(Change::of(step), Some(Change::Told { .. })) {
            solved.extend(step.bindings().map(|binding| binding.0));
        } else if std::ptr::eq(step.inference(), &DEL.inference) {
            inspected.extend(sides);
        } else if std::ptr::eq(step.inference(), &VA.inference) {
            reach(store, sides.into(), |term| {
                let has_call =
                    term.variable().is_some() && term.arguments().iter().any(|t| store.has_call(t));
                if has_call {
                    inspected.push(term.clone());
                }
                true
            });
        }
    }
    reach(store, inspected, |term| {
        if let Some(variable) = term.variable() {
            solved.remove(&variable);
        }
        true
    });
    let unknowns =
        (0..program.unknowns().len() as u32).map(|x| Term::new(Head::Variable(VariableId(x)), []));
    reach(store, unknowns.collect(), |term| {
        let Some((variable, value)) = term.variable().zip(store.value_at(term)) else {
            return true;
        };
        if !(solved.contains(&variable) && is_external(program, value.body().1)) {
            return true;
        }
        if value.is_ground() {
            return false;
        }
        let query = Query::over(goal, [value].into_iter());
        let simplified = query.read(value).simplified();
        if let Some(simple) =
            ExpressionWriter::new(&query, None).term(&simplified, Some(store.ty(variable)))
        {
            tidied.to_mut().set_value(variable, Some(simple));
        }
        false
    });
    tidied
}
