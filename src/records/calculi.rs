//! The lines of `calculi --json`.

use narrowcert_calculi::{OwnedDescription, Property, Selecting, dialect_name};
use serde::{Deserialize, Serialize};

/// One calculus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CalculusRecord {
    /// As `--calculus` names it.
    pub name: String,
    /// What it is.
    pub title: String,
    /// Where it is published.
    pub source: String,
    /// The terms that it reads.
    pub dialect: String,
    /// The operators that its equations may have.
    pub relations: Vec<String>,
    /// The properties without which it refuses a problem.
    pub requires: Vec<String>,
    /// The logic in which its answers hold.
    pub logic: String,
    /// False for a calculus that is kept to show a fault.
    pub sound: bool,
    /// Its claim to completeness.
    pub complete: Option<CompletenessRecord>,
    /// Where it departs from the printed rules.
    pub repairs: Vec<String>,
    /// The values of `--select` that are its own.
    pub strategies: Vec<String>,
    /// The values of `--with`.
    pub with: Vec<String>,
    /// Its rules.
    pub rules: Vec<RuleRecord>,
    /// The guards, priorities and strategy of a rule file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

/// A claim to completeness.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CompletenessRecord {
    /// The kind of solutions that are covered.
    pub solutions: String,
    /// What the problem must be like.
    pub needs: Vec<String>,
    /// The selections under which it holds.
    pub selection: String,
    /// The theorem.
    pub source: String,
}

/// One rule of a calculus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleRecord {
    /// The paper's label.
    pub label: String,
    /// The rule in one line.
    pub statement: String,
    /// Why no answer needs it, if none does.
    pub redundant: Option<String>,
}

impl CalculusRecord {
    /// The record of a description.
    pub fn new(calculus: &OwnedDescription) -> CalculusRecord {
        let complete = calculus
            .completeness
            .as_ref()
            .map(|claim| CompletenessRecord {
                solutions: claim.solutions.name().to_owned(),
                needs: names(&claim.needs),
                selection: selection(calculus),
                source: claim.source.to_owned(),
            });
        let rules = calculus.inferences.iter().map(|rule| RuleRecord {
            label: rule.label().to_owned(),
            statement: rule.statement().to_owned(),
            redundant: calculus.why_redundant(rule.label()).map(str::to_owned),
        });
        CalculusRecord {
            name: calculus.name.to_owned(),
            title: calculus.title.to_owned(),
            source: calculus.source.to_owned(),
            dialect: dialect_name(calculus.dialect).to_owned(),
            relations: owned(calculus.operators.iter().map(|operator| operator.symbol())),
            requires: names(&calculus.requires),
            logic: calculus.logic.name().to_owned(),
            sound: !calculus.planted,
            complete,
            repairs: calculus.repairs.clone(),
            strategies: calculus.strategies.clone(),
            with: owned(calculus.extensions.iter().map(|it| it.name.as_str())),
            rules: rules.collect(),
            notes: calculus.notes.clone(),
        }
    }
}

fn owned<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<String> {
    texts.map(str::to_owned).collect()
}

fn names(properties: &[Property]) -> Vec<String> {
    owned(properties.iter().map(|property| property.name()))
}

fn selection(calculus: &OwnedDescription) -> String {
    match (calculus.selecting, calculus.strategies.first()) {
        (Selecting::WithinStrategy, Some(strategy)) => {
            format!("under any selection within {strategy}")
        }
        (Selecting::Any | Selecting::WithinStrategy, _) => "under any selection".to_owned(),
        _ => "under leftmost selection".to_owned(),
    }
}
