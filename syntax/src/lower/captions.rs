//! Names for local functions, which are the user's own text with a gap for each argument.

use rustc_hash::FxHashMap;

use super::flat::VariableIndex;
use super::lift::Lifter;
use super::scopes::Meaning;
use crate::Span;
use crate::ast::{Clause, NodeHead};
use crate::lexer::{self, Kind};
use crate::notation::{self, MARK};

/// A longer text is cut, since each form would otherwise repeat all those inside it.
const MAX_TOKENS: usize = 200;

#[derive(Clone)]
pub(super) enum Piece {
    Source(Span),
    Words(String),
    /// An argument, counted without the captured variables.
    Argument(usize),
}

pub(super) type Caption = Vec<Piece>;

impl Piece {
    /// The text of `whole`, with the first argument in place of `part`.
    pub fn around(whole: Span, part: Span) -> Caption {
        let before = Span {
            start: whole.start,
            end: part.start,
        };
        let after = Span {
            start: part.end,
            end: whole.end,
        };
        vec![
            Piece::Source(before),
            Piece::Argument(0),
            Piece::Source(after),
        ]
    }
}

/// The variables of a clause, by the bytes at which they occur.
pub(super) fn occurrences(lifter: &Lifter<'_, '_>) -> FxHashMap<u32, VariableIndex> {
    let mut occurrences = FxHashMap::default();
    for (node, meaning) in lifter.clause.nodes.iter().zip(&lifter.scopes.meanings) {
        if let Some(Meaning::Variable(variable)) = meaning
            && !matches!(node.head, NodeHead::Lambda(_))
        {
            occurrences.insert(node.span.start, lifter.first_variable + variable);
        }
    }
    occurrences
}

/// The name for a function that takes the `captured` variables before its own arguments. It does not depend on
/// comments, or on how the text is laid out.
pub(super) fn name(
    clause: &Clause,
    caption: &Caption,
    captured: &[VariableIndex],
    occurrences: &FxHashMap<u32, VariableIndex>,
) -> String {
    let mut writer = Writer {
        clause,
        captured,
        occurrences,
        text: String::new(),
    };
    let mut taken = captured.len();
    for piece in caption {
        match piece {
            Piece::Source(span) => writer.source(*span),
            Piece::Words(words) => writer.words(words),
            Piece::Argument(position) => {
                writer.gap(captured.len() + position);
                taken += 1;
            }
        }
    }
    notation::text(taken, &writer.text)
}

struct Writer<'a> {
    clause: &'a Clause,
    /// In ascending order.
    captured: &'a [VariableIndex],
    occurrences: &'a FxHashMap<u32, VariableIndex>,
    text: String,
}

impl Writer<'_> {
    fn words(&mut self, words: &str) {
        self.text += &words.replace(MARK, "§§");
    }

    fn gap(&mut self, argument: usize) {
        self.text += &format!("{MARK}{argument}{MARK}");
    }

    fn source(&mut self, span: Span) {
        let source = self.clause.source.text();
        let mut at = span.start;
        for _ in 0..MAX_TOKENS {
            let token = lexer::token_in(source, at as usize, self.clause.is_everyday);
            if at < token.span.start && at < span.end {
                self.text.push(' ');
            }
            if token.span.start >= span.end || token.kind == Kind::End {
                return;
            }
            let is_name = matches!(token.kind, Kind::Name | Kind::Variable);
            let variable = self.occurrences.get(&token.span.start).filter(|_| is_name);
            match variable.and_then(|variable| self.captured.binary_search(variable).ok()) {
                Some(position) => self.gap(position),
                None => self.words(&source[token.span.range()]),
            }
            at = token.span.end;
        }
        if at < span.end {
            self.words(" …");
        }
    }
}
