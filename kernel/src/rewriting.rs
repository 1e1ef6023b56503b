//! The inferences of the logics `rewriting` and `conversion` (Marin 2000, Defs 21, 35, 50, 51).

use crate::Relation::{Approximates, Converts, Joins, Reduces, StrictlyJoins, StrictlyReduces};
use crate::checker::{Checker, count, count_terms, exactly, same};
use crate::formula::satisfied;
use crate::info::Form;
use crate::reason::{Reason, entry, require};
use crate::{Dialect, Fact, Head, Hypothesis, Inference, Rule, Step, StepId, TermId};

/// Requires that the fact which an inference derives gives the fact that its step states.
#[inline]
fn gives(derived: Fact, stated: Fact) -> Result<(), Reason> {
    require!(
        derived.relation.entails(stated.relation),
        Reason::TooWeak {
            fact: derived,
            needed: stated.relation
        }
    );
    same(derived.left, stated.left)?;
    same(derived.right, stated.right)
}

impl<'a> Checker<'a> {
    pub fn rewriting_step(&mut self, step: Step) -> Result<(), Reason> {
        let Step {
            inference,
            fact,
            premises,
            terms,
        } = step;
        require!(fact.relation != Approximates, Reason::OutsideLogic);
        if !matches!(inference, Inference::Rule(_) | Inference::Application) {
            count_terms(terms, 0)?;
        }
        match inference {
            Inference::Reflexivity => self.reflexivity(fact, premises),
            Inference::Congruence => self.congruence(fact, premises),
            Inference::Abstraction => self.abstraction(fact, premises),
            Inference::Application => self.application(fact, exactly(premises)?, terms),
            Inference::Rule(position) => self.rule_instance(self.rule_at(position)?, step),
            Inference::Transitivity => self.transitivity(fact, exactly(premises)?),
            Inference::Symmetry => self.symmetry(fact, exactly(premises)?),
            Inference::Weakening => self.weakening(fact, exactly(premises)?),
            Inference::Hypothesis(position) => {
                self.assumption(self.hypothesis_at(position)?, fact, premises)
            }
            _ => Err(Reason::OutsideLogic),
        }
    }

    /// Whether the fact of a step may fail when a call replaces a variable. With the rule
    /// `check(X) -> ok if X == X`, `check(x)` reduces to `ok`, and `check(loop)` does not.
    pub fn makes_fragile_fact(&self, step: Step) -> Result<bool, Reason> {
        let by_itself = match step.inference {
            Inference::Rule(position) => {
                let mut conditions = self.rule_at(position)?.conditions.iter();
                conditions.any(|condition| self.needed(condition).is_strict())
            }
            Inference::Hypothesis(position) => {
                let assumed = self.hypothesis_at(position)?;
                self.needed(&assumed.equation).is_strict() || self.is_function_step(assumed)?
            }
            _ => false,
        };
        let mut premises = step.premises.iter();
        Ok(by_itself || premises.any(|&premise| self.is_fragile(premise)))
    }

