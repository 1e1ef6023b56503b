//! The engine `demand`: its limits, its traces and its derivations.

use serde_json::Value;

use crate::common::{ADD, Folder, solve};

const COIN: &str = "coin -> 0. coin -> s(0). first(X, Y) -> X. loop -> loop.";

#[test]
fn auto_takes_the_engine_unless_an_option_is_for_clnc() {
    let calculus = |flags: &[&str]| {
        solve(ADD, &[&["add(X, Y) == s(0)", "--json"], flags].concat())
            .exits(0)
            .last()["calculus"]
            .clone()
    };
    assert_eq!(calculus(&[]), "demand");
    assert_eq!(calculus(&["--select", "rightmost"]), "clnc");
    assert_eq!(calculus(&["--without", "CF1"]), "clnc");
}

#[test]
fn a_trace_lists_the_rule_applications() {
    let run = solve(
        &format!("{ADD}{COIN}"),
        &["add(first(s(0), loop), 0) == R", "--trace"],
    )
    .exits(0);
    let calls: Vec<&str> = run
        .stdout
        .lines()
        .filter(|line| line.contains(" → "))
        .collect();
    assert!(
        calls[0].contains("first(s(0), loop) → s(0)"),
        "{}",
        run.stdout
    );
    run.prints("rule 5")
        .prints("rule 2")
        .prints("rule 1")
        .prints("first(s(0), ⊥)")
        .prints("checked, 3 steps");
}

#[test]
fn equal_subproofs_are_stored_once_and_failed_branches_not_at_all() {
    let program = "two(0) -> ok. two(s(N)) -> and(two(N), two(N)). and(ok, ok) -> ok.
                   pick(N) -> bad if two(s(N)) == no. pick(N) -> two(N).";
    let folder = Folder::with("p.nar", program);
    let run = folder
        .run(&[
            "solve",
            "p.nar",
            "pick(s^12(0)) == ok",
            "--certs",
            ".",
            "--json",
        ])
        .exits(0);
    // pick, then 2¹³ − 1 calls of two and 2¹² − 1 of and.
    assert_eq!(run.lines()[0]["steps"], 1 + 8191 + 4095);
    let text = String::from_utf8(folder.read("1-1.json")).unwrap();
    // pick, then two and and at each level.
    assert_eq!(text.matches("\"OR\"").count(), 1 + 13 + 12);
    folder
        .run(&["check", "1-1.json", "--program", "p.nar"])
        .exits(0);
}

#[test]
fn a_derivation_with_another_rule_does_not_replay() {
    let folder = Folder::with("p.nar", COIN);
    folder
        .run(&["solve", "p.nar", "coin == R", "--certs", "."])
        .exits(0);
    let read = |name| serde_json::from_slice::<Value>(&folder.read(name)).unwrap();
    let mut first = read("1-1.json");
    let second = read("1-2.json");
    first["derivation"] = second["derivation"].clone();
    folder.write("mixed.json", first.to_string());
    let run = folder.run(&["check", "mixed.json"]);
    assert_ne!(run.code, 0);
    assert!(format!("{}{}", run.stdout, run.stderr).contains("computes another answer"));
}

#[test]
fn an_endless_computation_stops_at_each_limit() {
    let status = |goal: &str, flags: &[&str]| {
        let program =
            format!("{COIN} grow(X) -> grow(s(X)) if X == X. deep -> inner(deep). inner(0) -> 0.");
        solve(&program, &[&[goal, "--json"], flags].concat())
            .exits(3)
            .last()
    };
    assert_eq!(
        status("loop == 0", &["--timeout", "0.1"])["status"],
        "timeout"
    );
    assert_eq!(
        status("grow(0) == 0", &["--timeout", "0.1"])["status"],
        "timeout"
    );
    assert_eq!(
        status("deep == 0", &["--max-memory", "100"])["status"],
        "memory-limit"
    );
    let last = status("coin == X, loop == X", &["--max-steps", "10000"]);
    assert_eq!(
        (&last["status"], &last["steps"]),
        (&"step-limit".into(), &10000.into())
    );
}

#[test]
fn a_loop_takes_no_space_even_beneath_a_choice() {
    let program = format!("{COIN} when(true, X) -> X. spin -> when(true, spin).");
    for goal in ["spin == 0", "coin == X, spin == X"] {
        let flags = [
            goal,
            "--json",
            "--max-steps",
            "20000000",
            "--max-memory",
            "80",
            "--search",
            "dfs",
        ];
        assert_eq!(
            solve(&program, &flags).exits(3).last()["status"],
            "step-limit"
        );
    }
}

#[test]
fn a_proof_that_outgrows_the_memory_is_not_shown() {
    let program = format!(
        "{ADD} double(0) -> 0. double(s(X)) -> s(s(double(X))). power(0) -> s(0). power(s(N)) -> double(power(N)).
         drain(0) -> done. drain(s(N)) -> drain(N). ?- drain(power(s^21(0))) == R."
    );
    let run = solve(
        &program,
        &["--max-memory", "80", "--json", "--certs", "out"],
    )
    .exits(3)
    .tells("--compact");
    assert_eq!(
        (run.lines().len(), &run.last()["status"]),
        (1, &"memory-limit".into())
    );
    solve(
        &program,
        &["--max-memory", "80", "--certs", "out", "--compact"],
    )
    .exits(0)
    .prints("R = done    % checked");
}

#[test]
fn the_strategy_evaluates_a_demanded_argument_once() {
    let program = "none(0) -> 0. none(s(N)) -> none(N). one(0) -> s(0). one(s(N)) -> one(N).
                   leq(0, Y) -> true. leq(s(X), 0) -> false. leq(s(X), s(Y)) -> leq(X, Y).";
    let steps = |calculus: &str, n: u64| {
        let goal = format!("leq(one(s^{n}(0)), none(s^{n}(0))) == R");
        solve(program, &[&goal, "--json", "--calculus", calculus])
            .exits(0)
            .last()["steps"]
            .as_u64()
            .unwrap()
    };
    // Each further s costs one call of each function: one step in the engine, and NR2, DC2 and IB in CLNC.
    assert_eq!(steps("demand", 200) - steps("demand", 100), 2 * 100);
    assert_eq!(
        steps("clnc-demand", 200) - steps("clnc-demand", 100),
        2 * 3 * 100
    );
}
