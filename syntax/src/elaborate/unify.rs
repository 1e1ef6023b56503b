//! Types with unknowns, and their unification.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Scheme, TypeNode};
use crate::lexer::quote;
use crate::notation::{self, Written};

/// A position in [`Unifier::types`].
pub(crate) type Ty = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape<'a> {
    Unknown,
    Same(Ty),
    Sort(&'a str),
    /// A type variable of the function being defined, whose rules must work for every type.
    Rigid(&'a str),
    Apply(Ty, Ty),
    Arrow(Ty, Ty),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Clash {
    Different,
    Infinite,
}

/// How a declared type is read.
#[derive(Clone, Copy)]
pub(crate) enum Reading<'a> {
    Instance,
    Rigid,
    /// As an instance in which every sort is this one.
    Erased(&'a str),
}

#[derive(Default)]
pub(crate) struct Unifier<'a> {
    types: Vec<Shape<'a>>,
    /// For each type, the last occurs check that visited it.
    visited: Vec<u32>,
    checks: u32,
    /// The unknowns that stand for one type in the whole program, and the types that have them as parts.
    fixed: FxHashSet<Ty>,
}

impl<'a> Unifier<'a> {
    pub fn len(&self) -> usize {
        self.types.len()
    }

    pub fn add(&mut self, shape: Shape<'a>) -> Ty {
        self.types.push(shape);
        self.types.len() as Ty - 1
    }

    /// An unknown that [`instance`](Self::instance) does not copy, nor any that comes to be part of it.
    pub fn add_fixed(&mut self) -> Ty {
        let unknown = self.add(Shape::Unknown);
        self.fixed.insert(unknown);
        unknown
    }

    pub fn is_fixed(&self, ty: Ty) -> bool {
        self.fixed.contains(&ty)
    }

    fn fix(&mut self, ty: Ty) {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            let (ty, shape) = self.find(ty);
            if self.fixed.insert(ty)
                && let Shape::Arrow(a, b) | Shape::Apply(a, b) = shape
            {
                pending.extend([a, b]);
            }
        }
    }

    /// A copy of a type, with new unknowns for those that are not fixed.
    pub fn instance(&mut self, ty: Ty) -> Ty {
        self.copy(ty, &mut FxHashMap::default())
    }

    fn copy(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let (ty, shape) = self.find(ty);
        if let Some(&known) = copies.get(&ty) {
            return known;
        }
        let mut part = |ty| crate::deep(|| self.copy(ty, copies));
        let new = match shape {
            Shape::Arrow(a, b) => Shape::Arrow(part(a), part(b)),
            Shape::Apply(a, b) => Shape::Apply(part(a), part(b)),
            Shape::Unknown if !self.is_fixed(ty) => Shape::Unknown,
            _ => return ty,
        };
        let copy = self.add(new);
        copies.insert(ty, copy);
        copy
    }

    pub fn read(&mut self, scheme: &'a Scheme, reading: Reading<'a>) -> Ty {
        let mut parts: Vec<Ty> = Vec::with_capacity(scheme.0.len());
        let mut parameters: Vec<(&str, Ty)> = Vec::new();
        for node in &scheme.0 {
            let shape = match (node, reading) {
                (TypeNode::Sort(_) | TypeNode::Apply(..), Reading::Erased(sort)) => {
                    Shape::Sort(sort)
                }
                (TypeNode::Sort(name), _) => Shape::Sort(name),
                (TypeNode::Parameter(name), Reading::Rigid) => Shape::Rigid(name),
                (TypeNode::Parameter(name), _) => {
                    match parameters.iter().find(|known| *known.0 == **name) {
                        Some(&(_, ty)) => Shape::Same(ty),
                        None => {
                            parameters.push((name, self.types.len() as Ty));
                            Shape::Unknown
                        }
                    }
                }
                (&TypeNode::Apply(a, b), _) => Shape::Apply(parts[a as usize], parts[b as usize]),
                (&TypeNode::Arrow(a, b), _) => Shape::Arrow(parts[a as usize], parts[b as usize]),
            };
            parts.push(self.add(shape));
        }
        parts[parts.len() - 1]
    }

    /// The representative of a type, and its shape, which is never `Same`.
    pub fn find(&mut self, mut ty: Ty) -> (Ty, Shape<'a>) {
        while let Shape::Same(next) = self.types[ty as usize] {
            if let further @ Shape::Same(_) = self.types[next as usize] {
                self.types[ty as usize] = further;
            }
            ty = next;
        }
        (ty, self.types[ty as usize])
    }

    /// The argument and result types of a type, unless it cannot be a function's.
    pub fn as_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.find(ty) {
            (_, Shape::Arrow(argument, result)) => Some((argument, result)),
            (ty, Shape::Unknown) => {
                let argument = self.add(Shape::Unknown);
                let result = self.add(Shape::Unknown);
                self.types[ty as usize] = Shape::Arrow(argument, result);
                if self.is_fixed(ty) {
                    self.fixed.extend([argument, result]);
                }
                Some((argument, result))
            }
            _ => None,
        }
    }

    pub fn unify(&mut self, a: Ty, b: Ty) -> Result<(), Clash> {
        let (from, to) = match (self.find(a), self.find(b)) {
            ((a, _), (b, _)) if a == b => return Ok(()),
            ((unknown, Shape::Unknown), (other, _)) | ((other, _), (unknown, Shape::Unknown)) => {
                self.checks += 1;
                if self.occurs(unknown, other) {
                    return Err(Clash::Infinite);
                }
                if self.is_fixed(unknown) {
                    self.fix(other);
                }
                (unknown, other)
            }
            ((a, Shape::Arrow(s, t)), (b, Shape::Arrow(u, v)))
            | ((a, Shape::Apply(s, t)), (b, Shape::Apply(u, v))) => {
                crate::deep(|| self.unify(s, u).and_then(|()| self.unify(t, v)))?;
                (a, b)
            }
            ((a, left), (b, right)) if left == right => (a, b),
            _ => return Err(Clash::Different),
        };
        self.types[from as usize] = Shape::Same(to);
        Ok(())
    }

    fn occurs(&mut self, unknown: Ty, ty: Ty) -> bool {
        match self.find(ty) {
            (ty, Shape::Arrow(a, b) | Shape::Apply(a, b)) => {
                self.visited.resize(self.types.len(), 0);
                std::mem::replace(&mut self.visited[ty as usize], self.checks) != self.checks
                    && crate::deep(|| self.occurs(unknown, a) || self.occurs(unknown, b))
            }
            (ty, _) => ty == unknown,
        }
    }

    /// The types as text, with one naming of their unknowns. A long type is cut.
    pub fn show<const N: usize>(&mut self, types: [Ty; N]) -> [String; N] {
        let mut unknowns = Vec::new();
        types.map(|ty| {
            let mut text = String::new();
            self.write(ty, &mut unknowns, &mut text, 0);
            crate::diagnostic::code(&text)
        })
    }

    /// A type as a declaration would have it: an unknown is a type variable, unless it stands for the default sort.
    pub fn declared(&mut self, ty: Ty) -> String {
        let mut unknowns = Vec::new();
        let mut text = String::new();
        self.write(ty, &mut unknowns, &mut text, 0);
        let mut count = 0;
        let mut name = |unknown: Ty| {
            if self.is_fixed(unknown) {
                return super::DEFAULT_SORT.to_owned();
            }
            count += 1;
            match ('A'..='Z').nth(count - 1) {
                Some(letter) => letter.to_string(),
                None => format!("T{count}"),
            }
        };
        let names: Vec<String> = unknowns.into_iter().map(&mut name).collect();
        // From the last, since `?1` is the start of `?10`.
        for (position, name) in names.iter().enumerate().rev() {
            text = text.replace(&format!("?{}", position + 1), name);
        }
        text
    }

    fn write(&mut self, ty: Ty, unknowns: &mut Vec<Ty>, text: &mut String, depth: usize) {
        if text.len() > 400 || depth > 100 {
            return text.push('…');
        }
        match self.find(ty) {
            (_, Shape::Sort(name)) => match notation::written(name) {
                Written::Tuple(0) => text.push_str("()"),
                // Its arguments are all that shows.
                Written::Tuple(_) => {}
                _ => text.push_str(&quote(name)),
            },
            (_, Shape::Rigid(name)) => text.push_str(name),
            (_, Shape::Apply(sort, argument)) => {
                self.write(sort, unknowns, text, depth + 1);
                let has_arguments = matches!(self.find(sort).1, Shape::Apply(..));
                if has_arguments && text.ends_with(')') {
                    text.pop();
                }
                text.push_str(if has_arguments { ", " } else { "(" });
                self.write(argument, unknowns, text, depth + 1);
                text.push(')');
            }
            (_, Shape::Arrow(argument, result)) => {
                let is_function = matches!(self.find(argument).1, Shape::Arrow(..));
                text.push_str(if is_function { "(" } else { "" });
                self.write(argument, unknowns, text, depth + 1);
                text.push_str(if is_function { ") -> " } else { " -> " });
                self.write(result, unknowns, text, depth + 1);
            }
            (ty, Shape::Unknown | Shape::Same(_)) => {
                let position = unknowns
                    .iter()
                    .position(|&known| known == ty)
                    .unwrap_or(unknowns.len());
                if position == unknowns.len() {
                    unknowns.push(ty);
                }
                text.push_str(&format!("?{}", position + 1));
            }
        }
    }
}
