//! `solve`: its output, limits and exit codes, and what it says to bad input.

use std::io::{BufRead, BufReader};

use crate::common::{ADD, Folder, solve};
use serde_json::json;

const COIN: &str = "coin -> 0. coin -> s(0). double(X) -> add(X, X). add(0, Y) -> Y. add(s(X), Y) -> s(add(X, Y)).";

#[test]
fn json_has_a_line_for_each_answer_and_one_for_the_goal() {
    let lines = solve(
        ADD,
        &[
            "add(X, Y) == s(0), Z == Z",
            "--calculus",
            "clnc",
            "--json",
            "--certs",
            "out",
        ],
    )
    .exits(0)
    .lines();
    // NR1, OB1, IB, BD and ID.
    let first = json!({"answer": {"X": "0", "Y": "s(0)", "Z": "Z"}, "residual": [], "steps": 5, "checked": true, "certificate": "out/1-1.json"});
    assert_eq!(lines[0], first);
    assert_eq!(lines[1]["answer"], json!({"X": "s(0)", "Y": "0", "Z": "Z"}));
    for (field, value) in [
        ("status", json!("exhausted")),
        ("answers", json!(2)),
        ("calculus", json!("clnc")),
        ("logic", json!("gorc")),
        ("complete", json!(true)),
    ] {
        assert_eq!(lines[2][field], value);
    }
}

#[test]
fn a_trace_is_the_papers_derivation() {
    // Marin 2000, Ex. 2, with this program's names.
    let trace = "      add(X, Y) ≈ s(0)
  1 ⇒ [o], rule 1: add(0, Y1) → Y1
      ⟦X ≈ 0⟧, Y ≈ Y1, Y1 ≈ s(0)
  2 ⇒ [v], {X ↦ 0}
      ⟦Y ≈ Y1⟧, Y1 ≈ s(0)
  3 ⇒ [v], {Y ↦ Y1}
      Y1 ≈ s(0)
  4 ⇒ [v], {Y1 ↦ s(0)}
      □
X = 0, Y = s(0)";
    solve(
        ADD,
        &[
            "add(X, Y) = s(0)",
            "--calculus",
            "lnc",
            "--search",
            "dfs",
            "--trace",
        ],
    )
    .exits(0)
    .prints(trace);
}

#[test]
fn every_order_of_search_finds_the_same_answers() {
    for order in ["fair", "dfs", "bfs"] {
        let last = solve(
            ADD,
            &[
                "add(X, Y) = s^5(0)",
                "--calculus",
                "lnc",
                "--search",
                order,
                "--all",
                "--json",
            ],
        )
        .last();
        assert_eq!(
            (&last["answers"], &last["status"]),
            (&json!(6), &json!("exhausted"))
        );
    }
}

#[test]
fn answers_are_distinct_unless_duplicates_are_asked_for() {
    let program = "f(X) -> p(Y). f(X) -> p(Z).";
    assert_eq!(
        solve(program, &["f(a) == R", "--json"]).last()["answers"],
        1
    );
    assert_eq!(
        solve(program, &["f(a) == R", "--json", "--duplicates"]).last()["answers"],
        2
    );
    assert_eq!(
        solve(ADD, &["add(_, _) == s(0)", "--json"]).last()["answers"],
        1
    );
}

#[test]
fn a_limit_is_named_and_is_never_no_solution() {
    for (flags, status) in [
        (["--max-steps", "50"], "step-limit"),
        (["--timeout", "0.05"], "timeout"),
        (["--max-memory", "60"], "memory-limit"),
    ] {
        let run = |goal: &str| {
            solve(
                "f -> a. f -> up(0). up(X) -> up(s(X)).",
                &[&[goal, "--calculus", "clnc", "--json"], &flags[..]].concat(),
            )
        };
        let last = run("up(0) == R").exits(3).last();
        assert_eq!(
            (&last["status"], &last["complete"]),
            (&json!(status), &json!(false))
        );
        assert_eq!(run("f == R").exits(0).lines()[0]["answer"]["R"], "a");
    }
    assert_eq!(
        solve(ADD, &["add(X, Y) == Z", "--json"]).exits(0).last()["status"],
        "answer-limit"
    );
    solve(ADD, &["add(s(X), Y) == 0"])
        .exits(1)
        .prints("0 answers");
}

#[test]
fn of_several_exit_codes_the_gravest_stands() {
    let goals = |goals: &str| {
        solve(
            &format!("{COIN} loop -> loop. {goals}"),
            &["--calculus", "clnc-eager", "--max-steps", "200"],
        )
    };
    goals("?- 0 == 0. ?- loop == 0.").exits(3);
    goals("?- loop == 0. ?- 0 == s(0).").exits(1);
    goals("?- 0 == s(0). ?- 0 = 0.").exits(2);
    goals("?- 0 = 0. ?- double(coin) == s(0).")
        .exits(4)
        .tells("rejected at EVE");
}

