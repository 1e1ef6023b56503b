//! Two orders that show that rules terminate, whatever their conditions.

use narrowcert_deep::deep;
use narrowcert_kernel::Head;

use super::system::{Bounded, RewriteSystem, Tree};

impl RewriteSystem<'_> {
    /// The name of an order in which each left side is greater than its right side, if one is found.
    pub fn termination_order(&mut self) -> Option<&'static str> {
        if !self.has_first_order_rules() || self.rules.iter().any(|rule| rule.invents) {
            return None;
        }
        if self
            .rules
            .iter()
            .all(|rule| self.shrinks(rule.left, rule.right))
        {
            return Some("the size of terms");
        }
        self.refuel();
        let goals = self.rules.iter().map(|rule| (rule.left, rule.right));
        let mut order = PathOrder {
            goals: goals.rev().collect(),
            precedence: Vec::new(),
            directions: Vec::new(),
        };
        matches!(order.solve(self), Ok(true)).then_some("a lexicographic path order")
    }

    /// Whether each instance of `right` has fewer symbols than that of `left`.
    fn shrinks(&self, left: Tree, right: Tree) -> bool {
        let mut available = self.occurrences(left);
        for variable in self.occurrences(right) {
            let Some(position) = available.iter().position(|&x| x == variable) else {
                return false;
            };
            available.swap_remove(position);
        }
        self.size(right) < self.size(left)
    }

    fn is_within(&self, part: Tree, tree: Tree) -> bool {
        part == tree
            || (self.size(part) < self.size(tree)
                && self
                    .arguments(tree)
                    .iter()
                    .any(|&it| self.is_within(part, it)))
    }
}

/// The order in which the arguments of a symbol are compared.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    LeftToRight,
    RightToLeft,
}

/// A search for a lexicographic path order (Kamin and Lévy 1980). It decides on the precedence and the
/// directions as they are needed, and backtracks.
struct PathOrder {
    /// The pairs `s > t` that remain to be shown.
    goals: Vec<(Tree, Tree)>,
    /// The pairs `f > g` decided so far. They form no cycle.
    precedence: Vec<(Head, Head)>,
    directions: Vec<(Head, Direction)>,
}

impl PathOrder {
    /// Whether all goals can be met. If not, everything is left as it was.
    fn solve(&mut self, system: &mut RewriteSystem<'_>) -> Bounded<bool> {
        let Some((s, t)) = self.goals.pop() else {
            return Ok(true);
        };
        system.spend(4)?;
        let is_solved = deep(|| self.greater(system, s, t))?;
        if !is_solved {
            self.goals.push((s, t));
        }
        Ok(is_solved)
    }

    /// Whether `s > t` and all further goals can be met.
    fn greater(&mut self, system: &mut RewriteSystem<'_>, s: Tree, t: Tree) -> Bounded<bool> {
        if system.is_within(s, t) || system.variable(s).is_some() {
            return Ok(false);
        }
        if system.is_within(t, s) {
            return self.solve(system);
        }
        if system.variable(t).is_some() {
            return Ok(false);
        }
        let by_root = if system.head(s) == system.head(t) {
            self.by_arguments(system, s, t)?
        } else {
            self.by_precedence(system, s, t)?
        };
        if by_root {
            return Ok(true);
        }
        for argument in system.arguments(s).to_vec() {
            if self.solve_with(system, vec![(argument, t)])? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `f(s̄) > g(t̄)` if `f > g`, and `f(s̄) > tᵢ` for each `i`.
    fn by_precedence(&mut self, system: &mut RewriteSystem<'_>, s: Tree, t: Tree) -> Bounded<bool> {
        let pair = (system.head(s), system.head(t));
        system.spend(self.precedence.len() as u32 / 8)?;
        if self.is_above(pair.1, pair.0) {
            return Ok(false);
        }
        let decided = self.precedence.len();
        if !self.precedence.contains(&pair) {
            self.precedence.push(pair);
        }
        let goals = system.arguments(t).iter().map(|&part| (s, part)).collect();
        let is_solved = self.solve_with(system, goals)?;
        self.precedence.truncate(decided);
        Ok(is_solved)
    }

    /// `f(s̄) > f(t̄)` if `sᵢ > tᵢ` where they first differ, and `f(s̄) > tᵢ` for each `i`.
    fn by_arguments(&mut self, system: &mut RewriteSystem<'_>, s: Tree, t: Tree) -> Bounded<bool> {
        let head = system.head(s);
        let mut differing = system.decomposed(s, t).unwrap_or_default();
        differing.retain(|(left, right)| left != right);
        let (Some(&first), Some(&last)) = (differing.first(), differing.last()) else {
            return Ok(false);
        };
        let mut goals: Vec<_> = system.arguments(t).iter().map(|&part| (s, part)).collect();
        if first == last {
            goals.push(first);
            return self.solve_with(system, goals);
        }
        for (direction, pair) in [
            (Direction::LeftToRight, first),
            (Direction::RightToLeft, last),
        ] {
            let mut decided = self.directions.iter();
            if decided.any(|&(symbol, other)| symbol == head && other != direction) {
                continue;
            }
            self.directions.push((head, direction));
            let is_solved = self.solve_with(system, [&goals[..], &[pair]].concat())?;
            self.directions.pop();
            if is_solved {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn solve_with(
        &mut self,
        system: &mut RewriteSystem<'_>,
        goals: Vec<(Tree, Tree)>,
    ) -> Bounded<bool> {
        let before = self.goals.len();
        self.goals.extend(goals);
        let is_solved = self.solve(system)?;
        self.goals.truncate(before);
        Ok(is_solved)
    }

    /// Whether `f > g` follows from the precedence so far.
    fn is_above(&self, f: Head, g: Head) -> bool {
        let mut below = vec![f];
        let mut visited = 0;
        while let Some(&symbol) = below.get(visited) {
            visited += 1;
            for &(upper, lower) in &self.precedence {
                if upper == symbol && !below.contains(&lower) {
                    below.push(lower);
                }
            }
        }
        below.contains(&g)
    }
}
