//! Positions in terms. A position is the list of the arguments to go into, each counted from 0.

use super::Term;

impl Term {
    /// The subterm at a position. `root` reads each term on the way through a substitution.
    pub fn subterm(&self, path: &[u32], root: impl Fn(&Term) -> Term) -> Term {
        let mut term = root(self);
        for &position in path {
            term = root(&term.arguments()[position as usize]);
        }
        term
    }

    /// The term with another subterm at a position. `root` is as for [`subterm`](Self::subterm).
    pub fn replaced(&self, path: &[u32], new: Term, root: impl Fn(&Term) -> Term) -> Term {
        let mut enclosing = Vec::with_capacity(path.len());
        let mut inner = self.clone();
        for &position in path {
            let here = root(&inner);
            inner = here.arguments()[position as usize].clone();
            enclosing.push(here);
        }
        let mut result = new;
        for (term, &position) in enclosing.iter().zip(path).rev() {
            result = term.with_argument(position as usize, &result);
        }
        result
    }
}
