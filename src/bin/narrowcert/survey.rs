//! `narrowcert survey`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use narrowcert::calculi::{Input, Options, Status};
use narrowcert::flags::{CalculusFlags, seconds};
use narrowcert::records::SurveyRecord;
use narrowcert::syntax::{Goal, Program};
use narrowcert::wording::{count, one_line};
use narrowcert::{Feasibility, NoNormalForm, Printed, Troubles, feasibility, normal_form};
use walkdir::WalkDir;

use crate::Outcome;
use crate::output::{Exit, Failure, is_closed, say, say_json, tell};
use crate::process::{interrupt, is_interrupted};
use crate::recorded::Recorded;

/// Look for one checked answer to each problem of a collection, and tabulate the outcomes
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert survey examples/formats --recorded examples/formats/results.tsv"
)]
pub struct Survey {
    /// Problem files, or folders to search for .ari, .trs, .xml, .rec and .nar files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Compare with a TSV or CSV table whose first columns are a file's name, and `exists`, `none` or `unknown`
    #[arg(long, value_name = "TABLE")]
    recorded: Option<PathBuf>,
    /// The calculus
    #[arg(long, value_name = "NAME", default_value = "auto")]
    calculus: String,
    /// Stop a goal after this long
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    timeout: Duration,
    /// Also look for a proof that there is no solution, as `infeasible` does
    #[arg(long)]
    complete: bool,
    /// Write a line of JSON for each goal
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: CalculusFlags,
}

/// What became of one goal, or of a file without one.
struct Row {
    outcome: &'static str,
    calculus: String,
    /// The answer, or the cause of a refusal.
    detail: String,
}

impl Row {
    fn refused(why: impl ToString) -> Row {
        let why = why.to_string();
        let lines: Vec<&str> = why
            .lines()
            .take(2)
            .map(|line| line.trim().trim_start_matches("--> "))
            .collect();
        Row {
            outcome: "refused",
            calculus: "-".to_owned(),
            detail: lines.join(" at "),
        }
    }
}

/// The outcomes so far.
struct Table {
    is_json: bool,
    /// The width of the column of names.
    width: usize,
    /// How many goals there are of each outcome and recorded result.
    counts: BTreeMap<(&'static str, String), usize>,
    exit: Exit,
}

/// Whether the user has lost interest in the rest of the collection.
fn is_stopped() -> bool {
    is_interrupted() || is_closed()
}

impl Survey {
    pub fn run(&self) -> Outcome {
        if self.calculus != "auto" {
            crate::input::calculus(&self.calculus)?;
        }
        let recorded = match &self.recorded {
            Some(path) => Recorded::read(path)?,
            None => Recorded::default(),
        };
        let files = self.files()?;
        for warning in recorded.unmatched(files.iter().map(|(path, _)| path.as_path())) {
            tell("warning", warning);
        }
        let longest = files.iter().map(|(_, name)| name.chars().count()).max();
        let mut table = Table {
            is_json: self.json,
            width: longest.unwrap_or(0).max("problem".len()) + 3,
            counts: BTreeMap::new(),
            exit: Exit::Success,
        };
        // From here on Ctrl-C is caught, and the table so far is kept.
        interrupt();
        table.heading();
        for (path, name) in &files {
            if is_stopped() {
                table.exit = table.exit.max(Exit::Limit);
                break;
            }
            let recorded = recorded.result(path).unwrap_or("-");
            self.survey_file(path, name, recorded, &mut table);
        }
        if is_interrupted() {
            table.exit = table.exit.max(Exit::Limit);
        }
        table.summary();
        Ok(table.exit)
    }

    fn survey_file(&self, path: &Path, name: &str, recorded: &str, table: &mut Table) {
        let start = Instant::now();
        let file = match Program::load(path) {
            Ok(file) => file,
            Err(why) => return table.add(name, Row::refused(why), recorded, start.elapsed()),
        };
        for skipped in file.skipped() {
            tell("warning", format_args!("{name}: {}", skipped.message()));
        }
        if file.goals().is_empty() {
            let row = match Input::new(&file, None) {
                Ok(_) => Row {
                    outcome: "no-goal",
                    calculus: "-".to_owned(),
                    detail: count(file.rule_count(), "rule"),
                },
                Err(why) => Row::refused(why),
            };
            table.add(name, row, recorded, start.elapsed());
        }
        for (number, goal) in (1..).zip(file.goals()) {
            if is_stopped() {
                table.exit = table.exit.max(Exit::Limit);
                break;
            }
            let name = match file.goals().len() {
                1 => name.to_owned(),
                _ => format!("{name}#{number}"),
            };
            let start = Instant::now();
            let row = self
                .solve(&file, goal)
                .unwrap_or_else(|why| Row::refused(why.0));
            table.add(&name, row, recorded, start.elapsed());
        }
    }

