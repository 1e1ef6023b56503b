//! The judgement "this term is the instance of that pattern", first-order: no hashing, and no allocation per step.

use crate::checker::Checker;
use crate::reason::{Reason, require};
use crate::typing::{DEFINED, HIGHER_ORDER, VARIABLE};
use crate::{Head, Logic, TermId, VariableId};

/// A partial map from indices to terms, which is emptied in constant time.
pub(crate) struct Stamped {
    entries: Vec<(u64, u32)>,
    now: u64,
}

impl Stamped {
    pub fn new(size: usize) -> Stamped {
        Stamped {
            entries: vec![(0, 0); size],
            now: 1,
        }
    }

    pub fn clear(&mut self) {
        self.now += 1;
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<TermId> {
        self.entries
            .get(index)
            .filter(|entry| entry.0 == self.now)
            .map(|entry| TermId(entry.1))
    }

    /// Maps `index` to `term`, and returns what it was mapped to before.
    #[inline]
    pub fn replace(&mut self, index: usize, term: TermId) -> Option<TermId> {
        let before = std::mem::replace(self.entries.get_mut(index)?, (self.now, term.0));
        (before.0 == self.now).then_some(TermId(before.1))
    }
}

impl Checker<'_> {
    /// Makes `bindings` the current substitution.
    pub fn substitute(
        &mut self,
        bindings: impl Iterator<Item = (VariableId, TermId)>,
    ) -> Result<(), Reason> {
        self.substitution.clear();
        self.images.clear();
        for (variable, term) in bindings {
            self.typing.fits_variable(term, variable)?;
            let earlier = self.substitution.replace(variable.index(), term);
            require!(earlier.is_none(), Reason::BoundTwice { variable });
        }
        Ok(())
    }

    /// Requires that the current substitution takes `pattern` to `found`. Other variables stand for themselves.
    pub fn instance(&mut self, pattern: TermId, found: TermId) -> Result<(), Reason> {
        if self.typing.info(pattern)?.has(HIGHER_ORDER) {
            let image = self
                .beta
                .instantiate(&mut self.typing, &self.substitution, pattern)?;
            require!(image == found, Reason::NotAnInstance { pattern, found });
            return Ok(());
        }
        self.matches(pattern, found, false)
    }

    /// The same for a first-order pattern. With `extend`, other variables are bound to what they meet.
    pub fn matches(&mut self, pattern: TermId, found: TermId, extend: bool) -> Result<(), Reason> {
        self.pairs.push((pattern, found));
        while let Some((part, image)) = self.pairs.pop() {
            let agrees = if !self.typing.info(part)?.has(VARIABLE) {
                part == image
            } else if let Some(known) = self.images.replace(part.index(), image) {
                known == image
            } else {
                self.match_root(part, image, extend)?
            };
            require!(agrees, Reason::NotAnInstance { pattern, found });
        }
        Ok(())
    }

    #[inline]
    fn match_root(&mut self, part: TermId, image: TermId, extend: bool) -> Result<bool, Reason> {
        let (head, parts) = self.typing.node(part)?;
        if let Head::Variable(variable) = head {
            if let Some(value) = self.substitution.get(variable.index()) {
                return Ok(value == image);
            } else if extend {
                self.typing.fits_variable(image, variable)?;
                self.constructor_term(image)?;
                self.substitution.replace(variable.index(), image);
                return Ok(true);
            }
        }
        // Typing gives equal heads equally many arguments.
        let (other, images) = self.typing.node(image)?;
        self.pairs
            .extend(parts.iter().copied().zip(images.iter().copied()));
        Ok(head == other)
    }

    /// In GORC a variable stands for a constructor term, never for a call: that is call-time choice.
    pub fn constructor_term(&self, term: TermId) -> Result<(), Reason> {
        let call = self.typing.logic == Logic::Gorc && self.typing.info(term)?.has(DEFINED);
        require!(!call, Reason::NotConstructorTerm { term });
        Ok(())
    }
}
