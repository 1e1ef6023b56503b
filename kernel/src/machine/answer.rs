//! Compares an answer with what the unknowns have become, at the end of a branch that solves the goal.

use std::collections::{HashMap, HashSet};

use super::compile::Code;
use super::heap::{Address, Cell, no_such};
use super::meter::Meter;
use super::output::Halt;
use super::state::State;
use crate::{Head, SymbolId, TermId, Terms, VariableId};

/// The end of a branch that solves the goal. The values of the unknowns have no calls in them.
pub struct Leaf<'a> {
    pub(super) state: &'a State,
    pub(super) code: &'a Code,
}

impl Leaf<'_> {
    /// The first symbols of the value of one of the goal's variables, each before its arguments, with
    /// `None` for an unknown. It helps a producer to look up an answer, and no verdict depends on it.
    pub fn outline(&self, variable: VariableId, length: usize) -> Vec<Option<SymbolId>> {
        let heap = &self.state.heap;
        let unknowns = &self.code.unknowns;
        let position = unknowns.binary_search_by_key(&variable, |&(unknown, _)| unknown);
        let root = position
            .ok()
            .and_then(|at| self.state.registers.get(at).ok());
        let mut pending = Vec::from_iter(root);
        let mut outline = Vec::new();
        while outline.len() < length
            && let Some(address) = pending.pop()
        {
            if let Ok((_, Cell::Constructor(application, _))) = heap.resolve(address) {
                outline.push(Some(application.symbol));
                pending.extend(heap.arguments(application).unwrap_or_default().iter().rev());
            } else {
                outline.push(None);
            }
        }
        outline
    }

    /// Whether the answer is the values of the unknowns, with a variable for each cell that is still
    /// unknown. Any total values of those cells give a solution.
    pub(super) fn yields(
        &self,
        terms: &Terms,
        answer: &[(VariableId, TermId)],
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let Some(landings) = self.overlay(terms, answer, meter)? else {
            return Ok(false);
        };
        let mut names: HashMap<Address, VariableId> = HashMap::new();
        for (variable, address) in landings {
            // A variable over a constructor would claim more solutions than the run has found.
            let is_unknown = matches!(self.state.heap.cell(address)?, Cell::Unknown);
            // So would two variables over one unknown.
            let is_its_name = *names.entry(address).or_insert(variable) == variable;
            if !is_unknown || !is_its_name {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the values of the unknowns are an instance of the answer.
    pub(super) fn is_covered_by(
        &self,
        terms: &Terms,
        answer: &[(VariableId, TermId)],
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let Some(landings) = self.overlay(terms, answer, meter)? else {
            return Ok(false);
        };
        let mut values: HashMap<VariableId, Address> = HashMap::new();
        let mut pairs = Vec::new();
        for (variable, address) in landings {
            pairs.push((*values.entry(variable).or_insert(address), address));
        }
        self.are_equal(pairs, meter)
    }

    /// Lays the answer over the values of the unknowns. Unless one of its constructors finds something
    /// else beneath it, this gives each variable of the answer with each cell that it lands on.
    fn overlay(
        &self,
        terms: &Terms,
        answer: &[(VariableId, TermId)],
        meter: &mut Meter,
    ) -> Result<Option<Vec<(VariableId, Address)>>, Halt> {
        let heap = &self.state.heap;
        let values: HashMap<VariableId, TermId> = answer.iter().copied().collect();
        if values.len() != answer.len() {
            return Ok(None);
        }
        let mut landings = Vec::new();
        let mut pending = Vec::new();
        meter.work(8 * (answer.len() + self.code.unknowns.len()))?;
        for (position, &(variable, _)) in self.code.unknowns.iter().enumerate() {
            let (address, _) = heap.resolve(self.state.registers.get(position)?)?;
            match values.get(&variable) {
                Some(&value) => pending.push((value, address)),
                None => landings.push((variable, address)),
            }
        }

        let mut visited = HashSet::with_hasher(self.state.hasher);
        while let Some((term, address)) = pending.pop() {
            meter.work(8)?;
            let (address, cell) = heap.resolve(address)?;
            if !visited.insert((term, address)) {
                continue;
            }
            let parts = terms.get(term);
            match (parts.ok_or_else(|| no_such("term", term.index()))?, cell) {
                ((Head::Variable(variable), []), _) => landings.push((variable, address)),
                ((Head::Symbol(symbol), arguments), Cell::Constructor(found, _))
                    if symbol == found.symbol && arguments.len() == found.arity as usize =>
                {
                    let cells = heap.arguments(found)?.iter().copied();
                    pending.extend(arguments.iter().copied().zip(cells));
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(landings))
    }

    /// Whether each pair is one term twice, whatever the unknowns in it become.
    fn are_equal(
        &self,
        mut pairs: Vec<(Address, Address)>,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let heap = &self.state.heap;
        let mut visited = HashSet::with_hasher(self.state.hasher);
        while let Some((left, right)) = pairs.pop() {
            meter.work(8)?;
            let (left, left_cell) = heap.resolve(left)?;
            let (right, right_cell) = heap.resolve(right)?;
            if left == right || !visited.insert((left, right)) {
                continue;
            }
            match (left_cell, right_cell) {
                (Cell::Constructor(first, _), Cell::Constructor(second, _))
                    if first.symbol == second.symbol =>
                {
                    let lefts = heap.arguments(first)?.iter().copied();
                    pairs.extend(lefts.zip(heap.arguments(second)?.iter().copied()));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
