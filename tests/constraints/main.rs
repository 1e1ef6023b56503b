//! Constraints, through the binary. The tests that need SymPy or Dask are ignored; `.ci/run` runs them.

mod certificates;
#[allow(dead_code, reason = "the tests of the command line use the rest")]
#[path = "../cli/common.rs"]
mod common;
mod language;
mod linear;
#[cfg(unix)]
mod sympy;
#[cfg(unix)]
mod workers;

use common::{Folder, Output};

/// Runs the binary as it runs where there is no Python.
fn without_python(folder: &Folder, arguments: &[&str]) -> Output {
    let output = folder
        .command(arguments)
        .env("NARROWCERT_PYTHON", "no-such-python")
        .output()
        .unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Output {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

fn file(clauses: &str) -> Folder {
    Folder::with("p.nar", format!("constraints.\n{clauses}\n"))
}

/// Solves a goal with the built-in solvers alone.
fn solve(program: &str, goal: &str, flags: &[&str]) -> Output {
    without_python(&file(program), &[&["solve", "p.nar", goal], flags].concat())
}

/// The answers as they are printed, in order.
fn answers(output: &Output) -> Vec<&str> {
    output
        .stdout
        .lines()
        .filter_map(|line| Some(line.split_once("    % ")?.0))
        .collect()
}

/// Requires that a file meets its expectations with the built-in solvers alone.
#[track_caller]
fn holds(clauses: &str) {
    without_python(&file(clauses), &["test", "p.nar"])
        .exits(0)
        .prints(" 0 failed, in 1 file");
}
