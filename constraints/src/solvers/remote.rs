//! The solvers that run in other processes: which constraints each admits, its task, and what its reply means.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;

use super::linear::{Equation, is_unknown};
use super::{Branch, variables};
use crate::pool::excerpt;
use crate::wire::{Request, SolverReply, Tree};
use crate::{Constraint, Expr, Head};
use narrowcert_theory::algebra::{Algebra, Atom, Fraction, is_bound};
use narrowcert_theory::judge::judge;
use narrowcert_theory::polynomial::{AtomId, Monomial};
use narrowcert_theory::sign::Signs;

/// The solvers of Marin 2000, §7.3. One with another name admits every constraint.
pub(crate) const STANDARD: [&str; 4] = ["polynomial", "invertible", "ode", "pde"];

/// The admissible part of a store, with its variables numbered from 0, so that equal problems are equal tasks.
pub(crate) struct Subproblem {
    pub request: Request,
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
    let mut has_number = false;
    let mut has_function = false;
    let mut has_derivative = false;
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

fn is_function(atom: &Atom) -> bool {
    matches!(atom, Atom::Free(Head::Variable(_), arguments) if !arguments.is_empty())
}

/// Whether an equation is linear in the unknown functions and their derivatives.
fn is_linear(algebra: &Algebra, equation: &Equation) -> bool {
    equation.polynomial.0.keys().all(|monomial| {
        let powers = monomial
            .0
            .iter()
            .filter(|it| algebra.has(it.0, is_function));
        match Vec::from_iter(powers)[..] {
            [] => true,
            [(atom, exponent)] => exponent.is_one() && is_function(algebra.atom(*atom)),
            _ => false,
        }
    })
}

/// Whether a constraint is an equation between numbers, about functions among these variables and no others.
fn is_initial_value(constraint: &Constraint, names: &[u32]) -> bool {
    let own = variables(std::slice::from_ref(constraint));
    constraint.opened().0 == 0
        && !constraint.0.iter().any(Expr::is_comparison)
        && !own.is_empty()
        && own.iter().all(|(x, &arity)| arity > 0 && names.contains(x))
}

/// What a solver has made of a task.
pub(crate) struct Progress {
    pub branches: Vec<Branch>,
    /// Whether some branches may be no solutions.
    pub are_candidates: bool,
    /// Why solutions may be missing.
    pub caveat: Option<String>,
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

impl Subproblem {
    /// The task for a solver, unless it admits nothing.
    pub fn new(solver: &str, store: &Branch) -> Option<Subproblem> {
        let mut algebra = Algebra::default();
        let mut admitted = Vec::new();
        let mut atoms = BTreeSet::new();
        let mut rest = Vec::new();
        let mut wants_initial_values = false;
        for constraint in &store.constraints {
            match Equation::of(&mut algebra, 0, constraint) {
                _ if !STANDARD.contains(&solver) => admitted.push(constraint.clone()),
                Some(equation) if class(&algebra, &equation) == Some(solver) => {
                    atoms.extend(
                        equation
                            .polynomial
                            .atoms()
                            .flat_map(|atom| algebra.within(atom))
                            .copied(),
                    );
                    wants_initial_values |= solver == "ode" && !is_linear(&algebra, &equation);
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
                positive.push(Tree(renamed(&algebra.tree(&form, 0))));
            }
        }
        let constraints: Vec<Constraint> = admitted
            .iter()
            .map(|constraint| constraint.map(renamed))
            .collect();
        let initial = rest
            .iter()
            .filter(|it| wants_initial_values && is_initial_value(it, &names))
            .map(|it| Tree::sides(&it.map(renamed)));
        let request = Request {
            initial: initial.collect(),
            solver: solver.to_owned(),
            constraints: constraints.iter().map(Tree::sides).collect(),
            positive,
        };
        let rest = Branch {
            bindings: store.bindings.clone(),
            constraints: rest,
            fresh: store.fresh,
        };
        Some(Subproblem {
            request,
            constraints,
            names,
            rest,
        })
    }

    /// The branches of a reply, or `None` if the solver got nowhere.
    pub fn branches(&self, line: &[u8]) -> Result<Option<Progress>, String> {
        let reply: SolverReply = serde_json::from_slice(line).map_err(|error| error.to_string())?;
        match reply.error {
            Some(serde_json::Value::String(text)) => return Err(text),
            Some(other) => return Err(other.to_string()),
            None if reply.declined => return Ok(None),
            None => {}
        }
        let mut told = Vec::new();
        for branch in reply.branches.ok_or("its reply has no `branches`")? {
            told.push(branch.validate(&self.constraints)?);
        }
        if matches!(&told[..], [only] if only.bindings.is_empty() && only.constraints.len() >= self.constraints.len())
        {
            return Ok(None);
        }
        Ok(Some(Progress {
            branches: told.iter().map(|told| self.merged(told)).collect(),
            are_candidates: reply.candidates,
            caveat: reply.caveat.map(|text| excerpt(text.as_bytes())),
        }))
    }

    fn merged(&self, told: &Branch) -> Branch {
        let mut branch = self.rest.clone();
        let mut names = (0..).zip(self.names.clone()).collect::<BTreeMap<_, _>>();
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
