//! Solves a goal, sends each answer with its verdict and its certificate, and if asked proves that there is no other.

use narrowcert::calculi::{Answer, Fault, Status, Task};
use narrowcert::certs::AnyCertificate;
use narrowcert::records::GoalRecord;
use narrowcert::syntax::Program;
use narrowcert::{AllAnswers, Printed, Troubles, normal_form};
use serde_json::json;
use web_time::Instant;

use crate::workspace::Workspace;
use crate::{Outcome, send, send_with};

/// How many answers are sought, unless the options say otherwise.
pub const ANSWERS: u64 = 10;
/// How many answers the page is sent. Further ones are only counted.
const SHOWN: u64 = 200;
/// How often the page is told the number of steps, in milliseconds.
const PROGRESS: u128 = 100;

pub fn solve(workspace: &Workspace, prove: bool) -> Outcome {
    let mut problem = workspace.problem()?;
    problem.options.runs = true;
    let task = workspace.task(&problem, &workspace.calculus)?;
    let file = &problem.file;
    send(
        json!({"kind": "started", "calculus": task.description().name, "reason": task.reason, "warnings": task.warnings}),
    );

    let mut all = prove.then(|| AllAnswers::new(file, &problem.goal, &task));
    let mut search = task.search()?;
    if let Some(all) = &all {
        all.watch(&mut search);
    }
    let mut last_told = Instant::now();
    search.on_progress(move |steps| {
        if last_told.elapsed().as_millis() >= PROGRESS {
            last_told = Instant::now();
            send(json!({"kind": "progress", "count": steps}));
        }
    });

    let wanted = if prove {
        u64::MAX
    } else {
        problem.flags.answers().unwrap_or(ANSWERS)
    };
    let mut answers = 0;
    let mut rejected = 0;
    while answers + rejected < wanted
        && let Some(found) = search.next()
    {
        match &found {
            Ok(_) => answers += 1,
            Err(_) => rejected += 1,
        }
        if let (Some(all), Ok(answer)) = (&mut all, &found) {
            all.add(answer);
        }
        if answers + rejected <= SHOWN {
            send_answer(file, &task, found);
        }
    }

    let mut troubles = Troubles::default();
    troubles.collect(&task);
    let mut record = GoalRecord::new(&task, &search, answers, rejected, &troubles);
    let mut certificate = Vec::new();
    if let Some(all) = all {
        match all.prove(search.status()) {
            Ok(proof) => {
                record.proved_complete = true;
                if let AnyCertificate::Refutation(refutation) = &proof {
                    record.refutation = Some(refutation.method().to_owned());
                }
                certificate = proof.to_binary();
            }
            Err(why) => record.unproved = Some(why.to_string()),
        }
    } else if search.status() == Status::Exhausted
        && answers + rejected == 0
        && let Some(normal) = normal_form(file, &problem.goal, task.options())
    {
        return send_normal_form(normal?);
    }
    let needs_sympy = troubles.missing.is_some() || !troubles.failures.is_empty();
    send_with(
        json!({"kind": "finished", "record": record, "needsSympy": needs_sympy}),
        certificate,
    );
    Ok(())
}

/// A REC term that has no value still has its normal form.
fn send_normal_form(normal: narrowcert::NormalForm) -> Outcome {
    let text = narrowcert::records::AnswerRecord::of_normal_form(&normal).text();
    let message = json!({"kind": "answer", "text": text, "verdict": "checked", "steps": normal.steps,
        "reason": "The term has no value. This is its normal form, by innermost rewriting."});
    send_with(message, normal.certificate.to_binary());
    Ok(())
}

pub fn send_answer(file: &Program, task: &Task, found: Result<Answer, Fault>) {
    let numerals = file.numerals();
    let names = numerals.map(|it| (it.zero.clone(), it.successor.clone()));
    let answer = match found {
        Ok(answer) => answer,
        Err(mut fault) => {
            let text = Printed::of_claim(task, &fault.certificate.claim, numerals).text();
            let reason = format!("It is {fault}");
            fault.certificate.numerals = names;
            let message =
                json!({"kind": "answer", "text": text, "verdict": "rejected", "reason": reason});
            return send_with(message, fault.certificate.to_binary());
        }
    };
    let is_checked = answer.is_checked();
    let verdict = if !is_checked {
        "not checked"
    } else if answer.findings().iter().any(|it| it.is_unproved()) {
        "conditional"
    } else {
        "checked"
    };
    let text = Printed::of(task, &answer, numerals).text();
    let message =
        json!({"kind": "answer", "text": text, "verdict": verdict, "steps": answer.steps()});
    if !is_checked {
        return send(message);
    }
    let certificate = match answer.run_certificate() {
        Some(mut run) => {
            run.numerals = names;
            AnyCertificate::Run(run)
        }
        None => {
            let mut proof = answer.into_certificate();
            proof.numerals = names;
            AnyCertificate::Proof(proof)
        }
    };
    send_with(message, certificate.to_binary());
}
