//! A parsed file: its program, its goals, and what is expected of them.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use narrowcert_kernel::{Logic, Operator};
use rustc_hash::FxHashMap;

use crate::ast::{Clause, Declaration, Equation, Name, Rule};
use crate::curry::{self, CurryGoal, Modules};
use crate::lexer::Fixity;
use crate::parser::Parser;
use crate::{Answer, Diagnostic, FileSystem, Files, Location, Source, Span, notation, prelude};

/// The constructors that digits stand for, after `numerals 0, s.`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numerals {
    /// The name of zero.
    pub zero: String,
    /// The name of the successor.
    pub successor: String,
}

/// What the clause `constraints.` brings.
#[derive(Clone, Debug)]
pub(crate) struct Constraints {
    /// The theory's declarations, until they join the file's.
    pub built_in: Vec<Declaration>,
    /// The declaration of every number.
    pub number: Declaration,
    pub strategy: Option<Span>,
    pub variables: Vec<String>,
}

/// A parsed `.nar` file.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) source: Arc<Source>,
    /// The sorts of `data` clauses.
    pub(crate) sorts: Vec<Name>,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) semantics: Option<Logic>,
    pub(crate) assumes_confluence: bool,
    pub(crate) numerals: Option<Numerals>,
    pub(crate) constraints: Option<Constraints>,
    pub(crate) goals: Vec<Goal>,
    /// Whether it imports the prelude, itself or through another file.
    pub(crate) has_prelude: bool,
    /// See [`Program::lowered`].
    pub(crate) is_lowered: bool,
    pub(crate) fixities: FxHashMap<Name, Fixity>,
    /// The modules of a Curry program, which has no rules or declarations here.
    pub(crate) curry: Option<Arc<Modules>>,
    /// A warning for each part of a foreign file that is skipped and is no comment.
    pub(crate) skipped: Vec<Diagnostic>,
}

impl Program {
    pub(crate) fn empty(source: Arc<Source>) -> Program {
        Program {
            source,
            sorts: Vec::new(),
            declarations: Vec::new(),
            rules: Vec::new(),
            semantics: None,
            assumes_confluence: false,
            numerals: None,
            constraints: None,
            goals: Vec::new(),
            has_prelude: false,
            is_lowered: false,
            fixities: FxHashMap::default(),
            curry: None,
            skipped: Vec::new(),
        }
    }

    /// Reads and parses a file, or standard input if the path is `-`.
    ///
    /// For a `.curry` file, this and [`parse_goal`](Self::parse_goal) run the program `curry-frontend`.
    pub fn load(path: impl AsRef<Path>) -> Result<Program, Diagnostic> {
        if curry::is_source(path.as_ref()) {
            return curry::load_source(path.as_ref());
        }
        let source = Source::read(path.as_ref())?;
        crate::import::read(&source, path.as_ref().parent())
            .unwrap_or_else(|| Program::from_source(&source))
    }

    /// Parses text, which may be empty. Messages call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Program, Diagnostic> {
        Program::from_source(&Source::new(name, text))
    }

    /// Parses a source, in whichever [`Format`](crate::Format) it is written.
    pub fn from_source(source: &Arc<Source>) -> Result<Program, Diagnostic> {
        Program::with_files(source, &FileSystem)
    }

    /// The same, with what it imports from elsewhere than the file system.
    pub fn with_files(source: &Arc<Source>, files: &dyn Files) -> Result<Program, Diagnostic> {
        crate::import::read(source, None)
            .unwrap_or_else(|| Parser::new(source, None)?.program(files))
    }

    /// Parses a goal given apart from the file. The `?-` and the final dot are optional.
    pub fn parse_goal(&self, text: &str) -> Result<Goal, Diagnostic> {
        if let Some(modules) = &self.curry {
            return modules.goal(text);
        }
        Parser::within(self, &Source::new("<goal>", text))?.lone_goal()
    }

    /// Parses an answer to `goal`: `X = t, …` or `yes`, and optionally `if` and residual equations.
    pub fn parse_answer(&self, goal: &Goal, text: &str) -> Result<Answer, Diagnostic> {
        if let Some(modules) = &self.curry {
            return modules.answer(goal, text);
        }
        Parser::within(self, &Source::new("<answer>", text))?.lone_answer(goal)
    }

    /// Reads an answer to `goal` back from its printed parts: a term for each variable, and residual equations.
    pub fn read_answer(
        &self,
        goal: &Goal,
        bindings: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
        residual: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Answer, Diagnostic> {
        self.parse_answer(goal, &crate::answer_text(bindings, residual))
    }

    /// The text that was parsed.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// Whether the file imports the prelude, itself or through another.
    pub fn has_prelude(&self) -> bool {
        self.has_prelude
    }

    pub(crate) fn states_gorc(&self) -> bool {
        self.semantics == Some(Logic::Gorc)
    }

    /// The logic that the file states. To import the prelude is to state `gorc`.
    pub fn semantics(&self) -> Option<Logic> {
        self.semantics
    }

    /// Whether the file has the clause `assume confluent.`
    pub fn assumes_confluence(&self) -> bool {
        self.assumes_confluence
    }

    /// The file's `numerals` clause.
    pub fn numerals(&self) -> Option<&Numerals> {
        self.numerals.as_ref()
    }

    /// Whether the file has the clause `constraints.`
    pub fn has_constraints(&self) -> bool {
        self.constraints.is_some()
    }

    /// Where the text of the file's `strategy` clause is.
    pub fn strategy(&self) -> Option<Span> {
        self.constraints.as_ref()?.strategy
    }

    /// The names in the file's `constraint` clauses.
    pub fn constraint_variables(&self) -> &[String] {
        self.constraints
            .as_ref()
            .map_or(&[], |constraints| &constraints.variables)
    }

    /// The file's goals, in order.
    pub fn goals(&self) -> &[Goal] {
        &self.goals
    }

    /// Whether the file declares a sort or a symbol's type.
    pub fn declares_sorts(&self) -> bool {
        !self.sorts.is_empty() || !self.declarations.is_empty()
    }

    /// The symbols that its declarations and rules have, and those of the prelude if it imports that.
    pub fn names(&self) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        if self.has_prelude {
            names = prelude::public()
                .declarations
                .iter()
                .map(|it| &*it.name)
                .collect();
        }
        names.extend(self.declarations.iter().map(|it| &*it.name));
        for Rule { clause, .. } in &self.rules {
            let is_written = |name: &&str| !clause.is_everyday || !name.starts_with(notation::MARK);
            names.extend(clause.symbols.iter().map(|name| &**name).filter(is_written));
        }
        names
    }

    /// The number of rules.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// Where the rule at this position of an elaborated problem is written, unless that is lowered.
    pub fn rule_location(&self, rule: usize) -> Option<Location> {
        self.rules
            .get(rule)
            .map(|rule| rule.clause.source.location(rule.clause.span))
    }
}

