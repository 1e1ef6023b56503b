//! An answer as the user sees it.

use std::collections::HashMap;

use narrowcert::calculi::Task;
use narrowcert::kernel::Claim;
use narrowcert::syntax::{Numerals, Printer, answer_text};

/// How many symbols of one term are printed. A shared term can have more leaves than any disk has bytes.
const BUDGET: usize = 5_000_000;

pub struct Printed {
    /// Each named variable of the goal with its value, which for an unbound one is itself.
    pub bindings: Vec<(String, String)>,
    pub residual: Vec<String>,
}

impl Printed {
    pub fn new(task: &Task, claim: &Claim, numerals: Option<&Numerals>) -> Printed {
        let printer = Printer::new(&claim.problem).numerals(numerals).budget(BUDGET);
        let values: HashMap<_, _> = claim.answer.iter().copied().collect();
        let bindings = task.variables.iter().filter(|variable| !variable.anonymous).map(|variable| {
            let name = claim.problem.variables[variable.id.index()].name.clone();
            let value = values.get(&variable.id).map_or_else(|| name.clone(), |&value| printer.term(value));
            (name, value)
        });
        let residual =
            claim.hypotheses.iter().map(|hypothesis| printer.equation(&hypothesis.equation)).collect();
        Printed { bindings: bindings.collect(), residual }
    }

    /// As an `expect` clause has it: the bound variables, and the residual after `if`.
    pub fn text(&self) -> String {
        answer_text(
            self.bindings.iter().filter(|(name, value)| name != value).map(|(name, value)| (name, value)),
            &self.residual,
        )
    }
}

/// A goal's text on one line, cut if it is long.
pub fn one_line(text: &str) -> String {
    let mut line = text.split_whitespace().take(200).collect::<Vec<_>>().join(" ");
    if let Some((cut, _)) = line.char_indices().nth(160) {
        line.replace_range(cut.., " …");
    }
    line
}
