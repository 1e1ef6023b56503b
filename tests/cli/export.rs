//! `export`, as far as no other tool is needed to judge it.

use std::collections::BTreeMap;

use narrowcert::calculi::{Input, Options, all};
use narrowcert::syntax::Program;
use serde_json::Value;

use crate::common::{ADD, Folder, Output, repository};

/// A folder with `p.nar`, and in `1-1.json` the certificate of a goal's first answer.
pub fn certified(program: &str, goal: &str, calculus: &str) -> Folder {
    let folder = Folder::with("p.nar", program);
    folder
        .run(&[
            "solve",
            "p.nar",
            goal,
            "--calculus",
            calculus,
            "--answers",
            "1",
            "--certs",
            ".",
        ])
        .exits(0);
    folder
}

pub fn export(folder: &Folder, flags: &str) -> Output {
    folder.run(
        &["export", "1-1.json"]
            .into_iter()
            .chain(flags.split_whitespace())
            .collect::<Vec<_>>(),
    )
}

/// For each calculus that takes one, the program and the goal of the papers' example with the longest derivation
/// that a short search finds.
pub fn an_example_for_each_calculus() -> BTreeMap<&'static str, (String, String)> {
    let mut best = BTreeMap::new();
    let mut options = Options::default();
    options.max_steps = Some(150);
    let files = walkdir::WalkDir::new(repository("papers-examples"))
        .sort_by_file_name()
        .into_iter()
        .flatten();
    for path in files
        .map(|file| file.into_path())
        .filter(|path| path.extension().is_some_and(|it| it == "nar"))
    {
        let file = Program::load(&path).unwrap();
        for goal in file.goals() {
            for task in Input::new(&file, Some(goal))
                .unwrap()
                .every_task(&options)
                .into_iter()
                .flat_map(|it| it.1)
            {
                let Some(Ok(answer)) = task.search().ok().and_then(|mut search| search.next())
                else {
                    continue;
                };
                let found = (
                    answer.steps(),
                    (file.source().text().to_owned(), goal.text().to_owned()),
                );
                let known = best
                    .entry(task.calculus.description().name)
                    .or_insert(found.clone());
                *known = found.max(known.clone());
            }
        }
    }
    for description in all()
        .map(|calculus| calculus.description())
        .filter(|it| !it.planted)
    {
        assert!(
            best.contains_key(description.name),
            "no example has an answer in {}",
            description.name
        );
    }
    best.into_iter()
        .map(|(name, (_, example))| (name, example))
        .collect()
}

#[test]
fn every_calculus_exports_its_trace_and_its_proof() {
    for (calculus, (program, goal)) in an_example_for_each_calculus() {
        let folder = certified(&program, &goal, calculus);
        let flags = [
            "solve",
            "p.nar",
            &goal,
            "--calculus",
            calculus,
            "--answers",
            "1",
            "--trace",
            "--json",
        ];
        assert_eq!(
            export(&folder, "--no-program").exits(0).stdout,
            folder.run(&flags).lines()[0]["trace"],
            "{calculus}"
        );
        let proof = export(&folder, "--part proof").exits(0).stdout;
        assert!(
            !proof.contains('#') && !proof.contains('?'),
            "a term of {calculus} has no name:\n{proof}"
        );
        let inferences = proof.matches("   by ").count();
        assert_eq!(
            export(&folder, "--format dot --part proof --unfold")
                .exits(0)
                .stdout
                .matches("\\n(")
                .count(),
            inferences
        );
        assert!(
            export(&folder, "--format latex --unfold")
                .exits(0)
                .stdout
                .matches("\\infer{")
                .count()
                >= inferences
        );
        let page = data(&export(&folder, "--format html").exits(0).stdout);
        assert_eq!(page["proof"]["steps"].as_array().unwrap().len(), inferences);
    }
}

fn data(page: &str) -> Value {
    let json = page
        .split_once("id=\"data\">")
        .unwrap()
        .1
        .split_once("</script>")
        .unwrap()
        .0;
    serde_json::from_str(json).unwrap()
}

