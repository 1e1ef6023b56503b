//! Finds solutions by brute force: it computes conditional rewriting on all small ground terms.
//!
//! It misses what needs a larger term, and finds nothing that is not there. For `gorc` it finds the
//! solutions by rewriting, which are more, and which a refutation excludes as well.

use narrowcert_kernel::{Logic, Operator};

use crate::problems::{APPLY, Condition, SYMBOLS, Sample, Tree, VARIABLES};

/// A variable that matching does not bind ranges over so many of the smallest terms.
const SMALLEST: usize = 20;
const MOST_TERMS: usize = 192;

#[derive(Clone, Copy, Default, PartialEq)]
struct Set([u64; MOST_TERMS / 64]);

impl Set {
    fn has(self, term: usize) -> bool {
        self.0[term / 64] >> (term % 64) & 1 == 1
    }

    fn add(&mut self, term: usize) {
        self.0[term / 64] |= 1 << (term % 64);
    }

    fn and(self, other: Set) -> Set {
        Set(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    fn or(self, other: Set) -> Set {
        Set(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

/// The ground terms up to some size, the smallest first.
pub struct Universe {
    terms: Vec<(usize, Vec<usize>)>,
    /// By symbol and arguments, with 0 for one that is missing.
    positions: Vec<Option<usize>>,
    values: Set,
}

fn key(symbol: usize, first: usize, second: usize) -> usize {
    (symbol * MOST_TERMS + first) * MOST_TERMS + second
}

impl Universe {
    pub fn new(is_applicative: bool) -> Universe {
        let (arities, largest) = match is_applicative {
            true => (vec![(0, 0), (1, 0), (2, 0), (3, 0), (APPLY, 2)], 5),
            false => (SYMBOLS.iter().map(|it| it.1).enumerate().collect(), 4),
        };
        let mut universe = Universe {
            terms: Vec::new(),
            positions: vec![None; key(APPLY + 1, 0, 0)],
            values: Set::default(),
        };
        let mut sizes: Vec<usize> = Vec::new();
        for size in 1..=largest {
            let smaller = sizes.len();
            for &(symbol, arity) in &arities {
                for index in 0..smaller.pow(arity as u32) {
                    let digit = |place| index / smaller.pow(place) % smaller;
                    let arguments: Vec<usize> = (0..arity as u32).map(digit).collect();
                    if 1 + arguments.iter().map(|&it| sizes[it]).sum::<usize>() == size {
                        sizes.push(size);
                        universe.push(symbol, arguments);
                    }
                }
            }
        }
        universe
    }

    fn push(&mut self, symbol: usize, arguments: Vec<usize>) {
        let term = self.terms.len();
        let argument = |place: usize| arguments.get(place).copied().unwrap_or(0);
        self.positions[key(symbol, argument(0), argument(1))] = Some(term);
        let is_constructor = SYMBOLS.get(symbol).is_some_and(|it| it.2);
        if is_constructor && arguments.iter().all(|&it| self.values.has(it)) {
            self.values.add(term);
        }
        self.terms.push((symbol, arguments));
    }

    fn instance(&self, tree: &Tree, values: &Values) -> Option<usize> {
        match tree {
            Tree::Variable(variable) => values[*variable],
            Tree::Node(symbol, arguments) => {
                let argument = |place: usize| {
                    arguments
                        .get(place)
                        .map_or(Some(0), |it| self.instance(it, values))
                };
                self.positions[key(*symbol, argument(0)?, argument(1)?)]
            }
        }
    }

    fn matches(&self, pattern: &Tree, term: usize, values: &mut Values) -> bool {
        match pattern {
            Tree::Variable(variable) => *values[*variable].get_or_insert(term) == term,
            Tree::Node(symbol, patterns) => {
                let (found, arguments) = &self.terms[term];
                let mut pairs = patterns.iter().zip(arguments);
                symbol == found && pairs.all(|(pattern, &term)| self.matches(pattern, term, values))
            }
        }
    }
}

type Values = [Option<usize>; VARIABLES];

/// Each way to give small terms to the variables of some trees that have no value yet.
fn completions<'a>(values: Values, trees: impl IntoIterator<Item = &'a Tree>) -> Vec<Values> {
    let mut all = vec![values];
    let mut pending = Vec::from_iter(trees);
    while let Some(tree) = pending.pop() {
        match tree {
            Tree::Node(_, arguments) => pending.extend(arguments),
            Tree::Variable(variable) if all[0][*variable].is_none() => {
                // Only the first variable gets them all, or three would be too slow.
                let range = if all.len() == 1 {
                    SMALLEST
                } else {
                    SMALLEST / 2
                };
                let with = |mut values: Values, term| {
                    values[*variable] = Some(term);
                    values
                };
                all = (0..range)
                    .flat_map(|term| all.iter().map(move |&it| with(it, term)))
                    .collect();
            }
            Tree::Variable(_) => {}
        }
    }
    all
}

fn sides(conditions: &[Condition]) -> impl Iterator<Item = &Tree> {
    conditions.iter().flat_map(|it| [&it.0, &it.2])
}

struct Relation<'a> {
    universe: &'a Universe,
    logic: Logic,
    reaches: Vec<Set>,
    converts: Vec<Set>,
}

fn close_transitively(sets: &mut [Set]) {
    for middle in 0..sets.len() {
        let further = sets[middle];
        for set in sets.iter_mut().filter(|set| set.has(middle)) {
            *set = set.or(further);
        }
    }
}

impl Relation<'_> {
    fn holds(&self, conditions: &[Condition], values: &Values) -> bool {
        conditions.iter().all(|Condition(left, operator, right)| {
            let sides = self
                .universe
                .instance(left, values)
                .zip(self.universe.instance(right, values));
            sides.is_some_and(|(left, right)| {
                let common = self.reaches[left].and(self.reaches[right]);
                match operator {
                    Operator::Equal if self.logic == Logic::Conversion => {
                        self.converts[left].has(right)
                    }
                    Operator::Equal => common != Set::default(),
                    Operator::Strict => common.and(self.universe.values) != Set::default(),
                    Operator::Reduces => self.reaches[left].has(right),
                    _ => self.reaches[left].and(self.universe.values).has(right),
                }
            })
        })
    }

    /// Adds the steps that the known ones allow.
    fn grow(&mut self, sample: &Sample) {
        let universe = self.universe;
        for (term, (symbol, arguments)) in universe.terms.iter().enumerate() {
            for (left, right, conditions) in &sample.rules {
                let mut matched = Values::default();
                if !universe.matches(left, term, &mut matched) {
                    continue;
                }
                for values in completions(matched, sides(conditions).chain([right])) {
                    if let Some(result) = universe.instance(right, &values)
                        && !self.reaches[term].has(result)
                        && self.holds(conditions, &values)
                    {
                        self.reaches[term].add(result);
                    }
                }
            }
            for (place, &argument) in arguments.iter().enumerate() {
                let reducts = self.reaches[argument];
                for reduct in (0..universe.terms.len()).filter(|&it| reducts.has(it)) {
                    let mut new = [arguments[0], *arguments.get(1).unwrap_or(&0)];
                    new[place] = reduct;
                    if let Some(result) = universe.positions[key(*symbol, new[0], new[1])] {
                        self.reaches[term].add(result);
                    }
                }
            }
        }
        close_transitively(&mut self.reaches);
        if self.logic == Logic::Conversion {
            self.converts = self.reaches.clone();
            for (term, reducts) in self.reaches.iter().enumerate() {
                for reduct in (0..self.reaches.len()).filter(|&it| reducts.has(it)) {
                    self.converts[reduct].add(term);
                }
            }
            close_transitively(&mut self.converts);
        }
    }
}

#[derive(Debug, PartialEq)]
pub enum Solutions {
    NoneFound,
    Normalised,
    /// Each that is found puts a term that rewrites for some variable.
    OnlyReducible,
}

pub fn solutions(sample: &Sample, universe: &Universe) -> Solutions {
    let alone = |term| {
        let mut set = Set::default();
        set.add(term);
        set
    };
    let identity: Vec<Set> = (0..universe.terms.len()).map(alone).collect();
    let mut relation = Relation {
        universe,
        logic: sample.logic,
        reaches: identity.clone(),
        converts: identity.clone(),
    };
    let mut before = Vec::new();
    while before != relation.reaches {
        before = relation.reaches.clone();
        relation.grow(sample);
    }

    let mut found = Solutions::NoneFound;
    for values in completions(Values::default(), sides(&sample.goal)) {
        if relation.holds(&sample.goal, &values) {
            if values
                .iter()
                .flatten()
                .all(|&term| relation.reaches[term] == identity[term])
            {
                return Solutions::Normalised;
            }
            found = Solutions::OnlyReducible;
        }
    }
    found
}
