//! Refutations: the script `cases/refutations.txt`, and large inputs.

use narrowcert_kernel::refutation::*;
use narrowcert_kernel::*;

use crate::support::refutations::{cases, model};
use crate::support::script::Builder;

/// The result of checking, in the words of the script.
fn outcome(claim: &Claim, refutation: &Refutation) -> String {
    let Err(rejection) = check_refutation(claim, refutation) else {
        return "accepted".to_owned();
    };
    let reason = format!("{:?}", rejection.reason());
    let place = format!("{:?}", rejection.place()).to_lowercase();
    format!("{} at {place}", reason.split(' ').next().unwrap())
}

#[test]
fn each_refutation_has_its_outcome() {
    let mut wrong = Vec::new();
    for case in cases() {
        let found = outcome(&case.claim, &case.refutation);
        if found != case.expected {
            let title = case.title;
            let expected = case.expected;
            wrong.push(format!("{title}: expected {expected}, found {found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn deep_and_shared_terms_take_time_in_proportion_to_their_entries() {
    let mut builder = Builder::new();
    for line in ["con a b : o", "con pair : o > o > o"] {
        builder.line(line);
    }
    let mut term = builder.parse("X");
    for _ in 0..100_000 {
        term = builder.intern(Head::Symbol(SymbolId(2)), &[term, term]);
    }
    for text in ["a", "b"] {
        let right = builder.parse(text);
        builder.claim.problem.goal.push(Equation {
            left: term,
            operator: Operator::Reduces,
            right,
        });
    }
    let by_model = Refutation::Model(model(&builder.claim.problem, "2 b=1"));
    assert_eq!(outcome(&builder.claim, &by_model), "accepted");
    let by_determinism = Refutation::Determinism(Determinism::default());
    assert_eq!(outcome(&builder.claim, &by_determinism), "accepted");
}
