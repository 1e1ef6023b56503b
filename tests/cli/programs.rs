//! Higher-order programs with call-time choice: the lowering, the prelude, imports and warnings.

use serde_json::{Value, json};

use crate::common::{Folder, Output, repository, solve};

const PRELUDE: &str = "import prelude.\n";
const CHOICES: &str = "coin -> 0.  coin -> 1.  dup(X) -> p(X, X).
map(F, []) -> [].  map(F, [X | Xs]) -> [F(X) | map(F, Xs)].\n";
const SYNTHESIS: &str = "numerals 0, s.
plus(0, Y) -> Y.  plus(s(X), Y) -> s(plus(X, Y)).  double(X) -> plus(X, X).
map(F, []) -> [].  map(F, [X | Xs]) -> [F(X) | map(F, Xs)].  compose(F, G, X) -> F(G(X)).\n";

/// The values of a term under the prelude and some rules, sorted.
#[track_caller]
fn values(rules: &str, term: &str) -> Vec<String> {
    let output = solve(&format!("{PRELUDE}{rules}"), &[term, "--json", "--all"]);
    assert!(output.code <= 1, "{term}: {}", output.stderr);
    let mut lines = output.lines();
    assert_eq!(lines.pop().unwrap()["status"], "exhausted", "{term}");
    let value = |line: &Value| line["answer"]["Value"].as_str().unwrap().to_owned();
    let mut values: Vec<String> = lines.iter().map(value).collect();
    values.sort();
    values
}

#[track_caller]
fn refused(rules: &str) -> Output {
    let output = solve(&format!("{PRELUDE}{rules}"), &[]).exits(2);
    assert!(!output.stderr.contains('§'), "{}", output.stderr);
    output
}

fn calculus(program: &str, goal: &str) -> Value {
    solve(program, &[goal, "--json", "--max-steps", "300"]).last()["calculus"].clone()
}

#[test]
fn the_example_programs() {
    Folder::new()
        .run(&["test", "--strict", &repository("examples/programs")])
        .exits(0)
        .prints(" 0 failed");
}

#[test]
fn auto_goes_by_what_the_goal_reaches() {
    for unreached in [
        "",
        "same(X, X) -> true.",
        "f(X) -> X if X = a.",
        r"g(\x. x) -> a.",
        "h -> dup(map).",
    ] {
        let program = format!("{CHOICES}{unreached}");
        let output = solve(&program, &["dup(coin) == R", "--json"]).exits(0);
        assert_eq!(output.last()["logic"], "gorc", "{unreached}");
        assert_eq!(output.last()["answers"], 2, "{unreached}");
    }
    // It is no constructor program if the goal reaches such a rule.
    assert_ne!(
        calculus(
            "same(X, X) -> true.  ap(F, X) -> F(X).",
            "ap(same(a), a) == R"
        ),
        "demand"
    );
}

#[test]
fn auto_leaves_unknown_functions_to_the_other_calculi() {
    for goal in [
        "map(F, [1, 0]) == [3, 1]",
        "double == double",
        "plus(1) == R",
        "[plus(1)] == R",
    ] {
        assert_ne!(calculus(SYNTHESIS, goal), "demand", "{goal}");
        assert_eq!(
            calculus(&format!("semantics gorc.\n{SYNTHESIS}"), goal),
            "demand",
            "{goal}"
        );
    }
    assert_eq!(calculus(SYNTHESIS, "map(s, Xs) == [1]"), "demand");
    let rewriting = format!("semantics rewriting.\n{SYNTHESIS}");
    assert_ne!(calculus(&rewriting, "map(s, Xs) == [1]"), "demand");
}

#[test]
fn an_unknown_function_is_a_partial_application_of_its_type() {
    let program = format!("semantics gorc.\n{SYNTHESIS}");
    for name in ["demand", "clnc"] {
        let arguments = [
            "map(F, [1, 0]) == [3, 1]",
            "--answers",
            "1",
            "--calculus",
            name,
        ];
        solve(&program, &arguments).prints("F = compose(s, double)    % checked");
    }
    let typed = "data t = a | b.  data u = c.  f, g : t -> t.  h : u -> t.  k : A -> t -> t.
        f(_) -> a.  g(X) -> X.  h(_) -> a.  k(_, X) -> X.  m : u -> u.  m(X) -> X.";
    let output = solve(
        &format!("{PRELUDE}{typed}"),
        &["F(a) == a", "--json", "--complete"],
    );
    let mut lines = output.lines();
    let last = lines.pop().unwrap();
    let mut found: Vec<_> = lines
        .iter()
        .map(|it| it["answer"]["F"].as_str().unwrap())
        .collect();
    found.sort();
    assert_eq!(found, ["f", "g", "k(_A)"]);
    assert_eq!(last["proved_complete"], false);
    assert_eq!(last["complete"], false);
}