    pub fn rule_at(&self, position: u32) -> Result<&'a Rule, Reason> {
        entry("rule", &self.claim.problem.rules, position as usize)
    }

    pub fn hypothesis_at(&self, position: u32) -> Result<&'a Hypothesis, Reason> {
        entry("hypothesis", &self.claim.hypotheses, position as usize)
    }

    /// `t R t`.
    fn reflexivity(&mut self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        count(premises, 0)?;
        let no_step = Fact {
            left: fact.left,
            relation: Reduces,
            right: fact.left,
        };
        self.follows(no_step, fact)
    }

    /// From `s R t`, infer the same in a relation that follows.
    fn weakening(&mut self, fact: Fact, [premise]: [StepId; 1]) -> Result<(), Reason> {
        // Every relation of these logics entails conversion, so any premise will do.
        let premise = self.premise(premise, Converts)?;
        self.follows(premise, fact)
    }

    /// A relation gives those that it entails, and a reduction to a value gives all five.
    fn follows(&mut self, mut known: Fact, stated: Fact) -> Result<(), Reason> {
        if known.relation == Reduces && stated.relation.is_strict() {
            require!(
                self.typing.info(known.right)?.is_value(),
                Reason::NotAValue { term: known.right }
            );
            self.assume_value(known.right)?;
            known.relation = StrictlyReduces;
        }
        gives(known, stated)
    }

    /// From `sᵢ R tᵢ`, infer `h(s₁, …, sₙ) R h(t₁, …, tₙ)`.
    fn congruence(&mut self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        let strict = fact.relation.is_strict();
        if strict && self.claim.problem.dialect == Dialect::Applicative {
            return self.strict_spine(fact, premises);
        }
        let head = self.typing.head(fact.left)?;
        require!(
            !matches!(head, Head::Lambda(_)),
            Reason::WrongHead { term: fact.left }
        );
        if strict {
            require!(
                !self.typing.is_defined(head),
                Reason::NotAValueHead { term: fact.left }
            );
        }
        self.argumentwise(fact, premises)?;
        if strict {
            self.strict_operation(head, fact, premises)?;
        } else if matches!(head, Head::Variable(_) | Head::Bound(..)) {
            self.no_fragile_function(premises)?;
        }
        Ok(())
    }

    /// An instance of a variable may apply an argument to a call, where a fragile fact about that
    /// argument would fail.
    fn no_fragile_function(&self, premises: &[StepId]) -> Result<(), Reason> {
        for &premise in premises {
            if self.is_fragile(premise) {
                let fact = self.premise(premise, Converts)?;
                let is_function = matches!(self.typing.head(fact.left)?, Head::Lambda(_));
                require!(!is_function, Reason::StrictUnderVariable { fact });
            }
        }
        Ok(())
    }

    /// Requires equal heads, and for each pair of arguments a premise in the relation of `fact`.
    #[inline]
    pub fn argumentwise(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        let (left_head, lefts) = self.typing.node(fact.left)?;
        let (right_head, rights) = self.typing.node(fact.right)?;
        require!(
            left_head == right_head,
            Reason::HeadsDiffer {
                left: fact.left,
                right: fact.right
            }
        );
        // Typing gives equal heads equally many arguments.
        count(premises, lefts.len())?;
        for ((&left, &right), &premise) in lefts.iter().zip(rights).zip(premises) {
            let premise = self.premise(premise, fact.relation)?;
            same(left, premise.left)?;
            same(right, premise.right)?;
        }
        Ok(())
    }

    /// From `sᵢ R tᵢ`, infer `h s₁ … sₙ R h t₁ … tₙ` for a strict `R`. It takes a whole spine at
    /// once, since a constructor that lacks arguments is no value.
    fn strict_spine(&mut self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        let mut left = fact.left;
        let mut right = fact.right;
        // The outermost application has the last argument.
        for &premise in premises.iter().rev() {
            let premise = self.premise(premise, fact.relation)?;
            let (Head::Apply, &[left_function, left_argument]) = self.typing.node(left)? else {
                return Err(Reason::HeadsDiffer { left, right });
            };
            let (Head::Apply, &[right_function, right_argument]) = self.typing.node(right)? else {
                return Err(Reason::HeadsDiffer { left, right });
            };
            same(left_argument, premise.left)?;
            same(right_argument, premise.right)?;
            left = left_function;
            right = right_function;
        }
        let head = self.typing.head(left)?;
        let form = self.typing.info(left)?.form;
        let is_saturated = form == Form::Flexible || form == Form::Lacks(premises.len() as u32);
        require!(
            head != Head::Apply && is_saturated,
            Reason::NotAValueHead { term: fact.left }
        );
        require!(
            head == self.typing.head(right)?,
            Reason::HeadsDiffer { left, right }
        );
        self.strict_operation(head, fact, premises)
    }

    /// From `s R t`, infer `λx. s R λx. t`.
    fn abstraction(&self, fact: Fact, premises: &[StepId]) -> Result<(), Reason> {
        require!(
            matches!(self.typing.head(fact.left)?, Head::Lambda(_)),
            Reason::WrongHead { term: fact.left }
        );
        self.argumentwise(fact, premises)
    }

    /// From `λx̄. s R λx̄. t`, infer `s R t` with `terms` for `x̄`.
    fn application(
        &mut self,
        fact: Fact,
        [premise]: [StepId; 1],
        terms: &[TermId],
    ) -> Result<(), Reason> {
        let functions = self.premise(premise, fact.relation)?;
        require!(
            !terms.is_empty(),
            Reason::WrongTermCount {
                expected: 1,
                found: 0
            }
        );
        let Some(ty) = self.typing.info(functions.left)?.ty else {
            // An applicative term has no type, and no binder to fill.
            return count_terms(terms, 0);
        };
        count_terms(terms, self.typing.arity(ty)?)?;
        self.typing.result(ty, terms)?;

        if fact.relation.is_strict() || self.is_fragile(premise) {
            // `x == x` holds, and `loop == loop` does not.
            for &term in terms {
                require!(
                    self.typing.as_bound(term).is_some(),
                    Reason::StrictAtArgument { term }
                );
            }
        }
        for (pattern, found) in [(functions.left, fact.left), (functions.right, fact.right)] {
            let image = self.beta.apply(&mut self.typing, pattern, terms)?;
            require!(image == found, Reason::NotAnInstance { pattern, found });
        }
        Ok(())
    }

    /// From its conditions under σ, infer `lσ →* rσ`. Loose variables in σ lift the rule over binders.
    fn rule_instance(&mut self, rule: &Rule, step: Step) -> Result<(), Reason> {
        count(step.premises, rule.conditions.len())?;
        self.substitute_for_rule(rule, step.terms)?;
        self.instance(rule.left, step.fact.left)?;
        self.instance(rule.right, step.fact.right)?;
        for (condition, &premise) in rule.conditions.iter().zip(step.premises) {
            if premise != StepId::UNPROVED {
                self.proves(premise, condition)?;
            }
        }
        satisfied(&rule.shape, step.premises)?;
        let rewrite = Fact {
            relation: Reduces,
            ..step.fact
        };
        gives(rewrite, step.fact)
    }

    /// From `s →* u` and `u R t`, infer `s R t`. Only conversion may start otherwise: `0 == coin`
    /// and `coin == 1` hold, and `0 == 1` does not.
    fn transitivity(&self, fact: Fact, [first, second]: [StepId; 2]) -> Result<(), Reason> {
        let start = match fact.relation {
            Converts => Converts,
            _ => Reduces,
        };
        let first = self.premise(first, start)?;
        let second = self.premise(second, fact.relation)?;
        same(first.right, second.left)?;
        same(first.left, fact.left)?;
        same(second.right, fact.right)
    }

    /// From `s R t`, infer `t R s`.
    fn symmetry(&self, fact: Fact, [premise]: [StepId; 1]) -> Result<(), Reason> {
        let relation = fact.relation;
        require!(
            matches!(relation, Joins | Converts | StrictlyJoins),
            Reason::NotSymmetric { relation }
        );
        let premise = self.premise(premise, relation)?;
        same(premise.right, fact.left)?;
        same(premise.left, fact.right)
    }

    /// The equation of one of the claim's hypotheses.
    fn assumption(
        &self,
        hypothesis: &Hypothesis,
        fact: Fact,
        premises: &[StepId],
    ) -> Result<(), Reason> {
        count(premises, 0)?;
        let assumed = Fact {
            left: hypothesis.equation.left,
            relation: self.needed(&hypothesis.equation),
            right: hypothesis.equation.right,
        };
        gives(assumed, fact)
    }
}
