//! Each verdict here is argued from the definitions of the logics.

use narrowcert_kernel::Logic::{self, Conversion, Gorc, Rewriting};
use narrowcert_syntax::Program;

use super::Truth::{No, Unknown, Yes};
use super::*;

fn oracle(program: &str, goal: &str, logic: Logic) -> Oracle {
    let program = Program::parse("test", program).unwrap();
    let elaborated = program
        .elaborate(Some(&program.parse_goal(goal).unwrap()), None)
        .unwrap();
    Oracle::new(
        System::of(&elaborated),
        logic,
        Bounds {
            fuel: 2000,
            ..Bounds::QUICK
        },
    )
}

#[track_caller]
fn decides(program: &str, logic: Logic, goals: &[(&str, Truth)]) {
    for &(goal, truth) in goals {
        assert_eq!(oracle(program, goal, logic).solves(&[]), truth, "{goal}");
    }
}

const COIN: &str =
    "numerals 0, s. coin -> 0. coin -> 1. add(0, Y) -> Y. add(s(X), Y) -> s(add(X, Y)).
    double(X) -> add(X, X). loop -> loop. from(N) -> [N | from(s(N))]. hd([H | T]) -> H.
    half(N) -> X if add(X, X) == N.";

#[test]
fn call_time_and_run_time_choice_differ() {
    decides(
        COIN,
        Gorc,
        &[
            ("double(coin) == 2", Yes),
            ("double(coin) == 1", No),
            ("hd(from(0)) == 0", Yes),
        ],
    );
    decides(
        COIN,
        Rewriting,
        &[
            ("double(coin) == 1", Yes),
            ("double(coin) == 3", No),
            ("hd(from(0)) == 0", Yes),
        ],
    );
}

#[test]
fn the_four_relations() {
    let goals = [
        ("loop = loop", Yes),
        ("loop == loop", No),
        ("coin |> 0", Yes),
        ("0 |> coin", No),
        ("add(0, loop) |> loop", Yes),
        ("add(0, loop) >> loop", No),
        ("add(0, X) >> X", Yes),
        ("X = 0", No),
    ];
    decides(COIN, Rewriting, &goals);
}

#[test]
fn a_bound_is_never_a_no() {
    decides(
        COIN,
        Rewriting,
        &[
            ("from(0) = from(1)", Unknown),
            ("half(4) == 2", Yes),
            // The extra variable stands for s(coin), whose two copies are 1 and 2.
            ("half(3) == 1", Yes),
        ],
    );
    let without_choice = COIN.replace("coin -> 1.", "");
    decides(&without_choice, Rewriting, &[("half(3) == 1", Unknown)]);
    decides(
        COIN,
        Gorc,
        &[("from(0) == from(0)", Unknown), ("half(4) == 2", Yes)],
    );
    decides("p -> a if p = a.", Rewriting, &[("p = a", Unknown)]);
}

#[test]
fn conversion_is_denied_only_under_confluence() {
    decides(
        "fork -> a. fork -> b.",
        Conversion,
        &[("a = b", Unknown), ("fork = b", Yes)],
    );
    decides("fork -> a. fork -> b.", Rewriting, &[("a = b", No)]);
    decides("f(a) -> b.", Conversion, &[("a = b", No)]);
}

#[test]
fn applicative_terms() {
    let program = "twice(F) -> comp(F, F). comp(F, G, X) -> F(G(X)).";
    decides(
        program,
        Rewriting,
        &[
            ("twice(s, 0) == s(s(0))", Yes),
            ("twice(s) = comp(s, s)", Yes),
            ("s == s, s(0) = s(0)", No),
        ],
    );
}

#[test]
fn substitution_does_not_capture() {
    let program =
        "konst(X) -> bind(\\y. X). free(\\x. Z) -> Z. flip(\\x y. F(x, y)) -> two(\\x y. F(y, x)).";
    let goals = [
        ("(\\y. konst(y)) |> (\\u. bind(\\v. u))", Yes),
        ("(\\y. konst(y)) = (\\u. bind(\\v. v))", No),
        ("(\\y. free(\\x. y)) |> (\\y. y)", Yes),
        ("(\\y. free(\\x. x)) |> (\\y. y)", No),
        (
            "(\\z. flip(\\x y. p(x, y, z))) |> (\\z. two(\\x y. p(y, x, z)))",
            Yes,
        ),
    ];
    decides(program, Rewriting, &goals);
}

#[test]
fn enumeration_finds_the_known_solutions() {
    let count = |program, goal, logic| {
        oracle(program, goal, logic)
            .solutions(Kind::Ground, 500, &mut |_| true)
            .len()
    };
    assert_eq!(count(COIN, "add(X, Y) == 1", Gorc), 2);
    assert_eq!(count("", "F(a) = g(a, a), F = \\x. F(x)", Rewriting), 4);
}

#[test]
fn brc_and_gorc_agree() {
    for goal in [
        "double(coin) == 1",
        "double(coin) == 2",
        "hd([coin | hd([])]) == 1",
    ] {
        assert_eq!(oracle(COIN, goal, Gorc).brc_agrees(&[]), Yes, "{goal}");
    }
}

#[test]
fn covering_respects_sharing_and_residuals() {
    let program = Program::parse(
        "test",
        "?- p(X, Y, \\x. F(x), \\x. G(x)) = p(X, Y, \\x. F(a), \\x. G(b)).",
    )
    .unwrap();
    let goal = &program.goals()[0];
    let covers = |answer: &str, solution: &str| {
        let answer = program
            .elaborate_answer(goal, &program.parse_answer(goal, answer).unwrap(), None)
            .unwrap();
        let solution = program
            .elaborate_answer(goal, &program.parse_answer(goal, solution).unwrap(), None)
            .unwrap();
        let mut system = System::of(&answer);
        let [answer, solution] = [&answer, &solution].map(|given| {
            let mut import = Import::new(&given.problem, 4);
            let bindings = import.substitution(&mut system, &given.answer);
            Computed {
                bindings,
                residual: given
                    .residual
                    .iter()
                    .map(|e| import.equation(&mut system, e))
                    .collect(),
            }
        });
        Oracle::new(system, Rewriting, Bounds::QUICK).covers(&answer, &solution.bindings)
    };
    assert_eq!(covers("X = Y", "X = a, Y = a"), Yes);
    assert_eq!(covers("X = Y", "X = a, Y = b"), No);
    assert_eq!(covers("X = a", "yes"), No);
    assert_eq!(covers("F = \\x. Z", "F = \\x. x"), No);
    assert_eq!(covers("yes if F(a) = G(b)", "F = \\x. x, G = \\x. a"), Yes);
    assert_eq!(covers("yes if F(a) = G(b)", "F = \\x. x, G = \\x. x"), No);
    assert_eq!(covers("X = F(a)", "X = b, F = \\x. x"), No);
    assert_eq!(covers("X = H(a)", "X = b"), Yes);
}
