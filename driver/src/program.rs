//! A problem as calculi read it: the signature, the rules as templates, and the goal.

use std::cell::RefCell;
use std::rc::Rc;

use narrowcert_deep::deep;
use narrowcert_kernel::{
    self as kernel, Head, Operator, Problem, Role, Symbol, SymbolId, TermId, Type, TypeId,
    VariableId,
};
use rustc_hash::FxHashMap;

use crate::{Options, Term};

/// An equation of a goal or a condition.
#[derive(Clone)]
pub struct Condition {
    /// The left side.
    pub left: Term,
    /// The relation.
    pub operator: Operator,
    /// The right side.
    pub right: Term,
}

/// A program rule, with its variables numbered from 0. [`Term::instance`] fills them in.
#[derive(Clone)]
#[non_exhaustive]
pub struct Template {
    /// The type of each variable, and the problem's variable that it is named after.
    pub variables: Vec<(TypeId, Option<VariableId>)>,
    /// The left-hand side.
    pub left: Term,
    /// The right-hand side.
    pub right: Term,
    /// The conditions.
    pub conditions: Vec<Condition>,
}

impl Template {
    /// A rule without conditions.
    pub fn new(variables: Vec<(TypeId, Option<VariableId>)>, left: Term, right: Term) -> Template {
        Template {
            variables,
            left,
            right,
            conditions: Vec::new(),
        }
    }

    /// The symbol that the rule defines.
    pub fn symbol(&self) -> Option<SymbolId> {
        let mut head = &self.left;
        while let (Head::Apply, [function, _]) = (head.head(), head.arguments()) {
            head = function;
        }
        head.symbol()
    }

    /// The terms that the variables stand for in a call that is an instance of the left-hand side. Extra variables
    /// have none. `root` reads each subterm of the call through a substitution.
    pub fn matched(
        &self,
        program: &Program,
        call: &Term,
        root: impl Fn(&Term) -> Term,
    ) -> Vec<Option<Term>> {
        let mut values = vec![None; self.variables.len()];
        let mut pending = vec![(&self.left, call.clone())];
        while let Some((pattern, term)) = pending.pop() {
            if let Some(x) = pattern.variable() {
                // The pattern is fully extended, so its arguments are the binders crossed, in some order.
                let order = pattern.arguments();
                let body = if pattern.passes_on(order.len()) {
                    Some(root(&term))
                } else {
                    term.renumbered(&|index| {
                        let new = order.iter().rev().position(|y| y.as_bound() == Some(index));
                        Some(new.map_or(index, |new| new as u16))
                    })
                };
                let (ty, _) = self.variables[x.index()];
                let (binders, _) = program.split(ty);
                values[x.index()] = body.map(|body| body.abstracted(&binders));
            } else if !pattern.is_ground() {
                let term = root(&term);
                pending.extend(
                    pattern
                        .arguments()
                        .iter()
                        .zip(term.arguments().iter().cloned()),
                );
            }
        }
        values
    }
}

/// An instance of a program rule.
#[derive(Clone)]
#[non_exhaustive]
pub struct Variant {
    /// The rule's position in the program.
    pub rule: u32,
    /// The terms for its variables.
    pub values: Box<[Term]>,
    /// The left-hand side.
    pub left: Term,
    /// The right-hand side.
    pub right: Term,
}

/// What a symbol that a calculus adds stands for in the user's terms.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Erasure {
    /// No term: it builds statements, such as `s ≐ t`.
    Statement,
    /// Its argument at this position.
    Argument(usize),
    /// This symbol of the user's.
    Symbol(SymbolId),
}

#[derive(Default)]
struct Types {
    table: Vec<Type>,
    index: FxHashMap<Type, TypeId>,
}

/// The numbers that solvers have brought in, which are symbols from [`FIRST_NUMBER`] on.
struct Numbers {
    /// What they all are, but for the name.
    symbol: Symbol,
    known: RefCell<NumberNames>,
}

#[derive(Default)]
struct NumberNames {
    /// The name of each number, in the order of their symbols.
    names: Vec<Rc<str>>,
    /// The symbol for each name, the user's external ones included.
    symbols: FxHashMap<Rc<str>, SymbolId>,
}

