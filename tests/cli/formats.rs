//! ARI, COPS, TPDB and REC files: `solve`, `convert` and `survey`.

use crate::common::{Folder, Output, repository};

fn convert(text: impl AsRef<[u8]>) -> Output {
    Folder::with("problem", text).run(&["convert", "problem"])
}

/// Also sees that the translation loads.
#[track_caller]
fn converts(text: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(convert(text).exits(0).stdout, expected);
    assert_eq!(convert(expected).exits(0).stdout, expected);
}

#[test]
fn case_does_not_tell_variables_from_symbols() {
    converts(
        "; é\n(format TRS) (fun F 2) (fun |0| 0) (fun if 0) (rule (F x (F X |#|)) (F 0 if))",
        "'F'(X, 'F'(X_1, V)) -> 'F'(0, 'if').\n",
    );
    converts(
        b"(from caf\xe9 (a | b -> c))(VAR x y')(STRATEGY INNERMOST)(RULES -(x, C ())-> x  +(x,-(y',x)) -> ||(x,x))",
        "X - 'C' -> X.\nX + (Y' - X) -> X || X.\n",
    );
}

#[test]
fn the_condition_type_decides_relation_and_logic() {
    for (kind, logic, relation) in [
        ("oriented", "rewriting", "|>"),
        ("join", "rewriting", "="),
        ("semi-equational", "conversion", "="),
    ] {
        let nar = format!(
            "semantics {logic}.\n\nf(X) -> X if X {relation} a.\n\n?- f(Y) {relation} a.\n"
        );
        let ari = "(fun f 1) (fun a 0) (rule (f x) x (= x a)) (infeasible? (= (f y) a))";
        converts(
            format!("(format CTRS {kind} :problem infeasibility) {ari}"),
            &nar,
        );
        let cops = "(VAR x) (RULES f(x) -> x | x==a) (VAR y) (CONDITION f(y) == a)";
        converts(
            format!(
                "(PROBLEM INFEASIBILITY) (CONDITIONTYPE {}) {cops}",
                kind.to_uppercase()
            ),
            &nar,
        );
    }
    converts(
        "(VAR x) (RULES f(x) -> x |\n x -> a, x -><- b)",
        "semantics rewriting.\n\nf(X) -> X if X |> a, X = b.\n",
    );
}

#[test]
fn typed_systems_keep_their_types() {
    let nar = "data 'N' = z.\nsum : ('N' -> 'N') -> 'N' -> 'N'.\n\nsum(\\x1. F(x1), z) -> F(z).\n";
    let ari = "(sort N) (fun z N) (fun sum (-> (-> N N) N N)) (rule ((sum (lambda ((i N)) (f i))) z) (f z))";
    converts(format!("(format higher-order) {ari}"), nar);
    converts(
        "(FUN z : N sum : (N -> N) -> N -> N)\r\n(VAR i : N f: N->N)(RULES sum (\\i. f i) z -> f(z),)",
        nar,
    );
    let nar = "data n = z.\nf : n -> n.\n\nf(X) -> z.\n";
    converts(
        "(format MSTRS) (sort n) (fun z n) (fun f (-> n n)) (rule (f x) z)",
        nar,
    );
    converts("(SIG (z -> n) (f n -> n)) (RULES f(x) -> z)", nar);
}

