//! What a certificate gives to refute a goal.

use crate::SymbolId;

/// A finite algebra with a preorder. Its elements are the positions of `order`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Model {
    /// For each element, the others that it is above.
    pub order: Vec<Vec<u32>>,
    /// One for each symbol and then, if the problem is applicative, one for application. A table has a
    /// value for each tuple of arguments, with the last argument changing fastest.
    pub tables: Vec<Vec<u32>>,
}

/// A proof by the confluence of the [enlarged system](super::Enlarged).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Determinism {
    /// The symbols whose terms all become ⊥.
    pub erased: Vec<SymbolId>,
    /// Models of the enlarged system, for the overlaps that neither agree nor clash.
    pub models: Vec<Model>,
}

/// A proof that a claim's goal has no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refutation {
    /// A model of the rules, in which no assignment meets the goal.
    Model(Model),
    /// The goal needs two results of something that has at most one.
    Determinism(Determinism),
}
