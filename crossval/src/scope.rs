//! Where a problem stands: whether a claim applies to it, and in which subclasses it lies.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use narrowcert_calculi::{
    Confluence, Options, OwnedCompleteness, OwnedDescription, Program, Property, Refusal,
    Solutions, confluence,
};
use narrowcert_kernel::{Dialect, Head, Problem};

use crate::oracle::Kind;

/// The solutions of a claim, as the oracle enumerates them.
pub(crate) fn kind(solutions: Solutions) -> Kind {
    match solutions {
        Solutions::Normalised => Kind::Normalised,
        Solutions::Ground => Kind::Ground,
        Solutions::GroundNormalised => Kind::GroundNormalised,
        Solutions::Normalisable => Kind::Normalisable,
        _ => Kind::Constructor,
    }
}

/// The solutions that a calculus claims to find.
pub(crate) fn kind_of(description: &OwnedDescription) -> Kind {
    description
        .completeness
        .as_ref()
        .map_or(Kind::Constructor, |claim| kind(claim.solutions))
}

/// What a completeness claim says of one problem.
#[derive(Clone, Debug)]
pub(crate) enum Promise {
    /// Every solution of this kind is covered.
    Certain(Kind),
    /// That is so if the rules are confluent, which is neither shown nor refuted.
    IfConfluent(Kind, Refusal),
    /// Nothing, for this reason.
    Nothing(Refusal),
}

impl Promise {
    pub fn certain(&self) -> Option<Kind> {
        match self {
            Promise::Certain(kind) => Some(*kind),
            _ => None,
        }
    }
}

/// A problem that a calculus takes.
pub(crate) struct Scope {
    description: Arc<OwnedDescription>,
    program: Program,
    /// Only what changes the claims. Options that damage the calculus void no promise: they are there
    /// to be refuted.
    options: Options,
    confluence: OnceCell<Confluence>,
}

impl Scope {
    pub fn new(
        description: &Arc<OwnedDescription>,
        problem: &Rc<Problem>,
        options: &Options,
    ) -> Result<Scope, Refusal> {
        let mut intact = Options::default();
        intact.with.clone_from(&options.with);
        intact.dropped.clone_from(&options.dropped);
        intact.assumes_confluence = options.assumes_confluence;
        Ok(Scope {
            description: description.clone(),
            program: description.admit(problem.clone(), &intact)?,
            options: intact,
            confluence: OnceCell::new(),
        })
    }

    fn confluence(&self) -> &Confluence {
        self.confluence.get_or_init(|| confluence(&self.program))
    }

    /// What the calculus's own completeness claim says.
    pub fn main_promise(&self) -> Promise {
        match &self.description.completeness {
            Some(claim) => self.promise(claim),
            None => Promise::Nothing(Refusal::new("no completeness is claimed", [])),
        }
    }

    pub fn promise(&self, claim: &OwnedCompleteness) -> Promise {
        let mut solutions = claim.solutions;
        for extension in &self.description.extensions {
            match extension.covers {
                _ if !self.options.has(&extension.name) => {}
                Some(covered) if solutions != Solutions::Normalisable => solutions = covered,
                _ => {
                    return Promise::Nothing(Refusal::new(
                        format!("--with {} prunes", extension.name),
                        [],
                    ));
                }
            }
        }
        for &property in &claim.needs {
            if property != Property::Confluent
                && !self.options.dropped.contains(&property)
                && let Err(why) = property.check(&self.program)
            {
                return Promise::Nothing(why);
            }
        }
        let kind = kind(solutions);
        if !claim.needs.contains(&Property::Confluent) {
            return Promise::Certain(kind);
        }
        let is_dropped = self.options.dropped.contains(&Property::Confluent);
        match self.confluence() {
            Confluence::Refuted(why) if !is_dropped => Promise::Nothing(why.clone()),
            // A loss there would not show that confluence is needed.
            Confluence::Unknown(why) if is_dropped => Promise::Nothing(why.clone()),
            Confluence::Unknown(why) if !self.options.assumes_confluence => {
                Promise::IfConfluent(kind, why.clone())
            }
            _ => Promise::Certain(kind),
        }
    }

