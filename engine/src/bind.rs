//! Binds a variable to a term that may hold it, or hold calls.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::code::{A, B};
use crate::machine::Machine;
use crate::word::{self, GROUND, PAIR, VARIABLE};
use narrowcert_driver::{Budget, Status};

/// What a node of the term comes to.
#[derive(Clone, Copy)]
struct Shell {
    node: u32,
    /// Whether it is ground, and will stay so.
    is_ground: bool,
    is_copy: bool,
}

impl Machine {
    /// Binds the variable to the term's shell, which has a fresh variable for each outermost call, and requires
    /// each of those to equal its call. It is false if the variable is in the shell.
    pub fn bind_shell(
        &mut self,
        variable: u32,
        term: u32,
        budget: &mut Budget,
    ) -> Result<bool, Status> {
        let (mut seen, mut calls) = (
            FxHashMap::<u32, Shell>::default(),
            SmallVec::<[_; 4]>::new(),
        );
        let mut pending: SmallVec<[(u32, bool); 16]> = smallvec![(term, false)];
        let mut shells: SmallVec<[Shell; 16]> = SmallVec::new();
        let mut walked = 0_i64;
        while let Some((field, is_ready)) = pending.pop() {
            walked += 1;
            if walked % (1 << 16) == 0 {
                budget.poll()?;
            }
            let (node, header, is_provisional) = self.resolve(field);
            let mut shell = Shell {
                node,
                is_ground: word::is_ground(header),
                is_copy: false,
            };
            if node == variable {
                return Ok(false);
            } else if header == VARIABLE || shell.is_ground {
            } else if let Some(&known) = seen.get(&node) {
                shell = known;
            } else {
                if word::is_call(header) {
                    shell = Shell {
                        node: self.top,
                        is_ground: false,
                        is_copy: true,
                    };
                    self.allocate(1)?[0] = VARIABLE;
                    calls.push((shell.node, node));
                } else if is_ready {
                    let first = shells.len() - self.fields(node).len();
                    shell = self.rebuild(node, &shells[first..])?;
                    shells.truncate(first);
                } else {
                    pending.push((field, true));
                    pending.extend(self.fields(node).iter().rev().map(|&field| (field, false)));
                    continue;
                }
                // A small term is walked again sooner than looked up.
                if walked > 32 && !shell.is_ground {
                    seen.insert(node, shell);
                }
            }
            shells.push(Shell {
                is_ground: shell.is_ground && !is_provisional,
                ..shell
            });
        }
        self.patience -= walked;
        self.bind(variable, shells[0].node);
        for &(fresh, call) in calls.iter().rev() {
            let (pair, frame) = ([PAIR, self.frame, fresh, call], self.top);
            self.allocate(4)?.copy_from_slice(&pair);
            self.frame = frame;
        }
        // What is left of the equation is trivial: address 0 holds a variable.
        (self.registers[A as usize], self.registers[B as usize]) = (0, 0);
        Ok(true)
    }

    /// The shell of a constructor term, from those of its arguments.
    fn rebuild(&mut self, node: u32, arguments: &[Shell]) -> Result<Shell, Status> {
        let (header, is_ground) = (
            self.heap[node as usize],
            arguments.iter().all(|shell| shell.is_ground),
        );
        if is_ground {
            self.heap[node as usize] |= GROUND;
        }
        if !arguments.iter().any(|shell| shell.is_copy) {
            return Ok(Shell {
                node,
                is_ground,
                is_copy: false,
            });
        }
        let copy = self.top;
        let words = self.allocate(1 + arguments.len())?;
        words[0] = header;
        words[1..]
            .iter_mut()
            .zip(arguments)
            .for_each(|(field, shell)| *field = shell.node);
        Ok(Shell {
            node: copy,
            is_ground: false,
            is_copy: true,
        })
    }
}
