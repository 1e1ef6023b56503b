//! The moves that take a call down its decision tree and replace it by a right-hand side.

use super::compile::{Body, Case, Code, CodeNode, Outcome};
use super::heap::{Address, Application, Cell, Known, no_such, position};
use super::meter::Meter;
use super::output::Halt;
use super::state::{Evaluation, Event, Fork, Frame, State};
use super::template::{Build, Operand, Register};
use crate::reason::entry;

impl State {
    /// Builds the goal. Afterwards the registers hold just its unknowns, in the order of
    /// [`Code::unknowns`].
    pub fn start(&mut self, code: &Code) -> Result<(), Halt> {
        self.build_all(&code.goal.builds, 0)?;
        self.require(&code.goal.equations, 0)?;
        let mut unknowns = Vec::new();
        for &(_, register) in &code.unknowns {
            unknowns.push(self.register(register, 0)?);
        }
        self.registers.truncate(0);
        for unknown in unknowns {
            self.registers.push(unknown);
        }
        Ok(())
    }

    /// Starts to evaluate the call at `address`. The caller has a frame that needs its value, and
    /// will look at the cell again.
    #[inline(always)]
    pub fn enter(
        &mut self,
        address: Address,
        call: Application,
        code: &Code,
        meter: &mut Meter,
    ) -> Result<Evaluation, Halt> {
        meter.call()?;
        let base = position(self.registers.len())?;
        for &argument in self.heap.arguments(call)? {
            self.registers.push(argument);
        }
        self.heap.set(address, Cell::Busy)?;
        Ok(Evaluation {
            call: address,
            node: *entry("symbol", &code.roots, call.symbol.index())?,
            base,
        })
    }

    /// Goes on until this call, or one that it needs, has been overwritten.
    #[inline(always)]
    pub fn decide(
        &mut self,
        mut evaluation: Evaluation,
        code: &Code,
        meter: &mut Meter,
    ) -> Result<Option<Event>, Halt> {
        loop {
            match code.node(evaluation.node)? {
                CodeNode::Inspect { register, cases } => {
                    let inspected = self.register(*register, evaluation.base)?;
                    match self.heap.resolve(inspected)? {
                        (_, Cell::Constructor(found, _)) => {
                            let Some(case) = cases.find(found.symbol) else {
                                return Ok(Some(Event::Failed));
                            };
                            for &argument in self.heap.arguments(found)? {
                                self.registers.push(argument);
                            }
                            evaluation.node = case.next;
                        }
                        // Every rule that remains has a constructor here, so the call is needed.
                        (address, Cell::Call(call)) => {
                            meter.work(1)?;
                            self.frames.push(Frame::Decide(evaluation));
                            if meter.is_due() {
                                return Ok(Some(Event::Due));
                            }
                            evaluation = self.enter(address, call, code, meter)?;
                        }
                        (address, Cell::Unknown) => match cases.in_order.as_slice() {
                            [only] => self.narrow(address, only)?,
                            several => return Ok(Some(fork(evaluation, several.len()))),
                        },
                        // A call would need itself only on a cycle.
                        (address, _) => return Err(no_such("term at cell", address.index())),
                    }
                }
                CodeNode::Guard { builds, term, next } => {
                    meter.work(builds.len())?;
                    self.build_all(builds, evaluation.base)?;
                    let address = self.operand(*term, evaluation.base)?;
                    self.registers.push(address);
                    evaluation.node = *next;
                }
                CodeNode::Choose(alternatives) => {
                    return Ok(Some(fork(evaluation, alternatives.len())));
                }
                CodeNode::Apply(body, outcome) => {
                    meter.work(1 + body.builds.len())?;
                    match self.apply(evaluation, body, outcome)? {
                        // A shortcut: the frame on top would find this call, and enter it.
                        Cell::Call(call)
                            if body.equations.is_empty()
                                && !self.is_collection_due()
                                && !meter.is_due() =>
                        {
                            evaluation = self.enter(evaluation.call, call, code, meter)?;
                        }
                        // All who share the call share its value. That is call-time choice.
                        cell => {
                            self.heap.set(evaluation.call, cell)?;
                            return Ok(None);
                        }
                    }
                }
                CodeNode::Fail => return Ok(Some(Event::Failed)),
            }
        }
    }

