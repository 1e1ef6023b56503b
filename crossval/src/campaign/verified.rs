//! The kernel against the Lean checker, on the certificates that the calculi make for the fuzzer's cases.

use std::collections::HashSet;

use narrowcert_calculi::{Calculus, Options, Search};
use narrowcert_certs::{Certificate, Verified, VerifiedChecker};
use narrowcert_kernel::Dialect;

use super::Campaign;
use super::cases::Cases;
use crate::Contender;

/// Different certificates that the kernel has accepted. They do not keep their derivations.
fn certificates(calculus: &dyn Calculus, count: usize) -> Vec<Certificate> {
    let description = calculus.description();
    let mut options = Options::default();
    options.max_steps = Some(200);
    let (cases, claims) = Campaign::new(Contender::Calculus(calculus))
        .prepare()
        .unwrap();
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    for number in 0..20 * count as u64 {
        let mut random = Cases::random(0, number);
        let plan = cases.plan(&claims, number, &mut random);
        let case = cases.draw(&plan, number, &mut random).unwrap();
        let answers = case.with_subject(description.dialect, description.logic, |subject| {
            let search = Search::new(calculus, subject.problem.clone(), &options);
            search
                .into_iter()
                .flatten()
                .take(3)
                .flatten()
                .collect::<Vec<_>>()
        });
        for answer in answers.unwrap_or_default() {
            let Certificate { claim, proof, .. } = answer.into_certificate();
            let certificate = Certificate::new(claim, proof);
            if seen.insert(certificate.to_binary()) {
                found.push(certificate);
            }
        }
        if found.len() >= count {
            break;
        }
    }
    found
}

/// `AGREEMENT_CERTIFICATES` sets how many there are, over all the calculi.
#[test]
#[ignore = "needs the Lean checker"]
fn the_lean_checker_accepts_what_the_fuzzer_certifies() {
    let wanted: usize =
        std::env::var("AGREEMENT_CERTIFICATES").map_or(3000, |count| count.parse().unwrap());
    let lean = VerifiedChecker::find().unwrap();
    let calculi = narrowcert_calculi::all().filter(|it| !it.description().takes_constraints);
    let mut accepted = 0;
    let mut higher_order = 0;
    let mut declined = 0;
    for calculus in calculi.clone() {
        let certificates = certificates(calculus, wanted.div_ceil(calculi.clone().count()));
        for (certificate, outcome) in certificates.iter().zip(lean.check(&certificates).unwrap()) {
            let is_higher_order = certificate.claim.problem.dialect == Dialect::HigherOrder;
            match outcome {
                Verified::Accepted => {
                    (accepted, higher_order) =
                        (accepted + 1, higher_order + usize::from(is_higher_order))
                }
                Verified::Declined(_) if is_higher_order => declined += 1,
                _ => panic!(
                    "{outcome}:\n{}",
                    String::from_utf8_lossy(&certificate.to_json())
                ),
            }
        }
    }
    println!(
        "{accepted} accepted by both, {higher_order} of them higher-order; {declined} declined"
    );
    assert!(10 * accepted >= 9 * wanted && 10 * declined < higher_order);
}
