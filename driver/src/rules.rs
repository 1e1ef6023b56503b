//! What the driver asks of a calculus while it searches and proves.

use std::borrow::Cow;

use narrowcert_certs::Piece;
use narrowcert_constraints::Ask;
use narrowcert_kernel::Operator;

use crate::{
    Condition, Equation, EquationId, Evidence, Fold, FoldError, Goal, Program, Sign, Step, Steps,
    Store, Term,
};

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

    /// What the constraint solvers told a step, as text. The derivation records it, and a replay gets it back from
    /// [`Options::told`](crate::Options::told) in place of asking them.
    fn told(&self, _step: &Step) -> Option<String> {
        None
    }

    /// The substitution under which the derivation of a solved goal is proved.
    fn final_substitution<'g>(&self, goal: &'g Goal) -> Cow<'g, Store> {
        Cow::Borrowed(goal.store())
    }

    /// The equations of a solved goal's derivation that are left to the theory's checker. A justification proves one
    /// with [`Fold::by_obligation`].
    fn obligations(&self, _goal: &Goal) -> Vec<EquationId> {
        Vec::new()
    }

    /// Runs before the step at `position` of the derivation is justified. It is for a rule that is not sound under the
    /// final substitution, and has to change that and the proofs so far.
    fn before_justifying(
        &self,
        _fold: &mut Fold<'_>,
        _goal: &Goal,
        _position: usize,
    ) -> Result<(), FoldError> {
        Ok(())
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
