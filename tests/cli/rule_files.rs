//! Rule files wherever the name of a calculus goes, and what is said of wrong ones.

use serde_json::{Value, json};

use crate::common::{Folder, Output, repository};

const ADD: &str = "add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).\n";
const TABLE_1: &str = "papers-examples/nakahara-middeldorp-ida/table-1.nar";

fn example(name: &str) -> String {
    repository(&format!("examples/calculi/{name}.calc"))
}

/// A folder with `p.nar`, `c.calc` and a copy of `lnc.calc`.
fn folder(program: &str, calculus: &str) -> Folder {
    let folder = Folder::with("p.nar", program);
    folder.write("c.calc", calculus);
    folder.write("lnc.calc", std::fs::read(example("lnc")).unwrap());
    folder
}

/// The last line of `solve --json`.
fn summary(program: &str, goal: &str, calculus: &str) -> Value {
    let arguments = [
        "solve",
        "p.nar",
        goal,
        "--calculus",
        "c.calc",
        "--json",
        "--max-steps",
        "5000",
    ];
    folder(program, calculus).run(&arguments).last()
}

fn refused(calculus: &str) -> Output {
    folder(ADD, calculus).run(&["calculi", "c.calc"]).exits(2)
}

#[test]
fn the_first_row_of_table_1() {
    let calculi = format!("{},{}", example("nca"), example("oinc"));
    let goal = "map F [1, 0] = [3, 1]";
    let table = repository(TABLE_1);
    let arguments = [
        "compare",
        &table,
        goal,
        "--calculus",
        &calculi,
        "--answers",
        "1",
    ];
    let limits = [
        "--format",
        "json",
        "--timeout",
        "100",
        "--max-steps",
        "10000000",
    ];
    let rows = Folder::new()
        .run(&[&arguments[..], &limits].concat())
        .exits(0)
        .lines();
    assert_eq!(rows[0]["lengths"], json!([42]));
    assert_eq!(rows[1]["lengths"], json!([73]));
}

#[test]
fn a_certificate_carries_its_rule_files_and_reads_no_other() {
    let here = folder(ADD, "calculus mine from lnc.calc.  drop [i].");
    let solve = [
        "solve",
        "p.nar",
        "add(X, 0) = s(0)",
        "--calculus",
        "c.calc",
        "--certs",
        "out",
    ];
    here.run(
        &[
            &solve[..],
            &["--answers", "1", "--trace", "--tree", "t.dot"],
        ]
        .concat(),
    )
    .exits(0)
    .prints("[o]");
    let certificate = here.text("out/1-1.json");

    let elsewhere = Folder::with("1.json", &certificate);
    elsewhere
        .run(&["check", "1.json"])
        .exits(0)
        .prints("replayed");
    elsewhere
        .run(&["export", "1.json", "--format", "text"])
        .exits(0)
        .prints("[o]");

    // Without the file that it refines, the certificate does not turn to the one that lies beside it.
    let mut cut: Value = serde_json::from_str(&certificate).unwrap();
    cut["derivation"]["options"].as_array_mut().unwrap().pop();
    here.write("cut.json", cut.to_string());
    let output = here.run(&["check", "cut.json"]).exits(1);
    assert!((output.stdout + &output.stderr).contains("does not carry lnc.calc"));
}

#[test]
fn certify_and_the_repl_take_a_rule_file() {
    let folder = folder(ADD, "calculus mine from lnc.");
    let certify = [
        "certify",
        "p.nar",
        "add(X, 0) = s(0)",
        "--answer",
        "X = s(0)",
        "--json",
    ];
    let output = folder
        .run(&[&certify[..], &["--calculus", "c.calc"]].concat())
        .exits(0);
    assert_eq!(output.lines()[0]["calculus"], "mine.calc");
    let typed = b":calculus lnc.calc\n:step s(X) = s(0)\n1\n1\n";
    folder
        .feed(&["repl", "p.nar"], typed)
        .exits(0)
        .prints("X = 0");
}

#[test]
fn the_kernel_names_the_wrong_rule() {
    let arguments = [
        "solve",
        "p.nar",
        "s(X) = s(s(X))",
        "--calculus",
        &example("unsound"),
    ];
    let folder = Folder::with("p.nar", ADD);
    let output = folder
        .run(&[&arguments[..], &["--max-steps", "20"]].concat())
        .exits(4);
    assert!((output.stdout + &output.stderr).contains("[v]"));
}

#[test]
fn a_saved_counterexample_fails_until_the_rule_file_is_repaired() {
    let folder = folder(
        ADD,
        &std::fs::read_to_string(example("incomplete")).unwrap(),
    );
    folder
        .run(&["fuzz", "--calculus", "c.calc", "--first"])
        .exits(1);
    folder.run(&["test", "counterexamples"]).exits(1);
    folder.write("c.calc", "calculus incomplete from lnc.calc.");
    folder.run(&["test", "counterexamples"]).exits(0);
}

