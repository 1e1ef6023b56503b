//! The program that the tree calculi run: the user's rules, and rules for the goal's relations.
//!
//! Marin, Kutsia and Dundua 2016, §2 linearise each rule and move its condition into its right-hand side. A
//! function that still has no definitional tree is split here into two, a step that they leave out.

use std::rc::Rc;

use narrowcert_deep::deep;
use narrowcert_driver::Erasure;
use narrowcert_driver::Forest;
use narrowcert_kernel::{Head, Operator, Role, Symbol, SymbolId, Type, TypeId, VariableId};
use rustc_hash::FxHashMap;

use crate::{Condition, Program, Refusal, Store, Template, Term};

/// What a compiled rule comes to in the user's program.
pub(super) enum Meaning {
    /// The user's rule. Its variables come first; each further one is a copy, listed with its `copy ≐ original`.
    User {
        position: u32,
        conditions: Vec<Term>,
        copies: Vec<Term>,
    },
    /// Both sides stand for the same term of the user's.
    Silent,
    /// It combines statements, and so shows nothing of its own.
    Connective,
    /// `c(x̄) ≐ c(ȳ) → success && x₁ ≐ y₁ && …`.
    Decomposes,
    /// The statement's arguments are as it asks.
    Holds,
}

pub(super) struct CompiledRule {
    pub(super) template: Template,
    pub(super) meaning: Meaning,
}

impl CompiledRule {
    pub(super) fn new(
        variables: impl IntoIterator<Item = TypeId>,
        left: Term,
        right: Term,
        meaning: Meaning,
    ) -> CompiledRule {
        let variables = variables.into_iter().map(|ty| (ty, None)).collect();
        CompiledRule {
            template: Template::new(variables, left, right),
            meaning,
        }
    }
}

/// How a calculus wants its program and goals.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// How equality is written.
    pub(super) equality: &'static str,
    /// Whether each goal `t →? c` starts as `case t of c : c`.
    pub(super) starts_with_case: bool,
}

/// An equation of the goal, as a term to evaluate.
pub(super) struct Start {
    pub(super) term: Term,
    /// The constant that it must reach.
    pub(super) target: Term,
    /// The statement in it whose proof is the equation's, unless the term is the equation's own left side.
    pub(super) statement: Option<Term>,
}

pub(super) struct Compiled {
    pub(super) rules: Vec<Rc<CompiledRule>>,
    pub(super) forest: Forest,
    /// The tree of each function that has rules.
    roots: FxHashMap<SymbolId, u32>,
    /// One for each equation of the goal.
    pub(super) starts: Vec<Start>,
    pub(super) success: Term,
    pub(super) equal: SymbolId,
    pub(super) and: SymbolId,
    pub(super) equality: &'static str,
    /// One `if` for each sort, so that the term that it guards keeps its type.
    pub(super) guards: FxHashMap<TypeId, SymbolId>,
    /// The type of statements.
    sort: TypeId,
}

fn variable(number: usize) -> Term {
    Term::new(Head::Variable(VariableId(number as u32)), [])
}

impl Compiled {
    pub(super) fn new(program: &mut Program, style: Style) -> Result<Compiled, Refusal> {
        let sort = program.ty(Type::Base("statement".to_owned()));
        let symbol = |program: &mut Program, name: &str, role, arity| {
            let ty = program.arrow(&vec![sort; arity], sort);
            program.add_symbol(
                Symbol {
                    name: name.to_owned(),
                    role,
                    ty,
                },
                Erasure::Statement,
            )
        };
        let success = Term::new(
            Head::Symbol(symbol(program, "success", Role::Constructor, 0)),
            [],
        );
        let equal = symbol(program, style.equality, Role::Defined, 2);
        let and = symbol(program, "&&", Role::Defined, 2);
        let mut compiled = Compiled {
            rules: Vec::new(),
            forest: Forest::default(),
            roots: FxHashMap::default(),
            starts: Vec::new(),
            success,
            equal,
            and,
            equality: style.equality,
            guards: FxHashMap::default(),
            sort,
        };
        compiled.add_user_rules(program);
        compiled.add_equality(program);
        for equation in program.goal().to_vec() {
            compiled.add_goal(program, &equation, style)?;
        }
        Ok(compiled)
    }

    /// The tree of the function at the root of a term, if it has rules.
    pub(super) fn tree(&self, call: &Term) -> Option<u32> {
        self.roots.get(&call.symbol()?).copied()
    }

    pub(super) fn is_statement(&self, program: &Program, term: &Term) -> bool {
        program.erasure(term.head()) == Some(Erasure::Statement)
    }

    fn equation(&self, s: &Term, t: &Term) -> Term {
        Term::call(self.equal, [s.clone(), t.clone()])
    }

