//! The fair search. Three queues rank the same open goals, and share the work in fixed proportions:
//!
//! 0. by the number of guesses, plus log₂ of the depth, the newest first among equals;
//! 1. by the bits of choice on the way there, plus log₂ of the depth;
//! 2. by age, so that every goal has its turn after a bounded wait.
//!
//! Forced steps cost nothing but depth. A step whose branch dies within a few more is no choice.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

use super::tree::Explorer;
use super::{Budget, Status};
use crate::Step;
use crate::goal::Bookmark;

/// Each queue's share of the work.
const SHARES: [u64; 3] = [4, 3, 1];
/// How many forced steps are run to see whether an alternative dies.
const LOOKAHEAD: usize = 24;
/// Among more alternatives than this, a guess is not worth looking into before its turn.
const WIDE: usize = 24;
/// The unit of [`OpenGoal::bits`].
const BIT: f32 = 16.0;

#[derive(Default)]
struct OpenGoal {
    place: Bookmark,
    /// The guessing steps on the way to it.
    guesses: u32,
    /// The sum of log₂ of the number of live alternatives at each choice on the way.
    bits: u32,
}

/// A goal's place in one queue. The first queue to reach the goal takes it.
struct Ticket {
    rank: (u32, i64),
    goal: Rc<Cell<Option<OpenGoal>>>,
}

impl Ord for Ticket {
    fn cmp(&self, other: &Ticket) -> Ordering {
        other.rank.cmp(&self.rank)
    }
}

impl PartialOrd for Ticket {
    fn partial_cmp(&self, other: &Ticket) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ticket {
    fn eq(&self, other: &Ticket) -> bool {
        self.rank == other.rank
    }
}

impl Eq for Ticket {}

#[derive(Default)]
pub(super) struct Fair {
    queues: [BinaryHeap<Ticket>; 3],
    work: [u64; 3],
    /// The queue whose turn it is.
    turn: usize,
    /// That queue's work at which its turn ends. Turns grow, since moving between distant goals takes time.
    turn_ends: u64,
    /// How many goals are waiting. Each has a ticket in every queue; the other tickets are spent.
    open: usize,
    /// How many goals have been queued.
    serial: i64,
    /// The solved goals that have yet to be given out.
    solved: VecDeque<Bookmark>,
    /// A limit that has been reached. It is reported after those goals.
    stopped: Option<Status>,
}

/// Where a run of forced steps ended.
enum ForcedRun {
    Dead,
    Solved,
    Choice(Vec<Step>),
    Paused,
}

fn run_forced(
    explorer: &mut Explorer,
    budget: &mut Budget,
    limit: usize,
    guesses: &mut u32,
) -> Result<ForcedRun, Status> {
    for _ in 0..limit {
        let Some(mut steps) = explorer.expand(budget) else {
            return Ok(ForcedRun::Solved);
        };
        if steps.len() > 1 {
            return Ok(ForcedRun::Choice(steps));
        }
        let Some(step) = steps.pop() else {
            return Ok(ForcedRun::Dead);
        };
        if step.guesses {
            *guesses += 1;
        }
        if !explorer.take(step, budget)? {
            return Ok(ForcedRun::Dead);
        }
    }
    Ok(ForcedRun::Paused)
}

impl Fair {
    pub(super) fn new() -> Fair {
        let mut fair = Fair::default();
        fair.push(OpenGoal::default());
        fair
    }

    fn push(&mut self, open: OpenGoal) {
        self.serial += 1;
        self.open += 1;
        let depth = (open.place.depth() + 1).ilog2();
        let ranks = [
            (open.guesses + depth, -self.serial),
            (open.bits / BIT as u32 + depth, -self.serial),
            (0, self.serial),
        ];
        let goal = Rc::new(Cell::new(Some(open)));
        for (queue, rank) in self.queues.iter_mut().zip(ranks) {
            queue.push(Ticket {
                rank,
                goal: goal.clone(),
            });
            if queue.len() > 3 * self.open + 64 {
                queue.retain(|ticket| {
                    let open = ticket.goal.take();
                    let is_open = open.is_some();
                    ticket.goal.set(open);
                    is_open
                });
            }
        }
    }