#[test]
fn marks_reach_the_descendants_of_parameters_only() {
    // `a = X` has the answers X = a by [v] and by [i], and X = b by [o].
    let program = "a -> b.  f(s(Y)) -> ok.";
    let derivations = |calculus: &str, goal| {
        let arguments = [
            "solve",
            "p.nar",
            goal,
            "--calculus",
            "c.calc",
            "--duplicates",
            "--json",
        ];
        let output = folder(program, calculus).run(&arguments);
        output.last()["answers"].as_u64().unwrap()
    };
    for base in ["lnc", "lnc.calc"] {
        let plain = format!("calculus c from {base}.");
        let eager = format!("{plain} prefer [v] on descendants of a parameter of [o].");
        let named =
            format!("{plain} mark the parameters of [o] as passed. prefer [v] if marked passed.");
        let bodies = format!("{plain} prefer [v] on descendants of the body of [o].");
        // b = Y can be solved by [v] or by [i].
        assert_eq!(derivations(&plain, "f(s(a)) = ok"), 4);
        assert_eq!(derivations(&eager, "f(s(a)) = ok"), 1);
        assert_eq!(derivations(&named, "f(s(a)) = ok"), 1);
        assert_eq!(derivations(&eager, "a = X"), 4);
        assert_eq!(derivations(&bodies, "a = X"), 3);
    }
}

#[test]
fn a_guard_restricts_a_first_order_or_a_higher_order_rule() {
    let guarded = "calculus c from lnc.  guard [o] on S ~ T if T is not a variable.  drop [i].";
    assert_eq!(summary("a -> b.", "a = X", guarded)["answers"], 1);
    assert_eq!(summary("a -> b.", "a = b", guarded)["answers"], 1);

    // F is \x. x by projection, or \x. a by imitation.
    let goal = "(\\y. F(a)) = (\\y. a)";
    assert_eq!(summary("", goal, "calculus c from preunify.")["answers"], 2);
    let guarded = "calculus c from preunify.  guard [i] on X(Ss) ~ T if X(Ss) is a pattern.";
    assert_eq!(summary("", goal, guarded)["answers"], 1);
}

#[test]
fn a_failure_rule_and_a_strategy_end_an_endless_search() {
    let program = "loop -> loop.";
    let goal = "loop = a, a = b";
    assert_eq!(
        summary(program, goal, "calculus c from lnc.")["status"],
        "step-limit"
    );
    for strategy in ["rightmost", "first on c(Ss) = c2(Ts), then leftmost"] {
        let calculus = format!(
            "calculus c from lnc.  select {strategy}.  [clash] c(Ss) = c2(Ts) => fail if c is not c2."
        );
        let last = summary(program, goal, &calculus);
        assert_eq!(
            (&last["status"], &last["steps"]),
            (&json!("exhausted"), &json!(1))
        );
    }
}

#[test]
fn premises_may_come_in_any_order_and_rules_may_go_through_a_fresh_term() {
    let reordered = "calculus c from lcnc.
        [o] f(Ss) ~ T => Cs, R ~ T, Ls = Ss for a rule f(Ls) -> R <= Cs by narrowing.";
    let last = summary("f(X, b) -> ok if X = a.", "f(Y, Z) = ok", reordered);
    assert_eq!(
        (&last["answers"], &last["rejected"]),
        (&json!(1), &json!(0))
    );

    let through = "calculus c from lnc.  drop [d], [i].
        [cut] c(Ss) = c(Ts) => c(Ss) = Y, Y = c(Ts), Y fresh, if not marked x by transitivity.";
    refused(through).tells("no `mark` clause above sets the mark `x`");
    let through = "calculus c from lnc.
        [cut] f(Ss) = c(Ts) => f(Ss) = Y, Y = c(Ts), Y fresh, if f is defined by transitivity.
        guard [o] on S ~ T if T is a variable.";
    let last = summary("a -> b.", "a = b", through);
    assert_eq!(
        (&last["answers"], &last["rejected"]),
        (&json!(1), &json!(0))
    );
}

#[test]
fn a_rule_that_loops_meets_the_limits() {
    let looping = "calculus c.  [swap] S = T => T = S by identity.";
    assert_eq!(summary("", "a = b", looping)["status"], "step-limit");
}

