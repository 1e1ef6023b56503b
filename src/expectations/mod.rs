//! Runs the `expect` clauses of a file, as `narrowcert test` does.
//!
//! ```
//! use narrowcert::expectations::{Externals, run_file};
//! use narrowcert::flags::SearchFlags;
//! use narrowcert::syntax::Program;
//!
//! let text = "coin -> 0.  coin -> 1.  ?- coin == X.  expect X = 0.  expect no more.";
//! let mut runs = Vec::new();
//! let file = Program::parse("coin.nar", text)?;
//! run_file(&file, &SearchFlags::options, Externals::Forbidden, |run| runs.push(run))?;
//! assert!(runs[0].failures[0].ends_with("there is the answer `X = 1`"));
//! # Ok::<(), narrowcert::syntax::Diagnostic>(())
//! ```

mod external;
mod lowered;
mod matches;
mod observe;
mod standing;

use std::cell::RefCell;
use std::path::Path;

use narrowcert_calculi::{Input, Options, Status, Task, Unfit, rule_file};
use narrowcert_crossval::{Contender, External, Truth};
use narrowcert_syntax::{Diagnostic, Expected, Goal, Program, Scope, Span, Using};

use crate::flags::SearchFlags;
use crate::wording::one_line;
use crate::{Slices, Troubles, prove_all};
pub use external::{Externals, is_external};
use external::{observe_external, start_named};
use matches::Matches;
pub use observe::{Found, Observed, Unsound, observe};
use standing::{Progress, Standing, Tally};

/// How many answers an external command is asked for beyond those that are expected.
const MORE_ANSWERS: u64 = 10;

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
    externals: Externals<'_>,
    mut report: impl FnMut(TestRun),
) -> Result<(), Diagnostic> {
    let slices = Slices::new(file, "auto");
    for goal in file.goals() {
        let is_plain = |scope: &Scope| scope.using == Using::Auto && scope.flags.is_empty();
        let can_slice =
            goal.scopes().iter().all(is_plain) && !matches!(externals, Externals::Given(_));
        let part = can_slice.then(|| slices.for_goal(goal)).flatten();
        let file = part.as_ref().unwrap_or(file);
        let mut input = Input::new(file, Some(goal))?;
        for scope in goal.scopes() {
            if scope.expectations.is_empty() {
                continue;
            }
            let span = scope.span.unwrap_or(goal.span());
            let place = file.source().location(span);
            let words: String = scope.flags.iter().map(|word| format!(" {word}")).collect();
            let new_run = |calculus: &str| TestRun {
                name: format!("{place}: {} [{calculus}{words}]", one_line(goal.text())),
                failures: Vec::new(),
                is_unsound: false,
                troubles: Troubles::default(),
            };
            let clause = Clause {
                file,
                goal,
                scope,
                counts_steps: true,
            };
            let is_taken_over = matches!(
                (&scope.using, externals),
                (Using::Auto, Externals::Given(_))
            );
            if is_taken_over || is_external(&scope.using) {
                let (flags, command) = read_flags(file, span, &scope.flags)?;
                let named;
                let external = match externals {
                    Externals::Given(external) => external,
                    _ => {
                        named = start_named(externals, command.as_deref())
                            .map_err(|why| misuse(file, span, why))?;
                        &named
                    }
                };
                let mut run = new_run(external.description().name);
                run.ask(&clause, external, &flags, &options(&flags))?;
                report(run);
                continue;
            }
            let for_scope = |flags: &SearchFlags| {
                let mut options = options(flags);
                options.runs |= expects_many(scope);
                options
            };
            let prepared = prepare(
                file,
                &mut input,
                span,
                &scope.using,
                &scope.flags,
                &for_scope,
            )?;
            for (calculus, task) in prepared.tasks {
                let mut run = new_run(&calculus);
                match task {
                    Ok(task) if task.lowering.is_some() && !file.has_prelude() => {
                        let flags = &prepared.flags;
                        run.search_lowered(&clause, flags, &task, &mut input, &options(flags))?;
                    }
                    Ok(task) => run.search(&clause, &prepared.flags, &task)?,
                    Err(unfit) => run.refused(scope, unfit.to_string()),
                }
                report(run);
            }
        }
    }
    Ok(())
}

