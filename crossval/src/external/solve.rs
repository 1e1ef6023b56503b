//! Solves one of the user's goals with an external command.

use narrowcert_calculi::{Options, Refusal, Solutions, Status};
use narrowcert_certs::Certificate;
use narrowcert_kernel::{Dialect, Logic};
use narrowcert_syntax::{Diagnostic, Goal, Program, answer_text};

use super::{External, MAX_ANSWERS, Session, read};
use crate::contender::Query;
use crate::oracle::{Bounds, Truth};
use crate::{Certified, Error, Subject, certify};

/// The steps that the command gets, unless the options say otherwise: the protocol always names a limit.
const STEPS: u64 = 100_000;

/// What an external command has said of one goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExternalRun {
    /// Its answers, in order.
    pub answers: Vec<ExternalAnswer>,
    /// How it says that its search has ended.
    pub status: Status,
    /// The steps that it says it has taken, or 0.
    pub steps: u64,
}

/// One answer of an external command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExternalAnswer {
    /// The variables that it binds, with their terms.
    pub bindings: Vec<(String, String)>,
    /// The equations that it leaves open.
    pub residual: Vec<String>,
    /// The length that it gives for its derivation, or 0.
    pub steps: u64,
    /// What stands behind it.
    pub proof: ExternalProof,
}

/// What stands behind an answer of an external command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExternalProof {
    /// This certificate has passed the check.
    Checked(Box<Certificate>),
    /// It has no certificate, and is not known to be wrong.
    Unchecked,
    /// It is wrong, or its certificate is, for this reason.
    Rejected(String),
}

impl ExternalAnswer {
    /// As an expectation writes it.
    pub fn text(&self) -> String {
        let bound = self.bindings.iter().filter(|(name, term)| name != term);
        answer_text(bound.map(|(name, term)| (name, term)), &self.residual)
    }
}

impl External {
    /// The solutions that an exhausted search covers by the command's own claim, or why answers may be
    /// missing. It is an error if the command does not take the problem.
    pub fn covers(
        &self,
        program: &Program,
        goal: &Goal,
    ) -> Result<Result<Solutions, Refusal>, Error> {
        let description = self.description();
        let problem = program
            .elaborate(Some(goal), Some(description.dialect))?
            .problem;
        let mut options = Options::default();
        options.assumes_confluence = program.assumes_confluence();
        let admitted = description.admit(problem.into(), &options)?;
        let own = description.logic.name();
        match program.semantics() {
            Some(stated) if stated < description.logic => {
                let why = format!(
                    "it proves in the logic {own}, and the file states `semantics {}`",
                    stated.name()
                );
                Err(Refusal::new(why, []).into())
            }
            Some(stated) if stated > description.logic => {
                let why = format!(
                    "the file states `semantics {}`, which proves more than {own}",
                    stated.name()
                );
                Ok(Err(Refusal::new(why, [])))
            }
            _ => Ok(description.covers(&admitted, &options)),
        }
    }

    /// Has the command solve a goal. For an answer that comes without a certificate, a built-in calculus
    /// looks for a proof within the limits of `options`, as `certify` does.
    pub fn solve(
        &self,
        program: &Program,
        goal: &Goal,
        options: &Options,
        max_answers: usize,
    ) -> Result<ExternalRun, Error> {
        let _ = self.covers(program, goal)?;
        let broken =
            |how: String| Diagnostic::new(format!("{} is broken: {how}", self.description().name));
        let mut subject = Subject::read_by(
            &self.description().into(),
            program,
            goal,
            None,
            Bounds::PATIENT,
        )?;
        let query = Query {
            options,
            towards: None,
            max_steps: Some(options.max_steps.unwrap_or(STEPS)),
            max_answers: max_answers.min(MAX_ANSWERS),
            watch: None,
        };
        let mut run = Session::new(self)
            .ask(&mut subject, &query)
            .map_err(broken)?;
        if run.answers.len() > max_answers {
            run.answers.truncate(max_answers);
            run.status = Status::AnswerLimit;
        }
        for answer in &mut run.answers {
            let computed = read(&mut subject, answer).map_err(broken)?;
            if !matches!(answer.proof, ExternalProof::Unchecked) || options.no_check {
                continue;
            }
            if subject.oracle.confirms(&computed) == Truth::No {
                answer.proof =
                    ExternalProof::Rejected("the oracle finds that it is no solution".to_owned());
            } else if let Some(certificate) =
                self.find_proof(program, goal, &answer.text(), options)
            {
                answer.proof = ExternalProof::Checked(certificate);
            }
        }
        Ok(run)
    }

    fn find_proof(
        &self,
        program: &Program,
        goal: &Goal,
        answer: &str,
        options: &Options,
    ) -> Option<Box<Certificate>> {
        let description = self.description();
        let candidates: &[&str] = match (description.logic, description.dialect) {
            (Logic::Gorc, _) => &["clnc"],
            (_, Dialect::Applicative) => &["nca-s", "lnca"],
            (_, Dialect::FirstOrder) => &["nc", "olnc", "lcnc", "lnc-d", "lcn2", "clnff"],
            _ => &["lcn2", "clnff"],
        };
        let answer = program.parse_answer(goal, answer).ok()?;
        let mut limits = Options::default();
        limits.max_steps = Some(STEPS);
        limits.timeout = options.timeout;
        limits.max_memory = options.max_memory;
        limits.interrupt.clone_from(&options.interrupt);
        for name in candidates {
            let calculus = narrowcert_calculi::find(name).ok()?;
            if calculus.description().logic <= description.logic
                && let Ok(Certified::Proved(certificate)) =
                    certify(calculus, program, goal, &answer, &limits)
            {
                return Some(certificate);
            }
        }
        None
    }
}
