//! The words and signs of a rule file, and a cursor over them.

use std::sync::Arc;

use narrowcert_syntax::{Diagnostic, Source, Span};

use crate::rule_file::EXTENSION;
use crate::rule_file::signs::{Kind, SPELLINGS};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// The most characters of a word or a label.
const MAX_WORD: usize = 64;

/// Each mark of punctuation as it may be written, and as the parser knows it.
const PUNCTUATION: [(&str, &str); 17] = [
    ("=>", "=>"),
    ("⇒", "=>"),
    ("->", "->"),
    ("<=", "<="),
    ("⇐", "<="),
    (">=", ">="),
    ("~", "~"),
    ("≃", "~"),
    ("(", "("),
    (")", ")"),
    (",", ","),
    (".", "."),
    (">", ">"),
    ("<", "<"),
    ("□", "true"),
    ("∈", "in"),
    ("↦", "to"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Word,
    /// `[o]`, with the letters that follow the bracket.
    Label,
    /// What stands between double quotes.
    Quoted,
    Sign(Kind),
    Punctuation,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub span: Span,
}

pub(super) struct Cursor<'a> {
    source: &'a Arc<Source>,
    /// The last is of the class `End`.
    tokens: Vec<Token<'a>>,
    position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Arc<Source>) -> Parsed<Cursor<'a>> {
        let text = source.text();
        let mut tokens = Vec::new();
        let mut rest = skip_blanks(text);
        while !rest.is_empty() {
            let start = (text.len() - rest.len()) as u32;
            let span = |length: usize| Span {
                start,
                end: start + length as u32,
            };
            let (class, meant, length) = first_token(rest).map_err(|why| {
                let first = rest.chars().next().map_or(0, char::len_utf8);
                Diagnostic::new(why).at(source, span(first), "")
            })?;
            tokens.push(Token {
                class,
                text: meant,
                span: span(length),
            });
            rest = skip_blanks(&rest[length..]);
        }
        let end = tokens.last().map_or(0, |token| token.span.end);
        tokens.push(Token {
            class: Class::End,
            text: "",
            span: Span { start: end, end },
        });
        Ok(Cursor {
            source,
            tokens,
            position: 0,
        })
    }

    pub fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += 1;
        token
    }

    /// From the start of a span to the last token that has been taken.
    pub fn since(&self, start: Span) -> Span {
        let last = self.tokens[self.position.clamp(1, self.tokens.len()) - 1];
        Span {
            start: start.start,
            end: last.span.end.max(start.end),
        }
    }

    /// Whether these words or marks of punctuation, separated by spaces, come next.
    pub fn is_at(&self, words: &str) -> bool {
        words.split(' ').enumerate().all(|(distance, word)| {
            let token = self.ahead(distance);
            token.text == word && matches!(token.class, Class::Word | Class::Punctuation)
        })
    }

    /// Takes them, if they do.
    pub fn eat(&mut self, words: &str) -> bool {
        let is_there = self.is_at(words);
        if is_there {
            self.position += words.split(' ').count();
        }
        is_there
    }

    pub fn expect(&mut self, words: &str) -> Parsed<()> {
        if self.eat(words) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{words}`")))
        }
    }

    pub fn take(&mut self, class: Class, what: &str) -> Parsed<Token<'a>> {
        if self.peek().class == class {
            Ok(self.advance())
        } else {
            Err(self.unexpected(what))
        }
    }

    pub fn sign(&mut self) -> Option<Kind> {
        let Class::Sign(kind) = self.peek().class else {
            return None;
        };
        self.advance();
        Some(kind)
    }

    /// Takes the words of one entry of a table, and gives its value.
    pub fn one_of<T: Clone>(&mut self, what: &str, table: &[(&str, T)]) -> Parsed<T> {
        if let Some((_, value)) = table.iter().find(|(words, _)| self.eat(words)) {
            return Ok(value.clone());
        }
        let known: Vec<String> = table.iter().map(|it| format!("`{}`", it.0)).collect();
        let choice = format!("the choices are {}", known.join(", "));
        Err(self.unexpected(what).note(choice))
    }

    pub fn unexpected(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.class {
            Class::End => "the end of the file".to_owned(),
            Class::Quoted => "a text in quotes".to_owned(),
            _ => format!("`{}`", &self.source.text()[token.span.range()]),
        };
        self.error(format!("expected {what}, found {found}"), token.span)
    }

    pub fn error(&self, message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::new(message).at(self.source, span, "")
    }
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let Some(comment) = text.strip_prefix('%') else {
            return text;
        };
        text = comment.trim_start_matches(|c| c != '\n' && c != '\r');
    }
}

/// The class of the token at the start of a text, what it says, and its length in bytes.
fn first_token(text: &str) -> Result<(Class, &str, usize), String> {
    if let Some(rest) = text.strip_prefix('"') {
        let quoted = enclosed(rest, '"').ok_or("the quote is not closed on its line")?;
        return Ok((Class::Quoted, quoted, quoted.len() + 2));
    }
    let (class, length) = if let Some(rest) = text.strip_prefix('[') {
        let inside = enclosed(rest, ']').filter(|inside| !inside.trim().is_empty());
        let closed = inside
            .ok_or("a label is some letters in brackets, as in [o]")?
            .len()
            + 2;
        let after = text[closed..].trim_start_matches(|c: char| c.is_ascii_lowercase());
        (Class::Label, text.len() - after.len())
    } else if text.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        (Class::Word, word_length(text))
    } else {
        return mark(text);
    };
    if length > MAX_WORD {
        return Err(format!("a name has at most {MAX_WORD} characters"));
    }
    Ok((class, &text[..length], length))
}

/// What comes before `close`, unless a control character comes first.
fn enclosed(text: &str, close: char) -> Option<&str> {
    let end = text.find(|c: char| c == close || c.is_control())?;
    text[end..].starts_with(close).then(|| &text[..end])
}

/// A word may have hyphens inside, and may end as the name of a rule file does.
fn word_length(text: &str) -> usize {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    let mut rest = text.trim_start_matches(is_letter);
    while let Some(more) = rest
        .strip_prefix('-')
        .filter(|it| it.starts_with(is_letter))
    {
        rest = more.trim_start_matches(is_letter);
    }
    let after_extension = rest.strip_prefix(EXTENSION);
    let rest = after_extension
        .filter(|it| !it.starts_with(is_letter))
        .unwrap_or(rest);
    text.len() - rest.len()
}

/// The longest sign or mark of punctuation that the text starts with.
fn mark(text: &str) -> Result<(Class, &str, usize), String> {
    let mut known = Vec::new();
    for (written, meant) in PUNCTUATION {
        known.push((Class::Punctuation, meant, written));
    }
    for (position, (typed, printed)) in SPELLINGS.into_iter().enumerate() {
        known.push((Class::Sign(Kind(position)), typed, typed));
        known.push((Class::Sign(Kind(position)), typed, printed));
    }
    known.retain(|(_, _, written)| text.starts_with(written));
    match known
        .into_iter()
        .max_by_key(|(_, _, written)| written.len())
    {
        Some((class, meant, written)) => Ok((class, meant, written.len())),
        None => {
            let first = text.chars().next().unwrap_or_default();
            Err(format!("`{}` means nothing here", first.escape_debug()))
        }
    }
}
