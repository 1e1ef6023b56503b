//! Tells whether a partial answer can still cover a given substitution.

use narrowcert_kernel::VariableId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::Reader;
use crate::{Goal, Program, Store, Target, Term};

/// For each variable of the goal, the term that it is to cover. Variables in these terms are constants.
pub(super) struct Guide(Vec<Option<Term>>);

impl Target {
    /// For each variable of a program's goal, the term that the target gives it.
    pub fn wanted(&self, program: &Program) -> Vec<Option<Term>> {
        let mut reader = Reader::new(&self.problem);
        let mut wanted = Vec::new();
        for unknown in program.unknowns() {
            let binding = self
                .bindings
                .iter()
                .find(|(variable, _)| variable == unknown);
            wanted.push(binding.map(|&(_, value)| reader.read(value)));
        }
        wanted
    }
}

impl Guide {
    pub(super) fn new(program: &Program, target: &Target) -> Guide {
        Guide(target.wanted(program))
    }

    /// This is matching, except that a variable with arguments is taken to match anything.
    pub(super) fn allows(&self, goal: &Goal) -> bool {
        let store = goal.store();
        let constants = Store::default();
        let mut matched: FxHashMap<VariableId, &Term> = FxHashMap::default();
        let mut pending = Vec::new();
        for (position, (slot, wanted)) in store.slots.iter().zip(&self.0).enumerate() {
            match (&slot.value, wanted) {
                (Some(value), Some(wanted)) => pending.push((value.clone(), wanted)),
                (None, Some(wanted)) => {
                    matched.insert(VariableId(position as u32), wanted);
                }
                _ => {}
            }
        }
        // The terms are kept so that their addresses stay theirs.
        let mut seen = FxHashSet::default();
        let mut kept = Vec::new();
        while let Some((term, wanted)) = pending.pop() {
            let term = store.root(&term);
            let fits = match term.variable() {
                Some(_) if !term.arguments().is_empty() => true,
                Some(x) => {
                    wanted.loose() == 0
                        && constants.equal(matched.entry(x).or_insert(wanted), wanted)
                }
                None => {
                    if term.arguments().len() < 2 || seen.insert((term.address(), wanted.address()))
                    {
                        pending.extend(term.arguments().iter().cloned().zip(wanted.arguments()));
                        kept.push(term.clone());
                    }
                    term.head() == wanted.head()
                }
            };
            if !fits {
                return false;
            }
        }
        true
    }
}
