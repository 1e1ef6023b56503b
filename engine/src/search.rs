//! Steers the machine through the search tree.
//!
//! The fair search is depth first for a *slice* of steps. Then the open choices are divided into [`Subsearch`]es, each
//! of which knows only its *way*: the alternatives that lead to it from the root. A slice is several times as long as
//! that way, so going it again costs little. A depth-first search has one endless slice, and a breadth-first search ends
//! a slice at each new choice.

use std::rc::Rc;

use narrowcert_driver::{Budget, Order, Status};

use crate::REWRITE;
use crate::agenda::{Agenda, Subsearch};
use crate::guide::HeapGuide;
use crate::machine::{Machine, Outcome};

/// How many steps are made between two looks at the budget.
pub(crate) const STRIDE: u64 = 1 << 12;
const SHORTEST_SLICE: u64 = 16;
/// A slice is so many times as long as the way from the root.
const SLICE_FACTOR: u64 = 4;
/// The end of a slice that has none.
const NEVER: u64 = u64::MAX;

/// A choice on the current branch.
#[derive(Clone, Copy)]
struct Choice {
    /// Its position among the turns.
    position: usize,
    /// How many alternatives it has.
    count: u32,
    /// The steps of the branch up to it.
    depth: u64,
}

pub(crate) struct Searcher {
    /// While there is a `root`, its marks are one for that, and then one for each choice in `open`.
    pub machine: Machine,
    /// The alternative taken at each choice of the current branch, from the goal on.
    pub turns: Vec<u32>,
    /// The steps of the current branch.
    pub depth: u64,
    order: Order,
    guide: Option<HeapGuide>,
    /// The oldest choice that anything waits for. The choices before it are final.
    root: Option<Choice>,
    /// The choices at which the current subsearch has alternatives left, the oldest first.
    open: Vec<Choice>,
    current: Subsearch,
    agenda: Agenda,
    /// The steps of the whole search.
    steps: u64,
    /// How many of them the budget knows of.
    reported: u64,
    /// How many of them came before the current subsearch.
    steps_before_current: u64,
    /// The number of steps at which the slice ends.
    slice_end: u64,
    /// Whether the machine stands at an answer that has been given out.
    is_at_answer: bool,
}

impl Searcher {
    pub fn new(machine: Machine, order: Order, guide: Option<HeapGuide>) -> Searcher {
        Searcher {
            machine,
            turns: Vec::new(),
            depth: 0,
            order,
            guide,
            root: None,
            open: Vec::new(),
            current: Subsearch::default(),
            agenda: Agenda::default(),
            steps: 0,
            reported: 0,
            steps_before_current: 0,
            slice_end: NEVER,
            is_at_answer: false,
        }
    }

