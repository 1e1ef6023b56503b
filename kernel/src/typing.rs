//! The judgement "this entry is a term", and what is noted of each term so that nothing walks it again.

use std::collections::HashMap;

use crate::reason::{Reason, entry, require};
use crate::{Claim, Dialect, Head, Logic, Problem, Role, TermId, Type, TypeId, VariableId};

// What a term may contain.
pub(crate) const VARIABLE: u8 = 1;
pub(crate) const BOTTOM: u8 = 2;
pub(crate) const DEFINED: u8 = 4;
/// An abstraction or an applied variable.
pub(crate) const HIGHER_ORDER: u8 = 8;
/// A free variable with arguments other than distinct bound variables.
pub(crate) const NON_PATTERN: u8 = 16;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// A value once it has so many more arguments. Only an applicative term can lack any.
    Lacks(u32),
    /// An applicative value with a variable at its head, which any further values leave a value.
    Flexible,
    /// The η-expansion of the bound variable with this index, but for so many outer binders. It is a value.
    Eta(u16, u16),
    NoValue,
}

#[derive(Clone, Copy)]
pub(crate) struct Info {
    /// None for ⊥ and for applicative terms.
    pub ty: Option<TypeId>,
    /// A position in [`Typing::contexts`], which is 0 if the term is closed.
    pub context: u32,
    pub shape: Shape,
    contains: u8,
}

impl Info {
    pub fn has(self, flag: u8) -> bool {
        self.contains & flag != 0
    }

    pub fn is_value(self) -> bool {
        matches!(
            self.shape,
            Shape::Lacks(0) | Shape::Flexible | Shape::Eta(..)
        )
    }
}

pub(crate) struct Typing<'a> {
    pub problem: &'a Problem,
    pub logic: Logic,
    /// Bounds the work that can outgrow the input: merging contexts and β-normalising.
    fuel: usize,
    /// The loose bound variables of terms, by rising index, with their types.
    contexts: Vec<Vec<(u16, TypeId)>>,
    infos: Vec<Info>,
    arities: Vec<u32>,
    types: HashMap<&'a Type, TypeId>,
}

