//! The SymPy worker, on this machine and on a Dask cluster on the loopback address.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::common::{Folder, repository};
use crate::workers::assert_gone;
use crate::{answers, file};

#[test]
#[ignore = "needs SymPy"]
fn the_examples_of_the_thesis() {
    let names = ["rlc", "capacitor", "kit", "ballistic", "example-10"];
    let paths = names.map(|name| repository(&format!("papers-examples/marin/{name}.nar")));
    let arguments: Vec<&str> = ["test"]
        .into_iter()
        .chain(paths.iter().map(String::as_str))
        .collect();
    Folder::new()
        .run(&arguments)
        .exits(0)
        .prints(" 0 failed, in 5 files");
}

#[test]
#[ignore = "needs SymPy"]
fn the_rlc_solution_leaves_no_obligation() {
    let folder = Folder::new();
    let rlc = repository("papers-examples/marin/rlc.nar");
    folder.run(&["solve", &rlc, "--certs", "."]).exits(0);
    crate::without_python(
        &folder,
        &["check", "1-1.json", "2-1.json", "--program", &rlc],
    )
    .exits(0);
}

#[test]
#[ignore = "needs SymPy"]
fn the_second_form_of_the_capacitor_goal_makes_fewer_calls() {
    let output = Folder::new().run(&[
        "solve",
        &repository("papers-examples/marin/capacitor.nar"),
        "--json",
    ]);
    let calls: Vec<u64> = output
        .lines()
        .iter()
        .filter_map(|line| line["solver_calls"].as_u64())
        .collect();
    // One differential equation for each of the four capacitors, against one for all.
    assert_eq!(calls[..2], [4, 1]);
}

#[test]
#[ignore = "needs SymPy"]
fn each_solver_gives_proved_answers() {
    let clauses = r"
        ?- X * X + Y * Y = 25, X - Y = 1. expect X = 4, Y = 3. expect X = -3, Y = -4. expect no more.
        ?- X * X + Y * Y = 5, X * Y = 2. expect X = 1, Y = 2. expect X = -2, Y = -1. expect 4 answers.
        ?- X ^ 5 = X. expect X = -1. expect X = 0. expect X = 1. expect no more.
        ?- X * X = X + 1. expect X = sqrt(5) / 2 + 1 / 2. expect 2 answers.
        ?- X * X + X + 1 = 0. expect none.
        ?- (X - 1) ^ 2 + (Y + X) ^ 2 = 0. expect X = 1, Y = -1. expect no more.
        ?- X * Y = 0. expect X = 0. expect Y = 0. expect no more.
        ?- 1 / X + X = 2. expect X = 1. expect no more.
        ?- X ^ 5 - X - 1 = 0. expect yes if X ^ 5 - X - 1 = 0.
        ?- exp(2 * X) = 4. expect X = log(2). expect no more.
        ?- 2 ^ X = 8. expect X = 3.
        ?- sqrt(X) + 1 = 3. expect X = 4.
        ?- sin(X) = 1 / 2. expect X = pi / 6.
        ?- (\t. deriv(deriv(F), t) + F(t)) = (\t. sin(t)), F(0) = 0, deriv(F, 0) = 0.
        expect F = \t. sin(t) / 2 - t * cos(t) / 2.
        ?- (\t. deriv(F, t) + deriv(G, t)) = (\t. F(t) + G(t)), (\t. 2 * deriv(F, t) + deriv(G, t)) = (\t. F(t) - G(t)),
           F(0) = 1, G(0) = -1.
        expect F = \t. exp(2 * t), G = \t. -exp(2 * t).
        ?- (\x y. deriv(\a. U(a, y), x) + deriv(U(x), y)) = (\x y. 0). expect U = \x y. F(x - y).
        ?- (\x y. deriv(\a. U(a, y), x) + deriv(U(x), y)) = (\x y. 0), (\x. U(x, 0)) = (\x. sin(x)).
        expect U = \x y. sin(x - y).";
    file(clauses)
        .run(&["test", "p.nar"])
        .exits(0)
        .prints(" 0 failed, in");
}

/// The fall from rest is 10 tanh t, and the logistic equation rests at 0 and at 2.
#[test]
#[ignore = "needs SymPy"]
fn the_special_cases_of_a_generic_solution_are_found() {
    let clauses = r"
        ?- X * exp(Y) = X, Y > 1. expect X = 0 if Y > 1. expect no more.
        ?- X * sin(Y) = 0. expect X = 0. expect Y = 0.
        ?- (X - 1) * exp(Y) = Z * Z, X < 2, Y > 5, exp(Z) = 1. expect X = 1, Z = 0 if Y > 5.
        ?- (\t. deriv(F, t)) = (\t. F(t) * (2 - F(t))), F(0) = 0. expect F = \t. 0. expect no more.
        ?- (\t. deriv(F, t)) = (\t. F(t) * (2 - F(t))), F(0) = 2. expect F = \t. 2. expect no more.
        ?- (\t. deriv(F, t)) = (\t. 10 - F(t) * F(t) / 10), F(0) = 0, F(log(2)) = Y, Y = 6. expect 1 answers.";
    let folder = file(clauses);
    folder.run(&["test", "p.nar"]).exits(0);
    let solve = |goal| folder.run(&["solve", "p.nar", goal]).exits(0);
    solve("sin(X) = 0").tells("only the principal values");
    solve(r"(\t. deriv(F, t)) = (\t. -sqrt(F(t))), F(0) = 4")
        .tells("candidate is dropped")
        .tells("non-linear differential equation");
    let unique = solve(r"(\t. deriv(F, t)) = (\t. F(t) * (2 - F(t))), F(0) = 1");
    assert!(!unique.stderr.contains("warning"), "{}", unique.stderr);
}

