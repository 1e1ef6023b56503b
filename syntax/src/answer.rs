//! Answers as text, and their comparison up to renaming and αβη.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::ast::{Clause, Equation, NodeHead};
use crate::curry::CurryAnswer;
use crate::machine::{Closure, Machine, Stuck};

/// A parsed answer to a goal: bindings of its variables, and residual equations.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) clause: Clause,
    /// The clause's first variables are the goal's named ones.
    pub(crate) goal_variables: usize,
    /// Each has a variable of the goal on its left.
    pub(crate) bindings: Vec<Equation>,
    pub(crate) residual: Vec<Equation>,
    /// The same bindings, if it is an answer of a Curry program.
    pub(crate) curry: Option<Arc<CurryAnswer>>,
}

/// Joins printed bindings and residual equations into the form of an expectation: `X = t, Y = u if F(a) = G(b)`,
/// with `yes` in place of no bindings.
pub fn answer_text(
    bindings: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    residual: impl IntoIterator<Item = impl AsRef<str>>,
) -> String {
    let mut text = String::new();
    for (name, term) in bindings {
        text.extend([
            if text.is_empty() { "" } else { ", " },
            name.as_ref(),
            " = ",
            term.as_ref(),
        ]);
    }
    if text.is_empty() {
        text.push_str("yes");
    }
    for (position, equation) in residual.into_iter().enumerate() {
        text.extend([if position == 0 { " if " } else { ", " }, equation.as_ref()]);
    }
    text
}

impl Answer {
    /// Whether two answers to one goal are the same up to renaming of variables and αβη.
    ///
    /// A variable that an answer omits is unbound. Residual equations may come in any order, and symmetric ones
    /// either way round. A term whose normalisation runs out of fuel equals nothing.
    pub fn equals(&self, other: &Answer) -> bool {
        self.goal_variables == other.goal_variables
            && self.residual.len() == other.residual.len()
            && self.agrees(other, 0..self.goal_variables)
    }

    /// A number that [equal](Answer::equals) answers have in common, if both have one. An answer with an abstraction
    /// has none.
    pub fn outline(&self) -> Option<u64> {
        let mut hashes: Vec<u64> = Vec::with_capacity(self.clause.nodes.len());
        for (node, head, arguments) in self.clause.iter() {
            let mut hasher = DefaultHasher::new();
            match head {
                NodeHead::Symbol(_) => self.clause.name_at(node).hash(&mut hasher),
                NodeHead::Variable(_) => {}
                NodeHead::Bound(_) | NodeHead::Lambda(_) => return None,
            }
            for &argument in arguments {
                hashes[argument as usize].hash(&mut hasher);
            }
            hashes.push(hasher.finish());
        }
        let mut hasher = DefaultHasher::new();
        for value in self.values() {
            match value {
                Closure::Node(node, _) => hashes[node as usize].hash(&mut hasher),
                _ => DefaultHasher::new().finish().hash(&mut hasher),
            }
        }
        Some(hasher.finish())
    }

    /// For each node, whether it has no bound variable.
    fn without_bound_variables(&self) -> Vec<bool> {
        let mut are_so: Vec<bool> = Vec::with_capacity(self.clause.nodes.len());
        for (_, head, arguments) in self.clause.iter() {
            let below = arguments.iter().all(|&argument| are_so[argument as usize]);
            are_so.push(below && !matches!(head, NodeHead::Bound(_)));
        }
        are_so
    }

    /// Like [`Answer::equals`], but `other` may also bind variables that this answer does not mention, and have
    /// more residual equations.
    pub fn is_part_of(&self, other: &Answer) -> bool {
        let mut mentioned = vec![false; self.clause.variables.len()];
        for (_, head, _) in self.clause.iter() {
            if let NodeHead::Variable(variable) = head {
                mentioned[variable as usize] = true;
            }
        }
        self.goal_variables == other.goal_variables
            && self.agrees(
                other,
                (0..self.goal_variables).filter(|&variable| mentioned[variable]),
            )
    }

