//! Seeded random edits of runs and trees of runs.
//!
//! Most edits of a program spoil its certificate. So half of the mutants are then mended as a forger
//! would mend them: with new trees, and with whatever choices or ends get them through.

use narrowcert_kernel::machine::*;
use narrowcert_kernel::refutation::{Fuel, Interpretation};
use narrowcert_kernel::*;

use super::mutate::Mutator;
use super::runs::{Replay, cases, plain_trees};

/// Random walks from the cases of the script. A walk goes on from what the kernel accepts.
pub fn mutants(count: usize, seed: u64) -> impl Iterator<Item = Replay> {
    let starts: Vec<Replay> = cases().into_iter().map(|case| case.replay).collect();
    let mut random = Mutator(seed);
    let mut current = starts[0].clone();
    (0..count).map(move |number| {
        if number % 25 == 0 {
            current = starts[random.below(starts.len())].clone();
        }
        let mut mutant = current.clone();
        for _ in 0..=random.below(2) {
            edit(&mut mutant, &mut random);
        }
        if random.below(2) == 0 {
            mend(&mut mutant, &mut random);
        }
        if mutant.check(&mut || true).is_ok() {
            current = mutant.clone();
        }
        mutant
    })
}

fn some<'a, T>(items: &'a mut [T], random: &mut Mutator) -> Option<&'a mut T> {
    items.get_mut(random.below(items.len()))
}

/// Removes an item, repeats one, or swaps two.
fn shuffle<T: Clone>(items: &mut Vec<T>, random: &mut Mutator) {
    if items.is_empty() {
        return;
    }
    let first = random.below(items.len());
    let second = random.below(items.len());
    match random.below(3) {
        0 => _ = items.remove(first),
        1 => items.insert(first, items[second].clone()),
        _ => items.swap(first, second),
    }
}

/// A term of the table, or now and then a new one over those.
fn term(problem: &mut Problem, random: &mut Mutator) -> TermId {
    let count = problem.terms.len();
    if random.below(2) == 0 {
        return TermId(random.below(count) as u32);
    }
    let symbol = random.below(problem.symbols.len());
    let mut ty = problem.symbols[symbol].ty;
    let mut arguments = Vec::new();
    while let Type::Arrow(_, result) = problem.types[ty.index()] {
        arguments.push(TermId(random.below(count) as u32));
        ty = result;
    }
    let head = Head::Symbol(SymbolId(symbol as u32));
    problem.terms.push(head, &arguments)
}

/// The term with one subterm replaced.
fn altered(problem: &mut Problem, old: TermId, random: &mut Mutator) -> TermId {
    let (head, arguments) = problem.terms.get(old).unwrap();
    let mut arguments = arguments.to_vec();
    if arguments.is_empty() || random.below(4) == 0 {
        return term(problem, random);
    }
    let position = random.below(arguments.len());
    arguments[position] = altered(problem, arguments[position], random);
    problem.terms.push(head, &arguments)
}

fn edit_equations(problem: &mut Problem, equations: &mut Vec<Equation>, random: &mut Mutator) {
    match (random.below(5), some(equations, random)) {
        (0, Some(equation)) | (1, Some(equation)) => {
            equation.left = altered(problem, equation.left, random);
        }
        (2, Some(equation)) => equation.right = altered(problem, equation.right, random),
        (3, Some(_)) => shuffle(equations, random),
        _ => equations.push(Equation {
            left: term(problem, random),
            operator: Operator::Strict,
            right: term(problem, random),
        }),
    }
}

/// Changes a rule, or adds a changed copy of it.
fn edit_rule(problem: &mut Problem, random: &mut Mutator) {
    let position = random.below(problem.rules.len());
    let Some(mut rule) = problem.rules.get(position).cloned() else {
        return;
    };
    match random.below(3) {
        0 => rule.left = altered(problem, rule.left, random),
        1 => rule.right = altered(problem, rule.right, random),
        _ => edit_equations(problem, &mut rule.conditions, random),
    }
    rule.variables = (0..problem.variables.len() as u32)
        .map(VariableId)
        .collect();
    if random.below(2) == 0 {
        problem.rules.push(rule);
    } else {
        problem.rules[position] = rule;
    }
}

fn edit_answer(problem: &mut Problem, answer: &mut Bindings, random: &mut Mutator) {
    match (random.below(4), some(answer, random)) {
        (0, Some(_)) => shuffle(answer, random),
        (1 | 2, Some((_, value))) => *value = altered(problem, *value, random),
        _ => {
            let variable = VariableId(random.below(problem.variables.len()) as u32);
            answer.push((variable, term(problem, random)));
        }
    }
}

