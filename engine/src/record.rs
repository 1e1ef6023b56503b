//! Goes along one branch again with code that notes the rule of each call, and makes the certificate and the trace.

use std::rc::Rc;

use narrowcert_certs::{Application, Certificate, Derivation, Piece, Trace, TraceStep};
use narrowcert_kernel::{Claim, Logic};

use crate::clause::Clauses;
use crate::code::{Code, FIRST};
use crate::export::Exporter;
use crate::machine::{Event, Machine};
use crate::proof::{Reader, Rewrite};
use crate::search::STRIDE;
use crate::word::ADDRESS;
use crate::{COLLECT, DEMAND, REWRITE};
use narrowcert_driver::{Budget, Options, Program, Status};

/// A run that has reached its answer.
pub(crate) struct Recording {
    machine: Machine,
    pub steps: u64,
}

/// The number of the call that has to choose, and the alternative that leads to each of its rules.
pub(crate) struct Fork<'a>(&'a Machine);

impl Fork<'_> {
    pub fn call(&self) -> u32 {
        self.0.registers[FIRST as usize] & ADDRESS
    }

    pub fn towards(&self, rule: u32) -> u32 {
        let has_rule = |start| {
            self.0
                .code
                .beneath
                .get(start)
                .is_none_or(|rules| rules.contains(&rule))
        };
        self.0.alternatives().iter().position(has_rule).unwrap_or(0) as u32
    }
}

impl Recording {
    /// Runs the goal with the alternatives that `choose` gives. It is `None` if that fails, or takes more than so
    /// many steps.
    pub fn new(
        code: Rc<Code>,
        options: &Options,
        most: u64,
        budget: &mut Budget,
        mut choose: impl FnMut(Fork<'_>) -> Option<u32>,
    ) -> Result<Option<Recording>, Status> {
        let (mut machine, mut steps) = (Machine::new(code, options.has(COLLECT.name)), 0);
        machine.log.order = (!options.proof_only).then(Vec::new);
        loop {
            let given = (STRIDE - steps % STRIDE).min(most - steps);
            let mut fuel = given;
            let event = machine.run(&mut fuel, budget)?;
            steps += given - fuel;
            if fuel == 0 {
                budget.poll()?;
            }
            match event {
                Event::Solved => return Ok(Some(Recording { machine, steps })),
                Event::Choice(count) => match choose(Fork(&machine)).filter(|&turn| turn < count) {
                    Some(turn) => machine.take(turn)?,
                    None => return Ok(None),
                },
                Event::OutOfFuel if steps < most => {}
                Event::OutOfFuel | Event::Failed => return Ok(None),
            }
        }
    }

    /// The calls in the order in which their rules were applied.
    fn calls(&self) -> &[u32] {
        self.machine
            .log
            .order
            .as_ref()
            .map_or(&[], |order| &order[1..])
    }

    /// The rule applications. Each has the number of its call where a calculus has that of an equation.
    pub fn applications(&self) -> impl Iterator<Item = Application> {
        self.calls().iter().map(|&call| {
            let rule = Some(self.machine.log.entries[call as usize].clause);
            Application {
                label: 0,
                equation: call,
                rule,
                choice: 0,
                bindings: 0,
            }
        })
    }

    pub fn claim(&self, program: &Program) -> Claim {
        claim(program, &self.machine)
    }

    pub fn certificate(
        &self,
        program: &Program,
        clauses: &Clauses,
        options: &Options,
        budget: &mut Budget,
    ) -> Result<Certificate, Status> {
        let mut exporter = Exporter::new(program, &self.machine);
        let answer = exporter.answer();
        let mut reader = Reader::new(clauses, &self.machine, exporter);
        reader.origins = self.machine.log.order.is_some().then(Vec::new);
        let proof = reader.read(budget)?;
        let mut certificate = Certificate::new(
            Claim::new(Logic::Gorc, reader.exporter.table.problem, answer),
            proof,
        );
        certificate.derivation = reader
            .origins
            .map(|origins| self.derivation(options, origins));
        Ok(certificate)
    }

    fn derivation(&self, options: &Options, mut origins: Vec<u32>) -> Derivation {
        let mut positions = vec![self.calls().len() as u32; self.machine.log.entries.len()];
        self.calls()
            .iter()
            .zip(0..)
            .for_each(|(&call, position)| positions[call as usize] = position);
        origins
            .iter_mut()
            .for_each(|origin| *origin = positions[*origin as usize]);
        let mut derivation = Derivation::default();
        (derivation.calculus, derivation.options) = (DEMAND.name.to_owned(), options.recorded());
        derivation.labels = vec![REWRITE.label.to_owned()];
        (derivation.steps, derivation.origins) = (self.applications().collect(), origins);
        derivation
    }

    /// Each call with its final value, and the instance of its rule.
    pub fn trace(
        &self,
        program: &Program,
        clauses: &Clauses,
        budget: &mut Budget,
    ) -> Result<Trace, Status> {
        let mut exporter = Exporter::new(program, &self.machine);
        exporter.answer();
        let mut reader = Reader::new(clauses, &self.machine, exporter);
        reader.rewrites = Some(Vec::new());
        reader.read(budget)?;
        let (rewrites, mut trace) = (reader.rewrites.unwrap_or_default(), Trace::default());
        for &number in self.calls() {
            let Some(&Some(Rewrite {
                call,
                value,
                left,
                right,
            })) = rewrites.get(number as usize)
            else {
                continue;
            };
            let mut step = TraceStep::default();
            (step.label, step.statement) = (REWRITE.label, REWRITE.statement);
            step.goal.equations = vec![vec![
                Piece::Term(call),
                Piece::Sign("→"),
                Piece::Term(value),
            ]];
            step.variant = Some((
                self.machine.log.entries[number as usize].clause,
                left,
                right,
            ));
            trace.steps.push(step);
        }
        trace.problem = reader.exporter.table.problem;
        Ok(trace)
    }
}

/// What a machine that has solved the goal claims.
pub(crate) fn claim(program: &Program, machine: &Machine) -> Claim {
    let mut exporter = Exporter::new(program, machine);
    let answer = exporter.answer();
    Claim::new(Logic::Gorc, exporter.table.problem, answer)
}
