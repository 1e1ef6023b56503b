//! Substitution into λ-terms: hereditary, so that results are β-normal and η-long; memoised; and with fuel.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hasher, RandomState};

use crate::matching::Stamped;
use crate::reason::{Reason, entry, require};
use crate::typing::{Typing, VARIABLE};
use crate::{Head, TermId, Terms};

/// What replaces the variables of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Environment {
    /// The current substitution, for free variables.
    Free,
    /// For the nearest loose variables the arguments of `list`, last first. The others move out by `shift`.
    Loose { list: TermId, shift: u32 },
}

/// A term, the number of binders passed on the way to it, and an environment.
type Job = (TermId, u32, Environment);

enum Task {
    Visit(Job),
    /// The results for the job's arguments are on the stack.
    Build(Job),
    /// The job's result is on the stack.
    Remember(Job),
}

/// A copy of a higher-order claim's terms, each stored once, which grows by the terms that substitution makes.
#[derive(Default)]
pub(crate) struct Beta {
    terms: Terms,
    /// For each term, how many binders it takes to close it.
    reach: Vec<u32>,
    /// Each term under its hash or, after a collision, under the next free number.
    index: HashMap<u32, TermId, Mixer>,
    /// The results of jobs for loose variables, and those for the current instantiation of free ones.
    loose: HashMap<Job, TermId, Mixer>,
    free: HashMap<Job, TermId, Mixer>,
    tasks: Vec<Task>,
    results: Vec<TermId>,
}

impl Beta {
    pub fn new(capacity: usize) -> Beta {
        Beta {
            index: HashMap::with_capacity_and_hasher(capacity, Mixer::default()),
            ..Beta::default()
        }
    }

    /// Finds or adds the term.
    pub fn intern(&mut self, head: Head, arguments: &[TermId]) -> TermId {
        let mut key = self.index.hasher().hash_one((head, arguments)) as u32;
        while let Some(&term) = self.index.get(&key) {
            if self.terms.get(term) == Some((head, arguments)) {
                return term;
            }
            key = key.wrapping_add(1);
        }
        let reach = arguments
            .iter()
            .filter_map(|term| self.reach.get(term.index()).copied())
            .max()
            .unwrap_or(0);
        self.reach.push(match head {
            Head::Bound(index, _) => reach.max(u32::from(index) + 1),
            Head::Lambda(_) => reach.saturating_sub(1),
            _ => reach,
        });
        *self
            .index
            .entry(key)
            .or_insert(self.terms.push(head, arguments))
    }

    /// The normal form of `t` under a well-typed substitution.
    pub fn instantiate(
        &mut self,
        typing: &mut Typing,
        free: &Stamped,
        t: TermId,
    ) -> Result<TermId, Reason> {
        self.free.clear();
        self.free.shrink_to(64);
        self.run(typing, free, (t, 0, Environment::Free))
    }

    /// The normal form of `function` applied to all its arguments, which are well typed.
    pub fn apply(
        &mut self,
        typing: &mut Typing,
        function: TermId,
        to: &[TermId],
    ) -> Result<TermId, Reason> {
        let job = self.contract(function, to, 0)?;
        self.run(typing, &Stamped::new(0), job)
    }

    fn node(&self, term: TermId) -> Result<(Head, &[TermId]), Reason> {
        self.terms.get(term).ok_or(Reason::NoSuchEntry {
            table: "term",
            index: term.index(),
        })
    }

    /// The job that applies `function`, moved under `shift` binders. Being η-long, it has a λ for each argument.
    fn contract(
        &mut self,
        function: TermId,
        arguments: &[TermId],
        shift: u32,
    ) -> Result<Job, Reason> {
        let body = arguments.iter().try_fold(function, |term, _| {
            entry("body", self.node(term)?.1, 0).copied()
        })?;
        Ok((
            body,
            0,
            Environment::Loose {
                list: self.intern(Head::Apply, arguments),
                shift,
            },
        ))
    }

