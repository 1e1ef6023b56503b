//! Holds a problem and options against a description: whether the calculus takes them, and what it then covers.

use std::rc::Rc;

use narrowcert_kernel::{Logic, Operator, Problem, Role};

use crate::analysis::each_rule;
use crate::step::is_same_label;
use crate::{
    Confluence, Description, Options, OwnedDescription, Program, Property, Refusal, Selecting,
    Selection, Solutions, confluence, dialect_name,
};

impl Description {
    /// Reads a problem, or says why it or the options are not for this calculus.
    pub fn admit(&self, problem: Rc<Problem>, options: &Options) -> Result<Program, Refusal> {
        OwnedDescription::from(self).admit(problem, options)
    }

    /// The solutions that an exhausted search with these options covers, or why answers may be missing.
    pub fn covers(&self, program: &Program, options: &Options) -> Result<Solutions, Refusal> {
        OwnedDescription::from(self).covers(program, options)
    }
}

impl Options {
    /// Whether a calculus has these options.
    pub fn validate(&self, calculus: &Description) -> Result<(), Refusal> {
        OwnedDescription::from(calculus).validate(self)
    }
}

impl OwnedDescription {
    /// Reads a problem, or says why it or the options are not for this calculus.
    pub fn admit(&self, problem: Rc<Problem>, options: &Options) -> Result<Program, Refusal> {
        self.validate(options)?;
        let program = Program::new(problem, options);
        self.takes(&program, options)?;
        Ok(program)
    }

    /// Whether a problem is in the calculus's class, but for the properties that the options drop.
    pub fn takes(&self, program: &Program, options: &Options) -> Result<(), Refusal> {
        admit(self, program, options)
    }

    /// Whether the calculus has these options.
    pub fn validate(&self, options: &Options) -> Result<(), Refusal> {
        for name in &options.without {
            let labels = self.inferences.iter().map(|rule| rule.label());
            if !labels.clone().any(|label| is_same_label(label, name)) {
                return Err(self.has_no("rule", name, labels));
            }
        }
        for with in &options.with {
            let names = self
                .extensions
                .iter()
                .map(|extension| extension.name.as_str());
            if !names.clone().any(|name| name == with) {
                return Err(self.has_no("option --with", with, names));
            }
        }
        for property in options
            .dropped
            .iter()
            .filter(|it| self.requires.contains(it))
        {
            if !self.runs_without(*property) {
                return Err(Refusal::usage(format!(
                    "the rules of {} make no sense unless the problem is {}, so that cannot be dropped",
                    self.name,
                    property.name()
                )));
            }
        }
        match &options.selection {
            Selection::Default | Selection::Leftmost => Ok(()),
            Selection::Named(given) if !self.strategies.contains(given) => {
                let own = self.strategies.iter().map(String::as_str);
                let common = [
                    "leftmost",
                    "rightmost",
                    "random:SEED",
                    "positions such as 1,3,2",
                ];
                Err(self.has_no("selection strategy", given, own.chain(common)))
            }
            _ if self.selecting == Selecting::Fixed => Err(Refusal::usage(format!(
                "the rules of {} apply to the leftmost equation only",
                self.name
            ))),
            _ => Ok(()),
        }
    }

    /// Whether the calculus's rules can be applied to a problem that lacks a property which it requires.
    /// GORC is defined for linear constructor patterns only, and other properties say which rules exist.
    pub fn runs_without(&self, property: Property) -> bool {
        let is_only_assumed = matches!(
            property,
            Property::LeftLinear
                | Property::NonOverlapping
                | Property::NoAppliedPatternVariables
                | Property::RightNormalGoal
                | Property::Confluent
                | Property::LevelConfluent
                | Property::Terminating
        );
        is_only_assumed && self.logic != Logic::Gorc
    }

