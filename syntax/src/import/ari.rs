//! ARI: first-order, conditional, many-sorted and higher-order systems as S-expressions.

use std::sync::Arc;

use narrowcert_kernel::{Operator, Role};

use super::builder::{Builder, arrows, sort, type_fits};
use super::scanner::{Scanner, Word};
use super::{CONTEXT_SENSITIVE, ConditionType, MODULO, Parsed, RELATIVE};
use crate::ast::{Equation, NodeId, Scheme};
use crate::diagnostic::code;
use crate::{Program, Source};

pub(super) fn read(source: &Arc<Source>) -> Parsed<Program> {
    let mut builder = Builder::new(source);
    let s = &mut Scanner::new(source, Some(b';'));
    let b = &mut builder;
    let (is_typed, conditions) = format(s, b)?;
    let operator = conditions.operator();
    let mut logic = Some(conditions.logic());
    let mut has_terms = false;
    while !s.rest().is_empty() {
        let start = s.mark();
        s.require("(")?;
        let keyword = name(s)?;
        match keyword.text {
            "fun" if has_terms => {
                return Err(s.error("symbols are declared before the rules", keyword.span));
            }
            "sort" => _ = name(s)?,
            "fun" => function(s, b, is_typed)?,
            "rule" => {
                let left = term(s, b)?;
                let right = term(s, b)?;
                let conditions = equations(s, b, operator)?;
                b.rule(left, right, conditions, s.since(start))?;
            }
            "infeasible?" if !s.is_at("(") => return Err(s.unexpected("a condition `(= s t)`")),
            "infeasible?" => {
                let equations = equations(s, b, operator)?;
                b.goal(equations, s.since(start));
            }
            "conjecture" | "axiom" => {
                let left = term(s, b)?;
                let right = term(s, b)?;
                b.goal(
                    vec![Equation {
                        left,
                        operator: Operator::Equal,
                        right,
                    }],
                    s.since(start),
                );
                logic = None;
            }
            other => {
                let message = format!(
                    "expected `sort`, `fun`, `rule` or `infeasible?`, found {}",
                    code(other)
                );
                return Err(s.error(message, keyword.span));
            }
        }
        has_terms |= !matches!(keyword.text, "sort" | "fun");
        attributes(s)?;
        s.close(start)?;
    }
    builder.finish(logic)
}

/// Reads the attributes of a form. Only those that state the default change nothing, and are taken.
fn attributes(s: &mut Scanner<'_>) -> Parsed<()> {
    while s.is_at(":") {
        let attribute = s.take(s.run(|c| matches!(c, '(' | ')' | ';')).len());
        let value = s.run(|c| matches!(c, '(' | ')' | ';'));
        let cause = match (attribute.text, value) {
            (":cost" | ":number" | ":index", "1") | (":problem", "infeasibility") => {
                s.take(value.len());
                continue;
            }
            (":cost", "0") => format!("{RELATIVE}, and `:cost 0` makes this one"),
            (":cost", _) => "weighted rules, with a `:cost` other than 1, are not supported".into(),
            (":number" | ":index", _) => {
                "several systems in one file, by `:number` and `:index`, are not supported".into()
            }
            (":problem", _) => format!("the problem {} is not supported", code(value)),
            (":theory", _) => MODULO.into(),
            (":replacement-map", _) => CONTEXT_SENSITIVE.into(),
            (other, _) => format!("the attribute {} is not supported", code(other)),
        };
        return Err(s.error(cause, attribute.span));
    }
    Ok(())
}

/// Reads the first form, and says whether symbols have types and what conditions mean.
fn format<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>) -> Parsed<(bool, ConditionType)> {
    let start = s.mark();
    if !(s.eat("(") && s.eat("format")) {
        return Err(s.unexpected("`(format …)`"));
    }
    let format = name(s)?;
    let mut conditions = ConditionType::Oriented;
    match format.text {
        "TRS" | "MSTRS" => {}
        "higher-order" => b.is_higher_order = true,
        "CTRS" => {
            let unexpected = s.unexpected(ConditionType::EXPECTED);
            conditions = name(s)
                .ok()
                .and_then(|name| ConditionType::named(name.text))
                .ok_or(unexpected)?;
        }
        "ETRS" => return Err(s.error(MODULO, format.span)),
        "CSTRS" | "CSCTRS" => return Err(s.error(CONTEXT_SENSITIVE, format.span)),
        "PTRS" => {
            let cause = "probabilistic rewriting (PTRS) is not supported";
            return Err(s.error(cause, format.span));
        }
        "LCTRS" => {
            let cause = "logically constrained rewriting (LCTRS) is not supported";
            return Err(s.error(cause, format.span));
        }
        other => {
            let error = s.error(
                format!("the ARI format {} is not supported", code(other)),
                format.span,
            );
            return Err(error.note("TRS, CTRS, MSTRS and higher-order are"));
        }
    }
    attributes(s)?;
    s.close(start)
        .map(|()| (b.is_higher_order || format.text == "MSTRS", conditions))
}

