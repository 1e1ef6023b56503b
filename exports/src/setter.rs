//! Sets terms, goals and steps as lines, with names for the large terms that they share.

use std::cell::RefCell;
use std::collections::HashMap;

use narrowcert_kernel::{Problem, TermId};
use narrowcert_syntax::{Numerals, Printer, Sink, Token, quote};

use crate::line::{Kind, Line};
use crate::shorten::{Placeholder, Shortened};
use crate::{Piece, Snapshot, TraceStep};

/// How many symbols of one term are printed, where names have not made it shorter.
const BUDGET: usize = 120;

pub(crate) struct Setter<'a> {
    printer: Printer<'a>,
    short: Option<(&'a Problem, Shortened)>,
    /// The letter of the names, which is not that of any symbol with a subscript.
    stem: String,
    names: RefCell<Names>,
}

/// The named terms, numbered in the order in which they are first shown.
#[derive(Default)]
struct Names {
    numbers: HashMap<TermId, usize>,
    terms: Vec<TermId>,
}

fn is_subscript(c: char) -> bool {
    ('₀'..='₉').contains(&c)
}

impl<'a> Setter<'a> {
    /// `shown` has each term as often as it will be set, and names start with `letter`.
    pub(crate) fn new(
        letter: char,
        problem: &'a Problem,
        numerals: Option<&'a Numerals>,
        shown: impl IntoIterator<Item = TermId>,
    ) -> Setter<'a> {
        let indexed = problem
            .symbols
            .iter()
            .filter(|symbol| symbol.name.ends_with(is_subscript));
        let stems: Vec<&str> = indexed
            .map(|symbol| symbol.name.trim_end_matches(is_subscript))
            .collect();
        let mut stem = letter.to_string();
        while stems.contains(&stem.as_str()) {
            stem.push(letter);
        }
        let short = Some((problem, Shortened::new(problem, numerals, shown)));
        Setter {
            short,
            stem,
            ..Setter::plain(&Printer::new(problem).numerals(numerals))
        }
    }

    /// A setter that names nothing, for a single line.
    pub(crate) fn plain(printer: &Printer<'a>) -> Setter<'a> {
        Setter {
            printer: printer.budget(BUDGET),
            short: None,
            stem: String::new(),
            names: RefCell::default(),
        }
    }

    /// Adds to a line what `write` prints.
    pub(crate) fn print(&self, line: &mut Line, write: impl FnOnce(Printer<'_>, &mut dyn Sink)) {
        let printer = self
            .short
            .as_ref()
            .map_or(self.printer, |(_, short)| self.printer.over(&short.terms));
        write(printer, &mut LineWriter { setter: self, line });
    }

    pub(crate) fn term(&self, line: &mut Line, term: TermId) {
        self.print(line, |printer, sink| printer.write_term(sink, term));
    }

    pub(crate) fn equation(&self, line: &mut Line, pieces: &[Piece]) {
        for piece in pieces {
            match *piece {
                Piece::Term(term) => self.term(line, term),
                Piece::Sign(sign) => line.sign(sign),
                Piece::Text(text) => line.notation(text),
            }
        }
    }

    /// A goal. The selected equation is marked unless it is the only one.
    pub(crate) fn goal(&self, goal: &Snapshot) -> Line {
        let mut line = Line::default();
        for (position, pieces) in goal.equations.iter().enumerate() {
            let is_marked = goal.selected == Some(position) && goal.equations.len() > 1;
            line.notation(if position > 0 { ", " } else { "" });
            if is_marked {
                line.push(Kind::Select, "⟦");
            }
            self.equation(&mut line, pieces);
            if is_marked {
                line.push(Kind::Deselect, "⟧");
            }
        }
        line.notation(match (goal.equations.is_empty(), goal.is_cut) {
            (true, false) => "□",
            (true, true) => "…",
            (false, true) => ", …",
            (false, false) => "",
        });
        line
    }

    /// The variant of the program rule that a step narrows with, or nothing.
    pub(crate) fn variant(&self, step: &TraceStep) -> Line {
        let mut line = Line::default();
        if let Some((_, left, right)) = step.variant {
            self.term(&mut line, left);
            line.sign("→");
            self.term(&mut line, right);
        }
        if !step.conditions.is_empty() {
            line.notation(" if ");
            self.equation(&mut line, &step.conditions);
        }
        line
    }

    /// `{X ↦ s, Y ↦ t}`, or nothing if no variable is bound.
    pub(crate) fn substitution(&self, bindings: &[(String, TermId)]) -> Line {
        let mut line = Line::default();
        for (name, value) in bindings {
            line.notation(if line.is_empty() { "{" } else { ", " });
            line.push(Kind::Variable, name);
            line.sign("↦");
            self.term(&mut line, *value);
        }
        line.notation(if bindings.is_empty() { "" } else { "}" });
        line
    }

    /// A step's program rule and bindings, or nothing.
    pub(crate) fn details(&self, step: &TraceStep) -> Line {
        let mut line = self.variant(step);
        if !step.bindings.is_empty() {
            // A comma would make the bindings look like one more condition.
            line.notation(match (line.is_empty(), step.conditions.is_empty()) {
                (true, _) => "",
                (false, true) => ", ",
                (false, false) => " with ",
            });
            line.append(&self.substitution(&step.bindings));
        }
        line
    }

    /// A step's label and details.
    pub(crate) fn step(&self, step: &TraceStep) -> Line {
        let mut line = Line::of(&step.heading());
        let details = self.details(step);
        if !details.is_empty() {
            line.notation(if step.variant.is_some() { ": " } else { ", " });
            line.append(&details);
        }
        line
    }

    /// `t₁ = …` for each name that has been used, and for each that these lines use.
    pub(crate) fn abbreviations(&self) -> Vec<Line> {
        let mut lines = Vec::new();
        while let Some(term) = { self.names.borrow().terms.get(lines.len()).copied() } {
            let mut line = Line::default();
            self.name(&mut line, term);
            line.sign("=");
            self.print(&mut line, |printer, sink| {
                printer.budget(8 * BUDGET).write_term(sink, term)
            });
            lines.push(line);
        }
        lines
    }

    fn name(&self, line: &mut Line, term: TermId) {
        let Names { numbers, terms } = &mut *self.names.borrow_mut();
        let number = *numbers.entry(term).or_insert_with(|| {
            terms.push(term);
            terms.len()
        });
        let digits = number.to_string();
        let subscript = digits
            .chars()
            .filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?));
        line.push(
            Kind::Abbreviation,
            &self.stem.chars().chain(subscript).collect::<String>(),
        );
    }
}

