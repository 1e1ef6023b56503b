//! `check` on certificates that `solve` wrote, as they are and after tampering.

use crate::common::{ADD, Folder};
use serde_json::{Value, json};

const CERTIFICATE: &str = "out/1-1.json";

fn solved(program: &str, flags: &[&str]) -> Folder {
    let folder = Folder::with("p.nar", program);
    folder
        .run(
            &[
                &["solve", "p.nar", "--certs", "out", "--answers", "1"],
                flags,
            ]
            .concat(),
        )
        .exits(0);
    folder
}

fn addition() -> Folder {
    solved(
        &format!("{ADD}?- add(X, s(0)) == s(s(0))."),
        &["--calculus", "clnc"],
    )
}

fn tampered(folder: &Folder, edit: impl FnOnce(&mut Value)) -> crate::common::Output {
    let mut certificate: Value = serde_json::from_slice(&folder.read(CERTIFICATE)).unwrap();
    edit(&mut certificate);
    folder.feed(
        &["check", "-", "--json"],
        certificate.to_string().as_bytes(),
    )
}

#[test]
fn both_forms_are_accepted_and_replayed() {
    let folder = addition();
    folder
        .run(&[
            "solve",
            "p.nar",
            "--calculus",
            "clnc",
            "--certs",
            "out",
            "--binary",
        ])
        .exits(0);
    for line in folder
        .run(&[
            "check",
            CERTIFICATE,
            "out/1-1.ncb",
            "--program",
            "p.nar",
            "--json",
        ])
        .exits(0)
        .lines()
    {
        assert_eq!(
            (&line["accepted"], &line["logic"], &line["replay"]),
            (&json!(true), &json!("gorc"), &json!("replayed"))
        );
        assert_eq!(
            (&line["answer"], &line["hypotheses"]),
            (&json!({"X": "s(0)"}), &json!([]))
        );
    }
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    assert_eq!(addition().read(CERTIFICATE), addition().read(CERTIFICATE));
}

#[test]
fn a_flex_flex_pair_is_a_hypothesis() {
    let folder = solved("?- g(F(a), X) = g(G(b), a).", &["--calculus", "preunify"]);
    assert_eq!(
        folder
            .run(&["check", CERTIFICATE, "--json"])
            .exits(0)
            .last()["hypotheses"],
        json!(["F(a) = G(b)"])
    );
}

#[test]
fn another_program_goal_or_logic_is_rejected() {
    let folder = addition();
    let against = |program: &str| {
        folder.write("other.nar", program);
        folder.run(&["check", CERTIFICATE, "--program", "other.nar"])
    };
    against("add(0, B) -> B. add(s(A), B) -> s(add(A, B)).").exits(0);
    against("add(0, Y) -> Y. add(s(X), Y) -> s(add(Y, X)).")
        .exits(1)
        .prints("its rule 2 is");
    against("add(0, Y) -> Y.")
        .exits(1)
        .prints("it has 2 rules, not 1");
    against(&format!("{ADD}?- add(Z, s(0)) == s(s(0))."))
        .exits(1)
        .prints("another goal");
    against(&format!("{ADD}?- add(X, s(0)) = s(s(0))."))
        .exits(1)
        .prints("another goal");
    against(&format!("s : term -> term. {ADD}"))
        .exits(1)
        .prints("`s` has another type or role");
    folder
        .run(&["check", CERTIFICATE, "--goal", "add(X, s(0)) == s^2(0)"])
        .exits(0);
    folder
        .run(&["check", CERTIFICATE, "--goal", "add(X, 0) == s^2(0)"])
        .exits(1)
        .prints("another goal");
    folder
        .run(&["check", CERTIFICATE, "--logic", "conversion"])
        .exits(0);

    // Rewriting proves double(coin) == 1, which call-time choice does not.
    let coin =
        format!("{ADD}coin -> 0. coin -> s(0). double(X) -> add(X, X). ?- double(coin) == s(0).");
    let folder = solved(&coin, &["--calculus", "irs"]);
    folder
        .run(&["check", CERTIFICATE, "--program", "p.nar"])
        .exits(0);
    folder
        .run(&["check", CERTIFICATE, "--logic", "gorc"])
        .exits(1)
        .prints("proves more than gorc");
    folder.write("p.nar", format!("semantics gorc. {coin}"));
    folder
        .run(&["check", CERTIFICATE, "--program", "p.nar"])
        .exits(1);
}

