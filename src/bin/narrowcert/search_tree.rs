//! `solve --tree`: the search trees of a run, drawn into one file.

use std::path::{Path, PathBuf};

use indicatif::HumanCount;
use narrowcert::calculi::{Input, Options, Recorder, Search, Task, Unfit};
use narrowcert::certs::SearchTree;
use narrowcert::syntax::Numerals;

use crate::output::{Failure, write_file};

/// Graphviz needs minutes to lay out more goals than this, LaTeX a hundred pages, and nobody could read the result.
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

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Dot,
    Html,
    Latex,
}

/// The file that `--tree` names, and the trees for it so far.
#[derive(Clone)]
pub struct Drawing {
    path: PathBuf,
    form: Form,
    trees: Vec<SearchTree>,
}

impl Drawing {
    /// Reads the flag's value, whose extension tells the format.
    pub fn parse(path: &str) -> Result<Drawing, String> {
        let extension = Path::new(path)
            .extension()
            .map(|extension| extension.to_ascii_lowercase());
        let form = match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("dot" | "gv") => Form::Dot,
            Some("html" | "htm") => Form::Html,
            Some("tex") => Form::Latex,
            _ => return Err("the name must end in .dot, .html or .tex".to_owned()),
        };
        Ok(Drawing {
            path: path.into(),
            form,
            trees: Vec::new(),
        })
    }

    /// How many goals it can show.
    pub fn limit(&self) -> usize {
        if self.form == Form::Html {
            HTML_GOALS
        } else {
            DOT_GOALS
        }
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
            let other = if self.form == Form::Html {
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
        let text = match self.form {
            Form::Dot => SearchTree::to_dot(&self.trees, numerals),
            Form::Html => SearchTree::to_html(&self.trees, numerals),
            Form::Latex => SearchTree::to_latex(&self.trees, numerals, true),
        };
        write_file(&self.path, text.as_bytes())
    }
}