#[test]
fn an_unknown_function_in_a_polymorphic_rule_gets_no_proof() {
    let program = format!("{PRELUDE}some -> X where X free.  inc(X) -> X + 1.");
    let output = solve(&program, &["some(1) + 0 == 2", "--complete", "--json"]).exits(0);
    assert_eq!(output.last()["proved_complete"], false);
    let output = solve(&program, &["some + 1 == 2", "--complete", "--json"]).exits(0);
    assert_eq!(output.last()["proved_complete"], true);
}

#[test]
fn a_program_without_types_runs() {
    let program = "w(F) -> F(F).  k(X, Y) -> X.  coin -> 0.  coin -> 1.  dup(X) -> p(X, X).";
    let output = solve(program, &["dup(w(k, a, coin, b)) == R", "--json"]).exits(0);
    assert_eq!(output.last()["calculus"], "demand");
    assert_eq!(output.last()["answers"], 2);
    solve(program, &["w(c) == R"]).prints("R = c(c)    % checked");
}

#[test]
fn everyday_syntax() {
    let rules = "coin -> 0 ? 1.
        infixr 6 <+>.  X <+> Y -> 10 * X + Y.
        sign(N) | N < 0 -> 'n' | N == 0 -> 'z' | otherwise -> 'p'.
        small(N) -> N if N >= 0 && N == 1.
        ends(Xs ++ [X]) -> (X, Xs).
        same(X, X) -> true.
        parity(N) -> isEven(N) where isEven(0) -> true; isEven(M) -> isOdd(M - 1) if M > 0;
                                     isOdd(0) -> false; isOdd(M) -> isEven(M - 1) if M > 0.
        final(Xs) -> (pick(Xs), pick(reverse(Xs))) where pick(L) -> Y if _ ++ [Y] == L.";
    for (term, expected) in [
        ("let X = coin in X + X", &["0", "2"][..]),
        ("let x -> coin in x + x", &["0", "1", "2"]),
        ("let Y = X + 1; X = 2 in Y", &["3"]),
        ("let (A, B) = failed in 1", &["1"]),
        ("map((+ coin), [0, 0])", &["[0, 0]", "[1, 1]"]),
        (r"(\(A, B) C -> A - B - C)((5, 2), 1)", &["2"]),
        (
            "if coin == 0 then \"no\" else \"a\\\"\\n\"",
            &["\"a\\\"\\n\"", "\"no\""],
        ),
        (
            "case (coin, 1) of (0, _) -> 'a'; (_, 1) -> 'b'; _ -> 'c'",
            &["'a'", "'b'"],
        ),
        (
            "case \"ab\" of { \"a\" -> 1; \"ab\" -> 2; _ -> 3 } + 1",
            &["3"],
        ),
        ("case failed of _ -> 1", &["1"]),
        ("1 <+> 2 <+> 3", &["33"]),
        ("map sign [-5, 0, 5]", &["\"nzp\""]),
        ("small(0 ? 1 ? 2)", &["1"]),
        ("ends(1 : 2 : [])", &["(2, [1])"]),
        ("same(coin, 2)", &[]),
        ("parity(7)", &["false"]),
        ("final([1 .. 3])", &["(3, 1)"]),
        ("take(2, [7 ..])", &["[7, 8]"]),
        ("(if true then negate else id)(3)", &["-3"]),
        ("(fst (1, 2), (), -coin * 0)", &["(1, (), 0)"]),
    ] {
        assert_eq!(values(rules, term), expected, "{term}");
    }
}

