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
            .ends_with(&folder.run(&["export", "a.json", "--no-program"]).stdout),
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
fn an_added_rule_holds_until_the_file_is_read_again() {
    let folder = Folder::with("p.nar", format!("{ADD}% no line ends this"));
    let lines = [
        "double(X) -> add(X, X)",
        ":add one -> s(0).",
        "double(one) == R",
        ":list double",
    ];
    let output = session(&folder, &lines).exits(0).prints("R = s(s(0)) ");
    assert!(
        output
            .stdout
            .ends_with("gorc\n  3  double(X) -> add(X, X).\n"),
        "{}",
        output.stdout
    );
    let output = session(&folder, &["one -> s(0).", ":reload", ":list"]).exits(0);
    assert!(
        output
            .stdout
            .ends_with("  2  add(s(X), Y) -> s(add(X, Y)).\n"),
        "{}",
        output.stdout
    );
    assert!(!folder.text("p.nar").contains("one"));
}

#[test]
fn the_list_has_the_numbers_that_the_steps_use() {
    let folder = Folder::with("p.nar", "import prelude.\nunused -> 1.\nf(X) -> X.");
    session(
        &folder,
        &[":step f(true)", ":list", ":type 1 == 2", ":help :li"],
    )
    .exits(0)
    .prints("NR1, rule 1: f(")
    .prints("  1  f(X) -> X.\n")
    .prints("1 == 2 : bool\n:list [NAME] ");
}

#[test]
fn a_term_has_its_type() {
    let folder = Folder::with("p.nar", "import prelude.\ntwice(F, X) -> F(F(X)).");
    session(
        &folder,
        &[":type twice", ":type map(twice(not))", ":type (1, 'a')"],
    )
    .exits(0)
    .prints("twice : (A -> A) -> A -> A\n")
    .prints(" : list(bool) -> list(bool)\n")
    .prints(" : (int, char)\n");
    let folder = Folder::with("p.nar", format!("data nat = 0 | s(nat).\n{ADD}"));
    session(&folder, &[":type add(0)"])
        .exits(0)
        .prints(" : nat -> nat\n");
}

#[test]
fn the_search_tree_is_shown_or_drawn() {
    let folder = Folder::with("p.nar", "coin -> a. coin -> b. loop -> loop.");
    let output = session(&folder, &["coin == b", ":tree", ":tree t.tex"]).exits(0);
    let branches = ["├ ", "└ "].map(|start| {
        output
            .stdout
            .lines()
            .find(|it| it.starts_with(start))
            .unwrap()
    });
    assert!(
        branches[0].contains("a ⋈ b") && branches[1].contains("b ⋈ b"),
        "{branches:?}"
    );
    assert!(folder.text("t.tex").contains("tikzpicture"));
    session(&folder, &[":step loop == a", ":tree"])
        .exits(0)
        .prints("the tree goes on");
}

#[test]
fn help_states_an_inference_rule() {
    let folder = Folder::with("p.nar", ADD);
    session(&folder, &[":calculus lnc", ":help [o]"])
        .exits(0)
        .prints("[o]  ")
        .prints("% lnc: Marin");
    session(&folder, &[":help NR1"]).exits(0).prints("% clnc");
    session(&folder, &[":calculus lnc", ":help NR1"])
        .exits(2)
        .tells("it has [o]");
}

#[test]
fn forced_steps_are_taken_up_to_a_choice() {
    let folder = Folder::with("p.nar", "f(X) -> g(X). g(a) -> a. g(b) -> b. loop -> loop.");
    // Only `g` has two rules.
    session(&folder, &[":step f(b) == b", ":forced", ":forced"])
        .exits(0)
        .prints("% step 1: NR1, rule 1")
        .prints("  2  NR1, rule 3")
        .prints("% no step is forced");
    session(&folder, &[":step f(b) == b", ":forced", "2", ":forced"])
        .exits(0)
        .prints("yes    % checked");
    session(&folder, &[":step loop == a", ":forced"])
        .exits(0)
        .prints("200 steps were forced");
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
        ("add(X) -> X", "argument"),
        (":add f(X) ->", "expected"),
        (":list sub", "no rule for `sub`"),
        (":type add(0, 0) == X", "not a goal"),
        (":help [zz]", "no calculus has a rule"),
        (":tree", "no goal"),
        ("add(0, 0) == X\n:tree t.png", ".dot, .html or .tex"),
        (":forced", "no derivation is under way"),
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
