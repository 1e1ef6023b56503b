//! A program without binders: symbols with rules, over terms in which anything may be applied to anything.
//!
//! The front end fills this in, and the rest of the lowering reads nothing else.

use std::collections::BTreeSet;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use narrowcert_kernel::Operator;
use rustc_hash::FxHashMap;

use crate::ast::{Place, Scheme};
use crate::diagnostic::code;
use crate::notation::{self, Written, numeral};

/// A position in [`Flat::symbols`].
pub(super) type SymbolIndex = usize;
/// A position in [`Flat::terms`].
pub(super) type TermIndex = usize;
/// A position in [`Flat::variables`].
pub(super) type VariableIndex = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Head {
    Symbol(SymbolIndex),
    Variable(VariableIndex),
}

pub(super) struct Term<'a> {
    pub head: Head,
    pub arguments: Vec<TermIndex>,
    pub place: Place<'a>,
    /// It is an integer or a character, so the types of its parts need no check.
    pub is_literal: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Equation {
    pub left: TermIndex,
    pub operator: Operator,
    pub right: TermIndex,
}

pub(super) struct Rule<'a> {
    pub patterns: Vec<TermIndex>,
    pub right: TermIndex,
    pub conditions: Vec<Equation>,
    pub place: Place<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Constructor,
    Function,
    /// A function of the prelude that has other rules for each type.
    Derived(Derived),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Derived {
    Equal,
    Compare,
    /// The position of a term's constructor in its `data` clause.
    Position,
    /// `Equal` for two terms with one constructor.
    EqualFields,
    CompareFields,
    /// It gives `true` for any constructor.
    Evaluated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    User,
    Prelude,
    /// The part of the prelude that it keeps to itself.
    Private,
}

/// What a function without a name of its own at the top level has been made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Construct {
    If,
    /// Only the first rule that matches applies.
    Case,
    Other,
}

pub(super) struct Local {
    /// The function at the top level in whose rule it stands, or `None` for the goal.
    pub owner: Option<SymbolIndex>,
    pub construct: Construct,
    /// The variables of the surrounding rules that it uses. They are not among the arguments of its terms.
    pub captured: Vec<VariableIndex>,
    /// The variables of its rules that no pattern binds, and that are new at each call.
    pub unknowns: Vec<VariableIndex>,
}

pub(super) struct Symbol<'a> {
    /// As in [`notation`]. Only local functions may share one.
    pub name: String,
    pub kind: Kind,
    pub origin: Origin,
    pub scheme: Option<Scheme>,
    /// The arguments of its first rule, or else of its declaration, or else the most that it is given.
    pub arity: usize,
    pub rules: Vec<Rule<'a>>,
    pub place: Place<'a>,
    pub local: Option<Local>,
    /// The symbols of the top level that its rules mention, those of its local functions included.
    pub uses: BTreeSet<SymbolIndex>,
    /// Whether these rules have an equation or an unknown, of which it matters whether the type is a function's.
    pub solves: bool,
}

impl<'a> Symbol<'a> {
    pub fn new(name: String, kind: Kind, origin: Origin, place: Place<'a>) -> Symbol<'a> {
        Symbol {
            name,
            kind,
            origin,
            scheme: None,
            arity: 0,
            rules: Vec::new(),
            place,
            local: None,
            uses: BTreeSet::new(),
            solves: false,
        }
    }

    /// Its name for a message, if the user knows it by one.
    pub fn shown(&self) -> Option<String> {
        match notation::written(&self.name) {
            Written::Named(crate::CONS) => None,
            Written::Named(name) | Written::Qualified(name) => Some(code(name)),
            _ => None,
        }
    }

    pub fn captured(&self) -> &[VariableIndex] {
        self.local.as_ref().map_or(&[], |local| &local.captured)
    }

    pub fn is_undeclared_constructor(&self) -> bool {
        self.kind == Kind::Constructor && self.scheme.is_none()
    }
}

/// The equations of a goal or an answer.
#[derive(Default)]
pub(super) struct Query {
    pub equations: Vec<Equation>,
    /// Its own variables, in order of first occurrence.
    pub variables: Vec<VariableIndex>,
}

#[derive(Default)]
pub(super) struct Flat<'a> {
    pub symbols: Vec<Symbol<'a>>,
    pub terms: Vec<Term<'a>>,
    /// Their names. A variable is bound in one place, and has one type.
    pub variables: Vec<&'a str>,
    /// The prelude's symbols by their names there. It is empty if the program does not import it.
    pub prelude: FxHashMap<&'a str, SymbolIndex>,
    pub goal: Query,
    /// How many symbols there are without those that only an answer has.
    pub before_answer: usize,
    /// The symbols that the goal mentions, or all the user's if there is no goal.
    pub roots: BTreeSet<SymbolIndex>,
    /// A Curry program has had its types checked, and has no unknown function.
    pub is_curry: bool,
}

impl<'a> Flat<'a> {
    fn numeral(&mut self, name: &str, arguments: Vec<TermIndex>, place: Place<'a>) -> TermIndex {
        self.terms.push(Term {
            head: Head::Symbol(self.prelude[name]),
            arguments,
            place,
            is_literal: false,
        });
        self.terms.len() - 1
    }

    pub fn integer(&mut self, is_negative: bool, magnitude: &UBig, place: Place<'a>) -> TermIndex {
        if magnitude.is_zero() {
            return self.numeral(numeral::ZERO, Vec::new(), place);
        }
        let mut digits = self.numeral(numeral::ONE, Vec::new(), place);
        for bit in (0..magnitude.bit_len() - 1).rev() {
            let digit = if magnitude.bit(bit) {
                numeral::ODD
            } else {
                numeral::EVEN
            };
            digits = self.numeral(digit, vec![digits], place);
        }
        let sign = if is_negative {
            numeral::NEGATIVE
        } else {
            numeral::POSITIVE
        };
        self.numeral(sign, vec![digits], place)
    }

    pub fn has_prelude(&self) -> bool {
        !self.prelude.is_empty()
    }

    /// For each symbol of the top level, whether the goal reaches it.
    pub fn reached(&self) -> Vec<bool> {
        let mut is_reached = vec![false; self.symbols.len()];
        let mut pending = Vec::from_iter(self.roots.iter().copied());
        while let Some(symbol) = pending.pop() {
            if !is_reached[symbol] {
                is_reached[symbol] = true;
                pending.extend(&self.symbols[symbol].uses);
            }
        }
        is_reached
    }

    /// Calls `visit` with the head of each subterm of these terms.
    pub fn heads(&self, mut terms: Vec<TermIndex>, mut visit: impl FnMut(Head)) {
        while let Some(term) = terms.pop() {
            let term = &self.terms[term];
            visit(term.head);
            if !term.is_literal {
                terms.extend(&term.arguments);
            }
        }
    }
}

impl Rule<'_> {
    /// The right side, and the sides of the conditions.
    pub fn body(&self) -> Vec<TermIndex> {
        let mut terms = vec![self.right];
        for condition in &self.conditions {
            terms.extend([condition.left, condition.right]);
        }
        terms
    }
}
