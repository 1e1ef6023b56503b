//! What is called checked is true, what is called complete is so, and exit code 0 means success.

use std::io::{BufRead, BufReader};
use std::process::Child;

use narrowcert::certs::{Certificate, Stage};
use narrowcert::records::{AnswerRecord, CheckRecord, GoalRecord};
use narrowcert::syntax::Program;
use narrowcert::{Policy, Report, verify};

use crate::common::{Folder, Output, repository, solve};

fn case(name: &str) -> String {
    repository(&format!("tests/cases/soundness/{name}"))
}

fn check(name: &str) -> Output {
    let certificate = case(&format!("{name}.json"));
    let program = case(&format!("{name}.nar"));
    Folder::new().run(&["check", &certificate, "--program", &program])
}

/// `one-over-zero.json`, with another term for the divisor.
fn one_over(divisor: &str) -> Folder {
    let text = std::fs::read_to_string(case("one-over-zero.json")).unwrap();
    let mut json: serde_json::Value = serde_json::from_str(&text).unwrap();
    json["symbols"][1]["name"] = divisor.into();
    Folder::with("c.json", json.to_string())
}

#[test]
fn a_function_step_is_not_applied_to_a_choice() {
    check("zero-is-one")
        .exits(1)
        .prints("cannot be applied to coin");
}

#[test]
fn a_term_that_is_called_a_value_must_have_one() {
    check("one-over-zero").exits(1).prints("division by zero");
    let export = ["export", &case("one-over-zero.json"), "--part", "proof"];
    Folder::new()
        .run(&export)
        .exits(1)
        .tells("division by zero");
    one_over("2").run(&["check", "c.json"]).exits(0);
    one_over("k")
        .run(&["check", "c.json"])
        .exits(5)
        .prints("provided    k /= 0");
}

#[test]
fn a_replaced_function_is_not_applied_to_a_choice_even_without_the_check() {
    // The pattern makes the solvers find F, which they write in their own way.
    let program = "constraints. coin -> 0. coin -> 1. at(\\t. F(t) + 1) -> F(coin) if !.";
    for flags in [&[][..], &["--no-check"]] {
        let goal = ["at(\\t. (t + 1)^2 + 1) == Y"];
        solve(program, &[&goal, flags].concat())
            .exits(1)
            .tells("a function that the solvers have replaced to `coin`");
    }
}

#[test]
fn conditions_that_contradict_each_other_are_no_answer_and_no_fault() {
    // The quotient needs Z /= 0, and the pattern needs Z * Z = 0. The linear solver leaves both open.
    let program = "constraints. strategy fp(abs); fp(terms; linear; decide). f(X, 0) -> 1.";
    for calculus in ["clcnc", "lncp"] {
        let goal = "R + 1 = Q + 1, Q = 0, 1 = f(Z / Z, Z * Z)";
        let output = solve(
            program,
            &[goal, "--calculus", calculus, "--max-steps", "300"],
        );
        let output = output.tells("contradict each other").prints("% 0 answers");
        assert_ne!(output.code, 4, "{}", output.stderr);
    }
    // To project needs (x - 1) * Z^2 = x for all x, and so both Z^2 = 1 and Z^2 = 0.
    let goal = r"(\t. G(t)) = t, !, G(g(\t. (t - 1) * Z ^ 2)) = R";
    solve(
        program,
        &[goal, "--calculus", "clcnc", "--max-steps", "300"],
    )
    .exits(0)
    .tells("contradict each other");
}

#[test]
fn a_function_from_the_solvers_may_be_applied_to_a_call_in_the_goal() {
    let goal = "(\\t. F(t) + t) = (\\t. 3 * t), !, F(two) == Y";
    solve("constraints. two -> 2.", &[goal])
        .exits(0)
        .prints("Y = 4    % checked");
}

#[test]
fn an_answer_has_only_the_constructors_of_its_sort() {
    check("ghost")
        .exits(1)
        .prints("`ghost` is no constructor of `nat`");
    Folder::new().run(&["check", &case("ghost.json")]).exits(0);
}

