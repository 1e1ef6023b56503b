//! `fuzz`, `compare`, `certify`, `test --bless` and `test --junit`, through the binary.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const COIN: &str = "numerals 0, s.\ncoin -> 0.\ncoin -> 1.\nadd(0, Y) -> Y.\nadd(s(X), Y) -> s(add(X, Y)).\ndouble(X) -> add(X, X).\n";

/// An empty working directory.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files
            .iter()
            .for_each(|(name, text)| fs::write(folder.0.path().join(name), text).unwrap());
        folder
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Runs the words of `command` and then `more`, and returns standard output and then standard error.
    #[track_caller]
    fn run(&self, code: i32, command: &str, more: &[&str]) -> String {
        let mut narrowcert = Command::new(env!("CARGO_BIN_EXE_narrowcert"));
        let output = narrowcert
            .current_dir(self.0.path())
            .args(command.split(' '))
            .args(more)
            .output()
            .unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(code), "{text}");
        text
    }

    #[track_caller]
    fn json(&self, code: i32, command: &str, more: &[&str]) -> Value {
        serde_json::from_str(
            self.run(code, command, &[more, &["--json"]].concat())
                .lines()
                .next()
                .unwrap(),
        )
        .unwrap()
    }
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    parts
        .iter()
        .for_each(|part| assert!(text.contains(part), "{part:?} is not in:\n{text}"));
}

#[test]
fn a_saved_counterexample_fails_until_the_fault_is_gone() {
    let folder = Folder::with(&[]);
    let report = folder.json(
        1,
        "fuzz --calculus lnc --without d --first --out found",
        &[],
    );
    has(&folder.run(1, "test found", &[]), &["0 passed, 1 failed"]);
    let mended = report["counterexamples"][0]["file"]
        .as_str()
        .unwrap()
        .replace(" --without d", "");
    Folder::with(&[("mended.nar", &mended)]).run(0, "test mended.nar", &[]);

    folder.run(1, "fuzz --calculus clnc-eager --first --out eager", &[]);
    has(&folder.run(1, "test eager", &[]), &["rejected at EVE"]);
}

#[test]
fn shards_merge() {
    let folder = Folder::with(&[("other.json", "{}")]);
    for shard in 1..=2 {
        folder.run(
            0,
            &format!("fuzz --calculus clnc --cases 101 --shard {shard}/2 --report {shard}.json"),
            &[],
        );
    }
    let merged = folder.json(0, "fuzz --merge 2.json 1.json", &[]);
    let whole = folder.json(0, "fuzz --calculus clnc --cases 101", &[]);
    assert_eq!(
        (&merged["cases"], &merged["claims"]),
        (&101.into(), &whole["claims"])
    );
    has(
        &folder.run(2, "fuzz --merge 1.json 1.json", &[]),
        &["shard 1/2 is there already"],
    );
    has(
        &folder.run(2, "fuzz --merge other.json", &[]),
        &["other.json: this is no fuzzing report"],
    );
    has(
        &folder.run(2, "fuzz --calculus lnc --shard 0/2", &[]),
        &["I from 1 to N"],
    );
    has(
        &folder.run(2, "fuzz --calculus lnc --without x", &[]),
        &["lnc has no rule `x`"],
    );
}

#[test]
fn the_page_of_claims_is_that_of_the_stored_reports() {
    let folder = Folder::with(&[]);
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    fs::create_dir_all(folder.0.path().join("docs/claims")).unwrap();
    for report in fs::read_dir(docs.join("claims"))
        .unwrap()
        .map(Result::unwrap)
    {
        fs::copy(
            report.path(),
            folder.0.path().join("docs/claims").join(report.file_name()),
        )
        .unwrap();
    }
    folder.run(0, "fuzz --campaign docs/claims", &[]);
    assert_eq!(
        folder.read("docs/claims.md"),
        fs::read_to_string(docs.join("claims.md")).unwrap()
    );
}

/// A command that greets, and then does this for each problem.
#[cfg(unix)]
fn mock(action: &str) -> String {
    format!(
        r#"read -r line; echo '{{"name": "mock", "like": "clnc"}}'; while read -r line; do {action}; done"#
    )
}

