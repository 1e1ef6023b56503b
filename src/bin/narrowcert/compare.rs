//! `narrowcert compare`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use narrowcert::Measurement;
use narrowcert::calculi::{self, Description, Input, Options, OwnedCalculus, Unfit};
use narrowcert::crossval::{Contender, External, Mark, Variant, compare_variants};
use narrowcert::flags::{CalculusFlags, SearchFlags};
use narrowcert::syntax::{Goal, Program};
use narrowcert::wording::one_line;

use crate::Outcome;
use crate::external::ExternalFlags;
use crate::input::{calculus, without_constraints};
use crate::output::{Exit, Failure, is_closed, say, say_json, tell, write};
use crate::process::is_interrupted;

/// Show goals under several calculi: beside the oracle, or as a table for a paper
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert compare papers-examples/crwl/coin.nar 'double(coin) == R' --calculus clnc,irs",
    mut_arg("timeout", |timeout| timeout.default_value("2").help("Stop each search after this long")),
    mut_arg("max_steps", |steps| steps.default_value("100000").help("Stop each search after this many rule applications"))
)]
pub struct Compare {
    /// The program, or - for standard input
    file: PathBuf,
    /// Goals in place of the file's
    #[arg(value_name = "GOAL")]
    goals: Vec<String>,
    /// The calculi or rule files, each perhaps with flags of its own, as in 'lnc,lnc --without i' [default: all that take the goal]
    #[arg(long, value_name = "NAME,…", value_delimiter = ',', alias = "calculi")]
    calculus: Vec<String>,
    /// Write one line of JSON for each goal
    #[arg(long)]
    json: bool,
    /// Write one table of answers, derivation lengths and steps for all goals, and leave the oracle out
    #[arg(long, value_enum, conflicts_with_all = ["json", "external"])]
    format: Option<TableFormat>,
    /// With --format latex, write a whole document
    #[arg(long, requires = "format")]
    standalone: bool,
    #[command(flatten)]
    external: ExternalFlags,
    #[command(flatten)]
    flags: SearchFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum TableFormat {
    Text,
    Csv,
    Latex,
    /// One line for each row
    Json,
}

/// A value of `--calculus`, for one goal.
struct Entry {
    name: String,
    calculus: OwnedCalculus,
    options: Options,
}

impl Compare {
    pub fn run(&self) -> Outcome {
        let mut file = Program::load(&self.file)?;
        if self.format.is_none() {
            file = without_constraints(file, "compare without --format")?;
        }
        let mut goals = Vec::new();
        for text in &self.goals {
            goals.push(file.parse_goal(text)?);
        }
        if goals.is_empty() {
            goals.extend_from_slice(file.goals());
        }
        if goals.is_empty() {
            return Err(Failure(format!(
                "{} has no goal: give one after the file's name",
                file.source().name()
            )));
        }
        let mut exit = match self.format {
            Some(format) => self.tabulate(&file, &goals, format)?,
            None => self.compare_each(&file, &goals)?,
        };
        if is_interrupted() {
            exit = exit.max(Exit::Limit);
        }
        Ok(exit)
    }

    fn max_answers(&self) -> u64 {
        self.flags.answers().unwrap_or(10)
    }

    fn entries(&self, file: &Program, goal: &Goal) -> Result<Vec<Entry>, Failure> {
        let common = crate::process::options(&self.flags);
        let mut entries = Vec::new();
        if self.calculus.is_empty() {
            // Without constraints, a calculus for them only repeats the one that it extends.
            let is_own =
                |it: &Description| !it.planted && it.takes_constraints == file.has_constraints();
            for calculus in calculi::all().filter(|it| is_own(it.description())) {
                entries.push(Entry {
                    name: calculus.description().name.to_owned(),
                    calculus: calculus.into(),
                    options: common.clone(),
                });
            }
        }
        for variant in &self.calculus {
            let (name, flags) = variant.split_at(variant.find(" --").unwrap_or(variant.len()));
            let calculus = match name.trim() {
                "auto" => Input::new(file, Some(goal))?
                    .task("auto", &Options::default())?
                    .owned_calculus(),
                name => calculus(name)?,
            };
            let mut options = common.clone();
            let own =
                CalculusFlags::from_text(flags).map_err(|why| format!("in `{variant}`: {why}"))?;
            own.add_to(&mut options);
            entries.push(Entry {
                name: format!("{}{flags}", calculus.description().name),
                calculus,
                options,
            });
        }
        Ok(entries)
    }

