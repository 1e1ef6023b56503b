//! XTC, the XML of the Termination Problem Database: first-order, conditional and higher-order systems.

use std::sync::Arc;

use narrowcert_kernel::Role;

use super::builder::{Builder, arrows, sort, type_fits};
use super::scanner::{Scanner, Word};
use super::xml::{Element, elements};
use super::{CONTEXT_SENSITIVE, ConditionType, MODULO, Parsed, RELATIVE, STRATEGY};
use crate::ast::{Equation, NodeId, Scheme};
use crate::diagnostic::code;
use crate::{Diagnostic, Program, Source};

/// How such a file may start.
pub(super) const STARTS: [&str; 4] = ["<?xml", "<problem", "<!--", "<!DOCTYPE"];

pub(super) fn read(source: &Arc<Source>) -> Parsed<Program> {
    let elements = elements(source)?;
    let mut reader = Reader {
        elements: &elements,
        scanner: Scanner::new(source, None),
        conditions: ConditionType::Oriented,
    };
    let mut builder = Builder::new(source);
    reader.problem(&elements[0], &mut builder)?;
    builder.finish(Some(reader.conditions.logic()))
}

struct Reader<'a> {
    elements: &'a [Element],
    /// It is there for its errors.
    scanner: Scanner<'a>,
    conditions: ConditionType,
}

impl<'a> Reader<'a> {
    fn error(&self, message: impl Into<String>, element: &Element) -> Diagnostic {
        self.scanner.error(message, element.span)
    }

    fn unexpected(&self, element: &Element) -> Diagnostic {
        match element.name.as_str() {
            "relrules" => self.error(RELATIVE, element),
            "theory" => self.error(MODULO, element),
            "replacementmap" => self.error(CONTEXT_SENSITIVE, element),
            other => self.error(format!("XTC has no element {} here", code(other)), element),
        }
    }

