//! Terms. Every function here leaves the term that it returns as the clause's last node.

use super::{Parsed, Parser};
use crate::Span;
use crate::ast::{NodeHead, NodeId};
use crate::lexer::{CONS, Kind, NIL, RESERVED};
use crate::limits::{MAX_ARGUMENTS, MAX_BINDERS, MAX_NESTING, MAX_NODES};

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Parsed<NodeId> {
        self.operand(0)
    }

    /// A term whose operators have at least this precedence.
    pub(super) fn operand(&mut self, precedence: u8) -> Parsed<NodeId> {
        if self.nesting > MAX_NESTING {
            return Err(self.past_limit("levels of nesting", MAX_NESTING, self.token.span));
        }
        self.nesting += 1;
        let term = crate::deep(|| {
            let start = self.token.span;
            let left = self.application()?;
            if self.is_everyday || matches!(self.token.kind, Kind::Infix(_) | Kind::Caret) {
                self.operators(left, start, precedence)
            } else {
                Ok(left)
            }
        });
        self.nesting -= 1;
        term
    }

    fn application(&mut self) -> Parsed<NodeId> {
        let start = self.token.span;
        if self.at_negation() {
            return self.negation();
        }
        let function = self.atom()?;
        if self.at_argument() {
            self.juxtaposition(start)
        } else {
            Ok(function)
        }
    }

    #[inline(never)]
    fn juxtaposition(&mut self, start: Span) -> Parsed<NodeId> {
        let base = self.pending.len();
        let head = self.clause.reopen(&mut self.pending).head;
        // With the prelude, `f (a, b)` gives `f` a tuple.
        if self.token.kind == Kind::Open && self.name_at(self.token).is_none() && !self.is_everyday
        {
            self.argument_list()?;
        }
        while self.at_argument() {
            let argument = self.atom()?;
            self.pending.push(argument);
        }
        self.close(head, base, start)
    }

    fn at_argument(&self) -> bool {
        match self.token.kind {
            Kind::Name if self.is_everyday => {
                let word = self.slice(self.token.span);
                !RESERVED.contains(&word) && word != "⇐" && !self.at_infix_word()
            }
            Kind::Text => true,
            Kind::Name => self.brackets > 0 || !self.at_keyword(),
            Kind::Quoted | Kind::Number | Kind::Variable | Kind::Open | Kind::OpenList => true,
            Kind::Lambda => self.connective().is_none(),
            _ => false,
        }
    }

    /// At `if`, though not at the call `if(…)`, or at `in 5 steps`.
    fn at_keyword(&self) -> bool {
        match self.slice(self.token.span) {
            "if" => !self.text[self.token.span.end as usize..].starts_with('('),
            "⇐" => true,
            "in" => {
                let count = self.after(self.token);
                count.kind == Kind::Number
                    && matches!(self.slice(self.after(count).span), "step" | "steps")
            }
            _ => false,
        }
    }

    pub(super) fn atom(&mut self) -> Parsed<NodeId> {
        if self.is_everyday
            && let Some(atom) = self.everyday_atom()?
        {
            return Ok(atom);
        }
        let start = self.token.span;
        let base = self.pending.len();
        let head = match self.token.kind {
            Kind::Lambda => return self.abstraction(),
            Kind::OpenList => return self.list(),
            Kind::Open if self.name_at(self.token).is_none() => return self.parenthesised(),
            Kind::Name | Kind::Quoted | Kind::Variable if self.at_tower() => self.power()?,
            _ => self.head()?,
        };
        self.argument_lists(head, base, start)
    }

    /// Applies a head to the arguments pending from `base` on, and to those in the brackets that touch it.
    pub(super) fn argument_lists(
        &mut self,
        head: NodeHead,
        base: usize,
        start: Span,
    ) -> Parsed<NodeId> {
        while self.touches(Kind::Open) && self.name_at(self.token).is_none() {
            self.argument_list()?;
        }
        self.close(head, base, start)
    }

    /// A symbol or a variable. A numeral leaves its predecessor pending.
    #[inline(never)]
    pub(super) fn head(&mut self) -> Parsed<NodeHead> {
        if self.is_everyday
            && let Some(head) = self.everyday_head()?
        {
            return Ok(head);
        }
        let token = self.token;
        let text = self.slice(self.token.span);
        let head = match token.kind {
            Kind::Name | Kind::Variable
                if self.binders_in_scope > 0
                    && self
                        .bound
                        .get(text)
                        .is_some_and(|binders| !binders.is_empty()) =>
            {
                NodeHead::Bound(self.bound[text][self.bound[text].len() - 1])
            }
            Kind::Name if self.has_constraints && text == "π" => self.symbol("pi"),
            Kind::Variable => NodeHead::Variable(self.variable(text)),
            Kind::Number if self.numerals.is_some() && !text.contains('.') => {
                self.numeral(token.span)?
            }
            Kind::Infix(infix) => {
                let number = self.after(token);
                if infix.name != "-"
                    || number.kind != Kind::Number
                    || number.span.start != token.span.end
                {
                    return Err(self.unexpected("a term"));
                }
                self.advance();
                self.symbol(&format!("-{}", self.slice(number.span)))
            }
            _ => {
                let name = self.symbol_name("a term")?;
                return Ok(self.symbol(&name));
            }
        };
        self.advance();
        Ok(head)
    }

    fn numeral(&mut self, span: Span) -> Parsed<NodeHead> {
        let count = self.count(span)?;
        let numerals = self.numerals.take().expect("the caller saw numerals");
        let mut head = self.symbol(&numerals.zero);
        if count > 0 {
            let zero = self.clause.push(head, &[], span);
            head = self.symbol(&numerals.successor);
            let predecessor = self.iterate(head, count - 1, zero, span);
            self.pending.push(predecessor);
        }
        self.numerals = Some(numerals);
        Ok(head)
    }

    /// `f^n` and an argument. It returns the outermost head, and leaves that head's arguments pending.
    #[inline(never)]
    fn power(&mut self) -> Parsed<NodeHead> {
        let start = self.token.span;
        let exponent = self.after(self.after(self.token));
        if exponent.kind != Kind::Number || self.slice(exponent.span).contains('.') {
            return Err(self.error("expected a whole number, as in `s^40(0)`", exponent.span));
        }
        // With the exponent 0, `f` does not occur in the clause.
        let head = if self.count(exponent.span)? > 0 {
            Some(self.head()?)
        } else {
            None
        };
        self.skip_to(exponent.span);
        let argument = if self.token.kind == Kind::Open {
            self.parenthesised()?
        } else {
            self.operand(u8::MAX)?
        };
        if let Some(head) = head {
            self.iterate(
                head,
                self.count(exponent.span)?,
                argument,
                start.to(self.previous),
            );
        }
        Ok(self.clause.reopen(&mut self.pending).head)
    }

    /// The number at `span`, if that many more nodes fit.
    fn count(&self, span: Span) -> Parsed<usize> {
        let room = MAX_NODES.saturating_sub(self.finished_nodes + self.clause.nodes.len());
        let count = self.slice(span).parse().ok().filter(|&count| count <= room);
        count.ok_or_else(|| self.past_limit("symbols when written out", MAX_NODES, span))
    }

    fn iterate(&mut self, head: NodeHead, count: usize, argument: NodeId, span: Span) -> NodeId {
        (0..count).fold(argument, |inner, _| self.clause.push(head, &[inner], span))
    }

    fn argument_list(&mut self) -> Parsed<()> {
        let open = self.open();
        if self.token.kind != Kind::Close {
            self.pending_terms()?;
        }
        self.shut(open, Kind::Close, "`,` or `)`")
    }

    #[inline(always)]
    fn pending_terms(&mut self) -> Parsed<()> {
        loop {
            let term = self.term()?;
            self.pending.push(term);
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    #[inline(never)]
    fn parenthesised(&mut self) -> Parsed<NodeId> {
        let open = self.open();
        let term = self.term()?;
        if self.token.kind == Kind::Comma {
            return Err(self
                .unexpected("`)`")
                .note("write `pair(a, b)`, or `import prelude.` for tuples"));
        }
        self.shut(open, Kind::Close, "`)`")?;
        Ok(term)
    }

    #[inline(never)]
    fn list(&mut self) -> Parsed<NodeId> {
        let open = self.open();
        let base = self.pending.len();
        if self.token.kind != Kind::CloseList {
            self.pending_terms()?;
        }
        if self.token.kind == Kind::Range && self.pending.len() == base + 1 {
            let first = self.pending.pop().expect("there is one element");
            return self.range(open, first);
        }
        let tail = if self.eat(Kind::Bar) {
            Some(self.term()?)
        } else {
            None
        };
        self.shut(
            open,
            Kind::CloseList,
            if tail.is_some() {
                "`]`"
            } else {
                "`,`, `|` or `]`"
            },
        )?;
        let span = open.to(self.previous);
        let mut list = tail.unwrap_or_else(|| {
            let nil = self.symbol(NIL);
            self.clause.push(nil, &[], span)
        });
        if self.pending.len() > base {
            let cons = self.symbol(CONS);
            for element in self.pending.drain(base..).rev() {
                list = self.clause.push(cons, &[element, list], span);
            }
        }
        self.within_size(span).map(|()| list)
    }

    #[inline(never)]
    fn abstraction(&mut self) -> Parsed<NodeId> {
        let start = self.advance().span;
        let mut binders = Vec::new();
        while binders.is_empty()
            || !(self.eat(Kind::Dot) || self.is_everyday && self.eat(Kind::Arrow))
        {
            if !matches!(self.token.kind, Kind::Name | Kind::Variable) {
                return Err(self.unexpected(if binders.is_empty() {
                    "a name to bind"
                } else {
                    "a name or `.`"
                }));
            }
            if self.binders_in_scope == MAX_BINDERS {
                return Err(self.past_limit("binders in scope", MAX_BINDERS, self.token.span));
            }
            let span = self.advance().span;
            let name = Some(self.slice(span))
                .filter(|&name| name != "_")
                .unwrap_or_default();
            let binder = self.clause.add_binder(span);
            self.bound.entry(name).or_default().push(binder);
            binders.push((name, binder));
            self.binders_in_scope += 1;
            self.eat(Kind::Comma);
        }
        let mut term = self.term()?;
        for (name, binder) in binders.into_iter().rev() {
            self.bound.entry(name).or_default().pop();
            self.binders_in_scope -= 1;
            self.clause.binders[binder as usize].abstraction = start.to(self.previous);
            term = self
                .clause
                .push(NodeHead::Lambda(binder), &[term], start.to(self.previous));
        }
        Ok(term)
    }

    pub(super) fn open(&mut self) -> Span {
        self.brackets += 1;
        self.advance().span
    }

    #[inline(never)]
    pub(super) fn shut(&mut self, open: Span, kind: Kind, what: &str) -> Parsed<()> {
        self.brackets -= 1;
        self.require(kind, what)
            .map_err(|error| error.at(self.source, open, "this bracket is still open"))
    }

    /// Builds the application of `head` to the arguments pending from `base` on.
    #[inline(never)]
    fn close(&mut self, head: NodeHead, base: usize, start: Span) -> Parsed<NodeId> {
        let span = start.to(self.previous);
        if self.pending.len() - base > MAX_ARGUMENTS {
            return Err(self.past_limit("arguments in one application", MAX_ARGUMENTS, span));
        }
        let node = self.clause.push(head, &self.pending[base..], span);
        self.pending.truncate(base);
        self.within_size(span).map(|()| node)
    }

    pub(super) fn within_size(&self, span: Span) -> Parsed<()> {
        match self.finished_nodes + self.clause.nodes.len() > MAX_NODES {
            true => Err(self.past_limit("symbols when written out", MAX_NODES, span)),
            false => Ok(()),
        }
    }

    #[cold]
    pub(super) fn past_limit(&self, what: &str, limit: usize, span: Span) -> crate::Diagnostic {
        self.error(
            format!("the input is too large: it has more than {limit} {what}"),
            span,
        )
    }
}
