//! Runs the `expect` clauses of a file, as `narrowcert test` does.
//!
//! ```
//! use narrowcert::expectations::run_file;
//! use narrowcert::flags::SearchFlags;
//! use narrowcert::syntax::Program;
//!
//! let text = "coin -> 0.  coin -> 1.  ?- coin == X.  expect X = 0.  expect no more.";
//! let mut runs = Vec::new();
//! run_file(&Program::parse("coin.nar", text)?, &SearchFlags::options, |run| runs.push(run))?;
//! assert!(runs[0].failures[0].ends_with("there is the answer `X = 1`"));
//! # Ok::<(), narrowcert::syntax::Diagnostic>(())
//! ```

mod observe;
mod standing;

use narrowcert_calculi::{Input, Options, Status, Task, Unfit};
use narrowcert_crossval::{self as crossval, Truth};
use narrowcert_syntax::{Diagnostic, Expected, Goal, Program, Scope, Span, Using};

use crate::Troubles;
use crate::flags::SearchFlags;
use crate::wording::one_line;
pub use observe::{Found, Observed, Unsound, observe};
use standing::{Progress, Standing};

/// Makes the options for the flags of a `using` clause. [`SearchFlags::options`] will do. A program can
/// add its own interrupt, or share its workers.
pub type OptionsFor<'a> = &'a dyn Fn(&SearchFlags) -> Options;

/// One calculus on one goal, under one `using` clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestRun {
    /// The place, the goal, the calculus and its flags.
    pub name: String,
    /// Each expectation that is not met, with the reason.
    pub failures: Vec<String>,
    /// Whether an answer has failed the check, which no expectation asks for.
    pub is_unsound: bool,
    /// What has gone wrong with the solvers. If one is missing, the run says nothing.
    pub troubles: Troubles,
}

/// A `using` clause, made ready to run.
#[non_exhaustive]
pub struct Prepared {
    /// Its flags.
    pub flags: SearchFlags,
    /// Each of its calculi by name, with the task or the refusal.
    pub tasks: Vec<(String, Result<Task, Unfit>)>,
}

/// Runs each `using` clause that has expectations, and hands over each run as it ends.
pub fn run_file(
    file: &Program,
    options: OptionsFor<'_>,
    mut report: impl FnMut(TestRun),
) -> Result<(), Diagnostic> {
    for goal in file.goals() {
        let mut input = Input::new(file, Some(goal))?;
        for scope in goal.scopes() {
            if scope.expectations.is_empty() {
                continue;
            }
            let span = scope.span.unwrap_or(goal.span());
            let place = file.source().location(span);
            let words: String = scope.flags.iter().map(|word| format!(" {word}")).collect();
            let prepared = prepare(file, &mut input, span, &scope.using, &scope.flags, options)?;
            for (calculus, task) in prepared.tasks {
                let mut run = TestRun {
                    name: format!("{place}: {} [{calculus}{words}]", one_line(goal.text())),
                    failures: Vec::new(),
                    is_unsound: false,
                    troubles: Troubles::default(),
                };
                match task {
                    Ok(task) => run.search(file, goal, scope, &prepared.flags, &task)?,
                    Err(unfit) => run.refused(scope, &unfit),
                }
                report(run);
            }
        }
    }
    Ok(())
}

/// The flags and the calculi of the `using` clause at `span`, unless a name or a flag is wrong.
pub fn prepare(
    file: &Program,
    input: &mut Input<'_>,
    span: Span,
    using: &Using,
    words: &[String],
    options: OptionsFor<'_>,
) -> Result<Prepared, Diagnostic> {
    let misuse =
        |message: String| Diagnostic::new(message).at(file.source(), span, "in this clause");
    let flags = SearchFlags::from_words(words).map_err(misuse)?;
    if flags.reach_outside() {
        let message = "a file cannot name a solver command or a cluster";
        return Err(misuse(message.to_owned()));
    }
    let tasks = tasks(input, using, &options(&flags));
    for (_, task) in &tasks {
        if let Err(Unfit::Usage(message)) = task {
            return Err(misuse(message.clone()));
        }
    }
    Ok(Prepared { flags, tasks })
}

