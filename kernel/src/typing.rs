//! The judgement "this entry of the table is a term of the claim's dialect".

use std::collections::HashMap;

use crate::context::Contexts;
use crate::info::{Feature, Form, Info};
use crate::reason::{Reason, entry, require};
use crate::{Claim, Dialect, Head, Logic, Problem, Role, Symbol, TermId, Type, TypeId, VariableId};

/// What is left of the bound on the work that can outgrow the input, such as β-normalising.
pub(crate) struct Fuel(usize);

impl Fuel {
    pub fn spend(&mut self, work: usize) -> Result<(), Reason> {
        self.0 = self.0.checked_sub(work).ok_or(Reason::OutOfFuel)?;
        Ok(())
    }
}

pub(crate) struct Typing<'a> {
    pub problem: &'a Problem,
    pub logic: Logic,
    pub fuel: Fuel,
    contexts: Contexts,
    /// One entry for each term that has been checked, in the order of the table.
    infos: Vec<Info>,
    /// For each type, the number of arguments that it takes.
    arities: Vec<u32>,
    /// The position of each type.
    types: HashMap<&'a Type, TypeId>,
}

impl<'a> Typing<'a> {
    /// Checks the table of types. Afterwards, two types are equal just if their positions are.
    pub fn new(claim: &'a Claim, fuel: usize) -> Result<Typing<'a>, Reason> {
        let problem = &claim.problem;
        let mut arities: Vec<u32> = Vec::new();
        let mut types = HashMap::new();
        for (index, ty) in problem.types.iter().enumerate() {
            let earlier = types.insert(ty, TypeId(index as u32));
            require!(earlier.is_none(), Reason::TypeStoredTwice { index });
            let arity = match *ty {
                Type::Base(_) => 0,
                // Only the earlier types have an arity yet, so no type is cyclic.
                Type::Arrow(from, to) => {
                    entry("type", &arities, from.index())?;
                    entry("type", &arities, to.index())? + 1
                }
            };
            arities.push(arity);
        }
        Ok(Typing {
            problem,
            logic: claim.logic,
            fuel: Fuel(fuel),
            contexts: Contexts::new(),
            infos: Vec::with_capacity(problem.terms.len()),
            arities,
            types,
        })
    }

    /// Checks the next entry of the table of terms.
    pub fn add(&mut self, head: Head, arguments: &[TermId]) -> Result<(), Reason> {
        let mut info = Info::BLANK;
        for &argument in arguments {
            // Only the earlier terms have an `Info` yet, so no term is cyclic.
            info.include(self.info(argument)?);
        }
        let is_higher_order = self.problem.dialect == Dialect::HigherOrder;
        match (head, arguments) {
            (Head::Bottom, []) => {
                require!(self.logic == Logic::Gorc, Reason::BottomOutsideGorc);
                info.add(Feature::Bottom);
            }
            _ if self.problem.dialect == Dialect::Applicative => {
                self.applicative(head, arguments, &mut info)?;
            }
            (Head::Symbol(symbol), _) => {
                let symbol = entry("symbol", &self.problem.symbols, symbol.index())?;
                info.ty = Some(self.result(symbol.ty, arguments)?);
                note_role(symbol, arguments.len(), &mut info);
            }
            (Head::Variable(variable), _) if is_higher_order || arguments.is_empty() => {
                self.free_variable(variable, arguments, &mut info)?;
            }
            (Head::Bound(index, ty), _) if is_higher_order => {
                self.bound_variable(index, ty, arguments, &mut info)?;
            }
            (Head::Lambda(binder), &[body]) if is_higher_order => {
                self.abstraction(binder, body, &mut info)?;
            }
            _ => return Err(Reason::OutsideDialect),
        }
        if !info.is_closed() || matches!(head, Head::Bound(..)) {
            let mut parts = Vec::with_capacity(arguments.len());
            for &argument in arguments {
                parts.push(self.info(argument)?.context);
            }
            info.context = self
                .contexts
                .merge(head, &parts, info.context, &mut self.fuel)?;
        }
        self.infos.push(info);
        Ok(())
    }

    /// A constant, a variable or an application. These have no types.
    fn applicative(&self, head: Head, arguments: &[TermId], info: &mut Info) -> Result<(), Reason> {
        match (head, arguments) {
            (Head::Symbol(symbol), []) => {
                let symbol = entry("symbol", &self.problem.symbols, symbol.index())?;
                let arity = self.arity(symbol.ty)?;
                info.form = Form::Lacks(arity as u32);
                note_role(symbol, arity, info);
            }
            (Head::Variable(variable), []) => {
                entry("variable", &self.problem.variables, variable.index())?;
                info.form = Form::Flexible;
                info.add(Feature::Variable);
            }
            (Head::Apply, &[function, argument]) => {
                let takes_value = self.info(argument)?.is_value();
                info.form = match self.info(function)?.form {
                    Form::Lacks(lacking @ 1..) if takes_value => Form::Lacks(lacking - 1),
                    Form::Flexible if takes_value => Form::Flexible,
                    _ => Form::NoValue,
                };
            }
            _ => return Err(Reason::OutsideDialect),
        }
        Ok(())
    }

    fn free_variable(
        &self,
        variable: VariableId,
        arguments: &[TermId],
        info: &mut Info,
    ) -> Result<(), Reason> {
        let ty = entry("variable", &self.problem.variables, variable.index())?.ty;
        info.ty = Some(self.result(ty, arguments)?);
        info.add(Feature::Variable);
        if arguments.is_empty() {
            return Ok(());
        }
        info.add(Feature::AppliedVariable);
        let mut distinct_bound: Vec<u16> = arguments
            .iter()
            .filter_map(|&argument| self.as_bound(argument))
            .collect();
        distinct_bound.sort_unstable();
        distinct_bound.dedup();
        if distinct_bound.len() != arguments.len() {
            info.add(Feature::NonPattern);
        }
        Ok(())
    }

    fn bound_variable(
        &self,
        index: u16,
        ty: TypeId,
        arguments: &[TermId],
        info: &mut Info,
    ) -> Result<(), Reason> {
        info.ty = Some(self.result(ty, arguments)?);
        // `f(x₁, …, xₙ)` is the body of the η-expansion of `f` if the `xᵢ` are the variables of the
        // nearest n binders, in order, and `f` is bound further out.
        let mut last_first = arguments.iter().rev().enumerate();
        let passes_nearest = last_first.all(|(distance, &argument)| {
            self.as_bound(argument).map(usize::from) == Some(distance)
        });
        if passes_nearest && usize::from(index) >= arguments.len() {
            let missing = arguments.len() as u16;
            info.form = Form::Eta {
                index: index - missing,
                missing,
            };
        }
        Ok(())
    }

    fn abstraction(&self, binder: TypeId, body: TermId, info: &mut Info) -> Result<(), Reason> {
        let inner = self.info(body)?;
        let function_type = inner
            .ty
            .and_then(|result| self.types.get(&Type::Arrow(binder, result)));
        info.ty = Some(*function_type.ok_or(Reason::NoFunctionType { body })?);
        info.add(Feature::Abstraction);
        if let Form::Eta { index, missing } = inner.form
            && missing > 0
        {
            info.form = Form::Eta {
                index,
                missing: missing - 1,
            };
        }
        Ok(())
    }

    /// The type of a head of type `ty` with these arguments. It must have them all, which keeps
    /// terms η-long.
    pub fn result(&self, mut ty: TypeId, arguments: &[TermId]) -> Result<TypeId, Reason> {
        let expected = self.arity(ty)?;
        let found = arguments.len();
        require!(expected == found, Reason::WrongArity { expected, found });
        for &argument in arguments {
            if let Type::Arrow(from, to) = *entry("type", &self.problem.types, ty.index())? {
                self.fits(argument, from)?;
                ty = to;
            }
        }
        Ok(ty)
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

    /// Requires that `term` can be put for `variable`.
    #[inline]
    pub fn fits_variable(&self, term: TermId, variable: VariableId) -> Result<(), Reason> {
        let ty = entry("variable", &self.problem.variables, variable.index())?.ty;
        self.fits(term, ty)
    }

    /// What is known of a term that has been checked.
    #[inline]
    pub fn info(&self, term: TermId) -> Result<Info, Reason> {
        entry("term", &self.infos, term.index()).copied()
    }

    /// The head and the arguments of a term.
    #[inline]
    pub fn node(&self, term: TermId) -> Result<(Head, &'a [TermId]), Reason> {
        match self.problem.terms.get(term) {
            Some(node) => Ok(node),
            None => Err(Reason::NoSuchEntry {
                table: "term",
                index: term.index(),
            }),
        }
    }

    #[inline]
    pub fn head(&self, term: TermId) -> Result<Head, Reason> {
        let (head, _) = self.node(term)?;
        Ok(head)
    }

    pub fn arity(&self, ty: TypeId) -> Result<usize, Reason> {
        Ok(*entry("type", &self.arities, ty.index())? as usize)
    }

    /// The role of a head that is a symbol.
    pub fn role(&self, head: Head) -> Option<Role> {
        let Head::Symbol(symbol) = head else {
            return None;
        };
        Some(self.problem.symbols.get(symbol.index())?.role)
    }

    pub fn is_defined(&self, head: Head) -> bool {
        self.role(head) == Some(Role::Defined)
    }

    /// The index of the bound variable whose η-expansion `term` is.
    pub fn as_bound(&self, term: TermId) -> Option<u16> {
        match self.info(term).ok()?.form {
            Form::Eta { index, missing: 0 } => Some(index),
            _ => None,
        }
    }
}

/// Notes what follows for a term from the role of the symbol at its head.
fn note_role(symbol: &Symbol, arity: usize, info: &mut Info) {
    match symbol.role {
        Role::Defined => {
            info.add(Feature::Call);
            info.form = Form::NoValue;
        }
        Role::External if arity > 0 => info.add(Feature::Operation),
        Role::External | Role::Constructor => {}
    }
}
