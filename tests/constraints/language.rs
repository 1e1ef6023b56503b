//! The language, the two calculi and the built-in solvers.

use crate::common::{Folder, repository};
use crate::{answers, file, holds, solve, without_python};

const FACTORIAL: &str = "fact(0) -> 1. fact(N) -> N * fact(N - 1) if N > 0, ⊗. half(X) -> X / 2.";

#[test]
fn arithmetic_is_exact() {
    holds(&format!(
        "{FACTORIAL}
        ?- fact(25) == X. expect X = 15511210043330985984000000. expect no more.
        ?- X = 0.1 + 0.2, X = 0.3. expect X = 3 / 10.
        ?- X = sin(π / 6) + cos(pi / 4) ^ 2 + exp(0) + sqrt(16) + log(1). expect X = 6.
        ?- X = -2 ^ 2, Y = 2 ^ -2, Z = 2 ^ 3 ^ 2. expect X = -4, Y = 1 / 4, Z = 512.
        ?- B = (1 < 2), C = (pi >= 22 / 7). expect B = true, C = false.
        ?- F = (\\t. deriv(\\u. half(u) * u, t)). expect F = \\t. t. expect no more.
        ?- (\\t. A * t + B) = (\\t. (t + 1) ^ 2 - t ^ 2). expect A = 2, B = 1."
    ));
}

#[test]
fn an_answer_is_worked_out_across_calls_to_the_solvers() {
    holds("?- X + Y = 3, ⊗, Y = 1. expect X = 2, Y = 1. expect no more.");
    // [del] has compared the value of Y as it then was.
    holds("f(X) -> X. ?- X + Y = 3, ⊗, f(Y) = f(3 - X), X = 1. expect X = 1, Y = 3 - 1.");
}

#[test]
fn both_calculi_take_all_four_relations() {
    for relation in ["=", "==", "|>", ">>"] {
        holds(&format!(
            "{FACTORIAL} ?- 1 + half(X) {relation} 4. using lncp, clcnc. expect X = 6.
            ?- (\\t. half(t) + 1) {relation} (\\t. A * t + 1). using lncp, clcnc. expect A = 1 / 2."
        ));
    }
    holds(&format!(
        "{FACTORIAL} ?- 3 |> 1 + half(4). expect none. ?- 3 = 1 + half(4). expect yes."
    ));
}

#[test]
fn a_call_is_abstracted_from_an_argument_that_is_later_moved_copied_or_dropped() {
    holds(&format!(
        r"{FACTORIAL}
        ?- 1 + F(half(6)) == V, F = (\t. 5 - t). expect V = 3, F = \t. 5 - t.
        ?- 1 + F(half(6)) == V, F = (\t. t * t + t). expect V = 13, F = \t. t ^ 2 + t.
        ?- 1 + F(half(6)) == V, F = (\t. 2). expect V = 3, F = \t. 2.
        ?- 1 + F(half(6)) |> 4, F = (\t. 3). expect F = \t. 3.
        ?- (\x. 1 + F(half(x))) = (\x. 1 + A * x), F = (\t. 6 * t). expect A = 3, F = \t. 6 * t."
    ));
    // One copy inside another. No solver takes a function of functions, so only the kernel's part is proved.
    solve(
        FACTORIAL,
        r"0 + F(\y. half(y)) == 2, F = (\g. g(g(8)))",
        &[],
    )
    .exits(0)
    .prints("/ 2 / 2 == 2");
}

#[test]
fn clcnc_narrows_at_variables_and_takes_calls_back_from_the_store() {
    holds(
        "data t = a | b. g(a) -> b.
        ?- F(a) = b. using clcnc. expect F = \\x. g(x). using lncp. expect F = \\x. b. expect no more.
        ?- X = Y, Y = g(a). using clcnc --without ff --without on --without ov. expect X = g(a), Y = g(a).",
    );
    let flags = [
        "--calculus",
        "clcnc",
        "--without",
        "ff",
        "--without",
        "on",
        "--without",
        "ov",
        "--trace",
    ];
    solve("g(a) -> b.", "X = Y, Y = g(a)", &flags)
        .exits(0)
        .prints("[cp−]");
}

