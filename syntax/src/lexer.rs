//! Tokens, and the table of operators.

use std::borrow::Cow;

use narrowcert_kernel::Operator;

use crate::Span;

/// The name of the empty list.
pub const NIL: &str = "[]";
/// The name of the constructor in `[H | T]`.
pub const CONS: &str = "[|]";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Neither,
}

/// A symbol that is written between its two arguments.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Infix {
    pub name: &'static str,
    pub precedence: u8,
    pub associativity: Associativity,
}

const INFIXES: &[Infix] = {
    use Associativity::*;
    const fn infix(name: &'static str, precedence: u8, associativity: Associativity) -> Infix {
        Infix {
            name,
            precedence,
            associativity,
        }
    }
    &[
        infix("||", 2, Right),
        infix("&&", 3, Right),
        infix("<", 4, Neither),
        infix("<=", 4, Neither),
        infix(">", 4, Neither),
        infix(">=", 4, Neither),
        infix("/=", 4, Neither),
        infix("++", 5, Right),
        infix("+", 6, Left),
        infix("-", 6, Left),
        infix("*", 7, Left),
        infix("/", 7, Left),
    ]
};

/// Only a file with constraints has this operator.
pub(crate) const POWER: &Infix = &Infix {
    name: "^",
    precedence: 8,
    associativity: Associativity::Right,
};
/// The symbol that such a file writes as a prefix `-`.
pub(crate) const NEGATION: &str = "neg";

/// Whether a name is a number such as `3`, `0.98` or `-1`.
pub(crate) fn is_number(name: &str) -> bool {
    let digits = name.strip_prefix('-').unwrap_or(name);
    classify(digits) == (Kind::Number, digits.len())
}

