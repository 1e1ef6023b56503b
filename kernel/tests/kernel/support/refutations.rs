//! Refutations, in the notation of [`script`](super::script) with these further lines.
//!
//! | line | |
//! |---|---|
//! | `function NAME RULE ; RULE …`, `use NAME …` | rules that a case may take |
//! | `model SIZE 1>0 … f=0,1 …` | the order, and the tables that are not all 0. `@` is application |
//! | `determinism NAME …` | makes it a proof by determinism, with these symbols erased |
//! | `drop table` | leaves out the last table of the last model |

use std::collections::HashMap;

use narrowcert_kernel::refutation::{Determinism, Model, Refutation, table_arities};
use narrowcert_kernel::{Claim, Problem, SymbolId};

use super::script::Builder;

pub const SCRIPT: &str = include_str!("../cases/refutations.txt");

pub struct Case {
    pub title: String,
    pub claim: Claim,
    pub refutation: Refutation,
    pub expected: String,
}

pub fn cases() -> Vec<Case> {
    let (shared, cases) = SCRIPT.split_once("\n\n").unwrap();
    cases.split("\n\n").map(|text| case(shared, text)).collect()
}

fn case(shared: &str, text: &str) -> Case {
    let (title, rest) = text.split_once('\n').unwrap();
    let (body, expected) = rest.rsplit_once("=> ").unwrap();
    let mut builder = Builder::new();
    let mut functions = HashMap::new();
    let mut models: Vec<Model> = Vec::new();
    let mut erased = None;
    for line in shared.lines().chain(body.lines()) {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        let problem = &builder.claim.problem;
        match word {
            "function" => functions.extend(rest.split_once(' ')),
            "use" => {
                for rule in rest.split(' ').flat_map(|name| functions[name].split(';')) {
                    builder.line(&format!("rule r {rule}"));
                }
            }
            "model" => models.push(model(problem, rest)),
            "drop" => _ = models.last_mut().unwrap().tables.pop(),
            "determinism" => {
                let symbol = |name| SymbolId(position(problem, name) as u32);
                erased = Some(rest.split_whitespace().map(symbol).collect());
            }
            _ => builder.line(line),
        }
    }
    let refutation = match erased {
        Some(erased) => Refutation::Determinism(Determinism { erased, models }),
        None => Refutation::Model(models.remove(0)),
    };
    Case {
        title: title.into(),
        claim: builder.claim,
        refutation,
        expected: expected.trim().into(),
    }
}

/// A name that is no symbol's stands for the position after the last.
fn position(problem: &Problem, name: &str) -> usize {
    let found = problem.symbols.iter().position(|it| it.name == name);
    found.unwrap_or(problem.symbols.len())
}

pub fn model(problem: &Problem, text: &str) -> Model {
    let mut words = text.split(' ');
    let size: usize = words.next().unwrap().parse().unwrap();
    let zeros = |arity| vec![0; size.pow(arity as u32)];
    let mut model = Model {
        order: vec![Vec::new(); size],
        tables: table_arities(problem).into_iter().map(zeros).collect(),
    };
    for word in words {
        if let Some((name, values)) = word.split_once('=') {
            let values = values.split(',').map(|value| value.parse().unwrap());
            model.tables[position(problem, name)] = values.collect();
        } else {
            let (upper, lower) = word.split_once('>').unwrap();
            model.order[upper.parse::<usize>().unwrap()].push(lower.parse().unwrap());
        }
    }
    model
}
