//! A calculus in another process, under `solve`, `compare` and `test`.

use crate::common::{Folder, repository};

/// A command that claims what `clnc` does, and gives these lines for each problem.
fn mock(lines: &[&str]) -> String {
    let replies: String = lines
        .iter()
        .map(|line| format!("echo '{line}'; "))
        .collect();
    format!(
        r#"touch ran; read -r line; echo '{{"name": "mock", "like": "clnc"}}'; while read -r line; do {replies}done"#
    )
}

const COIN: &str = "coin -> a. coin -> b.\n?- coin == X.\n";
const HEADS: &str = r#"{"answer": {"X": "a"}}"#;
const EDGE: &str = r#"{"answer": {"X": "c"}}"#;
const EXHAUSTED: &str = r#"{"status": "exhausted"}"#;

#[test]
fn solve_proves_a_true_answer_and_rejects_a_false_one() {
    let folder = Folder::with("p.nar", format!("other(c) -> c. {COIN}"));
    folder
        .run(&[
            "solve",
            "p.nar",
            "--certs",
            "out",
            "--external",
            &mock(&[HEADS, EXHAUSTED]),
        ])
        .exits(0)
        .prints("X = a    % checked")
        .prints("by its own claim");
    folder
        .run(&["check", "out/1-1.json", "--program", "p.nar"])
        .exits(0);
    let output = folder.run(&[
        "solve",
        "p.nar",
        "--json",
        "--external",
        &mock(&[EDGE, EXHAUSTED]),
    ]);
    let record = output.exits(4).tells("`X = c` of mock is rejected").last();
    assert_eq!(
        (&record["answers"], &record["complete"]),
        (&0.into(), &false.into())
    );
}

#[test]
fn compare_shows_what_it_misses() {
    Folder::with("p.nar", COIN)
        .run(&[
            "compare",
            "p.nar",
            "--calculus",
            "clnc",
            "--external",
            &mock(&[HEADS, EXHAUSTED]),
        ])
        .exits(1)
        .prints("MISSED:  mock");
}

#[test]
fn a_broken_command_is_no_success() {
    let folder = Folder::with("p.nar", format!("{COIN}expect X = a."));
    let command = mock(&["rubbish"]);
    for (subcommand, code) in [("solve", 2), ("compare", 2), ("test", 1)] {
        let output = folder.run(&[subcommand, "p.nar", "--external", &command]);
        let output = output.exits(code);
        assert!((output.stdout + &output.stderr).contains("mock is broken"));
    }
}

#[test]
fn test_runs_it_in_place_of_auto() {
    let command = mock(&[HEADS, EXHAUSTED]);
    let test = |expectations: &str| {
        let folder = Folder::with("p.nar", format!("{COIN}{expectations}"));
        folder.run(&["test", "p.nar", "--external", &command])
    };
    test("expect X = a in 3 steps.").exits(0);
    test("expect X = b.").exits(1).prints("[mock]");
    test("expect X = a. expect no more proved.")
        .exits(1)
        .prints("it is not proved");
    test("using clnc. expect X = b.").exits(0);
}

#[test]
fn a_saved_counterexample_runs_its_command_only_if_that_is_allowed() {
    let fuzzing = Folder::new();
    let output = fuzzing.run(&[
        "fuzz",
        "--first",
        "--json",
        "--external",
        &mock(&[EXHAUSTED]),
    ]);
    let report = output.exits(1).last();
    let folder = Folder::with(
        "p.nar",
        report["counterexamples"][0]["file"].as_str().unwrap(),
    );

    folder
        .run(&["test", "p.nar"])
        .exits(2)
        .tells("--allow-external");
    folder.run(&["test", "p.nar", "--bless"]).exits(2);
    folder.run(&["solve", "p.nar", "--answers", "1"]).exits(0);
    assert!(!folder.path("ran").exists());

    folder
        .run(&["test", "p.nar", "--allow-external"])
        .exits(1)
        .prints("1 failed");
    assert!(folder.path("ran").exists());
}

#[test]
fn a_campaign_stores_its_report() {
    let folder = Folder::new();
    let command = mock(&[EXHAUSTED]);
    folder
        .run(&[
            "fuzz",
            "--campaign",
            "claims",
            "--cases",
            "5",
            "--external",
            &command,
        ])
        .exits(1);
    assert!(folder.text("claims.md").contains("`complete` is refuted"));
}

#[test]
fn a_command_that_settles_nothing_is_untested() {
    let command = mock(&[r#"{"status": "step-limit"}"#]);
    Folder::new()
        .run(&["fuzz", "--cases", "10", "--external", &command])
        .exits(3)
        .prints("untested");
}

#[test]
#[ignore = "needs python3"]
fn each_planted_fault_of_the_python_narrower_is_found() {
    let script = repository("examples/python/narrowing.py");
    for fault in ["--no-nonlinear", "--no-overlapping", "--give-up 8"] {
        let folder = Folder::new();
        let command = format!("python3 '{script}' {fault}");
        folder
            .run(&[
                "fuzz",
                "--first",
                "--patience",
                "60",
                "--external",
                &command,
            ])
            .exits(1)
            .prints("refutes `complete`");
        folder
            .run(&["test", "counterexamples", "--allow-external"])
            .exits(1);
    }
}
