//! Runs and trees of runs: `--compact`, `--complete`, and what `check`, `export` and `test` make of them.

use serde_json::{Value, json};

use crate::common::{ADD, Folder, repository, solve};

/// González-Moreno et al. 1999, §1.
const COIN: &str = "numerals 0, s.
coin -> 0.  coin -> 1.
add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).
double(X) -> add(X, X).
?- double(coin) == R.
?- double(coin) == 1.
";

/// A folder with `p.nar`, and in `out` what `solve` writes with these flags.
fn solved(program: &str, flags: &[&str]) -> Folder {
    let folder = Folder::with("p.nar", program);
    let output = folder.run(&[&["solve", "p.nar", "--certs", "out"], flags].concat());
    assert!(output.code <= 1, "{}", output.stderr);
    folder
}

/// Writes `forged.json`, a changed copy of a certificate.
fn forge(folder: &Folder, name: &str, change: impl FnOnce(&mut Value)) {
    let mut certificate: Value = serde_json::from_slice(&folder.read(name)).unwrap();
    change(&mut certificate);
    folder.write("forged.json", certificate.to_string());
}

#[test]
fn double_coin_is_proved_never_to_be_one() {
    let output = solve(COIN, &["double(coin) == 1", "--complete", "--json"]).exits(1);
    assert_eq!(output.last()["proved_complete"], true);
    assert_eq!(output.last()["answers"], 0);
    solve(COIN, &["double(coin) == 1", "--complete"]).prints("exhausted, proved complete");
    let claimed = solve(COIN, &["double(coin) == 1", "--all"]);
    assert!(!claimed.stdout.contains("proved"));

    let folder = solved(COIN, &["--complete"]);
    let check = ["check", "out/2-all.json", "--program", "p.nar"];
    folder.run(&check).exits(0).prints("solutions   none");
    // By rewriting it is 1.
    let weaker = folder.run(&[&check[..], &["--logic", "rewriting"]].concat());
    weaker.exits(1).prints("rewriting may have more");
    folder.write("p.nar", format!("semantics rewriting.\n{COIN}"));
    folder
        .run(&check)
        .exits(1)
        .prints("rewriting may have more");
    let stated = folder.run(&[
        "solve",
        "p.nar",
        "--calculus",
        "demand",
        "--complete",
        "--json",
    ]);
    assert_eq!(stated.last()["proved_complete"], false);
}

#[test]
fn merge_has_just_four_solutions() {
    let merge = repository("papers-examples/crwl/merge.nar");
    for calculus in ["demand", "clnc"] {
        let folder = Folder::new();
        let goal = "merge(Xs, Ys) == [A, B]";
        let flags = [
            "--complete",
            "--certs",
            "out",
            "--json",
            "--calculus",
            calculus,
        ];
        let output = folder.run(&[&["solve", &merge, goal], &flags[..]].concat());
        assert_eq!(output.exits(0).last()["proved_complete"], true);
        let check = [
            "check",
            "out/1-all.json",
            "out/1-4.json",
            "--json",
            "--program",
            &merge,
        ];
        let records = folder.run(&check).exits(0).lines();
        assert_eq!(records[0]["claim"], "all-solutions");
        assert_eq!(records[0]["answers"].as_array().unwrap().len(), 4);
        assert_eq!(records[1]["claim"], "solution");

        for position in 0..4 {
            forge(&folder, "out/1-all.json", |certificate| {
                let answers = certificate["claim"]["all-solutions"]
                    .as_array_mut()
                    .unwrap();
                answers[position] = answers[(position + 1) % 4].clone();
            });
            let output = folder.run(&["check", "forged.json"]).exits(1);
            output.prints("no instance of the answer");
        }
    }
}

#[test]
fn a_tree_is_about_exactly_its_rules() {
    let folder = solved(COIN, &["--complete"]);
    folder.write("p.nar", format!("{COIN}double(X) -> 1.\n"));
    let check = folder.run(&["check", "out/2-all.json", "--program", "p.nar"]);
    check.exits(1).prints("another program");
}

