//! The sources of cases, the reports, and whole answer sets.

use serde_json::Value;

use crate::common::{ADD, Folder, repository};

fn claim<'a>(report: &'a Value, name: &str) -> &'a Value {
    let mut claims = report["claims"].as_array().unwrap().iter();
    claims.find(|tally| tally["claim"] == name).unwrap()
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

#[test]
fn a_claim_that_needs_weak_orthogonality_is_tested() {
    let program = "or(true, X) -> true. or(X, true) -> true. ?- or(Y, false) = true.";
    let damaged = format!("{program} using lnc --without '[o]'. expect claim complete.");
    let run = |text: &str| Folder::with("p.nar", text).run(&["test", "p.nar"]);
    run(&damaged)
        .exits(1)
        .prints("no answer covers the solution Y = true");
    run(&damaged.replace(" --without '[o]'", "")).exits(0);
    run("c -> a. c -> b. ?- a = b. using lnc. expect claim complete.")
        .exits(1)
        .prints("untested");
}

/// These calculi pass parameters with no occurs check, since their patterns are linear.
#[test]
fn a_dropped_hypothesis_makes_no_cycle() {
    let folder = Folder::with("p.nar", "f(X, X) -> a.");
    for (calculus, goal) in [
        ("lnc-d", "f(Y, s(Y)) == a"),
        ("oinc", "f(Y, s(Y)) = a"),
        ("nca", "f(Y, s(Y)) = a"),
    ] {
        let flags = ["--calculus", calculus, "--drop", "left-linear"];
        folder
            .run(&[&["solve", "p.nar", goal], &flags[..]].concat())
            .exits(1);
    }
}

/// Marin 2000, §5.10.
#[test]
fn dropping_the_added_hypothesis_finds_the_erratum_again() {
    for calculus in ["lcn1", "lcn2"] {
        let folder = Folder::new();
        let command =
            format!("fuzz --calculus {calculus} --drop no-extra-variables --first --cases 3000");
        folder
            .run(&words(&command))
            .exits(1)
            .prints("refutes `complete`");
        folder
            .run(&["test", "counterexamples"])
            .exits(1)
            .prints("1 failed");
    }
    let unknown = words("fuzz --calculus lnc --drop left-linear");
    Folder::new()
        .run(&unknown)
        .exits(2)
        .tells("those that can be dropped: confluent");
}

#[test]
fn the_subclasses_of_a_claim_are_reached() {
    let output = Folder::new().run(&words("fuzz --calculus lnc --cases 400 --json"));
    let report = output.exits(0).last();
    let parts = claim(&report, "complete")["subclasses"].as_array().unwrap();
    let names: Vec<&str> = parts
        .iter()
        .map(|part| part["subclass"].as_str().unwrap())
        .collect();
    assert_eq!(
        names,
        [
            "orthogonal",
            "overlapping",
            "not left-linear",
            "defined symbols in patterns"
        ]
    );
    assert!(
        parts
            .iter()
            .all(|part| part["conclusive"].as_u64() > Some(10)),
        "{report}"
    );
}

#[test]
fn a_corpus_is_mutated() {
    let folder = Folder::with("add.nar", format!("{ADD}?- add(X, Y) = s(s(0))."));
    folder
        .run(&words("fuzz --calculus lnc --corpus . --cases 50"))
        .exits(0);
    folder
        .run(&words(
            "fuzz --calculus lnc --corpus add.nar --without o --first",
        ))
        .exits(1)
        .prints("add(");
    folder
        .run(&words("fuzz --calculus clnc --corpus add.nar"))
        .exits(2)
        .tells("no goal that clnc can read");
}

#[test]
fn every_small_problem_is_tested() {
    // Without rules a goal is two terms of one symbol each, out of a, b, g, X and Y. Up to renaming
    // there are 9 without a variable, 6 with one, X = X and X = Y.
    let output = Folder::new().run(&words("fuzz --calculus lnc --exhaustive 2 --json"));
    assert_eq!(output.exits(0).last()["distinct"], 17);
    // The smallest loss without [o] is g = a under g → a.
    let damaged = |size| {
        Folder::new().run(&[
            "fuzz",
            "--calculus",
            "lnc",
            "--without",
            "o",
            "--exhaustive",
            size,
        ])
    };
    damaged("3").exits(0);
    damaged("4").exits(1);
}

#[test]
fn a_larger_size_gives_longer_derivations() {
    let longest = |size| {
        let output = Folder::new().run(&[
            "fuzz",
            "--calculus",
            "clnc",
            "--cases",
            "60",
            "--json",
            "--size",
            size,
        ]);
        output.exits(0).last()["longest"].as_u64().unwrap()
    };
    assert!(longest("4") > longest("1"));
}

/// Marin 2000, Ex. 1.
#[test]
fn rightmost_selection_is_named_and_comes_under_suspicion() {
    let folder = Folder::new();
    let output = folder.run(&words("fuzz --calculus lnc --select rightmost --cases 400"));
    let output = output.prints("under rightmost selection");
    assert!(!output.stdout.contains("under leftmost"));
    folder.run(&["test", "counterexamples"]).exits(1);
}

#[test]
fn a_report_of_the_first_release_still_opens() {
    let stored = repository("tests/released/fuzz-report.json");
    let output = Folder::new().run(&["fuzz", "--merge", &stored, "--json"]);
    let report = output.exits(0).last();
    let frozen: Value = serde_json::from_slice(&std::fs::read(stored).unwrap()).unwrap();
    for field in ["calculus", "cases", "distinct", "fired", "trials"] {
        assert_eq!(report[field], frozen[field], "{field}");
    }
    assert_eq!(
        claim(&report, "complete")["confirmed"],
        claim(&frozen, "complete")["confirmed"]
    );
}

#[test]
fn compare_has_no_row_for_a_calculus_of_constraints() {
    let folder = Folder::with("p.nar", "c -> a. ?- c = X.");
    let output = folder.run(&words("compare p.nar --max-steps 100")).exits(0);
    assert!(output.stdout.contains("lcnc") && !output.stdout.contains("clcnc"));
}

#[test]
fn certify_complete_asks_for_every_answer() {
    let folder = Folder::with("p.nar", ADD);
    let certify = |goal, list: &str, more: &[&str]| {
        let arguments = [
            &["certify", "p.nar", goal, "--from", "-", "--complete"],
            more,
        ]
        .concat();
        folder.feed(&arguments, list.as_bytes())
    };
    let both = "X = 0, Y = s(0)\nX = s(0), Y = 0\n";
    certify("add(X, Y) == s(0)", both, &["--certs", "out"])
        .exits(0)
        .prints("proved complete");
    folder.run(&["check", "out/all.json"]).exits(0);
    let output = certify(
        "add(X, Y) = s(0)",
        both,
        &["--json", "--calculus", "needed"],
    )
    .exits(0);
    assert_eq!(
        (
            &output.last()["complete"],
            &output.last()["proved_complete"]
        ),
        (&true.into(), &false.into())
    );

    for goal in ["add(X, Y) == s(0)", "add(X, Y) = s(0)"] {
        certify(goal, "X = 0, Y = s(0)\n", &["--max-steps", "5000"])
            .exits(1)
            .prints("X = s(0), Y = 0    % MISSING");
        certify(goal, "", &["--max-steps", "5000"]).exits(1);
    }
    certify("add(s(X), Y) == 0", "", &[]).exits(0);
    // The list is all that the search gives, but no claim says that the search gives all.
    folder.write("p.nar", "c -> a. c -> b.");
    certify("a = b", "", &[])
        .exits(3)
        .prints("answers may be missing");
}