/// GORC has one proof of this statement, and Prop. 4.1 of González-Moreno et al. says what becomes of each step.
#[test]
fn outer_reduction_is_four_steps_of_brc() {
    let folder = certified(
        "f(X, Z) -> c(X) if X == X.",
        "f(Y, f(a, a)) == c(Y)",
        "clnc",
    );
    let words = |flags| {
        export(&folder, flags)
            .exits(0)
            .stdout
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    let gorc = words("--part proof");
    let brc = words("--format brc");
    let number = |proof: &str, fact: &str| {
        let before = proof
            .split_once(&format!(" {fact} by"))
            .unwrap_or_else(|| panic!("{fact}: {proof}"))
            .0;
        before.rsplit(' ').next().unwrap().to_owned()
    };
    let follows = |proof: &str, fact: &str, rule: &str, premises: &[&str]| {
        let premises: Vec<String> = premises
            .iter()
            .map(|premise| number(proof, premise))
            .collect();
        let from = if premises.is_empty() {
            String::new()
        } else {
            format!(" from {}", premises.join(", "))
        };
        assert!(
            proof.contains(&format!(" {fact} by {rule}{from}")),
            "{fact} by {rule}{from}: {proof}"
        );
    };
    let call = "f(Y, f(a, a)) → c(Y)";
    follows(
        &gorc,
        call,
        "OR, rule 1",
        &["Y → Y", "f(a, a) → ⊥", "Y ⋈ Y", "c(Y) → c(Y)"],
    );
    follows(&brc, "Y → Y", "RF", &[]);
    follows(&brc, "f(a, a) → ⊥", "B", &[]);
    follows(&brc, "c(Y) → c(Y)", "MN", &["Y → Y"]);
    follows(
        &brc,
        "f(Y, f(a, a)) → f(Y, ⊥)",
        "MN",
        &["Y → Y", "f(a, a) → ⊥"],
    );
    follows(&brc, "f(Y, ⊥) → c(Y)", "R, rule 1", &["Y ⋈ Y"]);
    follows(
        &brc,
        "f(Y, ⊥) → c(Y)",
        "TR",
        &["f(Y, ⊥) → c(Y)", "c(Y) → c(Y)"],
    );
    assert!(brc.contains(&format!(
        "{call} by TR from {}",
        number(&brc, "f(Y, f(a, a)) → f(Y, ⊥)")
    )));
    follows(&brc, "f(Y, f(a, a)) ⋈ c(Y)", "J", &[call, "c(Y) → c(Y)"]);
    assert_eq!(
        brc.matches(" by ").count(),
        gorc.matches(" by ").count() + 3
    );
    export(&certified(ADD, "add(0, 0) = 0", "lnc"), "--format brc")
        .exits(2)
        .tells("this one is in conversion");
}

#[test]
fn a_fact_under_an_abstraction_has_its_binders_names() {
    let folder = certified(
        "f(X) -> X.",
        r"(\x y. c(y, f(x))) |> (\x y. c(y, x))",
        "ln1",
    );
    export(&folder, "--part proof")
        .exits(0)
        .prints(") f(x) →* x ")
        .prints(r"\y. c(y, f(x)) →* \y. c(y, x)");
}

#[test]
fn a_narrowed_export_keeps_numbers_and_names() {
    let folder = certified(ADD, "add(X, s(0)) == s^3(0)", "clnc");
    let whole = export(&folder, "").stdout;
    let part = export(&folder, "--steps 10-11").exits(0).stdout;
    assert!(
        part.lines().count() == 5 && part.contains("  10 ⇒") && whole.contains(&part),
        "{part}"
    );
    let proof = export(&folder, "--part proof").stdout;
    let top = export(&folder, "--depth 1").exits(0).stdout;
    assert!(
        top.lines().count() == 1 && top.contains("add(s(s(0)), s(0)) ⋈ s(s(s(0)))   by J"),
        "{top}"
    );
    let line = proof
        .lines()
        .find(|line| line.contains(") add(0, s(0)) → s(0)"))
        .unwrap();
    let root = line.trim().split(['(', ')']).nth(1).unwrap();
    let below = export(&folder, &format!("--root {root} --no-program"))
        .exits(0)
        .stdout;
    // The call, and `0` and `s(0)` as their own values.
    assert!(
        below.lines().count() == 3 && below.contains(&format!("({root}) add(0, s(0))")),
        "{below}"
    );
    export(&folder, "--steps 99")
        .exits(2)
        .tells("the derivation ends at step");
    export(&folder, "--root 99")
        .exits(2)
        .tells("the proof ends at step");
    export(&folder, "--steps 0-3")
        .exits(2)
        .tells("count from 1");
    export(&folder, "--steps 1 --part proof")
        .exits(2)
        .tells("--steps is for the derivation");
    export(&folder, "--format json --depth 1")
        .exits(2)
        .tells("are for text, latex, dot and html");
    export(&folder, "--overlays")
        .exits(2)
        .tells("are for --format latex");
}

#[test]
fn too_much_is_refused_with_the_flag_that_narrows_it_and_no_file_is_lost() {
    let folder = certified(ADD, "add(s^1500(0), 0) == X", "clnc");
    folder.write("mine.tex", "mine");
    export(&folder, "-o mine.tex")
        .exits(2)
        .tells("--steps 1-2000");
    export(&folder, "-o mine.tex --part proof --unfold")
        .exits(2)
        .tells("--depth N or --root STEP");
    export(&folder, "-o mine.tex --overlays --steps 1-201")
        .exits(2)
        .tells("--steps 1-200");
    assert_eq!(folder.read("mine.tex"), b"mine");
    export(&folder, "-o mine.tex --steps 1-2000 --depth 5").exits(0);
    assert!(folder.text("mine.tex").contains("\\hypo{\\vdots}"));
    export(&folder, "-o 1-1.json --format html")
        .exits(2)
        .tells("would be lost");
    export(&folder, "-o proof.pdf")
        .exits(2)
        .tells("no format ends in .pdf");
    export(&folder, "-o missing/proof.txt")
        .exits(2)
        .tells("cannot write missing/proof.txt");
    folder
        .run(&["convert", "p.nar", "--lower", "-o", "./p.nar"])
        .exits(2)
        .tells("would be lost");
}

#[test]
fn a_shared_term_is_named_so_that_an_export_grows_with_the_proof() {
    let program = "grow(0, T) -> T. grow(s(N), T) -> grow(N, node(T, T)). ok(node(L, R)) -> true.";
    let sizes = |height: usize| {
        let folder = certified(
            program,
            &format!("ok(grow(s^{height}(0), leaf)) == true"),
            "clnc",
        );
        export(&folder, "--part both")
            .exits(0)
            .prints("where t₁ = node(")
            .prints("where e₁ = node(");
        ["text --part both", "latex", "dot", "html"]
            .map(|it| export(&folder, &format!("--format {it}")).stdout.len())
    };
    // Written out, the term would have 2⁸⁰ leaves.
    sizes(40)
        .into_iter()
        .zip(sizes(80))
        .for_each(|(small, large)| assert!(large < 3 * small, "{small}, {large}"));
}

#[test]
fn what_the_kernel_rejects_is_never_shown_as_proved() {
    let folder = certified(ADD, "add(s(0), 0) == X", "clnc");
    let right: Value = serde_json::from_slice(&folder.read("1-1.json")).unwrap();
    let change = |change: &dyn Fn(&mut Value)| {
        let mut certificate = right.clone();
        change(&mut certificate);
        folder.write("1-1.json", certificate.to_string());
    };
    change(&|certificate| certificate["answer"] = serde_json::json!([]));
    export(&folder, "-o new.html")
        .exits(1)
        .tells("the kernel rejects the certificate");
    assert!(!folder.path("new.html").exists());
    change(&|certificate| certificate["derivation"]["calculus"] = "theirs".into());
    export(&folder, "")
        .exits(0)
        .tells("only the proof is shown")
        .prints("by J");
    export(&folder, "--part derivation")
        .exits(2)
        .tells("\"theirs\" is not known");
    change(&|certificate| certificate["derivation"]["labels"][0] = "DC1".into());
    export(&folder, "")
        .exits(1)
        .tells("does not replay")
        .tells("--part proof");

    let errata = repository("papers-examples/errata/nmi-dvs.nar");
    folder
        .run(&[
            "solve",
            &errata,
            "--calculus",
            "nca-s",
            "--as-printed",
            "--certs",
            ".",
        ])
        .exits(4);
    folder.write("1-1.json", folder.read("1-rejected-1.json"));
    for format in ["text", "latex", "dot", "html"] {
        let output = export(&folder, &format!("--format {format}"))
            .exits(1)
            .tells("rejects the proof at step");
        assert!(
            output.stdout.contains("rejects") && !output.stdout.contains("{Answer}"),
            "{format}"
        );
    }
}

#[test]
fn the_two_encodings_convert_to_each_other() {
    let folder = certified(ADD, "add(X, X) = s(s(0))", "lnc");
    export(&folder, "-o small.ncb").exits(0);
    assert_eq!(
        folder
            .run(&["export", "small.ncb", "--format", "json"])
            .exits(0)
            .stdout,
        folder.text("1-1.json")
    );
    assert_eq!(
        folder
            .feed(&["export", "-"], &folder.read("small.ncb"))
            .stdout,
        export(&folder, "").stdout
    );
}

#[test]
fn a_lean_export_that_is_too_large_is_refused() {
    let folder = certified(ADD, "add(s^40000(0), 0) == X", "demand");
    export(&folder, "--format lean")
        .exits(2)
        .tells("check --verified");
}

#[test]
fn each_format_of_a_small_answer() {
    let folder = certified(
        "coin -> a.  coin -> b.  id(X) -> X.",
        "id(coin) == R",
        "clnc",
    );
    for format in ["text", "latex", "dot"] {
        let output = export(&folder, &format!("--format {format} --part both"));
        insta::assert_snapshot!(format, output.exits(0).stdout);
    }
    insta::assert_snapshot!("lean", export(&folder, "--format lean").exits(0).stdout);
    // The rest of the page is the same for every certificate.
    let page = export(&folder, "--format html").exits(0).stdout;
    insta::assert_snapshot!("html", data(&page).to_string());

    folder
        .run(&["solve", "p.nar", "coin == b", "--tree", "t.dot"])
        .exits(0);
    insta::assert_snapshot!("search_tree", folder.text("t.dot"));
    let trees = Folder::with("p.nar", ADD).run(&["analyze", "p.nar", "--dot"]);
    insta::assert_snapshot!("definitional_tree", trees.exits(0).stdout);
}
