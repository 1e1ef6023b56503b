//! The properties of programs and goals that calculi require, or need for completeness.

mod overlap;
mod report;
pub(crate) mod trees;

use narrowcert_kernel::{Dialect, Head, Operator, VariableId};
pub use report::{TreeView, call_graph, definitional_trees};

use crate::terms::Walk;
use crate::{Program, Refusal, Store, Template, Term};

/// A property of a program or a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// There are no rules.
    NoRules,
    /// No rule has a condition.
    Unconditional,
    /// No variable occurs twice in a left-hand side.
    LeftLinear,
    /// No call occurs among the arguments of a left-hand side.
    ConstructorBased,
    /// No left-hand side unifies with another, or with a proper part of one.
    NonOverlapping,
    /// Every variable of a rule occurs in its left-hand side.
    NoExtraVariables,
    /// Every variable of a right-hand side occurs in the left-hand side or a condition.
    DeterminedRightSides,
    /// Every variable of a left-hand side has all bound variables in scope as arguments (Marin 2000, Def. 49).
    FullyExtended,
    /// No applicative left-hand side applies a variable.
    NoAppliedPatternVariables,
    /// Every function has a definitional tree with one rule at each leaf.
    InductivelySequential,
    /// Every function has a definitional tree, whose leaves may have several rules.
    OverlappingSequential,
    /// Confluence follows from orthogonality. Where this fails, confluence is unknown, not refuted.
    Confluent,
    /// The right side of each non-strict equation of the goal is a ground normal form.
    RightNormalGoal,
    /// The right side of each equation of the goal, `==` aside, is a ground constructor term.
    GoalReducesToValues,
}

impl Property {
    /// Every property.
    pub const ALL: &[Property] = &[
        Property::NoRules,
        Property::Unconditional,
        Property::LeftLinear,
        Property::ConstructorBased,
        Property::NonOverlapping,
        Property::NoExtraVariables,
        Property::DeterminedRightSides,
        Property::FullyExtended,
        Property::NoAppliedPatternVariables,
        Property::InductivelySequential,
        Property::OverlappingSequential,
        Property::Confluent,
        Property::RightNormalGoal,
        Property::GoalReducesToValues,
    ];

    /// What a program or goal with the property is called.
    pub fn name(self) -> &'static str {
        match self {
            Property::NoRules => "no rules",
            Property::Unconditional => "unconditional",
            Property::LeftLinear => "left-linear",
            Property::ConstructorBased => "constructor-based",
            Property::NonOverlapping => "non-overlapping",
            Property::NoExtraVariables => "no extra variables",
            Property::DeterminedRightSides => "extra variables in conditions",
            Property::FullyExtended => "fully extended",
            Property::NoAppliedPatternVariables => "no applied variable in a pattern",
            Property::InductivelySequential => "inductively sequential",
            Property::OverlappingSequential => "overlapping inductively sequential",
            Property::Confluent => "confluent",
            Property::RightNormalGoal => "right-normal goal",
            Property::GoalReducesToValues => "goal with ground values on the right",
        }
    }

    /// Finds the first rule or equation that lacks the property.
    pub fn check(self, program: &Program) -> Result<(), Refusal> {
        let all = |properties: &[Property]| {
            properties
                .iter()
                .try_for_each(|property| property.check(program))
        };
        match self {
            Property::NonOverlapping => overlap::first(program),
            Property::InductivelySequential | Property::OverlappingSequential => {
                all(&[
                    Property::LeftLinear,
                    Property::ConstructorBased,
                    Property::FullyExtended,
                ])?;
                trees::check(program, self == Property::OverlappingSequential)
            }
            Property::Confluent => all(&[Property::LeftLinear, Property::NonOverlapping])
                .and_then(|()| each_rule(program, |rule| unstable_condition(program, rule)))
                .map_err(|why| {
                    Refusal::new(format!("confluence is unknown, since {why}"), why.rules)
                }),
            Property::RightNormalGoal | Property::GoalReducesToValues => self.check_goal(program),
            _ => each_rule(program, |rule| self.violation(program, rule)),
        }
    }

    /// The rest of the sentence "rule n …", if the rule lacks the property.
    fn violation(self, program: &Program, rule: &Template) -> Option<String> {
        let name = |x: VariableId| variable_name(program, rule, x);
        match self {
            Property::NoRules => Some("is one too many: unification takes no rules".to_owned()),
            Property::Unconditional => {
                (!rule.conditions.is_empty()).then(|| "has a condition".to_owned())
            }
            Property::LeftLinear => {
                let mut seen = vec![false; rule.variables.len()];
                let twice = occurrences(&rule.left)
                    .into_iter()
                    .find(|o| std::mem::replace(&mut seen[o.0.index()], true))?;
                Some(format!(
                    "is not left-linear: {} occurs twice",
                    name(twice.0)
                ))
            }
            Property::ConstructorBased => {
                let symbol = arguments(&rule.left)
                    .iter()
                    .find_map(|t| call_in(program, t))?;
                Some(format!(
                    "is not constructor-based: its pattern has the defined symbol {symbol}"
                ))
            }
            Property::NoExtraVariables => {
                let extra = (0..rule.variables.len() as u32)
                    .map(VariableId)
                    .find(|&x| !occurs(x, &rule.left))?;
                Some(format!(
                    "has an extra variable: {} is not in its left-hand side",
                    name(extra)
                ))
            }
            Property::DeterminedRightSides => {
                let sides = || {
                    rule.conditions
                        .iter()
                        .flat_map(|c| [&c.left, &c.right])
                        .chain([&rule.left])
                };
                let free = Store::default()
                    .variables(&rule.right)
                    .into_iter()
                    .find(|&x| !sides().any(|t| occurs(x, t)))?;
                Some(format!(
                    "has an extra variable: {} is in its right-hand side only",
                    name(free)
                ))
            }
            Property::FullyExtended => {
                let short = occurrences(&rule.left)
                    .into_iter()
                    .find(|&(_, arguments, binders)| arguments < binders)?;
                Some(format!(
                    "is not fully extended: {} lacks a bound variable as an argument",
                    name(short.0)
                ))
            }
            Property::NoAppliedPatternVariables => {
                let is_applied =
                    |t: &Term| t.head() == Head::Apply && t.arguments()[0].variable().is_some();
                let found = Store::default().any(&rule.left, |t| !t.is_ground(), is_applied);
                found.then(|| "applies a variable in its left-hand side".to_owned())
            }
            _ => None,
        }
    }

    fn check_goal(self, program: &Program) -> Result<(), Refusal> {
        for (number, equation) in (1..)
            .zip(program.goal())
            .filter(|(_, e)| e.operator != Operator::Strict)
        {
            let cause = if !equation.right.is_ground() {
                "has a variable".to_owned()
            } else if self == Property::GoalReducesToValues {
                let Some(symbol) = call_in(program, &equation.right) else {
                    continue;
                };
                format!("has the defined symbol {symbol}")
            } else {
                let Some(rule) = overlap::redex_in(program, &equation.right) else {
                    continue;
                };
                format!("can be rewritten by rule {}", rule + 1)
            };
            let wanted = if self == Property::RightNormalGoal {
                "right-normal"
            } else {
                "a reduction to a value"
            };
            let message = format!(
                "the goal is not {wanted}: the right side of its equation {number} {cause}"
            );
            return Err(Refusal::new(message, []));
        }
        Ok(())
    }
}

