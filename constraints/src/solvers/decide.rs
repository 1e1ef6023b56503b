//! `decide`: it drops the constraints that the checker proves, and fails on one that the checker refutes or on
//! linear inequalities that contradict each other.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::{Branch, binding};
use crate::{Constraint, Expr};
use narrowcert_theory::algebra::Algebra;
use narrowcert_theory::polynomial::{Monomial, Polynomial};
use narrowcert_theory::sign::Signs;

/// Fourier–Motzkin elimination gives up on more inequalities than this.
const INEQUALITIES: usize = 1000;

pub(super) fn solve(branch: Branch, _: &dyn Fn() -> bool) -> Option<Branch> {
    let mut branch = branch.decided()?;
    for position in 0..branch.constraints.len() {
        let (binders, [s, t]) = branch.constraints[position].opened();
        let (comparison, other) = if s.is_comparison() { (s, t) } else { (t, s) };
        if comparison.is_comparison()
            && let Ok(Some(value)) =
                Algebra::default().equal([comparison, &Expr::truth(true)], binders, &mut vec![])
            && let Some(bindings) = binding(other, &Expr::truth(value))
        {
            branch.bind(bindings);
        }
    }
    (!is_contradictory(&branch.constraints)).then_some(branch)
}

/// Fourier–Motzkin elimination, with each monomial as a variable of its own.
fn is_contradictory(constraints: &[Constraint]) -> bool {
    let mut algebra = Algebra::default();
    let mut open = Vec::new();
    for constraint in constraints
        .iter()
        .filter(|constraint| constraint.0.iter().any(Expr::is_comparison))
    {
        let _ = algebra.equal(constraint.0.each_ref(), 0, &mut open);
    }
    open.retain(|(form, signs)| form.denominator.is_empty() && *signs != Signs::NONZERO);
    // Each says that a polynomial is at least 0, and whether it is more.
    let mut rows: Vec<(Polynomial, bool)> = Vec::new();
    for (form, signs) in open {
        let form = if signs.excludes(Signs::POSITIVE) {
            form.negated()
        } else {
            form
        };
        rows.push((form.numerator, signs.excludes(Signs::ZERO)));
    }
    let leading = |row: &(Polynomial, bool)| {
        row.0
            .0
            .keys()
            .rfind(|monomial| !monomial.0.is_empty())
            .cloned()
    };
    while let Some(variable) = rows.iter().find_map(leading) {
        let [mut lower, mut upper, mut others] = [const { Vec::new() }; 3];
        for (polynomial, is_strict) in rows {
            let Some(coefficient) = polynomial.0.get(&variable) else {
                others.push((polynomial, is_strict));
                continue;
            };
            let unit = polynomial.scaled(
                &Monomial::default(),
                &(RBig::ONE / coefficient.clone().abs()),
            );
            if *coefficient > RBig::ZERO {
                &mut lower
            } else {
                &mut upper
            }
            .push((unit, is_strict));
        }
        if others.len() + lower.len() * upper.len() > INEQUALITIES {
            return false;
        }
        for (below, above) in lower
            .iter()
            .flat_map(|below| upper.iter().map(move |above| (below, above)))
        {
            let mut sum = below.0.clone();
            sum.add(above.0.clone());
            others.push((sum, below.1 || above.1));
        }
        rows = others;
    }
    rows.iter()
        .any(|(rest, is_strict)| rest.leads_negative() || (*is_strict && rest.0.is_empty()))
}
