//! Changing the final substitution, and the proofs so far, in the middle of a fold. See
//! [`Rules::before_justifying`](crate::Rules::before_justifying).

use narrowcert_kernel::{Head, VariableId};

use super::{Evidence, Fold};
use crate::{EquationId, Term};

impl Fold<'_> {
    /// The equations that are open after the step being justified, with their proofs.
    pub fn open_proofs(&self) -> impl Iterator<Item = (EquationId, Evidence)> {
        (0..)
            .zip(&self.open)
            .filter_map(|(id, proof)| Some((EquationId(id), (*proof)?)))
    }

    /// Gives one of those equations another proof.
    pub fn replace_proof(&mut self, equation: EquationId, proof: Evidence) {
        self.open[equation.0 as usize] = Some(proof);
    }

    /// A term with the final substitution applied throughout.
    pub fn resolve(&mut self, term: &Term) -> Term {
        self.table.resolve(&self.store, term)
    }

    /// Gives a variable another value from here on, or none.
    pub fn rebind(&mut self, variable: VariableId, value: Option<Term>) {
        self.store.to_mut().set_value(variable, value);
        self.table.forget();
    }

    /// Works out the value of a variable in full, so that it stays the same when another is rebound.
    pub fn fix(&mut self, variable: VariableId) {
        if let Some(value) = self.store.value(variable) {
            let value = self.table.resolve(&self.store, value);
            self.store.to_mut().set_value(variable, Some(value));
        }
    }

    /// Binds an unbound variable to a new one that takes over its name. The proofs so far then speak of the new one.
    pub fn bind_to_stand_in(&mut self, variable: VariableId) {
        let slot = self.store.slots[variable.index()].clone();
        let stand_in = VariableId(self.store.slots.len() as u32);
        // This gives the variable a name, if it has none yet.
        self.term(&self.program.expand(Head::Variable(variable), &[], slot.ty));
        if let Some(name) = self.table.known(variable) {
            self.table.assign(stand_in, name);
        }
        let value = self.program.expand(Head::Variable(stand_in), &[], slot.ty);
        self.store.to_mut().slots.push(slot);
        self.rebind(variable, Some(value));
    }
}
