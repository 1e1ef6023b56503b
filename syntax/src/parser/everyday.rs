//! The terms that a file gains by importing the prelude: `if`, `case`, tuples, ranges, characters and strings.

use super::{Parsed, Parser};
use crate::Span;
use crate::ast::{NodeHead, NodeId};
use crate::forms::{self, Form};
use crate::lexer::{self, CONS, Kind, NIL};
use crate::limits::MAX_ARGUMENTS;
use crate::notation::{self, MARK};

impl Parser<'_> {
    pub(super) fn form(&mut self, form: Form, arguments: &[NodeId], start: Span) -> NodeId {
        let head = self.symbol(form.name());
        self.clause.push(head, arguments, start.to(self.previous))
    }

    /// A form that may be given arguments, which must not be taken for its own.
    pub(super) fn group(&mut self, form: Form, arguments: &[NodeId], start: Span) -> NodeId {
        let inner = self.form(form, arguments, start);
        self.form(Form::Group, &[inner], start)
    }

    /// A name of the prelude's, whether or not the file has taken it.
    pub(super) fn of_prelude(&mut self, name: &str) -> NodeHead {
        self.symbol(&notation::qualified(name))
    }

    /// The atom that starts here, if it is one of the everyday syntax.
    #[inline(never)]
    pub(super) fn everyday_atom(&mut self) -> Parsed<Option<NodeId>> {
        let start = self.token.span;
        let text = self.slice(start);
        Ok(Some(match (self.token.kind, text) {
            (Kind::Name, "if") => self.if_then_else()?,
            (Kind::Name, "case") => self.case()?,
            (Kind::Name, "let") => self.let_in()?,
            (Kind::Name, _) if lexer::RESERVED.contains(&text) => {
                return Err(self.unexpected("a term"));
            }
            (Kind::Operator, _) => return Err(self.unexpected("a term")),
            (Kind::Text, _) => self.string()?,
            (Kind::Lambda, _) if self.has_pattern_binders() => self.pattern_abstraction()?,
            (Kind::Open, _) if self.name_at(self.token).is_none() => {
                let inner = self.tuple_or_section()?;
                if !self.touches(Kind::Open) {
                    return Ok(Some(inner));
                }
                let base = self.pending.len();
                let head = self.clause.reopen(&mut self.pending).head;
                return self.argument_lists(head, base, start).map(Some);
            }
            _ => return Ok(None),
        }))
    }

    /// The symbol that starts here, if the everyday syntax reads it in its own way.
    pub(super) fn everyday_head(&mut self) -> Parsed<Option<NodeHead>> {
        let token = self.token;
        let text = self.slice(token.span);
        if token.kind == Kind::Quoted {
            let name = lexer::unquote(text);
            if name.chars().count() == 1 {
                self.advance();
                return Ok(Some(self.character(&name)));
            }
            if name.starts_with(MARK) {
                let message = format!("with the prelude, a name cannot start with `{MARK}`");
                return Err(self.error(message, token.span));
            }
        }
        let dot = self.after(token);
        if text == "prelude"
            && dot.kind == Kind::Dot
            && dot.span.start == token.span.end
            && self.after(dot).span.start == dot.span.end
            && let Some((name, last)) = self.name_at(self.after(dot))
        {
            self.skip_to(last.span);
            return Ok(Some(self.of_prelude(&name)));
        }
        Ok(None)
    }

    fn character(&mut self, character: &str) -> NodeHead {
        self.symbol(&format!("{}{character}", forms::CHARACTER))
    }

    fn string(&mut self) -> Parsed<NodeId> {
        let span = self.advance().span;
        let nil = self.symbol(NIL);
        let mut list = self.clause.push(nil, &[], span);
        for character in lexer::unquote(self.slice(span)).chars().rev() {
            let head = self.character(character.encode_utf8(&mut [0; 4]));
            let element = self.clause.push(head, &[], span);
            let cons = self.symbol(CONS);
            list = self.clause.push(cons, &[element, list], span);
            self.within_size(span)?;
        }
        Ok(list)
    }

    /// Parses what stands between two keywords, where `==` is an operator as it is in brackets.
    pub(super) fn enclosed<T>(
        &mut self,
        closing: &str,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let opening = self.previous;
        self.brackets += 1;
        let parsed = inside(self)?;
        self.brackets -= 1;
        if self.eat_word(closing) {
            return Ok(parsed);
        }
        let error = self.unexpected(&format!("`{closing}`"));
        Err(error.at(self.source, opening, format!("this needs its `{closing}`")))
    }

    fn if_then_else(&mut self) -> Parsed<NodeId> {
        let start = self.advance().span;
        let condition = self.enclosed("then", Self::term)?;
        let then = self.enclosed("else", Self::term)?;
        let otherwise = self.term()?;
        Ok(self.group(Form::If, &[condition, then, otherwise], start))
    }

    fn case(&mut self) -> Parsed<NodeId> {
        let start = self.advance().span;
        let mut parts = vec![self.enclosed("of", Self::term)?];
        self.block(|parser| {
            let start = parser.token.span;
            let pattern = parser.term()?;
            parser.require(Kind::Arrow, "`->`")?;
            let body = parser.term()?;
            parts.push(parser.form(Form::Rule, &[pattern, body], start));
            Ok(())
        })?;
        Ok(self.group(Form::Case, &parts, start))
    }

    /// Items between semicolons, with or without braces around them.
    pub(super) fn block(&mut self, item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        if self.token.kind != Kind::OpenBrace {
            return self.separated(Kind::Semicolon, item).map(drop);
        }
        let open = self.open();
        self.separated(Kind::Semicolon, item)?;
        self.shut(open, Kind::CloseBrace, "`;` or `}`")
    }

    /// Whether an abstraction binds anything but names.
    fn has_pattern_binders(&self) -> bool {
        let mut token = self.after(self.token);
        while matches!(token.kind, Kind::Name | Kind::Variable | Kind::Comma) {
            token = self.after(token);
        }
        !matches!(token.kind, Kind::Dot | Kind::Arrow)
    }

    /// `\(X, Y) Z. t`
    fn pattern_abstraction(&mut self) -> Parsed<NodeId> {
        let start = self.advance().span;
        let mut parts = Vec::new();
        while parts.is_empty() || !(self.eat(Kind::Dot) || self.eat(Kind::Arrow)) {
            if self.token.kind == Kind::Lambda {
                return Err(self.unexpected("a pattern"));
            }
            parts.push(self.atom()?);
        }
        parts.insert(0, self.term()?);
        Ok(self.group(Form::Abstraction, &parts, start))
    }

    /// `(a)`, `(a, b)`, `()` or `(< a)`.
    fn tuple_or_section(&mut self) -> Parsed<NodeId> {
        let open = self.open();
        if let Some(infix) = self.infix().filter(|infix| infix.name != "-")
            && self.token.kind != Kind::Name
        {
            let start = self.token.span;
            self.skip_to(infix.last);
            let head = self.symbol(infix.name);
            let operator = self.clause.push(head, &[], start.to(infix.last));
            let operand = self.term()?;
            self.shut(open, Kind::Close, "`)`")?;
            return Ok(self.group(Form::Section, &[operator, operand], open));
        }
        let mut parts = Vec::new();
        if self.token.kind != Kind::Close {
            parts = self.separated(Kind::Comma, Self::term)?;
        }
        self.shut(open, Kind::Close, "`,` or `)`")?;
        let span = open.to(self.previous);
        if parts.len() > MAX_ARGUMENTS {
            return Err(self.past_limit("parts in one tuple", MAX_ARGUMENTS, span));
        }
        if let [only] = parts[..] {
            return Ok(only);
        }
        let head = self.symbol(&notation::tuple(parts.len()));
        Ok(self.clause.push(head, &parts, span))
    }

    /// The rest of `[a ..]` or `[a .. b]`, after `a`.
    pub(super) fn range(&mut self, open: Span, first: NodeId) -> Parsed<NodeId> {
        self.advance();
        let mut bounds = vec![first];
        let mut name = "enumFrom";
        if self.token.kind != Kind::CloseList {
            bounds.push(self.term()?);
            name = "enumFromTo";
        }
        self.shut(open, Kind::CloseList, "`]`")?;
        let head = self.of_prelude(name);
        Ok(self.clause.push(head, &bounds, open.to(self.previous)))
    }
}
