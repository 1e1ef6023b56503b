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

/// How tightly an operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fixity {
    pub precedence: u8,
    pub associativity: Associativity,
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

/// The fixity of an operator that is built in, with the prelude or without.
pub(crate) fn fixity(name: &str) -> Option<Fixity> {
    let (precedence, associativity) = match (name, infix(name)) {
        (_, Some(infix)) => (infix.precedence, infix.associativity),
        ("?" | "$" | "&" | "&>", _) => (0, Associativity::Right),
        ("==" | "=:=" | "elem" | "notElem", _) => (4, Associativity::Neither),
        (CONS, _) => (5, Associativity::Right),
        ("div" | "mod" | "quot" | "rem", _) => (7, Associativity::Left),
        ("^", _) => (POWER.precedence, POWER.associativity),
        _ => return None,
    };
    Some(Fixity {
        precedence,
        associativity,
    })
}

/// The words that are no names in a file with the prelude.
pub(crate) const RESERVED: [&str; 8] = ["if", "then", "else", "let", "in", "case", "of", "where"];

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
    // The others are tokens only in a file with the prelude.
    /// An operator that is no `Infix`.
    Operator,
    /// A string.
    Text,
    OpenBrace,
    CloseBrace,
    Semicolon,
    Backquote,
    Range,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

pub(crate) fn continues_name(c: char) -> bool {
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
pub(crate) fn token_in(text: &str, at: usize, is_everyday: bool) -> Token {
    let start = skip_blanks(text, at);
    let (kind, length) = if is_everyday {
        classify_everyday(&text[start..])
    } else {
        classify(&text[start..])
    };
    Token {
        kind,
        span: Span {
            start: start as u32,
            end: (start + length) as u32,
        },
    }
}

fn is_operator_character(c: char) -> bool {
    "!#$&*+-/:<=>?@^|~".contains(c)
}

/// Whether a name is written between its arguments in a file with the prelude.
pub(crate) fn is_operator(name: &str) -> bool {
    let (kind, length) = classify_everyday(name);
    let is_infix = matches!(kind, Kind::Operator | Kind::Infix(_) | Kind::Caret) || name == "==";
    is_infix && length == name.len() && name.is_ascii()
}

/// A name as such a file has it before its arguments.
pub(crate) fn everyday_name(name: &str) -> String {
    if is_operator(name) {
        format!("({name})")
    } else if name == CONS {
        "(:)".to_owned()
    } else if RESERVED.contains(&name) {
        in_quotes(name)
    } else {
        quote(name).into_owned()
    }
}

fn classify_everyday(rest: &str) -> (Kind, usize) {
    match rest.as_bytes() {
        [b'"', ..] => quoted(rest, '"', Kind::Text),
        [b'{', ..] => (Kind::OpenBrace, 1),
        [b'}', ..] => (Kind::CloseBrace, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b'`', ..] => (Kind::Backquote, 1),
        [b'.', b'.', ..] => (Kind::Range, 2),
        _ => {
            let (mut signs, after) = rest.split_at(run(rest, is_operator_character));
            // The last sign of `X*-1` belongs to the operand.
            if signs.len() > 1 && signs != "?-" && after.starts_with(|c: char| c.is_ascii_digit()) {
                signs = signs.strip_suffix('-').unwrap_or(signs);
            }
            match classify(signs) {
                (Kind::End, _) => classify(rest),
                (kind, length) if kind != Kind::Unknown && length == signs.len() => (kind, length),
                _ => (Kind::Operator, signs.len()),
            }
        }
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
        ('\'', _) => return quoted(rest, '\'', Kind::Quoted),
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

fn quoted(rest: &str, quote: char, kind: Kind) -> (Kind, usize) {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        match c {
            '\n' | '\r' => return (Kind::UnclosedQuote, at),
            _ if c == quote && !escaped => return (kind, at + 1),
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
            _ if crate::is_unprintable(c) => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    text + "'"
}
