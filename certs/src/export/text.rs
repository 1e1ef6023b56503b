//! A derivation as plain text.

use std::fmt::Write;

use narrowcert_syntax::{Numerals, Printer};

use super::setter::Setter;
use crate::{Certificate, Snapshot, Trace, TraceStep};

impl Certificate {
    /// The `numerals` clause of the program.
    pub fn numeral_names(&self) -> Option<Numerals> {
        self.numerals.clone().map(|(zero, successor)| Numerals { zero, successor })
    }
}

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
        let setter = Setter::new(&self.problem, numerals, self.terms());
        let (width, mut text) = (self.steps.len().to_string().len() + 2, String::new());
        for (number, step) in (1..).zip(&self.steps) {
            if step.has_goal() {
                let _ = writeln!(text, "{:width$}   {}", "", setter.goal(&step.goal).text());
            }
            let _ = writeln!(text, "{number:width$} ⇒ {}", setter.step(step).text());
        }
        let _ = writeln!(text, "{:width$}   {}", "", setter.goal(&self.end).text());
        text + &abbreviations(&setter)
    }
}

fn abbreviations(setter: &Setter<'_>) -> String {
    let starts = std::iter::once("where").chain(std::iter::repeat(""));
    starts.zip(setter.abbreviations()).map(|(start, line)| format!("{start:>7} {}\n", line.text())).collect()
}
