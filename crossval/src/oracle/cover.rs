//! What the oracle can say of a calculus's answer: whether it is right, and which solutions it covers.

use narrowcert_kernel::{Dialect, Head, VariableId};

use super::{Equation, Kind, Oracle, Substitution, Term, Truth, look_up};

/// An answer of a calculus.
#[derive(Clone, Debug, Default)]
pub(crate) struct Computed {
    /// A variable of the goal that is not listed stands for itself.
    pub bindings: Substitution,
    /// What remains to be solved.
    pub residual: Vec<Equation>,
}

impl Computed {
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.bindings.iter().map(|binding| binding.1).chain(
            self.residual
                .iter()
                .flat_map(|equation| [equation.left, equation.right]),
        )
    }
}

impl Oracle {
    fn value_of(&mut self, substitution: &[(VariableId, Term)], variable: VariableId) -> Term {
        look_up(substitution, variable)
            .unwrap_or_else(|| self.system.atom(Head::Variable(variable)))
    }

    fn is_manageable(&self, answer: &Computed) -> bool {
        answer
            .terms()
            .all(|term| self.system.pool.size(term) <= 10 * self.bounds.size)
    }

    /// Whether the goal holds under an answer. Flex-flex pairs are first solved by constant functions.
    pub fn confirms(&mut self, answer: &Computed) -> Truth {
        if !self.is_manageable(answer) {
            return Truth::Unknown;
        }
        let mut constants = Substitution::new();
        let mut unknowns = Vec::new();
        for mut side in answer
            .residual
            .iter()
            .flat_map(|equation| [equation.left, equation.right])
        {
            while let Head::Lambda(_) = self.system.pool.head(side) {
                side = self.system.pool.arguments(side)[0];
            }
            let head @ Head::Variable(variable) = self.system.pool.head(side) else {
                return Truth::Unknown;
            };
            let (binders, sort) = self.system.binders(self.system.type_of(head));
            let known = unknowns
                .iter()
                .copied()
                .find(|&unknown| self.system.type_of(unknown) == sort);
            let unknown = known.unwrap_or_else(|| Head::Variable(self.system.fresh("_", sort)));
            unknowns.push(unknown);
            let body = self.system.atom(unknown);
            constants.push((variable, self.system.pool.abstracted(&binders, body)));
        }
        let mut instance = answer.bindings.clone();
        instance
            .iter_mut()
            .for_each(|binding| binding.1 = self.system.pool.instance(binding.1, &constants));
        self.solves(&[instance, constants].concat())
    }

    /// Whether some solution of the answer's residual takes the answer to `solution`, on the goal's variables.
    pub fn covers(&mut self, answer: &Computed, solution: &[(VariableId, Term)]) -> Truth {
        if !self.is_manageable(answer) {
            return Truth::Unknown;
        }
        let mut found = Substitution::new();
        let mut deferred = (self.system.dialect() == Dialect::HigherOrder).then(Vec::new);
        for variable in self.system.goal_variables() {
            // Nothing is asked of a `_` that the solution does not bind.
            if self.system.anonymous.contains(&variable) && look_up(solution, variable).is_none() {
                continue;
            }
            let pattern = self.value_of(&answer.bindings, variable);
            let term = self.value_of(solution, variable);
            if !self
                .system
                .pool
                .matches(pattern, term, &mut found, deferred.as_mut())
            {
                return Truth::No;
            }
        }
        let deferred = deferred.unwrap_or_default();
        if deferred.is_empty() && answer.residual.is_empty() {
            return Truth::Yes;
        }
        self.ask()
            .completes(found, deferred, &answer.residual, &mut 200)
    }

    /// Whether `found` extends to match the deferred pairs and solve the residual. Variables that matching leaves
    /// open are guessed, so a no is certain only if there is none.
    fn completes(
        &mut self,
        found: Substitution,
        deferred: Vec<[Term; 2]>,
        residual: &[Equation],
        tries: &mut usize,
    ) -> Truth {
        let sides = residual
            .iter()
            .flat_map(|equation| [equation.left, equation.right]);
        let mut open = self
            .system
            .variables_of(deferred.iter().map(|pair| pair[0]).chain(sides));
        open.retain(|&variable| look_up(&found, variable).is_none());
        let is_settled = |oracle: &Oracle, terms: &[Term]| {
            !oracle
                .system
                .variables_of(terms.iter().copied())
                .iter()
                .any(|variable| open.contains(variable))
        };
        for &[pattern, term] in &deferred {
            if is_settled(self, &[pattern]) && self.system.pool.instance(pattern, &found) != term {
                return Truth::No;
            }
        }
        let settled: Vec<Equation> = residual
            .iter()
            .copied()
            .filter(|e| is_settled(self, &[e.left, e.right]))
            .collect();
        let truth = self.all_hold(&settled, &found);
        let Some(&variable) = open.first().filter(|_| truth != Truth::No) else {
            return truth;
        };
        for value in self.candidates(variable, &found, &deferred, residual) {
            let extended = [&found[..], &[(variable, value)]].concat();
            *tries = tries.saturating_sub(1);
            if *tries > 0
                && crate::deep(|| self.completes(extended, deferred.clone(), residual, tries))
                    == Truth::Yes
            {
                return Truth::Yes;
            }
        }
        Truth::Unknown
    }