struct LineWriter<'a> {
    setter: &'a Setter<'a>,
    line: &'a mut Line,
}

impl Sink for LineWriter<'_> {
    fn token(&mut self, token: Token, text: &str) {
        if let (Token::Variable(variable), Some((problem, short))) = (token, &self.setter.short)
            && let Some(placeholder) = short.placeholder(variable)
        {
            return match placeholder {
                Placeholder::Name(term) => self.setter.name(self.line, term),
                Placeholder::Numeral(number) => self.line.notation(&number.to_string()),
                Placeholder::Tower(symbol, height) => {
                    let name = problem
                        .symbols
                        .get(symbol.index())
                        .map_or("?", |symbol| &symbol.name);
                    self.line.push(Kind::Symbol, &quote(name));
                    self.line.push(Kind::Power, &format!("^{height}"));
                }
            };
        }
        let kind = match token {
            Token::Symbol(_) | Token::Sort => Kind::Symbol,
            Token::Infix(_) => Kind::Infix,
            Token::Variable(_) | Token::Bound => Kind::Variable,
            Token::Power => Kind::Power,
            Token::Lambda => Kind::Lambda,
            Token::Relation | Token::Arrow => Kind::Sign,
            _ => Kind::Notation,
        };
        self.line.push(kind, text);
    }
}
