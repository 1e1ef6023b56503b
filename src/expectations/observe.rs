//! Runs one calculus on one goal, and takes down what it gives.

use narrowcert_calculi::{self as calculi, Fault, Status, Task, Unproved};
use narrowcert_certs::{Policy, Report, verify_with};
use narrowcert_syntax::{Answer, Diagnostic, Goal, Program};

use crate::certificates::replay;
use crate::wording::one_line;
use crate::{AllAnswers, Printed, Troubles};

/// An answer of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// As it is printed.
    pub text: String,
    /// As that reads back.
    pub answer: Answer,
    /// The length of its derivation.
    pub steps: u64,
}

/// An answer that has failed the check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unsound {
    /// The label of the calculus's rule at fault, if one is.
    pub label: Option<String>,
    /// The answer, and what is wrong with it.
    pub message: String,
}

/// What a search has given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Observed {
    /// The answers, in order.
    pub answers: Vec<Found>,
    /// Those that have failed the check.
    pub faults: Vec<Unsound>,
    /// Why the search has ended. Until it has, this is the answer limit.
    pub status: Status,
    /// Whether an exhausted search would be complete.
    pub covers: bool,
    /// Once the search has ended, whether its answers are proved to be all, if that was asked for.
    pub proof: Option<Result<(), Unproved>>,
    /// What has gone wrong with the solvers.
    pub troubles: Troubles,
}

/// Searches until there are `limit` answers, or `is_enough` or another limit says to stop. Each answer
/// goes through the whole check, as it would in `narrowcert check`. If it `proves`, it also tries to prove that
/// the answers are all.
pub fn observe(
    file: &Program,
    goal: &Goal,
    task: &Task,
    limit: u64,
    proves: bool,
    is_enough: impl Fn(&Observed) -> bool,
) -> Result<Observed, Diagnostic> {
    let mut observed = Observed::nothing();
    observed.covers = task.covers.is_ok();
    let mut all = proves.then(|| AllAnswers::new(file, goal, task));
    let mut search = task
        .search()
        .map_err(|refusal| Diagnostic::new(refusal.message))?;
    if let Some(all) = &all {
        all.watch(&mut search);
    }
    while ((observed.answers.len() + observed.faults.len()) as u64) < limit
        && !is_enough(&observed)
        && let Some(found) = search.next()
    {
        if let (Some(all), Ok(answer)) = (&mut all, &found) {
            all.add(answer);
        }
        match found {
            Ok(answer) => observed.add_answer(file, goal, task, &answer)?,
            Err(fault) => observed.add_fault(file, task, &fault),
        }
    }
    observed.troubles.collect(task);
    observed.status = search.status();
    observed.proof = all.map(|all| all.prove(observed.status).map(drop));
    Ok(observed)
}

impl Observed {
    /// Before a search has begun.
    pub(super) fn nothing() -> Observed {
        Observed {
            answers: Vec::new(),
            faults: Vec::new(),
            status: Status::AnswerLimit,
            covers: false,
            proof: None,
            troubles: Troubles::default(),
        }
    }

    fn add_answer(
        &mut self,
        file: &Program,
        goal: &Goal,
        task: &Task,
        answer: &calculi::Answer,
    ) -> Result<(), Diagnostic> {
        let printed = Printed::of(task, answer, file.numerals());
        let text = printed.text();
        // A run has no derivation to replay, and the kernel has checked it.
        if answer.is_checked() && !answer.is_run() {
            let certificate = answer.certificate();
            let report = verify_with(certificate, &Policy::default(), || {
                replay(&task.owned_calculus(), certificate)
            })?;
            if let Report::Rejected(rejected) = report {
                let answer = one_line(&text);
                self.faults.push(Unsound {
                    label: None,
                    message: format!("the answer `{answer}` is rejected: {}", rejected.reason),
                });
            }
        }
        self.answers.push(Found {
            text,
            answer: file.read_answer(goal, printed.bindings, printed.residual)?,
            steps: answer.steps(),
        });
        Ok(())
    }

    fn add_fault(&mut self, file: &Program, task: &Task, fault: &Fault) {
        let printed = Printed::of_claim(task, &fault.certificate.claim, file.numerals());
        self.faults.push(Unsound {
            label: fault.step.as_ref().map(|(_, label)| label.clone()),
            message: format!("the answer `{}` is {fault}", one_line(&printed.text())),
        });
    }
}