#[test]
fn integers_are_those_of_the_machine() {
    let range = -9i64..=9;
    let pairs = || {
        range
            .clone()
            .flat_map(|x| range.clone().filter(|&y| y != 0).map(move |y| (x, y)))
    };
    let floor = |x: i64, y: i64| (x as f64 / y as f64).floor() as i64;
    let all: Vec<String> = pairs()
        .map(|(x, y)| {
            let results = [
                x + y,
                x - y,
                x * y,
                floor(x, y),
                x - y * floor(x, y),
                x / y,
                x % y,
            ];
            format!(
                "({results:?}, {:?})",
                [x < y, x <= y, x == y, x != y, x >= y, x > y]
            )
        })
        .collect();
    let rules = r"both(X, Y) -> ([X + Y, X - Y, X * Y, X div Y, X mod Y, quot(X, Y), X `rem` Y],
        [X < Y, X <= Y, X == Y, X /= Y, X >= Y, X > Y]).";
    let term = "concatMap(\\x. map(both(x), filter((/= 0), [-9 .. 9])), [-9 .. 9])";
    assert_eq!(values(rules, term), [format!("[{}]", all.join(", "))]);
    assert_eq!(
        values("", "2 ^ 100 - 1"),
        [((1u128 << 100) - 1).to_string()]
    );
    assert_eq!(values("", "1 div 0"), [""; 0]);
    solve(PRELUDE, &["X + 3 == 1", "--complete"])
        .prints("X = -2 ")
        .prints("proved complete");
}

#[test]
fn integers_pass_the_size_of_a_word() {
    // The engine packs what lies strictly between -2^60 and 2^60.
    let sizes = [
        1i128,
        3,
        1 << 30,
        (1 << 31) + 1,
        (1 << 60) - 1,
        1 << 60,
        1 << 63,
    ];
    let numbers: Vec<i128> = sizes.iter().flat_map(|&n| [n, -n]).collect();
    let mut all = Vec::new();
    for &x in &numbers {
        for &y in &numbers {
            let floor = (x * y.signum()).div_euclid(y.abs());
            let results = [x + y, x - y, x * y, floor, x - y * floor, x / y, x % y];
            all.push(format!("({results:?}, {:?})", [x < y, x == y, true]));
        }
    }
    let rules = format!(
        r"numbers -> {numbers:?}.
        both(X, Y) -> ([X + Y, X - Y, X * Y, X div Y, X mod Y, quot(X, Y), rem(X, Y)],
            [X < Y, X == Y, X + Y - Y =:= X])."
    );
    let term = r"concatMap(\x. map(both(x), numbers), numbers)";
    assert_eq!(values(&rules, term), [format!("[{}]", all.join(", "))]);
}

#[test]
fn arithmetic_is_lazy_and_narrows() {
    assert_eq!(values("", "fst((1, 1 div 0))"), ["1"]);
    assert_eq!(values("loop -> loop.", "length([loop + 1, 2 + 3])"), ["2"]);
    assert_eq!(values("", "1 div 0 ? 2 mod 0 ? 0 * failed"), [""; 0]);
    assert_eq!(values("", "(1 ? 2) + (10 ? 20)"), ["11", "12", "21", "22"]);
    solve(PRELUDE, &["X + 1 == 2 * 3, Y == 1 - 2", "--answers", "1"])
        .exits(0)
        .prints("X = 5, Y = -1    % checked");
}

#[test]
fn each_data_type_has_equality_and_order() {
    let rules = "data colour = red | green | blue.  data tree(A) = leaf | node(tree(A), A).  differ(X, Y) -> X /= Y.";
    let term = "(node(leaf, red) == node(leaf, red), node(leaf, [red]) < node(leaf, [blue]), (a, 1) == (b, failed))";
    assert_eq!(values(rules, term), ["(true, true, false)"]);
    // An unknown ranges over its own type, however polymorphic the function that compares it.
    let goal = "differ(X, Y), differ([1], []), differ(Y, blue), differ(X, red)";
    let output = solve(
        &format!("{PRELUDE}{rules}"),
        &[goal, "--complete", "--json"],
    );
    assert_eq!(output.last()["answers"], 3);
    assert_eq!(output.last()["proved_complete"], true);
}

#[test]
fn own_names_hide_the_preludes() {
    let rules = "data list(B) = [] | [B | list(B)].  data maybe = nothing | some(int).
        map(_, _) -> nothing.  foldr -> 3.";
    let term = "(map(1, 2), sum([foldr, 1]), lookup(1, []), prelude.map(negate, [1]))";
    assert_eq!(values(rules, term), ["(nothing, 4, prelude.nothing, [-1])"]);
    let peano = "numerals 0, s.  0 + Y -> Y.  s(X) + Y -> s(X + Y).";
    assert_eq!(
        values(peano, "if 1 + 1 == 2 then foldr((+), 0, [2, 3]) else 0"),
        ["5"]
    );
    refused("data bool = yes | no.  ?- 1.").tells("`bool` is built into the prelude");
}

