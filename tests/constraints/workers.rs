//! Workers that lie, die, hang or babble. They are shell scripts that speak the protocol.

use crate::common::{Folder, Output};
use crate::{answers, file};

/// `tell N` answers that the first variable is N.
const PRELUDE: &str = r#"
echo $$ >> pids
echo '{"protocol": "narrowcert-solver", "version": 1, "solvers": ["polynomial", "slow", "quick"]}'
reply() { echo "{\"id\": $id, $1}"; }
bind() { reply "\"branches\": [{\"bindings\": [[0, $1]], \"constraints\": []}]"; }
tell() { bind "[\"number\", \"$1\"]"; }
hang() { sleep 600 & echo $! >> pids; wait; }
while read -r task; do
  id=$(echo "$task" | sed 's/.*"id":\([0-9]*\).*/\1/')
"#;

/// Requires that no process is left whose number is in the file `pids`.
pub fn assert_gone(folder: &Folder) {
    let is_alive = |pid: &str| {
        let state = std::process::Command::new("ps")
            .args(["-o", "stat=", "-p", pid])
            .output()
            .unwrap()
            .stdout;
        !matches!(state.trim_ascii().first(), None | Some(b'Z'))
    };
    for pid in String::from_utf8(folder.read("pids")).unwrap().lines() {
        let pause = |_: &u32| std::thread::sleep(std::time::Duration::from_millis(100));
        assert!(
            (0..200).inspect(pause).any(|_| !is_alive(pid)),
            "the process {pid} is left"
        );
    }
}

/// Solves a goal with workers that do this for each task.
fn with_worker(script: &str, goal: &str, flags: &[&str]) -> Output {
    let folder = file("count(0) -> 0. count(N) -> count(N - 1) if N > 0, ⊗. loop -> loop.");
    folder.write("worker.sh", format!("{PRELUDE}{script}\ndone\n"));
    let output = folder.run(
        &[
            &["solve", "p.nar", goal, "--solver-command", "sh worker.sh"],
            flags,
        ]
        .concat(),
    );
    assert_gone(&folder);
    output
}

#[test]
fn another_solver_can_speak_the_protocol() {
    let output = with_worker("tell 3", "X * X = 9", &["--json"]).exits(0);
    assert_eq!(
        (
            &output.lines()[0]["answer"]["X"],
            &output.last()["solver_calls"]
        ),
        (&"3".into(), &1.into())
    );
}

#[test]
fn a_solver_that_lies_is_caught() {
    let output = with_worker("tell 4", "X * X = 9", &[])
        .exits(4)
        .tells("rejected at [cs]")
        .tells("`4 * 4 = 9` is false");
    assert!(answers(&output).is_empty());
    // A lie that cannot be refuted is not proved either.
    let output = with_worker(r#"bind '["variable", 7]'"#, "X * X = 9", &[]).exits(0);
    assert_eq!(answers(&output), ["yes if X * X = 9"]);
}

#[test]
fn a_candidate_may_be_refuted() {
    let script = r#"reply '"candidates": true, "caveat": "it guesses", "branches": [
        {"bindings": [[0, ["number", "4"]]], "constraints": []}, {"bindings": [[0, ["number", "3"]]], "constraints": []}]'"#;
    let output = with_worker(&script.replace('\n', ""), "X * X = 9", &[])
        .exits(0)
        .tells("candidate is dropped, since `4 * 4 = 9` is false")
        .tells("`polynomial` may lose solutions: it guesses");
    assert_eq!(answers(&output), ["X = 3"]);
}

#[test]
fn a_warning_has_the_notation_of_the_answer() {
    let output = file("")
        .run(&["solve", "p.nar", "X > 0.25"])
        .tells("no solver takes `X > 0.25`");
    assert_eq!(answers(&output), ["yes if X > 0.25"]);
}

#[test]
fn a_lie_is_no_answer_in_a_tree() {
    let folder = file("");
    folder.write("worker.sh", format!("{PRELUDE}tell 4\ndone\n"));
    folder
        .run(&[
            "solve",
            "p.nar",
            "X * X = 9",
            "--solver-command",
            "sh worker.sh",
            "--tree",
            "t.dot",
        ])
        .exits(4);
    assert!(folder.text("t.dot").contains("the check rejects {X ↦ 4}"));
}

#[test]
fn a_task_is_tried_again_when_its_worker_dies() {
    let output = with_worker(
        "[ -e died ] || { touch died; kill -9 $$; }; tell 3",
        "X * X = 9",
        &[],
    )
    .exits(0);
    assert_eq!(answers(&output), ["X = 3"]);
}

