//! Reads a rule file, clause by clause, on top of what it refines.

mod declarations;
mod fit;
mod inference;
mod refinement;
mod scope;
mod tokens;
mod written;

use std::sync::Arc;

use narrowcert_kernel::{Dialect, Logic};
use narrowcert_syntax::{Files, Source};

use self::tokens::{Class, Cursor, Parsed};
use super::definition::Definition;
use super::{EXTENSION, is_path, run, statement};
use crate::{OwnedDescription, Property, registry};

/// The largest rule file, in bytes. A certificate carries it.
const MAX_SIZE: usize = 64 << 10;
/// The most rule files in a chain of `from`.
const MAX_CHAIN: usize = 16;
/// The built-in calculi whose goals are plain equations, so that a file's rules can stand beside theirs.
const PLAIN: [&str; 6] = ["lnc", "lcnc", "lnc-d", "oinc", "nca", "lnca"];

const CLAUSES: &str = "a clause is a rule, which starts with its label, or starts with one of: title, source, first-order, \
                       applicative, logic, goals, requires, complete, drop, guard, prefer, mark, select, redundant";

pub(super) fn definition(source: &Arc<Source>, files: &dyn Files) -> Parsed<Definition> {
    read(source, files, &mut Vec::new())
}

/// `refining` has the files that are being read, the outermost first.
fn read(
    source: &Arc<Source>,
    files: &dyn Files,
    refining: &mut Vec<Arc<Source>>,
) -> Parsed<Definition> {
    if source.text().len() > MAX_SIZE {
        let message = format!(
            "{} is too large: a rule file has at most {} KiB",
            source.name(),
            MAX_SIZE >> 10
        );
        return Err(narrowcert_syntax::Diagnostic::new(message));
    }
    let mut cursor = Cursor::new(source)?;
    if !cursor.eat("calculus") {
        return Err(cursor.unexpected("`calculus NAME.`, with which a rule file starts"));
    }
    let name = cursor.take(Class::Word, "a name for the calculus")?;
    let stem = name.text.strip_suffix(EXTENSION).unwrap_or(name.text);
    if stem.contains(|c: char| !c.is_ascii_lowercase() && !c.is_ascii_digit() && c != '-') {
        let message = "the name of a calculus has only lower-case letters, digits and hyphens";
        return Err(cursor.error(message, name.span));
    }

    let is_refinement = cursor.eat("from");
    let mut definition = if is_refinement {
        refining.push(source.clone());
        refined(&mut cursor, source, files, refining)?
    } else {
        Definition::new(
            OwnedDescription::new("", Logic::Conversion, Vec::new()),
            None,
        )
    };
    cursor.expect(".")?;
    let description = &mut definition.description;
    description.title = match is_refinement {
        true => format!("a refinement of {}", description.name),
        false => "a calculus of a rule file".to_owned(),
    };
    description.name = format!("{stem}{EXTENSION}");
    description.source = format!("the rule file {}", description.name);
    description.rule_files.insert(0, source.text().to_owned());

    let mut reader = Reader {
        cursor,
        definition,
        is_refinement,
        own_labels: Vec::new(),
    };
    while reader.cursor.peek().class != Class::End {
        reader.clause()?;
        reader.cursor.expect(".")?;
    }
    if reader.definition.description.inferences.is_empty() {
        return Err(reader.cursor.error("the calculus has no rules", name.span));
    }
    Ok(reader.finish())
}

/// What stands after `from`.
fn refined(
    cursor: &mut Cursor<'_>,
    source: &Source,
    files: &dyn Files,
    refining: &mut Vec<Arc<Source>>,
) -> Parsed<Definition> {
    if !matches!(cursor.peek().class, Class::Word | Class::Quoted) {
        return Err(cursor.unexpected("the name of a calculus, or the path of a rule file"));
    }
    let token = cursor.advance();
    let error = |message: &str| cursor.error(message, token.span);
    if !is_path(token.text) {
        let base = registry()
            .find(token.text)
            .map_err(|why| error(&why.message))?;
        if base.description().name == "demand" {
            return Err(error(
                "demand runs compiled code, and has no rules to refine; clnc-demand has its strategy",
            ));
        }
        return Ok(Definition::new(
            base.description().clone(),
            Some(base.clone()),
        ));
    }

    let base = files
        .read(source, token.text)
        .map_err(|why| error(why.message()))?;
    let is_base = |it: &Arc<Source>| files.identity(it) == files.identity(&base);
    if let Some(start) = refining.iter().position(is_base) {
        let cycle = refining[start..].iter().chain([&base]);
        let names: Vec<&str> = cycle.map(|it| it.name()).collect();
        return Err(error(&format!(
            "`from` goes round in a cycle: {}",
            names.join(" refines ")
        )));
    }
    if refining.len() == MAX_CHAIN {
        return Err(error(&format!(
            "a chain of `from` has at most {MAX_CHAIN} rule files"
        )));
    }
    read(&base, files, refining)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    definition: Definition,
    is_refinement: bool,
    /// The labels of this file's rules so far.
    own_labels: Vec<String>,
}

