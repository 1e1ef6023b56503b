//! The moves that inference rules are made of: decompose, eliminate, imitate, project and narrow.
//!
//! Each takes the [`Attempt`] of the rule that makes it, and gives `None` if it does not apply. `R` stands for the sign of
//! the selected equation. The first term is always on the side that the rule is tried on. Each move names the function of
//! [`justify`](crate::justify) that proves it.
//!
//! ```
//! use narrowcert_calculi::{Inference, Rule, justify, parts, require};
//!
//! static VARIABLE_ELIMINATION: Rule = Rule {
//!     inference: Inference::new("[v]", "X ≈ s ⇒ □ by {X ↦ s}, if X ∉ V(s)", justify::reflexivity),
//!     apply: |_, at, x, s| {
//!         let x = x.variable()?;
//!         require(!at.store.occurs(x, s))?;
//!         parts::eliminate(at, x, s)
//!     },
//! };
//! ```

pub(crate) mod lifted;
pub(crate) mod patterns;
pub(crate) mod precursors;
pub(crate) mod spines;

use narrowcert_kernel::{Head, Role, VariableId};

use crate::{Applied, Attempt, Draft, Goal, Program, Side, Sign, Steps, Term, require};

/// What stands at the root of a side: the rows and columns of a table that says which rules to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Root {
    /// A free variable.
    Flex,
    /// A defined symbol.
    Defined,
    /// A constructor or a bound variable.
    Constant,
}

impl Root {
    /// The root of a term that has no bound variable of the store there.
    pub fn of(term: &Term) -> Root {
        match term.head() {
            Head::Variable(_) => Root::Flex,
            _ if term.is_call() => Root::Defined,
            _ => Root::Constant,
        }
    }

    /// The roots of the selected equation's sides.
    pub fn of_sides(steps: &Steps<'_>) -> (Root, Root) {
        let (left, right) = steps.root_sides();
        (Root::of(left), Root::of(right))
    }
}

/// `f(s̄) R f(t̄)` becomes `s̄ R t̄`. By congruence.
pub fn decompose(at: &mut Attempt<'_, '_>, s: &Term, t: &Term) -> Applied {
    require(s.head() == t.head())?;
    let mut step = at.draft();
    step.add_pairs(at.side, s.arguments(), at.equation.sign, t.arguments());
    at.offer(step)
}

/// `X R t` is removed by `{X ↦ t}`. If `R` is strict, `t` must be a value and stay one. The rule sees to the occurs
/// check. By reflexivity.
pub fn eliminate(at: &mut Attempt<'_, '_>, x: VariableId, t: &Term) -> Applied {
    let value = at.store.resolve(t);
    let mut step = at.draft();
    if at.equation.sign.is_strict() {
        step.require_value(&value, 0);
    }
    step.bind(x, value);
    at.offer(step)
}

/// `X(s̄) R f(t̄)` becomes `H̄(s̄) R t̄` by `{X ↦ λȳ. f(H̄(ȳ))}`. At first order there are no `s̄`. By congruence.
pub fn imitate(at: &mut Attempt<'_, '_>, flex: &Term, rigid: &Term) -> Applied {
    let step = imitation(at, flex, rigid, 0)?;
    at.offer(step)
}

/// The step of [`imitate`], not yet offered. Its equations start in `state`.
pub fn imitation<'a>(
    at: &Attempt<'_, 'a>,
    flex: &Term,
    rigid: &Term,
    state: u32,
) -> Option<Draft<'a>> {
    let x = flex.variable()?;
    let f = rigid.symbol()?;
    let mut step = at.draft();
    let imitated = step
        .bind_partially(x, Head::Symbol(f))
        .beta(flex.arguments());
    for (s, t) in imitated.arguments().iter().zip(rigid.arguments()) {
        step.add(at.child(s, t).in_state(state));
    }
    Some(step)
}

/// `X(s̄) R t` becomes `sᵢ(H̄(s̄)) R t` by `{X ↦ λȳ. yᵢ(H̄(ȳ))}`, for each `yᵢ` of the right type. By identity.
pub fn project(at: &mut Attempt<'_, '_>, flex: &Term, t: &Term) -> Applied {
    let x = flex.variable()?;
    let is_wide = flex.arguments().len() > MANY_ARGUMENTS;
    for head in projections(at.goal, x) {
        let mut step = at.draft();
        if is_wide && clashes(at.program, flex, head, t) {
            // It keeps its number among the choices, which a derivation records.
            at.offer(step.pruned(true));
            continue;
        }
        let projected = step.bind_partially(x, head).beta(flex.arguments());
        step.add(at.child(&projected, t));
        at.offer(step);
    }
    Some(())
}

/// Each projection is as large as the arguments are many. Past this many, those that clash at once are not built.
const MANY_ARGUMENTS: usize = 16;

/// Whether the argument that a projection picks is a bound variable, and `t` starts with a constructor or another.
fn clashes(program: &Program, flex: &Term, projection: Head, t: &Term) -> bool {
    let Head::Bound(index, _) = projection else {
        return false;
    };
    let Some(picked) = flex.arguments().iter().rev().nth(index.into()) else {
        return false;
    };
    let is_rigid = match t.head() {
        Head::Symbol(symbol) => program.symbol(symbol).role == Role::Constructor,
        head => matches!(head, Head::Bound(..)),
    };
    is_rigid && matches!(picked.head(), Head::Bound(..)) && picked.head() != t.head()
}

/// The bound variables `yᵢ` that a variable may be projected to: those that have its result type.
pub(crate) fn projections(goal: &Goal, x: VariableId) -> impl Iterator<Item = Head> {
    let (binders, sort) = goal.program().split(goal.store().ty(x));
    let indices = (0..binders.len() as u16).rev();
    indices
        .zip(binders)
        .filter(move |&(_, ty)| goal.program().sort(ty) == sort)
        .map(|(index, ty)| Head::Bound(index, ty))
}

/// `f(s̄) R t` becomes `s̄ passing l̄, c, r R t`, for each rule `f(l̄) → r ⇐ c`. The conditions get the sign `R`. By
/// narrowing.
pub fn narrow(at: &mut Attempt<'_, '_>, call: &Term, t: &Term, passing: &'static Sign) -> Applied {
    for &rule in defining_rules(at.program, call) {
        let mut step = at.draft();
        let (l, r, conditions) = step.variant(rule);
        step.add_pairs(Side::Left, call.arguments(), passing, l.arguments());
        for condition in conditions {
            step.add(
                at.equation
                    .child(&condition.left, at.equation.sign, &condition.right),
            );
        }
        step.add(at.child(&r, t));
        at.offer(step);
    }
    Some(())
}

/// The positions of the program rules for the symbol at the root of a term.
pub fn defining_rules<'a>(program: &'a Program, term: &Term) -> &'a [u32] {
    term.symbol().map_or(&[], |f| program.rules_for(f))
}
