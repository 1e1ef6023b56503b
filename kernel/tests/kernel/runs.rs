//! The machine: the script `cases/runs.txt`, its mutants, and large inputs.

use narrowcert_kernel::machine::*;
use narrowcert_kernel::*;

use crate::call_time::{CallTime, Substitution, Value};
use crate::support::mutate::Mutator;
use crate::support::mutate_runs::mutants;
use crate::support::runs::{Replay, cases, parse, parse_with};
use crate::support::script::Builder;

/// The result of checking, in the words of the script.
fn outcome(replay: &Replay) -> String {
    let rejection = match replay.check(&mut || true) {
        Ok(()) => return "accepted".to_owned(),
        Err(Stop::Rejected(rejection)) => rejection,
        Err(limit) => return format!("{limit:?}"),
    };
    let place = match rejection.place() {
        Place::Rule(rule) => format!("rule {rule}"),
        Place::DecisionTree(tree) => format!("tree {tree}"),
        other => format!("{other:?}").to_lowercase(),
    };
    let reason = format!("{:?}", rejection.reason());
    format!("{} at {place}", reason.split(' ').next().unwrap())
}

#[test]
fn each_run_has_its_outcome() {
    let mut wrong = Vec::new();
    for case in cases() {
        let found = outcome(&case.replay);
        if found != case.expected {
            let title = case.title;
            let expected = case.expected;
            wrong.push(format!("{title}: expected {expected}, found {found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[derive(Debug, Default)]
struct Tally {
    rejected: usize,
    confirmed_runs: usize,
    /// The evaluator found no proof, but had to stop looking.
    undecided_runs: usize,
    trees: usize,
    covered_solutions: usize,
}

/// Tries values for the unknowns, and requires an answer for each choice that solves the goal.
fn count_covered(evaluator: &CallTime, replay: &Replay, answers: &[Bindings]) -> usize {
    let unknowns = evaluator.variables(&replay.claim.problem.goal, &[]);
    let universe = Vec::from_iter(evaluator.universe.iter().cloned());
    let mut random = Mutator(universe.len() as u64);
    let tuples = universe.len().saturating_pow(unknowns.len() as u32);
    let mut covered = 0;
    for attempt in 0..tuples.min(150) {
        let mut digits = if tuples <= 150 {
            attempt
        } else {
            random.below(tuples)
        };
        let mut solution = Substitution::new();
        for &unknown in &unknowns {
            solution.insert(unknown, universe[digits % universe.len()].clone());
            digits /= universe.len();
        }
        if evaluator.solves(&solution) {
            let covers = |answer| is_instance(evaluator, &solution, answer);
            assert!(answers.iter().any(covers), "{solution:?} of {replay:?}");
            covered += 1;
        }
    }
    covered
}

fn is_instance(evaluator: &CallTime, solution: &Substitution, answer: &Bindings) -> bool {
    let mut matched = Substitution::new();
    solution.iter().all(|(&unknown, value): (_, &Value)| {
        match answer.iter().find(|binding| binding.0 == unknown) {
            Some(&(_, term)) => evaluator.matches(term, value, &mut matched),
            None => matched.entry(unknown).or_insert(value.clone()) == value,
        }
    })
}

/// There are 2,000 mutants, or `RUN_MUTANTS`.
#[test]
fn whatever_mutant_is_accepted_is_true() {
    let count = std::env::var("RUN_MUTANTS").map_or(2_000, |text| text.parse().unwrap());
    let mut tally = Tally::default();
    for mutant in mutants(count, 1) {
        if mutant.check(&mut || true).is_err() {
            tally.rejected += 1;
            continue;
        }
        let evaluator = CallTime::new(&mutant.claim.problem);
        if let Some(answers) = &mutant.answers {
            tally.trees += 1;
            tally.covered_solutions += count_covered(&evaluator, &mutant, answers);
        } else if evaluator.solves(&evaluator.substitution(&mutant.claim.answer)) {
            tally.confirmed_runs += 1;
        } else {
            assert!(evaluator.cut.get(), "no solution: {mutant:?}");
            tally.undecided_runs += 1;
        }
    }
    println!("{tally:?}");
    assert!(tally.confirmed_runs > count / 20 && tally.trees > count / 20);
    assert!(tally.covered_solutions > count / 50);
    assert!(tally.undecided_runs < tally.confirmed_runs / 50);
}

/// `constructor(… constructor(innermost, …) …)`, with the same term for all arguments.
fn tower(builder: &mut Builder, example: &str, innermost: &str, height: usize) -> TermId {
    let example = builder.parse(example);
    let (head, arguments) = builder.claim.problem.terms.get(example).unwrap();
    let arity = arguments.len();
    let mut term = builder.parse(innermost);
    for _ in 0..height {
        term = builder.claim.problem.terms.push(head, &vec![term; arity]);
    }
    term
}

/// Adds the goal `N == s^height(0)` in front, and the binding that it gives.
fn with_number(builder: &mut Builder, height: usize) {
    let number = tower(builder, "s(0)", "0", height);
    builder.line("goal N == 0");
    builder.line("answer N 0");
    builder.claim.problem.goal.rotate_right(1);
    builder.claim.problem.goal[0].right = number;
    builder.claim.answer.last_mut().unwrap().1 = number;
}

/// How often a check that accepts asks whether to go on, which measures its work.
fn questions(replay: &Replay) -> usize {
    let mut questions = 0;
    let mut count = || {
        questions += 1;
        true
    };
    assert_eq!(replay.check(&mut count), Ok(()));
    questions
}

/// The work at this height is about ten times that at a tenth of it.
fn assert_linear(height: usize, replay: impl Fn(usize) -> Replay) {
    let small = questions(&replay(height / 10));
    let large = questions(&replay(height));
    assert!(small > 0 && large <= 15 * small, "{small}, then {large}");
}

#[test]
fn a_million_calls_may_wait_for_each_other() {
    assert_linear(1_000_000, |height| {
        let rules =
            "rule r test(0) -> yes\nrule r test(s(X)) -> sign(test(X))\nrule r sign(yes) -> yes";
        let body = "tree test inspect 0 apply apply\ngoal test(N) == yes\nfuel 3000000";
        parse_with(&format!("{rules}\n{body}"), |builder| {
            with_number(builder, height)
        })
    });
}

#[test]
fn a_pattern_and_a_right_side_may_be_a_million_deep() {
    assert_linear(1_000_000, |height| {
        parse_with("rule r test(X) -> X\ngoal test(N) == N", |builder| {
            let pattern = tower(builder, "s(0)", "X", height);
            let left = builder.parse("test(X)");
            let (head, _) = builder.claim.problem.terms.get(left).unwrap();
            builder.claim.problem.rules[0].left = builder.intern(head, &[pattern]);
            builder.claim.problem.rules[0].right = pattern;
            with_number(builder, height);
        })
    });
}

/// `merge(n, t)` is a complete binary tree of height `n` over `t`, with `n` distinct nodes.
const SHARED: &str = "use double
rule r merge(0, T) -> T
rule r merge(s(K), T) -> double(merge(K, T))
tree merge inspect 0 apply apply
fuel 1000000";

#[test]
fn shared_terms_are_compared_bound_and_matched_once() {
    for ending in ["", "\nall\nends 0"] {
        let goal = "goal merge(N, Y) == merge(N, Y)\ngoal R == merge(N, Y)\nanswer R 0";
        let replay = |height| {
            let mut replay = parse_with(&format!("{SHARED}\n{goal}{ending}"), |builder| {
                builder.claim.answer[0].1 = tower(builder, "pair(0, 0)", "Y", height);
                with_number(builder, height);
            });
            if let Some(answers) = &mut replay.answers {
                answers.push(std::mem::take(&mut replay.claim.answer));
            }
            replay
        };
        assert_eq!(questions(&replay(60)), 0);
        assert_linear(100_000, replay);
    }
}

#[test]
fn the_caller_can_stop_the_writing_out_of_a_goal() {
    let replay = parse_with("use coin\ngoal 0 == 0", |builder| {
        builder.claim.problem.goal[0].left = tower(builder, "pair(0, 0)", "coin", 60);
    });
    let mut patience = 0..100;
    let outcome = replay.check(&mut || patience.next().is_some());
    assert_eq!(outcome, Err(Stop::Interrupted));
}

#[test]
fn the_caller_can_stop_any_endless_run() {
    let endless = [
        "use loop\ngoal loop == 0",
        "use from\ngoal from(0) == X",
        "use add\ngoal add(X, 0) == s(X)\nall",
        "rule r test(X) -> 0 if test(X) == 0\ntree test guard inspect 0 apply\ngoal test(0) == 0",
    ];
    for body in endless {
        let replay = parse(&format!("{body}\nfuel {}", u64::MAX));
        let mut patience = 0..10;
        let outcome = replay.check(&mut || patience.next().is_some());
        assert_eq!(outcome, Err(Stop::Interrupted), "{body}");
    }
}

/// Each branch collects garbage many times, while cells and frames from before the fork wait.
#[test]
fn collections_keep_what_other_branches_need() {
    let body = "use add coin
tree add inspect 0 apply apply
rule r twice(X) -> test(X)
rule r test(0) -> 0
rule r test(1) -> 1
rule r test(s(X)) -> test(X)
tree test inspect 0 apply apply apply
rule r or(A, B) -> pair(test(add(A, coin)), pair(test(add(A, B)), B))
goal or(add(N, 0), twice(add(N, coin))) == R
all R pair(0, pair(0, 0))
all R pair(0, pair(1, 1))
all R pair(1, pair(0, 0))
all R pair(1, pair(1, 1))
ends 0 1 2 3
fuel 10000000";
    let replay = parse_with(body, |builder| {
        with_number(builder, 50_000);
        builder.claim.answer.clear();
    });
    assert_eq!(outcome(&replay), "accepted");
}

/// The call is older than the fork, and its value is all that leads to a long new term.
#[test]
fn collections_keep_the_value_of_a_call_from_before_the_fork() {
    let body = "use add coin double
tree add inspect 0 apply apply
rule r or(A, M) -> C if coin == C, double(double(C)) == Z, add(A, 0) == M, A == M
goal or(add(N, s(0)), s(N)) == R
all R 0
all R 1
ends 0 1
fuel 10000000";
    // A term that is moved wrongly twice may come right again, so the number of collections varies.
    for height in [10_000, 20_000, 40_000] {
        let replay = parse_with(body, |builder| {
            with_number(builder, height);
            builder.claim.answer.clear();
        });
        assert_eq!(outcome(&replay), "accepted");
    }
}

#[test]
fn a_machine_replays_one_run_after_another() {
    let replay = parse("use coin\ngoal coin == X\nall X 0\nall X 1");
    let answers = replay.answers.unwrap();
    let terms = &replay.claim.problem.terms;
    let mut machine = Machine::new(&replay.claim, &replay.trees, &mut || true).unwrap();
    for (choice, answer) in [(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)] {
        let steps = machine.replay(&[choice], 9, terms, &answers[answer], &mut || true);
        assert_eq!(steps.ok(), (choice as usize == answer).then_some(2));
    }
    // This answer has passed no other check.
    let twice = [answers[1][0], answers[0][0]];
    assert!(
        machine
            .replay(&[0], 9, terms, &twice, &mut || true)
            .is_err()
    );
}
