//! COPS, and the older syntax of TPDB that it grew from: a file of blocks in parentheses.

use std::sync::Arc;

use narrowcert_kernel::{Operator, Role};
use rustc_hash::FxHashSet;

use super::builder::{Builder, arrows, sort};
use super::scanner::{Scanner, Word};
use super::{CONTEXT_SENSITIVE, ConditionType, MODULO, Parsed, RELATIVE, STRATEGY};
use crate::ast::{Equation, NodeId, Scheme};
use crate::diagnostic::code;
use crate::{Diagnostic, Program, Source};

/// The blocks by which a file is recognised.
pub(super) const BLOCKS: &[&str] = &[
    "VAR",
    "RULES",
    "SIG",
    "FUN",
    "PROBLEM",
    "CONDITIONTYPE",
    "COMMENT",
    "THEORY",
    "STRATEGY",
    "REPLACEMENT-MAP",
    "COPS",
];

/// Each block's name, and a scanner at its contents. Its parentheses balance.
pub(super) type Blocks<'a> = Vec<(Word<'a>, Scanner<'a>)>;

pub(super) fn read(source: &Arc<Source>) -> Parsed<Program> {
    let blocks = blocks(source)?;
    let has = |wanted: &str| blocks.iter().any(|(name, _)| name.text == wanted);
    if has("FUN") {
        return super::cops_typed::read(source, &blocks);
    }
    let mut reader = Reader {
        variables: FxHashSet::default(),
        is_sorted: false,
        conditions: ConditionType::Oriented,
        is_conditional: has("CONDITIONTYPE") || has("CONDITION"),
    };
    let mut builder = Builder::new(source);
    let mut query_variables = Vec::new();
    let mut is_after_rules = false;
    for &(name, mut block) in &blocks {
        let s = &mut block;
        match name.text {
            "PROBLEM" => {
                s.require("INFEASIBILITY")?;
                s.require(")")?;
            }
            "CONDITIONTYPE" => {
                let word = s.run(|c| c == ')');
                let named = ConditionType::named(word);
                reader.conditions = named.ok_or_else(|| s.unexpected(ConditionType::EXPECTED))?;
                s.take(word.len());
                s.require(")")?;
            }
            "VAR" => {
                while !s.eat(")") {
                    let variable = reader.name(s)?.text;
                    match is_after_rules && has("CONDITION") {
                        true => query_variables.push(variable),
                        false => _ = reader.variables.insert(variable),
                    }
                }
            }
            "SIG" => reader.signature(s, &mut builder)?,
            "RULES" => is_after_rules = true,
            "CONDITION" => {}
            _ => other_block(name, s, &mut builder)?,
        }
    }
    if !is_after_rules {
        return Err(no_rules(source));
    }
    for mut block in named(&blocks, "RULES") {
        while !block.eat(")") {
            reader.rule(&mut block, &mut builder)?;
        }
    }
    reader.variables.extend(query_variables);
    for mut block in named(&blocks, "CONDITION") {
        let start = block.mark();
        let equations = reader.equations(&mut block, &mut builder)?;
        builder.goal(equations, block.since(start));
        block.require(")")?;
    }
    builder.finish(Some(reader.conditions.logic()))
}

/// A block that gives no part of the program: it is a comment, is skipped with a warning, or is refused.
pub(super) fn other_block(name: Word<'_>, s: &mut Scanner<'_>, b: &mut Builder<'_>) -> Parsed<()> {
    let cause = match name.text {
        "THEORY" if s.is_at(")") => return Ok(()),
        "THEORY" | "EQUATIONS" => MODULO.to_owned(),
        "REPLACEMENT-MAP" => CONTEXT_SENSITIVE.to_owned(),
        "STRATEGY" if s.is_at("CONTEXTSENSITIVE") => {
            return Err(s.error(CONTEXT_SENSITIVE, s.here()));
        }
        "STRATEGY" => {
            if !s.is_at("FULL") {
                b.skip(STRATEGY, s.here());
            }
            return Ok(());
        }
        "COPS" => "this names a problem of the COPS database: paste it in".to_owned(),
        "SIG" | "PROBLEM" | "CONDITION" | "CONDITIONTYPE" => {
            format!(
                "a system with `FUN` cannot have the block {}",
                code(name.text)
            )
        }
        other => {
            if !other.eq_ignore_ascii_case("COMMENT") {
                let message = format!("the unknown block {} is read as a comment", code(other));
                b.skip(message, name.span);
            } else if has_rules(s.rest()) {
                b.skip(
                    "the `(RULES …)` inside this comment are not read",
                    name.span,
                );
            }
            return Ok(());
        }
    };
    Err(s.error(cause, name.span))
}

/// Whether `RULES` follows a bracket somewhere.
pub(super) fn has_rules(text: &str) -> bool {
    let mut after_brackets = text.split('(').skip(1);
    after_brackets.any(|rest| rest.trim_start().starts_with("RULES"))
}

pub(super) fn no_rules(source: &Arc<Source>) -> Diagnostic {
    let start = Scanner::new(source, None);
    start.error(
        "this starts as a COPS file, but has no `(RULES …)`",
        start.here(),
    )
}

pub(super) fn named<'a>(blocks: &Blocks<'a>, wanted: &str) -> impl Iterator<Item = Scanner<'a>> {
    blocks
        .iter()
        .filter(move |(name, _)| name.text == wanted)
        .map(|block| block.1)
}