/// The calculi of a `using` clause. If `all` finds none, that is a refusal like `auto`'s.
fn tasks(
    input: &mut Input<'_>,
    using: &Using,
    options: &Options,
) -> Vec<(String, Result<Task, Unfit>)> {
    let named = |task: Task| (task.calculus.description().name.to_owned(), Ok(task));
    match using {
        Using::Named(names) => names
            .iter()
            .map(|name| (name.clone(), input.task(name, options)))
            .collect(),
        Using::All => {
            let every = input.every_task(options).into_iter();
            let mut tasks: Vec<_> = every.filter_map(|(_, task)| task.ok()).map(named).collect();
            if tasks.is_empty() {
                tasks.push(("all".to_owned(), input.task("auto", options)));
            }
            tasks
        }
        Using::Auto => match input.task("auto", options) {
            Ok(task) => vec![named(task)],
            Err(unfit) => vec![("auto".to_owned(), Err(unfit))],
        },
    }
}

impl TestRun {
    fn refused(&mut self, scope: &Scope, unfit: &Unfit) {
        let mut expectations = scope.expectations.iter();
        if !expectations.all(|it| matches!(it.expected, Expected::Refused)) {
            self.failures.push(unfit.to_string());
        }
    }

    fn search(
        &mut self,
        file: &Program,
        goal: &Goal,
        scope: &Scope,
        flags: &SearchFlags,
        task: &Task,
    ) -> Result<(), Diagnostic> {
        let expectations = &scope.expectations;
        let keeps_duplicates = task.options().duplicates;
        let limit = flags.answers().unwrap_or(u64::MAX);
        let asks_for_proof =
            |it: &Expected| matches!(it, Expected::NoMoreProved | Expected::NoneProved);
        let proves = expectations.iter().any(|it| asks_for_proof(&it.expected));
        let observed = observe(file, goal, task, limit, proves, |observed| {
            let progress = Progress {
                expectations,
                observed,
                has_ended: false,
                keeps_duplicates,
            };
            progress.is_settled()
        })?;
        if let Some(fault) = observed.unexpected_fault(expectations) {
            self.is_unsound = true;
            self.failures.push(fault.message.clone());
        }

        let progress = Progress {
            expectations,
            observed: &observed,
            has_ended: true,
            keeps_duplicates,
        };
        let mut standings = Vec::new();
        for expectation in expectations {
            let own = cross_validate(file, goal, task, &expectation.expected)?;
            standings.push(own.unwrap_or_else(|| progress.standing(&expectation.expected)));
        }
        // One failure stops the search, which leaves the others open through no fault of theirs.
        let was_stopped = (self.is_unsound || standings.iter().any(Standing::has_failed))
            && observed.status != Status::Exhausted;
        for (expectation, standing) in expectations.iter().zip(standings) {
            let why = match standing {
                Standing::Failed(why) => why,
                Standing::Open(why) if !was_stopped => {
                    format!("{why} ({})", observed.status.name())
                }
                Standing::Open(_) | Standing::Met => continue,
            };
            let place = file.source().location(expectation.span);
            let clause = one_line(&file.source().text()[expectation.span.range()]);
            self.failures.push(format!("{place}: `{clause}`: {why}"));
        }
        self.troubles = observed.troubles;
        Ok(())
    }
}

/// Settles an expectation that needs searches of its own.
fn cross_validate(
    file: &Program,
    goal: &Goal,
    task: &Task,
    expected: &Expected,
) -> Result<Option<Standing>, Diagnostic> {
    let failed = |why: &str| Standing::Failed(why.replace('\n', "; "));
    let standing = match expected {
        Expected::Covers(solution) => {
            let covered = crossval::covers(task.calculus, file, goal, solution, task.options());
            match covered.map_err(|why| Diagnostic::new(why.to_string()))? {
                Truth::Yes => Standing::Met,
                Truth::No => failed("the search towards it is exhausted"),
                Truth::Unknown => failed("no answer within the limits is known to cover it"),
            }
        }
        Expected::Claim(name) => {
            let refuted = crossval::refute(task.calculus, file, goal, name, task.options());
            match refuted.map_err(|why| Diagnostic::new(why.to_string()))? {
                Some(why) => failed(&why),
                None => Standing::Met,
            }
        }
        _ => return Ok(None),
    };
    Ok(Some(standing))
}
