//! What a rule file says, together with all that it refines.

use narrowcert_kernel::{Operator, Relation};

use super::rule::{FileRule, Filter, Role};
use super::signs::Kind;
use crate::{OwnedCalculus, OwnedDescription, Sign};

pub(super) struct Definition {
    pub description: OwnedDescription,
    /// The built-in calculus at the end of the chain of `from`.
    pub base: Option<OwnedCalculus>,
    /// The labels of the base's rules that are dropped, or replaced by rules of a file.
    pub removed: Vec<String>,
    pub rules: Vec<FileRule>,
    /// The kinds of equation whose meaning a file has stated.
    pub meanings: Vec<(Kind, Relation)>,
    /// The kind that each operator of a goal or a condition becomes, if there is no base.
    pub goals: Vec<(Operator, Kind)>,
    pub guards: Vec<Guard>,
    pub preferences: Vec<Preference>,
    pub markings: Vec<Marking>,
    /// The name of the mark at each bit.
    pub marks: Vec<String>,
    /// `None` leaves the selection to the base, or else takes the leftmost equation.
    pub strategy: Option<Strategy>,
}

impl Definition {
    pub fn new(description: OwnedDescription, base: Option<OwnedCalculus>) -> Definition {
        Definition {
            description,
            base,
            removed: Vec::new(),
            rules: Vec::new(),
            meanings: Vec::new(),
            goals: vec![(Operator::Equal, Kind::EQUAL)],
            guards: Vec::new(),
            preferences: Vec::new(),
            markings: Vec::new(),
            marks: Vec::new(),
            strategy: None,
        }
    }

    pub fn sign(&self, kind: Kind) -> &'static Sign {
        match self.meanings.iter().rfind(|(known, _)| *known == kind) {
            Some(&(_, relation)) => kind.sign(relation),
            None => kind.sign(kind.usual_meaning(self.description.logic)),
        }
    }
}

/// Where the filter's form and marks match, the rules apply only if its conditions hold.
pub(super) struct Guard {
    pub labels: Vec<String>,
    pub filter: Filter,
}

/// On an equation that passes the filter, a step of a preferred rule shuts others out.
pub(super) struct Preference {
    pub preferred: Vec<String>,
    /// `None` stands for all other rules.
    pub over: Option<Vec<String>>,
    pub filter: Filter,
}

/// The steps of some rules mark some of their new equations.
pub(super) struct Marking {
    pub labels: Vec<String>,
    /// `None` stands for all of them.
    pub role: Option<Role>,
    pub mark: u16,
}

/// Selects the first equation, from one end, that passes the first filter which any passes. Failing that, it selects the
/// first of all.
pub(super) struct Strategy {
    pub from_the_right: bool,
    pub filters: Vec<Filter>,
}
