//! `check --verified` and `export`, through the binary.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

const SAMPLE: &str = "certs/tests/samples/v1-gorc.json";

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_narrowcert"));
    command
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

/// The exit code, and both streams as one text.
fn run(command: &mut Command) -> (i32, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    (
        status.code().unwrap(),
        String::from_utf8([stdout, stderr].concat()).unwrap(),
    )
}

/// The sample, with DC applied to a call in step 1.
fn forged(folder: &Path) -> String {
    let path = folder.join("forged.json");
    std::fs::write(
        &path,
        std::fs::read_to_string(SAMPLE)
            .unwrap()
            .replace("[\"DC\",0,", "[\"DC\",3,"),
    )
    .unwrap();
    path.to_str().unwrap().into()
}

#[test]
fn a_missing_checker_is_an_error_that_says_how_to_build_it() {
    let (code, text) =
        run(command(&["check", "--verified", SAMPLE]).env("NARROWCERT_VERIFIED", "no/such/file"));
    assert!(
        code == 2 && text.contains("no/such/file") && text.contains("lake build"),
        "{text}"
    );
}

#[test]
#[cfg(unix)]
fn only_a_checker_that_accepts_lets_the_check_pass() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let stand_in = folder.path().join("checker");
    for (script, code, said) in [
        ("echo accepted", 0, "in Lean     accepted"),
        (
            "echo rejected at step 2; exit 1",
            1,
            "the verified checker rejects it at step 2",
        ),
        ("echo declined: magic; exit 3", 2, "does not cover magic"),
        ("exit 0", 2, "no verdict"),
        ("echo accepted; exit 134", 2, "no verdict"),
    ] {
        std::fs::write(&stand_in, format!("#!/bin/sh\ncat >/dev/null\n{script}\n")).unwrap();
        std::fs::set_permissions(&stand_in, PermissionsExt::from_mode(0o755)).unwrap();
        let found =
            run(command(&["check", "--verified", SAMPLE]).env("NARROWCERT_VERIFIED", &stand_in));
        assert!(
            found.0 == code && found.1.contains(said),
            "{script}: {found:?}"
        );
    }
}

#[test]
fn export_converts_between_the_encodings() {
    let folder = tempfile::tempdir().unwrap();
    let binary = folder.path().join("out.bin");
    let binary = binary.to_str().unwrap();
    assert_eq!(
        run(&mut command(&[
            "export", SAMPLE, "--format", "binary", "-o", binary
        ])),
        (0, String::new())
    );
    assert_eq!(
        std::fs::read(binary).unwrap(),
        std::fs::read(SAMPLE.replace(".json", ".bin")).unwrap()
    );
    assert_eq!(
        run(&mut command(&["export", binary, "--format", "json"])),
        (0, std::fs::read_to_string(SAMPLE).unwrap())
    );
}

#[test]
fn export_states_only_what_is_proved() {
    let (code, text) = run(&mut command(&["export", SAMPLE, "--format", "lean"]));
    assert!(
        code == 0 && text.contains("theorem solution : program.SolvesInGorc goal answer"),
        "{text}"
    );
    let folder = tempfile::tempdir().unwrap();
    let (code, text) = run(&mut command(&[
        "export",
        &forged(folder.path()),
        "--format",
        "lean",
    ]));
    assert!(code == 1 && text.contains("rejected at step 1"), "{text}");
}

#[test]
#[ignore = "needs the Lean checker"]
fn both_checkers_name_the_forged_step() {
    let folder = tempfile::tempdir().unwrap();
    let (code, text) = run(&mut command(&[
        "check",
        "--verified",
        "--json",
        &forged(folder.path()),
    ]));
    let line: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(
        (code, &line["step"], &line["verified"]),
        (1, &1.into(), &"rejected at step 1".into())
    );
}

#[test]
#[ignore = "needs the Lean checker"]
fn the_lean_checker_declines_constraints_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    std::fs::write(
        path("p.nar"),
        "constraints. ?- X + 1 = 3. ?- X = a ∨ X = b.",
    )
    .unwrap();
    assert_eq!(
        run(&mut command(&[
            "solve",
            &path("p.nar"),
            "--certs",
            &path("")
        ]))
        .0,
        0
    );
    for (name, what) in [
        ("1-1.json", "theory obligations"),
        ("2-1.json", "disjunctions"),
    ] {
        let (code, text) = run(&mut command(&["check", "--verified", &path(name)]));
        assert!(
            code == 2 && text.contains(&format!("does not cover constraints ({what}")),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs the Lean checker"]
fn the_checkers_agree_on_the_examples() {
    let mut accepted = 0;
    let mut declined = 0;
    let files = ["papers-examples", "tests/cases"]
        .into_iter()
        .flat_map(walkdir::WalkDir::new)
        .flatten();
    for file in files.filter(|file| {
        file.path()
            .extension()
            .is_some_and(|extension| extension == "nar")
    }) {
        let file = file.path().to_str().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let text = std::fs::read_to_string(file).unwrap();
        let named = |name: &&str| {
            text.split(|c: char| c.is_whitespace() || ",.".contains(c))
                .any(|word| word == *name)
        };
        let names = narrowcert::calculi::all().map(|calculus| calculus.description().name);
        for calculus in names.filter(named).chain(["auto"]) {
            let into = folder.path().join(calculus);
            let solve = [
                "solve",
                file,
                "--calculus",
                calculus,
                "--timeout",
                "2",
                "--certs",
                into.to_str().unwrap(),
            ];
            run(&mut command(&solve));
            let Ok(written) = std::fs::read_dir(into) else {
                continue;
            };
            let mut check = command(&["check", "--verified", "--json"]);
            let output = check
                .args(written.map(|entry| entry.unwrap().path()))
                .output()
                .unwrap();
            for line in String::from_utf8(output.stdout).unwrap().lines() {
                let line: Value = serde_json::from_str(line).unwrap();
                match (
                    line["proof_accepted"].as_bool(),
                    line["verified"]
                        .as_str()
                        .and_then(|said| said.split([' ', ':']).next()),
                ) {
                    (Some(true), Some("accepted")) => accepted += 1,
                    (Some(_), Some("declined")) if text.contains("\nconstraints.") => {}
                    (Some(_), Some("declined")) => declined += 1,
                    (Some(false), Some("rejected"))
                        if line["reason"]
                            .as_str()
                            .is_some_and(|why| !why.contains("kernel accepts")) => {}
                    _ => panic!("{file} in {calculus}: {line}"),
                }
            }
        }
    }
    println!("{accepted} accepted by both; {declined} declined");
    assert!(accepted >= 15 && 10 * declined < accepted);
}
