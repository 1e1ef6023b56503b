//! Types and terms, in flat tables whose entries refer to earlier entries.

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The position in the table.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// A position in the table of types.
    TypeId,
    /// A position in the signature.
    SymbolId,
    /// A position in the table of variables.
    VariableId,
    /// A position in the table of terms.
    TermId,
    /// A position in the proof.
    StepId
}

/// A simple type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A sort, by name.
    Base(String),
    /// The functions from the first type to the second.
    Arrow(TypeId, TypeId),
}

/// What stands at the root of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A symbol with all its arguments; in an applicative term, with none.
    Symbol(SymbolId),
    /// A free variable with all its arguments; in an applicative term, with none.
    Variable(VariableId),
    /// A bound variable with all its arguments: its de Bruijn index (0 is the nearest binder) and its type.
    Bound(u16, TypeId),
    /// An abstraction over a variable of this type. Its one argument is the body.
    Lambda(TypeId),
    /// The binary application symbol of applicative terms.
    Apply,
    /// The undefined value ⊥ of GORC.
    Bottom,
}

/// The table of terms. Equal indices mean equal terms; the kernel never assumes the converse, so a producer
/// that stores a term twice can only get a true claim rejected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Terms {
    /// Each head, and where its arguments end. They start where those of the entry before end.
    entries: Vec<(Head, u32)>,
    arguments: Vec<TermId>,
}

impl Terms {
    /// Appends an entry, unchecked.
    #[inline]
    pub fn push(&mut self, head: Head, arguments: &[TermId]) -> TermId {
        self.arguments.extend_from_slice(arguments);
        self.entries.push((head, self.arguments.len() as u32));
        TermId(self.entries.len() as u32 - 1)
    }

    /// Drops the entries from this position on.
    pub fn truncate(&mut self, length: usize) {
        self.entries.truncate(length);
        let end = self.entries.last().map_or(0, |last| last.1);
        self.arguments.truncate(end as usize);
    }

    /// Makes room for so many more entries and arguments, if there is any.
    pub fn reserve(&mut self, entries: usize, arguments: usize) {
        // Without the room, the vectors grow as entries are pushed.
        _ = self.entries.try_reserve(entries);
        _ = self.arguments.try_reserve(arguments);
    }

    /// The head and the arguments of an entry.
    #[inline]
    pub fn get(&self, term: TermId) -> Option<(Head, &[TermId])> {
        let &(head, end) = self.entries.get(term.index())?;
        // The first entry has none before it: the index wraps round to one that no entry has.
        let before = self.entries.get(term.index().wrapping_sub(1));
        let start = before.map_or(0, |&(_, end)| end);
        Some((head, self.arguments.get(start as usize..end as usize)?))
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn size(&self) -> usize {
        self.entries.len() + self.arguments.len()
    }

    /// Whether there is no entry.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The entries in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (TermId, Head, &[TermId])> {
        (0..self.len() as u32).map(TermId).filter_map(|term| {
            let (head, arguments) = self.get(term)?;
            Some((term, head, arguments))
        })
    }
}
