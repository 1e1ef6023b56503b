//! A calculus in another process, over the JSON Lines protocol of `docs/external.md`.

mod messages;
mod process;

use std::time::Duration;

use narrowcert_calculi::{Description, Status};
use narrowcert_certs::{Certificate, Policy, Replay, Report, verify_with};
use serde_json::{Value, json};

use crate::Subject;
use crate::contender::{Found, Proof, Query, Run};
use messages::{Greeting, Reply};
use process::Process;

/// The version of the protocol.
const PROTOCOL: u32 = 1;
/// The most answers to one problem that are read.
const MAX_ANSWERS: usize = 1000;

/// A command that solves goals, with what it says of itself.
pub struct External {
    command: String,
    patience: Duration,
    description: &'static Description,
}

impl External {
    /// Runs the shell command once, to ask what it claims. It gets `patience` for each problem.
    pub fn new(command: &str, patience: Duration) -> Result<External, String> {
        let description = greet(command, patience).and_then(|(_, greeting)| greeting.description());
        let description = description
            .map_err(|how| format!("the external command `{command}` cannot be tested: {how}"))?;
        Ok(External {
            command: command.to_owned(),
            patience,
            description: Box::leak(Box::new(description)),
        })
    }

    /// Its class and its claims.
    pub fn description(&self) -> &'static Description {
        self.description
    }
}

fn greet(command: &str, patience: Duration) -> Result<(Process, Greeting), String> {
    let mut process = Process::start(command)?;
    // Starting an interpreter may take longer than solving a problem.
    process.send(
        &json!({ "protocol": PROTOCOL }),
        patience + Duration::from_secs(10),
    );
    let greeting = process.receive()?;
    Ok((process, greeting))
}

/// One thread's process. After a failure the next problem gets a new one.
pub(crate) struct Session<'a> {
    external: &'a External,
    process: Option<Process>,
}

impl<'a> Session<'a> {
    pub fn new(external: &'a External) -> Session<'a> {
        Session {
            external,
            process: None,
        }
    }

    pub fn description(&self) -> &'static Description {
        self.external.description
    }

    pub fn run(&mut self, subject: &mut Subject<'_>, query: &Query<'_>) -> Result<Run, String> {
        let start =
            || greet(&self.external.command, self.external.patience).map(|greeted| greeted.0);
        let mut process = self.process.take().map_or_else(start, Ok)?;
        process.send(&messages::request(subject, query), self.external.patience);
        let mut answers = Vec::new();
        while answers.len() <= MAX_ANSWERS {
            match process.receive()? {
                Reply {
                    answer: Some(answer),
                    residual,
                    certificate,
                    steps,
                    ..
                } => {
                    let bindings = answer
                        .iter()
                        .map(|(name, term)| Some((name, term.as_str()?)));
                    let bindings: Vec<_> = bindings
                        .collect::<Option<_>>()
                        .ok_or("it wrote rubbish: an answer's terms must be strings")?;
                    let text = narrowcert_syntax::answer_text(bindings, residual);
                    let answer = subject.read(&text).map_err(|error| {
                        format!("it wrote an answer that cannot be read: {error}")
                    })?;
                    let proof = match certificate
                        .map(|certificate| self.judge(subject, &text, certificate))
                    {
                        None => Proof::Absent,
                        Some(Ok(())) => Proof::Accepted,
                        Some(Err(reason)) => Proof::Rejected(format!("rejected: {reason}")),
                    };
                    answers.push(Found {
                        answer,
                        proof,
                        steps,
                        narrowings: 0,
                    });
                }
                Reply {
                    status: Some(status),
                    steps,
                    ..
                } => {
                    let known = [
                        Status::Exhausted,
                        Status::AnswerLimit,
                        Status::StepLimit,
                        Status::Timeout,
                        Status::MemoryLimit,
                    ];
                    let status = known
                        .into_iter()
                        .find(|known| known.name() == status)
                        .ok_or_else(|| format!("it wrote the unknown status {status:?}"))?;
                    self.process = Some(process);
                    return Ok(Run {
                        answers,
                        status,
                        steps,
                        fired: Vec::new(),
                        noticed: None,
                    });
                }
                _ => {
                    return Err("it wrote a line with neither \"answer\" nor \"status\"".to_owned());
                }
            }
        }
        Err(format!(
            "it wrote more than {MAX_ANSWERS} answers to one problem"
        ))
    }

    /// Whether a certificate, given in place or by its path, proves this answer to this problem.
    fn judge(&self, subject: &Subject<'_>, answer: &str, certificate: Value) -> Result<(), String> {
        let bytes = match certificate {
            Value::String(path) => std::fs::read(&path)
                .map_err(|error| format!("cannot read the certificate {path}: {error}"))?,
            inline => inline.to_string().into_bytes(),
        };
        let certificate = Certificate::read(&bytes).map_err(|error| error.to_string())?;
        let Subject { program, goal, .. } = *subject;
        let mut policy = Policy::of(program);
        policy.goal = Some(goal.text());
        policy.logic = Some(self.description().logic);
        let report = verify_with(&certificate, &policy, || Replay::NotReplayed);
        let verdict = match report.map_err(|error| error.to_string())? {
            Report::Accepted(accepted) if !accepted.is_conditional() => accepted.verdict(),
            Report::Accepted(_) => return Err("the certificate leaves obligations open".to_owned()),
            Report::Rejected(rejected) => return Err(rejected.reason),
            _ => return Err("it is no proof of a solution".to_owned()),
        };
        let proved = program.read_answer(goal, verdict.answer(), verdict.hypotheses());
        match proved.is_ok_and(|proved| {
            program
                .parse_answer(goal, answer)
                .is_ok_and(|given| given.equals(&proved))
        }) {
            true => Ok(()),
            false => Err("the certificate is for another answer".to_owned()),
        }
    }
}
