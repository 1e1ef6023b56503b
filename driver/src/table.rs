//! Writes the terms of a goal into the kernel's tables, each once.

use narrowcert_kernel::{
    Dialect, Head, Problem, Symbol, SymbolId, TermId, TypeId, Variable, VariableId,
};
use narrowcert_syntax::Interner;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::program::Erasure;
use crate::terms::{Resolver, Walk};
use crate::{Program, Store, Term};

/// The next name for a variable that an answer brings in, after `count` others.
pub fn invented_name(count: &mut usize) -> String {
    let letter = char::from(b'A' + (*count % 26) as u8);
    let round = *count / 26;
    *count += 1;
    if round == 0 {
        format!("_{letter}")
    } else {
        format!("_{letter}{round}")
    }
}

/// A copy of the problem, whose tables grow.
pub struct Table {
    /// The copy.
    pub problem: Problem,
    interner: Interner,
    /// For each variable of the store that has been met, the problem's variable for it.
    variables: Vec<Option<VariableId>>,
    /// The names of the goal's variables.
    taken: FxHashSet<String>,
    invented: usize,
    walk: Walk,
    resolver: Resolver,
    /// Whether the symbols that a calculus added are replaced by what they stand for.
    erases: bool,
    /// For each number of a solver's that has been met, the problem's symbol for it.
    numbers: FxHashMap<SymbolId, SymbolId>,
}

impl Table {
    pub(crate) fn new(program: &Program) -> Table {
        let problem = program.problem().clone();
        Table {
            interner: Interner::over(&problem.terms),
            variables: program.unknowns().iter().copied().map(Some).collect(),
            taken: program
                .unknowns()
                .iter()
                .map(|x| problem.variables[x.index()].name.clone())
                .collect(),
            problem,
            invented: 0,
            walk: Walk::new(),
            resolver: Resolver::default(),
            erases: true,
            numbers: FxHashMap::default(),
        }
    }

    /// A table for showing goals, which has the calculus's own symbols too.
    pub fn for_display(program: &Program) -> Table {
        let mut table = Table::new(program);
        table
            .problem
            .symbols
            .extend(program.added_symbols().cloned());
        Table {
            erases: false,
            ..table
        }
    }

    /// Forgets what terms came to, since the substitution has changed.
    pub fn forget(&mut self) {
        self.walk = Walk::new();
        self.resolver = Resolver::default();
    }

    /// Forgets the variables from this one on, since the search has gone back and may number others alike.
    pub(crate) fn forget_variables(&mut self, from: usize) {
        self.variables.truncate(from);
    }

    /// Brings the table of types up to date. The kernel wants the type of every abstraction in it.
    pub(crate) fn complete_types(&mut self, program: &Program) {
        if self.problem.dialect == Dialect::HigherOrder {
            let mut types: Vec<TypeId> = Vec::with_capacity(self.problem.terms.len());
            for (_, head, arguments) in self.problem.terms.iter() {
                types.push(match (head, arguments) {
                    (Head::Lambda(binder), [body]) => program.arrow(&[binder], types[body.index()]),
                    (Head::Variable(x), _) => program.sort(self.problem.variables[x.index()].ty),
                    (Head::Symbol(f), _) => program.sort(self.problem.symbols[f.index()].ty),
                    _ => program.sort_of(&Store::default(), head),
                });
            }
        }
        self.problem.types = program.types();
    }

    pub(crate) fn node(&mut self, head: Head, arguments: &[TermId]) -> TermId {
        self.interner
            .intern(&mut self.problem.terms, head, arguments)
    }

    pub(crate) fn known(&self, variable: VariableId) -> Option<VariableId> {
        *self.variables.get(variable.index())?
    }

    /// Says which of the problem's variables stands for a variable of the store.
    pub fn assign(&mut self, variable: VariableId, to: VariableId) {
        if self.variables.len() <= variable.index() {
            self.variables.resize(variable.index() + 1, None);
        }
        self.variables[variable.index()] = Some(to);
    }

    /// Adds a variable under the first of `names` that the goal does not use.
    pub(crate) fn add_variable(
        &mut self,
        store: &Store,
        x: VariableId,
        mut names: impl FnMut() -> String,
    ) -> VariableId {
        let name = std::iter::repeat_with(&mut names)
            .find(|name| !self.taken.contains(name))
            .unwrap_or_default();
        self.problem.variables.push(Variable {
            name,
            ty: store.ty(x),
        });
        let added = VariableId(self.problem.variables.len() as u32 - 1);
        self.assign(x, added);
        added
    }

    fn variable(&mut self, store: &Store, variable: VariableId) -> VariableId {
        self.known(variable).unwrap_or_else(|| {
            let mut count = self.invented;
            let added = self.add_variable(store, variable, || invented_name(&mut count));
            self.invented = count;
            added
        })
    }

    fn symbol(&mut self, program: &Program, symbol: SymbolId) -> SymbolId {
        let Some(digits) = program.digits(symbol) else {
            return symbol;
        };
        *self.numbers.entry(symbol).or_insert_with(|| {
            self.problem.symbols.push(Symbol {
                name: digits.to_string(),
                ..program.symbol(symbol).clone()
            });
            SymbolId(self.problem.symbols.len() as u32 - 1)
        })
    }

    pub(crate) fn resolve(&mut self, store: &Store, term: &Term) -> Term {
        self.resolver.run(store, term)
    }

    /// The entry for a term under the substitution.
    pub fn intern(&mut self, program: &Program, store: &Store, root: &Term) -> TermId {
        enum Job {
            Visit(Term),
            /// The term comes to the last result.
            Same(Term),
            /// The last results are the term's arguments.
            Build(Term),
        }
        if let Some(id) = self.walk.get(root) {
            return TermId(id);
        }
        let mut jobs: SmallVec<[Job; 8]> = smallvec::smallvec![Job::Visit(root.clone())];
        let mut results: SmallVec<[TermId; 8]> = SmallVec::new();
        while let Some(job) = jobs.pop() {
            match job {
                Job::Visit(term) => {
                    if let Some(id) = self.walk.get(&term) {
                        results.push(TermId(id));
                    } else if let Some(same) = self.stands_for(program, store, &term) {
                        jobs.extend([Job::Same(term), Job::Visit(same)]);
                    } else {
                        jobs.push(Job::Build(term.clone()));
                        jobs.extend(term.arguments().iter().rev().cloned().map(Job::Visit));
                    }
                }
                Job::Same(term) => self.walk.set(&term, results[results.len() - 1].0),
                Job::Build(term) => {
                    let head = match (term.head(), program.erasure(term.head())) {
                        (Head::Variable(variable), _) => {
                            Head::Variable(self.variable(store, variable))
                        }
                        (_, Some(Erasure::Symbol(symbol))) if self.erases => Head::Symbol(symbol),
                        (Head::Symbol(symbol), _) => Head::Symbol(self.symbol(program, symbol)),
                        (head, _) => head,
                    };
                    let first = results.len() - term.arguments().len();
                    let id = self.node(head, &results[first..]);
                    results.truncate(first);
                    results.push(id);
                    self.walk.set(&term, id.0);
                }
            }
        }
        results[0]
    }

    fn stands_for(&mut self, program: &Program, store: &Store, term: &Term) -> Option<Term> {
        match (store.value_at(term), program.erasure(term.head())) {
            (Some(value), _) if term.arguments().is_empty() => Some(value.clone()),
            (Some(_), _) => Some(self.resolve(store, term)),
            (_, Some(Erasure::Argument(position))) if self.erases => {
                term.arguments().get(position).cloned()
            }
            _ => None,
        }
    }
}
