//! The oracle's own terms, with substitution and matching.
//!
//! A term is a head with its arguments, in every dialect: `Head::Apply` does not occur. Typed terms are η-long, so
//! substitution needs no types.

use std::hash::BuildHasher;
use std::ops::Deref;

use hashbrown::HashTable;
use narrowcert_kernel::{Head, TypeId, VariableId};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::deep;

/// A position in a [`Pool`]. Terms are equal exactly if their positions are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

pub(crate) type Terms = SmallVec<[Term; 4]>;

/// Later entries may be taken back by truncating.
pub(crate) type Substitution = Vec<(VariableId, Term)>;

pub(crate) fn look_up(substitution: &[(VariableId, Term)], variable: VariableId) -> Option<Term> {
    substitution
        .iter()
        .find(|binding| binding.0 == variable)
        .map(|binding| binding.1)
}

struct Node {
    head: Head,
    arguments: Terms,
    size: u32,
    /// One more than the largest loose de Bruijn index, or 0.
    loose: u32,
    has_variable: bool,
}

/// Where terms are stored, each once.
#[derive(Default)]
pub(crate) struct Pool {
    nodes: Vec<Node>,
    index: HashTable<Term>,
}

impl Pool {
    pub fn make(&mut self, head: Head, arguments: &[Term]) -> Term {
        let nodes = &self.nodes;
        let key = |term: &Term| {
            (
                nodes[term.0 as usize].head,
                nodes[term.0 as usize].arguments.deref(),
            )
        };
        let hash = FxBuildHasher.hash_one((head, arguments));
        if let Some(&known) = self.index.find(hash, |term| key(term) == (head, arguments)) {
            return known;
        }
        let term = Term(nodes.len() as u32);
        self.index
            .insert_unique(hash, term, |term| FxBuildHasher.hash_one(key(term)));
        let parts = || arguments.iter().map(|argument| &nodes[argument.0 as usize]);
        let loose = parts().map(|part| part.loose).max().unwrap_or(0);
        let loose = match head {
            Head::Bound(index, _) => loose.max(u32::from(index) + 1),
            Head::Lambda(_) => loose.saturating_sub(1),
            _ => loose,
        };
        let size = parts().map(|part| part.size).fold(1, u32::saturating_add);
        let has_variable =
            matches!(head, Head::Variable(_)) || parts().any(|part| part.has_variable);
        self.nodes.push(Node {
            head,
            arguments: arguments.into(),
            size,
            loose,
            has_variable,
        });
        term
    }

    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    pub fn head(&self, term: Term) -> Head {
        self.node(term).head
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        &self.node(term).arguments
    }

    pub fn open(&self, term: Term) -> (Head, Terms) {
        (self.head(term), Terms::from_slice(self.arguments(term)))
    }

    /// As a tree, saturating.
    pub fn size(&self, term: Term) -> usize {
        self.node(term).size as usize
    }

    pub fn is_ground(&self, term: Term) -> bool {
        !self.node(term).has_variable
    }

    pub fn is_closed(&self, term: Term) -> bool {
        self.node(term).loose == 0
    }

    /// Whether `test` holds of the term and of all terms within it.
    pub fn all(&self, term: Term, test: &mut impl FnMut(Term) -> bool) -> bool {
        test(term)
            && self
                .arguments(term)
                .iter()
                .all(|&argument| deep(|| self.all(argument, test)))
    }

    /// Appends the term's variables that `found` lacks.
    pub fn variables(&self, term: Term, found: &mut Vec<VariableId>) {
        if !self.is_ground(term) {
            if let Head::Variable(variable) = self.head(term)
                && !found.contains(&variable)
            {
                found.push(variable);
            }
            self.arguments(term)
                .iter()
                .for_each(|&argument| deep(|| self.variables(argument, found)));
        }
    }

    /// The term with another argument at one position.
    pub fn replace(&mut self, term: Term, position: usize, argument: Term) -> Term {
        let (head, mut arguments) = self.open(term);
        arguments[position] = argument;
        self.make(head, &arguments)
    }

    pub fn abstracted(&mut self, binders: &[TypeId], body: Term) -> Term {
        binders
            .iter()
            .rfold(body, |body, &ty| self.make(Head::Lambda(ty), &[body]))
    }

