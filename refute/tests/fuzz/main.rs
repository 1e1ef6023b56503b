//! The kernel accepts no refutation of a goal that has a solution, and the checker of `formal/` agrees with it.
//!
//! There are 1,000 problems, or `REFUTATION_PROBLEMS`.

mod oracle;
mod problems;
#[path = "../../../kernel/tests/kernel/support/mod.rs"]
mod support;

use narrowcert_certs::{AnyCertificate, RefutationCertificate, Verified, VerifiedChecker};
use narrowcert_kernel::refutation::*;
use narrowcert_kernel::{Claim, Equation, Problem, SymbolId};
use narrowcert_refute::{ModelSearch, Refuter, Turn};

use oracle::{Solutions, Universe, solutions};
use problems::{SYMBOLS, Sample};
use support::mutate::Mutator;

fn count() -> usize {
    std::env::var("REFUTATION_PROBLEMS").map_or(1_000, |text| text.parse().unwrap())
}

fn finish<T>(turns: usize, mut turn: impl FnMut() -> Turn<T>) -> Option<T> {
    for _ in 0..turns {
        match turn() {
            Turn::Found(found) => return Some(found),
            Turn::Unfinished => {}
            Turn::GaveUp => break,
        }
    }
    None
}

fn small_model(problem: &Problem, goal: &[Equation], is_symmetric: bool) -> Option<Model> {
    let mut search = ModelSearch::new(problem, &problem.terms, goal, 3);
    search.is_symmetric = is_symmetric;
    finish(10, || search.turn())
}

/// A proof by determinism with these symbols erased, and with whatever models help it.
fn determinism(claim: &Claim, erased: Vec<SymbolId>) -> Refutation {
    let mut models = Vec::new();
    if let Ok(enlarged) = Enlarged::new(&claim.problem, &erased, &mut Fuel::default())
        && enlarged.goal.clash.is_some()
    {
        let open = enlarged
            .overlaps
            .iter()
            .filter(|it| it.demands.clash.is_none());
        models.extend(
            open.map_while(|it| small_model(&enlarged.problem, &it.demands.equations, false)),
        );
    }
    Refutation::Determinism(Determinism { erased, models })
}

fn edit(refutation: &mut Refutation, random: &mut Mutator) {
    let model = match refutation {
        Refutation::Model(model) => model,
        Refutation::Determinism(proof) if proof.models.is_empty() || random.below(2) == 0 => {
            return proof
                .erased
                .push(SymbolId(random.below(SYMBOLS.len()) as u32));
        }
        Refutation::Determinism(proof) => &mut proof.models[0],
        other => panic!("{other:?} is of no known method"),
    };
    let size = model.order.len();
    let table = random.below(model.tables.len());
    let entry = random.below(model.tables[table].len());
    match random.below(4) {
        0 => model.order[random.below(size)].push(random.below(size) as u32),
        1 => _ = model.order[random.below(size)].pop(),
        _ => model.tables[table][entry] = random.below(size) as u32,
    }
}

/// Refutations of a problem, right or not, and then mutants of both. What the searches find must be accepted.
fn attempts(sample: &Sample, random: &mut Mutator) -> Vec<(Sample, Refutation)> {
    let claim = sample.claim();
    let model = small_model(&claim.problem, &claim.problem.goal, needs_symmetry(&claim));
    let mut refutations = Vec::from_iter(model.map(Refutation::Model));
    if random.below(50) == 0 {
        let mut refuter = Refuter::new(&claim).unwrap();
        refutations.extend(finish(15, || refuter.turn()));
    }
    for refutation in &refutations {
        check_refutation(&claim, refutation).unwrap();
    }
    let symbols = (0..SYMBOLS.len() as u32).map(SymbolId);
    refutations.push(determinism(
        &claim,
        symbols.filter(|_| random.below(3) == 0).collect(),
    ));
    refutations.push(determinism(&claim, Vec::new()));

    let mut attempts = Vec::new();
    for refutation in refutations {
        let is_right = check_refutation(&claim, &refutation).is_ok();
        attempts.push((sample.clone(), refutation.clone()));
        for _ in 0..if is_right { 4 } else { 0 } {
            let mut mutant = (sample.clone(), refutation.clone());
            mutant.0.edit(random);
            for _ in 0..random.below(3) {
                edit(&mut mutant.1, random);
            }
            attempts.push(mutant);
        }
    }
    attempts
}

