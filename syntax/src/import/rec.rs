//! REC, the many-sorted specifications of the Rewrite Engines Competition.

use std::path::Path;
use std::sync::Arc;

use narrowcert_kernel::{Logic, Operator, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, arrows, sort};
use super::scanner::{Scanner, Word};
use super::{Format, Parsed};
use crate::ast::{Equation, NodeId, Scheme};
use crate::diagnostic::code;
use crate::{Program, Source, Span};

const SECTIONS: [&str; 8] = [
    "SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "META", "END-SPEC",
];

/// Each with its sort.
type Variables<'a> = FxHashMap<&'a str, Arc<Scheme>>;

pub(super) fn read(source: &Arc<Source>, folder: Option<&Path>) -> Parsed<Program> {
    let mut files = Vec::new();
    let main = header(source)?;
    let mut seen = FxHashSet::default();
    for &name in &main.1 {
        include(&main.0, name, name.span, folder, &mut seen, &mut files)?;
    }
    let mut parts = Vec::new();
    for (file, place) in &files {
        parts.push((header(file)?.0, Some(*place), Variables::default()));
    }
    parts.push((main.0, None, Variables::default()));

    // A file may use what a later one declares, so all declarations come first.
    let mut b = Builder::new(source);
    let mut all_variables = Variables::default();
    for (s, place, variables) in &mut parts {
        b.enter(s.source);
        declarations(s, &mut b, *place, variables)?;
        all_variables.extend(variables.clone());
    }
    for (s, place, variables) in &mut parts {
        b.enter(s.source);
        for (&name, scheme) in all_variables.iter().filter(|it| !b.is_symbol(it.0)) {
            variables.entry(name).or_insert_with(|| scheme.clone());
        }
        for (name, scheme) in variables.iter() {
            b.declare_variable(name, scheme.clone());
        }
        if section(s, "RULES") {
            while !is_at_section(s) {
                rule(s, &mut b, variables)?;
            }
        }
        if place.is_none() {
            evaluations(s, &mut b)?;
        }
    }
    b.finish(None)
}

impl Program {
    /// A REC specification as plain rewriting, if this is one. Its conditions ask for a common reduct, and each goal
    /// is `t |> Value`. This reading is for a term whose normal form is stuck, and so no value.
    pub fn as_rewriting(&self) -> Option<Program> {
        if Format::of(self.source.text()) != Format::Rec {
            return None;
        }
        let mut program = self.clone();
        program.semantics = Some(Logic::Rewriting);
        for condition in program.rules.iter_mut().flat_map(|it| &mut it.conditions) {
            condition.operator = Operator::Equal;
        }
        for goal in &mut program.goals {
            goal.equations[0].operator = Operator::Reduces;
            goal.translation = Some(super::write::equations(&goal.clause, &goal.equations));
        }
        Some(program)
    }
}

/// Reads `REC-SPEC Name : Included …`.
fn header(source: &Arc<Source>) -> Parsed<(Scanner<'_>, Vec<Word<'_>>)> {
    let mut s = Scanner::new(source, Some(b'#'));
    let mut included = Vec::new();
    s.require("REC-SPEC")?;
    name(&mut s)?;
    if s.eat(":") {
        while !is_at_section(&s) {
            included.push(name(&mut s)?);
        }
    }
    Ok((s, included))
}

/// Adds a file after those that it includes, each with the place in the main file that leads to it.
fn include(
    s: &Scanner<'_>,
    name: Word<'_>,
    place: Span,
    folder: Option<&Path>,
    seen: &mut FxHashSet<String>,
    files: &mut Vec<(Arc<Source>, Span)>,
) -> Parsed<()> {
    let file = format!("{}.rec", name.text.to_lowercase());
    let path = folder.map(|folder| folder.join(&file));
    let path = path.ok_or_else(|| s.error("only a file on disk can include another", name.span))?;
    if seen.insert(file) {
        let source =
            Source::read(&path).map_err(|error| error.at(s.source, name.span, "included here"))?;
        let (inner, included) = header(&source)?;
        for name in included {
            crate::deep(|| include(&inner, name, place, folder, seen, files))?;
        }
        files.push((source, place));
    }
    Ok(())
}

fn name<'a>(s: &mut Scanner<'a>) -> Parsed<Word<'a>> {
    s.word(
        s.run(|c| !(c.is_alphanumeric() || matches!(c, '_' | '\'' | '"')))
            .len(),
        "a name",
    )
}