#[test]
fn without_the_prelude_its_words_are_symbols() {
    let program = "if(true, X, _) -> X.  let -> case(of, where).  import a -> 'b'.";
    solve(program, &["if(true, let, then)"]).prints("Value = case(of, where) ");
    solve(program, &["import a"]).prints("Value = b ");
    solve("ap(F, X) -> F(X).", &["ap('§apply 1', a)"]).prints("Value = '§apply 1'(a) ");
}

#[test]
fn errors_name_the_users_text() {
    for (rules, message, place) in [
        (
            "f(X) -> let Y = X + 1 in if Y then 1 else 2.",
            "must have type `bool`",
            ":2:29",
        ),
        ("f(X) -> map(\\y. y ++ X, [1]).", "must have type", ":2:"),
        (
            "f : A -> A.\nf(X) -> 1.",
            "the result of `f` must have type `A`",
            ":3:9",
        ),
        ("f(X) -> 1 if X + 1.", "must have type `bool`", ":2:14"),
        (
            "f -> let X = Y; Y = X in X.",
            "defined in terms of itself",
            ":2:",
        ),
        ("f -> let g(X) = 1 in 2.", "is defined with `->`", ":2:10"),
        (
            "f -> elem(id, [id]).  ?- f.",
            "functions cannot be compared",
            ":2:6",
        ),
        (
            "f -> case 1 of X + 1 -> 2.  ?- f.",
            "a pattern of `case`",
            ":2:16",
        ),
        ("f -> if true then 1.", "expected `else`", ":2:20"),
        ("f -> 0.5.", "no fractions", ":2:6"),
        ("?- X = 1.", "has no `=`", ":2:4"),
        (
            "f : A -> bool.  f(X) -> X == X && f([X]).  ?- f(1).",
            "grow too large",
            ":2:",
        ),
    ] {
        refused(rules).tells(message).tells(place);
    }
}

#[test]
fn traces_and_answers_are_in_the_users_notation() {
    let folder = Folder::with(
        "p.nar",
        "import prelude.\nadder(N) -> \\x. x + N.\nf(X) -> if X > 1000\n  then adder(X)(1024)\n  else 0.\n",
    );
    folder
        .run(&["solve", "p.nar", "adder(-3)"])
        .prints("Value = \\x. x + (-3) ");
    let traced = folder
        .run(&["solve", "p.nar", "f(2000)", "--trace", "--certs", "out"])
        .prints("rw, p.nar:3: f(2000) → if (2000 > 1000) then adder(2000)(1024) else 0")
        .prints("rw, p.nar:4: ")
        .prints(": 1024 + 2000 → 3024\n");
    assert!(!traced.stdout.contains("prelude."), "{}", traced.stdout);
    let mut shown = vec![
        traced,
        folder
            .run(&["check", "out/1-1.json"])
            .prints("Value = 3024"),
    ];
    shown.push(folder.run(&["solve", "p.nar", "f(2000)", "--trace", "--calculus", "clnc"]));
    for format in ["text", "latex", "html", "dot"] {
        shown.push(folder.run(&["export", "out/1-1.json", "--format", format]));
    }
    for output in shown {
        let output = output.exits(0);
        assert!(
            !output.stdout.contains('§') && !output.stdout.contains("bit0^"),
            "{}",
            output.stdout
        );
    }
}

#[test]
fn a_certificate_is_of_one_program_and_one_logic() {
    let program = format!("{CHOICES}unused -> a.\n?- map(\\x. dup(x), [coin]) == R.\n");
    let folder = Folder::with("p.nar", &program);
    folder
        .run(&["solve", "p.nar", "--complete", "--certs", "out"])
        .prints("proved complete");
    assert!(!folder.text("out/1-1.json").contains("unused"));
    for certificate in ["out/1-1.json", "out/1-all.json"] {
        let check = |text: &str| {
            folder.write("q.nar", text);
            folder.run(&["check", certificate, "--program", "q.nar"])
        };
        check(&program).exits(0);
        check(&format!(
            "% moved\nother(F) -> F(\\y. y).\n{}",
            program.replace("unused -> a.", "")
        ))
        .exits(0);
        check(&program.replace("coin -> 1.", "coin -> 1.  coin -> 2.")).exits(1);
        check(&program.replace("p(X, X)", "p(X, coin)")).exits(1);
        check(&program.replace("x. dup(x)", "x. dup(coin)")).exits(1);
        check(&format!("p(X, Y) -> X.\n{program}")).exits(1);
        check(&format!("{PRELUDE}{program}")).exits(1);
        check(&format!("semantics rewriting.\n{program}")).exits(1);
        folder
            .run(&["check", certificate, "--logic", "rewriting"])
            .exits(1);
    }
}