#[test]
fn a_refusal_names_place_and_cause() {
    let rec = |rules: &str| {
        format!("REC-SPEC A\nSORTS S\nCONS a : -> S\nOPNS f : S -> S\nRULES\n{rules}\nEND-SPEC")
    };
    for (text, place, cause) in [
        ("(format ETRS)", "1:9", "modulo equations"),
        ("(format CSTRS)", "1:9", "context-sensitive"),
        (
            "(format TRS)\n(fun a 0)\n(rule a a :cost 0)",
            "3:11",
            "relative rules",
        ),
        (
            "(format TRS)\n(fun a 0)\n(rule x a)",
            "3:7",
            "cannot start with a variable",
        ),
        (
            "(format TRS)\n(fun f 1)\n(rule (f x x) x)",
            "3:8",
            "`f` takes 1 argument, but has 2",
        ),
        (
            "(format TRS)\n(fun f 1)\n(rule (f (g x)) x)",
            "3:11",
            "`g` is a variable",
        ),
        (
            "(format TRS)\n(fun f 1)\n(rule (f x",
            "3:11",
            "the file ends",
        ),
        (
            "(format higher-order)\n(fun f (-> (-> a a) a))\n(rule (f (lambda ((x a)) x y)",
            "3:28",
            "one body",
        ),
        (
            "(VAR x)\n(THEORY (AC f))\n(RULES)",
            "2:2",
            "modulo equations",
        ),
        ("(RULES a ->= b)", "1:10", "relative rules"),
        (
            "(STRATEGY CONTEXTSENSITIVE (f 1))",
            "1:11",
            "context-sensitive",
        ),
        ("(VAR x)\n(RULES f(x -> x)", "2:1", "lacks a `)`"),
        (&rec("f(a) -> a if a <> a"), "6:16", "disequations"),
        (&rec("f(a) -> b"), "6:9", "`b` is not declared"),
        (
            "REC-SPEC A : Missing\nEND-SPEC",
            "1:14",
            "cannot read missing.rec",
        ),
    ] {
        convert(text)
            .exits(2)
            .tells(&format!("problem:{place}"))
            .tells(cause);
    }
}

#[test]
fn no_prefix_of_a_file_and_no_depth_is_fatal() {
    for name in ["even.ari", "odd.trs", "peano.rec"] {
        let text =
            std::fs::read_to_string(repository(&format!("examples/formats/{name}"))).unwrap();
        let read = |end: &usize| narrowcert::syntax::Program::parse(name, &text[..*end]).is_ok();
        assert!(read(&text.len()) && (1..text.len()).filter(read).count() < text.len() / 2);
    }
    let open = "(s ".repeat(100_000);
    let close = ")".repeat(100_000);
    convert(format!(
        "(format TRS) (fun s 1) (rule (s x) {open}x{close})"
    ))
    .exits(0)
    .prints("s(s(X))");
    let open = "(-> ".repeat(100_000);
    convert(format!("(format MSTRS) (fun s {open}a{close})"))
        .exits(2)
        .tells("this type has more than");
}

#[test]
fn a_query_and_a_term_to_evaluate_are_goals() {
    let folder = Folder::new();
    let ari = repository("examples/formats/even.ari");
    let solved = folder
        .run(&["solve", &ari, "--answers", "1", "--certs", "."])
        .exits(0);
    solved
        .prints("?- X + X |> s(s(s(s(0)))), even(X) |> true.\nX = s(s(0))    % checked")
        .tells("olnc");
    folder
        .run(&["check", "1-1.json", "--program", &ari])
        .exits(0);
    folder
        .run(&["solve", &repository("examples/formats/twice.rec")])
        .exits(0)
        .prints("Value = s(s(d0)) ");
}

#[test]
fn survey_holds_answers_against_the_record() {
    let folder = Folder::with("wrong.tsv", "even.ari\tnone\n");
    let problems = repository("examples/formats");
    let survey =
        |record: &str| folder.run(&["survey", &problems, "--timeout", "60", "--recorded", record]);
    let right = survey(&format!("{problems}/results.tsv")).exits(0);
    right
        .prints("answer     exists           1")
        .prints("exhausted  none             1");
    survey("wrong.tsv")
        .exits(1)
        .prints("CONTRADICTS THE RECORD: X = s(s(0))");
    folder.write("bad.tsv", "file\tsolution\neven.ari\tperhaps\n");
    survey("bad.tsv").exits(2).tells("bad.tsv:2");
}