    fn pop(&mut self) -> Option<OpenGoal> {
        if self.work[self.turn] >= self.turn_ends {
            let queue = (0..SHARES.len()).min_by_key(|&queue| self.work[queue] / SHARES[queue])?;
            self.turn = queue;
            self.turn_ends = self.work[queue] + self.work[queue] / 8 + 16 * SHARES[queue];
        }
        let open = std::iter::from_fn(|| self.queues[self.turn].pop())
            .find_map(|ticket| ticket.goal.take())?;
        self.open -= 1;
        Some(open)
    }

    pub(super) fn advance(
        &mut self,
        explorer: &mut Explorer,
        budget: &mut Budget,
    ) -> Result<(), Status> {
        loop {
            if let Some(solved) = self.solved.pop_front() {
                explorer.stepper.goal.go_to(&solved);
                return Ok(());
            }
            if let Some(status) = self.stopped {
                return Err(status);
            }
            for place in explorer.resume(budget, self.open == 0)? {
                self.push(OpenGoal {
                    place,
                    ..OpenGoal::default()
                });
            }
            let open = self.pop().ok_or(Status::Exhausted)?;
            let distance = explorer.stepper.goal.go_to(&open.place);
            let before = budget.steps();
            self.stopped = self.explore(open, explorer, budget).err();
            self.work[self.turn] += 1 + (budget.steps() - before) + distance as u64 / 8;
        }
    }

    /// Follows a goal up to its next real choice, or for a stretch that grows with its depth.
    fn explore(
        &mut self,
        mut open: OpenGoal,
        explorer: &mut Explorer,
        budget: &mut Budget,
    ) -> Result<(), Status> {
        let end = open.place.depth() + open.place.depth() / 8 + 32;
        loop {
            let left = end.saturating_sub(explorer.stepper.goal.depth());
            let run = run_forced(explorer, budget, left, &mut open.guesses)?;
            open.place = explorer.stepper.goal.bookmark();
            let mut survivors = match run {
                ForcedRun::Choice(steps) => self.look_ahead(&open, steps, explorer, budget)?,
                ForcedRun::Paused => {
                    self.push(open);
                    return Ok(());
                }
                ForcedRun::Solved => {
                    self.solved.push_back(open.place);
                    return Ok(());
                }
                ForcedRun::Dead => return Ok(()),
            };
            if survivors.len() != 1 || !self.solved.is_empty() {
                let bits = ((survivors.len() as f32).log2() * BIT) as u32;
                for next in survivors.into_iter().rev() {
                    self.push(OpenGoal {
                        bits: next.bits + bits,
                        ..next
                    });
                }
                return Ok(());
            }
            open = survivors.remove(0);
            explorer.stepper.goal.go_to(&open.place);
        }
    }

    /// Takes each step and a few forced ones after it, and gives the goals that are still alive then.
    fn look_ahead(
        &mut self,
        from: &OpenGoal,
        steps: Vec<Step>,
        explorer: &mut Explorer,
        budget: &mut Budget,
    ) -> Result<Vec<OpenGoal>, Status> {
        let mut survivors = Vec::new();
        let is_wide = steps.len() > WIDE;
        for step in steps {
            explorer.stepper.goal.rewind(from.place.depth());
            let mut guesses = from.guesses + u32::from(step.guesses);
            let reach = if is_wide && step.guesses {
                0
            } else {
                LOOKAHEAD
            };
            if !explorer.take(step, budget)? {
                continue;
            }
            let run = run_forced(explorer, budget, reach, &mut guesses)?;
            let place = explorer.stepper.goal.bookmark();
            match run {
                ForcedRun::Dead => {}
                ForcedRun::Solved => self.solved.push_back(place),
                ForcedRun::Choice(_) | ForcedRun::Paused => survivors.push(OpenGoal {
                    place,
                    guesses,
                    bits: from.bits,
                }),
            }
        }
        Ok(survivors)
    }
}
