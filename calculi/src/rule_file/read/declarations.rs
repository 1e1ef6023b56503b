//! The clauses that say what a calculus takes and what it claims.

use narrowcert_kernel::Logic;

use super::Reader;
use super::tokens::{Class, Parsed};
use crate::rule_file::signs::MEANINGS;
use crate::{OwnedCompleteness, Property, Selecting, Solutions};

/// Where some words begin with others, the longer come first.
const SOLUTIONS: [(&str, Solutions); 5] = [
    ("normalised", Solutions::Normalised),
    ("constructor", Solutions::Constructor),
    ("ground constructor", Solutions::Ground),
    ("ground normalised", Solutions::GroundNormalised),
    ("normalisable", Solutions::Normalisable),
];

impl Reader<'_> {
    pub fn text(&mut self) -> Parsed<String> {
        let token = self.cursor.take(Class::Quoted, "a text in double quotes")?;
        Ok(token.text.to_owned())
    }

    pub fn logic(&mut self) -> Parsed<()> {
        let logics = [
            ("conversion", Logic::Conversion),
            ("rewriting", Logic::Rewriting),
        ];
        self.definition.description.logic = self.cursor.one_of("a logic", &logics)?;
        Ok(())
    }

    /// `= means reduces`.
    pub fn meaning(&mut self) -> Parsed<()> {
        let kind = self.cursor.sign();
        let kind = kind.ok_or_else(|| self.cursor.unexpected("a sign"))?;
        self.cursor.expect("means")?;
        let relation = self.cursor.one_of("what the sign means", &MEANINGS)?;
        self.definition.meanings.push((kind, relation));
        Ok(())
    }

    /// `goals =, |> as =`: the operators that goals and conditions may have, each with the kind that it becomes.
    pub fn goals(&mut self) -> Parsed<()> {
        let mut goals = Vec::new();
        loop {
            let unexpected = self
                .cursor
                .unexpected("an operator of goals, such as `=`, `==` or `|>`");
            let written = self.cursor.sign();
            let Some((operator, mut kind)) = written.and_then(|it| it.operator().zip(written))
            else {
                return Err(unexpected);
            };
            if self.cursor.eat("as") {
                let other = self.cursor.sign();
                kind = other.ok_or_else(|| self.cursor.unexpected("a sign"))?;
            }
            goals.push((operator, kind));
            if !self.cursor.eat(",") {
                break;
            }
        }
        self.definition.description.operators = goals.iter().map(|it| it.0).collect();
        self.definition.goals = goals;
        Ok(())
    }

    pub fn requirements(&mut self) -> Parsed<()> {
        for property in self.properties()? {
            let requires = &mut self.definition.description.requires;
            if !requires.contains(&property) {
                requires.push(property);
            }
        }
        Ok(())
    }

    /// `complete for normalised solutions under any selection if confluent`.
    pub fn claim(&mut self) -> Parsed<()> {
        self.cursor.expect("for")?;
        let solutions = self.cursor.one_of("a kind of solutions", &SOLUTIONS)?;
        self.cursor.expect("solutions")?;
        let start = self.cursor.peek().span;
        if self.cursor.eat("under any selection") {
            let selecting = &mut self.definition.description.selecting;
            if matches!(selecting, Selecting::Fixed | Selecting::WithinStrategy) {
                let message =
                    "the calculus has a strategy of its own, and allows no other selection";
                return Err(self.cursor.error(message, self.cursor.since(start)));
            }
            *selecting = Selecting::Any;
        }
        let mut needs = Vec::new();
        if self.cursor.eat("if") {
            needs = self.properties()?;
        }
        self.definition.description.completeness = Some(OwnedCompleteness {
            solutions,
            needs,
            source: String::new(),
        });
        Ok(())
    }

    /// `redundant [t] because "…"`.
    pub fn redundancy(&mut self) -> Parsed<()> {
        let labels = self.labels()?;
        self.cursor.expect("because")?;
        let reason = self.text()?;
        for label in labels {
            let redundant = &mut self.definition.description.redundant;
            redundant.push((label, reason.clone()));
        }
        Ok(())
    }

    fn properties(&mut self) -> Parsed<Vec<Property>> {
        let mut properties = Vec::new();
        loop {
            let start = self.cursor.peek().span;
            let mut words = vec![self.cursor.take(Class::Word, "a property")?.text];
            while self.cursor.peek().class == Class::Word && !self.cursor.is_at("and") {
                words.push(self.cursor.advance().text);
            }
            match words.join(" ").as_str() {
                "orthogonal" => properties.extend([Property::LeftLinear, Property::NonOverlapping]),
                name => properties.push(name.parse().map_err(|known: String| {
                    let message = format!("there is no property `{name}`");
                    self.cursor
                        .error(message, self.cursor.since(start))
                        .note(known)
                })?),
            }
            if !self.cursor.eat(",") && !self.cursor.eat("and") {
                return Ok(properties);
            }
        }
    }
}
