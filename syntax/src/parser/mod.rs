//! The parser: clauses here, and their parts in the other files.

mod bindings;
mod constraints;
mod declarations;
mod everyday;
mod expectations;
mod imports;
mod operators;
mod terms;

use std::borrow::Cow;
use std::sync::Arc;

use narrowcert_kernel::{Logic, Operator, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Clause, Equation, Name, NodeHead, NodeId, Rule};
use crate::diagnostic::code;
use crate::lexer::{self, Fixity, Kind, Token};
use crate::limits::MAX_SOURCE_BYTES;
use crate::lower::{Scopes, sides};
use crate::{Diagnostic, FileSystem, Files, Goal, Numerals, Program, Source, Span};
use bindings::Sides;
use imports::Imports;

type Parsed<T> = Result<T, Diagnostic>;

const KEYWORDS: [&str; 14] = [
    "import",
    "infix",
    "infixl",
    "infixr",
    "data",
    "external",
    "semantics",
    "assume",
    "numerals",
    "constraints",
    "constraint",
    "strategy",
    "expect",
    "using",
];

/// Each name met so far, with the number of the last clause that had it and its position in that clause.
#[derive(Default)]
struct Names(FxHashMap<Name, (Name, usize, u32)>);

impl Names {
    fn position(&mut self, name: &str, clause: usize, table: &mut Vec<Name>) -> u32 {
        let next = table.len() as u32;
        match self.0.get_mut(name) {
            Some((_, last, position)) if *last == clause => return *position,
            Some((name, last, position)) => {
                *last = clause;
                *position = next;
                table.push(name.clone());
            }
            None => {
                let name = Name::from(name);
                self.0.insert(name.clone(), (name.clone(), clause, next));
                table.push(name);
            }
        }
        next
    }
}

