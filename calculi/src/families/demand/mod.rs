//! `demand`, the engine that is built to run: compiled definitional trees over a graph with sharing, which gives
//! call-time choice. It proves in GORC. `docs/engine.md` describes the design.
//!
//! The search notes nothing but the alternatives that it takes. For an answer that is to be proved, the machine goes
//! along those once more with code that logs each call's rule, and the proof is read off that run.

mod agenda;
mod bind;
mod clause;
mod code;
mod collect;
mod compile;
mod emit;
mod execute;
mod export;
mod guide;
mod machine;
mod proof;
mod record;
mod replay;
mod search;
mod steps;
mod table;
mod word;

use std::rc::Rc;

use narrowcert_certs::{Certificate, Trace};
use narrowcert_kernel::{Claim, Proof};

use self::clause::Clauses;
use self::code::Code;
use self::compile::compile;
use self::guide::Guide;
use self::machine::Machine;
use self::record::Recording;
use self::search::Searcher;
use super::crwl;
use crate::{
    Budget, Calculus, Completeness, Description, Engine, Extension, Fault, Inference, Options,
    Program, Refusal, ReplayError, Rules, Selecting, Solutions, Status, justify,
};

pub(super) const CALCULI: &[&dyn Calculus] = &[&Demand];

/// The engine builds its proofs itself, so nothing calls the justification.
static REWRITE: Inference = Inference::new(
    "rw",
    "a demanded call f(e₁, …, eₙ) becomes rσ, for a rule f(t₁, …, tₙ) → r ⇐ C with each eᵢ evaluated or narrowed to tᵢσ, if Cσ holds",
    justify::failure,
);

const COLLECT: Extension = Extension {
    name: "collect",
    about: "collect garbage at every step",
    covers: Some(Solutions::Constructor),
};

static DEMAND: Description = Description {
    name: "demand",
    title: "the tuned engine: compiled, with sharing and call-time choice",
    source: "narrowcert, after González-Moreno et al. 1999, §8",
    inferences: &[&REWRITE],
    completeness: Some(Completeness {
        solutions: Solutions::Constructor,
        needs: &[],
        source: "conjectured",
    }),
    selecting: Selecting::Fixed,
    extensions: &[COLLECT],
    ..crwl::DESCRIPTION
};

struct Demand;

impl Calculus for Demand {
    fn description(&self) -> &'static Description {
        &DEMAND
    }

    fn rules(&self, _: &mut Program, _: &Options) -> Result<Box<dyn Rules>, Refusal> {
        Err(Refusal::usage(
            "demand runs compiled code, and has no goals to step through; clnc-demand has its strategy"
                .to_owned(),
        ))
    }

    fn engine(&self, program: Program, options: &Options) -> Result<Box<dyn Engine>, Refusal> {
        let clauses = Clauses::new(program.problem(), program.unknowns())?;
        let machine = Machine::new(
            Rc::new(compile(&program, &clauses, false)?),
            options.has(COLLECT.name),
        );
        let guide = options
            .towards
            .as_ref()
            .map(|target| Guide::new(&program, target));
        let searcher = Searcher::new(machine, options.order, guide);
        Ok(Box::new(Run {
            program,
            clauses,
            options: options.clone(),
            searcher,
            recording_code: None,
            length: 0,
        }))
    }

    fn replay(
        &self,
        certificate: &Certificate,
        trace: Option<&mut Trace>,
    ) -> Result<(), ReplayError> {
        replay::replay(certificate, trace)
    }
}

struct Run {
    program: Program,
    clauses: Clauses,
    options: Options,
    searcher: Searcher,
    recording_code: Option<Rc<Code>>,
    length: u64,
}

impl Run {
    fn fault(&mut self, reason: String) -> Fault {
        Fault::new(
            Certificate::new(self.claim(), Proof::default()),
            None,
            reason,
        )
    }
}

impl Engine for Run {
    fn advance(&mut self, budget: &mut Budget) -> Result<(), Status> {
        self.searcher.advance(budget)?;
        self.length = self.searcher.depth;
        Ok(())
    }

    fn length(&self) -> u64 {
        self.length
    }

    fn claim(&mut self) -> Claim {
        record::claim(&self.program, &self.searcher.machine)
    }

    fn certificate(&mut self, budget: &mut Budget) -> Result<Result<Certificate, Fault>, Status> {
        let code = self.recording_code.clone().map_or_else(
            || compile(&self.program, &self.clauses, true).map(Rc::new),
            Ok,
        );
        let code = match code {
            Ok(code) => self.recording_code.insert(code).clone(),
            Err(refusal) => return Ok(Err(self.fault(refusal.message))),
        };
        let mut turns = self.searcher.turns.iter().copied();
        let Some(recording) =
            Recording::new(code, &self.options, u64::MAX, budget, |_| turns.next())?
        else {
            return Ok(Err(
                self.fault("its choices do not lead to it again".to_owned())
            ));
        };
        self.length = recording.steps;
        recording
            .certificate(&self.program, &self.clauses, &self.options, budget)
            .map(Ok)
    }
}
