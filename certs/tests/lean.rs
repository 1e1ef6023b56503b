//! The kernel against the checker of `formal/`, and the Lean export against Lean.

#[path = "../../kernel/tests/kernel/support/mod.rs"]
mod support;

use std::io::Write;
use std::process::{Command, Stdio};

use narrowcert_certs::{Certificate, LeanError, Verified, VerifiedChecker};
use narrowcert_kernel::{
    Dialect, Head, Inference, Problem, Role, StepId, SymbolId, TermId, Type, check,
};
use support::mutate::Mutator;
use support::script::Builder;

fn cases() -> Vec<Certificate> {
    support::cases()
        .into_iter()
        .map(|case| Certificate::new(case.claim, case.proof))
        .collect()
}

/// Whether a term has an external symbol that takes arguments.
fn has_operation(problem: &Problem) -> bool {
    problem.terms.iter().any(|(_, head, _)| {
        let Head::Symbol(symbol) = head else {
            return false;
        };
        problem.symbols.get(symbol.index()).is_some_and(|symbol| {
            let ty = problem.types.get(symbol.ty.index());
            symbol.role == Role::External && matches!(ty, Some(Type::Arrow(..)))
        })
    })
}

/// Whether the Lean checker must decline it: it has a theory obligation, an operation or a disjunction.
fn has_constraints(Certificate { claim, .. }: &Certificate) -> bool {
    claim
        .hypotheses
        .iter()
        .any(|hypothesis| hypothesis.theory.is_some())
        || has_operation(&claim.problem)
        || claim
            .problem
            .rules
            .iter()
            .map(|rule| &rule.shape)
            .chain([&claim.problem.shape])
            .any(|s| !s.is_empty())
}

/// Whether the proof has the one inference that the Lean checker may decline.
fn applies(certificate: &Certificate) -> bool {
    (0..)
        .map_while(|id| certificate.proof.get(StepId(id)))
        .any(|step| step.inference == Inference::Application)
}

/// Requires one verdict and one step of both checkers, and counts the accepted and the rejected.
fn agree(certificates: &[Certificate]) -> (usize, usize) {
    let mut accepted = 0;
    let mut rejected = 0;
    for (certificate, verified) in certificates.iter().zip(
        VerifiedChecker::find()
            .unwrap()
            .check(certificates)
            .unwrap(),
    ) {
        let kernel = check(&certificate.claim, &certificate.proof).map(drop);
        match (&kernel, &verified) {
            _ if has_constraints(certificate) => {
                assert!(
                    verified.to_string().starts_with("declined: constraints"),
                    "{verified}"
                );
            }
            (Ok(()), Verified::Accepted) => accepted += 1,
            (Err(rejection), Verified::Rejected(_)) if rejection.step() == verified.step() => {
                rejected += 1
            }
            (_, Verified::Declined(_)) if applies(certificate) => {}
            _ => panic!(
                "{kernel:?}, but {verified}:\n{}",
                String::from_utf8_lossy(&certificate.to_json())
            ),
        }
    }
    (accepted, rejected)
}

/// Random walks from the valid cases. A walk goes on from what the kernel accepts.
fn mutants(count: usize) -> Vec<Certificate> {
    let valid = |c: &Certificate| check(&c.claim, &c.proof).is_ok() && !has_constraints(c);
    let seeds = cases().into_iter().filter(valid).collect::<Vec<_>>();
    let mut mutator = Mutator(2);
    let mut mutants = Vec::new();
    while mutants.len() < count {
        let mut current = seeds[mutator.below(seeds.len())].clone();
        for _ in 0..100 {
            let mut next = current.clone();
            mutator.mutate(&mut next.claim, &mut next.proof);
            if next != current {
                current = if valid(&next) { next.clone() } else { current };
                mutants.push(next);
            }
        }
    }
    mutants.truncate(count);
    mutants
}

/// A goal and a rule whose terms are `times` levels of `head` over a variable.
fn tower(head: u32, width: usize, times: usize) -> Certificate {
    let mut built = Builder::new();
    for line in [
        "con s : o > o",
        "con fork : o > o > o",
        "con a : o",
        "answer X a",
        "refl a >> a",
        "goal X >> a by 0",
    ] {
        built.line(line);
    }
    let [pattern, value] = ["X", "a"].map(|base| {
        let base = built.parse(base);
        (0..times).fold(base, |term: TermId, _| {
            built.intern(Head::Symbol(SymbolId(head)), &vec![term; width])
        })
    });
    built.line(&format!("refl @{0} >> @{0}", value.0));
    built.line(&format!("goal @{} >> @{} by 1", pattern.0, value.0));
    Certificate::new(built.claim, built.proof)
}

