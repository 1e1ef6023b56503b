//! `narrowcert compare`.

use std::path::PathBuf;

use clap::Args;
use narrowcert::calculi::{self, Calculus, Description, Input};
use narrowcert::crossval::{Contender, External, Mark, compare_contenders};
use narrowcert::flags::SearchFlags;
use narrowcert::syntax::{Goal, Program};
use narrowcert::wording::one_line;

use crate::Outcome;
use crate::external::ExternalFlags;
use crate::input::{goals, without_constraints};
use crate::output::{Exit, Failure, is_closed, say, say_json, show, tell};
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
    external: ExternalFlags,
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
            let outcome = self.compare(&file, goal, external.as_ref());
            exit = exit.max(outcome.unwrap_or_else(Failure::report));
        }
        if is_interrupted() {
            exit = exit.max(Exit::Limit);
        }
        Ok(exit)
    }

    fn calculi(&self, file: &Program, goal: &Goal) -> Result<Vec<&'static dyn Calculus>, Failure> {
        if self.calculus.is_empty() {
            // Without constraints, a calculus for them only repeats the one that it extends.
            let is_own = |it: &Description| !it.planted && !it.takes_constraints;
            let all = calculi::all().filter(|calculus| is_own(calculus.description()));
            return Ok(all.collect());
        }
        let named = |name: &String| match name.as_str() {
            "auto" => Ok(Input::new(file, Some(goal))?
                .task(name, &Default::default())?
                .calculus),
            _ => Ok(calculi::find(name)?),
        };
        self.calculus.iter().map(named).collect()
    }

    fn compare(&self, file: &Program, goal: &Goal, external: Option<&External>) -> Outcome {
        let max_answers = self.flags.answers().unwrap_or(10);
        let mut contenders = Vec::from_iter(external.map(Contender::External));
        for calculus in self.calculi(file, goal)? {
            contenders.push(Contender::Calculus(calculus));
        }
        let comparison = compare_contenders(
            &contenders,
            file,
            goal,
            &crate::process::options(&self.flags),
            usize::try_from(max_answers).unwrap_or(usize::MAX),
        )?;
        for (name, why) in &comparison.refusals {
            let was_named = !self.calculus.is_empty()
                || external.is_some_and(|external| external.description().name == *name);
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
            show(&comparison)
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