pub(crate) struct Parser<'a> {
    source: &'a Arc<Source>,
    text: &'a str,
    token: Token,
    previous: Span,
    numerals: Option<Numerals>,
    has_constraints: bool,
    clause: Clause,
    finished_clauses: usize,
    finished_nodes: usize,
    symbols: Names,
    variables: Names,
    /// For each name, the abstractions in scope that bind it, the nearest last.
    bound: FxHashMap<&'a str, Vec<u32>>,
    binders_in_scope: usize,
    /// The arguments of the applications that are still open.
    pending: Vec<NodeId>,
    nesting: usize,
    /// Inside brackets no word is a keyword.
    brackets: usize,
    /// Whether the file has imported the prelude.
    is_everyday: bool,
    /// Those that `infix` clauses have declared.
    fixities: FxHashMap<Name, Fixity>,
    used_operators: FxHashSet<&'a str>,
    sides: Option<Sides>,
    /// Where the conditions start that have turned out to be Boolean terms.
    boolean_members: FxHashSet<u32>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Arc<Source>, numerals: Option<&Numerals>) -> Parsed<Parser<'a>> {
        let text = source.text();
        // Decoding UTF-16 can make a text longer than its file.
        if text.len() > 2 * MAX_SOURCE_BYTES {
            return Err(Diagnostic::new(format!("{} is too large", source.name())));
        }
        Ok(Parser {
            source,
            text,
            token: lexer::token_in(text, 0, false),
            previous: Span::default(),
            numerals: numerals.cloned(),
            has_constraints: false,
            clause: Clause::new(source.clone()),
            finished_clauses: 0,
            finished_nodes: 0,
            symbols: Names::default(),
            variables: Names::default(),
            bound: FxHashMap::default(),
            binders_in_scope: 0,
            pending: Vec::new(),
            nesting: 0,
            brackets: 0,
            is_everyday: false,
            fixities: FxHashMap::default(),
            used_operators: FxHashSet::default(),
            sides: None,
            boolean_members: FxHashSet::default(),
        })
    }

    /// A parser for a goal or an answer of this program.
    pub fn within(program: &Program, source: &'a Arc<Source>) -> Parsed<Parser<'a>> {
        let mut parser = Parser::new(source, program.numerals())?;
        parser.has_constraints = program.has_constraints();
        parser.fixities.clone_from(&program.fixities);
        parser.set_syntax(program.has_prelude);
        Ok(parser)
    }

    /// Parses a part of the prelude.
    pub fn prelude(source: &'a Arc<Source>) -> Parsed<Program> {
        let mut parser = Parser::new(source, None)?;
        parser.set_syntax(true);
        parser.program(&FileSystem)
    }

    /// Reads on in the everyday syntax, or in the plain one.
    fn set_syntax(&mut self, is_everyday: bool) {
        self.is_everyday = is_everyday;
        self.clause.is_everyday = is_everyday;
        self.skip_to(self.previous);
    }

    pub fn program(mut self, files: &dyn Files) -> Parsed<Program> {
        let mut program = Program::empty(self.source.clone());
        let mut imports = Imports::new(files);
        self.clauses(&mut program, &mut imports)?;
        imports.require_disjoint(&program)?;
        self.declare_theory(&mut program)?;
        program.numerals = self.numerals;
        program.fixities = self.fixities;
        Ok(program)
    }

    fn clauses(&mut self, program: &mut Program, imports: &mut Imports<'_>) -> Parsed<()> {
        while self.token.kind != Kind::End {
            match self.keyword() {
                Some("import") => self.import(program, imports)?,
                Some("infix" | "infixl" | "infixr") => self.fixity_declaration()?,
                Some("data") => self.data(program)?,
                Some("external") => {
                    self.advance();
                    self.signature(program, Role::External)?;
                }
                Some("semantics") => self.semantics(program)?,
                Some("assume") => self.assumption(program)?,
                Some("numerals") => self.numerals()?,
                Some("constraints") => self.constraints(program)?,
                Some("constraint" | "strategy") => self.constraint_setting(program)?,
                Some(word) => {
                    let message = || format!("`{word}` must follow a goal");
                    let goal = program
                        .goals
                        .last_mut()
                        .ok_or_else(|| self.error(message(), self.token.span))?;
                    if word == "using" {
                        self.using(goal)?
                    } else {
                        self.expectation(goal)?
                    }
                }
                None if self.token.kind == Kind::Query => {
                    program.goals.push(self.goal(Self::end_of_clause)?)
                }
                None if self.at_signature() => self.signature(program, Role::Defined)?,
                None => program.rules.push(self.rule()?),
            }
        }
        Ok(())
    }

    pub fn lone_goal(mut self) -> Parsed<Goal> {
        self.goal(Self::end_of_text)
    }

    /// The keyword that starts this clause. In a rule or a signature the same word is a symbol.
    fn keyword(&self) -> Option<&'a str> {
        let word = self.slice(self.token.span);
        let next = || self.after(self.token);
        if !KEYWORDS.contains(&word) || matches!(next().kind, Kind::Colon | Kind::Comma) {
            return None;
        }
        let mut token = next();
        let mut depth = 0;
        loop {
            match token.kind {
                Kind::Open | Kind::OpenList => depth += 1,
                Kind::Close | Kind::CloseList => depth -= 1,
                Kind::Arrow if depth == 0 => return None,
                // Its dot would be taken for the end of the clause.
                Kind::Lambda => return None,
                Kind::Dot if depth <= 0 => return Some(word),
                Kind::Colon | Kind::Relation(_) | Kind::End => return Some(word),
                _ => {}
            }
            token = self.after(token);
        }
    }

    fn semantics(&mut self, program: &mut Program) -> Parsed<()> {
        self.advance();
        let logic = Logic::ALL
            .iter()
            .copied()
            .find(|logic| self.at_word(logic.name()));
        let logic = logic.ok_or_else(|| self.unexpected("`gorc`, `rewriting` or `conversion`"))?;
        if let Some(earlier) = program
            .semantics
            .replace(logic)
            .filter(|&earlier| earlier != logic)
        {
            let message = format!("the file already states the semantics `{}`", earlier.name());
            return Err(self.error(message, self.token.span));
        }
        self.advance();
        self.end_of_clause()
    }

    fn assumption(&mut self, program: &mut Program) -> Parsed<()> {
        self.advance();
        if !self.at_word("confluent") {
            return Err(self.unexpected("`confluent`"));
        }
        program.assumes_confluence = true;
        self.advance();
        self.end_of_clause()
    }

    fn numerals(&mut self) -> Parsed<()> {
        let start = self.advance().span;
        let zero = self.symbol_name("the name of zero")?.into_owned();
        self.require(Kind::Comma, "`,` and the name of the successor")?;
        let numerals = Numerals {
            zero,
            successor: self.symbol_name("the name of the successor")?.into_owned(),
        };
        if numerals.zero == numerals.successor {
            return Err(self.error(
                "zero and the successor must be different symbols",
                self.previous,
            ));
        }
        if self
            .numerals
            .as_ref()
            .is_some_and(|earlier| *earlier != numerals)
        {
            return Err(self.error(
                "the file already has other numerals",
                start.to(self.previous),
            ));
        }
        self.numerals = Some(numerals);
        self.end_of_clause()
    }

    fn rule(&mut self) -> Parsed<Rule> {
        let start = self.token.span;
        let left = self.term()?;
        let (right, conditions) = if self.is_everyday {
            self.require_call(left)?;
            (self.everyday_body()?, Vec::new())
        } else {
            self.require_arrow()?;
            (self.term()?, self.conditions()?)
        };
        self.end_of_clause()?;
        Ok(Rule {
            clause: self.finish(start),
            left,
            right,
            conditions,
        })
    }

    fn require_arrow(&mut self) -> Parsed<()> {
        self.require(Kind::Arrow, "`->`").map_err(|error| {
            error.note("a rule is `left -> right.` and a goal is `?- left == right.`")
        })
    }

    /// `if` and equations, or nothing.
    fn conditions(&mut self) -> Parsed<Vec<Equation>> {
        if !self.eat_word("if") && !self.eat_word("⇐") {
            return Ok(Vec::new());
        }
        Ok(self
            .formula(false)?
            .into_iter()
            .filter_map(|member| member.1)
            .collect())
    }

    fn equation_from(&mut self, left: NodeId) -> Parsed<Option<Equation>> {
        let Kind::Relation(operator) = self.token.kind else {
            return Ok(None);
        };
        self.advance();
        Ok(Some(Equation {
            left,
            operator,
            right: self.term()?,
        }))
    }

    fn goal(&mut self, end: fn(&mut Self) -> Parsed<()>) -> Parsed<Goal> {
        let start = self.token.span;
        self.eat(Kind::Query);
        let mut parts = self.formula(true)?;
        end(self)?;
        if self.is_everyday && parts.len() > 1 {
            for part in &mut parts {
                part.1 = Some(self.as_condition(*part));
            }
        }
        let mut names = (1..).map(|n| {
            if n == 1 {
                "Value".to_owned()
            } else {
                format!("Value{n}")
            }
        });
        let mut equations = Vec::new();
        for (left, equation) in parts {
            equations.push(equation.unwrap_or_else(|| {
                let known = self.clause.variables.len() as u32;
                let fresh = names
                    .by_ref()
                    .map(|name| self.variable(&name))
                    .find(|&position| position == known);
                let head = NodeHead::Variable(fresh.expect("there is no last name"));
                let right = self.clause.push(head, &[], self.clause.node(left).span);
                Equation {
                    left,
                    operator: Operator::Strict,
                    right,
                }
            }));
        }
        let clause = self.finish(start);
        let mut local_variables = Vec::new();
        if self.is_everyday {
            let roots = Vec::from_iter(sides(&equations));
            let occurs = Scopes::of(&clause, &roots).occurring(&clause);
            local_variables.extend((0..occurs.len()).filter(|&variable| !occurs[variable]));
        }
        Ok(Goal {
            clause,
            local_variables,
            equations,
            scopes: Vec::new(),
            translation: None,
            curry: None,
        })
    }

    fn finish(&mut self, start: Span) -> Clause {
        self.finished_clauses += 1;
        self.finished_nodes += self.clause.nodes.len();
        self.clause.take(start.to(self.previous))
    }

    fn symbol(&mut self, name: &str) -> NodeHead {
        NodeHead::Symbol(self.symbols.position(
            name,
            self.finished_clauses,
            &mut self.clause.symbols,
        ))
    }

    fn variable(&mut self, name: &str) -> u32 {
        if name == "_" {
            self.clause.variables.push(name.into());
            return self.clause.variables.len() as u32 - 1;
        }
        self.variables
            .position(name, self.finished_clauses, &mut self.clause.variables)
    }

    /// A name, a number, a quoted name, or an operator with or without parentheses.
    fn symbol_name(&mut self, what: &str) -> Parsed<Cow<'a, str>> {
        let (name, last) = self
            .name_at(self.token)
            .ok_or_else(|| self.unexpected(what))?;
        self.skip_to(last.span);
        Ok(name)
    }

    /// The symbol's name that starts at `token`, and its last token.
    fn name_at(&self, token: Token) -> Option<(Cow<'a, str>, Token)> {
        match token.kind {
            Kind::Name | Kind::Number => Some((self.slice(token.span).into(), token)),
            Kind::Quoted => Some((lexer::unquote(self.slice(token.span)), token)),
            Kind::Infix(infix) => Some((infix.name.into(), token)),
            Kind::Operator => Some((self.slice(token.span).into(), token)),
            Kind::Open => {
                let inner = self.after(token);
                let name = self.operator_name(inner)?;
                Some((name.into(), self.after(inner))).filter(|(_, last)| last.kind == Kind::Close)
            }
            _ => None,
        }
    }

    fn separated<T>(
        &mut self,
        separator: Kind,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn end_of_clause(&mut self) -> Parsed<()> {
        if self.token.kind != Kind::Dot {
            let error = self.unexpected("`.`");
            return Err(match self.token.kind {
                Kind::Arrow | Kind::Query | Kind::Relation(_) => {
                    error.note("is an earlier `.`, `,` or `if` missing?")
                }
                _ => error,
            });
        }
        let dot = self.advance().span;
        match self.token.kind != Kind::End && self.token.span.start == dot.end {
            true => Err(self.error(
                "the dot that ends a clause must be followed by white space",
                dot,
            )),
            false => Ok(()),
        }
    }

    fn end_of_text(&mut self) -> Parsed<()> {
        self.eat(Kind::Dot);
        if self.token.kind == Kind::End {
            Ok(())
        } else {
            Err(self.unexpected("`,` or the end"))
        }
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn after(&self, token: Token) -> Token {
        lexer::token_in(self.text, token.span.end as usize, self.is_everyday)
    }

    fn skip_to(&mut self, last: Span) {
        self.previous = last;
        self.token = lexer::token_in(self.text, last.end as usize, self.is_everyday);
    }

    fn advance(&mut self) -> Token {
        let token = self.token;
        self.skip_to(token.span);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        (self.token.kind == kind).then(|| self.advance()).is_some()
    }

    /// Whether the current token is of this kind, with no space before it.
    fn touches(&self, kind: Kind) -> bool {
        self.token.kind == kind && self.token.span.start == self.previous.end
    }

    fn at_word(&self, word: &str) -> bool {
        self.token.kind == Kind::Name && self.slice(self.token.span) == word
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word).then(|| self.advance()).is_some()
    }

    fn require(&mut self, kind: Kind, what: &str) -> Parsed<()> {
        if self.eat(kind) {
            Ok(())
        } else {
            Err(self.unexpected(what))
        }
    }

    #[cold]
    fn error(&self, message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::new(message).at(self.source, span, "")
    }

    #[cold]
    fn unexpected(&self, what: &str) -> Diagnostic {
        let found = self.slice(self.token.span);
        match self.token.kind {
            Kind::End => {
                let end = Span { start: self.previous.end, end: self.previous.end };
                self.error(format!("expected {what}, but the text ends"), end)
            }
            Kind::UnclosedQuote => self.error("this quote is not closed on its line", self.token.span),
            Kind::Unknown if !self.has_constraints && matches!(found, "{" | "∥" | "⊗") => self
                .error(format!("expected {what}, found {}", code(found)), self.token.span)
                .note("the clause `constraints.` at the top of the file allows it"),
            Kind::Unknown | Kind::Bar if !self.is_everyday && matches!(found, "?" | "\"" | ";" | "|" | "`") => self
                .error(format!("expected {what}, found {}", code(found)), self.token.span)
                .note("the clause `import prelude.` brings `?`, strings, guards, `case`, `let` and `where`"),
            Kind::Unknown => self
                .error(
                    format!("expected {what}, found {}", code(&found.escape_debug().to_string())),
                    self.token.span,
                )
                .note("a symbol of any spelling can be written in 'single quotes', and `%` starts a comment"),
            _ => self.error(format!("expected {what}, found {}", code(found)), self.token.span),
        }
    }
}
