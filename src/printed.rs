//! An answer as the user sees it.

use std::collections::HashMap;

use narrowcert::calculi::{Answer, Task};
use narrowcert::constraints::{self, Constraint, Finding, discharge};
use narrowcert::kernel::{Claim, Equation, Head, Hypothesis, Operator};
use narrowcert::syntax::{Numerals, Printer, answer_text};

/// How many symbols of one term are printed. A shared term can have more leaves than any disk has bytes.
const BUDGET: usize = 5_000_000;

pub struct Printed {
    /// Each named variable of the goal with its value, which for an unbound one is itself.
    pub bindings: Vec<(String, String)>,
    /// The flex-flex pairs, and what is left of the theory obligations.
    pub residual: Vec<String>,
}

impl Printed {
    pub fn new(task: &Task, claim: &Claim, numerals: Option<&Numerals>) -> Printed {
        Printed::given(task, claim, &discharge(claim), numerals)
    }

    /// The same for an answer, whose obligations have been judged already.
    pub fn of(task: &Task, answer: &Answer, numerals: Option<&Numerals>) -> Printed {
        Printed::given(task, answer.claim(), answer.findings(), numerals)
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
        let bindings = task
            .variables
            .iter()
            .filter(|variable| !variable.anonymous)
            .map(|variable| {
                let name = claim.problem.variables[variable.id.index()].name.clone();
                let value = values
                    .get(&variable.id)
                    .map_or_else(|| name.clone(), |&value| printer.term(value));
                (name, value)
            });
        let left = |(position, Hypothesis { equation, .. }): (usize, &Hypothesis)| match findings
            .get(position)
        {
            Some(Finding::Proved) => Vec::new(),
            Some(Finding::Provided(provisos)) => provisos
                .iter()
                .map(|proviso| proviso_text(claim, proviso))
                .collect(),
            // A comparison stands alone, as it does in a goal.
            Some(Finding::Open) if is_comparison(claim, equation) => {
                vec![printer.term(equation.left)]
            }
            _ => vec![printer.equation(equation)],
        };
        let residual = claim.hypotheses.iter().enumerate().flat_map(left).collect();
        Printed {
            bindings: bindings.collect(),
            residual,
        }
    }

    /// As an `expect` clause has it: the bound variables, and the residual after `if`.
    pub fn text(&self) -> String {
        answer_text(
            self.bindings
                .iter()
                .filter(|(name, value)| name != value)
                .map(|(name, value)| (name, value)),
            &self.residual,
        )
    }
}

fn is_comparison(
    claim: &Claim,
    &Equation {
        left,
        operator,
        right,
    }: &Equation,
) -> bool {
    let symbol = |term| match claim.problem.terms.get(term)? {
        (Head::Symbol(symbol), arguments) => {
            Some((&claim.problem.symbols[symbol.index()].name, arguments.len()))
        }
        _ => None,
    };
    let meaning = symbol(left).map(|(name, arity)| constraints::Head::external(name, arity));
    matches!(meaning, Some(constraints::Head::Op(op)) if op.is_comparison())
        && operator == Operator::Equal
        && symbol(right).is_some_and(|(name, _)| name == "true")
}

/// What an obligation of a claim holds under.
pub fn proviso_text(claim: &Claim, proviso: &Constraint) -> String {
    proviso.text(&|variable| {
        claim
            .problem
            .variables
            .get(variable as usize)
            .map_or("_", |x| &x.name)
            .to_owned()
    })
}

/// A goal's text on one line, cut if it is long.
pub fn one_line(text: &str) -> String {
    let mut line = text
        .split_whitespace()
        .take(200)
        .collect::<Vec<_>>()
        .join(" ");
    if let Some((cut, _)) = line.char_indices().nth(160) {
        line.replace_range(cut.., " …");
    }
    line
}