fn edit_tree(tree: &mut DecisionTree, random: &mut Mutator) {
    let new = match random.below(4) {
        0 => Decision::Inspect(random.below(2) as u32),
        1 => Decision::Guard,
        2 => Decision::Choose(vec![random.below(3) as u32, 1 + random.below(2) as u32]),
        _ => Decision::Apply,
    };
    match (random.below(3), some(tree, random)) {
        (0, Some(decision)) => *decision = new,
        (1, Some(_)) => shuffle(tree, random),
        _ => tree.insert(random.below(tree.len()), new),
    }
}

fn edit(replay: &mut Replay, random: &mut Mutator) {
    let problem = &mut replay.claim.problem;
    match (random.below(14), &mut replay.answers) {
        (0..=2, _) => edit_rule(problem, random),
        (3, _) => shuffle(&mut problem.rules, random),
        (4..=6, _) => {
            let mut goal = std::mem::take(&mut problem.goal);
            edit_equations(problem, &mut goal, random);
            problem.goal = goal;
        }
        (7, Some(answers)) => shuffle(answers, random),
        (8, Some(answers)) => match some(answers, random) {
            Some(answer) => edit_answer(problem, answer, random),
            None => answers.push(Vec::new()),
        },
        (7 | 8, None) => edit_answer(problem, &mut replay.claim.answer, random),
        (9, _) => match some(&mut replay.trees, random) {
            Some(tree) => edit_tree(tree, random),
            None => replay.trees.push(vec![Decision::Apply]),
        },
        (10, _) => shuffle(&mut replay.numbers, random),
        (11, _) => match some(&mut replay.numbers, random) {
            Some(number) => *number = random.below(3) as u32,
            None => replay.numbers.push(0),
        },
        (12, _) if !replay.refuted.is_empty() => {
            some(&mut replay.refuted, random).unwrap().1 = random.below(5) as u64;
        }
        (12, _) => replay.fuel = random.below(30) as u64,
        _ => {
            let roles = [Role::Constructor, Role::Defined, Role::External];
            some(&mut problem.symbols, random).unwrap().role = roles[random.below(3)];
        }
    }
}

/// Proposes every answer, and the first model wherever it refutes a branch.
struct Forger {
    answers: u32,
    model: Option<Interpretation>,
    pause: u64,
}

impl Guide for Forger {
    fn answers(&mut self, _: &Leaf) -> impl Iterator<Item = u32> {
        0..self.answers
    }

    fn calls_before_model(&mut self) -> Option<u64> {
        self.model.as_ref()?;
        // Without a call in between, the machine would ask at the same place for ever.
        let pause = self.pause;
        self.pause = pause.max(1);
        Some(pause)
    }

    fn model(&mut self, pending: &Pending) -> Option<u32> {
        let model = self.model.as_ref()?;
        let refutes = model.refutes(&pending.terms, &pending.goal, &mut Fuel::default());
        (refutes == Ok(true)).then_some(0)
    }
}

fn mend(replay: &mut Replay, random: &mut Mutator) {
    if Machine::new(&replay.claim, &replay.trees, &mut || true).is_err() {
        let trees = plain_trees(&replay.claim.problem).into_iter();
        replay.trees = trees.map(|(_, tree)| tree).collect();
    }
    if let Some((claim, tree)) = replay.tree() {
        let mut forger = Forger {
            answers: claim.answers.len() as u32,
            model: tree.models.first().and_then(|model| {
                Interpretation::new(&claim.claim.problem, model, &mut Fuel::default()).ok()
            }),
            pause: random.below(4) as u64,
        };
        let grown = grow_tree(
            &claim,
            &tree.trees,
            &tree.models,
            tree.fuel,
            &mut forger,
            &mut || true,
        );
        if let Ok((_, ends)) = grown {
            replay.numbers.clear();
            replay.refuted.clear();
            for end in ends {
                match end {
                    End::Answer(position) => replay.numbers.push(position),
                    End::Refuted { calls, model } => {
                        replay.refuted.push((replay.numbers.len(), calls));
                        replay.numbers.push(model);
                    }
                    other => panic!("{other:?} is no end"),
                }
            }
        }
        return;
    }
    for _ in 0..6 {
        if replay.check(&mut || true).is_ok() {
            return;
        }
        let length = random.below(4);
        replay.numbers = (0..length).map(|_| random.below(2) as u32).collect();
    }
}
