//! Operations on shared terms. None recurses, and each pays for the entries that it visits.

use std::collections::{HashMap, HashSet};

use super::Fuel;
use crate::reason::Reason;
use crate::{Head, TermId, Terms, VariableId};

pub(super) type Substitution = HashMap<VariableId, TermId>;

pub(super) fn parts(terms: &Terms, term: TermId) -> Result<(Head, &[TermId]), Reason> {
    terms.get(term).ok_or(Reason::NoSuchEntry {
        table: "term",
        index: term.index(),
    })
}

/// The entries of these terms and of their subterms, each once and after its arguments.
pub(super) fn subterms(
    terms: &Terms,
    roots: &[TermId],
    fuel: &mut Fuel,
) -> Result<Vec<TermId>, Reason> {
    let mut found = HashSet::new();
    let mut pending = roots.to_vec();
    while let Some(term) = pending.pop() {
        if found.insert(term) {
            let (_, arguments) = parts(terms, term)?;
            fuel.visit(arguments.len())?;
            pending.extend_from_slice(arguments);
        }
    }
    let mut sorted = Vec::from_iter(found);
    sorted.sort_unstable();
    Ok(sorted)
}

/// What `known` has for a term that a walk from the leaves has passed.
pub(super) fn passed<T: Copy>(known: &HashMap<TermId, T>, term: TermId) -> Result<T, Reason> {
    known.get(&term).copied().ok_or(Reason::NoSuchEntry {
        table: "term",
        index: term.index(),
    })
}

/// A table that stores each term once, so that equal terms have equal positions.
pub(super) struct Store<'a> {
    pub terms: Terms,
    positions: HashMap<(Head, Vec<TermId>), TermId>,
    pub fuel: &'a mut Fuel,
}

/// How two terms lie on each other. A variable or ⊥ fits anything.
pub(super) enum Overlay {
    /// They have different symbols at one position.
    Clash,
    /// If they are linear and share no variable, this makes them equal wherever neither has ⊥.
    Unifier(Substitution),
}

impl<'a> Store<'a> {
    pub fn new(fuel: &'a mut Fuel) -> Store<'a> {
        Store {
            terms: Terms::default(),
            positions: HashMap::new(),
            fuel,
        }
    }

    pub fn add(&mut self, head: Head, arguments: &[TermId]) -> TermId {
        let known = self.positions.entry((head, arguments.to_vec()));
        *known.or_insert_with(|| self.terms.push(head, arguments))
    }

    pub fn head(&self, term: TermId) -> Result<Head, Reason> {
        Ok(parts(&self.terms, term)?.0)
    }

    pub fn subterms(&mut self, root: TermId) -> Result<Vec<TermId>, Reason> {
        subterms(&self.terms, &[root], self.fuel)
    }

    /// Builds a term anew from the leaves. `change` gets each subterm over its new arguments.
    pub fn rebuild(
        &mut self,
        root: TermId,
        mut change: impl FnMut(&mut Store, TermId) -> Result<TermId, Reason>,
    ) -> Result<TermId, Reason> {
        let mut images = HashMap::new();
        for term in self.subterms(root)? {
            let (head, arguments) = parts(&self.terms, term)?;
            let arguments = arguments.iter().map(|&argument| passed(&images, argument));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            let rebuilt = self.add(head, &arguments);
            images.insert(term, change(self, rebuilt)?);
        }
        passed(&images, root)
    }

    pub fn substitute(&mut self, root: TermId, values: &Substitution) -> Result<TermId, Reason> {
        self.rebuild(root, |store, term| match store.head(term)? {
            Head::Variable(variable) => Ok(values.get(&variable).copied().unwrap_or(term)),
            _ => Ok(term),
        })
    }

    /// The variables of a term, and whether each occurs once.
    pub fn variables(&mut self, root: TermId) -> Result<(HashSet<VariableId>, bool), Reason> {
        let mut variables = HashSet::new();
        let mut occurrences: HashMap<TermId, usize> = HashMap::new();
        for term in self.subterms(root)? {
            let (head, arguments) = parts(&self.terms, term)?;
            let mut count: usize = 0;
            if let Head::Variable(variable) = head {
                variables.insert(variable);
                count = 1;
            }
            for &argument in arguments {
                count = count.saturating_add(passed(&occurrences, argument)?);
            }
            occurrences.insert(term, count);
        }
        let is_linear = passed(&occurrences, root)? == variables.len();
        Ok((variables, is_linear))
    }

    pub fn overlay(&mut self, first: TermId, second: TermId) -> Result<Overlay, Reason> {
        // Most pairs differ at the root, and are cheap.
        self.fuel.spend(1)?;
        if let (Head::Symbol(f), Head::Symbol(g)) = (self.head(first)?, self.head(second)?)
            && f != g
        {
            return Ok(Overlay::Clash);
        }
        let mut unifier = Substitution::new();
        let mut visited = HashSet::new();
        let mut pending = vec![(first, second)];
        while let Some((first, second)) = pending.pop() {
            if !visited.insert((first, second)) {
                continue;
            }
            let (first_head, first_arguments) = parts(&self.terms, first)?;
            let (second_head, second_arguments) = parts(&self.terms, second)?;
            self.fuel.visit(first_arguments.len())?;
            match (first_head, second_head) {
                (Head::Variable(variable), _) => _ = unifier.insert(variable, second),
                (_, Head::Variable(variable)) => _ = unifier.insert(variable, first),
                (Head::Bottom, _) | (_, Head::Bottom) => {}
                _ if first_head != second_head => return Ok(Overlay::Clash),
                _ => {
                    let seconds = second_arguments.iter().copied();
                    pending.extend(first_arguments.iter().copied().zip(seconds));
                }
            }
        }
        Ok(Overlay::Unifier(unifier))
    }

    pub fn clash(&mut self, first: TermId, second: TermId) -> Result<bool, Reason> {
        Ok(matches!(self.overlay(first, second)?, Overlay::Clash))
    }

    pub fn clashes_with_all(&mut self, term: TermId, others: &[TermId]) -> Result<bool, Reason> {
        for &other in others {
            if !self.clash(term, other)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
