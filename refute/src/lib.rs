//! The search for proofs that a goal has no solution: finite models, which a SAT solver finds, and determinism.
//!
//! Nothing here is trusted, since the kernel checks what it finds. A search moves in *turns* of some
//! milliseconds, and needs no clock and no thread: its caller decides when to give it the next.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod determinism;
mod encoding;
mod models;
mod requirement;

use std::rc::Rc;

use narrowcert_kernel::refutation::{Refutation, check_refutable, needs_symmetry};
use narrowcert_kernel::{Claim, Rejection};

use crate::determinism::DeterminismSearch;
pub use crate::models::ModelSearch;

/// The size of the largest model that is looked for.
const LARGEST_MODEL: usize = 12;
/// Determinism waits for so many turns, since a small model is easier to read. Then, since it soon
/// ends either way, it gets most of them.
const HEAD_START: u64 = 8;
const TURNS_BETWEEN_MODELS: u64 = 8;

/// What has come of a turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Turn<T> {
    /// The search is over.
    Found(T),
    /// It needs more turns.
    Unfinished,
    /// It has nothing left to try.
    GaveUp,
}

/// The search for a refutation of one goal, by both methods.
pub struct Refuter {
    /// Each is `None` once it has given up.
    models: Option<ModelSearch>,
    determinism: Option<DeterminismSearch>,
    turns: u64,
}

impl Refuter {
    /// Starts a search, unless the claim is not of the class that refutations are about.
    pub fn new(claim: &Claim) -> Result<Refuter, Rejection> {
        check_refutable(claim)?;
        let problem = Rc::new(claim.problem.clone());
        let mut models = ModelSearch::new(&problem, &problem.terms, &problem.goal, LARGEST_MODEL);
        models.is_symmetric = needs_symmetry(claim);
        Ok(Refuter {
            models: Some(models),
            determinism: Some(DeterminismSearch::new(problem)),
            turns: 0,
        })
    }

    /// Searches a little further.
    pub fn turn(&mut self) -> Turn<Refutation> {
        self.turns += 1;
        let favours_determinism = self.determinism.is_some() && self.turns > HEAD_START;
        if let Some(search) = &mut self.models
            && (!favours_determinism || self.turns.is_multiple_of(TURNS_BETWEEN_MODELS))
        {
            match search.turn() {
                Turn::Found(model) => return Turn::Found(Refutation::Model(model)),
                Turn::Unfinished => {}
                Turn::GaveUp => self.models = None,
            }
        }
        if let Some(search) = &mut self.determinism
            && favours_determinism
        {
            match search.turn() {
                Turn::Found(proof) => return Turn::Found(Refutation::Determinism(proof)),
                Turn::Unfinished => {}
                Turn::GaveUp => self.determinism = None,
            }
        }
        if self.models.is_none() && self.determinism.is_none() {
            return Turn::GaveUp;
        }
        Turn::Unfinished
    }
}
