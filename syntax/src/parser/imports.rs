//! `import`. The rules and declarations of all files make one program, and each file is read once.

use std::sync::Arc;

use narrowcert_kernel::Logic;
use rustc_hash::FxHashMap;

use super::{Parsed, Parser};
use crate::ast::{Name, Place};
use crate::diagnostic::code;
use crate::lexer::{self, Fixity, Kind};
use crate::{Diagnostic, Files, Numerals, Program, Source, Span};

/// How a file has come to be read, which holds in those that import it too.
#[derive(Clone)]
struct Syntax {
    is_everyday: bool,
    numerals: Option<Numerals>,
    fixities: FxHashMap<Name, Fixity>,
}

pub(super) struct Imports<'f> {
    files: &'f dyn Files,
    /// The files that are being read, the outermost first.
    open: Vec<Arc<Source>>,
    /// By identity, each imported file. One that is still being read has no syntax.
    known: FxHashMap<String, Option<Syntax>>,
}

impl<'f> Imports<'f> {
    pub fn new(files: &'f dyn Files) -> Imports<'f> {
        Imports {
            files,
            open: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    /// Refuses a function whose rules are in two files, which would be alternatives that nobody meant.
    pub fn require_disjoint(&self, program: &Program) -> Parsed<()> {
        if self.known.is_empty() {
            return Ok(());
        }
        let mut first_rules: FxHashMap<&str, Place<'_>> = FxHashMap::default();
        for rule in &program.rules {
            let Some(name) = rule.clause.symbol_at(rule.left) else {
                continue;
            };
            let place = rule.clause.place(rule.left);
            let first = *first_rules.entry(name).or_insert(place);
            if !Arc::ptr_eq(first.source, place.source) {
                let error = Diagnostic::new(format!("{} has rules in two files", code(name)));
                return Err(error.on(place, "").on(first, "first defined here"));
            }
        }
        Ok(())
    }
}

impl Parser<'_> {
    /// `import prelude.`, `import lists.` or `import "lib/lists.nar".`
    pub(super) fn import(
        &mut self,
        program: &mut Program,
        imports: &mut Imports<'_>,
    ) -> Parsed<()> {
        let start = self.advance().span;
        if self.has_constraints {
            return Err(self.error("a file with constraints cannot import", start));
        }
        if self.finished_clauses > 0 {
            return Err(self.error("`import` must come before all rules and goals", start));
        }
        self.token = lexer::token_in(self.text, start.end as usize, true);
        let token = self.token;
        let name = match token.kind {
            Kind::Name | Kind::Variable => self.slice(token.span).into(),
            Kind::Quoted | Kind::Text => lexer::unquote(self.slice(token.span)),
            _ => return Err(self.unexpected("`prelude`, or the name of a file")),
        };
        self.advance();
        self.end_of_clause().map_err(|error| {
            error.note("a path is written in quotes, as in `import \"lib/lists.nar\".`")
        })?;

        if token.kind == Kind::Name && name == "prelude" {
            self.import_prelude(program, token.span)?;
        } else {
            let path = format!("{}.nar", name.strip_suffix(".nar").unwrap_or(&name));
            let syntax = self.import_file(&path, token.span, program, imports)?;
            self.adopt(syntax, token.span)?;
        }
        self.set_syntax(self.is_everyday);
        Ok(())
    }

    fn import_prelude(&mut self, program: &mut Program, span: Span) -> Parsed<()> {
        if let Some(stated) = program.semantics.filter(|&logic| logic != Logic::Gorc) {
            let stated = stated.name();
            let message = format!(
                "the prelude has call-time choice, and the file states `semantics {stated}`"
            );
            return Err(self.error(message, span));
        }
        program.semantics = Some(Logic::Gorc);
        program.has_prelude = true;
        program.is_lowered = true;
        self.is_everyday = true;
        Ok(())
    }

    fn import_file(
        &mut self,
        path: &str,
        span: Span,
        program: &mut Program,
        imports: &mut Imports<'_>,
    ) -> Parsed<Syntax> {
        let here = |error: Diagnostic| error.at(self.source, span, "imported here");
        let source = imports.files.read(self.source, path).map_err(here)?;
        let own = imports.files.identity(self.source);
        imports.known.entry(own).or_insert(None);
        imports.open.push(self.source.clone());

        let identity = imports.files.identity(&source);
        let syntax = match imports.known.get(&identity) {
            Some(Some(syntax)) => syntax.clone(),
            Some(None) => {
                let before = |open: &&Arc<Source>| imports.files.identity(open) != identity;
                let cycle = imports.open.iter().skip_while(before).chain([&source]);
                let names: Vec<&str> = cycle.map(|open| open.name()).collect();
                let message = format!("the imports form a cycle: {}", names.join(" → "));
                return Err(here(Diagnostic::new(message)));
            }
            None => crate::deep(|| read_into(program, &source, imports))?,
        };
        imports.open.pop();
        imports.known.insert(identity, Some(syntax.clone()));
        if program.has_constraints() {
            let message = "a file with constraints cannot be imported";
            return Err(here(Diagnostic::new(message)));
        }
        Ok(syntax)
    }

    fn adopt(&mut self, syntax: Syntax, span: Span) -> Parsed<()> {
        self.is_everyday |= syntax.is_everyday;
        if let Some(numerals) = syntax.numerals
            && *self.numerals.get_or_insert(numerals.clone()) != numerals
        {
            return Err(self.error("this file has other numerals", span));
        }
        for (name, fixity) in syntax.fixities {
            if *self.fixities.entry(name.clone()).or_insert(fixity) != fixity {
                let message = format!("this file gives {} another precedence", code(&name));
                return Err(self.error(message, span));
            }
        }
        Ok(())
    }
}

/// Adds a file's rules and declarations to a program. Its goals and assumptions stay its own.
fn read_into(
    program: &mut Program,
    source: &Arc<Source>,
    imports: &mut Imports<'_>,
) -> Parsed<Syntax> {
    let assumed = program.assumes_confluence;
    let mut parser = Parser::new(source, None)?;
    parser.clauses(program, imports)?;
    // An import comes before the goals of its own file.
    program.goals.clear();
    program.assumes_confluence = assumed;
    Ok(Syntax {
        is_everyday: parser.is_everyday,
        numerals: parser.numerals,
        fixities: parser.fixities,
    })
}
