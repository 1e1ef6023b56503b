//! From the terms of a claim to trees.

use narrowcert_kernel::{self as kernel, Problem, Role, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Expr, Head, Op};

pub(crate) struct Reader<'a> {
    problem: &'a Problem,
    /// The numerals, and quotients of numerals, that have been read. A value may stand in many obligations.
    numbers: FxHashMap<TermId, Head>,
    /// The terms that [`Reader::partial_operations`] has looked into.
    searched: FxHashSet<TermId>,
}

impl<'a> Reader<'a> {
    pub fn new(problem: &'a Problem) -> Reader<'a> {
        Reader {
            problem,
            numbers: FxHashMap::default(),
            searched: FxHashSet::default(),
        }
    }

    pub fn tree(&mut self, term: TermId) -> Expr {
        Expr::read(&term, &mut |&part| self.view(part))
    }

    /// The outermost subterms of `roots` that apply a partial operation, but for those that an earlier
    /// call has found. A term has a value just if these all have one.
    pub fn partial_operations(&mut self, roots: &[TermId]) -> Vec<TermId> {
        let mut found = Vec::new();
        let mut pending: Vec<TermId> = roots.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            if !self.searched.insert(term) {
                continue;
            }
            match self.view(term) {
                (Head::Op(op), _) if op.is_partial() => found.push(term),
                (_, arguments) => pending.extend(arguments.into_iter().rev()),
            }
        }
        found
    }

    /// As [`Reader::node`], but a quotient of numerals is one number.
    fn view(&mut self, term: TermId) -> (Head, Vec<TermId>) {
        if let Some(number) = self.numbers.get(&term) {
            return (number.clone(), Vec::new());
        }
        let number = match self.node(term) {
            (Head::Number(number), _) => number,
            (Head::Op(Op::Divide), &[above, below]) => {
                match (self.node(above).0, self.node(below).0) {
                    (Head::Number(above), Head::Number(below)) if !below.is_zero() => above / below,
                    _ => return (Head::Op(Op::Divide), vec![above, below]),
                }
            }
            (head, arguments) => return (head, arguments.to_vec()),
        };
        self.numbers.insert(term, Head::Number(number.clone()));
        (Head::Number(number), Vec::new())
    }

    /// Only an external symbol has the meaning of its name.
    fn node(&self, term: TermId) -> (Head, &'a [TermId]) {
        let (head, arguments) = self
            .problem
            .terms
            .get(term)
            .unwrap_or((kernel::Head::Bottom, &[]));
        let head = match head {
            kernel::Head::Symbol(symbol) => match self.problem.symbols.get(symbol.index()) {
                Some(symbol) if symbol.role == Role::External => {
                    Head::external(&symbol.name, arguments.len())
                }
                Some(symbol) if symbol.role == Role::Constructor => {
                    Head::Constructor(symbol.name.as_str().into())
                }
                _ => Head::Unreadable,
            },
            kernel::Head::Variable(variable) => Head::Variable(variable.0),
            kernel::Head::Bound(index, _) => Head::Bound(index),
            kernel::Head::Lambda(_) if arguments.len() == 1 => Head::Lambda,
            _ => Head::Unreadable,
        };
        (head, arguments)
    }
}
