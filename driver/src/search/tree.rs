//! Walks the search tree of a calculus, depth first, breadth first or fairly.

use std::collections::VecDeque;

use narrowcert_certs::Certificate;
use narrowcert_kernel::Claim;
use smallvec::SmallVec;

use super::agenda::Agenda;
use super::fair::Fair;
use super::guide::Guide;
use super::repeats::Repeats;
use super::{Budget, Engine, Event, Fault, Observer, Status, Stepper};
use crate::goal::Bookmark;
use crate::{Options, Order, Step};

/// The stepper, with what every order of search does around a step.
pub(super) struct Explorer {
    pub(super) stepper: Stepper,
    guide: Option<Guide>,
    repeats: Option<Repeats>,
    observer: Option<Observer>,
    pub(super) agenda: Agenda,
}

impl Explorer {
    fn report(&mut self, event: Event) {
        if let Some(observer) = &mut self.observer {
            observer(event, &self.stepper);
        }
    }

    /// The steps from this goal, or `None` if it is solved.
    pub(super) fn expand(&mut self, budget: &mut Budget) -> Option<Vec<Step>> {
        let selected = self.stepper.selected();
        if selected.is_some_and(|selected| self.agenda.suspends(&self.stepper, selected, budget)) {
            return Some(Vec::new());
        }
        let steps = selected.map(|selected| self.agenda.at_once(self.stepper.steps(selected)));
        match &steps {
            None => self.report(Event::Solved),
            Some(steps) if steps.is_empty() => self.report(Event::Failed),
            Some(steps) => {
                let mut labels: SmallVec<[&str; 8]> = steps.iter().map(Step::label).collect();
                labels.sort_unstable();
                labels.dedup();
                budget.widest = budget.widest.max(labels.len());
            }
        }
        steps
    }

    /// Applies a step, and says whether the branch goes on.
    pub(super) fn take(&mut self, step: Step, budget: &mut Budget) -> Result<bool, Status> {
        budget.spend_on(&step.inference)?;
        let fails = step.fails;
        let binds = step.bindings().next().is_some();
        self.stepper.apply(step);
        self.agenda.has_taken(&self.stepper.goal);
        self.report(Event::Reached);
        let is_cut = binds
            && self
                .guide
                .as_ref()
                .is_some_and(|guide| !guide.allows(&self.stepper.goal));
        if fails || is_cut {
            self.report(if fails { Event::Failed } else { Event::Cut });
            return Ok(false);
        }
        match &mut self.repeats {
            Some(repeats) => Ok(!repeats.is_repeat(&self.stepper.goal)),
            None => Ok(true),
        }
    }
}

enum Frontier {
    Fair(Box<Fair>),
    /// The depth of each goal that has steps left, and the first of them. The steps are made again when needed.
    DepthFirst(Vec<(u32, u32)>),
    BreadthFirst(VecDeque<Bookmark>),
}

struct TreeSearch {
    explorer: Explorer,
    frontier: Frontier,
}

pub(crate) fn tree_search(stepper: Stepper, options: &Options) -> Box<dyn Engine> {
    let guide = options
        .towards
        .as_ref()
        .map(|target| Guide::new(stepper.goal.program(), target));
    let frontier = match options.order {
        Order::Fair => Frontier::Fair(Box::new(Fair::new())),
        Order::DepthFirst => Frontier::DepthFirst(vec![(0, 0)]),
        Order::BreadthFirst => Frontier::BreadthFirst([Bookmark::default()].into()),
    };
    let agenda = Agenda::new(options.order);
    Box::new(TreeSearch {
        explorer: Explorer {
            stepper,
            guide,
            repeats: options.skips_repeats.then(Repeats::default),
            observer: None,
            agenda,
        },
        frontier,
    })
}

fn depth_first(
    explorer: &mut Explorer,
    choices: &mut Vec<(u32, u32)>,
    budget: &mut Budget,
) -> Result<(), Status> {
    loop {
        if let Some(status) = explorer.agenda.stopped {
            return Err(status);
        }
        let (depth, next) = choices.pop().ok_or(Status::Exhausted)?;
        explorer.stepper.goal.rewind(depth as usize);
        let Some(steps) = explorer.expand(budget) else {
            return Ok(());
        };
        let count = steps.len() as u32;
        for (position, step) in (0..).zip(steps).skip(next as usize) {
            if explorer.take(step, budget)? {
                if position + 1 < count {
                    choices.push((depth, position + 1));
                }
                choices.push((depth + 1, 0));
                break;
            }
            explorer.stepper.undo();
        }
    }
}

fn breadth_first(
    explorer: &mut Explorer,
    queue: &mut VecDeque<Bookmark>,
    budget: &mut Budget,
) -> Result<(), Status> {
    loop {
        queue.extend(explorer.resume(budget, queue.is_empty())?);
        explorer
            .stepper
            .goal
            .go_to(&queue.pop_front().ok_or(Status::Exhausted)?);
        let Some(steps) = explorer.expand(budget) else {
            return Ok(());
        };
        for step in steps {
            if explorer.take(step, budget)? {
                queue.push_back(explorer.stepper.goal.bookmark());
            }
            explorer.stepper.undo();
        }
    }
}

impl Engine for TreeSearch {
    fn advance(&mut self, budget: &mut Budget) -> Result<(), Status> {
        let outcome = match &mut self.frontier {
            Frontier::Fair(fair) => fair.advance(&mut self.explorer, budget),
            Frontier::DepthFirst(choices) => depth_first(&mut self.explorer, choices, budget),
            Frontier::BreadthFirst(queue) => breadth_first(&mut self.explorer, queue, budget),
        };
        match outcome {
            Err(Status::Exhausted) if self.explorer.stepper.has_left_out.get() => {
                Err(Status::StepLimit)
            }
            outcome => outcome,
        }
    }

    fn length(&self) -> u64 {
        self.explorer.stepper.goal.depth() as u64
    }

    fn claim(&mut self) -> Claim {
        self.explorer.stepper.claim()
    }

    fn certificate(&mut self, _: &mut Budget) -> Result<Result<Certificate, Fault>, Status> {
        Ok(self.explorer.stepper.certificate())
    }

    fn observe(&mut self, observer: Observer) {
        self.explorer.observer = Some(observer);
    }
}
