//! The goal and the answers of an accepted claim, as text.
//!
//! They come from the kernel's printer, unless the problem is lowered. Then they are in the user's notation, whose
//! printer is trusted as the lowering is.

use narrowcert_kernel::{Problem, TermId, VariableId};
use narrowcert_syntax::{Printer, is_lowered};

use crate::{Accepted, AcceptedTree};

/// How many symbols of one term are printed.
const BUDGET: usize = 5_000_000;

fn printer(problem: &Problem) -> Option<Printer<'_>> {
    is_lowered(problem).then(|| Printer::new(problem).budget(BUDGET))
}

/// The equations of a lowered goal.
pub(crate) fn goal(problem: &Problem) -> Option<Vec<String>> {
    let printer = printer(problem)?;
    Some(problem.goal.iter().map(|it| printer.equation(it)).collect())
}

fn bindings(problem: &Problem, answer: &[(VariableId, TermId)]) -> Option<Vec<(String, String)>> {
    let printer = printer(problem)?;
    let binding = |&(variable, value): &(VariableId, TermId)| {
        (printer.variable(variable), printer.term(value))
    };
    Some(answer.iter().map(binding).collect())
}

impl Accepted<'_> {
    /// The equations of the goal, and its connectives.
    pub fn goal(&self) -> Vec<String> {
        let verdict = self.verdict();
        goal(&verdict.claim().problem).unwrap_or_else(|| verdict.goal())
    }

    /// Each variable that the answer binds, and its value.
    pub fn answer(&self) -> Vec<(String, String)> {
        let verdict = self.verdict();
        let claim = verdict.claim();
        bindings(&claim.problem, &claim.answer).unwrap_or_else(|| verdict.answer())
    }
}

impl AcceptedTree<'_> {
    /// The equations of the goal.
    pub fn goal(&self) -> Vec<String> {
        goal(&self.verdict.claim().claim.problem).unwrap_or_else(|| self.verdict.goal())
    }

    /// The bindings of each answer.
    pub fn answers(&self) -> Vec<Vec<(String, String)>> {
        let claim = self.verdict.claim();
        let answers = claim.answers.iter();
        let lowered: Option<_> = answers
            .map(|it| bindings(&claim.claim.problem, it))
            .collect();
        lowered.unwrap_or_else(|| self.verdict.answers())
    }
}