    fn conjunction(&self, statements: impl DoubleEndedIterator<Item = Term>) -> Option<Term> {
        statements
            .rev()
            .reduce(|rest, statement| Term::call(self.and, [statement, rest]))
    }

    /// Defines a function by rules. If they have no tree, it chooses between two functions with half of them each.
    fn define(&mut self, program: &mut Program, symbol: SymbolId, mut rules: Vec<CompiledRule>) {
        let first = self.rules.len() as u32;
        let numbers: Vec<u32> = (first..first + rules.len() as u32).collect();
        if let Ok(root) = self.forest.add(&numbers, |rule| {
            &rules[(rule - first) as usize].template.left
        }) {
            self.rules.extend(rules.into_iter().map(Rc::new));
            if !numbers.is_empty() {
                self.roots.insert(symbol, root);
            }
            return;
        }
        let second = rules.split_off(rules.len() / 2);
        let types = program.split(program.symbol(symbol).ty).0;
        let call = |symbol| Term::call(symbol, (0..types.len()).map(variable));
        let mut choices = Vec::new();
        for (number, mut rules) in [(1, rules), (2, second)] {
            let whole = program.symbol(symbol).clone();
            let erasure = program
                .erasure(Head::Symbol(symbol))
                .unwrap_or(Erasure::Symbol(symbol));
            let part = program.add_symbol(
                Symbol {
                    name: format!("{}#{number}", whole.name),
                    ..whole
                },
                erasure,
            );
            for rule in &mut rules {
                rule.template.left = Term::call(part, rule.template.left.arguments().to_vec());
            }
            self.define(program, part, rules);
            choices.push(CompiledRule::new(
                types.clone(),
                call(symbol),
                call(part),
                Meaning::Silent,
            ));
        }
        self.define(program, symbol, choices);
    }

    fn add_user_rules(&mut self, program: &mut Program) {
        for symbol in program.symbols() {
            let mut rules = Vec::new();
            for position in program.rules_for(symbol).to_vec() {
                let mut template = program.rules()[position as usize].clone();
                let conditions: Vec<Term> = template
                    .conditions
                    .drain(..)
                    .map(|c| self.equation(&c.left, &c.right))
                    .collect();
                let copies = self.linearise(&mut template);
                if let Some(condition) = self.conjunction(conditions.iter().chain(&copies).cloned())
                {
                    let sort = program.split(program.symbol(symbol).ty).1;
                    let guard = self
                        .guards
                        .get(&sort)
                        .copied()
                        .unwrap_or_else(|| self.add_guard(program, sort));
                    template.right = Term::call(guard, [condition, template.right]);
                }
                rules.push(CompiledRule {
                    template,
                    meaning: Meaning::User {
                        position,
                        conditions,
                        copies,
                    },
                });
            }
            self.define(program, symbol, rules);
        }
    }

    /// If a variable occurs twice on the left, gives every occurrence a variable of its own.
    fn linearise(&self, template: &mut Template) -> Vec<Term> {
        fn copy(pattern: &Term, originals: &mut Vec<VariableId>, first: usize) -> Term {
            match pattern.variable() {
                _ if pattern.is_ground() => pattern.clone(),
                Some(x) => {
                    originals.push(x);
                    variable(first + originals.len() - 1)
                }
                None => deep(|| {
                    pattern.with_arguments(
                        pattern
                            .arguments()
                            .iter()
                            .map(|t| copy(t, originals, first)),
                    )
                }),
            }
        }
        let mut originals = Vec::new();
        let first = template.variables.len();
        let linear = copy(&template.left, &mut originals, first);
        if Store::default().variables(&template.left).len() == originals.len() {
            return Vec::new();
        }
        template.left = linear;
        template.variables.extend(
            originals
                .iter()
                .map(|x| template.variables[x.index()])
                .collect::<Vec<_>>(),
        );
        originals
            .iter()
            .enumerate()
            .map(|(i, x)| self.equation(&variable(first + i), &variable(x.index())))
            .collect()
    }

    /// `if(success, x) → x`.
    fn add_guard(&mut self, program: &mut Program, sort: TypeId) -> SymbolId {
        let ty = program.arrow(&[self.sort, sort], sort);
        let guard = program.add_symbol(
            Symbol {
                name: "if".to_owned(),
                role: Role::Defined,
                ty,
            },
            Erasure::Argument(1),
        );
        let rule = CompiledRule::new(
            [sort],
            Term::call(guard, [self.success.clone(), variable(0)]),
            variable(0),
            Meaning::Silent,
        );
        self.define(program, guard, vec![rule]);
        self.guards.insert(sort, guard);
        guard
    }