#[test]
fn an_answer_keeps_to_declarations_that_the_kernel_does_not_see() {
    let applicative = (
        "id(X) -> X.",
        "F(true) = true",
        "data nat = 0. data bool = true.\nid : nat -> nat.",
    );
    // The kernel's types have one sort for lists of all kinds.
    let polymorphic = (
        "data nat = 0. data bool = true. data list(A) = [] | [A | list(A)].\nnats : list(nat) -> nat. nats(_) -> 0.",
        "nats(Xs) == 0",
    );

    let (rules, goal, declarations) = applicative;
    let folder = Folder::with("untyped.nar", format!("{rules}\n?- {goal}."));
    folder.write("typed.nar", format!("{declarations}\n{rules}\n?- {goal}."));
    folder
        .run(&["solve", "untyped.nar", "--certs", "out"])
        .prints("F = id");
    folder.run(&["solve", "typed.nar"]).exits(1);
    folder
        .run(&["check", "out/1-1.json", "--program", "typed.nar"])
        .exits(1)
        .prints("the value of `F` has type `nat -> nat`");

    let (program, goal) = polymorphic;
    let folder = Folder::with("p.nar", format!("{program}\n?- {goal}."));
    folder
        .run(&["certify", "p.nar", "--answer", "Xs = [0]", "--certs", "out"])
        .exits(0);
    folder
        .run(&["check", "out/1.json", "--program", "p.nar"])
        .exits(0);
    let mut json: serde_json::Value = serde_json::from_str(&folder.text("out/1.json")).unwrap();
    let symbols = json["symbols"].as_array_mut().unwrap();
    let position = |name: &str| symbols.iter().position(|it| it["name"] == name).unwrap();
    let zero = position("0");
    let truth = position("true");
    let terms = json["terms"].as_array_mut().unwrap();
    let element = terms
        .iter()
        .position(|it| *it == serde_json::json!(["symbol", zero]));
    terms.push(serde_json::json!(["symbol", truth]));
    let cons = terms
        .iter()
        .find(|it| it[2] == element.unwrap() && it[3].is_number());
    let mut cons = cons.unwrap().clone();
    cons[2] = (terms.len() - 1).into();
    terms.push(cons);
    let file = Program::load(folder.path("p.nar")).unwrap();
    let mut claim = Certificate::read(json.to_string().as_bytes())
        .unwrap()
        .claim;
    claim.answer[0].1.0 = claim.problem.terms.len() as u32 - 1;
    let why = file.declarations().check(&claim, &claim.problem.symbols);
    assert!(why.unwrap_err().contains("`list(bool)`"));
}

#[test]
fn certify_takes_no_constructor_that_the_sort_lacks() {
    Folder::new()
        .run(&["certify", &case("ghost.nar"), "--answer", "X = ghost"])
        .exits(2)
        .tells("`ghost` is no constructor of `nat`");
}

#[test]
fn a_reading_is_named_where_there_is_another() {
    check("other-dialect")
        .exits(0)
        .prints("read as     higher-order");
    let folder = Folder::new();
    folder
        .run(&["solve", &case("other-dialect.nar")])
        .prints("; read as applicative");
    folder
        .run(&["solve", &case("other-dialect.nar"), "--calculus", "lnff"])
        .prints("; read as higher-order");
    assert!(!solve("f -> a.", &["f == X"]).stdout.contains("read as"));
}

#[test]
fn only_a_first_order_verdict_promises_constructor_instances() {
    let folder = Folder::with("p.nar", "data t = a.");
    for (goal, instances) in [
        ("X == X", "constructor instances"),
        ("F a == F a", "none is promised"),
    ] {
        folder
            .run(&["solve", "p.nar", goal, "--certs", "out"])
            .exits(0);
        folder.run(&["check", "out/1-1.json"]).prints(instances);
    }
}

#[test]
fn the_library_makes_the_same_check() {
    for (name, stage) in [
        ("ghost", "Declarations"),
        ("zero-is-one", "Kernel"),
        ("one-over-zero", "Theory"),
    ] {
        let bytes = std::fs::read(case(&format!("{name}.json"))).unwrap();
        let certificate = Certificate::read(&bytes).unwrap();
        let program = Program::load(case(&format!("{name}.nar"))).unwrap();
        let Report::Rejected(rejected) = verify(&certificate, &Policy::of(&program)).unwrap()
        else {
            panic!("{name} is accepted");
        };
        assert!(
            format!("{:?}", rejected.stage).starts_with(stage),
            "{rejected:?}"
        );
    }
    let certificate = Certificate::read(&std::fs::read(case("ghost.json")).unwrap()).unwrap();
    let mut policy = Policy::default();
    policy.goal = Some("id(X) == 0");
    let report = verify(&certificate, &policy).unwrap();
    assert!(matches!(report, Report::Rejected(rejected) if rejected.stage == Stage::Problem));
}

