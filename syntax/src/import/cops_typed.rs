//! The higher-order systems of COPS, whose `FUN` and `VAR` blocks declare types.

use std::sync::Arc;

use narrowcert_kernel::Role;
use rustc_hash::FxHashSet;

use super::Parsed;
use super::builder::{Builder, arrows, sort, type_fits};
use super::cops::{Blocks, named, no_rules, other_block};
use super::scanner::{Scanner, Word};
use crate::ast::{NodeId, Scheme};
use crate::diagnostic::code;
use crate::{Program, Source};

type Variables<'a> = FxHashSet<&'a str>;

pub(super) fn read<'a>(source: &'a Arc<Source>, blocks: &Blocks<'a>) -> Parsed<Program> {
    let mut b = Builder::new(source);
    let mut variables = Variables::default();
    b.is_higher_order = true;
    for &(block, mut s) in blocks {
        if !matches!(block.text, "FUN" | "VAR") {
            if block.text != "RULES" {
                other_block(block, &mut s, &mut b)?;
            }
            continue;
        }
        while !s.eat(")") {
            let declared = name(&mut s)?;
            let mut scheme = Scheme::default();
            s.require(":")?;
            ty(&mut s, &mut scheme, 0)?;
            match block.text {
                "FUN" => b.declare_typed(declared, scheme, Role::Constructor, declared.span)?,
                _ => {
                    variables.insert(declared.text);
                    b.declare_variable(declared.text, Arc::new(scheme));
                }
            }
        }
    }
    named(blocks, "RULES")
        .next()
        .ok_or_else(|| no_rules(source))?;
    for mut s in named(blocks, "RULES") {
        while !s.eat(")") {
            let start = s.mark();
            let left = term(&mut s, &mut b, &variables)?;
            s.require("->")?;
            let right = term(&mut s, &mut b, &variables)?;
            b.rule(left, right, Vec::new(), s.since(start))?;
            if !s.is_at(")") {
                s.require(",")?;
            }
        }
    }
    b.finish(None)
}

fn name<'a>(s: &mut Scanner<'a>) -> Parsed<Word<'a>> {
    let run = s.run(|c| matches!(c, '(' | ')' | ',' | '"' | '\\' | ':' | '.'));
    s.word(run.find("->").unwrap_or(run.len()), "a name")
}

fn ty(s: &mut Scanner<'_>, scheme: &mut Scheme, depth: usize) -> Parsed<u32> {
    type_fits(depth, s.mark(), s)?;
    let mut arguments = Vec::new();
    loop {
        let start = s.mark();
        let is_nested = s.eat("(");
        let part = if is_nested {
            crate::deep(|| ty(s, scheme, depth + 1))?
        } else {
            sort(scheme, name(s)?, s)?
        };
        if is_nested {
            s.close(start)?;
        }
        if !s.eat("->") {
            return Ok(arrows(scheme, &arguments, part));
        }
        arguments.push(part);
    }
}

/// `f(a, b)` is `f a b`.
fn term<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>, variables: &Variables<'a>) -> Parsed<NodeId> {
    atom(s, b, variables)?;
    let open = b.reopen();
    while ![")", ",", "->"].iter().any(|end| s.is_at(end)) {
        if s.is_at("(") {
            b.listed_arguments(s, &[","], |s, b| term(s, b, variables))?;
        } else {
            let argument = atom(s, b, variables)?;
            b.argument(argument);
        }
    }
    b.close(open, s)
}

fn atom<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>, variables: &Variables<'a>) -> Parsed<NodeId> {
    let start = s.mark();
    if s.eat("(") {
        let inner = b.nested(start, |b| term(s, b, variables))?;
        return s.close(start).map(|()| inner);
    }
    if s.eat("\\") {
        let mut count = 0;
        while count == 0 || !s.eat(".") {
            b.bind(name(s)?, None)?;
            count += 1;
        }
        let body = b.nested(start, |b| term(s, b, variables))?;
        return Ok(b.abstraction(count, body, s.since(start)));
    }
    let head = name(s)?;
    if !b.is_symbol(head.text) && !b.is_bound(head.text) && !variables.contains(head.text) {
        return Err(s.error(
            format!(
                "{} is declared neither in `FUN` nor in `VAR`",
                code(head.text)
            ),
            head.span,
        ));
    }
    let open = b.open(head, !b.is_symbol(head.text));
    b.close(open, s)
}
