//! The programs that are drawn, and their text.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug)]
pub(super) enum Term {
    Variable(String),
    /// A function, a constructor or an operator of the prelude. A tuple's is `,`.
    Symbol(String),
    Integer(i64),
    Apply(Box<Term>, Vec<Term>),
    /// A function of one rule.
    Abstraction(Box<Rule>),
    /// An operator and its right operand.
    Section(&'static str, Box<Term>),
    If(Box<[Term; 3]>),
    Case(Box<Term>, Vec<(Term, Term)>),
    /// A pattern, its term, and the body.
    Let(Box<[Term; 3]>),
    LetFunction(Function, Box<Term>),
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub patterns: Vec<Term>,
    pub right: Term,
    pub condition: Option<[Term; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Function {
    pub name: String,
    pub rules: Vec<Rule>,
}

/// The goal is `term == R`. Its one other unknown is the Boolean `B`, if it has that.
pub(super) struct Problem {
    pub has_prelude: bool,
    /// `map` and the like. With the prelude they may be left to that.
    pub library: Vec<Function>,
    pub writes_library: bool,
    pub functions: Vec<Function>,
    pub goal: Term,
    pub has_unknown: bool,
}

pub(super) const CONS: &str = "[|]";
pub(super) const PAIR: &str = ",";

pub(super) fn symbol(name: &str) -> Term {
    Term::Symbol(name.to_owned())
}

pub(super) fn call(name: &str, arguments: Vec<Term>) -> Term {
    symbol(name).applied(arguments)
}

impl Term {
    pub fn applied(self, arguments: Vec<Term>) -> Term {
        if arguments.is_empty() {
            return self;
        }
        Term::Apply(Box::new(self), arguments)
    }
}

fn is_operator(name: &str) -> bool {
    name.starts_with(|c| "?+-*=/<&|".contains(c))
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Term::Symbol(name) if is_operator(name) => write!(f, "({name})"),
            Term::Symbol(name) if name == CONS => write!(f, "'{name}'"),
            Term::Variable(name) | Term::Symbol(name) => f.write_str(name),
            Term::Integer(number) if *number < 0 => write!(f, "({number})"),
            Term::Integer(number) => write!(f, "{number}"),
            Term::Apply(function, arguments) => match (&**function, &arguments[..]) {
                (Term::Symbol(name), [a, b]) if name == CONS => write!(f, "[{a} | {b}]"),
                (Term::Symbol(name), [a, b]) if name == PAIR => write!(f, "({a}, {b})"),
                (Term::Symbol(name), [a, b]) if is_operator(name) => write!(f, "({a} {name} {b})"),
                // Without the space, `((+))` would be a list of arguments.
                (_, [only @ Term::Symbol(_)]) => write!(f, "{function}( {only})"),
                _ => write!(f, "{function}({})", joined(arguments, ", ")),
            },
            Term::Abstraction(rule) => {
                write!(f, "(\\{}. {})", joined(&rule.patterns, " "), rule.right)
            }
            Term::Section(operator, operand) => write!(f, "({operator} {operand})"),
            Term::If(parts) => write!(f, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Term::Case(subject, alternatives) => {
                let alternatives = alternatives.iter().map(|(p, t)| format!("{p} -> {t}"));
                write!(f, "(case {subject} of {})", joined(alternatives, "; "))
            }
            Term::Let(parts) => write!(f, "(let {} = {} in {})", parts[0], parts[1], parts[2]),
            Term::LetFunction(function, body) => {
                write!(f, "(let {} in {body})", joined(function.texts(), "; "))
            }
        }
    }
}

impl Function {
    /// Its rules. A `let` that is a whole right side is written as a `where`.
    fn texts(&self) -> impl Iterator<Item = String> {
        self.rules.iter().map(|rule| {
            let left = call(&self.name, rule.patterns.clone());
            match (&rule.right, &rule.condition) {
                (right, Some([a, b])) => format!("{left} -> {right} if {a} == {b}"),
                (Term::Let(parts), None) => {
                    let [pattern, term, body] = &**parts;
                    format!("{left} -> {body} where {{ {pattern} = {term} }}")
                }
                (right, None) => format!("{left} -> {right}"),
            }
        })
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if self.has_prelude {
            "import prelude.\n"
        } else {
            "numerals z, s.\n"
        })?;
        let library = self.library.iter().filter(|_| self.writes_library);
        for rule in library.chain(&self.functions).flat_map(Function::texts) {
            writeln!(f, "{rule}.")?;
        }
        writeln!(f, "\n?- {} == R.", self.goal)
    }
}
