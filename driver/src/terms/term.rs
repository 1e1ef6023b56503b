//! A shared term, with what a rule most often asks of it cached at every node.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use narrowcert_kernel::{Head, SymbolId, TypeId, VariableId};
use rustc_hash::FxHasher;
use smallvec::SmallVec;

const HAS_VARIABLE: u8 = 1;
const HAS_CALL: u8 = 2;
const IS_CALL: u8 = 4;

/// A term in the kernel's form: η-long and β-normal, with de Bruijn indices. Cloning is cheap.
///
/// A term never changes. Its variables may be bound since it was built, so read it through a
/// [`Store`](super::Store).
#[derive(Clone)]
pub struct Term(Rc<TermNode>);

struct TermNode {
    head: Head,
    arguments: SmallVec<[Term; 2]>,
    flags: u8,
    /// How many enclosing binders the term needs.
    loose: u16,
    hash: u32,
    /// The last walk that came by, and what it left.
    walk: Cell<u64>,
    mark: Cell<u32>,
}

impl Term {
    fn build(head: Head, arguments: SmallVec<[Term; 2]>, is_call: bool) -> Term {
        let mut flags = if is_call { IS_CALL | HAS_CALL } else { 0 };
        let mut loose = 0;
        let mut hasher = FxHasher::default();
        head.hash(&mut hasher);
        for argument in &arguments {
            flags |= argument.0.flags & !IS_CALL;
            loose = loose.max(argument.0.loose);
            hasher.write_u32(argument.0.hash);
        }
        match head {
            Head::Variable(_) => flags |= HAS_VARIABLE,
            Head::Bound(index, _) => loose = loose.max(index.saturating_add(1)),
            Head::Lambda(_) => loose = loose.saturating_sub(1),
            _ => {}
        }
        let hash = hasher.finish() as u32;
        Term(Rc::new(TermNode {
            head,
            arguments,
            flags,
            loose,
            hash,
            walk: Cell::new(0),
            mark: Cell::new(0),
        }))
    }

    /// A term whose head is no defined symbol. [`Program::term`](crate::Program::term) takes any head.
    pub fn new(head: Head, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::build(head, arguments.into_iter().collect(), false)
    }

    /// A term whose head is a defined symbol.
    pub fn call(symbol: SymbolId, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::build(Head::Symbol(symbol), arguments.into_iter().collect(), true)
    }

    /// The same head over other arguments.
    pub fn with_arguments(&self, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::build(self.head(), arguments.into_iter().collect(), self.is_call())
    }

    /// The same term but for one argument.
    pub fn with_argument(&self, position: usize, argument: &Term) -> Term {
        let arguments = self.arguments().iter().enumerate();
        self.with_arguments(
            arguments.map(|(i, old)| if i == position { argument } else { old }.clone()),
        )
    }

    /// The applicative term `self t₁ … tₙ`.
    pub fn applied_to(&self, arguments: &[Term]) -> Term {
        arguments.iter().fold(self.clone(), |function, t| {
            Term::new(Head::Apply, [function, t.clone()])
        })
    }

    /// `λx̄. self`, the outermost binder first.
    pub fn abstracted(&self, binders: &[TypeId]) -> Term {
        binders.iter().rev().fold(self.clone(), |body, &ty| {
            Term::new(Head::Lambda(ty), [body])
        })
    }

    /// What stands at the root.
    pub fn head(&self) -> Head {
        self.0.head
    }

    /// The arguments, or an abstraction's body.
    pub fn arguments(&self) -> &[Term] {
        &self.0.arguments
    }

    /// The symbol at the root.
    pub fn symbol(&self) -> Option<SymbolId> {
        if let Head::Symbol(symbol) = self.head() {
            Some(symbol)
        } else {
            None
        }
    }

    /// The free variable at the root.
    pub fn variable(&self) -> Option<VariableId> {
        if let Head::Variable(variable) = self.head() {
            Some(variable)
        } else {
            None
        }
    }

    /// Whether a defined symbol stands at the root.
    pub fn is_call(&self) -> bool {
        self.0.flags & IS_CALL != 0
    }

    /// Whether a defined symbol occurs, the values of bound variables aside.
    pub fn has_call(&self) -> bool {
        self.0.flags & HAS_CALL != 0
    }

    /// Whether no free variable occurs, not even one that has a value.
    pub fn is_ground(&self) -> bool {
        self.0.flags & HAS_VARIABLE == 0
    }

    /// How many enclosing binders the term needs.
    pub fn loose(&self) -> u16 {
        self.0.loose
    }

    /// Whether the two are one node. If not, they may still be equal.
    pub fn is(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// The number of leading abstractions, and the term under them.
    pub fn body(&self) -> (usize, &Term) {
        let mut count = 0;
        let mut body = self;
        while let (Head::Lambda(_), [inner]) = (body.head(), body.arguments()) {
            count += 1;
            body = inner;
        }
        (count, body)
    }

    pub(crate) fn hash(&self) -> u32 {
        self.0.hash
    }

    /// A number that no other term has for as long as this one lives.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// Whether a walk could come by twice, and so should remember what it found here.
    pub(crate) fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }
}

impl Drop for TermNode {
    /// Without recursion, since terms are a million deep.
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.arguments);
        while let Some(term) = pending.pop() {
            if let Some(mut node) = Rc::into_inner(term.0) {
                pending.append(&mut node.arguments);
            }
        }
    }
}

/// One pass over shared terms, which leaves its marks in the nodes. A later walk overwrites them.
#[derive(Clone, Copy)]
pub struct Walk(u64);

impl Walk {
    /// A walk that has come by no term yet.
    #[allow(clippy::new_without_default, reason = "no two walks are the same")]
    pub fn new() -> Walk {
        thread_local!(static LAST: Cell<u64> = const { Cell::new(0) });
        LAST.set(LAST.get() + 1);
        Walk(LAST.get())
    }

    /// Whether this is the first visit.
    pub fn enters(self, term: &Term) -> bool {
        term.0.walk.replace(self.0) != self.0
    }

    pub(crate) fn get(self, term: &Term) -> Option<u32> {
        (term.0.walk.get() == self.0).then(|| term.0.mark.get())
    }

    pub(crate) fn set(self, term: &Term, mark: u32) {
        term.0.walk.set(self.0);
        term.0.mark.set(mark);
    }
}