/// A conjunction of equations, and what is expected of it.
#[derive(Clone, Debug)]
pub struct Goal {
    pub(crate) clause: Clause,
    pub(crate) equations: Vec<Equation>,
    pub(crate) scopes: Vec<Scope>,
    /// The positions of the clause's variables that only a `let` or a pattern binds, in ascending order.
    pub(crate) local_variables: Vec<usize>,
    /// The equations as `.nar` text, if they are written in another format.
    pub(crate) translation: Option<String>,
    /// A Curry expression, which takes the place of the equations.
    pub(crate) curry: Option<Arc<CurryGoal>>,
}

impl Goal {
    /// The clause, from `?-` to the dot.
    pub fn span(&self) -> Span {
        self.clause.span
    }

    /// Where it starts.
    pub fn location(&self) -> Location {
        self.clause.source.location(self.clause.span)
    }

    /// The equations as they are written, or if that is in another format, as `.nar` text.
    pub fn text(&self) -> &str {
        if let Some(translation) = &self.translation {
            return translation;
        }
        let text = &self.clause.source.text()[self.clause.span.range()];
        let text = text.strip_prefix("?-").unwrap_or(text);
        text.strip_suffix('.').unwrap_or(text).trim()
    }

    /// The relation of each equation.
    pub fn operators(&self) -> impl Iterator<Item = Operator> {
        self.equations.iter().map(|equation| equation.operator)
    }

    /// The variables that an answer binds, in order of first occurrence. No `_` is among them.
    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        let names = self.clause.variables.iter().enumerate();
        names
            .filter(|&(position, name)| !self.is_local(position) && &**name != "_")
            .map(|(_, name)| &**name)
    }

    pub(crate) fn is_local(&self, variable: usize) -> bool {
        self.local_variables.binary_search(&variable).is_ok()
    }

    /// The expectations, grouped by the `using` clause that they follow.
    pub fn scopes(&self) -> &[Scope] {
        &self.scopes
    }
}

/// Expectations that one run of each of some calculi must meet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scope {
    /// The calculi.
    pub using: Using,
    /// The words after them, for the command line's parser.
    pub flags: Vec<String>,
    /// The `using` clause, or `None` for the expectations before the first.
    pub span: Option<Span>,
    /// In order. A `using` clause may have none.
    pub expectations: Vec<Expectation>,
}

/// The calculi of a `using` clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Using {
    /// The one that `auto` chooses.
    Auto,
    /// All that accept the goal.
    All,
    /// These, by names that the parser does not check.
    Named(Vec<String>),
}

/// An `expect` clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expectation {
    /// What it says.
    pub expected: Expected,
    /// From `expect` to the dot.
    pub span: Span,
}

/// What an `expect` clause says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Expected {
    /// `X = 0 in 5 steps`: some answer [equals](Answer::equals) this one, with a derivation of this length if given.
    Answer(Answer, Option<u64>),
    /// `not X = 1`: no answer [has](Answer::is_part_of) these bindings.
    Not(Answer),
    /// `covers X = 0`: these bindings are an instance of some answer.
    Covers(Answer),
    /// `claim sound`: the fuzzer's claim of this name is not refuted on the goal.
    Claim(String),
    /// `3 answers`.
    Count(u64),
    /// `no more`: the search is exhausted, with no answer beyond those expected.
    NoMore,
    /// `none`: the search is exhausted with no answer.
    None,
    /// `complete` or `incomplete`: what the search reports of itself.
    Complete(bool),
    /// `rejected at '[rm]'`: the kernel rejects an answer, at a step of the rule with this label.
    RejectedAt(String),
    /// `refused`: the program or goal is outside the calculus's class.
    Refused,
    /// The search stops with this status: `step-limit`, `timeout`, `memory-limit` or `answer-limit`.
    Limit(&'static str),
    /// `no more proved`: as `no more`, and the kernel accepts a proof that these answers are all.
    NoMoreProved,
    /// `none proved`: as `none`, and the kernel accepts a proof that there is no solution.
    NoneProved,
}