    fn children(&self, parent: &Element) -> Parsed<Vec<&'a Element>> {
        if !parent.text.trim().is_empty() {
            let message = format!("{} holds only elements, and no text", code(&parent.name));
            return Err(self.error(message, parent));
        }
        Ok(parent
            .children
            .iter()
            .map(|&at| &self.elements[at])
            .collect())
    }

    /// The children, which must all have this name.
    fn each(&self, parent: &Element, name: &str) -> Parsed<Vec<&'a Element>> {
        let children = self.children(parent)?;
        match children.iter().find(|child| child.name != name) {
            Some(other) => Err(self.unexpected(other)),
            None => Ok(children),
        }
    }

    /// The first children, which must have these names unless a name is `term`, and the others.
    fn starting<const N: usize>(
        &self,
        parent: &Element,
        names: [&str; N],
    ) -> Parsed<([&'a Element; N], Vec<&'a Element>)> {
        let children = self.children(parent)?;
        let fits = |(child, name): (&&Element, &str)| child.name == name || name == "term";
        match children.split_first_chunk() {
            Some((first, others)) if first.iter().zip(names).all(fits) => {
                Ok((*first, others.to_vec()))
            }
            _ => {
                let names = names.map(code).join(", ");
                let message = format!("{} must hold {names}", code(&parent.name));
                Err(self.error(message, parent))
            }
        }
    }

    /// The same, with no others.
    fn exactly<const N: usize>(
        &self,
        parent: &Element,
        names: [&str; N],
    ) -> Parsed<[&'a Element; N]> {
        let (first, others) = self.starting(parent, names)?;
        match others.first() {
            Some(other) => Err(self.unexpected(other)),
            None => Ok(first),
        }
    }

    fn word(&self, element: &'a Element) -> Parsed<Word<'a>> {
        let text = element.text.trim();
        if text.is_empty() || !element.children.is_empty() {
            return Err(self.error(format!("{} must hold a word", code(&element.name)), element));
        }
        Ok(Word {
            text,
            span: element.content,
        })
    }

    fn problem(&mut self, root: &'a Element, b: &mut Builder<'a>) -> Parsed<()> {
        if root.name != "problem" {
            return Err(self.error("this is XML, but no XTC `problem`", root));
        }
        let ([system], others) = self.starting(root, ["trs"])?;
        for other in others {
            match other.name.as_str() {
                "strategy" if self.word(other)?.text != "FULL" => b.skip(STRATEGY, other.span),
                "startterm" => b.skip(
                    "the start terms of a complexity problem are ignored",
                    other.span,
                ),
                "strategy" | "status" | "metainformation" => {}
                _ => return Err(self.unexpected(other)),
            }
        }
        let ([rules], others) = self.starting(system, ["rules"])?;
        for other in others {
            match other.name.as_str() {
                "signature" => self.signature(other, b)?,
                "higherOrderSignature" => self.typed_signature(other, b)?,
                "conditiontype" => {
                    let named = ConditionType::named(self.word(other)?.text);
                    let expected = || format!("expected {}", ConditionType::EXPECTED);
                    self.conditions = named.ok_or_else(|| self.error(expected(), other))?;
                }
                "comment" => {}
                _ => return Err(self.unexpected(other)),
            }
        }
        for rule in self.each(rules, "rule")? {
            self.rule(rule, b)?;
        }
        Ok(())
    }

    fn signature(&self, signature: &Element, b: &mut Builder<'a>) -> Parsed<()> {
        for symbol in self.each(signature, "funcsym")? {
            let [name, arity] = self.exactly(symbol, ["name", "arity"])?;
            let count = self.word(arity)?.text.parse();
            let count = count.map_err(|_| self.error("expected the number of arguments", arity))?;
            b.declare(self.word(name)?, count)?;
        }
        Ok(())
    }

    fn typed_signature(&self, signature: &Element, b: &mut Builder<'a>) -> Parsed<()> {
        b.is_higher_order = true;
        for part in self.children(signature)? {
            match part.name.as_str() {
                "variableTypeInfo" => {
                    for declaration in self.each(part, "varDeclaration")? {
                        let [name, ty] = self.exactly(declaration, ["var", "type"])?;
                        b.declare_variable(self.word(name)?.text, Arc::new(self.scheme(ty, &[])?));
                    }
                }
                "functionSymbolTypeInfo" => {
                    for declaration in self.each(part, "funcDeclaration")? {
                        self.function(declaration, b)?;
                    }
                }
                _ => return Err(self.unexpected(part)),
            }
        }
        Ok(())
    }

    /// The last type of a declaration is that of the result.
    fn function(&self, declaration: &Element, b: &mut Builder<'a>) -> Parsed<()> {
        let [name, list] = self.exactly(declaration, ["name", "typeDeclaration"])?;
        let types = self.each(list, "type")?;
        let Some((result, arguments)) = types.split_last() else {
            return Err(self.error("`typeDeclaration` must hold a `type`", list));
        };
        let name = self.word(name)?;
        b.declare_typed(
            name,
            self.scheme(result, arguments)?,
            Role::Constructor,
            name.span,
        )
    }

    fn scheme(&self, result: &Element, arguments: &[&Element]) -> Parsed<Scheme> {
        let mut scheme = Scheme::default();
        let mut types = Vec::new();
        for argument in arguments {
            types.push(self.ty(argument, &mut scheme, 0)?);
        }
        let result = self.ty(result, &mut scheme, 0)?;
        arrows(&mut scheme, &types, result);
        Ok(scheme)
    }

    fn ty(&self, ty: &Element, scheme: &mut Scheme, depth: usize) -> Parsed<u32> {
        type_fits(depth, ty.span, &self.scanner)?;
        match self.children(ty)?[..] {
            [basic] if basic.name == "basic" => sort(scheme, self.word(basic)?, &self.scanner),
            [arrow] if arrow.name == "arrow" => {
                let [argument, result] = self.exactly(arrow, ["type", "type"])?;
                let argument = crate::deep(|| self.ty(argument, scheme, depth + 1))?;
                let result = crate::deep(|| self.ty(result, scheme, depth + 1))?;
                Ok(arrows(scheme, &[argument], result))
            }
            _ => Err(self.error("`type` must hold `basic` or `arrow`", ty)),
        }
    }

    fn rule(&self, rule: &Element, b: &mut Builder<'a>) -> Parsed<()> {
        let ([left, right], others) = self.starting(rule, ["lhs", "rhs"])?;
        let left = self.term_in(left, b)?;
        let right = self.term_in(right, b)?;
        let mut conditions = Vec::new();
        for other in others {
            if other.name != "conditions" {
                return Err(self.unexpected(other));
            }
            for condition in self.each(other, "condition")? {
                let [left, right] = self.exactly(condition, ["lhs", "rhs"])?;
                conditions.push(Equation {
                    left: self.term_in(left, b)?,
                    operator: self.conditions.operator(),
                    right: self.term_in(right, b)?,
                });
            }
        }
        b.rule(left, right, conditions, rule.span)
    }

    fn term_in(&self, parent: &Element, b: &mut Builder<'a>) -> Parsed<NodeId> {
        let [term] = self.exactly(parent, ["term"])?;
        self.term(term, b)
    }

    fn term(&self, term: &'a Element, b: &mut Builder<'a>) -> Parsed<NodeId> {
        b.nested(term.span, |b| match term.name.as_str() {
            "var" => {
                let open = b.open(self.word(term)?, true);
                b.close_at(open, term.span)
            }
            "funapp" => {
                let ([name], arguments) = self.starting(term, ["name"])?;
                let open = b.open_symbol(self.word(name)?);
                for argument in arguments {
                    if argument.name != "arg" {
                        return Err(self.unexpected(argument));
                    }
                    let argument = self.term_in(argument, b)?;
                    b.argument(argument);
                }
                b.close_at(open, term.span)
            }
            "lambda" if b.is_higher_order => {
                let [binder, ty, body] = self.exactly(term, ["var", "type", "term"])?;
                b.bind(self.word(binder)?, Some(self.scheme(ty, &[])?))?;
                let body = self.term(body, b)?;
                Ok(b.abstraction(1, body, term.span))
            }
            "application" if b.is_higher_order => {
                let [function, argument] = self.exactly(term, ["term", "term"])?;
                self.term(function, b)?;
                let open = b.reopen();
                let argument = self.term(argument, b)?;
                b.argument(argument);
                b.close_at(open, term.span)
            }
            _ => Err(self.unexpected(term)),
        })
    }
}
