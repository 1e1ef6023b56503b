//! Reads a rule: `[label] equation => equations`, then its clauses in any order, and `by` its justification.

use narrowcert_syntax::Span;

use super::fit;
use super::scope::Scope;
use super::tokens::{Class, Cursor, Parsed, Token};
use super::written::{WrittenCondition, WrittenForm, WrittenTerm};
use crate::Side;
use crate::rule_file::definition::Definition;
use crate::rule_file::rule::{
    Argument, FileRule, Name, Notation, Origin, Premise, ProgramRule, Shape, Sort,
};
use crate::rule_file::signs::Kind;

const ARGUMENTS: [(&str, Argument); 5] = [
    ("reflexivity", Argument::Reflexivity),
    ("congruence", Argument::Congruence),
    ("narrowing", Argument::Narrowing(Vec::new())),
    ("identity", Argument::Identity),
    ("transitivity", Argument::Transitivity),
];

enum WrittenPremise<'a> {
    Equations(WrittenForm<'a>),
    Conditions(Token<'a>),
}

struct WrittenProgramRule<'a> {
    left: WrittenTerm<'a>,
    right: Token<'a>,
    conditions: Option<Token<'a>>,
}

struct WrittenRule<'a> {
    label: Token<'a>,
    selected: WrittenForm<'a>,
    premises: Vec<WrittenPremise<'a>>,
    program_rule: Option<WrittenProgramRule<'a>>,
    fresh: Vec<Token<'a>>,
    binding: Option<(WrittenTerm<'a>, WrittenTerm<'a>)>,
    conditions: Vec<WrittenCondition<'a>>,
    argument: Argument,
    /// Where the justification is named.
    argued_at: Span,
}

pub(super) fn rule(cursor: &mut Cursor<'_>, definition: &Definition) -> Parsed<FileRule> {
    let written = written(cursor)?;
    let mut rule = resolved(&written, Scope::new(cursor, definition))?;
    fit::complete(&mut rule).map_err(|why| {
        let message = format!("the justification does not fit {}: {why}", rule.label);
        cursor.error(message, written.argued_at)
    })?;
    Ok(rule)
}

fn written<'a>(cursor: &mut Cursor<'a>) -> Parsed<WrittenRule<'a>> {
    let label = cursor.take(Class::Label, "a label")?;
    let selected = cursor.form()?;
    cursor.expect("=>")?;
    let mut rule = WrittenRule {
        label,
        selected,
        premises: Vec::new(),
        program_rule: None,
        fresh: Vec::new(),
        binding: None,
        conditions: Vec::new(),
        argument: Argument::Failure,
        argued_at: cursor.peek().span,
    };
    let fails = cursor.eat("fail");
    if !fails && !cursor.eat("true") {
        rule.premises = premises(cursor)?;
    }
    while clause(cursor, &mut rule)? {}
    if !fails {
        if !cursor.eat("by") {
            let expected = "`for a rule`, `binding`, `fresh`, `if`, or `by` and a justification";
            return Err(cursor.unexpected(expected));
        }
        rule.argued_at = cursor.peek().span;
        rule.argument = cursor.one_of("a justification", &ARGUMENTS)?;
    }
    Ok(rule)
}

fn premises<'a>(cursor: &mut Cursor<'a>) -> Parsed<Vec<WrittenPremise<'a>>> {
    let mut premises = Vec::new();
    loop {
        let term = cursor.term()?;
        if term.notation == Notation::Bare && !cursor.is_at_sign() {
            premises.push(WrittenPremise::Conditions(term.head));
        } else {
            premises.push(WrittenPremise::Equations(cursor.form_from(term)?));
        }
        if !cursor.eat(",") || is_at_clause(cursor) {
            return Ok(premises);
        }
    }
}

fn is_at_clause(cursor: &Cursor<'_>) -> bool {
    let openings = ["for", "binding", "with", "if", "by"];
    openings.iter().any(|word| cursor.is_at(word)) || cursor.ahead(1).text == "fresh"
}

/// Reads one of the clauses between the new equations and `by`, if there is one.
fn clause<'a>(cursor: &mut Cursor<'a>, rule: &mut WrittenRule<'a>) -> Parsed<bool> {
    cursor.eat(",");
    let start = cursor.peek().span;
    if cursor.eat("for") {
        cursor.expect("a rule")?;
        let used = program_rule(cursor)?;
        if rule.program_rule.replace(used).is_some() {
            return Err(cursor.error("a rule uses at most one program rule", start));
        }
    } else if cursor.eat("binding") {
        let variable = cursor.term()?;
        cursor.expect("to")?;
        if rule.binding.replace((variable, cursor.term()?)).is_some() {
            return Err(cursor.error("a rule binds at most one variable", start));
        }
    } else if cursor.eat("if") {
        rule.conditions.extend(cursor.conditions()?);
    } else if cursor.eat("with") || cursor.ahead(1).text == "fresh" {
        rule.fresh.push(cursor.name()?);
        cursor.expect("fresh")?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn program_rule<'a>(cursor: &mut Cursor<'a>) -> Parsed<WrittenProgramRule<'a>> {
    let left = cursor.term()?;
    if cursor.peek().class == Class::Sign(Kind::APPROXIMATES) {
        cursor.advance();
    } else {
        cursor.expect("->")?;
    }
    let right = cursor.name()?;
    let conditions = if cursor.eat("<=") {
        Some(cursor.name()?)
    } else {
        None
    };
    Ok(WrittenProgramRule {
        left,
        right,
        conditions,
    })
}