    /// Values to try for a variable: what matching against the other side of an equation gives, the constant
    /// functions for the parts of that side, and the smallest terms.
    fn candidates(
        &mut self,
        variable: VariableId,
        found: &Substitution,
        deferred: &[[Term; 2]],
        residual: &[Equation],
    ) -> Vec<Term> {
        let mut pairs = deferred.to_vec();
        for [pattern, other] in residual
            .iter()
            .flat_map(|e| [[e.left, e.right], [e.right, e.left]])
        {
            if self
                .system
                .variables_of([other])
                .iter()
                .all(|&known| look_up(found, known).is_some())
            {
                pairs.push([pattern, self.system.pool.instance(other, found)]);
            }
        }
        let (binders, sort) = self
            .system
            .binders(self.system.type_of(Head::Variable(variable)));
        let mut candidates = Vec::new();
        for [pattern, term] in pairs {
            if !self.system.variables_of([pattern]).contains(&variable) {
                continue;
            }
            let mut matched = Substitution::new();
            self.matches(pattern, term, &mut matched);
            candidates.extend(look_up(&matched, variable));
            let system = &self.system;
            let mut parts = Vec::new();
            system.pool.all(term, &mut |part| {
                let head = system.pool.head(part);
                let fits = !matches!(head, Head::Lambda(_))
                    && system.split(system.type_of(head)).1 == sort;
                if fits && system.pool.is_closed(part) && parts.len() < 3 {
                    parts.push(part);
                }
                true
            });
            candidates.extend(
                parts
                    .into_iter()
                    .map(|part| self.system.pool.abstracted(&binders, part)),
            );
        }
        candidates.extend(
            self.substitutions(&[variable], Kind::Constructor, self.bounds.guesses)
                .iter()
                .map(|small| small[0].1),
        );
        candidates
    }

    /// Whether an instance of an answer converts to a solution, given by its normal forms. It says no only
    /// where a confluent program would keep them apart.
    pub fn covers_modulo_rules(
        &mut self,
        answer: &Computed,
        normal: &[(VariableId, Term)],
    ) -> Truth {
        if !self.is_manageable(answer) || !answer.residual.is_empty() {
            return Truth::Unknown;
        }
        let mut pairs = Vec::new();
        for variable in self.system.goal_variables() {
            pairs.push((
                self.value_of(&answer.bindings, variable),
                self.value_of(normal, variable),
            ));
        }
        if pairs
            .iter()
            .any(|&(given, wanted)| self.system.clash(given, wanted))
        {
            return Truth::No;
        }
        // The variables are matched where they stand outside all calls, and the others are guessed.
        let mut matched = Substitution::new();
        for &(given, wanted) in &pairs {
            self.match_skeleton(given, wanted, &mut matched);
        }
        let mut open = self.system.variables_of(pairs.iter().map(|pair| pair.0));
        open.retain(|&variable| look_up(&matched, variable).is_none());
        for guess in self.substitutions(&open, Kind::Constructor, 4 * self.bounds.guesses) {
            let substitution = [&matched[..], &guess].concat();
            let joins = pairs.iter().map(|&(given, wanted)| {
                let instance = self.system.pool.instance(given, &substitution);
                self.joins(instance, wanted)
            });
            if Truth::all(joins) == Truth::Yes {
                return Truth::Yes;
            }
        }
        Truth::Unknown
    }

    fn match_skeleton(&mut self, pattern: Term, term: Term, matched: &mut Substitution) {
        let (head, patterns) = self.system.pool.open(pattern);
        match head {
            Head::Variable(variable)
                if patterns.is_empty() && look_up(matched, variable).is_none() =>
            {
                matched.push((variable, term));
            }
            Head::Symbol(_) if head == self.system.pool.head(term) => {
                for (pattern, term) in patterns.into_iter().zip(self.system.pool.open(term).1) {
                    crate::deep(|| self.match_skeleton(pattern, term, matched));
                }
            }
            _ => {}
        }
    }

    /// Whether two answers have no common instance.
    pub fn are_independent(&mut self, a: &Computed, b: &Computed) -> Truth {
        if !self.is_manageable(a) || !self.is_manageable(b) {
            return Truth::Unknown;
        }
        let mut common = Substitution::new();
        for variable in self.system.goal_variables() {
            let left = self.value_of(&a.bindings, variable);
            let right = self.value_of(&b.bindings, variable);
            let Some(both) = self.system.pool.overlay(left, right) else {
                return Truth::Yes;
            };
            common.push((variable, both));
        }
        let shared = [&common, &a.bindings, &b.bindings]
            .iter()
            .any(|instance| self.covers(a, instance).min(self.covers(b, instance)) == Truth::Yes);
        if shared { Truth::No } else { Truth::Unknown }
    }
}
