//! What an export needs to stand on a slide by itself. `rendering.rs` has the tests that draw it.

use crate::common::{ADD, Folder};
use crate::export::{certified, export};

/// González-Moreno et al., §1.
pub const COIN: &str = "add(0, Y) -> Y.\nadd(s(X), Y) -> s(add(X, Y)).\n\
    coin -> 0.\ncoin -> s(0).\ndouble(X) -> add(X, X).\n";
const LAST: &str = "app([], Ys) -> Ys.\napp([X | Xs], Ys) -> [X | app(Xs, Ys)].\n\
    last(L) -> X if app(Ys, [X]) == L.\n";

#[test]
fn a_step_shows_the_conditions_of_its_rule() {
    let variant = "last(L1) → X1 if app(Ys1, [X1]) ⋈ L1";
    let folder = certified(LAST, "last([a]) == R", "clnc");
    export(&folder, "").exits(0).prints(variant);
    // Without the program, only the variant has an `if`.
    for format in ["latex", "dot", "html"] {
        let flags = format!("--format {format} --steps 1 --no-program");
        let word = if format == "latex" {
            "if\\ "
        } else {
            " if app("
        };
        export(&folder, &flags).exits(0).prints(word);
    }
    export(&certified(LAST, "last([a]) == R", "demand"), "")
        .exits(0)
        .prints("last([a]) → a if app([], [a]) ⋈ [a]");
}

#[test]
fn an_export_that_names_a_rule_lists_the_program() {
    let folder = certified(COIN, "double(0) == R", "clnc");
    for format in ["text", "latex", "dot", "html"] {
        for part in ["derivation", "proof"] {
            // The goal has no use for `coin`, so only the list has it.
            let flags = format!("--format {format} --part {part}");
            export(&folder, &flags).exits(0).prints("coin");
            let bare = export(&folder, &format!("{flags} --no-program")).exits(0);
            assert!(!bare.stdout.contains("coin"), "{flags}");
        }
    }
    export(&folder, "").prints("rule 5: double(X) → add(X, X)\n");
    for file in ["t.dot", "t.html", "t.tex"] {
        folder
            .run(&["solve", "p.nar", "double(0) == R", "--tree", file])
            .exits(0);
        assert!(folder.text(file).contains("coin"), "{file}");
    }
    let no_rule = export(&certified(COIN, "s(0) == R", "clnc"), "").exits(0);
    assert!(!no_rule.stdout.contains("rule"));
}

#[test]
fn of_a_long_program_only_the_named_rules_are_listed() {
    let facts: String = (1..=30).map(|n| format!("f(c{n}) -> a.\n")).collect();
    let text = export(&certified(&facts, "f(c27) == R", "clnc"), "").stdout;
    assert!(text.starts_with("rule 27: f(c27) → a\n\n"), "{text}");
}

#[test]
fn a_proof_tree_folds_what_holds_without_a_rule() {
    let folder = certified(COIN, "double(coin) == R", "clnc");
    let tree = |flags: &str| {
        let flags = format!("--format dot --part proof --no-program {flags}");
        export(&folder, &flags).exits(0).stdout
    };
    assert!(tree("--unfold").contains("0 → 0"));
    let folded = tree("");
    assert!(!folded.contains("0 → 0") && folded.contains("t → t are left out"));
    for fact in ["double(coin) → 0", "coin → 0", "add(0, 0) → 0"] {
        assert!(folded.contains(&format!("\"{fact}")), "{fact}:\n{folded}");
    }
}

#[test]
fn frames_are_filled_evenly() {
    for length in 2..9 {
        let folder = certified(ADD, &format!("add(s^{length}(0), 0) == R"), "clnc");
        let talk = export(
            &folder,
            "--format latex --overlays --part derivation --no-program",
        )
        .stdout;
        let frames = talk.split("\\begin{frame}").skip(1);
        let steps: Vec<usize> = frames.map(|it| it.matches("\\onslide").count()).collect();
        let [least, most] = [steps.iter().min(), steps.iter().max()].map(Option::unwrap);
        assert!(2 * least >= *most, "{steps:?}");
    }
}

/// Each picture of a DOT export as its edges, `from>to` by their labels. `*` marks the redex and `&` a shared node.
fn graphs(folder: &Folder, flags: &str) -> Vec<String> {
    let dot = export(folder, &format!("--format dot --part graphs {flags}"))
        .exits(0)
        .stdout;
    let edges = |cluster: &str| {
        let name = |node: &str| {
            let line = cluster
                .lines()
                .find(|it| it.trim().starts_with(&format!("{node} [")))
                .unwrap();
            let label = line.split('"').nth(1).unwrap().trim_end_matches("\\n");
            let redex = if line.contains("fillcolor") { "*" } else { "" };
            let shared = if line.contains("penwidth") { "&" } else { "" };
            format!("{label}{redex}{shared}")
        };
        let edges = cluster
            .lines()
            .filter_map(|line| line.trim().split_once(" -> "));
        Vec::from_iter(edges.map(|(from, to)| format!("{}>{}", name(from), name(to)))).join(" ")
    };
    dot.split("subgraph").skip(1).map(edges).collect()
}

/// Call-time choice: both arguments of `add` are one `coin`, which is rewritten once.
#[test]
fn the_graphs_of_demand_show_what_is_shared() {
    let folder = certified(COIN, "double(coin) == 0", "demand");
    let expected = [
        "⋈>double* ⋈>0 double*>coin",
        "⋈>add ⋈>0 add>coin*& add>coin*&",
        "⋈>add* ⋈>0 add*>0& add*>0&",
        "⋈>0 ⋈>0",
    ];
    assert_eq!(graphs(&folder, ""), expected);
    assert_eq!(graphs(&folder, "--steps 2"), expected[1..3]);
    export(&folder, "--part graphs")
        .exits(2)
        .tells("LaTeX, DOT and HTML");
    let other = certified(COIN, "double(coin) == 0", "clnc");
    export(&other, "--part graphs --format dot")
        .exits(2)
        .tells("demand");
}

#[test]
fn the_graphs_show_conditions_and_bindings() {
    let pictures = graphs(&certified(LAST, "last([a, b]) == R", "demand"), "");
    assert!(pictures[1].contains("⋈>app*"), "{pictures:?}");
    assert!(pictures.last().unwrap().contains("R>b"), "{pictures:?}");
}

#[test]
fn the_graphs_of_a_lowered_program_have_no_generated_name() {
    let program = "import prelude.\ntwice(F, X) -> F(F(X)).";
    let folder = certified(program, "let C = 0 ? 1 in twice((+ C), 5)", "demand");
    let pictures = graphs(&folder, "").join("\n");
    assert!(
        pictures.contains("(+ ·)&") && !pictures.contains('§'),
        "{pictures}"
    );
}