/// In TPDB's comments a bracket in quotes does not count. In those of COPS it does, and a quote may stand alone. The
/// reading that leaves more blocks is the one that swallows none.
fn blocks(source: &Arc<Source>) -> Parsed<Blocks<'_>> {
    match (split(source, Quotes::Plain), split(source, Quotes::Strings)) {
        (Ok(plain), Ok(quoted)) if quoted.len() > plain.len() => Ok(quoted),
        (Err(_), Ok(quoted)) => Ok(quoted),
        (plain, _) => plain,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Quotes {
    Plain,
    Strings,
}

fn split(source: &Arc<Source>, quotes: Quotes) -> Parsed<Blocks<'_>> {
    let mut s = Scanner::new(source, None);
    let mut blocks = Vec::new();
    while !s.rest().is_empty() {
        let start = s.mark();
        s.require("(")?;
        let name = s.word(
            s.run(|c| matches!(c, '(' | ')' | '"')).len(),
            "the name of a block",
        )?;
        let length = closing_bracket(s.rest(), quotes)
            .ok_or_else(|| s.error("this block lacks a `)`", start.to(name.span)))?;
        blocks.push((name, s.limited(length + 1)));
        s.take(length + 1);
    }
    Ok(blocks)
}

/// The position of the first `)` that closes no `(`. A string ends on its line.
fn closing_bracket(text: &str, quotes: Quotes) -> Option<usize> {
    let mut depth = 0_usize;
    let mut at = 0;
    loop {
        match text.as_bytes().get(at)? {
            b'(' => depth += 1,
            b')' if depth == 0 => return Some(at),
            b')' => depth -= 1,
            b'"' if quotes == Quotes::Strings => {
                let end = text[at + 1..]
                    .find(['"', '\n'])
                    .map(|length| at + 1 + length);
                at = end
                    .filter(|&end| text[end..].starts_with('"'))
                    .unwrap_or(at);
            }
            _ => {}
        }
        at += 1;
    }
}

struct Reader<'a> {
    variables: FxHashSet<&'a str>,
    /// In a many-sorted system, whatever is not declared is a variable.
    is_sorted: bool,
    conditions: ConditionType,
    /// Whether `==` and `|` end a name. In an unconditional system they may be part of one.
    is_conditional: bool,
}

impl<'a> Reader<'a> {
    fn name(&self, s: &mut Scanner<'a>) -> Parsed<Word<'a>> {
        let run = s.run(|c| matches!(c, '(' | ')' | ',' | '"') || c == '|' && self.is_conditional);
        let ends = |pair: &[u8]| pair == b"->" || pair == b"==" && self.is_conditional;
        s.word(
            run.as_bytes()
                .windows(2)
                .position(ends)
                .unwrap_or(run.len()),
            "a name",
        )
    }

    /// Entries `(f 2)`, or `(f Nat Nat -> Nat)`.
    fn signature(&mut self, s: &mut Scanner<'a>, b: &mut Builder<'a>) -> Parsed<()> {
        while !s.eat(")") {
            s.require("(")?;
            let symbol = self.name(s)?;
            let digits = s.run(|c| c == ')');
            if let Ok(arity) = digits.parse() {
                s.take(digits.len());
                b.declare(symbol, arity)?;
            } else {
                let mut scheme = Scheme::default();
                let mut arguments = Vec::new();
                while !s.eat("->") {
                    arguments.push(sort(&mut scheme, self.name(s)?, s)?);
                }
                let result = sort(&mut scheme, self.name(s)?, s)?;
                arrows(&mut scheme, &arguments, result);
                b.declare_typed(symbol, scheme, Role::Constructor, symbol.span)?;
                self.is_sorted = true;
            }
            s.require(")")?;
        }
        Ok(())
    }

    fn rule(&self, s: &mut Scanner<'a>, b: &mut Builder<'a>) -> Parsed<()> {
        let start = s.mark();
        let left = self.term(s, b)?;
        if s.is_at("->=") {
            return Err(s.error(RELATIVE, s.here()));
        }
        s.require("->")?;
        let right = self.term(s, b)?;
        let has_conditions = (self.is_conditional || s.run(|_| false) == "|") && s.eat("|");
        let conditions = if has_conditions {
            self.equations(s, b)?
        } else {
            Vec::new()
        };
        b.rule(left, right, conditions, s.since(start))
    }

    fn equations(&self, s: &mut Scanner<'a>, b: &mut Builder<'a>) -> Parsed<Vec<Equation>> {
        let relations = [
            ("==", self.conditions.operator()),
            ("-><-", Operator::Equal),
            ("->", Operator::Reduces),
        ];
        let mut equations = Vec::new();
        while equations.is_empty() || s.eat(",") {
            let left = self.term(s, b)?;
            let relation = relations.into_iter().find(|(sign, _)| s.eat(sign));
            let (_, operator) = relation.ok_or_else(|| s.unexpected("`==`"))?;
            equations.push(Equation {
                left,
                operator,
                right: self.term(s, b)?,
            });
        }
        Ok(equations)
    }

    fn term(&self, s: &mut Scanner<'a>, b: &mut Builder<'a>) -> Parsed<NodeId> {
        let head = self.name(s)?;
        let open = b.open(
            head,
            self.variables.contains(head.text) || self.is_sorted && !b.is_symbol(head.text),
        );
        b.listed_arguments(s, &[","], |s, b| self.term(s, b))?;
        b.close(open, s)
    }
}
