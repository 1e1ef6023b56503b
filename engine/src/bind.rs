//! Binds a variable to a term that may hold it, or hold calls.
//!
//! The *shell* of a term is the term with a fresh variable for each outermost call.

use narrowcert_driver::{Budget, Status};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::code::Register;
use crate::machine::{Machine, PATIENCE, Resolved};
use crate::word::{Address, Header};

/// A term with no more nodes than this is walked again sooner than looked up.
const SMALL: i64 = 32;

/// What a node of the term comes to.
#[derive(Clone, Copy)]
struct Shell {
    node: Address,
    /// Whether it is ground, and will stay so.
    is_ground: bool,
    /// Whether it is a new node, since the original has a call in it.
    is_copy: bool,
}

/// A call that a fresh variable stands for.
struct Replaced {
    variable: Address,
    call: Address,
}

enum Visit {
    Enter(Address),
    /// A constructor, the shells of whose arguments are the last results.
    Leave(Address),
}

impl Machine {
    /// Binds the variable to the term's shell, and requires each fresh variable to equal its call. It is false if
    /// the variable is in the shell.
    pub fn bind_shell(
        &mut self,
        variable: Address,
        term: Address,
        budget: &mut Budget,
    ) -> Result<bool, Status> {
        let mut calls = SmallVec::new();
        let Some(shell) = self.shell(variable, term, &mut calls, budget)? else {
            return Ok(false);
        };
        self.bind(variable, shell);
        for Replaced { variable, call } in calls.into_iter().rev() {
            self.frame = self.build(&[
                Header::PAIR.word(),
                self.frame.word(),
                variable.word(),
                call.word(),
            ])?;
        }
        // The comparison runs again, so it gets the trivial equation between one variable and itself.
        self.registers[Register::A] = Address::NONE.word();
        self.registers[Register::B] = Address::NONE.word();
        Ok(true)
    }

    /// The term's shell, unless `variable` occurs in it.
    fn shell(
        &mut self,
        variable: Address,
        term: Address,
        calls: &mut SmallVec<[Replaced; 4]>,
        budget: &mut Budget,
    ) -> Result<Option<Address>, Status> {
        let mut seen: FxHashMap<Address, Shell> = FxHashMap::default();
        let mut pending: SmallVec<[Visit; 16]> = smallvec![Visit::Enter(term)];
        let mut results: SmallVec<[Shell; 16]> = SmallVec::new();
        let mut walked = 0;
        while let Some(visit) = pending.pop() {
            walked += 1;
            if walked % PATIENCE == 0 {
                budget.poll()?;
            }
            let (Visit::Enter(field) | Visit::Leave(field)) = visit;
            let (Resolved { node, header }, is_provisional) = self.resolve_noting_trail(field);
            if node == variable {
                return Ok(None);
            }
            let shell = if header == Header::VARIABLE || header.is_ground() {
                Shell {
                    node,
                    is_ground: header.is_ground(),
                    is_copy: false,
                }
            } else if let Some(&known) = seen.get(&node) {
                known
            } else {
                let shell = if header.is_call() {
                    let fresh = self.build(&[Header::VARIABLE.word()])?;
                    calls.push(Replaced {
                        variable: fresh,
                        call: node,
                    });
                    Shell {
                        node: fresh,
                        is_ground: false,
                        is_copy: true,
                    }
                } else if let Visit::Leave(_) = visit {
                    let first = results.len() - self.arguments(node).len();
                    let shell = self.rebuild(node, &results[first..])?;
                    results.truncate(first);
                    shell
                } else {
                    pending.push(Visit::Leave(field));
                    pending.extend(self.arguments(node).rev().map(Visit::Enter));
                    continue;
                };
                // A call has one fresh variable however often it occurs, as in the kernel's machine.
                if header.is_call() || (walked > SMALL && !shell.is_ground) {
                    seen.insert(node, shell);
                }
                shell
            };
            // What is reached through a provisional indirection may not be there after backtracking.
            results.push(Shell {
                is_ground: shell.is_ground && !is_provisional,
                ..shell
            });
        }
        self.patience -= walked;
        Ok(Some(results[0].node))
    }

    /// The shell of a constructor term, from those of its arguments.
    fn rebuild(&mut self, node: Address, arguments: &[Shell]) -> Result<Shell, Status> {
        let header = self.heap[node].header();
        let is_ground = arguments.iter().all(|shell| shell.is_ground);
        if is_ground {
            self.heap[node] = header.with_ground().word();
        }
        if !arguments.iter().any(|shell| shell.is_copy) {
            return Ok(Shell {
                node,
                is_ground,
                is_copy: false,
            });
        }
        let copy = self.allocate(1 + arguments.len() as u32)?;
        self.heap[copy] = header.word();
        for (field, shell) in (1..).zip(arguments) {
            self.heap[copy.plus(field)] = shell.node.word();
        }
        Ok(Shell {
            node: copy,
            is_ground: false,
            is_copy: true,
        })
    }
}
