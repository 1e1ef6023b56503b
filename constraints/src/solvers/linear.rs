//! `linear`: it eliminates each unknown number or function in which some equation is linear.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::{Branch, binding, matrix};
use crate::{Constraint, Expr, Head};
use narrowcert_theory::algebra::{Algebra, Atom, Fraction, is_bound};
use narrowcert_theory::expr::Bindings;
use narrowcert_theory::polynomial::{AtomId, Monomial, Polynomial};
use narrowcert_theory::sign::Signs;

/// From this many equations with rational coefficients on, they are solved at once.
const MATRIX: usize = 8;

/// That a polynomial is 0 under some binders.
#[derive(Clone)]
pub(super) struct Equation {
    /// Its position in the store.
    pub position: usize,
    pub binders: u16,
    pub polynomial: Polynomial,
}

pub(super) fn is_unknown(atom: &Atom) -> bool {
    matches!(atom, Atom::Free(Head::Variable(_), _))
}

impl Equation {
    /// The constraint at a position as an equation, if its sides are numbers.
    pub fn of(algebra: &mut Algebra, position: usize, constraint: &Constraint) -> Option<Equation> {
        let (binders, sides) = constraint.opened();
        algebra.refresh();
        Some(Equation {
            position,
            binders,
            polynomial: algebra.difference(sides, binders).ok()?.numerator,
        })
    }
}

/// The unknown number that a monomial is.
fn as_unknown(algebra: &Algebra, monomial: &Monomial) -> Option<u32> {
    let [(atom, exponent)] = &monomial.0[..] else {
        return None;
    };
    let Atom::Free(Head::Variable(variable), arguments) = algebra.atom(*atom) else {
        return None;
    };
    (exponent.is_one() && arguments.is_empty()).then_some(*variable)
}

/// Whether a monomial has neither an unknown nor a bound variable.
fn is_known(algebra: &Algebra, monomial: &Monomial) -> bool {
    let varies = |atom: &Atom| is_unknown(atom) || is_bound(atom);
    !monomial
        .0
        .iter()
        .any(|(atom, _)| algebra.has(*atom, varies))
}

pub(super) fn solve(mut branch: Branch, is_late: &dyn Fn() -> bool) -> Option<Branch> {
    let mut algebra = Algebra::default();
    let mut known = FxHashMap::<Constraint, Option<Equation>>::default();
    while !is_late() {
        let mut equations = Vec::new();
        for (position, constraint) in branch.constraints.iter().enumerate() {
            let equation = known
                .entry(constraint.clone())
                .or_insert_with(|| Equation::of(&mut algebra, position, constraint));
            equations.extend(equation.clone().map(|equation| Equation {
                position,
                ..equation
            }));
        }
        let mut solved = Vec::new();
        for equation in &equations {
            let constant = equation.polynomial.as_constant();
            constant.map_or(Some(()), |constant| {
                constant.is_zero().then(|| solved.push(equation.position))
            })?;
        }
        let mut bindings = at_once(&mut algebra, &equations, &mut solved, is_late);
        if bindings.is_empty() {
            bindings = eliminate(&mut algebra, &equations, &mut solved).unwrap_or_default();
        }
        if solved.is_empty()
            && let Some((position, parts)) = equations.iter().find_map(|equation| {
                Some((
                    equation.position,
                    coefficients(&branch.constraints[equation.position])?,
                ))
            })
        {
            solved.push(position);
            branch.constraints.extend(parts);
        }
        if solved.is_empty() {
            break;
        }
        solved.sort_unstable();
        solved
            .into_iter()
            .rev()
            .for_each(|position| drop(branch.constraints.remove(position)));
        branch.bind(bindings);
    }
    Some(branch)
}

/// Solves the equations that are linear in unknown numbers and have rational coefficients, if there are many.
fn at_once(
    algebra: &mut Algebra,
    all: &[Equation],
    solved: &mut Vec<usize>,
    is_late: &dyn Fn() -> bool,
) -> Bindings {
    let fits = |monomial| as_unknown(algebra, monomial).is_some() || is_known(algebra, monomial);
    let equations: Vec<&Equation> = all
        .iter()
        .filter(|equation| equation.polynomial.0.keys().all(fits))
        .collect();
    if equations.len() < MATRIX {
        return Bindings::new();
    }
    // The newest unknowns come first, and what is no unknown comes last.
    let monomials: BTreeSet<&Monomial> = equations
        .iter()
        .flat_map(|equation| equation.polynomial.0.keys())
        .collect();
    let mut columns: Vec<_> = monomials
        .into_iter()
        .map(|monomial| (as_unknown(algebra, monomial), monomial))
        .collect();
    columns.sort_by_key(|column| Reverse(column.0));
    let numbers: FxHashMap<&Monomial, usize> =
        columns.iter().map(|column| column.1).zip(0..).collect();
    let row = |equation: &&Equation| {
        let scale = if equation.polynomial.0.is_empty() {
            RBig::ONE
        } else {
            equation.polynomial.content()
        };
        equation
            .polynomial
            .0
            .iter()
            .map(|(monomial, c)| (numbers[monomial], (c / &scale).into_parts().0))
            .collect()
    };
    let rows: Vec<matrix::Row> = equations.iter().map(row).collect();
    let unknowns = columns.partition_point(|column| column.0.is_some());
    let mut bindings = Bindings::new();
    for pivot in matrix::solve(&rows, unknowns, is_late).unwrap_or_default() {
        let value = pivot
            .value
            .into_iter()
            .map(|(column, c)| (columns[column].1.clone(), c));
        let value = algebra.tree(&Polynomial(value.collect()).into(), 0);
        bindings.extend(columns[pivot.column].0.map(|variable| (variable, value)));
        solved.push(equations[pivot.row].position);
    }
    bindings
}

