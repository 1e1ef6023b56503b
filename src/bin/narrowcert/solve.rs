//! `narrowcert solve`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::{HumanCount, ProgressBar};
use narrowcert::calculi::{
    Answer, Fault, Input, Search, Solutions, Status, Task, Unproved, expand,
};
use narrowcert::certs::{AnyCertificate, Certificate, Trace};
use narrowcert::flags::SearchFlags;
use narrowcert::records::{AnswerRecord, GoalRecord};
use narrowcert::syntax::{Goal, Program};
use narrowcert::wording::{count, one_line};
use narrowcert::{AllAnswers, NoNormalForm, NormalForm, Printed, Slices, Troubles, normal_form};

use crate::Outcome;
use crate::curry;
use crate::external::ExternalFlags;
use crate::files::{CertificateFolder, stream_file};
use crate::input::{calculus, goals, without_constraints};
use crate::output::{Exit, Failure, is_closed, say, say_json, tell, tell_notices, write_file};
use crate::process::{self, is_interrupted};
use crate::search_tree::{Drawing, task_with_goals};
use crate::solve_external::ExternalSolve;
use crate::stopping::{Stage, Watch};
use crate::warnings::Warnings;

/// How many answers are shown, unless a flag says otherwise.
const ANSWERS: u64 = 10;
/// How long a search runs before its progress is shown.
const QUIET: Duration = Duration::from_millis(300);

const SEARCHING: &str = "searching";
const KEEPING: &str = "writing an answer; --trace and --certs need time and memory for each step";
const DRAWING: &str = "drawing the search tree; --max-steps makes it smaller";

/// Solve the goals of a file, or one goal; every answer is checked before it is shown
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert solve papers-examples/crwl/merge.nar 'merge(Xs, Ys) == [A, B]' --certs out",
    mut_arg("external", |flag| flag.conflicts_with_all(["calculus", "trace", "tree", "binary", "compact", "complete", "CalculusFlags"]))
)]
pub struct Solve {
    /// The program, or - for standard input
    file: PathBuf,
    /// A goal to solve in place of the file's; for a Curry program, an expression in place of `main`
    goal: Option<String>,
    /// The calculus; `narrowcert calculi` lists them
    #[arg(long, value_name = "NAME", default_value = "auto")]
    calculus: String,
    /// Print each answer's derivation
    #[arg(long)]
    trace: bool,
    /// Draw the search tree, with its failed and cut-off branches, in a .dot, .html or .tex file
    #[arg(long, value_name = "FILE", value_parser = Drawing::parse)]
    tree: Option<Drawing>,
    /// Write each answer's certificate to DIR/GOAL-ANSWER.json
    #[arg(long, value_name = "DIR", conflicts_with = "no_check")]
    certs: Option<PathBuf>,
    /// Write the certificates in the binary form, as .ncb
    #[arg(long, requires = "certs")]
    binary: bool,
    /// Write each answer of `demand` as a run, whose size does not grow with the length of the computation
    #[arg(long, requires = "certs")]
    compact: bool,
    /// Find every answer, and prove that there is no other constructor solution, or no solution at all; --certs writes GOAL-all.json
    #[arg(long, conflicts_with_all = ["answers", "no_check"])]
    complete: bool,
    /// Write JSON Lines: one for each answer, then one for the goal
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    warnings: Warnings,
    #[command(flatten)]
    external: ExternalFlags,
    #[command(flatten)]
    flags: SearchFlags,
}

