//! The kernel's table of terms, filled at the pace of the machine.

use std::rc::Rc;

use narrowcert_kernel::{Head, Problem, TermId};
use narrowcert_syntax::Interner;

use crate::clause::parts;

const NONE: u32 = u32::MAX;

/// Stores each term once. A new term is noted at one of its arguments, which is likely to be in the cache, where a
/// hash table of millions is not.
pub(crate) struct TermTable {
    pub problem: Problem,
    /// How many terms the problem came with.
    given: u32,
    /// An index of those.
    given_index: Rc<Interner>,
    /// For each later term, the first two that have it as an argument and were noted nowhere else.
    parents: Vec<[u32; 2]>,
    /// The later terms that no argument had room for.
    others: Interner,
}

impl TermTable {
    pub fn new(problem: Problem) -> TermTable {
        let index = Rc::new(Interner::over(&problem.terms));
        TermTable::indexed(problem, index)
    }

    /// The same, in constant time, given an index of the problem's terms.
    pub fn indexed(problem: Problem, given_index: Rc<Interner>) -> TermTable {
        TermTable {
            given_index,
            given: problem.terms.len() as u32,
            parents: Vec::new(),
            others: Interner::default(),
            problem,
        }
    }

    pub fn reserve(&mut self, terms: usize, arguments: usize) {
        self.problem.terms.reserve(terms, arguments);
        _ = self.parents.try_reserve(terms);
    }

    #[inline]
    pub fn get(&self, term: TermId) -> (Head, &[TermId]) {
        parts(&self.problem, term)
    }

    #[inline]
    pub fn intern(&mut self, head: Head, arguments: &[TermId]) -> TermId {
        if arguments.iter().all(|argument| argument.0 < self.given)
            && let Some(term) = self.given_index.find(&self.problem.terms, head, arguments)
        {
            return term;
        }
        let term = match self.look_at_arguments(head, arguments) {
            Some(term) => term,
            None => self.others.intern(&mut self.problem.terms, head, arguments),
        };
        if term.index() == self.given as usize + self.parents.len() {
            self.parents.push([NONE; 2]);
        }
        term
    }

    /// The places are tried in an order that depends on the term alone, so a free one shows that it is new.
    #[inline]
    fn look_at_arguments(&mut self, head: Head, arguments: &[TermId]) -> Option<TermId> {
        let newest = *arguments.iter().max()?;
        for argument in [newest]
            .into_iter()
            .chain(arguments.iter().copied().filter(|&other| other != newest))
        {
            let Some(position) = argument.0.checked_sub(self.given) else {
                continue;
            };
            for parent in &mut self.parents[position as usize] {
                if *parent == NONE {
                    *parent = self.problem.terms.push(head, arguments).0;
                    return Some(TermId(*parent));
                }
                let (other, parts) = parts(&self.problem, TermId(*parent));
                if other == head && parts.iter().eq(arguments) {
                    return Some(TermId(*parent));
                }
            }
        }
        None
    }
}
