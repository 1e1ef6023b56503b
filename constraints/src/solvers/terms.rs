//! `terms`: unification of constructor terms without arithmetic, the CS₁ of Marin 2000, Ex. 10.

use super::{Branch, binding};
use crate::{Constraint, Expr, Head};

pub(super) fn solve(mut branch: Branch, is_late: &dyn Fn() -> bool) -> Option<Branch> {
    let mut position = 0;
    while let Some(constraint) = branch.constraints.get(position).filter(|_| !is_late()) {
        let (binders, [s, t]) = constraint.opened();
        match (s.head(), t.head()) {
            _ if constraint.any(|tree| matches!(tree.head(), Head::Op(_))) => position += 1,
            (Head::Constructor(c), Head::Constructor(d)) => {
                let pair =
                    |(s, t): (&Expr, &Expr)| Constraint::under(binders, [s.clone(), t.clone()]);
                let pairs: Vec<_> = (c == d)
                    .then(|| s.arguments().iter().zip(t.arguments()).map(pair).collect())?;
                branch.constraints.splice(position..=position, pairs);
            }
            _ => match binding(s, t)
                .or_else(|| binding(t, s))
                .filter(|_| [s, t].into_iter().any(is_construction))
            {
                Some(bindings) => {
                    branch.constraints.remove(position);
                    branch.bind(bindings);
                    position = 0;
                }
                None if is_cyclic(s, t) || is_cyclic(t, s) => return None,
                None => position += 1,
            },
        }
    }
    Some(branch)
}

fn is_construction(tree: &Expr) -> bool {
    matches!(tree.head(), Head::Constructor(_))
}

/// Whether `inner` stands in `outer` below constructors only.
fn is_cyclic(inner: &Expr, outer: &Expr) -> bool {
    is_construction(outer)
        && outer
            .arguments()
            .iter()
            .any(|below| below == inner || is_cyclic(inner, below))
}
