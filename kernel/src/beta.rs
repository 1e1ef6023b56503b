//! Substitution into λ-terms.
//!
//! It is *hereditary*: where a variable with arguments gets a function, the arguments are at once
//! put for the function's bound variables. So results are β-normal and η-long, like the input.
//! Results are remembered, so a shared subterm is visited once, and each visit costs fuel.

use std::collections::HashMap;
use std::hash::BuildHasher;

use crate::info::Feature;
use crate::mixer::Mixer;
use crate::reason::{Reason, entry, require};
use crate::stamped::Stamped;
use crate::typing::Typing;
use crate::{Head, TermId, Terms};

/// What replaces the variables of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Environment {
    /// The current substitution, for free variables.
    Free,
    /// For the nearest loose variables, the arguments of `list`, last first. The other loose
    /// variables move outwards by `shift` binders.
    Loose { list: TermId, shift: u32 },
}

/// A term into which to substitute.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Job {
    term: TermId,
    /// The number of binders that were passed on the way to the term.
    depth: u32,
    environment: Environment,
}

/// An entry of the stack that stands in for recursion.
enum Pending {
    /// The job has not been started.
    Visit(Job),
    /// The results for the job's arguments are on top of the results.
    Build(Job),
    /// The job's own result is on top of the results.
    Remember(Job),
}

/// What substitution does to the head of a term.
enum Replacement {
    /// The term keeps its arguments, under this head.
    Head(Head),
    /// This function is applied to the arguments.
    Function(TermId),
}

