//! The judgement "this goal has no solution".

use super::{
    Demands, Determinism, Enlarged, Fuel, Interpretation, Model, Refutation, needs_symmetry,
};
use crate::checker::Checker;
use crate::reason::{Reason, require};
use crate::{Claim, Dialect, Place, Proof, Rejection, Role, Verdict};

/// Evidence that the kernel accepted a refutation. Its texts come from the trusted printer.
#[derive(Clone, Copy, Debug)]
pub struct NoSolutionVerdict<'a> {
    claim: &'a Claim,
}

impl<'a> NoSolutionVerdict<'a> {
    /// The program and the goal. There is no solution in this logic, nor in a stricter one.
    pub fn claim(&self) -> &'a Claim {
        self.claim
    }

    /// The equations of the goal.
    pub fn goal(&self) -> Vec<String> {
        let printer = Verdict {
            claim: self.claim,
            proof_steps: 0,
            strict: false,
            conditional: false,
        };
        printer.goal()
    }
}

/// Checks that no substitution solves the goal of `claim` in its logic. Its answer plays no part.
pub fn check_refutation<'a>(
    claim: &'a Claim,
    refutation: &Refutation,
) -> Result<NoSolutionVerdict<'a>, Rejection> {
    check_refutable(claim)?;
    let outcome = match refutation {
        Refutation::Model(model) => by_model(claim, model),
        Refutation::Determinism(proof) => by_determinism(claim, proof),
    };
    match outcome {
        Ok(()) => Ok(NoSolutionVerdict { claim }),
        Err(reason) => Err(rejection(claim, Place::Refutation, reason)),
    }
}

/// Checks that the claim is well formed, and of the class that refutations are about.
pub fn check_refutable(claim: &Claim) -> Result<(), Rejection> {
    let at_claim = |reason| rejection(claim, Place::Claim, reason);
    is_plain(claim).map_err(at_claim)?;
    let no_proof = Proof::default();
    let mut checker = Checker::new(claim, &no_proof).map_err(at_claim)?;
    let outcome = checker.well_formed_claim();
    outcome.map_err(|reason| rejection(claim, checker.place, reason))
}

fn rejection(claim: &Claim, place: Place, reason: Reason) -> Rejection {
    Rejection {
        place,
        message: reason.explain(&claim.problem),
        reason,
    }
}

fn is_plain(claim: &Claim) -> Result<(), Reason> {
    let problem = &claim.problem;
    require!(
        problem.dialect != Dialect::HigherOrder,
        Reason::RefutationOfLambdaTerms
    );
    // A theory makes terms equal that no rule does, and a disjunction needs only some of its equations.
    let has_theory = problem.symbols.iter().any(|f| f.role == Role::External);
    let has_shape = problem.rules.iter().any(|rule| !rule.shape.is_empty());
    require!(
        !has_theory && !has_shape && problem.shape.is_empty() && claim.hypotheses.is_empty(),
        Reason::RefutationOfConstraints
    );
    Ok(())
}

fn by_model(claim: &Claim, model: &Model) -> Result<(), Reason> {
    let problem = &claim.problem;
    let fuel = &mut Fuel::default();
    let interpretation = Interpretation::new(problem, model, fuel)?;
    // With `a -> b` and `a -> c`, the terms `b` and `c` convert, and have nothing below both.
    require!(
        !needs_symmetry(claim) || interpretation.is_symmetric(),
        Reason::OrderNotSymmetric
    );
    require!(
        interpretation.refutes(&problem.terms, &problem.goal, fuel)?,
        Reason::NotRefuted
    );
    Ok(())
}

fn by_determinism(claim: &Claim, proof: &Determinism) -> Result<(), Reason> {
    let fuel = &mut Fuel::default();
    let enlarged = Enlarged::new(&claim.problem, &proof.erased, fuel)?;
    let mut models = Vec::new();
    for model in &proof.models {
        // A model of the program would not do: the enlarged system has more steps.
        models.push(Interpretation::new(&enlarged.problem, model, fuel)?);
    }
    let mut is_impossible = |demands: &Demands| {
        if demands.clash.is_some() {
            return Ok(true);
        }
        for model in &models {
            if model.refutes(&enlarged.problem.terms, &demands.equations, fuel)? {
                return Ok(true);
            }
        }
        Ok(false)
    };
    for overlap in &enlarged.overlaps {
        let [first, second] = overlap.rules;
        require!(
            is_impossible(&overlap.demands)?,
            Reason::RulesDisagree { first, second }
        );
    }
    require!(is_impossible(&enlarged.goal)?, Reason::NoClash);
    Ok(())
}
