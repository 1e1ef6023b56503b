//! Has the kernel check an engine's answers as runs, each in time that does not depend on the size of the program.

use std::sync::Arc;

use narrowcert_certs::{Certificate, RunCertificate};
use narrowcert_kernel::machine::{DecisionTree, Machine, Run, Stop};
use narrowcert_kernel::{Claim, Logic, Problem, Proof};

use super::{Budget, Status};

/// An engine that evaluates as the kernel's machine does, so that its choices are a proof. `docs/runs.md` gives the
/// order of evaluation.
pub trait Runs {
    /// The program and the goal.
    fn problem(&self) -> &Problem;

    /// The decision trees that it goes by.
    fn trees(&self) -> Vec<DecisionTree>;

    /// The alternatives that lead to the last refutation.
    fn choices(&self) -> &[u32];

    /// The most calls of the kernel's machine that one of its own steps stands for.
    fn calls_per_step(&self) -> u64 {
        1
    }

    /// Puts the last refutation's answer into a claim that has just the problem, and appends to its tables.
    fn write_answer(&mut self, claim: &mut Claim);
}

/// A run that the kernel has accepted. The answers of one search share their trees.
#[derive(Clone, Debug)]
pub(super) struct CheckedRun {
    trees: Arc<Vec<DecisionTree>>,
    steps: u64,
    choices: Vec<u32>,
}

impl CheckedRun {
    /// The calls that it evaluates, which are what an engine counts.
    pub fn calls(&self) -> u64 {
        self.steps - self.choices.len() as u64
    }

    pub fn certificate(&self, claim: &Claim) -> RunCertificate {
        let run = Run {
            trees: self.trees.to_vec(),
            fuel: self.steps,
            choices: self.choices.clone(),
        };
        RunCertificate::new(claim.clone(), run)
    }
}

/// What the answers of one search have in common.
#[derive(Default)]
pub(super) struct RunChecker {
    /// The claim of the last answer. Once nobody else holds it, the next answer takes its place.
    last: Option<Arc<Certificate>>,
    /// Made for the first answer that is checked.
    machine: Option<(Machine, Arc<Vec<DecisionTree>>)>,
}

impl RunChecker {
    /// The claim of the engine's last refutation, in a certificate without a proof.
    pub fn claim(&mut self, engine: &mut dyn Runs) -> Arc<Certificate> {
        let problem = engine.problem();
        let mut certificate = match self.last.take().and_then(Arc::into_inner) {
            Some(mut certificate) => {
                let own = &mut certificate.claim.problem;
                own.terms.truncate(problem.terms.len());
                own.variables.truncate(problem.variables.len());
                certificate
            }
            None => {
                let claim = Claim::new(Logic::Gorc, problem.clone(), Vec::new());
                Certificate::new(claim, Proof::default())
            }
        };
        engine.write_answer(&mut certificate.claim);
        self.last.insert(Arc::new(certificate)).clone()
    }

    /// Replays the engine's last refutation, whose claim this is. It is `None` if the kernel does not accept that.
    pub fn check(
        &mut self,
        engine: &dyn Runs,
        claim: &Claim,
        budget: &mut Budget,
    ) -> Result<Option<CheckedRun>, Status> {
        // The search has evaluated each call of the run at some time.
        let calls = budget.steps().saturating_mul(engine.calls_per_step());
        let fuel = calls.saturating_add(engine.choices().len() as u64);
        let mut limit = None;
        let mut go_on = || {
            limit = budget.poll().err();
            limit.is_none()
        };
        let outcome = self.replay(engine, claim, fuel, &mut go_on);
        match limit {
            Some(status) => Err(status),
            None => Ok(outcome.ok()),
        }
    }

    fn replay(
        &mut self,
        engine: &dyn Runs,
        claim: &Claim,
        fuel: u64,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<CheckedRun, Stop> {
        let (machine, trees) = match &mut self.machine {
            Some(made) => made,
            none => {
                let trees = engine.trees();
                none.insert((Machine::new(claim, &trees, go_on)?, Arc::new(trees)))
            }
        };
        let choices = engine.choices();
        let terms = &claim.problem.terms;
        Ok(CheckedRun {
            steps: machine.replay(choices, fuel, terms, &claim.answer, go_on)?,
            trees: trees.clone(),
            choices: choices.to_vec(),
        })
    }
}
