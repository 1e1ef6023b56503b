//! Right sides that keep overlapping rules confluent, more often than not.

use narrowcert_kernel::{Dialect, Head};

use super::Generator;
use crate::oracle::{Substitution, Term};

impl Generator<'_> {
    /// A right side for `left` that agrees with an earlier rule where the two overlap: the earlier rules
    /// reduce the overlap, and the result is written in the variables of `left`. After `or(true, X) -> true`,
    /// `or(X, true)` gets `true`.
    pub(super) fn agreeing_right_side(&mut self, left: Term) -> Option<Term> {
        let mut overlaps = self.overlapping_instances(left);
        if overlaps.is_empty() {
            return None;
        }
        let substitution = overlaps.swap_remove(self.random.usize(..overlaps.len()));
        let peak = self.system().pool.instance(left, &substitution);
        self.oracle.reload();
        let steps = self.pick(&[1, 1, 2, 3]);
        let (reduct, taken) = self.walk_at_most(peak, steps);
        let right = self.in_variables(reduct, &substitution);
        let system = self.system();
        let has_own_variables =
            system.variables_of([left, right]).len() == system.variables_of([left]).len();
        (taken > 0 && has_own_variables && right != left).then_some(right)
    }

    /// The substitutions that make a part of `left` an instance of an earlier left side.
    fn overlapping_instances(&mut self, left: Term) -> Vec<Substitution> {
        let system = self.system();
        let mut parts = Vec::new();
        system.pool.all(left, &mut |part| {
            if matches!(system.pool.head(part), Head::Symbol(_)) && system.pool.is_closed(part) {
                parts.push(part);
            }
            true
        });
        let earlier: Vec<Term> = system.rules.iter().map(|rule| rule.left).collect();
        let mut found = Vec::new();
        for part in parts {
            for &other in &earlier {
                let Some(common) = system.pool.overlay(other, part) else {
                    continue;
                };
                let mut substitution = Substitution::new();
                let mut deferred = (system.dialect() == Dialect::HigherOrder).then(Vec::new);
                if system
                    .pool
                    .matches(part, common, &mut substitution, deferred.as_mut())
                {
                    found.push(substitution);
                }
            }
        }
        found
    }

    /// The term with variables back in the place of their values.
    fn in_variables(&mut self, term: Term, substitution: &Substitution) -> Term {
        if let Some(&(variable, _)) = substitution.iter().find(|binding| binding.1 == term) {
            let is_ground = self.system().pool.is_ground(term);
            if !is_ground || self.chance(50) {
                return self.system().atom(Head::Variable(variable));
            }
        }
        let (head, mut arguments) = self.system().pool.open(term);
        for argument in &mut arguments {
            *argument = self.in_variables(*argument, substitution);
        }
        self.system().pool.make(head, &arguments)
    }
}
