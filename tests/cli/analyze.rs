//! `analyze` and `calculi`.

use crate::common::{Folder, Output, repository};

fn analyze(program: &str, flags: &[&str]) -> Output {
    Folder::with("p.nar", program)
        .run(&[&["analyze", "p.nar"], flags].concat())
        .exits(0)
}

#[test]
fn each_class_is_decided_with_the_rule_at_fault() {
    for (program, class, verdict) in [
        (
            "e(X, X) -> a.",
            "left-linear",
            "no: rule 1 is not left-linear: X occurs twice",
        ),
        ("a -> b. f(a) -> b.", "constructor-based", "no: rule 2"),
        (
            "a -> b. f(c(a)) -> b.",
            "non-overlapping",
            "no: rule 1 overlaps a part of rule 2",
        ),
        (
            "f(f(X)) -> a.",
            "non-overlapping",
            "no: rule 1 overlaps a part of rule 1",
        ),
        // The occurs check keeps these two apart.
        ("f(X, X) -> a. f(X, s(X)) -> b.", "non-overlapping", "yes"),
        (
            "f(X) -> Y.",
            "no extra variables",
            "no: rule 1 has an extra variable: Y",
        ),
        ("f(X) -> Y.", "confluent", "no: the rules are not confluent"),
        (
            "f(X, X) -> a. c -> g(c).",
            "confluent",
            "confluence is unknown",
        ),
        // Berry's function is orthogonal but not sequential.
        (
            "f(a, b, X) -> c. f(X, a, b) -> c. f(b, X, a) -> c.",
            "orthogonal",
            "yes",
        ),
        (
            "f(a, b, X) -> c. f(X, a, b) -> c. f(b, X, a) -> c.",
            "inductively sequential",
            "no: f is not",
        ),
        ("c -> a. c -> b.", "inductively sequential", "no: c is not"),
        (
            "c -> a. c -> b.",
            "overlapping inductively sequential",
            "yes",
        ),
        ("f(\\x. H) -> a.", "fully extended", "no: rule 1"),
        (
            "f(\\x. c(F(x))) -> a. f(\\x. G(x)) -> b.",
            "non-overlapping",
            "no: rules 1 and 2 overlap",
        ),
        (
            "f(\\x. c(F(x))) -> a. f(\\x. x) -> b.",
            "non-overlapping",
            "yes",
        ),
    ] {
        analyze(program, &[]).prints(&format!("  {class:36}{verdict}"));
    }
}

#[test]
fn the_call_graph_groups_mutual_recursion() {
    let output = analyze(
        "even(0) -> t. even(s(X)) -> odd(X). odd(s(X)) -> even(X). main -> a if even(0) == t.",
        &[],
    );
    output.prints(
        "  even calls odd (mutually recursive)\n  odd calls even (mutually recursive)\n  main calls even\n",
    );
}

#[test]
fn the_tree_and_the_case_rule_of_leq_are_the_papers() {
    // Hanus and Prehofer 1999, §3 and §3.2.
    let rule = "  X1 <= X2 -> case X1 of
    0 : true
    s(X3) : case X2 of
      0 : false
      s(X4) : X3 <= X4
";
    let output = Folder::new()
        .run(&[
            "analyze",
            &repository("papers-examples/hanus-prehofer/leq.nar"),
        ])
        .exits(0);
    output
        .prints(rule)
        .prints("    s(X3) <= X2    % branch on X2\n")
        .prints("needed, lnt, lnt-ho");
}

#[test]
fn a_function_without_a_tree_shows_the_rules_in_conflict() {
    let output = analyze("f(a, X, Y) -> a. f(b, t, Y) -> t. f(b, X, t) -> t.", &[]);
    output.prints("inspected by all of\n  rule 2: f(b, t, Y) -> t\n  rule 3: f(b, X, t) -> t\n");
}

#[test]
fn the_transformed_program_is_linear_and_unconditional() {
    // Marin, Kutsia and Dundua 2016, §2.
    let output = analyze(
        "f(c(X, c(X, Y))) -> Z if f(c(X, Y)) == Z.",
        &["--transformed"],
    );
    output.prints(
        "f(c(X_1, c(X_2, Y_3))) -> if('≈'(f(c(X, Y)), Z) && '≈'(X_1, X) && '≈'(X_2, X) && '≈'(Y_3, Y), Z).",
    );
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_trees_with_names_as_text() {
    let folder = Folder::with(
        "trees.dot",
        analyze(r#"f('a"];b') -> '<x>&amp;'. f(c(\x. x)) -> a."#, &["--dot"]).stdout,
    );
    let svg = std::process::Command::new("dot")
        .arg("-Tsvg")
        .arg(folder.path("trees.dot"))
        .output()
        .unwrap();
    let svg = String::from_utf8(svg.stdout).unwrap();
    assert_eq!(svg.matches("class=\"node\"").count(), 4);
    assert!(
        svg.contains("&lt;x&gt;&amp;amp;") && svg.contains("c(\\x. x)"),
        "{svg}"
    );
}

#[test]
fn calculi_lists_the_papers_labels() {
    let lines = Folder::new()
        .run(&["calculi", "lnc", "nca", "lnca", "--json"])
        .exits(0)
        .lines();
    let labels = |line: usize| {
        lines[line]["rules"]
            .as_array()
            .unwrap()
            .iter()
            .map(|rule| rule["label"].as_str().unwrap())
            .collect::<String>()
    };
    assert_eq!(
        [0, 1, 2].map(labels),
        [
            "[o][i][d][v][t]",
            "[ona][onv][da][dv][v]",
            "[of][ov][if][iv][df][dv][vf][vv]"
        ]
    );
    Folder::new()
        .run(&["calculi"])
        .exits(0)
        .prints("clnc: ")
        .prints("Marin 2000, Fig. 3.1");
}
