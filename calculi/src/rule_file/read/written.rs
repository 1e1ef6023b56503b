//! Terms, equations and side conditions as they are written, before their names are resolved.

use narrowcert_syntax::Span;

use super::tokens::{Class, Cursor, Parsed, Token};
use crate::rule_file::rule::{Notation, QUALITIES, Quality};
use crate::rule_file::signs::Kind;

/// The words that end a term, and so name no symbol.
const KEYWORDS: [&str; 16] = [
    "and", "binding", "by", "fail", "for", "fresh", "if", "in", "is", "marked", "not", "on", "or",
    "to", "true", "with",
];

#[derive(Clone)]
pub(super) struct WrittenTerm<'a> {
    pub head: Token<'a>,
    pub notation: Notation,
    pub arguments: Vec<Token<'a>>,
    pub span: Span,
}

pub(super) struct WrittenForm<'a> {
    pub left: WrittenTerm<'a>,
    /// `None` for a bare `~`.
    pub kind: Option<Kind>,
    pub either_way: bool,
    pub right: WrittenTerm<'a>,
    pub span: Span,
}

pub(super) enum WrittenTest<'a> {
    Occurs(WrittenTerm<'a>, WrittenTerm<'a>),
    Has(WrittenTerm<'a>, Quality),
    Same(WrittenTerm<'a>, WrittenTerm<'a>),
    Greater(Token<'a>, Token<'a>),
    Equal(Token<'a>, Token<'a>),
    Marked(Token<'a>),
}

pub(super) struct WrittenLiteral<'a> {
    pub test: WrittenTest<'a>,
    pub is_negated: bool,
}

/// Literals that are joined by `or`.
pub(super) type WrittenCondition<'a> = Vec<WrittenLiteral<'a>>;

impl<'a> Cursor<'a> {
    pub fn name(&mut self) -> Parsed<Token<'a>> {
        let token = self.peek();
        let is_name = token.class == Class::Word
            && token.text.starts_with(|c: char| c.is_ascii_alphabetic())
            && !token.text.contains(['-', '.'])
            && !KEYWORDS.contains(&token.text);
        if !is_name {
            return Err(self.unexpected("a name, such as `f`, `X`, `S` or `Ss`"));
        }
        Ok(self.advance())
    }

    pub fn term(&mut self) -> Parsed<WrittenTerm<'a>> {
        let head = self.name()?;
        let mut arguments = Vec::new();
        let mut notation = Notation::Bare;
        if self.eat("(") {
            notation = Notation::Root;
            while !self.eat(")") {
                if !arguments.is_empty() && !self.eat(",") {
                    return Err(self.unexpected("`,` or `)`"));
                }
                arguments.push(self.argument()?);
            }
        } else {
            while self.peek().class == Class::Word && is_capitalised(self.peek().text) {
                notation = Notation::Spine;
                arguments.push(self.argument()?);
            }
        }
        Ok(WrittenTerm {
            head,
            notation,
            arguments,
            span: self.since(head.span),
        })
    }

    fn argument(&mut self) -> Parsed<Token<'a>> {
        let name = self.name()?;
        if self.is_at("(") || !is_capitalised(name.text) {
            let message = "a term of a rule is one level deep: an argument is a name such as `S`, `X` or `Ss`";
            return Err(self.error(message, name.span));
        }
        Ok(name)
    }

    /// Whether a sign comes next, with or without a `~` before it.
    pub fn is_at_sign(&self) -> bool {
        self.is_at("~") || matches!(self.peek().class, Class::Sign(_))
    }

    pub fn form(&mut self) -> Parsed<WrittenForm<'a>> {
        let left = self.term()?;
        self.form_from(left)
    }

    pub fn form_from(&mut self, left: WrittenTerm<'a>) -> Parsed<WrittenForm<'a>> {
        if !self.is_at_sign() {
            return Err(self.unexpected("the sign of an equation, such as `=`, `~`, `==` or `|>`"));
        }
        let either_way = self.eat("~");
        let kind = self.sign();
        let right = self.term()?;
        Ok(WrittenForm {
            span: self.since(left.span),
            left,
            kind,
            either_way,
            right,
        })
    }

    /// The side conditions after an `if`, which are joined by `and`.
    pub fn conditions(&mut self) -> Parsed<Vec<WrittenCondition<'a>>> {
        let mut conditions = Vec::new();
        loop {
            let mut literals = vec![self.literal()?];
            while self.eat("or") {
                literals.push(self.literal()?);
            }
            conditions.push(literals);
            if !self.eat("and") {
                return Ok(conditions);
            }
        }
    }

    fn literal(&mut self) -> Parsed<WrittenLiteral<'a>> {
        let literal = |test, is_negated| Ok(WrittenLiteral { test, is_negated });
        if self.is_at("marked") || self.is_at("not marked") {
            let is_negated = self.eat("not");
            self.advance();
            let mark = self.take(Class::Word, "the name of a mark")?;
            return literal(WrittenTest::Marked(mark), is_negated);
        }
        let comparison = self.ahead(1).text;
        if ["<", "<=", "=", ">=", ">"].contains(&comparison) {
            let first = self.take(Class::Word, "a length or a number")?;
            self.advance();
            let second = self.take(Class::Word, "a length or a number")?;
            return match comparison {
                ">" => literal(WrittenTest::Greater(first, second), false),
                "<=" => literal(WrittenTest::Greater(first, second), true),
                "<" => literal(WrittenTest::Greater(second, first), false),
                ">=" => literal(WrittenTest::Greater(second, first), true),
                _ => literal(WrittenTest::Equal(first, second), false),
            };
        }

        let subject = self.term()?;
        if self.is_at("in") || self.is_at("not in") {
            let is_negated = self.eat("not");
            self.advance();
            return literal(WrittenTest::Occurs(subject, self.term()?), is_negated);
        }
        if !self.eat("is") {
            return Err(self.unexpected("`is`, `is not`, `in` or `not in`"));
        }
        let is_negated = self.eat("not");
        let word = self.peek().text;
        // The name of a symbol is a letter, perhaps with digits or primes. Other lower-case words are qualities.
        let is_symbol = word != "a" && word.chars().filter(char::is_ascii_alphabetic).count() == 1;
        if is_symbol || is_capitalised(word) {
            return literal(WrittenTest::Same(subject, self.term()?), is_negated);
        }
        let quality = self.one_of("a term, or what a term is", &QUALITIES)?;
        literal(WrittenTest::Has(subject, quality), is_negated)
    }
}

pub(super) fn is_capitalised(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase())
}
