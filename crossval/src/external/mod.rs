//! A calculus in another process, over the JSON Lines protocol of `docs/external.md`.

mod messages;
mod process;
mod solve;

use std::time::Duration;

use narrowcert_calculi::{Description, Status};
use narrowcert_certs::{Certificate, Policy, Replay, Report, verify_with};
use serde_json::{Map, Value, json};

use crate::Subject;
use crate::contender::{Found, Proof, Query, Run};
use crate::oracle::Computed;
use messages::{Greeting, Reply};
use process::Process;
pub use solve::{ExternalAnswer, ExternalProof, ExternalRun};

/// The version of the protocol.
const PROTOCOL: u32 = 1;
/// The most answers to one problem that are read.
const MAX_ANSWERS: usize = 1000;

const STATUSES: [Status; 5] = [
    Status::Exhausted,
    Status::AnswerLimit,
    Status::StepLimit,
    Status::Timeout,
    Status::MemoryLimit,
];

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
            // `description` gives it out for as long as the program runs.
            description: Box::leak(Box::new(description)),
        })
    }

    /// The shell command.
    pub fn command(&self) -> &str {
        &self.command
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
        let said = self.ask(subject, query)?;
        let mut answers = Vec::new();
        for answer in said.answers {
            answers.push(Found {
                answer: read(subject, &answer)?,
                proof: match answer.proof {
                    ExternalProof::Checked(_) => Proof::Accepted,
                    ExternalProof::Unchecked => Proof::Absent,
                    ExternalProof::Rejected(reason) => {
                        Proof::Rejected(format!("rejected: {reason}"))
                    }
                },
                steps: answer.steps,
                narrowings: 0,
            });
        }
        Ok(Run {
            answers,
            status: said.status,
            steps: said.steps,
            fired: Vec::new(),
            noticed: None,
        })
    }

    /// Puts a problem to the command, and checks the certificates that come with its answers.
    fn ask(&mut self, subject: &mut Subject<'_>, query: &Query<'_>) -> Result<ExternalRun, String> {
        let request = messages::request(subject, query)?;
        let mut process = match self.process.take() {
            Some(process) => process,
            None => greet(&self.external.command, self.external.patience)?.0,
        };
        process.send(&request, self.external.patience);
        let mut answers = Vec::new();
        while answers.len() <= MAX_ANSWERS {
            let mut reply: Reply = process.receive()?;
            if let Some(bindings) = reply.answer.take() {
                let answer = self.answer(subject, bindings, reply)?;
                // An answer that cannot be read ends the exchange at once.
                read(subject, &answer)?;
                answers.push(answer);
                continue;
            }
            let word = reply
                .status
                .ok_or("it wrote a line with neither \"answer\" nor \"status\"")?;
            let Some(status) = STATUSES.into_iter().find(|status| status.name() == word) else {
                return Err(format!("it wrote the unknown status {word:?}"));
            };
            self.process = Some(process);
            return Ok(ExternalRun {
                answers,
                status,
                steps: reply.steps,
            });
        }
        Err(format!(
            "it wrote more than {MAX_ANSWERS} answers to one problem"
        ))
    }

    fn answer(
        &self,
        subject: &Subject<'_>,
        written: Map<String, Value>,
        reply: Reply,
    ) -> Result<ExternalAnswer, String> {
        let mut bindings = Vec::new();
        for (name, term) in written {
            let Value::String(term) = term else {
                return Err("it wrote rubbish: an answer's terms must be strings".to_owned());
            };
            bindings.push((name, term));
        }
        let mut answer = ExternalAnswer {
            bindings,
            residual: reply.residual,
            steps: reply.steps,
            proof: ExternalProof::Unchecked,
        };
        if let Some(certificate) = reply.certificate {
            answer.proof = match self.judge(subject, &answer.text(), certificate) {
                Ok(certificate) => ExternalProof::Checked(Box::new(certificate)),
                Err(reason) => ExternalProof::Rejected(reason),
            };
        }
        Ok(answer)
    }

    /// The certificate, given in place or by its path, if it proves this answer to this problem.
    fn judge(
        &self,
        subject: &Subject<'_>,
        answer: &str,
        certificate: Value,
    ) -> Result<Certificate, String> {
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
            true => Ok(certificate),
            false => Err("the certificate is for another answer".to_owned()),
        }
    }
}

fn read(subject: &mut Subject<'_>, answer: &ExternalAnswer) -> Result<Computed, String> {
    let read = subject.read(&answer.text());
    read.map_err(|error| format!("it wrote an answer that cannot be read: {error}"))
}