impl<'a> Typing<'a> {
    /// Checks the table of types, where equal types must have equal indices.
    pub fn new(claim: &'a Claim, fuel: usize) -> Result<Typing<'a>, Reason> {
        let (mut arities, mut types) = (Vec::new(), HashMap::new());
        for (index, ty) in claim.problem.types.iter().enumerate() {
            require!(
                types.insert(ty, TypeId(index as u32)).is_none(),
                Reason::TypeStoredTwice { index }
            );
            arities.push(match *ty {
                Type::Base(_) => 0,
                Type::Arrow(from, to) => {
                    entry("type", &arities, from.index()).and(entry(
                        "type",
                        &arities,
                        to.index(),
                    ))? + 1
                }
            });
        }
        let (problem, infos) = (
            &claim.problem,
            Vec::with_capacity(claim.problem.terms.len()),
        );
        Ok(Typing {
            problem,
            logic: claim.logic,
            fuel,
            contexts: vec![Vec::new()],
            infos,
            arities,
            types,
        })
    }

    #[inline]
    pub fn info(&self, term: TermId) -> Result<Info, Reason> {
        entry("term", &self.infos, term.index()).copied()
    }

    #[inline]
    pub fn node(&self, term: TermId) -> Result<(Head, &'a [TermId]), Reason> {
        self.problem
            .terms
            .get(term)
            .ok_or_else(|| Reason::NoSuchEntry {
                table: "term",
                index: term.index(),
            })
    }

    pub fn arity(&self, ty: TypeId) -> Result<usize, Reason> {
        Ok(*entry("type", &self.arities, ty.index())? as usize)
    }

    pub fn is_defined(&self, head: Head) -> bool {
        let Head::Symbol(symbol) = head else {
            return false;
        };
        self.problem
            .symbols
            .get(symbol.index())
            .is_some_and(|symbol| symbol.role == Role::Defined)
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Reason> {
        self.fuel = self.fuel.checked_sub(work).ok_or(Reason::OutOfFuel)?;
        Ok(())
    }

    /// Requires that `term` can stand where `ty` is expected.
    #[inline]
    pub fn fits(&self, term: TermId, ty: TypeId) -> Result<(), Reason> {
        require!(
            self.info(term)?.ty.is_none_or(|found| found == ty),
            Reason::WrongType { term }
        );
        Ok(())
    }

    #[inline]
    pub fn fits_variable(&self, term: TermId, variable: VariableId) -> Result<(), Reason> {
        self.fits(
            term,
            entry("variable", &self.problem.variables, variable.index())?.ty,
        )
    }

    /// Checks the next entry of the table of terms. Its arguments must be earlier, so no term is cyclic.
    pub fn add(&mut self, head: Head, arguments: &[TermId]) -> Result<(), Reason> {
        let mut info = Info {
            ty: None,
            context: 0,
            shape: Shape::Lacks(0),
            contains: 0,
        };
        for &argument in arguments {
            let part = self.info(argument)?;
            (info.contains, info.context) = (
                info.contains | part.contains,
                info.context.max(part.context),
            );
            info.shape = if part.is_value() {
                info.shape
            } else {
                Shape::NoValue
            };
        }
        let (dialect, found) = (self.problem.dialect, arguments.len());
        let (applicative, higher) = (
            dialect == Dialect::Applicative,
            dialect == Dialect::HigherOrder,
        );
        match (head, arguments) {
            (Head::Symbol(symbol), _) if !applicative || found == 0 => {
                let symbol = entry("symbol", &self.problem.symbols, symbol.index())?;
                if applicative {
                    info.shape = Shape::Lacks(self.arity(symbol.ty)? as u32);
                } else {
                    info.ty = Some(self.result(symbol.ty, arguments)?);
                }
                if symbol.role == Role::Defined {
                    (info.contains, info.shape) = (info.contains | DEFINED, Shape::NoValue);
                }
            }
            (Head::Variable(variable), _) if higher || found == 0 => {
                let ty = entry("variable", &self.problem.variables, variable.index())?.ty;
                if applicative {
                    info.shape = Shape::Flexible;
                } else {
                    info.ty = Some(self.result(ty, arguments)?);
                }
                info.contains |= if found == 0 {
                    VARIABLE
                } else {
                    VARIABLE | HIGHER_ORDER
                };
                let mut bound: Vec<u16> = arguments
                    .iter()
                    .filter_map(|&term| self.as_bound(term))
                    .collect();
                bound.sort_unstable();
                bound.dedup();
                info.contains |= if bound.len() == found { 0 } else { NON_PATTERN };
            }
            (Head::Bound(index, ty), _) if higher => {
                info.ty = Some(self.result(ty, arguments)?);
                let own = arguments
                    .iter()
                    .rev()
                    .map(|&term| self.as_bound(term).map(usize::from));
                if usize::from(index) >= found && own.eq((0..found).map(Some)) {
                    info.shape = Shape::Eta(index - found as u16, found as u16);
                }
            }
            (Head::Lambda(binder), &[body]) if higher => {
                let inner = self.info(body)?;
                let ty = inner
                    .ty
                    .and_then(|to| self.types.get(&Type::Arrow(binder, to)));
                info.ty = Some(*ty.ok_or(Reason::NoFunctionType { body })?);
                info.contains |= HIGHER_ORDER;
                if let Shape::Eta(index, lacking @ 1..) = inner.shape {
                    info.shape = Shape::Eta(index, lacking - 1);
                }
            }
            (Head::Apply, &[function, argument]) if applicative => {
                info.shape = match (self.info(function)?.shape, self.info(argument)?.is_value()) {
                    (Shape::Lacks(lacking @ 1..), true) => Shape::Lacks(lacking - 1),
                    (Shape::Flexible, true) => Shape::Flexible,
                    _ => Shape::NoValue,
                };
            }
            (Head::Bottom, []) => {
                require!(self.logic == Logic::Gorc, Reason::BottomOutsideGorc);
                info.contains = BOTTOM;
            }
            _ => return Err(Reason::OutsideDialect),
        }
        if info.context != 0 || matches!(head, Head::Bound(..)) {
            info.context = self.context(head, arguments, info.context)?;
        }
        self.infos.push(info);
        Ok(())
    }

    /// The index of the bound variable whose η-expansion `term` is.
    pub fn as_bound(&self, term: TermId) -> Option<u16> {
        if let Shape::Eta(index, 0) = self.info(term).ok()?.shape {
            Some(index)
        } else {
            None
        }
    }

    /// The type of a head of type `ty` with these arguments. It must have them all, which keeps terms η-long.
    pub fn result(&self, mut ty: TypeId, arguments: &[TermId]) -> Result<TypeId, Reason> {
        let (expected, found) = (self.arity(ty)?, arguments.len());
        require!(expected == found, Reason::WrongArity { expected, found });
        for &argument in arguments {
            if let Type::Arrow(from, to) = *entry("type", &self.problem.types, ty.index())? {
                self.fits(argument, from)?;
                ty = to;
            }
        }
        Ok(ty)
    }

    /// Merges the contexts of the parts, which must agree. Often the result is the context of one, `likely`.
    fn context(&mut self, head: Head, arguments: &[TermId], likely: u32) -> Result<u32, Reason> {
        let mut merged = match head {
            Head::Bound(index, ty) => vec![(index, ty)],
            Head::Lambda(ty) => vec![(0, ty)],
            _ => Vec::new(),
        };
        for &argument in arguments {
            let part = entry(
                "context",
                &self.contexts,
                self.info(argument)?.context as usize,
            )?;
            merged.extend_from_slice(part);
            self.spend(part.len())?;
        }
        merged.sort();
        merged.dedup();
        if let Some((&(index, _), _)) = merged
            .iter()
            .zip(merged.iter().skip(1))
            .find(|(a, b)| a.0 == b.0)
        {
            return Err(Reason::BoundTypesDiffer {
                index: index.into(),
            });
        }
        if let Head::Lambda(_) = head {
            merged = merged
                .iter()
                .filter_map(|&(index, ty)| Some((index.checked_sub(1)?, ty)))
                .collect();
        }
        let is_merged = |&id: &u32| self.contexts.get(id as usize) == Some(&merged);
        if let Some(known) = [0, likely].into_iter().find(is_merged) {
            return Ok(known);
        }
        self.contexts.push(merged);
        Ok(self.contexts.len() as u32 - 1)
    }
}
