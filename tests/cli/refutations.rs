//! `infeasible`, and refutations in the other commands.

use serde_json::{Value, json};

use crate::common::{ADD, Folder, repository};

const PARITY: &str = include_str!("../../examples/refutations/parity.nar");
const ORDER: &str = include_str!("../../examples/refutations/order.nar");
const ZERO: &str = include_str!("../../examples/refutations/zero.nar");
const COIN: &str = "coin -> a.\ncoin -> b.\n";
/// The overlap of the rules for `f` needs a model, and `split` must be erased.
const GUARDED: &str = "le(0, Y) -> true.  le(s(X), 0) -> false.  le(s(X), s(Y)) -> le(X, Y).
    f(0) -> true.  f(X) -> false if X |> s(Y).
    split(X) -> pair(Y, Z) if split(s(X)) |> pair(Z, Y).
    ?- le(X, Y) |> true, le(X, Y) |> false.";

/// The record of `infeasible`, whose certificate must pass the check against the program.
fn settle(program: &str, goal: &[&str]) -> Value {
    let folder = Folder::with("p.nar", program);
    let flags = ["--json", "--certs", "out"];
    let record = folder
        .run(&[&["infeasible", "p.nar"], goal, &flags].concat())
        .exits(0)
        .last();
    let file = record["certificate"].as_str().unwrap();
    let goal = record["goal"].as_str().unwrap();
    let checked = folder.run(&[
        "check",
        file,
        "--program",
        "p.nar",
        "--goal",
        goal,
        "--json",
    ]);
    let claim = if record["result"] == "YES" {
        "no-solution"
    } else {
        "solution"
    };
    assert_eq!(checked.exits(0).last()["claim"], claim);
    record
}

/// A folder with the program, and its refutation in `out/1-none.json`.
fn refuted(program: &str) -> Folder {
    let folder = Folder::with("p.nar", program);
    let output = folder
        .run(&["infeasible", "p.nar", "--certs", "out"])
        .exits(0);
    assert!(output.stdout.starts_with("YES\n"), "{}", output.stdout);
    folder
}

#[test]
fn each_method_settles_its_goals() {
    let stated = |logic: &str, program: &str| format!("semantics {logic}.\n{program}");
    let curried =
        "le 0 Y -> true.  le (s X) 0 -> false.  le (s X) (s Y) -> le X Y.  twice F X -> F (F X).";
    for (program, goal, method, logic) in [
        (PARITY, &[][..], "model", "conversion"),
        (&stated("gorc", PARITY), &[], "model", "gorc"),
        (ORDER, &[], "determinism", "conversion"),
        (
            ORDER,
            &["le(X, Y) = true, false = le(X, Y)"],
            "determinism",
            "conversion",
        ),
        (GUARDED, &[], "determinism", "conversion"),
        (
            curried,
            &["le X Y = true, le X Y = false"],
            "determinism",
            // The calculus for it reads `=` as joining.
            "rewriting",
        ),
        (curried, &["twice s X = 0"], "model", "rewriting"),
        (&stated("rewriting", COIN), &["a = b"], "model", "rewriting"),
        // These hold only by a term that is not normalised, or with run-time choice.
        (COIN, &["X |> a, X |> b"], "solution", "rewriting"),
        (
            "g -> a.  g -> b.  f(a) -> t.",
            &["f(X) |> t, X |> b"],
            "solution",
            "rewriting",
        ),
        (
            "coin -> a.  coin -> b.  two(X) -> p(X, X).",
            &["two(coin) == p(a, b)"],
            "solution",
            "rewriting",
        ),
        (ADD, &["add(X, X) == s(s(0))"], "solution", "gorc"),
    ] {
        let record = settle(program, goal);
        assert_eq!(
            [&record["method"], &record["logic"]],
            [method, logic],
            "{record}"
        );
    }
}

