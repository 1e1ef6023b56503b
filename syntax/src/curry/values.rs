//! Reads values as Curry systems print them, and calls that are written in the same way.

use std::sync::Arc;

use super::Modules;
use super::flat_curry::{Expression, ExpressionId, Literal, PRELUDE, Qualified, Variable};
use super::tokens::{Number, Read, Tokens};
use crate::diagnostic::{arguments, code};
use crate::limits::MAX_ARGUMENTS;
use crate::{Source, Span};

/// What qualifies the constructors of binary numerals, which show in an integer that is only partly known.
pub(crate) const NUMERALS: &str = "prelude";

const ADVICE: &str = "without the front end, only names, literals, lists, tuples, applications and one operator at a time are read";

pub(super) struct ValueReader<'a> {
    pub tokens: Tokens<'a>,
    modules: &'a Modules,
    pub expressions: Vec<Expression>,
    /// By number. Any other name that starts with `_` is added.
    pub variables: Vec<String>,
}

impl<'a> ValueReader<'a> {
    pub fn new(source: &'a Arc<Source>, modules: &'a Modules, variables: &[String]) -> Self {
        ValueReader {
            tokens: Tokens::new(source, ADVICE),
            modules,
            expressions: Vec::new(),
            variables: variables.to_vec(),
        }
    }

    fn add(&mut self, expression: Expression) -> ExpressionId {
        self.expressions.push(expression);
        self.expressions.len() - 1
    }

    fn built_in(&mut self, name: &str, arguments: Vec<ExpressionId>) -> ExpressionId {
        let name = Qualified::new(PRELUDE, name);
        self.add(Expression::Construct(name, arguments))
    }

    fn list(&mut self, elements: Vec<ExpressionId>, mut tail: ExpressionId) -> ExpressionId {
        for element in elements.into_iter().rev() {
            tail = self.built_in(":", vec![element, tail]);
        }
        tail
    }

    pub fn value(&mut self) -> Read<ExpressionId> {
        crate::deep(|| {
            let mut elements = Vec::new();
            let mut last = self.application()?;
            while self.tokens.peek_operator() == ":" {
                self.tokens.operator();
                elements.push(last);
                last = self.application()?;
            }
            if !elements.is_empty() {
                return Ok(self.list(elements, last));
            }
            let span = self.tokens.here();
            let operator = if self.tokens.eat('`') {
                let name = self.tokens.word();
                self.tokens.expect('`')?;
                name
            } else {
                self.tokens.operator()
            };
            if operator.is_empty() {
                return Ok(last);
            }
            let right = self.application()?;
            self.applied(operator, vec![last, right], span)
        })
    }

    fn application(&mut self) -> Read<ExpressionId> {
        let span = self.tokens.here();
        if self.tokens.peek() == Some('-') {
            return self.number();
        }
        let Some(name) = self.name()? else {
            return self.atom();
        };
        let mut arguments = self.fields()?;
        let starts_atom = |it: char| it.is_alphanumeric() || "_([\"'".contains(it);
        while self.tokens.peek().is_some_and(starts_atom) {
            arguments.push(self.atom()?);
        }
        self.applied(&name, arguments, span)
    }

    /// A name, which may be qualified, or an operator in parentheses.
    fn name(&mut self) -> Read<Option<String>> {
        if let Some(inner) = self.tokens.rest().strip_prefix('(') {
            let after = inner.trim_start_matches(super::tokens::is_sign);
            if after.len() == inner.len() || !after.starts_with(')') {
                return Ok(None);
            }
            self.tokens.expect('(')?;
            let operator = self.tokens.operator();
            self.tokens.expect(')')?;
            return Ok(Some(operator.to_owned()));
        }
        let starts_name = |it: char| it.is_alphabetic() || it == '_';
        if !self.tokens.peek().is_some_and(starts_name) {
            return Ok(None);
        }
        let mut name = String::new();
        loop {
            let word = self.tokens.peek_word();
            let after = self.tokens.rest()[word.len()..].strip_prefix('.');
            name += self.tokens.word();
            if !after.is_some_and(|after| after.starts_with(starts_name)) {
                return Ok(Some(name));
            }
            self.tokens.expect('.')?;
            name.push('.');
        }
    }

