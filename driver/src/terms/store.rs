//! The variables of a goal and the substitution computed so far, in triangular form.

use narrowcert_deep::deep;
use narrowcert_kernel::{Head, TypeId, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Term, Walk};

#[derive(Clone)]
pub(crate) struct Slot {
    pub(crate) ty: TypeId,
    /// The variable of the problem that it is named after.
    pub(crate) namesake: Option<VariableId>,
    pub(crate) value: Option<Term>,
    /// Bit `n` is set if the variable, applied to `n` values, must stay a value.
    pub(crate) strict: u32,
    /// For the calculus's own use.
    pub(crate) note: Option<u32>,
}

impl Slot {
    pub(crate) fn new(ty: TypeId, namesake: Option<VariableId>) -> Slot {
        Slot {
            ty,
            namesake,
            value: None,
            strict: 0,
            note: None,
        }
    }
}

/// The variables that have arisen, numbered in order, and the values of those that are bound.
#[derive(Clone, Default)]
pub struct Store {
    pub(crate) slots: Vec<Slot>,
}

impl Store {
    /// The type of a variable.
    pub fn ty(&self, variable: VariableId) -> TypeId {
        self.slots[variable.index()].ty
    }

    /// How many variables have arisen.
    pub fn variable_count(&self) -> usize {
        self.slots.len()
    }

    /// Adds an unbound variable, which a trace names after `namesake`, a variable of the problem.
    pub fn add_variable(&mut self, ty: TypeId, namesake: Option<VariableId>) -> VariableId {
        self.slots.push(Slot::new(ty, namesake));
        VariableId(self.slots.len() as u32 - 1)
    }

    /// The variable of the problem that a variable is named after.
    pub fn namesake(&self, variable: VariableId) -> Option<VariableId> {
        self.slots[variable.index()].namesake
    }

    /// The value of a variable, if it is bound. Bound variables may occur in it.
    pub fn value(&self, variable: VariableId) -> Option<&Term> {
        self.slots[variable.index()].value.as_ref()
    }

    /// Binds a variable, or unbinds it. A goal's own store changes only by steps, so this is for a copy.
    pub fn set_value(&mut self, variable: VariableId, value: Option<Term>) {
        self.slots[variable.index()].value = value;
    }

    /// Whether a strict equation has let the variable pass as a value, so that it must stay one.
    pub fn must_stay_value(&self, variable: VariableId) -> bool {
        self.slots[variable.index()].strict != 0
    }

    /// The number that the calculus last noted on a variable.
    pub fn note(&self, variable: VariableId) -> Option<u32> {
        self.slots[variable.index()].note
    }

    /// The value of the variable at the root. A step's own fresh variables have none yet.
    pub fn value_at(&self, term: &Term) -> Option<&Term> {
        self.slots.get(term.variable()?.index())?.value.as_ref()
    }

    /// The term with no bound variable at its root.
    pub fn root(&self, term: &Term) -> Term {
        let mut term = term.clone();
        while let Some(value) = self.value_at(&term) {
            term = value.beta(term.arguments());
        }
        term
    }

