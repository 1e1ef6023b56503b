//! What the user has typed, and the task that it comes to.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use narrowcert::calculi::{Host, Input, Options, OwnedCalculus, Task, Unfit, registry, rule_file};
use narrowcert::flags::SearchFlags;
use narrowcert::syntax::{Diagnostic, Files, Goal, Program, Source};
use serde::Deserialize;
use serde_json::json;
use web_time::Instant;

use crate::{Failure, Outcome, send};

/// The value of `calculus` that stands for the rule file in the editor.
const OWN_RULES: &str = "rule-file";
/// The most memory that a search may take, in bytes. A phone ends a page that takes much more.
const MAX_MEMORY: u64 = 512 << 20;

#[derive(Deserialize)]
pub struct Workspace {
    /// The program's file name, whose extension tells its format.
    name: String,
    program: String,
    pub goal: String,
    pub calculus: String,
    flags: String,
    rules: String,
    /// The rule files that `from` can name.
    library: BTreeMap<String, String>,
}

/// A program and a goal, with the flags and the options for a search.
pub struct Problem {
    pub file: Program,
    pub goal: Goal,
    pub flags: SearchFlags,
    pub options: Options,
}

impl Files for Workspace {
    fn read(&self, _: &Source, path: &str) -> Result<Arc<Source>, Diagnostic> {
        match self.library.get(path) {
            Some(text) => Ok(Source::new(path, text.as_str())),
            None => Err(Diagnostic::new(format!(
                "the playground has no file {}: paste its text here",
                path.escape_debug()
            ))),
        }
    }
}

impl Workspace {
    pub fn program_source(&self) -> Arc<Source> {
        Source::new(&self.name, self.program.as_str())
    }

    pub fn rules_source(&self) -> Arc<Source> {
        Source::new("the rule file", self.rules.as_str())
    }

    pub fn file(&self) -> Result<Program, Diagnostic> {
        Program::with_files(&self.program_source(), self)
    }

    pub fn own_calculus(&self) -> Result<OwnedCalculus, Diagnostic> {
        rule_file::read(&self.rules_source(), self)
    }

    /// A built-in calculus, one of the library, or that of the editor.
    pub fn calculus_called(&self, name: &str) -> Outcome<OwnedCalculus> {
        if name == OWN_RULES {
            Ok(self.own_calculus()?)
        } else if rule_file::is_path(name) {
            Ok(rule_file::read(
                &self.read(&self.rules_source(), name)?,
                self,
            )?)
        } else {
            Ok(registry().find(name)?.clone())
        }
    }

    pub fn problem(&self) -> Outcome<Problem> {
        let file = self.file()?;
        let goal = match self.goal.trim() {
            "" => file
                .goals()
                .first()
                .cloned()
                .ok_or("There is no goal. Type one below the program.")?,
            text => file.parse_goal(text)?,
        };
        let words = shlex::split(&self.flags).ok_or("In the options, a quote is not closed.")?;
        let flags =
            SearchFlags::from_words(&words).map_err(|why| format!("In the options: {why}"))?;
        let mut options = flags.options();
        options.host = Some(Arc::new(Browser(Instant::now())));
        options.max_memory = options.max_memory.map(|asked| asked.min(MAX_MEMORY));
        Ok(Problem {
            file,
            goal,
            flags,
            options,
        })
    }

    /// The task for a calculus by name, or for `auto`.
    pub fn task(&self, problem: &Problem, name: &str) -> Outcome<Task> {
        let mut input = Input::new(&problem.file, Some(&problem.goal))?;
        let chosen = input.task("auto", &problem.options);
        if name == "auto" {
            return Ok(chosen?);
        }
        let calculus = self.calculus_called(name)?;
        input
            .task_with(&calculus, &problem.options)
            .map_err(|unfit| {
                let Unfit::Refused(why) = unfit else {
                    return unfit.into();
                };
                let mut text = format!(
                    "{} does not take this problem: {why}.",
                    calculus.description().name
                );
                if let Ok(other) = chosen {
                    text += &format!(" The calculus {} takes it.", other.description().name);
                }
                Failure(text)
            })
    }

    /// The task for the chosen calculus, where `auto` takes one whose goals can be shown.
    pub fn task_with_goals(&self, problem: &Problem) -> Outcome<Task> {
        let task = self.task(problem, &self.calculus)?;
        match (task.description().name.as_str(), self.calculus.as_str()) {
            ("demand", "auto") => self.task(problem, "clnc"),
            ("demand", _) => Err("demand runs compiled code, and has no goals to show. clnc-demand has its strategy.".into()),
            _ => Ok(task),
        }
    }
}

/// Sends the text of a file as the user has saved it, in whichever encoding.
pub fn decode(name: &str, bytes: Vec<u8>) -> Outcome {
    send(json!({"kind": "text", "text": Source::from_bytes(name, bytes)?.text()}));
    Ok(())
}

/// The browser's clock, and the module's memory.
#[derive(Debug)]
struct Browser(Instant);

impl Host for Browser {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }

    #[cfg(target_arch = "wasm32")]
    fn memory(&self) -> Option<u64> {
        const PAGE: u64 = 64 << 10;
        Some(std::arch::wasm32::memory_size(0) as u64 * PAGE)
    }
}
