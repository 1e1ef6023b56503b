//! `abs`, the variable abstraction solver (Marin 2000, Def. 65), for two signatures: constructors, and arithmetic.

use super::Branch;
use crate::{Constraint, Expr, Head};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Signature {
    Terms,
    Arithmetic,
}

/// Variables and constants belong to both.
fn signature(tree: &Expr) -> Option<Signature> {
    match tree.head() {
        Head::Constructor(_) if !tree.arguments().is_empty() => Some(Signature::Terms),
        Head::Op(_) => Some(Signature::Arithmetic),
        _ => None,
    }
}

/// `s[u] ≃ t` becomes `s[X(ȳ)] ≃ t` and `λȳ. X(ȳ) ≈ λȳ. u`, for each alien `u`.
pub(super) fn solve(mut branch: Branch, _: &dyn Fn() -> bool) -> Option<Branch> {
    for constraint in std::mem::take(&mut branch.constraints) {
        let position = branch.constraints.len();
        let pure = constraint.map(|side| purified(side, None, 0, &mut branch));
        branch.constraints.insert(position, pure);
    }
    Some(branch)
}

fn purified(tree: &Expr, around: Option<Signature>, binders: u16, branch: &mut Branch) -> Expr {
    let own = signature(tree);
    if own.zip(around).is_some_and(|(own, around)| own != around) {
        let variable = Expr::pattern(branch.fresh, binders);
        branch.fresh += 1;
        branch
            .constraints
            .push(Constraint::under(binders, [variable.clone(), tree.clone()]));
        return variable;
    }
    let binders = binders + u16::from(*tree.head() == Head::Lambda);
    tree.map(|argument| purified(argument, own.or(around), binders, branch))
}
