//! A position in a foreign file, with what all readers do there.

use std::sync::Arc;

use super::Parsed;
use crate::diagnostic::code;
use crate::lexer::is_blank;
use crate::{Diagnostic, Source, Span};

/// A name, and where it is written.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub source: &'a Arc<Source>,
    /// What starts a comment that runs to the end of the line.
    comment: Option<u8>,
    /// Never at white space or a comment.
    at: usize,
    /// Where what was last taken ends.
    taken: usize,
    /// Where the text ends, for this scanner.
    end: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Arc<Source>, comment: Option<u8>) -> Scanner<'a> {
        let mut scanner = Scanner {
            source,
            comment,
            at: 0,
            taken: 0,
            end: source.text().len(),
        };
        scanner.take(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text()[self.at..self.end]
    }

    /// A scanner for the next so many bytes.
    pub fn limited(self, length: usize) -> Scanner<'a> {
        Scanner {
            end: self.at + length,
            ..self
        }
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    /// Whether a line has ended since what was last taken.
    pub fn is_on_new_line(&self) -> bool {
        self.source.text()[self.taken..self.at].contains(['\n', '\r'])
    }

    /// Takes this many bytes, and skips the blanks after them.
    pub fn take(&mut self, length: usize) -> Word<'a> {
        let span = Span {
            start: self.at as u32,
            end: (self.at + length) as u32,
        };
        let word = Word {
            text: &self.rest()[..length],
            span,
        };
        self.at += length;
        self.taken = self.at;
        loop {
            let rest = self.rest();
            self.at += match rest.as_bytes().first() {
                Some(b' ' | b'\n') => 1,
                Some(&byte) if Some(byte) == self.comment => {
                    rest.find(['\n', '\r']).unwrap_or(rest.len())
                }
                Some(b'!'..=b'~') | None => return word,
                Some(_) => match rest.len() - rest.trim_start_matches(is_blank).len() {
                    0 => return word,
                    length => length,
                },
            };
        }
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.is_at(text) && !self.take(text.len()).text.is_empty()
    }

    pub fn require(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.unexpected(&code(text)))
        }
    }

    /// What comes next, up to a blank or a character that ends it.
    pub fn run(&self, ends: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest
            .find(|c: char| c <= ' ' || ends(c) || !c.is_ascii() && is_blank(c))
            .unwrap_or(rest.len())]
    }

    /// Takes a word of this length, which must not be 0.
    pub fn word(&mut self, length: usize, what: &str) -> Parsed<Word<'a>> {
        if length == 0 {
            Err(self.unexpected(what))
        } else {
            Ok(self.take(length))
        }
    }

    /// The next word, or else the next character.
    pub fn here(&self) -> Span {
        let first = self.rest().chars().next().map_or(0, char::len_utf8);
        let length = self.run(|c| "(),".contains(c)).len().max(first);
        Span {
            start: self.at as u32,
            end: (self.at + length) as u32,
        }
    }

    /// An empty span at the next word.
    pub fn mark(&self) -> Span {
        Span {
            start: self.at as u32,
            end: self.at as u32,
        }
    }

    /// From `start` to the end of what was last taken.
    pub fn since(&self, start: Span) -> Span {
        Span {
            start: start.start,
            end: self.taken as u32,
        }
    }

    pub fn error(&self, message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::new(message).at(self.source, span, "")
    }

    pub fn unexpected(&self, what: &str) -> Diagnostic {
        let end = Span {
            start: self.taken as u32,
            end: self.taken as u32,
        };
        match &self.source.text()[self.here().range()] {
            "" => self.error(format!("expected {what}, but the file ends"), end),
            found => self.error(
                format!("expected {what}, found {}", code(found)),
                self.here(),
            ),
        }
    }

    /// Takes the `)` that matches the `(` at `open`.
    pub fn close(&mut self, open: Span) -> Parsed<()> {
        let open = Span {
            start: open.start,
            end: open.start + 1,
        };
        self.require(")")
            .map_err(|error| error.at(self.source, open, "to close this"))
    }
}
