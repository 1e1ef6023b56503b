//! The oracle: it enumerates substitutions, and decides goals by bounded rewriting or bounded GORC denotations.
//!
//! It shares no code with the calculi. It never narrows and never unifies. Whenever a bound cuts a computation
//! short, the result is marked inexact, and an inexact result can support a yes but never a no.

mod arithmetic;
mod conditions;
mod cover;
mod enumerate;
mod gorc;
mod rewrite;
mod system;
mod term;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use narrowcert_kernel::{Logic, VariableId};
use rustc_hash::FxHashMap;

pub(crate) use arithmetic::holds_over_rationals;
pub(crate) use cover::Computed;
pub(crate) use enumerate::Kind;
pub(crate) use system::{Equation, Export, Import, Rule, System, Types};
pub(crate) use term::{Substitution, Term, Terms, look_up};

/// What the oracle can say, ordered so that the minimum is "and" and the maximum is "or".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    /// Certainly not.
    No,
    /// A bound was reached.
    Unknown,
    /// Certainly.
    Yes,
}

impl Truth {
    /// `yes`, `no` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Truth::No => "no",
            Truth::Unknown => "unknown",
            Truth::Yes => "yes",
        }
    }

    /// The outcome of looking for something in a set that may be incomplete.
    fn of_search(found: bool, exact: bool) -> Truth {
        match (found, exact) {
            (true, _) => Truth::Yes,
            (false, true) => Truth::No,
            (false, false) => Truth::Unknown,
        }
    }

    /// The conjunction, which stops at the first no.
    pub(crate) fn all(parts: impl IntoIterator<Item = Truth>) -> Truth {
        let mut parts = parts.into_iter();
        parts
            .try_fold(Truth::Yes, |all, part| {
                (part != Truth::No).then(|| all.min(part))
            })
            .unwrap_or(Truth::No)
    }
}

/// How far the oracle goes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// The terms whose reducts or denotations one question may compute.
    pub fuel: usize,
    /// The size of a term.
    pub size: usize,
    /// Conditions within conditions.
    pub nesting: usize,
    /// The values tried for a rule's extra variables.
    pub guesses: usize,
}

impl Bounds {
    /// For generated cases.
    pub const QUICK: Bounds = Bounds {
        fuel: 150,
        size: 48,
        nesting: 4,
        guesses: 6,
    };
    /// For each of many substitutions of a user's goal.
    pub const MODERATE: Bounds = Bounds {
        fuel: 1500,
        size: 200,
        nesting: 6,
        guesses: 12,
    };
    /// For a user's problem.
    pub const PATIENT: Bounds = Bounds {
        fuel: 20_000,
        size: 1000,
        nesting: 12,
        guesses: 40,
    };

    /// The bounds for a case that is `size` times as large.
    pub fn scaled(self, size: usize) -> Bounds {
        Bounds {
            fuel: self.fuel * size * size,
            size: self.size * size,
            nesting: self.nesting + 2 * (size - 1),
            guesses: self.guesses,
        }
    }
}

/// Terms that were found, and whether they are all that there are.
#[derive(Clone, Default)]
pub(crate) struct Found {
    pub terms: Terms,
    pub exact: bool,
}

/// A rule, ready to be applied.
struct Prepared {
    rule: Rule,
    /// Its variables that the left side lacks.
    extra: Vec<VariableId>,
    /// Whether the right side has one of those.
    invents: bool,
}

impl Prepared {
    fn all(system: &System) -> Rc<[Prepared]> {
        let prepare = |rule: &Rule| {
            let on_the_left = system.variables_of([rule.left]).len();
            Prepared {
                rule: rule.clone(),
                extra: system.variables_of(rule.terms()).split_off(on_the_left),
                invents: system.variables_of([rule.left, rule.right]).len() > on_the_left,
            }
        };
        system.rules.iter().map(prepare).collect()
    }
}

