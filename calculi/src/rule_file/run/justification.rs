//! The case of the soundness proof that a rule of a file names.

use narrowcert_kernel::Fact;

use crate::rule_file::rule::{Argument, FileRule, Role};
use crate::{Evidence, Fold, FoldError, OwnedInference, Step, justify};

type Built = Result<Evidence, FoldError>;

/// What the steps of a rule refer to.
pub(in crate::rule_file) fn inference(rule: &FileRule, statement: String) -> OwnedInference {
    let argument = rule.argument.clone();
    let reads_spines = rule.reads_spines();
    let justify = move |fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]| match &argument {
        Argument::Reflexivity => justify::reflexivity(fold, step, premises),
        Argument::Identity => justify::identity(fold, step, premises),
        Argument::Congruence if reads_spines => justify::spine_congruence(fold, step, premises),
        Argument::Congruence => justify::congruence(fold, step, premises),
        Argument::Transitivity => transitivity(fold, premises),
        Argument::Narrowing(roles) => {
            let premises = in_usual_order(fold, step, roles, premises)?;
            if reads_spines {
                justify::spine_narrowing(fold, step, &premises)
            } else {
                justify::narrowing(fold, step, &premises)
            }
        }
        Argument::Failure => justify::failure(fold, step, premises),
    };
    // In a strict equation, imitation copies a constructor that every solution has.
    let is_strict = rule
        .selected
        .kind
        .usual_meaning(narrowcert_kernel::Logic::Rewriting)
        .is_strict();
    let guesses = !rule.fresh.is_empty() && !is_strict;
    OwnedInference::new(&rule.label, statement, guesses, justify)
}

/// `s R t` from `s R u` and `u R t`.
fn transitivity(fold: &mut Fold<'_>, premises: &[Evidence]) -> Built {
    let &[one, other] = premises else {
        return Err(FoldError("transitivity has two premises"));
    };
    let fact = fold.fact()?;
    let has_left = |shown: Fact| shown.left == fact.left || shown.right == fact.left;
    let (first, second) = if has_left(fold.shown(one)?) {
        (one, other)
    } else {
        (other, one)
    };
    let shown = fold.shown(first)?;
    let middle = if shown.left == fact.left {
        shown.right
    } else {
        shown.left
    };
    let first = fold.fit(
        first,
        Fact {
            left: fact.left,
            right: middle,
            ..shown
        },
    )?;
    let second = fold.fit(
        second,
        Fact {
            left: middle,
            ..fact
        },
    )?;
    fold.transitivity(first, second)
}

/// The proofs of the parameters, then those of the conditions, then that of the body.
fn in_usual_order(
    fold: &Fold<'_>,
    step: &Step,
    roles: &[Role],
    premises: &[Evidence],
) -> Result<Vec<Evidence>, FoldError> {
    let (parameters, conditions, _) = justify::narrowing_premises(fold, step, premises)?;
    let mut tagged = Vec::with_capacity(premises.len());
    for &role in roles {
        let count = match role {
            Role::Parameters => parameters.len(),
            Role::Conditions => conditions.len(),
            Role::Body => 1,
        };
        tagged.extend(std::iter::repeat_n(role, count));
    }
    let mut pairs: Vec<(Role, Evidence)> =
        tagged.into_iter().zip(premises.iter().copied()).collect();
    pairs.sort_by_key(|&(role, _)| role as u8);
    Ok(pairs.into_iter().map(|(_, proof)| proof).collect())
}