#[derive(Debug, Default)]
struct Tally {
    normalised: usize,
    only_reducible: usize,
    rejected: usize,
    models: usize,
    determinism: usize,
    /// Of those by determinism.
    with_erasure: usize,
    with_models: usize,
}

#[test]
fn no_goal_with_a_solution_is_refuted() {
    let universes = [Universe::new(false), Universe::new(true)];
    let solve = |sample: &Sample| solutions(sample, &universes[usize::from(sample.is_applicative)]);
    let mut random = Mutator(1);
    let mut tally = Tally::default();
    for _ in 0..count() {
        let original = Sample::new(&mut random);
        match solve(&original) {
            Solutions::NoneFound => {}
            Solutions::Normalised => tally.normalised += 1,
            Solutions::OnlyReducible => tally.only_reducible += 1,
        }
        for (sample, refutation) in attempts(&original, &mut random) {
            if check_refutation(&sample.claim(), &refutation).is_err() {
                tally.rejected += 1;
                continue;
            }
            assert_eq!(
                solve(&sample),
                Solutions::NoneFound,
                "{sample:?}\n{refutation:?}"
            );
            if let Refutation::Determinism(proof) = refutation {
                tally.determinism += 1;
                tally.with_erasure += usize::from(!proof.erased.is_empty());
                tally.with_models += usize::from(!proof.models.is_empty());
            } else {
                tally.models += 1;
            }
        }
    }
    println!("{tally:?}");
    assert!(tally.normalised > count() / 5 && tally.only_reducible > count() / 200);
    assert!(tally.models > count() / 2 && tally.determinism > count() / 10);
    assert!(tally.with_erasure > 0 && tally.with_models > 0);
}

/// Requires one verdict of both checkers, and returns how many they accept.
fn agree(refutations: impl IntoIterator<Item = (Claim, Refutation)>) -> usize {
    let mut certificates = Vec::new();
    let mut verdicts = Vec::new();
    for (claim, refutation) in refutations {
        verdicts.push(check_refutation(&claim, &refutation).map(drop));
        certificates.push(AnyCertificate::Refutation(RefutationCertificate::new(
            claim, refutation,
        )));
    }
    let verified = VerifiedChecker::find()
        .unwrap()
        .check_any(&certificates)
        .unwrap();
    for ((certificate, kernel), lean) in certificates.iter().zip(&verdicts).zip(verified) {
        assert!(
            matches!(
                (kernel, &lean),
                (Ok(()), Verified::Accepted) | (Err(_), Verified::Rejected(_))
            ),
            "{kernel:?}, but {lean}:\n{}",
            String::from_utf8_lossy(&certificate.to_json())
        );
    }
    verdicts.iter().flatten().count()
}

#[test]
#[ignore = "needs the checker of formal/"]
fn lean_agrees_on_the_cases() {
    let cases = support::refutations::cases();
    let expected = cases.iter().filter(|it| it.expected == "accepted").count();
    assert_eq!(
        agree(cases.into_iter().map(|it| (it.claim, it.refutation))),
        expected
    );
}

#[test]
#[ignore = "needs the checker of formal/"]
fn lean_agrees_on_generated_refutations() {
    let mut random = Mutator(1);
    let mut tried = 0;
    let mut accepted = 0;
    for _ in 0..count().div_ceil(1_000) {
        let batch: Vec<_> = (0..1_000)
            .flat_map(|_| attempts(&Sample::new(&mut random), &mut random))
            .collect();
        tried += batch.len();
        accepted += agree(
            batch
                .into_iter()
                .map(|(sample, refutation)| (sample.claim(), refutation)),
        );
    }
    println!("both accept {accepted} of {tried}");
    assert!(accepted > tried / 10 && accepted < tried * 9 / 10);
}
