//! Version 2: frozen samples, round trips, the schema, and the kernel against the checker of `formal/`.

#[path = "../../kernel/tests/kernel/support/mod.rs"]
mod support;

use narrowcert_certs::{
    AnyCertificate, Certificate, ReadError, RefutationCertificate, RunCertificate, TreeCertificate,
    Verified, VerifiedChecker,
};
use narrowcert_kernel::Place;
use narrowcert_kernel::machine::{Stop, check_run, check_tree};
use narrowcert_kernel::refutation::check_refutation;
use support::mutate_runs::mutants;
use support::runs::{Replay, cases};

const RUN: &str = include_str!("samples/v2-run.json");
const TREE: &str = include_str!("samples/v2-tree.json");
const MODEL: &str = include_str!("samples/v2-model.json");
const DETERMINISM: &str = include_str!("samples/v2-determinism.json");
const MODEL_BINARY: &[u8] = include_bytes!("samples/v2-model.bin");
const DETERMINISM_BINARY: &[u8] = include_bytes!("samples/v2-determinism.bin");
const RUN_BINARY: &[u8] = include_bytes!("samples/v2-run.bin");
const TREE_BINARY: &[u8] = include_bytes!("samples/v2-tree.bin");

fn certificate(replay: &Replay) -> AnyCertificate {
    match replay.tree() {
        Some((claim, tree)) => AnyCertificate::Tree(TreeCertificate::new(claim, tree)),
        None => AnyCertificate::Run(RunCertificate::new(replay.claim.clone(), replay.run())),
    }
}

/// The answers that the kernel prints, if it accepts the certificate.
fn answers(certificate: &AnyCertificate) -> Result<Vec<Vec<(String, String)>>, Stop> {
    let go_on = &mut || true;
    match certificate {
        AnyCertificate::Run(run) => Ok(vec![check_run(&run.claim, &run.run, go_on)?.answer()]),
        AnyCertificate::Tree(tree) => Ok(check_tree(&tree.claim, &tree.tree, go_on)?.answers()),
        AnyCertificate::Refutation(it) => match check_refutation(&it.claim, &it.refutation) {
            Ok(_) => Ok(Vec::new()),
            Err(rejection) => Err(Stop::Rejected(rejection)),
        },
        other => panic!("{other:?} is not of version 2"),
    }
}

#[test]
fn version_2_is_frozen() {
    let binding = |value: &str| vec![("R".to_owned(), value.to_owned())];
    for (json, binary, expected) in [
        (RUN, RUN_BINARY, vec![binding("1")]),
        (TREE, TREE_BINARY, vec![binding("0"), binding("1")]),
        (MODEL, MODEL_BINARY, Vec::new()),
        (DETERMINISM, DETERMINISM_BINARY, Vec::new()),
    ] {
        let certificate = AnyCertificate::read(json.as_bytes()).unwrap();
        assert_eq!(AnyCertificate::read(binary).as_ref(), Ok(&certificate));
        assert_eq!(certificate.to_json(), json.as_bytes());
        assert_eq!(certificate.to_binary(), binary);
        assert_eq!(answers(&certificate), Ok(expected));
        assert_eq!(Certificate::read(binary), Err(ReadError::UnknownVersion(2)));
    }
}

#[test]
fn the_manual_shows_the_frozen_sample() {
    assert!(include_str!("../../docs/runs.md").contains(TREE));
    assert!(include_str!("../../docs/refutations.md").contains(MODEL));
}

#[test]
fn the_reader_of_all_kinds_takes_version_1() {
    let json = include_bytes!("samples/v1-gorc.json");
    let certificate = AnyCertificate::read(json).unwrap();
    let expected = AnyCertificate::Proof(Certificate::read(json).unwrap());
    assert_eq!(certificate, expected);
    assert_eq!(certificate.to_json(), json);
}

