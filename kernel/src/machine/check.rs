//! The judgements "this run solves the goal" and "this tree of runs covers every solution".

use super::compile::Code;
use super::heap::Heap;
use super::meter::{GoOn, Meter};
use super::output::{AllSolutionsVerdict, Halt, Stop};
use super::state::{Event, Fork, Mark, State};
use super::{AllSolutions, Bindings, DecisionTree, End, Leaf, Run, RunTree};
use crate::checker::Checker;
use crate::reason::{Reason, entry, require};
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
    let mut listed = tree.ends.iter().copied();
    let next = |_: &Leaf| listed.next();
    let (verdict, used) = grow_tree(claim, &tree.trees, tree.fuel, next, go_on)?;
    if used.len() < tree.ends.len() {
        let halt = Halt::from(Reason::EndsLeftOver);
        return Err(halt.at(Place::Run, &claim.claim.problem));
    }
    Ok(verdict)
}

/// As [`check_tree`], for a producer that does not know the ends yet. At each branch that solves the
/// goal it proposes some, and the first that fits is taken. Those are returned.
pub fn grow_tree<'a, Ends: IntoIterator<Item = End>>(
    claim: &'a AllSolutions,
    trees: &[DecisionTree],
    fuel: u64,
    propose: impl FnMut(&Leaf) -> Ends,
    go_on: GoOn,
) -> Result<(AllSolutionsVerdict<'a>, Vec<End>), Stop> {
    let mut machine = Machine::with_answers(&claim.claim, &claim.answers, trees, go_on)?;
    let mut meter = Meter::new(fuel, go_on);
    match machine.explore(claim, propose, &mut meter) {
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
    /// that solves the goal.
    fn explore<Ends: IntoIterator<Item = End>>(
        &mut self,
        claim: &AllSolutions,
        mut propose: impl FnMut(&Leaf) -> Ends,
        meter: &mut Meter,
    ) -> Result<Vec<End>, Halt> {
        let mut ends = Vec::new();
        let mut open: Vec<OpenFork> = Vec::new();
        // The collector leaves alone what lies below a mark, and so does not move the ground terms.
        self.state.mark();
        self.state.start(&self.code)?;
        loop {
            let event = self.state.advance(&self.code, meter)?;
            if let Event::Solved = event {
                let proposed = propose(&self.leaf());
                let Some(end) = self.first_that_closes(claim, proposed, meter)? else {
                    return Err(Reason::NotCovered { branch: ends.len() }.into());
                };
                ends.push(end);
            }
            let (fork, alternative) = match event {
                Event::Fork(fork) => (fork, 0),
                Event::Solved | Event::Failed => {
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

    fn first_that_closes(
        &self,
        claim: &AllSolutions,
        proposed: impl IntoIterator<Item = End>,
        meter: &mut Meter,
    ) -> Result<Option<End>, Halt> {
        let terms = &claim.claim.problem.terms;
        for end in proposed {
            let End::Answer(position) = end;
            let answer = entry("answer", &claim.answers, position as usize)?;
            if self.leaf().is_covered_by(terms, answer, meter)? {
                return Ok(Some(end));
            }
        }
        Ok(None)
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
