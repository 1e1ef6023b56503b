//! The fold of LN₃'s `[c]`, the one rule that is not justified under the final substitution.
//!
//! `[c]` keeps `s ▶ X` and puts `s` for one occurrence of `X`. The rest of the derivation proves `s →* Xσ`, and
//! proves the changed equation for `s`, not for `Xσ`. So from this step back `X` stands for `s`, and the proof
//! of each other open equation is prefixed with `s →* Xσ` wherever `X` occurs in it.

use narrowcert_kernel::{Fact, Head, Relation, TermId, VariableId};
use rustc_hash::FxHashMap;

use super::{Evidence, Fold, FoldError, Kind};
use crate::step::Edit;
use crate::terms::deep;
use crate::{EquationId, Term};

struct Revision {
    variable: VariableId,
    /// `Xσ`, and the proof that the new value reduces to it.
    old: Term,
    proof: Evidence,
    /// For each binder of that proof, the argument of the variable that stands for it.
    order: Vec<usize>,
    done: FxHashMap<usize, (Term, Evidence)>,
}

impl Fold<'_> {
    pub(super) fn revise(
        &mut self,
        variable: VariableId,
        passing: EquationId,
    ) -> Result<(), FoldError> {
        let (goal, missing) = (
            self.goal,
            FoldError("the parameter-passing equation of [c] is not open"),
        );
        let equation = goal.equation(passing);
        let proof = self.open[passing.0 as usize].ok_or(missing)?;
        let old = self.detach(variable);
        let pattern = self.store.root(&equation.right);
        let new = self.table.resolve(&self.store, &equation.left);
        let new = crate::families::solution_for(self.program(), &self.store, &pattern, &new)
            .ok_or(FoldError(
                "the parameter of [c] has a bound variable that its pattern lacks",
            ))?;
        let proof = self.abstraction(equation.binders(), proof)?;
        let indices = self.store.pattern_arguments(&pattern).unwrap_or_default();
        let mut order: Vec<usize> = (0..indices.len()).collect();
        order.sort_by_key(|&position| std::cmp::Reverse(indices[position]));
        let mut revision = Revision {
            variable,
            old,
            proof,
            order,
            done: FxHashMap::default(),
        };

        let open = (0..self.open.len() as u32)
            .map(EquationId)
            .filter(|id| self.open[id.0 as usize].is_some());
        let others: Vec<EquationId> = open.filter(|&id| id != passing).collect();
        let mut sides = |id| {
            [&goal.equation(id).left, &goal.equation(id).right]
                .map(|t| self.table.resolve(&self.store, t))
        };
        let sides: Vec<[Term; 2]> = others.iter().map(|&id| sides(id)).collect();
        self.store.to_mut().slots[variable.index()].value = Some(new);
        self.table.forget();

        self.open[passing.0 as usize] = Some(Evidence(Kind::Same(self.term(&equation.left))));
        for (id, [left, right]) in others.into_iter().zip(sides) {
            let (Some(proof), Some(relation)) =
                (self.open[id.0 as usize], goal.equation(id).sign.relation)
            else {
                continue;
            };
            let (before, after) = (
                self.lift(&mut revision, &left)?,
                self.lift(&mut revision, &right)?,
            );
            let mut proof = self.transitivity(before, proof)?;
            if !matches!(after.0, Kind::Same(_)) {
                let shown = self.shown(proof)?;
                let turned = self.fit(
                    proof,
                    Fact {
                        left: shown.right,
                        relation,
                        right: shown.left,
                    },
                )?;
                let both = self.transitivity(after, turned)?;
                let right = self.shown(after)?.left;
                proof = self.fit(
                    both,
                    Fact {
                        left: shown.left,
                        relation,
                        right,
                    },
                )?;
            }
            self.open[id.0 as usize] = Some(proof);
        }
        Ok(())
    }

    /// Unbinds a variable and returns its value, without changing what any later binding comes to.
    fn detach(&mut self, variable: VariableId) -> Term {
        let (goal, slot) = (self.goal, self.store.slots[variable.index()].clone());
        if slot.value.is_none() {
            // The proofs so far speak of the variable itself. A stand-in takes over its name.
            let stand_in = VariableId(self.store.slots.len() as u32);
            self.term(
                &goal
                    .program()
                    .expand(Head::Variable(variable), &[], slot.ty),
            );
            self.table
                .known(variable)
                .inspect(|&name| self.table.assign(stand_in, name));
            let value = goal
                .program()
                .expand(Head::Variable(stand_in), &[], slot.ty);
            self.store.to_mut().slots.push(slot);
            self.store.to_mut().slots[variable.index()].value = Some(value);
            self.table.forget();
        }
        let later = || goal.derivation().skip(self.position);
        let edits = later().flat_map(|step| &step.edits);
        let bound = edits.filter_map(|edit| {
            if let Edit::Bind { variable, .. } = edit {
                Some(*variable)
            } else {
                None
            }
        });
        let revised = later().filter_map(|step| Some(step.details.as_ref()?.revises?.0));
        for x in bound.chain(revised).collect::<Vec<_>>() {
            let value = self.store.slots[x.index()]
                .value
                .as_ref()
                .map(|t| self.table.resolve(&self.store, t));
            self.store.to_mut().slots[x.index()].value = value;
        }
        let old = self.store.to_mut().slots[variable.index()].value.take();
        self.table.forget();
        old.unwrap_or_else(|| Term::new(Head::Bottom, []))
    }

    /// That a term, in which only the revised variable has a value, reduces to its instance under the old value.
    fn lift(&mut self, revision: &mut Revision, term: &Term) -> Result<Evidence, FoldError> {
        if term.is_ground() {
            return Ok(Evidence(Kind::Same(self.term(term))));
        }
        if let Some(&(_, proof)) = revision.done.get(&term.address()) {
            return Ok(proof);
        }
        let proof = deep(|| match term.head() {
            Head::Variable(x) if x == revision.variable => {
                let reduct = revision.old.beta(term.arguments());
                let arguments: Vec<TermId> = revision
                    .order
                    .iter()
                    .map(|&i| self.term(&term.arguments()[i]))
                    .collect();
                let fact = Fact {
                    left: self.term(term),
                    relation: Relation::Reduces,
                    right: self.term(&reduct),
                };
                let (first, rest) = (
                    self.application(revision.proof, &arguments, fact)?,
                    self.lift(revision, &reduct)?,
                );
                self.transitivity(first, rest)
            }
            _ => {
                let premises: Vec<Evidence> = term
                    .arguments()
                    .iter()
                    .map(|t| self.lift(revision, t))
                    .collect::<Result<_, _>>()?;
                let id = self.term(term);
                self.combine(self.parts(id).0, Relation::Reduces, &premises)
            }
        })?;
        revision.done.insert(term.address(), (term.clone(), proof));
        Ok(proof)
    }
}
