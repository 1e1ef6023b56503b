//! Moves on Miller's patterns: flexible terms whose arguments are distinct bound variables.

use narrowcert_kernel::{Head, TypeId, VariableId};

use crate::{Attempt, Draft, Program, Store, Term};

/// Whether both flexible sides are patterns.
pub(crate) fn are_patterns(store: &Store, s: &Term, t: &Term) -> bool {
    store.pattern_arguments(s).is_some() && store.pattern_arguments(t).is_some()
}

/// `X(ȳ) R Y(z̄)` is removed by binding both variables to a fresh `H` over the arguments that they share. If `X` is `Y`,
/// those are the arguments that agree. The step, not yet offered, comes with the value of `X`. By reflexivity.
pub(crate) fn unify<'a>(at: &Attempt<'_, 'a>, s: &Term, t: &Term) -> Option<(Draft<'a>, Term)> {
    let x = s.variable()?;
    let y = t.variable()?;
    let ys = at.store.pattern_arguments(s)?;
    let zs = at.store.pattern_arguments(t)?;
    // The positions of the shared arguments on each side.
    let mut in_s = Vec::new();
    let mut in_t = Vec::new();
    for (i, argument) in ys.iter().enumerate() {
        if let Some(j) = zs.iter().position(|z| z == argument)
            && (x != y || i == j)
        {
            in_s.push(i);
            in_t.push(j);
        }
    }

    let mut step = at.draft();
    let (binders, sort) = at.program.split(at.store.ty(x));
    let shared: Vec<TypeId> = in_s.iter().map(|&i| binders[i]).collect();
    let h = Head::Variable(step.variable(at.program.arrow(&shared, sort), None));
    let value = |variable: VariableId, positions: &[usize]| {
        let (binders, _) = at.program.split(at.store.ty(variable));
        let variables = at.program.bound_variables(&binders);
        let arguments = positions.iter().map(|&i| variables[i].clone());
        at.program.term(h, arguments).abstracted(&binders)
    };
    let for_x = value(x, &in_s);
    step.bind(x, for_x.clone());
    if x != y {
        step.bind(y, value(y, &in_t));
    }
    Some((step, for_x))
}

/// The value of `X` that makes the pattern `X(ȳ)` equal to a resolved term, if that needs only the variables `ȳ`.
pub(crate) fn solution_for(
    program: &Program,
    store: &Store,
    pattern: &Term,
    term: &Term,
) -> Option<Term> {
    let (binders, _) = program.split(store.ty(pattern.variable()?));
    let indices = store.pattern_arguments(pattern)?;
    if pattern.passes_on(binders.len()) && usize::from(term.loose()) <= binders.len() {
        return Some(term.abstracted(&binders));
    }
    let number = |index: u16| Some(indices.iter().rev().position(|&y| y == index)? as u16);
    Some(term.renumbered(&number)?.abstracted(&binders))
}
