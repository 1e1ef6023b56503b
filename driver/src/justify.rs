//! The cases of soundness proofs that many calculi share. Each is a [`Justification`](crate::Justification).

use narrowcert_kernel::{Fact, Relation};

use crate::{Evidence, Fold, FoldError, Step, Variant};

type Built = Result<Evidence, FoldError>;

/// The substitution makes the sides the same.
pub fn reflexivity(fold: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Built {
    let fact = fold.fact()?;
    Ok(fold.reflexivity(fact.left, fact.relation))
}

/// Under the substitution, the one new equation is the old one.
pub fn identity(_: &mut Fold<'_>, _: &Step, premises: &[Evidence]) -> Built {
    premises
        .first()
        .copied()
        .ok_or(FoldError("the step has dropped its equation"))
}

/// Under the substitution the sides have the same head, and the new equations relate their arguments.
pub fn congruence(fold: &mut Fold<'_>, _: &Step, premises: &[Evidence]) -> Built {
    let fact = fold.fact()?;
    fold.congruence(fact, premises)
}

/// As [`congruence`], for the last arguments of two applicative terms.
pub fn spine_congruence(fold: &mut Fold<'_>, _: &Step, premises: &[Evidence]) -> Built {
    let fact = fold.fact()?;
    fold.spine_congruence(fact, premises)
}

/// A failure rule ends no refutation.
pub fn failure(_: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Built {
    Err(FoldError("a failure rule proves nothing"))
}

/// `f(s̄) →* f(l̄) → r R t`, with the premises in the order parameters, conditions, body.
pub fn narrowing(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let (parameters, conditions, body) = narrowing_premises(fold, step, premises)?;
    narrowing_from(fold, step, parameters, conditions, body)
}

/// Splits premises into those for the parameters, those for the conditions and that for the body.
pub fn narrowing_premises<'p>(
    fold: &Fold<'_>,
    step: &Step,
    premises: &'p [Evidence],
) -> Result<(&'p [Evidence], &'p [Evidence], Evidence), FoldError> {
    let missing = FoldError("a premise of a narrowing step is missing");
    let conditions = fold.program().rules()[variant(step)?.rule as usize]
        .conditions
        .len();
    let (&body, before) = premises.split_last().ok_or(missing.clone())?;
    let (parameters, conditions) =
        before.split_at(before.len().checked_sub(conditions).ok_or(missing)?);
    Ok((parameters, conditions, body))
}

/// [`narrowing`], for premises in any order.
pub fn narrowing_from(
    fold: &mut Fold<'_>,
    step: &Step,
    parameters: &[Evidence],
    conditions: &[Evidence],
    body: Evidence,
) -> Built {
    let passing = passing(fold, step)?;
    let pass = fold.congruence(passing, parameters)?;
    let rewrite = fold.rewrite(variant(step)?, conditions)?;
    let both = fold.transitivity(pass, rewrite)?;
    fold.then(step.side(), both, body)
}

/// `u s̄ t̄ →* u l̄ t̄ → r t̄ R t` for applicative terms, where the step's path holds the number of the `t̄`.
pub fn spine_narrowing(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let (parameters, conditions, body) = narrowing_premises(fold, step, premises)?;
    let passing = passing(fold, step)?;
    let surplus = step.path().first().map_or(0, |&count| count as usize);
    let (redex, _) = fold.peel(passing.left, surplus);
    let pass = fold.spine_congruence(
        Fact {
            left: redex,
            ..passing
        },
        parameters,
    )?;
    let rewrite = fold.rewrite(variant(step)?, conditions)?;
    let both = fold.transitivity(pass, rewrite)?;
    let whole = fold.in_context(passing.left, &vec![0; surplus], both)?;
    fold.then(step.side(), whole, body)
}

/// The instance of a program rule that a narrowing step uses.
pub fn variant(step: &Step) -> Result<&Variant, FoldError> {
    step.variant()
        .ok_or(FoldError("a narrowing step has no program rule"))
}

/// That the narrowed side becomes the rule's left-hand side. Where parameters are passed in both directions, it
/// only converts to it.
fn passing(fold: &mut Fold<'_>, step: &Step) -> Result<Fact, FoldError> {
    let fact = fold.fact()?;
    let relation = if fact.relation == Relation::Converts {
        Relation::Converts
    } else {
        Relation::Reduces
    };
    Ok(Fact {
        left: step.side().of((fact.left, fact.right)),
        relation,
        right: fold.term(&variant(step)?.left),
    })
}