#[test]
fn an_answer_cannot_pass_a_function_off_as_a_constructor() {
    let rules = "ap(F, X) -> F(X).  id(X) -> X.\n?- ap(id, X) == Y.\n";
    let folder = Folder::with("p.nar", rules);
    folder
        .run(&[
            "certify",
            "p.nar",
            "--answer",
            "X = stuck, Y = stuck",
            "--certs",
            "out",
        ])
        .exits(0);
    folder
        .run(&["check", "out/1.json", "--program", "p.nar"])
        .exits(0);
    folder.write("q.nar", format!("stuck -> stuck.\n{rules}"));
    folder
        .run(&["check", "out/1.json", "--program", "q.nar"])
        .exits(1)
        .prints("`stuck` is no value");
}

#[test]
fn a_tree_is_refused_for_an_unknown_function() {
    // Nothing that can be applied gives `b`, so the lowered rules have a tree with no answers.
    let program = "semantics gorc.  ap(F) -> F(a).\n?- ap(F) == b.\n";
    let folder = Folder::with("p.nar", program);
    folder
        .run(&["convert", "p.nar", "--lower", "-o", "low.nar"])
        .exits(0);
    folder
        .run(&["solve", "low.nar", "--complete", "--certs", "out"])
        .exits(1)
        .prints("proved");
    let mut tree: Value = serde_json::from_slice(&folder.read("out/1-all.json")).unwrap();
    tree["types"][0] = json!({"base": "§lowered"});
    folder.write("forged.json", tree.to_string());
    folder.run(&["check", "forged.json"]).exits(0);
    folder
        .run(&["check", "forged.json", "--program", "p.nar"])
        .exits(1)
        .prints("unknown function");
}

#[test]
fn the_lowered_program_can_be_read_back() {
    let folder = Folder::with(
        "p.nar",
        format!("{PRELUDE}?- filter(\\x. x > 1, [1 ? 2]) == [2]."),
    );
    folder
        .run(&["convert", "p.nar", "--lower", "-o", "low.nar"])
        .exits(0);
    let steps = |file| folder.run(&["solve", file, "--json"]).exits(0).lines()[0]["steps"].clone();
    assert_eq!(steps("low.nar"), steps("p.nar"));
}

#[test]
fn stored_step_counts_still_pass() {
    let folder = Folder::with(
        "p.nar",
        format!("{CHOICES}?- map(dup, [0]) == R.\nsemantics rewriting."),
    );
    let older = folder.run(&["solve", "p.nar", "--json"]).lines()[0]["steps"].clone();
    let test = |goal: &str, expectations: &str| {
        folder.write("p.nar", format!("{CHOICES}?- {goal}.\n{expectations}"));
        folder.run(&["test", "p.nar"])
    };
    test(
        "map(dup, [0]) == R",
        &format!("expect R = [p(0, 0)] in {older} steps.  expect no more."),
    )
    .exits(0);
    test("map(dup, [0]) == R", "expect R = [p(0, 0)] in 999 steps.").exits(1);
    test("dup(coin) == R", "expect R = p(0, 1).").exits(1);
    test(
        "dup(coin) == R",
        "expect R = p(0, 1).\nsemantics rewriting.",
    )
    .exits(0);
}

#[test]
fn imports() {
    let folder = Folder::with(
        "main.nar",
        "import \"lib/left.nar\".\nimport 'lib/right'.\n?- left1 <+> right1.\n",
    );
    std::fs::create_dir(folder.path("lib")).unwrap();
    folder.write(
        "lib/left.nar",
        "import base.\nleft1 -> one + 1.\n?- left1.\n",
    );
    folder.write(
        "lib/right.nar",
        "import \"../lib/base\".\nright1 -> one * 3.\n",
    );
    folder.write(
        "lib/base.nar",
        "import prelude.\ninfixl 5 <+>.\none -> 1.\nX <+> Y -> X + Y.\n",
    );
    let output = folder.run(&[
        "solve",
        "main.nar",
        "--json",
        "--duplicates",
        "--certs",
        "out",
    ]);
    assert_eq!(output.lines().len(), 2);
    assert_eq!(output.lines()[0]["answer"]["Value"], "5");
    folder
        .run(&["check", "out/1-1.json", "--program", "main.nar"])
        .exits(0);

    for (base, message, place) in [
        (
            "import prelude.\none -> 1 + 'a'.",
            "must have type `int`",
            "base.nar:2:12",
        ),
        (
            "\nimport missing.",
            "there is no file lib/missing.nar",
            "base.nar:2:8",
        ),
        (
            "import left.",
            "lib/left.nar → lib/base.nar → lib/left.nar",
            "base.nar:1:8",
        ),
        (
            "import \"../main\".",
            "the imports form a cycle",
            "base.nar:1:8",
        ),
        (
            "import prelude.\nleft1 -> 1.",
            "`left1` has rules in two files",
            "left.nar:2:1",
        ),
        (
            "one -> 1.\nimport prelude.",
            "must come before",
            "base.nar:2:1",
        ),
    ] {
        folder.write("lib/base.nar", base);
        folder
            .run(&["solve", "main.nar"])
            .exits(2)
            .tells(message)
            .tells(place);
    }
}