fn resolved(written: &WrittenRule<'_>, mut scope: Scope<'_, '_>) -> Parsed<FileRule> {
    let selected = scope.selected(&written.selected)?;
    let used = written.program_rule.as_ref();
    let program_rule = used
        .map(|it| resolved_program_rule(it, &mut scope))
        .transpose()?;
    let mut notations = vec![selected.left.notation, selected.right.notation];
    notations.extend(program_rule.iter().map(|used| used.left.notation));
    if notations.contains(&Notation::Root) && notations.contains(&Notation::Spine) {
        let message = "a rule reads terms either as `f(Ss)` or as `f Ss`, not both ways";
        return Err(scope.cursor.error(message, written.selected.span));
    }

    let mut fresh = Vec::new();
    for &token in &written.fresh {
        fresh.push(resolved_fresh(token, written, &mut scope)?);
    }
    let mut premises = Vec::new();
    for premise in &written.premises {
        premises.push(resolved_premise(premise, &mut scope)?);
    }
    let mut binding = None;
    if let Some((variable, value)) = &written.binding {
        let name = scope.variable(variable)?;
        if scope.names.origin(name) != Origin::Equation {
            let message = "only a variable of the selected equation can be bound";
            return Err(scope.cursor.error(message, variable.span));
        }
        binding = Some((name, scope.single(value)?));
    }
    Ok(FileRule {
        label: written.label.text.to_owned(),
        conditions: scope.conditions(&written.conditions)?,
        names: scope.names,
        selected,
        premises,
        program_rule,
        fresh,
        binding,
        argument: written.argument.clone(),
        side: Side::Left,
    })
}

fn resolved_premise(premise: &WrittenPremise<'_>, scope: &mut Scope<'_, '_>) -> Parsed<Premise> {
    match premise {
        WrittenPremise::Equations(form) => Ok(Premise::Equations(scope.premise(form)?)),
        WrittenPremise::Conditions(token) => {
            let name = scope.known(*token)?;
            if scope.names.sort(name) != Sort::Conditions {
                let message = "expected an equation, or the conditions of the program rule";
                return Err(scope.cursor.error(message, token.span));
            }
            Ok(Premise::Conditions(name))
        }
    }
}

fn resolved_program_rule(
    written: &WrittenProgramRule<'_>,
    scope: &mut Scope<'_, '_>,
) -> Parsed<ProgramRule> {
    let left = scope.pattern(&written.left, Origin::ProgramRule)?;
    let is_sequence = |&name: &Name| scope.names.length(name).is_some();
    if scope.names.sort(left.head) != Sort::Symbol
        || left.arguments.is_empty()
        || !left.arguments.iter().all(is_sequence)
    {
        let message =
            "the left side of a program rule is a symbol with sequences of patterns, as in `f(Ls)`";
        return Err(scope.cursor.error(message, written.left.span));
    }
    let right = scope.declare(written.right, Sort::Term, Origin::ProgramRule)?;
    let mut conditions = None;
    if let Some(token) = written.conditions {
        conditions = Some(scope.declare(token, Sort::Conditions, Origin::ProgramRule)?);
    }
    Ok(ProgramRule {
        left,
        right,
        conditions,
    })
}

/// Declares a fresh name, and finds the name from which it takes its length and its sorts.
fn resolved_fresh(
    token: Token<'_>,
    rule: &WrittenRule<'_>,
    scope: &mut Scope<'_, '_>,
) -> Parsed<(Name, Name)> {
    let text = token.text.split('_').next().unwrap_or_default();
    let error = |message: String| scope.cursor.error(message, token.span);
    if !text.starts_with(['X', 'Y', 'Z']) {
        return Err(error(format!(
            "`{text}` is no name for variables: those start with X, Y or Z"
        )));
    }
    let Some(model) = model_of(text, rule, scope) else {
        return Err(error(format!("nothing says what `{text}` is like")).note(
            "a fresh name is a side of a new equation, or stands for arguments of a symbol in the binding",
        ));
    };
    let length = scope.names.length(model);
    let sort = scope.spelled_sort(token, length);
    let name = scope.declare(token, sort, Origin::Fresh)?;
    if scope.names.length(name) != length {
        let message = format!(
            "`{text}` and `{}` may have different lengths",
            scope.names.text(model)
        );
        return Err(scope.cursor.error(message, token.span));
    }
    Ok((name, model))
}

/// The name that stands where a fresh one does: in the pattern with the binding's symbol, or else across an equation.
fn model_of(fresh: &str, rule: &WrittenRule<'_>, scope: &Scope<'_, '_>) -> Option<Name> {
    let is_it = |token: &Token<'_>| token.text.split('_').next() == Some(fresh);
    let in_binding = || {
        let (_, value) = rule.binding.as_ref()?;
        let position = value.arguments.iter().position(is_it)?;
        let Shape { arguments, .. } = scope.root_pattern(scope.find(value.head)?)?;
        arguments.get(position).copied()
    };
    let across = |premise: &WrittenPremise<'_>| match premise {
        WrittenPremise::Equations(form) if is_it(&form.left.head) => scope.find(form.right.head),
        WrittenPremise::Equations(form) if is_it(&form.right.head) => scope.find(form.left.head),
        _ => None,
    };
    in_binding().or_else(|| rule.premises.iter().find_map(across))
}
