//! Derivations and proofs as plain text.

use std::fmt::Write;

use narrowcert_syntax::{Numerals, Printer};

use crate::content::{Content, SetDerivation};
use crate::line::Line;
use crate::proof::SetProof;
use crate::setter::Setter;
use crate::{Snapshot, Trace, TraceStep};

/// The inferences of a proof are aligned after facts up to this wide.
const COLUMN: usize = 64;

impl Snapshot {
    /// The goal on one line, with the selected equation between `⟦` and `⟧` unless it is the only one.
    pub fn to_text(&self, printer: &Printer<'_>) -> String {
        Setter::plain(printer).goal(self).text().to_owned()
    }
}

impl TraceStep {
    /// The rule's label, the program rule and the bindings, on one line.
    pub fn to_text(&self, printer: &Printer<'_>) -> String {
        Setter::plain(printer).step(self).text().to_owned()
    }
}

impl Trace {
    /// Each goal on a line, and between two goals the numbered step that leads from one to the next. Large shared
    /// terms have names, which the last lines explain.
    pub fn to_text(&self, numerals: Option<&Numerals>) -> String {
        derivation(&SetDerivation::new(self, 0..usize::MAX, numerals))
    }
}

pub(crate) fn write(content: &Content<'_>) -> String {
    let rejection = content
        .summary
        .rejection
        .iter()
        .map(|why| format!("% {}\n", Line::of(why).text()));
    let parts = rejection
        .chain(content.derivation.iter().map(derivation))
        .chain(content.proof.iter().map(proof));
    parts.collect::<Vec<String>>().join("\n")
}

fn derivation(derivation: &SetDerivation<'_>) -> String {
    let SetDerivation { setter, end, .. } = derivation;
    let width = derivation.last().to_string().len() + 2;
    let mut text = String::new();
    for (number, step) in derivation.numbered() {
        if step.has_goal() {
            let _ = writeln!(text, "{:width$}   {}", "", setter.goal(&step.goal).text());
        }
        let _ = writeln!(text, "{number:width$} ⇒ {}", setter.step(step).text());
    }
    let _ = writeln!(text, "{:width$}   {}", "", setter.goal(end).text());
    text + &abbreviations(setter)
}

/// A line for each inference, after those of its premises.
fn proof(proof: &SetProof<'_>) -> String {
    let facts: Vec<String> = proof
        .shown
        .iter()
        .map(|&step| proof.fact(step).text().to_owned())
        .collect();
    let column = facts
        .iter()
        .map(|fact| fact.chars().count())
        .filter(|&width| width <= COLUMN)
        .max()
        .unwrap_or(0);
    let width = proof
        .shown
        .last()
        .map_or(0, |step| step.0)
        .to_string()
        .len()
        + 4;
    let mut text = String::new();
    for (&step, fact) in proof.shown.iter().zip(facts) {
        let _ = write!(
            text,
            "{:>width$} {fact:column$}   by {}",
            format!("({})", step.0),
            proof.label(step)
        );
        for (position, premise) in proof.premises(step).enumerate() {
            let _ = write!(
                text,
                "{}({})",
                if position == 0 { " from " } else { ", " },
                premise.0
            );
        }
        text.push('\n');
    }
    text + &abbreviations(&proof.setter)
}

fn abbreviations(setter: &Setter<'_>) -> String {
    let starts = std::iter::once("where").chain(std::iter::repeat(""));
    starts
        .zip(setter.abbreviations())
        .map(|(start, line)| format!("{start:>7} {}\n", line.text()))
        .collect()
}
