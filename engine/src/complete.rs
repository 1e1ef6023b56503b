//! Proves that some answers are all: the kernel's machine takes every branch of the engine's decision trees.

use std::fmt;
use std::hash::BuildHasher;
use std::rc::Rc;

use narrowcert_certs::TreeCertificate;
use narrowcert_driver::{Budget, Options, Status};
use narrowcert_kernel::machine::{AllSolutions, Leaf, RunTree, Stop, grow_tree};
use narrowcert_kernel::{
    Claim, Head, Logic, Problem, Reason, SymbolId, TermId, TypeId, Variable, VariableId,
};
use narrowcert_syntax::Interner;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::DEMAND;
use crate::branches::{Closer, Models};
use crate::clause::{Clauses, parts};
use crate::compile::compile;
use crate::emit::Mode;

/// How many symbols of a value tell answers apart, when the answer for a branch is looked up.
const OUTLINE: usize = 1 << 20;

/// Why there is no proof that the answers are all.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unproved {
    /// A tree of runs says nothing of this problem or this search, for this reason.
    Unfit(String),
    /// There is a solution in GORC that is an instance of none of the answers.
    Missing,
    /// The search or the proof has reached a limit.
    Limit(Status),
}

impl fmt::Display for Unproved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unproved::Unfit(why) => f.write_str(why),
            Unproved::Missing => f.write_str("there is a solution that none of the answers covers"),
            Unproved::Limit(status) => {
                write!(f, "stopped at the {}", status.name().replace('-', " "))
            }
        }
    }
}

impl std::error::Error for Unproved {}

/// Collects the answers of a goal, from any source, to prove that they cover every solution in GORC.
pub struct Completion {
    problem: Rc<Problem>,
    /// The problem again, with the answers in its tables.
    claim: AllSolutions,
    interner: Interner,
    /// The variables of the goal whose values the answers show.
    shown: Vec<VariableId>,
    /// The others.
    anonymous: FxHashSet<VariableId>,
    /// The variables that have been added for the answers, which share them.
    added: FxHashMap<(String, TypeId), VariableId>,
    models: Models,
}

impl Completion {
    /// Starts with no answers. The values of the `anonymous` variables of the goal are left open.
    pub fn new(problem: Rc<Problem>, anonymous: &[VariableId]) -> Completion {
        let anonymous: FxHashSet<VariableId> = anonymous.iter().copied().collect();
        let mut shown = goal_variables(&problem);
        shown.retain(|variable| !anonymous.contains(variable));
        Completion {
            claim: AllSolutions {
                claim: Claim::new(Logic::Gorc, Problem::clone(&problem), Vec::new()),
                answers: Vec::new(),
            },
            interner: Interner::over(&problem.terms),
            problem,
            shown,
            anonymous,
            added: FxHashMap::default(),
            models: Models::default(),
        }
    }

    /// Adds the answer of a claim that numbers the symbols and the goal's variables as the problem does.
    pub fn add(&mut self, answer: &Claim) {
        let mut copies = FxHashMap::default();
        let mut bindings = Vec::new();
        for &(variable, value) in &answer.answer {
            if self.shown.binary_search(&variable).is_ok() {
                bindings.push((variable, self.copy(&answer.problem, value, &mut copies)));
            }
        }
        self.claim.answers.push(bindings);
    }

