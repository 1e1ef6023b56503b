//! The shell of a term: its constructors, with a new unknown for each outermost call
//! (González-Moreno et al. 1999, §6).
//!
//! An unknown is bound to a shell and never to a call. If it were, its copies could come to differ
//! from the value that the equation saw, and `X == c(f(X))` would tie a cycle.

use std::collections::HashMap;

use super::heap::{Address, Application, Cell, Known, no_such};
use super::meter::Meter;
use super::output::Halt;
use super::state::{Frame, State};

#[derive(Clone, Copy)]
struct Shell {
    address: Address,
    /// Whether the term has a call. If not, it is its own shell.
    is_new: bool,
    is_ground: bool,
}

enum ShellTask {
    Visit(Address),
    /// The last shells are those of the arguments of this constructor.
    Assemble(Address, Application),
}

impl State {
    /// Returns the shell of `term`, and requires each of its new unknowns to equal its call, from left
    /// to right. It is `None` if `excluded` is in the shell.
    ///
    /// The walk does not look into calls: `X == c(f(X))` has a solution if `f` drops its argument.
    pub fn shell(
        &mut self,
        term: Address,
        excluded: Option<Address>,
        meter: &mut Meter,
    ) -> Result<Option<Address>, Halt> {
        // Below this much knowledge, a constructor may hide something that matters.
        let enough = match excluded {
            Some(_) => Known::Ground,
            None => Known::NoCall,
        };
        if matches!(self.heap.cell(term)?, Cell::Constructor(_, known) if known >= enough) {
            return Ok(Some(term));
        }

        let mut visited: HashMap<Address, Shell, _> = HashMap::with_hasher(self.hasher);
        let mut equations = Vec::new();
        let mut shells = Vec::new();
        let mut tasks = vec![ShellTask::Visit(term)];
        while let Some(task) = tasks.pop() {
            meter.work(4)?;
            let (address, cell) = match task {
                ShellTask::Visit(address) => self.heap.resolve(address)?,
                ShellTask::Assemble(address, application) => {
                    let shell = self.assemble(address, application, &mut shells)?;
                    visited.insert(address, shell);
                    shells.push(shell);
                    continue;
                }
            };
            if Some(address) == excluded {
                return Ok(None);
            }
            if let Some(&shell) = visited.get(&address) {
                shells.push(shell);
                continue;
            }
            match cell {
                Cell::Unknown => shells.push(Shell {
                    address,
                    is_new: false,
                    is_ground: false,
                }),
                Cell::Constructor(_, known) if known >= enough => shells.push(Shell {
                    address,
                    is_new: false,
                    is_ground: known == Known::Ground,
                }),
                Cell::Constructor(application, _) => {
                    tasks.push(ShellTask::Assemble(address, application));
                    let arguments = self.heap.arguments(application)?;
                    tasks.extend(arguments.iter().rev().copied().map(ShellTask::Visit));
                }
                Cell::Call(_) => {
                    let shell = Shell {
                        address: self.heap.add(Cell::Unknown)?,
                        is_new: true,
                        is_ground: false,
                    };
                    equations.push(Frame::Equate(shell.address, address));
                    visited.insert(address, shell);
                    shells.push(shell);
                }
                _ => return Err(no_such("term at cell", address.index())),
            }
        }
        for equation in equations.into_iter().rev() {
            self.frames.push(equation);
        }
        match shells.as_slice() {
            [shell] => Ok(Some(shell.address)),
            _ => Err(no_such("shell of cell", term.index())),
        }
    }

    /// The shell of the constructor at `address`. It takes those of the arguments off `shells`.
    fn assemble(
        &mut self,
        address: Address,
        application: Application,
        shells: &mut Vec<Shell>,
    ) -> Result<Shell, Halt> {
        let first = shells.len().saturating_sub(application.arity as usize);
        let parts = shells.get(first..).unwrap_or_default();
        let mut shell = Shell {
            address,
            is_new: parts.iter().any(|part| part.is_new),
            is_ground: parts.iter().all(|part| part.is_ground),
        };
        let known = if shell.is_ground {
            Known::Ground
        } else {
            Known::NoCall
        };
        if shell.is_new {
            let start = self.heap.arguments.len();
            let arguments = parts.iter().map(|part| part.address);
            self.heap.arguments.extend(arguments);
            let copy = self.heap.application(application.symbol, start)?;
            shell.address = self.heap.add(Cell::Constructor(copy, known))?;
        } else {
            let cell = Cell::Constructor(application, known);
            self.heap.set(address, cell)?;
        }
        shells.truncate(first);
        Ok(shell)
    }
}
