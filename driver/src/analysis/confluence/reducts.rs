//! Bounded rewriting with first-order rules.

use rustc_hash::FxHashSet;

use super::system::{Bounded, RewriteSystem, Tree};

/// How many reducts of one term are listed.
const REDUCTS: usize = 100;
/// How much larger than the term a listed reduct may be.
const GROWTH: u32 = 40;

/// Some reducts of a term, the nearest first. The term itself is the first.
pub(super) struct Reducts {
    pub trees: Vec<Tree>,
    /// Those to which no rule can apply.
    pub normal_forms: Vec<Tree>,
    /// Whether there is certainly no other.
    pub are_all: bool,
}

/// The terms one step away from a term.
pub(super) struct Successors {
    pub trees: Vec<Tree>,
    /// Whether there is certainly no other. A rule that has a condition, invents a value or is not
    /// first-order gives no step here, but might apply.
    pub are_all: bool,
}

impl RewriteSystem<'_> {
    fn at_root(&mut self, tree: Tree) -> Bounded<Successors> {
        let mut found = Successors {
            trees: Vec::new(),
            are_all: true,
        };
        self.spend(1 + self.rules.len() as u32 / 8)?;
        for position in 0..self.rules.len() {
            let rule = self.rules[position];
            if !self.is_first_order(rule.left) {
                found.are_all &= self.head(rule.left) != self.head(tree);
            } else if let Some(matcher) = self.matcher(rule.left, tree) {
                if rule.is_conditional || rule.invents || !self.is_first_order(rule.right) {
                    found.are_all = false;
                } else {
                    found.trees.push(self.instance(rule.right, &matcher)?);
                }
            }
        }
        Ok(found)
    }

    pub fn successors(&mut self, tree: Tree) -> Bounded<Successors> {
        let mut found = self.at_root(tree)?;
        for (position, argument) in self.arguments(tree).to_vec().into_iter().enumerate() {
            let inner = self.successors(argument)?;
            found.are_all &= inner.are_all;
            for reduct in inner.trees {
                found.trees.push(self.replaced(tree, &[position], reduct)?);
            }
        }
        Ok(found)
    }

    /// The reducts of a first-order term, breadth first.
    pub fn reducts(&mut self, tree: Tree) -> Bounded<Reducts> {
        let mut found = Reducts {
            trees: vec![tree],
            normal_forms: Vec::new(),
            are_all: true,
        };
        let mut seen = FxHashSet::from_iter([tree]);
        let mut expanded = 0;
        while let Some(&next) = found.trees.get(expanded) {
            expanded += 1;
            let successors = self.successors(next)?;
            found.are_all &= successors.are_all;
            if successors.are_all && successors.trees.is_empty() {
                found.normal_forms.push(next);
            }
            for reduct in successors.trees {
                if !seen.insert(reduct) {
                    continue;
                }
                if found.trees.len() < REDUCTS && self.size(reduct) <= self.size(tree) + GROWTH {
                    found.trees.push(reduct);
                } else {
                    found.are_all = false;
                }
            }
        }
        Ok(found)
    }

    /// Rewrites until no unconditional rule applies. It is meant for terminating rules.
    pub fn normalised(&mut self, mut tree: Tree) -> Bounded<Tree> {
        while let Some(&next) = self.successors(tree)?.trees.first() {
            tree = next;
        }
        Ok(tree)
    }

    /// Whether `from` goes to `to` by contracting any number of disjoint redexes.
    pub fn is_parallel_step(&mut self, from: Tree, to: Tree) -> Bounded<bool> {
        if from == to || self.at_root(from)?.trees.contains(&to) {
            return Ok(true);
        }
        let Some(pairs) = self.decomposed(from, to) else {
            return Ok(false);
        };
        for (from, to) in pairs {
            if !self.is_parallel_step(from, to)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether two terms differ at a position above which nothing can ever be rewritten.
    pub fn clash(&self, s: Tree, t: Tree) -> bool {
        if !self.has_stable_root(s) || !self.has_stable_root(t) {
            return false;
        }
        match self.decomposed(s, t) {
            Some(pairs) => pairs.into_iter().any(|(s, t)| self.clash(s, t)),
            None => true,
        }
    }
}
