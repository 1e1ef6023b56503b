//! The goals that a search has put aside: those that wait for the constraint solvers (Marin 2000, §6.4.1), and the
//! later disjuncts of a sequential OR (§7.2.2).

use std::time::Duration;

use narrowcert_constraints::Ask;

use super::tree::Explorer;
use super::{Budget, Status, Stepper};
use crate::goal::Bookmark;
use crate::{EquationId, Goal, Order, Step};

/// How long a search with nothing else to do waits before it looks at its limits again.
const PATIENCE: Duration = Duration::from_millis(10);
/// With this many goals waiting for the solvers, the search waits too: it would only bury them under deeper ones.
const BACKLOG: usize = 64;

#[derive(Default)]
pub(super) struct Agenda {
    /// A depth-first search keeps its order: it waits where it is, and takes every choice in sequence anyway.
    is_depth_first: bool,
    /// The limit that such a search has reached while it waited.
    pub(super) stopped: Option<Status>,
    asking: Vec<(Bookmark, Ask)>,
    /// Goals that a sequential OR has led to. When the search has left one for good, the next disjunct is due.
    disjuncts: Vec<Bookmark>,
    /// The turns until the disjuncts are looked through, which keeps the cost of that constant for each turn.
    countdown: usize,
}

impl Agenda {
    pub(super) fn new(order: Order) -> Agenda {
        Agenda {
            is_depth_first: order == Order::DepthFirst,
            ..Agenda::default()
        }
    }

    /// Whether the steps on the selected equation cannot be had now.
    pub(super) fn suspends(
        &mut self,
        stepper: &Stepper,
        selected: EquationId,
        budget: &mut Budget,
    ) -> bool {
        let Some(ask) = stepper.rules.awaited(&stepper.goal, selected) else {
            return false;
        };
        while self.is_depth_first && ask.reply().is_none() && self.stopped.is_none() {
            ask.work(PATIENCE);
            self.stopped = budget.poll().err();
        }
        let is_waiting = ask.reply().is_none();
        if is_waiting {
            self.asking.push((stepper.goal.bookmark(), ask));
        }
        is_waiting
    }

    /// Those of the steps that the search takes side by side.
    pub(super) fn at_once(&self, mut steps: Vec<Step>) -> Vec<Step> {
        if !self.is_depth_first
            && steps
                .first()
                .is_some_and(|step| step.inference().is_sequential)
        {
            steps.truncate(1);
        }
        steps
    }

    pub(super) fn has_taken(&mut self, goal: &Goal) {
        if !self.is_depth_first
            && goal
                .derivation()
                .next_back()
                .is_some_and(|step| step.inference().is_sequential)
        {
            self.disjuncts.push(goal.bookmark());
        }
    }
}

impl Explorer {
    /// The goals that can go on now. A search that is idle waits for one, unless none is left.
    pub(super) fn resume(
        &mut self,
        budget: &mut Budget,
        is_idle: bool,
    ) -> Result<Vec<Bookmark>, Status> {
        let mut ready = Vec::new();
        let mut patience = Duration::ZERO;
        self.agenda.countdown = self.agenda.countdown.saturating_sub(1);
        if is_idle || self.agenda.countdown == 0 {
            self.agenda.countdown = self.agenda.disjuncts.len() / 4;
            self.next_disjuncts(budget, &mut ready)?;
        }
        while let Some((_, ask)) = self.agenda.asking.first() {
            ask.work(patience);
            ready.extend(
                self.agenda
                    .asking
                    .extract_if(.., |(_, ask)| ask.reply().is_some())
                    .map(|(goal, _)| goal),
            );
            if !ready.is_empty() || (!is_idle && self.agenda.asking.len() < BACKLOG) {
                break;
            }
            budget.poll()?;
            patience = PATIENCE;
        }
        Ok(ready)
    }

    fn next_disjuncts(
        &mut self,
        budget: &mut Budget,
        ready: &mut Vec<Bookmark>,
    ) -> Result<(), Status> {
        // The inner ones come later in the list, and keep those around them from being deserted.
        for position in (0..self.agenda.disjuncts.len()).rev() {
            let goal = &mut self.stepper.goal;
            goal.retreat();
            if !goal.is_deserted(&self.agenda.disjuncts[position]) {
                continue;
            }
            goal.go_to(&self.agenda.disjuncts.remove(position));
            let Some((selected, choice)) = goal
                .derivation()
                .next_back()
                .map(|step| (step.selected, step.choice))
            else {
                continue;
            };
            goal.undo();
            if let Some(step) = self
                .stepper
                .steps(selected)
                .into_iter()
                .nth(choice as usize + 1)
                && self.take(step, budget)?
            {
                ready.push(self.stepper.goal.bookmark());
            }
        }
        Ok(())
    }
}