#[test]
fn the_first_line_is_the_answer_to_the_competition() {
    let folder = Folder::with("p.nar", ADD);
    let no = folder
        .run(&["infeasible", "p.nar", "add(X, s(0)) |> s(s(0))"])
        .exits(0);
    assert!(no.stdout.starts_with("NO\n") && no.stdout.contains("\nX = s(0)\n"));
    // A finite model makes two numerals equal, and so has a number that is at most its predecessor.
    folder.write("q.nar", ORDER);
    let goal = "le(s(X), X) |> true";
    let maybe = folder
        .run(&["infeasible", "q.nar", goal, "--timeout", "0.2"])
        .exits(3);
    assert!(maybe.stdout.starts_with("MAYBE\n"), "{}", maybe.stdout);
    folder
        .run(&["infeasible", "p.nar"])
        .exits(2)
        .tells("has no goal");
}

#[test]
fn a_tree_of_runs_never_says_yes() {
    let program =
        "semantics gorc.  coin -> a.  coin -> b.  two(X) -> p(X, X).  ?- two(coin) == p(a, b).";
    let output = Folder::with("p.nar", program).run(&["infeasible", "p.nar", "--timeout", "0.3"]);
    output
        .exits(3)
        .prints("demand finds none in the logic gorc");
}

#[test]
fn a_problem_outside_the_class_gets_the_reason() {
    for (program, reason) in [
        ("?- \\x. f(x) = \\x. g(x).", "this one is higher-order"),
        ("constraints.  ?- X + 1 = X.", "no constraints"),
        ("import prelude.  ?- X == 0, X == 1.", "a lowered program"),
    ] {
        let output = Folder::with("p.nar", program).run(&["infeasible", "p.nar"]);
        output.exits(3).prints("MAYBE\n").prints(reason);
    }
}

#[test]
fn a_refutation_serves_only_for_its_problem_and_the_stricter_logics() {
    let program = format!("semantics rewriting.\n{COIN}?- a = b.");
    let folder = refuted(&program);
    let check = |flags: &[&str]| folder.run(&[&["check", "out/1-none.json"], flags].concat());
    check(&["--logic", "gorc"])
        .exits(0)
        .prints("solutions   none");
    check(&["--logic", "conversion"])
        .exits(1)
        .prints("conversion may have solutions");
    for (other, cause) in [
        (
            program.replace("rewriting", "conversion"),
            "conversion may have solutions",
        ),
        (program.replace("?-", "a -> b.  ?-"), "another program"),
        (program.replace("a = b", "a = a"), "another goal"),
        (
            program.replace("semantics", "constraints.  semantics"),
            "rejected",
        ),
    ] {
        folder.write("q.nar", other);
        check(&["--program", "q.nar"]).exits(1).prints(cause);
    }
}

#[test]
fn an_applicative_refutation_says_nothing_of_lambda_terms() {
    let folder = refuted("?- F a = b.");
    folder.write("q.nar", "g : (t -> t) -> t.  ?- F a = b.");
    let check = ["check", "out/1-none.json", "--program"];
    folder
        .run(&[&check[..], &["p.nar"]].concat())
        .exits(0)
        .prints("read as     applicative");
    folder
        .run(&[&check[..], &["q.nar"]].concat())
        .exits(1)
        .prints("without λ-terms");
}

#[test]
fn a_model_that_is_too_large_is_refused() {
    let variables: Vec<String> = (0..60).map(|number| format!("X{number}")).collect();
    let folder = refuted("?- a |> b.");
    folder.write("q.nar", format!("?- [{}] |> [].", variables.join(", ")));
    // No model of this goal could be checked, and the search knows that.
    folder
        .run(&["infeasible", "q.nar"])
        .exits(3)
        .prints("no small model");

    let mut certificate: Value = serde_json::from_slice(&folder.read("out/1-none.json")).unwrap();
    certificate["variables"] = variables
        .iter()
        .map(|name| json!({"name": name, "type": 0}))
        .collect();
    for variable in 0..variables.len() {
        let terms = certificate["terms"].as_array_mut().unwrap();
        terms.push(json!(["variable", variable]));
        let equation = json!({"equation": [terms.len() - 1, "|>", 0]});
        certificate["goal"].as_array_mut().unwrap().push(equation);
    }
    folder.write("large.json", certificate.to_string());
    folder
        .run(&["check", "large.json"])
        .exits(1)
        .prints("too large to enumerate");
}

