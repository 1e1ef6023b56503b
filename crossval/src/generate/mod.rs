//! Random programs of each class, with goals that have a solution.
//!
//! Everything is generated well typed. An applicative program is a typed one without abstractions.

mod arithmetic;
mod exhaustive;
mod goals;
mod mutate;
mod overlaps;
mod rules;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use narrowcert_kernel::{
    Dialect, Head, Logic, Operator, Role, Symbol, SymbolId, Type, TypeId, VariableId,
};

pub(crate) use arithmetic::{arithmetic_case, arithmetic_edits};
pub(crate) use exhaustive::SmallProblems;
pub(crate) use mutate::mutant;

use crate::Case;
use crate::oracle::{Bounds, Kind, Oracle, System, Term, Terms, Types};

/// How the left sides of a function's rules are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Patterns {
    /// There are no rules.
    NoRules,
    /// The leaves of a definitional tree.
    Sequential,
    /// The leaves of a definitional tree, some with two rules.
    Choosing,
    /// Linear patterns that do not overlap, some with defined symbols.
    Orthogonal,
    /// Linear constructor patterns.
    Overlapping,
    /// Linear patterns, some with defined symbols, whose right sides are made to agree where they overlap.
    Agreeing,
    /// Linear patterns, some with defined symbols, and some that forbid a bound variable.
    LeftLinear,
    /// Constructor patterns in which a variable may occur twice.
    NonLinear,
    /// Any patterns.
    Any,
}

/// What conditions the rules have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conditions {
    None,
    /// With only the variables of the left side.
    Closed,
    /// With only those, and with ground constructor terms on the right.
    Normal,
    /// With extra variables, which the right side may use.
    Extra,
    /// With an extra variable that must stand for a term which reduces to two given ones.
    Witnessed,
}

/// What stands on the right of a goal's equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goals {
    /// A ground normal form.
    RightNormal,
    /// Anything.
    Any,
}

/// A family of programs and goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Class {
    pub dialect: Dialect,
    pub patterns: Patterns,
    pub conditions: Conditions,
    /// Whether all recursion is structural.
    pub terminating: bool,
    pub goals: Goals,
}

impl Class {
    /// The classes that a calculus for this dialect can read.
    pub fn all(dialect: Dialect) -> Vec<Class> {
        use Patterns::*;
        let mut classes = Vec::new();
        for goals in [Goals::Any, Goals::RightNormal] {
            classes.push(Class {
                dialect,
                patterns: NoRules,
                conditions: Conditions::None,
                terminating: true,
                goals,
            });
            for patterns in [
                Sequential,
                Choosing,
                Orthogonal,
                Overlapping,
                Agreeing,
                LeftLinear,
                NonLinear,
                Any,
            ] {
                for conditions in [
                    Conditions::None,
                    Conditions::Closed,
                    Conditions::Normal,
                    Conditions::Extra,
                    Conditions::Witnessed,
                ] {
                    classes.extend([true, false].map(|terminating| Class {
                        dialect,
                        patterns,
                        conditions,
                        terminating,
                        goals,
                    }));
                }
            }
        }
        classes
    }

    /// How often to draw it, beside the others that fit.
    pub fn weight(&self) -> usize {
        let conditions =
            if self.conditions == Conditions::None && self.patterns != Patterns::NoRules {
                3
            } else {
                1
            };
        let termination = if self.terminating && self.patterns != Patterns::NoRules {
            2
        } else {
            1
        };
        let goals = if self.goals == Goals::Any { 5 } else { 1 };
        conditions * termination * goals
    }
}

/// What a case is to be like.
#[derive(Clone, Copy)]
pub(crate) struct Recipe<'a> {
    pub class: Class,
    /// The relations of its goal and conditions.
    pub operators: &'a [Operator],
    /// The kind of solution that it is to have, if that can be managed.
    pub kind: Kind,
    /// From 1 up. Programs, solutions and derivations grow with it.
    pub size: usize,
}

/// How often a program is drawn again because no long reduction was found in it.
const REDRAWS: usize = 30;

