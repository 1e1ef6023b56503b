//! Tells whether the bindings on the heap can still cover a given substitution.

use narrowcert_driver::{Program, Store, Target, Term};
use narrowcert_kernel::Head;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::{Machine, Resolved};
use crate::word::Header;

/// For each variable of the goal, the term that it is to cover.
pub(crate) struct HeapGuide(Vec<Option<Term>>);

impl HeapGuide {
    pub fn new(program: &Program, target: &Target) -> HeapGuide {
        HeapGuide(target.wanted(program))
    }

    /// Whether the values of the goal's variables match the wanted terms, whose own variables are constants.
    pub fn allows(&self, machine: &Machine) -> bool {
        let mut pending = Vec::new();
        for (&root, wanted) in machine.roots.iter().zip(&self.0) {
            if let Some(wanted) = wanted {
                pending.push((root, wanted));
            }
        }
        let no_bindings = Store::default();
        let mut matched = FxHashMap::default();
        let mut seen = FxHashSet::default();
        while let Some((node, wanted)) = pending.pop() {
            let Resolved { node, header } = machine.resolve(node);
            if header == Header::VARIABLE {
                if !no_bindings.equal(matched.entry(node).or_insert(wanted), wanted) {
                    return false;
                }
            } else if wanted.head() != Head::Symbol(header.symbol()) {
                return false;
            } else if wanted.arguments().len() < 2 || seen.insert((node, wanted.address())) {
                pending.extend(machine.arguments(node).zip(wanted.arguments()));
            }
        }
        true
    }
}
