//! Bounded denotations under call-time choice (González-Moreno et al. 1999, Def. 4.2).

use narrowcert_kernel::{Head, VariableId};

use super::{Found, Oracle, Term, Terms, Truth};

/// The most partial terms in one denotation.
const WIDTH: usize = 256;

impl Oracle {
    /// Rule J, with ever deeper denotations.
    pub(super) fn joins_in_gorc(&mut self, left: Term, right: Term) -> Truth {
        let mut depth = 2;
        loop {
            let a = self.denotation(left, depth);
            let b = self.denotation(right, depth);
            let meet = a
                .terms
                .iter()
                .any(|&term| b.terms.contains(&term) && self.system.is_value(term, false));
            let truth = Truth::of_search(meet, a.exact && b.exact);
            if truth != Truth::Unknown || self.fuel == 0 || depth > self.bounds.size / 8 {
                return truth;
            }
            depth *= 2;
        }
    }

    /// Partial terms `t` with `term → t`, by proofs with at most `depth` nested uses of OR on right-hand sides.
    /// If the result is exact, every such `t` of any depth is below one of them.
    pub(super) fn denotation(&mut self, term: Term, depth: usize) -> Found {
        if self.system.is_value(term, true) {
            return Found {
                terms: Terms::from_slice(&[term]),
                exact: true,
            };
        }
        let mut found = self.remembered(term, depth, |oracle| {
            let (head, arguments) = oracle.system.pool.open(term);
            // DC, and the first premises of OR.
            let mut found = Found {
                terms: Terms::from_slice(&[term]),
                exact: true,
            };
            for (position, &argument) in arguments.iter().enumerate() {
                let values = oracle.denotation(argument, depth);
                let pool = &mut oracle.system.pool;
                found.exact &= values.exact && found.terms.len() * values.terms.len() <= WIDTH;
                let pairs = found
                    .terms
                    .iter()
                    .flat_map(|&partly| values.terms.iter().map(move |&value| (partly, value)));
                found.terms = pairs
                    .take(WIDTH)
                    .map(|(partly, value)| pool.replace(partly, position, value))
                    .collect();
            }
            match head {
                Head::Symbol(symbol) if oracle.system.is_defined(symbol) => {
                    oracle.outer_reduction(found, depth)
                }
                _ => found,
            }
        });
        // B.
        if found.terms.is_empty() {
            found.terms.push(self.system.pool.make(Head::Bottom, &[]));
        }
        found
    }

    /// The rest of OR, for calls whose arguments are partial terms.
    fn outer_reduction(&mut self, calls: Found, depth: usize) -> Found {
        let mut found = Found {
            terms: Terms::new(),
            exact: calls.exact,
        };
        for prepared in self.rules.clone().iter() {
            for &call in &calls.terms {
                let mut matched = Vec::new();
                if !self.matches(prepared.rule.left, call, &mut matched) {
                    continue;
                }
                let rights = if depth > 0 {
                    self.right_sides(prepared, matched)
                } else {
                    Found::default()
                };
                found.exact &= rights.exact;
                for right in rights.terms {
                    let fits = self.system.pool.size(right) <= self.bounds.size
                        && found.terms.len() < WIDTH;
                    let values = if fits {
                        self.denotation(right, depth - 1)
                    } else {
                        Found::default()
                    };
                    found.exact &= values.exact;
                    for value in values.terms {
                        if self.system.pool.size(value) > self.bounds.size {
                            found.exact = false;
                        } else if self.system.pool.head(value) != Head::Bottom
                            && !found.terms.contains(&value)
                        {
                            found.terms.push(value);
                        }
                    }
                }
            }
        }
        found
    }

    /// Whether BRC and GORC agree (Prop. 4.1) on the goal under a substitution, and on the approximation statements
    /// for its first term.
    pub fn brc_agrees(&mut self, substitution: &[(VariableId, Term)]) -> Truth {
        let term = self
            .system
            .pool
            .instance(self.system.goal[0].left, substitution);
        let by_gorc = self.solves(substitution);
        let depth = self.bounds.size / 8;
        let denotation = self.ask().denotation(term, depth);
        let denotations = std::mem::take(&mut self.settled);
        self.by_brc = true;
        let by_brc = self.solves(substitution);
        let (reducts, exact) = self.ask().reducts(term, &|_, _| false);
        self.by_brc = false;
        self.settled = denotations;

        let is_denoted = |&reduct: &Term| {
            denotation
                .terms
                .iter()
                .any(|&value| self.is_below(reduct, value))
        };
        let only_brc = reducts
            .iter()
            .any(|reduct| self.system.is_value(*reduct, true) && !is_denoted(reduct));
        let only_gorc = denotation
            .terms
            .iter()
            .any(|value| !reducts.contains(value));
        match (by_gorc, by_brc) {
            _ if only_brc && denotation.exact || only_gorc && exact => Truth::No,
            (Truth::Unknown, _) | (_, Truth::Unknown) => Truth::Unknown,
            _ => Truth::of_search(by_gorc == by_brc, true),
        }
    }

    /// The approximation order on partial terms.
    fn is_below(&self, lower: Term, upper: Term) -> bool {
        let pool = &self.system.pool;
        let mut pairs = pool.arguments(lower).iter().zip(pool.arguments(upper));
        pool.head(lower) == Head::Bottom
            || pool.head(lower) == pool.head(upper) && pairs.all(|(&a, &b)| self.is_below(a, b))
    }
}
