//! Terms, printed from a stack of tasks.

use narrowcert_kernel::{Head, Role, SymbolId, TermId, VariableId};
use rustc_hash::FxHashSet;

use super::{Notation, Printer, Sink, Token};
use crate::lexer::{self, Associativity, CONS, NEGATION, NIL, POWER};
use crate::notation::{self, Written};

/// Towers of this height and more print as `s^n(…)`.
const TOWER: usize = 10;

/// The precedence of a place that takes any term, and of one that takes only an atom.
pub(super) const ANY: u8 = 0;
pub(super) const ATOM: u8 = u8::MAX;

pub(super) enum TermPiece {
    /// A term, in a place where operators below this precedence need parentheses.
    Term(TermId, u8),
    /// What follows an element of a list.
    Tail(TermId),
    Infix(SymbolId),
    Text(&'static str),
    /// A part of the text that a symbol is written as.
    Words(SymbolId, String),
    /// Leaves the scope of this many binders.
    Unbind(usize),
}

impl Printer<'_> {
    /// Sends a term to a sink.
    pub fn write_term(&self, sink: &mut dyn Sink, term: TermId) {
        self.write_operand(sink, term, ANY);
    }

    /// Sends a side of an equation or rule to a sink, an abstraction in parentheses.
    pub(super) fn write_side(&self, sink: &mut dyn Sink, term: TermId) {
        self.write_operand(sink, term, ANY + 1);
    }

    fn write_operand(&self, sink: &mut dyn Sink, term: TermId, precedence: u8) {
        let tasks = vec![TermPiece::Term(term, precedence)];
        let budget = self.budget;
        let depth = self.binders;
        let mut writer = TermWriter {
            printer: self,
            sink,
            tasks,
            budget,
            depth,
            binders: Binders::default(),
        };
        if depth > 0 {
            writer.name_next_level();
        }
        writer.run();
    }

    pub(super) fn symbol_name(&self, symbol: SymbolId) -> &str {
        let symbol = self.problem.symbols.get(symbol.index());
        let name = symbol.map_or("?", |symbol| &symbol.name);
        if self.notation != Notation::Plain
            && let Written::Named(own) = notation::written(name)
        {
            return own;
        }
        name
    }

    /// Whether the signature is that of a file with constraints.
    pub(super) fn has_arithmetic(&self) -> bool {
        self.problem
            .symbols
            .iter()
            .any(|symbol| symbol.role == Role::External && symbol.name == "deriv")
    }

    /// The name of a symbol that such a file's theory interprets.
    fn arithmetic(&self, symbol: SymbolId) -> Option<&str> {
        let symbol = self.problem.symbols.get(symbol.index())?;
        (symbol.role == Role::External && self.has_arithmetic()).then_some(&symbol.name)
    }

    pub(super) fn write_symbol(&self, sink: &mut dyn Sink, symbol: SymbolId) {
        if self.notation != Notation::Plain
            && let Some(known) = self.problem.symbols.get(symbol.index())
            && let Some(name) = self.lowered_name(&known.name)
        {
            return sink.token(Token::Symbol(symbol), &name);
        }
        let name = self.symbol_name(symbol);
        let is_digits = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit());
        match self
            .numerals
            .is_some_and(|numerals| is_digits && (name != "0" || numerals.zero != name))
        {
            true => sink.token(Token::Symbol(symbol), &lexer::in_quotes(name)),
            false => sink.token(Token::Symbol(symbol), &lexer::quote(name)),
        }
    }

    pub(super) fn variable_name(&self, variable: VariableId) -> String {
        match (self.names, self.problem.variables.get(variable.index())) {
            (Some(names), _) => names(variable),
            (None, Some(known)) => known.name.clone(),
            (None, None) => format!("_{}", variable.0),
        }
    }

    /// An entry, unless it is missing or refers to a later one, which could make a cycle.
    pub(super) fn entry(&self, term: TermId) -> Option<(Head, &[TermId])> {
        self.terms
            .get(term)
            .filter(|(_, arguments)| arguments.iter().all(|&argument| argument < term))
    }

    /// The term at the head of a chain of applications, and what it is applied to.
    fn spine(&self, mut term: TermId) -> (TermId, Vec<TermId>) {
        let mut applied = Vec::new();
        while let Some((Head::Apply, &[function, argument])) = self.entry(term) {
            applied.push(argument);
            term = function;
        }
        applied.reverse();
        (term, applied)
    }

    /// The symbol and arguments of a term that has a symbol with `N` arguments, curried or not.
    fn call<const N: usize>(&self, mut term: TermId) -> Option<(SymbolId, [TermId; N])> {
        let mut arguments = [term; N];
        let mut missing = N;
        loop {
            match self.entry(term)? {
                (Head::Apply, &[function, argument]) => {
                    missing = missing.checked_sub(1)?;
                    term = function;
                    arguments[missing] = argument;
                }
                (Head::Symbol(symbol), own) if own.len() == missing => {
                    arguments[..missing].copy_from_slice(own);
                    return Some((symbol, arguments));
                }
                _ => return None,
            }
        }
    }

    pub(super) fn call_of<const N: usize>(&self, name: &str, term: TermId) -> Option<[TermId; N]> {
        self.call(term)
            .filter(|&(symbol, _)| self.symbol_name(symbol) == name)
            .map(|(_, arguments)| arguments)
    }
}