    fn agrees(&self, other: &Answer, variables: impl Iterator<Item = usize>) -> bool {
        let sides = [self, other];
        let values = sides.map(Answer::values);
        let mut comparison = Comparison {
            sides,
            machines: sides.map(|side| Machine::new(&side.clause)),
            renaming: sides.map(|side| vec![None; side.clause.variables.len()]),
            fresh: 0,
            is_plain: sides.map(Answer::without_bound_variables),
        };
        comparison.convertible(variables.map(|at| [values[0][at], values[1][at]]).collect())
            && comparison.residual(&self.residual, &mut other.residual.clone())
    }

    /// The term for each variable of the goal.
    fn values(&self) -> Vec<Closure> {
        let mut values: Vec<Closure> = (0..self.goal_variables as u32)
            .map(Closure::Variable)
            .collect();
        for binding in &self.bindings {
            if let NodeHead::Variable(variable) = self.clause.node(binding.left).head {
                values[variable as usize] = Closure::closed(binding.right);
            }
        }
        values
    }
}

struct Comparison<'a> {
    sides: [&'a Answer; 2],
    machines: [Machine<'a>; 2],
    /// For each variable of either side, its partner on the other.
    renaming: [Vec<Option<u32>>; 2],
    fresh: u32,
    /// For each node of either side, whether it means the same in every environment.
    is_plain: [Vec<bool>; 2],
}

impl Comparison<'_> {
    /// Whether each pair is βη-convertible under one extension of the renaming.
    fn convertible(&mut self, mut pairs: Vec<[Closure; 2]>) -> bool {
        let mut stacks = [Vec::new(), Vec::new()];
        // The terms may be shared.
        let mut compared = FxHashSet::default();
        while let Some(pair) = pairs.pop() {
            if let [Closure::Node(s, outside_s), Closure::Node(t, outside_t)] = pair
                && (outside_s.is_none() || self.is_plain[0][s as usize])
                && (outside_t.is_none() || self.is_plain[1][t as usize])
                && !compared.insert((s, t))
            {
                continue;
            }
            let mut heads = pair.map(Stuck::Function);
            let mut applied = None;
            while heads.iter().any(|head| matches!(head, Stuck::Function(_))) {
                for side in 0..2 {
                    stacks[side].splice(0..0, applied);
                    if let Stuck::Function(function) = heads[side] {
                        let Ok(head) = self.machines[side].head(function, &mut stacks[side]) else {
                            return false;
                        };
                        heads[side] = head;
                    }
                }
                // By η, a function equals whatever gives the same result on a fresh argument.
                self.fresh += 1;
                applied = Some(Closure::Fresh(self.fresh));
            }
            let [left, right] = &mut stacks;
            if left.len() != right.len() || !self.same_head(heads) {
                return false;
            }
            pairs.extend(
                left.drain(..)
                    .zip(right.drain(..))
                    .map(<[Closure; 2]>::from),
            );
        }
        true
    }

    fn same_head(&mut self, heads: [Stuck; 2]) -> bool {
        match heads {
            [Stuck::Symbol(f), Stuck::Symbol(g)] => {
                self.sides[0].clause.symbols[f as usize] == self.sides[1].clause.symbols[g as usize]
            }
            [Stuck::Variable(x), Stuck::Variable(y)] => {
                *self.renaming[0][x as usize].get_or_insert(y) == y
                    && *self.renaming[1][y as usize].get_or_insert(x) == x
            }
            [Stuck::Fresh(x), Stuck::Fresh(y)] => x == y,
            _ => false,
        }
    }

    /// Whether each of `wanted` has a partner of its own among `candidates`.
    fn residual(&mut self, wanted: &[Equation], candidates: &mut [Equation]) -> bool {
        use narrowcert_kernel::Operator::{Equal, Strict};
        let Some((first, rest)) = wanted.split_first() else {
            return true;
        };
        for at in 0..candidates.len() {
            let Equation {
                left,
                operator,
                right,
            } = candidates[at];
            let ways = if matches!(operator, Equal | Strict) {
                2
            } else {
                1
            };
            candidates.swap(0, at);
            for (left, right) in [(left, right), (right, left)].into_iter().take(ways) {
                let saved = self.renaming.clone();
                let pairs = [[first.left, left], [first.right, right]]
                    .map(|pair| pair.map(Closure::closed));
                if operator == first.operator
                    && self.convertible(pairs.to_vec())
                    && crate::deep(|| self.residual(rest, &mut candidates[1..]))
                {
                    return true;
                }
                self.renaming = saved;
            }
            candidates.swap(0, at);
        }
        false
    }
}