const FIRST_NUMBER: u32 = 1 << 30;

/// The program and the goal under search.
pub struct Program {
    problem: Rc<Problem>,
    types: RefCell<Types>,
    /// Symbols that a calculus has added, numbered after the user's. No certificate mentions them.
    added: Vec<(Symbol, Erasure)>,
    rules: Vec<Template>,
    /// For each symbol, the positions of its rules.
    defining: Vec<Vec<u32>>,
    goal: Vec<Condition>,
    unknowns: Vec<VariableId>,
    /// The labels of the inference rules that are taken out.
    pub(crate) without: Vec<String>,
    /// Whether it may lack a property on which the calculus's rules rely.
    pub(crate) may_lack_hypothesis: bool,
    /// Only after [`Program::allow_numbers`].
    numbers: Option<Numbers>,
}

/// Reads terms of the kernel's table, and numbers their variables in order of occurrence.
pub(crate) struct Reader<'a> {
    problem: &'a Problem,
    /// Ground terms are shared among all rules and the goal.
    ground: Vec<Option<Term>>,
    /// The other terms that have been read in this scope: a rule, or the goal.
    open: FxHashMap<TermId, Term>,
    /// The number in this scope of each of the problem's variables.
    numbers: FxHashMap<VariableId, VariableId>,
    /// The inverse of that.
    variables: Vec<VariableId>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Reader<'a> {
        Reader {
            problem,
            ground: vec![None; problem.terms.len()],
            open: FxHashMap::default(),
            numbers: FxHashMap::default(),
            variables: Vec::new(),
        }
    }

    pub(crate) fn number(&mut self, variable: VariableId) -> VariableId {
        *self.numbers.entry(variable).or_insert_with(|| {
            self.variables.push(variable);
            VariableId(self.variables.len() as u32 - 1)
        })
    }

    fn known(&self, id: TermId) -> Option<&Term> {
        self.ground
            .get(id.index())?
            .as_ref()
            .or_else(|| self.open.get(&id))
    }

    pub(crate) fn read(&mut self, root: TermId) -> Term {
        let problem = self.problem;
        let bottom = || Term::new(Head::Bottom, []);
        let mut pending = vec![(root, false)];
        while let Some((id, ready)) = pending.pop() {
            let Some((mut head, arguments)) =
                problem.terms.get(id).filter(|_| self.known(id).is_none())
            else {
                continue;
            };
            if let Head::Variable(variable) = head {
                head = Head::Variable(self.number(variable));
            }
            if !ready {
                pending.push((id, true));
                pending.extend(
                    arguments
                        .iter()
                        .rev()
                        .filter(|&&t| t < id)
                        .map(|&t| (t, false)),
                );
                continue;
            }
            let arguments = arguments
                .iter()
                .map(|&t| self.known(t).cloned().unwrap_or_else(bottom));
            let term = match head {
                Head::Symbol(f) if problem.symbols[f.index()].role == Role::Defined => {
                    Term::call(f, arguments)
                }
                _ => Term::new(head, arguments),
            };
            if term.is_ground() {
                self.ground[id.index()] = Some(term);
            } else {
                self.open.insert(id, term);
            }
        }
        self.known(root).cloned().unwrap_or_else(bottom)
    }

    fn conditions(&mut self, equations: &[kernel::Equation]) -> Vec<Condition> {
        let read = |e: &kernel::Equation| {
            let left = self.read(e.left);
            Condition {
                left,
                operator: e.operator,
                right: self.read(e.right),
            }
        };
        equations.iter().map(read).collect()
    }

    /// Ends a scope, and gives its variables in order.
    fn finish(&mut self) -> Vec<VariableId> {
        self.open.clear();
        self.numbers.clear();
        std::mem::take(&mut self.variables)
    }

    fn rule(&mut self, rule: &kernel::Rule) -> Template {
        for &variable in &rule.variables {
            self.number(variable);
        }
        let left = self.read(rule.left);
        let right = self.read(rule.right);
        let conditions = self.conditions(&rule.conditions);
        let variables = self
            .finish()
            .into_iter()
            .map(|x| (self.problem.variables[x.index()].ty, Some(x)));
        Template {
            variables: variables.collect(),
            left,
            right,
            conditions,
        }
    }
}

