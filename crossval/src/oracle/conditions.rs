//! Applies a conditional rule. The values of its extra variables are guessed.

use narrowcert_kernel::{Head, Logic, VariableId};

use super::{Equation, Found, Kind, Oracle, Prepared, Substitution, Term, Terms, Truth, look_up};

impl Oracle {
    /// The instances of a rule's right side whose conditions hold, given the match of its left side.
    pub(super) fn right_sides(&mut self, prepared: &Prepared, matched: Substitution) -> Found {
        let Prepared {
            rule,
            extra,
            invents,
        } = prepared;
        if self.nesting >= self.bounds.nesting && !rule.conditions.is_empty() {
            return Found::default();
        }
        let mut found = Found {
            terms: Terms::new(),
            exact: extra.is_empty(),
        };
        self.nesting += 1;
        for substitution in self.guesses(&rule.conditions, extra, matched) {
            match self.all_hold(&rule.conditions, &substitution) {
                Truth::Yes => {
                    found
                        .terms
                        .push(self.system.pool.instance(rule.right, &substitution));
                    if !invents {
                        // Other values of the extra variables would give the same right side.
                        found.exact = true;
                        break;
                    }
                }
                Truth::Unknown => found.exact = false,
                Truth::No => {}
            }
        }
        self.nesting -= 1;
        found
    }

    /// Some ways to extend `known` to the extra variables, the likeliest first.
    fn guesses(
        &mut self,
        conditions: &[Equation],
        extra: &[VariableId],
        known: Substitution,
    ) -> Vec<Substitution> {
        let mut open = extra.to_vec();
        open.retain(|&variable| look_up(&known, variable).is_none());
        if open.is_empty() {
            return vec![known];
        }
        let targets = self.targets(conditions, &open, &known);
        let mut guesses = Vec::new();
        let by_ancestor = self.by_common_ancestor(&targets, &known);
        for extended in by_ancestor
            .into_iter()
            .chain(self.by_matching(&targets, &known))
        {
            guesses.extend(self.guesses(conditions, extra, extended));
        }
        guesses.truncate(2 * self.bounds.guesses);

        let mut small = self.substitutions(&open, Kind::Ground, self.bounds.guesses);
        if self.logic != Logic::Gorc {
            // Under run-time choice the value may have to be a term that is no normal form.
            for with_calls in self.substitutions(&open, Kind::GroundNormalised, self.bounds.guesses)
            {
                if !small.contains(&with_calls) {
                    small.push(with_calls);
                }
            }
        }
        guesses.extend(small.into_iter().map(|small| [&known[..], &small].concat()));
        guesses.truncate(3 * self.bounds.guesses);
        guesses
    }

    /// The conditions that have open variables on one side only: that side, and the instance of the other.
    fn targets(
        &mut self,
        conditions: &[Equation],
        open: &[VariableId],
        known: &Substitution,
    ) -> Vec<(Term, Term)> {
        let mut targets = Vec::new();
        for condition in conditions {
            for (given, pattern) in [
                (condition.left, condition.right),
                (condition.right, condition.left),
            ] {
                let is_open = |side| {
                    self.system
                        .variables_of([side])
                        .iter()
                        .any(|x| open.contains(x))
                };
                if is_open(pattern) && !is_open(given) {
                    targets.push((pattern, self.system.pool.instance(given, known)));
                }
            }
        }
        targets
    }

    /// Matches the first open side against what the other side computes.
    fn by_matching(&mut self, targets: &[(Term, Term)], known: &Substitution) -> Vec<Substitution> {
        let Some(&(pattern, given)) = targets.first() else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for result in self.results(given).into_iter().take(self.bounds.guesses) {
            let mut extended = known.clone();
            if self.matches(pattern, result, &mut extended)
                && extended.len() > known.len()
                && self.may_instantiate(&extended)
            {
                found.push(extended);
            }
        }
        found
    }

    /// For conditions `X |> s, X |> t`, a term that reduces to both `s` and `t`.
    fn by_common_ancestor(
        &mut self,
        targets: &[(Term, Term)],
        known: &Substitution,
    ) -> Option<Substitution> {
        let (&(pattern, mut ancestor), others) = targets.split_first()?;
        let (Head::Variable(variable), []) = (
            self.system.pool.head(pattern),
            self.system.pool.arguments(pattern),
        ) else {
            return None;
        };
        if self.logic == Logic::Gorc || others.iter().all(|other| other.0 != pattern) {
            return None;
        }
        for &(_, given) in others.iter().filter(|other| other.0 == pattern) {
            ancestor = self.common_ancestor(ancestor, given)?;
        }
        Some([&known[..], &[(variable, ancestor)]].concat())
    }

    /// Some of what a term computes, the smallest first.
    fn results(&mut self, term: Term) -> Vec<Term> {
        let mut results = if self.logic == Logic::Gorc && !self.by_brc {
            self.denotation(term, self.bounds.nesting).terms.to_vec()
        } else {
            self.reducts(term, &|_, _| false).0
        };
        results.sort_by_key(|&result| {
            (
                !self.system.is_value(result, false),
                self.system.pool.size(result),
            )
        });
        results
    }
}
