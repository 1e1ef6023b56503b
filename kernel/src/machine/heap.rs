//! The graph that the machine works on.
//!
//! It has no cycle. A call is overwritten only by something built from its own arguments, and an
//! unknown only by a term that has no call and does not hold it.

use super::output::Halt;
use crate::SymbolId;
use crate::reason::{Reason, entry};

/// The position of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Address(pub u32);

impl Address {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A symbol with its arguments, which are a range of [`Heap::arguments`].
#[derive(Clone, Copy)]
pub(super) struct Application {
    pub symbol: SymbolId,
    pub start: u32,
    pub arity: u32,
}

/// What a walk has found below a constructor, so that none need look again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Known {
    Nothing,
    /// No call. That stays so, because no unknown is bound to a term with a call.
    NoCall,
    /// Neither a call nor an unknown.
    Ground,
}

#[derive(Clone, Copy)]
pub(super) enum Cell {
    Unknown,
    Constructor(Application, Known),
    Call(Application),
    /// A call that is being evaluated.
    Busy,
    /// The same term as another cell.
    Link(Address),
    /// The collector has given the cell this address. There is none between collections.
    Moved(Address),
}

/// The lengths of a heap's three lists at some moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub cells: usize,
    pub arguments: usize,
    pub trail: usize,
}

#[derive(Default)]
pub(super) struct Heap {
    pub cells: Vec<Cell>,
    pub arguments: Vec<Address>,
    /// Each cell below the floor that has been overwritten, with what it held.
    pub trail: Vec<(Address, Cell)>,
    /// The extent at the last mark. What lies below it must be kept, to go back to.
    pub floor: Extent,
}

/// A length as a position in a list of the heap.
#[inline]
pub(super) fn position(length: usize) -> Result<u32, Halt> {
    u32::try_from(length).map_err(|_| Halt::TooLarge)
}

impl Heap {
    #[inline]
    pub fn cell(&self, address: Address) -> Result<Cell, Halt> {
        Ok(*entry("cell", &self.cells, address.index())?)
    }

    /// The cell at the end of the links from `address`, and where it is.
    #[inline]
    pub fn resolve(&self, mut address: Address) -> Result<(Address, Cell), Halt> {
        loop {
            match self.cell(address)? {
                Cell::Link(target) => address = target,
                cell => return Ok((address, cell)),
            }
        }
    }

    #[inline]
    pub fn arguments(&self, application: Application) -> Result<&[Address], Halt> {
        let start = application.start as usize;
        match self
            .arguments
            .get(start..start + application.arity as usize)
        {
            Some(arguments) => Ok(arguments),
            None => Err(no_such("argument", start)),
        }
    }

    #[inline]
    pub fn add(&mut self, cell: Cell) -> Result<Address, Halt> {
        let address = Address(position(self.cells.len())?);
        self.cells.push(cell);
        Ok(address)
    }

    /// Applies `symbol` to the arguments that have been pushed from position `start` on.
    #[inline]
    pub fn application(&self, symbol: SymbolId, start: usize) -> Result<Application, Halt> {
        let end = position(self.arguments.len())?;
        Ok(Application {
            symbol,
            start: start as u32,
            arity: end - start as u32,
        })
    }

    #[inline]
    pub fn set(&mut self, address: Address, new: Cell) -> Result<(), Halt> {
        let Some(cell) = self.cells.get_mut(address.index()) else {
            return Err(no_such("cell", address.index()));
        };
        if address.index() < self.floor.cells {
            self.trail.push((address, *cell));
        }
        *cell = new;
        Ok(())
    }

    /// The number of entries in all three lists.
    #[inline]
    pub fn size(&self) -> usize {
        self.cells.len() + self.arguments.len() + self.trail.len()
    }

    /// Raises the floor to the present extent, and returns the floor that was.
    pub fn mark(&mut self) -> Extent {
        let extent = Extent {
            cells: self.cells.len(),
            arguments: self.arguments.len(),
            trail: self.trail.len(),
        };
        std::mem::replace(&mut self.floor, extent)
    }

    /// Goes back to the state just before the last mark, which returned `former_floor`.
    pub fn restore(&mut self, former_floor: Extent) {
        self.cells.truncate(self.floor.cells);
        self.arguments.truncate(self.floor.arguments);
        while self.trail.len() > self.floor.trail {
            if let Some((address, old)) = self.trail.pop()
                && let Some(cell) = self.cells.get_mut(address.index())
            {
                *cell = old;
            }
        }
        self.floor = former_floor;
    }
}

/// The machine has broken an invariant of its own. That too ends the check without a verdict.
#[cold]
pub(super) fn no_such(table: &'static str, index: usize) -> Halt {
    Reason::NoSuchEntry { table, index }.into()
}
