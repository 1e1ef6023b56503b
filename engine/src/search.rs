//! Steers the machine through the search tree.
//!
//! The fair search is depth first for a slice of time. Then the open choices are divided into tasks, each of which
//! knows only its way from the root. A slice is several times as long as that way, so going it again costs little.

use std::rc::Rc;

use crate::REWRITE;
use crate::agenda::{Agenda, Task};
use crate::guide::Guide;
use crate::machine::{Event, Machine};
use narrowcert_driver::{Budget, Order, Status};

/// How many steps are made between two looks at the budget.
pub(crate) const STRIDE: u64 = 1 << 12;
const SHORTEST_SLICE: u64 = 16;
/// A slice is so many times as long as the way from the root.
const SLICE_FACTOR: u64 = 4;

/// A choice on the current branch.
#[derive(Clone, Copy)]
struct Choice {
    /// Its position among the turns.
    position: usize,
    count: u32,
    depth: u64,
}

pub(crate) struct Searcher {
    pub machine: Machine,
    /// The alternative taken at each choice of the current branch.
    pub turns: Vec<u32>,
    /// The steps of the current branch.
    pub depth: u64,
    order: Order,
    guide: Option<Guide>,
    /// The oldest choice that anything waits for, which is the machine's first mark.
    root: Option<Choice>,
    /// The task's choices with alternatives left, which are the other marks.
    open: Vec<Choice>,
    task: Task,
    agenda: Agenda,
    /// The steps of the whole search, how many of them the budget knows of, and how many preceded the task.
    steps: u64,
    reported: u64,
    task_start: u64,
    /// The step at which the slice ends.
    expiry: u64,
    is_solved: bool,
}

impl Searcher {
    pub fn new(machine: Machine, order: Order, guide: Option<Guide>) -> Searcher {
        let (turns, root, open, task, agenda, is_solved) = Default::default();
        let (depth, steps, reported, task_start, expiry) = (0, 0, 0, 0, u64::MAX);
        Searcher {
            machine,
            turns,
            depth,
            order,
            guide,
            root,
            open,
            task,
            agenda,
            steps,
            reported,
            task_start,
            expiry,
            is_solved,
        }
    }

