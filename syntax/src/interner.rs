//! Maximal sharing for the kernel's tables, which every producer needs.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use narrowcert_kernel::{Head, TermId, Terms, Type, TypeId};
use rustc_hash::FxBuildHasher;

/// An index over a table of terms, through which each term is stored once.
///
/// It is kept apart from the table so that the table can stay inside its `Problem`.
#[derive(Clone, Debug, Default)]
pub struct Interner {
    /// Each term with part of its hash, so that growing the index never reads the table.
    index: HashTable<(TermId, u32)>,
}

fn hash(entry: impl Hash) -> u32 {
    FxBuildHasher.hash_one(entry) as u32
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Interner {
    /// Indexes the entries that `terms` already has.
    pub fn over(terms: &Terms) -> Interner {
        let mut index = HashTable::with_capacity(terms.len());
        for (term, head, arguments) in terms.iter() {
            let hash = hash((head, arguments));
            index.insert_unique(spread(hash), (term, hash), |entry| spread(entry.1));
        }
        Interner { index }
    }

    /// Finds the term among those of `terms` that have been indexed.
    pub fn find(&self, terms: &Terms, head: Head, arguments: &[TermId]) -> Option<TermId> {
        let hash = hash((head, arguments));
        let same = |entry: &(TermId, u32)| {
            entry.1 == hash && terms.get(entry.0) == Some((head, arguments))
        };
        self.index.find(spread(hash), same).map(|entry| entry.0)
    }

    /// Finds the term in `terms`, or appends it.
    pub fn intern(&mut self, terms: &mut Terms, head: Head, arguments: &[TermId]) -> TermId {
        let hash = hash((head, arguments));
        let same = |entry: &(TermId, u32)| {
            entry.1 == hash && terms.get(entry.0) == Some((head, arguments))
        };
        let entry = self
            .index
            .entry(spread(hash), same, |entry| spread(entry.1));
        entry
            .or_insert_with(|| (terms.push(head, arguments), hash))
            .get()
            .0
    }
}

/// Finds the type in `types`, or appends it.
pub fn intern_type(types: &mut Vec<Type>, ty: Type) -> TypeId {
    let found = types.iter().position(|known| *known == ty);
    TypeId(found.unwrap_or_else(|| {
        types.push(ty);
        types.len() - 1
    }) as u32)
}
