//! `narrowcert solve`.

use std::path::PathBuf;

use clap::Args;
use indicatif::{HumanCount, ProgressBar};
use narrowcert::calculi::{Answer, Fault, Input, Search, Status, Task};
use narrowcert::certs::{Certificate, Trace};
use narrowcert::constraints::Finding;
use narrowcert::syntax::{Goal, Program};
use serde_json::{Map, Value, json};

use crate::Outcome;
use crate::flags::{SearchFlags, is_interrupted};
use crate::output::{Exit, Failure, count, create_folder, say, tell, write_file};
use crate::printed::{Printed, one_line};
use crate::search_tree::{Drawing, task_with_goals};
use crate::solvers::Troubles;

/// Solve the goals of a file, or one goal; every answer is checked before it is shown
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert solve papers-examples/crwl/merge.nar 'merge(Xs, Ys) == [A, B]' --certs out"
)]
pub struct Solve {
    /// The program, or - for standard input
    file: PathBuf,
    /// A goal to solve in place of the file's
    goal: Option<String>,
    /// The calculus; `narrowcert calculi` lists them
    #[arg(long, value_name = "NAME", default_value = "auto")]
    calculus: String,
    /// Print each answer's derivation
    #[arg(long)]
    trace: bool,
    /// Draw the search tree, with its failed and cut-off branches, in a .dot or .html file
    #[arg(long, value_name = "FILE", value_parser = Drawing::parse)]
    tree: Option<Drawing>,
    /// Write each answer's certificate to DIR/GOAL-ANSWER.json
    #[arg(long, value_name = "DIR", conflicts_with = "no_check")]
    certs: Option<PathBuf>,
    /// Write the certificates in the binary form, as .ncb
    #[arg(long, requires = "certs")]
    binary: bool,
    /// Write JSON Lines: one for each answer, then one for the goal
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: SearchFlags,
}

/// One goal under way.
struct Run<'a> {
    solve: &'a Solve,
    file: &'a Program,
    task: &'a Task,
    number: usize,
    answers: u64,
    faults: u64,
    troubles: Troubles,
}

impl Solve {
    pub fn run(&self) -> Outcome {
        let file = Program::load(&self.file)?;
        let given = self
            .goal
            .as_deref()
            .map(|text| file.parse_goal(text))
            .transpose()?;
        let goals = given.as_ref().map_or(file.goals(), std::slice::from_ref);
        if self.calculus != "auto" {
            narrowcert::calculi::find(&self.calculus)?;
        }
        if goals.is_empty() {
            Input::new(&file, None)?;
            let name = file.source().name();
            return Err(Failure(format!(
                "{name} has no goal: add a clause `?- …` or give one after the file's name"
            )));
        }
        self.certs.as_deref().map(create_folder).transpose()?;
        let (mut exit, mut drawing, mut tried) = (Exit::Success, self.tree.clone(), 0);
        for (number, goal) in (1..).zip(goals).take_while(|_| !is_interrupted()) {
            let outcome = self.solve(&file, goal, number, number == goals.len(), drawing.as_mut());
            (exit, tried) = (exit.max(outcome.unwrap_or_else(Failure::report)), number);
        }
        if let Some(Err(failure)) =
            drawing.map(|drawing| drawing.write(tried.max(1), file.numerals()))
        {
            exit = exit.max(failure.report());
        }
        Ok(exit)
    }