    /// `success && x → x`, and `ρ_c` for each constructor without functions as arguments.
    fn add_equality(&mut self, program: &mut Program) {
        let and = Term::call(self.and, [self.success.clone(), variable(0)]);
        self.define(
            program,
            self.and,
            vec![CompiledRule::new(
                [self.sort],
                and,
                variable(0),
                Meaning::Connective,
            )],
        );
        let mut rules = Vec::new();
        for c in program
            .symbols()
            .filter(|&c| program.symbol(c).role == Role::Constructor && !takes_function(program, c))
        {
            let types = program.split(program.symbol(c).ty).0;
            let [s, t] = [0, types.len()].map(|first| {
                Term::new(Head::Symbol(c), (first..first + types.len()).map(variable))
            });
            let parts = s
                .arguments()
                .iter()
                .zip(t.arguments())
                .map(|(x, y)| self.equation(x, y));
            let right = self
                .conjunction([self.success.clone()].into_iter().chain(parts))
                .unwrap_or(self.success.clone());
            rules.push(CompiledRule::new(
                types.repeat(2),
                self.equation(&s, &t),
                right,
                Meaning::Decomposes,
            ));
        }
        self.define(program, self.equal, rules);
    }

    /// A function with the one rule `name(pattern) → result`, applied to `argument`.
    fn test(
        &mut self,
        program: &mut Program,
        [pattern, result, argument]: [&Term; 3],
        meaning: Meaning,
    ) -> Term {
        let name = format!("goal{}", self.starts.len() + 1);
        let ty = program.arrow(&[self.sort], self.sort);
        let symbol = program.add_symbol(
            Symbol {
                name,
                role: Role::Defined,
                ty,
            },
            Erasure::Statement,
        );
        self.define(
            program,
            symbol,
            vec![CompiledRule::new(
                [],
                Term::call(symbol, [pattern.clone()]),
                result.clone(),
                meaning,
            )],
        );
        Term::call(symbol, [argument.clone()])
    }

    /// Hanus and Prehofer 1999 reduce a term to a constant only. Any other value `u` takes a rule `f(u) → ok`.
    fn add_goal(
        &mut self,
        program: &mut Program,
        equation: &Condition,
        style: Style,
    ) -> Result<(), Refusal> {
        let s = &equation.left;
        let t = &equation.right;
        let success = self.success.clone();
        let mut start = if equation.operator == Operator::Strict {
            check_equality(program, s)?;
            let term = self.equation(s, t);
            Start {
                statement: Some(term.clone()),
                term,
                target: success,
            }
        } else if t.arguments().is_empty() {
            Start {
                term: s.clone(),
                target: t.clone(),
                statement: None,
            }
        } else {
            let term = self.test(program, [t, &success, s], Meaning::Holds);
            Start {
                statement: Some(term.clone()),
                term,
                target: success,
            }
        };
        if style.starts_with_case {
            let meaning = if start.statement.is_some() {
                Meaning::Connective
            } else {
                Meaning::Holds
            };
            start.term = self.test(
                program,
                [&start.target, &start.target, &start.term],
                meaning,
            );
            start.statement.get_or_insert(start.term.clone());
        }
        self.starts.push(start);
        Ok(())
    }
}

fn takes_function(program: &Program, symbol: SymbolId) -> bool {
    program
        .split(program.symbol(symbol).ty)
        .0
        .into_iter()
        .any(|ty| !program.split(ty).0.is_empty())
}

/// The rules for equality compare first-order data only.
fn check_equality(program: &Program, side: &Term) -> Result<(), Refusal> {
    let refuse = |what: String| {
        Err(Refusal::new(
            format!("the goal has `==` between {what}, which ground equality cannot compare"),
            [],
        ))
    };
    let mut sorts = match side.head() {
        Head::Lambda(_) => return refuse("functions".to_owned()),
        Head::Variable(x) => {
            vec![
                program
                    .split(program.problem().variables[program.unknowns()[x.index()].index()].ty)
                    .1,
            ]
        }
        head => vec![program.sort_of(&Store::default(), head)],
    };
    let mut next = 0;
    while let Some(&sort) = sorts.get(next) {
        for c in program
            .symbols()
            .filter(|&c| program.symbol(c).role == Role::Constructor)
        {
            let (arguments, result) = program.split(program.symbol(c).ty);
            if result == sort && takes_function(program, c) {
                return refuse(format!(
                    "terms that may hold the constructor {} with a function in it",
                    program.symbol(c).name
                ));
            }
            let new: Vec<TypeId> = arguments
                .into_iter()
                .filter(|ty| result == sort && !sorts.contains(ty))
                .collect();
            sorts.extend(new);
        }
        next += 1;
    }
    Ok(())
}
