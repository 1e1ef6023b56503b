//! The kernel against the Lean checker, on the certificates that the calculi make for the fuzzer's cases.

use std::collections::HashSet;

use narrowcert_calculi::{Calculus, Options, Search};
use narrowcert_certs::{Certificate, Verified, VerifiedChecker};
use narrowcert_kernel::Dialect;

use super::cases::Cases;

/// Different certificates that the kernel has accepted. They do not keep their derivations.
fn certificates(calculus: &dyn Calculus, count: usize) -> Vec<Certificate> {
    let (description, mut options) = (calculus.description(), Options::default());
    options.max_steps = Some(200);
    let Some(cases) = Cases::new(description, &options) else {
        return Vec::new();
    };
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for number in 0..20 * count as u64 {
        let case = cases.draw(&mut Cases::random(0, number), number).case;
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
            found.extend(seen.insert(certificate.to_binary()).then_some(certificate));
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
    let (lean, calculi) = (VerifiedChecker::find().unwrap(), narrowcert_calculi::all());
    let (mut accepted, mut higher_order, mut declined) = (0, 0, 0);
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
