//! Large answers, many goals, and work that only the watchdog can stop. `bench/scaling.py` has the times.

use crate::common::{Folder, solve};

fn joined(count: usize, part: impl Fn(usize) -> String, between: &str) -> String {
    Vec::from_iter((0..count).map(part)).join(between)
}

#[test]
fn a_shared_answer_is_printed_with_its_sharing() {
    let goal = joined(60, |i| format!("X{} == p(X{i}, X{i})", i + 1), ", ");
    let output = solve("", &[&goal]).exits(0).prints("X1 = p(X0, X0), ");
    // X3 is the first with eight symbols or more.
    output.prints("X60 = p(_t57, _t57), _t57 = p(_t56, _t56), ");
}

#[test]
fn a_shared_answer_reads_back() {
    let program = "d(X) -> p(X, X).\n?- d^23(a) == Y.\n";
    // The user need not name the terms that we name.
    let expected = |leaf: &str, levels: usize| {
        let names = joined(levels, |i| format!("_{i} = p(_{0}, _{0})", i + 1), ", ");
        format!("{program}expect Y = _0, {names}, _{levels} = {leaf}.\n")
    };
    let test = |text: String| Folder::with("p.nar", text).run(&["test", "p.nar"]);
    test(expected("a", 23)).exits(0);
    test(expected("b", 23)).exits(1);
    test(expected("a", 22)).exits(1);
    test(format!("{program}expect Y = _a, _a = p(_a, _a)."))
        .exits(2)
        .tells("explained after its last use");

    let folder = Folder::with("p.nar", program);
    folder.run(&["test", "p.nar", "--bless"]).exits(0);
    assert!(folder.text("p.nar").contains("_t1 = p(p(p(a, a)"));
}

#[test]
fn each_of_many_expected_answers_counts() {
    let facts = joined(100, |i| format!("f(c{i}) -> true.\n"), "");
    let test = |count: usize| {
        let expected = joined(count, |i| format!("expect X = c{i} in 1 step.\n"), "");
        let text = format!("{facts}?- f(X) == true.\n{expected}expect no more.");
        Folder::with("p.nar", text).run(&["test", "p.nar"])
    };
    test(100).exits(0);
    test(99).exits(1).prints("there is the answer `X = c99`");
    test(101).exits(1).prints("it is not among the 100 answers");
}

#[test]
fn each_of_many_goals_has_the_rules_that_it_reaches() {
    let clauses = |i| {
        format!(
            "f{i}(X) -> g(X) if h{i} == a.\nh{i} -> a.\n?- f{i}(c{i}) == Y.\nexpect Y = s(c{i}).\n"
        )
    };
    let text = format!("g(X) -> s(X).\n{}?- X |> s(a).\n", joined(30, clauses, ""));
    let folder = Folder::with("p.nar", &text);
    folder.run(&["test", "p.nar"]).exits(0).prints("30 passed");
    let solved = folder.run(&["solve", "p.nar", "--answers", "1"]).exits(0);
    solved.prints("Y = s(c29) ").prints("logic rewriting");
    // A fault in a rule that no goal reaches is still one.
    solve(&format!("{text}unused(X) -> g(X, X)."), &[]).exits(2);
}

#[test]
fn many_binders_lose_no_projection() {
    let binders = joined(40, |i| format!("x{i}"), " ");
    let goal = format!("(\\{binders}. f(x7)) |> (\\{binders}. F {binders})");
    let folder = Folder::with("p.nar", "f(X) -> X.");
    let flags = ["--calculus", "lnff", "--certs", ".", "--max-steps", "2000"];
    // The eighth binder is printed as y1.
    folder
        .run(&[&["solve", "p.nar", &goal], &flags[..]].concat())
        .exits(0)
        .prints(". y1 ");
    folder
        .run(&["check", "1-1.json", "1-2.json"])
        .exits(0)
        .prints("replayed");
}

/// With a bound variable in it, a shared term can have no name, so each of these prints five million symbols.
#[test]
fn printing_ends_at_the_time_limit() {
    let goals = joined(2000, |i| format!("X{i} = X"), ", ");
    let chain = joined(
        40,
        |i| format!("(\\x. F{}(x)) = (\\x. p(F{i}(x), F{i}(x)))", i + 1),
        ", ",
    );
    let program = format!("?- {chain}, {goals}, X = lam(F40).\n?- a = a.");
    let stopped = solve(
        &program,
        &["--calculus", "preunify", "--timeout", "1", "--json"],
    );
    assert_eq!(stopped.exits(3).last()["status"], "timeout");
}