pub(crate) fn generate(recipe: Recipe<'_>, seed: u64) -> Case {
    let Recipe {
        class,
        operators,
        kind,
        size,
    } = recipe;
    let mut random = Rng::with_seed(seed);
    let bounds = Bounds {
        fuel: 40 * size,
        ..Bounds::QUICK.scaled(size)
    };
    let mut redraws = 0;
    loop {
        let mut generator = Generator {
            random: random.fork(),
            class,
            operators,
            kind,
            size,
            oracle: Oracle::new(System::new(class.dialect), Logic::Rewriting, bounds),
            sorts: Types::new(),
            steps: 0,
        };
        generator.signature();
        generator.rules();
        generator.oracle.reload();
        let solution = generator.goal();
        let is_long = generator.steps >= 3 * size - 1 || class.patterns == Patterns::NoRules;
        if is_long || redraws == REDRAWS || generator.chance(10) {
            let system = &generator.oracle.system;
            let case = Case::write(system, &system.rules, &system.goal, &solution, true);
            return Case { size, ..case };
        }
        redraws += 1;
    }
}

struct Generator<'a> {
    random: Rng,
    class: Class,
    operators: &'a [Operator],
    kind: Kind,
    size: usize,
    oracle: Oracle,
    sorts: Types,
    /// The length of the longest reduction that the goal was made from.
    steps: usize,
}

/// The heads that a random term may have, with their weights. Bound variables always may.
type Palette = Vec<(Head, usize)>;

