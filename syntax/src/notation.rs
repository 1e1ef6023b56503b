//! The names of the symbols that the lowering makes up.
//!
//! Each says how its terms are written in the user's notation, so a certificate can be shown without its file.

use narrowcert_kernel::{Problem, SymbolId, Type};

/// What every such name starts with. A user's name that starts with it gets a second one.
pub(crate) const MARK: char = '§';

/// The one sort of a lowered problem.
pub(crate) const SORT: &str = "§lowered";
/// The same, if the program has the prelude.
pub(crate) const SORT_WITH_PRELUDE: &str = "§lowered with the prelude";
/// The same for a Curry program.
pub(crate) const SORT_OF_CURRY: &str = "§lowered from Curry";

/// The constructor for an undeclared constructor that an untyped program gives one argument too many.
pub(crate) const APPLIED: &str = "§applied";

/// The prelude's constructors of integers and characters.
pub(crate) mod numeral {
    pub const ZERO: &str = "zero";
    pub const POSITIVE: &str = "pos";
    pub const NEGATIVE: &str = "neg";
    pub const ONE: &str = "one";
    pub const EVEN: &str = "bit0";
    pub const ODD: &str = "bit1";
    pub const CHARACTER: &str = "character";
}

/// How the terms of a symbol are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Written<'a> {
    /// By this name.
    Named(&'a str),
    /// As `prelude.name`, since the name is private to the prelude or the user has taken it.
    Qualified(&'a str),
    /// As its first argument, applied to the others.
    Application,
    Tuple(usize),
    /// As a text in which `§2§` stands for argument 2, and `§§` for `§`. The text takes up the first `taken`
    /// arguments, and is applied to the others.
    Text {
        taken: usize,
        text: &'a str,
    },
}

pub(crate) fn of_user(name: &str) -> String {
    if name.starts_with(MARK) {
        format!("{MARK}{name}")
    } else {
        name.to_owned()
    }
}

pub(crate) fn qualified(name: &str) -> String {
    format!("§prelude {name}")
}

pub(crate) fn tuple(size: usize) -> String {
    format!("§tuple {size}")
}

pub(crate) fn application(arguments: usize) -> String {
    format!("§apply {arguments}")
}

pub(crate) fn text(taken: usize, text: &str) -> String {
    format!("§text {taken} {text}")
}

/// The constructor for a symbol that has been given only so many arguments.
pub(crate) fn partial(given: usize, name: &str) -> String {
    format!("§partial {given} {name}")
}

/// A further symbol that is written as `name` is.
pub(crate) fn copy(number: usize, name: &str) -> String {
    format!("§copy {number} {name}")
}

/// The function that a Curry expression has been made into, for a goal.
pub(crate) fn goal(text: &str) -> String {
    format!("§goal {text}")
}

pub(crate) fn goal_text(name: &str) -> Option<&str> {
    name.strip_prefix("§goal ")
}

/// What a free variable of a Curry goal gets before its name, since the kernel's variables are not in small letters.
pub(crate) const CURRY_VARIABLE: &str = "__";

/// Reads a name that the functions above have made.
pub(crate) fn written(mut name: &str) -> Written<'_> {
    loop {
        let Some(marked) = name.strip_prefix(MARK) else {
            return Written::Named(name);
        };
        if marked.starts_with(MARK) {
            return Written::Named(marked);
        }
        let (kind, rest) = marked.split_once(' ').unwrap_or((marked, ""));
        let (number, after) = rest.split_once(' ').unwrap_or((rest, ""));
        return match (kind, number.parse()) {
            ("partial" | "copy", Ok(_)) => {
                name = after;
                continue;
            }
            ("prelude", _) => Written::Qualified(rest),
            ("apply" | "applied", _) => Written::Application,
            ("tuple", Ok(size)) => Written::Tuple(size),
            ("text", Ok(taken)) => Written::Text { taken, text: after },
            _ => Written::Named(name),
        };
    }
}

/// A name for a message.
pub(crate) fn shown(name: &str) -> &str {
    match written(name) {
        Written::Named(name) | Written::Qualified(name) | Written::Text { text: name, .. } => name,
        Written::Application | Written::Tuple(_) => name,
    }
}

fn has_sort(problem: &Problem, sort: &str) -> bool {
    matches!(problem.types.first(), Some(Type::Base(name)) if name == sort)
}

pub(crate) fn has_prelude(problem: &Problem) -> bool {
    has_sort(problem, SORT_WITH_PRELUDE) || is_curry(problem)
}

pub(crate) fn is_curry(problem: &Problem) -> bool {
    has_sort(problem, SORT_OF_CURRY)
}

/// The expression that the goal of a Curry program has been made from, as far as the problem's own word goes.
pub fn curry_goal(problem: &Problem) -> Option<&str> {
    let mut symbols = problem.symbols.iter().filter(|_| is_curry(problem));
    symbols.find_map(|symbol| goal_text(&symbol.name))
}

/// Whether a problem has come from [`Program::lowered`](crate::Program::lowered). Its proofs are about call-time
/// choice alone.
pub fn is_lowered(problem: &Problem) -> bool {
    has_sort(problem, SORT) || has_prelude(problem)
}

/// The symbols of a lowered problem that the prelude keeps to itself, each with its name there.
pub fn private_symbols(problem: &Problem) -> impl Iterator<Item = (&str, SymbolId)> {
    let symbols = problem
        .symbols
        .iter()
        .zip(0..)
        .filter(|_| has_prelude(problem));
    symbols.filter_map(|(symbol, id)| Some((symbol.name.strip_prefix("§prelude ")?, SymbolId(id))))
}

/// Whether a symbol is a binary digit of an integer, which is printed only as a whole.
pub fn is_binary_digit(problem: &Problem, symbol: SymbolId) -> bool {
    let Some(symbol) = problem.symbols.get(symbol.index()) else {
        return false;
    };
    has_prelude(problem)
        && matches!(
            written(&symbol.name),
            Written::Qualified(numeral::EVEN | numeral::ODD)
        )
}
