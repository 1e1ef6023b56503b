//! The exports, judged by the programs that show them: pdflatex, Graphviz and Chromium.

use crate::common::{ADD, Folder, repository};
use crate::export::{an_example_for_each_calculus, certified, export};
use crate::lectures::COIN;

/// Names that are commands in some format, as `.nar` files quote them.
const HOSTILE: [&str; 9] = [
    "'</script><img src=x onerror=alert(1)>'",
    r"'\\input{x}'",
    "'$a_b^c%'",
    r#"'"q" -- `r` ,,'"#,
    "'&amp;#~|'",
    r"'\\N\\l]'",
    "'<!--<script>'",
    "größe",
    r"'it\'s me'",
];

fn hostile() -> Folder {
    let folder = certified(
        &format!("f(X) -> c(X, {}, 'жλ漢😀').", HOSTILE.join(", ")),
        "f(a) == Y_1'",
        "clnc",
    );
    for file in ["tree.html", "tree.dot", "tree.tex"] {
        folder
            .run(&["solve", "p.nar", "f(a) == Y", "--tree", file])
            .exits(0);
    }
    folder
        .run(&["solve", "p.nar", "f(a) == Y", "--certs", "demand"])
        .exits(0);
    for file in ["graphs.html", "graphs.dot", "graphs.tex"] {
        let mut command = vec!["export", "demand/1-1.json", "--part", "graphs", "-o", file];
        command.extend(file.ends_with(".tex").then_some("--standalone"));
        folder.run(&command).exits(0);
    }
    folder
}

/// Line breaks may fall anywhere.
#[track_caller]
fn has_every_name(shown: &str) {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    HOSTILE.iter().for_each(|name| {
        assert!(
            squeezed(shown).contains(&squeezed(name)),
            "{name}:\n{shown}"
        )
    });
}