#[test]
fn a_forged_step_is_rejected_with_its_number_and_its_rule() {
    let line = tampered(&addition(), |certificate| {
        let steps = certificate["steps"].as_array_mut().unwrap();
        let step = steps.iter_mut().find(|step| step[0] == "OR").unwrap();
        step[1] = json!(1 - step[1].as_u64().unwrap());
    });
    let line = line.exits(1).last();
    assert_eq!(
        (&line["accepted"], &line["rule"], line["step"].is_u64()),
        (&json!(false), &json!("NR1"), true)
    );
}

#[test]
fn a_derivation_that_does_not_replay_fails_the_check() {
    let folder = addition();
    let edits: [fn(&mut Value); 4] = [
        |derivation| derivation["labels"][0] = json!("NR2"),
        |derivation| derivation["calculus"] = json!("lnc"),
        |derivation| derivation["options"] = json!(["without IB"]),
        |derivation| derivation["labels"].as_array_mut().unwrap().reverse(),
    ];
    for edit in edits {
        let line = tampered(&folder, |certificate| edit(&mut certificate["derivation"]))
            .exits(1)
            .last();
        assert_eq!(
            (&line["proof_accepted"], &line["replay"]),
            (&json!(true), &json!("failed"))
        );
    }
}

#[test]
fn a_foreign_derivation_or_none_is_not_replayed() {
    let edits: [fn(&mut Value); 2] = [
        |derivation| *derivation = Value::Null,
        |derivation| derivation["calculus"] = json!("theirs"),
    ];
    for edit in edits {
        assert_eq!(
            tampered(&addition(), |certificate| edit(
                &mut certificate["derivation"]
            ))
            .exits(0)
            .last()["replay"],
            "not-replayed"
        );
    }
}

#[test]
fn a_file_that_is_no_certificate_exits_2() {
    let folder = addition();
    let whole = folder.read(CERTIFICATE);
    folder
        .feed(&["check", "-"], &whole[..whole.len() / 2])
        .exits(2)
        .tells("truncated");
    folder.feed(&["check", "-"], b"").exits(2);
    folder
        .run(&["check", "p.nar", CERTIFICATE])
        .exits(2)
        .tells("p.nar: not a certificate")
        .prints("accepted");
    folder
        .run(&["check", "missing.json"])
        .exits(2)
        .tells("missing.json");
    tampered(&folder, |certificate| certificate["version"] = json!(99))
        .exits(2)
        .tells("unknown format version 99");
}

#[test]
fn a_tree_calculus_proves_in_the_users_own_program() {
    let program = "eq(X, X) -> t. or(t, Y) -> t. or(X, t) -> t. f(X) -> X if eq(X, a) == t. ?- or(b, eq(f(a), a)) == R.";
    let folder = solved(program, &["--calculus", "ins"]);
    folder
        .run(&["check", CERTIFICATE, "--program", "p.nar"])
        .exits(0);
    let certificate: Value = serde_json::from_slice(&folder.read(CERTIFICATE)).unwrap();
    let mut names: Vec<&str> = certificate["symbols"]
        .as_array()
        .unwrap()
        .iter()
        .map(|symbol| symbol["name"].as_str().unwrap())
        .collect();
    names.sort_unstable();
    assert_eq!(names, ["a", "b", "eq", "f", "or", "t"]);
}
