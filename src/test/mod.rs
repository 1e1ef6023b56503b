//! `narrowcert test`.

mod bless;
mod expectations;
mod junit;

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use narrowcert::calculi::{Input, Status, Task, Unfit};
use narrowcert::crossval::{self, Truth};
use narrowcert::syntax::{Diagnostic, Expected, Format, Goal, Program, Scope, Span, Using};
use walkdir::WalkDir;

use crate::Outcome;
use crate::flags::{SearchFlags, is_interrupted};
use crate::output::{Exit, Failure, count, say, tell, write_file};
use crate::printed::one_line;
use bless::Blessing;
use expectations::{Expectations, Standing, observe};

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
    /// First record what each goal gives now as its expectations
    #[arg(long)]
    bless: bool,
    /// Also write the results to a file, in JUnit's XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// One calculus on one goal, under one `using` clause.
struct Run {
    /// The place, the goal, the calculus and its flags.
    name: String,
    /// Each expectation that is not met, with the reason.
    failures: Vec<String>,
    exit: Exit,
    /// What to install, if the run says nothing because a solver is missing.
    skipped: Option<String>,
}

impl Test {
    pub fn run(&self) -> Outcome {
        let (mut exit, mut passed, mut failed) = (Exit::Success, 0, 0);
        let (files, mut suites, mut skipped) = (self.files()?, Vec::new(), Vec::new());
        for path in files.iter().take_while(|_| !is_interrupted()) {
            let (mut cases, mut started) = (Vec::new(), Instant::now());
            let report = |run: Run| {
                if let Some(advice) = run.skipped {
                    say(format_args!("SKIP   {}", run.name));
                    cases.push(junit::Case {
                        name: run.name,
                        seconds: 0.0,
                        problem: Some(("skipped", advice.clone())),
                    });
                    return skipped.push(advice);
                } else if !run.failures.is_empty() {
                    say(format_args!(
                        "FAILED {}\n  {}",
                        run.name,
                        run.failures.join("\n  ")
                    ));
                } else if self.verbose {
                    say(format_args!("ok     {}", run.name));
                }
                *if run.failures.is_empty() {
                    &mut passed
                } else {
                    &mut failed
                } += 1u64;
                exit = exit.max(run.exit);
                let seconds = std::mem::replace(&mut started, Instant::now())
                    .elapsed()
                    .as_secs_f64();
                let problem =
                    (!run.failures.is_empty()).then(|| ("failure", run.failures.join("\n")));
                cases.push(junit::Case {
                    name: run.name,
                    seconds,
                    problem,
                });
            };
            let blessed = if self.bless { bless_file(path) } else { Ok(()) };
            if let Err(failure) = blessed.and_then(|()| test_file(path, report)) {
                let problem = Some(("error", failure.0.clone()));
                cases.push(junit::Case {
                    name: path.display().to_string(),
                    seconds: 0.0,
                    problem,
                });
                exit = exit.max(failure.report());
            }
            suites.push((path.display().to_string(), cases));
        }
        if let Some(path) = &self.junit {
            write_file(path, &junit::document(&suites)?)?;
        }
        let skips = if skipped.is_empty() {
            String::new()
        } else {
            format!(", {} skipped", skipped.len())
        };
        say(format_args!(
            "{passed} passed, {failed} failed{skips}, in {}",
            count(files.len(), "file")
        ));
        match skipped.pop() {
            Some(advice) if passed + failed == 0 => return Err(Failure(advice)),
            advice => advice.iter().for_each(|advice| tell("warning", advice)),
        }
        if passed + failed == 0 && exit == Exit::Success {
            return Err(Failure("there is no `expect` clause to test".to_owned()));
        }
        Ok(if is_interrupted() {
            exit.max(Exit::Negative)
        } else {
            exit
        })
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
                    Some(entry?.into_path()).filter(|path| {
                        path.extension().is_some_and(|extension| extension == "nar")
                    }),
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
        for scope in goal
            .scopes()
            .iter()
            .filter(|scope| !scope.expectations.is_empty())
        {
            let span = scope.span.unwrap_or(goal.span());
            let (flags, tasks) = prepare(&file, &mut input, span, &scope.using, &scope.flags)?;
            for (name, task) in tasks {
                let words: String = scope.flags.iter().map(|word| format!(" {word}")).collect();
                let name = format!(
                    "{}: {} [{name}{words}]",
                    file.source().location(span),
                    one_line(goal.text())
                );
                report(test_scope(&file, goal, scope, &flags, name, task)?);
            }
        }
    }
    Ok(())
}

