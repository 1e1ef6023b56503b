//! The judgement "this is a claim of its logic".

use std::collections::{BTreeSet, HashSet};

use crate::checker::Checker;
use crate::info::Feature;
use crate::reason::{Reason, entry, require};
use crate::{
    Dialect, Equation, Head, Hypothesis, Logic, Operator, Place, Rule, TermId, VariableId,
};

/// The free variables of some terms.
struct Occurrences {
    variables: BTreeSet<VariableId>,
    /// Whether one of them occurs twice.
    has_repetition: bool,
}

/// Two things with one name would print as one.
fn distinct<'a>(names: impl IntoIterator<Item = &'a String>) -> Result<(), Reason> {
    let mut seen = HashSet::new();
    for name in names {
        require!(
            seen.insert(name),
            Reason::DuplicateName { name: name.clone() }
        );
    }
    Ok(())
}

/// Whether a name reads back as the variable that it names. Each `_` alone reads as a new one.
fn is_variable_name(name: &str) -> bool {
    let starts_well = name.starts_with(|c: char| c.is_uppercase() || c == '_');
    let is_word = name
        .chars()
        .all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    starts_well && is_word && name != "_"
}

impl Checker<'_> {
    /// Checks everything but the proof.
    pub fn well_formed_claim(&mut self) -> Result<(), Reason> {
        let problem = &self.claim.problem;
        self.fits_logic()?;
        self.names()?;
        for (term, head, arguments) in problem.terms.iter() {
            self.place = Place::Term(term);
            self.typing.add(head, arguments)?;
            if problem.dialect == Dialect::HigherOrder {
                // β-normalisation finds its results among these entries by their content.
                let first = self.beta.intern(head, arguments);
                require!(first == term, Reason::TermStoredTwice { term });
            }
        }
        for (position, rule) in problem.rules.iter().enumerate() {
            self.place = Place::Rule(position);
            self.rule(rule)?;
        }
        for (position, equation) in problem.goal.iter().enumerate() {
            self.place = Place::Goal(position);
            self.equation(equation)?;
        }
        self.place = Place::Claim;
        self.answer(&self.claim.answer)
    }

    /// GORC is first-order, and has neither hypotheses nor disjunctions.
    fn fits_logic(&self) -> Result<(), Reason> {
        let problem = &self.claim.problem;
        if self.claim.logic != Logic::Gorc {
            return Ok(());
        }
        require!(
            problem.dialect == Dialect::FirstOrder,
            Reason::GorcNotFirstOrder
        );
        require!(self.claim.hypotheses.is_empty(), Reason::GorcHypothesis);
        require!(problem.shape.is_empty(), Reason::GorcDisjunction);
        for rule in &problem.rules {
            require!(rule.shape.is_empty(), Reason::GorcDisjunction);
        }
        Ok(())
    }

    fn names(&self) -> Result<(), Reason> {
        let problem = &self.claim.problem;
        distinct(problem.symbols.iter().map(|symbol| &symbol.name))?;
        for variable in &problem.variables {
            require!(
                is_variable_name(&variable.name),
                Reason::BadVariableName {
                    name: variable.name.clone()
                }
            );
        }
        Ok(())
    }

    fn rule(&mut self, rule: &Rule) -> Result<(), Reason> {
        let left = rule.left;
        self.sides(left, rule.right)?;
        for condition in &rule.conditions {
            self.equation(condition)?;
        }
        // A rule for a constructor would rewrite values. A typed term with a symbol at its head has
        // a base type, so no rule rewrites a function.
        require!(
            self.typing.is_defined(self.head_of_spine(left)?),
            Reason::HeadNotDefined { left }
        );
        require!(
            !self.typing.info(left)?.has(Feature::NonPattern),
            Reason::NotAPattern { left }
        );
        if self.claim.logic == Logic::Gorc {
            let (_, patterns) = self.typing.node(left)?;
            for &pattern in patterns {
                self.constructor_term(pattern)?;
            }
            // `eq(X, X) -> true` would give `eq(0, 1) == true`, by `X = ⊥`.
            require!(
                !self.occurrences(vec![left])?.has_repetition,
                Reason::NotLinear { left }
            );
        }

        let occurring = self.occurrences(rule.terms())?.variables;
        self.distinct_names(&rule.variables)?;
        let listed: HashSet<&VariableId> = rule.variables.iter().collect();
        for variable in occurring {
            require!(
                listed.contains(&variable),
                Reason::VariableNotListed { variable }
            );
        }
        Ok(())
    }

    fn equation(&self, equation: &Equation) -> Result<(), Reason> {
        let [left, right] = equation.sides();
        self.sides(left, right)?;
        if self.claim.logic == Logic::Gorc {
            require!(
                equation.operator == Operator::Strict,
                Reason::GorcNotStrict { left, right }
            );
        }
        Ok(())
    }

    /// The answer and the hypotheses, and the names that a verdict shows.
    pub fn answer(&mut self, answer: &[(VariableId, TermId)]) -> Result<(), Reason> {
        let claim = self.claim;
        for &(_, value) in answer {
            self.closed_and_total(value)?;
            self.constructor_term(value)?;
        }
        let mut shown = Vec::new();
        for hypothesis in &claim.hypotheses {
            self.hypothesis(hypothesis)?;
            shown.extend(hypothesis.equation.sides());
        }

        self.substitute(answer.iter().copied())?;
        for variable in self.occurrences(shown.clone())?.variables {
            // A pair whose heads the answer has bound need not be solvable any more.
            require!(
                self.substitution.get(variable.index()).is_none(),
                Reason::HypothesisNotUpToDate { variable }
            );
        }

        shown.extend(claim.problem.goal.iter().flat_map(Equation::sides));
        shown.extend(answer.iter().map(|&(_, value)| value));
        let mut variables = self.occurrences(shown)?.variables;
        variables.extend(answer.iter().map(|&(variable, _)| variable));
        self.distinct_names(&variables)
    }

    fn hypothesis(&self, hypothesis: &Hypothesis) -> Result<(), Reason> {
        self.equation(&hypothesis.equation)?;
        for term in hypothesis.equation.sides() {
            if hypothesis.theory.is_some() {
                require!(
                    !self.typing.info(term)?.has(Feature::Call),
                    Reason::ObligationHasCall { term }
                );
            } else {
                // Typed pairs are all solved by giving each variable a constant function. The
                // applicative `X a == X b` is not.
                require!(
                    self.claim.problem.dialect != Dialect::Applicative,
                    Reason::FlexFlexUntyped
                );
                require!(
                    matches!(self.head_of_body(term)?, Head::Variable(_)),
                    Reason::NotFlexFlex { term }
                );
            }
        }
        Ok(())
    }

    /// The `h` of `h s₁ … sₙ`.
    fn head_of_spine(&self, mut term: TermId) -> Result<Head, Reason> {
        while let (Head::Apply, &[function, _]) = self.typing.node(term)? {
            term = function;
        }
        self.typing.head(term)
    }

    /// The `h` of `λx̄. h(s₁, …, sₙ)`.
    fn head_of_body(&self, mut term: TermId) -> Result<Head, Reason> {
        while let (Head::Lambda(_), &[body]) = self.typing.node(term)? {
            term = body;
        }
        self.typing.head(term)
    }

    fn sides(&self, left: TermId, right: TermId) -> Result<(), Reason> {
        self.closed_and_total(left)?;
        self.closed_and_total(right)?;
        require!(
            self.typing.info(left)?.ty == self.typing.info(right)?.ty,
            Reason::SidesDifferInType { left, right }
        );
        Ok(())
    }

    fn closed_and_total(&self, term: TermId) -> Result<(), Reason> {
        let info = self.typing.info(term)?;
        require!(info.is_closed(), Reason::NotClosed { term });
        require!(!info.has(Feature::Bottom), Reason::BottomInClaim { term });
        Ok(())
    }

    fn distinct_names<'v>(
        &self,
        variables: impl IntoIterator<Item = &'v VariableId>,
    ) -> Result<(), Reason> {
        let mut names = Vec::new();
        for variable in variables {
            names.push(&entry("variable", &self.claim.problem.variables, variable.index())?.name);
        }
        distinct(names)
    }

    /// The free variables of the `pending` terms. This borrows `images` to mark the subterms that it
    /// has visited, so a substitution must be made afresh before it is applied again.
    fn occurrences(&mut self, mut pending: Vec<TermId>) -> Result<Occurrences, Reason> {
        let mut found = Occurrences {
            variables: BTreeSet::new(),
            has_repetition: false,
        };
        self.images.clear();
        while let Some(term) = pending.pop() {
            if !self.typing.info(term)?.has(Feature::Variable) {
                continue;
            }
            let was_visited = self.images.replace(term.index(), term).is_some();
            if was_visited {
                // It has a variable, which therefore occurs twice.
                found.has_repetition = true;
                continue;
            }
            let (head, arguments) = self.typing.node(term)?;
            if let Head::Variable(variable) = head
                && !found.variables.insert(variable)
            {
                found.has_repetition = true;
            }
            pending.extend_from_slice(arguments);
        }
        Ok(found)
    }
}
