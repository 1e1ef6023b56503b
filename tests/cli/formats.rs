//! ARI, COPS, TPDB and REC files: `solve`, `convert` and `survey`.

use crate::common::{Folder, Output, repository};

fn convert(text: impl AsRef<[u8]>) -> Output {
    Folder::with("problem", text).run(&["convert", "problem"])
}

/// Also sees that the translation loads.
#[track_caller]
fn converts(text: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(convert(text).exits(0).stdout, expected);
    assert_eq!(convert(expected).exits(0).stdout, expected);
}

#[test]
fn case_does_not_tell_variables_from_symbols() {
    converts(
        "; é\n(format TRS) (fun F 2) (fun |0| 0) (fun if 0) (rule (F x (F X |#|)) (F 0 if))",
        "'F'(X, 'F'(X_1, V)) -> 'F'(0, 'if').\n",
    );
    converts(
        b"(from caf\xe9 (a | b -> c))(VAR x y')(STRATEGY INNERMOST)(RULES -(x, C ())-> x  +(x,-(y',x)) -> ||(x,x))",
        "X - 'C' -> X.\nX + (Y' - X) -> X || X.\n",
    );
}

#[test]
fn the_condition_type_decides_relation_and_logic() {
    for (kind, logic, relation) in [
        ("oriented", "rewriting", "|>"),
        ("join", "rewriting", "="),
        ("semi-equational", "conversion", "="),
    ] {
        let nar = format!(
            "semantics {logic}.\n\nf(X) -> X if X {relation} a.\n\n?- f(Y) {relation} a.\n"
        );
        let ari = "(fun f 1) (fun a 0) (rule (f x) x (= x a)) (infeasible? (= (f y) a))";
        converts(
            format!("(format CTRS {kind} :problem infeasibility) {ari}"),
            &nar,
        );
        let cops = "(VAR x) (RULES f(x) -> x | x==a) (VAR y) (CONDITION f(y) == a)";
        converts(
            format!(
                "(PROBLEM INFEASIBILITY) (CONDITIONTYPE {}) {cops}",
                kind.to_uppercase()
            ),
            &nar,
        );
    }
    converts(
        "(VAR x) (RULES f(x) -> x |\n x -> a, x -><- b)",
        "semantics rewriting.\n\nf(X) -> X if X |> a, X = b.\n",
    );
}

#[test]
fn typed_systems_keep_their_types() {
    let nar = "data 'N' = z.\nsum : ('N' -> 'N') -> 'N' -> 'N'.\n\nsum(\\x1. F(x1), z) -> F(z).\n";
    let ari = "(sort N) (fun z N) (fun sum (-> (-> N N) N N)) (rule ((sum (lambda ((i N)) (f i))) z) (f z))";
    converts(format!("(format higher-order) {ari}"), nar);
    converts(
        "(FUN z : N sum : (N -> N) -> N -> N)\r\n(VAR i : N f: N->N)(RULES sum (\\i. f i) z -> f(z),)",
        nar,
    );
    let nar = "data n = z.\nf : n -> n.\n\nf(X) -> z.\n";
    converts(
        "(format MSTRS) (sort n) (fun z n) (fun f (-> n n)) (rule (f x) z)",
        nar,
    );
    converts("(SIG (z -> n) (f n -> n)) (RULES f(x) -> z)", nar);
}

