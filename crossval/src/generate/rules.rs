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
                patterns => {
                    let spare = usize::from(patterns == Patterns::Agreeing) + self.size / 2;
                    for _ in 0..self.pick(&[1, 2, 2, 3, 3]) + spare {
                        lefts.push(self.pattern(call));
                    }
                }
            }
            for left in lefts {
                if self.class.patterns == Patterns::Orthogonal && self.overlaps(left) {
                    continue;
                }
                let mut rule = self.rule(symbol, left, result);
                if self.class.patterns == Patterns::Agreeing && self.overlaps(left) {
                    let Some(right) = self.agreeing_right_side(left) else {
                        continue;
                    };
                    rule.right = right;
                }
                self.system().rules.push(rule);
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
                if leaves.len() < 3 + self.size && self.chance(80) {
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
        // Rules that are to agree should overlap, and yet none should be an instance of another.
        let refinements = match patterns {
            Agreeing => self.pick(&[1, 1, 1, 2]),
            Orthogonal => self.pick(&[0, 1, 1, 1, 2]) + usize::from(self.chance(30)),
            NonLinear => self.pick(&[0, 0, 1, 1, 2]),
            _ => self.pick(&[0, 1, 1, 1, 2]),
        };
        for _ in 0..refinements {
            let Some(variable) = self.variable_in(pattern) else {
                break;
            };
            let with_defined =
                matches!(patterns, Orthogonal | Agreeing | LeftLinear | Any) && self.chance(40);
            let heads = self.heads_for(variable, with_defined);
            if !heads.is_empty() {
                let head = self.pick(&heads);
                pattern = self.refine(pattern, variable, head);
            }
        }
        let Some(one) = self.variable_in(pattern) else {
            return pattern;
        };
        let ty = self.system().type_of(Head::Variable(one));
        let (binders, sort) = self.system().binders(ty);
        let mut twins = self.system().variables_of([pattern]);
        twins.retain(|&other| {
            other != one && self.oracle.system.type_of(Head::Variable(other)) == ty
        });
        let is_unrestricted = matches!(patterns, LeftLinear | Any);
        let can_apply = self.class.dialect == Dialect::Applicative && self.takes_only(ty);

        if matches!(patterns, NonLinear | Any) && !twins.is_empty() && self.chance(70) {
            let twin = Head::Variable(self.pick(&twins));
            let twin = self.system().atom(twin);
            self.bind(pattern, one, &[], twin)
        } else if is_unrestricted && !binders.is_empty() && self.chance(40) {
            let constant = self.fresh_term(&[], sort).1;
            self.bind(pattern, one, &binders, constant)
        } else if is_unrestricted && can_apply && self.chance(30) {
            let function_type = self.system().arrow(&[ty], ty);
            let function = Head::Variable(self.fresh_term(&[], function_type).0);
            let argument = self.fresh_term(&[], ty).1;
            let applied = self.system().pool.make(function, &[argument]);
            self.bind(pattern, one, &[], applied)
        } else {
            pattern
        }
    }

    /// Whether every argument of every symbol has this type. Matching ignores types, so only then is each
    /// instance of a pattern `F X` well typed.
    fn takes_only(&self, ty: TypeId) -> bool {
        let system = &self.oracle.system;
        system.symbols().all(|symbol| {
            let arguments = system.split(system.type_of(Head::Symbol(symbol))).0;
            arguments.iter().all(|&argument| argument == ty)
        })
    }

    /// `X R s, X R t` for an extra variable `X`, where `s` and `t` are reducts of one term. Only the
    /// functions before `symbol` have their rules yet.
    fn witnessed_conditions(
        &mut self,
        symbol: SymbolId,
        variables: &[VariableId],
    ) -> Vec<Equation> {
        self.oracle.reload();
        let sort = self.sort();
        let known = if self.chance(20) { variables } else { &[] };
        let depth = self.pick(&[0, 1, 1, 2]);
        let witness = self.term(&self.palette(10, Some(symbol), known, 3), &[], sort, depth);
        let extra = self.fresh_term(&[], sort).1;
        let mut conditions = Vec::new();
        for _ in 0..2 {
            let steps = self.random.usize(..3);
            conditions.push(Equation {
                left: extra,
                operator: self.pick(self.operators),
                right: self.walk_at_most(witness, steps).0,
            });
        }
        conditions
    }

    fn rule(&mut self, symbol: SymbolId, left: Term, ty: TypeId) -> Rule {
        let mut variables = self.system().variables_of([left]);
        let end = self.class.terminating.then_some(symbol);
        // A recursive call is first a variable of its own, so that it can stand anywhere.
        let recursion = self
            .smaller_call(left)
            .filter(|_| self.size > 1 || self.chance(60))
            .map(|call| (self.fresh_term(&[], ty).0, call));
        let palette = |generator: &Self, variables: &[VariableId]| -> Palette {
            let mut palette =
                generator.palette(if end.is_some() { 4 } else { 2 }, end, variables, 5);
            palette.extend(recursion.map(|(variable, _)| (Head::Variable(variable), 8)));
            palette
        };
        let mut conditions = Vec::new();
        if self.class.conditions == Conditions::Witnessed && self.chance(50) {
            conditions = self.witnessed_conditions(symbol, &variables);
        }
        let count = if matches!(
            self.class.conditions,
            Conditions::None | Conditions::Witnessed
        ) {
            0
        } else {
            self.pick(&[0, 0, 0, 1, 1, 1, 2])
        };
        for _ in 0..count {
            let sort = self.sort();
            let closed = palette(self, &variables);
            let adds_variable = self.class.conditions == Conditions::Extra && self.chance(70);
            let extra = adds_variable.then(|| self.fresh_term(&[], sort));
            if let Some((variable, _)) = extra {
                variables.push(variable);
            }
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
        let may_invent =
            self.class.conditions == Conditions::Extra || self.class.patterns == Patterns::Any;
        if may_invent && self.chance(8) {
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
