//! The solvers that run in other processes: which constraints each admits, its task, and what its reply means.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use serde_json::{Value, json};

use super::linear::{Equation, is_unknown};
use super::{Branch, variables};
use crate::check::algebra::{Algebra, Atom, Fraction, is_bound};
use crate::check::judge::judge;
use crate::check::polynomial::{AtomId, Monomial};
use crate::check::sign::Signs;
use crate::{Constraint, Expr, Head};

/// The solvers of Marin 2000, §7.3. One with another name admits every constraint.
pub(crate) const STANDARD: [&str; 4] = ["polynomial", "invertible", "ode", "pde"];

/// The admissible part of a store, with its variables numbered from 0, so that equal problems are equal tasks.
pub(crate) struct Task {
    pub request: Value,
    constraints: Vec<Constraint>,
    /// The store's number for each variable.
    names: Vec<u32>,
    /// The store without that part.
    rest: Branch,
}

/// The standard solver that admits an equation. None takes a function at a point, as in `I(0) = 0`: such an
/// equation waits until the function is known.
fn class(algebra: &Algebra, equation: &Equation) -> Option<&'static str> {
    let atoms: BTreeSet<AtomId> = equation
        .polynomial
        .atoms()
        .flat_map(|atom| algebra.within(atom))
        .copied()
        .collect();
    let (mut has_number, mut has_function, mut has_derivative) = (false, false, false);
    for &atom in &atoms {
        match algebra.atom(atom) {
            Atom::Free(Head::Variable(_), arguments) if arguments.is_empty() => has_number = true,
            Atom::Free(Head::Variable(_), arguments) => {
                has_function = algebra.has(atom, is_bound).then_some(true)?;
                has_derivative |= arguments.iter().any(|argument| argument.0 > 0);
            }
            _ => {}
        }
    }
    let is_plain = |atom| is_unknown(algebra.atom(atom)) || !algebra.has(atom, is_unknown);
    match equation.binders {
        1 if has_derivative => Some("ode"),
        _ if has_derivative => Some("pde"),
        _ if has_function => Some("invertible"),
        0 if has_number => Some(if equation.polynomial.atoms().all(is_plain) {
            "polynomial"
        } else {
            "invertible"
        }),
        _ => None,
    }
}

/// `p = 0`, with no negative exponent but of exponentials.
fn cleared(algebra: &mut Algebra, equation: &Equation) -> Constraint {
    let mut below = equation.polynomial.split().1;
    below.0.retain(|(atom, exponent)| {
        *exponent < RBig::ZERO && !matches!(algebra.atom(*atom), Atom::Exp(_))
    });
    let scale = RBig::ONE / equation.polynomial.content();
    let polynomial = equation
        .polynomial
        .scaled(&Monomial::default().over(&below), &scale);
    Constraint::under(
        equation.binders,
        [
            algebra.tree(&polynomial.into(), equation.binders),
            Expr::number(0),
        ],
    )
}

impl Task {
    /// The task for a solver, unless it admits nothing.
    pub fn new(solver: &str, store: &Branch) -> Option<Task> {
        let (mut algebra, mut admitted, mut atoms) =
            (Algebra::default(), Vec::new(), BTreeSet::new());
        let mut rest = Vec::new();
        for constraint in &store.constraints {
            match algebra.equation(0, constraint) {
                _ if !STANDARD.contains(&solver) => admitted.push(constraint.clone()),
                Some(equation) if class(&algebra, &equation) == Some(solver) => {
                    atoms.extend(
                        equation
                            .polynomial
                            .atoms()
                            .flat_map(|atom| algebra.within(atom))
                            .copied(),
                    );
                    admitted.push(cleared(&mut algebra, &equation));
                }
                _ => rest.push(constraint.clone()),
            }
        }
        admitted.first()?;
        let names: Vec<u32> = variables(&admitted).into_keys().collect();
        let renamed =
            |tree: &Expr| tree.renamed(&mut |x| names.binary_search(&x).unwrap_or(0) as u32);
        judge(
            &mut algebra,
            &rest
                .iter()
                .filter(|c| c.0.iter().any(Expr::is_comparison))
                .cloned()
                .collect::<Vec<_>>(),
        );
        let mut positive = Vec::new();
        for atom in atoms {
            let form = Fraction::power(atom, RBig::ONE);
            let is_name =
                matches!(algebra.atom(atom), Atom::Free(_, arguments) if arguments.is_empty());
            if is_name && algebra.signs(&form) == Signs::POSITIVE {
                positive.push(renamed(&algebra.tree(&form, 0)).to_json());
            }
        }
        let constraints: Vec<Constraint> = admitted
            .iter()
            .map(|constraint| constraint.map(renamed))
            .collect();
        let trees: Vec<Value> = constraints.iter().map(Constraint::to_json).collect();
        let request = json!({"solver": solver, "constraints": trees, "positive": positive});
        let rest = Branch {
            bindings: store.bindings.clone(),
            constraints: rest,
            fresh: store.fresh,
        };
        Some(Task {
            request,
            constraints,
            names,
            rest,
        })
    }

    /// The branches of a reply, or `None` if the solver got nowhere.
    pub fn branches(&self, reply: &Value) -> Result<Option<Vec<Branch>>, String> {
        if let Some(error) = reply.get("error") {
            return Err(error
                .as_str()
                .map_or_else(|| error.to_string(), str::to_owned));
        } else if reply.get("declined").is_some() {
            return Ok(None);
        }
        let told = reply["branches"]
            .as_array()
            .ok_or("its reply has no `branches`")?;
        let told: Vec<Branch> = told
            .iter()
            .map(|branch| Branch::from_value(branch, &self.constraints))
            .collect::<Result<_, _>>()?;
        if matches!(&told[..], [only] if only.bindings.is_empty() && only.constraints.len() >= self.constraints.len())
        {
            return Ok(None);
        }
        Ok(Some(told.iter().map(|told| self.merged(told)).collect()))
    }

    fn merged(&self, told: &Branch) -> Branch {
        let (mut branch, mut names) = (
            self.rest.clone(),
            (0..).zip(self.names.clone()).collect::<BTreeMap<_, _>>(),
        );
        let mut name = |variable| {
            *names.entry(variable).or_insert_with(|| {
                branch.fresh += 1;
                branch.fresh - 1
            })
        };
        let bindings = told
            .bindings()
            .map(|(x, value)| (name(x), value.renamed(&mut name).simplified()))
            .collect();
        branch.constraints.extend(
            told.constraints
                .iter()
                .map(|c| c.map(|side| side.renamed(&mut name))),
        );
        branch.bind(bindings);
        branch
    }
}
