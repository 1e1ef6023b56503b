//! The judgement "this term is the instance of that pattern". For a first-order pattern it needs no
//! hashing, and no allocation per step.

use crate::checker::{Checker, count_terms};
use crate::info::Feature;
use crate::reason::{Reason, require};
use crate::{Head, Logic, Rule, TermId, VariableId};

/// What a variable of a pattern does if the current substitution has no value for it.
#[derive(Clone, Copy, PartialEq)]
enum Unbound {
    StandsForItself,
    TakesWhatItMeets,
}

impl Checker<'_> {
    /// Makes the current substitution the empty one.
    pub fn clear_substitution(&mut self) {
        self.substitution.clear();
        self.images.clear();
    }

    /// Makes `bindings` the current substitution.
    pub fn substitute(
        &mut self,
        bindings: impl Iterator<Item = (VariableId, TermId)>,
    ) -> Result<(), Reason> {
        self.clear_substitution();
        for (variable, term) in bindings {
            self.typing.fits_variable(term, variable)?;
            let earlier = self.substitution.replace(variable.index(), term);
            require!(earlier.is_none(), Reason::BoundTwice { variable });
        }
        Ok(())
    }

    /// Makes the current substitution the one that puts `terms` for the variables of a rule.
    pub fn substitute_for_rule(&mut self, rule: &Rule, terms: &[TermId]) -> Result<(), Reason> {
        count_terms(terms, rule.variables.len())?;
        let variables = rule.variables.iter().copied();
        self.substitute(variables.zip(terms.iter().copied()))
    }

    /// Requires that the current substitution takes `pattern` to `found`.
    pub fn instance(&mut self, pattern: TermId, found: TermId) -> Result<(), Reason> {
        if self.typing.info(pattern)?.is_first_order() {
            return self.matches(pattern, found, Unbound::StandsForItself);
        }
        let image = self
            .beta
            .instantiate(&mut self.typing, &self.substitution, pattern, 0)?;
        require!(image == found, Reason::NotAnInstance { pattern, found });
        Ok(())
    }

    /// Extends the current substitution, so that it takes the first-order `pattern` to `found`.
    pub fn extend_to_instance(&mut self, pattern: TermId, found: TermId) -> Result<(), Reason> {
        self.matches(pattern, found, Unbound::TakesWhatItMeets)
    }

    fn matches(&mut self, pattern: TermId, found: TermId, unbound: Unbound) -> Result<(), Reason> {
        self.pairs.push((pattern, found));
        while let Some((part, image)) = self.pairs.pop() {
            let agrees = if !self.typing.info(part)?.has(Feature::Variable) {
                part == image
            } else if let Some(known) = self.images.replace(part.index(), image) {
                // The part has been compared before, under this substitution.
                known == image
            } else {
                self.match_root(part, image, unbound)?
            };
            require!(agrees, Reason::NotAnInstance { pattern, found });
        }
        Ok(())
    }

    /// Whether the roots agree. The arguments are left in `pairs`, to be compared later.
    #[inline]
    fn match_root(
        &mut self,
        part: TermId,
        image: TermId,
        unbound: Unbound,
    ) -> Result<bool, Reason> {
        let (head, parts) = self.typing.node(part)?;
        if let Head::Variable(variable) = head {
            if let Some(value) = self.substitution.get(variable.index()) {
                return Ok(value == image);
            }
            if unbound == Unbound::TakesWhatItMeets {
                self.typing.fits_variable(image, variable)?;
                self.constructor_term(image)?;
                self.substitution.replace(variable.index(), image);
                return Ok(true);
            }
        }
        // Typing gives equal heads equally many arguments.
        let (image_head, images) = self.typing.node(image)?;
        self.pairs
            .extend(parts.iter().copied().zip(images.iter().copied()));
        Ok(head == image_head)
    }

    /// In GORC a variable stands for a constructor term, never for a call: that is call-time choice.
    pub fn constructor_term(&self, term: TermId) -> Result<(), Reason> {
        if self.typing.logic == Logic::Gorc {
            require!(
                !self.typing.info(term)?.has(Feature::Call),
                Reason::NotConstructorTerm { term }
            );
        }
        Ok(())
    }
}
