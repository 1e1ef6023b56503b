//! The equations of a goal.

use std::ops::Range;
use std::rc::Rc;

use narrowcert_certs::Piece;
use narrowcert_kernel::{Head, Relation, TypeId};

use crate::Term;

/// An equation of a derivation. They are numbered as they arise, the initial goal's first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EquationId(pub u32);

/// The sign between the sides of an equation: how the paper writes it, and what its proof shows.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sign {
    /// As the paper writes it.
    pub text: &'static str,
    /// What the equation's proof shows, or `None` if its sides are not the user's terms.
    pub relation: Option<Relation>,
}

impl Sign {
    /// The sign `text`, whose equations are proved in `relation`.
    pub const fn new(text: &'static str, relation: Relation) -> Sign {
        Sign {
            text,
            relation: Some(relation),
        }
    }

    /// The sign `text`, for a member of a goal that is no equation between the user's terms.
    pub const fn marker(text: &'static str) -> Sign {
        Sign {
            text,
            relation: None,
        }
    }

    /// Whether its equations speak of values.
    pub fn is_strict(&self) -> bool {
        self.relation.is_some_and(Relation::is_strict)
    }

    /// Whether only the left side of its equations may be rewritten.
    pub fn is_oriented(&self) -> bool {
        !matches!(
            self.relation,
            Some(Relation::Joins | Relation::Converts | Relation::StrictlyJoins)
        )
    }
}

/// A side of an equation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The left side.
    Left,
    /// The right side.
    Right,
}

impl Side {
    /// Left, then right.
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    /// The opposite side.
    pub fn other(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }

    /// This side's half of a pair.
    pub fn of<T>(self, pair: (T, T)) -> T {
        self.first(pair).0
    }

    /// The pair as seen from this side: this side's first. Doing so twice gives the pair back.
    pub fn first<T>(self, (left, right): (T, T)) -> (T, T) {
        if self == Side::Left {
            (left, right)
        } else {
            (right, left)
        }
    }
}

/// What an equation inherits from the one that it descends from.
#[derive(Clone, Default)]
struct Scope {
    binders: Vec<TypeId>,
    precursors: Vec<Range<u32>>,
}

/// `λx̄. left sign λx̄. right`. The binders are kept apart, so the sides are of base type.
#[derive(Clone)]
pub struct Equation {
    /// The left side, under the binders.
    pub left: Term,
    /// The relation.
    pub sign: &'static Sign,
    /// The right side, under the binders.
    pub right: Term,
    /// For the calculus's own use, such as a node of a definitional tree. It starts as 0.
    pub state: u32,
    /// A set of marks, one for each bit, which descendants inherit. They belong to rule files, which set them on
    /// the steps of any calculus.
    pub(crate) marks: u16,
    /// How many of the binders were taken off the sides when the equation was made.
    pub(crate) opened: u16,
    scope: Option<Rc<Scope>>,
}

impl Equation {
    /// An equation of an initial goal. Any other is the [`child`](Self::child) of one.
    pub fn new(left: Term, sign: &'static Sign, right: Term) -> Equation {
        Equation {
            left,
            sign,
            right,
            state: 0,
            marks: 0,
            opened: 0,
            scope: None,
        }
        .open()
    }

    /// A descendant of this equation: it has the same binders and precursors.
    pub fn child(&self, left: &Term, sign: &'static Sign, right: &Term) -> Equation {
        Equation {
            left: left.clone(),
            sign,
            right: right.clone(),
            state: 0,
            marks: self.marks,
            opened: 0,
            scope: self.scope.clone(),
        }
        .open()
    }

    /// A descendant with the same sign, and with `near` on this side and `far` on the other.
    pub fn child_from(&self, side: Side, near: &Term, far: &Term) -> Equation {
        let (left, right) = side.first((near, far));
        self.child(left, self.sign, right)
    }

    /// The marks that [`Step::mark`](crate::Step::mark) has set on it or on an ancestor, one for each bit.
    pub fn marks(&self) -> u16 {
        self.marks
    }

    /// The same equation in another state.
    pub fn in_state(self, state: u32) -> Equation {
        Equation { state, ..self }
    }

    /// The same equation, whose proof reaches its parent's justification as it is. Otherwise the fold first puts back
    /// the abstractions that were taken off the sides when the equation was made.
    pub fn proved_under_binders(self) -> Equation {
        Equation { opened: 0, ..self }
    }

    /// Moves the abstractions that both sides start with to the binders.
    fn open(mut self) -> Equation {
        while let (Head::Lambda(ty), [left], Head::Lambda(_), [right]) = (
            self.left.head(),
            self.left.arguments(),
            self.right.head(),
            self.right.arguments(),
        ) {
            self.left = left.clone();
            self.right = right.clone();
            self.scope_mut().binders.push(ty);
            self.opened += 1;
        }
        self
    }

    fn scope_mut(&mut self) -> &mut Scope {
        Rc::make_mut(self.scope.get_or_insert_default())
    }

    /// The two sides, each under the binders.
    pub fn closed_sides(&self) -> [Term; 2] {
        [&self.left, &self.right].map(|side| side.abstracted(self.binders()))
    }

    /// The closed sides, and the sign between them.
    pub fn pieces(&self) -> [Piece<Term>; 3] {
        let [left, right] = self.closed_sides().map(Piece::Term);
        [left, Piece::Sign(self.sign.text), right]
    }

    /// The types of the binders `x̄`, the outermost first.
    pub fn binders(&self) -> &[TypeId] {
        self.scope.as_ref().map_or(&[], |scope| &scope.binders)
    }

    /// The equations whose descendants are this one's precursors.
    pub fn precursors(&self) -> &[Range<u32>] {
        self.scope.as_ref().map_or(&[], |scope| &scope.precursors)
    }

    /// The same equation with other precursors, which its descendants inherit.
    pub fn with_precursors(mut self, precursors: Vec<Range<u32>>) -> Equation {
        if precursors != self.precursors() {
            self.scope_mut().precursors = precursors;
        }
        self
    }
}