/// Names for bound variables, by level, that no symbol has.
#[derive(Default)]
struct Binders<'a> {
    names: Vec<String>,
    tried: usize,
    symbols: FxHashSet<&'a str>,
}

pub(super) struct TermWriter<'a> {
    pub printer: &'a Printer<'a>,
    pub sink: &'a mut dyn Sink,
    pub tasks: Vec<TermPiece>,
    pub budget: usize,
    depth: usize,
    binders: Binders<'a>,
}

impl TermWriter<'_> {
    fn run(&mut self) {
        while let Some(task) = self.tasks.pop() {
            match task {
                TermPiece::Term(..) if self.budget == 0 => self.sink.token(Token::Ellipsis, "…"),
                TermPiece::Term(term, precedence) => {
                    self.budget -= 1;
                    self.term(term, precedence);
                }
                TermPiece::Tail(list) => self.tail(list),
                TermPiece::Infix(symbol) => {
                    self.text(" ");
                    self.sink
                        .token(Token::Infix(symbol), self.printer.symbol_name(symbol));
                    self.text(" ");
                }
                TermPiece::Text(text) => self.text(text),
                TermPiece::Words(_, text) if text.is_empty() => {}
                TermPiece::Words(symbol, text) => self.sink.token(Token::Symbol(symbol), &text),
                TermPiece::Unbind(count) => self.depth -= count,
            }
        }
    }

    pub(super) fn text(&mut self, text: &str) {
        self.sink.token(Token::Punctuation, text);
    }

    pub(super) fn bracket(&mut self, open: &str, close: &'static str) {
        self.text(open);
        self.tasks.push(TermPiece::Text(close));
    }

    fn term(&mut self, term: TermId, precedence: u8) {
        let printer = self.printer;
        if printer.notation == Notation::Curry {
            return self.curry(term, precedence);
        }
        let is_lowered = printer.notation != Notation::Plain;
        if is_lowered && self.lowered(term, precedence) || self.signed(term, precedence) {
            return;
        }
        if let Some((symbol, [argument])) = printer.call(term) {
            return self.tower(symbol, argument);
        }
        if let Some((symbol, [left, right])) = printer.call(term) {
            let name = printer.symbol_name(symbol);
            if name == CONS {
                self.bracket("[", "]");
                return self
                    .tasks
                    .extend([TermPiece::Tail(right), TermPiece::Term(left, ANY)]);
            }
            let power = || (printer.arithmetic(symbol) == Some(POWER.name)).then_some(POWER);
            if let Some(infix) = lexer::infix(name).or_else(power) {
                if infix.precedence < precedence {
                    self.bracket("(", ")");
                }
                let side = |own| infix.precedence + u8::from(infix.associativity != own);
                let left = TermPiece::Term(left, side(Associativity::Left));
                let right = TermPiece::Term(right, side(Associativity::Right));
                return self.tasks.extend([right, TermPiece::Infix(symbol), left]);
            }
        }
        if printer
            .numerals
            .is_some_and(|numerals| printer.call_of::<0>(&numerals.zero, term).is_some())
        {
            return self.sink.token(Token::Numeral, "0");
        }
        let (function, applied) = printer.spine(term);
        let Some((head, own)) = printer.entry(function) else {
            return self.text("?");
        };
        match head {
            Head::Lambda(_) if applied.is_empty() && own.len() == 1 => {
                return self.abstraction(function, precedence);
            }
            Head::Lambda(_) if own.len() == 1 => {
                self.arguments(&applied);
                return self.tasks.push(TermPiece::Term(function, ATOM));
            }
            Head::Symbol(symbol) => printer.write_symbol(self.sink, symbol),
            Head::Variable(variable) => self
                .sink
                .token(Token::Variable(variable), &printer.variable_name(variable)),
            Head::Bound(index, _) => match self.depth.checked_sub(usize::from(index) + 1) {
                Some(level) => self.sink.token(Token::Bound, &self.binders.names[level]),
                None => self.sink.token(
                    Token::Bound,
                    &format!("#{}", usize::from(index) - self.depth),
                ),
            },
            Head::Bottom => self.sink.token(Token::Bottom, "⊥"),
            Head::Lambda(_) | Head::Apply => self.text("?"),
        }
        self.arguments(&[own, &applied].concat());
    }

    /// Writes a negation or a negative number, if the term is one.
    fn signed(&mut self, term: TermId, precedence: u8) -> bool {
        let printer = self.printer;
        let Some((Head::Symbol(symbol), arguments)) = printer.entry(term) else {
            return false;
        };
        let (text, operand) = match (printer.arithmetic(symbol), arguments) {
            (Some(NEGATION), &[operand]) => ("-", Some(operand)),
            (Some(name), []) if name.starts_with('-') && lexer::is_number(name) => (name, None),
            _ => return false,
        };
        if precedence >= POWER.precedence {
            self.bracket("(", ")");
        }
        self.sink.token(Token::Symbol(symbol), text);
        if operand
            .and_then(|t| printer.call::<0>(t))
            .is_some_and(|(c, _)| lexer::is_number(printer.symbol_name(c)))
        {
            self.bracket("(", ")");
        }
        self.tasks
            .extend(operand.map(|operand| TermPiece::Term(operand, POWER.precedence)));
        true
    }

    pub(super) fn arguments(&mut self, arguments: &[TermId]) {
        for (position, &argument) in arguments.iter().enumerate().rev() {
            if position + 1 == arguments.len() {
                self.tasks.push(TermPiece::Text(")"));
            }
            self.tasks.extend([
                TermPiece::Term(argument, ANY),
                TermPiece::Text(if position == 0 { "(" } else { ", " }),
            ]);
        }
    }

    /// `symbol(argument)`, with all further applications of the symbol below it.
    fn tower(&mut self, symbol: SymbolId, argument: TermId) {
        let printer = self.printer;
        let mut height = 1;
        let mut base = argument;
        while let Some((_, [inner])) = printer.call(base).filter(|&(below, _)| below == symbol) {
            height += 1;
            base = inner;
        }
        if let Some(numerals) = printer.numerals
            && printer.symbol_name(symbol) == numerals.successor
            && printer.call_of::<0>(&numerals.zero, base).is_some()
        {
            return self.sink.token(Token::Numeral, &height.to_string());
        }
        printer.write_symbol(self.sink, symbol);
        if height >= TOWER {
            self.sink.token(Token::Power, &format!("^{height}"));
        }
        self.bracket("(", ")");
        self.tasks.push(TermPiece::Term(
            if height >= TOWER { base } else { argument },
            ANY,
        ));
    }

    fn tail(&mut self, list: TermId) {
        match self.printer.call_of(CONS, list) {
            Some([element, rest]) => {
                self.text(", ");
                if self.budget > 0 {
                    self.tasks.push(TermPiece::Tail(rest));
                }
                self.tasks.push(TermPiece::Term(element, ANY));
            }
            None if self.printer.call_of::<0>(NIL, list).is_some() => {}
            None => self
                .tasks
                .extend([TermPiece::Term(list, ANY), TermPiece::Text(" | ")]),
        }
    }

    fn abstraction(&mut self, mut term: TermId, precedence: u8) {
        if precedence > ANY {
            self.bracket("(", ")");
        }
        self.sink.token(Token::Lambda, "\\");
        let outer = self.depth;
        while let Some((Head::Lambda(_), &[body])) = self.printer.entry(term) {
            if self.depth > outer {
                self.text(" ");
            }
            self.name_next_level();
            self.sink
                .token(Token::Bound, &self.binders.names[self.depth]);
            term = body;
            self.depth += 1;
        }
        self.text(". ");
        self.tasks.extend([
            TermPiece::Unbind(self.depth - outer),
            TermPiece::Term(term, ANY),
        ]);
    }

    fn name_next_level(&mut self) {
        const LETTERS: [&str; 6] = ["x", "y", "z", "u", "v", "w"];
        let binders = &mut self.binders;
        if binders.tried == 0 {
            let names = self
                .printer
                .problem
                .symbols
                .iter()
                .map(|symbol| symbol.name.as_str());
            binders
                .symbols
                .extend(names.filter(|name| name.starts_with(|c| ('u'..='z').contains(&c))));
        }
        while binders.names.len() <= self.depth {
            let round = binders.tried / LETTERS.len();
            let letter = LETTERS[binders.tried % LETTERS.len()];
            let name = if round == 0 {
                letter.to_owned()
            } else {
                format!("{letter}{round}")
            };
            binders.tried += 1;
            if !binders.symbols.contains(name.as_str()) {
                binders.names.push(name);
            }
        }
    }
}
