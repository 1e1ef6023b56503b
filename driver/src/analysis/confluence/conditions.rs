//! When the conditions and extra variables of orthogonal rules leave them confluent.
//!
//! Suzuki, Middeldorp and Ida (1995) show that orthogonal rules are level-confluent if each condition
//! is `s |> p` with a linear constructor pattern `p` over new variables, and if the extra variables of a
//! right side get their values in that way, from left to right. Other conditions come to the same:
//!
//! - `s = v`, for a ground value `v`, is `s |> v`;
//! - `s == t` is `eq(s, t) |> true`, with the orthogonal rules for the equality of values;
//! - `s >> p` is `s |> p, p == p`;
//! - conditions that share no variable with the rule's sides, not even through other conditions, are
//!   either always true or always false.

use narrowcert_kernel::{Head, Operator, Part, VariableId};

use super::super::rules::{occurrences, variable_name};
use crate::{Condition, Program, Refusal, Store, Template, Term};

fn variables(term: &Term) -> Vec<VariableId> {
    Store::default().variables(term)
}

fn variables_of_condition(condition: &Condition) -> Vec<VariableId> {
    [variables(&condition.left), variables(&condition.right)].concat()
}

/// Requires that every rule is of the form above.
pub(super) fn are_stable(program: &Program) -> Result<(), Refusal> {
    let binds_calls = program
        .rules()
        .iter()
        .any(Template::applies_variable_to_term);
    let rules = program.rules().iter().zip(&program.problem().rules);
    for (position, (rule, written)) in rules.enumerate() {
        let cause = if written.shape.contains(&Part::Open) && !rule.conditions.is_empty() {
            has_disjunction_of_unstable(rule)
        } else {
            instability(program, rule)
        };
        let is_strict = |condition: &Condition| {
            matches!(
                condition.operator,
                Operator::Strict | Operator::StrictlyReduces
            )
        };
        // `λx. check(x)` may reduce to `λx. ok` although `check(loop)` is stuck.
        let is_fragile = binds_calls && rule.conditions.iter().any(is_strict);
        let fragile = "has a strict condition, which fails when a call is put for a bound variable";
        if let Some(cause) = cause.or(is_fragile.then(|| fragile.to_owned())) {
            return Err(Refusal::new(
                format!("rule {} {cause}", position + 1),
                [position],
            ));
        }
    }
    Ok(())
}

/// In a disjunction no condition is sure to bind a variable, so the rule may have no extra one.
fn has_disjunction_of_unstable(rule: &Template) -> Option<String> {
    let known = variables(&rule.left);
    let is_closed = (0..rule.variables.len() as u32).all(|x| known.contains(&VariableId(x)));
    let is_stable = is_closed && rule.conditions.iter().all(only_tests);
    (!is_stable).then(|| "has a disjunction that rewriting may falsify".to_owned())
}

/// The rest of the sentence "rule n …", if the rule is not of the form above.
fn instability(program: &Program, rule: &Template) -> Option<String> {
    let on_the_left = variables(&rule.left);
    let mut extra = variables(&rule.right);
    extra.retain(|variable| !on_the_left.contains(variable));
    let undetermined = |variable: VariableId| {
        let name = variable_name(program, rule, variable);
        Some(format!(
            "has the extra variable {name} in its right-hand side"
        ))
    };

    // The variables met so far.
    let mut known = on_the_left;
    for condition in connected(rule) {
        let mut inputs = variables(&condition.left);
        let binds = is_new_pattern(condition, &[&known[..], &inputs].concat());
        if !binds {
            inputs.extend(variables(&condition.right));
        }
        if let Some(&variable) = extra.first()
            && inputs.iter().any(|input| !known.contains(input))
        {
            return undetermined(variable);
        }
        if !binds && !only_tests(condition) {
            return Some("has a condition that rewriting may falsify".to_owned());
        }
        known.extend(variables_of_condition(condition));
    }
    let unbound = extra.into_iter().find(|variable| !known.contains(variable));
    unbound.and_then(undetermined)
}

/// The conditions that share a variable with a side of the rule, directly or through other conditions.
fn connected(rule: &Template) -> Vec<&Condition> {
    let mut reached = [variables(&rule.left), variables(&rule.right)].concat();
    let touches = |condition: &Condition, reached: &[VariableId]| {
        variables_of_condition(condition)
            .iter()
            .any(|x| reached.contains(x))
    };
    let mut apart: Vec<&Condition> = rule.conditions.iter().collect();
    while let Some(position) = apart.iter().position(|it| touches(it, &reached)) {
        reached.extend(variables_of_condition(apart.swap_remove(position)));
    }
    rule.conditions
        .iter()
        .filter(|it| touches(it, &reached))
        .collect()
}

/// Whether a condition asks for a value, or for a given ground one.
fn only_tests(condition: &Condition) -> bool {
    let is_value = |term: &Term| term.is_ground() && !term.has_call();
    match condition.operator {
        Operator::Strict | Operator::StrictlyReduces => true,
        Operator::Equal => is_value(&condition.left) || is_value(&condition.right),
        _ => is_value(&condition.right),
    }
}

/// Whether a condition is `s |> p` or `s >> p`, for a linear first-order constructor pattern `p` that has
/// none of the `known` variables.
fn is_new_pattern(condition: &Condition, known: &[VariableId]) -> bool {
    let pattern = &condition.right;
    let is_higher_order = |term: &Term| match term.head() {
        Head::Lambda(_) => true,
        Head::Apply => term.arguments()[0].variable().is_some(),
        _ => term.variable().is_some() && !term.arguments().is_empty(),
    };
    let own = variables(pattern);
    matches!(
        condition.operator,
        Operator::Reduces | Operator::StrictlyReduces
    ) && !pattern.has_call()
        && !Store::default().any(pattern, |part| !part.is_ground(), is_higher_order)
        && occurrences(pattern).len() == own.len()
        && own.iter().all(|variable| !known.contains(variable))
}
