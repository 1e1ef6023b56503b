//! A rule of a rule file, with its names resolved.

use super::signs::Kind;
use crate::Side;

/// The most names that one clause may have.
pub(super) const MAX_NAMES: usize = 16;

/// A name of a clause: a position in [`Names::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Name(pub usize);

/// The length of some sequences: a position in [`Names::lengths`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Length(pub usize);

/// What a name stands for. Its spelling says which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Term,
    Variable,
    Symbol,
    Constructor,
    Sequence(Length),
    /// The conditions of the program rule.
    Conditions,
}

/// Where a name gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Equation,
    ProgramRule,
    Fresh,
}

#[derive(Clone, Debug)]
pub(super) struct Declared {
    pub text: String,
    pub sort: Sort,
    pub origin: Origin,
}

/// The names of a clause.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    pub names: Vec<Declared>,
    /// For each length its letter, if the clause gives it one. There are no more lengths than names.
    pub lengths: Vec<Option<char>>,
}

impl Names {
    pub fn sort(&self, name: Name) -> Sort {
        self.names[name.0].sort
    }

    pub fn text(&self, name: Name) -> &str {
        &self.names[name.0].text
    }

    pub fn origin(&self, name: Name) -> Origin {
        self.names[name.0].origin
    }

    /// Its length, if it is a sequence.
    pub fn length(&self, name: Name) -> Option<Length> {
        match self.sort(name) {
            Sort::Sequence(length) => Some(length),
            _ => None,
        }
    }
}

/// How a term shows its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    /// `S`: it has none.
    Bare,
    /// `f(Ss)`: the root and what is directly below. The root of an applicative term is the application symbol.
    Root,
    /// `f Ss`: the head of an applicative term and all that it is applied to.
    Spine,
}

/// A term one level deep. It is matched on the left of a rule, and built on the right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub head: Name,
    pub notation: Notation,
    pub arguments: Vec<Name>,
}

impl Shape {
    pub fn names(&self) -> impl Iterator<Item = Name> {
        [self.head]
            .into_iter()
            .chain(self.arguments.iter().copied())
    }

    /// The name, if it is no more than that.
    pub fn bare(&self) -> Option<Name> {
        (self.notation == Notation::Bare).then_some(self.head)
    }
}

/// An equation, or if its sides are sequences, one for each pair.
#[derive(Clone, Debug)]
pub(super) struct Form {
    pub left: Shape,
    pub kind: Kind,
    /// Whether it is written with `~`. It then matches both ways round, and is built the way that was matched.
    pub either_way: bool,
    pub right: Shape,
}

impl Form {
    pub fn side(&self, side: Side) -> &Shape {
        side.of((&self.left, &self.right))
    }
}

/// What a side condition can ask of one term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quality {
    Variable,
    Flexible,
    Call,
    Constructor,
    ConstructorTerm,
    Ground,
    Pattern,
}

/// The words for each quality, after `is` or `is not`. Where some begin with others, the longer come first.
pub(super) const QUALITIES: [(&str, Quality); 8] = [
    ("a variable", Quality::Variable),
    ("flexible", Quality::Flexible),
    ("a call", Quality::Call),
    ("defined", Quality::Call),
    ("a constructor term", Quality::ConstructorTerm),
    ("a constructor", Quality::Constructor),
    ("ground", Quality::Ground),
    ("a pattern", Quality::Pattern),
];

#[derive(Clone, Copy, Debug)]
pub(super) enum Number {
    Length(Length),
    Literal(usize),
}

#[derive(Clone, Debug)]
pub(super) enum Test {
    Occurs(Name, Shape),
    Has(Shape, Quality),
    Same(Shape, Shape),
    Greater(Number, Number),
    Equal(Number, Number),
    /// The selected equation has the mark with this bit, which has these words.
    Marked(u16, String),
}

#[derive(Clone, Debug)]
pub(super) struct Literal {
    pub test: Test,
    pub is_negated: bool,
}

/// One of its literals must hold.
#[derive(Clone, Debug)]
pub(super) struct SideCondition {
    pub literals: Vec<Literal>,
    /// Whether it speaks of the program rule or of fresh variables, and so must wait for them.
    pub is_late: bool,
}

/// `for a rule f(Ls) -> R if Cs`.
#[derive(Clone, Debug)]
pub(super) struct ProgramRule {
    pub left: Shape,
    pub right: Name,
    pub conditions: Option<Name>,
}

/// What stands on the right of a rule.
#[derive(Clone, Debug)]
pub(super) enum Premise {
    Equations(Form),
    /// The conditions of the program rule.
    Conditions(Name),
}

/// What a premise of a narrowing rule is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Parameters,
    Conditions,
    Body,
}

/// A case of the soundness proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Argument {
    Reflexivity,
    Identity,
    Congruence,
    Transitivity,
    /// With the role of each premise.
    Narrowing(Vec<Role>),
    Failure,
}

/// One line of a figure. Several may have the same label.
#[derive(Clone, Debug)]
pub(super) struct FileRule {
    pub label: String,
    pub names: Names,
    pub selected: Form,
    pub premises: Vec<Premise>,
    pub program_rule: Option<ProgramRule>,
    /// Each fresh name, and a name whose number and sorts it takes.
    pub fresh: Vec<(Name, Name)>,
    pub binding: Option<(Name, Shape)>,
    pub conditions: Vec<SideCondition>,
    pub argument: Argument,
    /// The side of [`selected`](Self::selected) that it narrows, or else the one whose variable it binds.
    pub side: Side,
}

impl FileRule {
    /// Whether it reads applicative terms as a head and all its arguments.
    pub fn reads_spines(&self) -> bool {
        [&self.selected.left, &self.selected.right]
            .iter()
            .any(|shape| shape.notation == Notation::Spine)
    }
}

/// The equations that a guard, a preference or a strategy speaks of.
#[derive(Clone, Debug, Default)]
pub(super) struct Filter {
    pub names: Names,
    pub form: Option<Form>,
    /// Whether the form has a bare `~`, which here stands for every sign.
    pub takes_any_sign: bool,
    /// The marks that the equation must have.
    pub marks: u16,
    pub conditions: Vec<SideCondition>,
}
