//! Bounded rewriting: under run-time choice, or by the rules of BRC (González-Moreno et al. 1999, Def. 4.1).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use narrowcert_kernel::{Head, Logic, Operator, VariableId};
use rustc_hash::FxHashSet;

use super::{Equation, Found, Oracle, Term, Terms, Truth};

impl Oracle {
    /// The terms one step away, for those who walk at random.
    pub fn successors(&mut self, term: Term) -> Terms {
        self.ask().step(term).terms
    }

    /// Whether a term is a normal form.
    pub fn is_normal(&mut self, term: Term) -> Truth {
        if self.system.is_value(term, false) {
            return Truth::Yes;
        }
        if self.logic == Logic::Gorc {
            return Truth::Unknown;
        }
        let next = self.ask().step(term);
        if next.terms.is_empty() {
            Truth::of_search(next.exact, false)
        } else {
            Truth::No
        }
    }

    /// Up to `limit` normal forms of a term, as far as the bounds reach.
    pub fn normal_forms(&mut self, term: Term, limit: usize) -> Vec<Term> {
        let mut found = Vec::new();
        if self.logic != Logic::Gorc {
            for reduct in self.ask().reducts(term, &|_, _| false).0 {
                if found.len() < limit && self.is_normal(reduct) == Truth::Yes {
                    found.push(reduct);
                }
            }
        }
        found
    }

    /// Whether the rules are seen not to be confluent on a side of the goal under a substitution.
    pub fn sees_two_normal_forms(&mut self, substitution: &[(VariableId, Term)]) -> bool {
        let mut parts = Vec::new();
        for equation in self.system.goal.clone() {
            for side in [equation.left, equation.right] {
                let instance = self.system.pool.instance(side, substitution);
                self.system.pool.all(instance, &mut |part| {
                    parts.push(part);
                    true
                });
            }
        }
        parts
            .into_iter()
            .any(|part| self.normal_forms(part, 2).len() == 2)
    }

    /// Whether two terms have a common reduct.
    pub fn joins(&mut self, left: Term, right: Term) -> Truth {
        self.ask().related(Equation {
            left,
            operator: Operator::Equal,
            right,
        })
    }

    /// A term that reduces to both, made of their parts. From `p(a, b)` and `p(b, a)` it gives `p(a, a)`,
    /// if `a` reduces to `b`.
    pub(super) fn common_ancestor(&mut self, s: Term, t: Term) -> Option<Term> {
        for (from, to) in [(s, t), (t, s)] {
            if self.reaches(from, &|_, reduct| reduct == to) == Truth::Yes {
                return Some(from);
            }
        }
        let (head, mut arguments) = self.system.pool.open(s);
        let (other_head, others) = self.system.pool.open(t);
        if head != other_head || arguments.len() != others.len() {
            return None;
        }
        for (argument, other) in arguments.iter_mut().zip(others) {
            *argument = crate::deep(|| self.common_ancestor(*argument, other))?;
        }
        Some(self.system.pool.make(head, &arguments))
    }

    /// The terms one step away.
    fn step(&mut self, term: Term) -> Found {
        if !self.by_brc && self.system.is_value(term, false) {
            return Found {
                terms: Terms::new(),
                exact: true,
            };
        }
        self.remembered(term, 0, |oracle| {
            let (head, arguments) = oracle.system.pool.open(term);
            let mut next = Found {
                terms: Terms::new(),
                exact: true,
            };
            for prepared in oracle.rules.clone().iter() {
                let left = prepared.rule.left;
                let pool = &mut oracle.system.pool;
                // An applicative redex may be applied to further arguments.
                let Some((own, further)) = arguments.split_at_checked(pool.arguments(left).len())
                else {
                    continue;
                };
                if pool.head(left) != head {
                    continue;
                }
                let redex = if further.is_empty() {
                    term
                } else {
                    pool.make(head, own)
                };
                let mut matched = Vec::new();
                if oracle.matches(left, redex, &mut matched) && oracle.may_instantiate(&matched) {
                    let rights = oracle.right_sides(prepared, matched);
                    next.terms.extend(
                        rights
                            .terms
                            .iter()
                            .map(|&right| oracle.system.pool.apply(right, further)),
                    );
                    next.exact &= rights.exact;
                }
            }
            for (position, &argument) in arguments.iter().enumerate() {
                let inner = oracle.step(argument);
                next.terms.extend(
                    inner
                        .terms
                        .iter()
                        .map(|&reduct| oracle.system.pool.replace(term, position, reduct)),
                );
                next.exact &= inner.exact;
            }
            if oracle.by_brc && head != Head::Bottom {
                next.terms.push(oracle.system.pool.make(Head::Bottom, &[]));
            }
            next
        })
    }

