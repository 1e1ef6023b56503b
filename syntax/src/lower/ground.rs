//! The types at which a polymorphic function is used, and what they say of comparisons and unknown functions.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::flat::{Kind, SymbolIndex};
use super::typing::Types;
use crate::DEFAULT_SORT;
use crate::ast::{Scheme, TypeNode};
use crate::elaborate::unify::{Shape, Ty};

/// The parts of a type beyond which it is taken to grow without end.
const MAX_PARTS: usize = 500;
/// How many types are looked through for the functions that a data type can hold.
const MAX_SEARCHED: usize = 10_000;

/// A type without variables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Ground {
    /// Nothing in the program says what it is.
    Open,
    Sort(String, Vec<Ground>),
    Arrow(Box<Ground>, Box<Ground>),
}

impl Ground {
    /// The type of a function's first argument.
    pub fn argument(&self) -> &Ground {
        match self {
            Ground::Arrow(argument, _) => argument,
            _ => &Ground::Open,
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Ground::Open => 1,
            Ground::Sort(_, arguments) => 1 + arguments.iter().map(Ground::size).sum::<usize>(),
            Ground::Arrow(argument, result) => 1 + argument.size() + result.size(),
        }
    }

    /// Whether the two are the same wherever neither is open.
    fn agrees(&self, other: &Ground) -> bool {
        match (self, other) {
            (Ground::Open, _) | (_, Ground::Open) => true,
            (Ground::Arrow(a, b), Ground::Arrow(c, d)) => a.agrees(c) && b.agrees(d),
            (Ground::Sort(a, these), Ground::Sort(b, those)) => {
                a == b && these.iter().zip(those).all(|(c, d)| c.agrees(d))
            }
            _ => false,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Parameter<'f> {
    Inferred(Ty),
    Declared(&'f str),
}

/// What the type variables of a function stand for.
pub(super) type Substitution<'f> = FxHashMap<Parameter<'f>, Ground>;

/// A type has more than [`MAX_PARTS`].
pub(super) struct TooLarge;

/// What the types of undeclared constructors are, where nothing settles them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unsettled {
    /// The one sort `term`.
    Merged,
    /// As many sorts as the program allows, which shows best where functions can get to.
    Apart,
}

pub(super) struct Grounder<'f> {
    pub types: Types<'f>,
    unsettled: Unsettled,
    /// The constructors of each sort, in the order of their declarations.
    constructors: FxHashMap<String, Vec<SymbolIndex>>,
}

impl<'f> Grounder<'f> {
    pub fn new(types: Types<'f>, unsettled: Unsettled) -> Grounder<'f> {
        let flat = types.flat;
        let mut grounder = Grounder {
            types,
            unsettled,
            constructors: FxHashMap::default(),
        };
        for (index, symbol) in flat.symbols.iter().enumerate() {
            if symbol.kind == Kind::Constructor
                && let Some(sort) = grounder.sort_of(index)
            {
                grounder.constructors.entry(sort).or_default().push(index);
            }
        }
        grounder
    }

    /// The argument types and the result type of a symbol, if it has been checked.
    pub fn split(&mut self, symbol: SymbolIndex) -> Option<(Vec<Ty>, Ty)> {
        let mut ty = self.types.general[symbol]?;
        let mut arguments = Vec::new();
        while let Shape::Arrow(argument, result) = self.types.unifier.find(ty).1 {
            arguments.push(argument);
            ty = result;
        }
        Some((arguments, ty))
    }

    pub fn sort_of(&mut self, constructor: SymbolIndex) -> Option<String> {
        let (_, result) = self.split(constructor)?;
        match self.ground(result, &Substitution::default()) {
            Ok(Ground::Sort(sort, _)) => Some(sort),
            _ => None,
        }
    }

    pub fn constructors(&self, sort: &str) -> Vec<SymbolIndex> {
        self.constructors.get(sort).cloned().unwrap_or_default()
    }

    pub fn ground(&mut self, ty: Ty, given: &Substitution<'f>) -> Result<Ground, TooLarge> {
        self.ground_within(ty, given, &mut { MAX_PARTS })
    }

    fn ground_within(
        &mut self,
        ty: Ty,
        given: &Substitution<'f>,
        room: &mut usize,
    ) -> Result<Ground, TooLarge> {
        *room = room.checked_sub(1).ok_or(TooLarge)?;
        let (ty, shape) = self.types.unifier.find(ty);
        let parameter = match shape {
            Shape::Sort(name) => return Ok(Ground::Sort(name.to_owned(), Vec::new())),
            Shape::Arrow(argument, result) => {
                let argument = self.ground_within(argument, given, room)?;
                let result = self.ground_within(result, given, room)?;
                return Ok(Ground::Arrow(argument.into(), result.into()));
            }
            Shape::Apply(sort, argument) => {
                let mut applied = self.ground_within(sort, given, room)?;
                if let Ground::Sort(_, arguments) = &mut applied {
                    arguments.push(self.ground_within(argument, given, room)?);
                }
                return Ok(applied);
            }
            Shape::Rigid(name) => Parameter::Declared(name),
            _ if self.types.unifier.is_fixed(ty) => {
                let name = match self.unsettled {
                    Unsettled::Merged => DEFAULT_SORT.to_owned(),
                    Unsettled::Apart => format!("{DEFAULT_SORT} {ty}"),
                };
                return Ok(Ground::Sort(name, Vec::new()));
            }
            _ => Parameter::Inferred(ty),
        };
        let value = given.get(&parameter).unwrap_or(&Ground::Open);
        *room = room.checked_sub(value.size() - 1).ok_or(TooLarge)?;
        Ok(value.clone())
    }

    /// Extends a substitution so that it takes `ty` to `ground`, and says whether that is possible.
    pub fn matches(&mut self, ty: Ty, ground: &Ground, found: &mut Substitution<'f>) -> bool {
        let (ty, shape) = self.types.unifier.find(ty);
        let parameter = match (shape, ground) {
            (_, Ground::Open) => return true,
            (Shape::Arrow(a, b), Ground::Arrow(argument, result)) => {
                return self.matches(a, argument, found) & self.matches(b, result, found);
            }
            (Shape::Apply(sort, last), Ground::Sort(name, arguments)) => {
                let Some((argument, before)) = arguments.split_last() else {
                    return false;
                };
                let before = Ground::Sort(name.clone(), before.to_vec());
                return self.matches(sort, &before, found) && self.matches(last, argument, found);
            }
            (Shape::Rigid(name), _) => Parameter::Declared(name),
            (Shape::Unknown, _) if !self.types.unifier.is_fixed(ty) => Parameter::Inferred(ty),
            _ => return self.ground(ty, found).is_ok_and(|own| own == *ground),
        };
        let known = found.entry(parameter).or_insert_with(|| ground.clone());
        known.agrees(ground)
    }

    /// The types of a constructor's arguments in a term of this type.
    pub fn fields(
        &mut self,
        constructor: SymbolIndex,
        ty: &Ground,
    ) -> Result<Vec<Ground>, TooLarge> {
        let Some((arguments, result)) = self.split(constructor) else {
            return Ok(Vec::new());
        };
        let mut found = Substitution::default();
        self.matches(result, ty, &mut found);
        let arguments = arguments.into_iter();
        arguments.map(|ty| self.ground(ty, &found)).collect()
    }

    /// The types of the functions that a value of this type can be or hold. `Open` stands for any.
    pub fn functions_in(&mut self, ty: Ground) -> BTreeSet<Ground> {
        let mut functions = BTreeSet::new();
        let mut seen = BTreeSet::new();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match &ty {
                Ground::Arrow(..) => _ = functions.insert(ty),
                Ground::Sort(..) if seen.len() > MAX_SEARCHED => _ = functions.insert(Ground::Open),
                Ground::Sort(sort, _) if seen.insert(ty.clone()) => {
                    for constructor in self.constructors(sort) {
                        match self.fields(constructor, &ty) {
                            Ok(fields) => pending.extend(fields),
                            Err(TooLarge) => _ = functions.insert(Ground::Open),
                        }
                    }
                }
                _ => {}
            }
        }
        functions
    }