/// `|0|` and `0` are one name.
fn name<'a>(s: &mut Scanner<'a>) -> Parsed<Word<'a>> {
    let Some(quoted) = s.rest().strip_prefix('|') else {
        return s.word(
            s.run(|c| matches!(c, '(' | ')' | ';' | ':')).len(),
            "a name",
        );
    };
    match quoted
        .find(['|', '\n'])
        .filter(|&end| end > 0 && quoted[end..].starts_with('|'))
    {
        Some(end) => Ok(Word {
            text: &quoted[..end],
            span: s.take(end + 2).span,
        }),
        None => Err(s.error("expected a name and a closing `|`", s.here())),
    }
}

fn function<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>, is_typed: bool) -> Parsed<()> {
    let symbol = name(s)?;
    if is_typed {
        let mut scheme = Scheme::default();
        ty(s, &mut scheme, 0)?;
        return b.declare_typed(symbol, scheme, Role::Constructor, symbol.span);
    }
    let digits = s.run(|c| !c.is_ascii_digit());
    b.declare(
        symbol,
        digits
            .parse()
            .map_err(|_| s.unexpected("the number of arguments"))?,
    )?;
    s.take(digits.len());
    Ok(())
}

fn ty(s: &mut Scanner<'_>, scheme: &mut Scheme, depth: usize) -> Parsed<u32> {
    let start = s.mark();
    type_fits(depth, start, s)?;
    if !s.eat("(") {
        return sort(scheme, name(s)?, s);
    }
    s.require("->")?;
    let mut arguments = Vec::new();
    let mut last = crate::deep(|| ty(s, scheme, depth + 1))?;
    while !s.eat(")") {
        arguments.push(last);
        last = crate::deep(|| ty(s, scheme, depth + 1))?;
    }
    Ok(arrows(scheme, &arguments, last))
}

fn equations<'a>(
    s: &mut Scanner<'a>,
    b: &mut Builder<'a>,
    operator: Operator,
) -> Parsed<Vec<Equation>> {
    let mut equations = Vec::new();
    while s.is_at("(") {
        let start = s.take(1).span;
        s.require("=").map_err(|error| {
            error.note("a condition is `(= s t)`; is a `)` missing before this?")
        })?;
        equations.push(Equation {
            left: term(s, b)?,
            operator,
            right: term(s, b)?,
        });
        s.close(start)?;
    }
    Ok(equations)
}

fn term<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>) -> Parsed<NodeId> {
    let start = s.mark();
    let is_applied = s.eat("(");
    let open = if is_applied && b.is_higher_order && s.is_at("(") {
        b.nested(start, |b| term(s, b))?;
        b.reopen()
    } else if is_applied && b.is_higher_order && s.run(|c| c == '(') == "lambda" {
        return lambda(s, b, start);
    } else if s.is_at(")") || s.rest().is_empty() {
        return Err(s.unexpected("a term"));
    } else {
        let head = name(s)?;
        b.open(head, !b.is_symbol(head.text))
    };
    if is_applied {
        while !s.is_at(")") && !s.rest().is_empty() {
            let argument = b.nested(start, |b| term(s, b))?;
            b.argument(argument);
        }
        s.close(start)?;
    }
    b.close(open, s)
}

/// `lambda ((x type) …) body)`.
fn lambda<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>, start: crate::Span) -> Parsed<NodeId> {
    s.require("lambda")?;
    s.require("(")?;
    let mut count = 0;
    while count == 0 || !s.eat(")") {
        s.require("(")?;
        let binder = name(s)?;
        let mut scheme = Scheme::default();
        ty(s, &mut scheme, 0)?;
        b.bind(binder, Some(scheme))?;
        s.require(")")?;
        count += 1;
    }
    let body = b.nested(start, |b| term(s, b))?;
    s.close(start)
        .map_err(|error| error.note("a `lambda` has one body"))?;
    Ok(b.abstraction(count, body, s.since(start)))
}
