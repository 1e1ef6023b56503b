//! The judgements "this run solves the goal" and "this tree of runs covers every solution".

use super::compile::Code;
use super::guide::Listed;
use super::heap::Heap;
use super::meter::{GoOn, Meter};
use super::output::{AllSolutionsVerdict, Halt, Stop};
use super::state::{Event, Fork, Mark, State};
use super::{AllSolutions, Bindings, DecisionTree, End, Guide, Leaf, Run, RunTree};
use crate::checker::Checker;
use crate::reason::{Reason, entry, require};
use crate::refutation::{Fuel, Interpretation, Model};
use crate::{
    Claim, Dialect, Logic, Place, Problem, Proof, Role, TermId, Terms, VariableId, Verdict,
};

/// Checks that `run` solves the goal of `claim`, with its answer.
pub fn check_run<'a>(claim: &'a Claim, run: &Run, go_on: GoOn) -> Result<Verdict<'a>, Stop> {
    let mut machine = Machine::new(claim, &run.trees, go_on)?;
    let terms = &claim.problem.terms;
    let steps = machine.replay(&run.choices, run.fuel, terms, &claim.answer, go_on)?;
    Ok(Verdict {
        claim,
        proof_steps: usize::try_from(steps).unwrap_or(usize::MAX),
        strict: true,
        conditional: false,
    })
}

/// Checks that each solution of the goal in GORC is an instance of one of the answers.
pub fn check_tree<'a>(
    claim: &'a AllSolutions,
    tree: &RunTree,
    go_on: GoOn,
) -> Result<AllSolutionsVerdict<'a>, Stop> {
    let listed = &mut Listed(&tree.ends);
    let (verdict, used) = grow_tree(claim, &tree.trees, &tree.models, tree.fuel, listed, go_on)?;
    if used.len() < tree.ends.len() {
        let halt = Halt::from(Reason::EndsLeftOver);
        return Err(halt.at(Place::Run, &claim.claim.problem));
    }
    Ok(verdict)
}

/// As [`check_tree`], for a producer that does not know the ends yet. They are returned.
pub fn grow_tree<'a>(
    claim: &'a AllSolutions,
    trees: &[DecisionTree],
    models: &[Model],
    fuel: u64,
    guide: &mut impl Guide,
    go_on: GoOn,
) -> Result<(AllSolutionsVerdict<'a>, Vec<End>), Stop> {
    let problem = &claim.claim.problem;
    let mut machine = Machine::with_answers(&claim.claim, &claim.answers, trees, go_on)?;
    let mut for_models = Fuel::default();
    let checked = |model| Interpretation::new(problem, model, &mut for_models);
    let models: Result<Vec<_>, _> = models.iter().map(checked).collect();
    let models = models.map_err(|reason| Halt::from(reason).at(Place::Refutation, problem))?;
    let mut meter = Meter::new(fuel, go_on);
    match machine.explore(claim, &models, guide, &mut meter) {
        Ok(ends) => {
            let steps = meter.steps();
            Ok((AllSolutionsVerdict { claim, steps }, ends))
        }
        Err(halt) => Err(halt.at(Place::Run, &claim.claim.problem)),
    }
}

/// A program and a goal that have been checked, with their decision trees. It replays any number of
/// runs, each in time that does not depend on the size of the program.
pub struct Machine {
    code: Code,
    /// Between runs, it holds the program's ground terms and nothing else.
    state: State,
}

/// A fork that has alternatives left.
struct OpenFork {
    fork: Fork,
    mark: Mark,
    next: usize,
}

impl Machine {
    /// Checks that the claim is well formed, and that the trees are decision trees for its rules.
    pub fn new(claim: &Claim, trees: &[DecisionTree], go_on: GoOn) -> Result<Machine, Stop> {
        Machine::with_answers(claim, &[], trees, go_on)
    }

    fn with_answers(
        claim: &Claim,
        answers: &[Bindings],
        trees: &[DecisionTree],
        go_on: GoOn,
    ) -> Result<Machine, Stop> {
        let mut place = Place::Claim;
        well_formed(claim, answers, &mut place)
            .map_err(|reason| Halt::from(reason).at(place, &claim.problem))?;
        let mut heap = Heap::default();
        let code = Code::new(&claim.problem, trees, &mut heap, &mut Meter::new(0, go_on))?;
        let state = State::new(heap);
        Ok(Machine { code, state })
    }

    /// Checks that the choices lead to `answer` within the fuel, and returns the number of steps. The
    /// answer's terms may be in a table of their own, over the same symbols and further variables.
    pub fn replay(
        &mut self,
        choices: &[u32],
        fuel: u64,
        terms: &Terms,
        answer: &[(VariableId, TermId)],
        go_on: GoOn,
    ) -> Result<u64, Stop> {
        let mut meter = Meter::new(fuel, go_on);
        let mark = self.state.mark();
        let outcome = self.follow(choices, terms, answer, &mut meter);
        self.state.restore(mark);
        match outcome {
            Ok(()) => Ok(meter.steps()),
            // The reasons of a run show no terms.
            Err(halt) => Err(halt.at(Place::Run, &Problem::new(Dialect::FirstOrder))),
        }
    }

