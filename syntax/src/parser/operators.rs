//! Infix operators: the built-in ones, and with the prelude those of the user's own.

use narrowcert_kernel::Operator;

use super::{Parsed, Parser};
use crate::Span;
use crate::ast::NodeId;
use crate::diagnostic::code;
use crate::lexer::{self, Associativity, CONS, Fixity, Kind, POWER, Token};

/// An operator at the current token.
#[derive(Clone, Copy)]
pub(super) struct InfixUse<'a> {
    pub name: &'a str,
    pub fixity: Fixity,
    /// Its last token.
    pub last: Span,
}

impl<'a> Parser<'a> {
    /// The name of an operator that is one token.
    pub(super) fn operator_name(&self, token: Token) -> Option<&'a str> {
        match token.kind {
            Kind::Infix(infix) => Some(infix.name),
            _ if !self.is_everyday => None,
            Kind::Operator | Kind::Caret => Some(self.slice(token.span)),
            Kind::Colon => Some(CONS),
            Kind::Relation(Operator::Strict) => Some("=="),
            _ => None,
        }
    }

    pub(super) fn infix(&self) -> Option<InfixUse<'a>> {
        let mut last = self.token.span;
        let name = match self.token.kind {
            Kind::Infix(infix) if self.connective().is_none() => infix.name,
            Kind::Caret if self.has_constraints => POWER.name,
            _ if !self.is_everyday => return None,
            Kind::Relation(_) if self.is_between_sides() => return None,
            Kind::Name if self.at_infix_word() => self.slice(last),
            Kind::Backquote => {
                let name = self.after(self.token);
                let end = self.after(name);
                if name.kind != Kind::Name || end.kind != Kind::Backquote {
                    return None;
                }
                last = end.span;
                self.slice(name.span)
            }
            _ => self.operator_name(self.token)?,
        };
        let declared = || self.fixities.get(name).copied();
        let fixity = lexer::fixity(name).or_else(declared).unwrap_or(Fixity {
            precedence: 9,
            associativity: Associativity::Left,
        });
        Some(InfixUse { name, fixity, last })
    }

    /// At the `div` of `a div b`, though not at the call `div(…)`, or at the last argument of `f div`.
    pub(super) fn at_infix_word(&self) -> bool {
        let next = self.after(self.token);
        let starts_term = match next.kind {
            Kind::Open => next.span.start > self.token.span.end,
            Kind::Name | Kind::Variable | Kind::Number | Kind::Infix(_) => true,
            _ => false,
        };
        matches!(self.slice(self.token.span), "div" | "mod") && starts_term
    }

    fn is_between_sides(&self) -> bool {
        self.sides.is_some_and(|it| it.brackets == self.brackets)
    }

    /// The operators after a term that began at `start`, as far as they have at least this precedence.
    #[inline(never)]
    pub(super) fn operators(
        &mut self,
        mut left: NodeId,
        start: Span,
        precedence: u8,
    ) -> Parsed<NodeId> {
        while let Some(InfixUse { name, fixity, last }) = self.infix()
            && fixity.precedence >= precedence
        {
            self.skip_to(last);
            let head = self.symbol(name);
            if self.is_everyday {
                self.used_operators.insert(name);
                if self.token.kind == Kind::Close {
                    return Ok(self.clause.push(head, &[left], start.to(last)));
                }
                if self.is_between_sides()
                    && let Some(sides) = &mut self.sides
                {
                    sides.has_connective |= matches!(name, "&&" | "||" | "&");
                }
            }
            let is_right = fixity.associativity == Associativity::Right;
            let right = self.operand(fixity.precedence + u8::from(!is_right))?;
            left = self
                .clause
                .push(head, &[left, right], start.to(self.previous));
            let next = self.infix().map(|next| next.fixity.precedence);
            if fixity.associativity == Associativity::Neither && next == Some(fixity.precedence) {
                return Err(
                    self.error("comparisons do not chain: add parentheses", self.token.span)
                );
            }
        }
        Ok(left)
    }

    /// `infixl 6 <+>, <->.`
    pub(super) fn fixity_declaration(&mut self) -> Parsed<()> {
        let keyword = self.advance().span;
        if !self.is_everyday {
            let message = "operators of your own need the clause `import prelude.` before them";
            return Err(self.error(message, keyword));
        }
        let associativity = match self.slice(keyword) {
            "infixl" => Associativity::Left,
            "infixr" => Associativity::Right,
            _ => Associativity::Neither,
        };
        let precedence = self.slice(self.token.span).parse().ok();
        let fixity = Fixity {
            precedence: precedence
                .filter(|&precedence| precedence <= 9)
                .ok_or_else(|| self.unexpected("a precedence from 0 to 9"))?,
            associativity,
        };
        self.advance();
        self.separated(Kind::Comma, |parser| parser.declare_fixity(fixity))?;
        self.end_of_clause()
    }

    fn declare_fixity(&mut self, fixity: Fixity) -> Parsed<()> {
        let start = self.token.span;
        let is_quoted = self.eat(Kind::Backquote);
        let name = match self.operator_name(self.token) {
            Some(name) => {
                self.advance();
                name.into()
            }
            None => self.symbol_name("an operator")?,
        };
        if is_quoted {
            self.require(Kind::Backquote, "a backquote")?;
        }
        let span = start.to(self.previous);
        match lexer::fixity(&name).or(self.fixities.get(&*name).copied()) {
            Some(known) if known == fixity => Ok(()),
            Some(_) => Err(self.error(format!("{} has another precedence", code(&name)), span)),
            None if self.used_operators.contains(&*name) => {
                let message = format!("this must come before the first use of {}", code(&name));
                Err(self.error(message, span))
            }
            None => {
                self.fixities.insert(name.into(), fixity);
                Ok(())
            }
        }
    }
}