    fn has_no<'a>(&self, what: &str, given: &str, known: impl Iterator<Item = &'a str>) -> Refusal {
        let mut known = known.collect::<Vec<_>>().join(", ");
        if known.is_empty() {
            known.push_str("none");
        }
        Refusal::usage(format!(
            "{} has no {what} `{given}`; it has {known}",
            self.name
        ))
    }

    /// The solutions that an exhausted search with these options covers, or why answers may be missing.
    pub fn covers(&self, program: &Program, options: &Options) -> Result<Solutions, Refusal> {
        let name = &self.name;
        let because = |message: String| Err(Refusal::new(message, []));
        let Some(claim) = &self.completeness else {
            return because(format!("{name} is not claimed to be complete"));
        };
        let is_covered = match (&options.selection, self.selecting) {
            (Selection::Default | Selection::Leftmost, _) | (_, Selecting::Any) => true,
            (Selection::Named(strategy), _) => self
                .strategies
                .first()
                .into_iter()
                .chain(&self.also_complete_within)
                .any(|known| known == strategy),
            (Selection::Rightmost | Selection::Random(_), selecting) => {
                selecting == Selecting::WithinStrategy
            }
            _ => false,
        };
        if !is_covered {
            return because(format!(
                "{name} is not known to be complete under this selection"
            ));
        }
        if let Some(label) = options.without.first() {
            return because(format!("the rule {label} is taken out"));
        }
        if options.as_printed && !self.repairs.is_empty() {
            return because(format!("{name} runs without its repairs"));
        }
        let mut solutions = claim.solutions;
        for extension in self
            .extensions
            .iter()
            .filter(|extension| options.has(&extension.name))
        {
            let Some(covers) = extension.covers else {
                return because(format!("--with {} prunes", extension.name));
            };
            solutions = covers;
        }
        for property in options
            .dropped
            .iter()
            .filter(|it| self.requires.contains(it))
        {
            property.check(program)?;
        }
        for property in &claim.needs {
            if options.assumes_confluence && *property == Property::Confluent {
                if let Confluence::Refuted(why) = confluence(program) {
                    return Err(why);
                }
            } else {
                property.check(program)?;
            }
        }
        Ok(solutions)
    }
}

/// Whether a calculus takes a problem.
fn admit(calculus: &OwnedDescription, program: &Program, options: &Options) -> Result<(), Refusal> {
    let name = &calculus.name;
    let problem = program.problem();
    if problem.dialect != calculus.dialect {
        return Err(Refusal::new(
            format!("{name} reads {} terms", dialect_name(calculus.dialect)),
            [],
        ));
    }
    let externals = || {
        problem
            .symbols
            .iter()
            .filter(|symbol| symbol.role == Role::External)
    };
    if let Some(external) = externals().next().map(|symbol| &symbol.name) {
        if !calculus.takes_constraints {
            return Err(Refusal::new(
                format!("{name} takes no external symbols, such as {external}"),
                [],
            ));
        } else if !externals()
            .any(|symbol| symbol.name == narrowcert_constraints::Op::Derivative.name())
        {
            let message = format!(
                "the external symbol {external} needs the clause `constraints.` at the top of the file"
            );
            return Err(Refusal::new(message, []));
        }
    }
    if !calculus.takes_constraints {
        if !problem.shape.is_empty() {
            return Err(Refusal::new(
                format!("the goal has a connective, and {name} takes only equations"),
                [],
            ));
        }
        if let Some(rule) = problem.rules.iter().position(|rule| !rule.shape.is_empty()) {
            let message = format!(
                "rule {} has a connective, and {name} takes only equations",
                rule + 1
            );
            return Err(Refusal::new(message, [rule]));
        }
    }
    let lacks = |operator: &Operator| !calculus.operators.contains(operator);
    let only = || {
        calculus
            .operators
            .iter()
            .map(|o| format!("`{}`", o.symbol()))
            .collect::<Vec<_>>()
            .join(", ")
    };
    if let Some(operator) = problem
        .goal
        .iter()
        .map(|equation| equation.operator)
        .find(lacks)
    {
        return Err(Refusal::new(
            format!(
                "the goal has `{}`, and {name} takes only {}",
                operator.symbol(),
                only()
            ),
            [],
        ));
    }
    for property in &calculus.requires {
        if !options.dropped.contains(property) {
            property.check(program)?;
        }
    }
    each_rule(program, |rule| {
        let operator = rule
            .conditions
            .iter()
            .map(|condition| condition.operator)
            .find(lacks)?;
        Some(format!(
            "has `{}` in a condition, and {name} takes only {}",
            operator.symbol(),
            only()
        ))
    })
}
