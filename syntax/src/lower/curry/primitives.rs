//! Which rules of `prelude/curry.nar` and `prelude/numerals.nar` stand for which external function.

use crate::curry::flat_curry::{Function, Qualified};

/// A function of our prelude that stands for an external one.
#[derive(Clone, Copy)]
pub(super) struct Primitive {
    pub name: &'static str,
    /// Whether the external function takes the two operands the other way round.
    pub is_reversed: bool,
    /// Whether it evaluates its operands itself, so that `$#` and its like add nothing.
    pub is_strict: bool,
}

const CONTROL: [(&str, &str); 15] = [
    ("apply", "apply"),
    ("failed", "failed"),
    ("cond", "cond"),
    ("&", "conjunction"),
    ("=:=", "unify"),
    ("constrEq", "unify"),
    ("=:<=", "unify"),
    ("=:<<=", "unify"),
    ("nonstrictEq", "unify"),
    ("unifEqLinear", "unify"),
    ("$!", "applyStrictly"),
    ("$!!", "applyToValue"),
    ("$##", "applyToValue"),
    ("ensureNotFree", "ensureNotFree"),
    ("?", "?"),
];

/// KiCS2 has these names, and PAKCS has them after `prim_`.
const BINARY: [(&str, &str); 11] = [
    ("eqInt", "equalIntegers"),
    ("ltEqInt", "atMostInteger"),
    ("plusInt", "addIntegers"),
    ("minusInt", "subtractIntegers"),
    ("timesInt", "multiplyIntegers"),
    ("divInt", "floorQuotient"),
    ("modInt", "floorRemainder"),
    ("quotInt", "quotient"),
    ("remInt", "remainder"),
    ("eqChar", "equalCharacters"),
    ("ltEqChar", "atMostCharacter"),
];

const UNARY: [(&str, &str); 9] = [
    ("prim_ord", "codeOf"),
    ("prim_chr", "toCharacter"),
    ("prim_error", "error"),
    ("prim_showIntLiteral", "showInteger"),
    ("prim_showCharLiteral", "showCharacter"),
    ("prim_showStringLiteral", "showString"),
    ("prim_readNatLiteral", "readNatural"),
    ("prim_readCharLiteral", "readCharacter"),
    ("prim_readStringLiteral", "readString"),
];

/// The operators that apply a function to an argument once that is evaluated.
pub(super) const STRICT_APPLICATIONS: [&str; 4] = ["$!", "$!!", "$#", "$##"];
pub(super) const FUNCTIONAL_PATTERNS: [&str; 4] = ["=:<=", "=:<<=", "nonstrictEq", "unifEqLinear"];
/// These wait for a free variable to be bound.
pub(super) const WAITING: [&str; 2] = ["ensureNotFree", "$##"];

/// What is part of the names of the modules that encapsulate search.
const ENCAPSULATING: [&str; 6] = [
    "SetFunctions",
    "Findall",
    "AllValues",
    "AllSolutions",
    "SearchTree",
    "Control.Search",
];

pub(super) fn primitive(external: &Qualified) -> Option<Primitive> {
    let find = |table: &[(&str, &'static str)], name: &str, is_reversed, is_strict| {
        let &(_, name) = table.iter().find(|entry| entry.0 == name)?;
        Some(Primitive {
            name,
            is_reversed,
            is_strict,
        })
    };
    let name = external.in_prelude()?;
    find(&CONTROL, name, false, false)
        .or_else(|| find(&UNARY, name, false, true))
        .or_else(|| find(&BINARY, name, false, true))
        .or_else(|| find(&BINARY, name.strip_prefix("prim_")?, true, true))
}

pub(super) const FLOATS: &str = "floats are not supported";

/// Why a function of a library cannot be run, whatever its rule is.
pub(super) fn beyond_reach(function: &Function) -> Option<&'static str> {
    if function.is_action {
        Some("I/O is not supported")
    } else if ENCAPSULATING
        .iter()
        .any(|it| function.name.module.contains(it))
    {
        Some("set functions and other encapsulated search are not supported")
    } else {
        None
    }
}

/// Why an external function has no primitive.
pub(super) fn why_none(external: &Function) -> &'static str {
    match beyond_reach(external) {
        Some(why) => why,
        None if external.name.name.contains("Float") => FLOATS,
        None => "this external function has no rules here",
    }
}