#[test]
fn a_refusal_names_place_and_cause() {
    let rec = |rules: &str| {
        format!("REC-SPEC A\nSORTS S\nCONS a : -> S\nOPNS f : S -> S\nRULES\n{rules}\nEND-SPEC")
    };
    for (text, place, cause) in [
        ("(format ETRS)", "1:9", "modulo equations"),
        ("(format PTRS)", "1:9", "probabilistic"),
        ("(format LCTRS :smtlib 2.6)", "1:9", "logically constrained"),
        ("(format TRS :number 2)", "1:13", "several systems"),
        (
            "(format TRS)\n(fun a 0)\n(rule a a :cost 2)",
            "3:11",
            "weighted rules",
        ),
        (
            "(FUN c : a)\n(THEORY (AC p))\n(RULES c -> c)",
            "2:2",
            "modulo equations",
        ),
        (
            "(FUN c : a)\n(CONDITION c == c)\n(RULES c -> c)",
            "2:2",
            "`CONDITION`",
        ),
        (
            "(FUN c : a f : a -> a)\n(VAR x : b)\n(RULES f x -> c)",
            "3:10",
            "type `b`",
        ),
        (
            "(format higher-order)\n(fun f (-> (-> a a) a))\n(rule (f g) (f (lambda ((x b)) x)))",
            "3:16",
            "must have type",
        ),
        (
            "REC-SPEC A\nOPNS f : S -> S\nVARS X : T\nRULES\nf(X) -> X\nEND-SPEC",
            "5:3",
            "type `'T'`",
        ),
        (
            "<problem><trs><rules>\n<relrules/></rules></trs></problem>",
            "2:1",
            "relative rules",
        ),
        (
            "<problem><trs><rules>\n<rul/></rules></trs></problem>",
            "2:1",
            "no element `rul`",
        ),
        ("<problem>\n<trs>", "2:1", "not closed"),
        ("(format CSTRS)", "1:9", "context-sensitive"),
        (
            "(format TRS)\n(fun a 0)\n(rule a a :cost 0)",
            "3:11",
            "relative rules",
        ),
        (
            "(format TRS)\n(fun a 0)\n(rule x a)",
            "3:7",
            "cannot start with a variable",
        ),
        (
            "(format TRS)\n(fun f 1)\n(rule (f x x) x)",
            "3:8",
            "`f` takes 1 argument, but has 2",
        ),
        (
            "(format TRS)\n(fun f 1)\n(rule (f (g x)) x)",
            "3:11",
            "`g` is a variable",
        ),
        (
            "(format TRS)\n(fun f 1)\n(rule (f x",
            "3:11",
            "the file ends",
        ),
        (
            "(format higher-order)\n(fun f (-> (-> a a) a))\n(rule (f (lambda ((x a)) x y)",
            "3:28",
            "one body",
        ),
        (
            "(VAR x)\n(THEORY (AC f))\n(RULES)",
            "2:2",
            "modulo equations",
        ),
        ("(RULES a ->= b)", "1:10", "relative rules"),
        (
            "(STRATEGY CONTEXTSENSITIVE (f 1))",
            "1:11",
            "context-sensitive",
        ),
        ("(VAR x)\n(RULES f(x -> x)", "2:1", "lacks a `)`"),
        (&rec("f(a) -> a if a <> a"), "6:16", "disequations"),
        (&rec("f(a) -> b"), "6:9", "`b` is not declared"),
        (
            "REC-SPEC A : Missing\nEND-SPEC",
            "1:14",
            "cannot read missing.rec",
        ),
    ] {
        convert(text)
            .exits(2)
            .tells(&format!("problem:{place}"))
            .tells(cause);
    }
}

#[test]
fn no_prefix_of_a_file_and_no_depth_is_fatal() {
    for name in ["even.ari", "odd.trs", "peano.rec", "minus.xml"] {
        let text =
            std::fs::read_to_string(repository(&format!("examples/formats/{name}"))).unwrap();
        let read = |end: &usize| narrowcert::syntax::Program::parse(name, &text[..*end]).is_ok();
        assert!(read(&text.len()) && (1..text.len()).filter(read).count() < text.len() / 2);
    }
    let open = "(s ".repeat(100_000);
    let close = ")".repeat(100_000);
    convert(format!(
        "(format TRS) (fun s 1) (rule (s x) {open}x{close})"
    ))
    .exits(0)
    .prints("s(s(X))");
    let open = "(-> ".repeat(100_000);
    convert(format!("(format MSTRS) (fun s {open}a{close})"))
        .exits(2)
        .tells("this type has more than");
}

#[test]
fn a_query_and_a_term_to_evaluate_are_goals() {
    let folder = Folder::new();
    let ari = repository("examples/formats/even.ari");
    let solved = folder
        .run(&["solve", &ari, "--answers", "1", "--certs", "."])
        .exits(0);
    solved
        .prints("?- X + X |> s(s(s(s(0)))), even(X) |> true.\nX = s(s(0))    % checked")
        .tells("olnc");
    folder
        .run(&["check", "1-1.json", "--program", &ari])
        .exits(0);
    folder
        .run(&["solve", &repository("examples/formats/twice.rec")])
        .exits(0)
        .prints("Value = s(s(d0)) ");
}

#[test]
fn survey_holds_answers_against_the_record() {
    let folder = Folder::with("wrong.tsv", "even.ari\tnone\n");
    let problems = repository("examples/formats");
    let survey =
        |record: &str| folder.run(&["survey", &problems, "--timeout", "60", "--recorded", record]);
    let right = survey(&format!("{problems}/results.tsv")).exits(0);
    right
        .prints("answer     exists           1")
        .prints("exhausted  none             1");
    survey("wrong.tsv")
        .exits(1)
        .prints("CONTRADICTS THE RECORD: X = s(s(0))");
    folder.write("bad.tsv", "file\tsolution\neven.ari\tperhaps\n");
    survey("bad.tsv").exits(2).tells("bad.tsv:2");
    folder.write("first.tsv", "even.ari\tNone\n");
    survey("first.tsv").exits(2).tells("first.tsv:1");
    folder.write(
        "quoted.csv",
        "\u{feff}\"even.ari\",none\r\nevn.ari,none\r\n",
    );
    survey("quoted.csv")
        .exits(1)
        .tells("quoted.csv:2: evn.ari matches no file");
}

