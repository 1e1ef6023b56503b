//! `solve --tree`: the search trees of a run, drawn into one file.

use std::path::{Path, PathBuf};

use indicatif::HumanCount;
use narrowcert::calculi::{Input, Options, Recorder, Search, Task, Unfit};
use narrowcert::certs::SearchTree;
use narrowcert::syntax::Numerals;

use crate::output::{Failure, write_file};

/// Graphviz needs minutes to lay out more goals than this, and nobody could read the result.
const DOT_GOALS: usize = 2_000;
const HTML_GOALS: usize = 200_000;

/// As [`Input::task`], except that `auto` takes a calculus whose goals can be shown.
pub fn task_with_goals(
    input: &mut Input<'_>,
    name: &str,
    options: &Options,
) -> Result<Task, Unfit> {
    let task = input.task(name, options)?;
    if name != "auto" || task.description().name != "demand" {
        return Ok(task);
    }
    let mut task = input.task("clnc", options)?;
    task.reason = Some("it has the logic of demand, and goals to show");
    Ok(task)
}

/// The file that `--tree` names, and the trees for it so far.
#[derive(Clone)]
pub struct Drawing {
    path: PathBuf,
    is_html: bool,
    trees: Vec<SearchTree>,
}

impl Drawing {
    /// Reads the flag's value, whose extension tells the format.
    pub fn parse(path: &str) -> Result<Drawing, String> {
        let extension = Path::new(path)
            .extension()
            .map(|extension| extension.to_ascii_lowercase());
        let is_html = match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("dot" | "gv") => false,
            Some("html" | "htm") => true,
            _ => return Err("the name must end in .dot or .html".to_owned()),
        };
        Ok(Drawing {
            path: path.into(),
            is_html,
            trees: Vec::new(),
        })
    }

    fn limit(&self) -> usize {
        if self.is_html { HTML_GOALS } else { DOT_GOALS }
    }

    /// Starts to record a search.
    pub fn watch(&self, search: &mut Search) -> Recorder {
        Recorder::new(search, self.limit())
    }

    /// Adds the tree of a search that has ended after `steps` steps.
    pub fn add(&mut self, recorder: &Recorder, task: &Task, steps: u64) -> Result<(), Failure> {
        let goals = recorder.goals();
        let limit = self.limit();
        let path = self.path.display();
        if goals == 0 && steps > 0 {
            let name = task.description().name.clone();
            return Err(Failure(format!(
                "{name} keeps no search tree to draw in {path}\n  help: choose another with --calculus, such as clnc"
            )));
        }
        if goals > limit {
            let goals = HumanCount(goals as u64);
            let steps = limit - 1;
            let limit = HumanCount(limit as u64);
            let other = if self.is_html {
                ""
            } else {
                ", or draw it as .html"
            };
            return Err(Failure(format!(
                "the search tree has {goals} goals, and {path} can show {limit}\n  \
                 help: narrow it with --max-steps {steps} or --answers{other}"
            )));
        }
        self.trees.push(recorder.tree(task)?);
        Ok(())
    }

    /// Writes the file, if each of so many goals has its tree. Otherwise one that is there stays as it is.
    pub fn write(&self, goals: usize, numerals: Option<&Numerals>) -> Result<(), Failure> {
        if self.trees.len() < goals {
            return Ok(());
        }
        let draw = if self.is_html {
            SearchTree::to_html
        } else {
            SearchTree::to_dot
        };
        write_file(&self.path, draw(&self.trees, numerals).as_bytes())
    }
}