impl Program {
    /// Reads a problem, which must be well formed, as the front end's and the kernel-checked ones are.
    pub fn new(problem: Rc<Problem>, options: &Options) -> Program {
        let mut reader = Reader::new(&problem);
        let rules: Vec<Template> = problem.rules.iter().map(|rule| reader.rule(rule)).collect();
        let goal = reader.conditions(&problem.goal);
        let unknowns = reader.finish();
        let mut defining = vec![Vec::new(); problem.symbols.len()];
        for (position, rule) in rules.iter().enumerate() {
            if let Some(f) = rule.symbol() {
                defining[f.index()].push(position as u32);
            }
        }
        let index = problem
            .types
            .iter()
            .cloned()
            .zip((0..).map(TypeId))
            .collect();
        let types = RefCell::new(Types {
            table: problem.types.clone(),
            index,
        });
        let without = options.without.clone();
        Program {
            problem,
            types,
            added: Vec::new(),
            rules,
            defining,
            goal,
            unknowns,
            without,
            may_lack_hypothesis: !options.dropped.is_empty(),
            numbers: None,
        }
    }

    /// The user's problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The user's rules.
    pub fn rules(&self) -> &[Template] {
        &self.rules
    }

    /// The positions of the rules that define a symbol.
    pub fn rules_for(&self, symbol: SymbolId) -> &[u32] {
        self.defining.get(symbol.index()).map_or(&[], Vec::as_slice)
    }

    /// The initial goal. Its variables are numbered from 0 in order of occurrence.
    pub fn goal(&self) -> &[Condition] {
        &self.goal
    }

    /// For each variable of the goal, the problem's variable that it is.
    pub fn unknowns(&self) -> &[VariableId] {
        &self.unknowns
    }

    /// An entry of the signature.
    pub fn symbol(&self, symbol: SymbolId) -> &Symbol {
        let own = &self.problem.symbols;
        own.get(symbol.index())
            .unwrap_or_else(|| match &self.numbers {
                Some(numbers) if symbol.0 >= FIRST_NUMBER => &numbers.symbol,
                _ => &self.added[symbol.index() - own.len()].0,
            })
    }

    /// Lets [`number`](Self::number) add external constants of this sort during the search.
    pub fn allow_numbers(&mut self, sort: TypeId) {
        let mut known = NumberNames::default();
        for (id, symbol) in self.symbols().zip(&self.problem.symbols) {
            if symbol.role == Role::External {
                known.symbols.insert(symbol.name.as_str().into(), id);
            }
        }
        self.numbers = Some(Numbers {
            symbol: Symbol {
                name: String::new(),
                role: Role::External,
                ty: sort,
            },
            known: RefCell::new(known),
        });
    }

    /// The sort of the numbers, if any are allowed.
    pub fn number_sort(&self) -> Option<TypeId> {
        Some(self.numbers.as_ref()?.symbol.ty)
    }

    /// The user's external symbol with this name.
    pub fn external(&self, name: &str) -> Option<SymbolId> {
        self.numbers
            .as_ref()?
            .known
            .borrow()
            .symbols
            .get(name)
            .copied()
    }

    /// The symbol for a number, which is added if it is new.
    pub fn number(&self, digits: &str) -> Option<SymbolId> {
        let NumberNames { names, symbols } = &mut *self.numbers.as_ref()?.known.borrow_mut();
        Some(*symbols.entry(digits.into()).or_insert_with_key(|name| {
            names.push(name.clone());
            SymbolId(FIRST_NUMBER + names.len() as u32 - 1)
        }))
    }

    /// The name of a symbol that [`number`](Self::number) has added.
    pub fn digits(&self, symbol: SymbolId) -> Option<Rc<str>> {
        let position = symbol.0.checked_sub(FIRST_NUMBER)?;
        self.numbers
            .as_ref()?
            .known
            .borrow()
            .names
            .get(position as usize)
            .cloned()
    }

