//! `demand`, the engine that is built to run: compiled definitional trees over a graph with sharing, which gives
//! call-time choice. It proves in GORC. `docs/engine.md` describes the design.
//!
//! The search notes nothing but the alternatives that it takes. For an answer that is to be proved, the machine goes
//! along those once more with code that logs each call's rule, and the proof is read off that run. Or the kernel's own
//! machine goes along them, which needs no proof at all.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod agenda;
mod bind;
mod branches;
mod clause;
mod code;
mod collect;
mod compile;
mod complete;
mod emit;
mod execute;
mod expand;
mod export;
mod graph;
mod guide;
mod integers;
mod log;
mod machine;
mod picture;
mod proof;
mod record;
mod replay;
mod search;
mod shortcuts;
mod steps;
mod table;
mod word;

use std::ops::Range;
use std::rc::Rc;

use narrowcert_certs::{Certificate, Trace};
use narrowcert_kernel::machine::DecisionTree;
use narrowcert_kernel::{Claim, Dialect, Logic, Operator, Problem, Proof, SymbolId};
use narrowcert_syntax::Interner;

pub use crate::complete::{Completion, Unproved};
pub use crate::expand::expand;

use crate::clause::Clauses;
use crate::code::Code;
use crate::compile::compile;
use crate::emit::Mode;
use crate::export::Exporter;
use crate::guide::HeapGuide;
use crate::machine::Machine;
use crate::record::Recording;
use crate::search::Searcher;
use crate::table::TermTable;
use narrowcert_driver::{
    Budget, Completeness, Description, Engine, Evaluator, Extension, Fault, Inference, Options,
    Program, Property, Refusal, ReplayError, Runs, Selecting, Solutions, Status,
};

static REWRITE: Inference = Inference::counted(
    "rw",
    "a demanded call f(e₁, …, eₙ) becomes rσ, for a rule f(t₁, …, tₙ) → r ⇐ C with each eᵢ evaluated or narrowed to tᵢσ, if Cσ holds",
);

const COLLECT: Extension = Extension {
    name: "collect",
    about: "collect garbage at every step",
    covers: Some(Solutions::Constructor),
};

static DEMAND: Description = {
    let mut it = Description::new(
        "demand",
        "the tuned engine: compiled, with sharing and call-time choice",
        "narrowcert, after González-Moreno et al. 1999, §8",
        Logic::Gorc,
        &[&REWRITE],
    );
    it.operators = &[Operator::Strict];
    it.requires = &[Property::LeftLinear, Property::ConstructorBased];
    it.completeness = Some(Completeness {
        solutions: Solutions::Constructor,
        needs: &[],
        source: "conjectured",
    });
    it.selecting = Selecting::Fixed;
    it.extensions = &[COLLECT];
    it
};

/// The engine, for first-order constructor programs and strict equations.
pub struct Demand;

impl Evaluator for Demand {
    fn description(&self) -> &'static Description {
        &DEMAND
    }

    fn start(&self, program: Program, options: &Options) -> Result<Box<dyn Engine>, Refusal> {
        let clauses = Clauses::new(program.problem(), program.unknowns())?;
        // A guide compares the heap with terms.
        let mode = if options.towards.is_some() {
            Mode::Plain
        } else {
            Mode::Fast
        };
        let machine = Machine::new(
            Rc::new(compile(&program, &clauses, mode)?),
            options.has(COLLECT.name),
        );
        let guide = options
            .towards
            .as_ref()
            .map(|target| HeapGuide::new(&program, target));
        let searcher = Searcher::new(machine, options.order, guide);
        Ok(Box::new(Run {
            program,
            clauses,
            options: options.clone(),
            searcher,
            recording_code: None,
            term_index: None,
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

/// A search under way.
struct Run {
    program: Program,
    clauses: Clauses,
    options: Options,
    searcher: Searcher,
    /// Compiled when the first answer is proved.
    recording_code: Option<Rc<Code>>,
    /// An index of the problem's terms, made when the first answer is written for a run.
    term_index: Option<Rc<Interner>>,
    /// The steps that lead to the last answer.
    length: u64,
}

impl Run {
    fn recording_code(&mut self) -> Result<Rc<Code>, Refusal> {
        if let Some(code) = &self.recording_code {
            return Ok(code.clone());
        }
        let code = Rc::new(compile(&self.program, &self.clauses, Mode::Recording)?);
        self.recording_code = Some(code.clone());
        Ok(code)
    }

    fn fault(&mut self, reason: String) -> Fault {
        Fault::new(
            Certificate::new(self.claim(), Proof::default()),
            None,
            reason,
        )
    }
}

impl Runs for Run {
    fn problem(&self) -> &Problem {
        self.program.problem()
    }

    fn trees(&self) -> Vec<DecisionTree> {
        self.searcher.machine.code.trees.clone()
    }

    fn choices(&self) -> &[u32] {
        &self.searcher.turns
    }

    fn calls_per_step(&self) -> u64 {
        let code = &self.searcher.machine.code;
        match code.integers {
            // Between two steps, each instruction runs once at most for each frame that is left.
            Some(_) => integers::MOST_CALLS * code.instructions.len() as u64,
            None => 1,
        }
    }

    fn write_answer(&mut self, claim: &mut Claim) {
        let problem = std::mem::replace(&mut claim.problem, Problem::new(Dialect::FirstOrder));
        let new_index = || Rc::new(Interner::over(&problem.terms));
        let index = self.term_index.get_or_insert_with(new_index).clone();
        let table = TermTable::indexed(problem, index);
        let mut exporter = Exporter::into_table(&self.program, &self.searcher.machine, table);
        claim.answer = exporter.answer();
        claim.problem = exporter.table.problem;
    }
}

impl Engine for Run {
    fn runs(&mut self) -> Option<&mut dyn Runs> {
        Some(self)
    }

    fn narrowed_in(&self) -> Vec<SymbolId> {
        let machine = &self.searcher.machine;
        let has_narrowed = |(_, code): &&(SymbolId, Range<usize>)| {
            machine.has_narrowed[code.clone()].contains(&true)
        };
        let functions = machine.code.functions.iter().filter(has_narrowed);
        functions.map(|&(symbol, _)| symbol).collect()
    }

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
        let code = match self.recording_code() {
            Ok(code) => code,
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