    /// Whether the problem lacks a property that is dropped, and so can show that it is needed.
    pub fn lacks_dropped(&self) -> bool {
        self.options.dropped.iter().any(|&property| match property {
            Property::Confluent | Property::LevelConfluent => {
                matches!(self.confluence(), Confluence::Refuted(_))
            }
            _ => property.check(&self.program).is_err(),
        })
    }

    pub fn is_in(&self, subclass: Subclass) -> bool {
        let lacks = |property: Property| property.check(&self.program).is_err();
        let problem = self.program.problem();
        let mut heads = problem.terms.iter().map(|(_, head, _)| head);
        match subclass {
            Subclass::Orthogonal => !lacks(Property::LeftLinear) && !lacks(Property::NonOverlapping),
            Subclass::Overlapping => lacks(Property::NonOverlapping),
            Subclass::NonLinear => lacks(Property::LeftLinear),
            Subclass::CallsInPatterns => lacks(Property::ConstructorBased),
            Subclass::Conditional => lacks(Property::Unconditional),
            Subclass::ExtraVariables => lacks(Property::NoExtraVariables),
            Subclass::Abstractions => heads.any(|head| matches!(head, Head::Lambda(_))),
            Subclass::Division => heads.any(|head| {
                matches!(head, Head::Symbol(symbol) if problem.symbols[symbol.index()].name == "/")
            }),
        }
    }
}

/// A part of a class of problems, in which calculi go wrong in ways of their own. The parts overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subclass {
    Orthogonal,
    Overlapping,
    NonLinear,
    CallsInPatterns,
    Conditional,
    ExtraVariables,
    Abstractions,
    Division,
}

impl Subclass {
    pub fn name(self) -> &'static str {
        match self {
            Subclass::Orthogonal => "orthogonal",
            Subclass::Overlapping => "overlapping",
            Subclass::NonLinear => "not left-linear",
            Subclass::CallsInPatterns => "defined symbols in patterns",
            Subclass::Conditional => "conditional",
            Subclass::ExtraVariables => "extra variables",
            Subclass::Abstractions => "abstractions",
            Subclass::Division => "division",
        }
    }

    /// The subclasses of the problems that a calculus takes and that have these properties.
    pub fn within(description: &OwnedDescription, hypotheses: &[Property]) -> Vec<Subclass> {
        use Subclass::*;
        if description.takes_constraints {
            return vec![Conditional, Abstractions, Division];
        }
        let has = |properties: &[Property]| properties.iter().any(|it| hypotheses.contains(it));
        let has_trees = has(&[
            Property::InductivelySequential,
            Property::OverlappingSequential,
        ]);
        let has_no_rules = has(&[Property::NoRules]);
        let is_excluded = |subclass: &Subclass| match subclass {
            Abstractions => description.dialect != Dialect::HigherOrder,
            _ if has_no_rules => true,
            Overlapping => has(&[Property::NonOverlapping, Property::InductivelySequential]),
            NonLinear => has_trees || has(&[Property::LeftLinear]),
            CallsInPatterns => has_trees || has(&[Property::ConstructorBased]),
            Conditional => has(&[Property::Unconditional]),
            // Without conditions, an extra variable leaves the rules without confluence.
            ExtraVariables => {
                has(&[Property::NoExtraVariables])
                    || (has(&[Property::Unconditional]) && has(&[Property::Confluent]))
            }
            Orthogonal | Division => false,
        };
        let all = [
            Orthogonal,
            Overlapping,
            NonLinear,
            CallsInPatterns,
            Conditional,
            ExtraVariables,
            Abstractions,
        ];
        all.into_iter()
            .filter(|subclass| !is_excluded(subclass))
            .collect()
    }
}
