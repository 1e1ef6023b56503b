//! The expectations with which a saved counterexample is tested again.

use narrowcert_calculi::{Calculus, Options};
use narrowcert_syntax::{Answer, Diagnostic, Goal, Program};

use crate::check::{Effort, Examiner};
use crate::contender::{Runner, Trouble, promise};
use crate::oracle::Bounds;
use crate::{Error, Subject, Truth, claims};

fn effort(options: &Options) -> Effort {
    Effort {
        guided_steps: options.max_steps.unwrap_or(Effort::PATIENT.guided_steps),
        ..Effort::PATIENT
    }
}

/// `expect covers X = t.`: whether the bindings are an instance of some answer of the calculus.
pub fn covers(
    calculus: &dyn Calculus,
    program: &Program,
    goal: &Goal,
    solution: &Answer,
    options: &Options,
) -> Result<Truth, Error> {
    let description = calculus.description();
    let mut subject = Subject::new(
        program,
        goal,
        Some(solution),
        description.dialect,
        description.logic,
        Bounds::PATIENT,
    )?;
    let given = subject.given.clone();
    match Examiner::new(
        &mut Runner::Calculus(calculus),
        &mut subject,
        options,
        effort(options),
    )
    .head_for(&given, options)
    {
        Ok((truth, ..)) => Ok(truth),
        Err(Trouble::Refused(refusal)) => Err(refusal.into()),
        Err(Trouble::Broken(how)) => {
            Err(Diagnostic::new(format!("{} is broken: {how}", description.name)).into())
        }
    }
}

/// `expect claim NAME.`: what goes wrong, if the fuzzer's checks refute that claim, or soundness, on the goal.
pub fn refute(
    calculus: &dyn Calculus,
    program: &Program,
    goal: &Goal,
    name: &str,
    options: &Options,
) -> Result<Option<String>, Error> {
    let (description, claims) = (calculus.description(), claims(calculus.description()));
    let claim = claims
        .iter()
        .find(|claim| claim.name == name)
        .ok_or_else(|| {
            let names: Vec<&str> = claims.iter().map(|claim| claim.name.as_str()).collect();
            Diagnostic::new(format!(
                "{} has no claim `{name}`; it has {}",
                description.name,
                names.join(", ")
            ))
        })?;
    let mut subject = Subject::new(
        program,
        goal,
        None,
        description.dialect,
        description.logic,
        Bounds::MODERATE,
    )?;
    let (promise, mut runner) = (
        promise(description, &subject.problem, options)?,
        Runner::Calculus(calculus),
    );
    let findings = Examiner::new(&mut runner, &mut subject, options, effort(options))
        .examine([claim].into_iter(), promise)?;
    Ok(findings
        .refutations
        .into_iter()
        .next()
        .map(|refutation| refutation.explanation))
}
