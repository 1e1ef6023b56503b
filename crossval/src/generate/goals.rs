//! Goals with a known solution, made by generalising a reduction.
//!
//! The solution θ is drawn first. A random term `e` is drawn next, `eθ` is reduced at random to `t`, and parts of
//! `t` become variables again.

use narrowcert_kernel::{Dialect, Head, Operator, SymbolId, TypeId, VariableId};

use super::{Generator, Goals, Patterns};
use crate::oracle::{Equation, Kind, Substitution, Term, Terms, Truth};

/// The reductions tried for one equation, in search of one with two steps or more.
const ATTEMPTS: usize = 8;

/// The constructor `s`, which every signature has in second place.
const SUCCESSOR: SymbolId = SymbolId(1);

impl Generator<'_> {
    /// Sets the goal, and returns the solution that it was built from.
    pub(super) fn goal(&mut self) -> Substitution {
        let mut solution = Substitution::new();
        let sort = self.sort();
        let unknown =
            (self.kind.has_variables() && self.class.goals == Goals::Any && self.chance(25))
                .then(|| self.fresh_term(&[], sort).0);
        for _ in 0..self.pick(&[1, 2, 2, 3]) {
            let ty = self.ty(35);
            let value = self.value(ty, unknown.as_slice());
            solution.push((self.fresh_term(&[], ty).0, value));
        }
        let count = self.pick(&[1, 1, 1, 2, 2, 3]);
        let leading = self.random.usize(..count);
        for position in 0..count {
            let is_pair = position != leading
                && self.class.dialect == Dialect::HigherOrder
                && self.class.goals == Goals::Any
                && self.chance(20);
            let equation = if is_pair {
                self.flexible_pair(&mut solution)
            } else {
                self.equation(&mut solution, position == leading)
            };
            self.system().goal.push(equation);
        }
        let variables = self.system().goal_variables();
        solution.retain(|(variable, _)| variables.contains(variable));
        solution
    }

    fn value(&mut self, ty: TypeId, unknowns: &[VariableId]) -> Term {
        let is_function = self.class.dialect == Dialect::Applicative && !self.sorts.contains(&ty);
        let chance_of_calls = if self.kind == Kind::Normalisable {
            70
        } else {
            20
        };
        let has_calls = self.kind.has_calls() && (is_function || self.chance(chance_of_calls));
        let depth = self.pick(&[0, 0, 1, 1, 1, 2]);
        if has_calls {
            let value = self.term(&self.palette(3, None, unknowns, 3), &[], ty, depth);
            if self.oracle.is_of_kind(value, self.kind) {
                return value;
            }
        }
        let mut value = self.term(&self.palette(0, None, unknowns, 3), &[], ty, depth);
        // A tower of `s` makes a recursion run for long, and an unknown take many steps to find.
        if ty == self.sorts[0] && self.size > 1 && self.chance(70) {
            for _ in 0..self.random.usize(1..=4 * self.size) {
                value = self.system().pool.make(Head::Symbol(SUCCESSOR), &[value]);
            }
        }
        value
    }

    /// An equation that the solution solves, or now and then one drawn blindly. The leading equation of a goal
    /// tries hard to need two steps.
    fn equation(&mut self, solution: &mut Substitution, leading: bool) -> Equation {
        let operator = self.pick(self.operators);
        let strict = matches!(operator, Operator::Strict | Operator::StrictlyReduces);
        let variables: Vec<VariableId> = solution.iter().map(|binding| binding.0).collect();
        let palette = self.palette(if leading { 8 } else { 2 }, None, &variables, 6);
        let ty = self.ty(if self.class.dialect == Dialect::HigherOrder {
            30
        } else {
            4
        });
        let rule_free = self.class.patterns == Patterns::NoRules;
        let draw = |generator: &mut Self| {
            let depth = generator.pick(if leading || rule_free {
                &[1, 2, 2, 3]
            } else {
                &[0, 0, 1, 2]
            });
            generator.term(&palette, &[], ty, depth)
        };
        if self.class.goals == Goals::Any && self.chance(if leading { 6 } else { 5 }) {
            return Equation {
                left: draw(self),
                operator,
                right: draw(self),
            };
        }
        let mut tried: Vec<(usize, Term, Term)> = Vec::new();
        let wanted = if leading && !rule_free {
            self.pick(&[2, 3, 3]) + 4 * (self.size - 1)
        } else {
            0
        };
        while tried.len() < ATTEMPTS && tried.last().is_none_or(|last| last.0 <= wanted) {
            let left = draw(self);
            let instance = self.system().pool.instance(left, solution);
            let (reduct, steps) =
                self.walk(instance, strict || self.class.goals == Goals::RightNormal);
            let system = &self.oracle.system;
            let fits = system.pool.size(left).max(system.pool.size(reduct)) <= 16 * self.size
                && (!strict || system.is_value(reduct, false));
            let fits = fits
                && (self.class.goals == Goals::Any || self.oracle.is_normal(reduct) == Truth::Yes);
            tried.push((if fits { 1 + steps } else { 0 }, left, reduct));
        }
        let &(score, left, reduct) = tried
            .iter()
            .max_by_key(|attempt| attempt.0)
            .expect("one was tried");
        self.steps = self.steps.max(score.saturating_sub(1));
        if self.class.goals == Goals::RightNormal {
            return Equation {
                left,
                operator,
                right: reduct,
            };
        }
        let symmetric = matches!(operator, Operator::Equal | Operator::Strict);
        let expansions: Vec<(Term, Term)> = match symmetric {
            true => tried
                .iter()
                .filter(|attempt| attempt.1 != left)
                .map(|attempt| (attempt.2, attempt.1))
                .collect(),
            false => Vec::new(),
        };
        let keeps_root = leading && !rule_free && self.chance(75);
        let right = self.generalise(reduct, keeps_root, &mut Vec::new(), solution, &expansions);
        if symmetric && self.chance(35) {
            Equation {
                left: right,
                operator,
                right: left,
            }
        } else {
            Equation {
                left,
                operator,
                right,
            }
        }
    }

    /// `λx y z. F(…) R λx y z. G(…)` on bound variables, where `G` is often `F`. Reductions seldom give these.
    fn flexible_pair(&mut self, solution: &mut Substitution) -> Equation {
        let sort = self.sorts[0];
        let binders = [sort; 3];
        let ty = self.system().arrow(&binders[..2], sort);
        let known = solution
            .iter()
            .find(|binding| self.oracle.system.type_of(Head::Variable(binding.0)) == ty)
            .copied();
        let first = known.unwrap_or_else(|| (self.fresh_term(&[], ty).0, self.value(ty, &[])));
        let second = if self.chance(60) {
            first
        } else {
            (self.fresh_term(&[], ty).0, first.1)
        };
        for binding in [first, second] {
            if !solution.contains(&binding) {
                solution.push(binding);
            }
        }
        let mut attempts = 0;
        loop {
            let [left, right] = [first.0, second.0].map(|variable| {
                let index = self.random.u16(..3);
                let indices = [index, (index + self.random.u16(1..3)) % 3];
                let arguments = indices.map(|index| self.system().atom(Head::Bound(index, sort)));
                let body = self
                    .system()
                    .pool
                    .make(Head::Variable(variable), &arguments);
                self.system().pool.abstracted(&binders, body)
            });
            let pool = &mut self.system().pool;
            attempts += 1;
            if attempts == ATTEMPTS
                || left != right && pool.instance(left, solution) == pool.instance(right, solution)
            {
                return Equation {
                    left,
                    operator: self.pick(self.operators),
                    right,
                };
            }
        }
    }

    /// A random reduct and its distance. Outer redexes are preferred.
    fn walk(&mut self, term: Term, to_the_end: bool) -> (Term, usize) {
        let limit = if to_the_end || self.chance(75) {
            8 * self.size
        } else {
            self.random.usize(2..5 * self.size)
        };
        self.walk_at_most(term, limit)
    }

    pub(super) fn walk_at_most(&mut self, mut term: Term, limit: usize) -> (Term, usize) {
        for steps in 0..limit {
            let next = if self.system().pool.size(term) <= 32 * self.size {
                self.oracle.successors(term)
            } else {
                Terms::new()
            };
            if next.is_empty() {
                return (term, steps);
            }
            term = next[if self.chance(60) {
                0
            } else {
                self.random.usize(..next.len())
            }];
        }
        (term, limit)
    }

    /// A term whose instance reduces to `term`: some parts become variables, old or new, and some become terms
    /// that are known to reduce to them. A variable at the root would often make narrowing needless.
    fn generalise(
        &mut self,
        term: Term,
        keeps_root: bool,
        context: &mut Vec<TypeId>,
        solution: &mut Substitution,
        expansions: &[(Term, Term)],
    ) -> Term {
        if let Some(&(_, expanded)) = expansions
            .iter()
            .find(|expansion| expansion.0 == term)
            .filter(|_| self.chance(60))
        {
            return expanded;
        }
        let (head, mut arguments) = self.system().pool.open(term);
        if let Head::Lambda(ty) = head {
            context.push(ty);
            let body = self.generalise(arguments[0], keeps_root, context, solution, expansions);
            context.pop();
            return self.system().pool.make(head, &[body]);
        }
        let is_unknown = matches!(head, Head::Variable(_));
        let passed: &[TypeId] = if self.system().pool.is_closed(term) && self.chance(60) {
            &[]
        } else {
            context
        };
        let value = self.system().pool.abstracted(passed, term);
        if let Some(&(known, _)) = solution
            .iter()
            .find(|binding| binding.1 == value)
            .filter(|_| !keeps_root && self.chance(35))
        {
            return self
                .system()
                .applied_to_context(Head::Variable(known), passed);
        }
        if is_unknown || !keeps_root && self.chance(18) && self.oracle.is_of_kind(value, self.kind)
        {
            let system = self.system();
            let (types, sort) = system.split(system.type_of(head));
            let ty = system.arrow(&types[arguments.len()..], sort);
            let (variable, part) = self.fresh_term(passed, ty);
            solution.push((variable, value));
            return part;
        }
        for argument in &mut arguments {
            *argument = self.generalise(*argument, false, context, solution, expansions);
        }
        self.system().pool.make(head, &arguments)
    }
}