impl Generator<'_> {
    fn system(&mut self) -> &mut System {
        &mut self.oracle.system
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    fn sort(&mut self) -> TypeId {
        let position = self.random.usize(..self.sorts.len() + 1);
        self.sorts[position % self.sorts.len()]
    }

    /// A sort or, with this chance and if the dialect has them, a type of functions.
    fn ty(&mut self, functional: u32) -> TypeId {
        let result = self.sort();
        if self.class.dialect == Dialect::FirstOrder || !self.chance(functional) {
            return result;
        }
        if self.class.dialect == Dialect::Applicative {
            return self.system().arrow(&[result], result);
        }
        let count = if self.chance(20) { 2 } else { 1 };
        let arguments: Types = (0..count).map(|_| self.ty(functional / 8)).collect();
        self.system().arrow(&arguments, result)
    }

    fn symbol(&mut self, name: &str, role: Role, arguments: &[TypeId], result: TypeId) {
        let system = self.system();
        let ty = system.arrow(arguments, result);
        system.signature.symbols.push(Symbol {
            name: name.to_owned(),
            role,
            ty,
        });
        system
            .arities
            .push(if system.dialect() == Dialect::HigherOrder {
                system.split(ty).0.len()
            } else {
                arguments.len()
            });
    }

    /// Each sort gets a constant, and the first a unary constructor, so that every type has a term.
    fn signature(&mut self) {
        let two_sorts = self.class.dialect != Dialect::Applicative && self.chance(15);
        for name in &["t", "u"][..1 + usize::from(two_sorts)] {
            self.sorts.push(TypeId(self.sorts.len() as u32));
            self.system()
                .signature
                .types
                .push(Type::Base((*name).to_owned()));
        }
        let first = self.sorts[0];
        let last = self.sorts[self.sorts.len() - 1];
        self.symbol("a", Role::Constructor, &[], first);
        self.symbol("s", Role::Constructor, &[first], first);
        if two_sorts || self.chance(60) {
            self.symbol("b", Role::Constructor, &[], last);
        }
        let rule_free = self.class.patterns == Patterns::NoRules;
        if rule_free || self.chance(50) {
            let arguments = [self.sort(), self.sort()];
            let result = self.sort();
            self.symbol("c", Role::Constructor, &arguments, result);
        }
        if self.class.dialect != Dialect::FirstOrder && self.chance(30) {
            let argument = self.ty(100);
            let result = self.sort();
            self.symbol("m", Role::Constructor, &[argument], result);
        }
        let (names, role) = if rule_free {
            (["d", "e", "k", "n", "p", "q"], Role::Constructor)
        } else {
            (["f", "g", "h", "k", "p", "q"], Role::Defined)
        };
        let has_coin = matches!(
            self.class.patterns,
            Patterns::Choosing | Patterns::Overlapping
        ) && self.chance(40);
        let functions = self.pick(&[1, 2, 2, 2, 2, 3, 3, 3, 4]) + self.size / 2;
        for name in names.iter().take(functions) {
            let count = if has_coin && *name == names[0] {
                0
            } else {
                self.pick(&[0, 1, 1, 1, 1, 2, 2, 2, 3])
            };
            let arguments: Types = (0..count).map(|_| self.ty(30)).collect();
            let result = self.ty(if rule_free || self.class.dialect == Dialect::HigherOrder {
                0
            } else {
                15
            });
            self.symbol(name, role, &arguments, result);
        }
    }

    /// The constructors, the defined symbols before `end`, and the variables, with a weight for each group.
    fn palette(
        &self,
        calls: usize,
        end: Option<SymbolId>,
        variables: &[VariableId],
        weight: usize,
    ) -> Palette {
        let system = &self.oracle.system;
        let symbols = system.symbols().take_while(|&symbol| Some(symbol) != end);
        let symbols = symbols.map(|symbol| {
            (
                Head::Symbol(symbol),
                if system.is_defined(symbol) { calls } else { 2 },
            )
        });
        symbols
            .chain(
                variables
                    .iter()
                    .map(|&variable| (Head::Variable(variable), weight)),
            )
            .collect()
    }

    /// A head that can give a term of type `ty`, with the types of its arguments. The shallower the term must be,
    /// the more likely is a head without arguments.
    fn head(
        &mut self,
        palette: &Palette,
        context: &[TypeId],
        ty: TypeId,
        depth: i32,
    ) -> (Head, Types) {
        let mut chosen = None;
        let mut total = 0;
        for (head, weight) in palette
            .iter()
            .copied()
            .chain(System::bound_heads(context).map(|head| (head, 5)))
        {
            let Some(arguments) = self.oracle.system.arguments_for(head, ty) else {
                continue;
            };
            let weight = match (depth, arguments.is_empty(), head) {
                (2.., true, _) => weight,
                (1.., false, _) | (0 | 1, true, _) => 3 * weight,
                (0, false, Head::Variable(_)) | (..0, true, _) => weight,
                (..=0, false, _) => 0,
            };
            total += weight;
            if weight > 0 && self.random.usize(..total) < weight {
                chosen = Some((head, arguments));
            }
        }
        chosen.expect("each sort has a constant, and an applicative function type has `s`")
    }

    fn term(&mut self, palette: &Palette, context: &[TypeId], ty: TypeId, depth: i32) -> Term {
        let (binders, body) = self.system().binders(ty);
        let context: Types = context.iter().chain(&binders).copied().collect();
        let (head, types) = self.head(palette, &context, body, depth);
        let body = self.application(head, &types, palette, &context, depth);
        self.system().pool.abstracted(&binders, body)
    }

    fn application(
        &mut self,
        head: Head,
        types: &[TypeId],
        palette: &Palette,
        context: &[TypeId],
        depth: i32,
    ) -> Term {
        let argument = |&ty| {
            let depth = depth - 1 - i32::from(self.chance(35) && depth > 1);
            self.term(palette, context, ty, depth)
        };
        let arguments: Terms = types.iter().map(argument).collect();
        self.system().pool.make(head, &arguments)
    }

    /// `H(x̄)` of type `ty`, for a new variable `H` and the variables `x̄` of `context`.
    fn fresh_term(&mut self, context: &[TypeId], ty: TypeId) -> (VariableId, Term) {
        let system = self.system();
        let ty = system.arrow(context, ty);
        system
            .signature
            .variables
            .push(narrowcert_kernel::Variable {
                name: String::new(),
                ty,
            });
        let variable = VariableId(system.signature.variables.len() as u32 - 1);
        (
            variable,
            system.applied_to_context(Head::Variable(variable), context),
        )
    }
}
