//! A goal and a calculus, stepped one rule at a time: by the search, by a replay, or by hand.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use narrowcert_certs::{Certificate, Derivation};
use narrowcert_kernel::{Claim, Problem};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Answer, Fault, Judge, NoAnswer};
use crate::options::RULE_FILE;
use crate::proving::{Prover, Unjustified};
use crate::{
    EquationId, Goal, Options, OwnedDescription, Program, Refusal, Rules, Selecting, Selection,
    Step, Steps,
};

/// A derivation that is built, and taken back, one step at a time.
pub struct Stepper {
    pub(crate) description: Arc<OwnedDescription>,
    pub(crate) rules: Box<dyn Rules>,
    pub(crate) goal: Goal,
    selection: Selection,
    /// The options, as a derivation records them.
    recorded: Vec<String>,
    judge: Judge,
    /// Whether some goal had too many steps to list.
    pub(super) has_left_out: Cell<bool>,
}

impl Stepper {
    /// Has the description admit the problem, and starts at its goal.
    pub(crate) fn start(
        description: Arc<OwnedDescription>,
        problem: Rc<Problem>,
        options: &Options,
        rules: impl FnOnce(&mut Program, &Options) -> Result<Box<dyn Rules>, Refusal>,
    ) -> Result<Stepper, Refusal> {
        let mut program = description.admit(problem, options)?;
        let rules = rules(&mut program, options)?;
        Ok(Stepper::over(description, rules, program, options))
    }

    /// Starts at the goal of the program that the rules were made for.
    pub(crate) fn over(
        description: Arc<OwnedDescription>,
        rules: Box<dyn Rules>,
        program: Program,
        options: &Options,
    ) -> Stepper {
        let equations = rules.start(&program);
        let mut recorded = options.recorded();
        for text in &description.rule_files {
            recorded.push(format!("{RULE_FILE} {text}"));
        }
        Stepper {
            judge: Judge::new(&description, options),
            description,
            rules,
            goal: Goal::new(Rc::new(program), equations),
            selection: options.selection.clone(),
            recorded,
            has_left_out: Cell::new(false),
        }
    }

    /// The goal reached.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The equation that the options select, or `None` if the goal is solved.
    pub fn selected(&self) -> Option<EquationId> {
        let goal = &self.goal;
        let default = self.rules.select(goal)?;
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
            if steps.is_partial {
                self.has_left_out.set(true);
            }
        }
        number_choices(&mut found);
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
        derivation.calculus = self.description.name.clone();
        derivation.options = self.recorded.clone();
        self.prover()
            .certificate(derivation)
            .map_err(|unjustified| self.fault(unjustified))
    }

    /// The fault has the claim and the derivation, with no proof.
    fn fault(&self, Unjustified { position, error }: Unjustified) -> Fault {
        let (claim, mut derivation) = self.prover().outline();
        derivation.calculus = self.description.name.clone();
        derivation.options.extend_from_slice(&self.recorded);
        let mut certificate = Certificate::new(claim, Default::default());
        certificate.derivation = Some(derivation);
        let step = self.goal.derivation().nth(position);
        let step = step.map(|step| (position, step.label().to_owned()));
        Fault::new(certificate, step, format!("no proof can be built: {error}"))
    }
}

/// Numbers the steps that have the same label and program rule, so that a derivation can say which it took.
fn number_choices(steps: &mut [Step]) {
    if steps.len() < 2 {
        return;
    }
    let mut counts = FxHashMap::with_capacity_and_hasher(steps.len(), FxBuildHasher);
    for step in steps {
        let rule = step.program_rule();
        let count = counts.entry((step.inference.label(), rule)).or_insert(0);
        step.choice = *count;
        *count += 1;
    }
}
