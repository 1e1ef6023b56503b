//! `narrowcert calculi`.

use clap::Args;
use narrowcert::calculi::{Description, all, find};
use narrowcert::records::CalculusRecord;

use crate::Outcome;
use crate::output::{Exit, say, say_json};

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

impl Calculi {
    pub fn run(&self) -> Outcome {
        let mut shown = Vec::new();
        for name in &self.names {
            shown.push(find(name)?);
        }
        if shown.is_empty() {
            shown.extend(all());
        }
        for calculus in shown {
            if self.json {
                say_json(&CalculusRecord::new(calculus.description()));
            } else {
                self.describe(calculus.description());
            }
        }
        Ok(Exit::Success)
    }

    fn describe(&self, description: &Description) {
        let calculus = CalculusRecord::new(description);
        say(format_args!("{}: {}", calculus.name, calculus.title));
        line("source", &calculus.source);
        let class = [vec![calculus.dialect], calculus.requires]
            .concat()
            .join(", ");
        let relations = calculus.relations.join(" ");
        line("class", &format!("{class}; relations {relations}"));
        if calculus.sound {
            line("sound", &format!("in the logic {}", calculus.logic));
        } else {
            line("sound", "no");
        }
        if let Some(claim) = &calculus.complete {
            let mut text = format!("for {} solutions {}", claim.solutions, claim.selection);
            if !claim.needs.is_empty() {
                text += &format!(", if {}", claim.needs.join(", "));
            }
            line("complete", &format!("{text} ({})", claim.source));
        }
        for repair in &calculus.repairs {
            line("repair", repair);
        }
        for extension in description.extensions {
            line(
                "--with",
                &format!("{}: {}", extension.name, extension.about),
            );
        }
        if !calculus.strategies.is_empty() {
            line("--select", &calculus.strategies.join(", "));
        }
        if self.names.is_empty() {
            let labels: Vec<&str> = calculus.rules.iter().map(|rule| &*rule.label).collect();
            line("rules", &labels.join(", "));
        } else {
            for rule in &calculus.rules {
                line(&rule.label, &rule.statement);
                if let Some(reason) = &rule.redundant {
                    line("", &format!("redundant: {reason}"));
                }
            }
        }
        say("");
    }
}

fn line(key: &str, value: &str) {
    say(format_args!("  {key:9} {value}"));
}
