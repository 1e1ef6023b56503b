//! Rules in the everyday syntax: guards, Boolean conditions, and the bindings of `let` and `where`.

use narrowcert_kernel::Operator;

use super::constraints::Member;
use super::{Parsed, Parser};
use crate::ast::{Equation, NodeHead, NodeId};
use crate::forms::Form;
use crate::lexer::Kind;
use crate::limits::MAX_NESTING;
use crate::notation::MARK;

/// The member of a goal or of some conditions that is being read as `s == t`.
#[derive(Clone, Copy)]
pub(super) struct Sides {
    /// Within just so many brackets, `==` is its relation and no operator.
    pub brackets: usize,
    /// Whether `&&`, `||` or `&` has occurred there.
    pub has_connective: bool,
}

impl Parser<'_> {
    /// An equation, or a term that stands alone.
    ///
    /// The one `==` outside all brackets is the relation. But `X == 0 || X == 1` is a Boolean term, and in a rule so
    /// is `X > 0 && Y == 1`. That shows only at the end, so such a member is read again.
    pub(super) fn everyday_member(&mut self, is_goal: bool) -> Parsed<Member> {
        let first = self.token;
        let nodes = self.clause.nodes.len();
        let outer = self.sides.take();
        if !self.boolean_members.contains(&first.span.start) {
            self.sides = Some(Sides {
                brackets: self.brackets,
                has_connective: false,
            });
            let left = self.term()?;
            let equation = self.equation_from(left)?;
            let has_connective = self.sides.take().is_some_and(|it| it.has_connective);
            let is_boolean = equation.is_some_and(|it| it.operator == Operator::Strict)
                && (self.token.kind == Kind::Relation(Operator::Strict)
                    || has_connective && !is_goal);
            if !is_boolean {
                self.sides = outer;
                return Ok((left, equation));
            }
            self.boolean_members.insert(first.span.start);
            self.clause.truncate(nodes);
            self.token = first;
        }
        let term = self.term()?;
        self.sides = outer;
        Ok((term, None))
    }

    /// A member as a condition. A term that stands alone must be `true`.
    pub(super) fn as_condition(&mut self, (left, equation): Member) -> Equation {
        equation.unwrap_or_else(|| {
            let head = self.symbol("true");
            Equation {
                left,
                operator: Operator::Strict,
                right: self.clause.push(head, &[], self.clause.node(left).span),
            }
        })
    }

    /// Refuses a left side that is no call.
    pub(super) fn require_call(&self, left: NodeId) -> Parsed<()> {
        let is_form = self
            .clause
            .symbol_at(left)
            .is_some_and(|it| it.starts_with(MARK));
        if is_form || matches!(self.clause.node(left).head, NodeHead::Lambda(_)) {
            let message = "the left side of a rule must start with the function that it defines";
            return Err(self.error(message, self.clause.node(left).span));
        }
        Ok(())
    }

    /// All that follows the left side of a rule, as one term.
    pub(super) fn everyday_body(&mut self) -> Parsed<NodeId> {
        let start = self.token.span;
        if self.nesting > MAX_NESTING {
            return Err(self.past_limit("levels of nesting", MAX_NESTING, start));
        }
        let body = if self.token.kind == Kind::Bar {
            self.guards()?
        } else {
            self.require_arrow()?;
            self.conditional()?
        };
        if !self.eat_word("where") {
            return Ok(body);
        }
        let mut parts = vec![body];
        self.nesting += 1;
        crate::deep(|| self.block(|parser| parser.binding(&mut parts)))?;
        self.nesting -= 1;
        Ok(self.form(Form::Let, &parts, start))
    }

    /// A right side, and its conditions if it has any.
    fn conditional(&mut self) -> Parsed<NodeId> {
        let start = self.token.span;
        let mut parts = vec![self.term()?];
        if !self.eat_word("if") && !self.eat_word("⇐") {
            return Ok(parts[0]);
        }
        for member in self.separated(Kind::Comma, |parser| parser.everyday_member(false))? {
            let condition = self.as_condition(member);
            if condition.operator != Operator::Strict {
                let span = self.clause.node(condition.left).span;
                let message = "with the prelude, a condition is `s == t` or a Boolean term";
                return Err(self.error(message, span));
            }
            parts.extend([condition.left, condition.right]);
        }
        Ok(self.form(Form::Conditional, &parts, start))
    }

    /// `| c -> a | d -> b`, which is `if c then a else if d then b`.
    fn guards(&mut self) -> Parsed<NodeId> {
        let mut guards = Vec::new();
        while self.token.kind == Kind::Bar {
            let start = self.advance().span;
            let condition = self.term()?;
            self.require(Kind::Arrow, "`->`")?;
            guards.push((start, vec![condition, self.term()?]));
        }
        let mut rest = None;
        for (start, mut parts) in guards.into_iter().rev() {
            parts.extend(rest);
            rest = Some(self.form(Form::If, &parts, start));
        }
        Ok(rest.expect("there is a first guard"))
    }

    pub(super) fn let_in(&mut self) -> Parsed<NodeId> {
        let start = self.advance().span;
        let mut parts = Vec::new();
        self.enclosed("in", |parser| {
            parser.block(|parser| parser.binding(&mut parts))
        })?;
        parts.insert(0, self.term()?);
        Ok(self.group(Form::Let, &parts, start))
    }

    /// `X = t`, `(X, Y) = t`, `X, Y free` or a rule.
    fn binding(&mut self, bindings: &mut Vec<NodeId>) -> Parsed<()> {
        let first = self.token;
        let start = first.span;
        let next = self.after(first);
        if first.kind == Kind::Variable
            && (next.kind == Kind::Comma || self.slice(next.span) == "free")
        {
            return self.free_variables(bindings);
        }
        let left = self.term()?;
        let is_name = matches!(first.kind, Kind::Name | Kind::Variable) && self.previous == start;
        if self.eat(Kind::Relation(Operator::Equal)) {
            let is_call = self.clause.symbol_at(left).is_some() && self.clause.form(left).is_none();
            if !is_name && (!is_call || self.clause.arguments(left).is_empty()) {
                let message = "expected a name, or a pattern with a variable in it";
                return Err(self.error(message, self.clause.node(left).span));
            }
            let right = self.term()?;
            bindings.push(self.form(Form::Value, &[left, right], start));
        } else if matches!(self.token.kind, Kind::Arrow | Kind::Bar) {
            self.require_call(left)?;
            let body = self.everyday_body()?;
            bindings.push(self.form(Form::Rule, &[left, body], start));
        } else {
            return Err(self.unexpected("`=` or `->`"));
        }
        Ok(())
    }

    fn free_variables(&mut self, bindings: &mut Vec<NodeId>) -> Parsed<()> {
        bindings.extend(self.separated(Kind::Comma, |parser| {
            let start = parser.token.span;
            if parser.token.kind != Kind::Variable {
                return Err(parser.unexpected("a variable"));
            }
            let head = parser.head()?;
            let variable = parser.clause.push(head, &[], start);
            Ok(parser.form(Form::Free, &[variable], start))
        })?);
        if self.eat_word("free") {
            Ok(())
        } else {
            Err(self.unexpected("`,` or `free`"))
        }
    }
}