    /// An applicative term as its head, a symbol or an unbound variable, and all its arguments.
    pub fn spine(&self, term: &Term) -> (Term, Vec<Term>) {
        let mut head = self.root(term);
        let mut arguments = Vec::new();
        while let (Head::Apply, [function, argument]) = (head.head(), head.arguments()) {
            arguments.push(argument.clone());
            head = self.root(function);
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The term with the substitution applied throughout.
    pub fn resolve(&self, term: &Term) -> Term {
        Resolver::default().run(self, term)
    }

    /// Whether some subterm, under the substitution, passes `test`. The walk goes below those that pass `open`,
    /// and comes by a shared subterm once.
    pub fn any(
        &self,
        term: &Term,
        open: impl Fn(&Term) -> bool,
        mut test: impl FnMut(&Term) -> bool,
    ) -> bool {
        let walk = Walk::new();
        let mut pending: SmallVec<[Term; 16]> = smallvec![term.clone()];
        while let Some(term) = pending.pop() {
            if !walk.enters(&term) {
                continue;
            }
            if let Some(value) = self.value_at(&term) {
                pending.push(value.beta(term.arguments()));
            } else if test(&term) {
                return true;
            } else if open(&term) {
                pending.extend(term.arguments().iter().rev().cloned());
            }
        }
        false
    }

    /// Whether a variable occurs in the term.
    pub fn occurs(&self, variable: VariableId, term: &Term) -> bool {
        self.any(term, |t| !t.is_ground(), |t| t.variable() == Some(variable))
    }

    /// Whether a defined symbol occurs in the term.
    pub fn has_call(&self, term: &Term) -> bool {
        self.any(
            term,
            |t| !t.is_ground(),
            |t| t.is_call() || (t.is_ground() && t.has_call()),
        )
    }

    /// The unbound variables of the term, from left to right, each once.
    pub fn variables(&self, term: &Term) -> Vec<VariableId> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        self.any(
            term,
            |t| !t.is_ground(),
            |t| {
                if let Some(variable) = t.variable()
                    && seen.insert(variable)
                {
                    found.push(variable);
                }
                false
            },
        );
        found
    }

    /// Whether two terms are the same under the substitution.
    pub fn equal(&self, s: &Term, t: &Term) -> bool {
        let mut pending: SmallVec<[(Term, Term); 8]> = smallvec![(s.clone(), t.clone())];
        // The terms are kept so that their addresses stay theirs.
        let mut seen = FxHashMap::default();
        let mut count = 0;
        while let Some((s, t)) = pending.pop() {
            let s = self.root(&s);
            let t = self.root(&t);
            if s.is(&t) {
                continue;
            }
            if s.head() != t.head() || (s.is_ground() && t.is_ground() && s.hash() != t.hash()) {
                return false;
            }
            count += 1;
            // Small terms are compared sooner than remembered.
            if count < 64
                || seen
                    .insert((s.address(), t.address()), (s.clone(), t.clone()))
                    .is_none()
            {
                pending.extend(
                    s.arguments()
                        .iter()
                        .cloned()
                        .zip(t.arguments().iter().cloned())
                        .rev(),
                );
            }
        }
        true
    }

    /// The arguments of a flexible term, if they are distinct bound variables: Miller's pattern condition.
    pub fn pattern_arguments(&self, term: &Term) -> Option<Vec<u16>> {
        let bound = |t: &Term| t.as_bound().or_else(|| self.resolved_bound(t));
        let indices: Vec<u16> = term.arguments().iter().map(bound).collect::<Option<_>>()?;
        let mut sorted = indices.clone();
        sorted.sort_unstable();
        sorted
            .windows(2)
            .all(|pair| pair[0] != pair[1])
            .then_some(indices)
    }

    fn resolved_bound(&self, term: &Term) -> Option<u16> {
        let bound_at_root = matches!(self.root(term.body().1).head(), Head::Bound(..));
        bound_at_root.then(|| self.resolve(term).as_bound())?
    }

    /// The bindings of a most general unifier of two terms without abstractions, in triangular form.
    pub fn unifier(&self, s: &Term, t: &Term) -> Option<Vec<(VariableId, Term)>> {
        let mut new: FxHashMap<VariableId, Term> = FxHashMap::default();
        let mut order = Vec::new();
        let mut pending = vec![(s.clone(), t.clone())];
        let mut seen = FxHashSet::default();
        while let Some((s, t)) = pending.pop() {
            let s = self.root_with(&s, &new);
            let t = self.root_with(&t, &new);
            if s.is(&t) || (s.arguments().len() > 1 && !seen.insert((s.address(), t.address()))) {
                continue;
            }
            if s.head() == t.head() {
                pending.extend(
                    s.arguments()
                        .iter()
                        .cloned()
                        .zip(t.arguments().iter().cloned())
                        .rev(),
                );
                continue;
            }
            let (variable, value) = t
                .variable()
                .map(|x| (x, &s))
                .or(s.variable().map(|x| (x, &t)))?;
            if self.occurs_with(variable, value, &new) {
                return None;
            }
            new.insert(variable, value.clone());
            order.push((variable, value.clone()));
        }
        Some(order)
    }

    fn root_with(&self, term: &Term, new: &FxHashMap<VariableId, Term>) -> Term {
        let mut term = self.root(term);
        while let Some(value) = term.variable().and_then(|variable| new.get(&variable)) {
            term = self.root(value);
        }
        term
    }

    fn occurs_with(
        &self,
        variable: VariableId,
        term: &Term,
        new: &FxHashMap<VariableId, Term>,
    ) -> bool {
        let walk = Walk::new();
        let mut pending = vec![term.clone()];
        while let Some(term) = pending.pop() {
            let term = self.root_with(&term, new);
            if term.variable() == Some(variable) {
                return true;
            }
            if !term.is_ground() && walk.enters(&term) {
                pending.extend_from_slice(term.arguments());
            }
        }
        false
    }
}

/// Applies a substitution, and remembers the result for every shared subterm.
#[derive(Default)]
pub(crate) struct Resolver {
    /// Each term is kept beside its result so that its address stays its own.
    done: FxHashMap<usize, (Term, Term)>,
}

impl Resolver {
    pub(crate) fn run(&mut self, store: &Store, term: &Term) -> Term {
        if term.is_ground() {
            return term.clone();
        }
        if term.arguments().is_empty() {
            return match store.value_at(term) {
                Some(value) => self.value(store, value),
                None => term.clone(),
            };
        }
        if term.is_shared() {
            self.value(store, term)
        } else {
            deep(|| self.rebuild(store, term))
        }
    }

    fn value(&mut self, store: &Store, term: &Term) -> Term {
        if term.is_ground() {
            return term.clone();
        }
        if let Some((_, result)) = self.done.get(&term.address()) {
            return result.clone();
        }
        let result = deep(|| self.rebuild(store, term));
        self.done
            .insert(term.address(), (term.clone(), result.clone()));
        result
    }

    fn rebuild(&mut self, store: &Store, term: &Term) -> Term {
        let arguments: SmallVec<[Term; 4]> = term
            .arguments()
            .iter()
            .map(|t| self.run(store, t))
            .collect();
        match store.value_at(term) {
            Some(value) => self.value(store, value).beta(&arguments),
            None if arguments
                .iter()
                .zip(term.arguments())
                .all(|(new, old)| new.is(old)) =>
            {
                term.clone()
            }
            None => term.with_arguments(arguments),
        }
    }
}