#[test]
fn likely_mistakes() {
    for (program, warning) in [
        (
            "app([], Y) -> Y.  app([X | Xs], Y) -> [X | ap(Xs, Y)].  ?- app([a], []).",
            "did you mean `app`?",
        ),
        (
            "data colour = red | green.  ?- gren == X.",
            "did you mean `green`?",
        ),
        ("import prelude.  ?- lenght([1]).", "did you mean `length`?"),
        ("?- a /= a.", "the operator `/=` has no rules"),
        ("import prelude.  f(x) -> [x].  ?- f(Y).", "not a variable"),
        (
            "f(X) -> if X then a else b.  ?- f(true).",
            "`if` is read as data",
        ),
        (
            "g(X) -> s(X).  f(g(X)) -> X.  f(a) -> a.  ?- f(a).",
            "can never match",
        ),
        (
            "import prelude.  f(X) -> 1 if X.  f(_) -> 2 if otherwise.  ?- f(true).",
            "always holds",
        ),
    ] {
        solve(program, &[])
            .exits(0)
            .tells("warning: ")
            .tells(warning)
            .tells(":1:");
        let strict = solve(program, &["--strict"]).exits(2).tells(warning);
        assert!(strict.stdout.is_empty() && !strict.stderr.contains("warning: "));
    }
    for program in [
        "d(X + Y) -> d(X) + d(Y).  d(x) -> 1.  ?- d(x + x).",
        "add(X, Y) -> X.  f(X) -> odd.  node1 -> node2.  ?- f(g(a)).",
        "import prelude.  f(x) -> [x].  ?- f(x).",
        "import prelude.  f(Xs ++ [_]) -> mop where mop = Xs.  ?- f([1]).",
    ] {
        solve(program, &["--strict"]).exits(0);
    }
}

#[test]
fn certify_uses_the_engine() {
    let folder = Folder::new();
    let queens = repository("examples/programs/queens.nar");
    let certify = |board: &str, more: &[&str]| {
        let answer = format!("Board = {board}");
        let arguments = [
            "certify",
            &queens,
            "queens(8) == Board",
            "--json",
            "--answer",
            &answer,
        ];
        folder.run(&[&arguments, more].concat())
    };
    let board = "[1, 5, 8, 6, 3, 7, 2, 4]";
    for more in [
        &[][..],
        &["--certs", "out"],
        &["--certs", "runs", "--compact"],
    ] {
        assert_eq!(certify(board, more).exits(0).last()["calculus"], "demand");
    }
    let goal = ["--program", &queens, "--goal", "queens(8) == Board"];
    folder
        .run(&[&["check", "out/1.json", "runs/1.json"][..], &goal].concat())
        .exits(0);
    assert_eq!(
        certify("[1, 2, 3, 4, 5, 6, 7, 8]", &[]).exits(1).last()["result"],
        "missing"
    );
}

#[test]
fn the_fuzzer_draws_programs() {
    let folder = Folder::new();
    let fuzz = |more: &[&str]| folder.run(&[&["fuzz", "--programs", "--json"], more].concat());
    let report = fuzz(&["--calculus", "auto", "--cases", "300"])
        .exits(0)
        .last();
    assert!(report["with_choices"].as_u64().unwrap() > 30, "{report}");
    fuzz(&["--calculus", "clnc", "--cases", "30"]).exits(0);
    fuzz(&["--calculus", "clnc-eager", "--first"]).exits(1);
    folder.run(&["test", "counterexamples"]).exits(4);
    fuzz(&["--calculus", "lnc"])
        .exits(2)
        .tells("no call-time choice");
}