#[test]
fn every_case_reads_back_and_fits_the_schema() {
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    for (name, text) in [
        (
            "certificate",
            include_str!("../../docs/certificate.schema.json"),
        ),
        ("run", include_str!("../../docs/run.schema.json")),
    ] {
        let address = format!("file:///{name}.schema.json");
        let schema = serde_json::from_str(text).unwrap();
        compiler.add_resource(&address, schema).unwrap();
    }
    let schema = compiler
        .compile("file:///run.schema.json", &mut schemas)
        .unwrap();
    let is_valid = |json: &[u8]| {
        let value = serde_json::from_slice(json).unwrap();
        schemas.validate(&value, schema).is_ok()
    };
    let replays = cases()
        .into_iter()
        .map(|case| (case.title, certificate(&case.replay)));
    let refutations = support::refutations::cases().into_iter().map(|case| {
        let certificate = RefutationCertificate::new(case.claim, case.refutation);
        (case.title, AnyCertificate::Refutation(certificate))
    });
    for (title, written) in replays.chain(refutations) {
        assert!(is_valid(&written.to_json()), "{title}");
        for bytes in [written.to_json(), written.to_binary()] {
            assert_eq!(AnyCertificate::read(&bytes).as_ref(), Ok(&written));
        }
    }
    for (from, to, cause) in [
        ("\"apply\"", "\"skip\"", "unknown variant `skip`"),
        ("\"fuel\"", "\"fule\"", "unknown field `fule`"),
        (
            "\"numerals\"",
            "\"hypotheses\"",
            "unknown field `hypotheses`",
        ),
        (
            "\"solution\"",
            "\"no-answer\"",
            "unknown variant `no-answer`",
        ),
        ("\"solution\":[", "\"all-solutions\":[[],", "invalid type"),
    ] {
        let broken = RUN.replace(from, to);
        let error = AnyCertificate::read(broken.as_bytes()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert!(!is_valid(broken.as_bytes()), "{to}");
    }
}

#[test]
fn a_run_does_not_prove_that_an_answer_is_the_only_one() {
    let (before, _) = TREE.split_once("\"proof\"").unwrap();
    let (_, after) = RUN.split_once("\"proof\"").unwrap();
    let error = AnyCertificate::read(format!("{before}\"proof\"{after}").as_bytes()).unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("a proof of another kind of claim")
    );
}

#[test]
fn damage_to_the_binary_form_is_an_error_or_reaches_the_kernel() {
    let mut rejected = 0;
    for binary in [RUN_BINARY, TREE_BINARY, MODEL_BINARY, DETERMINISM_BINARY] {
        for position in 0..binary.len() {
            assert!(AnyCertificate::read(&binary[..position]).is_err());
            for byte in [0, 1, 3, 0x7f, 0xff] {
                let mut damaged = binary.to_vec();
                damaged[position] = byte;
                let read = AnyCertificate::read(&damaged);
                rejected += usize::from(read.is_ok_and(|read| answers(&read).is_err()));
            }
        }
    }
    assert!(rejected > 100, "{rejected}");
}

/// Requires one verdict of both checkers, and returns how many they accept.
fn agree(replays: &[Replay]) -> usize {
    let certificates: Vec<AnyCertificate> = replays.iter().map(certificate).collect();
    let verdicts = VerifiedChecker::find().unwrap().check_any(&certificates);
    let mut accepted = 0;
    for (certificate, verified) in certificates.iter().zip(verdicts.unwrap()) {
        let kernel = answers(certificate);
        match (&kernel, &verified) {
            (Ok(_), Verified::Accepted) => accepted += 1,
            (Err(Stop::Rejected(rejection)), Verified::Rejected(place))
                if (rejection.place() == Place::Run) == (place == "the run") => {}
            _ => panic!(
                "{kernel:?}, but {verified}:\n{}",
                String::from_utf8_lossy(&certificate.to_json())
            ),
        }
    }
    accepted
}

#[test]
#[ignore = "needs the checker of formal/"]
fn lean_agrees_on_the_cases() {
    let cases = cases();
    let expected = cases.iter().filter(|case| case.expected == "accepted");
    let expected = expected.count();
    let replays: Vec<Replay> = cases.into_iter().map(|case| case.replay).collect();
    assert_eq!(agree(&replays), expected);
}

/// There are 10,000 mutants, or `RUN_MUTANTS`. They start as those of the kernel's own test do.
#[test]
#[ignore = "needs the checker of formal/"]
fn lean_agrees_on_mutants() {
    let count = std::env::var("RUN_MUTANTS").map_or(10_000, |text| text.parse().unwrap());
    let replays: Vec<Replay> = mutants(count, 1).collect();
    let accepted: usize = replays.chunks(5_000).map(agree).sum();
    println!("both accept {accepted} of {count}");
    assert!(accepted > count / 10 && accepted < count / 2);
}
