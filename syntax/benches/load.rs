//! Times parsing and elaborating: `cargo bench -p narrowcert-syntax`. Each figure is the best of several runs.

use std::time::Instant;

use narrowcert_syntax::Program;

fn main() {
    let rule = |n| {
        format!(
            "f{}(s(X), [Y | Ys], c{n}) -> g(f{}(X, Ys, c{n}), Y) if h(X) == true.\n",
            n % 997,
            n % 991
        )
    };
    let inputs = [
        (
            "a small file",
            "add(0, Y) -> Y. add(s(X), Y) -> s(add(X, Y)). ?- add(X, Y) == s(0).".to_owned(),
            10_000,
        ),
        ("s^1000000(0)", "?- X = s^1000000(0).".to_owned(), 3),
        (
            "a list of 1,000,000 elements",
            format!("?- X = [{}a].", "a, ".repeat(999_999)),
            3,
        ),
        ("10 MB of rules", (0..128_000).map(rule).collect(), 3),
    ];
    for (name, text, runs) in inputs {
        let run = |_| {
            let start = Instant::now();
            let program = Program::parse(name, &text).expect("the input is well formed");
            std::hint::black_box(
                program
                    .elaborate(program.goals().first(), None)
                    .expect("and well typed"),
            );
            start.elapsed()
        };
        println!(
            "{name} ({} bytes): {:.1?}",
            text.len(),
            (0..runs).map(run).min().unwrap_or_default()
        );
    }
}
