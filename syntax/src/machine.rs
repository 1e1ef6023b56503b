//! Weak head reduction of parsed terms (Krivine's machine), with fuel.

use crate::ast::{Clause, NodeHead, NodeId};
use crate::limits::NORMALISATION_FUEL;

/// A position in [`Machine::frames`].
type Environment = Option<u32>;

/// A term that has not been evaluated.
#[derive(Clone, Copy)]
pub(crate) enum Closure {
    /// A node, with the values of its loose bound variables.
    Node(NodeId, Environment),
    /// A name that the machine's user made up.
    Fresh(u32),
    /// The clause's variable at this position.
    Variable(u32),
}

impl Closure {
    pub fn closed(node: NodeId) -> Closure {
        Closure::Node(node, None)
    }
}

/// Where evaluation stops.
#[derive(Clone, Copy)]
pub(crate) enum Stuck {
    Symbol(u32),
    Variable(u32),
    Fresh(u32),
    /// An abstraction without an argument.
    Function(Closure),
}

pub(crate) struct OutOfFuel;

pub(crate) struct Machine<'a> {
    clause: &'a Clause,
    /// A binder, its value, and the environment around it.
    frames: Vec<(u32, Closure, Environment)>,
    pub fuel: usize,
}

impl<'a> Machine<'a> {
    pub fn new(clause: &'a Clause) -> Machine<'a> {
        Machine {
            clause,
            frames: Vec::new(),
            fuel: NORMALISATION_FUEL + 10 * clause.nodes.len(),
        }
    }

    pub fn burn(&mut self, amount: usize) -> Result<(), OutOfFuel> {
        self.fuel = self.fuel.checked_sub(amount).ok_or(OutOfFuel)?;
        Ok(())
    }

    /// Evaluates `closure` applied to `stack`, whose top is the first argument, and leaves the head's arguments
    /// there.
    pub fn head(
        &mut self,
        mut closure: Closure,
        stack: &mut Vec<Closure>,
    ) -> Result<Stuck, OutOfFuel> {
        loop {
            let (node, environment) = match closure {
                Closure::Node(node, environment) => (node, environment),
                Closure::Fresh(name) => return Ok(Stuck::Fresh(name)),
                Closure::Variable(variable) => return Ok(Stuck::Variable(variable)),
            };
            let head = self.clause.node(node).head;
            let arguments = self.clause.arguments(node);
            self.burn(1 + arguments.len())?;
            let applied = &arguments[usize::from(matches!(head, NodeHead::Lambda(_)))..];
            stack.extend(
                applied
                    .iter()
                    .rev()
                    .map(|&argument| Closure::Node(argument, environment)),
            );
            closure = match head {
                NodeHead::Symbol(symbol) => return Ok(Stuck::Symbol(symbol)),
                NodeHead::Variable(variable) => return Ok(Stuck::Variable(variable)),
                NodeHead::Bound(binder) => self.look_up(binder, environment)?,
                NodeHead::Lambda(binder) => {
                    let Some(value) = stack.pop() else {
                        return Ok(Stuck::Function(closure));
                    };
                    self.frames.push((binder, value, environment));
                    Closure::Node(arguments[0], Some(self.frames.len() as u32 - 1))
                }
            };
        }
    }

    fn look_up(&mut self, binder: u32, mut environment: Environment) -> Result<Closure, OutOfFuel> {
        let mut walked = 0;
        loop {
            let (bound, value, outer) =
                self.frames[environment.expect("the binder is in scope") as usize];
            if bound == binder {
                return self.burn(walked / 64).map(|()| value);
            }
            environment = outer;
            walked += 1;
        }
    }
}