/// Solves one equation for one unknown: by preference a short one, with a rational coefficient, for a new unknown.
fn eliminate(
    algebra: &mut Algebra,
    equations: &[Equation],
    solved: &mut Vec<usize>,
) -> Option<Bindings> {
    let mut candidates = Vec::new();
    for equation in equations {
        for monomial in equation.polynomial.0.keys() {
            for &(atom, _) in &monomial.0 {
                if let &Atom::Free(Head::Variable(variable), _) = algebra.atom(atom) {
                    let rank = (
                        monomial.0.len(),
                        equation.polynomial.0.len(),
                        Reverse(variable),
                    );
                    candidates.push((rank, atom, equation));
                }
            }
        }
    }
    candidates.sort_by_key(|candidate| candidate.0);
    candidates.into_iter().find_map(|(_, atom, equation)| {
        isolate(algebra, equation, atom).inspect(|_| solved.push(equation.position))
    })
}

/// From `a·X(ȳ) + b = 0`, where `a` has no unknown and `b` no `X`, the binding of `X` to `λȳ. -b / a`. The parameters
/// are taken to be such that `a` is not 0, which the checker will list as a proviso.
fn isolate(algebra: &mut Algebra, equation: &Equation, atom: AtomId) -> Option<Bindings> {
    let unknown = Monomial::power(atom, RBig::ONE);
    let [mut a, mut b] = [(); 2].map(|()| Fraction::default());
    for (monomial, coefficient) in &equation.polynomial.0 {
        match monomial.0.iter().any(|power| power.0 == atom) {
            true => a
                .numerator
                .add_term(monomial.over(&unknown), coefficient.clone()),
            false => b.numerator.add_term(monomial.clone(), -coefficient),
        }
    }
    if a.atoms().any(|atom| algebra.has(atom, is_unknown)) {
        return None;
    }
    let is_generic = a
        .atoms()
        .any(|atom| algebra.has(atom, |atom| matches!(atom, Atom::Free(..))));
    if !(algebra.signs(&a).excludes(Signs::ZERO) || (is_generic && !algebra.has_bound(&a))) {
        return None;
    }
    algebra.refresh();
    let value = algebra.divide(&b, &a).ok()?;
    let [pattern, value] =
        [&Fraction::power(atom, RBig::ONE), &value].map(|x| algebra.tree(x, equation.binders));
    binding(&pattern, &value)
}

/// An equation between functions, in which no unknown depends on the arguments, as one for each coefficient.
fn coefficients(constraint: &Constraint) -> Option<Vec<Constraint>> {
    let mut algebra = Algebra::default();
    algebra.expands = true;
    let equation = Some(constraint)
        .filter(|c| c.opened().0 > 0)
        .and_then(|c| Equation::of(&mut algebra, 0, c))?;
    let mut groups: BTreeMap<Monomial, Polynomial> = BTreeMap::new();
    for (monomial, coefficient) in equation.polynomial.0 {
        let (varying, constant): (Vec<_>, _) = monomial
            .0
            .into_iter()
            .partition(|power| algebra.has(power.0, is_bound));
        let is_independent = |atom: &Atom| match atom {
            Atom::Function(op, _) => matches!(op, crate::Op::Sin | crate::Op::Cos),
            _ => matches!(atom, Atom::Bound(_) | Atom::Exp(_)),
        };
        if varying
            .iter()
            .any(|power| algebra.has(power.0, is_unknown) || !is_independent(algebra.atom(power.0)))
        {
            return None;
        }
        groups
            .entry(Monomial(varying))
            .or_default()
            .add_term(Monomial(constant), coefficient);
    }
    Some(
        groups
            .into_values()
            .map(|sum| Constraint([algebra.tree(&sum.into(), 0), Expr::number(0)]))
            .collect(),
    )
}
