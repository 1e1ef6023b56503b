//! `narrowcert compare`.

use std::path::PathBuf;

use clap::Args;
use narrowcert::calculi::{self, Calculus, Input};
use narrowcert::crossval::{Mark, compare};
use narrowcert::flags::SearchFlags;
use narrowcert::syntax::{Goal, Program};
use narrowcert::wording::one_line;

use crate::Outcome;
use crate::input::{goals, without_constraints};
use crate::output::{Exit, Failure, is_closed, say, say_json, tell, write};
use crate::process::is_interrupted;

/// Show a goal under several calculi, beside the oracle
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert compare papers-examples/crwl/coin.nar 'double(coin) == R' --calculus clnc,irs",
    mut_arg("timeout", |timeout| timeout.default_value("2").help("Stop each search after this long")),
    mut_arg("max_steps", |steps| steps.default_value("100000").help("Stop each search after this many rule applications"))
)]
pub struct Compare {
    /// The program, or - for standard input
    file: PathBuf,
    /// A goal in place of the file's
    goal: Option<String>,
    /// The calculi [default: all that take the goal]
    #[arg(long, value_name = "NAME,…", value_delimiter = ',', alias = "calculi")]
    calculus: Vec<String>,
    /// Write one line of JSON for each goal
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: SearchFlags,
}

impl Compare {
    pub fn run(&self) -> Outcome {
        let file = without_constraints(Program::load(&self.file)?, "compare")?;
        let goals = goals(&file, self.goal.as_deref())?;
        if goals.is_empty() {
            return Err(Failure(format!(
                "{} has no goal: give one after the file's name",
                file.source().name()
            )));
        }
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
            exit = exit.max(self.compare(&file, goal).unwrap_or_else(Failure::report));
        }
        if is_interrupted() {
            exit = exit.max(Exit::Limit);
        }
        Ok(exit)
    }

    fn calculi(&self, file: &Program, goal: &Goal) -> Result<Vec<&'static dyn Calculus>, Failure> {
        if self.calculus.is_empty() {
            return Ok(calculi::all()
                .filter(|calculus| !calculus.description().planted)
                .collect());
        }
        let named = |name: &String| match name.as_str() {
            "auto" => Ok(Input::new(file, Some(goal))?
                .task(name, &Default::default())?
                .calculus),
            _ => Ok(calculi::find(name)?),
        };
        self.calculus.iter().map(named).collect()
    }

    fn compare(&self, file: &Program, goal: &Goal) -> Outcome {
        let max_answers = self.flags.answers().unwrap_or(10);
        let comparison = compare(
            &self.calculi(file, goal)?,
            file,
            goal,
            &crate::process::options(&self.flags),
            usize::try_from(max_answers).unwrap_or(usize::MAX),
        )?;
        if !self.calculus.is_empty() || comparison.searches.is_empty() {
            comparison.refusals.iter().for_each(|(name, why)| {
                tell(
                    "warning",
                    format_args!("{name} does not take this problem: {why}"),
                )
            });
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
