//! A separate evaluator for GORC: terms as trees, and the values of a term by trying every rule, from
//! the definition (González-Moreno et al. 1999, Def. 4.2). It has no graph, no laziness and no unknowns.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};

use narrowcert_kernel::machine::Bindings;
use narrowcert_kernel::*;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Bottom,
    /// A variable of an answer, which is like a constant.
    Variable(VariableId),
    Constructor(SymbolId, Vec<Value>),
}

pub type Substitution = HashMap<VariableId, Value>;

/// How many terms one question may evaluate.
const WORK: usize = 1_500;

impl Value {
    fn is_total(&self) -> bool {
        match self {
            Value::Bottom => false,
            Value::Variable(_) => true,
            Value::Constructor(_, parts) => parts.iter().all(Value::is_total),
        }
    }
}

pub struct CallTime<'a> {
    problem: &'a Problem,
    /// The values that an extra variable may take.
    pub universe: BTreeSet<Value>,
    work: Cell<usize>,
    /// Whether a bound has mattered, so that "not found" proves nothing.
    pub cut: Cell<bool>,
}

impl<'a> CallTime<'a> {
    /// The universe has the constructor terms of the table, with their variables as constants, and a
    /// constant that the table lacks.
    pub fn new(problem: &'a Problem) -> CallTime<'a> {
        let mut evaluator = CallTime {
            problem,
            universe: BTreeSet::from([Value::Variable(VariableId(u32::MAX))]),
            work: Cell::new(0),
            cut: Cell::new(false),
        };
        for (term, _, _) in problem.terms.iter() {
            let shells = evaluator.values(term, &Substitution::new(), 0);
            let total = shells.into_iter().filter(Value::is_total);
            evaluator.universe.extend(total);
        }
        evaluator
    }

    pub fn substitution(&self, answer: &Bindings) -> Substitution {
        let value = |term| self.values(term, &Substitution::new(), 0).pop_first();
        self.work.set(0);
        let bindings = answer.iter();
        bindings
            .map(|&(variable, term)| (variable, value(term).unwrap()))
            .collect()
    }

    pub fn variables(&self, equations: &[Equation], also: &[TermId]) -> BTreeSet<VariableId> {
        let mut pending = also.to_vec();
        pending.extend(equations.iter().flat_map(|e| [e.left, e.right]));
        let mut variables = BTreeSet::new();
        while let Some(term) = pending.pop() {
            let (head, arguments) = self.problem.terms.get(term).unwrap();
            if let Head::Variable(variable) = head {
                variables.insert(variable);
            }
            pending.extend(arguments);
        }
        variables
    }

    /// Whether a proof of the goal under the substitution is found. If so, there is one.
    pub fn solves(&self, substitution: &Substitution) -> bool {
        self.work.set(0);
        for depth in 1..=12 {
            self.cut.set(false);
            if self.all_join(&self.problem.goal, substitution, depth) {
                return true;
            } else if !self.cut.get() {
                break;
            }
        }
        false
    }

    fn all_join(&self, equations: &[Equation], substitution: &Substitution, depth: usize) -> bool {
        equations.iter().all(|equation| {
            let left = self.values(equation.left, substitution, depth);
            let right = self.values(equation.right, substitution, depth);
            left.intersection(&right).any(Value::is_total)
        })
    }

    /// Values of the term by proofs that nest at most `depth` rules. Each other value by such a proof is
    /// less than one of them.
    fn values(&self, term: TermId, substitution: &Substitution, depth: usize) -> BTreeSet<Value> {
        let (symbol, arguments) = match self.problem.terms.get(term).unwrap() {
            (Head::Symbol(symbol), arguments) => (symbol, arguments),
            (Head::Variable(variable), _) => {
                let value = substitution.get(&variable).cloned();
                return BTreeSet::from([value.unwrap_or(Value::Variable(variable))]);
            }
            _ => return BTreeSet::from([Value::Bottom]),
        };
        let is_call = self.problem.symbols[symbol.index()].role == Role::Defined;
        if is_call && (depth == 0 || !self.spend()) {
            self.cut.set(true);
            return BTreeSet::from([Value::Bottom]);
        }
        let choices = arguments.iter();
        let tuples = self.product(choices.map(|&part| self.values(part, substitution, depth)));
        let mut values = BTreeSet::new();
        for tuple in tuples {
            if is_call {
                values.extend(self.results(symbol, &tuple, depth - 1));
            } else {
                values.insert(Value::Constructor(symbol, tuple));
            }
        }
        if values.len() > 1 {
            values.remove(&Value::Bottom);
        } else if values.is_empty() {
            values.insert(Value::Bottom);
        }
        values
    }

    fn results(&self, function: SymbolId, arguments: &[Value], depth: usize) -> Vec<Value> {
        let mut results = Vec::new();
        for rule in &self.problem.rules {
            let (head, patterns) = self.problem.terms.get(rule.left).unwrap();
            let mut matched = Substitution::new();
            let mut pairs = patterns.iter().zip(arguments);
            if head != Head::Symbol(function)
                || !pairs.all(|(&pattern, value)| self.matches(pattern, value, &mut matched))
            {
                continue;
            }
            let mut extra = self.variables(&rule.conditions, &[rule.right]);
            extra.retain(|variable| !matched.contains_key(variable));
            if !extra.is_empty() {
                self.cut.set(true);
            }
            for values in self.product(extra.iter().map(|_| self.universe.clone())) {
                matched.extend(extra.iter().copied().zip(values));
                if self.all_join(&rule.conditions, &matched, depth) {
                    results.extend(self.values(rule.right, &matched, depth));
                }
            }
        }
        results
    }

    pub fn matches(&self, pattern: TermId, value: &Value, matched: &mut Substitution) -> bool {
        match (self.problem.terms.get(pattern).unwrap(), value) {
            ((Head::Variable(variable), _), _) => {
                matched.entry(variable).or_insert(value.clone()) == value
            }
            ((head, patterns), Value::Constructor(symbol, parts)) => {
                let mut pairs = patterns.iter().zip(parts);
                head == Head::Symbol(*symbol)
                    && pairs.all(|(&pattern, part)| self.matches(pattern, part, matched))
            }
            _ => false,
        }
    }

    /// The tuples with a member of each set, as far as the work allows.
    fn product(&self, sets: impl Iterator<Item = BTreeSet<Value>>) -> Vec<Vec<Value>> {
        let mut tuples = vec![Vec::new()];
        for set in sets {
            let mut longer = Vec::new();
            for tuple in &tuples {
                for value in &set {
                    if longer.is_empty() || self.spend() {
                        longer.push([tuple.as_slice(), std::slice::from_ref(value)].concat());
                    }
                }
            }
            tuples = longer;
        }
        tuples
    }

    fn spend(&self) -> bool {
        self.work.set(self.work.get() + 1);
        if self.work.get() > WORK {
            self.cut.set(true);
        }
        self.work.get() <= WORK
    }
}
