//! `solve --tree`.

use crate::common::{ADD, Folder};

fn draw(program: &str, goal: &str, flags: &[&str], code: i32) -> (String, u64) {
    let folder = Folder::with("p.nar", program);
    let output = folder.run(
        &[
            &["solve", "p.nar", goal, "--json", "--tree", "t.dot"],
            flags,
        ]
        .concat(),
    );
    let steps = output.exits(code).last()["steps"].as_u64().unwrap();
    (String::from_utf8(folder.read("t.dot")).unwrap(), steps)
}

#[test]
fn an_exhausted_search_has_an_edge_for_each_step_in_every_order() {
    let draw = |order| {
        draw(
            ADD,
            "add(X, Y) == s(0)",
            &["--calculus", "clnc", "--search", order],
            0,
        )
    };
    let (dot, steps) = draw("fair");
    assert_eq!(dot.matches(" -> ").count() as u64, steps);
    assert_eq!(dot.matches("answer {").count(), 2);
    assert!(
        dot.contains("answer {X ↦ 0, Y ↦ s(0)}") && dot.contains("answer {X ↦ s(0), Y ↦ 0}"),
        "{dot}"
    );
    assert!(dot.contains("failure") && !dot.contains("cut off"), "{dot}");
    assert_eq!(draw("dfs").0, dot);
    assert_eq!(draw("bfs").0, dot);
}

#[test]
fn a_branch_has_the_names_of_its_trace() {
    let flags = ["--calculus", "lnc", "--trace"];
    let (dot, _) = draw(ADD, "add(X, Y) = s(0)", &flags[..2], 0);
    let trace = crate::common::solve(ADD, &[&["add(X, Y) = s(0)"], &flags[..]].concat())
        .exits(0)
        .stdout;
    let goals: Vec<&str> = trace
        .lines()
        .filter(|line| line.contains('≈'))
        .map(str::trim)
        .collect();
    assert!(goals.len() > 8);
    let dot = dot.replace("\\n", " ");
    goals
        .iter()
        .for_each(|goal| assert!(dot.contains(goal), "{goal} is not in {dot}"));
}

#[test]
fn stuck_rejected_and_cut_off_goals_are_told_apart() {
    let (dot, _) = draw(ADD, "a = b", &["--calculus", "lnc"], 1);
    assert!(dot.contains("a ≈ b\\nno rule applies"), "{dot}");
    let (dot, _) = draw(
        "c -> 0. c -> 1. c -> 2.",
        "c = X",
        &["--calculus", "lnc", "--max-steps", "1"],
        0,
    );
    // Three rules narrow `c`, and [i] and [v] bind `X` to it. One of the five steps is taken.
    assert!(dot.contains("c ≈ X\\ncut off, 4 steps untried"), "{dot}");
    let program = std::fs::read_to_string(crate::common::repository(
        "papers-examples/errata/nmi-dvs.nar",
    ));
    let folder = Folder::with("p.nar", program.unwrap());
    folder
        .run(&[
            "solve",
            "p.nar",
            "--calculus",
            "nca-s",
            "--as-printed",
            "--tree",
            "t.html",
        ])
        .exits(4);
    assert!(
        String::from_utf8(folder.read("t.html"))
            .unwrap()
            .contains("the check rejects")
    );
}

#[test]
fn each_goal_of_a_file_has_its_tree() {
    let folder = Folder::with("p.nar", "?- a = X. ?- b = X.");
    folder
        .run(&["solve", "p.nar", "--calculus", "lnc", "--tree", "t.dot"])
        .exits(0);
    let dot = String::from_utf8(folder.read("t.dot")).unwrap();
    assert!(
        dot.contains("answer {X ↦ a}") && dot.contains("answer {X ↦ b}"),
        "{dot}"
    );
}

#[test]
fn a_tree_too_large_is_refused_and_the_old_file_stays() {
    let folder = Folder::with("p.nar", "loop -> loop.");
    folder.write("t.dot", "mine");
    let solve = |steps, file| {
        folder.run(&[
            "solve",
            "p.nar",
            "loop = a",
            "--calculus",
            "lnc",
            "--max-steps",
            steps,
            "--tree",
            file,
        ])
    };
    solve("2000", "t.dot")
        .exits(2)
        .tells("2,001 goals")
        .tells("--max-steps 1999");
    assert_eq!(folder.read("t.dot"), b"mine");
    solve("1999", "t.dot").exits(3);
    solve("2000", "t.html").exits(3);
    solve("1", "t.png").exits(2).tells(".dot, .html or .tex");
    solve("1", "missing/t.dot")
        .exits(2)
        .tells("cannot write missing/t.dot");
}