impl Reader<'_> {
    fn clause(&mut self) -> Parsed<()> {
        let first = self.cursor.peek();
        match first.class {
            Class::Label => return self.rule(),
            Class::Sign(_) => return self.foundation(Reader::meaning),
            Class::Word => {}
            _ => return Err(self.cursor.unexpected("a clause").note(CLAUSES)),
        }
        let unexpected = self.cursor.unexpected("a clause").note(CLAUSES);
        self.cursor.advance();
        match first.text {
            "title" => self.definition.description.title = self.text()?,
            "source" => self.definition.description.source = self.text()?,
            "first-order" => self.foundation(|it| it.dialect(Dialect::FirstOrder))?,
            "applicative" => self.foundation(|it| it.dialect(Dialect::Applicative))?,
            "logic" => self.foundation(Reader::logic)?,
            "goals" => self.foundation(Reader::goals)?,
            "requires" => self.requirements()?,
            "complete" => self.claim()?,
            "not" => {
                self.cursor.expect("complete")?;
                self.definition.description.completeness = None;
            }
            "redundant" => self.redundancy()?,
            "drop" => self.drop_rules()?,
            "guard" => self.guard()?,
            "prefer" => self.prefer()?,
            "mark" => self.mark()?,
            "select" => self.select()?,
            _ => return Err(unexpected),
        }
        Ok(())
    }

    /// Reads a clause on which the rules depend.
    fn foundation(&mut self, read: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let place = self.cursor.peek().span;
        if self.is_refinement {
            let message = "a refinement keeps the terms, the logic, the signs and the goals of what it refines";
            return Err(self.cursor.error(message, place));
        }
        if !self.own_labels.is_empty() {
            return Err(self
                .cursor
                .error("this clause must come before the rules", place));
        }
        read(self)
    }

    fn dialect(&mut self, dialect: Dialect) -> Parsed<()> {
        self.definition.description.dialect = dialect;
        Ok(())
    }

    /// A rule replaces an inherited one with its label, and is a further case of one in the same file.
    fn rule(&mut self) -> Parsed<()> {
        let label = self.cursor.peek();
        if let Some(base) = &self.definition.base
            && !PLAIN.contains(&base.description().name.as_str())
        {
            let message = format!("no rule can be added to {}", base.description().name);
            let help = format!(
                "it can be refined by drop, guard, prefer and select; rules can be added to {}",
                PLAIN.join(", ")
            );
            return Err(self.cursor.error(message, label.span).note(help));
        }
        let mut rule = inference::rule(&mut self.cursor, &self.definition)?;
        let inferences = &self.definition.description.inferences;
        let position = inferences.iter().position(|it| it.is_called(label.text));
        let mut text = statement::of_rule(&rule);
        if let Some(earlier) = position.map(|position| &inferences[position]) {
            rule.label = earlier.label().to_owned();
            if self.own_labels.contains(&rule.label) {
                text = format!("{}; {text}", earlier.statement());
            }
        }
        if !self.own_labels.contains(&rule.label) {
            self.remove(&rule.label);
            self.own_labels.push(rule.label.clone());
        }
        let inferences = &mut self.definition.description.inferences;
        inferences.retain(|it| it.label() != rule.label);
        inferences.insert(
            position.unwrap_or(inferences.len()),
            run::inference(&rule, text),
        );
        self.definition.rules.push(rule);
        Ok(())
    }

    fn finish(mut self) -> Definition {
        let description = &mut self.definition.description;
        if let Some(claim) = &mut description.completeness {
            // What a paper has proved of the calculus that is refined is only this file's claim now.
            claim.source = format!("claimed by {}", description.name);
        }
        let mut used = self.definition.rules.iter().flat_map(|it| &it.program_rule);
        if used.any(|rule| rule.conditions.is_none())
            && !description.requires.contains(&Property::Unconditional)
        {
            description.requires.insert(0, Property::Unconditional);
        }
        self.definition
    }
}
