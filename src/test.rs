//! `narrowcert test`.

use std::path::{Path, PathBuf};

use clap::Args;
use narrowcert::calculi::{Input, Task, Unfit};
use narrowcert::syntax::{Diagnostic, Expected, Goal, Program, Scope, Using};
use walkdir::WalkDir;

use crate::Outcome;
use crate::expectations::{Expectations, Standing, observe};
use crate::flags::{SearchFlags, is_interrupted};
use crate::output::{Exit, Failure, count, say};
use crate::printed::one_line;

/// Run the expectations in .nar files
#[derive(Args)]
#[command(after_help = "Example:\n  narrowcert test papers-examples")]
pub struct Test {
    /// Files, and folders to search for .nar files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also list the runs that pass
    #[arg(long, short)]
    verbose: bool,
}

/// One calculus on one goal, under one `using` clause.
struct Run {
    /// The place, the goal, the calculus and its flags.
    name: String,
    /// Each expectation that is not met, with the reason.
    failures: Vec<String>,
    exit: Exit,
}

impl Test {
    pub fn run(&self) -> Outcome {
        let (mut exit, mut passed, mut failed) = (Exit::Success, 0, 0);
        let files = self.files()?;
        for path in files.iter().take_while(|_| !is_interrupted()) {
            let report = |run: Run| {
                if !run.failures.is_empty() {
                    say(format_args!("FAILED {}\n  {}", run.name, run.failures.join("\n  ")));
                } else if self.verbose {
                    say(format_args!("ok     {}", run.name));
                }
                *if run.failures.is_empty() { &mut passed } else { &mut failed } += 1u64;
                exit = exit.max(run.exit);
            };
            if let Err(failure) = test_file(path, report) {
                exit = exit.max(failure.report());
            }
        }
        say(format_args!("{passed} passed, {failed} failed, in {}", count(files.len(), "file")));
        if passed + failed == 0 && exit == Exit::Success {
            return Err(Failure("there is no `expect` clause to test".to_owned()));
        }
        Ok(if is_interrupted() { exit.max(Exit::Negative) } else { exit })
    }

    fn files(&self) -> Result<Vec<PathBuf>, Failure> {
        let mut files = Vec::new();
        for path in &self.paths {
            if !path.is_dir() {
                files.push(path.clone());
                continue;
            }
            for entry in WalkDir::new(path).follow_links(true).sort_by_file_name() {
                files.extend(
                    Some(entry?.into_path())
                        .filter(|path| path.extension().is_some_and(|extension| extension == "nar")),
                );
            }
        }
        Ok(files)
    }
}

fn test_file(path: &Path, mut report: impl FnMut(Run)) -> Result<(), Failure> {
    let file = Program::load(path)?;
    for goal in file.goals() {
        let mut input = Input::new(&file, Some(goal))?;
        for scope in goal.scopes().iter().filter(|scope| !scope.expectations.is_empty()) {
            let span = scope.span.unwrap_or(goal.span());
            let misuse = |message: String| Diagnostic::new(message).at(file.source(), span, "in this clause");
            let flags = SearchFlags::from_words(&scope.flags).map_err(misuse)?;
            for (name, task) in tasks(&mut input, scope, &flags) {
                if let Err(Unfit::Usage(message)) = task {
                    return Err(misuse(message).into());
                }
                let words: String = scope.flags.iter().map(|word| format!(" {word}")).collect();
                let name =
                    format!("{}: {} [{name}{words}]", file.source().location(span), one_line(goal.text()));
                report(test_scope(&file, goal, scope, &flags, name, task)?);
            }
        }
    }
    Ok(())
}

/// The calculi of a `using` clause. If `all` finds none, that is a refusal like `auto`'s.
fn tasks(input: &mut Input<'_>, scope: &Scope, flags: &SearchFlags) -> Vec<(String, Result<Task, Unfit>)> {
    let options = flags.options();
    let named = |task: Task| (task.calculus.description().name.to_owned(), Ok(task));
    match &scope.using {
        Using::Named(names) => names.iter().map(|name| (name.clone(), input.task(name, &options))).collect(),
        Using::All => {
            let tasks: Vec<_> =
                input.every_task(&options).into_iter().filter_map(|(_, task)| task.ok()).map(named).collect();
            if tasks.is_empty() { vec![("all".to_owned(), input.task("auto", &options))] } else { tasks }
        }
        Using::Auto => {
            vec![input.task("auto", &options).map_or_else(|unfit| ("auto".to_owned(), Err(unfit)), named)]
        }
    }
}

fn test_scope(
    file: &Program,
    goal: &Goal,
    scope: &Scope,
    flags: &SearchFlags,
    name: String,
    task: Result<Task, Unfit>,
) -> Result<Run, Failure> {
    let (expectations, mut failures) = (Expectations(&scope.expectations), Vec::new());
    let task = match task {
        Ok(task) => task,
        Err(unfit) => {
            let is_expected = scope
                .expectations
                .iter()
                .all(|expectation| matches!(expectation.expected, Expected::Refused));
            failures.extend((!is_expected).then(|| unfit.to_string()));
            return Ok(Run {
                name,
                failures,
                exit: if is_expected { Exit::Success } else { Exit::Negative },
            });
        }
    };
    let duplicates = task.options().duplicates;
    let observed =
        observe(file, goal, &task, flags, |observed| expectations.are_settled(observed, duplicates))?;
    let fault = expectations.unexpected_fault(&observed);
    failures.extend(fault.map(str::to_owned));
    let standings: Vec<_> = scope
        .expectations
        .iter()
        .map(|e| (e.span, expectations.standing(&e.expected, &observed, true, duplicates)))
        .collect();
    // One failure stops the search, which leaves the others open through no fault of theirs.
    let was_stopped =
        fault.is_some() || standings.iter().any(|(_, standing)| matches!(standing, Standing::Failed(_)));
    for (span, standing) in standings {
        let why = match standing {
            Standing::Failed(why) => why,
            Standing::Open(why) if !was_stopped => format!("{why} ({})", observed.status.name()),
            _ => continue,
        };
        failures.push(format!(
            "{}: `{}`: {why}",
            file.source().location(span),
            one_line(&file.source().text()[span.range()])
        ));
    }
    let exit = match (fault, failures.is_empty()) {
        (Some(_), _) => Exit::Unsound,
        (None, true) => Exit::Success,
        (None, false) => Exit::Negative,
    };
    Ok(Run { name, failures, exit })
}
