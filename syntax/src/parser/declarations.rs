//! `data` clauses, signatures and types.

use narrowcert_kernel::{Operator, Role};

use super::{Parsed, Parser};
use crate::Program;
use crate::ast::{Declaration, Name, Scheme, TypeNode};
use crate::diagnostic::code;
use crate::lexer::{CONS, Kind, NIL};
use crate::limits::MAX_TYPE_SIZE;
use crate::notation;

impl Parser<'_> {
    pub(super) fn at_signature(&self) -> bool {
        self.name_at(self.token)
            .is_some_and(|(_, last)| matches!(self.after(last).kind, Kind::Colon | Kind::Comma))
    }

    /// `f, g : nat -> nat.`
    pub(super) fn signature(&mut self, program: &mut Program, role: Role) -> Parsed<()> {
        let names = self.separated(Kind::Comma, |parser| {
            let start = parser.token.span;
            Ok((
                Name::from(parser.symbol_name("a symbol")?),
                start.to(parser.previous),
            ))
        })?;
        self.require(Kind::Colon, "`:`")?;
        let mut scheme = Scheme::default();
        self.ty(&mut scheme)?;
        let declare = |(name, span)| Declaration {
            name,
            role,
            scheme: scheme.clone(),
            source: self.source.clone(),
            span,
        };
        program.declarations.extend(names.into_iter().map(declare));
        self.end_of_clause()
    }

    /// `data list(A) = [] | [A | list(A)].`, or `data real.` for a sort without constructors.
    pub(super) fn data(&mut self, program: &mut Program) -> Parsed<()> {
        self.advance();
        let mut sort = Scheme::default();
        let start = self.token.span;
        self.simple_type(&mut sort)?;
        let is_parameter =
            |node: &TypeNode| matches!(node, TypeNode::Parameter(_) | TypeNode::Apply(..));
        match &sort.0[..] {
            [TypeNode::Sort(name), rest @ ..] if rest.iter().all(is_parameter) => {
                program.sorts.push(name.clone())
            }
            _ => {
                return Err(self.error(
                    "expected a sort such as `nat` or `list(A)`",
                    start.to(self.previous),
                ));
            }
        }
        if self.eat(Kind::Relation(Operator::Equal)) {
            program
                .declarations
                .extend(self.separated(Kind::Bar, |parser| parser.constructor(&sort))?);
        }
        self.end_of_clause()
    }

    fn constructor(&mut self, sort: &Scheme) -> Parsed<Declaration> {
        let mut scheme = sort.clone();
        let start = self.token.span;
        let (name, arguments) = self.constructor_parts(&mut scheme)?;
        let span = start.to(self.previous);
        let names = |scheme: &Scheme, name: &Name| {
            scheme
                .0
                .iter()
                .any(|node| matches!(node, TypeNode::Parameter(known) if known == name))
        };
        for node in &scheme.0 {
            if let TypeNode::Parameter(name) = node
                && !names(sort, name)
            {
                let message = format!(
                    "the type variable {} is no parameter of the sort",
                    code(name)
                );
                return Err(self
                    .error(message, span)
                    .note("sorts start with a small letter"));
            }
        }
        let result = sort.0.len() as u32 - 1;
        arguments.into_iter().rfold(result, |result, argument| {
            scheme.push(TypeNode::Arrow(argument, result))
        });
        Ok(Declaration {
            name,
            role: Role::Constructor,
            scheme,
            source: self.source.clone(),
            span,
        })
    }

    /// `[]`, `[a | b]`, `a + b`, `c` or `c(a, b)`.
    fn constructor_parts(&mut self, scheme: &mut Scheme) -> Parsed<(Name, Vec<u32>)> {
        if self.eat(Kind::OpenList) {
            if self.eat(Kind::CloseList) {
                return Ok((NIL.into(), Vec::new()));
            }
            let element = self.ty(scheme)?;
            self.require(Kind::Bar, "`|`")?;
            let rest = self.ty(scheme)?;
            self.require(Kind::CloseList, "`]`")?;
            return Ok((CONS.into(), vec![element, rest]));
        }
        if let Some(name) = self.operator_name(self.after(self.token))
            && self.token.kind != Kind::Open
        {
            let left = self.simple_type(scheme)?;
            self.advance();
            return Ok((name.into(), vec![left, self.simple_type(scheme)?]));
        }
        Ok((
            self.symbol_name("a constructor")?.into(),
            self.type_arguments(scheme)?,
        ))
    }

    fn type_arguments(&mut self, scheme: &mut Scheme) -> Parsed<Vec<u32>> {
        if !self.eat(Kind::Open) {
            return Ok(Vec::new());
        }
        let arguments = self.separated(Kind::Comma, |parser| parser.ty(scheme))?;
        self.require(Kind::Close, "`,` or `)`").map(|()| arguments)
    }

    fn ty(&mut self, scheme: &mut Scheme) -> Parsed<u32> {
        if scheme.0.len().max(self.nesting) > MAX_TYPE_SIZE {
            return Err(self.past_limit("parts in one type", MAX_TYPE_SIZE, self.token.span));
        }
        self.nesting += 1;
        let argument = crate::deep(|| self.simple_type(scheme))?;
        let result = if self.eat(Kind::Arrow) {
            Some(crate::deep(|| self.ty(scheme))?)
        } else {
            None
        };
        self.nesting -= 1;
        Ok(result.map_or(argument, |result| {
            scheme.push(TypeNode::Arrow(argument, result))
        }))
    }

    fn simple_type(&mut self, scheme: &mut Scheme) -> Parsed<u32> {
        match self.token.kind {
            Kind::Variable => {
                let name = self.advance().span;
                Ok(scheme.push(TypeNode::Parameter(self.slice(name).into())))
            }
            Kind::Open if self.is_everyday => {
                self.advance();
                let mut parts = Vec::new();
                if self.token.kind != Kind::Close {
                    parts = self.separated(Kind::Comma, |parser| parser.ty(scheme))?;
                }
                self.require(Kind::Close, "`->`, `,` or `)`")?;
                Ok(match parts[..] {
                    [only] => only,
                    _ => scheme.applied(&notation::tuple(parts.len()), &parts),
                })
            }
            Kind::OpenList if self.is_everyday => {
                self.advance();
                let element = self.ty(scheme)?;
                self.require(Kind::CloseList, "`]`")?;
                Ok(scheme.applied("list", &[element]))
            }
            Kind::Name if self.is_everyday && self.at_word("string") => {
                self.advance();
                let element = scheme.applied("char", &[]);
                Ok(scheme.applied("list", &[element]))
            }
            Kind::Open => {
                self.advance();
                let inner = self.ty(scheme)?;
                self.require(Kind::Close, "`->` or `)`").map(|()| inner)
            }
            Kind::Name | Kind::Quoted | Kind::Number => {
                let sort = scheme.push(TypeNode::Sort(self.symbol_name("a type")?.into()));
                let arguments = self.type_arguments(scheme)?;
                Ok(arguments.into_iter().fold(sort, |sort, argument| {
                    scheme.push(TypeNode::Apply(sort, argument))
                }))
            }
            _ => Err(self.unexpected("a type")),
        }
    }
}
