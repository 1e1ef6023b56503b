//! What is under test: a calculus, or another program.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;

use narrowcert_calculi::{
    Calculus, Description, Options, OwnedDescription, Refusal, Search, Status, Stepper,
};
use narrowcert_certs::Certificate;
use narrowcert_constraints::Finding;

use crate::Subject;
use crate::external::{External, Session};
use crate::oracle::{Computed, Substitution};

/// What is tested.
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
    pub fn owned_description(&self) -> Arc<OwnedDescription> {
        match self {
            Contender::Calculus(calculus) => calculus.owned_description(),
            Contender::External(external) => Arc::new(external.description().into()),
        }
    }

    /// The same as static text, which is a placeholder for a calculus that was made at run time.
    pub fn description(&self) -> &'static Description {
        match self {
            Contender::Calculus(calculus) => calculus.description(),
            Contender::External(external) => external.description(),
        }
    }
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
        Found {
            answer: subject.computed(&certificate.claim),
            proof,
            steps,
            narrowings: narrowings(certificate),
        }
    }
}

/// How many steps of a certificate's derivation use a program rule.
pub(crate) fn narrowings(certificate: &Certificate) -> usize {
    let steps = certificate.derivation.iter().flat_map(|it| &it.steps);
    steps.filter(|step| step.rule.is_some()).count()
}

/// Runs code of the contender's, and takes a panic for a finding.
pub(crate) fn guarded<T>(run: impl FnOnce() -> Result<T, Trouble>) -> Result<T, Trouble> {
    catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| {
        let message = match panic.downcast_ref::<String>() {
            Some(message) => message.as_str(),
            None => panic
                .downcast_ref::<&str>()
                .copied()
                .unwrap_or("no message"),
        };
        Err(Trouble::Broken(format!("it panicked: {message}")))
    })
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
    pub fired: Vec<(String, u64)>,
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

    pub fn description(&self) -> Arc<OwnedDescription> {
        match self {
            Runner::Calculus(calculus) => calculus.owned_description(),
            Runner::External(session) => Arc::new(session.description().into()),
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
            Runner::Calculus(calculus) => guarded(|| search(*calculus, subject, query, enough)),
        }
    }
}

/// How often each rule has been applied.
pub(crate) fn fired(search: &Search) -> Vec<(String, u64)> {
    let counts = search.all_fired();
    counts
        .map(|(label, count)| (label.to_owned(), count))
        .collect()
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
                let mut found = Found::new(subject, answer.certificate(), proof, answer.steps());
                // An obligation that the theory has proved is no part of the answer.
                let mut findings = answer.findings().iter();
                found
                    .answer
                    .residual
                    .retain(|_| findings.next() != Some(&Finding::Proved));
                found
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
        fired: fired(&search),
        noticed: noticed.take(),
    })
}
