//! The traces, the JSON and the certificates of `solve`, against those in `outputs.jsonl`.

use std::path::Path;
use std::process::Command;

use narrowcert::syntax::{Program, Using};
use serde_json::{Value, json};
use walkdir::WalkDir;

use crate::common::{Folder, repository};
use crate::read_lines;

const OUTPUTS: &str = "tests/released/outputs.jsonl";
const TODAY: &str = env!("CARGO_BIN_EXE_narrowcert");
/// Limits that make every run short, and the same on every machine.
const LIMITS: [[&str; 2]; 2] = [["--answers", "3"], ["--max-steps", "5000"]];
/// A longer trace is kept as a digest.
const LONGEST_TRACE: usize = 6000;

/// FNV-1a, which unlike the standard library's hash is the same in every version of Rust.
fn digest(bytes: &[u8]) -> String {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for &byte in bytes {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    }
    format!("{} bytes, digest {hash:016x}", bytes.len())
}

/// What `binary solve` gives. The first argument is a path in the repository.
fn observe(binary: &str, arguments: &[String]) -> Value {
    let folder = Folder::new();
    let solve = |more: &[&str]| {
        let mut command = Command::new(binary);
        command.current_dir(folder.path(""));
        command.arg("solve").arg(repository(&arguments[0]));
        command.args(&arguments[1..]).args(more).output().unwrap()
    };

    let output = solve(&["--json", "--certs", "out"]);
    let lines: Vec<Value> = String::from_utf8_lossy(&output.stdout)
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let trace = solve(&["--trace", "--certs", "out", "--binary"]).stdout;
    // The status line has come to name the dialect, where a problem could be read in another.
    let trace = String::from_utf8(trace)
        .unwrap()
        .replace("; read as applicative\n", "\n")
        .replace("; read as higher-order\n", "\n");
    let mut certificates = Vec::new();
    for entry in WalkDir::new(folder.path("")).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            certificates.push(digest(&std::fs::read(path).unwrap()));
        }
    }
    let trace = if trace.len() > LONGEST_TRACE {
        digest(trace.as_bytes())
    } else {
        trace
    };
    json!({
        "arguments": arguments,
        "exit": output.status.code(),
        "json": lines,
        "certificates": certificates,
        "trace": trace,
    })
}

/// The arguments for each goal of a file, with each calculus that the file runs it with.
fn runs_of(path: &Path) -> Vec<Vec<String>> {
    let file = Program::load(path).unwrap();
    // What SymPy answers depends on its version.
    if file.source().text().contains("SymPy") {
        return Vec::new();
    }
    let path = path.strip_prefix(repository("")).unwrap();
    let mut runs = Vec::new();
    for goal in file.goals() {
        for scope in goal.scopes() {
            let calculi = match &scope.using {
                Using::Named(names) => names.clone(),
                _ => vec!["auto".to_owned()],
            };
            for calculus in calculi {
                let mut arguments = vec![
                    path.display().to_string(),
                    goal.text().to_owned(),
                    "--calculus".to_owned(),
                    calculus,
                ];
                arguments.extend_from_slice(&scope.flags);
                for [flag, limit] in LIMITS {
                    if !arguments.iter().any(|given| given == flag) {
                        arguments.extend([flag.to_owned(), limit.to_owned()]);
                    }
                }
                runs.push(arguments);
            }
        }
    }
    runs
}

fn record(binary: &str) {
    let mut lines = String::new();
    for entry in WalkDir::new(repository("papers-examples")).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|extension| extension == "nar") {
            for arguments in runs_of(&path) {
                lines += &format!("{}\n", observe(binary, &arguments));
            }
        }
    }
    std::fs::write(repository(OUTPUTS), lines).unwrap();
}

/// Whether `today` is `frozen`, but for fields that have been added to its objects.
fn extends(today: &Value, frozen: &Value) -> bool {
    match (today, frozen) {
        (Value::Object(today), Value::Object(frozen)) => frozen.iter().all(|(name, old)| {
            // The fields of an answer are the goal's variables, so none may be added.
            if name == "answer" {
                today.get(name) == Some(old)
            } else {
                today.get(name).is_some_and(|new| extends(new, old))
            }
        }),
        (Value::Array(today), Value::Array(frozen)) => {
            today.len() == frozen.len()
                && today.iter().zip(frozen).all(|(new, old)| extends(new, old))
        }
        _ => today == frozen,
    }
}

#[test]
fn solve_gives_what_is_frozen() {
    match std::env::var("NARROWCERT_FREEZE").as_deref() {
        Ok("today") => record(TODAY),
        Ok(binary) => record(binary),
        Err(_) => {}
    }
    let runs = read_lines(OUTPUTS);
    assert!(runs.len() > 200);
    let mut changes = Vec::new();
    for frozen in runs {
        let arguments: Vec<String> = serde_json::from_value(frozen["arguments"].clone()).unwrap();
        let today = observe(TODAY, &arguments);
        for part in ["exit", "json", "certificates", "trace"] {
            if !extends(&today[part], &frozen[part]) {
                changes.push(format!(
                    "{part} of {arguments:?}\n  frozen: {}\n  today:  {}",
                    frozen[part], today[part]
                ));
            }
        }
    }
    assert!(changes.is_empty(), "{}", changes.join("\n"));
}

#[test]
fn only_added_fields_are_tolerated() {
    let frozen = json!([{"answer": {"X": "0"}, "steps": 3}]);
    let is_tolerated = |today: Value| extends(&json!([today]), &frozen);
    assert!(is_tolerated(
        json!({"answer": {"X": "0"}, "steps": 3, "new": 1})
    ));
    assert!(!is_tolerated(json!({"answer": {"X": "0"}, "steps": 4})));
    assert!(!is_tolerated(json!({"answer": {"X": "0"}})));
    assert!(!is_tolerated(
        json!({"answer": {"X": "0", "Y": "0"}, "steps": 3})
    ));
}
