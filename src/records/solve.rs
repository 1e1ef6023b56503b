//! The lines of `solve --json`.

use std::collections::BTreeMap;

use narrowcert_calculi::{
    Answer, Description, Refusal, Search, Solutions, Status, Task, dialect_name,
};
use narrowcert_constraints::Finding;
use narrowcert_crossval::{ExternalAnswer, ExternalProof, ExternalRun};
use narrowcert_syntax::Numerals;
use serde::{Deserialize, Serialize};

use super::Bindings;
use crate::{NormalForm, Printed, Troubles};

/// One answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AnswerRecord {
    /// Each named variable of the goal. An unbound one is its own value.
    pub answer: Bindings,
    /// The flex-flex pairs, and what is left of the theory obligations.
    pub residual: Vec<String>,
    /// The length of the derivation.
    pub steps: u64,
    /// Whether its certificate has been checked.
    pub checked: bool,
    /// The file that holds its certificate.
    pub certificate: Option<String>,
    /// With constraints, the number of theory obligations.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub obligations: Option<usize>,
    /// With constraints, whether an obligation is not proved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub conditional: Option<bool>,
    /// The derivation, if it is asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trace: Option<String>,
}

impl AnswerRecord {
    /// The record of an answer, without a certificate's file or a trace.
    pub fn new(task: &Task, answer: &Answer, numerals: Option<&Numerals>) -> AnswerRecord {
        let printed = Printed::of(task, answer, numerals);
        let mut record = AnswerRecord {
            answer: printed.bindings.into_iter().collect(),
            residual: printed.residual,
            steps: answer.steps(),
            checked: answer.is_checked(),
            certificate: None,
            obligations: None,
            conditional: None,
            trace: None,
        };
        if task.scheduler().is_some() {
            let findings = answer.findings();
            let obligations = findings.iter().filter(|it| **it != Finding::NoObligation);
            record.obligations = Some(obligations.count());
            record.conditional = Some(
                findings.iter().any(Finding::is_unproved) || !answer.doubtful_values().is_empty(),
            );
        }
        record
    }

    /// The same for an answer of an external command.
    pub fn of_external(answer: &ExternalAnswer) -> AnswerRecord {
        AnswerRecord {
            answer: answer.bindings.iter().cloned().collect(),
            residual: answer.residual.clone(),
            steps: answer.steps,
            checked: matches!(answer.proof, ExternalProof::Checked(_)),
            certificate: None,
            obligations: None,
            conditional: None,
            trace: None,
        }
    }

    /// The same for the normal form of a REC term.
    pub fn of_normal_form(normal: &NormalForm) -> AnswerRecord {
        AnswerRecord {
            answer: [("Value".to_owned(), normal.text.clone())].into(),
            residual: Vec::new(),
            steps: normal.steps,
            checked: true,
            certificate: None,
            obligations: None,
            conditional: None,
            trace: None,
        }
    }

    /// The answer as an `expect` clause has it.
    pub fn text(&self) -> String {
        let bound = self.answer.iter().filter(|(name, value)| name != value);
        narrowcert_syntax::answer_text(bound, &self.residual)
    }
}

/// How the search for one goal has ended.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GoalRecord {
    /// `exhausted`, or the limit that was reached.
    pub status: String,
    /// The number of answers.
    pub answers: u64,
    /// The number of rule applications.
    pub steps: u64,
    /// The calculus.
    pub calculus: String,
    /// The logic in which the answers hold.
    pub logic: String,
    /// The dialect in which the problem was read.
    pub dialect: String,
    /// Whether the answers are claimed to be all.
    pub complete: bool,
    /// Whether the kernel has accepted a proof of that.
    #[serde(default)]
    pub proved_complete: bool,
    /// If that proof is a refutation, `model` or `determinism`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub refutation: Option<String>,
    /// The file that holds this proof.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    /// Why there is no such proof, if one was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unproved: Option<String>,
    /// The number of answers that the kernel rejected.
    pub rejected: u64,
    /// Whether the user stopped the search.
    pub interrupted: bool,
    /// With constraints, what the solvers did.
    #[serde(flatten)]
    pub solvers: Option<SolversRecord>,
    /// The kind of solutions that an exhausted search covers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub covers: Option<String>,
    /// If that rests on confluence, the criterion that shows it, or `assumed`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub confluence: Option<String>,
    /// Why even an exhausted search may miss answers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub incomplete: Option<String>,
}

/// What the solvers outside the process have done for one goal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SolversRecord {
    /// The number of tasks.
    pub solver_calls: u64,
    /// The same for each solver.
    pub solvers: BTreeMap<String, u64>,
    /// How solvers have failed, and what to install if one is missing.
    pub solver_failures: Vec<String>,
}

impl GoalRecord {
    /// The record of a search that has given so many answers, and so many `rejected` ones.
    pub fn new(
        task: &Task,
        search: &Search,
        answers: u64,
        rejected: u64,
        troubles: &Troubles,
    ) -> GoalRecord {
        let description = task.description();
        let is_exhausted = search.status() == Status::Exhausted;
        let solvers = task.scheduler().map(|scheduler| {
            let calls = scheduler.calls();
            let failures = troubles.failures.iter().chain(&troubles.missing);
            SolversRecord {
                solver_calls: calls.values().sum(),
                solvers: calls,
                solver_failures: failures.cloned().collect(),
            }
        });
        let interrupt = task.options().interrupt.as_ref();
        GoalRecord {
            status: search.status().name().to_owned(),
            answers,
            steps: search.steps(),
            calculus: description.name.to_owned(),
            logic: description.logic.name().to_owned(),
            dialect: dialect_name(task.problem.dialect).to_owned(),
            complete: is_exhausted && task.covers.is_ok() && rejected == 0,
            proved_complete: false,
            refutation: None,
            certificate: None,
            unproved: None,
            rejected,
            interrupted: interrupt
                .is_some_and(|flag| flag.load(std::sync::atomic::Ordering::Relaxed)),
            solvers,
            covers: task.covers.as_ref().ok().map(|it| it.name().to_owned()),
            confluence: task.confluence(),
            incomplete: task.covers.as_ref().err().map(|why| why.message.clone()),
        }
    }

    /// The record of an external command's search, which by its own claim `covers` these solutions.
    pub fn of_external(
        description: &Description,
        run: &ExternalRun,
        covers: &Result<Solutions, Refusal>,
    ) -> GoalRecord {
        let is_rejected = |it: &&ExternalAnswer| matches!(it.proof, ExternalProof::Rejected(_));
        let rejected = run.answers.iter().filter(is_rejected).count() as u64;
        GoalRecord {
            status: run.status.name().to_owned(),
            answers: run.answers.len() as u64 - rejected,
            steps: run.steps,
            calculus: description.name.to_owned(),
            logic: description.logic.name().to_owned(),
            dialect: dialect_name(description.dialect).to_owned(),
            complete: run.status == Status::Exhausted && covers.is_ok() && rejected == 0,
            proved_complete: false,
            refutation: None,
            certificate: None,
            unproved: None,
            rejected,
            interrupted: false,
            solvers: None,
            covers: covers.as_ref().ok().map(|it| it.name().to_owned()),
            confluence: None,
            incomplete: covers.as_ref().err().map(|why| why.message.clone()),
        }
    }
}
