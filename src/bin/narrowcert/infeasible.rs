//! `narrowcert infeasible`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use narrowcert::calculi::{Answer, Input, Options, Task, dialect_name};
use narrowcert::certs::{AnyCertificate, Format, RefutationCertificate, export_refutation};
use narrowcert::flags::seconds;
use narrowcert::records::{AnswerRecord, InfeasibleRecord};
use narrowcert::syntax::{Goal, Program};
use narrowcert::wording::one_line;
use narrowcert::{Feasibility, feasibility};

use crate::Outcome;
use crate::files::CertificateFolder;
use crate::input::goals;
use crate::output::{Exit, Failure, say, say_json, tell, write_file};
use crate::process::{interrupt, is_interrupted};
use crate::warnings::Warnings;
use crate::watchdog::{Watchdog, cause};

/// Prove that a goal has no solution (YES) or that it has one (NO), or give up (MAYBE)
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert infeasible examples/refutations/parity.nar --certs refuted"
)]
pub struct Infeasible {
    /// The problem, or - for standard input
    file: PathBuf,
    /// A goal in place of the file's
    goal: Option<String>,
    /// Say MAYBE of a goal after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Stop a search when the process takes this much memory
    #[arg(long, value_name = "MIB", default_value = "4096", value_parser = clap::value_parser!(u64).range(1..))]
    max_memory: u64,
    /// Write a refutation to DIR/GOAL-none.json, and a solution to DIR/GOAL-1.json
    #[arg(long, value_name = "DIR")]
    certs: Option<PathBuf>,
    /// Write a line of JSON for each goal
    #[arg(long)]
    json: bool,
}

impl Infeasible {
    pub fn run(&self) -> Outcome {
        let file = Program::load(&self.file)?;
        let goals = goals(&file, self.goal.as_deref())?;
        Warnings::default().tell(file.skipped())?;
        if goals.is_empty() {
            Input::new(&file, None)?;
            let name = file.source().name();
            return Err(Failure(format!(
                "{name} has no goal: add a clause `?- …` or give one after the file's name"
            )));
        }
        let _folder = CertificateFolder::create(self.certs.as_deref())?;
        let mut exit = Exit::Success;
        for (number, goal) in (1..).zip(&goals) {
            if is_interrupted() {
                return Ok(exit.max(Exit::Limit));
            }
            let own = self.settle(&file, goal, number);
            exit = exit.max(own.unwrap_or_else(Failure::report));
        }
        Ok(exit)
    }

    fn settle(&self, file: &Program, goal: &Goal, number: usize) -> Outcome {
        let mut options = Options::default();
        options.timeout = Some(self.timeout);
        options.max_memory = Some(self.max_memory.saturating_mul(1 << 20));
        options.interrupt = Some(interrupt().clone());
        options.runs = true;

        let mut record = InfeasibleRecord::default();
        record.result = "MAYBE".to_owned();
        record.goal = goal.text().to_owned();
        let mut stopped = record.clone();
        let is_json = self.json;
        let _watchdog = Watchdog::start(&options, move |status| {
            let reason = format!("{}, and no later goal is tried", cause(status));
            if is_json {
                stopped.reason = Some(reason);
                say_json(&stopped);
            } else {
                say(format_args!("MAYBE\n{reason}"));
            }
        });
        let mut exit = Exit::Success;
        match feasibility(file, goal, "auto", &options)? {
            Feasibility::Infeasible(certificate) => self.yes(certificate, number, &mut record)?,
            Feasibility::Feasible(task, answer) => {
                self.no(file, &task, answer, number, &mut record)?
            }
            Feasibility::Unsound(fault) => {
                tell("error", format_args!("an answer is {fault}"));
                record.reason = Some("the kernel rejects an answer".to_owned());
                exit = Exit::Unsound;
            }
            Feasibility::Unknown { .. } if is_interrupted() => {
                record.reason = Some("interrupted".to_owned());
                exit = Exit::Limit;
            }
            Feasibility::Unknown { solving, refuting } => {
                record.reason = Some(format!(
                    "No solution is found: {solving}.\nNo refutation is found: {refuting}."
                ));
                exit = Exit::Limit;
            }
            _ => exit = Exit::Limit,
        }

        if self.json {
            say_json(&record);
            return Ok(exit);
        }
        let gap = if number > 1 { "\n" } else { "" };
        say(format_args!("{gap}{}", record.result));
        if record.result != "YES" {
            say(format_args!("?- {}.", one_line(goal.text())));
        }
        for text in [&record.proof, &record.reason].into_iter().flatten() {
            say(text.trim_end());
        }
        if record.method.is_some() {
            let place = record.certificate.map(|file| format!(", {file}"));
            say(format_args!("% checked{}", place.unwrap_or_default()));
        }
        Ok(exit)
    }

    fn yes(
        &self,
        certificate: RefutationCertificate,
        number: usize,
        record: &mut InfeasibleRecord,
    ) -> Result<(), Failure> {
        record.result = "YES".to_owned();
        record.method = Some(certificate.method().to_owned());
        record.proof = Some(export_refutation(&certificate, Format::Text, false)?);
        self.keep(
            &AnyCertificate::Refutation(certificate),
            &format!("{number}-none"),
            record,
        )
    }

    fn no(
        &self,
        file: &Program,
        task: &Task,
        answer: Answer,
        number: usize,
        record: &mut InfeasibleRecord,
    ) -> Result<(), Failure> {
        let printed = AnswerRecord::new(task, &answer, file.numerals());
        record.result = "NO".to_owned();
        record.method = Some("solution".to_owned());
        let logic = answer.claim().logic.name();
        record.proof = Some(format!(
            "This is a solution in the logic {logic}:\n{}\n",
            printed.text()
        ));
        record.answer = Some(printed.answer);

        let numerals = file
            .numerals()
            .map(|it| (it.zero.clone(), it.successor.clone()));
        let certificate = match answer.run_certificate() {
            Some(mut run) => {
                run.numerals = numerals;
                AnyCertificate::Run(run)
            }
            None => {
                let mut proof = answer.into_certificate();
                proof.numerals = numerals;
                AnyCertificate::Proof(proof)
            }
        };
        self.keep(&certificate, &format!("{number}-1"), record)
    }

    /// Notes what the certificate is about, and writes it to a file with this name if the flags ask for that.
    fn keep(
        &self,
        certificate: &AnyCertificate,
        name: &str,
        record: &mut InfeasibleRecord,
    ) -> Result<(), Failure> {
        let claim = certificate.claim();
        record.logic = Some(claim.logic.name().to_owned());
        record.dialect = Some(dialect_name(claim.problem.dialect).to_owned());
        if let Some(folder) = &self.certs {
            let path = folder.join(name).with_extension("json");
            write_file(&path, &certificate.to_json())?;
            record.certificate = Some(path.display().to_string());
        }
        Ok(())
    }
}
