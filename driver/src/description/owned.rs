//! Descriptions that own their text, and so can be made at run time. The driver works on these, and converts a static one.

use narrowcert_kernel::{Dialect, Logic, Operator};

use super::{Description, Selecting, Solutions};
use crate::{OwnedInference, Property};

/// A [`Completeness`](super::Completeness) that owns its text.
#[derive(Clone, Debug)]
pub struct OwnedCompleteness {
    /// The solutions covered.
    pub solutions: Solutions,
    /// What the program needs, beyond what the calculus requires.
    pub needs: Vec<Property>,
    /// Where the claim is made.
    pub source: String,
}

/// An [`Extension`](super::Extension) that owns its text.
#[derive(Clone, Debug)]
pub struct OwnedExtension {
    /// Its name.
    pub name: String,
    /// What it does.
    pub about: String,
    /// The solutions that are still covered with it, or `None` if it gives up completeness.
    pub covers: Option<Solutions>,
}

/// A [`Description`] that owns its text. Start from [`OwnedDescription::new`] and set the fields that differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is that of a `Description`")]
pub struct OwnedDescription {
    pub name: String,
    pub title: String,
    pub source: String,
    pub dialect: Dialect,
    pub logic: Logic,
    pub inferences: Vec<OwnedInference>,
    pub operators: Vec<Operator>,
    pub requires: Vec<Property>,
    pub completeness: Option<OwnedCompleteness>,
    pub selecting: Selecting,
    pub strategies: Vec<String>,
    pub also_complete_within: Vec<String>,
    pub extensions: Vec<OwnedExtension>,
    pub repairs: Vec<String>,
    pub planted: bool,
    pub takes_constraints: bool,
    /// The labels of the rules that no answer needs, each with the reason.
    pub redundant: Vec<(String, String)>,
    /// What restricts the rules and is not said in their statements, such as priorities.
    pub notes: Vec<String>,
    /// The text of the rule file that defines it, then those of the files that it refines. A derivation records them.
    pub rule_files: Vec<String>,
}

impl OwnedDescription {
    /// With the defaults of [`Description::new`], and no title or source.
    pub fn new(
        name: impl Into<String>,
        logic: Logic,
        inferences: Vec<OwnedInference>,
    ) -> OwnedDescription {
        let defaults = Description::new("", "", "", logic, &[]);
        OwnedDescription {
            name: name.into(),
            inferences,
            ..OwnedDescription::from(&defaults)
        }
    }

    /// Why no answer needs the rule with this label, if none does.
    pub fn why_redundant(&self, label: &str) -> Option<&str> {
        let (_, reason) = self.redundant.iter().find(|(known, _)| known == label)?;
        Some(reason)
    }
}

impl From<&Description> for OwnedDescription {
    fn from(it: &Description) -> OwnedDescription {
        let strings = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect();
        let completeness = it.completeness.map(|claim| OwnedCompleteness {
            solutions: claim.solutions,
            needs: claim.needs.to_vec(),
            source: claim.source.to_owned(),
        });
        let extensions = it.extensions.iter().map(|extension| OwnedExtension {
            name: extension.name.to_owned(),
            about: extension.about.to_owned(),
            covers: extension.covers,
        });
        let redundant = it
            .inferences
            .iter()
            .filter_map(|rule| Some((rule.label.to_owned(), rule.redundant?.to_owned())));
        OwnedDescription {
            name: it.name.to_owned(),
            title: it.title.to_owned(),
            source: it.source.to_owned(),
            dialect: it.dialect,
            logic: it.logic,
            inferences: it.inferences.iter().map(|&rule| rule.into()).collect(),
            operators: it.operators.to_vec(),
            requires: it.requires.to_vec(),
            completeness,
            selecting: it.selecting,
            strategies: strings(it.strategies),
            also_complete_within: strings(it.also_complete_within),
            extensions: extensions.collect(),
            repairs: strings(it.repairs),
            planted: it.planted,
            takes_constraints: it.takes_constraints,
            redundant: redundant.collect(),
            notes: Vec::new(),
            rule_files: Vec::new(),
        }
    }
}
