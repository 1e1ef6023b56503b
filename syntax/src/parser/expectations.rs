//! `expect` and `using` clauses, and answers.

use narrowcert_kernel::Operator;
use rustc_hash::FxHashSet;

use super::{Parsed, Parser};
use crate::ast::{Equation, NodeHead};
use crate::diagnostic::code;
use crate::lexer::{self, Kind};
use crate::{Answer, Expectation, Expected, Goal, Scope, Span, Using};

const LIMITS: [&str; 4] = ["step-limit", "timeout", "memory-limit", "answer-limit"];

const FORMS: &str = "an expectation is `X = t, …`, `yes`, `not X = t`, `covers X = t`, `claim NAME`, `3 answers`, `no more`, `none`, \
                     `no more proved`, `none proved`, `complete`, \
                     `incomplete`, `rejected at RULE`, `refused`, `step-limit`, `timeout` or `memory-limit`";

impl Parser<'_> {
    pub fn lone_answer(mut self, goal: &Goal) -> Parsed<Answer> {
        let answer = self.answer(goal)?;
        self.end_of_text().map(|()| answer)
    }

    pub(super) fn using(&mut self, goal: &mut Goal) -> Parsed<()> {
        let start = self.advance().span;
        let mut words = self.words()?;
        let span = start.to(self.previous);
        let flags = words.split_off(
            words
                .iter()
                .position(|word| word.starts_with('-'))
                .unwrap_or(words.len()),
        );
        let names = words
            .iter()
            .flat_map(|word| word.split(','))
            .filter(|name| !name.is_empty());
        let using = match names.collect::<Vec<_>>()[..] {
            [] if flags.is_empty() => {
                return Err(self.error("`using` needs a calculus, `all` or `auto`", span));
            }
            [] | ["auto"] => Using::Auto,
            ["all"] => Using::All,
            ref names => Using::Named(names.iter().map(|&name| name.to_owned()).collect()),
        };
        goal.scopes.push(Scope {
            using,
            flags,
            span: Some(span),
            expectations: Vec::new(),
        });
        Ok(())
    }

    pub(super) fn expectation(&mut self, goal: &mut Goal) -> Parsed<()> {
        let start = self.advance().span;
        let expected = if self.at_word("not") || self.at_word("covers") {
            let form = if self.at_word("not") {
                Expected::Not
            } else {
                Expected::Covers
            };
            self.advance();
            let answer = self.answer(goal)?;
            self.end_of_clause()?;
            form(answer)
        } else if self.token.kind == Kind::Variable || self.at_word("yes") {
            let answer = self.answer(goal)?;
            let steps = self.steps()?;
            self.end_of_clause()?;
            Expected::Answer(answer, steps)
        } else {
            let words = self.words()?;
            let unknown = || {
                self.error("unknown expectation", start.to(self.previous))
                    .note(FORMS)
            };
            match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
                [count, "answer" | "answers"] => {
                    Expected::Count(count.parse().map_err(|_| unknown())?)
                }
                ["no", "more"] => Expected::NoMore,
                ["none"] => Expected::None,
                ["no", "more", "proved"] => Expected::NoMoreProved,
                ["none", "proved"] => Expected::NoneProved,
                ["complete"] => Expected::Complete(true),
                ["incomplete"] => Expected::Complete(false),
                ["rejected", "at", label] => Expected::RejectedAt(label.to_owned()),
                ["claim", name] => Expected::Claim(name.to_owned()),
                ["refused"] => Expected::Refused,
                [word] => Expected::Limit(
                    LIMITS
                        .into_iter()
                        .find(|&limit| limit == word)
                        .ok_or_else(unknown)?,
                ),
                _ => return Err(unknown()),
            }
        };
        let expectation = Expectation {
            expected,
            span: start.to(self.previous),
        };
        match goal.scopes.last_mut() {
            Some(scope) => scope.expectations.push(expectation),
            None => {
                let expectations = vec![expectation];
                goal.scopes.push(Scope {
                    using: Using::Auto,
                    flags: Vec::new(),
                    span: None,
                    expectations,
                });
            }
        }
        Ok(())
    }

    fn steps(&mut self) -> Parsed<Option<u64>> {
        if !self.eat_word("in") {
            return Ok(None);
        }
        let count = self
            .slice(self.token.span)
            .parse()
            .map_err(|_| self.unexpected("a number of steps"))?;
        self.advance();
        if self.eat_word("steps") || self.eat_word("step") {
            Ok(Some(count))
        } else {
            Err(self.unexpected("`steps`"))
        }
    }

    /// The goal's variables become the first variables of the answer's clause.
    fn answer(&mut self, goal: &Goal) -> Parsed<Answer> {
        let start = self.token.span;
        let goal_variables = goal
            .variable_names()
            .map(|name| self.variable(name))
            .count();
        let mut bindings = Vec::new();
        // The bindings of names for shared terms.
        let mut definitions = Vec::new();
        if !self.eat_word("yes") {
            let mut bound = FxHashSet::default();
            bindings = self.separated(Kind::Comma, |parser| {
                let span = parser.token.span;
                let name = parser.slice(parser.token.span);
                parser.require(Kind::Variable, "a variable of the goal")?;
                let known = parser.clause.variables.len();
                let variable = parser.variable(name);
                // A name for a shared term has been used before it is explained.
                let is_shared = name.starts_with('_') && (variable as usize) < known;
                if variable as usize >= goal_variables && !is_shared {
                    let error =
                        parser.error(format!("{} is no variable of the goal", code(name)), span);
                    return Err(error.at(&goal.clause.source, goal.span(), "the goal"));
                }
                if !bound.insert(variable) {
                    return Err(parser.error(format!("{} is bound twice", code(name)), span));
                }
                let left = parser.clause.push(NodeHead::Variable(variable), &[], span);
                parser.require(Kind::Relation(Operator::Equal), "`=`")?;
                Ok(Equation {
                    left,
                    operator: Operator::Equal,
                    right: parser.term()?,
                })
            })?;
        }
        let mut residual = self.conditions()?;
        bindings.retain(|binding| {
            let head = self.clause.node(binding.left).head;
            let is_definition =
                matches!(head, NodeHead::Variable(x) if x as usize >= goal_variables);
            if is_definition {
                definitions.push(*binding);
            }
            !is_definition
        });
        if !self.clause.shape.is_empty() {
            return Err(self.error(
                "the residual of an answer has only equations",
                start.to(self.previous),
            ));
        }
        let mut clause = self.finish(start);
        if !definitions.is_empty() {
            let equations = bindings.iter_mut().chain(&mut residual);
            clause = crate::shared::resolved(&clause, &definitions, equations)?;
        }
        Ok(Answer {
            clause,
            goal_variables,
            bindings,
            residual,
            curry: None,
        })
    }

    /// The rest of the clause and its dot, as words between white space. A word may be quoted.
    fn words(&mut self) -> Parsed<Vec<String>> {
        let mut words = Vec::new();
        loop {
            let start = self.token.span.start;
            let ends_word = |c| lexer::is_blank(c) || c == '%';
            let rest = &self.text[start as usize..];
            match self.token.kind {
                Kind::Dot | Kind::End | Kind::Query | Kind::UnclosedQuote => break,
                Kind::Quoted => words.push(self.symbol_name("a word")?.into_owned()),
                _ => {
                    let word = rest.split(ends_word).next().unwrap_or(rest);
                    let word = word.strip_suffix('.').unwrap_or(word);
                    if word == "expect" {
                        break;
                    }
                    words.push(word.to_owned());
                    self.skip_to(Span {
                        start,
                        end: start + word.len() as u32,
                    });
                }
            }
        }
        self.end_of_clause().map(|()| words)
    }
}
