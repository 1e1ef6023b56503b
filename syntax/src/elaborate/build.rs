//! From parsed terms to the kernel's: curried, or η-long and β-normal.

use narrowcert_kernel::{
    Dialect, Equation, Head, Problem, Rule, SymbolId, TermId, Type, TypeId, Variable, VariableId,
};
use rustc_hash::FxHashSet;

use super::Unit;
use super::survey::Survey;
use crate::ast::{self, NodeHead, NodeId};
use crate::diagnostic::code;
use crate::limits::{MAX_BINDERS, NORMALISATION_FUEL};
use crate::machine::{Closure, Machine, OutOfFuel, Stuck};
use crate::{Diagnostic, Interner, Printer};

pub(super) struct Builder<'a> {
    pub problem: Problem,
    interner: Interner,
    survey: &'a Survey<'a>,
    /// The types of the equations still to be built. Only higher-order terms need them.
    equation_types: std::vec::IntoIter<TypeId>,
    /// The term for each node of the current unit that needs no normalising.
    direct: Vec<Option<TermId>>,
    /// The types of the binders in scope, the outermost first.
    binders: Vec<TypeId>,
    /// The variables that η-expanding the current rule has added.
    added: Vec<VariableId>,
    fuel: usize,
}

impl<'a> Builder<'a> {
    pub fn new(
        problem: Problem,
        survey: &'a Survey<'a>,
        equation_types: Vec<TypeId>,
    ) -> Builder<'a> {
        let (interner, direct, binders, added) = Default::default();
        let equation_types = equation_types.into_iter();
        Builder {
            problem,
            interner,
            survey,
            equation_types,
            direct,
            binders,
            added,
            fuel: NORMALISATION_FUEL,
        }
    }

    fn intern(&mut self, head: Head, arguments: &[TermId]) -> TermId {
        self.interner
            .intern(&mut self.problem.terms, head, arguments)
    }

    fn arrow(&self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        match self.problem.types[ty.index()] {
            Type::Arrow(argument, result) => Some((argument, result)),
            Type::Base(_) => None,
        }
    }

    /// Starts on a unit, and builds all its terms that are applicative or first-order.
    pub fn enter(&mut self, unit: &Unit<'_>) {
        self.direct.clear();
        self.fuel += 10 * unit.clause.nodes.len();
        let mut built = Vec::new();
        for (_, head, arguments) in unit.clause.iter() {
            built.clear();
            built.extend(
                arguments
                    .iter()
                    .map_while(|&argument| self.direct[argument as usize]),
            );
            let head = match head {
                NodeHead::Symbol(symbol) => Some(self.symbol(unit, symbol)),
                NodeHead::Variable(variable) => Some(self.variable(unit.variable(variable))),
                NodeHead::Bound(_) | NodeHead::Lambda(_) => None,
            };
            let term = head
                .filter(|_| built.len() == arguments.len())
                .and_then(|(head, ty)| {
                    if self.problem.dialect == Dialect::Applicative {
                        let head = self.intern(head, &[]);
                        return Some(built.iter().fold(head, |function, &next| {
                            self.intern(Head::Apply, &[function, next])
                        }));
                    }
                    let result = built.iter().try_fold(ty, |ty, _| Some(self.arrow(ty)?.1))?;
                    self.arrow(result)
                        .is_none()
                        .then(|| self.intern(head, &built))
                });
            self.direct.push(term);
        }
    }

    fn symbol(&self, unit: &Unit<'_>, symbol: u32) -> (Head, TypeId) {
        let position = self.survey.resolve(unit, symbol);
        (
            Head::Symbol(SymbolId(position as u32)),
            self.problem.symbols[position].ty,
        )
    }

    fn variable(&self, variable: VariableId) -> (Head, TypeId) {
        (
            Head::Variable(variable),
            self.problem.variables[variable.index()].ty,
        )
    }

    pub fn equations(
        &mut self,
        unit: &Unit<'_>,
        equations: &[ast::Equation],
    ) -> Result<Vec<Equation>, Diagnostic> {
        let equations = equations.iter().map(
            |&ast::Equation {
                 left,
                 operator,
                 right,
             }| {
                let ty = self.equation_types.next();
                Ok(Equation {
                    left: self.term(unit, left, ty, 0)?,
                    operator,
                    right: self.term(unit, right, ty, 0)?,
                })
            },
        );
        equations.collect()
    }

    pub fn rule(&mut self, unit: &Unit<'_>, rule: &ast::Rule) -> Result<Rule, Diagnostic> {
        self.enter(unit);
        let mut ty = self.equation_types.next();
        let is_free = |name: &String| unit.clause.variables.iter().all(|known| **known != **name);
        let mut names = (1..).map(|n| format!("X{n}")).filter(is_free);
        self.added.clear();
        while let Some((argument, result)) = ty.and_then(|ty| self.arrow(ty)) {
            self.added
                .push(VariableId(self.problem.variables.len() as u32));
            self.problem
                .variables
                .extend(names.next().map(|name| Variable { name, ty: argument }));
            ty = Some(result);
        }
        let left = self.term(unit, rule.left, ty, self.added.len())?;
        let right = self.term(unit, rule.right, ty, self.added.len())?;
        let conditions = self.equations(unit, &rule.conditions)?;
        if self.problem.dialect != Dialect::HigherOrder {
            let variables =
                (0..unit.clause.variables.len() as u32).map(|variable| unit.variable(variable));
            return Ok(Rule::new(variables.collect(), left, right, conditions));
        }
        self.check_pattern(unit, rule.left, left)?;
        let sides = conditions
            .iter()
            .flat_map(|condition| [condition.left, condition.right]);
        let mut seen = FxHashSet::default();
        let variables = self.flexible_subterms([left, right].into_iter().chain(sides).collect());
        let variables = variables
            .into_iter()
            .map(|found| found.0)
            .filter(|&variable| seen.insert(variable));
        Ok(Rule::new(variables.collect(), left, right, conditions))
    }

    /// The term for a node, applied to the first `added` variables of η-expansion.
    fn term(
        &mut self,
        unit: &Unit<'_>,
        node: NodeId,
        ty: Option<TypeId>,
        added: usize,
    ) -> Result<TermId, Diagnostic> {
        if let Some(term) = self.direct[node as usize] {
            return Ok(term);
        }
        let ty = ty.expect("only higher-order terms need normalising");
        let own = unit.clause.variables.len();
        let stack = (own..own + added)
            .rev()
            .map(|variable| Closure::Variable(variable as u32))
            .collect();
        let mut machine = Machine::new(unit.clause);
        machine.fuel = self.fuel;
        let term = self.normal_form(unit, &mut machine, Closure::closed(node), stack, ty);
        self.fuel = machine.fuel;
        let error = || Diagnostic::new("the η-long β-normal form of this term is too large");
        term.map_err(|OutOfFuel| error().on(unit.clause.place(node), ""))
    }

    /// The η-long β-normal form of `closure` applied to `stack`, which has type `ty`.
    fn normal_form(
        &mut self,
        unit: &Unit<'_>,
        machine: &mut Machine<'_>,
        closure: Closure,
        mut stack: Vec<Closure>,
        mut ty: TypeId,
    ) -> Result<TermId, OutOfFuel> {
        if let Closure::Node(node, _) = closure
            && let Some(term) = self.direct[node as usize]
        {
            return Ok(term);
        }
        let outer = self.binders.len();
        while let Some((argument, result)) = self.arrow(ty) {
            self.binders.push(argument);
            ty = result;
        }
        machine.burn(if self.binders.len() > MAX_BINDERS {
            usize::MAX
        } else {
            1 + self.binders.len() - outer
        })?;
        stack.splice(
            0..0,
            (outer..self.binders.len())
                .rev()
                .map(|level| Closure::Fresh(level as u32)),
        );
        let (head, mut head_type) = match machine.head(closure, &mut stack)? {
            Stuck::Symbol(symbol) => self.symbol(unit, symbol),
            Stuck::Variable(variable) => {
                match (variable as usize).checked_sub(unit.clause.variables.len()) {
                    Some(added) => self.variable(self.added[added]),
                    None => self.variable(unit.variable(variable)),
                }
            }
            Stuck::Fresh(level) => {
                let ty = self.binders[level as usize];
                (
                    Head::Bound((self.binders.len() - 1 - level as usize) as u16, ty),
                    ty,
                )
            }
            Stuck::Function(_) => unreachable!("a term of base type is no abstraction"),
        };
        let mut arguments = Vec::with_capacity(stack.len());
        while let Some(argument) = stack.pop() {
            let (ty, result) = self.arrow(head_type).expect("the term is well typed");
            arguments.push(crate::deep(|| {
                self.normal_form(unit, machine, argument, Vec::new(), ty)
            })?);
            head_type = result;
        }
        let mut term = self.intern(head, &arguments);
        for ty in self.binders.split_off(outer).into_iter().rev() {
            term = self.intern(Head::Lambda(ty), &[term]);
        }
        Ok(term)
    }

    fn get(&self, term: TermId) -> (Head, &[TermId]) {
        self.problem
            .terms
            .get(term)
            .expect("the term was built here")
    }

    /// The distinct subterms with a free variable at the head, from left to right.
    fn flexible_subterms(&self, mut terms: Vec<TermId>) -> Vec<(VariableId, TermId)> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        terms.reverse();
        while let Some(term) = terms.pop() {
            if seen.insert(term) {
                let (head, arguments) = self.get(term);
                if let Head::Variable(variable) = head {
                    found.push((variable, term));
                }
                terms.extend(arguments.iter().rev());
            }
        }
        found
    }

    fn check_pattern(&self, unit: &Unit<'_>, node: NodeId, left: TermId) -> Result<(), Diagnostic> {
        for (variable, term) in self.flexible_subterms(vec![left]) {
            let mut seen = FxHashSet::default();
            if self.get(term).1.iter().all(|&argument| {
                self.as_bound(argument)
                    .is_some_and(|index| seen.insert(index))
            }) {
                continue;
            }
            let is_use = |head| matches!(head, NodeHead::Variable(local) if unit.variable(local) == variable);
            let applied = unit
                .clause
                .iter()
                .find(|&(id, head, given)| id < node && is_use(head) && !given.is_empty());
            let Variable { name, ty } = &self.problem.variables[variable.index()];
            let label = format!(
                "{} has type {}",
                code(name),
                code(&Printer::new(&self.problem).ty(*ty))
            );
            return Err(Diagnostic::new("the left side of this rule is no higher-order pattern")
                .on(unit.clause.place(applied.map_or(node, |found| found.0)), label)
                .note("on a left side, a free variable may be applied only to distinct bound variables"));
        }
        Ok(())
    }

    /// The index of the bound variable whose η-long form this is.
    fn as_bound(&self, mut term: TermId) -> Option<usize> {
        let mut binders = 0;
        while let (Head::Lambda(_), &[body]) = self.get(term) {
            term = body;
            binders += 1;
        }
        let (Head::Bound(index, _), arguments) = self.get(term) else {
            return None;
        };
        let passed = arguments
            .iter()
            .map(|&argument| crate::deep(|| self.as_bound(argument)));
        usize::from(index)
            .checked_sub(binders)
            .filter(|_| passed.eq((0..binders).rev().map(Some)))
    }
}
