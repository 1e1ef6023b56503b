//! What the kernel answers.

use std::fmt;

use crate::print::print;
use crate::show::Show;
use crate::{Claim, Equation, Logic, Part, Reason, StepId, TermId};

/// Evidence that [`check`](crate::check) accepted a claim. Its texts come from the trusted printer.
#[derive(Clone, Copy, Debug)]
pub struct Verdict<'a> {
    pub(crate) claim: &'a Claim,
    pub(crate) proof_steps: usize,
    pub(crate) strict: bool,
    pub(crate) conditional: bool,
}

impl<'a> Verdict<'a> {
    /// What was proved.
    pub fn claim(&self) -> &'a Claim {
        self.claim
    }

    /// The logic in which the claim holds.
    pub fn logic(&self) -> Logic {
        self.claim.logic
    }

    /// The equations of the goal. Between them stand the other parts of its shape, if it has one.
    pub fn goal(&self) -> Vec<String> {
        let problem = &self.claim.problem;
        let mut equations = problem.goal.iter().map(|equation| self.equation(equation));
        let mut texts = Vec::new();
        for part in &problem.shape {
            match part {
                Part::Equation => texts.extend(equations.next()),
                connective => texts.push(connective.text().to_owned()),
            }
        }
        texts.extend(equations);
        texts
    }

    /// Each variable that the answer binds, and its value.
    pub fn answer(&self) -> Vec<(String, String)> {
        let problem = &self.claim.problem;
        self.claim
            .answer
            .iter()
            .map(|(name, value)| (name.show(problem), print(problem, *value)))
            .collect()
    }

    /// The equations that the proof may assume.
    pub fn hypotheses(&self) -> Vec<String> {
        self.claim
            .hypotheses
            .iter()
            .map(|hypothesis| self.equation(&hypothesis.equation))
            .collect()
    }

    /// A term of the claim's table, cut if it is long.
    pub fn term(&self, term: TermId) -> String {
        term.show(&self.claim.problem)
    }

    /// The number of steps checked.
    pub fn proof_steps(&self) -> usize {
        self.proof_steps
    }

    /// Whether the claim rests on strictness or on a theory, and so may fail where a call is put for a
    /// variable of its answer.
    pub fn is_strict(&self) -> bool {
        self.strict
    }

    /// Whether work remains for a theory: obligations to discharge, or terms to give a value. See
    /// [`check_modulo_theory`](crate::check_modulo_theory).
    pub fn is_conditional(&self) -> bool {
        self.conditional
    }

    fn equation(&self, equation: &Equation) -> String {
        let left = print(&self.claim.problem, equation.left);
        let right = print(&self.claim.problem, equation.right);
        format!("{left} {} {right}", equation.operator.symbol())
    }
}

/// Where a side condition failed. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The types, the signature, the answer or the hypotheses.
    Claim,
    /// An entry of the table of terms.
    Term(TermId),
    /// A rule of the program.
    Rule(usize),
    /// A step of the proof.
    Step(StepId),
    /// An equation of the goal.
    Goal(usize),
    /// A decision tree, by its position among those of a run or a tree of runs.
    DecisionTree(usize),
    /// The replay of a run or a tree of runs.
    Run,
    /// A model, or a proof by determinism.
    Refutation,
}

/// The first side condition that failed, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub(crate) place: Place,
    pub(crate) reason: Reason,
    pub(crate) message: String,
}

impl Rejection {
    /// Where the fault is.
    pub fn place(&self) -> Place {
        self.place
    }

    /// The step at fault, if the fault is in a step.
    pub fn step(&self) -> Option<StepId> {
        if let Place::Step(step) = self.place {
            Some(step)
        } else {
            None
        }
    }

    /// The side condition.
    pub fn reason(&self) -> &Reason {
        &self.reason
    }

    /// The reason in words, with its terms printed.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Place::Claim => write!(f, "claim: {}", self.message),
            Place::Term(term) => write!(f, "term {}: {}", term.0, self.message),
            Place::Rule(rule) => write!(f, "rule {rule}: {}", self.message),
            Place::Step(step) => write!(f, "step {}: {}", step.0, self.message),
            Place::Goal(equation) => write!(f, "goal equation {equation}: {}", self.message),
            Place::DecisionTree(tree) => write!(f, "decision tree {tree}: {}", self.message),
            Place::Run => write!(f, "run: {}", self.message),
            Place::Refutation => write!(f, "refutation: {}", self.message),
        }
    }
}

impl std::error::Error for Rejection {}
