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
/// The unit of [`Open::bits`].
const BIT: f32 = 16.0;

#[derive(Default)]
struct Open {
    place: Bookmark,
    guesses: u32,
    bits: u32,
}

/// A goal's place in one queue. The first queue to reach the goal takes it.
struct Ticket {
    rank: (u32, i64),
    goal: Rc<Cell<Option<Open>>>,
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
    /// The queue whose turn it is, and the work at which the turn ends. Turns grow, since moving between
    /// distant goals takes time.
    turn: (usize, u64),
    open: usize,
    serial: i64,
    solved: VecDeque<Bookmark>,
    stopped: Option<Status>,
}

/// Where a run of forced steps ended.
enum Run {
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
) -> Result<Run, Status> {
    for _ in 0..limit {
        let Some(mut steps) = explorer.expand(budget) else {
            return Ok(Run::Solved);
        };
        if steps.len() > 1 {
            return Ok(Run::Choice(steps));
        }
        let Some(step) = steps.pop() else {
            return Ok(Run::Dead);
        };
        *guesses += u32::from(step.guesses);
        if !explorer.take(step, budget)? {
            return Ok(Run::Dead);
        }
    }
    Ok(Run::Paused)
}

impl Fair {
    pub(super) fn new() -> Fair {
        let mut fair = Fair::default();
        fair.push(Open::default());
        fair
    }

    fn push(&mut self, open: Open) {
        (self.serial, self.open) = (self.serial + 1, self.open + 1);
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

    fn pop(&mut self) -> Option<Open> {
        if self.work[self.turn.0] >= self.turn.1 {
            let queue = (0..SHARES.len()).min_by_key(|&queue| self.work[queue] / SHARES[queue])?;
            self.turn = (
                queue,
                self.work[queue] + self.work[queue] / 8 + 16 * SHARES[queue],
            );
        }
        let open = std::iter::from_fn(|| self.queues[self.turn.0].pop())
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
            self.stopped.map_or(Ok(()), Err)?;
            for place in explorer.resume(budget, self.open == 0)? {
                self.push(Open {
                    place,
                    ..Open::default()
                });
            }
            let open = self.pop().ok_or(Status::Exhausted)?;
            let (distance, before) = (explorer.stepper.goal.go_to(&open.place), budget.steps());
            self.stopped = self.explore(open, explorer, budget).err();
            self.work[self.turn.0] += 1 + (budget.steps() - before) + distance as u64 / 8;
        }
    }

    /// Follows a goal up to its next real choice, or for a stretch that grows with its depth.
    fn explore(
        &mut self,
        mut open: Open,
        explorer: &mut Explorer,
        budget: &mut Budget,
    ) -> Result<(), Status> {
        let end = open.place.depth() + open.place.depth() / 8 + 32;
        loop {
            let left = end.saturating_sub(explorer.stepper.goal.depth());
            let run = run_forced(explorer, budget, left, &mut open.guesses)?;
            open.place = explorer.stepper.goal.bookmark();
            let mut survivors = match run {
                Run::Choice(steps) => self.look_ahead(&open, steps, explorer, budget)?,
                Run::Paused => {
                    self.push(open);
                    return Ok(());
                }
                Run::Solved => {
                    self.solved.push_back(open.place);
                    return Ok(());
                }
                Run::Dead => return Ok(()),
            };
            if survivors.len() != 1 || !self.solved.is_empty() {
                let bits = ((survivors.len() as f32).log2() * BIT) as u32;
                survivors.into_iter().rev().for_each(|next| {
                    self.push(Open {
                        bits: next.bits + bits,
                        ..next
                    })
                });
                return Ok(());
            }
            open = survivors.remove(0);
            explorer.stepper.goal.go_to(&open.place);
        }
    }

    fn look_ahead(
        &mut self,
        from: &Open,
        steps: Vec<Step>,
        explorer: &mut Explorer,
        budget: &mut Budget,
    ) -> Result<Vec<Open>, Status> {
        let (mut survivors, is_wide) = (Vec::new(), steps.len() > WIDE);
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
                Run::Dead => {}
                Run::Solved => self.solved.push_back(place),
                Run::Choice(_) | Run::Paused => survivors.push(Open {
                    place,
                    guesses,
                    bits: from.bits,
                }),
            }
        }
        Ok(survivors)
    }
}
