//! `narrowcert survey`.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use narrowcert::calculi::{Input, Status};
use narrowcert::syntax::{Goal, Program, Source};
use serde_json::json;
use walkdir::WalkDir;

use crate::Outcome;
use crate::flags::{CalculusFlags, interrupt, is_interrupted, seconds};
use crate::output::{Exit, Failure, count, say};
use crate::printed::{Printed, one_line};
use crate::solvers::Troubles;

/// Look for one checked answer to each problem of a collection, and tabulate the outcomes
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert survey examples/formats --recorded examples/formats/results.tsv"
)]
pub struct Survey {
    /// Problem files, or folders to search for .ari, .trs, .rec and .nar files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Compare with a table whose first columns are a file's name, and `exists`, `none` or `unknown`
    #[arg(long, value_name = "TSV")]
    recorded: Option<PathBuf>,
    /// The calculus
    #[arg(long, value_name = "NAME", default_value = "auto")]
    calculus: String,
    /// Stop a goal after this long
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    timeout: Duration,
    /// Write a line of JSON for each goal
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: CalculusFlags,
}

/// What became of one goal, or of a file without one.
struct Row {
    outcome: &'static str,
    calculus: &'static str,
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
            calculus: "-",
            detail: lines.join(" at "),
        }
    }
}

/// The outcomes so far.
#[derive(Default)]
struct Table {
    counts: BTreeMap<(&'static str, String), usize>,
    exit: Exit,
}

impl Survey {
    pub fn run(&self) -> Outcome {
        if self.calculus != "auto" {
            narrowcert::calculi::find(&self.calculus)?;
        }
        let recorded = self
            .recorded
            .as_deref()
            .map(recorded)
            .transpose()?
            .unwrap_or_default();
        let (files, mut table) = (self.files()?, Table::default());
        let width = files
            .iter()
            .map(|file| file.1.chars().count())
            .max()
            .unwrap_or(0)
            .max(7)
            + 3;
        if !self.json {
            say(format_args!(
                "{:width$} outcome    recorded  seconds  calculus  answer or cause",
                "problem"
            ));
        }
        for (path, name) in files.iter().take_while(|_| !is_interrupted()) {
            let key = path.file_name().unwrap_or_default().to_string_lossy();
            let recorded = recorded.get(&*key).map_or("-", String::as_str);
            let mut add = |name: &str, row: &dyn Fn() -> Row| {
                let (start, row) = (Instant::now(), row());
                self.record(
                    &mut table,
                    &format!("{name:width$}"),
                    row,
                    recorded,
                    start.elapsed(),
                );
            };
            let file = match Program::load(path) {
                Ok(file) => file,
                Err(why) => {
                    add(name, &|| Row::refused(&why));
                    continue;
                }
            };
            if file.goals().is_empty() {
                let loaded = |_| Row {
                    outcome: "no-goal",
                    calculus: "-",
                    detail: count(file.rule_count(), "rule"),
                };
                add(name, &|| {
                    Input::new(&file, None).map_or_else(Row::refused, loaded)
                });
            }
            for (number, goal) in (1..).zip(file.goals()).take_while(|_| !is_interrupted()) {
                let name = if file.goals().len() > 1 {
                    format!("{name}#{number}")
                } else {
                    name.clone()
                };
                add(&name, &|| {
                    self.solve(&file, goal)
                        .unwrap_or_else(|why| Row::refused(why.0))
                });
            }
        }
        if !self.json {
            say("\noutcome    recorded  problems");
            for ((outcome, recorded), count) in &table.counts {
                say(format_args!("{outcome:10} {recorded:9} {count:8}"));
            }
        }
        Ok(table.exit)
    }

    /// Each file, with its name below the folder that was given.
    fn files(&self) -> Result<Vec<(PathBuf, String)>, Failure> {
        let mut files = Vec::new();
        for root in &self.paths {
            for entry in WalkDir::new(root).sort_by_file_name() {
                let entry = entry?;
                let (path, extension) = (
                    entry.path(),
                    entry.path().extension().and_then(|e| e.to_str()),
                );
                if path.is_file()
                    && (entry.depth() == 0
                        || matches!(extension, Some("ari" | "trs" | "rec" | "nar")))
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
            Err("there is no .ari, .trs, .rec or .nar file here".into())
        } else {
            Ok(files)
        }
    }

    fn solve(&self, file: &Program, goal: &Goal) -> Result<Row, Failure> {
        let mut options = self.flags.options();
        (options.timeout, options.max_memory) = (Some(self.timeout), Some(4 << 30));
        options.interrupt = Some(interrupt().clone());
        let task = Input::new(file, Some(goal))?.task(&self.calculus, &options)?;
        let mut search = task.search()?;
        let (found, mut troubles) = (search.next(), Troubles::default());
        troubles.collect(&task);
        if let Some(advice) = troubles.missing.filter(|_| found.is_none()) {
            return Err(Failure(advice));
        }
        let (outcome, detail) = match (found, search.status()) {
            (Some(Ok(answer)), _) => (
                "answer",
                Printed::of(&task, &answer, file.numerals()).text(),
            ),
            (Some(Err(fault)), _) => ("rejected", fault.to_string()),
            (None, Status::Exhausted) => match &task.covers {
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
            calculus: task.calculus.description().name,
            detail,
        })
    }

    fn record(&self, table: &mut Table, name: &str, row: Row, recorded: &str, time: Duration) {
        let Row {
            outcome,
            calculus,
            detail,
        } = row;
        let (contradicts, seconds) = (
            outcome == "answer" && recorded == "none",
            time.as_secs_f64(),
        );
        *table
            .counts
            .entry((outcome, recorded.to_owned()))
            .or_default() += 1;
        table.exit = table.exit.max(match outcome {
            "rejected" => Exit::Unsound,
            _ if contradicts => Exit::Negative,
            _ => Exit::Success,
        });
        if self.json {
            return say(json!({
                "problem": name.trim_end(), "outcome": outcome, "recorded": recorded, "contradicts": contradicts,
                "seconds": seconds, "calculus": calculus, "detail": detail,
            }));
        }
        let (mark, detail) = (
            if contradicts {
                "CONTRADICTS THE RECORD: "
            } else {
                ""
            },
            one_line(&detail),
        );
        say(
            format!("{name} {outcome:10} {recorded:9} {seconds:7.2}  {calculus:9} {mark}{detail}")
                .trim_end(),
        );
    }
}

/// The recorded result of each file. The first line may be a heading.
fn recorded(path: &Path) -> Result<HashMap<String, String>, Failure> {
    let (source, mut results) = (Source::read(path)?, HashMap::new());
    for (number, line) in (1..)
        .zip(source.text().lines())
        .filter(|(_, line)| !line.trim().is_empty())
    {
        match line.split('\t').map(str::trim).collect::<Vec<_>>()[..] {
            [file, result @ ("exists" | "none" | "unknown"), ..] => {
                _ = results.insert(file.into(), result.into())
            }
            _ if number == 1 => {}
            _ => {
                let expected = "expected a file's name, a tab, and `exists`, `none` or `unknown`";
                return Err(Failure(format!("{}:{number}: {expected}", source.name())));
            }
        }
    }
    Ok(results)
}