    /// Copies a term of another table. `copies` has those that have been copied.
    fn copy(
        &mut self,
        from: &Problem,
        root: TermId,
        copies: &mut FxHashMap<TermId, TermId>,
    ) -> TermId {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            let (mut head, arguments) = parts(from, term);
            let waiting = pending.len();
            pending.extend(arguments.iter().filter(|part| !copies.contains_key(part)));
            if pending.len() > waiting {
                continue;
            }
            if let Head::Variable(variable) = head {
                head = Head::Variable(self.variable(from, variable));
            }
            let arguments: Vec<TermId> = arguments.iter().map(|part| copies[part]).collect();
            let terms = &mut self.claim.claim.problem.terms;
            copies.insert(term, self.interner.intern(terms, head, &arguments));
            pending.pop();
        }
        copies[&root]
    }

    fn variable(&mut self, from: &Problem, variable: VariableId) -> VariableId {
        if self.shown.binary_search(&variable).is_ok() {
            return variable;
        }
        let Variable { mut name, ty } = from.variables[variable.index()].clone();
        // The answer stands for all that differ from it in the anonymous variables, so it must not be tied to one.
        if self.anonymous.contains(&variable) {
            name.push_str("'_");
        }
        let variables = &mut self.claim.claim.problem.variables;
        *self.added.entry((name.clone(), ty)).or_insert_with(|| {
            variables.push(Variable { name, ty });
            VariableId(variables.len() as u32 - 1)
        })
    }

    /// Has the kernel follow every branch, within the limits that `limits` has on steps, time and memory.
    pub fn prove(self, limits: &Options) -> Result<TreeCertificate, Unproved> {
        let tree = self.tree(limits, None)?;
        Ok(TreeCertificate::new(self.claim, tree))
    }

    /// The same for a search that may have no end: it looks for models that close branches. If it fails,
    /// it can be tried again with more answers or more time, and keeps the models that it has found.
    pub fn prove_with_models(&mut self, limits: &Options) -> Result<TreeCertificate, Unproved> {
        let mut models = std::mem::take(&mut self.models);
        let tree = self.tree(limits, Some(&mut models));
        self.models = models;
        Ok(TreeCertificate::new(self.claim.clone(), tree?))
    }

    fn tree(&self, limits: &Options, models: Option<&mut Models>) -> Result<RunTree, Unproved> {
        let mut budget = Budget::new(limits);
        let unfit = |refusal: narrowcert_driver::Refusal| Unproved::Unfit(refusal.message);
        let program = DEMAND.admit(self.problem.clone(), &Options::default());
        let program = program.map_err(unfit)?;
        let clauses = Clauses::new(program.problem(), program.unknowns()).map_err(unfit)?;
        let trees = compile(&program, &clauses, Mode::Plain)
            .map_err(unfit)?
            .trees;

        let mut by_outline: FxHashMap<u64, Vec<u32>> = FxHashMap::default();
        for (answer, position) in self.claim.answers.iter().zip(0..) {
            budget.poll().map_err(Unproved::Limit)?;
            let values: FxHashMap<VariableId, TermId> = answer.iter().copied().collect();
            let key = self.key(|variable| self.outline(values.get(&variable).copied()));
            by_outline.entry(key).or_default().push(position);
        }
        // A branch nearly always ends in one of the answers itself. If not, any may be more general.
        let propose = |leaf: &Leaf| {
            let alike = by_outline.get(&self.key(|variable| leaf.outline(variable, OUTLINE)));
            let all = 0..self.claim.answers.len() as u32;
            alike.into_iter().flatten().copied().chain(all)
        };
        let mut closer = Closer {
            problem: &self.problem,
            answers: propose,
            models,
            has_new_model: false,
            misses: 0,
        };

        let most = limits.max_steps.unwrap_or(u64::MAX);
        let mut limit = Status::MemoryLimit;
        let (grown, models) = loop {
            budget.poll().map_err(Unproved::Limit)?;
            let mut go_on = || budget.poll().map_err(|status| limit = status).is_ok();
            let models = closer.models.as_ref();
            let models = models.map_or(Vec::new(), |models| models.listed.clone());
            let grown = grow_tree(&self.claim, &trees, &models, most, &mut closer, &mut go_on);
            if !closer.has_new_model {
                break (grown, models);
            }
            closer.has_new_model = false;
            closer.misses = 0;
        };
        match grown {
            Ok((verdict, ends)) => Ok(RunTree {
                trees,
                fuel: verdict.steps(),
                ends,
                models,
            }),
            Err(Stop::Rejected(rejection)) => Err(match rejection.reason() {
                Reason::NotCovered { .. } => Unproved::Missing,
                Reason::RunOutOfFuel => Unproved::Limit(Status::StepLimit),
                _ => Unproved::Unfit(format!("the kernel rejects it: {rejection}")),
            }),
            Err(_) => Err(Unproved::Limit(limit)),
        }
    }

    fn key(&self, outline: impl Fn(VariableId) -> Vec<Option<SymbolId>>) -> u64 {
        let outlines: Vec<_> = self.shown.iter().copied().map(outline).collect();
        FxBuildHasher.hash_one(outlines)
    }

    /// What [`Leaf::outline`] gives for this value, or for an unbound variable.
    fn outline(&self, value: Option<TermId>) -> Vec<Option<SymbolId>> {
        let Some(value) = value else {
            return vec![None];
        };
        let mut outline = Vec::new();
        let mut pending = vec![value];
        while outline.len() < OUTLINE
            && let Some(term) = pending.pop()
        {
            let (head, arguments) = parts(&self.claim.claim.problem, term);
            outline.push(match head {
                Head::Symbol(symbol) => Some(symbol),
                _ => None,
            });
            pending.extend(arguments.iter().rev());
        }
        outline
    }
}

/// The variables of the goal, sorted.
fn goal_variables(problem: &Problem) -> Vec<VariableId> {
    let mut pending: Vec<TermId> = Vec::new();
    for equation in &problem.goal {
        pending.extend([equation.left, equation.right]);
    }
    let mut visited = FxHashSet::default();
    let mut variables = Vec::new();
    while let Some(term) = pending.pop() {
        if visited.insert(term) {
            let (head, arguments) = parts(problem, term);
            if let Head::Variable(variable) = head {
                variables.push(variable);
            }
            pending.extend(arguments);
        }
    }
    variables.sort_unstable();
    variables.dedup();
    variables
}