pub(crate) fn each_rule(
    program: &Program,
    violation: impl Fn(&Template) -> Option<String>,
) -> Result<(), Refusal> {
    let found = program
        .rules()
        .iter()
        .enumerate()
        .find_map(|(position, rule)| Some((position, violation(rule)?)));
    found.map_or(Ok(()), |(position, what)| {
        Err(Refusal::new(
            format!("rule {} {what}", position + 1),
            [position],
        ))
    })
}

fn variable_name<'a>(program: &'a Program, rule: &Template, variable: VariableId) -> &'a str {
    rule.variables[variable.index()]
        .1
        .map_or("_", |x| &program.problem().variables[x.index()].name)
}

fn occurs(variable: VariableId, term: &Term) -> bool {
    Store::default().occurs(variable, term)
}

/// The arguments of a left-hand side, curried or not.
fn arguments(left: &Term) -> Vec<Term> {
    if left.head() == Head::Apply {
        Store::default().spine(left).1
    } else {
        left.arguments().to_vec()
    }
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
fn call_in<'a>(program: &'a Program, term: &Term) -> Option<&'a str> {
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

/// Orthogonal rules are confluent if they choose no value for an extra variable, and if each condition stays
/// true when its sides are rewritten: it asks for a value, or for a given ground one.
fn unstable_condition(program: &Program, rule: &Template) -> Option<String> {
    let is_value = |t: &Term| t.is_ground() && !t.has_call();
    if let Some(extra) = Store::default()
        .variables(&rule.right)
        .into_iter()
        .find(|&x| !occurs(x, &rule.left))
    {
        return Some(format!(
            "has the extra variable {} in its right-hand side",
            variable_name(program, rule, extra)
        ));
    }
    let is_stable = |c: &crate::Condition| match c.operator {
        Operator::Strict | Operator::StrictlyReduces => true,
        Operator::Equal => is_value(&c.left) || is_value(&c.right),
        _ => is_value(&c.right),
    };
    (!rule.conditions.iter().all(is_stable))
        .then(|| "has a condition that rewriting may falsify".to_owned())
}

/// The adjective for a dialect.
pub fn dialect_name(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::FirstOrder => "first-order",
        Dialect::Applicative => "applicative",
        _ => "higher-order",
    }
}
