//! `narrowcert calculi`.

use clap::{Args, ValueEnum};
use narrowcert::calculi::{OwnedCalculus, OwnedDescription, all};
use narrowcert::figures;
use narrowcert::records::CalculusRecord;

use crate::Outcome;
use crate::input::calculus;
use crate::output::{Exit, say, say_json, write};

/// List each calculus with its source, rules, class and claims
#[derive(Args)]
#[command(after_help = "Example:\n  narrowcert calculi lnc")]
pub struct Calculi {
    /// Show only these calculi or rule files, with each rule in full
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Write a line of JSON for each calculus
    #[arg(long)]
    json: bool,
    /// How to write them
    #[arg(long, value_enum, default_value = "text", conflicts_with = "json")]
    format: Listing,
    /// With --format latex, write a whole document
    #[arg(long, requires = "format")]
    standalone: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Listing {
    Text,
    /// The rules as a figure for a paper
    Latex,
    Json,
}

impl Calculi {
    pub fn run(&self) -> Outcome {
        let mut shown = Vec::new();
        for name in &self.names {
            shown.push(calculus(name)?);
        }
        if shown.is_empty() {
            shown.extend(all().map(OwnedCalculus::from));
        }
        let shown: Vec<&OwnedDescription> = shown.iter().map(OwnedCalculus::description).collect();
        match (self.format, self.json) {
            (Listing::Json, _) | (_, true) => {
                shown
                    .iter()
                    .for_each(|it| say_json(&CalculusRecord::new(it)));
            }
            (Listing::Latex, _) => write(figures(&shown, self.standalone).as_bytes()),
            (Listing::Text, _) => shown.iter().for_each(|it| self.describe(it)),
        }
        Ok(Exit::Success)
    }

    fn describe(&self, description: &OwnedDescription) {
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
        for extension in &description.extensions {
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
        for note in &calculus.notes {
            line("note", note);
        }
        say("");
    }
}

fn line(key: &str, value: &str) {
    say(format_args!("  {key:9} {value}"));
}