    fn solve(
        &self,
        file: &Program,
        goal: &Goal,
        number: usize,
        is_last: bool,
        drawing: Option<&mut Drawing>,
    ) -> Outcome {
        if !self.json {
            say(format_args!(
                "{}?- {}.",
                if number > 1 { "\n" } else { "" },
                one_line(goal.text())
            ));
        }
        let mut options = self.flags.options();
        options.keep_derivations = self.trace;
        options.proof_only = !self.trace && self.certs.is_none();
        let mut input = Input::new(file, Some(goal))?;
        let task = match drawing {
            Some(_) => task_with_goals(&mut input, &self.calculus, &options)?,
            None => input.task(&self.calculus, &options)?,
        };
        let mut search = task.search()?;
        let recording = drawing.map(|drawing| (drawing.watch(&mut search), drawing));
        let name = task.calculus.description().name;
        task.reason
            .inspect(|reason| tell("note", format_args!("auto takes {name}: {reason}")));
        task.warnings
            .iter()
            .for_each(|warning| tell("warning", warning));

        let progress = ProgressBar::new_spinner();
        if !progress.is_hidden() {
            let (progress, start) = (progress.clone(), std::time::Instant::now());
            search.on_progress(move |steps| {
                if start.elapsed().as_millis() > 300 {
                    progress.set_message(format!(
                        "{} steps, {} s",
                        HumanCount(steps),
                        start.elapsed().as_secs()
                    ));
                    progress.tick();
                }
            });
        }
        let limit = if self.flags.all {
            u64::MAX
        } else {
            self.flags.answers.unwrap_or(10)
        };
        let mut run = Run {
            solve: self,
            file,
            task: &task,
            number,
            answers: 0,
            faults: 0,
            troubles: Troubles::default(),
        };
        while run.answers + run.faults < limit
            && let Some(found) = search.next()
        {
            progress.suspend(|| run.troubles.report(&task));
            progress.suspend(|| match found {
                Ok(answer) => run.answer(answer),
                Err(fault) => run.fault(fault),
            })?;
        }
        progress.finish_and_clear();
        run.troubles.report(&task);
        task.scheduler().inspect(|scheduler| scheduler.cancel());
        let mut exit = run.finish(&search);
        if let Some((recorder, drawing)) = recording
            && let Err(failure) = drawing.add(&recorder, &task, search.steps())
        {
            exit = exit.max(failure.report());
        }
        if is_last {
            // Freeing a large search takes seconds, and the process is about to end.
            std::mem::forget(search);
        }
        Ok(exit)
    }
}

