//! The signs of equations that a rule file can write.

use narrowcert_kernel::{Logic, Operator, Relation};

use crate::Sign;

/// Each sign as it is typed and as it is printed. A file may use either.
pub(super) const SPELLINGS: [(&str, &str); 8] = [
    ("=", "≈"),
    ("==", "≐"),
    ("|>", "▷"),
    ("||>", "≫"),
    ("=s=", "≈ₛ"),
    ("|>>", "▶"),
    ("><", "⋈"),
    ("-->", "→"),
];

/// What the proof of an equation can show, by the words of a `means` clause.
pub(super) const MEANINGS: [(&str, Relation); 5] = [
    ("converts", Relation::Converts),
    ("joins", Relation::Joins),
    ("reduces", Relation::Reduces),
    ("strictly-joins", Relation::StrictlyJoins),
    ("strictly-reduces", Relation::StrictlyReduces),
];

/// Each sign in each meaning, since an equation refers to a static one.
static SIGNS: [[Sign; MEANINGS.len()]; SPELLINGS.len()] = {
    let mut signs = [const { [const { Sign::marker("") }; MEANINGS.len()] }; SPELLINGS.len()];
    let mut sign = 0;
    while sign < SPELLINGS.len() {
        let mut meaning = 0;
        while meaning < MEANINGS.len() {
            signs[sign][meaning] = Sign::new(SPELLINGS[sign].1, MEANINGS[meaning].1);
            meaning += 1;
        }
        sign += 1;
    }
    signs
};

/// A kind of equation: a position in [`SPELLINGS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind(pub usize);

impl Kind {
    pub const EQUAL: Kind = Kind(0);
    pub const STRICT: Kind = Kind(1);
    pub const REDUCES: Kind = Kind(2);
    pub const STRICTLY_REDUCES: Kind = Kind(3);
    pub const APPROXIMATES: Kind = Kind(7);

    pub fn printed(self) -> &'static str {
        SPELLINGS[self.0].1
    }

    pub fn typed(self) -> &'static str {
        SPELLINGS[self.0].0
    }

    /// The operator of programs and goals that is typed alike.
    pub fn operator(self) -> Option<Operator> {
        match self {
            Kind::EQUAL => Some(Operator::Equal),
            Kind::STRICT => Some(Operator::Strict),
            Kind::REDUCES => Some(Operator::Reduces),
            Kind::STRICTLY_REDUCES => Some(Operator::StrictlyReduces),
            _ => None,
        }
    }

    /// What it means unless a file says otherwise.
    pub fn usual_meaning(self, logic: Logic) -> Relation {
        match self.printed() {
            "≈" if logic == Logic::Conversion => Relation::Converts,
            "≈" => Relation::Joins,
            "≐" | "≈ₛ" | "⋈" => Relation::StrictlyJoins,
            "≫" => Relation::StrictlyReduces,
            _ => Relation::Reduces,
        }
    }

    /// The sign with one of the [`MEANINGS`].
    pub fn sign(self, relation: Relation) -> &'static Sign {
        let mut signs = SIGNS[self.0].iter();
        signs
            .find(|sign| sign.relation == Some(relation))
            .expect("the relation is one of the meanings")
    }
}