    fn memo(&mut self, job: Job) -> &mut HashMap<Job, TermId, Mixer> {
        if job.2 == Environment::Free {
            &mut self.free
        } else {
            &mut self.loose
        }
    }

    fn run(&mut self, typing: &mut Typing, free: &Stamped, job: Job) -> Result<TermId, Reason> {
        let (mut tasks, mut results) = (
            std::mem::take(&mut self.tasks),
            std::mem::take(&mut self.results),
        );
        tasks.push(Task::Visit(job));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(job @ (term, depth, environment)) => {
                    let unchanged = match environment {
                        Environment::Free => !typing.info(term)?.has(VARIABLE),
                        Environment::Loose { list, shift } => {
                            *entry("term", &self.reach, term.index())? <= depth
                                || (shift == 0 && self.node(list)?.1.is_empty())
                        }
                    };
                    let known = if unchanged {
                        Some(term)
                    } else {
                        self.memo(job).get(&job).copied()
                    };
                    if let Some(known) = known {
                        results.push(known);
                        continue;
                    }
                    let (head, arguments) = self.node(term)?;
                    typing.spend(1 + arguments.len())?;
                    let depth = depth + u32::from(matches!(head, Head::Lambda(_)));
                    tasks.push(Task::Build(job));
                    tasks.extend(
                        arguments
                            .iter()
                            .rev()
                            .map(|&part| Task::Visit((part, depth, environment))),
                    );
                }
                Task::Build(job @ (term, depth, _)) => {
                    let (mut head, arguments) = self.node(term)?;
                    let start = results.len().saturating_sub(arguments.len());
                    let arguments = results.get(start..).unwrap_or_default();
                    tasks.push(Task::Remember(job));
                    if let Some(function) = self.replacement(&mut head, job, free)? {
                        tasks.push(Task::Visit(self.contract(function, arguments, depth)?));
                        results.truncate(start);
                    } else {
                        let built = self.intern(head, arguments);
                        results.truncate(start);
                        results.push(built);
                    }
                }
                Task::Remember(job) => self
                    .memo(job)
                    .extend(results.last().map(|&result| (job, result))),
            }
        }
        let result = results.pop().ok_or(Reason::NoSuchEntry {
            table: "result",
            index: 0,
        });
        (self.tasks, self.results) = (tasks, results);
        result
    }

    /// The term that replaces `head`, if any. A loose variable that stays is renumbered.
    fn replacement(
        &self,
        head: &mut Head,
        job: Job,
        free: &Stamped,
    ) -> Result<Option<TermId>, Reason> {
        match (head, job) {
            (Head::Variable(variable), (_, _, Environment::Free)) => Ok(free.get(variable.index())),
            (Head::Bound(index, _), (_, depth, Environment::Loose { list, shift })) => {
                let Some(outside) = u32::from(*index).checked_sub(depth) else {
                    return Ok(None);
                };
                let list = self.node(list)?.1;
                if let Some(&argument) = list.iter().nth_back(outside as usize) {
                    return Ok(Some(argument));
                }
                let moved = usize::from(*index) - list.len() + shift as usize;
                require!(moved <= u16::MAX.into(), Reason::TooManyBinders);
                *index = moved as u16;
                Ok(None)
            }
            _ => Ok(None),
        }
    }
}

/// A fast hash with a random seed. No verdict depends on its values.
#[derive(Clone, Copy)]
struct Mixer(u64);

impl Default for Mixer {
    fn default() -> Mixer {
        Mixer(RandomState::new().hash_one(0))
    }
}

impl BuildHasher for Mixer {
    type Hasher = Mixer;
    fn build_hasher(&self) -> Mixer {
        *self
    }
}

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let word = chunk
                .iter()
                .rev()
                .fold(0, |word, &byte| word << 8 | u64::from(byte));
            let product = u128::from(self.0 ^ word) * 0x9e37_79b9_7f4a_7c15;
            self.0 = product as u64 ^ (product >> 64) as u64;
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