    /// The type of a symbol as if it were declared, with the variables that it captures as its first arguments.
    pub fn scheme(&mut self, symbol: SymbolIndex) -> Option<Scheme> {
        let mut ty = self.types.general[symbol].or(self.types.own[symbol])?;
        for &variable in self.types.flat.symbols[symbol].captured().iter().rev() {
            let captured = self.types.variables[variable];
            ty = self.types.unifier.add(Shape::Arrow(captured, ty));
        }
        let mut scheme = Scheme::default();
        self.write(ty, &mut scheme, &mut FxHashMap::default());
        Some(scheme)
    }

    fn write(&mut self, ty: Ty, scheme: &mut Scheme, written: &mut FxHashMap<Ty, u32>) -> u32 {
        let (ty, shape) = self.types.unifier.find(ty);
        if let Some(&position) = written.get(&ty) {
            return position;
        }
        let mut part = |ty| crate::deep(|| self.write(ty, scheme, written));
        let node = match shape {
            Shape::Arrow(a, b) => TypeNode::Arrow(part(a), part(b)),
            Shape::Apply(a, b) => TypeNode::Apply(part(a), part(b)),
            Shape::Sort(name) => TypeNode::Sort(name.into()),
            Shape::Rigid(name) => TypeNode::Parameter(name.into()),
            _ if self.types.unifier.is_fixed(ty) => TypeNode::Sort(DEFAULT_SORT.into()),
            _ => TypeNode::Parameter(ty.to_string().into()),
        };
        let position = scheme.push(node);
        written.insert(ty, position);
        position
    }
}
