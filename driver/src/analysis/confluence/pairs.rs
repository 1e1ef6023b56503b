//! Critical pairs, and the ways in which they can be closed.

use super::system::{Bounded, RewriteSystem, TooHard, Tree};

/// The most critical pairs that are looked at.
const MAX_PAIRS: usize = 5000;

/// `inner ← peak → outer`, where the step to `outer` is at the root.
#[derive(Clone, Copy)]
pub(super) struct CriticalPair {
    pub peak: Tree,
    pub inner: Tree,
    pub outer: Tree,
    /// The positions of the two rules, that of the outer step first.
    pub rules: [usize; 2],
    /// Whether the inner step is at the root too. Such a pair is listed both ways round.
    pub is_overlay: bool,
    /// Whether one of the steps has a condition, and so may never happen.
    pub is_conditional: bool,
}

impl RewriteSystem<'_> {
    /// The critical pairs of the rules whose left sides are first-order.
    pub fn critical_pairs(&mut self) -> Bounded<Vec<CriticalPair>> {
        let mut variants = Vec::new();
        for (position, rule) in self.rules.clone().into_iter().enumerate() {
            if self.is_first_order(rule.left) {
                variants.push((position, self.variant(rule)?));
            }
        }
        let mut pairs = Vec::new();
        for &(outer_position, _) in &variants {
            let outer = self.rules[outer_position];
            for (path, part) in self.subterms(outer.left) {
                for &(inner_position, inner) in &variants {
                    // A rule differs from itself at the root only if it invents a value.
                    let is_itself = path.is_empty() && inner_position == outer_position;
                    if self.head(part) != self.head(inner.left) || (is_itself && !inner.invents) {
                        continue;
                    }
                    let Some(unifier) = self.unifier(part, inner.left)? else {
                        continue;
                    };
                    if pairs.len() == MAX_PAIRS {
                        return Err(TooHard);
                    }
                    let rewritten = self.replaced(outer.left, &path, inner.right)?;
                    pairs.push(CriticalPair {
                        peak: self.instance(outer.left, &unifier)?,
                        inner: self.instance(rewritten, &unifier)?,
                        outer: self.instance(outer.right, &unifier)?,
                        rules: [outer_position, inner_position],
                        is_overlay: path.is_empty(),
                        is_conditional: outer.is_conditional || inner.is_conditional,
                    });
                }
            }
        }
        Ok(pairs)
    }

    /// Two reducts of the peak that certainly have no common reduct.
    pub fn separation(&mut self, pair: &CriticalPair) -> Bounded<Option<[Tree; 2]>> {
        let is_plain = self.is_first_order(pair.inner) && self.is_first_order(pair.outer);
        if pair.is_conditional || !is_plain || pair.inner == pair.outer {
            return Ok(None);
        }
        if self.clash(pair.outer, pair.inner) {
            return Ok(Some([pair.outer, pair.inner]));
        }
        let outer = self.reducts(pair.outer)?;
        let inner = self.reducts(pair.inner)?;
        let meet = outer.trees.iter().any(|tree| inner.trees.contains(tree));
        if outer.are_all && inner.are_all && !meet {
            return Ok(Some([pair.outer, pair.inner]));
        }
        for &s in &outer.trees {
            self.spend(inner.trees.len() as u32 / 8)?;
            for &t in &inner.trees {
                let are_normal = outer.normal_forms.contains(&s) && inner.normal_forms.contains(&t);
                if s != t && (are_normal || self.clash(s, t)) {
                    return Ok(Some([s, t]));
                }
            }
        }
        Ok(None)
    }

    /// Whether the inner reduct goes to the outer in one parallel step (Huet 1980). At the root it may go
    /// to any reduct of the outer (Toyama 1988).
    pub fn is_parallel_closed(&mut self, pair: &CriticalPair) -> Bounded<bool> {
        if self.is_parallel_step(pair.inner, pair.outer)? {
            return Ok(true);
        }
        if pair.is_overlay {
            for reduct in self.reducts(pair.outer)?.trees {
                if self.is_parallel_step(pair.inner, reduct)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether each side meets a reduct of the other in at most one step (Huet 1980).
    pub fn is_strongly_closed(&mut self, pair: &CriticalPair) -> Bounded<bool> {
        for (near, far) in [(pair.inner, pair.outer), (pair.outer, pair.inner)] {
            let mut close = self.successors(near)?.trees;
            close.push(near);
            if !self
                .reducts(far)?
                .trees
                .iter()
                .any(|tree| close.contains(tree))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds rules that take both sides of a pair to a normal form that they share, and says whether one
    /// is new. Such a rule only shortens a reduction, so it changes neither →* nor confluence (Nagele,
    /// Felgenhauer and Middeldorp 2015).
    pub fn add_shortcuts(&mut self, pair: &CriticalPair) -> Bounded<bool> {
        let inner = self.reducts(pair.inner)?.normal_forms;
        let outer = self.reducts(pair.outer)?.normal_forms;
        let Some(&common) = inner.iter().find(|tree| outer.contains(tree)) else {
            return Ok(false);
        };
        let mut has_added = false;
        for side in [pair.inner, pair.outer] {
            let rule = self.rule(side, common)?;
            if side != common && self.is_linear(side) && !self.rules.contains(&rule) {
                self.rules.push(rule);
                has_added = true;
            }
        }
        Ok(has_added)
    }
}
