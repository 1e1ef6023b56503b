//! A problem in the oracle's own terms, and the way to and from the kernel's.

use narrowcert_kernel::{
    self as kernel, Dialect, Head, Operator, Problem, Role, SymbolId, TermId, Type, TypeId,
    Variable, VariableId,
};
use narrowcert_syntax::{Interner, SimpleTypes, intern_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::term::{Pool, Substitution, Term, Terms};
use crate::deep;

pub(crate) type Types = SmallVec<[TypeId; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub left: Term,
    pub operator: Operator,
    pub right: Term,
}

impl Equation {
    pub fn map(self, mut each: impl FnMut(Term) -> Term) -> Equation {
        Equation {
            left: each(self.left),
            operator: self.operator,
            right: each(self.right),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub left: Term,
    pub right: Term,
    pub conditions: Vec<Equation>,
}

impl Rule {
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        [self.left, self.right]
            .into_iter()
            .chain(self.conditions.iter().flat_map(|c| [c.left, c.right]))
    }
}

pub(crate) struct System {
    /// The dialect, types, symbols and variables. An applicative system has its simple types here, if it has any.
    pub signature: Problem,
    /// For each symbol, the arguments that saturate it.
    pub arities: Vec<usize>,
    /// Whether the types mean nothing.
    pub untyped: bool,
    pub pool: Pool,
    pub rules: Vec<Rule>,
    pub goal: Vec<Equation>,
    /// The goal's variables that are written `_`.
    pub anonymous: Vec<VariableId>,
}

impl System {
    pub fn new(dialect: Dialect) -> System {
        let (arities, pool, rules, goal, anonymous) = Default::default();
        System {
            signature: Problem::new(dialect),
            arities,
            untyped: false,
            pool,
            rules,
            goal,
            anonymous,
        }
    }

    pub fn of(elaborated: &narrowcert_syntax::Elaborated) -> System {
        let mut system = System::of_problem(&elaborated.problem, elaborated.simple_types.as_ref());
        let anonymous = elaborated.goal_variables.iter().filter(|it| it.anonymous);
        system.anonymous = anonymous.map(|variable| variable.id).collect();
        system
    }

    /// The system of a well-formed problem. It has the rules and the goal without their shapes.
    pub fn of_problem(problem: &Problem, simple_types: Option<&SimpleTypes>) -> System {
        let mut system = System::new(problem.dialect);
        system.signature.types = problem.types.clone();
        system.signature.symbols = problem.symbols.clone();
        system.signature.variables = problem.variables.clone();
        system.arities = problem
            .symbols
            .iter()
            .map(|symbol| system.split(symbol.ty).0.len())
            .collect();
        system.untyped = problem.dialect == Dialect::Applicative && simple_types.is_none();
        if let Some(simple) = simple_types {
            system.signature.types = simple.types.clone();
            system
                .signature
                .symbols
                .iter_mut()
                .zip(&simple.symbols)
                .for_each(|(symbol, &ty)| symbol.ty = ty);
            system
                .signature
                .variables
                .iter_mut()
                .zip(&simple.variables)
                .for_each(|(variable, &ty)| variable.ty = ty);
        }
        let mut import = Import::new(problem, problem.variables.len());
        for rule in &problem.rules {
            let conditions = rule
                .conditions
                .iter()
                .map(|condition| import.equation(&mut system, condition))
                .collect();
            let [left, right] = [rule.left, rule.right].map(|side| import.term(&mut system, side));
            system.rules.push(Rule {
                left,
                right,
                conditions,
            });
        }
        system.goal = problem
            .goal
            .iter()
            .map(|equation| import.equation(&mut system, equation))
            .collect();
        system
    }

    pub fn dialect(&self) -> Dialect {
        self.signature.dialect
    }

    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.signature.symbols.len() as u32).map(SymbolId)
    }

    pub fn is_defined(&self, symbol: SymbolId) -> bool {
        self.signature.symbols[symbol.index()].role == Role::Defined
    }

    pub fn type_of(&self, head: Head) -> TypeId {
        match head {
            Head::Symbol(symbol) => self.signature.symbols[symbol.index()].ty,
            Head::Variable(variable) => self.signature.variables[variable.index()].ty,
            Head::Bound(_, ty) => ty,
            _ => unreachable!("only atoms have a type of their own"),
        }
    }

    pub fn arrow(&mut self, arguments: &[TypeId], result: TypeId) -> TypeId {
        arguments.iter().rfold(result, |result, &argument| {
            intern_type(&mut self.signature.types, Type::Arrow(argument, result))
        })
    }

    /// The argument types and the sort.
    pub fn split(&self, mut ty: TypeId) -> (Types, TypeId) {
        let mut arguments = Types::new();
        while let Type::Arrow(argument, result) = self.signature.types[ty.index()] {
            arguments.push(argument);
            ty = result;
        }
        (arguments, ty)
    }

    /// The binders that a term of this type starts with, and the type of its body.
    pub fn binders(&self, ty: TypeId) -> (Types, TypeId) {
        if self.dialect() == Dialect::HigherOrder {
            self.split(ty)
        } else {
            (Types::new(), ty)
        }
    }

    /// The types of the arguments that give `head` the type `wanted`, if some do.
    pub fn arguments_for(&self, head: Head, wanted: TypeId) -> Option<Types> {
        let mut arguments = Types::new();
        let mut ty = self.type_of(head);
        while ty != wanted {
            let Type::Arrow(argument, result) = self.signature.types[ty.index()] else {
                return None;
            };
            arguments.push(argument);
            ty = result;
        }
        Some(arguments)
    }

    /// The variables of the binders in `context`, which lists the outermost first, as heads.
    pub fn bound_heads(context: &[TypeId]) -> impl Iterator<Item = Head> {
        (0..context.len() as u16)
            .rev()
            .zip(context)
            .map(|(index, &ty)| Head::Bound(index, ty))
    }

    /// A head alone, as a term: in η-long form if the dialect has one.
    pub fn atom(&mut self, head: Head) -> Term {
        self.applied_to_context(head, &[])
    }

    /// `head` applied to the variables of `context`, as a term.
    pub fn applied_to_context(&mut self, head: Head, context: &[TypeId]) -> Term {
        let all = self.binders(self.type_of(head)).0;
        let own = &all[context.len()..];
        let head = if let Head::Bound(index, ty) = head {
            Head::Bound(index + own.len() as u16, ty)
        } else {
            head
        };
        let arguments: Terms = System::bound_heads(&all)
            .map(|bound| self.atom(bound))
            .collect();
        let body = self.pool.make(head, &arguments);
        self.pool.abstracted(own, body)
    }

    /// A new variable, whose name is the prefix with a number.
    pub fn fresh(&mut self, prefix: &str, ty: TypeId) -> VariableId {
        let variables = &mut self.signature.variables;
        let mut name = format!("{prefix}{}", variables.len());
        while variables.iter().any(|known| known.name == name) {
            name.push('\'');
        }
        variables.push(Variable { name, ty });
        VariableId(variables.len() as u32 - 1)
    }

    /// Whether a term is built from saturated constructors and variables, and from ⊥ if that is allowed.
    pub fn is_value(&self, term: Term, allow_bottom: bool) -> bool {
        self.pool.all(term, &mut |part| match self.pool.head(part) {
            Head::Symbol(symbol) => {
                !self.is_defined(symbol)
                    && self.pool.arguments(part).len() == self.arities[symbol.index()]
            }
            Head::Bottom => allow_bottom,
            _ => true,
        })
    }

    /// Whether `term` has a constructor, outside all calls, where the normal form has something else.
    pub fn clash(&self, term: Term, normal: Term) -> bool {
        let head = self.pool.head(term);
        if !matches!(head, Head::Symbol(symbol) if !self.is_defined(symbol)) {
            return false;
        }
        let mut pairs = self
            .pool
            .arguments(term)
            .iter()
            .zip(self.pool.arguments(normal));
        head != self.pool.head(normal) || pairs.any(|(&s, &t)| deep(|| self.clash(s, t)))
    }

    pub fn variables_of(&self, terms: impl IntoIterator<Item = Term>) -> Vec<VariableId> {
        let mut found = Vec::new();
        terms
            .into_iter()
            .for_each(|term| self.pool.variables(term, &mut found));
        found
    }

    pub fn goal_variables(&self) -> Vec<VariableId> {
        self.variables_of(
            self.goal
                .iter()
                .flat_map(|equation| [equation.left, equation.right]),
        )
    }

    /// Whether `inner` may match `outer` or, if `at_root` is false, only a proper part of it that is no variable.
    pub fn may_overlap(&mut self, inner: Term, outer: Term, at_root: bool) -> bool {
        let (head, arguments) = self.pool.open(outer);
        if matches!(head, Head::Variable(_)) {
            return false;
        }
        let count = self.pool.arguments(inner).len();
        if head == self.pool.head(inner)
            && count <= arguments.len()
            && (at_root || count < arguments.len())
        {
            let prefix = self.pool.make(head, &arguments[..count]);
            if self.pool.overlay(inner, prefix).is_some() {
                return true;
            }
        }
        arguments
            .iter()
            .any(|&argument| deep(|| self.may_overlap(inner, argument, true)))
    }

    /// Whether the rules are certainly orthogonal, with neither conditions nor extra variables, and so confluent.
    pub fn is_orthogonal(&mut self) -> bool {
        let plain = self.rules.iter().all(|rule| {
            let mut occurrences = 0;
            let unapplied = self.pool.all(rule.left, &mut |part| {
                let is_variable = matches!(self.pool.head(part), Head::Variable(_));
                occurrences += usize::from(is_variable);
                !is_variable
                    || self.dialect() == Dialect::HigherOrder
                    || self.pool.arguments(part).is_empty()
            });
            let variables = self.variables_of([rule.left]).len();
            unapplied
                && occurrences == variables
                && rule.conditions.is_empty()
                && self.variables_of(rule.terms()).len() == variables
        });
        let lefts: Vec<Term> = self.rules.iter().map(|rule| rule.left).collect();
        plain
            && (0..lefts.len())
                .all(|i| (0..lefts.len()).all(|j| !self.may_overlap(lefts[i], lefts[j], i != j)))
    }
}