#[test]
fn complete_ends_a_search_that_has_no_end() {
    for (program, code, claim) in [
        (PARITY, 1, "no-solution"),
        (ORDER, 1, "no-solution"),
        (ZERO, 0, "all-solutions"),
    ] {
        let folder = Folder::with("p.nar", program);
        let solved = folder.run(&["solve", "p.nar", "--complete", "--certs", "out", "--json"]);
        assert_eq!(solved.exits(code).last()["proved_complete"], true);
        let checked = folder.run(&["check", "out/1-all.json", "--program", "p.nar", "--json"]);
        let checked = checked.exits(0).last();
        // A slow machine may close the branches of the first goal before it finds its model.
        assert!(
            checked["claim"] == claim || checked["answers"] == json!([]),
            "{checked}"
        );
    }
    Folder::new()
        .run(&["test", &repository("examples/refutations")])
        .exits(0);
}

#[test]
fn survey_holds_refutations_against_the_record() {
    let folder = Folder::with("p.nar", PARITY);
    folder.write("none.tsv", "p.nar\tnone\n");
    folder.write("exists.tsv", "p.nar\texists\n");
    let survey = |table| {
        folder.run(&[
            "survey",
            "p.nar",
            "--complete",
            "--timeout",
            "60",
            "--recorded",
            table,
        ])
    };
    survey("none.tsv").exits(0).prints("refuted");
    survey("exists.tsv").exits(1).prints("CONTRADICTS");
}

#[test]
fn names_stay_text_in_the_exports() {
    let folder = refuted("'<b>\\\\end{x}'(a) -> a.  ?- '<b>\\\\end{x}'(X) |> '-/ &'.");
    let export = |format| folder.run(&["export", "out/1-none.json", "--format", format]);
    assert!(
        !export("html")
            .exits(0)
            .prints("&lt;b&gt;")
            .stdout
            .contains("<b>")
    );
    assert!(!export("latex").exits(0).stdout.contains("\\end{x}"));
    export("cpf").exits(2).tells("that form is for solutions");
}

#[test]
fn a_witness_in_cpf_has_each_step_in_its_context() {
    let folder = Folder::with(
        "p.nar",
        "k -> a.  f(X) -> '<' if X |> a.  ?- p(k, f(k)) |> p(a, Y), Y |> '<'.",
    );
    folder
        .run(&[
            "solve",
            "p.nar",
            "p(k, f(k)) |> p(a, '<')",
            "--answers",
            "1",
            "--certs",
            "out",
        ])
        .exits(0);
    let xml = folder
        .run(&["export", "out/1-1.json", "--format", "cpf"])
        .exits(0)
        .stdout;
    let (_, witness) = xml.split_once("<substitutionAndSteps>").unwrap();
    let (witness, _) = witness.split_once("</substitutionAndSteps>").unwrap();
    let brief = [
        ("\n", ""),
        ("<funapp><name>", ""),
        ("</name></funapp>", " "),
        ("</name>", "("),
        ("</funapp>", ")"),
        ("<conditionalRewritingSequence>", "["),
        ("</conditionalRewritingSequence>", "]"),
        ("<conditionalRewriteStep>", "{"),
        ("</conditionalRewriteStep>", "}"),
    ];
    let witness = brief
        .iter()
        .fold(witness.to_owned(), |text, (long, short)| {
            text.replace(long, short)
        });
    let k = "<rule>k a <conditions></conditions></rule>";
    let f = "<rule>f(<var>X</var>)&lt; <conditions><condition><var>X</var>a </condition></conditions></rule>";
    let none = "<substitution></substitution>";
    let expected = format!(
        "{none}[{{{k}<positionInTerm><position>1</position></positionInTerm>{none}\
         <source>p(k f(k ))</source><target>p(a f(k ))</target><conditions></conditions>}}\
         {{{f}<positionInTerm><position>2</position></positionInTerm>\
         <substitution><substEntry><var>X</var>k </substEntry></substitution>\
         <source>p(a f(k ))</source><target>p(a &lt; )</target><conditions>\
         [{{{k}<positionInTerm></positionInTerm>{none}<source>k </source><target>a </target><conditions></conditions>}}]\
         </conditions>}}]"
    );
    assert_eq!(witness, expected);

    folder.write("q.nar", "?- a = a.");
    folder.run(&["solve", "q.nar", "--certs", "out"]).exits(0);
    folder
        .run(&["export", "out/1-1.json", "--format", "cpf"])
        .exits(2)
        .tells("another relation");
}

