//! Runs a certificate's derivation again with the calculus's own rules. This is outside the trusted base.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use narrowcert_certs::{Certificate, Derivation, Trace};
use narrowcert_kernel::Claim;

use crate::search::Fingerprint;
use crate::{
    EquationId, Options, OwnedDescription, Program, Refusal, Rules, Step, Stepper, Tracer,
};

/// Why a derivation does not replay.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReplayError {
    /// The position of the step at fault, counted from 0.
    pub step: Option<usize>,
    /// The cause.
    pub message: String,
}

impl ReplayError {
    /// An error at a step, or with `None`, in the derivation as a whole.
    pub fn new(step: Option<usize>, message: impl Into<String>) -> ReplayError {
        ReplayError {
            step,
            message: message.into(),
        }
    }
}

impl fmt::Display for ReplayError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(step) = self.step {
            write!(f, "step {} of the derivation: ", step + 1)?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for ReplayError {}

/// Replays with the rules that `rules` makes for the certificate's program and the derivation's options.
pub(crate) fn with_rules(
    description: Arc<OwnedDescription>,
    rules: impl FnOnce(&mut Program, &Options) -> Result<Box<dyn Rules>, Refusal>,
    certificate: &Certificate,
    trace: Option<&mut Trace>,
) -> Result<(), ReplayError> {
    let Some(derivation) = &certificate.derivation else {
        return Err(ReplayError::new(None, "there is no derivation"));
    };
    let options = Options::from_recorded(&derivation.options);
    let problem = Rc::new(certificate.claim.problem.clone());
    let mut stepper = Stepper::start(description, problem, &options, rules)
        .map_err(|refusal| ReplayError::new(None, refusal.message))?;
    match trace {
        Some(trace) => follow_and_trace(&mut stepper, derivation, trace)?,
        None => {
            for position in 0..derivation.steps.len() {
                stepper.apply(step_at(&stepper, derivation, position)?);
            }
        }
    }
    compare(&stepper, &certificate.claim, derivation).map_err(|why| ReplayError::new(None, why))
}

/// Takes all the steps, and writes down those that the trace wants.
fn follow_and_trace(
    stepper: &mut Stepper,
    derivation: &Derivation,
    trace: &mut Trace,
) -> Result<(), ReplayError> {
    let wanted = trace.wanted.clone();
    let mut tracer = Tracer::new(stepper);
    let mut steps = Vec::new();
    let mut end = None;
    for position in 0..derivation.steps.len() {
        let step = step_at(stepper, derivation, position)?;
        if position > wanted.end {
            stepper.apply(step);
            continue;
        }
        // Earlier steps are taken down too, so that variables have the names of the whole trace.
        let taken = tracer.apply(stepper, step);
        if position == wanted.end {
            end = Some(taken.goal);
        } else if position >= wanted.start {
            steps.push(taken);
        }
    }
    trace.end = end.unwrap_or_else(|| tracer.snapshot(stepper, None));
    trace.skipped = wanted.start;
    trace.steps = steps;
    trace.problem = tracer.finish(stepper);
    Ok(())
}

/// Among the steps that the calculus offers now, the one that the derivation has at a position.
fn step_at(
    stepper: &Stepper,
    derivation: &Derivation,
    position: usize,
) -> Result<Step, ReplayError> {
    let error = |message: String| ReplayError::new(Some(position), message);
    let application = &derivation.steps[position];
    let Some(label) = derivation.labels.get(usize::from(application.label)) else {
        return Err(error("it has no label".to_owned()));
    };
    let equation = EquationId(application.equation);
    if !stepper.goal.is_open(equation) {
        return Err(error(format!("equation {} is not in the goal", equation.0)));
    }
    let is_it = |step: &Step| {
        step.label() == label
            && step.program_rule() == application.rule
            && step.choice == application.choice
            && step.bindings().count() == application.bindings as usize
    };
    match stepper.steps(equation).into_iter().find(is_it) {
        Some(step) if !step.fails => Ok(step),
        _ => Err(error(format!(
            "{} does not apply to equation {} in this way",
            label.escape_debug(),
            equation.0
        ))),
    }
}

/// Whether the stepper has arrived at what the certificate says, up to renaming.
fn compare(stepper: &Stepper, claim: &Claim, derivation: &Derivation) -> Result<(), &'static str> {
    if stepper.selected().is_some() {
        return Err("the derivation ends before the goal is solved");
    }
    let (our_claim, our_derivation) = stepper.prover().outline();
    let unknowns = stepper.goal.program().unknowns();
    let mut ours = Fingerprint::of(&our_claim, unknowns);
    let mut theirs = Fingerprint::of(claim, unknowns);
    if ours.numbers != theirs.numbers {
        return Err("the derivation computes another answer");
    }
    for (print, derivation) in [(&mut ours, &our_derivation), (&mut theirs, derivation)] {
        for &(variable, value) in &derivation.bindings {
            print.numbers.push(variable);
            print.add(value);
        }
    }
    if ours.numbers != theirs.numbers {
        return Err("the derivation computes other bindings");
    }
    Ok(())
}
