//! The papers' examples and the tricky cases meet their expectations, and `test` notices when a file does not.

use crate::common::{ADD, Folder, repository};

#[test]
fn the_papers_examples() {
    Folder::new()
        .run(&["test", &repository("papers-examples")])
        .exits(0)
        .prints(" 0 failed");
}

#[test]
fn the_tricky_cases() {
    Folder::new()
        .run(&["test", &repository("tests/cases")])
        .exits(0)
        .prints(" 0 failed");
}

#[test]
fn each_kind_of_expectation_can_fail() {
    for (expectation, reason) in [
        ("expect X = s(0), Y = s(0).", "not among the 2 answers"),
        (
            "expect X = 0, Y = s(0) in 99 steps.",
            "its derivation has 4 steps",
        ),
        (
            "expect X = 0, Y = s(0). expect no more.",
            "there is the answer `X = s(0), Y = 0`",
        ),
        ("expect none.", "there is the answer"),
        ("expect not Y = 0.", "there is the answer `X = s(0), Y = 0`"),
        ("expect 1 answers.", "2 or more"),
        ("expect 3 answers.", "has found 2"),
        ("expect incomplete.", "the search is complete"),
        ("expect refused.", "takes the problem"),
        ("expect rejected at 'IB'.", "no answer is rejected"),
        ("expect step-limit.", "not reached"),
        (
            "using clnc --max-steps 2. expect 2 answers.",
            "(step-limit)",
        ),
        (
            "using clnc --without IB. expect complete.",
            "not known to be complete",
        ),
        ("using lnc. expect 2 answers.", "does not take this problem"),
    ] {
        let folder = Folder::with(
            "p.nar",
            format!("{ADD}?- add(X, Y) == s(0).\nusing clnc.\n{expectation}\n"),
        );
        folder.run(&["test", "p.nar"]).exits(1).prints(reason);
    }
}

#[test]
fn an_unexpected_rejection_exits_4() {
    let folder = Folder::with(
        "p.nar",
        "c -> a. two(X) -> p(X, X).\n?- two(c) == R.\nusing clnc-eager. expect R = p(a, a).",
    );
    folder
        .run(&["test", "p.nar"])
        .exits(4)
        .prints("rejected at EVE");
}

#[test]
fn a_misspelt_clause_or_nothing_to_test_is_bad_input() {
    for (clause, message) in [
        ("using lcn.", "did you mean"),
        ("using clnc --fast.", "--fast"),
        ("using clnc --without XY.", "no rule `XY`"),
    ] {
        let folder = Folder::with("p.nar", format!("?- a == a.\n{clause}\nexpect yes."));
        folder
            .run(&["test", "p.nar"])
            .exits(2)
            .tells(message)
            .tells("p.nar:2:1");
    }
    Folder::with("p.nar", "?- a == a.")
        .run(&["test", "p.nar"])
        .exits(2)
        .tells("no `expect` clause");
}