#[test]
fn only_an_exhausted_search_with_every_answer_is_proved_complete() {
    let flags = [
        "add(X, Y) == Z",
        "--complete",
        "--max-steps",
        "100",
        "--json",
    ];
    let last = solve(ADD, &flags).exits(0).last();
    assert_eq!(last["proved_complete"], false);
    assert!(last["answers"].as_u64() > Some(10));

    let goal = "add(X, Y) == s(0)";
    let damaged = [
        goal,
        "--complete",
        "--calculus",
        "demand",
        "--without",
        "rw",
    ];
    solve(ADD, &damaged).prints("a solution that none of the answers covers");
    let rewriting = solve(
        ADD,
        &["add(X, Y) = s(0)", "--complete", "--calculus", "lnc"],
    );
    rewriting.prints("not proved complete: a tree of runs is about the logic gorc");
    solve(ADD, &[goal, "--complete", "--no-check"]).exits(2);
}

/// `docs/engine.md` describes this fault of the engine. `clnc` finds both answers.
#[test]
fn an_answer_that_the_engine_loses_is_noticed() {
    let program = "coin -> 0.  coin -> 1.  k -> b.  f(c(A, a)) -> a.  f(c(A, b)) -> b.
        t(K) -> Z if coin == Z, X == c(f(X), K).  ?- t(k) == R.";
    for calculus in ["demand", "clnc"] {
        let last = solve(program, &["--complete", "--json", "--calculus", calculus]).last();
        assert_eq!(last["proved_complete"], last["answers"] == 2);
    }
}

#[test]
fn anonymous_variables_tell_no_answers_apart() {
    let program = "f(X, Y) -> c(X).  f(0, Y) -> c(Y).";
    let last = solve(program, &["f(_, _) == R", "--complete", "--json"]).last();
    assert_eq!(last["answers"], 1);
    assert_eq!(last["proved_complete"], true);
}

/// If the kernel's machine took another way than the engine, the answer would have an explicit proof.
#[test]
fn every_answer_of_the_engine_is_a_run() {
    for file in [
        "tests/cases/engine.nar",
        "tests/cases/shared-through-pattern.nar",
        "bench/queens/queens.nar",
    ] {
        let folder = Folder::new();
        let file = repository(file);
        let flags = ["--calculus", "demand", "--max-steps", "600000", "--json"];
        let explicit = folder.run(&[&["solve", &file, "--certs", "a"], &flags[..]].concat());
        let compact = ["solve", &file, "--certs", "b", "--compact"];
        let compact = folder.run(&[&compact[..], &flags[..]].concat());
        let mut check = vec!["check".to_owned(), "--program".to_owned(), file.clone()];
        for (one, other) in explicit.lines().iter().zip(compact.lines()) {
            assert_eq!(
                (&one["answer"], &one["steps"]),
                (&other["answer"], &other["steps"])
            );
            if let Some(path) = other["certificate"].as_str() {
                assert!(
                    folder.text(path).contains("\"version\":2"),
                    "{file}: {other}"
                );
                check.push(path.to_owned());
            }
        }
        let check: Vec<&str> = check.iter().map(String::as_str).collect();
        folder.run(&check).exits(0);
    }
}

#[test]
fn a_run_is_exported_as_the_proof_that_it_stands_for() {
    let explicit = solved(COIN, &[]);
    let compact = solved(COIN, &["--compact", "--binary"]);
    for format in ["text", "latex", "brc"] {
        let export = |folder: &Folder, file| {
            folder
                .run(&["export", file, "--format", format])
                .exits(0)
                .stdout
        };
        assert_eq!(
            export(&compact, "out/1-2.ncb"),
            export(&explicit, "out/1-2.json")
        );
    }
    compact
        .run(&["export", "out/1-2.ncb", "-o", "run.json"])
        .exits(0);
    compact
        .run(&["check", "run.json", "--program", "p.nar"])
        .exits(0);
    forge(&compact, "run.json", |certificate| {
        certificate["proof"]["run"]["choices"] = json!([0]);
    });
    compact
        .run(&["export", "forged.json"])
        .exits(1)
        .tells("another answer");
}

