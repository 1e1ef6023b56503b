//! Cases that are a few random edits away from a user's own problem.
//!
//! The edits know no types. A result that is ill typed does not load, and is passed over.

use fastrand::Rng;
use narrowcert_kernel::Head;

use crate::oracle::{Equation, Kind, Oracle, Substitution, System, Term};
use crate::{Case, Subject};

/// A user's problems are larger than generated ones, and get the effort of this size.
const SIZE: usize = 3;
/// A new goal's solution is one of so many smallest substitutions.
const SUBSTITUTIONS: usize = 40;

pub(crate) fn mutant(subject: &mut Subject<'_>, random: &mut Rng) -> Case {
    let has_declarations = subject.program.declares_sorts();
    let oracle = &mut subject.oracle;
    for _ in 0..random.usize(0..=3) {
        edit(&mut oracle.system, random);
    }
    oracle.reload();
    let mut solution = Substitution::new();
    if oracle.system.goal.is_empty() || random.bool() {
        solution = new_goal(oracle, random).unwrap_or_default();
    }
    let system = &oracle.system;
    let case = Case::write(
        system,
        &system.rules,
        &system.goal,
        &solution,
        has_declarations,
    );
    Case { size: SIZE, ..case }
}

fn edit(system: &mut System, random: &mut Rng) {
    if system.rules.is_empty() {
        return;
    }
    let position = random.usize(..system.rules.len());
    let mut rule = system.rules[position].clone();
    // Half of the edits are made to a copy, which then overlaps the original.
    let keeps_original = random.bool();
    let donors: Vec<Term> = rule.terms().flat_map(|term| parts(system, term)).collect();
    match random.u8(..8) {
        0 => {
            system.rules.remove(position);
            return;
        }
        1 if !rule.conditions.is_empty() => {
            rule.conditions
                .remove(random.usize(..rule.conditions.len()));
        }
        2 if !rule.conditions.is_empty() => {
            let position = random.usize(..rule.conditions.len());
            let condition = &mut rule.conditions[position];
            *condition = condition.map(|side| changed(system, side, &donors, random));
        }
        3 | 4 => {
            let (head, mut patterns) = system.pool.open(rule.left);
            if let Some(position) = random.choice(0..patterns.len()) {
                patterns[position] = changed(system, patterns[position], &donors, random);
            }
            rule.left = system.pool.make(head, &patterns);
        }
        _ => rule.right = changed(system, rule.right, &donors, random),
    }
    if keeps_original {
        system.rules.push(rule);
    } else {
        system.rules[position] = rule;
    }
}

/// The closed subterms of a term.
fn parts(system: &System, term: Term) -> Vec<Term> {
    let mut found = Vec::new();
    system.pool.all(term, &mut |part| {
        if system.pool.is_closed(part) {
            found.push(part);
        }
        true
    });
    found
}

/// The term with one subterm replaced: by a donor, or by any symbol over donors.
fn changed(system: &mut System, term: Term, donors: &[Term], random: &mut Rng) -> Term {
    let arguments = system.pool.open(term).1;
    if !arguments.is_empty() && random.u8(..3) > 0 {
        let position = random.usize(..arguments.len());
        let argument = changed(system, arguments[position], donors, random);
        return system.pool.replace(term, position, argument);
    }
    let donor = donors[random.usize(..donors.len())];
    let symbols: Vec<_> = system.symbols().collect();
    let Some(&symbol) = random.choice(&symbols).filter(|_| random.bool()) else {
        return donor;
    };
    let mut arguments = vec![donor; system.arities[symbol.index()]];
    if let Some(position) = random.choice(0..arguments.len()) {
        arguments[position] = term;
    }
    system.pool.make(Head::Symbol(symbol), &arguments)
}

/// Sets the goal to a rule's left side against a reduct of an instance of it, and returns that instance.
fn new_goal(oracle: &mut Oracle, random: &mut Rng) -> Option<Substitution> {
    let left = random.choice(&oracle.system.rules)?.left;
    let operator = oracle.system.goal.first()?.operator;
    let variables = oracle.system.variables_of([left]);
    let solution = random.choice(oracle.substitutions(&variables, Kind::Ground, SUBSTITUTIONS))?;
    let mut right = oracle.system.pool.instance(left, &solution);
    for _ in 0..8 * SIZE {
        match random.choice(oracle.successors(right)) {
            Some(next) if oracle.system.pool.size(next) <= 32 * SIZE => right = next,
            _ => break,
        }
    }
    oracle.system.goal = vec![Equation {
        left,
        operator,
        right,
    }];
    Some(solution)
}
