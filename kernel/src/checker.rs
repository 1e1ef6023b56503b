//! The entry point: the claim, then each step in order, then the goal.

use crate::beta::Beta;
use crate::formula::satisfied;
use crate::matching::Stamped;
use crate::reason::{Reason, require};
use crate::typing::Typing;
use crate::{
    Claim, Dialect, Equation, Fact, Logic, Place, Proof, Rejection, Relation, StepId, TermId,
    Verdict,
};

/// Checks that `proof` proves `claim`. Every step must be right, whether the goal needs it or not.
pub fn check<'a>(claim: &'a Claim, proof: &Proof) -> Result<Verdict<'a>, Rejection> {
    let mut place = Place::Claim;
    match run(claim, proof, &mut place) {
        Ok(strict) => Ok(Verdict {
            claim,
            proof_steps: proof.len(),
            strict,
        }),
        Err(reason) => Err(Rejection {
            place,
            message: reason.explain(&claim.problem),
            reason,
        }),
    }
}

pub(crate) struct Checker<'a> {
    pub claim: &'a Claim,
    pub proof: &'a Proof,
    pub typing: Typing<'a>,
    pub beta: Beta,
    /// The current substitution, by variable, and its values on the subterms of patterns met so far.
    pub substitution: Stamped,
    pub images: Stamped,
    /// The parts of a pattern and of its instance that remain to be compared.
    pub pairs: Vec<(TermId, TermId)>,
    /// For each step checked so far, whether a strict condition or hypothesis lies beneath it.
    pub fragile: Vec<bool>,
}

/// Keeps `place` at what it is checking, and returns whether the claim rests on strictness.
fn run(claim: &Claim, proof: &Proof, place: &mut Place) -> Result<bool, Reason> {
    let problem = &claim.problem;
    // The cap keeps the indices of the terms that normalisation makes within 32 bits.
    let fuel = (2_000_000 + 32 * (problem.terms.size() + proof.size())).min(1 << 29);
    let mut checker = Checker {
        claim,
        proof,
        typing: Typing::new(claim, fuel)?,
        beta: Beta::new(if problem.dialect == Dialect::HigherOrder {
            problem.terms.len()
        } else {
            0
        }),
        substitution: Stamped::new(problem.variables.len()),
        images: Stamped::new(problem.terms.len()),
        pairs: Vec::new(),
        fragile: Vec::with_capacity(proof.len()),
    };
    checker.signature()?;
    for (term, head, arguments) in problem.terms.iter() {
        *place = Place::Term(term);
        checker.typing.add(head, arguments)?;
        if problem.dialect == Dialect::HigherOrder {
            let first = checker.beta.intern(head, arguments);
            require!(first == term, Reason::TermStoredTwice { term });
        }
    }
    for (position, rule) in problem.rules.iter().enumerate() {
        *place = Place::Rule(position);
        checker.rule(rule)?;
    }
    for (position, equation) in problem.goal.iter().enumerate() {
        *place = Place::Goal(position);
        checker.equation(equation)?;
    }
    *place = Place::Claim;
    checker.answer()?;
    for id in (0..proof.len() as u32).map(StepId) {
        *place = Place::Step(id);
        let step = proof.get(id).ok_or_else(|| Reason::NoSuchEntry {
            table: "step",
            index: id.index(),
        })?;
        checker
            .typing
            .info(step.fact.left)
            .and(checker.typing.info(step.fact.right))?;
        let fragile = match claim.logic {
            Logic::Gorc => checker.gorc_step(step).map(|()| false)?,
            Logic::Rewriting | Logic::Conversion => checker.rewriting_step(step)?,
        };
        checker.fragile.push(fragile);
    }
    *place = Place::Claim;
    let (expected, found) = (problem.goal.len(), proof.conclusions.len());
    require!(
        expected == found,
        Reason::WrongConclusionCount { expected, found }
    );
    satisfied(&problem.shape, &proof.conclusions)?;
    checker.substitute(claim.answer.iter().copied())?;
    let mut strict = false;
    for (position, (equation, &step)) in problem.goal.iter().zip(&proof.conclusions).enumerate() {
        *place = Place::Goal(position);
        (step != StepId::UNPROVED)
            .then(|| checker.proves(step, equation))
            .transpose()?;
        strict |= checker.needed(equation).is_strict() || checker.is_fragile(step);
    }
    Ok(strict)
}

impl Checker<'_> {
    /// The conclusion of an earlier step, which must be at least as strong as `needed`.
    #[inline]
    pub fn premise(&self, premise: StepId, needed: Relation) -> Result<Fact, Reason> {
        let earlier = self
            .proof
            .fact(premise)
            .filter(|_| premise.index() < self.fragile.len());
        let Some(fact) = earlier else {
            return Err(Reason::PremiseNotEarlier { premise });
        };
        require!(
            fact.relation.entails(needed),
            Reason::TooWeak { fact, needed }
        );
        Ok(fact)
    }

    pub fn is_fragile(&self, step: StepId) -> bool {
        self.fragile.get(step.index()) == Some(&true)
    }

    pub fn needed(&self, equation: &Equation) -> Relation {
        Relation::required(equation.operator, self.claim.logic)
    }

    /// Requires that an earlier step proves `equation` under the current substitution.
    pub fn proves(&mut self, step: StepId, equation: &Equation) -> Result<(), Reason> {
        let fact = self.premise(step, self.needed(equation))?;
        self.instance(equation.left, fact.left)?;
        self.instance(equation.right, fact.right)
    }
}

#[inline]
pub(crate) fn same(expected: TermId, found: TermId) -> Result<(), Reason> {
    require!(expected == found, Reason::TermsDiffer { expected, found });
    Ok(())
}

/// Requires a count of premises, without which `zip` would pass over the missing ones.
#[inline]
pub(crate) fn count(premises: &[StepId], expected: usize) -> Result<(), Reason> {
    require!(
        premises.len() == expected,
        Reason::WrongPremiseCount {
            expected,
            found: premises.len()
        }
    );
    Ok(())
}

#[inline]
pub(crate) fn exactly<const N: usize>(premises: &[StepId]) -> Result<[StepId; N], Reason> {
    premises.try_into().map_err(|_| Reason::WrongPremiseCount {
        expected: N,
        found: premises.len(),
    })
}

#[inline]
pub(crate) fn count_terms(terms: &[TermId], expected: usize) -> Result<(), Reason> {
    require!(
        terms.len() == expected,
        Reason::WrongTermCount {
            expected,
            found: terms.len()
        }
    );
    Ok(())
}
