//! Runs the machine along a certificate's derivation.

use std::rc::Rc;

use narrowcert_certs::{Certificate, Trace};
use rustc_hash::FxHashMap;

use crate::DEMAND;
use crate::clause::Clauses;
use crate::compile::compile;
use crate::emit::Mode;
use crate::record::Recording;
use narrowcert_driver::same_answer;
use narrowcert_driver::{Budget, Options, Refusal, ReplayError, Status};

pub(crate) fn replay(
    certificate: &Certificate,
    trace: Option<&mut Trace>,
) -> Result<(), ReplayError> {
    let whole = |message: &str| ReplayError::new(None, message);
    let refused = |refusal: Refusal| whole(&refusal.message);
    let stopped = |_: Status| whole("it takes too much memory");
    let derivation = certificate
        .derivation
        .as_ref()
        .ok_or_else(|| whole("there is no derivation"))?;
    let options = Options::from_recorded(&derivation.options);
    let program = DEMAND
        .admit(Rc::new(certificate.claim.problem.clone()), &options)
        .map_err(refused)?;
    let clauses = Clauses::new(program.problem(), program.unknowns()).map_err(refused)?;
    let code = Rc::new(compile(&program, &clauses, Mode::Recording).map_err(refused)?);

    // By the number of its call, the rule that the derivation takes.
    let rules: FxHashMap<u32, Option<u32>> = derivation
        .steps
        .iter()
        .map(|step| (step.equation, step.rule))
        .collect();
    let most = derivation.steps.len() as u64;
    let budget = &mut Budget::new(&options);
    let recording = Recording::new(code, &options, most, budget, |fork| {
        let rule = rules.get(&fork.call().0).copied().flatten()?;
        Some(fork.towards(rule))
    });
    let recording = recording
        .map_err(stopped)?
        .ok_or_else(|| whole("these rules do not solve the goal"))?;
    let mut ours = recording.applications();
    for (position, theirs) in derivation.steps.iter().enumerate() {
        let label = derivation.labels.get(usize::from(theirs.label));
        let is_rewrite = label.is_some_and(|label| label == crate::REWRITE.label);
        if !is_rewrite
            || ours.next()
                != Some(narrowcert_certs::Application {
                    label: 0,
                    ..*theirs
                })
        {
            return Err(ReplayError::new(
                Some(position),
                "the engine does not make this step here",
            ));
        }
    }

    let claim = recording.claim(&program);
    if !same_answer(&claim, &certificate.claim, program.unknowns()) {
        return Err(whole("the derivation computes another answer"));
    } else if !derivation.bindings.is_empty() {
        return Err(whole("the derivation computes other bindings"));
    }
    if let Some(trace) = trace {
        let wanted = trace.wants_graphs.then(|| trace.wanted.clone());
        *trace = recording
            .trace(&program, &clauses, budget)
            .map_err(stopped)?;
        if let Some(wanted) = wanted {
            trace.graphs = recording.graphs(&clauses, &mut trace.problem, wanted);
        }
    }
    Ok(())
}