#[test]
fn auto_does_not_lose_to_plain_rewriting() {
    let list = vec!["a"; 200].join(", ");
    let number = format!("{}0{}", "s(".repeat(200), ")".repeat(200));
    let length =
        format!("len([]) -> 0.  len([X | Xs]) -> s(len(Xs)).  ?- len([{list}]) = {number}.");

    // Rules between words of 24 letters, and a goal that is the last of them.
    let word = |seed: u64, end: &str| {
        let letter = |place: u32| {
            ["a(", "b(", "c("]
                [(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) / 3u64.pow(place) % 3) as usize]
        };
        format!(
            "{}{end}{}",
            String::from_iter((0..24).map(letter)),
            ")".repeat(24)
        )
    };
    let rules = (1..=30).map(|seed| format!("{} -> {}.\n", word(seed, "X"), word(seed + 30, "X")));
    let words = format!(
        "{}?- {} |> {}.",
        String::from_iter(rules),
        word(30, "e"),
        word(60, "e")
    );

    for (program, most) in [(length, 500), (words, 2)] {
        let folder = Folder::with("p.nar", program);
        let ending = folder
            .run(&["solve", "p.nar", "--certs", "out", "--json"])
            .exits(0)
            .last();
        assert_eq!(
            [&ending["calculus"], &ending["status"]],
            ["rewrite", "exhausted"]
        );
        assert!(ending["steps"].as_u64().unwrap() <= most, "{ending}");
        folder
            .run(&["check", "out/1-1.json", "--program", "p.nar"])
            .exits(0)
            .prints("replayed in rewrite");
    }
}

#[test]
#[ignore = "needs Lean, the checker of formal/ and LaTeX"]
fn other_tools_take_the_refutations() {
    let gorc = format!("semantics gorc.\n{PARITY}");
    for program in [PARITY, &gorc, ORDER, GUARDED, "?- F a = b."] {
        let folder = refuted(program);
        folder
            .run(&["check", "out/1-none.json", "--verified"])
            .exits(0)
            .prints("in Lean     accepted");
        folder
            .run(&["export", "out/1-none.json", "-o", "None.lean"])
            .exits(0);
        let script = "cd \"$0\" && lake env lean \"$1\"";
        let theorem = folder.path("None.lean").display().to_string();
        assert_eq!(
            folder.tool("sh", &["-c", script, &repository("formal"), &theorem]),
            ""
        );
        folder
            .run(&[
                "export",
                "out/1-none.json",
                "--standalone",
                "-o",
                "none.tex",
            ])
            .exits(0);
        folder.tool(
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error", "none.tex"],
        );
    }
    let folder = Folder::with("p.nar", ZERO);
    folder
        .run(&["solve", "p.nar", "--complete", "--certs", "out"])
        .exits(0);
    folder
        .run(&["check", "out/1-all.json", "--verified"])
        .exits(0)
        .prints("in Lean     accepted");
}

#[test]
fn a_refutation_of_the_reached_rules_is_none_of_the_file() {
    let folder = Folder::with("p.nar", "import prelude.  ?- not(X) == X.");
    folder
        .run(&["convert", "p.nar", "--lower", "-o", "low.nar"])
        .exits(0);
    folder
        .run(&["infeasible", "low.nar", "--certs", "out"])
        .prints("YES");
    let mut refutation: Value = serde_json::from_slice(&folder.read("out/1-none.json")).unwrap();
    folder.run(&["solve", "p.nar", "true", "--certs", "out"]);
    let lowered: Value = serde_json::from_slice(&folder.read("out/1-1.json")).unwrap();
    refutation["types"][0] = lowered["types"][0].clone();
    folder.write("forged.json", refutation.to_string());
    folder.run(&["check", "forged.json"]).exits(0);
    folder
        .run(&["check", "forged.json", "--program", "p.nar"])
        .exits(1)
        .prints("only the rules that the goal reaches");
}
