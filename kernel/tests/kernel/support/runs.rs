//! Runs and trees of runs, in the notation of [`script`](super::script) with these further lines.
//!
//! | line | |
//! |---|---|
//! | `function NAME RULE ; RULE …`, `use NAME …` | rules that a case may take |
//! | `tree FUNCTION DECISION …` | in place of [`plain_trees`]; `none` leaves the tree out |
//! | `fuel N`, `choices N …`, `ends N …` | the fuel is 200 unless it is given |
//! | `all X t, Y u` | makes it a tree of runs, and lists an answer unless it is empty |
//! | `model …`, `refuted CALLS MODEL` | a [model](super::refutations), and an end after those so far that names one |
//! | `answers N` | lists so many answers that bind nothing |

use std::collections::HashMap;

use narrowcert_kernel::machine::*;
use narrowcert_kernel::*;

use super::script::Builder;

pub const SCRIPT: &str = include_str!("../cases/runs.txt");

/// A run, or if it has `answers` a tree of runs.
#[derive(Clone, Debug)]
pub struct Replay {
    pub claim: Claim,
    pub answers: Option<Vec<Bindings>>,
    pub trees: Vec<DecisionTree>,
    pub fuel: u64,
    /// The choices, or the answers and models that the ends name.
    pub numbers: Vec<u32>,
    /// For each end that names a model, its position and its `calls`.
    pub refuted: Vec<(usize, u64)>,
    pub models: Vec<refutation::Model>,
}

pub struct Case {
    pub title: String,
    pub replay: Replay,
    pub expected: String,
}

impl Replay {
    pub fn run(&self) -> Run {
        Run {
            trees: self.trees.clone(),
            fuel: self.fuel,
            choices: self.numbers.clone(),
        }
    }

    pub fn tree(&self) -> Option<(AllSolutions, RunTree)> {
        let claim = AllSolutions {
            claim: self.claim.clone(),
            answers: self.answers.clone()?,
        };
        let end = |(position, &number)| match self.refuted.iter().find(|it| it.0 == position) {
            Some(&(_, calls)) => End::Refuted {
                calls,
                model: number,
            },
            None => End::Answer(number),
        };
        let tree = RunTree {
            trees: self.trees.clone(),
            fuel: self.fuel,
            ends: self.numbers.iter().enumerate().map(end).collect(),
            models: self.models.clone(),
        };
        Some((claim, tree))
    }

    pub fn check(&self, go_on: GoOn) -> Result<(), Stop> {
        match self.tree() {
            Some((claim, tree)) => check_tree(&claim, &tree, go_on).map(drop),
            None => check_run(&self.claim, &self.run(), go_on).map(drop),
        }
    }
}

pub fn cases() -> Vec<Case> {
    let (_, cases) = SCRIPT.split_once("\n\n").unwrap();
    let case = |text: &str| {
        let (title, rest) = text.split_once('\n').unwrap();
        let (body, expected) = rest.rsplit_once("=> ").unwrap();
        Case {
            title: title.into(),
            replay: parse(body),
            expected: expected.trim().into(),
        }
    };
    cases.split("\n\n").map(case).collect()
}

/// Reads the lines of one case, after those that all share.
pub fn parse(body: &str) -> Replay {
    parse_with(body, |_| {})
}

/// The same, where `finish` may add terms that are too large to write out.
pub fn parse_with(body: &str, finish: impl FnOnce(&mut Builder)) -> Replay {
    let (shared, _) = SCRIPT.split_once("\n\n").unwrap();
    let mut builder = Builder::new();
    let mut functions = HashMap::new();
    let mut given_trees = HashMap::new();
    let mut answers: Option<Vec<Bindings>> = None;
    let mut fuel = 200;
    let mut numbers = Vec::new();
    let mut refuted = Vec::new();
    let mut models = Vec::new();
    for line in shared.lines().chain(body.lines()) {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        match word {
            "function" => functions.extend(rest.split_once(' ')),
            "use" => {
                for rule in rest.split(' ').flat_map(|name| functions[name].split(';')) {
                    builder.line(&format!("rule r {rule}"));
                }
            }
            "tree" => given_trees.extend(rest.split_once(' ')),
            "fuel" => fuel = rest.parse().unwrap(),
            "choices" | "ends" => {
                numbers.extend(rest.split(' ').map(|n| n.parse::<u32>().unwrap()))
            }
            "refuted" => {
                let (calls, model) = rest.split_once(' ').unwrap();
                refuted.push((numbers.len(), calls.parse().unwrap()));
                numbers.push(model.parse().unwrap());
            }
            "model" => models.push(super::refutations::model(&builder.claim.problem, rest)),
            "answers" => answers = Some(vec![Vec::new(); rest.parse().unwrap()]),
            "all" if rest.is_empty() => answers = Some(Vec::new()),
            "all" => answers
                .get_or_insert_default()
                .push(bindings(&mut builder, rest)),
            _ => builder.line(line),
        }
    }
    finish(&mut builder);

    let claim = builder.claim;
    let mut trees = Vec::new();
    for (function, plain) in plain_trees(&claim.problem) {
        match given_trees.get(claim.problem.symbols[function.index()].name.as_str()) {
            None => trees.push(plain),
            Some(&"none") => {}
            Some(text) => trees.push(decisions(text)),
        }
    }
    Replay {
        claim,
        answers,
        trees,
        fuel,
        numbers,
        refuted,
        models,
    }
}

/// Reads `X t, Y u`.
fn bindings(builder: &mut Builder, text: &str) -> Bindings {
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    let parts: Vec<&str> = text.split(is_separator).collect();
    for part in parts {
        builder.line(&format!("answer {part}"));
    }
    std::mem::take(&mut builder.claim.answer)
}

fn decisions(text: &str) -> DecisionTree {
    let mut tree = Vec::new();
    for word in text.split(' ') {
        match (word, tree.last_mut()) {
            ("apply", _) => tree.push(Decision::Apply),
            ("guard", _) => tree.push(Decision::Guard),
            ("inspect", _) => tree.push(Decision::Inspect(0)),
            ("choose", _) => tree.push(Decision::Choose(Vec::new())),
            (number, Some(Decision::Inspect(pattern))) => *pattern = number.parse().unwrap(),
            (number, Some(Decision::Choose(lengths))) => lengths.push(number.parse().unwrap()),
            _ => panic!("{word} is no decision"),
        }
    }
    tree
}

/// For each function, the tree that chooses a rule and then matches it from left to right.
pub fn plain_trees(problem: &Problem) -> Vec<(SymbolId, DecisionTree)> {
    let mut constructors: Vec<usize> = Vec::new();
    for (_, head, arguments) in problem.terms.iter() {
        let below = arguments.iter().filter_map(|t| constructors.get(t.index()));
        let own = usize::from(matches!(head, Head::Symbol(_)));
        constructors.push(below.fold(own, |sum, &count| sum.saturating_add(count)));
    }
    let mut trees = Vec::new();
    for function in (0..problem.symbols.len() as u32).map(SymbolId) {
        let mut tree = Vec::new();
        let mut lengths = Vec::new();
        for rule in &problem.rules {
            let head = problem.terms.get(rule.left).map(|(head, _)| head);
            if head == Some(Head::Symbol(function)) {
                lengths.push(1);
                tree.resize(
                    tree.len() + constructors[rule.left.index()] - 1,
                    Decision::Inspect(0),
                );
                tree.push(Decision::Apply);
            }
        }
        if lengths.len() > 1 {
            tree.insert(0, Decision::Choose(lengths));
        }
        if !tree.is_empty() {
            trees.push((function, tree));
        }
    }
    trees
}
