//! `narrowcert certify`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use narrowcert::calculi::{Input, Status, Task};
use narrowcert::certs::Certificate;
use narrowcert::crossval::{Certified, Truth, certify};
use narrowcert::syntax::{Answer, Goal, Program, Source, answer_text};
use serde_json::{Value, json};

use crate::Outcome;
use crate::flags::{SearchFlags, is_interrupted};
use crate::output::{Exit, Failure, count, create_folder, say, tell, write_file};
use crate::printed::one_line;
use crate::search_tree::task_with_goals;
use crate::solvers::without_constraints;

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
    /// A file, or -, with an answer on each line: bindings, or the JSON of `solve --json`
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// The calculus that searches for the proof
    #[arg(long, value_name = "NAME", default_value = "auto")]
    calculus: String,
    /// Write the certificate of the Nth answer to DIR/N.json
    #[arg(long, value_name = "DIR")]
    certs: Option<PathBuf>,
    /// Write one line of JSON for each answer
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: SearchFlags,
}

/// The answer on a line, unless that is blank, a comment, or the last line of `solve --json`.
fn answer_on(line: &str) -> Result<Option<String>, Failure> {
    let line = line.trim();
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
        let task = task_with_goals(
            &mut Input::new(&file, Some(&goal))?,
            &self.calculus,
            &self.flags.options(),
        )?;
        let (answers, mut exit) = (self.answers(&file, &goal)?, Exit::Success);
        self.certs.as_deref().map(create_folder).transpose()?;
        for (number, (text, answer)) in (1..).zip(&answers).take_while(|_| !is_interrupted()) {
            let outcome =
                certify(task.calculus, &file, &goal, answer, task.options()).map_err(Failure::from);
            exit = exit.max(
                outcome
                    .and_then(|outcome| self.report(&file, &task, number, text, outcome))
                    .unwrap_or_else(Failure::report),
            );
        }
        Ok(if is_interrupted() {
            exit.max(Exit::Limit)
        } else {
            exit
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
            let source = Source::read(path)?;
            for (number, line) in (1..).zip(source.text().lines()) {
                let answer = answer_on(line).and_then(|text| text.map(read).transpose());
                answers.extend(
                    answer.map_err(|Failure(why)| format!("{}:{number}: {why}", source.name()))?,
                );
            }
            if answers.is_empty() {
                return Err(Failure(format!("{} holds no answer", source.name())));
            }
        }
        Ok(answers)
    }

    fn keep(
        &self,
        file: &Program,
        number: usize,
        mut certificate: Certificate,
    ) -> Result<Option<String>, Failure> {
        let Some(folder) = &self.certs else {
            return Ok(None);
        };
        certificate.numerals = file
            .numerals()
            .map(|names| (names.zero.clone(), names.successor.clone()));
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
        let (name, logic) = (
            task.calculus.description().name,
            task.calculus.description().logic.name(),
        );
        let mut line = json!({"answer": answer, "calculus": name, "logic": logic});
        let (result, exit, words) = match outcome {
            Certified::Proved(certificate) => {
                let path = self.keep(file, number, *certificate)?;
                line["certificate"] = json!(path);
                (
                    "proved",
                    Exit::Success,
                    format!(
                        "checked, logic {logic}{}",
                        path.map_or(String::new(), |path| format!(", {path}"))
                    ),
                )
            }
            Certified::Covered(certificate, general) => {
                let path = self.keep(file, number, *certificate)?;
                (line["certificate"], line["general"]) = (json!(path), json!(general));
                let path = path.map_or(String::new(), |path| format!(", {path}"));
                (
                    "covered",
                    Exit::Limit,
                    format!(
                        "no proof of this answer itself; it is an instance of the checked answer {general}, logic {logic}{path}"
                    ),
                )
            }
            Certified::Rejected(fault) => {
                tell("error", format_args!("an answer of {name} is {fault}"));
                (
                    "rejected",
                    Exit::Unsound,
                    "no proof: the calculus is at fault".to_owned(),
                )
            }
            Certified::Missing {
                status,
                oracle,
                dead_ends,
            } => {
                (line["status"], line["oracle"]) = (json!(status.name()), json!(oracle.name()));
                line["dead_ends"] = dead_ends
                    .iter()
                    .map(|end| json!({"steps": end.steps, "goal": end.goal, "cause": end.cause}))
                    .collect();
                let opinion = match oracle {
                    Truth::Yes => format!("the oracle finds that it is a solution in {logic}"),
                    Truth::No => format!("the oracle finds that it is no solution in {logic}"),
                    Truth::Unknown => "the oracle cannot tell whether it is a solution".to_owned(),
                };
                let ending = if status == Status::Exhausted {
                    "is exhausted".to_owned()
                } else {
                    format!("stopped at the {}", status.name().replace('-', " "))
                };
                let mut words = format!("no proof: the search of {name} {ending}, and {opinion}");
                words.extend(dead_ends.iter().map(|end| {
                    format!(
                        "\n  after {}: {}\n    {}",
                        count(end.steps, "step"),
                        if end.goal.is_empty() {
                            "□"
                        } else {
                            &end.goal
                        },
                        end.cause
                    )
                }));
                (
                    "missing",
                    if status == Status::Exhausted || oracle == Truth::No {
                        Exit::Negative
                    } else {
                        Exit::Limit
                    },
                    words,
                )
            }
            _ => return Err("the search for a proof ended in an unknown way".into()),
        };
        line["result"] = json!(result);
        if self.json {
            say(line)
        } else {
            say(format_args!("{answer}    % {words}"))
        }
        Ok(exit)
    }
}