pub(crate) fn infix(name: &str) -> Option<&'static Infix> {
    INFIXES.iter().find(|infix| infix.name == name)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Quoted,
    Number,
    Variable,
    Infix(&'static Infix),
    Relation(Operator),
    Open,
    Close,
    OpenList,
    CloseList,
    Comma,
    Bar,
    Colon,
    Caret,
    Dot,
    Arrow,
    Lambda,
    Query,
    End,
    UnclosedQuote,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The first position from `at` on that is neither white space nor comment.
pub(crate) fn skip_blanks(text: &str, mut at: usize) -> usize {
    loop {
        match text.as_bytes().get(at) {
            Some(b' ' | b'\n') => at += 1,
            Some(b'%') => at += run(&text[at..], |c| c != '\n' && c != '\r'),
            Some(b'!'..=b'~') | None => return at,
            Some(_) => match run(&text[at..], is_blank) {
                0 => return at,
                length => at += length,
            },
        }
    }
}

/// The first token from `at` on.
pub(crate) fn token_at(text: &str, at: usize) -> Token {
    let start = skip_blanks(text, at);
    let (kind, length) = classify(&text[start..]);
    Token {
        kind,
        span: Span {
            start: start as u32,
            end: (start + length) as u32,
        },
    }
}

fn classify(rest: &str) -> (Kind, usize) {
    let Some(first) = rest.chars().next() else {
        return (Kind::End, 0);
    };
    let operator = |name| infix(name).map_or(Kind::Unknown, Kind::Infix);
    let kind = match (first, rest.as_bytes().get(1)) {
        ('(', _) => Kind::Open,
        (')', _) => Kind::Close,
        ('[', _) => Kind::OpenList,
        (']', _) => Kind::CloseList,
        (',', _) => Kind::Comma,
        ('.', _) => Kind::Dot,
        ('^', _) => Kind::Caret,
        (':', _) => Kind::Colon,
        ('\\' | 'λ', _) => Kind::Lambda,
        ('-', Some(b'>')) => return (Kind::Arrow, 2),
        ('?', Some(b'-')) => return (Kind::Query, 2),
        ('=', Some(b'=')) => return (Kind::Relation(Operator::Strict), 2),
        ('|', Some(b'>')) => return (Kind::Relation(Operator::Reduces), 2),
        ('>', Some(b'>')) => return (Kind::Relation(Operator::StrictlyReduces), 2),
        ('|', Some(b'|'))
        | ('&', Some(b'&'))
        | ('+', Some(b'+'))
        | ('<' | '>' | '/', Some(b'=')) => {
            return (operator(&rest[..2]), 2);
        }
        ('+' | '-' | '*' | '/' | '<' | '>', _) => operator(&rest[..1]),
        ('|', _) => Kind::Bar,
        ('→' | '⟶', _) => Kind::Arrow,
        ('=' | '≈', _) => Kind::Relation(Operator::Equal),
        ('≐' | '⋈', _) => Kind::Relation(Operator::Strict),
        ('▷' | '⊳', _) => Kind::Relation(Operator::Reduces),
        ('≫', _) => Kind::Relation(Operator::StrictlyReduces),
        ('⇐', _) => return (Kind::Name, first.len_utf8()),
        ('≤', _) => operator("<="),
        ('≥', _) => operator(">="),
        ('≠', _) => operator("/="),
        ('×' | '·', _) => operator("*"),
        ('−', _) => operator("-"),
        ('∧', _) => operator("&&"),
        ('∨', _) => operator("||"),
        ('\'', _) => return quoted(rest),
        ('0'..='9', _) => return number(rest),
        _ if first == '_' || first.is_uppercase() => {
            return (Kind::Variable, run(rest, continues_name));
        }
        _ if first.is_alphabetic() => return (Kind::Name, run(rest, continues_name)),
        _ => Kind::Unknown,
    };
    (kind, first.len_utf8())
}

fn number(rest: &str) -> (Kind, usize) {
    let digits = |text| run(text, |c| c.is_ascii_digit());
    let mut length = digits(rest);
    if let Some(fraction @ 1..) = rest[length..].strip_prefix('.').map(digits) {
        length += 1 + fraction;
    }
    match run(&rest[length..], continues_name) {
        0 => (Kind::Number, length),
        more => (Kind::Unknown, length + more),
    }
}

fn quoted(rest: &str) -> (Kind, usize) {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        match c {
            '\n' | '\r' => return (Kind::UnclosedQuote, at),
            '\'' if !escaped => return (Kind::Quoted, at + 1),
            _ => escaped = c == '\\' && !escaped,
        }
    }
    (Kind::UnclosedQuote, rest.len())
}

/// The name that a quoted token stands for. A backslash that starts no escape stands for itself.
pub(crate) fn unquote(token: &str) -> Cow<'_, str> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains('\\') {
        return Cow::Borrowed(rest);
    }
    let mut name = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let code_point = || {
            let digits = after.strip_prefix("u{")?;
            let length = run(digits, |c| c.is_ascii_hexdigit());
            let after = digits[length..].strip_prefix('}')?;
            Some((
                char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?,
                after,
            ))
        };
        let (c, after) = match after.chars().next() {
            Some(c @ ('\\' | '\'' | '"')) => (c, &after[1..]),
            Some('n') => ('\n', &after[1..]),
            Some('r') => ('\r', &after[1..]),
            Some('t') => ('\t', &after[1..]),
            Some('0') => ('\0', &after[1..]),
            _ => code_point().unwrap_or(('\\', after)),
        };
        name.push_str(before);
        name.push(c);
        rest = after;
    }
    Cow::Owned(name + rest)
}

/// A symbol's name as it must be written: bare if that reads back as the name, else in quotes.
pub fn quote(name: &str) -> Cow<'_, str> {
    let (kind, length) = classify(name);
    if name == NIL
        || matches!(kind, Kind::Name | Kind::Number) && length == name.len() && name != "⇐"
    {
        return Cow::Borrowed(name);
    }
    Cow::Owned(in_quotes(name))
}

pub(crate) fn in_quotes(name: &str) -> String {
    let mut text = String::from("'");
    for c in name.chars() {
        match c {
            '\\' | '\'' => text.extend(['\\', c]),
            _ if c.is_control() => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    text + "'"
}