impl Run<'_> {
    /// Writes the certificate and makes the trace, as far as the flags ask.
    fn keep(
        &self,
        mut certificate: Certificate,
        name: String,
    ) -> Result<(Option<PathBuf>, Option<String>), Failure> {
        certificate.numerals = self
            .file
            .numerals()
            .map(|names| (names.zero.clone(), names.successor.clone()));
        let binary = self.solve.binary;
        let path = self.solve.certs.as_ref().map(|folder| {
            folder
                .join(name)
                .with_extension(if binary { "ncb" } else { "json" })
        });
        if let Some(path) = &path {
            write_file(
                path,
                &if binary {
                    certificate.to_binary()
                } else {
                    certificate.to_json()
                },
            )?;
        }
        let mut trace = self.solve.trace.then(Trace::default);
        if trace.is_some() {
            self.task.calculus.replay(&certificate, trace.as_mut())?;
        }
        Ok((path, trace.map(|trace| trace.to_text(self.file.numerals()))))
    }

    fn answer(&mut self, answer: Answer) -> Result<(), Failure> {
        self.answers += 1;
        let printed = Printed::of(self.task, &answer, self.file.numerals());
        let obligations = answer
            .findings()
            .iter()
            .filter(|&finding| *finding != Finding::NoObligation)
            .count();
        let open = answer
            .findings()
            .iter()
            .filter(|finding| finding.is_unproved())
            .count();
        let (steps, is_checked) = (answer.steps(), answer.is_checked());
        let (path, trace) = self.keep(
            answer.into_certificate(),
            format!("{}-{}", self.number, self.answers),
        )?;
        if self.solve.json {
            let bindings: Map<String, Value> = printed
                .bindings
                .into_iter()
                .map(|(name, value)| (name, value.into()))
                .collect();
            let path = path.map(|path| path.display().to_string());
            let mut line = json!({"answer": bindings, "residual": printed.residual, "steps": steps, "checked": is_checked, "certificate": path});
            if self.task.scheduler().is_some() {
                (line["obligations"], line["conditional"]) =
                    (obligations.into(), (open > 0).into());
            }
            if let Some(trace) = trace {
                line["trace"] = trace.into();
            }
            say(line);
        } else {
            let checked = if is_checked { "checked" } else { "not checked" };
            let theory = match (open, count(obligations, "obligation")) {
                _ if obligations == 0 => String::new(),
                (0, all) => format!(", {all} proved"),
                (_, all) => format!(", conditional: {open} of {all} open"),
            };
            let path = path.map_or(String::new(), |path| format!(", {}", path.display()));
            say(format_args!(
                "{}{}    % {checked}{theory}, {}{path}",
                trace.unwrap_or_default(),
                printed.text(),
                count(steps, "step")
            ));
        }
        Ok(())
    }

    fn fault(&mut self, fault: Fault) -> Result<(), Failure> {
        self.faults += 1;
        let answer = one_line(
            &Printed::new(self.task, &fault.certificate.claim, self.file.numerals()).text(),
        );
        tell(
            "error",
            format_args!(
                "the answer `{answer}` of {} is {fault}",
                self.task.calculus.description().name
            ),
        );
        let (path, trace) = self.keep(
            *fault.certificate,
            format!("{}-rejected-{}", self.number, self.faults),
        )?;
        path.inspect(|path| {
            tell(
                "note",
                format_args!("its certificate is {}", path.display()),
            )
        });
        trace.inspect(|trace| {
            tell(
                "note",
                format_args!("its derivation is\n{}", trace.trim_end()),
            )
        });
        Ok(())
    }

    fn finish(&self, search: &Search) -> Exit {
        let (status, description) = (search.status(), self.task.calculus.description());
        let (name, logic) = (description.name, description.logic.name());
        let is_complete =
            status == Status::Exhausted && self.task.covers.is_ok() && self.faults == 0;
        let calls = self.task.scheduler().map(|scheduler| scheduler.calls());
        let total: u64 = calls.iter().flat_map(|calls| calls.values()).sum();
        if self.solve.json {
            let mut line = json!({
                "status": status.name(), "answers": self.answers, "steps": search.steps(), "calculus": name, "logic": logic,
                "complete": is_complete, "rejected": self.faults, "interrupted": is_interrupted(),
            });
            if let Some(calls) = calls {
                (line["solver_calls"], line["solvers"]) = (total.into(), json!(calls));
                line["solver_failures"] = self
                    .troubles
                    .failures
                    .iter()
                    .chain(&self.troubles.missing)
                    .cloned()
                    .collect();
            }
            match &self.task.covers {
                Ok(solutions) => line["covers"] = solutions.name().into(),
                Err(why) => line["incomplete"] = why.message.as_str().into(),
            }
            say(line);
        } else {
            let ending = match (status, &self.task.covers) {
                (Status::Exhausted, Ok(solutions)) if is_complete => {
                    format!("exhausted, complete for {} solutions", solutions.name())
                }
                (Status::Exhausted, _) if self.troubles.missing.is_some() => {
                    "a solver is missing, so there may be more".to_owned()
                }
                (Status::Exhausted, Err(why)) => {
                    format!("exhausted, but answers may be missing: {why}")
                }
                (Status::Exhausted, _) => {
                    format!("exhausted, with {} rejected", count(self.faults, "answer"))
                }
                (Status::Timeout, _) if is_interrupted() => {
                    "interrupted, so there may be more".to_owned()
                }
                (status, _) => {
                    format!(
                        "stopped at the {}, so there may be more",
                        status.name().replace('-', " ")
                    )
                }
            };
            say(format_args!(
                "% {} in {} of {name}{}, logic {logic}: {ending}",
                count(self.answers, "answer"),
                count(search.steps(), "step"),
                if total > 0 {
                    format!(" and {}", count(total, "solver call"))
                } else {
                    String::new()
                }
            ));
        }
        if status == Status::MemoryLimit && !self.task.options().no_check {
            tell(
                "note",
                "--max-memory raises the limit, and --no-check saves the memory that proofs take",
            );
        }
        match status {
            _ if self.faults > 0 => Exit::Unsound,
            _ if self.troubles.missing.is_some() => Exit::BadInput,
            _ if self.answers > 0 => Exit::Success,
            Status::Exhausted => Exit::Negative,
            _ => Exit::Limit,
        }
    }
}
