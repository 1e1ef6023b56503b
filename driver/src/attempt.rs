//! A rule as one item, and the attempt to apply it to the selected equation.

use crate::{
    Draft, Equation, EquationId, Goal, Inference, OwnedInference, Program, Side, Steps, Store, Term,
};

/// An inference rule in full: its label, statement and justification, and its side conditions and action.
///
/// `C` is what the rule needs to know of its calculus, such as whether that runs as printed.
pub struct Rule<C = ()> {
    /// The label, the statement and the justification.
    pub inference: Inference,
    /// Offers the rule's steps, unless a side condition fails. It gets the calculus, the attempt, the side of the
    /// equation that the rule is tried on, and the other side. Neither side has a bound variable at its root.
    pub apply: fn(&C, &mut Attempt<'_, '_>, &Term, &Term) -> Applied,
}

/// `None` if a side condition fails, so that a rule can state each with `?`.
pub type Applied = Option<()>;

/// A side condition: `require(holds)?;`.
pub fn require(holds: bool) -> Applied {
    holds.then_some(())
}

/// One rule being tried on one side of the selected equation.
pub struct Attempt<'s, 'a> {
    /// The goal.
    pub goal: &'a Goal,
    /// The goal's program.
    pub program: &'a Program,
    /// The goal's variables and their values.
    pub store: &'a Store,
    /// The selected equation.
    pub equation: &'a Equation,
    /// Its number.
    pub selected: EquationId,
    /// The side that the rule is tried on.
    pub side: Side,
    inference: OwnedInference,
    steps: &'s mut Steps<'a>,
}

impl<'a> Steps<'a> {
    /// Tries a rule on a side, and says whether it has offered a step. A rule that is symmetric is tried on the left.
    pub fn try_rule<C>(&mut self, rule: &'static Rule<C>, calculus: &C, side: Side) -> bool {
        self.attempt((&rule.inference).into(), side, |at, near, far| {
            (rule.apply)(calculus, at, near, far)
        })
    }

    /// Tries each rule on its side, in order. This is one cell of a paper's table of which rules to try.
    pub fn try_all<C>(&mut self, cell: &[(&'static Rule<C>, Side)], calculus: &C) {
        for &(rule, side) in cell {
            self.try_rule(rule, calculus, side);
        }
    }

    /// The same, but only until a rule offers a step. It says whether one has.
    pub fn try_first<C>(&mut self, cell: &[(&'static Rule<C>, Side)], calculus: &C) -> bool {
        cell.iter()
            .any(|&(rule, side)| self.try_rule(rule, calculus, side))
    }

    /// [`try_rule`](Self::try_rule), for a rule that is made at run time.
    pub fn attempt(
        &mut self,
        inference: OwnedInference,
        side: Side,
        apply: impl FnOnce(&mut Attempt<'_, 'a>, &Term, &Term) -> Applied,
    ) -> bool {
        let before = self.count();
        // The attempt borrows all of `self`, so the sides are taken out meanwhile.
        let sides = self
            .sides
            .take()
            .unwrap_or_else(|| self.goal.sides(self.selected));
        let (near, far) = side.first((&sides.0, &sides.1));
        let mut attempt = Attempt {
            goal: self.goal,
            program: self.goal.program(),
            store: self.goal.store(),
            equation: self.equation,
            selected: self.selected,
            side,
            inference,
            steps: self,
        };
        apply(&mut attempt, near, far);
        self.sides = sides.into();
        self.count() > before
    }
}

impl<'a> Attempt<'_, 'a> {
    /// Begins a step of this rule on this side, which so far only removes the selected equation.
    pub fn draft(&self) -> Draft<'a> {
        self.steps.draft_owned(self.inference.clone()).on(self.side)
    }

    /// Offers a step. See [`Steps::offer`].
    pub fn offer(&mut self, step: Draft<'_>) -> Applied {
        self.steps.offer(step);
        Some(())
    }

    /// Offers the step that only removes the selected equation.
    pub fn remove(&mut self) -> Applied {
        self.offer(self.draft())
    }

    /// Offers the step that ends the branch.
    pub fn fail(&mut self) -> Applied {
        self.offer(self.draft().failing())
    }

    /// The selected equation's descendant with `near` on this side and `far` on the other.
    pub fn child(&self, near: &Term, far: &Term) -> Equation {
        self.equation.child_from(self.side, near, far)
    }

    /// The sides of the selected equation as they were made, this side's first.
    pub fn unresolved(&self) -> (&'a Term, &'a Term) {
        self.side.first((&self.equation.left, &self.equation.right))
    }

    /// Whether this side may be rewritten: of an oriented equation, only the left may.
    pub fn may_rewrite(&self) -> bool {
        self.side == Side::Left || !self.equation.sign.is_oriented()
    }

    /// How many steps all the rules have offered on the equation so far.
    pub fn offered(&self) -> usize {
        self.steps.count()
    }

    /// See [`Steps::leave_out_the_rest`].
    pub fn leave_out_the_rest(&mut self) {
        self.steps.leave_out_the_rest();
    }
}
