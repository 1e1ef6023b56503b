//! The expectations with which a saved counterexample is tested again.

use narrowcert_calculi::{Calculus, Options};
use narrowcert_syntax::{Answer, Diagnostic, Goal, Program};

use crate::claims::claims_under;
use crate::contender::{Runner, Trouble};
use crate::examine::{Effort, Examiner};
use crate::oracle::Bounds;
use crate::scope::{Promise, Scope};
use crate::{Contender, Error, Subject, Truth};

fn effort(options: &Options) -> Effort {
    Effort {
        guided_steps: options.max_steps.unwrap_or(Effort::PATIENT.guided_steps),
        ..Effort::PATIENT
    }
}

/// [`Contender::covers`], for a calculus in this process.
pub fn covers(
    calculus: &dyn Calculus,
    program: &Program,
    goal: &Goal,
    solution: &Answer,
    options: &Options,
) -> Result<Truth, Error> {
    Contender::Calculus(calculus).covers(program, goal, solution, options)
}

/// [`Contender::refute`], for a calculus in this process.
pub fn refute(
    calculus: &dyn Calculus,
    program: &Program,
    goal: &Goal,
    name: &str,
    options: &Options,
) -> Result<Option<String>, Error> {
    Contender::Calculus(calculus).refute(program, goal, name, options)
}

impl Contender<'_> {
    /// `expect covers X = t.`: whether the bindings are an instance of some answer.
    pub fn covers(
        self,
        program: &Program,
        goal: &Goal,
        solution: &Answer,
        options: &Options,
    ) -> Result<Truth, Error> {
        let description = self.owned_description();
        let mut subject =
            Subject::read_by(&description, program, goal, Some(solution), Bounds::PATIENT)?;
        Scope::new(&description, &subject.problem, options)?;
        let given = subject.given.clone();
        let mut runner = Runner::new(self);
        let mut examiner = Examiner::new(&mut runner, &mut subject, options, effort(options));
        match examiner.head_for(&given, options) {
            Ok(coverage) => Ok(coverage.truth()),
            Err(Trouble::Refused(refusal)) => Err(refusal.into()),
            Err(Trouble::Broken(how)) => {
                Err(Diagnostic::new(format!("{} is broken: {how}", description.name)).into())
            }
        }
    }

    /// `expect claim NAME.`: what goes wrong, if the fuzzer's checks refute that claim or soundness on the
    /// goal, or if a claim to completeness cannot be tested on it.
    pub fn refute(
        self,
        program: &Program,
        goal: &Goal,
        name: &str,
        options: &Options,
    ) -> Result<Option<String>, Error> {
        let description = self.owned_description();
        let claims = claims_under(&description, options);
        let Some(claim) = claims.iter().find(|claim| claim.name == name) else {
            let names: Vec<&str> = claims.iter().map(|claim| claim.name.as_str()).collect();
            let message = format!(
                "{} has no claim `{name}`; it has {}",
                description.name,
                names.join(", ")
            );
            return Err(Diagnostic::new(message).into());
        };
        let mut subject = Subject::read_by(&description, program, goal, None, Bounds::MODERATE)?;
        let scope = Scope::new(&description, &subject.problem, &subject.options(options))?;
        if let Some(Promise::Nothing(why) | Promise::IfConfluent(_, why)) = claim
            .completeness
            .as_ref()
            .map(|stated| scope.promise(stated))
        {
            return Ok(Some(format!(
                "untested, since the claim does not apply: {why}"
            )));
        }

        let mut runner = Runner::new(self);
        let examiner = Examiner::new(&mut runner, &mut subject, options, effort(options));
        let findings = examiner.examine(&[claim], &scope)?;
        if let Some(objection) = findings.objections.into_iter().next() {
            return Ok(Some(objection.explanation));
        }
        let own = findings
            .checks
            .iter()
            .filter(|(test, _)| *test == claim.test);
        let is_inconclusive = own.map(|&(_, truth)| truth).max() == Some(Truth::Unknown);
        if claim.completeness.is_some() && is_inconclusive {
            return Ok(Some(
                "untested, since every check has reached a limit".to_owned(),
            ));
        }
        Ok(None)
    }
}
