//! A derivation as plain text.

use std::fmt::Write;

use narrowcert_syntax::{Numerals, Printer};

use crate::{Certificate, Piece, Snapshot, Trace, TraceStep};

/// How many symbols of one term are printed.
const BUDGET: usize = 120;

impl Certificate {
    /// The `numerals` clause of the program.
    pub fn numeral_names(&self) -> Option<Numerals> {
        self.numerals.clone().map(|(zero, successor)| Numerals { zero, successor })
    }
}

impl Snapshot {
    /// The goal on one line, with the selected equation between `⟦` and `⟧` unless it is the only one.
    pub fn to_text(&self, printer: &Printer<'_>) -> String {
        let printer = printer.budget(BUDGET);
        let mut equations = Vec::new();
        for (position, pieces) in self.equations.iter().enumerate() {
            let piece = |piece: &Piece| match *piece {
                Piece::Term(term) => printer.term(term),
                Piece::Sign(sign) => format!(" {sign} "),
                Piece::Text(text) => text.to_owned(),
            };
            let text: String = pieces.iter().map(piece).collect();
            let is_marked = self.selected == Some(position) && self.equations.len() > 1;
            equations.push(if is_marked { format!("⟦{text}⟧") } else { text });
        }
        equations.extend(self.is_cut.then(|| "…".to_owned()));
        if equations.is_empty() { "□".to_owned() } else { equations.join(", ") }
    }
}

impl TraceStep {
    /// The rule's label, the program rule and the bindings, on one line.
    pub fn to_text(&self, printer: &Printer<'_>) -> String {
        let (printer, mut text) = (printer.budget(BUDGET), self.label.to_owned());
        if let Some((rule, left, right)) = self.variant {
            let _ = write!(text, ", rule {}: {} → {}", rule + 1, printer.term(left), printer.term(right));
        }
        let bindings: Vec<String> =
            self.bindings.iter().map(|(name, value)| format!("{name} ↦ {}", printer.term(*value))).collect();
        if !bindings.is_empty() {
            let _ = write!(text, ", {{{}}}", bindings.join(", "));
        }
        text
    }
}

impl Trace {
    /// Each goal on a line, and between two goals the numbered step that leads from one to the next.
    pub fn to_text(&self, numerals: Option<&Numerals>) -> String {
        let printer = Printer::new(&self.problem).numerals(numerals);
        let (width, mut text) = (self.steps.len().to_string().len() + 2, String::new());
        for (number, step) in (1..).zip(&self.steps) {
            let _ = writeln!(text, "{:width$}   {}", "", step.goal.to_text(&printer));
            let _ = writeln!(text, "{number:width$} ⇒ {}", step.to_text(&printer));
        }
        let _ = writeln!(text, "{:width$}   {}", "", self.end.to_text(&printer));
        text
    }
}