#[test]
fn a_variable_of_a_constraint_never_becomes_a_call() {
    holds(
        "loop : real. ?- X * 0 = 0, X = loop. expect none. ?- X * 0 = 0, ⊗, X = loop. expect none.",
    );
    let program = "half(X) -> X / 2.";
    assert_eq!(answers(&solve(program, "half(1) = X", &[])).len(), 2);
    assert_eq!(
        answers(&solve(
            &format!("constraint X. {program}"),
            "half(1) = X",
            &[]
        )),
        ["X = 1 / 2"]
    );
}

#[test]
fn sequential_or_keeps_its_order_and_parallel_or_is_fair() {
    let program = format!("{FACTORIAL} loop -> loop.");
    for order in ["fair", "bfs", "dfs"] {
        let output = solve(
            &program,
            "fact(9) == X ∥ {X = 2 || X = 3} ∥ X = 4",
            &["--search", order],
        );
        assert_eq!(
            answers(&output),
            ["X = 362880", "X = 2", "X = 3", "X = 4"],
            "{order}"
        );
    }
    solve(&program, "loop == X ∥ X = 1", &["--max-steps", "2000"]).exits(3);
    assert_eq!(
        answers(&solve(&program, "loop == X \\/ X = 1", &["--answers", "1"])),
        ["X = 1"]
    );
    holds(
        "?- true. expect yes. ?- X = 1, false. expect none. ?- false ∨ true. expect yes. ?- {}, !. expect yes.",
    );
}

#[test]
fn answers_that_differ_only_in_a_number_are_both_given() {
    holds("?- X = 2 + 5 ∨ X = 2 + 6 ∨ X = 3 + 4. expect X = 7. expect X = 8. expect 2 answers.");
}

#[test]
fn what_is_not_proved_is_listed() {
    let output = solve("", "X > 1", &[])
        .exits(0)
        .tells("no solver takes `X > 1`")
        .prints("conditional");
    assert_eq!(answers(&output), ["yes if X > 1"]);
    file("")
        .feed(&["repl", "p.nar"], b"X > 1")
        .exits(0)
        .prints("yes if X > 1    % checked, conditional");
    holds(
        "?- a * X = b. expect X = b / a if a /= 0.
        ?- a > 0, a * X = b. expect X = b / a if a > 0.
        ?- Y = sqrt(X). expect Y = sqrt(X) if X >= 0.
        ?- X > 1, Y > X, Y < 0.5. expect none.
        ?- X >= 1, X <= 1. expect yes if X >= 1, X <= 1.",
    );
}

#[test]
fn a_term_without_a_value_is_no_answer_in_a_tree_or_by_hand() {
    let folder = file("");
    let goal = "X = Y / Y, ⊗, Y = 0";
    for flags in [&[][..], &["--no-check"]] {
        without_python(
            &folder,
            &[&["solve", "p.nar", goal, "--tree", "t.dot"], flags].concat(),
        )
        .exits(1);
        let tree = folder.text("t.dot");
        assert!(
            tree.contains("a term has no value with") && !tree.contains("answer {"),
            "{tree}"
        );
    }
    let output = folder.feed(
        &["repl", "p.nar"],
        b":step X = 2, Y = (X - 2) / (X - 2)\n1\n1\n1\n1\n",
    );
    assert!(
        !output
            .prints("no answer: division by zero")
            .stdout
            .contains("checked")
    );
}

#[test]
fn a_term_without_a_value_is_reported() {
    for goal in [
        "X = 1 / 0",
        "Z = 1 / Y, ⊗, Y = 0",
        "X = Y / Y, ⊗, Y = 0",
        "0 * (1 / 0) = 0",
        "X = 0 ^ -1",
    ] {
        solve("", goal, &[]).exits(1).tells("division by zero");
    }
    solve("", "X = sqrt(1 - 2)", &[])
        .exits(1)
        .tells("a root of a negative number");
    solve("", "X = log(0)", &[])
        .exits(1)
        .tells("a logarithm of a number that is not positive");
    // A guard is no fault.
    let guarded = solve("inverse(X) -> 1 / X if X /= 0.", "inverse(0) == Y", &[]).exits(1);
    assert!(!guarded.stderr.contains("division"), "{}", guarded.stderr);
}

#[test]
fn huge_and_deep_constraints_stay_open() {
    let deep = format!("X = {}1{}", "sin(1 + ".repeat(5000), ")".repeat(5000));
    for goal in ["X = 2 ^ 10 ^ 10", "X = (a + b + c + d) ^ 1000", &deep] {
        without_python(&file(&format!("?- {goal}.")), &["solve", "p.nar"])
            .exits(0)
            .prints("conditional");
    }
    let long = format!("?- X = {}. expect X = 20000.", ["1"; 20_000].join(" + "));
    holds(&long);
}

