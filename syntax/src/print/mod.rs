//! The sugared printer. What it prints reads back as the same term, unless it was abbreviated.

mod curry;
mod lowered;
mod program;
mod terms;

use narrowcert_kernel::{Equation, Problem, Rule, SymbolId, TermId, Terms, TypeId, VariableId};

use crate::{Numerals, notation};

/// What a piece of printed text is, so that a sink can set it in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Token {
    /// A symbol's name, in quotes if it needs them.
    Symbol(SymbolId),
    /// An infix symbol, without the spaces around it.
    Infix(SymbolId),
    /// A free variable.
    Variable(VariableId),
    /// A bound variable or its binder. A loose de Bruijn index is `#n`.
    Bound,
    /// Digits that stand for a Peano number.
    Numeral,
    /// The `^40` of `s^40(0)`.
    Power,
    /// The `\` that starts an abstraction.
    Lambda,
    /// `⊥`.
    Bottom,
    /// `=`, `==`, `|>` or `>>`.
    Relation,
    /// The `->` of a rule or a type.
    Arrow,
    /// `if`, `data` and the like.
    Keyword,
    /// The name of a sort.
    Sort,
    /// Brackets, commas, dots, bars and white space.
    Punctuation,
    /// The `…` that stands for what is past the budget.
    Ellipsis,
}

/// Where printed text goes.
pub trait Sink {
    /// Takes the next piece, as it is written in a `.nar` file.
    fn token(&mut self, token: Token, text: &str);
}

impl Sink for String {
    fn token(&mut self, _: Token, text: &str) {
        self.push_str(text);
    }
}

/// What the names of a problem's symbols say.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// Nothing but themselves.
    Plain,
    /// Some have been made up by the lowering.
    Lowered,
    /// The same, for a program with the prelude.
    Everyday,
    /// The same, for a Curry program.
    Curry,
}

/// Prints the parts of a problem. It is cheap to make, and no input makes it panic or recurse.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    problem: &'a Problem,
    terms: &'a Terms,
    numerals: Option<&'a Numerals>,
    names: Option<&'a dyn Fn(VariableId) -> String>,
    budget: usize,
    binders: usize,
    notation: Notation,
}

fn text(write: impl FnOnce(&mut String)) -> String {
    let mut text = String::new();
    write(&mut text);
    text
}

impl<'a> Printer<'a> {
    /// A printer with the problem's own variable names, no numerals and no budget.
    pub fn new(problem: &'a Problem) -> Printer<'a> {
        Printer {
            problem,
            terms: &problem.terms,
            numerals: None,
            names: None,
            budget: usize::MAX,
            binders: 0,
            notation: if notation::is_curry(problem) {
                Notation::Curry
            } else if notation::has_prelude(problem) {
                Notation::Everyday
            } else if notation::is_lowered(problem) {
                Notation::Lowered
            } else {
                Notation::Plain
            },
        }
    }

    /// Takes terms from another table over the problem's signature.
    pub fn over(self, terms: &'a Terms) -> Printer<'a> {
        Printer { terms, ..self }
    }

    /// Prints Peano numbers as digits.
    pub fn numerals(self, numerals: Option<&'a Numerals>) -> Printer<'a> {
        Printer { numerals, ..self }
    }

    /// Names the free variables by a function, which is called in the order of printing.
    pub fn names(self, names: &'a dyn Fn(VariableId) -> String) -> Printer<'a> {
        Printer {
            names: Some(names),
            ..self
        }
    }

    /// Prints at most this many symbols and variables of each term, and `…` for the rest. A numeral or a tower
    /// `s^n` counts as one. Without a budget, a shared term is written out, however large that makes it.
    pub fn budget(self, budget: usize) -> Printer<'a> {
        Printer { budget, ..self }
    }

    /// Prints terms as they read under this many abstractions, whose variables they may have.
    pub fn under(self, binders: usize) -> Printer<'a> {
        Printer { binders, ..self }
    }

    /// A term as text.
    pub fn term(&self, term: TermId) -> String {
        text(|sink| self.write_term(sink, term))
    }

    /// A variable as its user knows it.
    pub fn variable(&self, variable: VariableId) -> String {
        let name = self.variable_name(variable);
        match self.notation {
            Notation::Curry => curry::variable_name(&name),
            _ => name,
        }
    }

    /// An equation as text.
    pub fn equation(&self, equation: &Equation) -> String {
        self.equations(std::slice::from_ref(equation))
    }

    /// Equations between commas, as text.
    pub fn equations(&self, equations: &[Equation]) -> String {
        text(|sink| self.write_equations(sink, equations))
    }

    /// The problem's goal as text, with its connectives.
    pub fn goal(&self) -> String {
        text(|sink| self.write_formula(sink, &self.problem.shape, &self.problem.goal))
    }

    /// A rule as text, without a final dot.
    pub fn rule(&self, rule: &Rule) -> String {
        text(|sink| self.write_rule(sink, rule))
    }

    /// A type as text.
    pub fn ty(&self, ty: TypeId) -> String {
        text(|sink| self.write_type(sink, ty))
    }

    /// The problem as a `.nar` file: see [`Printer::write_program`].
    pub fn program(&self) -> String {
        text(|sink| self.write_program(sink))
    }
}

/// The size of each term of a table when it is written out as a tree, saturating. It takes one pass.
pub fn tree_sizes(terms: &Terms) -> Vec<u64> {
    let mut sizes: Vec<u64> = Vec::with_capacity(terms.len());
    for (_, _, arguments) in terms.iter() {
        let size = |argument: &TermId| sizes.get(argument.index()).copied().unwrap_or(1);
        sizes.push(arguments.iter().map(size).fold(1, u64::saturating_add));
    }
    sizes
}

/// The size of a term written out as a tree, or `limit` if that is less. It takes at most `limit` steps.
pub fn tree_size(terms: &Terms, term: TermId, limit: usize) -> usize {
    let mut size = 1;
    let mut open = vec![term];
    while let Some(term) = open.pop()
        && size < limit
    {
        let arguments = terms.get(term).map_or(&[][..], |entry| entry.1);
        size += arguments.len();
        open.extend(arguments);
    }
    size.min(limit)
}