    /// The head, and the results of `each` on the arguments, which it is told the number of binders above.
    fn map(
        &mut self,
        term: Term,
        depth: u32,
        mut each: impl FnMut(&mut Pool, Term, u32) -> Term,
    ) -> (Head, Terms) {
        let (head, mut arguments) = self.open(term);
        let depth = depth + u32::from(matches!(head, Head::Lambda(_)));
        arguments
            .iter_mut()
            .for_each(|argument| *argument = deep(|| each(self, *argument, depth)));
        (head, arguments)
    }

    /// Renumbers the indices that are loose under `depth` binders.
    fn renumber(&mut self, term: Term, depth: u32, number: &mut dyn FnMut(u32) -> u32) -> Term {
        if self.node(term).loose <= depth {
            return term;
        }
        match self.map(term, depth, |pool, argument, depth| {
            pool.renumber(argument, depth, number)
        }) {
            (Head::Bound(index, ty), arguments) if u32::from(index) >= depth => self.make(
                Head::Bound((number(u32::from(index) - depth) + depth) as u16, ty),
                &arguments,
            ),
            (head, arguments) => self.make(head, &arguments),
        }
    }

    fn shift(&mut self, term: Term, by: u32) -> Term {
        self.renumber(term, 0, &mut |index| index + by)
    }

    /// The β-normal form of `function` applied to `arguments`.
    pub fn apply(&mut self, function: Term, arguments: &[Term]) -> Term {
        let Some((&first, rest)) = arguments.split_first() else {
            return function;
        };
        let (head, mut own) = self.open(function);
        if let Head::Lambda(_) = head {
            let body = self.plug(own[0], 0, first);
            return self.apply(body, rest);
        }
        own.extend_from_slice(arguments);
        self.make(head, &own)
    }

    /// Puts `value` for the index `depth`, and closes the gap.
    fn plug(&mut self, term: Term, depth: u32, value: Term) -> Term {
        if self.node(term).loose <= depth {
            return term;
        }
        match self.map(term, depth, |pool, argument, depth| {
            pool.plug(argument, depth, value)
        }) {
            (Head::Bound(index, _), arguments) if u32::from(index) == depth => {
                let value = self.shift(value, depth);
                self.apply(value, &arguments)
            }
            (Head::Bound(index, ty), arguments) if u32::from(index) > depth => {
                self.make(Head::Bound(index - 1, ty), &arguments)
            }
            (head, arguments) => self.make(head, &arguments),
        }
    }

    /// Applies a substitution, once and simultaneously.
    pub fn instance(&mut self, term: Term, substitution: &[(VariableId, Term)]) -> Term {
        self.instance_under(term, 0, substitution)
    }

    fn instance_under(
        &mut self,
        term: Term,
        depth: u32,
        substitution: &[(VariableId, Term)],
    ) -> Term {
        if self.is_ground(term) {
            return term;
        }
        let (head, arguments) = self.map(term, depth, |pool, argument, depth| {
            pool.instance_under(argument, depth, substitution)
        });
        if let Head::Variable(variable) = head
            && let Some(value) = look_up(substitution, variable)
        {
            let value = self.shift(value, depth);
            return self.apply(value, &arguments);
        }
        self.make(head, &arguments)
    }

    /// Extends `found` so that the instance of `pattern` is `term`, whose variables count as constants.
    ///
    /// With `deferred`, the terms are typed. A variable applied to anything but distinct bound variables is then
    /// not matched: the pair goes there, closed. Without it, the terms are applicative or first-order.
    pub fn matches(
        &mut self,
        pattern: Term,
        term: Term,
        found: &mut Substitution,
        deferred: Option<&mut Vec<[Term; 2]>>,
    ) -> bool {
        Matcher {
            pool: self,
            found,
            deferred,
            binders: Vec::new(),
        }
        .matches(pattern, term)
    }