    /// Each file, with its name below the folder that was given.
    fn files(&self) -> Result<Vec<(PathBuf, String)>, Failure> {
        let mut files = Vec::new();
        for root in &self.paths {
            for entry in WalkDir::new(root).sort_by_file_name() {
                let entry = entry?;
                let path = entry.path();
                let extension = entry.path().extension().and_then(|e| e.to_str());
                if path.is_file()
                    && (entry.depth() == 0
                        || matches!(
                            extension,
                            Some("ari" | "trs" | "xml" | "rec" | "nar" | "fcy")
                        ))
                {
                    let name = path
                        .strip_prefix(root)
                        .ok()
                        .filter(|_| entry.depth() > 0)
                        .unwrap_or(path);
                    files.push((path.to_owned(), name.display().to_string()));
                }
            }
        }
        if files.is_empty() {
            Err("there is no .ari, .trs, .xml, .rec or .nar file here".into())
        } else {
            Ok(files)
        }
    }

    fn solve(&self, file: &Program, goal: &Goal) -> Result<Row, Failure> {
        let mut options = self.flags.options();
        options.timeout = Some(self.timeout);
        options.max_memory = Some(4 << 30);
        options.interrupt = Some(interrupt().clone());
        options.runs = true;
        if self.complete {
            return self.settle(file, goal, &options);
        }
        let task = Input::new(file, Some(goal))?.task(&self.calculus, &options)?;
        let mut search = task.search()?;
        let found = search.next();
        let mut troubles = Troubles::default();
        troubles.collect(&task);
        if let Some(advice) = troubles.missing.filter(|_| found.is_none()) {
            return Err(Failure(advice));
        }
        if found.is_none()
            && search.status() == Status::Exhausted
            && let Some(normal) = normal_form(file, goal, &options)
        {
            let (outcome, detail) = match normal {
                Ok(normal) => ("answer", format!("Value = {}", normal.text)),
                Err(NoNormalForm::Limit(Status::MemoryLimit)) => ("memory", String::new()),
                Err(NoNormalForm::Limit(_)) => ("timeout", String::new()),
                Err(other) => ("refused", other.to_string()),
            };
            return Ok(Row {
                outcome,
                calculus: "innermost".to_owned(),
                detail,
            });
        }
        let (outcome, detail) = match (found, search.status()) {
            (Some(Ok(answer)), _) => (
                "answer",
                Printed::of(&task, &answer, file.numerals()).text(),
            ),
            (Some(Err(fault)), _) => ("rejected", fault.to_string()),
            (None, Status::Exhausted) => match &task.covers {
                Ok(solutions) if task.confluence().as_deref() == Some("assumed") => (
                    "exhausted",
                    format!(
                        "there is no {} solution, confluence assumed",
                        solutions.name()
                    ),
                ),
                Ok(solutions) => (
                    "exhausted",
                    format!("there is no {} solution", solutions.name()),
                ),
                Err(why) => ("exhausted", format!("answers may be missing: {why}")),
            },
            (None, Status::MemoryLimit) => ("memory", String::new()),
            (None, _) => ("timeout", String::new()),
        };
        Ok(Row {
            outcome,
            calculus: task.description().name.clone(),
            detail,
        })
    }

    fn settle(&self, file: &Program, goal: &Goal, options: &Options) -> Result<Row, Failure> {
        let mut calculus = "-".to_owned();
        let (outcome, detail) = match feasibility(file, goal, &self.calculus, options)? {
            Feasibility::Infeasible(proof) => ("refuted", proof.summary()),
            Feasibility::Feasible(task, answer) => {
                calculus = task.description().name.clone();
                (
                    "answer",
                    Printed::of(&task, &answer, file.numerals()).text(),
                )
            }
            Feasibility::Unsound(fault) => ("rejected", fault.to_string()),
            Feasibility::Unknown { solving, refuting } => {
                ("open", format!("{solving}; {refuting}"))
            }
            _ => ("open", String::new()),
        };
        Ok(Row {
            outcome,
            calculus,
            detail,
        })
    }
}

impl Table {
    fn heading(&self) {
        if !self.is_json {
            let width = self.width;
            say(format_args!(
                "{:width$} outcome    recorded  seconds  calculus  answer or cause",
                "problem"
            ));
        }
    }

    fn add(&mut self, name: &str, row: Row, recorded: &str, time: Duration) {
        let mut record = SurveyRecord::default();
        record.problem = name.to_owned();
        record.outcome = row.outcome.to_owned();
        record.recorded = recorded.to_owned();
        record.contradicts = matches!(
            (row.outcome, recorded),
            ("answer", "none") | ("refuted", "exists")
        );
        record.seconds = time.as_secs_f64();
        record.calculus = row.calculus.to_owned();
        record.detail = row.detail;

        *self
            .counts
            .entry((row.outcome, recorded.to_owned()))
            .or_default() += 1;
        if row.outcome == "rejected" {
            self.exit = self.exit.max(Exit::Unsound);
        } else if record.contradicts {
            self.exit = self.exit.max(Exit::Negative);
        }
        if self.is_json {
            return say_json(&record);
        }
        let width = self.width;
        let mut line = format!(
            "{name:width$} {:10} {recorded:9} {:7.2}  {:9} ",
            record.outcome, record.seconds, record.calculus
        );
        if record.contradicts {
            line += "CONTRADICTS THE RECORD: ";
        }
        line += &one_line(&record.detail);
        say(line.trim_end());
    }

    fn summary(&self) {
        if !self.is_json {
            say("\noutcome    recorded  problems");
            for ((outcome, recorded), count) in &self.counts {
                say(format_args!("{outcome:10} {recorded:9} {count:8}"));
            }
        }
    }
}