/// The text of the PDF. Nothing may stick out of a page or a slide.
#[track_caller]
fn pdflatex(folder: &Folder, name: &str) -> String {
    let log = folder.tool(
        "pdflatex",
        &[
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            name,
        ],
    );
    assert!(!log.contains("Overfull"), "{log}");
    folder.tool("pdftotext", &["-raw", &format!("{name}.pdf"), "-"])
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn the_latex_of_every_calculus_fits_a_paper_and_a_talk() {
    let mut paper = String::new();
    let mut talk = String::new();
    let folder = Folder::new();
    for (calculus, (program, goal)) in an_example_for_each_calculus() {
        let own = certified(&program, &goal, calculus);
        paper += &export(&own, "--format latex").exits(0).stdout;
        talk += &export(&own, "--format latex --overlays --steps 1-6 --depth 4")
            .exits(0)
            .stdout;
    }
    for (class, body) in [("article", paper), ("beamer", talk)] {
        let preamble =
            format!("\\documentclass{{{class}}}\\usepackage{{amsmath,amssymb,graphicx,ebproof}}");
        folder.write("body.tex", body);
        folder.write(
            "main.tex",
            format!("{preamble}\\begin{{document}}\\input{{body}}\\end{{document}}"),
        );
        let text = pdflatex(&folder, "main");
        assert!(
            text.contains("NR1") && !text.contains("U+"),
            "a sign has no command:\n{text}"
        );
    }
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn overlays_uncover_a_step_at_a_time() {
    let folder = certified(ADD, "add(0, 0) == X", "clnc");
    export(
        &folder,
        "-o talk.tex --standalone --overlays --part derivation --no-program",
    )
    .exits(0);
    let steps = export(&folder, "").stdout.matches('⇒').count();
    let slides = pdflatex(&folder, "talk");
    let arrows: Vec<usize> = slides
        .split_terminator('\u{c}')
        .map(|slide| slide.matches('⇒').count())
        .collect();
    // Beamer moves what is covered off the page. The goal comes first, and the answer last.
    assert_eq!(arrows, (0..=steps).chain([steps]).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn names_stay_text_in_latex() {
    let folder = hostile();
    for flags in ["", "--overlays", "--brc"] {
        export(&folder, &format!("-o main.tex --standalone {flags}")).exits(0);
        let text = pdflatex(&folder, "main");
        has_every_name(&text);
        assert!(text.contains("U+6F22"), "{text}");
    }
    has_every_name(&pdflatex(&folder, "tree"));
    has_every_name(&pdflatex(&folder, "graphs"));
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn a_search_tree_larger_than_a_page_keeps_every_answer() {
    let folder = Folder::with("p.nar", ADD);
    let solve = ["solve", "p.nar", "add(X, Y) == s^5(0)", "--tree", "t.tex"];
    folder.run(&solve).exits(0);
    // Five is a sum in six ways.
    assert_eq!(folder.text("t.tex").matches("ncnode, ncsolved").count(), 6);
    assert!(pdflatex(&folder, "t").matches('\u{c}').count() > 1);
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn expression_graphs_fit_a_page_and_a_slide() {
    let folder = certified(COIN, "double(double(coin)) == s^4(0)", "demand");
    for flags in ["", "--overlays"] {
        export(
            &folder,
            &format!("-o main.tex --standalone --part graphs {flags}"),
        )
        .exits(0);
        assert!(pdflatex(&folder, "main").contains("solved"));
    }
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn long_wide_and_deep_terms_fit_a_page() {
    let wide = (0..150)
        .map(|i| format!("g(k{i})"))
        .collect::<Vec<_>>()
        .join(", ");
    let deep = format!("{}0{}", "p(q(".repeat(50), "))".repeat(50));
    let long = "name".repeat(100);
    let folder = certified(
        "g(X) -> X.",
        &format!("c({wide}) == X, g({deep}) == Y, g({long}) == Z"),
        "clnc",
    );
    export(&folder, "-o main.tex --standalone --steps 1-9 --depth 30").exits(0);
    assert!(pdflatex(&folder, "main").contains("k149"));
}

/// The text of the picture.
#[track_caller]
fn graphviz(folder: &Folder, name: &str) -> String {
    assert_eq!(folder.tool("dot", &["-Tsvg", name, "-o", "out.svg"]), "");
    let svg = folder.text("out.svg");
    let texts = svg
        .split("<text")
        .skip(1)
        .map(|text| text.split(['>', '<']).nth(1).unwrap());
    texts
        .map(|text| quick_xml::escape::unescape(text).unwrap() + "\n")
        .collect()
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_calculus_and_names_stay_text() {
    for (calculus, (program, goal)) in an_example_for_each_calculus() {
        let folder = certified(&program, &goal, calculus);
        export(&folder, "-o main.dot").exits(0);
        assert!(graphviz(&folder, "main.dot").contains(&format!("Derivation in {calculus}\n")));
    }
    let folder = certified(ADD, "add(s^399(0), 0) == X", "clnc");
    export(&folder, "-o main.dot").exits(0);
    assert!(graphviz(&folder, "main.dot").contains("1999. BD"));
    let folder = hostile();
    export(&folder, "-o main.dot").exits(0);
    has_every_name(&graphviz(&folder, "main.dot"));
    has_every_name(&graphviz(&folder, "tree.dot"));
    has_every_name(&graphviz(&folder, "graphs.dot"));
}

#[track_caller]
fn browse(folder: &Folder, scenario: &str, page: &str) -> String {
    folder.tool(
        "python3",
        &[&repository("tests/browser.py"), scenario, page],
    )
}

#[test]
#[ignore = "needs Chromium, and Playwright for Python"]
fn the_page_steps_by_keyboard_and_links_steps_to_the_proof() {
    let folder = certified(ADD, "add(X, s(0)) == s(s(0))", "clnc");
    export(&folder, "-o page.html").exits(0);
    browse(&folder, "steps", "page.html");
    export(&folder, "-o page.html --part proof").exits(0);
    browse(&folder, "proof", "page.html");
    folder
        .run(&[
            "solve",
            "p.nar",
            "add(X, Y) == s(0)",
            "--calculus",
            "clnc",
            "--tree",
            "tree.html",
        ])
        .exits(0);
    browse(&folder, "tree", "tree.html");
    let folder = certified(ADD, &format!("X == c({})", ["k"; 40].join(", ")), "clnc");
    export(&folder, "-o page.html").exits(0);
    browse(&folder, "names", "page.html");
}

#[test]
#[ignore = "needs Chromium, and Playwright for Python"]
fn a_page_of_100_000_steps_draws_only_what_is_near() {
    let folder = certified(ADD, "add(s^25000(0), 0) == X", "clnc");
    export(&folder, "-o page.html").exits(0);
    browse(&folder, "large", "page.html");
}

#[test]
#[ignore = "needs Chromium, and Playwright for Python"]
fn names_stay_text_in_a_page() {
    let folder = hostile();
    export(&folder, "-o page.html").exits(0);
    has_every_name(&browse(&folder, "text", "page.html"));
    has_every_name(&browse(&folder, "text", "tree.html"));
    has_every_name(&browse(&folder, "text", "graphs.html"));
}
