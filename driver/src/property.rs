//! The names of the properties of programs and goals. `analysis` decides them.

use std::str::FromStr;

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
    /// One of the criteria of [`confluence`](crate::confluence) applies. Where none does, the rules may still be confluent.
    Confluent,
    /// The right side of each non-strict equation of the goal is a ground normal form.
    RightNormalGoal,
    /// The right side of each equation of the goal, `==` aside, is a ground constructor term.
    GoalReducesToValues,
    /// [`termination`](crate::termination) finds an order. Where it finds none, the rules may still terminate.
    Terminating,
    /// The rules are known to be confluent at each level of conditions (Marin 2000, Def. 22).
    LevelConfluent,
    /// Either no rule has an extra variable, or no equation of the goal or of a condition is strict.
    NoStrictnessWithExtraVariables,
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
        Property::Terminating,
        Property::LevelConfluent,
        Property::NoStrictnessWithExtraVariables,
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
            Property::Terminating => "terminating",
            Property::LevelConfluent => "level-confluent",
            Property::NoStrictnessWithExtraVariables => "no strictness with extra variables",
        }
    }
}

impl FromStr for Property {
    type Err = String;

    fn from_str(text: &str) -> Result<Property, String> {
        let words = |name: &str| name.to_lowercase().replace(['-', '_'], " ");
        let mut all = Property::ALL.iter().copied();
        all.find(|property| words(property.name()) == words(text))
            .ok_or_else(|| {
                let names: Vec<&str> = Property::ALL.iter().map(|it| it.name()).collect();
                format!("the properties are: {}", names.join(", "))
            })
    }
}
