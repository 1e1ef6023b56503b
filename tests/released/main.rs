//! What the released binary gave on `papers-examples/`, today's gives too. `README.md` here says how to change that.

#[allow(dead_code, reason = "the other end-to-end tests use the rest")]
#[path = "../cli/common.rs"]
mod common;
mod outputs;

use common::{Folder, repository};
use serde_json::Value;

/// The values in a file of JSON Lines.
fn read_lines(path: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(repository(path)).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// Has `check` accept and replay these files, each given with its name.
fn assert_accepted(files: Vec<(String, Vec<u8>)>) {
    let folder = Folder::new();
    let mut arguments = vec!["check", "--json"];
    for (name, content) in &files {
        folder.write(name, content);
        arguments.push(name);
    }
    let verdicts = folder.run(&arguments).exits(0).lines();
    assert_eq!(verdicts.len(), files.len());
    for verdict in verdicts {
        assert_eq!(verdict["accepted"], true, "{verdict}");
        assert_eq!(verdict["replay"], "replayed", "{verdict}");
    }
}

#[test]
fn released_json_certificates_are_accepted_and_replay() {
    let mut files = Vec::new();
    for (line, certificate) in (1..).zip(read_lines("tests/released/certificates.jsonl")) {
        files.push((format!("line-{line}.json"), certificate.to_string().into()));
    }
    assert!(files.len() > 100);
    assert_accepted(files);
}

#[test]
fn released_binary_certificates_are_accepted_and_replay() {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(repository("tests/released/binary")).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        files.push((name, std::fs::read(entry.path()).unwrap()));
    }
    assert!(files.len() > 25);
    assert_accepted(files);
}