    /// The user's symbols.
    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.problem.symbols.len() as u32).map(SymbolId)
    }

    /// The number of arguments that a symbol takes.
    pub fn arity(&self, symbol: SymbolId) -> usize {
        self.results(self.symbol(symbol).ty).count() - 1
    }

    /// The term `head(arguments)`.
    pub fn term(&self, head: Head, arguments: impl IntoIterator<Item = Term>) -> Term {
        match head {
            Head::Symbol(f) if self.symbol(f).role == Role::Defined => Term::call(f, arguments),
            _ => Term::new(head, arguments),
        }
    }

    /// The argument types and the base type of a type.
    pub fn split(&self, mut ty: TypeId) -> (Vec<TypeId>, TypeId) {
        let types = self.types.borrow();
        let mut arguments = Vec::new();
        while let Some(&Type::Arrow(from, to)) = types.table.get(ty.index()) {
            arguments.push(from);
            ty = to;
        }
        (arguments, ty)
    }

    /// The type of a symbol or a variable.
    pub fn type_of(&self, store: &crate::Store, head: Head) -> TypeId {
        match head {
            Head::Symbol(symbol) => self.symbol(symbol).ty,
            Head::Variable(variable) => store.ty(variable),
            Head::Bound(_, ty) | Head::Lambda(ty) => ty,
            Head::Apply | Head::Bottom => TypeId(0),
        }
    }

    /// The base type of the terms with this head.
    pub fn sort_of(&self, store: &crate::Store, head: Head) -> TypeId {
        self.sort(self.type_of(store, head))
    }

    /// The base type that a type ends in.
    pub fn sort(&self, ty: TypeId) -> TypeId {
        self.results(ty).last().unwrap_or(ty)
    }

    /// A type, and what is left of it after each argument.
    fn results(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        let types = self.types.borrow();
        std::iter::successors(Some(ty), move |ty| match types.table.get(ty.index()) {
            Some(&Type::Arrow(_, to)) => Some(to),
            _ => None,
        })
    }

    /// The type `arguments → result`.
    pub fn arrow(&self, arguments: &[TypeId], result: TypeId) -> TypeId {
        arguments
            .iter()
            .rev()
            .fold(result, |to, &from| self.ty(Type::Arrow(from, to)))
    }

    /// The entry for a type, which is added if it is new.
    pub fn ty(&self, ty: Type) -> TypeId {
        let Types { table, index } = &mut *self.types.borrow_mut();
        *index.entry(ty).or_insert_with_key(|ty| {
            table.push(ty.clone());
            TypeId(table.len() as u32 - 1)
        })
    }

    /// The problem's types, and those that the search has needed since.
    pub fn types(&self) -> Vec<Type> {
        self.types.borrow().table.clone()
    }

    /// The η-long form of `head(given)`, which has the type `ty`.
    pub fn expand(&self, head: Head, given: &[Term], ty: TypeId) -> Term {
        let binders = self.split(ty).0;
        let count = binders.len() as u16;
        let head = if let Head::Bound(index, ty) = head {
            Head::Bound(index + count, ty)
        } else {
            head
        };
        let given = given.iter().map(|t| t.shifted(count));
        self.term(head, given.chain(self.bound_variables(&binders)))
            .abstracted(&binders)
    }

    /// The variables of these binders, the outermost first, in η-long form.
    pub fn bound_variables(&self, binders: &[TypeId]) -> Vec<Term> {
        let indices = (0..binders.len() as u16).rev();
        indices
            .zip(binders)
            .map(|(i, &ty)| deep(|| self.expand(Head::Bound(i, ty), &[], ty)))
            .collect()
    }

    /// Adds a symbol of the calculus's own. No certificate mentions it.
    pub fn add_symbol(&mut self, symbol: Symbol, erasure: Erasure) -> SymbolId {
        self.added.push((symbol, erasure));
        SymbolId((self.problem.symbols.len() + self.added.len() - 1) as u32)
    }

    pub(crate) fn added_symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.added.iter().map(|(symbol, _)| symbol)
    }

    /// What a head stands for, if it is a symbol that the calculus has added.
    pub fn erasure(&self, head: Head) -> Option<Erasure> {
        let Head::Symbol(symbol) = head else {
            return None;
        };
        Some(
            self.added
                .get(symbol.index().checked_sub(self.problem.symbols.len())?)?
                .1,
        )
    }
}
