//! An answer as the user sees it.

use std::collections::HashMap;

use narrowcert_calculi::{Answer, Task};
use narrowcert_certs::proviso_text;
use narrowcert_constraints::{self as constraints, Finding, discharge};
use narrowcert_kernel::{Claim, Equation, Head, Operator, TermId, VariableId};
use narrowcert_syntax::{Numerals, Printer, answer_text};

use crate::sharing::Sharing;

/// How many symbols of one term are printed. A shared term can have more leaves than any disk has bytes.
const BUDGET: usize = 5_000_000;

/// An answer in the notation of its file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Printed {
    /// Each named variable of the goal with its value, which for an unbound one is itself. If the answer is too
    /// large to write out, names for its shared terms follow, each after its last use.
    pub bindings: Vec<(String, String)>,
    /// The flex-flex pairs, and what is left of the theory obligations.
    pub residual: Vec<String>,
}

impl Printed {
    /// An answer that a search for `task` has given.
    pub fn of(task: &Task, answer: &Answer, numerals: Option<&Numerals>) -> Printed {
        let claim = answer.claim();
        let mut printed = Printed::given(task, claim, answer.findings(), numerals);
        for (term, finding) in answer.doubtful_values() {
            if let Finding::Provided(provisos) = finding {
                let provisos = provisos.iter().map(|proviso| proviso_text(claim, proviso));
                printed.residual.extend(provisos);
            } else {
                // An equation between numbers holds only if they have values.
                let term = term_text(&claim.problem, *term);
                printed.residual.push(format!("{term} = {term}"));
            }
        }
        printed
    }

    /// The answer of a claim that has not been judged, such as that of a rejected certificate.
    pub fn of_claim(task: &Task, claim: &Claim, numerals: Option<&Numerals>) -> Printed {
        Printed::given(task, claim, &discharge(claim), numerals)
    }

    fn given(
        task: &Task,
        claim: &Claim,
        findings: &[Finding],
        numerals: Option<&Numerals>,
    ) -> Printed {
        let printer = Printer::new(&claim.problem)
            .numerals(numerals)
            .budget(BUDGET);

        let values: HashMap<_, _> = claim.answer.iter().copied().collect();
        let named = task.variables.iter().filter(|variable| !variable.anonymous);
        let shown: Vec<TermId> = named
            .clone()
            .filter_map(|x| values.get(&x.id).copied())
            .collect();
        let sharing = Sharing::of(&claim.problem, &shown);
        let definitions = sharing.as_ref().map_or(&[][..], |it| &it.definitions);
        let name_of = |x: VariableId| match x.index().checked_sub(claim.problem.variables.len()) {
            Some(position) => definitions[position].0.clone(),
            None => claim.problem.variables[x.index()].name.clone(),
        };
        let with_names = sharing
            .as_ref()
            .map_or(printer, |it| printer.over(&it.terms).names(&name_of));

        let mut bindings = Vec::new();
        for variable in named {
            let name = printer.variable(variable.id);
            let value = match values.get(&variable.id) {
                Some(&value) => {
                    with_names.term(sharing.as_ref().map_or(value, |it| it.image(value)))
                }
                None => name.clone(),
            };
            bindings.push((name, value));
        }
        for (name, value) in definitions.iter().rev() {
            bindings.push((name.clone(), with_names.term(*value)));
        }

        let mut residual = Vec::new();
        for (position, hypothesis) in claim.hypotheses.iter().enumerate() {
            let equation = &hypothesis.equation;
            match findings.get(position) {
                Some(Finding::Proved) => {}
                Some(Finding::Provided(provisos)) => {
                    residual.extend(provisos.iter().map(|proviso| proviso_text(claim, proviso)));
                }
                // A comparison stands alone, as it does in a goal.
                Some(Finding::Open) if is_comparison(claim, equation) => {
                    residual.push(printer.term(equation.left));
                }
                _ => residual.push(printer.equation(equation)),
            }
        }
        Printed { bindings, residual }
    }

    /// As an `expect` clause has it: the bound variables, and the residual after `if`.
    pub fn text(&self) -> String {
        let bound = self.bindings.iter().filter(|(name, value)| name != value);
        answer_text(bound.map(|(name, value)| (name, value)), &self.residual)
    }
}

/// A term of a problem without numerals.
pub(crate) fn term_text(problem: &narrowcert_kernel::Problem, term: TermId) -> String {
    Printer::new(problem).budget(BUDGET).term(term)
}

/// Whether an equation has the form `a < b = true`.
fn is_comparison(claim: &Claim, equation: &Equation) -> bool {
    let Some((name, arity)) = symbol_at_head(claim, equation.left) else {
        return false;
    };
    let meaning = constraints::Head::external(name, arity);
    matches!(meaning, constraints::Head::Op(op) if op.is_comparison())
        && equation.operator == Operator::Equal
        && symbol_at_head(claim, equation.right) == Some(("true", 0))
}

/// The name and the number of arguments of the symbol at the head of a term.
fn symbol_at_head(claim: &Claim, term: TermId) -> Option<(&str, usize)> {
    let (Head::Symbol(symbol), arguments) = claim.problem.terms.get(term)? else {
        return None;
    };
    Some((&claim.problem.symbols[symbol.index()].name, arguments.len()))
}
