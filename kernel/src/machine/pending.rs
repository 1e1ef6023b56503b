//! Reads the equations that a branch has yet to solve back into terms.

use std::collections::HashMap;

use super::heap::{Address, Cell, no_such};
use super::meter::Meter;
use super::output::Halt;
use super::state::{Frame, State};
use crate::{Equation, Head, Operator, TermId, Terms, VariableId};

/// A goal that has a solution if the branch has one. An unknown, or a call that is being evaluated, is
/// a variable, which is numbered by its cell.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Pending {
    /// The terms, over the problem's symbols.
    pub terms: Terms,
    /// The equations.
    pub goal: Vec<Equation>,
}

impl State {
    pub fn pending(&self, meter: &mut Meter) -> Result<Pending, Halt> {
        let mut pending = Pending::default();
        let mut read = HashMap::new();
        for position in 0..self.frames.len() {
            meter.work(1)?;
            if let Frame::Equate(left, right) = self.frames.get(position)? {
                pending.goal.push(Equation {
                    left: self.read(left, &mut pending.terms, &mut read, meter)?,
                    operator: Operator::Strict,
                    right: self.read(right, &mut pending.terms, &mut read, meter)?,
                });
            }
        }
        Ok(pending)
    }

    /// The term at a cell. `read` has the cells that are in `terms` already.
    fn read(
        &self,
        root: Address,
        terms: &mut Terms,
        read: &mut HashMap<Address, TermId>,
        meter: &mut Meter,
    ) -> Result<TermId, Halt> {
        let (root, _) = self.heap.resolve(root)?;
        let mut waiting = vec![root];
        while let Some(address) = waiting.pop() {
            if read.contains_key(&address) {
                continue;
            }
            let (head, cells) = match self.heap.cell(address)? {
                Cell::Constructor(application, _) | Cell::Call(application) => {
                    let cells = self.heap.arguments(application)?;
                    (Head::Symbol(application.symbol), cells)
                }
                _ => (Head::Variable(VariableId(address.0)), [].as_slice()),
            };
            meter.work(8 * (1 + cells.len()))?;
            let mut arguments = Vec::new();
            let mut unread = Vec::new();
            for &cell in cells {
                let (cell, _) = self.heap.resolve(cell)?;
                match read.get(&cell) {
                    Some(&term) => arguments.push(term),
                    None => unread.push(cell),
                }
            }
            if unread.is_empty() {
                read.insert(address, terms.push(head, &arguments));
            } else {
                waiting.push(address);
                waiting.extend(unread);
            }
        }
        let term = read.get(&root).copied();
        term.ok_or_else(|| no_such("term at cell", root.index()))
    }
}