#[test]
fn a_task_that_keeps_failing_is_reported_and_its_constraints_stay() {
    for (script, message) in [
        (
            "echo out of luck >&2; exit 7",
            "exit status: 7: out of luck",
        ),
        ("hang", "no reply within 1 s"),
        ("echo hello", "broke the protocol with `hello`"),
        (r#"reply '"error": "no memory"'"#, "no memory"),
        (r#"bind '["bound", 0]'"#, "no closed tree"),
        (r#"bind '["number", "1/0"]'"#, "no closed tree"),
        (r#"bind '["neg", ["variable", 0]]'"#, "occurs in a value"),
        (r#"bind '["lambda", ["number", "1"]]'"#, "binder"),
    ] {
        let script = format!("case $task in *'\"16\"'*) tell 4;; *) {script};; esac");
        let flags = ["--solver-timeout", "1", "--workers", "1"];
        let output = with_worker(&script, "X * X = 9 ∥ X * X = 16", &flags)
            .exits(0)
            .tells(message);
        assert_eq!(answers(&output), ["yes if X * X = 9", "X = 4"], "{script}");
        assert!(output.stdout.contains("answers may be missing"));
    }
    with_worker(r#"bind '["constructor", "true"]'"#, "X * X = 9", &[])
        .exits(1)
        .tells("wrong type");
}

#[test]
fn the_search_goes_on_while_a_solver_works() {
    let flags = ["--answers", "1", "--solver-timeout", "600"];
    assert_eq!(
        answers(&with_worker("hang", "X * X = 9 ∨ count(300) == X", &flags)),
        ["X = 0"]
    );
    // A reply is heard beside a branch that never ends.
    assert_eq!(
        answers(&with_worker("tell 3", "loop == X ∨ X * X = 9", &flags)),
        ["X = 3"]
    );
}

#[test]
fn branches_go_to_workers_side_by_side() {
    // Neither answers before the other has its task.
    let script = r#"touch task$id; until [ "$(ls task* | wc -l)" -ge 2 ]; do sleep 0.05; done
        case $task in *'"16"'*) tell 4;; *) tell 3;; esac"#;
    let output = with_worker(script, "X * X = 9 ∨ X * X = 16", &["--workers", "2"]);
    let mut found = answers(&output);
    found.sort_unstable();
    assert_eq!(found, ["X = 3", "X = 4"]);
}

#[test]
fn concurrency_keeps_the_quicker_solver() {
    let flags = [
        "--solver-strategy",
        "slow ? quick",
        "--workers",
        "2",
        "--solver-timeout",
        "600",
    ];
    let output = with_worker(
        "case $task in *slow*) hang;; *) tell 3;; esac",
        "X * X = 9",
        &flags,
    );
    assert_eq!(answers(&output), ["X = 3"]);
    with_worker("tell 3", "X * X = 9", &["--solver-strategy", "other"]).tells("does not offer it");
}

#[test]
fn the_goals_timeout_ends_a_wait() {
    for order in ["fair", "dfs", "bfs"] {
        with_worker("hang", "X * X = 9", &["--timeout", "1", "--search", order])
            .exits(3)
            .prints("timeout");
    }
}

#[test]
fn a_command_that_does_not_start_is_one_error() {
    for (command, message) in [
        ("no-such-solver", "does not start"),
        ("true", "died"),
        ("echo hi", "protocol"),
    ] {
        let arguments = [
            "solve",
            "p.nar",
            "X * X = 9",
            "--calculus",
            "lncp",
            "--solver-command",
            command,
        ];
        assert_eq!(
            file("")
                .run(&arguments)
                .exits(2)
                .tells(message)
                .stderr
                .lines()
                .count(),
            1
        );
    }
}

/// Each `n` makes a task, and the worker answers only the first, once the search has had time to run ahead.
#[test]
fn an_endless_search_does_not_outrun_its_solvers() {
    let folder = file("n -> 0. n -> 1 + n.");
    folder.write(
        "worker.sh",
        format!("{PRELUDE}sleep 1; tell 0; hang\ndone\n"),
    );
    let flags = [
        "--solver-command",
        "sh worker.sh",
        "--workers",
        "1",
        "--answers",
        "1",
        "--json",
    ];
    let output = folder
        .run(&[&["solve", "p.nar", "X * X * X + X == n"], &flags[..]].concat())
        .exits(0);
    assert_eq!(output.lines()[0]["answer"]["X"], "0");
    assert!(
        output.last()["solver_calls"].as_u64().unwrap() < 100,
        "{}",
        output.stdout
    );
}

#[test]
fn a_false_obligation_is_not_exported() {
    let folder = file("");
    folder.write("worker.sh", format!("{PRELUDE}tell 4\ndone\n"));
    folder
        .run(&[
            "solve",
            "p.nar",
            "X * X = 9",
            "--solver-command",
            "sh worker.sh",
            "--certs",
            ".",
        ])
        .exits(4);
    let output = folder
        .run(&["export", "1-rejected-1.json", "--format", "html"])
        .exits(1);
    assert!(output.tells("'*'(4, 4) = 9 is false").stdout.is_empty());
}
