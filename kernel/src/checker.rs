//! The entry point: the claim, then each step in order, then the goal.

use crate::beta::Beta;
use crate::formula::satisfied;
use crate::reason::{Reason, require};
use crate::stamped::Stamped;
use crate::typing::Typing;
use crate::{
    Claim, Dialect, Equation, Fact, Logic, Place, Proof, Rejection, Relation, Step, StepId, TermId,
    Verdict,
};

/// The work that typing and β-normalisation may do for any proof.
const BASE_FUEL: usize = 2_000_000;
/// The further work that they may do for each entry, argument and premise of the two tables.
const FUEL_PER_ENTRY: usize = 32;
/// This cap keeps the indices of the terms that normalisation makes within 32 bits.
const MAX_FUEL: usize = 1 << 29;

/// Checks that `proof` proves `claim`. Every step must be right, whether the goal needs it or not.
///
/// A [conditional](Verdict::is_conditional) verdict leaves work to a theory, for which
/// [`check_modulo_theory`] gives what is needed.
pub fn check<'a>(claim: &'a Claim, proof: &Proof) -> Result<Verdict<'a>, Rejection> {
    let (verdict, _) = check_modulo_theory(claim, proof)?;
    Ok(verdict)
}

/// As [`check`], and also returns the terms that the proof takes for values although they apply an
/// external symbol, such as `1 / X`. The verdict holds if the theory proves the claim's obligations,
/// and gives each of these terms a value for all values of its loose bound variables.
pub fn check_modulo_theory<'a>(
    claim: &'a Claim,
    proof: &Proof,
) -> Result<(Verdict<'a>, Vec<TermId>), Rejection> {
    let reject = |place: Place, reason: Reason| Rejection {
        place,
        message: reason.explain(&claim.problem),
        reason,
    };
    let mut checker = Checker::new(claim, proof).map_err(|reason| reject(Place::Claim, reason))?;
    let strict = checker
        .run()
        .map_err(|reason| reject(checker.place, reason))?;

    let mut values = checker.assumed_values;
    values.sort_unstable();
    values.dedup();
    let has_obligations = claim.hypotheses.iter().any(|open| open.theory.is_some());
    let conditional = has_obligations || !values.is_empty();
    let verdict = Verdict {
        claim,
        proof_steps: proof.len(),
        // What a theory proves of a variable, it proves of values only.
        strict: strict || conditional,
        conditional,
    };
    Ok((verdict, values))
}

/// The state of one check. Its methods are spread over the files of the judgements.
pub(crate) struct Checker<'a> {
    pub claim: &'a Claim,
    pub proof: &'a Proof,
    /// What is being checked, and so where a rejection points.
    pub place: Place,
    pub typing: Typing<'a>,
    pub beta: Beta,
    /// The current substitution, by variable.
    pub substitution: Stamped,
    /// The values of the current substitution on the subterms of patterns met so far, by term.
    /// They let a pattern that shares a subterm be compared in time linear in its table entries.
    pub images: Stamped,
    /// The parts of a pattern and of its instance that remain to be compared. It is empty between
    /// comparisons, and is a field only so that a step allocates nothing.
    pub pairs: Vec<(TermId, TermId)>,
    /// One entry for each step that has been checked, in order: whether it is *fragile*, which
    /// means that its fact may fail when a call replaces one of its variables.
    pub fragile: Vec<bool>,
    /// The terms to which the theory must give a value.
    pub assumed_values: Vec<TermId>,
}

