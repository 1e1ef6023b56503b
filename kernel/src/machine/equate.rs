//! The moves that solve a strict equation, one constructor at a time.

use super::compile::Code;
use super::heap::{Address, Application, Cell, Known, no_such};
use super::meter::Meter;
use super::output::Halt;
use super::state::{Event, Frame, State};

impl State {
    pub fn equate(
        &mut self,
        left: Address,
        right: Address,
        code: &Code,
        meter: &mut Meter,
    ) -> Result<Option<Event>, Halt> {
        let (left, left_cell) = self.heap.resolve(left)?;
        let (right, right_cell) = self.heap.resolve(right)?;
        // Both sides need a total value, so each call that they come to is evaluated.
        for (address, cell) in [(left, left_cell), (right, right_cell)] {
            if let Cell::Call(call) = cell {
                self.frames.push(Frame::Equate(left, right));
                if meter.is_due() {
                    return Ok(Some(Event::Due));
                }
                let evaluation = self.enter(address, call, code, meter)?;
                self.frames.push(Frame::Decide(evaluation));
                return Ok(None);
            }
        }
        match (left_cell, right_cell) {
            (Cell::Unknown, Cell::Unknown) => {
                self.identify(left, right)?;
                Ok(None)
            }
            (Cell::Unknown, Cell::Constructor(..)) => self.bind(left, right, meter),
            (Cell::Constructor(..), Cell::Unknown) => self.bind(right, left, meter),
            // A term equals itself only if the calls in it have values.
            (Cell::Constructor(..), Cell::Constructor(..)) if left == right => {
                self.shell(left, None, meter)?;
                Ok(None)
            }
            (Cell::Constructor(first, _), Cell::Constructor(second, _)) => {
                if first.symbol != second.symbol {
                    return Ok(Some(Event::Failed));
                }
                if first.arity > 0 {
                    self.frames.push(Frame::Merge(left, right));
                    self.equate_arguments(first, second)?;
                }
                Ok(None)
            }
            // A call would need itself only on a cycle.
            _ => Err(no_such("term at cell", left.max(right).index())),
        }
    }

    fn equate_arguments(&mut self, first: Application, second: Application) -> Result<(), Halt> {
        let lefts = self.heap.arguments(first)?;
        let rights = self.heap.arguments(second)?;
        for (&left, &right) in lefts.iter().zip(rights).rev() {
            self.frames.push(Frame::Equate(left, right));
        }
        Ok(())
    }

    /// Binds an unknown to the shell of a term with a constructor at its root.
    fn bind(
        &mut self,
        unknown: Address,
        term: Address,
        meter: &mut Meter,
    ) -> Result<Option<Event>, Halt> {
        match self.shell(term, Some(unknown), meter)? {
            Some(shell) => {
                self.heap.set(unknown, Cell::Link(shell))?;
                Ok(None)
            }
            // No finite term is a proper part of itself.
            None => Ok(Some(Event::Failed)),
        }
    }

    /// Makes one term of two that have been found equal, so that shared terms are compared once.
    pub fn merge(&mut self, left: Address, right: Address) -> Result<(), Halt> {
        let (left, _) = self.heap.resolve(left)?;
        let (right, _) = self.heap.resolve(right)?;
        let kept = self.identify(left, right)?;
        // The comparison has evaluated every call.
        if let Cell::Constructor(application, Known::Nothing) = self.heap.cell(kept)? {
            let cell = Cell::Constructor(application, Known::NoCall);
            self.heap.set(kept, cell)?;
        }
        Ok(())
    }

    /// Links the later of two cells to the earlier, and returns that.
    fn identify(&mut self, left: Address, right: Address) -> Result<Address, Halt> {
        let earlier = left.min(right);
        if left != right {
            self.heap.set(left.max(right), Cell::Link(earlier))?;
        }
        Ok(earlier)
    }
}
