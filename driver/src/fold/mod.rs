//! The proof of an answer while it is being built, and the ways in which a justification can add to it. Nothing here is
//! trusted, and nothing here checks: the kernel does.

mod constraints;
mod gorc;
mod revision;
mod rewriting;

use std::any::Any;
use std::borrow::Cow;
use std::fmt;

use narrowcert_kernel::{self as kernel, Fact, Head, Operator, Proof, Relation, StepId, TermId};
use rustc_hash::FxHashMap;

use crate::{Equation, Program, Store, Table, Term};

/// The proof of an equation, in the making.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evidence(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// Both sides are this term. No step is written unless a premise needs one.
    Same(TermId),
    Step(StepId),
    /// `a → t` and `b → t`, the premises of GORC's J.
    Pair(StepId, StepId),
    /// For an equation whose sides are not the user's terms.
    Nothing,
    /// For a connective: the proofs of the equations in it, at this position of [`Fold::lists`].
    List(u32),
}

impl Evidence {
    /// For a member of a goal that is no equation between the user's terms, and so has no proof.
    pub const NOTHING: Evidence = Evidence(Kind::Nothing);

    /// Whether it relates a term to itself, and has needed no step so far.
    pub fn is_trivial(self) -> bool {
        matches!(self.0, Kind::Same(_))
    }
}

/// A justification was given a step or premises that its rule cannot produce.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FoldError(pub &'static str);

impl fmt::Display for FoldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for FoldError {}

/// Builds the proof of one answer.
pub struct Fold<'a> {
    program: &'a Program,
    /// The final substitution.
    pub(crate) store: Cow<'a, Store>,
    pub(crate) table: Table,
    pub(crate) proof: Proof,
    /// For each step of the proof, the position in the derivation of the step that it was made for.
    pub(crate) origins: Vec<u32>,
    /// The position of the step being justified.
    pub(crate) position: usize,
    /// That step's equation. It is set before any justification runs.
    pub(crate) selected: Option<&'a Equation>,
    /// By number, the proofs of the equations that are open after that step.
    pub(crate) open: Vec<Option<Evidence>>,
    /// The position of each theory obligation among the hypotheses.
    pub(crate) obligations: FxHashMap<kernel::Equation, usize>,
    /// By term, the step that relates it to itself.
    reflexive: Vec<Option<StepId>>,
    /// What each [`Kind::List`] holds.
    lists: Vec<Vec<Evidence>>,
    /// For the calculus's own use. No two have the same type.
    notes: Vec<Box<dyn Any>>,
}

impl<'a> Fold<'a> {
    pub(crate) fn new(program: &'a Program, store: Cow<'a, Store>, length: usize) -> Fold<'a> {
        Fold {
            program,
            store,
            table: Table::new(program),
            proof: Proof::default(),
            origins: Vec::new(),
            position: length,
            selected: None,
            open: Vec::new(),
            obligations: FxHashMap::default(),
            reflexive: Vec::new(),
            lists: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// The fold's one value of this type, in which justifications leave things for each other.
    pub fn notes<T: Any + Default>(&mut self) -> &mut T {
        if !self.notes.iter().any(|note| note.is::<T>()) {
            self.notes.push(Box::new(T::default()));
        }
        let found = self.notes.iter_mut().find_map(|note| note.downcast_mut());
        found.expect("it was there, or has just been added")
    }

    /// The program.
    pub fn program(&self) -> &'a Program {
        self.program
    }

