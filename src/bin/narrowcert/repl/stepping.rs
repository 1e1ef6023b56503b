//! A derivation that the user builds by choosing among the applicable rules.

use narrowcert::calculi::{EquationId, Stepper, Task, Tracer};
use narrowcert::certs::{Snapshot, Trace, TraceStep};
use narrowcert::syntax::{Numerals, Printer};
use narrowcert::wording::count;

use crate::output::{Failure, say};
use crate::process::is_interrupted;

pub struct Stepping {
    pub stepper: Stepper,
    tracer: Tracer,
    taken: Vec<TraceStep>,
    /// The equation that the user has selected in this goal, in place of the calculus's.
    chosen: Option<EquationId>,
    numerals: Option<Numerals>,
}

impl Stepping {
    pub fn new(task: &Task, numerals: Option<&Numerals>) -> Result<Stepping, Failure> {
        let stepper = Stepper::new(&task.owned_calculus(), task.problem.clone(), task.options())?;
        let tracer = Tracer::new(&stepper);
        let numerals = numerals.cloned();
        Ok(Stepping {
            stepper,
            tracer,
            taken: Vec::new(),
            chosen: None,
            numerals,
        })
    }

    pub fn depth(&self) -> usize {
        self.taken.len()
    }

    pub fn is_solved(&self) -> bool {
        !self.stepper.has_failed() && self.stepper.selected().is_none()
    }

    fn selected(&self) -> Option<EquationId> {
        self.chosen
            .or_else(|| self.stepper.selected())
            .filter(|_| !self.stepper.has_failed())
    }

    fn goal(&mut self) -> Snapshot {
        self.tracer.snapshot(&self.stepper, self.selected())
    }

    fn text(&mut self, print: impl FnOnce(&Printer<'_>) -> String) -> String {
        print(&Printer::new(self.tracer.problem(&self.stepper)).numerals(self.numerals.as_ref()))
    }

    fn goal_text(&mut self) -> String {
        let goal = self.goal();
        if self.stepper.has_failed() {
            "failure".to_owned()
        } else {
            self.text(|printer| goal.to_text(printer))
        }
    }

    fn back(&mut self) {
        self.stepper.undo();
        self.tracer.went_back(&self.stepper);
    }

    /// Prints the goal, and each step on its selected equation with the goal that it leads to.
    pub fn show(&mut self) {
        say(self.goal_text());
        let steps = self
            .selected()
            .map_or_else(Vec::new, |selected| self.stepper.steps(selected));
        if steps.is_empty() && !self.is_solved() {
            say(match self.chosen {
                Some(_) => "% no rule applies to this equation; :select takes another",
                None => "% this branch has no answer; :undo goes back",
            });
        }
        let chosen = self.chosen.take();
        for (number, step) in (1..).zip(steps) {
            self.stepper.apply(step);
            let step = self.tracer.last_step(&self.stepper);
            let step = self.text(|printer| step.to_text(printer));
            let goal = self.goal_text();
            say(format_args!("{number:3}  {step}\n       ⇒ {goal}"));
            self.back();
        }
        self.chosen = chosen;
    }

    /// Takes one of the steps that were shown, counted from 1.
    pub fn take(&mut self, number: usize) -> Result<(), Failure> {
        let steps = self
            .selected()
            .map_or_else(Vec::new, |selected| self.stepper.steps(selected));
        let offered = count(steps.len(), "step");
        let step = number
            .checked_sub(1)
            .and_then(|position| steps.into_iter().nth(position));
        let step =
            step.ok_or_else(|| format!("there is no step {number}: this goal has {offered}"))?;
        self.taken.push(self.tracer.apply(&mut self.stepper, step));
        self.chosen = None;
        Ok(())
    }

    /// Takes steps for as long as the selected equation has exactly one, and prints each.
    pub fn take_forced(&mut self) -> Result<(), Failure> {
        /// A run of forced steps may have no end.
        const MOST: usize = 200;
        let mut taken = 0;
        while self
            .selected()
            .is_some_and(|it| self.stepper.steps(it).len() == 1)
            && !is_interrupted()
        {
            if taken == MOST {
                say(format_args!("% {MOST} steps were forced; :forced goes on"));
                break;
            }
            self.take(1)?;
            taken += 1;
            let step = self.taken[self.depth() - 1].clone();
            let step = self.text(|printer| step.to_text(printer));
            say(format_args!("% step {}: {step}", self.depth()));
        }
        if taken == 0 {
            say("% no step is forced");
        }
        Ok(())
    }

    pub fn undo(&mut self, steps: usize) -> Result<(), Failure> {
        let made = || format!("the derivation has {}", count(self.depth(), "step"));
        let left = self.depth().checked_sub(steps).ok_or_else(made)?;
        (0..steps).for_each(|_| self.back());
        self.taken.truncate(left);
        self.chosen = None;
        Ok(())
    }

    /// Selects an equation, counted from 1.
    pub fn select(&mut self, number: usize) -> Result<(), Failure> {
        let goal = self.stepper.goal();
        let length = || format!("the goal has {}", count(goal.open().count(), "equation"));
        self.chosen = Some(goal.open().nth(number - 1).ok_or_else(length)?);
        Ok(())
    }

    /// The derivation so far.
    pub fn trace(&mut self) -> String {
        let mut trace = Trace::default();
        trace.steps = self.taken.clone();
        trace.end = self.goal();
        if self.stepper.has_failed() {
            trace.end = Snapshot::default();
            trace
                .end
                .equations
                .push(vec![narrowcert::certs::Piece::Text("failure")]);
        }
        trace.problem = self.tracer.problem(&self.stepper).clone();
        trace.to_text(self.numerals.as_ref())
    }
}
