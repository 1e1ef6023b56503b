//! Times the binary on large problem files and large exports: `cargo bench --bench exports`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// The least of three timings of a command that must succeed, in seconds.
fn best(folder: &Path, arguments: &[&str]) -> f64 {
    let time = |_| {
        let start = Instant::now();
        let mut command = Command::new(env!("CARGO_BIN_EXE_narrowcert"));
        let output = command
            .args(arguments)
            .current_dir(folder)
            .stdout(Stdio::null())
            .output();
        let output = output.expect("the binary is built");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        start.elapsed().as_secs_f64()
    };
    (0..3).map(time).fold(f64::INFINITY, f64::min)
}

/// 10 MB of rules over a thousand functions, after their declarations.
fn problem(
    start: &str,
    declare: fn(usize) -> String,
    middle: &str,
    rule: fn(usize, usize) -> String,
    end: &str,
) -> String {
    let mut text = start.to_owned() + &(0..1000).map(declare).collect::<String>() + middle;
    for n in 0.. {
        if text.len() >= 10_000_000 {
            break;
        }
        text += &rule(n % 997, n % 991);
    }
    text + end
}

fn load(folder: &Path) {
    let ari = problem(
        "(format TRS)\n(fun s 1)\n(fun c 2)\n",
        |f| format!("(fun f{f} 2)\n"),
        "",
        |f, g| format!("(rule (f{f} (s x) (c y z)) (c (f{g} x z) (s (f{f} y x))))\n"),
        "",
    );
    let rule = |f, g| format!("f{f}(s(x), c(y, z)) -> c(f{g}(x, z), s(f{f}(y, x)))\n");
    let cops = problem("(VAR x y z)\n", |_| String::new(), "(RULES\n", rule, ")\n");
    let start = "REC-SPEC Large\nSORTS S\nCONS\ns : S -> S\nc : S S -> S\nOPNS\n";
    let rec = problem(
        start,
        |f| format!("f{f} : S S -> S\n"),
        "VARS x y z : S\nRULES\n",
        rule,
        "END-SPEC\n",
    );
    println!("| 10 MB of | `convert`, s |\n|---|---|");
    for (name, text) in [("ARI", ari), ("COPS", cops), ("REC", rec)] {
        std::fs::write(folder.join("large"), text).expect("room for the problem");
        println!("| {name} | {:.2} |", best(folder, &["convert", "large"]));
    }
}

fn export(folder: &Path) {
    let program = "add(0, Y) -> Y. add(s(X), Y) -> s(add(X, Y)).";
    std::fs::write(folder.join("add.nar"), program).expect("room for the program");
    println!("\n| steps | format | s | MB |\n|---|---|---|---|");
    for steps in [2_000, 25_000, 100_000, 400_000] {
        // CLNC takes five steps for each `s`, and four more.
        let goal = format!("add(s^{}(0), 0) == X", steps / 5 - 1);
        best(
            folder,
            &[
                "solve",
                "add.nar",
                &goal,
                "--calculus",
                "clnc",
                "--answers",
                "1",
                "--certs",
                ".",
            ],
        );
        for format in if steps > 2_000 {
            ["text", "html"]
        } else {
            ["latex", "dot"]
        } {
            let seconds = best(
                folder,
                &[
                    "export", "1-1.json", "--format", format, "--part", "both", "-o", "out",
                ],
            );
            let bytes = folder
                .join("out")
                .metadata()
                .expect("the export is written")
                .len();
            println!(
                "| {steps} | {format} | {seconds:.2} | {:.1} |",
                bytes as f64 / 1e6
            );
        }
    }
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    load(folder.path());
    export(folder.path());
}
