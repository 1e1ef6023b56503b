//! A goal and a calculus, stepped one rule at a time: by the search, by a replay, or by hand.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::rc::Rc;

use narrowcert_certs::{Certificate, Derivation};
use narrowcert_kernel::{Claim, Problem};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Answer, Fault, Judge, NoAnswer};
use crate::proving::{Prover, Unjustified};
use crate::{
    Calculus, Description, EquationId, Goal, Options, Program, Refusal, Rules, Selecting,
    Selection, Step, Steps,
};

/// A derivation that is built, and taken back, one step at a time.
pub struct Stepper {
    pub(crate) description: &'static Description,
    pub(crate) rules: Box<dyn Rules>,
    pub(crate) goal: Goal,
    selection: Selection,
    recorded: Vec<String>,
    judge: Judge,
    /// Whether some goal had too many steps to list.
    pub(super) has_left_out: Cell<bool>,
}

impl Stepper {
    /// Starts at the problem's goal.
    pub fn new(
        calculus: &dyn Calculus,
        problem: Rc<Problem>,
        options: &Options,
    ) -> Result<Stepper, Refusal> {
        Stepper::over(
            calculus,
            calculus.description().admit(problem, options)?,
            options,
        )
    }

    pub(crate) fn over<C: Calculus + ?Sized>(
        calculus: &C,
        mut program: Program,
        options: &Options,
    ) -> Result<Stepper, Refusal> {
        let rules = calculus.rules(&mut program, options)?;
        let equations = rules.start(&program);
        let (goal, selection) = (
            Goal::new(Rc::new(program), equations),
            options.selection.clone(),
        );
        Ok(Stepper {
            description: calculus.description(),
            rules,
            goal,
            selection,
            recorded: options.recorded(),
            judge: Judge::new(calculus.description(), options),
            has_left_out: Cell::new(false),
        })
    }

    /// The goal reached.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The equation that the options select, or `None` if the goal is solved.
    pub fn selected(&self) -> Option<EquationId> {
        let (goal, default) = (&self.goal, self.rules.select(&self.goal)?);
        let selectable = |&equation: &EquationId| self.rules.selectable(goal, equation);
        let chosen = match &self.selection {
            Selection::Default | Selection::Named(_) => None,
            Selection::Leftmost => goal.open().find(selectable),
            Selection::Rightmost => goal.open_reversed().find(selectable),
            Selection::Random(seed) => {
                let candidates: Vec<EquationId> = goal.open().filter(selectable).collect();
                let draw = FxBuildHasher.hash_one((seed, goal.depth(), goal.created())) as usize;
                candidates
                    .get((draw >> 8) % candidates.len().max(1))
                    .copied()
            }
            Selection::Positions(positions) => positions
                .get(goal.depth())
                .and_then(|n| goal.open().nth(n.checked_sub(1)?)),
        };
        chosen.or(Some(default))
    }

    /// The steps that the calculus allows on an equation, whether or not its strategy would select it.
    pub fn steps(&self, equation: EquationId) -> Vec<Step> {
        let mut found: Vec<Step> = Vec::new();
        let is_fixed = self.description.selecting == Selecting::Fixed;
        if self.goal.is_open(equation)
            && !(is_fixed && self.rules.select(&self.goal) != Some(equation))
        {
            let mut steps = Steps::new(&self.goal, equation, &mut found);
            self.rules.steps(&mut steps);
            self.has_left_out
                .set(self.has_left_out.get() || steps.is_partial);
        }
        if found.len() > 1 {
            let mut counts = FxHashMap::with_capacity_and_hasher(found.len(), FxBuildHasher);
            for step in &mut found {
                let count = counts
                    .entry((step.inference.label, step.variant().map(|v| v.rule)))
                    .or_insert(0);
                (step.choice, *count) = (*count, *count + 1);
            }
        }
        found.retain(|step| !step.is_pruned);
        found
    }

    /// Applies one of the steps that [`steps`](Self::steps) gave for this goal.
    pub fn apply(&mut self, step: Step) {
        self.goal.apply(step);
    }

    /// Takes back the last step, if there is one.
    pub fn undo(&mut self) {
        self.goal.undo();
    }

    /// Whether the last step was a failure rule.
    pub fn has_failed(&self) -> bool {
        self.goal.derivation().next_back().is_some_and(Step::fails)
    }

    /// What the derivation claims, if the goal is solved.
    pub fn claim(&self) -> Claim {
        self.prover().claim()
    }

    pub(crate) fn prover(&self) -> Prover<'_> {
        Prover::new(&self.goal, &*self.rules, self.description.logic)
    }

    /// The answer of a solved goal, judged as a search judges it. The kernel is left out unless `checks`.
    pub fn answer(&self, checks: bool) -> Result<Answer, NoAnswer> {
        let certificate = self.certificate().map_err(NoAnswer::Fault)?;
        self.judge
            .answer(certificate, checks, self.goal.depth() as u64)
    }

    /// The same for a search that does not check, and so builds no proof unless it must.
    pub(crate) fn unchecked_answer(&self) -> Result<Answer, NoAnswer> {
        let claim = self.claim();
        if self.judge.needs_proof(&claim) {
            return self.answer(false);
        }
        let certificate = Certificate::new(claim, Default::default());
        self.judge
            .answer(certificate, false, self.goal.depth() as u64)
    }

    /// Folds the derivation of a solved goal into a certificate, which the kernel has yet to check.
    pub fn certificate(&self) -> Result<Certificate, Fault> {
        let mut derivation = Derivation::default();
        (derivation.calculus, derivation.options) =
            (self.description.name.to_owned(), self.recorded.clone());
        self.prover()
            .certificate(derivation)
            .map_err(|Unjustified { position, error }| {
                let step = self
                    .goal
                    .derivation()
                    .nth(position)
                    .map(|step| (position, step.inference.label.to_owned()));
                let (claim, derivation) = self.prover().outline();
                let mut certificate = Certificate::new(claim, Default::default());
                let derivation = certificate.derivation.insert(derivation);
                derivation.calculus = self.description.name.to_owned();
                derivation.options.extend_from_slice(&self.recorded);
                Fault::new(certificate, step, format!("no proof can be built: {error}"))
            })
    }
}