    /// The equation that the step being justified selected.
    pub fn selected(&self) -> &'a Equation {
        self.selected.expect("a step is being justified")
    }

    /// The final substitution.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// A term under the final substitution.
    pub fn term(&mut self, term: &Term) -> TermId {
        self.table.intern(self.program, &self.store, term)
    }

    /// What the step being justified has to prove.
    pub fn fact(&mut self) -> Result<Fact, FoldError> {
        let Equation {
            left, sign, right, ..
        } = self.selected();
        let relation = sign
            .relation
            .ok_or(FoldError("the equation is not between the user's terms"))?;
        Ok(Fact {
            left: self.term(left),
            relation,
            right: self.term(right),
        })
    }

    /// The head and the arguments of a term.
    pub fn parts(&self, term: TermId) -> (Head, &[TermId]) {
        self.table
            .problem
            .terms
            .get(term)
            .unwrap_or((Head::Bottom, &[]))
    }

    /// Writes a step of the proof, unchecked.
    pub fn infer(
        &mut self,
        inference: kernel::Inference,
        fact: Fact,
        premises: &[StepId],
        terms: &[TermId],
    ) -> Evidence {
        Evidence(Kind::Step(self.push(inference, fact, premises, terms)))
    }

    fn push(
        &mut self,
        inference: kernel::Inference,
        fact: Fact,
        premises: &[StepId],
        terms: &[TermId],
    ) -> StepId {
        self.origins.push(self.position as u32);
        self.proof.push(kernel::Step {
            inference,
            fact,
            premises,
            terms,
        })
    }

    /// What some evidence shows.
    pub fn shown(&self, evidence: Evidence) -> Result<Fact, FoldError> {
        let fact = |step| {
            self.proof
                .fact(step)
                .ok_or(FoldError("a premise is missing"))
        };
        match evidence.0 {
            Kind::Same(term) => Ok(Fact {
                left: term,
                relation: Relation::Reduces,
                right: term,
            }),
            Kind::Step(step) => fact(step),
            Kind::Pair(a, b) => Ok(Fact {
                left: fact(a)?.left,
                relation: Relation::StrictlyJoins,
                right: fact(b)?.left,
            }),
            Kind::Nothing | Kind::List(_) => Err(FoldError("a premise has no proof")),
        }
    }

    /// The step that stands for some evidence as a premise.
    pub fn premise(&mut self, evidence: Evidence) -> Result<StepId, FoldError> {
        if let Kind::Step(step) = evidence.0 {
            return Ok(step);
        }
        let fact = self.shown(evidence)?;
        Ok(match evidence.0 {
            Kind::Pair(a, b) => self.push(kernel::Inference::Join, fact, &[a, b], &[]),
            _ => match *self.reflexive_entry(fact.left) {
                Some(step) => step,
                None => {
                    let step = self.push(kernel::Inference::Reflexivity, fact, &[], &[]);
                    *self.reflexive_entry(fact.left).insert(step)
                }
            },
        })
    }

    fn reflexive_entry(&mut self, term: TermId) -> &mut Option<StepId> {
        if self.reflexive.len() <= term.index() {
            self.reflexive.resize(term.index() + 1, None);
        }
        &mut self.reflexive[term.index()]
    }

    /// An equation as a hypothesis states it.
    pub(crate) fn closed(&mut self, equation: &Equation) -> Option<kernel::Equation> {
        let operator = match equation.sign.relation? {
            Relation::Reduces => Operator::Reduces,
            Relation::StrictlyReduces => Operator::StrictlyReduces,
            Relation::StrictlyJoins => Operator::Strict,
            _ => Operator::Equal,
        };
        let [left, right] = equation.closed_sides().map(|side| self.term(&side));
        Some(kernel::Equation {
            left,
            operator,
            right,
        })
    }

    /// Proves the selected equation from the hypothesis at a position, which is its closed form.
    pub(crate) fn by_hypothesis(
        &mut self,
        position: usize,
        closed: kernel::Equation,
    ) -> Result<Evidence, FoldError> {
        let equation = self.selected();
        let fact = self.fact()?;
        let kernel::Equation { left, right, .. } = closed;
        let closed = self.infer(
            kernel::Inference::Hypothesis(position as u32),
            Fact {
                left,
                right,
                ..fact
            },
            &[],
            &[],
        );
        let variables = self.program().bound_variables(equation.binders());
        let variables: Vec<TermId> = variables.iter().map(|x| self.term(x)).collect();
        self.application(closed, &variables, fact)
    }
}