impl Solve {
    pub fn run(&self) -> Outcome {
        let file = Program::load(&self.file)?;
        let goals = goals(&file, self.goal.as_deref())?;
        if self.calculus != "auto" {
            calculus(&self.calculus)?;
        }
        self.warnings.review(&file, &goals)?;
        if goals.is_empty() {
            Input::new(&file, None)?;
            let name = file.source().name();
            if file.is_curry() {
                return Err(Failure(format!(
                    "{name} has no `main`: give an expression after the file's name"
                )));
            }
            return Err(Failure(format!(
                "{name} has no goal: add a clause `?- …` or give one after the file's name"
            )));
        }
        let _folder = CertificateFolder::create(self.certs.as_deref())?;
        if let Some(external) = self.external.start()? {
            let solve = ExternalSolve {
                external: &external,
                file: &without_constraints(file, "an external command")?,
                options: process::options(&self.flags),
                answers: self.flags.answers().unwrap_or(ANSWERS),
                certs: self.certs.as_deref(),
                json: self.json,
            };
            return Ok(solve.run(&goals));
        }

        let mut exit = Exit::Success;
        let mut drawing = self.tree.clone();
        let mut tried = 0;
        let needs_all_rules =
            self.trace || self.complete || self.certs.is_some() || self.tree.is_some();
        // A flag may make `auto` take another calculus than the engine.
        let is_plain = narrowcert::calculi::registry()
            .find("demand")?
            .description()
            .validate(&self.flags.options())
            .is_ok();
        let slices = (is_plain && !needs_all_rules && self.goal.is_none())
            .then(|| Slices::new(&file, &self.calculus));
        for goal in &goals {
            if is_interrupted() {
                exit = exit.max(Exit::Limit);
                break;
            }
            tried += 1;
            let part = slices.as_ref().and_then(|it| it.for_goal(goal));
            let file = part.as_ref().unwrap_or(&file);
            let outcome = self.solve(file, goal, tried, goals.len() - tried, drawing.as_mut());
            exit = exit.max(outcome.unwrap_or_else(Failure::report));
        }
        if let Some(drawing) = drawing {
            let watch = Watch::start(&process::options(&self.flags), self.json, 0);
            *watch.stage() = Stage {
                record: None,
                activity: DRAWING,
            };
            if let Err(failure) = drawing.write(tried.max(1), file.numerals()) {
                exit = exit.max(failure.report());
            }
        }
        Ok(exit)
    }

    fn solve(
        &self,
        file: &Program,
        goal: &Goal,
        number: usize,
        goals_left: usize,
        drawing: Option<&mut Drawing>,
    ) -> Outcome {
        if !self.json {
            let gap = if number > 1 { "\n" } else { "" };
            say(format_args!("{gap}?- {}.", one_line(goal.text())));
        }
        let mut options = process::options(&self.flags);
        options.runs = self.compact || (!self.trace && self.certs.is_none());
        options.keep_derivations = self.trace && !self.compact;
        options.proof_only = !self.trace && self.certs.is_none();
        let watch = Watch::start(&options, self.json, goals_left);
        let mut input = Input::new(file, Some(goal))?;
        let task = match drawing {
            Some(_) => task_with_goals(&mut input, &self.calculus, &options)?,
            None => input.task(&self.calculus, &options)?,
        };
        let all = self.complete.then(|| AllAnswers::new(file, goal, &task));
        let mut search = task.search()?;
        if let Some(timeout) = options.timeout {
            search.renew_timeout(watch.watchdog.time_left(timeout));
        }
        *watch.stage() = Stage {
            record: Some(GoalRecord::new(&task, &search, 0, 0, &Troubles::default())),
            activity: SEARCHING,
        };
        if let Some(all) = &all {
            all.watch(&mut search);
        }
        let recording = drawing.map(|drawing| (drawing.watch(&mut search), drawing));
        if let Some(reason) = task.reason {
            let name = &task.description().name;
            tell("note", format_args!("auto takes {name}: {reason}"));
        }
        self.warnings.tell(&task.warnings)?;

        let mut run = GoalRun {
            solve: self,
            file,
            goal,
            task: &task,
            watch: &watch,
            number,
            answers: 0,
            faults: 0,
            all,
            troubles: Troubles::default(),
        };
        run.show_answers(&mut search)?;
        let mut exit = run.finish(&search)?;
        *watch.stage() = Stage {
            record: None,
            activity: DRAWING,
        };
        if file.is_curry() {
            self.warnings.tell(&curry::differences(&task, &search))?;
        }
        if let Some((recorder, drawing)) = recording
            && let Err(failure) = drawing.add(&recorder, &task, search.steps())
        {
            exit = exit.max(failure.report());
        }
        drop(run);
        drop(watch);
        if goals_left == 0 {
            // Freeing a large search takes seconds, and the process is about to end.
            std::mem::forget(search);
        }
        Ok(exit)
    }
}

/// The derivation of an answer to a task.
pub fn trace_text(
    file: &Program,
    task: &Task,
    certificate: &Certificate,
) -> Result<String, Failure> {
    let mut trace = Trace::default();
    task.owned_calculus()
        .replay(certificate, Some(&mut trace))?;
    if let Some(lowering) = &task.lowering {
        trace.locate(lowering, task.description().name == "demand");
    }
    Ok(trace.to_text(file.numerals()))
}