#[test]
#[ignore = "needs the Lean checker"]
fn the_checkers_agree_on_the_forged_proofs() {
    let (accepted, rejected) = agree(&cases());
    assert!(accepted >= 25 && rejected >= 170, "{accepted} {rejected}");
}

#[test]
#[ignore = "needs the Lean checker"]
fn the_checkers_agree_on_mutants() {
    let (accepted, rejected) = agree(&mutants(120_000));
    println!("{accepted} accepted and {rejected} rejected by both");
    assert!(accepted > 5000 && rejected > 50_000 && accepted + rejected >= 100_000);
}

#[test]
#[ignore = "needs the Lean checker"]
fn the_lean_checker_takes_deep_and_shared_terms() {
    let long = support::workloads::WORKLOADS
        .iter()
        .map(|(_, workload)| workload(50_000));
    let mut certificates: Vec<_> = long
        .map(|(claim, proof)| Certificate::new(claim, proof))
        .collect();
    let mut higher_order = tower(0, 1, 1_000_000);
    higher_order.claim.problem.dialect = Dialect::HigherOrder;
    certificates.extend([
        tower(0, 1, 1_000_000),
        higher_order,
        tower(1, 2, 60),
        with_awkward_names(),
    ]);
    assert_eq!(agree(&certificates), (7, 0));
}

fn with_awkward_names() -> Certificate {
    let mut certificate = tower(0, 1, 2);
    certificate.claim.problem.symbols[0].name = "-/ \n#exit\r\"\\\t\u{1}𝛌 /-".into();
    certificate
}

/// What Lean prints for this file, or the errors that it finds.
fn lean(text: &str) -> Result<String, String> {
    let mut command = Command::new("lake");
    command
        .args(["env", "lean", "--stdin"])
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../formal"));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(text.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    if output.status.success() {
        Ok(printed)
    } else {
        Err(printed)
    }
}

#[test]
#[ignore = "needs Lean"]
fn lean_accepts_the_exports() {
    let mut grown: Vec<Certificate> = mutants(6000)
        .into_iter()
        .filter(|mutant| mutant.to_lean().is_ok())
        .collect();
    grown = grown.into_iter().step_by(20).collect();
    let certificates = cases().into_iter().chain(grown).chain([
        tower(0, 1, 600),
        tower(1, 2, 60),
        with_awkward_names(),
    ]);
    let mut file = String::from("import Narrowcert.Export\n");
    let mut count = 0;
    for export in certificates.filter_map(|certificate| certificate.to_lean().ok()) {
        let body = export.split_once('\n').unwrap().1;
        file +=
            &format!("namespace Case{count}\n{body}\n#print axioms solution\nend Case{count}\n");
        count += 1;
    }
    let printed = lean(&file).unwrap_or_else(|errors| panic!("{errors}"));
    assert!(
        count > 30 && printed.matches(".solution'").count() == count && !printed.contains("sorry"),
        "{printed}"
    );
}

#[test]
#[ignore = "needs Lean"]
fn lean_refuses_an_export_with_another_answer() {
    let export = tower(0, 1, 2).to_lean().unwrap();
    assert_eq!(lean(&export), Ok(String::new()));
    assert!(lean(&export.replace(":= .of [(0, t0)]", ":= .of [(0, t1)]")).is_err());
}

#[test]
fn the_export_states_a_theorem_of_the_semantics_or_says_why_not() {
    let mut certificate = tower(0, 1, 2);
    assert!(
        certificate
            .to_lean()
            .unwrap()
            .contains("theorem solution : program.Solves .rewriting goal answer")
    );
    certificate.claim.problem.dialect = Dialect::HigherOrder;
    assert_eq!(certificate.to_lean(), Err(LeanError::HigherOrder));
    certificate.proof.conclusions.clear();
    assert!(matches!(certificate.to_lean(), Err(LeanError::Rejected(_))));
}
