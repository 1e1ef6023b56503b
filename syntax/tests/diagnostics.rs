//! What bad input is told.

use narrowcert_kernel::Dialect;
use narrowcert_syntax::{Diagnostic, Program, Source};

fn refusal(text: &str, dialect: Option<Dialect>) -> Diagnostic {
    let elaborate = |program: Program| program.elaborate(program.goals().first(), dialect);
    Program::parse("bad.nar", text)
        .and_then(elaborate)
        .expect_err(text)
}

fn refusals(texts: &[&str], dialect: Option<Dialect>) -> String {
    texts
        .iter()
        .map(|text| format!("{}\n\n", refusal(text, dialect)))
        .collect()
}

#[test]
fn syntax() {
    let texts = [
        "f(X) -> g(X\n.",
        "f(X) -> X",
        "f(X) -> X\ng(X) -> X.",
        "f(X) = X.",
        "f(X) -> X.g -> a.",
        "f(X) -> 'open.",
        "f(X) :- g(X).",
        "f(X) -> X # comment",
        "?- (a, b) = X.",
        "?- a < b < c = X.",
        "f(X) -> a if g(X).",
        "semantics lazy.",
        "expect none.",
        "?- f(X) = a.\nexpect Y = a.",
        "?- f(X) = a.\nexpect many.",
        "data list = nil | cons(A, list).",
        "?- X = s^99999999999(0).",
    ];
    insta::assert_snapshot!(refusals(&texts, None));
}

#[test]
fn arities() {
    let texts = [
        "add(0, Y) -> Y.\nadd(s(X)) -> X.",
        "data nat = 0 | s(nat).\n?- F(0) = s(0, 0).",
        "id(X) -> X.\n?- id(a, b) == R.",
        "X -> a.",
        "data t = c.\nc -> c.",
        "f : t.\nf : u.",
    ];
    insta::assert_snapshot!(refusals(&texts, None));
}

#[test]
fn dialects() {
    let texts = [
        "add(0, Y) -> Y.\n?- add(0) == R.",
        "?- F(a) = a.",
        "?- F = \\x. x.",
    ];
    insta::assert_snapshot!(refusals(&texts, Some(Dialect::FirstOrder)));
}

#[test]
fn types() {
    let texts = [
        "data nat = 0 | s(nat).\ndata bool = true.\n?- s(true) = X.",
        "data nat = 0.\ndata bool = true.\nf : nat -> nat.\nf(X) -> true.",
        "?- (\\x. x(x)) = F.",
        "f(F(a)) -> a.",
        "f(\\x. F(x, x)) -> a.",
        "data nat = 0.\nid : A -> A.\nid(0) -> 0.",
        "data nat = 0. data bool = true.\ndata list(A) = [] | [A | list(A)].\n?- X = [0, true].",
    ];
    insta::assert_snapshot!(refusals(&texts, Some(Dialect::HigherOrder)));
}

#[test]
fn explosions_are_refused() {
    let two = "(\\f x. f(f(x)))";
    let tower = format!("?- {two} {two} {two} {two} {two} s 0 = X.");
    assert!(
        refusal(&tower, None)
            .message()
            .contains("normal form of this term is too large")
    );
    let doubling = format!("?- {}a = X.", "(\\x. x) ".repeat(40));
    assert!(
        Program::parse("t", &doubling)
            .is_ok_and(|program| program.elaborate(program.goals().first(), None).is_ok())
    );
    let types: String = (0..40)
        .map(|n| format!("X{} = (\\f. f(X{n}, X{n})), ", n + 1))
        .collect();
    assert!(
        refusal(&format!("?- {types} a = a."), None)
            .message()
            .contains("a type here is too large")
    );
    assert!(
        refusal(&format!("?- f{} = a.", " a".repeat(5000)), None)
            .message()
            .contains("4096 arguments")
    );
    assert!(
        refusal(&format!("?- {}", "(".repeat(1_000_002)), None)
            .message()
            .contains("levels of nesting")
    );
}

#[test]
fn a_long_line_is_cut() {
    let shown = refusal(
        &format!(
            "?- X = [{}§, {}].",
            "é, ".repeat(10_000),
            "ü, ".repeat(10_000)
        ),
        None,
    )
    .to_string();
    assert!(
        shown.len() < 1000 && shown.contains("bad.nar:1:30009") && shown.contains("é, §, ü"),
        "{shown}"
    );
}

#[test]
fn files() {
    assert!(
        Program::load("no/such.nar")
            .unwrap_err()
            .message()
            .starts_with("cannot read no/such.nar")
    );
    let empty = format!("{}/empty.nar", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&empty, "% nothing\n").unwrap();
    assert_eq!(Program::load(&empty).unwrap().rule_count(), 0);
    let latin = Source::from_bytes("l.nar", b"% caf\xe9\n".to_vec()).unwrap();
    assert_eq!(latin.text(), "% café\n");
}