    /// The index and type of the bound variable whose η-long form this is.
    fn as_bound(&self, mut term: Term) -> Option<(u32, TypeId)> {
        let mut binders = 0;
        while let Head::Lambda(_) = self.head(term) {
            term = self.arguments(term)[0];
            binders += 1;
        }
        let Head::Bound(index, ty) = self.head(term) else {
            return None;
        };
        let passed = self
            .arguments(term)
            .iter()
            .map(|&argument| self.as_bound(argument).map(|bound| bound.0));
        Some((u32::from(index).checked_sub(binders)?, ty))
            .filter(|_| passed.eq((0..binders).rev().map(Some)))
    }

    /// The terms laid over each other, or `None` if they differ where neither has a variable, so that they have no
    /// common instance.
    pub fn overlay(&mut self, a: Term, b: Term) -> Option<Term> {
        match (self.open(a), self.open(b)) {
            ((Head::Variable(_), _), _) => Some(b),
            (_, (Head::Variable(_), _)) => Some(a),
            ((head, left), (other, right)) if head == other && left.len() == right.len() => {
                let arguments = left
                    .iter()
                    .zip(&right)
                    .map(|(&a, &b)| deep(|| self.overlay(a, b)));
                let arguments: Terms = arguments.collect::<Option<_>>()?;
                Some(self.make(head, &arguments))
            }
            _ => None,
        }
    }
}

struct Matcher<'a> {
    pool: &'a mut Pool,
    found: &'a mut Substitution,
    deferred: Option<&'a mut Vec<[Term; 2]>>,
    binders: Vec<TypeId>,
}

impl Matcher<'_> {
    fn matches(&mut self, pattern: Term, term: Term) -> bool {
        if self.pool.is_ground(pattern) {
            return pattern == term;
        }
        let (head, patterns) = self.pool.open(pattern);
        let (other, arguments) = self.pool.open(term);
        match head {
            Head::Variable(variable) if self.deferred.is_some() => {
                self.abstracts(variable, pattern, term)
            }
            Head::Variable(variable) => {
                arguments
                    .len()
                    .checked_sub(patterns.len())
                    .is_some_and(|kept| {
                        let prefix = if patterns.is_empty() {
                            term
                        } else {
                            self.pool.make(other, &arguments[..kept])
                        };
                        self.bind(variable, prefix) && self.each(&patterns, &arguments[kept..])
                    })
            }
            _ if head != other || patterns.len() != arguments.len() => false,
            Head::Lambda(ty) => {
                self.binders.push(ty);
                let matches = self.each(&patterns, &arguments);
                self.binders.pop();
                matches
            }
            _ => self.each(&patterns, &arguments),
        }
    }

    fn each(&mut self, patterns: &[Term], terms: &[Term]) -> bool {
        patterns
            .iter()
            .zip(terms)
            .all(|(&pattern, &term)| deep(|| self.matches(pattern, term)))
    }

    fn bind(&mut self, variable: VariableId, value: Term) -> bool {
        let known = look_up(self.found, variable);
        if known.is_none() {
            self.found.push((variable, value));
        }
        known.is_none_or(|known| known == value)
    }

    /// Solves `X(y₁, …, yₙ) = term` by `X = λy₁ … yₙ. term`.
    fn abstracts(&mut self, variable: VariableId, pattern: Term, term: Term) -> bool {
        let mut indices = SmallVec::<[u32; 4]>::new();
        let mut types = SmallVec::<[TypeId; 4]>::new();
        for argument in self.pool.open(pattern).1 {
            let Some((index, ty)) = self
                .pool
                .as_bound(argument)
                .filter(|bound| !indices.contains(&bound.0))
            else {
                let pair = [pattern, term].map(|side| self.pool.abstracted(&self.binders, side));
                self.deferred
                    .iter_mut()
                    .for_each(|deferred| deferred.push(pair));
                return true;
            };
            indices.push(index);
            types.push(ty);
        }
        let depth = self.binders.len() as u32;
        let count = indices.len() as u32;
        let mut escapes = false;
        let body = self.pool.renumber(term, 0, &mut |index| match indices
            .iter()
            .position(|&passed| passed == index)
        {
            Some(position) => count - 1 - position as u32,
            None => {
                escapes |= index < depth;
                index.saturating_sub(depth) + count
            }
        });
        let value = self.pool.abstracted(&types, body);
        !escapes && self.bind(variable, value)
    }
}
