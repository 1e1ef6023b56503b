//! Steps a second through the kernel, and bytes a second through the readers, on proofs of a million steps.

#[path = "../../kernel/tests/kernel/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::time::Instant;

use narrowcert_certs::Certificate;

/// The least of seven timings, in seconds.
fn best<T>(mut run: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        let _result = black_box(run());
        start.elapsed().as_secs_f64()
    };
    (0..7).map(time).fold(f64::INFINITY, f64::min)
}

fn main() {
    println!(
        "| proof | check, million steps/s | JSON, MB | read, MB/s | binary, MB | read, MB/s |"
    );
    for (name, workload) in support::workloads::WORKLOADS {
        let (claim, proof) = workload(333_333);
        let checking =
            best(|| narrowcert_kernel::check(&claim, &proof).expect("the proof is valid"));
        print!("| {name} | {:.1} |", proof.len() as f64 / checking / 1e6);
        let certificate = Certificate::new(claim, proof);
        for bytes in [certificate.to_json(), certificate.to_binary()] {
            let size = bytes.len() as f64 / 1e6;
            let reading = best(|| Certificate::read(&bytes).expect("it reads"));
            print!(" {size:.0} | {:.0} |", size / reading);
        }
        println!();
    }
}
