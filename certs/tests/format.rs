//! Both encodings: frozen samples, round trips, the schema, and files that are no certificate.

#[path = "../../kernel/tests/kernel/support/mod.rs"]
mod support;

use narrowcert_certs::{Certificate, ReadError};
use narrowcert_kernel::{StepId, check};

const GORC: &str = include_str!("samples/v1-gorc.json");
const LAMBDA: &str = include_str!("samples/v1-lambda.json");
const BINARY: &[u8] = include_bytes!("samples/v1-lambda.bin");

fn certificates() -> impl Iterator<Item = Certificate> {
    support::cases()
        .into_iter()
        .map(|case| Certificate::new(case.claim, case.proof))
}

fn error(bytes: impl AsRef<[u8]>) -> String {
    Certificate::read(bytes.as_ref()).unwrap_err().to_string()
}

#[test]
fn version_1_is_frozen() {
    let gorc: &[u8] = include_bytes!("samples/v1-gorc.bin");
    for (json, binary, answer) in [
        (GORC, gorc, ("R", "0")),
        (LAMBDA, BINARY, ("F", r"\x1. x1")),
    ] {
        let certificate = Certificate::read(json.as_bytes()).unwrap();
        assert_eq!(Certificate::read(binary).as_ref(), Ok(&certificate));
        assert_eq!(
            (certificate.to_json(), certificate.to_binary()),
            (json.into(), binary.into())
        );
        let verdict = check(&certificate.claim, &certificate.proof).unwrap();
        assert_eq!(verdict.answer(), [(answer.0.into(), answer.1.into())]);
    }
    let certificate = Certificate::read(BINARY).unwrap();
    assert_eq!(
        [0, 4].map(|step| certificate.origin(StepId(step))),
        [Some((1, "[v]")), None]
    );
}

#[test]
fn the_manual_shows_the_frozen_sample() {
    assert!(include_str!("../../docs/certificates.md").contains(GORC));
}

#[test]
fn every_certificate_reads_back_right_or_wrong() {
    // A file has the equations in their places, so it cannot hold a shape for more or fewer of them.
    let fits = |problem: &narrowcert_kernel::Problem| {
        let places = problem
            .shape
            .iter()
            .filter(|&&part| part == narrowcert_kernel::Part::Equation);
        problem.shape.is_empty() || places.count() == problem.goal.len()
    };
    for certificate in certificates().filter(|certificate| fits(&certificate.claim.problem)) {
        for bytes in [certificate.to_json(), certificate.to_binary()] {
            assert_eq!(Certificate::read(&bytes).as_ref(), Ok(&certificate));
        }
    }
}

#[test]
fn the_schema_and_the_reader_agree() {
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    let schema = serde_json::from_str(include_str!("../../docs/certificate.schema.json")).unwrap();
    compiler.add_resource("urn:certificate", schema).unwrap();
    let schema = compiler.compile("urn:certificate", &mut schemas).unwrap();
    let valid = |json: &[u8]| {
        schemas
            .validate(&serde_json::from_slice(json).unwrap(), schema)
            .is_ok()
    };
    assert!(valid(GORC.as_bytes()) && valid(LAMBDA.as_bytes()));
    assert!(certificates().all(|certificate| valid(&certificate.to_json())));
    for (from, to, cause) in [
        (
            "\"logic\"",
            "\"logik\"",
            "line 4, column 7: unknown field `logik`",
        ),
        (
            "\"conversion\"",
            "\"classical\"",
            "expected one of \"gorc\", \"rewriting\", \"conversion\"",
        ),
        ("\"answer\":[\n [1,5]],", "", "missing field `answer`"),
        (
            "[\"bound\",0,0]",
            "[\"bound\",0]",
            "the entry ends before its type",
        ),
        (
            "[\"bound\",0,0]",
            "[\"bound\",65536,0]",
            "integer `65536`, expected u16",
        ),
        (
            "[\"symbol\",2,0]",
            "[\"symbol\",2,4294967296]",
            "integer `4294967296`, expected u32",
        ),
        (
            "[\"symbol\",2,0]",
            "[\"symbol\",2,-1]",
            "integer `-1`, expected u32",
        ),
        (
            "[\"symbol\",2,0]",
            "[\"symbol\",2,[0]]",
            "sequence, expected u32",
        ),
        ("[0],[2]]", "[0],[2],7]", "the step goes on after its terms"),
        ("5,[1]]", "5]", "the entry ends before its premises"),
        ("{\"equation\":[7", "{\"any\":[7", "unknown variant `any`"),
    ] {
        let edited = LAMBDA.replacen(from, to, 1);
        assert!(
            !valid(edited.as_bytes()) && error(&edited).contains(cause),
            "{to}: {}",
            error(&edited)
        );
    }
}

