//! Curry programs. The expected values follow from the modules in `examples/curry/` by Curry's own rules.

use std::collections::BTreeSet;

use crate::common::{Folder, Output, repository};

const MODULES: [&str; 3] = ["Prelude", "Sorting", "Features"];

/// A folder with the example modules, from a folder of the repository.
fn with_modules(from: &str, extension: &str) -> Folder {
    let folder = Folder::new();
    for module in MODULES {
        let name = format!("{module}.{extension}");
        let path = repository(&format!("{from}/{name}"));
        folder.write(&name, std::fs::read(path).unwrap());
    }
    folder
}

fn flat() -> Folder {
    with_modules("examples/curry/flat", "fcy")
}

fn run_with(folder: &Folder, arguments: &[&str], variables: &[(&str, &str)]) -> Output {
    let mut command = folder.command(arguments);
    let output = command.envs(variables.iter().copied()).output().unwrap();
    Output {
        code: output.status.code().unwrap_or(-1),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// The answers that a run prints, each of which must be checked.
fn answers(output: &Output) -> BTreeSet<&str> {
    let lines = output
        .stdout
        .lines()
        .filter_map(|it| it.split_once("    % "));
    let checked = lines.inspect(|(_, remarks)| assert!(remarks.starts_with("checked")));
    checked.map(|(answer, _)| answer).collect()
}

const VALUES: [(&str, &[&str]); 20] = [
    ("shared", &["(0,7)", "(2,7)"]),
    ("aliased [coin, 5]", &["[[0,5],[5]]", "[[1,5],[5]]"]),
    ("digit (-3)", &[r"'\n'"]),
    ("digit 1", &[]),
    ("digit n where n free", &["{n=0} 'z'", r"{n=-3} '\n'"]),
    ("higher", &["[1 :+ (-3),4 :+ 3]"]),
    ("arithmetic", &["[-2,-4,1,18446744073709551616]"]),
    ("overloaded", &["42"]),
    ("lazyNewtype", &["True"]),
    ("strict 0", &["True"]),
    ("strict 1", &[]),
    ("strict 2", &[]),
    ("both m n where m, n free", &["{m=S O, n=O} True"]),
    ("True & False", &[]),
    ("orders", &["[1,2]", "[2,1]"]),
    (
        "shown",
        &[r#"["-120","'\\''","\"\\\"\\SO\\&H\\200\\&1\\t\""]"#],
    ),
    (
        "readBack",
        &[r#"([(42,"x")],[('\n',"!")],[("a\SOHA1","?")])"#],
    ),
    ("Wrapped [1]", &["Wrapped [1]"]),
    ("S", &["S"]),
    ("(O : xs, ()) where xs free", &["{xs=xs} (O : xs,())"]),
];

fn has_the_values(folder: &Folder, file: &str) {
    for (goal, expected) in VALUES {
        let output = folder.run(&["solve", file, goal, "--complete", "--strict"]);
        let output = output.exits(i32::from(expected.is_empty()));
        let output = output.prints("proved complete");
        assert_eq!(
            answers(&output),
            BTreeSet::from_iter(expected.iter().copied()),
            "{goal}"
        );
    }
}

#[test]
fn each_form_and_each_primitive_has_its_value() {
    has_the_values(&flat(), "Features.fcy");
}

#[test]
fn main_is_the_goal_and_its_value_is_under_value() {
    let output = flat().run(&["solve", "Sorting.fcy", "--json"]).exits(0);
    assert_eq!(output.lines()[0]["answer"]["Value"], "[-1,2,3]");
    assert_eq!(output.lines()[0]["checked"], true);
    let output = flat().run(&["solve", "Features.fcy"]);
    output.exits(2).tells("has no `main`");
}

#[test]
fn a_run_warns_where_curry_differs() {
    for (goal, value, warning) in [
        (
            "final [1, 2]",
            "2",
            "`Features.final` has a functional pattern",
        ),
        (
            "ones",
            "[1,2,1,2,1]",
            "`Features.ones` has a recursive `let`",
        ),
        (
            "rigid n where n free",
            "{n=O} True",
            "guard of `Features.rigid`",
        ),
        (
            "successor n where n free",
            "{n=3} True",
            "operation on integers",
        ),
        (
            "forced b where b free",
            "{b=True} True",
            "`seq` or `$!` has narrowed",
        ),
        (
            "waits n where n free",
            "{n=O} True",
            "calls `ensureNotFree`",
        ),
        ("twice", "True", "1 duplicate"),
        ("stops", "1", "`error` has been called"),
    ] {
        let output = flat().run(&[
            "solve",
            "Features.fcy",
            goal,
            "--max-steps",
            "10000",
            "--all",
        ]);
        let output = output.exits(0).tells(warning);
        assert!(answers(&output).contains(value), "{}", output.stdout);
    }
    // The same functions do not differ on values.
    for goal in ["rigid O", "successor 3", "forced True", "waits O"] {
        flat()
            .run(&["solve", "Features.fcy", goal, "--strict"])
            .exits(0);
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (goal, cause) in [
        (
            "floating",
            "`Prelude.prim_intToFloat`, by way of `Features.floating`",
        ),
        (
            "greeting",
            "`Prelude.putStr`, by way of `Features.greeting`: I/O",
        ),
        ("[1.5]", "floats are not supported"),
        ("permute [1] ++ sorted []", "`sorted` is overloaded"),
    ] {
        flat()
            .run(&["solve", "Features.fcy", goal])
            .exits(2)
            .tells(cause);
    }
}

#[test]
fn a_certificate_is_held_against_the_modules() {
    let folder = flat();
    let goal = "splits xs ys where xs, ys free";
    let flags = ["--complete", "--trace", "--certs", "out"];
    let solved = folder.run(&[&["solve", "Sorting.fcy", goal], &flags[..]].concat());
    assert!(
        !solved
            .exits(0)
            .prints("Sorting.splits")
            .stdout
            .contains('§')
    );
    for certificate in ["out/1-2.json", "out/1-all.json"] {
        let check = ["check", certificate, "--program", "Sorting.fcy"];
        folder.run(&check).exits(0).prints("splits xs ys");
        folder
            .run(&[&check[..], &["--goal", goal]].concat())
            .exits(0);
        folder
            .run(&[&check[..], &["--goal", "main"]].concat())
            .exits(1);
    }
    for format in ["text", "latex", "html", "dot"] {
        let output = folder.run(&["export", "out/1-2.json", "--format", format]);
        assert!(!output.exits(0).stdout.contains('§'));
    }
    let other = folder.text("Sorting.fcy").replace("Intc 2", "Intc 5");
    folder.write("Sorting.fcy", other);
    let output = folder.run(&["check", "out/1-2.json", "--program", "Sorting.fcy"]);
    output.exits(1).prints("another program");
}

#[test]
fn certify_finds_the_wrong_and_the_missing_values() {
    let folder = flat();
    let goal = "splits xs ys where xs, ys free";
    let certify = |text: &str| {
        folder.write("values.txt", text);
        folder.run(&[
            "certify",
            "Sorting.fcy",
            goal,
            "--from",
            "values.txt",
            "--complete",
        ])
    };
    let pakcs =
        "{xs=[], ys=[1,2]} True\n{xs=[1], ys=[2]} True\n{xs=[1,2], ys=[]} True\nNo more values.\n";
    certify(pakcs)
        .exits(0)
        .prints("no answer is missing: proved");
    certify(&pakcs.replace('=', " = ").replace('\n', "\r\n")).exits(0);
    certify(&folder.run(&["solve", "Sorting.fcy", goal]).stdout).exits(0);
    certify(&folder.run(&["solve", "Sorting.fcy", goal, "--json"]).stdout).exits(0);
    certify(&pakcs.replace("[1], ys=[2]", "[2], ys=[1]"))
        .exits(1)
        .prints("{xs=[2], ys=[1]} True    % WRONG")
        .prints("xs = [1], ys = [2], Value = True    % MISSING");
    certify("*** No value found!\n").exits(1).prints("MISSING");
    certify("{xs=[], ys=[1,2} True")
        .exits(2)
        .tells("values.txt:1");
}

#[test]
fn imports_are_found_in_the_usual_places() {
    for place in ["lib", "lib/.curry", "lib/.curry/pakcs-3.4.1", ".curry"] {
        let folder = flat();
        std::fs::create_dir_all(folder.path(place)).unwrap();
        let moved = folder.path(place).join("Prelude.fcy");
        std::fs::rename(folder.path("Prelude.fcy"), moved).unwrap();
        let solve = |path| run_with(&folder, &["solve", "Sorting.fcy"], &[("CURRYPATH", path)]);
        solve("lib").exits(0);
        if place != ".curry" {
            let refused = solve("").exits(2).tells("`Prelude`: set CURRYPATH");
            assert_eq!(refused.stderr.lines().count(), 1);
        }
    }
}

#[test]
fn a_damaged_module_gets_place_and_cause() {
    let folder = flat();
    let whole = folder.text("Sorting.fcy");
    for length in (8..whole.len()).step_by(97) {
        folder.write("Cut.fcy", &whole[..length]);
        folder
            .run(&["solve", "Cut.fcy"])
            .exits(2)
            .tells("Cut.fcy:1:");
    }
    for (from, to, cause) in [
        ("[(0,KStar)]", "[0]", "another version of FlatCurry"),
        ("(Var 2)", "(Var 99)", "nothing binds the variable 99"),
        (
            r#"("Prelude","apply")"#,
            r#"("Prelude","gone")"#,
            "`Prelude.gone`",
        ),
        (
            r#"(Pattern ("Prelude","[]") [])"#,
            r#"(Pattern ("Prelude","[]") [7])"#,
            "`Prelude.[]`",
        ),
    ] {
        assert!(whole.contains(from));
        folder.write("Bad.fcy", whole.replace(from, to));
        folder
            .run(&["solve", "Bad.fcy"])
            .exits(2)
            .tells(cause)
            .tells("Bad.fcy:1:");
    }
}

#[test]
fn a_missing_front_end_gets_one_line() {
    let folder = Folder::with("P.curry", "main = True\n");
    let output = run_with(&folder, &["solve", "P.curry"], &[("PATH", "")]);
    let output = output.exits(2).tells("pip install curry-frontend");
    assert_eq!(output.stderr.lines().count(), 1);
}

#[test]
#[ignore = "needs curry-frontend"]
fn the_front_end_compiles_the_module_and_the_goal() {
    let folder = with_modules("examples/curry", "curry");
    has_the_values(&folder, "Features.curry");
    for module in MODULES {
        let stored = repository(&format!("examples/curry/flat/{module}.fcy"));
        let compiled = folder.read(&format!(".curry/{module}.fcy"));
        assert!(
            std::fs::read(stored).unwrap() == compiled,
            "{module}.fcy is out of date"
        );
    }
    let solve = |goal| folder.run(&["solve", "Sorting.curry", goal]);
    let goal = r"sorted (map (\x -> let y = x * x in y - 1) [1, 2])";
    assert_eq!(answers(&solve(goal).exits(0)), ["[0,3]"].into());
    solve("1 : True").exits(2).tells("Type error");
    solve("f 1 where f free").exits(2).tells("is a function");
    solve("$(touch ran); `touch ran`").exits(2);

    let entries = std::fs::read_dir(folder.path("")).unwrap();
    assert_eq!(entries.count(), MODULES.len() + 1, "only `.curry` is new");
    folder.write("Lost.curry", "import Nowhere\nmain = True\n");
    let output = folder.run(&["solve", "Lost.curry"]);
    output
        .exits(2)
        .tells("cannot find the Curry module `Nowhere`");
}