    fn tabulate(&self, file: &Program, goals: &[Goal], format: TableFormat) -> Outcome {
        let mut rows = Vec::new();
        for goal in goals {
            let text = one_line(goal.text());
            let mut input = Input::new(file, Some(goal))?;
            for entry in self
                .entries(file, goal)?
                .iter()
                .take_while(|_| !is_interrupted())
            {
                match input.task_with(&entry.calculus, &entry.options) {
                    Ok(task) => rows.push(Measurement::take(
                        &text,
                        &entry.name,
                        &task,
                        self.max_answers(),
                        |_| {},
                    )?),
                    Err(_) if self.calculus.is_empty() => {}
                    Err(Unfit::Refused(why)) => {
                        tell(
                            "warning",
                            format_args!("{} does not take {text}: {why}", entry.name),
                        );
                        rows.push(Measurement::refused(&text, &entry.name));
                    }
                    Err(unfit) => return Err(unfit.into()),
                }
            }
        }
        match format {
            TableFormat::Text => say(Measurement::to_text(&rows).trim_end()),
            TableFormat::Csv => write(Measurement::to_csv(&rows).as_bytes()),
            TableFormat::Latex => write(Measurement::to_latex(&rows, self.standalone).as_bytes()),
            TableFormat::Json => rows.iter().for_each(say_json),
        }
        if rows.iter().any(|row| row.rejected > 0) {
            return Ok(Exit::Unsound);
        }
        Ok(Exit::Success)
    }

    fn compare_each(&self, file: &Program, goals: &[Goal]) -> Outcome {
        let external = self.external.start()?;
        let mut exit = Exit::Success;
        for (position, goal) in goals.iter().enumerate() {
            if is_interrupted() || is_closed() {
                return Ok(exit.max(Exit::Limit));
            }
            if !self.json {
                say(format_args!(
                    "{}?- {}.\n",
                    if position > 0 { "\n" } else { "" },
                    one_line(goal.text())
                ));
            }
            let outcome = self.compare(file, goal, external.as_ref());
            exit = exit.max(outcome.unwrap_or_else(Failure::report));
        }
        Ok(exit)
    }

    fn compare(&self, file: &Program, goal: &Goal, external: Option<&External>) -> Outcome {
        let entries = self.entries(file, goal)?;
        let mut variants = Vec::from_iter(external.map(|external| Variant {
            name: external.description().name.to_owned(),
            contender: Contender::External(external),
            options: crate::process::options(&self.flags),
        }));
        for entry in &entries {
            variants.push(Variant {
                name: entry.name.clone(),
                contender: Contender::Calculus(&entry.calculus),
                options: entry.options.clone(),
            });
        }
        let max_answers = usize::try_from(self.max_answers()).unwrap_or(usize::MAX);
        let comparison = compare_variants(&variants, file, goal, max_answers)?;
        for (name, why) in &comparison.refused {
            let was_named = !self.calculus.is_empty()
                || external.is_some_and(|external| external.description().name == name);
            if was_named || comparison.searches.is_empty() {
                let warning = format!("{name} does not take this problem: {why}");
                tell("warning", warning);
            }
        }
        if comparison.searches.is_empty() {
            return Err(Failure("there is no calculus to compare".to_owned()));
        }
        if self.json {
            say_json(&comparison)
        } else {
            write(comparison.to_string().as_bytes())
        }
        Ok(
            match (comparison.has(Mark::Rejected), comparison.has(Mark::Missed)) {
                (true, _) => Exit::Unsound,
                (_, true) => Exit::Negative,
                _ => Exit::Success,
            },
        )
    }
}
