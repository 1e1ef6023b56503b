//! What a calculus is: a description, and the rules that it applies to a program.

use std::fmt;
use std::rc::Rc;

use narrowcert_certs::{Certificate, Piece, Trace};
use narrowcert_constraints::Ask;
use narrowcert_kernel::{Dialect, Logic, Operator, Problem};

use crate::fold::{Evidence, Fold, FoldError};
use crate::search::{Engine, Stepper};
use crate::{
    Condition, Equation, EquationId, Goal, Inference, Options, Program, Property, Sign, Steps, Term,
};

/// A narrowing calculus. Implement [`description`](Self::description) and [`rules`](Self::rules): search,
/// limits, traces, proofs and replay come with them.
pub trait Calculus: Sync {
    /// Its source, rules, class and claims.
    fn description(&self) -> &'static Description;

    /// Its rules for a program that has the properties that the description requires.
    fn rules(&self, program: &mut Program, options: &Options) -> Result<Box<dyn Rules>, Refusal>;

    /// Starts a search. Only an engine with data structures of its own overrides this.
    fn engine(&self, program: Program, options: &Options) -> Result<Box<dyn Engine>, Refusal> {
        Ok(crate::search::tree_search(
            Stepper::over(self, program, options)?,
            options,
        ))
    }

    /// Runs a certificate's derivation again, and if `trace` is given, records it there. The kernel must have
    /// accepted the certificate's problem.
    fn replay(
        &self,
        certificate: &Certificate,
        trace: Option<&mut Trace>,
    ) -> Result<(), crate::ReplayError> {
        crate::replay::with_rules(self, certificate, trace)
    }
}

/// The inference rules of a calculus, for one program.
pub trait Rules {
    /// The sign that an equation of the initial goal gets.
    fn sign(&self, operator: Operator) -> &'static Sign;

    /// Offers every step that the calculus allows on the selected equation.
    fn steps(&self, steps: &mut Steps<'_>);

    /// Whether the calculus's strategy may select an equation. A goal with none to select is solved, and its
    /// equations are the answer's hypotheses.
    fn selectable(&self, _goal: &Goal, _equation: EquationId) -> bool {
        true
    }

    /// The equation to select if the user does not say.
    fn select(&self, goal: &Goal) -> Option<EquationId> {
        goal.open()
            .find(|&equation| self.selectable(goal, equation))
    }

    /// The equation that stands for the goal's equation at `position`.
    fn initial(&self, _position: usize, equation: &Condition) -> Equation {
        Equation::new(
            equation.left.clone(),
            self.sign(equation.operator),
            equation.right.clone(),
        )
    }

    /// The initial goal.
    fn start(&self, program: &Program) -> Vec<Equation> {
        program
            .goal()
            .iter()
            .enumerate()
            .map(|(position, equation)| self.initial(position, equation))
            .collect()
    }

    /// The query to the constraint solvers that the steps on an equation depend on. A search turns to other goals
    /// until it has its reply, while [`steps`](Self::steps) would wait for it.
    fn awaited(&self, _goal: &Goal, _equation: EquationId) -> Option<Ask> {
        None
    }

    /// The proof of the goal's equation at `position`, from that of its [`initial`](Self::initial) form.
    fn conclude(
        &self,
        _fold: &mut Fold<'_>,
        _position: usize,
        proof: Evidence,
    ) -> Result<Evidence, FoldError> {
        Ok(proof)
    }

    /// An equation as the paper writes it.
    fn show(&self, _goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        equation.pieces().into()
    }
}

/// The solutions that a completeness claim covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solutions {
    /// Substitutions by normal forms.
    Normalised,
    /// Substitutions by constructor terms.
    Constructor,
    /// Substitutions by ground constructor terms.
    Ground,
    /// Substitutions by ground normal forms.
    GroundNormalised,
}

impl Solutions {
    /// The adjective.
    pub fn name(self) -> &'static str {
        match self {
            Solutions::Normalised => "normalised",
            Solutions::Constructor => "constructor",
            Solutions::Ground => "ground constructor",
            Solutions::GroundNormalised => "ground normalised",
        }
    }
}

