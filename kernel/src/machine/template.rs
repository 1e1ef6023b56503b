//! Terms of rules and of the goal, as lists of cells to build.
//!
//! The table of terms shares equal subterms, but equal calls are evaluated apart: `pair(coin, coin)`
//! has four values. So a template writes a term out as a tree. Only ground constructor terms stay
//! shared, and those are built once for all runs.

use std::collections::HashMap;

use super::heap::{Address, Cell, Heap, Known, no_such, position};
use super::meter::Meter;
use super::output::Halt;
use crate::reason::entry;
use crate::{Head, Problem, Role, SymbolId, TermId, VariableId};

/// The most cells that all templates together may have.
const MAX_BUILDS: usize = 1 << 26;

/// A position among the registers of one evaluation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Register(pub u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Register(Register),
    Ground(Address),
}

/// A cell to build. Its address goes into the next register.
#[derive(PartialEq, Eq)]
pub(super) enum Build {
    Unknown,
    Application {
        symbol: SymbolId,
        is_call: bool,
        operands: Box<[Operand]>,
    },
}

/// The register that holds the value of each variable of a rule.
pub(super) type Places = HashMap<VariableId, Register>;

pub(super) struct Template {
    pub builds: Vec<Build>,
    /// The first register that is not in use after these builds.
    pub free: Register,
}

impl Template {
    pub fn new(free: Register) -> Template {
        Template {
            builds: Vec::new(),
            free,
        }
    }

    fn add(&mut self, build: Build) -> Result<Register, Halt> {
        let register = self.free;
        self.free = register.after(1)?;
        self.builds.push(build);
        Ok(register)
    }
}

impl Register {
    pub fn after(self, count: usize) -> Result<Register, Halt> {
        Ok(Register(position(self.0 as usize + count)?))
    }
}

/// Writes templates for the terms of a well-formed problem.
pub(super) struct TemplateWriter<'a> {
    pub problem: &'a Problem,
    /// For each term, its address if it is a ground constructor term. Equal terms have one address.
    grounds: Vec<Option<Address>>,
    /// The number of builds in all templates so far.
    written: usize,
}

enum TemplateTask {
    Visit(TermId),
    /// The last operands are the arguments of this symbol.
    Assemble(SymbolId, usize),
}

impl<'a> TemplateWriter<'a> {
    /// Puts the ground constructor terms on the heap.
    pub fn new(problem: &'a Problem, heap: &mut Heap) -> Result<TemplateWriter<'a>, Halt> {
        let mut writer = TemplateWriter {
            problem,
            grounds: Vec::with_capacity(problem.terms.len()),
            written: 0,
        };
        let mut built: HashMap<(SymbolId, Vec<Address>), Address> = HashMap::new();
        for (_, head, arguments) in problem.terms.iter() {
            let parts: Option<Vec<Address>> =
                arguments.iter().map(|&part| writer.ground(part)).collect();
            let (Head::Symbol(symbol), Some(parts)) = (head, parts) else {
                writer.grounds.push(None);
                continue;
            };
            if writer.is_defined(symbol)? {
                writer.grounds.push(None);
                continue;
            }
            let key = (symbol, parts);
            if let Some(&address) = built.get(&key) {
                writer.grounds.push(Some(address));
                continue;
            }
            let start = heap.arguments.len();
            heap.arguments.extend_from_slice(&key.1);
            let application = heap.application(symbol, start)?;
            let address = heap.add(Cell::Constructor(application, Known::Ground))?;
            built.insert(key, address);
            writer.grounds.push(Some(address));
        }
        Ok(writer)
    }

    pub fn ground(&self, term: TermId) -> Option<Address> {
        *self.grounds.get(term.index())?
    }

    pub fn parts(&self, term: TermId) -> Result<(Head, &'a [TermId]), Halt> {
        let parts = self.problem.terms.get(term);
        parts.ok_or_else(|| no_such("term", term.index()))
    }

    fn is_defined(&self, symbol: SymbolId) -> Result<bool, Halt> {
        Ok(entry("symbol", &self.problem.symbols, symbol.index())?.role == Role::Defined)
    }

    /// Adds the cells of `term` to the template, each after its arguments. A variable that has no place
    /// becomes a new unknown, and gets one.
    pub fn write(
        &mut self,
        term: TermId,
        places: &mut Places,
        template: &mut Template,
        meter: &mut Meter,
    ) -> Result<Operand, Halt> {
        let mut operands = Vec::new();
        let mut tasks = vec![TemplateTask::Visit(term)];
        while let Some(task) = tasks.pop() {
            meter.work(8)?;
            match task {
                TemplateTask::Visit(term) => match (self.ground(term), self.parts(term)?) {
                    (Some(address), _) => operands.push(Operand::Ground(address)),
                    (None, (Head::Variable(variable), _)) => {
                        let register = match places.get(&variable) {
                            Some(&register) => register,
                            None => template.add(Build::Unknown)?,
                        };
                        places.insert(variable, register);
                        operands.push(Operand::Register(register));
                    }
                    (None, (Head::Symbol(symbol), arguments)) => {
                        tasks.push(TemplateTask::Assemble(symbol, arguments.len()));
                        tasks.extend(arguments.iter().rev().copied().map(TemplateTask::Visit));
                    }
                    (None, _) => return Err(no_such("first-order term", term.index())),
                },
                TemplateTask::Assemble(symbol, arity) => {
                    self.written += 1;
                    if self.written > MAX_BUILDS {
                        return Err(Halt::TooLarge);
                    }
                    let first = operands.len().saturating_sub(arity);
                    let register = template.add(Build::Application {
                        symbol,
                        is_call: self.is_defined(symbol)?,
                        operands: operands.split_off(first).into(),
                    })?;
                    operands.push(Operand::Register(register));
                }
            }
        }
        operands.pop().ok_or_else(|| no_such("term", term.index()))
    }
}
