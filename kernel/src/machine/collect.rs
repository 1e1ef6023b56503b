//! Drops the cells that nothing reaches, so that memory follows the live graph.
//!
//! Only what lies above the heap's floor is collected. It is copied breadth first (Cheney 1970).

use super::heap::{Address, Application, Cell, Heap, no_such, position};
use super::meter::Meter;
use super::output::Halt;
use super::state::{Frame, State};

/// The least growth of the heap between two collections.
pub(super) const LEAST_GROWTH: usize = 1 << 16;
/// Beyond that, the heap grows by so many times the work of the last collection.
const GROWTH_FACTOR: usize = 3;

/// The cells and arguments that will replace those above the floor.
struct Collector<'a> {
    heap: &'a mut Heap,
    cells: Vec<Cell>,
    arguments: Vec<Address>,
}

impl State {
    /// Between two moves, when the registers and the frames hold every address that is in use.
    pub fn collect(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let mut collector = Collector {
            heap: &mut self.heap,
            cells: Vec::new(),
            arguments: Vec::new(),
        };
        // What the stacks held at the last mark points below the floor.
        for register in self.registers.recent() {
            collector.keep(register)?;
        }
        for frame in self.frames.recent() {
            match frame {
                Frame::Decide(evaluation) => collector.keep(&mut evaluation.call)?,
                Frame::Equate(left, right) | Frame::Merge(left, right) => {
                    collector.keep(left)?;
                    collector.keep(right)?;
                }
            }
        }
        let overwritten = collector.keep_from_overwritten()?;
        let copied = collector.finish(meter)?;

        let roots = self.registers.recent().len() + self.frames.recent().len() + overwritten;
        self.collect_at = self.heap.size() + LEAST_GROWTH.max(GROWTH_FACTOR * (roots + copied));
        meter.work(roots)
    }
}

impl Collector<'_> {
    /// Copies the cell at `address` unless that is done, and changes `address` to where it will be.
    #[inline]
    fn keep(&mut self, address: &mut Address) -> Result<(), Halt> {
        while address.index() >= self.heap.floor.cells {
            match self.heap.cell(*address)? {
                Cell::Link(target) => *address = target,
                Cell::Moved(new) => {
                    *address = new;
                    break;
                }
                cell => {
                    let new = Address(position(self.heap.floor.cells + self.cells.len())?);
                    self.cells.push(cell);
                    self.heap.set(*address, Cell::Moved(new))?;
                    *address = new;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Keeps what a cell points to, and makes it point to the copies.
    #[inline]
    fn keep_parts(&mut self, cell: &mut Cell) -> Result<(), Halt> {
        match cell {
            Cell::Link(target) => self.keep(target),
            Cell::Constructor(application, _) | Cell::Call(application) => {
                self.keep_arguments(application)
            }
            Cell::Unknown | Cell::Busy | Cell::Moved(_) => Ok(()),
        }
    }

    #[inline]
    fn keep_arguments(&mut self, application: &mut Application) -> Result<(), Halt> {
        let old_start = application.start as usize;
        application.start = position(self.heap.floor.arguments + self.arguments.len())?;
        for old in old_start..old_start + application.arity as usize {
            let Some(mut argument) = self.heap.arguments.get(old).copied() else {
                return Err(no_such("argument", old));
            };
            self.keep(&mut argument)?;
            self.arguments.push(argument);
        }
        Ok(())
    }

    /// A cell below the floor points above it only if it has been overwritten since the last mark.
    /// Returns how many of those there are.
    fn keep_from_overwritten(&mut self) -> Result<usize, Halt> {
        let floor = self.heap.floor.trail.min(self.heap.trail.len());
        let mut recent = self.heap.trail.split_off(floor);
        // Going back needs only the first entry for each cell, and the sort is stable.
        recent.sort_by_key(|&(address, _)| address);
        recent.dedup_by_key(|&mut (address, _)| address);
        for &(address, _) in &recent {
            let mut cell = self.heap.cell(address)?;
            self.keep_parts(&mut cell)?;
            if let Some(place) = self.heap.cells.get_mut(address.index()) {
                *place = cell;
            }
        }
        self.heap.trail.extend_from_slice(&recent);
        Ok(recent.len())
    }

    /// Copies all that the copies so far reach, and puts them in the heap. Returns their size.
    fn finish(mut self, meter: &mut Meter) -> Result<usize, Halt> {
        let mut scanned = 0;
        while let Some(mut cell) = self.cells.get(scanned).copied() {
            meter.work(1)?;
            self.keep_parts(&mut cell)?;
            if let Some(place) = self.cells.get_mut(scanned) {
                *place = cell;
            }
            scanned += 1;
        }
        self.heap.cells.truncate(self.heap.floor.cells);
        self.heap.cells.extend_from_slice(&self.cells);
        self.heap.arguments.truncate(self.heap.floor.arguments);
        self.heap.arguments.extend_from_slice(&self.arguments);
        Ok(self.cells.len() + self.arguments.len())
    }
}
