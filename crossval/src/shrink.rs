//! Shrinks a counterexample.
//!
//! The edits here know neither types nor classes. An ill-typed result does not load, and one outside the class
//! refutes nothing, so either is passed over.

use narrowcert_kernel::{Head, Role};

use crate::oracle::{Equation, Rule, Substitution, System, Term, look_up};
use crate::{Case, Subject};

/// Takes edits of the case for as long as `still_fails` gives the edited case back, perhaps with another solution.
/// `edits_of` is [`edits`] on a loaded case.
pub(crate) fn shrink(
    mut case: Case,
    edits_of: &dyn Fn(&Case) -> Vec<Case>,
    still_fails: &mut dyn FnMut(Case) -> Option<Case>,
) -> Case {
    let size = |case: &Case| (case.text.len(), case.solution.len());
    loop {
        let mut candidates = edits_of(&case);
        candidates.sort_by_key(size);
        candidates.dedup();
        let is_smaller = |candidate: &Case| size(candidate) < size(&case);
        match candidates
            .into_iter()
            .filter(is_smaller)
            .filter_map(&mut *still_fails)
            .find(is_smaller)
        {
            Some(smaller) => case = smaller,
            None => break,
        }
    }
    // Some declarations are needed, so the others go one at a time.
    for line in (0..case.text.lines().count())
        .rev()
        .filter(|_| case.has_declarations)
        .collect::<Vec<_>>()
    {
        let kept = case
            .text
            .split_inclusive('\n')
            .enumerate()
            .filter(|&(position, _)| position != line);
        let candidate = Case {
            text: kept.map(|(_, line)| line).collect(),
            ..case.clone()
        };
        case = still_fails(candidate).unwrap_or(case);
    }
    case
}

#[derive(Clone)]
struct Parts {
    rules: Vec<Rule>,
    goal: Vec<Equation>,
    solution: Substitution,
}

impl Parts {
    fn terms(&mut self) -> Vec<&mut Term> {
        fn sides(equations: &mut [Equation]) -> impl Iterator<Item = &mut Term> {
            equations
                .iter_mut()
                .flat_map(|equation| [&mut equation.left, &mut equation.right])
        }
        let rules = self.rules.iter_mut().flat_map(|rule| {
            [&mut rule.left, &mut rule.right]
                .into_iter()
                .chain(sides(&mut rule.conditions))
        });
        sides(&mut self.goal)
            .chain(self.solution.iter_mut().map(|binding| &mut binding.1))
            .chain(rules)
            .collect()
    }
}

/// The cases one edit away.
pub(crate) fn edits(subject: &mut Subject<'_>, has_declarations: bool) -> Vec<Case> {
    let system = &mut subject.oracle.system;
    let mut whole = Parts {
        rules: system.rules.clone(),
        goal: system.goal.clone(),
        solution: subject.given.clone(),
    };
    let terms: Vec<Term> = whole.terms().into_iter().map(|term| *term).collect();
    let mut edited = Vec::new();
    let mut edit = |change: &mut dyn FnMut(&mut Parts)| {
        let mut parts = whole.clone();
        change(&mut parts);
        edited.push(parts);
    };
    for (position, rule) in whole.rules.iter().enumerate() {
        edit(&mut |parts| drop(parts.rules.remove(position)));
        (0..rule.conditions.len()).for_each(|condition| {
            edit(&mut |parts| _ = parts.rules[position].conditions.remove(condition))
        });
    }
    for (position, &equation) in whole.goal.iter().enumerate() {
        edit(&mut |parts| _ = parts.goal.remove(position));
        // A part of the left side against a part of the right.
        for left in system
            .pool
            .open(equation.left)
            .1
            .into_iter()
            .chain([equation.left])
        {
            for right in system.pool.open(equation.right).1 {
                edit(&mut |parts| {
                    parts.goal[position] = Equation {
                        left,
                        right,
                        ..equation
                    }
                });
            }
        }
    }
    let mut atoms: Vec<Term> = Vec::new();
    for symbol in system.symbols() {
        if system.arities[symbol.index()] == 0
            && system.signature.symbols[symbol.index()].role != Role::External
        {
            atoms.push(system.pool.make(Head::Symbol(symbol), &[]));
        }
    }
    for (position, &term) in terms.iter().enumerate() {
        for simpler in simpler(system, term, &atoms) {
            edit(&mut |parts| *parts.terms()[position] = simpler);
        }
    }
    // Edits that must be made everywhere at once: a term for a simpler one, a variable for its value, and an
    // argument taken from a symbol.
    let mut parts_of = Vec::new();
    terms.iter().for_each(|&term| {
        _ = system
            .pool
            .all(term, &mut |part| (parts_of.push(part), true).1)
    });
    parts_of.sort_unstable();
    parts_of.dedup();
    for &part in &parts_of {
        let (head, arguments) = system.pool.open(part);
        let value = if let Head::Variable(variable) = head {
            look_up(&whole.solution, variable)
        } else {
            None
        };
        for new in arguments.iter().chain(&atoms).copied().chain(value) {
            edit(&mut |parts| {
                everywhere(system, parts, &mut |_, term| {
                    if term == part { new } else { term }
                })
            });
        }
    }
    for symbol in system.symbols().filter(|_| !has_declarations) {
        for position in 0..system.arities[symbol.index()] {
            let mut without_argument = |system: &mut System, term| match system.pool.open(term) {
                (head, mut arguments)
                    if head == Head::Symbol(symbol) && position < arguments.len() =>
                {
                    arguments.remove(position);
                    system.pool.make(head, &arguments)
                }
                _ => term,
            };
            edit(&mut |parts| everywhere(system, parts, &mut without_argument));
        }
    }
    let write = |parts: &Parts, declared| {
        Case::write(system, &parts.rules, &parts.goal, &parts.solution, declared)
    };
    let undeclared = has_declarations.then(|| write(&whole, false));
    edited
        .iter()
        .filter(|parts| !parts.goal.is_empty())
        .map(|parts| write(parts, has_declarations))
        .chain(undeclared)
        .collect()
}

/// The terms in which one part is replaced by an argument of its own or by a constant.
fn simpler(system: &mut System, term: Term, atoms: &[Term]) -> Vec<Term> {
    let (head, arguments) = system.pool.open(term);
    let mut found = if matches!(head, Head::Lambda(_)) {
        Vec::new()
    } else {
        [&arguments[..], atoms].concat()
    };
    for (position, &argument) in arguments.iter().enumerate() {
        let inner = crate::deep(|| simpler(system, argument, atoms));
        found.extend(
            inner
                .into_iter()
                .map(|inner| system.pool.replace(term, position, inner)),
        );
    }
    found
}

fn everywhere(
    system: &mut System,
    parts: &mut Parts,
    change: &mut dyn FnMut(&mut System, Term) -> Term,
) {
    fn inside_out(
        system: &mut System,
        term: Term,
        change: &mut dyn FnMut(&mut System, Term) -> Term,
    ) -> Term {
        let (head, mut arguments) = system.pool.open(term);
        arguments
            .iter_mut()
            .for_each(|argument| *argument = crate::deep(|| inside_out(system, *argument, change)));
        let term = system.pool.make(head, &arguments);
        change(system, term)
    }
    parts
        .terms()
        .into_iter()
        .for_each(|term| *term = inside_out(system, *term, change));
}