pub(crate) struct Oracle {
    pub system: System,
    logic: Logic,
    /// Under call-time choice, rewrite by BRC's rules instead of computing GORC's denotations.
    by_brc: bool,
    pub bounds: Bounds,
    fuel: usize,
    nesting: usize,
    rules: Rc<[Prepared]>,
    orthogonal: Option<bool>,
    /// Exact results, which stay. A denotation and the reducts of a term are never both asked for.
    settled: FxHashMap<Term, Found>,
    /// Inexact results of the current question, by term and depth.
    tentative: FxHashMap<(Term, usize), Found>,
    enumerations: enumerate::Enumerations,
}

impl Oracle {
    pub fn new(system: System, logic: Logic, bounds: Bounds) -> Oracle {
        Oracle {
            rules: Prepared::all(&system),
            system,
            logic,
            by_brc: false,
            bounds,
            fuel: 0,
            nesting: 0,
            orthogonal: None,
            settled: FxHashMap::default(),
            tentative: FxHashMap::default(),
            enumerations: enumerate::Enumerations::default(),
        }
    }

    /// Takes note that the system's rules have changed.
    pub fn reload(&mut self) {
        self.rules = Prepared::all(&self.system);
        self.orthogonal = None;
        self.settled.clear();
    }

    /// Starts a question, with full fuel.
    fn ask(&mut self) -> &mut Oracle {
        self.fuel = self.bounds.fuel;
        self.tentative.clear();
        self
    }

    /// Whether the goal holds under a substitution. The variables that remain count as constants, except that a `_`
    /// may be anything.
    pub fn solves(&mut self, substitution: &[(VariableId, Term)]) -> Truth {
        let goal = self.system.goal.clone();
        let mut open = self.system.anonymous.clone();
        open.retain(|&variable| look_up(substitution, variable).is_none());
        if open.is_empty() {
            return self.ask().all_hold(&goal, substitution);
        }
        let guesses = self.substitutions(&open, Kind::Constructor, self.bounds.guesses);
        let mut holds = |guess: &Substitution| {
            self.ask().all_hold(&goal, &[substitution, guess].concat()) == Truth::Yes
        };
        Truth::of_search(guesses.iter().any(&mut holds), false)
    }

    fn all_hold(&mut self, equations: &[Equation], substitution: &[(VariableId, Term)]) -> Truth {
        Truth::all(equations.iter().map(|equation| {
            let equation = equation.map(|side| self.system.pool.instance(side, substitution));
            match [equation.left, equation.right]
                .iter()
                .all(|&side| self.system.pool.size(side) <= self.bounds.size)
            {
                false => Truth::Unknown,
                true if self.logic == Logic::Gorc && !self.by_brc => {
                    self.joins_in_gorc(equation.left, equation.right)
                }
                true => self.holds_by_rewriting(equation),
            }
        }))
    }

    /// The result of `compute`, unless it is known or the fuel has run out. A computation that needs its own
    /// result gets an inexact, empty one.
    fn remembered(
        &mut self,
        term: Term,
        depth: usize,
        compute: impl FnOnce(&mut Oracle) -> Found,
    ) -> Found {
        if let Some(known) = self
            .settled
            .get(&term)
            .or_else(|| self.tentative.get(&(term, depth)))
        {
            return known.clone();
        }
        if self.fuel == 0 {
            return Found::default();
        }
        self.fuel -= 1;
        if self.nesting > 0 {
            self.tentative.insert((term, depth), Found::default());
        }
        let found = crate::deep(|| compute(self));
        match found.exact {
            true => self.settled.insert(term, found.clone()),
            false => self.tentative.insert((term, depth), found.clone()),
        };
        found
    }

    /// Under call-time choice, rules have only instances by partial constructor terms.
    fn may_instantiate(&self, substitution: &[(VariableId, Term)]) -> bool {
        self.logic != Logic::Gorc
            || substitution
                .iter()
                .all(|&(_, value)| self.system.is_value(value, true))
    }

    /// Matches a higher-order pattern, or a term of another dialect.
    fn matches(&mut self, pattern: Term, term: Term, found: &mut Substitution) -> bool {
        let mut deferred =
            (self.system.dialect() == narrowcert_kernel::Dialect::HigherOrder).then(Vec::new);
        self.system
            .pool
            .matches(pattern, term, found, deferred.as_mut())
            && deferred.is_none_or(|pairs| pairs.is_empty())
    }
}
