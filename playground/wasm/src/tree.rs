//! The search tree, as far as some number of steps reach.

use narrowcert::calculi::Recorder;
use narrowcert::certs::SearchTree;
use serde_json::json;

use crate::workspace::Workspace;
use crate::{Outcome, send, send_file};

pub fn draw(workspace: &Workspace, steps: u64) -> Outcome {
    let mut problem = workspace.problem()?;
    problem.options.max_steps = Some(steps);
    let task = workspace.task_with_goals(&problem)?;
    let mut search = task.search()?;
    let recorder = Recorder::new(&mut search, steps as usize + 1);
    let answers = search.by_ref().filter(Result::is_ok).count();
    let trees = [recorder.tree(&task)?];
    let numerals = problem.file.numerals();
    let dot = SearchTree::to_dot(&trees, numerals);
    send(json!({
        "kind": "tree",
        "calculus": task.description().name,
        "goals": recorder.goals(),
        "answers": answers,
        "status": search.status().name(),
        "dot": dot,
    }));
    send_file("DOT", "tree.dot", dot);
    send_file("HTML", "tree.html", SearchTree::to_html(&trees, numerals));
    send_file(
        "LaTeX",
        "tree.tex",
        SearchTree::to_latex(&trees, numerals, true),
    );
    Ok(())
}
