//! `check` and `export` on certificates with obligations and disjunctions.

use serde_json::{Value, json};

use crate::common::Folder;
use crate::{file, without_python};

const PROGRAM: &str = "sign(X) -> S if {X > 0, S = 1} ∨ {X < 0, S = -1} ∨ {X = 0, S = 0}.";

fn certified(goal: &str) -> Folder {
    let folder = file(&format!("{PROGRAM}\n?- {goal}."));
    without_python(
        &folder,
        &["solve", "p.nar", "--certs", ".", "--answers", "1"],
    )
    .exits(0);
    folder
}

fn edit(folder: &Folder, change: impl FnOnce(&mut Value)) {
    let mut certificate: Value = serde_json::from_slice(&folder.read("1-1.json")).unwrap();
    change(&mut certificate);
    folder.write("1-1.json", certificate.to_string());
}

fn symbol<'a>(certificate: &'a mut Value, name: &str) -> &'a mut Value {
    certificate["symbols"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .find(|symbol| symbol["name"] == name)
        .unwrap()
}

#[test]
fn a_proved_answer_is_checked_and_replayed_without_solvers() {
    let folder = certified("3 * X + 17 = 0 ∥ X = 5, ⊗, sign(X) == S");
    let line = without_python(
        &folder,
        &["check", "1-1.json", "--program", "p.nar", "--json"],
    )
    .exits(0)
    .last();
    assert_eq!(line["answer"], json!({"X": "'/'('-17', 3)", "S": "'-1'"}));
    assert_eq!(
        [&line["conditional"], &line["hypotheses"], &line["replay"]],
        [&json!(false), &json!([]), &json!("replayed")]
    );
    folder
        .run(&["export", "1-1.json", "--format", "binary", "-o", "1.ncb"])
        .exits(0);
    folder
        .run(&["check", "1.ncb"])
        .exits(0)
        .prints("obligations proved");
    folder
        .run(&["export", "1-1.json", "--format", "text"])
        .exits(0)
        .prints("[∥]")
        .prints("[wait]");
    folder
        .run(&["export", "1-1.json", "--format", "lean"])
        .exits(2)
        .tells("constraints");
}

#[test]
fn an_open_obligation_makes_the_verdict_conditional() {
    certified("X > 1")
        .run(&["check", "1-1.json"])
        .exits(5)
        .prints("provided    '>'(X, 1) = true");
    let line = certified("a * X = 1")
        .run(&["check", "1-1.json", "--json"])
        .exits(5)
        .last();
    assert_eq!(
        (&line["conditional"], &line["provisos"]),
        (&json!(true), &json!(["a /= 0"]))
    );
}

#[test]
fn a_false_obligation_is_rejected() {
    let folder = certified("X + 2 = 9");
    edit(&folder, |certificate| {
        symbol(certificate, "7")["name"] = json!("8")
    });
    folder
        .run(&["check", "1-1.json"])
        .exits(1)
        .prints("the obligation '+'(8, 2) = 9 is false");
}

#[test]
fn only_an_external_symbol_of_the_theory_has_its_meaning() {
    let forgeries: [fn(&mut Value); 2] = [
        |certificate| symbol(certificate, "+")["role"] = json!("constructor"),
        |certificate| certificate["hypotheses"][0]["theory"] = json!("complex"),
    ];
    for forge in forgeries {
        let folder = certified("X + 2 = 9");
        edit(&folder, |certificate| {
            certificate["derivation"] = Value::Null;
            forge(certificate);
        });
        folder.run(&["check", "1-1.json"]).exits(5);
    }
}

#[test]
fn a_disjunction_does_not_pass_for_a_conjunction() {
    let folder = certified("X = 1 ∨ X = 2");
    folder
        .run(&["check", "1-1.json", "--goal", "X = 1 ∨ X = 2"])
        .exits(0);
    folder
        .run(&["check", "1-1.json", "--goal", "X = 1, X = 2"])
        .exits(1)
        .prints("another goal");
    folder
        .run(&["export", "1-1.json", "--format", "html"])
        .exits(0)
        .prints("∨");
}

#[test]
fn a_changed_reply_does_not_replay() {
    let folder = certified("X + 2 = 9");
    edit(&folder, |certificate| {
        let tell = &mut certificate["derivation"]["options"][0];
        *tell = tell.as_str().unwrap().replace("\"7\"", "\"6\"").into();
    });
    folder
        .run(&["check", "1-1.json"])
        .exits(1)
        .prints("does not replay");
}

#[test]
fn an_export_states_only_the_obligations_that_are_not_proved() {
    let folder = file("");
    for (goal, has_conditions) in [("2 * X = 6", false), ("A * X = 1, ⊗, A > 0", true)] {
        without_python(
            &folder,
            &[
                "solve",
                "p.nar",
                goal,
                "--solver-strategy",
                "linear",
                "--certs",
                ".",
            ],
        )
        .exits(0);
        let latex = folder
            .run(&["export", "1-1.json", "--format", "latex"])
            .exits(0)
            .stdout;
        assert_eq!(latex.contains("}{if}{"), has_conditions, "{latex}");
    }
}

#[test]
fn a_program_without_constraints_is_another_program() {
    let folder = file("?- 2 * X = 6.");
    without_python(&folder, &["solve", "p.nar", "--certs", "."]).exits(0);
    folder.write("other.nar", "?- 2 * X = 6.");
    folder
        .run(&["check", "1-1.json", "--program", "other.nar"])
        .exits(1)
        .prints("it has constraints");
}

#[test]
fn survey_says_that_a_solver_is_missing() {
    without_python(&file("?- X * X = 9."), &["survey", "p.nar"])
        .prints("refused")
        .prints("sympy");
}
