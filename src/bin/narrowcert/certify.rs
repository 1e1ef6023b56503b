//! `narrowcert certify`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{ArgGroup, Args};
use narrowcert::calculi::{Input, Status, Task};
use narrowcert::certs::AnyCertificate;
use narrowcert::crossval::{Certified, Truth, certify};
use narrowcert::flags::SearchFlags;
use narrowcert::records::{CertifyRecord, WholenessRecord};
use narrowcert::syntax::{Answer, Goal, Program, Source, answer_text};
use narrowcert::wording::{count, one_line};
use narrowcert::{Wholeness, wholeness};
use serde_json::Value;

use crate::Outcome;
use crate::curry;
use crate::files::{CertificateFolder, protect};
use crate::input::without_constraints;
use crate::output::{Exit, Failure, say, say_json, tell, write_file};
use crate::process::is_interrupted;
use crate::warnings::Warnings;

/// The most steps and time that go into showing where the engine's search for an answer dies.
const EXPLAINING_STEPS: u64 = 100_000;
const EXPLAINING_TIME: Duration = Duration::from_secs(1);

/// Find a proof for an answer from elsewhere, or show where the search for it dies
#[derive(Args)]
#[command(
    after_help = "Example:\n  narrowcert certify papers-examples/crwl/coin.nar 'coin == X' --answer 'X = 0' --certs out",
    group = ArgGroup::new("given").required(true).multiple(true).args(["answer", "from"]),
    mut_args(|flag| if ["answers", "all", "no_check"].contains(&flag.get_id().as_str()) { flag.hide(true) } else { flag })
)]
pub struct Certify {
    /// The program, or - for standard input
    file: PathBuf,
    /// The goal [default: the file's, if it has one only]
    goal: Option<String>,
    /// An answer, as in 'X = 0, Y = s(0)'
    #[arg(long, value_name = "BINDINGS")]
    answer: Vec<String>,
    /// A file, or -, with an answer on each line: bindings, the JSON of `solve --json`, or a Curry system's values
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Also fail if an answer is missing; the list may then be empty. --certs writes a proof of that to DIR/all.json
    #[arg(long)]
    complete: bool,
    /// The calculus that searches for the proof
    #[arg(long, value_name = "NAME", default_value = "auto")]
    calculus: String,
    /// Write the certificate of the Nth answer to DIR/N.json
    #[arg(long, value_name = "DIR")]
    certs: Option<PathBuf>,
    /// Write an answer that `demand` computes as a run, whose size does not grow with the length of the computation
    #[arg(long, requires = "certs")]
    compact: bool,
    /// Write one line of JSON for each answer
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    warnings: Warnings,
    #[command(flatten)]
    flags: SearchFlags,
}

/// The answer on a line, unless that is blank, a comment, or the last line of `solve --json`.
fn answer_on(file: &Program, line: &str) -> Result<Option<String>, Failure> {
    let line = line.trim();
    if file.is_curry() && !line.starts_with("{\"") {
        return Ok(curry::answer_on(line).map(str::to_owned));
    }
    if !line.starts_with('{') {
        return Ok(
            (!line.is_empty() && !line.starts_with('%') && !line.starts_with("?-"))
                .then(|| line.to_owned()),
        );
    }
    let object: Value = serde_json::from_str(line)?;
    let Some(bindings) = object["answer"].as_object() else {
        return if object["status"].is_string() {
            Ok(None)
        } else {
            Err("it has no object \"answer\"".into())
        };
    };
    let text = |term: &Value| {
        term.as_str()
            .map_or_else(|| term.to_string(), str::to_owned)
    };
    let residual = object["residual"]
        .as_array()
        .into_iter()
        .flatten()
        .map(text);
    Ok(Some(answer_text(
        bindings.iter().map(|(name, term)| (name, text(term))),
        residual,
    )))
}