#[test]
fn the_lines_of_json_read_back_as_records() {
    let output = solve("constraints.", &["2 * X = 1", "--json"]);
    let [answer, goal] = output.lines().try_into().unwrap();
    let answer: AnswerRecord = serde_json::from_value(answer).unwrap();
    let goal: GoalRecord = serde_json::from_value(goal).unwrap();
    assert_eq!(
        (answer.text().as_str(), answer.obligations),
        ("X = 1 / 2", Some(1))
    );
    assert_eq!((goal.answers, goal.solvers.unwrap().solver_calls), (1, 0));

    let files = [
        case("ghost.json"),
        case("zero-is-one.json"),
        case("ghost.nar"),
    ];
    let output = Folder::new().run(&["check", "--json", &files[0], &files[1], &files[2]]);
    let records: Vec<CheckRecord> = serde_json::from_value(output.lines().into()).unwrap();
    assert!(matches!(
        records[..],
        [
            CheckRecord::Accepted(_),
            CheckRecord::Rejected(_),
            CheckRecord::Unreadable(_)
        ]
    ));
}

/// The exit code of a command whose output nobody reads.
fn unread(folder: &Folder, arguments: &[&str]) -> Option<i32> {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    folder
        .command(arguments)
        .stdout(writer)
        .status()
        .unwrap()
        .code()
}

#[test]
fn a_closed_pipe_does_not_turn_a_failure_into_success() {
    let folder = Folder::with(
        "p.nar",
        "f -> a. ?- f == X. expect X = b. ?- f == b. expect none.",
    );
    assert_eq!(
        unread(&folder, &["check", &case("zero-is-one.json")]),
        Some(1)
    );
    assert_eq!(unread(&folder, &["check", &case("ghost.json")]), Some(0));
    assert_eq!(unread(&folder, &["solve", "p.nar"]), Some(1));
    assert_eq!(unread(&folder, &["compare", "p.nar"]), Some(3));
    assert_eq!(unread(&folder, &["survey", "p.nar"]), Some(3));
    assert_eq!(
        unread(&folder, &["test", "p.nar", "--junit", "out.xml"]),
        Some(1)
    );
    assert!(folder.text("out.xml").contains(r#"tests="2" failures="1""#));
}

/// Sends Ctrl-C once the first line is out.
#[cfg(unix)]
fn interrupted(mut child: Child) -> Option<i32> {
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    Folder::new().tool("kill", &["-INT", &child.id().to_string()]);
    std::io::copy(&mut output, &mut std::io::sink()).unwrap();
    child.wait().unwrap().code()
}

#[test]
#[cfg(unix)]
fn an_interrupted_run_is_no_success() {
    let folder = Folder::with("p.nar", "loop -> loop. ?- loop == a.");
    let limits = ["--timeout", "600", "--max-steps", "1000000000000"];
    let compare = [&["compare", "p.nar", "--calculus", "demand"], &limits[..]].concat();
    for arguments in [&compare[..], &["survey", "p.nar", "--timeout", "600"]] {
        let child = folder.command(arguments).spawn().unwrap();
        assert_eq!(interrupted(child), Some(3), "{arguments:?}");
    }
}

#[test]
fn an_unused_symbol_without_a_type_is_rejected_where_it_is_compared() {
    let folder = Folder::with("p.nar", "data t = a | b. f(a) -> a. ?- f(X) = a.");
    folder.run(&["solve", "p.nar", "--certs", "."]).exits(0);
    let mut certificate: serde_json::Value =
        serde_json::from_slice(&folder.read("1-1.json")).unwrap();
    let mut symbols = certificate["symbols"].as_array_mut().unwrap().iter_mut();
    symbols.find(|symbol| symbol["name"] == "b").unwrap()["type"] = 99.into();
    folder.write("1-1.json", certificate.to_string());
    for policy in [["--program", "p.nar"], ["--goal", "f(X) = a"]] {
        folder
            .run(&[&["check", "1-1.json"], &policy[..]].concat())
            .exits(1)
            .prints("not in its table of types");
    }
}
