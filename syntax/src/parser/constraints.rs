//! What a file gains by the clause `constraints.` (Marin 2000, §7.1): arithmetic, and goals with connectives.

use narrowcert_kernel::{Operator, Part, Role};

use super::{Parsed, Parser};
use crate::ast::{Equation, NodeHead, NodeId};
use crate::diagnostic::code;
use crate::lexer::{self, Kind, NEGATION};
use crate::limits::MAX_BRACES;
use crate::program::Constraints;
use crate::{Program, Source, Span};

/// The signature of the theory. The last declaration stands for every number.
const PRELUDE: &str = "
    data real.
    data bool = true | false.
    external '+', '-', '*', '/', '^' : real -> real -> real.
    external neg, sqrt, exp, log, sin, cos, asin, acos, atan : real -> real.
    external pi : real.
    external deriv : (real -> real) -> real -> real.
    external '<', '<=', '>', '>=', '/=' : real -> real -> bool.
    external 0 : real.";

/// An equation, or a term that stands alone.
pub(super) type Member = (NodeId, Option<Equation>);

impl Parser<'_> {
    pub(super) fn constraints(&mut self, program: &mut Program) -> Parsed<()> {
        let span = self.advance().span;
        if self.is_everyday || !program.rules.is_empty() && self.finished_clauses == 0 {
            return Err(self.error("a file with constraints cannot import", span));
        }
        if self.finished_clauses > 0 || self.has_constraints {
            return Err(self.error(
                "`constraints` must come once, before all rules and goals",
                span,
            ));
        }
        let source = Source::new("<constraints>", PRELUDE);
        let mut prelude = Parser::new(&source, None)?.program(&crate::FileSystem)?;
        for declaration in &mut prelude.declarations {
            declaration.source = self.source.clone();
            declaration.span = span;
        }
        let number = prelude
            .declarations
            .pop()
            .expect("the prelude has declarations");
        program.sorts.extend(prelude.sorts);
        let built_in = prelude.declarations;
        program.constraints = Some(Constraints {
            built_in,
            number,
            strategy: None,
            variables: Vec::new(),
        });
        self.has_constraints = true;
        self.end_of_clause()
    }

    /// `constraint X, Y.` or `strategy TEXT.`
    pub(super) fn constraint_setting(&mut self, program: &mut Program) -> Parsed<()> {
        let keyword = self.advance().span;
        let Some(constraints) = &mut program.constraints else {
            let message = format!(
                "{} needs the clause `constraints.` before it",
                code(self.slice(keyword))
            );
            return Err(self.error(message, keyword));
        };
        if self.slice(keyword) == "constraint" {
            constraints
                .variables
                .extend(self.separated(Kind::Comma, |parser| {
                    parser.require(Kind::Variable, "a variable of a goal")?;
                    Ok(parser.slice(parser.previous).to_owned())
                })?);
            return self.end_of_clause();
        }
        let start = self.token.span;
        while !matches!(self.token.kind, Kind::Dot | Kind::End) {
            self.advance();
        }
        if self.previous == keyword {
            return Err(self.unexpected("a strategy"));
        }
        if constraints
            .strategy
            .replace(start.to(self.previous))
            .is_some()
        {
            return Err(self.error("the file already states a strategy", keyword));
        }
        self.end_of_clause()
    }

    /// Adds the theory's declarations, but for those that the file repeats.
    pub(super) fn declare_theory(&self, program: &mut Program) -> Parsed<()> {
        let Some(constraints) = &mut program.constraints else {
            return Ok(());
        };
        if self.numerals.is_some() {
            let message =
                "a file with constraints cannot have `numerals`: its digits are real numbers";
            return Err(self.error(message, constraints.number.span));
        }
        for own in &program.declarations {
            let position = constraints
                .built_in
                .iter()
                .position(|built_in| built_in.name == own.name);
            let role = position.map(|position| constraints.built_in.remove(position).role);
            if role
                .or(lexer::is_number(&own.name).then_some(Role::External))
                .is_some_and(|r| r != own.role)
            {
                let error = self.error(format!("{} is built in", code(&own.name)), own.span);
                return Err(error.at(
                    self.source,
                    constraints.number.span,
                    "declared by this clause",
                ));
            }
        }
        program.declarations.append(&mut constraints.built_in);
        Ok(())
    }

    /// A goal or conditions. If it has a connective, its shape is left in the clause.
    pub(super) fn formula(&mut self, is_goal: bool) -> Parsed<Vec<Member>> {
        let mut members = Vec::new();
        self.conjunction(&mut members, is_goal, 0)?;
        if self.clause.shape.len() == members.len() {
            self.clause.shape.clear();
        }
        Ok(members)
    }

    fn conjunction(
        &mut self,
        members: &mut Vec<Member>,
        is_goal: bool,
        depth: usize,
    ) -> Parsed<()> {
        self.separated(Kind::Comma, |parser| {
            parser.disjunction(members, is_goal, depth)
        })
        .map(drop)
    }

    fn disjunction(
        &mut self,
        members: &mut Vec<Member>,
        is_goal: bool,
        depth: usize,
    ) -> Parsed<()> {
        let start = self.clause.shape.len();
        let mut connective = None;
        self.member(members, is_goal, depth)?;
        while let Some((next, span)) = self.connective() {
            if connective.replace(next).is_some_and(|first| first != next) {
                return Err(self.error("parallel and sequential OR do not mix: add braces", span));
            }
            self.skip_to(span);
            self.clause.shape.push(next);
            self.member(members, is_goal, depth)?;
        }
        if connective.is_some() {
            self.clause.shape.insert(start, Part::Open);
            self.clause.shape.push(Part::Close);
        }
        Ok(())
    }

    /// The OR at this place, in a file with constraints.
    pub(super) fn connective(&self) -> Option<(Part, Span)> {
        let spellings = [
            ("∨", Part::Or),
            ("\\/", Part::Or),
            ("∥", Part::OrElse),
            ("||", Part::OrElse),
        ];
        let start = Some(self.token.span.start).filter(|_| self.has_constraints)?;
        let (text, part) = spellings
            .into_iter()
            .find(|(text, _)| self.text[start as usize..].starts_with(text))?;
        Some((
            part,
            Span {
                start,
                end: start + text.len() as u32,
            },
        ))
    }

    fn eat_sign(&mut self, sign: &str) -> bool {
        (self.has_constraints && self.slice(self.token.span) == sign)
            .then(|| self.advance())
            .is_some()
    }

    fn member(&mut self, members: &mut Vec<Member>, is_goal: bool, depth: usize) -> Parsed<()> {
        let start = self.token.span;
        if self.eat_sign("{") {
            if depth == MAX_BRACES {
                return Err(self.past_limit("braces inside one another", MAX_BRACES, start));
            }
            if !self.eat_sign("}") {
                self.conjunction(members, is_goal, depth + 1)?;
                if !self.eat_sign("}") {
                    return Err(self.unexpected("`,` or `}`").at(
                        self.source,
                        start,
                        "this brace is still open",
                    ));
                }
            }
        } else if self.eat_sign("⊗") || self.eat_sign("!") {
            self.clause.shape.push(Part::Solve);
        } else if self.at_truth_value() {
            let word = self.advance().span;
            if self.slice(word) == "false" {
                self.clause.shape.push(Part::False);
            }
        } else if self.is_everyday && is_goal {
            members.push(self.everyday_member(true)?);
            self.clause.shape.push(Part::Equation);
        } else {
            let left = self.term()?;
            let equation = self.equation_from(left)?.or_else(|| self.comparison(left));
            if equation.is_none() && !is_goal {
                return Err(self
                    .unexpected("`=`, `==`, `|>` or `>>`")
                    .note("after `import prelude.`, a Boolean term is a condition too"));
            }
            self.clause.shape.push(Part::Equation);
            members.push((left, equation));
        }
        Ok(())
    }

    /// At `true` or `false` as a goal, and not as the side of an equation.
    fn at_truth_value(&self) -> bool {
        self.has_constraints
            && (self.at_word("true") || self.at_word("false"))
            && match self.after(self.token).kind {
                Kind::Infix(infix) => infix.name == "||",
                next => !matches!(next, Kind::Relation(_)),
            }
    }

    /// A comparison that stands alone is short for `… = true`.
    fn comparison(&mut self, left: NodeId) -> Option<Equation> {
        let node = self.clause.node(left);
        let NodeHead::Symbol(symbol) = node.head else {
            return None;
        };
        let infix =
            lexer::infix(&self.clause.symbols[symbol as usize]).filter(|_| self.has_constraints)?;
        (infix.associativity == lexer::Associativity::Neither).then(|| {
            let head = self.symbol("true");
            Equation {
                left,
                operator: Operator::Equal,
                right: self.clause.push(head, &[], node.span),
            }
        })
    }

    /// Whether a `-` here negates a term, and is not the sign of a number.
    pub(super) fn at_negation(&self) -> bool {
        (self.has_constraints || self.is_everyday)
            && matches!(self.token.kind, Kind::Infix(infix) if infix.name == "-")
            && {
                let next = self.after(self.token);
                let is_sign = next.kind == Kind::Number && next.span.start == self.token.span.end;
                !is_sign || self.after(next).kind == Kind::Caret
            }
    }

    pub(super) fn negation(&mut self) -> Parsed<NodeId> {
        let start = self.advance().span;
        let head = if self.is_everyday {
            self.of_prelude("negate")
        } else {
            self.symbol(NEGATION)
        };
        let operand = self.operand(lexer::POWER.precedence)?;
        Ok(self.clause.push(head, &[operand], start.to(self.previous)))
    }

    /// Whether the `^` after this name makes a tower. With constraints or the prelude it is a power, unless it is as in `s^3(0)`.
    pub(super) fn at_tower(&self) -> bool {
        self.text[self.token.span.end as usize..].starts_with('^')
            && (!self.has_constraints && !self.is_everyday || {
                let count = self.after(self.after(self.token));
                count.kind == Kind::Number && self.text[count.span.end as usize..].starts_with('(')
            })
    }
}
