//! What is under test: a calculus, or another program.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use narrowcert_calculi::{
    Calculus, Description, Options, Refusal, Search, Solutions, Status, Stepper,
};
use narrowcert_certs::Certificate;
use narrowcert_kernel::Problem;

use crate::Subject;
use crate::external::{External, Session};
use crate::oracle::{Computed, Kind, Substitution};

/// What a campaign tests.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Contender<'a> {
    /// A calculus in this process.
    Calculus(&'a dyn Calculus),
    /// A program that speaks the protocol.
    External(&'a External),
}

impl Contender<'_> {
    /// Its class and its claims.
    pub fn description(&self) -> &'static Description {
        match self {
            Contender::Calculus(calculus) => calculus.description(),
            Contender::External(external) => external.description(),
        }
    }
}

fn kind(solutions: Solutions) -> Kind {
    match solutions {
        Solutions::Normalised => Kind::Normalised,
        Solutions::Ground => Kind::Ground,
        Solutions::GroundNormalised => Kind::GroundNormalised,
        _ => Kind::Constructor,
    }
}

/// The solutions that a calculus claims to find, as the oracle enumerates them.
pub(crate) fn kind_of(description: &Description) -> Kind {
    description
        .completeness
        .map_or(Kind::Constructor, |claim| kind(claim.solutions))
}

/// The solutions that the paper promises for a problem, if any, or why the calculus does not take it.
///
/// Options that damage the calculus do not void the promise: they are there to be refuted.
pub(crate) fn promise(
    description: &Description,
    problem: &Rc<Problem>,
    options: &Options,
) -> Result<Option<Kind>, Refusal> {
    let mut intact = Options::default();
    intact.with.clone_from(&options.with);
    let program = description.admit(problem.clone(), &intact)?;
    Ok(description.covers(&program, &intact).ok().map(kind))
}

/// What the kernel has said of an answer.
pub(crate) enum Proof {
    Accepted,
    Rejected(String),
    Absent,
}

pub(crate) struct Found {
    pub answer: Computed,
    pub proof: Proof,
    /// The length of its derivation.
    pub steps: u64,
    /// How many of those steps use a program rule.
    pub narrowings: usize,
}

impl Found {
    fn new(
        subject: &mut Subject<'_>,
        certificate: &Certificate,
        proof: Proof,
        steps: u64,
    ) -> Found {
        let applications = certificate
            .derivation
            .iter()
            .flat_map(|derivation| &derivation.steps);
        let narrowings = applications.filter(|step| step.rule.is_some()).count();
        Found {
            answer: subject.computed(&certificate.claim),
            proof,
            steps,
            narrowings,
        }
    }
}

/// Looks at a goal of the search tree, and says what is wrong with it.
pub(crate) type Watch = fn(&Stepper) -> Option<String>;

/// One search.
pub(crate) struct Query<'a> {
    pub options: &'a Options,
    pub towards: Option<&'a Substitution>,
    pub max_steps: Option<u64>,
    pub max_answers: usize,
    pub watch: Option<Watch>,
}

pub(crate) struct Run {
    pub answers: Vec<Found>,
    pub status: Status,
    pub steps: u64,
    pub fired: Vec<(&'static str, u64)>,
    /// The first thing that the watch said.
    pub noticed: Option<String>,
}

/// Why there is no run.
pub(crate) enum Trouble {
    Refused(Refusal),
    /// It crashed, hung or wrote rubbish.
    Broken(String),
}

/// Says whether a search has found what it is for.
pub(crate) type Enough<'a> = &'a mut dyn FnMut(&mut Subject<'_>, &Found) -> bool;

/// A contender at work in one thread.
pub(crate) enum Runner<'a> {
    Calculus(&'a dyn Calculus),
    External(Session<'a>),
}

impl<'a> Runner<'a> {
    pub fn new(contender: Contender<'a>) -> Runner<'a> {
        match contender {
            Contender::Calculus(calculus) => Runner::Calculus(calculus),
            Contender::External(external) => Runner::External(Session::new(external)),
        }
    }

    pub fn description(&self) -> &'static Description {
        match self {
            Runner::Calculus(calculus) => calculus.description(),
            Runner::External(session) => session.description(),
        }
    }

    pub fn run(
        &mut self,
        subject: &mut Subject<'_>,
        query: &Query<'_>,
        enough: Enough<'_>,
    ) -> Result<Run, Trouble> {
        match self {
            Runner::External(session) => session.run(subject, query).map_err(Trouble::Broken),
            Runner::Calculus(calculus) => catch_unwind(AssertUnwindSafe(|| {
                search(*calculus, subject, query, enough)
            }))
            .unwrap_or_else(|panic| {
                let message = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                Err(Trouble::Broken(format!(
                    "it panicked: {}",
                    message.unwrap_or("no message")
                )))
            }),
        }
    }
}

fn search(
    calculus: &dyn Calculus,
    subject: &mut Subject<'_>,
    query: &Query<'_>,
    enough: Enough<'_>,
) -> Result<Run, Trouble> {
    let mut options = subject.options(query.options);
    options.max_steps = query.max_steps;
    options.towards = query.towards.map(|solution| subject.target(solution));
    let mut search =
        Search::new(calculus, subject.problem.clone(), &options).map_err(Trouble::Refused)?;
    let noticed = Rc::new(Cell::new(None));
    if let Some(watch) = query.watch {
        let noticed = noticed.clone();
        search.observe(move |_, stepper| noticed.set(noticed.take().or_else(|| watch(stepper))));
    }
    let mut answers = Vec::new();
    while answers.len() < query.max_answers {
        let found = match search.next() {
            Some(Ok(answer)) => {
                let proof = if answer.is_checked() {
                    Proof::Accepted
                } else {
                    Proof::Absent
                };
                Found::new(subject, answer.certificate(), proof, answer.steps())
            }
            Some(Err(fault)) => Found::new(
                subject,
                &fault.certificate,
                Proof::Rejected(fault.to_string()),
                0,
            ),
            None => break,
        };
        let is_enough = enough(subject, &found);
        answers.push(found);
        if is_enough {
            break;
        }
    }
    Ok(Run {
        answers,
        status: search.status(),
        steps: search.steps(),
        fired: search.fired().to_vec(),
        noticed: noticed.take(),
    })
}