/// A copy of a higher-order claim's terms, which grows by the terms that substitution makes. Each
/// term is stored once, and those of the claim keep their positions. So a result is a given term of
/// the claim just if their positions are equal.
#[derive(Default)]
pub(crate) struct Beta {
    terms: Terms,
    /// For each term, how many binders it takes to close it.
    reach: Vec<u32>,
    /// Each term under its hash or, after a collision, under the next free number.
    index: HashMap<u32, TermId, Mixer>,
    /// The results of the jobs for loose variables. They hold for the whole check.
    loose_results: HashMap<Job, TermId, Mixer>,
    /// The results of the jobs for free variables. They hold for one substitution.
    free_results: HashMap<Job, TermId, Mixer>,
    /// The two stacks of [`Beta::run`]. They are fields so that a run allocates nothing.
    pending: Vec<Pending>,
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
        let reach_of_arguments = arguments
            .iter()
            .filter_map(|argument| self.reach.get(argument.index()).copied())
            .max()
            .unwrap_or(0);
        self.reach.push(match head {
            Head::Bound(index, _) => reach_of_arguments.max(u32::from(index) + 1),
            Head::Lambda(_) => reach_of_arguments.saturating_sub(1),
            _ => reach_of_arguments,
        });
        let term = self.terms.push(head, arguments);
        self.index.insert(key, term);
        term
    }

    /// The normal form of `term` under a well-typed substitution. The term stands under so many
    /// `binders` of the pattern that it is a part of.
    pub fn instantiate(
        &mut self,
        typing: &mut Typing,
        substitution: &Stamped,
        term: TermId,
        binders: u32,
    ) -> Result<TermId, Reason> {
        self.free_results.clear();
        // Clearing takes time in proportion to the capacity, which one large pattern must not raise.
        self.free_results.shrink_to(64);
        let job = Job {
            term,
            depth: binders,
            environment: Environment::Free,
        };
        self.run(typing, substitution, job)
    }

    /// The normal form of `function` applied to all its arguments, which are well typed.
    pub fn apply(
        &mut self,
        typing: &mut Typing,
        function: TermId,
        arguments: &[TermId],
    ) -> Result<TermId, Reason> {
        let job = self.contract(function, arguments, 0)?;
        self.run(typing, &Stamped::new(0), job)
    }

    /// The job that applies `function`, moved under `shift` binders, to `arguments`.
    fn contract(
        &mut self,
        function: TermId,
        arguments: &[TermId],
        shift: u32,
    ) -> Result<Job, Reason> {
        // Being η-long, the function has a λ for each argument.
        let mut body = function;
        for _ in arguments {
            let (_, below) = self.node(body)?;
            body = *entry("body", below, 0)?;
        }
        // No λ-term has the head `Apply`, so it is free to make one entry of a list of terms.
        let list = self.intern(Head::Apply, arguments);
        Ok(Job {
            term: body,
            depth: 0,
            environment: Environment::Loose { list, shift },
        })
    }

    fn run(
        &mut self,
        typing: &mut Typing,
        substitution: &Stamped,
        job: Job,
    ) -> Result<TermId, Reason> {
        let mut pending = std::mem::take(&mut self.pending);
        let mut results = std::mem::take(&mut self.results);
        pending.push(Pending::Visit(job));
        while let Some(next) = pending.pop() {
            match next {
                Pending::Visit(job) => match self.known_result(typing, job)? {
                    Some(result) => results.push(result),
                    None => self.descend(typing, job, &mut pending)?,
                },
                Pending::Build(job) => self.build(job, substitution, &mut pending, &mut results)?,
                Pending::Remember(job) => {
                    if let Some(&result) = results.last() {
                        self.remembered(job).insert(job, result);
                    }
                }
            }
        }
        let result = results.pop();
        self.pending = pending;
        self.results = results;
        result.ok_or(Reason::NoSuchEntry {
            table: "result",
            index: 0,
        })
    }

    /// The result of a job, if it takes no work.
    #[inline]
    fn known_result(&mut self, typing: &Typing, job: Job) -> Result<Option<TermId>, Reason> {
        let is_unchanged = match job.environment {
            Environment::Free => !typing.info(job.term)?.has(Feature::Variable),
            Environment::Loose { list, shift } => {
                let reach = *entry("term", &self.reach, job.term.index())?;
                reach <= job.depth || (shift == 0 && self.node(list)?.1.is_empty())
            }
        };
        if is_unchanged {
            return Ok(Some(job.term));
        }
        Ok(self.remembered(job).get(&job).copied())
    }

    /// Schedules the jobs for the arguments, first to last, and then the building of the term.
    #[inline]
    fn descend(
        &self,
        typing: &mut Typing,
        job: Job,
        pending: &mut Vec<Pending>,
    ) -> Result<(), Reason> {
        let (head, arguments) = self.node(job.term)?;
        typing.fuel.spend(1 + arguments.len())?;
        let depth = match head {
            Head::Lambda(_) => job.depth + 1,
            _ => job.depth,
        };
        pending.push(Pending::Build(job));
        for &term in arguments.iter().rev() {
            pending.push(Pending::Visit(Job { term, depth, ..job }));
        }
        Ok(())
    }

    /// Takes the results for the arguments, and gives or schedules the result for the term.
    #[inline]
    fn build(
        &mut self,
        job: Job,
        substitution: &Stamped,
        pending: &mut Vec<Pending>,
        results: &mut Vec<TermId>,
    ) -> Result<(), Reason> {
        let (head, old_arguments) = self.node(job.term)?;
        let start = results.len().saturating_sub(old_arguments.len());
        let arguments = results.get(start..).unwrap_or_default();
        pending.push(Pending::Remember(job));
        match self.replacement(head, job, substitution)? {
            Replacement::Function(function) => {
                let redex = self.contract(function, arguments, job.depth)?;
                results.truncate(start);
                pending.push(Pending::Visit(redex));
            }
            Replacement::Head(head) => {
                let built = self.intern(head, arguments);
                results.truncate(start);
                results.push(built);
            }
        }
        Ok(())
    }

    fn replacement(
        &self,
        head: Head,
        job: Job,
        substitution: &Stamped,
    ) -> Result<Replacement, Reason> {
        match (head, job.environment) {
            (Head::Variable(variable), Environment::Free) => {
                Ok(match substitution.get(variable.index()) {
                    Some(value) => Replacement::Function(value),
                    None => Replacement::Head(head),
                })
            }
            (Head::Bound(index, ty), Environment::Loose { list, shift }) => {
                let Some(outside) = u32::from(index).checked_sub(job.depth) else {
                    // Its binder is within the term.
                    return Ok(Replacement::Head(head));
                };
                let (_, list) = self.node(list)?;
                if let Some(&argument) = list.iter().nth_back(outside as usize) {
                    return Ok(Replacement::Function(argument));
                }
                // It is bound beyond the binders that the list fills, which are gone.
                let moved = usize::from(index) - list.len() + shift as usize;
                require!(moved <= u16::MAX.into(), Reason::TooManyBinders);
                Ok(Replacement::Head(Head::Bound(moved as u16, ty)))
            }
            _ => Ok(Replacement::Head(head)),
        }
    }

    fn remembered(&mut self, job: Job) -> &mut HashMap<Job, TermId, Mixer> {
        match job.environment {
            Environment::Free => &mut self.free_results,
            Environment::Loose { .. } => &mut self.loose_results,
        }
    }

    fn node(&self, term: TermId) -> Result<(Head, &[TermId]), Reason> {
        self.terms.get(term).ok_or(Reason::NoSuchEntry {
            table: "term",
            index: term.index(),
        })
    }
}