fn keyword<'a>(s: &Scanner<'a>) -> &'a str {
    s.run(|c| matches!(c, '#' | '(' | ','))
}

fn is_at_section(s: &Scanner<'_>) -> bool {
    s.rest().is_empty() || SECTIONS.contains(&keyword(s))
}

fn section(s: &mut Scanner<'_>, name: &str) -> bool {
    keyword(s) == name && s.eat(name)
}

fn declarations<'a>(
    s: &mut Scanner<'a>,
    b: &mut Builder<'a>,
    place: Option<Span>,
    variables: &mut Variables<'a>,
) -> Parsed<()> {
    if section(s, "SORTS") {
        while !is_at_section(s) {
            name(s)?;
        }
    }
    for (title, role) in [("CONS", Role::Constructor), ("OPNS", Role::Defined)] {
        let is_there = section(s, title);
        while is_there && !is_at_section(s) {
            let symbol = name(s)?;
            let mut scheme = Scheme::default();
            let mut arguments = Vec::new();
            s.require(":")?;
            while !s.eat("->") {
                arguments.push(sort(&mut scheme, name(s)?, s)?);
            }
            let result = sort(&mut scheme, name(s)?, s)?;
            arrows(&mut scheme, &arguments, result);
            b.declare_typed(symbol, scheme, role, place.unwrap_or(symbol.span))?;
        }
    }
    if section(s, "VARS") {
        while !is_at_section(s) {
            let mut names = Vec::new();
            while !s.eat(":") {
                names.push(name(s)?.text);
            }
            let mut scheme = Scheme::default();
            sort(&mut scheme, name(s)?, s)?;
            let scheme = Arc::new(scheme);
            variables.extend(names.into_iter().map(|name| (name, scheme.clone())));
        }
    }
    Ok(())
}

/// A condition `s = t` compares normal forms, which are values unless they are stuck.
fn rule<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>, variables: &Variables<'a>) -> Parsed<()> {
    let start = s.mark();
    let left = term(s, b, variables)?;
    s.require("->")?;
    let right = term(s, b, variables)?;
    let mut conditions = Vec::new();
    // On a new line, `if` may be a function whose rule starts there.
    while section(s, "and-if") || !(s.is_on_new_line() && b.is_symbol("if")) && section(s, "if") {
        let left = term(s, b, variables)?;
        if s.is_at("<>") {
            return Err(s.error("disequations are not supported", s.here()));
        }
        s.require("=")?;
        conditions.push(Equation {
            left,
            operator: Operator::Strict,
            right: term(s, b, variables)?,
        });
    }
    b.rule(left, right, conditions, s.since(start))
}

/// Makes a goal of each term of `EVAL`, and skips the script that would print more of them.
fn evaluations<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>) -> Parsed<()> {
    let is_there = section(s, "EVAL");
    while is_there && !is_at_section(s) {
        let start = s.mark();
        let left = term(s, b, &Variables::default())?;
        let right = b.value(s.since(start));
        b.goal(
            vec![Equation {
                left,
                operator: Operator::Strict,
                right,
            }],
            s.since(start),
        );
    }
    if keyword(s) == "META" {
        b.skip(
            "this script is not run, so the terms that it prints are no goals",
            s.here(),
        );
        let end = s
            .rest()
            .find("END-META")
            .ok_or_else(|| s.error("`END-META` is missing", s.here()))?;
        s.take(end + "END-META".len());
    }
    s.require("END-SPEC")?;
    if s.rest().is_empty() {
        Ok(())
    } else {
        Err(s.unexpected("nothing after `END-SPEC`"))
    }
}

fn term<'a>(s: &mut Scanner<'a>, b: &mut Builder<'a>, variables: &Variables<'a>) -> Parsed<NodeId> {
    let head = name(s)?;
    let is_variable = variables.contains_key(head.text);
    if !is_variable && !b.is_symbol(head.text) {
        let error = s.error(format!("{} is not declared", code(head.text)), head.span);
        return Err(
            error.note("a specification names all that it imports: `REC-SPEC Name : Imported …`")
        );
    }
    let open = b.open(head, is_variable);
    b.listed_arguments(s, &[",", ";"], |s, b| term(s, b, variables))?;
    b.close(open, s)
}