#[test]
fn each_mistake_gets_its_line_and_its_cause() {
    let mistakes = [
        (
            "[d] f(Ss) = f(Ts) => Ss = Us by congruence.",
            "`Us` is not bound",
        ),
        (
            "[d] f(Ss) = g(Ts) => Ss = Ts by congruence.",
            "`Ss` and `Ts` may have different lengths",
        ),
        (
            "[d] f(Ss) = f(Ts) => Ss = Ts by magic.",
            "expected a justification, found `magic`",
        ),
        (
            "[d] f(Ss) = f(Ts) => Ss = Ts by reflexivity.",
            "does not fit [d]: reflexivity leaves no equation",
        ),
        (
            "[o] f(Ss) = T => R = T for a rule f(Ls) -> R by narrowing.",
            "passes the parameters once",
        ),
        (
            "[o] f(Ss) = T => Ss = Ls for a rule f(Ls) -> R by congruence.",
            "is justified by narrowing",
        ),
        (
            "[d] f(Ss) = g(Ts) => f(Ts) = g(Ts) by identity.",
            "more or fewer than `f` takes",
        ),
        (
            "[d] f(Ss) = T => Ss = T by congruence.",
            "one side is a sequence",
        ),
        (
            "[d] f Ss = T => true by reflexivity.",
            "only an applicative calculus",
        ),
        ("[d] f(g(Ss)) = T => true by reflexivity.", "one level deep"),
        (
            "[v] S = T => true binding S to T by reflexivity.",
            "expected a variable",
        ),
        (
            "[v] S = T => true, Xs fresh by reflexivity.",
            "nothing says what `Xs` is like",
        ),
        ("drop [z].", "there is no rule [z]"),
        (
            "guard [o] on S |> T if T is ground.",
            "no rule has the sign `|>`",
        ),
        ("requires happiness.", "there is no property `happiness`"),
        ("logic rewriting.", "a refinement keeps"),
        ("drop [i]", "expected `.`, found the end of the file"),
        ("title \"open", "the quote is not closed"),
    ];
    for (clause, cause) in mistakes {
        refused(&format!("calculus c from lnc.\n\n{clause}"))
            .tells("c.calc:3:")
            .tells(cause);
    }
    refused("calculus c from \"p.nar\".").tells("there is no calculus `p.nar`");
    refused("calculus c from demand.").tells("no rules to refine");
    refused("calculus c from ln1. [t] X = X => true by reflexivity.")
        .tells("no rule can be added to ln1");

    let folder = folder(ADD, "calculus c from d.calc.");
    folder.write("d.calc", "\ncalculus d from \"./c.calc\".");
    let output = folder.run(&["calculi", "c.calc"]).exits(2);
    output
        .tells("d.calc:2:")
        .tells("cycle: c.calc refines d.calc refines ./c.calc");
}

#[test]
fn a_file_as_windows_saves_it_reads_as_the_clean_one() {
    let clean = std::fs::read_to_string(example("lnc-d")).unwrap();
    let folder = folder(ADD, &clean);
    let listed = folder.run(&["calculi", "c.calc"]).exits(0).stdout;
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf_16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [windows.into_bytes(), utf_16] {
        folder.write("c.calc", bytes);
        assert_eq!(folder.run(&["calculi", "c.calc"]).exits(0).stdout, listed);
    }
}

#[test]
fn a_table_has_a_row_for_each_goal_and_variant() {
    // s(X) = s(0) takes [d], then [v] or [i]. X = a, b takes [v] or [i].
    let folder = folder("", "");
    let compare = [
        "compare",
        "p.nar",
        "s(X) = s(0)",
        "X = p(a, b)",
        "--duplicates",
    ];
    let variants = [
        "--calculus",
        "lnc --without v,lnc.calc --without i",
        "--format",
        "csv",
    ];
    let table = folder
        .run(&[&compare[..], &variants].concat())
        .exits(0)
        .stdout;
    let expected = "goal,calculus,status,answers,lengths,steps\n\
        s(X) = s(0),lnc --without v,exhausted,1,2,2\n\
        s(X) = s(0),lnc.calc --without i,exhausted,1,2,2\n\
        \"X = p(a, b)\",lnc --without v,exhausted,1,3,3\n\
        \"X = p(a, b)\",lnc.calc --without i,exhausted,1,1,1\n";
    assert_eq!(table, expected);
}

#[test]
fn a_search_tree_is_named_after_the_rule_file() {
    let folder = folder(ADD, "calculus mine from lnc.");
    let solve = ["solve", "p.nar", "s(X) = s(0)", "--calculus", "c.calc"];
    folder
        .run(&[&solve[..], &["--tree", "t.html"]].concat())
        .exits(0);
    assert!(folder.text("t.html").contains("mine.calc"));
}

#[test]
fn the_figures_have_no_character_that_latex_lacks() {
    let figures = Folder::new()
        .run(&["calculi", "--format", "latex"])
        .exits(0);
    let rules = figures
        .stdout
        .lines()
        .filter(|line| line.starts_with("\\ncrule"));
    let unset: Vec<&str> = rules.filter(|line| line.contains("\\ncchar")).collect();
    assert!(unset.is_empty(), "{unset:#?}");
    figures.prints("$\\bar{x}$-lifted");
}

#[test]
#[ignore = "needs pdflatex"]
fn figures_and_tables_compile() {
    let hostile = "calculus c from lnc.  title \"\\input{x} $ & # %\".  [\\end{a}$] X = X => true by reflexivity.";
    let folder = folder("", hostile);
    let compare = [
        "compare",
        "p.nar",
        "'a_#%$' = X",
        "--calculus",
        "lnc,c.calc",
    ];
    for command in [
        &["calculi"][..],
        &["calculi", "c.calc", &example("lnc-d")],
        &compare,
    ] {
        let latex = [command, &["--format", "latex", "--standalone"]].concat();
        folder.write("f.tex", folder.run(&latex).exits(0).stdout);
        folder.tool(
            "pdflatex",
            &["-halt-on-error", "-interaction=batchmode", "f.tex"],
        );
    }
}
