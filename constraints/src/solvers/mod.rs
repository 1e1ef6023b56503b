//! The component solvers. Each takes its admissible part of a store and leaves the rest (Marin 2000, Def. 62).

mod abstraction;
mod decide;
mod linear;
mod matrix;
pub(crate) mod remote;
mod terms;

use std::collections::BTreeMap;

use crate::{Constraint, Expr, Head};
use narrowcert_theory::algebra::Algebra;
use narrowcert_theory::expr::Bindings;
use narrowcert_theory::judge::{Judgement, judge};

/// A solver that runs in this process. It gives `None` for a store without solutions. It may leave its work undone
/// once its second argument says that time is up.
pub(crate) type BuiltIn = fn(Branch, &dyn Fn() -> bool) -> Option<Branch>;

pub(crate) const BUILT_IN: [(&str, BuiltIn); 4] = [
    ("abs", abstraction::solve),
    ("terms", terms::solve),
    ("linear", linear::solve),
    ("decide", decide::solve),
];

/// `⟨θ, ξ⟩`, one disjunct of what a store comes to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Branch {
    /// No variable that it binds occurs in a value or a constraint.
    pub(crate) bindings: Bindings,
    pub(crate) constraints: Vec<Constraint>,
    /// The number of the next fresh variable.
    pub(crate) fresh: u32,
}

impl Branch {
    pub(crate) fn new(constraints: Vec<Constraint>) -> Branch {
        let fresh = variables(&constraints)
            .last_key_value()
            .map_or(0, |last| last.0 + 1);
        Branch {
            bindings: Bindings::new(),
            constraints,
            fresh,
        }
    }

    /// The values of the variables that are solved for. They may have new variables.
    pub fn bindings(&self) -> impl Iterator<Item = (u32, &Expr)> {
        self.bindings
            .iter()
            .map(|(&variable, value)| (variable, value))
    }

    /// What is left to solve.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Applies bindings whose values have none of their variables.
    pub(crate) fn bind(&mut self, new: Bindings) {
        for tree in self
            .bindings
            .values_mut()
            .chain(self.constraints.iter_mut().flat_map(|c| &mut c.0))
        {
            if tree.has_variable(|variable| new.contains_key(&variable)) {
                *tree = tree.substituted(&new).simplified();
            }
        }
        self.bindings.extend(new);
    }

    /// Without the constraints that the checker proves, or `None` if it refutes one.
    pub(crate) fn decided(mut self) -> Option<Branch> {
        let judgements = judge(&mut Algebra::default(), &self.constraints);
        if judgements.contains(&Judgement::False) {
            return None;
        }
        let mut judgements = judgements.into_iter();
        self.constraints
            .retain(|_| !matches!(judgements.next(), Some(Judgement::Holds(_))));
        Some(self)
    }

    pub(crate) fn is_unreadable(&self) -> bool {
        self.bindings.values().any(Expr::is_unreadable)
            || self.constraints.iter().any(Constraint::is_unreadable)
    }
}

/// Each variable, with its number of arguments.
pub(crate) fn variables(constraints: &[Constraint]) -> BTreeMap<u32, usize> {
    let mut found = BTreeMap::new();
    constraints
        .iter()
        .flat_map(|constraint| &constraint.0)
        .for_each(|side| side.variables(&mut found));
    found
}

/// The binding that makes the pattern `X(ȳ)` equal to a tree in which only the `ȳ` are loose and `X` does not occur.
fn binding(pattern: &Expr, tree: &Expr) -> Option<Bindings> {
    let &Head::Variable(variable) = pattern.head() else {
        return None;
    };
    let mut nearest_first = Vec::new();
    for argument in pattern.arguments().iter().rev() {
        let &Head::Bound(index) = argument.head() else {
            return None;
        };
        (!nearest_first.contains(&index)).then(|| nearest_first.push(index))?;
    }
    let number = |index| {
        nearest_first
            .iter()
            .position(|&y| y == index)
            .map(|number| Head::Bound(number as u16))
    };
    let body = tree.with_loose(&|index| Expr::leaf(number(index).unwrap_or(Head::Unreadable)));
    let is_solution = !body.is_unreadable() && !body.has_variable(|other| other == variable);
    is_solution.then(|| [(variable, body.abstracted(nearest_first.len() as u16))].into())
}