impl Certify {
    pub fn run(&self) -> Outcome {
        let file = without_constraints(Program::load(&self.file)?, "certify")?;
        let goal = match (&self.goal, file.goals()) {
            (Some(text), _) => file.parse_goal(text)?,
            (None, [only]) => only.clone(),
            (None, goals) => {
                return Err(Failure(format!(
                    "{} has {}: name one after the file",
                    file.source().name(),
                    count(goals.len(), "goal")
                )));
            }
        };
        self.warnings.review(&file, std::slice::from_ref(&goal))?;
        let mut options = crate::process::options(&self.flags);
        options.runs = self.compact || self.certs.is_none();
        let task = Input::new(&file, Some(&goal))?.task(&self.calculus, &options)?;
        let file = if task.lowering.is_some() {
            file.lowered()
        } else {
            file
        };
        if file.is_curry() {
            self.warnings.tell(&task.warnings)?;
        }
        let answers = self.answers(&file, &goal)?;
        let _folder = CertificateFolder::create(self.certs.as_deref())?;
        let mut exit = Exit::Success;
        for (number, (text, answer)) in (1..).zip(&answers).take_while(|_| !is_interrupted()) {
            let own = match self.certify(&file, &goal, &task, answer) {
                Ok(outcome) => self.report(&file, &task, number, text, outcome),
                Err(why) => Err(why),
            };
            exit = exit.max(own.unwrap_or_else(Failure::report));
        }
        if self.complete && !is_interrupted() {
            let listed: Vec<Answer> = answers.into_iter().map(|(_, answer)| answer).collect();
            exit = exit.max(self.report_wholeness(&file, &goal, &task, &listed)?);
        }
        if is_interrupted() {
            exit = exit.max(Exit::Limit);
        } else if file.is_curry() && exit != Exit::Success {
            self.tell_differences(&task)?;
        }
        Ok(exit)
    }

    /// A Curry system may be right to disagree. A short search shows whether there is cause for that.
    fn tell_differences(&self, task: &Task) -> Result<(), Failure> {
        let mut search = task.search()?;
        search.renew_timeout(EXPLAINING_TIME);
        search.by_ref().for_each(drop);
        let narrowed_in = search.narrowed_in();
        match &task.lowering {
            Some(lowering) => self.warnings.tell(&lowering.differences(&narrowed_in)),
            None => Ok(()),
        }
    }

    /// The engine has no goals to show, so where `auto` has taken it, `clnc` finds the dead ends.
    fn certify(
        &self,
        file: &Program,
        goal: &Goal,
        task: &Task,
        answer: &Answer,
    ) -> Result<Certified, Failure> {
        let start = Instant::now();
        let mut outcome = certify(&task.owned_calculus(), file, goal, answer, task.options())?;
        if let Certified::Missing { dead_ends, .. } = &mut outcome
            && self.calculus == "auto"
            && !file.is_curry()
            && task.description().name == "demand"
        {
            let mut options = task.options().clone();
            let left = options
                .timeout
                .map(|time| time.saturating_sub(start.elapsed()));
            options.timeout = left.map(|time| time.min(EXPLAINING_TIME));
            options.max_steps = Some(EXPLAINING_STEPS);
            if left != Some(Duration::ZERO)
                && let Ok(Certified::Missing {
                    dead_ends: found, ..
                }) = certify(
                    narrowcert::calculi::find("clnc")?,
                    file,
                    goal,
                    answer,
                    &options,
                )
            {
                *dead_ends = found;
            }
        }
        Ok(outcome)
    }

    /// Says whether the answers are all.
    fn report_wholeness(
        &self,
        file: &Program,
        goal: &Goal,
        task: &Task,
        listed: &[Answer],
    ) -> Outcome {
        let outcome = wholeness(file, goal, task, listed)?;
        let mut written = None;
        if let (Wholeness::Proved(tree), Some(folder)) = (&outcome, &self.certs) {
            let path = folder.join("all.json");
            write_file(&path, &AnyCertificate::Tree((**tree).clone()).to_json())?;
            written = Some(path.display().to_string());
        }
        let record = WholenessRecord::new(&outcome, written);
        if self.json {
            say_json(&record);
        } else {
            for answer in &record.missing {
                say(format_args!(
                    "{answer}    % MISSING: checked, and not in the list"
                ));
            }
            say(format_args!("% {}", wholeness_in_words(task, &record)));
        }
        Ok(match record.complete {
            Some(true) => Exit::Success,
            Some(false) => Exit::Negative,
            None => Exit::Limit,
        })
    }

    fn answers(&self, file: &Program, goal: &Goal) -> Result<Vec<(String, Answer)>, Failure> {
        let read =
            |text: String| Ok::<_, Failure>((one_line(&text), file.parse_answer(goal, &text)?));
        let mut answers: Vec<_> = self
            .answer
            .iter()
            .cloned()
            .map(read)
            .collect::<Result<_, _>>()?;
        if let Some(path) = &self.from {
            protect(path);
            let source = Source::read(path)?;
            for (number, line) in (1..).zip(source.text().lines()) {
                let answer = answer_on(file, line).and_then(|text| text.map(read).transpose());
                answers.extend(
                    answer.map_err(|Failure(why)| format!("{}:{number}: {why}", source.name()))?,
                );
            }
            if answers.is_empty() && !self.complete {
                return Err(Failure(format!("{} holds no answer", source.name())));
            }
        }
        Ok(answers)
    }