/// Whether a clause expects so many answers that those of the engine are checked as runs. An explicit proof takes
/// time for the whole program, at each answer.
fn expects_many(scope: &Scope) -> bool {
    const MANY: u64 = 50;
    let mut expectations = scope.expectations.iter();
    scope.expectations.len() as u64 > MANY
        || expectations.any(|it| matches!(it.expected, Expected::Count(count) if count > MANY))
}

/// The expectations under one `using` clause, with their goal and their file.
#[derive(Clone, Copy)]
struct Clause<'a> {
    file: &'a Program,
    goal: &'a Goal,
    scope: &'a Scope,
    /// Whether the lengths of derivations must be as expected.
    counts_steps: bool,
}

impl Clause<'_> {
    fn expects(&self, is_meant: impl Fn(&Expected) -> bool) -> bool {
        let mut expectations = self.scope.expectations.iter();
        expectations.any(|it| is_meant(&it.expected))
    }

    fn asks_for_proof(&self) -> bool {
        self.expects(|it| matches!(it, Expected::NoMoreProved | Expected::NoneProved))
    }
}

fn misuse(file: &Program, span: Span, message: String) -> Diagnostic {
    Diagnostic::new(message).at(file.source(), span, "in this clause")
}

/// The flags of the `using` clause at `span`, and the external command that it names.
fn read_flags(
    file: &Program,
    span: Span,
    words: &[String],
) -> Result<(SearchFlags, Option<String>), Diagnostic> {
    let (flags, command) =
        SearchFlags::from_clause(words).map_err(|why| misuse(file, span, why))?;
    if flags.reach_outside() {
        let message = "a file cannot name a solver command or a cluster";
        return Err(misuse(file, span, message.to_owned()));
    }
    Ok((flags, command))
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
    let (flags, command) = read_flags(file, span, words)?;
    if command.is_some() {
        let message = "--command goes with `using external`, in a clause of its own";
        return Err(misuse(file, span, message.to_owned()));
    }
    if let Using::Named(names) = using {
        // A rule file that cannot be read is a fault of the clause, which `expect refused` must not cover up.
        for name in names.iter().filter(|name| rule_file::is_path(name)) {
            rule_file::find_or_load(&beside(file, name))
                .map_err(|why| why.at(file.source(), span, "named in this clause"))?;
        }
    }
    let tasks = tasks(file, input, using, &options(&flags));
    for (_, task) in &tasks {
        if let Err(Unfit::Usage(message)) = task {
            return Err(misuse(file, span, message.clone()));
        }
    }
    Ok(Prepared { flags, tasks })
}

/// The path of a rule file is read from the folder of the file that names it.
fn beside(file: &Program, name: &str) -> String {
    if !rule_file::is_path(name) {
        return name.to_owned();
    }
    let path = Path::new(file.source().name()).with_file_name(name);
    path.display().to_string()
}

