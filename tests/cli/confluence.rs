//! What `analyze` and `solve` say of confluence. The systems are from the literature, or small enough to judge by hand.

use crate::common::{Folder, Output, solve};

fn analyze(program: &str) -> Output {
    Folder::with("p.nar", program)
        .run(&["analyze", "p.nar"])
        .exits(0)
}

#[test]
fn each_criterion_takes_a_system_that_the_earlier_ones_do_not() {
    for (program, criterion) in [
        (
            "or(true, X) -> true. or(X, true) -> true.",
            "weak orthogonality",
        ),
        // The inverse laws of a group, oriented: not left-linear.
        (
            "m(X, X) -> z. m(X, z) -> X. m(s(X), s(Y)) -> m(X, Y).",
            "termination and joinable critical pairs",
        ),
        (
            "f(a) -> f(b). a -> b. c -> s(c).  f(b) -> g(c).  f(a) -> g(c).",
            "parallel closed critical pairs",
        ),
        // Middeldorp and Hamoen 1994.
        (
            "f(X) -> g(X, X). a -> b. g(a, b) -> c. g(b, b) -> f(a).",
            "with redundant rules",
        ),
        (
            "half(X) -> Y if split(X) |> p(Y, Z). split(X) -> p(X, X).",
            "orthogonality",
        ),
    ] {
        let output = analyze(program);
        let mut lines = output.stdout.lines();
        let verdict = lines.find(|line| line.starts_with("  confluent")).unwrap();
        assert!(
            verdict.contains("yes") && verdict.ends_with(criterion),
            "{program}: {verdict}"
        );
    }
}

#[test]
fn a_peak_that_does_not_join_is_shown() {
    analyze("f(a) -> b. a -> c.").prints("`f(a)` reduces to `b` and to `f(c)`, which do not join");
}

/// Huet 1980: neither system has a critical pair that fails to join, and neither is confluent.
#[test]
fn local_confluence_is_not_taken_for_confluence() {
    for program in [
        "f(X, X) -> a. f(X, g(X)) -> b. c -> g(c).",
        "b -> a. b -> c. c -> b. c -> d.",
    ] {
        let output = solve(
            &format!("{program} ?- u = v."),
            &["--calculus", "lnc", "--json"],
        );
        assert_eq!(output.exits(1).last()["complete"], false, "{program}");
    }
}

#[test]
fn an_assumption_is_named_and_does_not_override_a_peak() {
    let unknown = "f(X, X) -> a. c -> g(c). ?- u = v.";
    let lnc = ["--calculus", "lnc"];
    solve(unknown, &lnc).prints("answers may be missing");
    let assumed = format!("assume confluent. {unknown}");
    solve(&assumed, &lnc).prints("complete for normalised solutions, confluence assumed");
    let record = solve(&assumed, &["--calculus", "lnc", "--json"]).last();
    assert_eq!(record["confluence"], "assumed");

    solve("assume confluent. c -> a. c -> b. ?- a = b.", &lnc).prints("answers may be missing");
}