#[test]
fn an_unchecked_answer_says_so() {
    let line = &solve(
        COIN,
        &[
            "double(coin) == s(0)",
            "--calculus",
            "clnc-eager",
            "--no-check",
            "--json",
        ],
    )
    .exits(0)
    .lines()[0];
    assert_eq!(line["checked"], false);
}

#[test]
fn auto_follows_its_table() {
    for (program, goal, calculus) in [
        (ADD, "add(X, 0) = 0", "lcnc"),
        ("semantics rewriting. f(X) -> X.", "f(a) = a", "ln3"),
        ("semantics rewriting. f(X) -> X.", "f(a) == a", "ln4"),
        ("f(X) -> X.", "F(a) = a", "nca-s"),
        ("f(X) -> X.", "F(a) = Y", "lnca"),
        ("f(X) -> X. g(f(X)) -> X.", "g(a) |> Y", "olnc"),
        ("f(X) -> X. g(f(X)) -> X.", "g(a) |> Y, a = a", "ln2"),
        ("e(X, X) -> a.", "e(a, a) |> Y, a = a", "ln1"),
        ("f(X) -> X if X = a.", "f(a) |> Y", "lcn2"),
        ("e(X, X) -> a.", "e(a, a) == Y", "lcn1"),
        ("f(X) -> Y.", "f(a) |> b, a = a", "clnff"),
    ] {
        let output = solve(program, &[goal, "--json", "--answers", "1"])
            .tells(&format!("auto takes {calculus}:"));
        assert_eq!(output.last()["calculus"], calculus);
    }
    solve(COIN, &["double(coin) = s(0)"])
        .tells("rules 1 and 2 overlap, and lcnc has run-time choice");
    solve("semantics gorc. e(X, X) -> a.", &["e(a, a) == Y"])
        .exits(2)
        .tells("`semantics gorc` does not cover");
}

#[test]
fn a_refusal_names_the_rule_the_property_and_another_calculus() {
    for (program, goal, calculus, cause) in [
        (
            "a -> b.\ne(X, X) -> b.",
            "e(a, a) == b",
            "clnc",
            "rule 2 is not left-linear: X occurs twice\n  rule 2 is at p.nar:2",
        ),
        (
            "a -> b. f(a) -> b.",
            "f(a) == b",
            "lnc-d",
            "rule 2 is not constructor-based",
        ),
        (
            "f(X) -> X if X = b.",
            "f(b) = b",
            "lnc",
            "rule 1 has a condition",
        ),
        (
            "f(X) -> a. f(b) -> b.",
            "f(b) = b",
            "nca",
            "rules 1 and 2 overlap",
        ),
        ("a -> b.", "b = a", "oinc", "not right-normal"),
        ("a -> b.", "a = X", "nca", "has a variable"),
        (
            "or(t, X) -> t. or(X, t) -> t.",
            "or(t, t) == t",
            "lnt",
            "rules 1 and 2 have no argument position",
        ),
        ("a -> b.", "a = b", "unify", "takes no rules"),
        ("a -> b.", "a == b", "lnc", "takes only `=`"),
        ("a -> b.", "(\\x. F(x)) = (\\x. a)", "lnc", "first-order"),
        (
            "semantics gorc. a -> b.",
            "a == b",
            "ln4",
            "states `semantics gorc`",
        ),
    ] {
        solve(program, &[goal, "--calculus", calculus])
            .exits(2)
            .tells(cause)
            .tells("help: --calculus ");
    }
}

#[test]
fn ground_equality_says_what_it_assumes_of_sorts() {
    solve(ADD, &["add(X, 0) == 0", "--calculus", "needed"]).tells("with the constructors 0, s");
    let declared = solve(
        &format!("data nat = 0 | s(nat). {ADD}"),
        &["add(X, 0) == 0", "--calculus", "needed"],
    );
    assert_eq!(declared.stderr, "");
}

#[test]
fn bad_input_exits_2_with_place_and_cause() {
    solve("f(X -> a.\n?- a == a.", &[])
        .exits(2)
        .tells("p.nar:1:5")
        .tells("f(X -> a.");
    solve("data n = z | s(n).\n?- s(z, z) == z.", &[])
        .exits(2)
        .tells("p.nar:2:");
    solve("", &[]).exits(2).tells("p.nar has no goal");
    solve(ADD, &[]).exits(2).tells("has no goal");
    solve(ADD, &["s^99999999999(0) == X"])
        .exits(2)
        .tells("<goal>:1:");
    solve(ADD, &["0 == 0", "--calculus", "clcn"])
        .exits(2)
        .tells("did you mean");
    solve(
        ADD,
        &["0 = 0", "--calculus", "nca", "--select", "rightmost"],
    )
    .exits(2)
    .tells("leftmost equation only");
    solve(ADD, &["0 = 0", "--select", "sideways"])
        .exits(2)
        .tells("no selection strategy `sideways`");
    solve(ADD, &["0 == 0", "--timeout", "-1"]).exits(2);
    Folder::new()
        .run(&["solve", "missing.nar"])
        .exits(2)
        .tells("missing.nar");
}

