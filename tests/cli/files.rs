//! No output replaces a source, and text stays text.

use crate::common::{ADD, Folder};

#[test]
fn no_output_replaces_an_input_or_a_source() {
    let tested = format!("{ADD}?- add(0, 0) == X.\nexpect X = 0.\n");
    let folder = Folder::with("b.nar", &tested);
    folder.write("a.nar", "% not finished\nf(");
    folder.write("unnamed", ADD);
    folder.write("mine.calc", "calculus mine from lnc.");
    folder.write("lib.rec", "REC-SPEC Lib\nEND-SPEC");
    folder.write("main.rec", "REC-SPEC Main : Lib\nEND-SPEC");
    folder.run(&["solve", "b.nar", "--certs", "."]).exits(0);
    for (command, kept) in [
        ("test --junit a.nar b.nar", "a.nar"),
        ("test --junit unnamed b.nar", "unnamed"),
        ("test --junit mine.calc b.nar", "mine.calc"),
        ("fuzz --calculus lnc --cases 1 --report a.nar", "a.nar"),
        ("convert main.rec -o lib.rec", "lib.rec"),
        ("export 1-1.json --format text -o b.nar", "b.nar"),
        ("export 1-1.json --format binary -o 1-1.json", "1-1.json"),
    ] {
        let before = folder.read(kept);
        let words: Vec<&str> = command.split(' ').collect();
        folder.run(&words).exits(2).tells("which would be lost");
        assert_eq!(folder.read(kept), before);
    }
    // An earlier output is no loss.
    for _ in 0..2 {
        folder.run(&["test", "--junit", "r.xml", "b.nar"]).exits(0);
        folder.run(&["convert", "b.nar", "-o", "c.nar"]).exits(0);
    }
}

#[test]
fn earlier_certificates_are_named_and_kept() {
    let folder = Folder::with("p.nar", ADD);
    let solve = |goal| {
        folder
            .run(&["solve", "p.nar", goal, "--certs", "out"])
            .exits(0)
    };
    assert!(!solve("add(X, Y) == s(0)").stderr.contains("earlier"));
    solve("add(X, Y) == 0").tells("out also holds 1 certificate of an earlier run: 1-2.json");
    assert!(folder.path("out/1-2.json").exists());
}

#[test]
fn no_output_has_a_character_that_a_terminal_obeys() {
    let name = "'a\u{1b}[2J\u{202e}'";
    let program = format!("f(X) -> {name}.\n?- f({name}) == Y.\nexpect Y = b.\n");
    let folder = Folder::with("p.nar", program);
    let mut commands = vec![
        "solve p.nar --trace --certs . --tree t.html".to_owned(),
        "solve p.nar --json --calculus clnc --tree t.dot".to_owned(),
        "test p.nar --junit r.xml".to_owned(),
        "check 1-1.json".to_owned(),
        "analyze p.nar --dot".to_owned(),
        "convert p.nar --lower".to_owned(),
    ];
    for format in ["text", "latex", "dot", "html", "lean", "json"] {
        commands.push(format!("export 1-1.json --format {format}"));
    }
    let is_harmless = |text: &str| !text.contains(['\u{1b}', '\u{202e}']);
    for command in commands {
        let output = folder.run(&Vec::from_iter(command.split(' ')));
        assert!(output.code < 2, "{command}: {}", output.stderr);
        assert!(is_harmless(&(output.stdout + &output.stderr)), "{command}");
    }
    for file in ["t.html", "t.dot", "r.xml", "1-1.json"] {
        assert!(is_harmless(&folder.text(file)), "{file}");
    }
    folder
        .run(&["solve", "p.nar"])
        .prints(r"Y = 'a\u{1b}[2J\u{202e}'");

    let options = r#""options":["\u001b[2J"]"#;
    folder.write(
        "o.json",
        folder.text("1-1.json").replace(r#""options":[]"#, options),
    );
    let checked = folder.run(&["check", "o.json"]).prints(r"\u{1b}[2J");
    assert!(is_harmless(&(checked.stdout + &checked.stderr)));
}