#[test]
#[cfg(unix)]
fn a_broken_external_command_is_reported_and_the_campaign_goes_on() {
    for (action, claim, explanation) in [
        ("exit 3", "runs", "it crashed"),
        ("sleep 30", "runs", "it hung"),
        ("echo rubbish", "runs", "it wrote rubbish: \"rubbish\""),
        (r#"yes '{"answer": {}}'"#, "runs", "it "),
        (r#"echo '{"answer": {"Q": "("}}'"#, "runs", "cannot be read"),
        (
            r#"echo '{"status": "exhausted"}'"#,
            "complete",
            "no answer covers",
        ),
        (
            r#"echo '{"answer": {}}'; echo '{"status": "step-limit"}'"#,
            "sound",
            "is no solution",
        ),
    ] {
        let patience = if explanation == "it hung" { "0.1" } else { "5" };
        let report = Folder::with(&[]).json(
            1,
            &format!("fuzz --cases 6 --patience {patience} --external"),
            &[&mock(action)],
        );
        let found = &report["counterexamples"][0];
        assert_eq!(
            (&report["cases"], &found["claim"]),
            (&6.into(), &claim.into()),
            "{report}"
        );
        has(found["file"].as_str().unwrap(), &[explanation, "?- "]);
    }
    has(
        &Folder::with(&[]).run(2, "fuzz --external true", &[]),
        &["cannot be tested: it crashed"],
    );
}

#[test]
#[cfg(unix)]
fn an_external_certificate_must_be_for_the_problem() {
    let folder = Folder::with(&[("other.nar", "?- a == a.")]);
    folder.run(0, "solve other.nar --certs .", &[]);
    let borrowed = mock(
        r#"echo '{"answer": {}, "certificate": "1-1.json"}'; echo '{"status": "step-limit"}'"#,
    );
    has(
        &folder.run(1, "fuzz --cases 2 --external", &[&borrowed]),
        &["it is about another"],
    );

    let text = r#"sed 's/.*"nar":"\([^"]*\)".*/\1/'"#;
    let solve = format!(
        "'{}' solve - --calculus clnc --max-steps 100 --json --certs $$",
        env!("CARGO_BIN_EXE_narrowcert")
    );
    let honest = mock(&format!(
        r#"printf '%b' "$(printf '%s' "$line" | {text})" | {solve} --answers 1"#
    ));
    let report = folder.json(0, "fuzz --cases 20 --external", &[&honest]);
    assert!(
        report["claims"][2]["claim"] == "oracle-agrees"
            && report["claims"][2]["confirmed"].as_u64() > Some(10),
        "{report}"
    );
}

#[test]
#[ignore = "needs python3"]
fn the_python_example() {
    let folder = Folder::with(&[]);
    let script = format!(
        "python3 '{}/examples/python/narrowing.py'",
        env!("CARGO_MANIFEST_DIR")
    );
    folder.run(0, "fuzz --cases 60 --patience 60 --external", &[&script]);
    has(
        &folder.run(
            1,
            "fuzz --first --patience 60 --external",
            &[&format!("{script} --forgetful")],
        ),
        &["refutes `complete`"],
    );
}

#[test]
fn compare_labels_a_difference_in_semantics() {
    let comparison = Folder::with(&[("coin.nar", COIN)]).json(
        0,
        "compare coin.nar --calculus irs,clnc",
        &["double(coin) == R"],
    );
    let marks = |answer: &str| {
        comparison["answers"]
            .as_array()
            .unwrap()
            .iter()
            .find(|row| row["answer"] == answer)
            .unwrap()["marks"]
            .to_string()
    };
    assert_eq!(
        [marks("R = 0"), marks("R = 1"), marks("R = 2")],
        [
            r#"["found","found"]"#,
            r#"["found","other-semantics"]"#,
            r#"["found","found"]"#
        ]
    );
}

/// Marin 2000, Ex. 1.
#[test]
fn compare_shows_what_rightmost_selection_does_not_find() {
    let folder = Folder::with(&[(
        "ex1.nar",
        "f(X) -> g(h(X), X). g(X, X) -> a. b -> h(b).\n?- f(b) = a.",
    )]);
    let shown = folder.run(
        0,
        "compare ex1.nar --calculus lnc --select rightmost --max-steps 2000 --timeout 60",
        &[],
    );
    has(
        &shown,
        &[
            "step-limit",
            "yes in conversion",
            "not found within the limit:  lnc",
        ],
    );
    has(
        &folder.run(
            0,
            "compare ex1.nar --calculus lnc --answers 1 --timeout 60",
            &[],
        ),
        &["found:   lnc"],
    );
}

#[test]
fn compare_names_an_unsound_calculus() {
    let shown = Folder::with(&[("coin.nar", COIN)]).run(
        4,
        "compare coin.nar --calculus clnc,clnc-eager",
        &["double(coin) == R"],
    );
    has(&shown, &["REJECTED:", "clnc-eager"]);
}

#[test]
fn certify_proves_the_very_answer() {
    let answers = "% from elsewhere\nX = 0, Z = Y\n{\"answer\": {\"X\": \"1\", \"Y\": \"s(A)\", \"Z\": \"s(s(A))\"}}\n{\"status\": \"exhausted\"}\n";
    let folder = Folder::with(&[("coin.nar", COIN), ("answers", answers)]);
    folder.run(
        0,
        "certify coin.nar --from answers --certs out",
        &["add(X, Y) == Z"],
    );
    has(
        &folder.run(
            0,
            "check out/1.json --program coin.nar --goal",
            &["add(X, Y) == Z"],
        ),
        &["replayed in"],
    );
    has(
        &folder.run(
            0,
            "check out/2.json --program coin.nar --goal",
            &["add(X, Y) == Z"],
        ),
        &["Y = s(A)", "Z = s(s(A))"],
    );
    folder.run(
        0,
        "certify coin.nar --answer R=20000",
        &["double(10000) == R"],
    );
    let refused = folder.run(
        1,
        "certify coin.nar --answer",
        &["X = add(0, 0)", "add(X, _) == 1"],
    );
    has(&refused, &["no solution in gorc", "has a call"]);
    // No calculus computes an answer with a call in it.
    folder.run(
        0,
        "certify coin.nar --answer",
        &["X = add(0, 0)", "add(X, _) = 1"],
    );
    folder.run(
        0,
        "certify coin.nar --answer",
        &["F = \\x. add(x, 1)", "F(1) = 2, F = \\x. F(x)"],
    );
}

#[test]
fn certify_shows_where_the_branches_die() {
    let folder = Folder::with(&[("coin.nar", COIN)]);
    let shown = folder.run(
        1,
        "certify coin.nar --calculus clnc --answer R=1",
        &["double(coin) == R"],
    );
    has(
        &shown,
        &[
            "is exhausted",
            "no solution in gorc",
            "binds R = 0, which leads away",
        ],
    );
    has(
        &folder.run(2, "certify coin.nar --answer Q=1", &["coin == R"]),
        &["`Q` is no variable of the goal"],
    );
}

#[test]
fn bless_changes_only_what_is_wrong() {
    let before = "\u{feff}% é\r\nc -> a.  c -> b.\r\n?- c == R. % both\r\n\r\n?- a == b. ?- c == a.\r\nexpect   yes. % old\r\nexpect none.\r\n\
                  ?- f(X) == f(a).\r\n  expect X = b.\r\nexpect 2 answers.\r\nusing clnc, ln4.\r\nusing lnc.";
    let folder = Folder::with(&[("t.nar", before)]);
    folder.run(0, "test --bless t.nar", &[]);
    let after = folder.read("t.nar");
    let without_counts: String = after
        .replace(" step.", " steps.")
        .split(" in ")
        .map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()))
        .collect();
    let expected = "\u{feff}% é\r\nc -> a.  c -> b.\r\n?- c == R. % both\r\nexpect R = a steps.\r\nexpect R = b steps.\r\nexpect no more.\r\n\r\n\
                    ?- a == b. expect none. ?- c == a.\r\nexpect yes steps. % old\r\nexpect no more.\r\n\
                    ?- f(X) == f(a).\r\nexpect 1 answer.\r\nexpect X = a steps.\r\nexpect no more.\r\nusing clnc, ln4.\r\nexpect X = a steps.\r\nexpect no more.\r\n\
                    using lnc.\r\nexpect refused.";
    assert_eq!(without_counts, expected);
    assert!(
        !folder.run(0, "test --bless t.nar", &[]).contains("blessed")
            && folder.read("t.nar") == after
    );

    let changed = Folder::with(&[(
        "t.nar",
        &after
            .replace("c -> a.", "c -> d.  d -> a.")
            .replace("c -> b.", "c -> e."),
    )]);
    has(
        &changed.run(1, "test t.nar", &[]),
        &[
            "there is the answer `R = e`",
            "its derivation has",
            "`expect R = b in",
        ],
    );
}

