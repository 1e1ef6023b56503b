//! Readers for the rewriting community's formats: ARI, COPS with the old TPDB syntax, XTC and REC.

mod ari;
mod builder;
mod cops;
mod cops_typed;
mod rec;
mod scanner;
mod write;
mod xml;
mod xtc;

use std::path::Path;
use std::sync::Arc;

use narrowcert_kernel::{Logic, Operator};

use crate::lexer::is_blank;
use crate::{Diagnostic, Program, Source};

pub(crate) use write::rule_text;

type Parsed<T> = Result<T, Diagnostic>;

/// The syntax that a file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// narrowcert's own.
    Nar,
    /// The S-expressions of the confluence and termination competitions.
    Ari,
    /// The blocks of COPS, and of TPDB's `.trs` files.
    Cops,
    /// A specification of the Rewrite Engines Competition.
    Rec,
    /// A module of Curry, as its front end writes it.
    FlatCurry,
    /// The XML in which the TPDB is published.
    Xtc,
}

impl Format {
    /// Tells the format from the start of a text. No `.nar` file starts as the others do.
    pub fn of(text: &str) -> Format {
        let start = text.trim_start_matches(is_blank);
        let is_word = |c: char| c.is_ascii_alphabetic() || c == '-';
        let block = start.strip_prefix('(').map(str::trim_start);
        match block.map(|rest| &rest[..rest.find(|c| !is_word(c)).unwrap_or(rest.len())]) {
            Some("format") if !block.is_some_and(|rest| rest.starts_with("format(")) => Format::Ari,
            Some(word) if cops::BLOCKS.contains(&word) || cops::has_rules(start) => Format::Cops,
            None if crate::curry::is_flat(start) => Format::FlatCurry,
            None if start.starts_with(';') => Format::Ari,
            None if start.starts_with('#') && start.contains("REC-SPEC") => Format::Rec,
            None if start.starts_with("REC-SPEC") => Format::Rec,
            None if xtc::STARTS.iter().any(|it| start.starts_with(it)) => Format::Xtc,
            _ => Format::Nar,
        }
    }
}

/// Reads a source, unless it is a `.nar` file. What it includes is looked for in `folder`.
pub(crate) fn read(source: &Arc<Source>, folder: Option<&Path>) -> Option<Parsed<Program>> {
    match Format::of(source.text()) {
        Format::Nar => None,
        Format::FlatCurry => Some(crate::curry::load_flat(source)),
        Format::Ari => Some(ari::read(source)),
        Format::Cops => Some(cops::read(source)),
        Format::Rec => Some(rec::read(source, folder)),
        Format::Xtc => Some(xtc::read(source)),
    }
}

impl Program {
    /// A warning for each part of a foreign file that is not read, and is no comment.
    pub fn skipped(&self) -> &[Diagnostic] {
        &self.skipped
    }
}

/// What the conditions and the query of a file mean.
#[derive(Clone, Copy)]
enum ConditionType {
    Oriented,
    Join,
    SemiEquational,
}

impl ConditionType {
    const EXPECTED: &str = "a condition type: oriented, join or semi-equational";

    fn named(name: &str) -> Option<ConditionType> {
        match name.to_ascii_lowercase().as_str() {
            "oriented" => Some(ConditionType::Oriented),
            "join" => Some(ConditionType::Join),
            "semi-equational" => Some(ConditionType::SemiEquational),
            _ => None,
        }
    }

    fn operator(self) -> Operator {
        if matches!(self, ConditionType::Oriented) {
            Operator::Reduces
        } else {
            Operator::Equal
        }
    }

    fn logic(self) -> Logic {
        if matches!(self, ConditionType::SemiEquational) {
            Logic::Conversion
        } else {
            Logic::Rewriting
        }
    }
}

const MODULO: &str = "rewriting modulo equations is not supported";
const CONTEXT_SENSITIVE: &str = "context-sensitive rewriting is not supported";
const RELATIVE: &str = "relative rules are not supported";
const STRATEGY: &str = "the strategy is ignored: a rule may be applied at any position";