    /// Runs to the next answer.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<(), Status> {
        let outcome = self.search(budget);
        let reported = self.report(budget);
        outcome.and(reported)
    }

    fn report(&mut self, budget: &mut Budget) -> Result<(), Status> {
        match self.steps - std::mem::replace(&mut self.reported, self.steps) {
            0 => Ok(()),
            count => budget.spend(REWRITE.label, count),
        }
    }

    fn steps_left(&self, budget: &Budget) -> u64 {
        budget
            .steps_left()
            .saturating_sub(self.steps - self.reported)
    }

    fn search(&mut self, budget: &mut Budget) -> Result<(), Status> {
        if std::mem::take(&mut self.is_solved) {
            self.backtrack(budget)?;
        }
        loop {
            if self.steps - self.reported >= STRIDE {
                self.report(budget)?;
            }
            let stride = if self.guide.is_some() { 1 } else { STRIDE };
            let given = stride
                .min(self.steps_left(budget))
                .min(self.expiry.saturating_sub(self.steps));
            let mut fuel = given;
            let event = self.machine.run(&mut fuel, budget);
            (self.steps, self.depth) = (self.steps + given - fuel, self.depth + given - fuel);
            match event? {
                Event::Failed => self.backtrack(budget)?,
                _ if self
                    .guide
                    .as_ref()
                    .is_some_and(|guide| !guide.allows(&self.machine)) =>
                {
                    self.backtrack(budget)?
                }
                Event::Solved => {
                    self.is_solved = true;
                    return Ok(());
                }
                Event::Choice(count) => self.choose(count)?,
                Event::OutOfFuel if self.steps_left(budget) == 0 => return Err(Status::StepLimit),
                Event::OutOfFuel if self.steps >= self.expiry => {
                    self.put_aside();
                    self.resume()?;
                }
                Event::OutOfFuel => {}
            }
        }
    }

    fn choose(&mut self, count: u32) -> Result<(), Status> {
        let (position, depth) = (self.turns.len(), self.depth);
        let is_first = self.root.is_none();
        if is_first {
            self.machine.mark()?;
            (self.task, self.task_start) = (Task::default(), self.steps);
        }
        let root = *self.root.get_or_insert(Choice {
            position,
            count,
            depth,
        });
        let planned = self.task.turn(position - root.position);
        let turn = planned.unwrap_or(0);
        self.turns.push(turn);
        if turn + 1 < count && position - root.position >= self.task.floor {
            self.machine.mark()?;
            self.open.push(Choice {
                position,
                count,
                depth,
            });
        }
        if planned.is_none() && self.order == Order::BreadthFirst {
            self.expiry = self.steps;
        } else if (is_first || position + 1 == root.position + self.task.length)
            && self.order != Order::DepthFirst
        {
            // The slice starts at the last choice of the way, and must get past where the task stood.
            let cost = self.task.cost.max(depth - root.depth);
            self.expiry = self.steps
                + (cost - (depth - root.depth))
                + SHORTEST_SLICE.max(SLICE_FACTOR * cost);
        }
        self.take(turn)
    }

    /// Takes an alternative, for good if nothing else waits.
    fn take(&mut self, turn: u32) -> Result<(), Status> {
        let is_on_its_way = self
            .root
            .is_some_and(|root| self.turns.len() < root.position + self.task.length);
        if self.open.is_empty() && self.agenda.is_empty() && !is_on_its_way {
            self.machine.commit();
            (self.root, self.expiry) = (None, u64::MAX);
        }
        self.machine.take(turn)
    }

    fn backtrack(&mut self, budget: &Budget) -> Result<(), Status> {
        if self.open.is_empty() && self.agenda.is_empty() {
            return Err(Status::Exhausted);
        } else if self.steps_left(budget) == 0 {
            return Err(Status::StepLimit);
        }
        // Trying a call again is a step.
        self.steps += 1;
        let Some(&Choice {
            position,
            count,
            depth,
        }) = self.open.last()
        else {
            return self.resume();
        };
        self.machine.go_back();
        self.turns.truncate(position + 1);
        self.turns[position] += 1;
        (self.depth, self.task.length, self.task.cost) = (depth, 0, 0);
        if self.turns[position] + 1 == count {
            self.open.pop();
            self.machine.marks.pop();
        }
        self.take(self.turns[position])
    }

    /// Makes tasks of the current branch and the open choices. The oldest choice gets a task of its own, so that
    /// each has one in the end. The others share one with those that are at most twice as deep.
    fn put_aside(&mut self) {
        let Some(root) = self.root else { return };
        let turns: Rc<[u32]> = self.turns[root.position..].into();
        let (mut rest, cost) = (&self.open[..], self.depth - root.depth);
        let mut current = Task {
            turns: turns.clone(),
            length: turns.len(),
            skip: 0,
            floor: turns.len(),
            cost,
        };
        let mut tasks = Vec::new();
        while let Some(first) = rest.first() {
            let (floor, reach) = (
                first.position - root.position,
                2 * (first.depth - root.depth),
            );
            let count = if tasks.is_empty() || self.order == Order::BreadthFirst {
                1
            } else if cost <= reach {
                current.floor = floor;
                break;
            } else {
                rest.partition_point(|open| open.depth - root.depth <= reach)
            };
            let last = rest[count - 1];
            let (length, cost) = (last.position - root.position + 1, last.depth - root.depth);
            tasks.push(Task {
                turns: turns.clone(),
                length,
                skip: 1,
                floor,
                cost,
            });
            rest = &rest[count..];
        }
        self.open.clear();
        [current]
            .into_iter()
            .chain(tasks)
            .for_each(|task| self.agenda.add(task));
    }

    fn resume(&mut self) -> Result<(), Status> {
        let work = self.steps - std::mem::replace(&mut self.task_start, self.steps);
        let task = self.agenda.next(work, self.order == Order::BreadthFirst);
        let (task, root) = task.zip(self.root).ok_or(Status::Exhausted)?;
        self.machine.marks.truncate(1);
        self.machine.go_back();
        self.turns.truncate(root.position);
        (self.task, self.depth, self.expiry) = (task, root.depth, u64::MAX);
        self.choose(root.count)
    }
}
