//! The judgement "this is a claim of its logic".

use std::collections::{BTreeSet, HashSet};

use crate::checker::Checker;
use crate::reason::{Reason, entry, require};
use crate::typing::{BOTTOM, DEFINED, NON_PATTERN, VARIABLE};
use crate::{Dialect, Equation, Head, Hypothesis, Logic, Operator, Rule, TermId, VariableId};

/// Two things with one name would print as one.
fn distinct<'a>(mut names: impl Iterator<Item = &'a String>) -> Result<(), Reason> {
    let mut seen = HashSet::new();
    let repeated = names.find(|&name| !seen.insert(name));
    repeated.map_or(Ok(()), |name| {
        Err(Reason::DuplicateName { name: name.clone() })
    })
}

impl Checker<'_> {
    pub fn signature(&self) -> Result<(), Reason> {
        let (problem, gorc) = (&self.claim.problem, self.claim.logic == Logic::Gorc);
        require!(
            !gorc || problem.dialect == Dialect::FirstOrder,
            Reason::GorcNotFirstOrder
        );
        require!(
            !gorc || self.claim.hypotheses.is_empty(),
            Reason::GorcHypothesis
        );
        let is_plain =
            problem.shape.is_empty() && problem.rules.iter().all(|rule| rule.shape.is_empty());
        require!(!gorc || is_plain, Reason::GorcDisjunction);
        distinct(problem.symbols.iter().map(|symbol| &symbol.name))?;
        for name in problem.variables.iter().map(|variable| &variable.name) {
            // Each `_` reads back as a new variable.
            let valid = name.starts_with(|c: char| c.is_uppercase() || c == '_') && name != "_";
            let valid = valid
                && name
                    .chars()
                    .all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
            require!(valid, Reason::BadVariableName { name: name.clone() });
        }
        Ok(())
    }

    pub fn rule(&mut self, rule: &Rule) -> Result<(), Reason> {
        let left = rule.left;
        self.sides(left, rule.right)?;
        rule.conditions
            .iter()
            .try_for_each(|condition| self.equation(condition))?;
        // A rule for a constructor would rewrite values. A typed term with a symbol at its head has a base type.
        let head = self.head(left, Dialect::Applicative)?;
        require!(
            self.typing.is_defined(head),
            Reason::HeadNotDefined { left }
        );
        require!(
            !self.typing.info(left)?.has(NON_PATTERN),
            Reason::NotAPattern { left }
        );
        if self.claim.logic == Logic::Gorc {
            self.typing
                .node(left)?
                .1
                .iter()
                .try_for_each(|&pattern| self.constructor_term(pattern))?;
            // `eq(X, X) -> true` would give `eq(0, 1) == true`, by `X = ⊥`.
            require!(
                !self.variables_of(vec![left])?.1,
                Reason::NotLinear { left }
            );
        }
        let conditions = rule
            .conditions
            .iter()
            .flat_map(|condition| [condition.left, condition.right]);
        let (occurring, _) =
            self.variables_of([left, rule.right].into_iter().chain(conditions).collect())?;
        self.distinct_names(rule.variables.iter())?;
        let listed: HashSet<&VariableId> = rule.variables.iter().collect();
        let unlisted = occurring
            .into_iter()
            .find(|variable| !listed.contains(variable));
        unlisted.map_or(Ok(()), |variable| {
            Err(Reason::VariableNotListed { variable })
        })
    }

    pub fn equation(
        &self,
        &Equation {
            left,
            operator,
            right,
        }: &Equation,
    ) -> Result<(), Reason> {
        self.sides(left, right)?;
        let allowed = self.claim.logic != Logic::Gorc || operator == Operator::Strict;
        require!(allowed, Reason::GorcNotStrict { left, right });
        Ok(())
    }

    /// The answer and the hypotheses, and the names that a verdict shows.
    pub fn answer(&mut self) -> Result<(), Reason> {
        let Checker { claim, .. } = *self;
        claim
            .answer
            .iter()
            .try_for_each(|&(_, t)| self.closed_and_total(t).and(self.constructor_term(t)))?;
        claim
            .hypotheses
            .iter()
            .try_for_each(|hypothesis| self.hypothesis(hypothesis))?;
        self.substitute(claim.answer.iter().copied())?;
        let sides = |equation: &Equation| [equation.left, equation.right];
        let mut shown: Vec<TermId> = claim
            .hypotheses
            .iter()
            .flat_map(|open| sides(&open.equation))
            .collect();
        for variable in self.variables_of(shown.clone())?.0 {
            // A pair whose heads the answer has bound need not be solvable any more.
            let free = self.substitution.get(variable.index()).is_none();
            require!(free, Reason::HypothesisNotUpToDate { variable });
        }
        shown.extend(claim.problem.goal.iter().flat_map(sides));
        shown.extend(claim.answer.iter().map(|bound| bound.1));
        let mut variables = self.variables_of(shown)?.0;
        variables.extend(claim.answer.iter().map(|bound| bound.0));
        self.distinct_names(variables.iter())
    }

    fn hypothesis(&self, Hypothesis { equation, theory }: &Hypothesis) -> Result<(), Reason> {
        self.equation(equation)?;
        for term in [equation.left, equation.right] {
            if theory.is_some() {
                require!(
                    !self.typing.info(term)?.has(DEFINED),
                    Reason::ObligationHasCall { term }
                );
            } else {
                // Typed pairs are all solved by giving each variable a constant function. `X a == X b` is not.
                require!(
                    self.claim.problem.dialect != Dialect::Applicative,
                    Reason::FlexFlexUntyped
                );
                let flexible = matches!(self.head(term, Dialect::HigherOrder)?, Head::Variable(_));
                require!(flexible, Reason::NotFlexFlex { term });
            }
        }
        Ok(())
    }

    /// The head of `term`, seen through applications or through abstractions, whichever `dialect` has.
    fn head(&self, mut term: TermId, dialect: Dialect) -> Result<Head, Reason> {
        loop {
            match (self.typing.node(term)?, dialect) {
                ((Head::Apply, &[inner, _]), Dialect::Applicative) => term = inner,
                ((Head::Lambda(_), &[inner]), Dialect::HigherOrder) => term = inner,
                ((head, _), _) => return Ok(head),
            }
        }
    }

    fn sides(&self, left: TermId, right: TermId) -> Result<(), Reason> {
        self.closed_and_total(left)
            .and(self.closed_and_total(right))?;
        let same = self.typing.info(left)?.ty == self.typing.info(right)?.ty;
        require!(same, Reason::SidesDifferInType { left, right });
        Ok(())
    }

    fn closed_and_total(&self, term: TermId) -> Result<(), Reason> {
        require!(
            self.typing.info(term)?.context == 0,
            Reason::NotClosed { term }
        );
        require!(
            !self.typing.info(term)?.has(BOTTOM),
            Reason::BottomInClaim { term }
        );
        Ok(())
    }

    fn distinct_names<'v>(
        &self,
        variables: impl Iterator<Item = &'v VariableId>,
    ) -> Result<(), Reason> {
        let name = |id: &VariableId| {
            Ok(&entry("variable", &self.claim.problem.variables, id.index())?.name)
        };
        distinct(
            variables
                .map(name)
                .collect::<Result<Vec<_>, Reason>>()?
                .into_iter(),
        )
    }

    /// The free variables of `terms`, and whether one occurs twice.
    fn variables_of(
        &mut self,
        mut terms: Vec<TermId>,
    ) -> Result<(BTreeSet<VariableId>, bool), Reason> {
        let (mut variables, mut repeated) = (BTreeSet::new(), false);
        self.images.clear();
        while let Some(term) = terms.pop() {
            if !self.typing.info(term)?.has(VARIABLE) {
                continue;
            } else if self.images.replace(term.index(), term).is_some() {
                repeated = true;
                continue;
            }
            let (head, arguments) = self.typing.node(term)?;
            if let Head::Variable(variable) = head {
                repeated |= !variables.insert(variable);
            }
            terms.extend_from_slice(arguments);
        }
        Ok((variables, repeated))
    }
}