/// A spinner that counts the steps of a search, if standard error is a terminal.
fn progress_of(search: &mut Search) -> ProgressBar {
    let progress = ProgressBar::new_spinner();
    if !progress.is_hidden() {
        let spinner = progress.clone();
        let start = Instant::now();
        search.on_progress(move |steps| {
            if start.elapsed() > QUIET {
                let seconds = start.elapsed().as_secs();
                spinner.set_message(format!("{} steps, {seconds} s", HumanCount(steps)));
                spinner.tick();
            }
        });
    }
    progress
}

/// One goal under way.
struct GoalRun<'a> {
    solve: &'a Solve,
    file: &'a Program,
    goal: &'a Goal,
    task: &'a Task,
    watch: &'a Watch,
    /// The goal's position among those of the run, counted from 1.
    number: usize,
    answers: u64,
    /// The answers that the kernel has rejected.
    faults: u64,
    /// The answers so far, if they are to be proved to be all.
    all: Option<AllAnswers<'a>>,
    troubles: Troubles,
}

/// What is kept of a certificate, as far as the flags ask.
#[derive(Default)]
struct Kept {
    file: Option<String>,
    trace: Option<String>,
}

impl GoalRun<'_> {
    fn show_answers(&mut self, search: &mut Search) -> Result<(), Failure> {
        let progress = progress_of(search);
        while self.wants_more()
            && let Some(found) = search.next()
        {
            progress.suspend(|| {
                tell_notices(self.troubles.collect(self.task));
                self.watch.stage().activity = KEEPING;
                match found {
                    Ok(answer) => self.answer(answer),
                    Err(fault) => self.fault(fault),
                }
            })?;
            let mut stage = self.watch.stage();
            stage.activity = SEARCHING;
            if let Some(record) = &mut stage.record {
                record.answers = self.answers;
                record.rejected = self.faults;
                record.steps = search.steps();
            }
        }
        progress.finish_and_clear();
        tell_notices(self.troubles.collect(self.task));
        if let Some(scheduler) = self.task.scheduler() {
            scheduler.cancel();
        }
        Ok(())
    }

    fn wants_more(&self) -> bool {
        // With nobody to read the answers, the first one settles the exit code.
        let limit = if is_closed() {
            1
        } else if self.solve.complete {
            u64::MAX
        } else {
            self.solve.flags.answers().unwrap_or(ANSWERS)
        };
        self.answers + self.faults < limit
    }

    fn numerals(&self) -> Option<(String, String)> {
        let names = self.file.numerals()?;
        Some((names.zero.clone(), names.successor.clone()))
    }

    /// Writes the certificate to a file with this name, if the flags ask for that, and returns its path.
    fn write(&self, certificate: &AnyCertificate, name: &str) -> Result<Option<String>, Failure> {
        let Some(folder) = &self.solve.certs else {
            return Ok(None);
        };
        let mut path = folder.join(name);
        if self.solve.binary {
            path.set_extension("ncb");
            write_file(&path, &certificate.to_binary())?;
        } else {
            path.set_extension("json");
            stream_file(&path, |file| certificate.write_json(file))?;
        }
        Ok(Some(path.display().to_string()))
    }

    fn trace(&self, certificate: &Certificate) -> Result<String, Failure> {
        trace_text(self.file, self.task, certificate)
    }

    /// Writes the certificate to a file with this name, and makes the trace.
    fn keep(&self, mut certificate: Certificate, name: &str) -> Result<Kept, Failure> {
        certificate.numerals = self.numerals();
        let trace = self.solve.trace.then(|| self.trace(&certificate));
        Ok(Kept {
            file: self.write(&AnyCertificate::Proof(certificate), name)?,
            trace: trace.transpose()?,
        })
    }

    /// The same for an answer, which may have been checked as a run.
    fn keep_answer(&self, answer: Answer, name: &str) -> Result<Kept, Failure> {
        if self.solve.certs.is_none() && !self.solve.trace {
            return Ok(Kept::default());
        }
        let Some(mut run) = answer.run_certificate() else {
            return self.keep(answer.into_certificate(), name);
        };
        run.numerals = self.numerals();
        let mut trace = None;
        if self.solve.trace {
            trace = Some(self.trace(&expand(&run).map_err(Failure)?)?);
        }
        let file = self.write(&AnyCertificate::Run(run), name)?;
        Ok(Kept { file, trace })
    }

    fn answer(&mut self, answer: Answer) -> Result<(), Failure> {
        self.answers += 1;
        if let Some(all) = &mut self.all {
            all.add(&answer);
        }
        let mut record = AnswerRecord::new(self.task, &answer, self.file.numerals());
        let open = answer
            .findings()
            .iter()
            .filter(|it| it.is_unproved())
            .count();
        let name = format!("{}-{}", self.number, self.answers);
        let kept = self.keep_answer(answer, &name)?;
        record.certificate = kept.file;
        record.trace = kept.trace;
        self.show(&record, open);
        Ok(())
    }

    /// Prints an answer that has so many open obligations.
    fn show(&self, record: &AnswerRecord, open: usize) {
        if self.solve.json {
            return say_json(record);
        }

        let checked = if record.checked {
            "checked"
        } else {
            "not checked"
        };
        let mut remarks = vec![checked.to_owned()];
        if let Some(obligations @ 1..) = record.obligations {
            let all = count(obligations, "obligation");
            remarks.push(match open {
                0 if record.conditional == Some(true) => format!("conditional: {all} proved"),
                0 => format!("{all} proved"),
                _ => format!("conditional: {open} of {all} open"),
            });
        }
        remarks.push(count(record.steps, "step"));
        remarks.extend(record.certificate.clone());
        let trace = record.trace.as_deref().unwrap_or_default();
        let text = if self.file.is_curry() {
            curry::answer_text(record)
        } else {
            record.text()
        };
        say(format_args!("{trace}{text}    % {}", remarks.join(", ")));
    }

    fn fault(&mut self, fault: Fault) -> Result<(), Failure> {
        self.faults += 1;
        let printed = Printed::of_claim(self.task, &fault.certificate.claim, self.file.numerals());
        let answer = one_line(&printed.text());
        let calculus = &self.task.description().name;
        tell(
            "error",
            format_args!("the answer `{answer}` of {calculus} is {fault}"),
        );
        let name = format!("{}-rejected-{}", self.number, self.faults);
        let kept = self.keep(*fault.certificate, &name)?;
        if let Some(file) = kept.file {
            tell("note", format_args!("its certificate is {file}"));
        }
        if let Some(trace) = kept.trace {
            tell(
                "note",
                format_args!("its derivation is\n{}", trace.trim_end()),
            );
        }
        Ok(())
    }

    /// Tries to prove that the answers are all, if that is asked for, and notes the outcome.
    fn prove(
        &mut self,
        status: Status,
        record: &mut GoalRecord,
    ) -> Result<Option<Unproved>, Failure> {
        match self.all.take().map(|all| all.prove(status)) {
            None => Ok(None),
            Some(Ok(proof)) => {
                let name = format!("{}-all", self.number);
                record.certificate = self.write(&proof, &name)?;
                record.proved_complete = true;
                record.complete = true;
                record.covers = Some(Solutions::Constructor.name().to_owned());
                record.incomplete = None;
                if let AnyCertificate::Refutation(refutation) = proof {
                    record.covers = Some("all".to_owned());
                    record.refutation = Some(refutation.method().to_owned());
                }
                Ok(None)
            }
            Some(Err(why)) => {
                record.unproved = Some(why.to_string());
                record.interrupted = is_interrupted();
                if why == Unproved::Missing {
                    record.complete = false;
                }
                Ok(Some(why))
            }
        }
    }

    /// The options, with the time that is left.
    fn remaining(&self) -> narrowcert::calculi::Options {
        let mut options = self.task.options().clone();
        options.timeout = options.timeout.map(|it| self.watch.watchdog.time_left(it));
        options
    }

    /// Gives the normal form of a REC term that has no value.
    fn finish_stuck(
        &self,
        normal: Result<NormalForm, NoNormalForm>,
        mut record: GoalRecord,
    ) -> Outcome {
        record.calculus = "innermost".to_owned();
        record.logic = "rewriting".to_owned();
        record.complete = false;
        record.covers = None;
        let ending = match normal {
            Ok(normal) => {
                record.answers = 1;
                record.steps = normal.steps;
                let mut answer = AnswerRecord::of_normal_form(&normal);
                let certificate = AnyCertificate::Proof(normal.certificate);
                answer.certificate = self.write(&certificate, &format!("{}-1", self.number))?;
                self.show(&answer, 0);
                "the term has no value, and this is its normal form".to_owned()
            }
            Err(limit @ NoNormalForm::Limit(status)) => {
                record.status = status.name().to_owned();
                record.interrupted = is_interrupted();
                format!("the term has no value, and the way to its normal form {limit}")
            }
            Err(why) => return Err(why.into()),
        };
        if self.solve.json {
            say_json(&record);
        } else {
            let answers = count(record.answers, "answer");
            say(format_args!("% {answers} of innermost rewriting: {ending}"));
        }
        Ok(if record.answers > 0 {
            Exit::Success
        } else {
            Exit::Limit
        })
    }

    fn finish(&mut self, search: &Search) -> Outcome {
        let status = search.status();
        let mut record =
            GoalRecord::new(self.task, search, self.answers, self.faults, &self.troubles);
        if status == Status::Exhausted
            && self.answers + self.faults == 0
            && !self.solve.complete
            && let Some(normal) = normal_form(self.file, self.goal, &self.remaining())
        {
            return self.finish_stuck(normal, record);
        }
        let unproved = self.prove(status, &mut record)?;
        if self.solve.json {
            say_json(&record);
        } else {
            say(self.status_line(status, &record));
        }
        let has_explicit_runs = record.calculus == "demand" && !self.task.options().runs;
        if status == Status::MemoryLimit && has_explicit_runs {
            tell(
                "note",
                "--max-memory raises the limit. An explicit proof takes memory for each step: leave out --trace, and \
                 give --compact with --certs",
            );
        } else if status == Status::MemoryLimit && !self.task.options().no_check {
            tell(
                "note",
                "--max-memory raises the limit, and --no-check saves the memory that proofs take",
            );
        }
        Ok(match status {
            _ if self.faults > 0 => Exit::Unsound,
            _ if self.troubles.missing.is_some() => Exit::BadInput,
            _ if self.answers > 0 => Exit::Success,
            // "No" was to be proved, and has not been.
            _ if matches!(unproved, Some(Unproved::Limit(_))) => Exit::Limit,
            Status::Exhausted => Exit::Negative,
            _ => Exit::Limit,
        })
    }

    fn status_line(&self, status: Status, record: &GoalRecord) -> String {
        let mut line = format!(
            "% {} in {} of {}",
            count(record.answers, "answer"),
            count(record.steps, "step"),
            record.calculus
        );
        if let Some(solvers) = &record.solvers
            && solvers.solver_calls > 0
        {
            line += &format!(" and {}", count(solvers.solver_calls, "solver call"));
        }
        line += &format!(", logic {}: {}", record.logic, self.ending(status, record));
        let dialect = self.task.problem.dialect;
        if self
            .file
            .is_one_reading_of_several(Some(self.goal), dialect)
        {
            line += &format!("; read as {}", record.dialect);
        }
        line
    }

    fn ending(&self, status: Status, record: &GoalRecord) -> String {
        if record.proved_complete {
            let file = record.certificate.as_ref();
            let place = file.map_or(String::new(), |file| format!(", {file}"));
            if let Some(method) = &record.refutation {
                let article = if method == "model" { "a " } else { "" };
                return format!("proved to have no solution, by {article}{method}{place}");
            }
            return format!("exhausted, proved complete for constructor solutions{place}");
        }
        match (status, &self.task.covers) {
            (Status::Exhausted, _) if record.unproved.is_some() => {
                let why = record.unproved.as_deref().unwrap_or_default();
                format!("exhausted, but not proved complete: {why}")
            }
            (Status::Exhausted, Ok(solutions)) if record.complete => {
                let mut ending = format!("exhausted, complete for {} solutions", solutions.name());
                if record.confluence.as_deref() == Some("assumed") {
                    ending += ", confluence assumed";
                }
                ending
            }
            (Status::Exhausted, _) if self.troubles.missing.is_some() => {
                "a solver is missing, so there may be more".to_owned()
            }
            (Status::Exhausted, Err(why)) => {
                format!("exhausted, but answers may be missing: {why}")
            }
            (Status::Exhausted, Ok(_)) => {
                format!("exhausted, with {} rejected", count(self.faults, "answer"))
            }
            (Status::Timeout, _) if record.interrupted => {
                "interrupted, so there may be more".to_owned()
            }
            (limit, _) => {
                let limit = limit.name().replace('-', " ");
                format!("stopped at the {limit}, so there may be more")
            }
        }
    }
}
