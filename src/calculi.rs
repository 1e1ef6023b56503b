//! `narrowcert calculi`.

use clap::Args;
use narrowcert::calculi::{Description, Property, Selecting, all, dialect_name, find};
use serde_json::json;

use crate::Outcome;
use crate::output::{Exit, say};

/// List each calculus with its source, rules, class and claims
#[derive(Args)]
#[command(after_help = "Example:\n  narrowcert calculi lnc")]
pub struct Calculi {
    /// Show only these, with each rule in full
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Write a line of JSON for each calculus
    #[arg(long)]
    json: bool,
}

fn names(properties: &[Property]) -> Vec<&'static str> {
    properties.iter().map(|property| property.name()).collect()
}

fn operators(calculus: &Description) -> Vec<&'static str> {
    calculus
        .operators
        .iter()
        .map(|operator| operator.symbol())
        .collect()
}

fn selection(calculus: &Description) -> String {
    match (calculus.selecting, calculus.strategies.first()) {
        (Selecting::Any, _) => "under any selection".to_owned(),
        (Selecting::WithinStrategy, Some(strategy)) => {
            format!("under any selection within {strategy}")
        }
        (Selecting::WithinStrategy, None) => "under any selection".to_owned(),
        _ => "under leftmost selection".to_owned(),
    }
}

impl Calculi {
    pub fn run(&self) -> Outcome {
        let named: Vec<_> = self
            .names
            .iter()
            .map(|name| find(name))
            .collect::<Result<_, _>>()?;
        let shown = if named.is_empty() {
            all().collect()
        } else {
            named
        };
        for calculus in shown.into_iter().map(|calculus| calculus.description()) {
            if self.json {
                say(as_json(calculus))
            } else {
                self.describe(calculus)
            }
        }
        Ok(Exit::Success)
    }

    fn describe(&self, calculus: &Description) {
        let line = |key: &str, value: String| say(format_args!("  {key:9} {value}"));
        say(format_args!("{}: {}", calculus.name, calculus.title));
        line("source", calculus.source.to_owned());
        let class = [
            vec![dialect_name(calculus.dialect)],
            names(calculus.requires),
        ]
        .concat();
        line(
            "class",
            format!(
                "{}; relations {}",
                class.join(", "),
                operators(calculus).join(" ")
            ),
        );
        line(
            "sound",
            if calculus.planted {
                "no".to_owned()
            } else {
                format!("in the logic {}", calculus.logic.name())
            },
        );
        if let Some(claim) = calculus.completeness {
            let needs = if claim.needs.is_empty() {
                String::new()
            } else {
                format!(", if {}", names(claim.needs).join(", "))
            };
            line(
                "complete",
                format!(
                    "for {} solutions {}{needs} ({})",
                    claim.solutions.name(),
                    selection(calculus),
                    claim.source
                ),
            );
        }
        calculus
            .repairs
            .iter()
            .for_each(|repair| line("repair", (*repair).to_owned()));
        calculus.extensions.iter().for_each(|extension| {
            line("--with", format!("{}: {}", extension.name, extension.about))
        });
        if !calculus.strategies.is_empty() {
            line("--select", calculus.strategies.join(", "));
        }
        if self.names.is_empty() {
            line(
                "rules",
                calculus
                    .inferences
                    .iter()
                    .map(|rule| rule.label)
                    .collect::<Vec<_>>()
                    .join(", "),
            );
        } else {
            for rule in calculus.inferences {
                line(rule.label, rule.statement.to_owned());
                rule.redundant
                    .inspect(|reason| line("", format!("redundant: {reason}")));
            }
        }
        say("");
    }
}

fn as_json(calculus: &Description) -> serde_json::Value {
    let rule = |rule: &&narrowcert::calculi::Inference| json!({"label": rule.label, "statement": rule.statement, "redundant": rule.redundant});
    let complete = calculus.completeness.map(|claim| {
        json!({"solutions": claim.solutions.name(), "needs": names(claim.needs), "selection": selection(calculus), "source": claim.source})
    });
    json!({
        "name": calculus.name, "title": calculus.title, "source": calculus.source, "dialect": dialect_name(calculus.dialect),
        "relations": operators(calculus), "requires": names(calculus.requires), "logic": calculus.logic.name(),
        "sound": !calculus.planted, "complete": complete, "repairs": calculus.repairs, "strategies": calculus.strategies,
        "with": calculus.extensions.iter().map(|extension| extension.name).collect::<Vec<_>>(),
        "rules": calculus.inferences.iter().map(rule).collect::<Vec<_>>(),
    })
}
