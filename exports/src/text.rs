//! Derivations and proofs as plain text.

use std::fmt::Write;

use narrowcert_syntax::{Numerals, Printer};

use crate::content::{Content, SetDerivation};
use crate::line::Line;
use crate::program::Listing;
use crate::proof::SetProof;
use crate::set_tree::SetTree;
use crate::setter::Setter;
use crate::{SearchTree, Snapshot, Trace, TraceStep};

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
    let program = Some(listing(&content.program)).filter(|text| !text.is_empty());
    let parts = rejection
        .chain(program)
        .chain(content.derivation.iter().map(derivation))
        .chain(content.proof.iter().map(proof));
    parts.collect::<Vec<String>>().join("\n")
}

fn listing(program: &Listing) -> String {
    program
        .lines()
        .iter()
        .map(|line| format!("{}\n", line.text()))
        .collect()
}

impl SearchTree {
    /// An outline with a line for each goal. Only the alternatives of a choice are indented.
    pub fn to_text(&self, numerals: Option<&Numerals>) -> String {
        let tree = SetTree::new(self, numerals);
        let children = tree.children();
        let mut text = listing(&tree.program);
        // Each goal, with what starts its line and what starts the lines below it.
        let mut pending = Vec::from_iter(
            tree.nodes
                .first()
                .map(|_| (0, String::new(), String::new())),
        );
        while let Some((position, start, indent)) = pending.pop() {
            let node = &tree.nodes[position];
            let step = [node.rule.text(), node.bindings.text()].join(" ");
            let step = if node.rule.is_empty() {
                String::new()
            } else {
                format!("{} ⇒ ", step.trim_end())
            };
            let goal = node.goal.text();
            let _ = match &node.ending {
                None => writeln!(text, "{start}{step}{goal}"),
                Some((_, why)) if goal.is_empty() => writeln!(text, "{start}{step}{}", why.text()),
                Some((_, why)) => writeln!(text, "{start}{step}{goal}    % {}", why.text()),
            };
            for (from_last, &child) in children[position].iter().rev().enumerate() {
                let [own, below] = match from_last {
                    _ if children[position].len() == 1 => ["", ""],
                    0 => ["└ ", "  "],
                    _ => ["├ ", "│ "],
                };
                pending.push((child, format!("{indent}{own}"), format!("{indent}{below}")));
            }
        }
        text + &explained(&tree.abbreviations)
    }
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
    explained(&setter.abbreviations())
}

fn explained(abbreviations: &[Line]) -> String {
    let starts = std::iter::once("where").chain(std::iter::repeat(""));
    starts
        .zip(abbreviations)
        .map(|(start, line)| format!("{start:>7} {}\n", line.text()))
        .collect()
}
