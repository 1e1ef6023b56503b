//! A calculus as data: its source, rules, class and claims.

mod owned;

use narrowcert_kernel::{Dialect, Logic, Operator};

pub use self::owned::{OwnedCompleteness, OwnedDescription, OwnedExtension};
use crate::{Inference, Property};

/// The solutions that a completeness claim covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solutions {
    /// Substitutions by normal forms.
    Normalised,
    /// Substitutions by constructor terms.
    Constructor,
    /// Substitutions by ground constructor terms.
    Ground,
    /// Substitutions by ground normal forms.
    GroundNormalised,
    /// Substitutions by terms that have normal forms. An answer covers one if an instance of the answer
    /// converts to it, which papers write `≤_R`.
    Normalisable,
}

impl Solutions {
    /// The adjective.
    pub fn name(self) -> &'static str {
        match self {
            Solutions::Normalised => "normalised",
            Solutions::Constructor => "constructor",
            Solutions::Ground => "ground constructor",
            Solutions::GroundNormalised => "ground normalised",
            Solutions::Normalisable => "normalisable",
        }
    }
}

/// How much the selection of equations matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selecting {
    /// The rules apply to the leftmost equation only.
    Fixed,
    /// Any equation may be selected, but only leftmost selection is complete.
    Leftmost,
    /// Any selection within the calculus's strategy is complete.
    WithinStrategy,
    /// Any selection is complete.
    Any,
}

/// What a paper claims: every solution of a kind is an instance of an answer, if the program has some properties.
#[derive(Clone, Copy, Debug)]
pub struct Completeness {
    /// The solutions covered.
    pub solutions: Solutions,
    /// What the program needs, beyond what the calculus requires.
    pub needs: &'static [Property],
    /// Where the claim is made.
    pub source: &'static str,
}

/// A value of `--with`.
#[derive(Clone, Copy, Debug)]
pub struct Extension {
    /// Its name.
    pub name: &'static str,
    /// What it does.
    pub about: &'static str,
    /// The solutions that are still covered with it, or `None` if it gives up completeness.
    pub covers: Option<Solutions>,
}

/// A calculus as data. Start from [`Description::new`] and set the fields that differ.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Description {
    /// Its name for `--calculus`.
    pub name: &'static str,
    /// What it is, in a few words.
    pub title: &'static str,
    /// Author, year and figure.
    pub source: &'static str,
    /// The terms that it reads.
    pub dialect: Dialect,
    /// The logic in which its answers are proved.
    pub logic: Logic,
    /// Its inference rules.
    pub inferences: &'static [&'static Inference],
    /// The relations that it takes in goals and conditions.
    pub operators: &'static [Operator],
    /// It refuses a problem that lacks one of these.
    pub requires: &'static [Property],
    /// What it is claimed to find, if anything.
    pub completeness: Option<Completeness>,
    /// How much the selection of equations matters.
    pub selecting: Selecting,
    /// Its own values of `--select`. The first is the default, and the one that the completeness claim is for.
    pub strategies: &'static [&'static str],
    /// The other strategies for which the completeness claim holds too.
    pub also_complete_within: &'static [&'static str],
    /// Its values of `--with`.
    pub extensions: &'static [Extension],
    /// How it differs from the printed version, which `--as-printed` runs.
    pub repairs: &'static [&'static str],
    /// Whether it is wrong on purpose, to show that the kernel and the fuzzer notice.
    pub planted: bool,
    /// Whether it takes external symbols and the connectives of a file with constraints.
    pub takes_constraints: bool,
}

impl Description {
    /// A first-order calculus for `=` that selects the leftmost equation and claims nothing.
    pub const fn new(
        name: &'static str,
        title: &'static str,
        source: &'static str,
        logic: Logic,
        inferences: &'static [&'static Inference],
    ) -> Description {
        Description {
            name,
            title,
            source,
            dialect: Dialect::FirstOrder,
            logic,
            inferences,
            operators: &[Operator::Equal],
            requires: &[],
            completeness: None,
            selecting: Selecting::Leftmost,
            strategies: &[],
            also_complete_within: &[],
            extensions: &[],
            repairs: &[],
            planted: false,
            takes_constraints: false,
        }
    }
}
