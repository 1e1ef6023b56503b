//! Random rules. A pattern grows from `f(X₁, …, Xₙ)` by binding one variable at a time.

use narrowcert_kernel::{Dialect, Head, SymbolId, TypeId, VariableId};

use super::{Conditions, Generator, Palette, Patterns};
use crate::oracle::{Equation, Rule, System, Term, Terms};

impl Generator<'_> {
    pub(super) fn rules(&mut self) {
        for symbol in self.system().symbols() {
            if !self.system().is_defined(symbol) {
                continue;
            }
            let system = self.system();
            let (mut types, sort) = system.split(system.type_of(Head::Symbol(symbol)));
            let result = system.arrow(&types[system.arities[symbol.index()]..], sort);
            types.truncate(system.arities[symbol.index()]);
            let arguments: Terms = types.iter().map(|&ty| self.fresh_term(&[], ty).1).collect();
            let call = self.system().pool.make(Head::Symbol(symbol), &arguments);
            let mut lefts = Vec::new();
            match self.class.patterns {
                Patterns::Sequential | Patterns::Choosing => self.tree(call, 80, &mut lefts),
                _ => lefts.extend((0..self.pick(&[1, 2, 2, 3, 3])).map(|_| self.pattern(call))),
            }
            for left in lefts {
                if self.class.patterns != Patterns::Orthogonal || !self.overlaps(left) {
                    let rule = self.rule(symbol, left, result);
                    self.system().rules.push(rule);
                }
            }
        }
    }

    fn overlaps(&mut self, left: Term) -> bool {
        let system = self.system();
        let others: Vec<Term> = system.rules.iter().map(|rule| rule.left).collect();
        system.may_overlap(left, left, false)
            || others.iter().any(|&other| {
                system.may_overlap(left, other, true) || system.may_overlap(other, left, true)
            })
    }

    fn variable_in(&mut self, pattern: Term) -> Option<VariableId> {
        let variables = self.system().variables_of([pattern]);
        (!variables.is_empty()).then(|| self.pick(&variables))
    }

    /// The heads that a pattern may have in the place of a variable.
    fn heads_for(&mut self, variable: VariableId, with_defined: bool) -> Vec<Head> {
        let system = self.system();
        let (binders, body) = system.binders(system.type_of(Head::Variable(variable)));
        let is_function = !system.split(body).0.is_empty();
        let symbols = system
            .symbols()
            .filter(|&symbol| with_defined || !system.is_defined(symbol) && !is_function);
        let heads = symbols
            .map(Head::Symbol)
            .chain(System::bound_heads(&binders));
        heads
            .filter(|&head| system.arguments_for(head, body).is_some())
            .collect()
    }

    /// The pattern with `λx̄. head(H₁(x̄), …, Hₙ(x̄))` for the variable.
    fn refine(&mut self, pattern: Term, variable: VariableId, head: Head) -> Term {
        let system = self.system();
        let (binders, body) = system.binders(system.type_of(Head::Variable(variable)));
        let types = system
            .arguments_for(head, body)
            .expect("the head was chosen to fit");
        let arguments: Terms = types
            .iter()
            .map(|&ty| self.fresh_term(&binders, ty).1)
            .collect();
        let body = self.system().pool.make(head, &arguments);
        self.bind(pattern, variable, &binders, body)
    }

    fn bind(
        &mut self,
        pattern: Term,
        variable: VariableId,
        binders: &[TypeId],
        body: Term,
    ) -> Term {
        let pool = &mut self.system().pool;
        let value = pool.abstracted(binders, body);
        pool.instance(pattern, &[(variable, value)])
    }

    /// Appends the leaves of a definitional tree that branches with this chance.
    fn tree(&mut self, pattern: Term, chance: u32, leaves: &mut Vec<Term>) {
        let before = leaves.len();
        if let Some(variable) = self.variable_in(pattern).filter(|_| self.chance(chance)) {
            for head in self.heads_for(variable, false) {
                if leaves.len() < 4 && self.chance(80) {
                    let refined = self.refine(pattern, variable, head);
                    self.tree(refined, chance / 4, leaves);
                }
            }
        }
        if leaves.len() == before {
            let twice = self.class.patterns == Patterns::Choosing
                && self.chance(if self.oracle.system.pool.is_ground(pattern) {
                    80
                } else {
                    40
                });
            leaves.extend(std::iter::repeat_n(pattern, 1 + usize::from(twice)));
        }
    }

    fn pattern(&mut self, mut pattern: Term) -> Term {
        use Patterns::*;
        let patterns = self.class.patterns;
        for _ in
            0..self.pick(&[0, 1, 1, 1, 2]) + usize::from(patterns == Orthogonal && self.chance(30))
        {
            let Some(variable) = self.variable_in(pattern) else {
                break;
            };
            let with_defined = matches!(patterns, Orthogonal | LeftLinear | Any) && self.chance(40);
            let heads = self.heads_for(variable, with_defined);
            if !heads.is_empty() {
                let head = self.pick(&heads);
                pattern = self.refine(pattern, variable, head);
            }
        }
        let (Some(one), Some(other)) = (self.variable_in(pattern), self.variable_in(pattern))
        else {
            return pattern;
        };
        let [ty, other_type] =
            [one, other].map(|variable| self.system().type_of(Head::Variable(variable)));
        let (binders, sort) = self.system().binders(ty);
        if matches!(patterns, NonLinear | Any) && one != other && ty == other_type {
            let other = self.system().atom(Head::Variable(other));
            self.bind(pattern, one, &[], other)
        } else if matches!(patterns, LeftLinear | Any) && !binders.is_empty() && self.chance(40) {
            let constant = self.fresh_term(&[], sort).1;
            self.bind(pattern, one, &binders, constant)
        } else {
            pattern
        }
    }

    fn rule(&mut self, symbol: SymbolId, left: Term, ty: TypeId) -> Rule {
        let mut variables = self.system().variables_of([left]);
        let end = self.class.terminating.then_some(symbol);
        // A recursive call is first a variable of its own, so that it can stand anywhere.
        let recursion = self
            .smaller_call(left)
            .filter(|_| self.chance(60))
            .map(|call| (self.fresh_term(&[], ty).0, call));
        let palette = |generator: &Self, variables: &[VariableId]| -> Palette {
            let mut palette =
                generator.palette(if end.is_some() { 4 } else { 2 }, end, variables, 5);
            palette.extend(recursion.map(|(variable, _)| (Head::Variable(variable), 8)));
            palette
        };
        let mut conditions = Vec::new();
        let count = if self.class.conditions == Conditions::None {
            0
        } else {
            self.pick(&[0, 0, 0, 1, 1, 1, 2])
        };
        for _ in 0..count {
            let (sort, closed) = (self.sort(), palette(self, &variables));
            let adds_variable = self.class.conditions == Conditions::Extra && self.chance(70);
            let extra = adds_variable.then(|| self.fresh_term(&[], sort));
            variables.extend(extra.map(|extra| extra.0));
            let open = palette(self, &variables);
            let given = if self.chance(70) { &closed } else { &open };
            let left = self.term(given, &[], sort, 1);
            let right = match extra {
                Some((_, variable)) if self.chance(50) => variable,
                _ => {
                    let depth = self.pick(&[0, 0, 1]);
                    let palette = if self.class.conditions == Conditions::Normal {
                        self.palette(0, None, &[], 0)
                    } else {
                        open
                    };
                    self.term(&palette, &[], sort, depth)
                }
            };
            conditions.push(Equation {
                left,
                operator: self.pick(self.operators),
                right,
            });
        }
        if self.class.conditions == Conditions::Extra && self.chance(5) {
            let sort = self.sort();
            variables.push(self.fresh_term(&[], sort).0);
        }
        let depth = self.pick(&[0, 1, 1, 1, 2, 2]);
        let mut palette = palette(self, &variables);
        // Copying an argument is what tells call-time from run-time choice.
        if depth > 0 && !variables.is_empty() && self.chance(25) {
            palette.push((Head::Variable(self.pick(&variables)), 25));
        }
        let right = self.term(&palette, &[], ty, depth);
        let mut tie = |term| self.oracle.system.pool.instance(term, recursion.as_slice());
        Rule {
            left,
            right: tie(right),
            conditions: conditions
                .into_iter()
                .map(|condition| condition.map(&mut tie))
                .collect(),
        }
    }

    /// The left side with one argument replaced by a variable from within it.
    fn smaller_call(&mut self, left: Term) -> Option<Term> {
        let system = self.system();
        let (head, arguments) = system.pool.open(left);
        let mut options = Vec::new();
        for (position, (&argument, ty)) in arguments
            .iter()
            .zip(system.split(system.type_of(head)).0)
            .enumerate()
        {
            for head in system
                .variables_of([argument])
                .into_iter()
                .map(Head::Variable)
            {
                let is_sort = system.split(ty).0.is_empty();
                if system.type_of(head) == ty
                    && (is_sort || system.dialect() == Dialect::HigherOrder)
                {
                    options.extend(
                        Some((position, system.atom(head)))
                            .filter(|&(_, smaller)| smaller != argument),
                    );
                }
            }
        }
        let (position, smaller) = (!options.is_empty()).then(|| self.pick(&options))?;
        Some(self.system().pool.replace(left, position, smaller))
    }
}