    /// Writes the certificate of an outcome, if it has one and the flags ask for that.
    fn keep(
        &self,
        file: &Program,
        number: usize,
        outcome: &Certified,
    ) -> Result<Option<String>, Failure> {
        let Some(folder) = &self.certs else {
            return Ok(None);
        };
        let numerals = file
            .numerals()
            .map(|names| (names.zero.clone(), names.successor.clone()));
        let certificate = match outcome {
            Certified::Proved(proof) | Certified::Covered(proof, _) => {
                let mut proof = (**proof).clone();
                proof.numerals = numerals;
                AnyCertificate::Proof(proof)
            }
            Certified::Ran(run) => {
                let mut run = (**run).clone();
                run.numerals = numerals;
                AnyCertificate::Run(run)
            }
            _ => return Ok(None),
        };
        let path = folder.join(format!("{number}.json"));
        write_file(&path, &certificate.to_json()).map(|()| Some(path.display().to_string()))
    }

    fn report(
        &self,
        file: &Program,
        task: &Task,
        number: usize,
        answer: &str,
        outcome: Certified,
    ) -> Outcome {
        let path = self.keep(file, number, &outcome)?;
        let exit = match &outcome {
            Certified::Proved(_) | Certified::Ran(_) => Exit::Success,
            Certified::Rejected(fault) => {
                let name = &task.description().name;
                tell("error", format_args!("an answer of {name} is {fault}"));
                Exit::Unsound
            }
            Certified::Missing { status, oracle, .. }
                if *status == Status::Exhausted || *oracle == Truth::No =>
            {
                Exit::Negative
            }
            _ => Exit::Limit,
        };
        let record = CertifyRecord::new(answer, task.description(), &outcome, path);
        if self.json {
            say_json(&record);
        } else {
            let is_wrong = file.is_curry() && exit == Exit::Negative;
            let verdict = if is_wrong { "WRONG: " } else { "" };
            say(format_args!(
                "{answer}    % {verdict}{}",
                in_words(&outcome, &record)
            ));
        }
        Ok(exit)
    }
}

fn in_words(outcome: &Certified, record: &CertifyRecord) -> String {
    let CertifyRecord {
        calculus, logic, ..
    } = record;
    let path = match &record.certificate {
        Some(Some(path)) => format!(", {path}"),
        _ => String::new(),
    };
    match outcome {
        Certified::Proved(_) | Certified::Ran(_) => format!("checked, logic {logic}{path}"),
        Certified::Covered(_, general) => format!(
            "no proof of this answer itself; it is an instance of the checked answer {general}, logic {logic}{path}"
        ),
        Certified::Missing {
            status,
            oracle,
            dead_ends,
        } => {
            let ending = match status {
                Status::Exhausted => "is exhausted".to_owned(),
                limit => format!("stopped at the {}", limit.name().replace('-', " ")),
            };
            let opinion = match oracle {
                Truth::Yes => format!("the oracle finds that it is a solution in {logic}"),
                Truth::No => format!("the oracle finds that it is no solution in {logic}"),
                Truth::Unknown => "the oracle cannot tell whether it is a solution".to_owned(),
            };
            let mut words = format!("no proof: the search of {calculus} {ending}, and {opinion}");
            for end in dead_ends {
                let steps = count(end.steps, "step");
                let goal = if end.goal.is_empty() {
                    "□"
                } else {
                    &end.goal
                };
                words += &format!("\n  after {steps}: {goal}\n    {}", end.cause);
            }
            words
        }
        _ => "no proof: the calculus is at fault".to_owned(),
    }
}

fn wholeness_in_words(task: &Task, record: &WholenessRecord) -> String {
    let description = task.description();
    let logic = description.logic.name();
    if let Some(why) = &record.unknown {
        return format!("answers may be missing: {why}");
    }
    match (&task.covers, &record.certificate) {
        _ if record.complete == Some(false) => format!("the list is incomplete, logic {logic}"),
        (Ok(solutions), _) if !record.proved_complete => {
            let mut words = format!(
                "no answer is missing: {} is exhausted, complete for {} solutions, logic {logic}",
                description.name,
                solutions.name()
            );
            if task.confluence().as_deref() == Some("assumed") {
                words += ", confluence assumed";
            }
            words
        }
        (_, path) => {
            let place = path.as_ref().map_or(String::new(), |it| format!(", {it}"));
            format!(
                "no answer is missing: proved complete for constructor solutions, logic {logic}{place}"
            )
        }
    }
}