#[test]
fn bless_leaves_a_file_with_a_rejected_answer() {
    let text = format!("{COIN}?- coin == R.\n?- double(coin) == R.\nusing clnc-eager.\n");
    let folder = Folder::with(&[("t.nar", &text)]);
    has(
        &folder.run(2, "test --bless t.nar", &[]),
        &["nothing is recorded"],
    );
    assert_eq!(folder.read("t.nar"), text);
}

#[test]
fn bless_refuses_a_foreign_file() {
    let text = "(format TRS)\n(fun a 0)\n(rule a a)\n";
    let folder = Folder::with(&[("p.ari", text)]);
    has(
        &folder.run(2, "test --bless p.ari", &[]),
        &["narrowcert convert"],
    );
    assert_eq!(folder.read("p.ari"), text);
}

#[test]
fn junit_reports_passes_failures_and_errors() {
    let folder = Folder::with(&[
        (
            "a.nar",
            "?- X == '<&\u{1}'.\nexpect none.\n?- a == a.\nexpect yes.",
        ),
        ("b.nar", "f("),
    ]);
    folder.run(2, "test a.nar b.nar --junit out.xml", &[]);
    let xml = folder.read("out.xml");
    has(
        &xml,
        &[
            r#"name="a.nar" tests="2" failures="1" errors="0""#,
            r#"name="b.nar" tests="1" failures="0" errors="1""#,
            "&lt;&amp;",
        ],
    );
    assert!(!xml.contains('\u{1}'));
}