#[test]
fn a_comment_swallows_no_rule() {
    let both = "f(X) -> X.\ng(X) -> X.\n";
    for [first, second] in [[r#""(""#, r#"")""#], [r#"5" disk"#, r#"3" (small) disk"#]] {
        let text = format!(
            "(VAR x) (COMMENT {first}) (RULES f(x) -> x) (COMMENT {second}) (RULES g(x) -> x)"
        );
        converts(text, both);
    }
    converts("(Comment foo)\n(VAR x)\n( RULES f(x) -> x g(x) -> x)", both);
}

#[test]
fn what_is_skipped_is_told() {
    for (text, warning) in [
        ("(STRATEGY INNERMOST) (RULES a -> b)", "strategy is ignored"),
        ("(RULE c -> d) (RULES a -> b)", "unknown block `RULE`"),
        (
            "(COMMENT (RULES c -> d)) (RULES a -> b)",
            "inside this comment",
        ),
        (
            "REC-SPEC A\nEVAL\nMETA print END-META\nEND-SPEC",
            "script is not run",
        ),
    ] {
        convert(text).exits(0).tells(warning);
    }
}

#[test]
fn an_unused_symbol_keeps_its_arity() {
    let text = "(format TRS) (fun a 0) (fun d 2) (rule a a :cost 1)";
    converts(text, "data term = d(term, term).\n\na -> a.\n");
    let solved = Folder::with("p.ari", text).run(&["solve", "p.ari", "d(a, a, a) = X"]);
    solved.exits(2).tells("declared with 2 arguments");
}

#[test]
fn xtc_is_read() {
    let text = std::fs::read(repository("examples/formats/minus.xml")).unwrap();
    converts(
        text,
        "minus(X, 0) -> X.\nminus(s(X), s(Y)) -> minus(X, Y).\n",
    );

    let x = "<var>x</var>";
    let call = |name: &str, argument: &str| {
        format!("<funapp><name>{name}</name><arg>{argument}</arg></funapp>")
    };
    let problem = |rule: String, rest: &str| {
        format!("<problem><trs><rules><rule>{rule}</rule></rules>{rest}</trs></problem>")
    };
    let sides = format!("<lhs>{}</lhs><rhs>{x}</rhs>", call("&lt;&#62;", x));
    converts(
        problem(
            format!("{sides}<conditions><condition>{sides}</condition></conditions>"),
            "<conditiontype>JOIN</conditiontype>",
        ),
        "semantics rewriting.\n\n'<>'(X) -> X if '<>'(X) = X.\n",
    );

    let a = "<type><basic>a</basic></type>";
    let signature = format!(
        "<higherOrderSignature><functionSymbolTypeInfo><funcDeclaration><name>f</name><typeDeclaration>\
         <type><arrow>{a}{a}</arrow></type>{a}</typeDeclaration></funcDeclaration></functionSymbolTypeInfo>\
         </higherOrderSignature>"
    );
    let left = call(
        "f",
        &format!("<lambda>{x}{a}<application><var>G</var>{x}</application></lambda>"),
    );
    converts(
        problem(
            format!("<lhs>{left}</lhs><rhs>{}</rhs>", call("f", "<var>G</var>")),
            &signature,
        ),
        "f : (a -> a) -> a.\n\nf(\\x1. G(x1)) -> f(G).\n",
    );

    let open = "<funapp><name>s</name><arg>".repeat(50_000);
    let close = "</arg></funapp>".repeat(50_000);
    convert(problem(
        format!("<lhs>{open}{x}{close}</lhs><rhs>{x}</rhs>"),
        "",
    ))
    .exits(0);
}

/// `p(z)` has no rule, `q(z)` compares two such terms, and the condition of `r` fails.
#[test]
fn a_stuck_term_is_its_own_result() {
    let text = "REC-SPEC A SORTS N CONS z : -> N  s : N -> N OPNS p : N -> N  q : N -> N  r : N -> N VARS X : N
        RULES p(s(X)) -> X
        q(X) -> s(z) if p(X) = p(z)
        r(X) -> z if X = z
        EVAL s(p(p(s(z))))  q(z)  r(q(z)) END-SPEC";
    let folder = Folder::with("a.rec", text);
    let solved = folder
        .run(&["solve", "a.rec", "--certs", "out", "--json"])
        .exits(0);
    let values = solved.lines().into_iter().step_by(2);
    let values: Vec<_> = values.map(|line| line["answer"]["Value"].clone()).collect();
    assert_eq!(values, ["s(p(z))", "s(z)", "r(s(z))"]);
    folder
        .run(&[
            "check",
            "out/2-1.json",
            "out/3-1.json",
            "--program",
            "a.rec",
        ])
        .exits(0);
    folder
        .run(&["survey", "a.rec"])
        .exits(0)
        .prints("Value = r(s(z))");
}

#[test]
fn latin_1_and_no_rules_are_no_obstacle() {
    let folder = Folder::with("p.nar", [b"% caf\xe9\n", "a → b.".as_bytes()].concat());
    folder
        .run(&["solve", "p.nar", "a == X"])
        .exits(0)
        .prints("X = b");
    folder.write("p.nar", "");
    folder
        .run(&["solve", "p.nar", "f(X) == f(a)"])
        .exits(0)
        .prints("X = a");
}
