//! Whether a claim is about the program and the goal that the user has in mind.

use std::collections::HashMap;

use narrowcert_kernel::{Problem, Role, Symbol};
use narrowcert_syntax::{
    Diagnostic, Elaborated, Goal, Numerals, Printer, Program, curry_goal, is_lowered,
};
use narrowcert_theory::{Head, Op};

use crate::comparison::{Comparison, Variables};

/// How many symbols of a term a message shows.
const SHOWN: usize = 60;
/// How many symbols of a claim's goal are read back, for a file that has no goal.
const READ_BACK: usize = 1 << 22;

/// What comes of holding a claimed problem against a file.
pub(crate) enum Likeness {
    /// It is this goal of the file, and the file's reading of it in the claim's dialect.
    Same(Box<(Goal, Elaborated)>),
    /// The text says how it differs.
    Different(String),
}

/// The program of a claim, as a file.
pub(crate) fn own_program(
    claimed: &Problem,
    numerals: Option<&Numerals>,
) -> Result<Program, Diagnostic> {
    if is_lowered(claimed) {
        let message = "the certificate is of a lowered program, so --goal needs --program";
        return Err(Diagnostic::new(message));
    }
    let text = Printer::new(claimed).numerals(numerals).program();
    Program::parse("the certificate's program", &text)
}

/// Compares a problem that the kernel has accepted with `file` and `goal`. Without `goal`, any goal of
/// the file will do, and if the file has none, any goal at all.
pub(crate) fn compare(
    claimed: &Problem,
    file: &Program,
    goal: Option<&str>,
) -> Result<Likeness, Diagnostic> {
    let lowered = is_lowered(claimed).then(|| file.lowered());
    let file = lowered.as_ref().unwrap_or(file);
    let printer = Printer::new(claimed).numerals(file.numerals());
    let candidates: Vec<Goal> = match goal {
        Some(text) => vec![file.parse_goal(text)?],
        // A module is no list of goals, so any expression over it will do.
        None if file.is_curry() => {
            let stated = curry_goal(claimed).map(|text| file.parse_goal(text));
            stated.into_iter().flatten().collect()
        }
        None if file.goals().is_empty() => {
            let stated = file.parse_goal(&printer.budget(READ_BACK).goal());
            stated.into_iter().collect()
        }
        None => file.goals().to_vec(),
    };

    let mut difference = None;
    for candidate in &candidates {
        let Ok(reading) = file.elaborate(Some(candidate), Some(claimed.dialect)) else {
            continue;
        };
        let wanted = &reading.problem;
        if !is_same_goal(claimed, wanted) {
            continue;
        }
        difference =
            rule_difference(claimed, wanted).or_else(|| symbol_difference(claimed, wanted));
        if difference.is_none() {
            return Ok(Likeness::Same(Box::new((candidate.clone(), reading))));
        }
    }
    // If no goal fits, the program is still the likelier cause.
    let difference = difference.or_else(|| program_difference(claimed, file, candidates.first()));
    if let Some(difference) = difference {
        let message = format!("it is about another program: {difference}");
        return Ok(Likeness::Different(message));
    }

    // A goal that does not fit its file is the user's slip, and no fault of the certificate.
    for candidate in candidates
        .iter()
        .filter(|_| lowered.is_none() || goal.is_some())
    {
        file.elaborate(Some(candidate), None)?;
    }
    let mut message = format!(
        "it is about another goal, `{}`",
        printer.budget(SHOWN).goal()
    );
    if goal.is_none() {
        message += "; to accept a goal that is not in the file, name it with --goal";
    }
    Ok(Likeness::Different(message))
}

fn is_same_goal(claimed: &Problem, wanted: &Problem) -> bool {
    let mut comparison = Comparison::new(claimed, wanted, Variables::ByName);
    claimed.shape == wanted.shape && comparison.equations(&claimed.goal, &wanted.goal)
}

fn program_difference(claimed: &Problem, file: &Program, goal: Option<&Goal>) -> Option<String> {
    if claimed.symbols.iter().any(is_pi) && !file.has_constraints() {
        return Some("it has constraints, and the file has none".to_owned());
    }
    let wanted = file.elaborate(goal, Some(claimed.dialect)).ok()?;
    if wanted.lowering.is_some() {
        // Which rules it must have depends on the goal.
        let is_alike = claimed.types.first() == wanted.problem.types.first();
        return (!is_alike).then(|| "only one of the two has the prelude".to_owned());
    }
    rule_difference(claimed, &wanted.problem)
}

fn rule_difference(claimed: &Problem, wanted: &Problem) -> Option<String> {
    if claimed.rules.len() != wanted.rules.len() {
        return Some(format!(
            "it has {} rules, not {}",
            claimed.rules.len(),
            wanted.rules.len()
        ));
    }
    for (number, (rule, wanted_rule)) in (1..).zip(claimed.rules.iter().zip(&wanted.rules)) {
        let mut comparison = Comparison::new(claimed, wanted, Variables::UpToRenaming);
        if !comparison.rules(rule, wanted_rule) {
            let rule = Printer::new(claimed).budget(SHOWN).rule(rule);
            return Some(format!("its rule {number} is `{rule}`"));
        }
    }
    None
}

/// A claim may have further constructors, and with constraints further numbers, which solvers bring in.
fn symbol_difference(claimed: &Problem, wanted: &Problem) -> Option<String> {
    let comparison = Comparison::new(claimed, wanted, Variables::UpToRenaming);
    let mut known = HashMap::new();
    for symbol in &wanted.symbols {
        known.insert(symbol.name.as_str(), symbol);
    }
    let pi = wanted.symbols.iter().find(|symbol| is_pi(symbol));
    for symbol in &claimed.symbols {
        let fits = match known.get(symbol.name.as_str()) {
            Some(known) => symbol.role == known.role && comparison.types(symbol.ty, known.ty),
            None if symbol.role == Role::External => {
                let is_number = matches!(Head::external(&symbol.name, 0), Head::Number(_));
                is_number && pi.is_some_and(|pi| comparison.types(symbol.ty, pi.ty))
            }
            None => symbol.role == Role::Constructor,
        };
        if !fits {
            let name = symbol.name.escape_debug();
            return Some(format!("its symbol `{name}` has another type or role"));
        }
    }
    None
}

/// Every file with constraints declares π, whose type is that of the numbers.
fn is_pi(symbol: &Symbol) -> bool {
    symbol.role == Role::External && symbol.name == Op::Pi.name()
}