/// Copies terms from a kernel problem that extends the one that the system was made of.
pub(crate) struct Import<'a> {
    problem: &'a Problem,
    /// The variables that both have. Each later one gets a new variable of the system.
    shared: usize,
    variables: FxHashMap<VariableId, VariableId>,
    terms: FxHashMap<TermId, Term>,
}

impl<'a> Import<'a> {
    pub fn new(problem: &'a Problem, shared: usize) -> Import<'a> {
        Import {
            problem,
            shared,
            variables: FxHashMap::default(),
            terms: FxHashMap::default(),
        }
    }

    pub fn equation(&mut self, system: &mut System, equation: &kernel::Equation) -> Equation {
        Equation {
            left: self.term(system, equation.left),
            operator: equation.operator,
            right: self.term(system, equation.right),
        }
    }

    pub fn substitution(
        &mut self,
        system: &mut System,
        bindings: &[(VariableId, TermId)],
    ) -> Substitution {
        bindings
            .iter()
            .map(|&(variable, value)| (variable, self.term(system, value)))
            .collect()
    }

    pub fn term(&mut self, system: &mut System, term: TermId) -> Term {
        let (head, arguments) = self
            .problem
            .terms
            .get(term)
            .expect("the problem is well formed");
        if let Some(&known) = self.terms.get(&term) {
            return known;
        }
        let arguments: Terms = arguments
            .iter()
            .map(|&argument| deep(|| self.term(system, argument)))
            .collect();
        let head = match head {
            Head::Variable(variable) if variable.index() >= self.shared => {
                let ty = self.problem.variables[variable.index()].ty;
                let fresh = || {
                    let ty = self.ty(system, ty);
                    system.fresh("_", ty)
                };
                let known = self.variables.get(&variable).copied().unwrap_or_else(fresh);
                self.variables.insert(variable, known);
                Head::Variable(known)
            }
            Head::Bound(index, ty) => Head::Bound(index, self.ty(system, ty)),
            Head::Lambda(ty) => Head::Lambda(self.ty(system, ty)),
            _ => head,
        };
        let copy = if head == Head::Apply {
            system.pool.apply(arguments[0], &arguments[1..])
        } else {
            system.pool.make(head, &arguments)
        };
        self.terms.insert(term, copy);
        copy
    }

    fn ty(&self, system: &mut System, ty: TypeId) -> TypeId {
        let ty = match &self.problem.types[ty.index()] {
            &Type::Arrow(argument, result) => {
                deep(|| Type::Arrow(self.ty(system, argument), self.ty(system, result)))
            }
            base => base.clone(),
        };
        intern_type(&mut system.signature.types, ty)
    }
}

/// Copies terms to a kernel problem.
pub(crate) struct Export {
    pub problem: Problem,
    curried: bool,
    interner: Interner,
    terms: FxHashMap<Term, TermId>,
}

impl Export {
    /// Starts from the system's signature, for printing.
    pub fn new(system: &System) -> Export {
        Export {
            problem: system.signature.clone(),
            curried: system.dialect() == Dialect::Applicative,
            interner: Interner::default(),
            terms: FxHashMap::default(),
        }
    }