    /// The term and its reducts, small and near ones first, up to one that is `wanted`; and whether they are all.
    pub(super) fn reducts(
        &mut self,
        term: Term,
        wanted: &dyn Fn(&Oracle, Term) -> bool,
    ) -> (Vec<Term>, bool) {
        let mut found = vec![term];
        let mut exact = true;
        if wanted(self, term) {
            return (found, false);
        }
        let mut seen = FxHashSet::from_iter([term]);
        let mut open = BinaryHeap::from([Reverse((0, 0, term))]);
        // A search within a condition leaves fuel for the search that it serves.
        let limit = self.bounds.fuel >> self.nesting.min(4);
        while let Some(Reverse((_, distance, term))) = open.pop() {
            if found.len() > limit {
                return (found, false);
            }
            let next = self.step(term);
            exact &= next.exact;
            for &reduct in next.terms.iter().filter(|&&reduct| seen.insert(reduct)) {
                let size = self.system.pool.size(reduct);
                if size > self.bounds.size {
                    exact = false;
                    continue;
                }
                found.push(reduct);
                if wanted(self, reduct) {
                    return (found, false);
                }
                open.push(Reverse((size + distance, distance + 1, reduct)));
            }
        }
        (found, exact)
    }

    fn reaches(&mut self, term: Term, wanted: &dyn Fn(&Oracle, Term) -> bool) -> Truth {
        let (found, exact) = self.reducts(term, wanted);
        Truth::of_search(found.last().is_some_and(|&last| wanted(self, last)), exact)
    }

    pub(super) fn holds_by_rewriting(&mut self, equation: Equation) -> Truth {
        let truth = self.related(equation);
        // Terms that do not join may still convert, unless the program is confluent.
        if truth == Truth::No
            && (self.logic, equation.operator) == (Logic::Conversion, Operator::Equal)
            && !*self
                .orthogonal
                .get_or_insert_with(|| self.system.is_orthogonal())
        {
            return Truth::Unknown;
        }
        truth
    }

    /// Decides an equation, with `=` as joinability.
    fn related(
        &mut self,
        Equation {
            left,
            operator,
            right,
        }: Equation,
    ) -> Truth {
        let strict = matches!(operator, Operator::Strict | Operator::StrictlyReduces);
        if operator == Operator::StrictlyReduces && !self.system.is_value(right, false) {
            return Truth::No;
        }
        if left == right && (!strict || self.system.is_value(left, false)) {
            return Truth::Yes;
        }
        // No step changes a root that is not defined, so such terms are compared argument by argument.
        let (head, lefts) = self.system.pool.open(left);
        let (other, rights) = self.system.pool.open(right);
        let is_rigid =
            |head| !matches!(head, Head::Symbol(symbol) if self.system.is_defined(symbol));
        if is_rigid(head) && is_rigid(other) {
            let is_partial = matches!(head, Head::Symbol(symbol) if self.system.arities[symbol.index()] != lefts.len());
            if head != other
                || lefts.len() != rights.len()
                || strict && (is_partial || head == Head::Bottom)
            {
                return Truth::No;
            }
            let pairs = lefts.into_iter().zip(rights);
            return Truth::all(pairs.map(|(left, right)| {
                crate::deep(|| {
                    self.related(Equation {
                        left,
                        operator,
                        right,
                    })
                })
            }));
        }
        if matches!(operator, Operator::Reduces | Operator::StrictlyReduces) {
            return self.reaches(left, &|_, reduct| reduct == right);
        }
        let cost = |side| {
            (
                !self.system.is_value(side, false),
                self.system.pool.size(side),
            )
        };
        let (near, far) = if cost(left) <= cost(right) {
            (left, right)
        } else {
            (right, left)
        };
        let reserve = self.fuel / 2;
        self.fuel -= reserve;
        let (mut targets, exact) = self.reducts(near, &|_, _| false);
        self.fuel += reserve;
        targets.retain(|&target| !strict || self.system.is_value(target, false));
        targets.sort_unstable();
        match self.reaches(far, &|_, reduct| targets.binary_search(&reduct).is_ok()) {
            Truth::No if !exact => Truth::Unknown,
            truth => truth,
        }
    }
}