    /// Runs to the next answer.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<(), Status> {
        let searched = self.search(budget);
        // The steps count however the search has ended.
        let reported = self.report(budget);
        searched.and(reported)
    }

    fn search(&mut self, budget: &mut Budget) -> Result<(), Status> {
        if self.is_at_answer {
            self.is_at_answer = false;
            self.backtrack(budget)?;
        }
        loop {
            match self.run_stretch(budget)? {
                Outcome::Failed => self.backtrack(budget)?,
                Outcome::Solved => {
                    self.is_at_answer = true;
                    return Ok(());
                }
                Outcome::Choice(count) => self.choose(count)?,
                Outcome::OutOfFuel if self.steps_left(budget) == 0 => {
                    return Err(Status::StepLimit);
                }
                Outcome::OutOfFuel if self.steps >= self.slice_end => {
                    self.put_aside();
                    self.resume()?;
                }
                Outcome::OutOfFuel => {}
            }
        }
    }

    /// Runs the machine for at most a stride. A branch that the guide does not allow has failed.
    fn run_stretch(&mut self, budget: &mut Budget) -> Result<Outcome, Status> {
        if self.steps - self.reported >= STRIDE {
            self.report(budget)?;
        }
        let stride = if self.guide.is_some() { 1 } else { STRIDE };
        let left_of_slice = self.slice_end.saturating_sub(self.steps);
        let given = stride.min(self.steps_left(budget)).min(left_of_slice);
        let mut fuel = given;
        let outcome = self.machine.run(&mut fuel, budget);
        self.steps += given - fuel;
        self.depth += given - fuel;
        let outcome = outcome?;
        match &self.guide {
            Some(guide) if outcome != Outcome::Failed && !guide.allows(&self.machine) => {
                Ok(Outcome::Failed)
            }
            _ => Ok(outcome),
        }
    }

    fn report(&mut self, budget: &mut Budget) -> Result<(), Status> {
        let unreported = self.steps - self.reported;
        self.reported = self.steps;
        if unreported > 0 {
            budget.spend(REWRITE.label, unreported)?;
        }
        Ok(())
    }

    fn steps_left(&self, budget: &Budget) -> u64 {
        budget
            .steps_left()
            .saturating_sub(self.steps - self.reported)
    }

    /// Takes the alternative that the current subsearch's way prescribes, or past its way, the first.
    fn choose(&mut self, count: u32) -> Result<(), Status> {
        let choice = Choice {
            position: self.turns.len(),
            count,
            depth: self.depth,
        };
        let is_new_root = self.root.is_none();
        if is_new_root {
            self.machine.mark()?;
            self.current = Subsearch::default();
            self.steps_before_current = self.steps;
        }
        let root = *self.root.get_or_insert(choice);
        let from_root = choice.position - root.position;
        let planned = self.current.turn(from_root);
        let turn = planned.unwrap_or(0);
        self.turns.push(turn);
        if turn + 1 < count && from_root >= self.current.floor {
            self.machine.mark()?;
            self.open.push(choice);
        }

        let is_end_of_way = is_new_root || from_root + 1 == self.current.length;
        if self.order == Order::BreadthFirst && planned.is_none() {
            self.slice_end = self.steps;
        } else if self.order != Order::DepthFirst && is_end_of_way {
            self.start_slice(choice.depth - root.depth);
        }
        self.take(turn)
    }

    /// Starts a slice at the last choice of the way, so many steps from the root. It first has to get to where the
    /// subsearch stood when it was put aside.
    fn start_slice(&mut self, from_root: u64) {
        let cost = self.current.cost.max(from_root);
        let to_catch_up = cost - from_root;
        self.slice_end = self.steps + to_catch_up + SHORTEST_SLICE.max(SLICE_FACTOR * cost);
    }

    /// Takes an alternative, for good if nothing else waits.
    fn take(&mut self, turn: u32) -> Result<(), Status> {
        // The rest of a way is counted from the root, so the root must stay until its end.
        let is_on_its_way = self
            .root
            .is_some_and(|root| self.turns.len() < root.position + self.current.length);
        if self.is_last_branch() && !is_on_its_way {
            self.machine.commit();
            self.root = None;
            self.slice_end = NEVER;
        }
        self.machine.take(turn)
    }

    fn is_last_branch(&self) -> bool {
        self.open.is_empty() && self.agenda.is_empty()
    }

    /// Goes to the next alternative of the newest open choice, or else to another subsearch.
    fn backtrack(&mut self, budget: &Budget) -> Result<(), Status> {
        if self.is_last_branch() {
            return Err(Status::Exhausted);
        }
        if self.steps_left(budget) == 0 {
            return Err(Status::StepLimit);
        }
        // Trying a call again is a step.
        self.steps += 1;
        let Some(&choice) = self.open.last() else {
            return self.resume();
        };
        self.machine.go_back();
        let turn = self.turns[choice.position] + 1;
        self.turns.truncate(choice.position);
        self.turns.push(turn);
        self.depth = choice.depth;
        // The subsearch has left its way.
        self.current.length = 0;
        self.current.cost = 0;
        if turn + 1 == choice.count {
            self.open.pop();
            self.machine.marks.pop();
        }
        self.take(turn)
    }

    /// Divides the current branch and the open choices into subsearches. The oldest choice gets one of its own, so
    /// that each has one in the end. The others share one with those that are at most twice as deep.
    fn put_aside(&mut self) {
        let Some(root) = self.root else { return };
        let turns: Rc<[u32]> = self.turns[root.position..].into();
        let mut branch = Subsearch {
            turns: turns.clone(),
            length: turns.len(),
            skip: 0,
            floor: turns.len(),
            cost: self.depth - root.depth,
        };
        let mut others = Vec::new();
        let mut undivided = &self.open[..];
        while let Some(oldest) = undivided.first() {
            let floor = oldest.position - root.position;
            let reach = 2 * (oldest.depth - root.depth);
            let group_size = if others.is_empty() || self.order == Order::BreadthFirst {
                1
            } else if branch.cost <= reach {
                // The branch itself is within reach, so it keeps all the choices that are left.
                branch.floor = floor;
                break;
            } else {
                undivided.partition_point(|choice| choice.depth - root.depth <= reach)
            };
            // The group goes on depth first: with the next alternative of its newest choice.
            let newest = undivided[group_size - 1];
            others.push(Subsearch {
                turns: turns.clone(),
                length: newest.position - root.position + 1,
                skip: 1,
                floor,
                cost: newest.depth - root.depth,
            });
            undivided = &undivided[group_size..];
        }
        self.open.clear();
        self.agenda.add(branch);
        for subsearch in others {
            self.agenda.add(subsearch);
        }
    }

    /// Goes back to the root, and starts on the way of the subsearch whose turn it is.
    fn resume(&mut self) -> Result<(), Status> {
        let work = self.steps - self.steps_before_current;
        self.steps_before_current = self.steps;
        let next = self.agenda.next(work, self.order == Order::BreadthFirst);
        let (Some(next), Some(root)) = (next, self.root) else {
            return Err(Status::Exhausted);
        };
        self.machine.marks.truncate(1);
        self.machine.go_back();
        self.turns.truncate(root.position);
        self.depth = root.depth;
        self.current = next;
        self.slice_end = NEVER;
        self.choose(root.count)
    }
}
