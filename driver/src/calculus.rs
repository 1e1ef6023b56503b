//! What a calculus is: a description, and the rules that it applies to a program. One that is written in Rust implements
//! [`Calculus`]. One that is made at run time is an [`OwnedCalculus`], as which the others can be had too.

use std::rc::Rc;
use std::sync::Arc;

use narrowcert_certs::{Certificate, Trace};
use narrowcert_kernel::{Logic, Problem};

use crate::search::tree_search;
use crate::{
    Description, Engine, Options, OwnedDescription, Program, Refusal, ReplayError, Rules, Search,
    Stepper,
};

/// A narrowing calculus. Implement [`description`](Self::description) and [`rules`](Self::rules): search,
/// limits, traces, proofs and replay come with them.
pub trait Calculus: Sync {
    /// Its source, rules, class and claims.
    fn description(&self) -> &'static Description;

    /// The same with its text owned. For an [`OwnedCalculus`] only this one is the true description.
    fn owned_description(&self) -> Arc<OwnedDescription> {
        Arc::new(self.description().into())
    }

    /// Its rules for a program that has the properties that the description requires.
    fn rules(&self, program: &mut Program, options: &Options) -> Result<Box<dyn Rules>, Refusal>;

    /// Starts a search. Only an engine with data structures of its own overrides this.
    fn engine(&self, mut program: Program, options: &Options) -> Result<Box<dyn Engine>, Refusal> {
        let rules = self.rules(&mut program, options)?;
        let description = self.owned_description();
        Ok(tree_search(
            Stepper::over(description, rules, program, options),
            options,
        ))
    }

    /// Runs a certificate's derivation again, and if `trace` is given, records it there. The kernel must have
    /// accepted the certificate's problem.
    fn replay(
        &self,
        certificate: &Certificate,
        trace: Option<&mut Trace>,
    ) -> Result<(), ReplayError> {
        let description = self.owned_description();
        crate::replay::with_rules(
            description,
            |program, options| self.rules(program, options),
            certificate,
            trace,
        )
    }
}

impl Search {
    /// Prepares the search, unless the calculus does not take the problem or the options. The clock starts now.
    pub fn new(
        calculus: &dyn Calculus,
        problem: Rc<Problem>,
        options: &Options,
    ) -> Result<Search, Refusal> {
        let description = calculus.owned_description();
        Search::start(&description, problem, options, |program, options| {
            calculus.engine(program, options)
        })
    }
}

impl Stepper {
    /// Starts at the problem's goal.
    pub fn new(
        calculus: &dyn Calculus,
        problem: Rc<Problem>,
        options: &Options,
    ) -> Result<Stepper, Refusal> {
        let description = calculus.owned_description();
        Stepper::start(description, problem, options, |program, options| {
            calculus.rules(program, options)
        })
    }
}

/// A calculus that is either a static [`Calculus`] or made at run time. Cloning is cheap.
#[derive(Clone)]
pub struct OwnedCalculus {
    description: Arc<OwnedDescription>,
    body: Body,
}

type MakeRules = dyn Fn(&mut Program, &Options) -> Result<Box<dyn Rules>, Refusal> + Send + Sync;

#[derive(Clone)]
enum Body {
    Static(&'static dyn Calculus),
    Made(Arc<MakeRules>),
}

impl OwnedCalculus {
    /// A calculus made at run time. `rules` does what [`Calculus::rules`] does.
    pub fn new(
        description: OwnedDescription,
        rules: impl Fn(&mut Program, &Options) -> Result<Box<dyn Rules>, Refusal>
        + Send
        + Sync
        + 'static,
    ) -> OwnedCalculus {
        OwnedCalculus {
            description: Arc::new(description),
            body: Body::Made(Arc::new(rules)),
        }
    }

    /// Its source, rules, class and claims.
    pub fn description(&self) -> &OwnedDescription {
        &self.description
    }

    /// The static calculus, unless it was made at run time.
    pub fn as_static(&self) -> Option<&'static dyn Calculus> {
        match self.body {
            Body::Static(calculus) => Some(calculus),
            Body::Made(_) => None,
        }
    }

    /// See [`Search::new`].
    pub fn search(&self, problem: Rc<Problem>, options: &Options) -> Result<Search, Refusal> {
        Search::start(&self.description, problem, options, |program, options| {
            self.engine(program, options)
        })
    }

    /// See [`Stepper::new`].
    pub fn stepper(&self, problem: Rc<Problem>, options: &Options) -> Result<Stepper, Refusal> {
        Stepper::start(
            self.description.clone(),
            problem,
            options,
            |program, options| self.rules(program, options),
        )
    }

    /// See [`Calculus::replay`].
    pub fn replay(
        &self,
        certificate: &Certificate,
        trace: Option<&mut Trace>,
    ) -> Result<(), ReplayError> {
        match &self.body {
            Body::Static(calculus) => calculus.replay(certificate, trace),
            Body::Made(rules) => {
                crate::replay::with_rules(self.description.clone(), &**rules, certificate, trace)
            }
        }
    }
}

/// What stands for the static description of a calculus that has none.
pub(crate) static MADE_AT_RUN_TIME: Description = Description::new(
    "?",
    "a calculus that was made at run time",
    "",
    Logic::Conversion,
    &[],
);

impl Calculus for OwnedCalculus {
    /// A placeholder, if the calculus was made at run time.
    fn description(&self) -> &'static Description {
        self.as_static()
            .map_or(&MADE_AT_RUN_TIME, Calculus::description)
    }

    fn owned_description(&self) -> Arc<OwnedDescription> {
        self.description.clone()
    }

    fn replay(
        &self,
        certificate: &Certificate,
        trace: Option<&mut Trace>,
    ) -> Result<(), ReplayError> {
        OwnedCalculus::replay(self, certificate, trace)
    }

    fn rules(&self, program: &mut Program, options: &Options) -> Result<Box<dyn Rules>, Refusal> {
        match &self.body {
            Body::Static(calculus) => calculus.rules(program, options),
            Body::Made(rules) => rules(program, options),
        }
    }

    fn engine(&self, mut program: Program, options: &Options) -> Result<Box<dyn Engine>, Refusal> {
        if let Body::Static(calculus) = self.body {
            return calculus.engine(program, options);
        }
        let rules = self.rules(&mut program, options)?;
        Ok(tree_search(
            Stepper::over(self.description.clone(), rules, program, options),
            options,
        ))
    }
}

impl From<&'static dyn Calculus> for OwnedCalculus {
    fn from(calculus: &'static dyn Calculus) -> OwnedCalculus {
        OwnedCalculus {
            description: calculus.owned_description(),
            body: Body::Static(calculus),
        }
    }
}
