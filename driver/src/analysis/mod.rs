//! Decides the properties of programs and goals that calculi require, or need for completeness.

mod confluence;
mod overlap;
mod report;
mod rules;
pub(crate) mod trees;

pub use confluence::{Confluence, Criterion, confluence, termination};
use narrowcert_kernel::{Dialect, Operator};
pub use report::{TreeView, call_graph, definitional_trees};
pub(crate) use rules::each_rule;
pub use rules::occurrences;

use crate::{Program, Property, Refusal, Term};

impl Property {
    /// Finds the first rule or equation that lacks the property.
    pub fn check(self, program: &Program) -> Result<(), Refusal> {
        match self {
            Property::NoRules => rules::none(program),
            Property::Unconditional => rules::unconditional(program),
            Property::LeftLinear => rules::left_linear(program),
            Property::ConstructorBased => rules::constructor_based(program),
            Property::NonOverlapping => overlap::first(program),
            Property::NoExtraVariables => rules::no_extra_variables(program),
            Property::DeterminedRightSides => rules::determined_right_sides(program),
            Property::FullyExtended => rules::fully_extended(program),
            Property::NoAppliedPatternVariables => rules::no_applied_pattern_variables(program),
            Property::InductivelySequential | Property::OverlappingSequential => {
                rules::left_linear(program)?;
                rules::constructor_based(program)?;
                rules::fully_extended(program)?;
                trees::check(program, self == Property::OverlappingSequential)
            }
            Property::Confluent => match confluence(program) {
                Confluence::Shown(_) => Ok(()),
                Confluence::Refuted(why) | Confluence::Unknown(why) => Err(why),
            },
            Property::RightNormalGoal => each_right_side(program, "right-normal", |right| {
                let rule = overlap::redex_in(program, right)?;
                Some(format!("can be rewritten by rule {}", rule + 1))
            }),
            Property::GoalReducesToValues => {
                each_right_side(program, "a reduction to a value", |right| {
                    let symbol = rules::call_in(program, right)?;
                    Some(format!("has the defined symbol {symbol}"))
                })
            }
            Property::Terminating => termination(program).map(drop),
            Property::LevelConfluent => confluence::level_confluent(program),
            Property::NoStrictnessWithExtraVariables => {
                rules::no_strictness_with_extra_variables(program)
            }
        }
    }
}

/// Requires that the right side of each equation of the goal, `==` aside, is ground and has no `fault`.
/// A goal of which that is so is `wanted`.
fn each_right_side(
    program: &Program,
    wanted: &str,
    fault: impl Fn(&Term) -> Option<String>,
) -> Result<(), Refusal> {
    for (number, equation) in (1..).zip(program.goal()) {
        let cause = match equation.operator {
            Operator::Strict => None,
            _ if equation.right.is_ground() => fault(&equation.right),
            _ => Some("has a variable".to_owned()),
        };
        if let Some(cause) = cause {
            let message = format!(
                "the goal is not {wanted}: the right side of its equation {number} {cause}"
            );
            return Err(Refusal::new(message, []));
        }
    }
    Ok(())
}

/// The adjective for a dialect.
pub fn dialect_name(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::FirstOrder => "first-order",
        Dialect::Applicative => "applicative",
        _ => "higher-order",
    }
}
