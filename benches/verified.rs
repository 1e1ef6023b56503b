//! The Lean checker beside `narrowcert check`: whole processes, on the same JSON files.

#[path = "../kernel/tests/kernel/support/mod.rs"]
mod support;

use std::process::{Command, Stdio};
use std::time::Instant;

use narrowcert::certs::Certificate;

/// The least of three timings, in seconds.
fn best(command: &mut Command) -> f64 {
    let time = |_| {
        let start = Instant::now();
        let status = command
            .stdout(Stdio::null())
            .status()
            .expect("run `lake build` in formal/ first");
        assert!(status.success());
        start.elapsed().as_secs_f64()
    };
    (0..3).map(time).fold(f64::INFINITY, f64::min)
}

fn main() {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    println!("| proof | steps | `check`, s | Lean, s | ratio |");
    for (name, workload) in support::workloads::WORKLOADS {
        for steps in [100_000, 1_000_000] {
            let (claim, proof) = workload(steps / 3);
            std::fs::write(&file, Certificate::new(claim, proof).to_json())
                .expect("room for the certificate");
            let kernel = best(
                Command::new(env!("CARGO_BIN_EXE_narrowcert"))
                    .arg("check")
                    .arg(file.path()),
            );
            let lean =
                best(Command::new("formal/.lake/build/bin/narrowcert-verified").arg(file.path()));
            println!(
                "| {name} | {steps} | {kernel:.2} | {lean:.2} | {:.1} |",
                lean / kernel
            );
        }
    }
}