#[test]
fn other_spellings_of_a_file_give_the_same_answers() {
    let clean = format!("{ADD}?- add(X, Y) == s(0).\n");
    let answers = |bytes: &[u8]| {
        Folder::new()
            .feed(&["solve", "-", "--json"], bytes)
            .exits(0)
            .stdout
    };
    let utf16: Vec<u8> = format!("\u{feff}{clean}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let spellings = [
        clean.replace('\n', "\r\n"),
        format!("\u{feff}{clean}"),
        clean.replace(' ', "\t"),
        clean.replace(' ', "\u{a0}"),
        clean.trim_end().to_owned(),
        clean.replace("->", "→").replace("==", "⋈"),
    ];
    for spelling in spellings.into_iter().map(String::into_bytes).chain([utf16]) {
        assert_eq!(answers(&spelling), answers(clean.as_bytes()));
    }
}

#[test]
fn every_calculus_survives_deep_and_shared_terms() {
    let program = "copy(0) -> 0. copy(s(N)) -> s(copy(N)). top(s(N)) -> ok. grow(0, T) -> T. grow(s(N), T) -> grow(N, fork(T, T)).
                   left(tip) -> ok. left(fork(A, B)) -> left(A).";
    for (relation, calculi) in [
        ("=", &["lnc", "lnca", "oinc", "nca", "ln3"][..]),
        (
            "==",
            &[
                "lnc-d", "nca-s", "clnc", "needed", "lnt", "lnt-ho", "ins", "irs",
            ],
        ),
    ] {
        for calculus in calculi {
            let run = |goal: String| {
                solve(
                    program,
                    &[
                        &goal,
                        "--calculus",
                        calculus,
                        "--answers",
                        "1",
                        "--search",
                        "dfs",
                    ],
                )
                .exits(0)
            };
            run(format!("top(s^30000(0)) {relation} ok"));
            if !["ln3", "oinc", "lnca"].contains(calculus) {
                run(format!("copy(s^10000(0)) {relation} s^10000(0)"));
            }
            // Depth first, LNC imitates the shared term leaf by leaf.
            if !["ln3", "oinc", "lnca", "lnc"].contains(calculus) {
                run(format!("left(grow(s^60(0), tip)) {relation} ok"));
            }
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with("p.nar", ADD);
    let mut child = folder
        .command(&[
            "solve",
            "p.nar",
            "add(X, Y) == Z",
            "--all",
            "--calculus",
            "clnc",
        ])
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .lines()
        .nth(2)
        .unwrap()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(unix)]
fn ctrl_c_keeps_the_answers_so_far() {
    let folder = Folder::with("p.nar", "f -> a. f -> loop. loop -> loop.");
    let mut child = folder
        .command(&["solve", "p.nar", "f == R", "--json"])
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(lines.next().unwrap().contains(r#""R":"a""#));
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert!(lines.next().unwrap().contains(r#""interrupted":true"#));
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_missing_argument_that_nothing_could_supply_is_pointed_out() {
    let folder = Folder::with("p.nar", "add(0, Y) -> Y.\nadd(s(X), Y) -> s(add(X)).\n");
    folder
        .run(&["solve", "p.nar", "add(s(0), 0) == X"])
        .tells("`add` is given too few arguments")
        .tells("p.nar:2:");
    assert!(
        !folder
            .run(&["solve", "p.nar", "F(0) == 0", "--answers", "1"])
            .stderr
            .contains("too few")
    );
}

#[test]
fn narrowing_does_not_walk_a_shared_term_as_a_tree() {
    // After n steps the argument has 2ⁿ leaves.
    let program =
        "numerals 0, s. d(0, X) -> e(X). d(s(N), X) -> d(N, c(X, X)). e(X) -> a. g(a) -> a.";
    let nc = |goal, flags: &[&str]| {
        solve(
            program,
            &[&[goal, "--calculus", "nc", "--json"], flags].concat(),
        )
    };
    let line = nc("d(60, Y) = a", &[]).exits(0).last();
    assert_eq!(
        (&line["answers"], &line["status"]),
        (&1.into(), &"exhausted".into())
    );
    // Here every leaf has a step.
    let line = nc("d(60, g(Y)) = a", &["--search", "dfs", "--answers", "1"])
        .exits(0)
        .last();
    assert_eq!(line["answers"], 1);
}

#[test]
fn narrowing_that_leaves_steps_out_is_not_exhausted() {
    // Each of the 2ⁿ copies of g(Y) has a step, and each step leads away from Y = b. 2¹⁴ are too many to list.
    let folder = Folder::with(
        "p.nar",
        "numerals 0, s. d(0, X) -> X. d(s(N), X) -> d(N, c(X, X)). g(a) -> a.",
    );
    for (goal, status) in [
        ("d(13, g(Y)) = b", "exhausted"),
        ("d(14, g(Y)) = b", "step-limit"),
    ] {
        let output = folder.run(&[
            "certify",
            "p.nar",
            goal,
            "--answer",
            "Y = b",
            "--calculus",
            "nc",
            "--json",
        ]);
        assert_eq!(output.last()["status"], status, "{goal}");
    }
}
