//! Goes along one branch again with code that notes the rule of each call, and makes the certificate and the trace.

use std::ops::Range;
use std::rc::Rc;

use narrowcert_certs::{
    Application, Certificate, Derivation, ExpressionGraph, Piece, Trace, TraceStep,
};
use narrowcert_kernel::{Claim, Logic, Problem};
use narrowcert_syntax::Interner;

use crate::clause::Clauses;
use crate::code::{Code, Register};
use crate::export::Exporter;
use crate::graph::Graph;
use crate::machine::{Machine, Outcome};
use crate::picture::picture;
use crate::proof::{ProofReader, Rewrite};
use crate::search::STRIDE;
use crate::word::CallNumber;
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
    pub fn call(&self) -> CallNumber {
        self.0.registers[Register::FIRST].call_number()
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
        let mut machine = Machine::new(code, options.has(COLLECT.name));
        let mut steps = 0;
        machine.log.order = (!options.proof_only).then(Vec::new);
        loop {
            let given = (STRIDE - steps % STRIDE).min(most - steps);
            let mut fuel = given;
            let outcome = machine.run(&mut fuel, budget)?;
            steps += given - fuel;
            if fuel == 0 {
                budget.poll()?;
            }
            match outcome {
                Outcome::Solved => return Ok(Some(Recording { machine, steps })),
                Outcome::Choice(count) => match choose(Fork(&machine)).filter(|&turn| turn < count)
                {
                    Some(turn) => machine.take(turn)?,
                    None => return Ok(None),
                },
                Outcome::OutOfFuel if steps < most => {}
                Outcome::OutOfFuel | Outcome::Failed => return Ok(None),
            }
        }
    }

    /// The calls in the order in which their rules were applied.
    fn calls(&self) -> &[CallNumber] {
        self.machine
            .log
            .order
            .as_ref()
            .map_or(&[], |order| &order[1..])
    }

    /// The rule applications. Each has the number of its call where a calculus has that of an equation.
    pub fn applications(&self) -> impl Iterator<Item = Application> {
        self.calls().iter().map(|&call| {
            let rule = self.machine.log.clause(call);
            Application {
                label: 0,
                equation: call.0,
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
        let mut reader = ProofReader::new(clauses, &self.machine, exporter);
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

    fn derivation(&self, options: &Options, origins: Vec<CallNumber>) -> Derivation {
        // For each call, the position of its step. The goal has the one past the end.
        let mut positions = vec![self.calls().len() as u32; self.machine.log.len()];
        for (position, call) in (0..).zip(self.calls()) {
            positions[call.index()] = position;
        }
        let mut derivation = Derivation::default();
        derivation.calculus = DEMAND.name.to_owned();
        derivation.options = options.recorded();
        derivation.labels = vec![REWRITE.label.to_owned()];
        derivation.steps = self.applications().collect();
        derivation.origins = origins
            .into_iter()
            .map(|call| positions[call.index()])
            .collect();
        derivation
    }

    /// The expression graph before each of these steps, and after the last. Their terms are added to `problem`.
    pub fn graphs(
        &self,
        clauses: &Clauses,
        problem: &mut Problem,
        wanted: Range<usize>,
    ) -> Vec<ExpressionGraph> {
        let mut graph = Graph::new(problem, clauses, &self.machine.log);
        let mut interner = Interner::over(&problem.terms);
        let mut terms = problem.terms.clone();
        let mut pictures = Vec::new();
        let calls = self.calls().iter().copied().map(Some).chain([None]);
        for (position, call) in calls.enumerate().take(wanted.end.saturating_add(1)) {
            let redex = call.map(|call| graph.node_of(call));
            if position >= wanted.start {
                pictures.push(picture(&graph, redex, &mut terms, &mut interner));
            }
            if let Some(call) = call {
                graph.rewrite(call);
            }
        }
        problem.terms = terms;
        pictures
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
        let mut reader = ProofReader::new(clauses, &self.machine, exporter);
        reader.rewrites = Some(Vec::new());
        reader.read(budget)?;
        let rewrites = reader.rewrites.unwrap_or_default();
        let mut trace = Trace::default();
        for &number in self.calls() {
            let Some(&Some(Rewrite {
                rule,
                call,
                value,
                left,
                right,
                ref conditions,
            })) = rewrites.get(number.index())
            else {
                continue;
            };
            let mut step = TraceStep::default();
            step.label = REWRITE.label;
            step.statement = REWRITE.statement;
            step.goal.equations = vec![vec![
                Piece::Term(call),
                Piece::Sign("→"),
                Piece::Term(value),
            ]];
            step.variant = Some((rule, left, right));
            for &[left, right] in conditions {
                if !step.conditions.is_empty() {
                    step.conditions.push(Piece::Text(", "));
                }
                step.conditions
                    .extend([Piece::Term(left), Piece::Sign("⋈"), Piece::Term(right)]);
            }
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