#[test]
fn a_tree_is_exported_as_what_it_proves() {
    let folder = solved(COIN, &["--complete"]);
    let text = folder.run(&["export", "out/1-all.json"]).exits(0);
    text.prints("  R = 0\n  R = 2\n")
        .prints("coin: choose 1+1, apply, apply");
    for format in ["latex", "dot", "html"] {
        folder
            .run(&["export", "out/2-all.json", "--format", format])
            .exits(0)
            .prints("GORC");
    }
    folder
        .run(&["export", "out/1-all.json", "--format", "lean"])
        .exits(2);
}

/// Makes the rule `f(X) -> 0` of a run into `f(X) -> f(right)`, and gives it all the fuel there is.
fn endless(grows: bool) -> Folder {
    let program = "f(X) -> 0.  g(X) -> f(X).  h(X) -> f(s(X)).  ?- f(0) == 0.";
    let folder = solved(program, &["--compact"]);
    forge(&folder, "out/1-1.json", |certificate| {
        let rules = &mut certificate["rules"];
        let model = rules[if grows { 2 } else { 1 }].clone();
        let function = certificate["terms"]
            [certificate["rules"][0]["left"].as_u64().unwrap() as usize][1]
            .clone();
        certificate["terms"][model["left"].as_u64().unwrap() as usize][1] = function;
        certificate["rules"] = json!([model]);
        certificate["proof"]["run"] =
            json!({"trees": [["apply"]], "fuel": u64::MAX, "choices": []});
    });
    folder
}

#[test]
fn a_limit_of_check_is_no_verdict() {
    let looping = endless(false);
    let output = looping.run(&[
        "check",
        "forged.json",
        "out/1-1.json",
        "--timeout",
        "0.3",
        "--json",
    ]);
    let records = output.exits(3).lines();
    assert_eq!(
        records[0],
        json!({"file": "forged.json", "accepted": null, "status": "timeout"})
    );
    assert_eq!(records[1]["accepted"], true);
    looping
        .run(&["export", "forged.json", "--timeout", "0.1"])
        .exits(3);

    let growing = endless(true).run(&["check", "forged.json", "--max-memory", "64"]);
    growing
        .exits(3)
        .prints("stopped at the memory limit, with no verdict");
}

#[test]
fn check_stops_in_time_even_while_it_reads() {
    let folder = Folder::new();
    let mut check = folder
        .command(&["check", "-", "--timeout", "0.1"])
        .spawn()
        .unwrap();
    let input = check.stdin.take();
    assert_eq!(check.wait().unwrap().code(), Some(3));
    drop(input);
}

#[test]
fn expectations_can_ask_for_the_proof() {
    let test =
        |clauses: &str| Folder::with("p.nar", format!("{COIN}{clauses}")).run(&["test", "p.nar"]);
    test("using demand, clnc.  expect none proved.").exits(0);
    test("?- coin == X.  expect X = 0.  expect X = 1.  expect no more proved.").exits(0);
    test("?- coin == X.  expect X = 0.  expect no more proved.")
        .exits(1)
        .prints("`X = 1`");
    let damaged = "?- coin == X.  using demand --without rw.";
    test(&format!("{damaged}  expect none.")).exits(0);
    test(&format!("{damaged}  expect none proved."))
        .exits(1)
        .prints("it is not proved");

    let folder = Folder::with("p.nar", "coin -> 0.\n?- coin == X.\nexpect none proved.\n");
    folder.run(&["test", "p.nar", "--bless"]);
    assert!(folder.text("p.nar").ends_with("expect no more proved.\n"));
    folder.run(&["test", "p.nar"]).exits(0);
}

/// Without imitation, CLNC cannot bind `X` to a constructor over a call.
#[test]
fn a_tree_of_runs_refutes_a_damaged_calculus() {
    let test = |flags: &str| {
        let clauses = format!("?- X == s(coin).  using clnc {flags}.  expect claim tree-of-runs.");
        Folder::with("p.nar", format!("{COIN}{clauses}")).run(&["test", "p.nar"])
    };
    test("").exits(0);
    test("--without IM")
        .exits(1)
        .prints("a solution that none of the answers covers");
}