    /// Takes one of the alternatives of a fork, in the state in which it came up.
    pub fn take(&mut self, fork: Fork, alternative: usize, code: &Code) -> Result<(), Halt> {
        let mut evaluation = fork.evaluation;
        match code.node(evaluation.node)? {
            CodeNode::Choose(alternatives) => {
                evaluation.node = *entry("alternative", alternatives, alternative)?;
            }
            CodeNode::Inspect { register, cases } => {
                let inspected = self.register(*register, evaluation.base)?;
                let (unknown, _) = self.heap.resolve(inspected)?;
                self.narrow(unknown, entry("alternative", &cases.in_order, alternative)?)?;
            }
            _ => return Err(no_such("alternative", alternative)),
        }
        self.frames.push(Frame::Decide(evaluation));
        Ok(())
    }

    /// Binds an unknown to the constructor of a case, over new unknowns.
    fn narrow(&mut self, unknown: Address, case: &Case) -> Result<(), Halt> {
        let start = self.heap.arguments.len();
        for _ in 0..case.arity {
            let argument = self.heap.add(Cell::Unknown)?;
            self.heap.arguments.push(argument);
        }
        let application = self.heap.application(case.constructor, start)?;
        let cell = Cell::Constructor(application, Known::NoCall);
        self.heap.set(unknown, cell)
    }

    /// Builds the rule, and returns the cell that is to overwrite the call. The conditions are the next
    /// thing to do.
    #[inline(always)]
    fn apply(
        &mut self,
        evaluation: Evaluation,
        body: &Body,
        outcome: &Outcome,
    ) -> Result<Cell, Halt> {
        let Evaluation { call, base, .. } = evaluation;
        self.build_all(&body.builds, base)?;
        self.require(&body.equations, base)?;
        let cell = match outcome {
            Outcome::New(build) => self.build(build, base)?,
            Outcome::Existing(operand) => match self.heap.resolve(self.operand(*operand, base)?)? {
                // The link may as well point the other way. Then a loop makes no chain of links.
                (other, cell @ Cell::Call(_)) => {
                    self.heap.set(other, Cell::Link(call))?;
                    cell
                }
                (other, _) => Cell::Link(other),
            },
        };
        self.registers.truncate(base as usize);
        Ok(cell)
    }

    /// Puts the equations on the stack, with the first on top.
    #[inline(always)]
    fn require(&mut self, equations: &[(Operand, Operand)], base: u32) -> Result<(), Halt> {
        for &(left, right) in equations.iter().rev() {
            let left = self.operand(left, base)?;
            let right = self.operand(right, base)?;
            self.frames.push(Frame::Equate(left, right));
        }
        Ok(())
    }

    /// Adds the cells to the heap, and each address to the registers.
    #[inline(always)]
    fn build_all(&mut self, builds: &[Build], base: u32) -> Result<(), Halt> {
        for build in builds {
            let cell = self.build(build, base)?;
            let address = self.heap.add(cell)?;
            self.registers.push(address);
        }
        Ok(())
    }

    #[inline(always)]
    fn build(&mut self, build: &Build, base: u32) -> Result<Cell, Halt> {
        let Build::Application {
            symbol,
            is_call,
            operands,
        } = build
        else {
            return Ok(Cell::Unknown);
        };
        let start = self.heap.arguments.len();
        for &operand in operands {
            let argument = self.operand(operand, base)?;
            self.heap.arguments.push(argument);
        }
        let application = self.heap.application(*symbol, start)?;
        if *is_call {
            Ok(Cell::Call(application))
        } else {
            Ok(Cell::Constructor(application, Known::Nothing))
        }
    }

    #[inline(always)]
    fn operand(&self, operand: Operand, base: u32) -> Result<Address, Halt> {
        match operand {
            Operand::Register(register) => self.register(register, base),
            Operand::Ground(address) => Ok(address),
        }
    }

    #[inline(always)]
    fn register(&self, register: Register, base: u32) -> Result<Address, Halt> {
        self.registers.get(base as usize + register.0 as usize)
    }
}

fn fork(evaluation: Evaluation, alternatives: usize) -> Event {
    Event::Fork(Fork {
        evaluation,
        alternatives,
    })
}
