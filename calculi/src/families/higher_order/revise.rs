//! The fold of LN₃'s `[c]`, the one rule that is not justified under the final substitution.
//!
//! `[c]` keeps `s ▶ X` and puts `s` for one occurrence of `X`. The rest of the derivation proves `s →* Xσ`, and
//! proves the changed equation for `s`, not for `Xσ`. So from this step back `X` stands for `s`, and the proof
//! of each other open equation is prefixed with `s →* Xσ` wherever `X` occurs in it.

use narrowcert_deep::deep;
use narrowcert_kernel::{Fact, Head, Relation, TermId, VariableId};
use rustc_hash::FxHashMap;

use crate::parts::patterns::solution_for;
use crate::{EquationId, Evidence, Fold, FoldError, Goal, Term};

type Built = Result<Evidence, FoldError>;

/// What a step of `[c]` has attached to it.
pub(super) struct Revises {
    /// `X`.
    pub(super) variable: VariableId,
    /// `s ▶ X`.
    pub(super) passing: EquationId,
}

struct Revision {
    variable: VariableId,
    /// `Xσ`.
    old: Term,
    /// The proof that the new value reduces to `Xσ`.
    proof: Evidence,
    /// For each binder of that proof, the argument of the variable that stands for it.
    order: Vec<usize>,
    /// The results of [`Revision::lift`] by address. Each entry keeps its term alive.
    done: FxHashMap<usize, (Term, Evidence)>,
}

/// If the step at `position` is one of `[c]`, gives its variable the new value and mends the proofs so far.
pub(super) fn revise(fold: &mut Fold<'_>, goal: &Goal, position: usize) -> Result<(), FoldError> {
    let Some(&Revises { variable, passing }) = goal.step(position).attached() else {
        return Ok(());
    };
    let equation = goal.equation(passing);
    let (_, proof) = fold
        .open_proofs()
        .find(|&(id, _)| id == passing)
        .ok_or(FoldError(
            "the parameter-passing equation of [c] is not open",
        ))?;
    let old = detach(fold, goal, position, variable);
    let pattern = fold.store().root(&equation.right);
    let parameter = fold.resolve(&equation.left);
    let new = solution_for(fold.program(), fold.store(), &pattern, &parameter).ok_or(FoldError(
        "the parameter of [c] has a bound variable that its pattern lacks",
    ))?;
    let indices = fold.store().pattern_arguments(&pattern).unwrap_or_default();
    let mut order: Vec<usize> = (0..indices.len()).collect();
    order.sort_by_key(|&position| std::cmp::Reverse(indices[position]));
    let mut revision = Revision {
        variable,
        old,
        proof: fold.abstraction(equation.binders(), proof)?,
        order,
        done: FxHashMap::default(),
    };

    // The sides are resolved while `X` is unbound, so that its occurrences show.
    let mut others = Vec::new();
    for (id, proof) in fold.open_proofs().collect::<Vec<_>>() {
        if id != passing {
            let other = goal.equation(id);
            others.push((
                id,
                proof,
                [fold.resolve(&other.left), fold.resolve(&other.right)],
            ));
        }
    }
    fold.rebind(variable, Some(new));

    let parameter = fold.term(&equation.left);
    let trivial = fold.reflexivity(parameter, Relation::Reduces);
    fold.replace_proof(passing, trivial);
    for (id, proof, sides) in others {
        if let Some(relation) = goal.equation(id).sign.relation {
            let mended = revision.mend(fold, proof, relation, &sides)?;
            fold.replace_proof(id, mended);
        }
    }
    Ok(())
}

/// Unbinds a variable and returns its value, without changing what any binding from `position` on comes to.
fn detach(fold: &mut Fold<'_>, goal: &Goal, position: usize, variable: VariableId) -> Term {
    if fold.store().value(variable).is_none() {
        fold.bind_to_stand_in(variable);
    }
    for step in goal.derivation().skip(position) {
        for x in step.bound_variables() {
            fold.fix(x);
        }
    }
    for step in goal.derivation().skip(position) {
        if let Some(revises) = step.attached::<Revises>() {
            fold.fix(revises.variable);
        }
    }
    let old = fold.store().value(variable).cloned();
    fold.rebind(variable, None);
    old.expect("the variable was bound, or has got a stand-in")
}

impl Revision {
    /// From the proof of an equation under the old value, its proof under the new one.
    fn mend(
        &mut self,
        fold: &mut Fold<'_>,
        proof: Evidence,
        relation: Relation,
        [left, right]: &[Term; 2],
    ) -> Built {
        let on_left = self.lift(fold, left)?;
        let on_right = self.lift(fold, right)?;
        let proof = fold.transitivity(on_left, proof)?;
        if on_right.is_trivial() {
            return Ok(proof);
        }
        // Only a left side can be prefixed, so the proof is turned round, and back again.
        let shown = fold.shown(proof)?;
        let turned = fold.fit(
            proof,
            Fact {
                left: shown.right,
                relation,
                right: shown.left,
            },
        )?;
        let both = fold.transitivity(on_right, turned)?;
        let right = fold.shown(on_right)?.left;
        fold.fit(
            both,
            Fact {
                left: shown.left,
                relation,
                right,
            },
        )
    }

    /// That a term, in which only the revised variable has a value, reduces to its instance under the old value.
    fn lift(&mut self, fold: &mut Fold<'_>, term: &Term) -> Built {
        if term.is_ground() {
            let term = fold.term(term);
            return Ok(fold.reflexivity(term, Relation::Reduces));
        }
        if let Some(&(_, proof)) = self.done.get(&term.address()) {
            return Ok(proof);
        }
        let proof = if term.head() == Head::Variable(self.variable) {
            deep(|| self.lift_occurrence(fold, term))?
        } else {
            deep(|| self.lift_arguments(fold, term))?
        };
        self.done.insert(term.address(), (term.clone(), proof));
        Ok(proof)
    }

    /// `X(t̄)` reduces to `Xσ(t̄)`, in which `X` may occur again.
    fn lift_occurrence(&mut self, fold: &mut Fold<'_>, term: &Term) -> Built {
        let reduct = self.old.beta(term.arguments());
        let arguments: Vec<TermId> = self
            .order
            .iter()
            .map(|&i| fold.term(&term.arguments()[i]))
            .collect();
        let fact = Fact {
            left: fold.term(term),
            relation: Relation::Reduces,
            right: fold.term(&reduct),
        };
        let first = fold.application(self.proof, &arguments, fact)?;
        let rest = self.lift(fold, &reduct)?;
        fold.transitivity(first, rest)
    }

    fn lift_arguments(&mut self, fold: &mut Fold<'_>, term: &Term) -> Built {
        let mut premises = Vec::new();
        for argument in term.arguments() {
            premises.push(self.lift(fold, argument)?);
        }
        let term = fold.term(term);
        let (head, _) = fold.parts(term);
        fold.combine(head, Relation::Reduces, &premises)
    }
}
