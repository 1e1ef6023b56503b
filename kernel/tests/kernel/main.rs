//! The kernel's tests. Most are the scripts under `cases/`, where each side condition has a proof that breaks it.

mod call_time;
mod naive;
mod printing;
mod refutations;
mod runs;
mod size;
mod support;
mod tables;

use naive::Naive;
use narrowcert_kernel::{Claim, Place, Proof, check, check_modulo_theory};
use support::mutate::Mutator;

/// The result of checking, in the words of the scripts.
fn outcome(claim: &Claim, proof: &Proof) -> String {
    match check_modulo_theory(claim, proof) {
        Ok((verdict, values)) => {
            let mut words = "accepted".to_owned();
            if verdict.is_strict() {
                words += " strict";
            }
            if verdict.is_conditional() {
                words += " conditional";
            }
            if !values.is_empty() {
                words += &format!(", {} to have a value", values.len());
            }
            words
        }
        Err(rejection) => {
            let place = match rejection.place() {
                Place::Step(step) => format!("step {}", step.0),
                Place::Rule(rule) => format!("rule {rule}"),
                Place::Goal(equation) => format!("goal {equation}"),
                Place::Term(_) => "term".into(),
                _ => "claim".into(),
            };
            format!(
                "{} at {place}",
                format!("{:?}", rejection.reason())
                    .split(' ')
                    .next()
                    .unwrap()
            )
        }
    }
}

#[test]
fn each_case_has_its_outcome() {
    let wrong = support::cases().into_iter().filter_map(|case| {
        let found = outcome(&case.claim, &case.proof);
        (found != case.expected)
            .then(|| format!("{}: expected {}, found {found}", case.title, case.expected))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_reason_is_expected_by_some_test() {
    let tests = [include_str!("tables.rs"), include_str!("size.rs")].into_iter();
    let tests: String = tests
        .chain(support::SCRIPTS.map(|script| script.1))
        .chain([support::runs::SCRIPT, support::refutations::SCRIPT])
        .collect();
    let (_, list) = include_str!("../../src/reason.rs")
        .split_once("\nreasons! {\n")
        .unwrap();
    let reasons = list
        .lines()
        .map_while(|line| line.strip_prefix("    ")?.split(' ').next());
    let untested: Vec<&str> = reasons
        .filter(|reason| !tests.contains(&format!("{reason} at ")))
        .collect();
    assert_eq!(untested, [""; 0]);
}

#[test]
fn the_naive_evaluator_refutes_the_false_goals() {
    let mut refuted = 0;
    for case in support::cases()
        .iter()
        .filter(|case| case.title.starts_with("# False:"))
    {
        assert_eq!(
            Naive::new(&case.claim).confirms(&Proof::default()),
            Some(false),
            "{}",
            case.title
        );
        refuted += 1;
    }
    assert!(refuted >= 15, "{refuted}");
}

/// Walks from each valid case by random edits, keeping those that the kernel accepts.
#[test]
fn what_survives_mutation_is_true() {
    let mut mutator = Mutator(1);
    let mut rejected = 0;
    let mut confirmed = 0;
    let mut open = 0;
    for mut case in support::cases()
        .into_iter()
        .filter(|case| case.expected.starts_with("accepted"))
    {
        for _ in 0..400 {
            let mut claim = case.claim.clone();
            let mut proof = case.proof.clone();
            (0..=mutator.below(4) / 3).for_each(|_| mutator.mutate(&mut claim, &mut proof));
            match check(&claim, &proof).map(|verdict| verdict.is_conditional()) {
                Err(_) => rejected += 1,
                Ok(false) if (&claim, &proof) != (&case.claim, &case.proof) => {
                    match Naive::new(&claim).confirms(&proof) {
                        Some(true) => confirmed += 1,
                        Some(false) => {
                            panic!(
                                "a false mutant of {} is accepted:\n{claim:?}\n{proof:?}",
                                case.title
                            )
                        }
                        None => open += 1,
                    }
                    case.claim = claim;
                    case.proof = proof;
                }
                Ok(_) => {}
            }
        }
    }
    println!("{rejected} rejected, {confirmed} confirmed, {open} open");
    assert!(
        rejected > confirmed && confirmed > 1000 && confirmed > 10 * open,
        "{rejected} {confirmed} {open}"
    );
}
