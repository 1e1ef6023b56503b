//! The terms of a lowered problem, in the notation that they were lowered from.

use dashu_int::{IBig, UBig};
use narrowcert_kernel::{Head, SymbolId, TermId};

use super::terms::{ANY, ATOM, TermPiece, TermWriter};
use super::{Notation, Printer, Token};
use crate::lexer::{self, CONS, NIL};
use crate::notation::{self, MARK, Written, numeral};

impl Printer<'_> {
    /// How the symbol at the head of a term is written, and the term's arguments.
    fn written(&self, term: TermId) -> Option<(SymbolId, Written<'_>, &[TermId])> {
        let (Head::Symbol(symbol), arguments) = self.entry(term)? else {
            return None;
        };
        let name = &self.problem.symbols.get(symbol.index())?.name;
        Some((symbol, notation::written(name), arguments))
    }

    /// The constructor of numerals at the head of a term, and its arguments.
    fn numeral_part(&self, term: TermId) -> Option<(&str, &[TermId])> {
        match self.written(term)? {
            (_, Written::Qualified(name), arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    /// The value of binary digits that are all known.
    fn digits(&self, mut term: TermId) -> Option<UBig> {
        let mut value = UBig::ZERO;
        for bit in 0.. {
            match self.numeral_part(term)? {
                (numeral::ONE, []) => {
                    value.set_bit(bit);
                    break;
                }
                (numeral::ODD, &[higher]) => {
                    value.set_bit(bit);
                    term = higher;
                }
                (numeral::EVEN, &[higher]) => term = higher,
                _ => return None,
            }
        }
        Some(value)
    }

    pub(super) fn integer(&self, term: TermId) -> Option<IBig> {
        match self.numeral_part(term)? {
            (numeral::ZERO, []) => Some(IBig::ZERO),
            (numeral::POSITIVE, &[digits]) => self.digits(digits).map(IBig::from),
            (numeral::NEGATIVE, &[digits]) => self.digits(digits).map(|it| -IBig::from(it)),
            _ => None,
        }
    }

    pub(super) fn character(&self, term: TermId) -> Option<char> {
        let (numeral::CHARACTER, &[code]) = self.numeral_part(term)? else {
            return None;
        };
        char::from_u32(self.integer(code)?.try_into().ok()?)
    }

    /// The characters of a list, if it has nothing else and at most `most` of them.
    pub(super) fn string(&self, mut list: TermId, most: usize) -> Option<Vec<char>> {
        let mut characters = Vec::new();
        while let Some([first, rest]) = self.call_of(CONS, list) {
            if characters.len() == most {
                return None;
            }
            characters.push(self.character(first)?);
            list = rest;
        }
        self.call_of::<0>(NIL, list)?;
        Some(characters).filter(|characters| !characters.is_empty())
    }

    /// A symbol's name as it is written before its arguments.
    pub(super) fn lowered_name(&self, name: &str) -> Option<String> {
        match notation::written(name) {
            Written::Qualified(name) => Some(format!("prelude.{}", lexer::everyday_name(name))),
            Written::Named(name) if self.notation == Notation::Everyday => {
                Some(lexer::everyday_name(name)).filter(|_| !lexer::is_number(name))
            }
            _ => None,
        }
    }
}

impl TermWriter<'_> {
    /// Writes a term, if the lowering has made its head up.
    pub(super) fn lowered(&mut self, term: TermId, precedence: u8) -> bool {
        let printer = self.printer;
        let Some((symbol, written, arguments)) = printer.written(term) else {
            return false;
        };
        match (written, arguments) {
            (Written::Application, [function, rest @ ..]) => {
                self.arguments(rest);
                self.tasks.push(TermPiece::Term(*function, ATOM));
            }
            (Written::Tuple(0), []) => self.text("()"),
            (Written::Tuple(size @ 2..), _) if size == arguments.len() => self.arguments(arguments),
            (Written::Text { taken, text }, _) if taken <= arguments.len() => {
                let (own, further) = arguments.split_at(taken);
                self.arguments(further);
                let is_atom = text.starts_with('(') || !text.contains([' ', '\\', 'λ']);
                if !is_atom && (precedence > ANY || !further.is_empty()) {
                    self.bracket("(", ")");
                }
                self.caption(symbol, text, own);
            }
            _ if printer.notation != Notation::Everyday => return false,
            (Written::Named(name), &[left, right])
                if lexer::is_operator(name) && lexer::infix(name).is_none() =>
            {
                // A certificate does not say how tightly such an operator binds.
                if precedence > ANY {
                    self.bracket("(", ")");
                }
                self.tasks.extend([
                    TermPiece::Term(right, ATOM),
                    TermPiece::Infix(symbol),
                    TermPiece::Term(left, ATOM),
                ]);
            }
            _ => return self.literal(symbol, term, precedence),
        }
        true
    }

    fn literal(&mut self, symbol: SymbolId, term: TermId, precedence: u8) -> bool {
        let printer = self.printer;
        let digits = || printer.digits(term).map(IBig::from);
        if let Some(number) = printer.integer(term).or_else(digits) {
            if number < IBig::ZERO && precedence > ANY + 1 {
                self.bracket("(", ")");
            }
            self.sink.token(Token::Numeral, &number.to_string());
        } else if let Some(character) = printer.character(term) {
            let text = quoted(&[character], '\'');
            self.sink.token(Token::Symbol(symbol), &text);
        } else if let Some(characters) = printer.string(term, self.budget) {
            self.budget -= characters.len();
            let text = quoted(&characters, '"');
            self.sink.token(Token::Symbol(symbol), &text);
        } else {
            return false;
        }
        true
    }

    /// A text, with an argument in each of its gaps.
    fn caption(&mut self, symbol: SymbolId, text: &str, arguments: &[TermId]) {
        let mut pieces = Vec::new();
        for (position, part) in text.split(MARK).enumerate() {
            let gap = part.parse().ok().and_then(|it: usize| arguments.get(it));
            pieces.push(match gap {
                Some(&argument) if position % 2 == 1 => TermPiece::Term(argument, ATOM),
                _ if position % 2 == 1 => TermPiece::Words(symbol, MARK.to_string()),
                _ => TermPiece::Words(symbol, part.chars().map(visible).collect()),
            });
        }
        self.tasks.extend(pieces.into_iter().rev());
    }
}

pub(super) fn visible(character: char) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if crate::is_unprintable(character) => character.escape_unicode().to_string(),
        _ => character.to_string(),
    }
}

fn quoted(characters: &[char], quote: char) -> String {
    let mut text = quote.to_string();
    for &character in characters {
        if character == quote || character == '\\' {
            text.push('\\');
        }
        text += &visible(character);
    }
    text.push(quote);
    text
}