#[test]
fn every_combinator_runs() {
    let goal = "L = [X + Y, X - Y], L = [3, 1], X > Y";
    for (strategy, is_solved) in [
        ("abs; terms; linear; decide", true),
        ("abs; linear; decide", false),
        ("abs; fp(terms || linear || decide)", true),
        ("fp(abs); fp(decide ? terms ? linear)", true),
        ("fp(terms; linear)", false),
    ] {
        let output = solve(&format!("constraint L. strategy {strategy}."), goal, &[]).exits(0);
        assert_eq!(
            answers(&output) == ["L = [3, 1], X = 2, Y = 1"],
            is_solved,
            "{strategy}: {}",
            output.stdout
        );
    }
}

#[test]
fn a_wrong_strategy_is_an_error_at_its_place() {
    for (strategy, message) in [
        ("linear; simplex", "no solver `simplex`"),
        ("fp(linear", "expected `)`"),
        ("linear abs", "found `abs`"),
        ("linear;", "expected a solver"),
    ] {
        solve(&format!("strategy {strategy}."), "X = 1", &[])
            .exits(2)
            .tells(message)
            .tells("p.nar:2:10");
        solve("", "X = 1", &["--solver-strategy", strategy])
            .exits(2)
            .tells(message);
    }
}

#[test]
fn other_files_keep_their_meaning() {
    let plain = Folder::with("p.nar", "external sin : real -> real.");
    plain
        .run(&["solve", "p.nar", "sin(X) = Y"])
        .exits(2)
        .tells("needs the clause `constraints.`");
    let plain = Folder::with("p.nar", "f(X) -> X.");
    plain.run(&["solve", "p.nar", "1 + 1 == 2"]).exits(1);
    plain
        .run(&["solve", "p.nar", "X = a, ⊗"])
        .exits(2)
        .tells("`constraints.`");
}

#[test]
fn the_other_calculi_refuse_constraints() {
    let others = narrowcert::calculi::all()
        .map(|it| it.description())
        .filter(|it| !it.takes_constraints);
    for calculus in others {
        solve("", "X == a ∨ X == b", &["--calculus", calculus.name])
            .exits(2)
            .tells("takes neither constraints nor disjunctions")
            .tells("--calculus lncp takes it");
    }
}

#[test]
fn so_do_the_commands_that_need_the_oracle() {
    let folder = file("?- X + 1 = 3.");
    folder
        .run(&["compare", "p.nar"])
        .exits(2)
        .tells("the oracle cannot enumerate their solutions");
    folder
        .run(&["certify", "p.nar", "--answer", "X = 2"])
        .exits(2)
        .tells("the oracle cannot enumerate their solutions");
}

#[test]
fn type_variables_go_with_numbers() {
    let program = "data list(A) = [] | [A | list(A)]. length : list(A) -> real.
        length([]) -> 0. length([_ | T]) -> 1 + length(T).";
    holds(&format!(
        "{program} ?- length([true, false]) + length([[1.5]]) == X. expect X = 3."
    ));
    solve(program, "length([1, true]) == X", &[])
        .exits(2)
        .tells("must have type");
}

#[test]
fn without_python_one_line_says_what_to_install() {
    let output = solve("", "X * X = 2 ∨ X * X = 3 ∨ X = 4", &["--calculus", "lncp"])
        .exits(2)
        .tells("pip install sympy");
    assert_eq!(
        (output.stderr.lines().count(), answers(&output)),
        (1, vec!["X = 4"])
    );
    let examples = repository("papers-examples/marin/example-10.nar");
    let folder = Folder::new();
    without_python(&folder, &["test", &examples, "--junit", "r.xml"])
        .exits(0)
        .prints("2 skipped")
        .tells("pip install sympy");
    assert!(folder.text("r.xml").contains(r#"skipped="2""#));
}

#[test]
fn a_file_cannot_name_a_program_to_run() {
    let folder = file("?- X * X = 2. using lncp --solver-command 'touch ran'. expect none.");
    folder
        .run(&["test", "p.nar"])
        .exits(2)
        .tells("cannot name a solver command");
    assert!(!folder.path("ran").exists());
}