    /// The fields of a record, which are printed in the order of their declaration.
    fn fields(&mut self) -> Read<Vec<ExpressionId>> {
        if !self.tokens.eat('{') {
            return Ok(Vec::new());
        }
        self.items('}', |reader| {
            reader.name()?;
            reader.tokens.expect('=')?;
            reader.value()
        })
    }

    /// Reads items between commas, up to and with the closing sign.
    pub fn items<T>(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.eat(close) {
            if !items.is_empty() && !self.tokens.eat(',') {
                return Err(self.tokens.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn number(&mut self) -> Read<ExpressionId> {
        let literal = match self.tokens.number()? {
            Number::Integer(value) => Literal::Integer(value),
            Number::Float => Literal::Float,
        };
        Ok(self.add(Expression::Literal(literal)))
    }

    fn character(&mut self, code: u32) -> ExpressionId {
        self.add(Expression::Literal(Literal::Character(code)))
    }

    fn atom(&mut self) -> Read<ExpressionId> {
        let span = self.tokens.here();
        if let Some(name) = self.name()? {
            let fields = self.fields()?;
            return self.applied(&name, fields, span);
        }
        let elements = match self.tokens.peek() {
            Some('0'..='9') => return self.number(),
            Some('\'') => return self.tokens.character().map(|it| self.character(it)),
            Some('(') => return self.tuple(),
            Some('"') => {
                let codes = self.tokens.quoted('"')?.into_iter();
                codes.map(|code| self.character(code)).collect()
            }
            Some('[') => {
                self.tokens.expect('[')?;
                self.items(']', Self::value)?
            }
            _ => return Err(self.tokens.expected("a value")),
        };
        let end = self.built_in("[]", Vec::new());
        Ok(self.list(elements, end))
    }

    fn tuple(&mut self) -> Read<ExpressionId> {
        let span = self.tokens.here();
        self.tokens.expect('(')?;
        let parts = self.items(')', Self::value)?;
        if let [only] = parts[..] {
            return Ok(only);
        }
        if parts.len() > MAX_ARGUMENTS {
            return Err(self.tokens.error("this tuple is too large", span));
        }
        let name = format!("({})", ",".repeat(parts.len().saturating_sub(1)));
        Ok(self.built_in(&name, parts))
    }

    fn variable(&mut self, name: &str) -> Option<Variable> {
        let known = self.variables.iter().position(|it| it == name && it != "_");
        if known.is_none() && name.starts_with('_') {
            self.variables.push(name.to_owned());
            return Some(self.variables.len() as Variable - 1);
        }
        known.map(|position| position as Variable)
    }

    /// What a name may stand for: its own module's entity first, and the Prelude's last.
    fn candidates(&self, name: &str) -> Vec<Qualified> {
        if name.starts_with(char::is_alphabetic)
            && let Some((module, name)) = name.rsplit_once('.')
        {
            return vec![Qualified::new(module, name)];
        }
        let modules = self.modules.all().iter();
        modules.map(|it| Qualified::new(&it.name, name)).collect()
    }

    fn applied(&mut self, name: &str, given: Vec<ExpressionId>, span: Span) -> Read<ExpressionId> {
        if given.is_empty()
            && let Some(variable) = self.variable(name)
        {
            return Ok(self.add(Expression::Variable(variable)));
        }
        let shown = code(name);
        for candidate in self.candidates(name) {
            if let Some(constructor) = self.modules.constructor(&candidate) {
                if given.len() > constructor.arity {
                    let message = format!("{shown} takes {}", arguments(constructor.arity));
                    return Err(self.tokens.error(message, span));
                }
                return Ok(self.add(Expression::Construct(candidate, given)));
            }
            if &*candidate.module == NUMERALS {
                return Ok(self.add(Expression::Construct(candidate, given)));
            }
            if let Some(function) = self.modules.function(&candidate) {
                if function.classes().next().is_some() {
                    let message =
                        format!("{shown} is overloaded, so only the front end can apply it");
                    let advice = "give the .curry file, or define this as a function of the module";
                    return Err(self.tokens.error(message, span).note(advice));
                }
                return Ok(self.add(Expression::Call(candidate, given)));
            }
        }
        Err(self
            .tokens
            .error(format!("the program has no {shown}"), span))
    }
}
