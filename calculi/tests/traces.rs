//! A derivation of each calculus, as `--trace` shows it. Each is short enough to hold against the paper.

use narrowcert_calculi::{Input, Options, all, registry};
use narrowcert_certs::{Export, Format, Part};
use narrowcert_syntax::Program;

const ADD: &str = "add(0, Y) -> Y.  add(s(X), Y) -> s(add(X, Y)).";
const COIN: &str = "coin -> 0.  coin -> 1.  both(X, Y) -> p(X, X).";
const NOT: &str = "not(t) -> f.  not(f) -> t.";
const APPLY: &str = "not t -> f.  apply F X -> F X.";
const FIRST: &str = "data d = a | b.  first : d -> d -> d.  first(X, Y) -> X.";
const ISA: &str = "data d = a | b.  isa : d -> d.  isa(X) -> b if X = a.";
const HALF: &str = "constraints.  half(X) -> X / 2.";

/// The calculi, a program and a goal.
const CASES: &[(&[&str], &str, &str)] = &[
    (&["unify"], "", "f(X, a) = f(g(Y), Y)"),
    (&["paramod", "nc", "lnc"], ADD, "add(X, 0) = s(0)"),
    (&["lcnc", "clnff", "lcn1", "lcn2"], ISA, "isa(Z) = b"),
    (&["olnc"], ADD, "add(X, 0) |> s(0)"),
    (&["oinc", "nca", "lnca"], APPLY, "apply G t = f"),
    (&["nca-s"], APPLY, "G t == f"),
    (&["clnc", "demand"], COIN, "both(coin, coin) == p(1, R)"),
    (&["clnc-eager"], COIN, "both(coin, 0) == p(1, 1)"),
    (
        &["lnc-d", "clnc-demand", "ins", "irs", "ln4"],
        NOT,
        "not(not(X)) == t",
    ),
    (&["needed", "lnt", "lnt-ho"], NOT, "not(not(X)) |> t"),
    (&["preunify"], "", "\\x. F(g(x)) = \\x. h(g(x))"),
    (&["lnff", "ln1", "ln1-ev", "ln2"], FIRST, "first(a, Z) |> a"),
    (&["ln3"], FIRST, "first(F(a), b) |> a"),
    (&["clcnc", "lncp"], HALF, "half(X) + 1 = 3"),
];

/// The derivation of the first answer, which for a calculus with a planted fault may be rejected.
fn trace(calculus: &str, program: &str, goal: &str) -> String {
    let file = Program::parse("test.nar", program).unwrap();
    let goal = file.parse_goal(goal).unwrap();
    let mut options = Options::default();
    options.max_steps = Some(10_000);
    let task = Input::new(&file, Some(&goal))
        .unwrap()
        .task(calculus, &options)
        .unwrap();
    let certificate = match task.search().unwrap().next().unwrap() {
        Ok(answer) => answer.into_certificate(),
        Err(fault) => {
            assert!(task.calculus.description().planted, "{calculus}: {fault}");
            *fault.certificate
        }
    };
    let mut export = Export::new(Format::Text);
    export.part = Part::Derivation;
    let replay = |trace: &mut _| {
        registry()
            .replay(&certificate, Some(trace))
            .map_err(|error| error.message)
    };
    export.write(&certificate, replay).unwrap().0
}

#[test]
fn traces() {
    for &(calculi, program, goal) in CASES {
        for &calculus in calculi {
            insta::assert_snapshot!(calculus, trace(calculus, program, goal), program);
        }
    }
}

#[test]
fn every_calculus_has_a_case() {
    for calculus in all() {
        let name = calculus.description().name;
        assert!(
            CASES.iter().any(|(calculi, ..)| calculi.contains(&name)),
            "{name}"
        );
    }
}
