//! Tells whether the bindings on the heap can still cover a given substitution.

use narrowcert_kernel::Head;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::Machine;
use crate::word::{self, VARIABLE};
use narrowcert_driver::{Program, Store, Target, Term};

/// For each variable of the goal, the term that it is to cover.
pub(crate) struct Guide(Vec<Option<Term>>);

impl Guide {
    pub fn new(program: &Program, target: &Target) -> Guide {
        Guide(target.wanted(program))
    }

    pub fn allows(&self, machine: &Machine) -> bool {
        let roots = machine.roots.iter().zip(&self.0);
        let mut pending: Vec<(u32, &Term)> = roots
            .filter_map(|(&root, term)| Some((root, term.as_ref()?)))
            .collect();
        let (mut matched, mut seen, constants) =
            (FxHashMap::default(), FxHashSet::default(), Store::default());
        while let Some((node, wanted)) = pending.pop() {
            let (node, header, _) = machine.resolve(node);
            if header == VARIABLE {
                if !constants.equal(matched.entry(node).or_insert(wanted), wanted) {
                    return false;
                }
            } else if wanted.head() != Head::Symbol(word::symbol(header)) {
                return false;
            } else if wanted.arguments().len() < 2 || seen.insert((node, wanted.address())) {
                pending.extend(machine.fields(node).iter().copied().zip(wanted.arguments()));
            }
        }
        true
    }
}
