//! Runs a certificate's derivation again with the calculus's own rules. This is outside the trusted base.

use std::fmt;
use std::rc::Rc;

use narrowcert_certs::{Application, Certificate, Derivation, Trace};
use narrowcert_kernel::Claim;

use crate::search::Fingerprint;
use crate::{Calculus, EquationId, Options, Step, Stepper, Tracer};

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

pub(crate) fn with_rules<C: Calculus + ?Sized>(
    calculus: &C,
    certificate: &Certificate,
    trace: Option<&mut Trace>,
) -> Result<(), ReplayError> {
    let whole = |message: &str| ReplayError::new(None, message);
    let derivation = certificate
        .derivation
        .as_ref()
        .ok_or_else(|| whole("there is no derivation"))?;
    let (options, description) = (
        Options::from_recorded(&derivation.options),
        calculus.description(),
    );
    let program = description.admit(Rc::new(certificate.claim.problem.clone()), &options);
    let stepper = program.and_then(|program| Stepper::over(calculus, program, &options));
    let mut stepper = stepper.map_err(|refusal| whole(&refusal.message))?;
    let mut tracer = trace.is_some().then(|| Tracer::new(&stepper));
    let wanted = trace.as_ref().map_or(0..0, |trace| trace.wanted.clone());
    let (mut steps, mut end) = (Vec::new(), None);
    for (position, application) in derivation.steps.iter().enumerate() {
        let step = find(&stepper, derivation, application)
            .map_err(|why| ReplayError::new(Some(position), why))?;
        match &mut tracer {
            // Earlier steps are taken down too, so that variables have the names of the whole trace.
            Some(tracer) if position <= wanted.end => match tracer.apply(&mut stepper, step) {
                taken if position == wanted.end => end = Some(taken.goal),
                taken => steps.extend(wanted.contains(&position).then_some(taken)),
            },
            _ => stepper.apply(step),
        }
    }
    if let (Some(trace), Some(mut tracer)) = (trace, tracer) {
        trace.end = end.unwrap_or_else(|| tracer.snapshot(&stepper, None));
        trace.skipped = wanted.start;
        (trace.steps, trace.problem) = (steps, tracer.finish(&stepper));
    }
    if stepper.selected().is_some() {
        return Err(whole("the derivation ends before the goal is solved"));
    }
    let (claim, replayed) = stepper.prover().outline();
    let unknowns = stepper.goal.program().unknowns();
    let fingerprints = |claim: &Claim, derivation: &Derivation| {
        let mut print = Fingerprint::of(claim, unknowns);
        let answer = print.numbers.clone();
        for &(variable, value) in &derivation.bindings {
            print.numbers.push(variable);
            print.add(value);
        }
        (answer, print.numbers)
    };
    let (ours, theirs) = (
        fingerprints(&claim, &replayed),
        fingerprints(&certificate.claim, derivation),
    );
    if ours.0 != theirs.0 {
        return Err(whole("the derivation computes another answer"));
    }
    if ours.1 != theirs.1 {
        Err(whole("the derivation computes other bindings"))
    } else {
        Ok(())
    }
}

fn find(
    stepper: &Stepper,
    derivation: &Derivation,
    application: &Application,
) -> Result<Step, String> {
    let label = derivation
        .labels
        .get(usize::from(application.label))
        .ok_or("it has no label")?;
    let equation = EquationId(application.equation);
    if !stepper.goal.is_open(equation) {
        return Err(format!("equation {} is not in the goal", equation.0));
    }
    let is_it = |step: &Step| {
        (
            step.inference.label,
            step.variant().map(|variant| variant.rule),
            step.choice,
            step.bindings().count(),
        ) == (
            label,
            application.rule,
            application.choice,
            application.bindings as usize,
        )
    };
    let step = stepper
        .steps(equation)
        .into_iter()
        .find(is_it)
        .filter(|step| !step.fails);
    step.ok_or_else(|| {
        format!(
            "{} does not apply to equation {} in this way",
            label.escape_debug(),
            equation.0
        )
    })
}