impl<'a> Checker<'a> {
    /// Checks the table of types, which everything else needs.
    pub fn new(claim: &'a Claim, proof: &'a Proof) -> Result<Checker<'a>, Reason> {
        let problem = &claim.problem;
        let size = problem.terms.size() + proof.size();
        let fuel = (BASE_FUEL + FUEL_PER_ENTRY * size).min(MAX_FUEL);
        let lambda_terms = match problem.dialect {
            Dialect::HigherOrder => problem.terms.len(),
            Dialect::FirstOrder | Dialect::Applicative => 0,
        };
        Ok(Checker {
            claim,
            proof,
            place: Place::Claim,
            typing: Typing::new(claim, fuel)?,
            beta: Beta::new(lambda_terms),
            substitution: Stamped::new(problem.variables.len()),
            images: Stamped::new(problem.terms.len()),
            pairs: Vec::new(),
            fragile: Vec::with_capacity(proof.len()),
            assumed_values: Vec::new(),
        })
    }

    /// Returns whether the claim rests on strictness.
    fn run(&mut self) -> Result<bool, Reason> {
        self.well_formed_claim()?;
        self.steps()?;
        self.function_steps()?;
        self.conclusions()
    }

    fn steps(&mut self) -> Result<(), Reason> {
        for id in self.proof.ids() {
            self.place = Place::Step(id);
            let step = self.step(id)?;
            // Both sides must be entries of the table of terms.
            self.typing.info(step.fact.left)?;
            self.typing.info(step.fact.right)?;
            let fragile = match self.claim.logic {
                Logic::Gorc => {
                    self.gorc_step(step)?;
                    false
                }
                Logic::Rewriting | Logic::Conversion => {
                    self.rewriting_step(step)?;
                    self.makes_fragile_fact(step)?
                }
            };
            self.fragile.push(fragile);
        }
        Ok(())
    }

    /// Requires that the proof's conclusions are the goal under the answer. Returns whether one of
    /// them rests on strictness.
    fn conclusions(&mut self) -> Result<bool, Reason> {
        let problem = &self.claim.problem;
        let conclusions = &self.proof.conclusions;
        self.place = Place::Claim;
        require!(
            problem.goal.len() == conclusions.len(),
            Reason::WrongConclusionCount {
                expected: problem.goal.len(),
                found: conclusions.len(),
            }
        );
        satisfied(&problem.shape, conclusions)?;
        self.substitute(self.claim.answer.iter().copied())?;

        let mut strict = false;
        for (position, (equation, &step)) in problem.goal.iter().zip(conclusions).enumerate() {
            self.place = Place::Goal(position);
            if step != StepId::UNPROVED {
                self.proves(step, equation)?;
            }
            if self.needed(equation).is_strict() || self.is_fragile(step) {
                strict = true;
            }
        }
        Ok(strict)
    }

    #[inline]
    pub fn step(&self, id: StepId) -> Result<Step<'a>, Reason> {
        match self.proof.get(id) {
            Some(step) => Ok(step),
            None => Err(Reason::NoSuchEntry {
                table: "step",
                index: id.index(),
            }),
        }
    }

    /// The conclusion of an earlier step, which must be at least as strong as `needed`.
    #[inline]
    pub fn premise(&self, premise: StepId, needed: Relation) -> Result<Fact, Reason> {
        let fact = match self.proof.fact(premise) {
            Some(fact) if self.is_checked(premise) => fact,
            _ => return Err(Reason::PremiseNotEarlier { premise }),
        };
        require!(
            fact.relation.entails(needed),
            Reason::TooWeak { fact, needed }
        );
        Ok(fact)
    }

    #[inline]
    fn is_checked(&self, step: StepId) -> bool {
        step.index() < self.fragile.len()
    }

    pub fn is_fragile(&self, step: StepId) -> bool {
        self.fragile.get(step.index()) == Some(&true)
    }

    /// The relation that `equation` asks for in the logic of the claim.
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

/// Requires that two terms are one entry of the table.
#[inline]
pub(crate) fn same(expected: TermId, found: TermId) -> Result<(), Reason> {
    require!(expected == found, Reason::TermsDiffer { expected, found });
    Ok(())
}

/// Requires a count of premises, without which `zip` would pass over the missing ones.
#[inline]
pub(crate) fn count(premises: &[StepId], expected: usize) -> Result<(), Reason> {
    let found = premises.len();
    require!(
        found == expected,
        Reason::WrongPremiseCount { expected, found }
    );
    Ok(())
}

/// The premises of an inference that takes just `N`.
#[inline]
pub(crate) fn exactly<const N: usize>(premises: &[StepId]) -> Result<[StepId; N], Reason> {
    premises.try_into().map_err(|_| Reason::WrongPremiseCount {
        expected: N,
        found: premises.len(),
    })
}

/// Requires a count of terms.
#[inline]
pub(crate) fn count_terms(terms: &[TermId], expected: usize) -> Result<(), Reason> {
    let found = terms.len();
    require!(
        found == expected,
        Reason::WrongTermCount { expected, found }
    );
    Ok(())
}
