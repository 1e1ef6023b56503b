//! `repl`, from a pipe and on a terminal.

use crate::common::{ADD, Folder, Output, repository};

fn session(folder: &Folder, lines: &[&str]) -> Output {
    folder.feed(&["repl", "p.nar"], lines.join("\n").as_bytes())
}

#[test]
fn answers_come_one_at_a_time() {
    let folder = Folder::with("p.nar", format!("{ADD}?- add(X, Y) == s(0)."));
    let answers = |lines| {
        session(&folder, lines)
            .exits(0)
            .stdout
            .matches("% checked")
            .count()
    };
    assert_eq!(answers(&["add(X, Y) == Z"]), 1);
    assert_eq!(
        answers(&["?- add(X, Y) == Z.\r", ";", "", ":m 3", ":quit", ";"]),
        5
    );
    assert_eq!(answers(&[":set --answers 3", "add(X, Y) == Z"]), 3);
    session(&folder, &[":goal 1", ":more 5"])
        .exits(0)
        .prints("X = s(0), Y = 0")
        .prints(": no more");
    let limited = session(
        &folder,
        &[
            ":set --max-steps 50",
            "add(X, s(0)) == 0, add(Y, Y) == s(Y)",
            ":set",
        ],
    );
    limited.exits(0).prints("% 0 answers");
}

#[test]
fn the_calculus_can_be_switched() {
    let folder = Folder::with(
        "p.nar",
        format!("{ADD} coin -> 0. coin -> s(0). double(X) -> add(X, X)."),
    );
    let lines = [
        ":calculus clnc",
        "double(coin) == s(0)",
        ":calculus lnc-d",
        ":again",
    ];
    let output = session(&folder, &lines).exits(0).stdout;
    // The copies of `coin` differ under run-time choice only (González-Moreno et al., §1).
    let (call_time, run_time) = output.split_once("% lnc-d").unwrap();
    assert!(
        call_time.contains("% 0 answers") && run_time.contains("% checked"),
        "{output}"
    );
}

#[test]
fn a_derivation_by_hand_is_checked_and_exported() {
    let folder = Folder::with("p.nar", ADD);
    let lines = [
        ":step add(X, 0) == 0",
        "2",
        "1",
        ":undo 2",
        "1",
        "1",
        "1",
        "1",
        ":export a.json",
        ":trace",
    ];
    let output = session(&folder, &lines)
        .exits(0)
        .prints("  2  NR1, rule 2")
        .prints("X = 0    % checked, 4 steps");
    folder
        .run(&["check", "a.json", "--program", "p.nar"])
        .exits(0)
        .prints("replayed in clnc");
    assert!(
        output
            .stdout
            .ends_with(&folder.run(&["export", "a.json"]).stdout),
        "{}",
        output.stdout
    );
    let lines = [":step add(X, 0) == 0", "2", ":select 3", "1", ":trace"];
    session(&folder, &lines)
        .exits(0)
        .prints("⟦s(add(X1, Y1)) ⋈ 0⟧\n  1  CF1")
        .prints("this branch has no answer");
}

#[test]
fn an_unsound_answer_is_rejected() {
    let folder = Folder::with(
        "p.nar",
        std::fs::read(repository("papers-examples/errata/nmi-dvs.nar")).unwrap(),
    );
    session(
        &folder,
        &[":calculus nca-s", ":set --as-printed", ":goal 1", ":more 9"],
    )
    .exits(4)
    .tells("rejected at [dvs]");
}

#[test]
fn a_wrong_line_is_reported_and_the_session_goes_on() {
    let folder = Folder::with("p.nar", ADD);
    folder.write("bad file.nar", "f(.");
    for (line, cause) in [
        ("add(X,", "expected"),
        (":nonsense", "no command `:nonsense`"),
        (";", "no search is under way"),
        (":undo", "no derivation is under way"),
        (":step add(0, 0) == X\n:undo", "the derivation has 0 steps"),
        (":step add(0, 0) == X\n9", "there is no step 9"),
        (":step add(0, 0) == X\n:select 2", "the goal has 1 equation"),
        (":more 0", "a number from 1 on"),
        (":calculus lcn", "did you mean"),
        (":set --search wide", "invalid value 'wide'"),
        (":export a.tex", "no checked answer yet"),
        (
            "add(0, 0) == X\n:export p.nar --format text",
            "would be lost",
        ),
        (":load bad file.nar", "bad file.nar:1:3"),
        (":goal 1", "the file has 0 goals"),
    ] {
        session(&folder, &[line, "add(s(0), 0) == Z"])
            .exits(2)
            .tells(cause)
            .prints("Z = s(0) ");
    }
}

#[cfg(unix)]
#[test]
fn a_terminal_has_completion_history_reloading_and_ctrl_c() {
    let folder = Folder::with("program.nar", "greeting -> hello. loop -> loop.");
    let start = || {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_narrowcert"));
        command
            .arg("repl")
            .current_dir(folder.path(""))
            .env("XDG_STATE_HOME", folder.path("state"));
        command.env("TERM", "xterm");
        let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
        terminal.exp_string("auto> ").unwrap();
        move |keys: &str, expected: &[&str]| {
            terminal.send(keys).and_then(|_| terminal.flush()).unwrap();
            expected
                .iter()
                .for_each(|text| drop(terminal.exp_string(text).unwrap()));
        }
    };
    let mut press = start();
    press(":lo\t prog\t\r", &["program.nar: 2 rules", "auto> "]);
    press("gree\t == X\r", &["X = hello", "auto> "]);
    folder.write("program.nar", "greeting -> goodbye. loop -> loop.");
    press(":reload\r", &["program.nar: 2 rules", "auto> "]);
    press("\x1b[A\x1b[A\r", &["X = goodbye", "auto> "]);
    press("loop == X\r", &["auto takes"]);
    press("\x03", &["interrupted", "auto> "]);
    press("greeting == Y\r", &["Y = goodbye", "auto> "]);
    press(
        ":calculus pream\x7f\x7fu\t\r",
        &["% preunify", "preunify> "],
    );
    drop(press);
    start()("\x1b[A\r", &["% preunify"]);
}