    fn follow(
        &mut self,
        choices: &[u32],
        terms: &Terms,
        answer: &[(VariableId, TermId)],
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        self.state.start(&self.code)?;
        let mut made = 0;
        loop {
            match self.state.advance(&self.code, meter)? {
                Event::Fork(fork) => {
                    let &choice = entry("choice", choices, made)?;
                    made += 1;
                    meter.step()?;
                    self.state.take(fork, choice as usize, &self.code)?;
                }
                Event::Failed => return Err(Reason::RunFails { choices: made }.into()),
                Event::Solved => break,
                Event::Due => meter.stop_after(None),
            }
        }
        require!(made == choices.len(), Reason::ChoicesLeftOver.into());
        require!(
            self.leaf().yields(terms, answer, meter)?,
            Reason::AnotherAnswer.into()
        );
        Ok(())
    }

    /// Takes every alternative of every fork, depth first, and returns what has closed each branch
    /// that does not fail.
    fn explore(
        &mut self,
        claim: &AllSolutions,
        models: &[Interpretation],
        guide: &mut impl Guide,
        meter: &mut Meter,
    ) -> Result<Vec<End>, Halt> {
        let mut ends = Vec::new();
        let mut calls_at_last_end = 0;
        let mut open: Vec<OpenFork> = Vec::new();
        // The collector leaves alone what lies below a mark, and so does not move the ground terms.
        self.state.mark();
        self.state.start(&self.code)?;
        meter.stop_after(guide.calls_before_model());
        loop {
            let event = self.state.advance(&self.code, meter)?;
            let end = match event {
                Event::Solved => {
                    let covering = self.first_that_covers(claim, guide, meter)?;
                    let branch = ends.len();
                    Some(End::Answer(covering.ok_or(Reason::NotCovered { branch })?))
                }
                Event::Due => {
                    let Some(model) = self.refuting_model(models, guide, meter)? else {
                        meter.stop_after(guide.calls_before_model());
                        continue;
                    };
                    let calls = meter.calls() - calls_at_last_end;
                    Some(End::Refuted { calls, model })
                }
                Event::Fork(_) | Event::Failed => None,
            };
            if let Some(end) = end {
                ends.push(end);
                calls_at_last_end = meter.calls();
                meter.stop_after(guide.calls_before_model());
            }
            let (fork, alternative) = match event {
                Event::Fork(fork) => (fork, 0),
                Event::Solved | Event::Failed | Event::Due => {
                    let Some(last) = open.pop() else {
                        return Ok(ends);
                    };
                    self.state.restore(last.mark);
                    (last.fork, last.next)
                }
            };
            let next = alternative + 1;
            if next < fork.alternatives {
                let mark = self.state.mark();
                open.push(OpenFork { fork, mark, next });
            }
            meter.step()?;
            self.state.take(fork, alternative, &self.code)?;
        }
    }

    fn first_that_covers(
        &self,
        claim: &AllSolutions,
        guide: &mut impl Guide,
        meter: &mut Meter,
    ) -> Result<Option<u32>, Halt> {
        let terms = &claim.claim.problem.terms;
        let leaf = self.leaf();
        for position in guide.answers(&leaf) {
            let answer = entry("answer", &claim.answers, position as usize)?;
            if leaf.is_covered_by(terms, answer, meter)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// The model that the guide names, if any. It must refute the pending equations.
    fn refuting_model(
        &self,
        models: &[Interpretation],
        guide: &mut impl Guide,
        meter: &mut Meter,
    ) -> Result<Option<u32>, Halt> {
        let pending = self.state.pending(meter)?;
        let Some(position) = guide.model(&pending) else {
            return Ok(None);
        };
        let model = entry("model", models, position as usize)?;
        let mut fuel = Fuel::default();
        require!(
            model.refutes(&pending.terms, &pending.goal, &mut fuel)?,
            Reason::NotRefuted.into()
        );
        meter.work(fuel.spent() as usize)?;
        Ok(Some(position))
    }

    fn leaf(&self) -> Leaf<'_> {
        Leaf {
            state: &self.state,
            code: &self.code,
        }
    }
}

/// Requires a claim of GORC, whose further `answers` could each be its own. Keeps `place` at the fault.
fn well_formed(claim: &Claim, answers: &[Bindings], place: &mut Place) -> Result<(), Reason> {
    require!(claim.logic == Logic::Gorc, Reason::RunOutsideGorc);
    // The machine would take `1 / 0` for a value, and `1 + 1` for another than `2`.
    for symbol in &claim.problem.symbols {
        require!(
            symbol.role != Role::External,
            Reason::RunWithExternal {
                name: symbol.name.clone()
            }
        );
    }
    let no_proof = Proof::default();
    let mut checker = Checker::new(claim, &no_proof)?;
    let outcome = checker.well_formed_claim();
    *place = checker.place;
    outcome?;
    for answer in answers {
        checker.answer(answer)?;
    }
    Ok(())
}
