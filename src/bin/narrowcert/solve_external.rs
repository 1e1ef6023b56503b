//! `narrowcert solve --external`.

use std::path::Path;

use narrowcert::calculi::{Options, Status};
use narrowcert::crossval::{External, ExternalAnswer, ExternalProof};
use narrowcert::records::{AnswerRecord, GoalRecord};
use narrowcert::syntax::{Goal, Program};
use narrowcert::wording::{count, one_line};

use crate::Outcome;
use crate::output::{Exit, Failure, say, say_json, tell, write_file};
use crate::process::is_interrupted;

/// What all goals of a run share.
pub struct ExternalSolve<'a> {
    pub external: &'a External,
    pub file: &'a Program,
    pub options: Options,
    /// How many answers are asked for.
    pub answers: u64,
    pub certs: Option<&'a Path>,
    pub json: bool,
}

impl ExternalSolve<'_> {
    pub fn run(&self, goals: &[Goal]) -> Exit {
        let mut exit = Exit::Success;
        for (number, goal) in (1..).zip(goals) {
            if is_interrupted() {
                return exit.max(Exit::Limit);
            }
            if !self.json {
                let gap = if number > 1 { "\n" } else { "" };
                say(format_args!("{gap}?- {}.", one_line(goal.text())));
            }
            exit = exit.max(self.solve(goal, number).unwrap_or_else(Failure::report));
        }
        exit
    }

    fn solve(&self, goal: &Goal, number: usize) -> Outcome {
        let description = self.external.description();
        let limit = usize::try_from(self.answers).unwrap_or(usize::MAX);
        let covers = self.external.covers(self.file, goal)?;
        let run = self.external.solve(self.file, goal, &self.options, limit)?;
        let mut shown = 0;
        for answer in &run.answers {
            if let ExternalProof::Rejected(why) = &answer.proof {
                let text = one_line(&answer.text());
                let name = description.name;
                let error = format!("the answer `{text}` of {name} is rejected: {why}");
                tell("error", error);
            } else {
                shown += 1;
                self.show(answer, &format!("{number}-{shown}.json"))?;
            }
        }

        let record = GoalRecord::of_external(description, &run, &covers);
        if self.json {
            say_json(&record);
        } else {
            say(format_args!(
                "% {} of {}, logic {}: {}",
                count(record.answers, "answer"),
                record.calculus,
                record.logic,
                ending(run.status, &record)
            ));
        }
        Ok(match run.status {
            _ if record.rejected > 0 => Exit::Unsound,
            _ if record.answers > 0 => Exit::Success,
            Status::Exhausted => Exit::Negative,
            _ => Exit::Limit,
        })
    }

    /// Shows an answer, and writes its certificate to a file with this name, if the flags ask for that.
    fn show(&self, answer: &ExternalAnswer, name: &str) -> Result<(), Failure> {
        let mut record = AnswerRecord::of_external(answer);
        if let (Some(folder), ExternalProof::Checked(certificate)) = (self.certs, &answer.proof) {
            let path = folder.join(name);
            write_file(&path, &certificate.to_json())?;
            record.certificate = Some(path.display().to_string());
        }
        if self.json {
            say_json(&record);
            return Ok(());
        }
        let mut remarks = if record.checked {
            "checked".to_owned()
        } else {
            "not checked".to_owned()
        };
        if let Some(path) = &record.certificate {
            remarks += &format!(", {path}");
        }
        say(format_args!("{}    % {remarks}", record.text()));
        Ok(())
    }
}

fn ending(status: Status, record: &GoalRecord) -> String {
    if status != Status::Exhausted {
        let limit = status.name().replace('-', " ");
        return format!("stopped at the {limit}, so there may be more");
    }
    match (&record.covers, &record.incomplete) {
        _ if record.rejected > 0 => {
            let rejected = count(record.rejected, "answer");
            format!("exhausted, with {rejected} rejected")
        }
        (Some(kind), _) => format!("exhausted, complete for {kind} solutions by its own claim"),
        (None, why) => {
            let why = why.as_deref().unwrap_or_default();
            format!("exhausted, but answers may be missing: {why}")
        }
    }
}
