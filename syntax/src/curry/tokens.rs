//! The tokens of data as Haskell and Curry show it. Both `.fcy` files and printed values are made of them.

use std::sync::Arc;

use dashu_int::IBig;

use crate::diagnostic::code;
use crate::limits::{MAX_DIGITS, MAX_NESTING};
use crate::{Diagnostic, Source, Span};

pub(super) type Read<T> = Result<T, Diagnostic>;

/// The names of the control characters, by code.
pub(crate) const CONTROLS: [&str; 32] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US",
];
/// The letters that stand for the codes from [`FIRST_LETTERED`] on.
pub(crate) const LETTERED: &str = "abtnvfr";
pub(crate) const FIRST_LETTERED: u32 = 7;

pub(crate) fn is_sign(character: char) -> bool {
    "~!@#$%^&*+-=<>?./|\\:".contains(character)
}

fn continues_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '\''
}

/// A number as it is written.
pub(super) enum Number {
    Integer(IBig),
    Float,
}

pub(super) struct Tokens<'a> {
    pub source: &'a Arc<Source>,
    /// What has not been read. It does not start with a blank.
    rest: &'a str,
    /// What a message adds about the kind of text that was expected.
    advice: &'static str,
    depth: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a Arc<Source>, advice: &'static str) -> Tokens<'a> {
        Tokens {
            source,
            rest: source.text().trim_start(),
            advice,
            depth: 0,
        }
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Where the next token starts.
    pub fn here(&self) -> Span {
        let start = self.source.text().len() - self.rest.len();
        let length = match self.peek_word() {
            "" => self.peek().map_or(0, char::len_utf8),
            word => word.len(),
        };
        Span {
            start: start as u32,
            end: (start + length) as u32,
        }
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    pub fn error(&self, message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::new(message).at(self.source, span, "")
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let span = self.here();
        if self.rest.is_empty() {
            let message = format!("the text ends where {what} should follow");
            return self.error(message, span).note("it may have been cut short");
        }
        let found = code(&self.source.text()[span.range()].escape_debug().to_string());
        self.error(format!("expected {what}, found {found}"), span)
            .note(self.advice)
    }

    /// Reads something that may be nested to any depth.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_NESTING {
            let message = format!("the input is nested more than {MAX_NESTING} deep");
            return Err(self.error(message, self.here()));
        }
        self.depth += 1;
        let read = crate::deep(|| read(self));
        self.depth -= 1;
        read
    }

    pub fn eat(&mut self, sign: char) -> bool {
        let is_there = self.rest.starts_with(sign);
        if is_there {
            self.take(sign.len_utf8());
        }
        is_there
    }

    pub fn expect(&mut self, sign: char) -> Read<()> {
        if self.eat(sign) {
            return Ok(());
        }
        Err(self.expected(&code(&sign.to_string())))
    }

    pub fn end(&self) -> Read<()> {
        if self.rest.is_empty() {
            return Ok(());
        }
        Err(self.expected("the end"))
    }

    /// The letters and digits that come next, which may be none.
    pub fn peek_word(&self) -> &'a str {
        if self.rest.starts_with('\'') {
            return "";
        }
        let end = self.rest.find(|it| !continues_word(it));
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    pub fn word(&mut self) -> &'a str {
        self.take(self.peek_word().len())
    }

    /// The signs of an operator that come next, which may be none.
    pub fn peek_operator(&self) -> &'a str {
        let end = self.rest.find(|it| !is_sign(it));
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    pub fn operator(&mut self) -> &'a str {
        self.take(self.peek_operator().len())
    }

    /// Reads one of these words.
    pub fn one_of(&mut self, words: &[&'static str]) -> Read<&'static str> {
        let next = self.peek_word();
        let Some(&word) = words.iter().find(|&&word| word == next) else {
            return Err(self.expected(&words.join(" or ")));
        };
        self.take(word.len());
        Ok(word)
    }

    /// Reads items between commas, up to and with the closing sign.
    pub fn until<T>(
        &mut self,
        close: char,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(',') {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn number(&mut self) -> Read<Number> {
        let span = self.here();
        let is_negative = self.eat('-');
        let digits = self.rest.find(|it: char| !it.is_ascii_digit());
        let digits = digits.unwrap_or(self.rest.len());
        if digits == 0 {
            return Err(self.expected("a number"));
        }
        if digits > MAX_DIGITS {
            let message = format!("this number has more than {MAX_DIGITS} digits");
            return Err(self.error(message, span));
        }
        let fraction = self.rest[digits..].strip_prefix('.').unwrap_or_default();
        if fraction.starts_with(|it: char| it.is_ascii_digit()) {
            let end = self.rest.find(|it: char| !"0123456789.e-".contains(it));
            self.take(end.unwrap_or(self.rest.len()));
            return Ok(Number::Float);
        }
        let magnitude: IBig = self.take(digits).parse().expect("these are digits");
        Ok(Number::Integer(if is_negative {
            -magnitude
        } else {
            magnitude
        }))
    }

    /// The codes of the characters between two quotes of this kind.
    pub fn quoted(&mut self, quote: char) -> Read<Vec<u32>> {
        let Some(rest) = self.rest.strip_prefix(quote) else {
            return Err(self.expected(&format!("text in {quote}")));
        };
        self.rest = rest;
        let mut codes = Vec::new();
        while !self.eat(quote) {
            let Some(next) = self.peek() else {
                return Err(self.expected(&code(&quote.to_string())));
            };
            self.rest = &self.rest[next.len_utf8()..];
            if next != '\\' {
                codes.push(next.into());
            } else if let Some(rest) = self.rest.strip_prefix('&') {
                self.rest = rest;
            } else {
                let (code, length) = escape(self.rest).ok_or_else(|| self.expected("an escape"))?;
                codes.push(code);
                self.rest = &self.rest[length..];
            }
        }
        Ok(codes)
    }

    pub fn character(&mut self) -> Read<u32> {
        let span = self.here();
        match self.quoted('\'')?[..] {
            [code] => Ok(code),
            _ => Err(self.error("expected one character between the quotes", span)),
        }
    }
}

/// The code that the text after a backslash stands for, and how many bytes that takes.
fn escape(text: &str) -> Option<(u32, usize)> {
    let first = text.chars().next()?;
    if let Some(position) = LETTERED.find(first) {
        return Some((FIRST_LETTERED + position as u32, 1));
    }
    if "\\'\"".contains(first) {
        return Some((first.into(), 1));
    }
    if first.is_ascii_digit() {
        let end = text.find(|it: char| !it.is_ascii_digit());
        let digits = &text[..end.unwrap_or(text.len())];
        let code = digits.parse().ok().filter(|&it| it <= char::MAX.into())?;
        return Some((code, digits.len()));
    }
    // `SOH` comes before `SO`.
    let named = (0..).zip(CONTROLS).chain([(32, "SP"), (127, "DEL")]);
    let mut named = named.filter(|(_, name)| text.starts_with(name));
    named.next().map(|(code, name)| (code, name.len()))
}