    /// Starts from the problem that the system was made of, and adds the system's later types and variables.
    pub fn onto(problem: &Problem, system: &System) -> Export {
        let mut problem = problem.clone();
        let added = system.signature.variables[problem.variables.len()..]
            .iter()
            .cloned();
        if system.dialect() == Dialect::Applicative {
            problem.variables.extend(added.map(|variable| Variable {
                ty: TypeId(0),
                ..variable
            }));
        } else {
            problem.variables.extend(added);
            problem.types = system.signature.types.clone();
        }
        Export {
            curried: system.dialect() == Dialect::Applicative,
            interner: Interner::over(&problem.terms),
            problem,
            terms: FxHashMap::default(),
        }
    }

    pub fn term(&mut self, pool: &Pool, term: Term) -> TermId {
        if pool.size(term) < 16 {
            return self.copy(pool, term);
        }
        let copy = self
            .terms
            .get(&term)
            .copied()
            .unwrap_or_else(|| self.copy(pool, term));
        *self.terms.entry(term).or_insert(copy)
    }

    fn copy(&mut self, pool: &Pool, term: Term) -> TermId {
        let arguments = pool
            .arguments(term)
            .iter()
            .map(|&argument| deep(|| self.term(pool, argument)));
        let arguments: SmallVec<[TermId; 4]> = arguments.collect();
        let mut intern = |head, arguments: &[TermId]| {
            self.interner
                .intern(&mut self.problem.terms, head, arguments)
        };
        if !self.curried {
            return intern(pool.head(term), &arguments);
        }
        let head = intern(pool.head(term), &[]);
        arguments.iter().fold(head, |function, &argument| {
            intern(Head::Apply, &[function, argument])
        })
    }

    pub fn substitution(
        &mut self,
        pool: &Pool,
        bindings: &[(VariableId, Term)],
    ) -> Vec<(VariableId, TermId)> {
        bindings
            .iter()
            .map(|&(variable, value)| (variable, self.term(pool, value)))
            .collect()
    }

    pub fn equations(&mut self, pool: &Pool, equations: &[Equation]) -> Vec<kernel::Equation> {
        let export = |e: &Equation| kernel::Equation {
            left: self.term(pool, e.left),
            operator: e.operator,
            right: self.term(pool, e.right),
        };
        equations.iter().map(export).collect()
    }
}
