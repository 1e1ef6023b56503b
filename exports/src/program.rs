//! The list of the program, for an export that names rules by their numbers.

use std::collections::BTreeSet;

use narrowcert_kernel::{Logic, Problem};
use narrowcert_syntax::{Numerals, Printer};

use crate::content::with_papers_signs;
use crate::line::Line;
use crate::setter::Setter;

/// A program with more rules is listed only as far as the export names them.
const WHOLE: usize = 20;

#[derive(Default)]
pub(crate) struct Listing {
    pub(crate) title: &'static str,
    /// Each rule with its number, counted from 1. It is empty if the export names none.
    pub(crate) rules: Vec<(u32, Line)>,
}

impl Listing {
    /// `named` has positions, counted from 0. With a logic, the signs are those of its papers.
    pub(crate) fn new(
        problem: &Problem,
        logic: Option<Logic>,
        numerals: Option<&Numerals>,
        named: impl IntoIterator<Item = u32>,
    ) -> Listing {
        let mut shown = BTreeSet::from_iter(named);
        if !shown.is_empty() && problem.rules.len() <= WHOLE {
            shown.extend(0..problem.rules.len() as u32);
        }
        let setter = Setter::plain(&Printer::new(problem).numerals(numerals));
        let set = |position: u32| {
            let rule = problem.rules.get(position as usize)?;
            let mut line = Line::default();
            setter.print(&mut line, |printer, sink| printer.write_rule(sink, rule));
            Some((
                position + 1,
                with_papers_signs(&line, logic.unwrap_or(Logic::Rewriting)),
            ))
        };
        let rules: Vec<_> = shown.into_iter().filter_map(set).collect();
        let title = if rules.len() < problem.rules.len() {
            "The rules that are used"
        } else {
            "Program"
        };
        Listing { title, rules }
    }

    /// `rule 1: l → r` for each rule.
    pub(crate) fn lines(&self) -> Vec<Line> {
        let numbered = |(number, rule): &(u32, Line)| {
            let mut line = Line::of(&format!("rule {number}: "));
            line.append(rule);
            line
        };
        self.rules.iter().map(numbered).collect()
    }
}