#[test]
fn json_may_be_spelled_in_other_ways() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{GORC}");
    let mut sorted: serde_json::Value = serde_json::from_str(GORC).unwrap();
    sorted.sort_all_objects();
    for variant in [
        GORC.replace('\n', "\r\n").into_bytes(),
        GORC.replace(",\n\"derivation\":null,\n\"numerals\":null", "")
            .into_bytes(),
        GORC.replace("\"DC\"", r#""\u0044C""#)
            .replace("[]]", "[],[]]")
            .into_bytes(),
        format!("\n\t{sorted:#}").into_bytes(),
        utf16(GORC, u16::to_le_bytes),
        utf16(GORC, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.clone().into_bytes(),
    ] {
        assert_eq!(
            Certificate::read(&variant),
            Certificate::read(GORC.as_bytes())
        );
    }
}

#[test]
fn every_truncation_is_called_one() {
    for whole in [
        LAMBDA.trim_end().as_bytes(),
        BINARY,
        GORC.replace("loop", "λ").trim_end().as_bytes(),
    ] {
        for length in 1..whole.len() {
            let result = Certificate::read(&whole[..length]);
            assert!(
                matches!(result, Err(ReadError::Truncated { .. })),
                "{length}: {result:?}"
            );
        }
    }
    assert_eq!(
        error(&GORC[..50]),
        "the certificate is truncated: it ends at line 4, column 0"
    );
}

#[test]
fn an_unknown_version_is_named_before_anything_else() {
    let later = GORC.replace("\"version\":1", "\"version\":3");
    let last = r#"{"steps":{"new":1},"format":"narrowcert-certificate","version":3}"#;
    for bytes in [
        later.as_bytes(),
        last.as_bytes(),
        &[&BINARY[..8], &[3], &BINARY[9..]].concat(),
    ] {
        assert_eq!(
            error(bytes),
            "unknown format version 3: this narrowcert reads versions 1 and 2"
        );
    }
}

#[test]
fn other_files_are_not_certificates() {
    let deep = "[".repeat(1_000_000);
    for text in [
        "",
        " \n",
        "add(0, Y) -> Y.",
        "{}",
        "{\"name\": 1}",
        &deep,
        &GORC.replace("narrowcert-", ""),
    ] {
        assert!(
            error(text).starts_with("not a certificate: "),
            "{}",
            error(text)
        );
    }
    assert_eq!(
        error(b"\x89PNG\r\n"),
        "not a certificate: byte 0 is not UTF-8"
    );
    assert!(error(format!("{{\"terms\":{deep}")).starts_with("malformed certificate at line 1"));
    assert!(error(GORC.repeat(2)).ends_with("line 41, column 1: trailing characters"));
}

#[test]
fn a_huge_table_is_refused_without_allocating_it() {
    // The header, the format's name, the version, the logic and the dialect come before the count of types.
    let count = 24 + 23 + 3;
    let huge = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x7f];
    let mut bytes = [&BINARY[..count], &huge].concat();
    bytes[16..24].copy_from_slice(&34u64.to_le_bytes());
    assert_eq!(
        error(&bytes),
        "malformed certificate at byte 58: a table claims more than the file holds"
    );
    bytes[16..24].fill(0xff);
    assert!(error(&bytes).starts_with("the certificate is truncated: it ends at byte 58 of "));
}

#[test]
fn damage_to_the_binary_form_is_an_error_or_reaches_the_kernel() {
    assert!(error([BINARY, b"\n"].concat()).ends_with("the file goes on after the certificate"));
    assert!(error([&BINARY[..4], &BINARY[5..]].concat()).contains("text mode"));
    let mut rejected = 0;
    for (at, byte) in (0..BINARY.len()).flat_map(|at| [0, 1, 3, 0x7f, 0xff].map(|byte| (at, byte)))
    {
        let read = Certificate::read(&[&BINARY[..at], &[byte], &BINARY[at + 1..]].concat());
        rejected += usize::from(read.is_ok_and(|read| check(&read.claim, &read.proof).is_err()));
    }
    assert!(rejected > 100, "{rejected}");
}
