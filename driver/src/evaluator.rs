//! An engine that runs a program on data structures of its own, and so has no goals and no steps to offer.

use narrowcert_certs::{Certificate, Trace};

use crate::{Calculus, Description, Engine, Options, Program, Refusal, ReplayError, Rules};

/// A way to find and prove answers that is not a set of inference rules. [`Standalone`] lets it stand wherever a
/// calculus does.
pub trait Evaluator: Sync {
    /// Its class and claims. The inferences only name what it counts as steps: see
    /// [`Inference::counted`](crate::Inference::counted).
    fn description(&self) -> &'static Description;

    /// Starts a search, on a program that has the properties that the description requires.
    fn start(&self, program: Program, options: &Options) -> Result<Box<dyn Engine>, Refusal>;

    /// Runs a certificate's derivation again, and if `trace` is given, records it there.
    fn replay(
        &self,
        certificate: &Certificate,
        trace: Option<&mut Trace>,
    ) -> Result<(), ReplayError>;
}

/// An [`Evaluator`] as a [`Calculus`].
pub struct Standalone<E> {
    /// The evaluator.
    pub evaluator: E,
    /// What a user is told who asks to step through its goals.
    pub no_stepping: &'static str,
}

impl<E: Evaluator> Calculus for Standalone<E> {
    fn description(&self) -> &'static Description {
        self.evaluator.description()
    }

    fn rules(&self, _: &mut Program, _: &Options) -> Result<Box<dyn Rules>, Refusal> {
        Err(Refusal::usage(self.no_stepping.to_owned()))
    }

    fn engine(&self, program: Program, options: &Options) -> Result<Box<dyn Engine>, Refusal> {
        self.evaluator.start(program, options)
    }

    fn replay(
        &self,
        certificate: &Certificate,
        trace: Option<&mut Trace>,
    ) -> Result<(), ReplayError> {
        self.evaluator.replay(certificate, trace)
    }
}