fn bless_file(path: &Path) -> Result<(), Failure> {
    if path == Path::new("-") {
        return Err("--bless cannot write to standard input".into());
    }
    let file = Program::load(path)?;
    if Format::of(file.source().text()) != Format::Nar {
        let name = path.display();
        return Err(Failure(format!(
            "{name} is no .nar file, so it can hold no expectations\n  help: `narrowcert convert` makes one"
        )));
    }
    let mut blessing = Blessing::new(&file);
    for goal in file.goals() {
        let mut input = Input::new(&file, Some(goal))?;
        let scopes = goal.scopes().iter().map(|scope| {
            (
                scope.span,
                &scope.using,
                &scope.flags[..],
                &scope.expectations[..],
            )
        });
        let implicit = goal
            .scopes()
            .is_empty()
            .then_some((None, &Using::Auto, &[][..], &[][..]));
        for (heading, using, words, old) in scopes.chain(implicit) {
            let (heading, mut results) = (heading.unwrap_or(goal.span()), Vec::new());
            let (flags, tasks) = prepare(&file, &mut input, heading, using, words)?;
            let wanted = if flags.all {
                u64::MAX
            } else {
                flags.answers.unwrap_or(bless::wanted_answers(old))
            };
            for (_, task) in tasks {
                let run = |task| {
                    observe(&file, goal, &task, &flags, |seen| {
                        (seen.answers.len() + seen.faults.len()) as u64 >= wanted
                    })
                };
                results.push(task.ok().map(run).transpose()?);
            }
            let mut seen = results.iter().flatten();
            match seen.find_map(|seen| {
                seen.missing
                    .as_deref()
                    .or(Expectations(old).unexpected_fault(seen))
            }) {
                Some(fault) => {
                    return Err(Failure(format!(
                        "{}: nothing is recorded, since {fault}",
                        file.source().location(heading)
                    )));
                }
                None => blessing.record(heading, old, &results),
            }
        }
    }
    if !is_interrupted() && blessing.write(path)? {
        tell("note", format_args!("blessed {}", path.display()));
    }
    Ok(())
}

type Tasks = Vec<(String, Result<Task, Unfit>)>;

/// The flags and the calculi of the `using` clause at `span`, unless a name or a flag is wrong.
fn prepare(
    file: &Program,
    input: &mut Input<'_>,
    span: Span,
    using: &Using,
    words: &[String],
) -> Result<(SearchFlags, Tasks), Diagnostic> {
    let misuse =
        |message: String| Diagnostic::new(message).at(file.source(), span, "in this clause");
    let flags = SearchFlags::from_words(words).map_err(misuse)?;
    if flags.solvers.reach_outside() {
        return Err(misuse(
            "a file cannot name a solver command or a cluster".to_owned(),
        ));
    }
    let tasks = tasks(input, using, &flags);
    match tasks.iter().find_map(|(_, task)| {
        if let Err(Unfit::Usage(message)) = task {
            Some(message)
        } else {
            None
        }
    }) {
        Some(message) => Err(misuse(message.clone())),
        None => Ok((flags, tasks)),
    }
}

/// Settles an expectation that needs searches of its own.
fn cross_validate(
    file: &Program,
    goal: &Goal,
    task: &Task,
    expected: &Expected,
) -> Result<Option<Standing>, Failure> {
    let failure = match expected {
        Expected::Covers(solution) => {
            match crossval::covers(task.calculus, file, goal, solution, task.options())? {
                Truth::Yes => None,
                Truth::No => Some("the search towards it is exhausted".to_owned()),
                Truth::Unknown => {
                    Some("no answer within the limits is known to cover it".to_owned())
                }
            }
        }
        Expected::Claim(name) => crossval::refute(task.calculus, file, goal, name, task.options())?
            .map(|why| why.replace('\n', "; ")),
        _ => return Ok(None),
    };
    Ok(Some(failure.map_or(Standing::Met, Standing::Failed)))
}

/// The calculi of a `using` clause. If `all` finds none, that is a refusal like `auto`'s.
fn tasks(input: &mut Input<'_>, using: &Using, flags: &SearchFlags) -> Tasks {
    let options = flags.options();
    let named = |task: Task| (task.calculus.description().name.to_owned(), Ok(task));
    match using {
        Using::Named(names) => names
            .iter()
            .map(|name| (name.clone(), input.task(name, &options)))
            .collect(),
        Using::All => {
            let tasks: Vec<_> = input
                .every_task(&options)
                .into_iter()
                .filter_map(|(_, task)| task.ok())
                .map(named)
                .collect();
            if tasks.is_empty() {
                vec![("all".to_owned(), input.task("auto", &options))]
            } else {
                tasks
            }
        }
        Using::Auto => {
            vec![
                input
                    .task("auto", &options)
                    .map_or_else(|unfit| ("auto".to_owned(), Err(unfit)), named),
            ]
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
                exit: if is_expected {
                    Exit::Success
                } else {
                    Exit::Negative
                },
                skipped: None,
            });
        }
    };
    let duplicates = task.options().duplicates;
    let observed = observe(file, goal, &task, flags, |observed| {
        expectations.are_settled(observed, duplicates)
    })?;
    let fault = expectations.unexpected_fault(&observed);
    failures.extend(fault.map(str::to_owned));
    let mut standings = Vec::new();
    for expectation in &scope.expectations {
        let standing = cross_validate(file, goal, &task, &expectation.expected)?;
        let by_search =
            || expectations.standing(&expectation.expected, &observed, true, duplicates);
        standings.push((expectation.span, standing.unwrap_or_else(by_search)));
    }
    // One failure stops the search, which leaves the others open through no fault of theirs.
    let was_stopped = fault.is_some()
        || standings
            .iter()
            .any(|(_, standing)| matches!(standing, Standing::Failed(_)));
    for (span, standing) in standings {
        let why = match standing {
            Standing::Failed(why) => why,
            Standing::Open(why) if !was_stopped || observed.status == Status::Exhausted => {
                format!("{why} ({})", observed.status.name())
            }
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
    Ok(Run {
        name,
        failures,
        exit,
        skipped: observed.missing,
    })
}
