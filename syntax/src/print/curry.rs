//! The terms of a Curry program, as a Curry system prints them.

use std::fmt::Write;

use dashu_int::IBig;
use narrowcert_kernel::{Head, SymbolId, TermId};

use super::Token;
use super::terms::{ANY, ATOM, TermPiece, TermWriter};
use crate::curry::VALUE;
use crate::curry::tokens::{CONTROLS, FIRST_LETTERED, LETTERED, is_sign};
use crate::lexer::{CONS, NIL};
use crate::notation::{self, Written};

/// The precedence of a place beside an operator. A certificate does not say how tightly those bind.
const OPERAND: u8 = ANY + 2;

impl TermWriter<'_> {
    pub(super) fn curry(&mut self, term: TermId, precedence: u8) {
        let printer = self.printer;
        let (symbol, arguments) = match printer.entry(term) {
            Some((Head::Symbol(symbol), arguments)) => (symbol, arguments),
            Some((Head::Variable(variable), _)) => {
                let name = printer.variable(variable);
                return self.sink.token(Token::Variable(variable), &name);
            }
            Some((Head::Bottom, _)) => return self.sink.token(Token::Bottom, "⊥"),
            _ => return self.text("?"),
        };
        if self.curry_literal(symbol, term, precedence) {
            return;
        }
        let known = printer.problem.symbols.get(symbol.index());
        let full_name = known.map_or("?", |known| &known.name);
        if let Some(text) = notation::goal_text(full_name) {
            if precedence > ANY && text.contains(' ') {
                self.bracket("(", ")");
            }
            return self.sink.token(Token::Symbol(symbol), &visible(text));
        }
        let name = match (notation::written(full_name), arguments) {
            (Written::Application, [function, rest @ ..]) => {
                self.juxtapose(rest, precedence);
                return self.tasks.push(TermPiece::Term(*function, ATOM));
            }
            (Written::Tuple(size), _) if size == arguments.len() => {
                return self.separated("(", ")", arguments);
            }
            (Written::Tuple(size), _) => format!("({})", ",".repeat(size.clamp(1, 100) - 1)),
            (Written::Named(CONS), [_, _]) => return self.curry_list(term, precedence),
            (Written::Named(CONS), _) => "(:)".to_owned(),
            (Written::Named(name), &[left, right]) if is_operator(name) => {
                if precedence >= OPERAND {
                    self.bracket("(", ")");
                }
                return self.tasks.extend([
                    TermPiece::Term(right, OPERAND),
                    TermPiece::Infix(symbol),
                    TermPiece::Term(left, OPERAND),
                ]);
            }
            (Written::Named(name), _) if is_operator(name) => format!("({name})"),
            (Written::Qualified(name), _) => format!("prelude.{}", visible(name)),
            _ => visible(notation::shown(full_name)),
        };
        self.juxtapose(arguments, precedence);
        self.sink.token(Token::Symbol(symbol), &name);
    }

    /// Arranges for the arguments to follow what is written next.
    fn juxtapose(&mut self, arguments: &[TermId], precedence: u8) {
        if precedence == ATOM && !arguments.is_empty() {
            self.bracket("(", ")");
        }
        for &argument in arguments.iter().rev() {
            let pieces = [TermPiece::Term(argument, ATOM), TermPiece::Text(" ")];
            self.tasks.extend(pieces);
        }
    }

    fn separated(&mut self, open: &str, close: &'static str, parts: &[TermId]) {
        self.bracket(open, close);
        for (position, &part) in parts.iter().enumerate().rev() {
            self.tasks.push(TermPiece::Term(part, ANY));
            if position > 0 {
                self.tasks.push(TermPiece::Text(","));
            }
        }
    }

    fn curry_list(&mut self, mut list: TermId, precedence: u8) {
        let mut elements = Vec::new();
        while elements.len() <= self.budget
            && let Some([first, rest]) = self.printer.call_of(CONS, list)
        {
            elements.push(first);
            list = rest;
        }
        if self.printer.call_of::<0>(NIL, list).is_some() {
            return self.separated("[", "]", &elements);
        }
        if precedence >= OPERAND {
            self.bracket("(", ")");
        }
        self.tasks.push(TermPiece::Term(list, OPERAND));
        for element in elements.into_iter().rev() {
            let pieces = [TermPiece::Text(" : "), TermPiece::Term(element, OPERAND)];
            self.tasks.extend(pieces);
        }
    }

    fn curry_literal(&mut self, symbol: SymbolId, term: TermId, precedence: u8) -> bool {
        let printer = self.printer;
        if let Some(number) = printer.integer(term) {
            if number < IBig::ZERO && precedence >= OPERAND {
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
}

fn is_operator(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_sign)
}

fn visible(name: &str) -> String {
    name.chars().map(super::lowered::visible).collect()
}

/// Curry's variables start with a small letter.
pub(super) fn variable_name(name: &str) -> String {
    if let Some(own) = name.strip_prefix(notation::CURRY_VARIABLE) {
        return own.to_owned();
    }
    let start = name.len() - name.trim_start_matches('_').len();
    let mut name = name.to_owned();
    if name != VALUE
        && let Some(first) = name.get_mut(start..=start)
    {
        first.make_ascii_lowercase();
    }
    name
}

/// A character or a string as `show` gives it, in ASCII.
fn quoted(characters: &[char], quote: char) -> String {
    let mut text = quote.to_string();
    for (position, &character) in characters.iter().enumerate() {
        let code = u32::from(character);
        let next = characters.get(position + 1).copied().unwrap_or(quote);
        let letter = code.checked_sub(FIRST_LETTERED);
        let letter = letter.and_then(|it| LETTERED.chars().nth(it as usize));
        let _ = match (character, letter) {
            _ if character == quote || character == '\\' => write!(text, "\\{character}"),
            (' '..='~', _) => write!(text, "{character}"),
            (_, Some(letter)) => write!(text, "\\{letter}"),
            ('\u{e}', _) if next == 'H' => write!(text, "\\SO\\&"),
            ('\0'..' ', _) => write!(text, "\\{}", CONTROLS[code as usize]),
            ('\u{7f}', _) => write!(text, "\\DEL"),
            _ if next.is_ascii_digit() => write!(text, "\\{code}\\&"),
            _ => write!(text, "\\{code}"),
        };
    }
    text.push(quote);
    text
}