/// How much the selection of equations matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selecting {
    /// The rules apply to the leftmost equation only.
    Fixed,
    /// Any equation may be selected, but only leftmost selection is complete.
    Leftmost,
    /// Any selection within the calculus's strategy is complete.
    WithinStrategy,
    /// Any selection is complete.
    Any,
}

/// What a paper claims: every solution of a kind is an instance of an answer, if the program has some properties.
#[derive(Clone, Copy, Debug)]
pub struct Completeness {
    /// The solutions covered.
    pub solutions: Solutions,
    /// What the program needs, beyond what the calculus requires.
    pub needs: &'static [Property],
    /// Where the claim is made.
    pub source: &'static str,
}

/// A value of `--with`.
#[derive(Clone, Copy, Debug)]
pub struct Extension {
    /// Its name.
    pub name: &'static str,
    /// What it does.
    pub about: &'static str,
    /// The solutions that are still covered with it, or `None` if it gives up completeness.
    pub covers: Option<Solutions>,
}

/// A calculus as data. Start from [`Description::new`] and set the fields that differ.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Description {
    /// Its name for `--calculus`.
    pub name: &'static str,
    /// What it is, in a few words.
    pub title: &'static str,
    /// Author, year and figure.
    pub source: &'static str,
    /// The terms that it reads.
    pub dialect: Dialect,
    /// The logic in which its answers are proved.
    pub logic: Logic,
    /// Its inference rules.
    pub inferences: &'static [&'static Inference],
    /// The relations that it takes in goals and conditions.
    pub operators: &'static [Operator],
    /// It refuses a problem that lacks one of these.
    pub requires: &'static [Property],
    /// What it is claimed to find, if anything.
    pub completeness: Option<Completeness>,
    /// How much the selection of equations matters.
    pub selecting: Selecting,
    /// Its own values of `--select`. The first is the default, and the one that the completeness claim is for.
    pub strategies: &'static [&'static str],
    /// The other strategies for which the completeness claim holds too.
    pub also_complete_within: &'static [&'static str],
    /// Its values of `--with`.
    pub extensions: &'static [Extension],
    /// How it differs from the printed version, which `--as-printed` runs.
    pub repairs: &'static [&'static str],
    /// Whether it is wrong on purpose, to show that the kernel and the fuzzer notice.
    pub planted: bool,
    /// Whether it takes external symbols and the connectives of a file with constraints.
    pub takes_constraints: bool,
}

impl Description {
    /// A first-order calculus for `=` that selects the leftmost equation and claims nothing.
    pub const fn new(
        name: &'static str,
        title: &'static str,
        source: &'static str,
        logic: Logic,
        inferences: &'static [&'static Inference],
    ) -> Description {
        Description {
            name,
            title,
            source,
            dialect: Dialect::FirstOrder,
            logic,
            inferences,
            operators: &[Operator::Equal],
            requires: &[],
            completeness: None,
            selecting: Selecting::Leftmost,
            strategies: &[],
            also_complete_within: &[],
            extensions: &[],
            repairs: &[],
            planted: false,
            takes_constraints: false,
        }
    }

    /// Reads a problem, or says why it or the options are not for this calculus.
    pub fn admit(&self, problem: Rc<Problem>, options: &Options) -> Result<Program, Refusal> {
        options.validate(self)?;
        let program = Program::new(problem, options);
        crate::analysis::admit(self, &program)?;
        Ok(program)
    }
}

/// Why a calculus does not take a problem or an option, or why it may miss answers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The cause, such as "rule 3 is not left-linear: X occurs twice".
    pub message: String,
    /// The positions of the rules that it names, counted from 0.
    pub rules: Vec<usize>,
    /// Whether an option is at fault, and not the problem.
    pub is_usage: bool,
}

impl Refusal {
    /// A refusal that concerns these rules.
    pub fn new(message: impl Into<String>, rules: impl IntoIterator<Item = usize>) -> Refusal {
        Refusal {
            message: message.into(),
            rules: rules.into_iter().collect(),
            is_usage: false,
        }
    }

    pub(crate) fn usage(message: String) -> Refusal {
        Refusal {
            message,
            rules: Vec::new(),
            is_usage: true,
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}
