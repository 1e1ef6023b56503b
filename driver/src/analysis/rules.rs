//! The properties that a program has if each of its rules has them.

use narrowcert_kernel::{Dialect, Head, Operator, VariableId};

use crate::terms::Walk;
use crate::{Program, Refusal, Store, Template, Term};

/// Requires that no rule has a `violation`, which is the rest of the sentence "rule n …".
pub(crate) fn each_rule(
    program: &Program,
    violation: impl Fn(&Template) -> Option<String>,
) -> Result<(), Refusal> {
    for (position, rule) in program.rules().iter().enumerate() {
        if let Some(what) = violation(rule) {
            return Err(Refusal::new(
                format!("rule {} {what}", position + 1),
                [position],
            ));
        }
    }
    Ok(())
}

pub(super) fn none(program: &Program) -> Result<(), Refusal> {
    each_rule(program, |_| {
        Some("is one too many: unification takes no rules".to_owned())
    })
}

pub(super) fn unconditional(program: &Program) -> Result<(), Refusal> {
    each_rule(program, |rule| {
        rule.conditions.first()?;
        Some("has a condition".to_owned())
    })
}

pub(super) fn left_linear(program: &Program) -> Result<(), Refusal> {
    each_rule(program, |rule| {
        let mut seen = vec![false; rule.variables.len()];
        for (variable, _, _) in occurrences(&rule.left) {
            if seen[variable.index()] {
                let name = variable_name(program, rule, variable);
                return Some(format!("is not left-linear: {name} occurs twice"));
            }
            seen[variable.index()] = true;
        }
        None
    })
}

pub(super) fn constructor_based(program: &Program) -> Result<(), Refusal> {
    each_rule(program, |rule| {
        let patterns = match rule.left.head() {
            Head::Apply => Store::default().spine(&rule.left).1,
            _ => rule.left.arguments().to_vec(),
        };
        let symbol = patterns
            .iter()
            .find_map(|pattern| call_in(program, pattern))?;
        Some(format!(
            "is not constructor-based: its pattern has the defined symbol {symbol}"
        ))
    })
}

pub(super) fn no_extra_variables(program: &Program) -> Result<(), Refusal> {
    each_rule(program, |rule| {
        let mut variables = (0..rule.variables.len() as u32).map(VariableId);
        let on_the_left = variables_in([&rule.left]);
        let extra = variables.find(|variable| !on_the_left.contains(variable))?;
        let name = variable_name(program, rule, extra);
        Some(format!(
            "has an extra variable: {name} is not in its left-hand side"
        ))
    })
}

pub(super) fn determined_right_sides(program: &Program) -> Result<(), Refusal> {
    each_rule(program, |rule| {
        let determined = variables_in(rule.sides_of_conditions().chain([&rule.left]));
        let mut on_the_right = Store::default().variables(&rule.right).into_iter();
        let free = on_the_right.find(|variable| !determined.contains(variable))?;
        let name = variable_name(program, rule, free);
        Some(format!(
            "has an extra variable: {name} is in its right-hand side only"
        ))
    })
}

pub(super) fn fully_extended(program: &Program) -> Result<(), Refusal> {
    each_rule(program, |rule| {
        let mut all = occurrences(&rule.left).into_iter();
        let (short, _, _) = all.find(|&(_, arguments, binders)| arguments < binders)?;
        let name = variable_name(program, rule, short);
        Some(format!(
            "is not fully extended: {name} lacks a bound variable as an argument"
        ))
    })
}

pub(super) fn no_applied_pattern_variables(program: &Program) -> Result<(), Refusal> {
    let is_applied =
        |term: &Term| term.head() == Head::Apply && term.arguments()[0].variable().is_some();
    each_rule(program, |rule| {
        let found = Store::default().any(&rule.left, |part| !part.is_ground(), is_applied);
        found.then(|| "applies a variable in its left-hand side".to_owned())
    })
}

/// Whether no condition of a rule has a λ, or a higher-order variable with arguments.
pub(super) fn has_first_order_conditions(rule: &Template) -> bool {
    let is_higher_order = |term: &Term| {
        matches!(term.head(), Head::Lambda(_))
            || (term.variable().is_some() && !term.arguments().is_empty())
    };
    let mut sides = rule.sides_of_conditions();
    !sides.any(|side| Store::default().any(side, |_| true, is_higher_order))
}

impl Template {
    fn sides_of_conditions(&self) -> impl Iterator<Item = &Term> {
        self.conditions.iter().flat_map(|it| [&it.left, &it.right])
    }

    /// Whether it applies a higher-order variable to anything but bound variables, as `at(F, X) -> F(X)`
    /// does. Only such a rule can put a call for a bound variable.
    pub fn applies_variable_to_term(&self) -> bool {
        let is_application = |term: &Term| {
            term.variable().is_some() && term.arguments().iter().any(|it| it.as_bound().is_none())
        };
        let mut terms = self.sides_of_conditions().chain([&self.right]);
        terms.any(|term| Store::default().any(term, |part| !part.is_ground(), is_application))
    }
}

pub(super) fn variable_name<'a>(
    program: &'a Program,
    rule: &Template,
    variable: VariableId,
) -> &'a str {
    match rule.variables[variable.index()] {
        (_, Some(namesake)) => &program.problem().variables[namesake.index()].name,
        (_, None) => "_",
    }
}

fn variables_in<'a>(
    terms: impl IntoIterator<Item = &'a Term>,
) -> rustc_hash::FxHashSet<VariableId> {
    let variables = |term| Store::default().variables(term);
    terms.into_iter().flat_map(variables).collect()
}

/// Each occurrence of a variable in a pattern, with its number of arguments and of binders in scope.
pub fn occurrences(pattern: &Term) -> Vec<(VariableId, usize, usize)> {
    let mut found = Vec::new();
    let mut pending = vec![(pattern, 0)];
    while let Some((term, binders)) = pending.pop() {
        if let Some(variable) = term.variable() {
            found.push((variable, term.arguments().len(), binders));
        } else if !term.is_ground() {
            let binders = binders + usize::from(matches!(term.head(), Head::Lambda(_)));
            pending.extend(term.arguments().iter().rev().map(|t| (t, binders)));
        }
    }
    found
}

/// The name of a defined symbol that occurs in a term with all its arguments.
pub(super) fn call_in<'a>(program: &'a Program, term: &Term) -> Option<&'a str> {
    let walk = Walk::new();
    let mut pending = vec![term.clone()];
    while let Some(term) = pending.pop() {
        if term.has_call() && walk.enters(&term) {
            let (head, arguments) = match program.problem().dialect {
                Dialect::Applicative => Store::default().spine(&term),
                _ => (term.clone(), term.arguments().to_vec()),
            };
            match head.symbol() {
                Some(f) if head.is_call() && arguments.len() >= program.arity(f) => {
                    return Some(&program.symbol(f).name);
                }
                _ => pending.extend(arguments),
            }
        }
    }
    None
}

pub(super) fn no_strictness_with_extra_variables(program: &Program) -> Result<(), Refusal> {
    let problem = program.problem();
    let conditions = problem.rules.iter().flat_map(|rule| &rule.conditions);
    let mut operators = conditions.chain(&problem.goal).map(|it| it.operator);
    if !operators.any(|it| matches!(it, Operator::Strict | Operator::StrictlyReduces)) {
        return Ok(());
    }
    no_extra_variables(program)
        .map_err(|why| Refusal::new(format!("an equation is strict, and {why}"), why.rules))
}