/// The calculi of a `using` clause. If `all` finds none, that is a refusal like `auto`'s.
fn tasks(
    file: &Program,
    input: &mut Input<'_>,
    using: &Using,
    options: &Options,
) -> Vec<(String, Result<Task, Unfit>)> {
    let named = |task: Task| (task.description().name.to_owned(), Ok(task));
    match using {
        Using::Named(names) => names
            .iter()
            .map(|name| (name.clone(), input.task(&beside(file, name), options)))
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
    fn refused(&mut self, scope: &Scope, why: String) {
        let mut expectations = scope.expectations.iter();
        if !expectations.all(|it| matches!(it.expected, Expected::Refused)) {
            self.failures.push(why);
        }
    }

    /// Runs a calculus of this process, for as long as the expectations need.
    fn search(
        &mut self,
        clause: &Clause<'_>,
        flags: &SearchFlags,
        task: &Task,
    ) -> Result<(), Diagnostic> {
        let limit = flags.answers().unwrap_or(u64::MAX);
        let expectations = &clause.scope.expectations;
        let state = RefCell::new((Matches::new(expectations), Tally::default()));
        let is_settled = |observed: &Observed| {
            let (matches, tally) = &mut *state.borrow_mut();
            let changed = matches.update(expectations, &observed.answers);
            let progress = Progress {
                expectations,
                matches,
                observed,
                has_ended: false,
                keeps_duplicates: task.options().duplicates,
                counts_steps: clause.counts_steps,
            };
            progress.is_settled(tally, &changed)
        };
        let proves = clause.asks_for_proof();
        let observed = observe(clause.file, clause.goal, task, limit, proves, is_settled)?;
        let calculus = task.owned_calculus();
        let contender = Contender::Calculus(&calculus);
        self.judge(clause, contender, task.options(), observed)
    }

    /// Runs an external command, which cannot be stopped half-way: it is asked for just enough answers.
    fn ask(
        &mut self,
        clause: &Clause<'_>,
        external: &External,
        flags: &SearchFlags,
        options: &Options,
    ) -> Result<(), Diagnostic> {
        let Clause {
            file, goal, scope, ..
        } = *clause;
        if let Err(why) = external.covers(file, goal) {
            self.refused(scope, why.to_string());
            return Ok(());
        }
        let mut enough = scope.expectations.len() as u64 + MORE_ANSWERS;
        for expectation in &scope.expectations {
            if let Expected::Count(count) = expectation.expected {
                enough = enough.saturating_add(count);
            }
        }
        let mut observed = Observed::nothing();
        if clause.expects(|it| !matches!(it, Expected::Covers(_) | Expected::Claim(_))) {
            let limit = flags.answers().unwrap_or(enough);
            match observe_external(file, goal, external, options, limit) {
                Ok(seen) => observed = seen,
                Err(why) => {
                    self.failures.push(why.message().to_owned());
                    return Ok(());
                }
            }
        }
        if clause.asks_for_proof() {
            let answers = observed.answers.iter().map(|found| found.answer.clone());
            let proof = prove_all(file, goal, &Vec::from_iter(answers), options);
            observed.proof = Some(proof.map(drop));
        }
        self.judge(clause, Contender::External(external), options, observed)
    }

    /// Holds what a search has given against the expectations.
    fn judge(
        &mut self,
        clause: &Clause<'_>,
        contender: Contender<'_>,
        options: &Options,
        observed: Observed,
    ) -> Result<(), Diagnostic> {
        let file = clause.file;
        let expectations = &clause.scope.expectations;
        if let Some(fault) = observed.unexpected_fault(expectations) {
            self.is_unsound = true;
            self.failures.push(fault.message.clone());
        }

        let mut matches = Matches::new(expectations);
        matches.update(expectations, &observed.answers);
        let progress = Progress {
            expectations,
            matches: &matches,
            observed: &observed,
            has_ended: true,
            keeps_duplicates: options.duplicates,
            // The steps that a file expects of `auto` say nothing of a command that runs in its place.
            counts_steps: clause.counts_steps && matches!(contender, Contender::Calculus(_))
                || is_external(&clause.scope.using),
        };
        let mut standings = Vec::new();
        for (position, expectation) in expectations.iter().enumerate() {
            let own = cross_validate(clause, contender, options, &expectation.expected)?;
            standings.push(own.unwrap_or_else(|| progress.standing(position)));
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
            let text = one_line(&file.source().text()[expectation.span.range()]);
            self.failures.push(format!("{place}: `{text}`: {why}"));
        }
        self.troubles = observed.troubles;
        Ok(())
    }
}

/// Settles an expectation that needs searches of its own.
fn cross_validate(
    clause: &Clause<'_>,
    contender: Contender<'_>,
    options: &Options,
    expected: &Expected,
) -> Result<Option<Standing>, Diagnostic> {
    let Clause { file, goal, .. } = *clause;
    let failed = |why: &str| Standing::Failed(why.replace('\n', "; "));
    let standing = match expected {
        Expected::Covers(solution) => {
            let covered = contender.covers(file, goal, solution, options);
            match covered.map_err(|why| Diagnostic::new(why.to_string()))? {
                Truth::Yes => Standing::Met,
                Truth::No => {
                    failed("the search towards it is exhausted, or only repeats its goals")
                }
                Truth::Unknown => failed("no answer within the limits is known to cover it"),
            }
        }
        Expected::Claim(name) => {
            let refuted = contender.refute(file, goal, name, options);
            match refuted.map_err(|why| Diagnostic::new(why.to_string()))? {
                Some(why) => failed(&why),
                None => Standing::Met,
            }
        }
        _ => return Ok(None),
    };
    Ok(Some(standing))
}