#[test]
#[ignore = "needs SymPy"]
fn neither_a_name_nor_the_working_directory_runs_as_python() {
    let name = r#"'open("ran", "w")'"#;
    let folder = file(&format!("?- X * X = {name} * X."));
    folder.write("sympy.py", "open('ran', 'w')");
    assert_eq!(answers(&folder.run(&["solve", "p.nar"]).exits(0)).len(), 2);
    assert!(!folder.path("ran").exists());
}

/// An interpreter that notes the number of each process, and takes these flags.
fn wrap_python(folder: &Folder, flags: &str) -> std::path::PathBuf {
    folder.write(
        "python",
        format!("#!/bin/sh\necho $$ >> pids\nexec python3 {flags} \"$@\"\n"),
    );
    let executable = std::os::unix::fs::PermissionsExt::from_mode(0o755);
    std::fs::set_permissions(folder.path("python"), executable).unwrap();
    folder.path("python")
}

#[test]
#[ignore = "needs Python"]
fn without_sympy_one_line_says_what_to_install() {
    let folder = file("?- X * X = 2.");
    let mut command = folder.command(&["solve", "p.nar", "--calculus", "lncp"]);
    let output = command
        .env("NARROWCERT_PYTHON", wrap_python(&folder, "-I -S"))
        .output()
        .unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        message.lines().count() == 1 && message.contains("pip install sympy"),
        "{message}"
    );
    assert_eq!(output.status.code(), Some(2));
}

/// SymPy takes far longer on this than any test waits.
const HARD: &str =
    "A^5 + B^4*C + D^3 = E, B^5 + C^4*D + E^3*A = 2, C^5 + D^4*E + A^3 = B^2, D^5 + E^4*A + B^3 = C^2,
    E^5 + A^4*B + C^3*D = 3, A*B*C*D*E + E^2 = F^2";

#[test]
#[ignore = "needs SymPy"]
fn a_busy_worker_ends_when_narrowcert_is_killed() {
    let folder = file(&format!("?- X * X = 4 ∥ {{{HARD}}}."));
    let mut command = folder.command(&["solve", "p.nar"]);
    let mut child = command
        .env("NARROWCERT_PYTHON", wrap_python(&folder, ""))
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.nth(2).unwrap().unwrap().starts_with("X = "));
    std::thread::sleep(std::time::Duration::from_millis(500));
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_gone(&folder);
}

/// It prints its address and then, for each line of input, how many processes it has started and not ended.
const CLUSTER: &str = "
import sys, distributed, psutil
with distributed.LocalCluster(
    host='127.0.0.1', protocol='tcp://', n_workers=2, threads_per_worker=1, processes=False,
    dashboard_address='127.0.0.1:0', scheduler_kwargs={'dashboard': False}
) as cluster:
    print(cluster.scheduler_address, flush=True)
    for _ in sys.stdin:
        print(sum('NARROWCERT_LOADER' in str(child.cmdline()) for child in psutil.Process().children()), flush=True)
";

#[test]
#[ignore = "needs SymPy and Dask"]
fn a_dask_cluster_takes_the_same_tasks() {
    let mut command = Command::new("python3");
    let mut cluster = command
        .args(["-c", CLUSTER])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(cluster.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    let address = lines.next().unwrap();
    let solve = |path: &str, flags: &[&str]| {
        file(&format!("?- {{{HARD}}} ∥ X * X = 4."))
            .run(&[&["solve", path, "--solver-cluster", &address], flags].concat())
    };

    let capacitor = solve(&repository("papers-examples/marin/capacitor.nar"), &[]).exits(0);
    let mut found = answers(&capacitor)[..2].to_vec();
    found.sort_unstable();
    assert_eq!(
        found,
        ["K = 1 / 1000000 if v > 0", "K = 3 / 1000000 if v > 0"]
    );
    capacitor.prints("2 answers in").prints("4 solver calls");
    solve("p.nar", &["--solver-timeout", "3"])
        .exits(0)
        .tells("no reply within 3")
        .prints("X = -2");
    solve("p.nar", &["--timeout", "6"]).exits(3);
    // Each of the cluster's two threads would be left with a hard task.
    let goals = file(&format!("?- {HARD}. ?- {HARD}, G * G = 2. ?- X * X = 9."));
    let limits = ["--timeout", "8", "--solver-timeout", "600"];
    goals
        .run(
            &[
                &["solve", "p.nar", "--solver-cluster", &address],
                &limits[..],
            ]
            .concat(),
        )
        .prints("X = 3");

    let mut input = cluster.stdin.take().unwrap();
    let is_clean = |_| {
        std::thread::sleep(std::time::Duration::from_millis(100));
        std::io::Write::write_all(&mut input, b"\n").unwrap();
        lines.next().unwrap() == "0"
    };
    assert!((0..50).any(is_clean), "a process is left on the cluster");
    drop(input);
    assert!(cluster.wait().unwrap().success());
    solve("p.nar", &[]).exits(2).tells("no Dask scheduler");
}
