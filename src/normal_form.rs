//! The result of a REC term that has no value: its normal form, by innermost rewriting, with a proof.

use std::collections::HashMap;
use std::fmt;

use narrowcert_calculi::{Budget, Fault, Options, Status};
use narrowcert_certs::Certificate;
use narrowcert_deep::deep;
use narrowcert_kernel::{
    Claim, Dialect, Fact, Head, Inference, Logic, Proof, Relation, Rule, Step, StepId, TermId,
    Terms, VariableId,
};
use narrowcert_syntax::{Goal, Interner, Program};

use crate::printed::term_text;

/// A term that no rule rewrites. The kernel has checked that the goal's term rewrites to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NormalForm {
    /// The term.
    pub text: String,
    /// The rewrite steps. Equal subterms are rewritten once.
    pub steps: u64,
    /// The proof of `t |> Value`, in [`Program::as_rewriting`].
    pub certificate: Certificate,
}

/// Why no normal form is given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum NoNormalForm {
    /// A limit was reached.
    Limit(Status),
    /// The specification is not fit for plain rewriting, or the kernel has rejected the proof.
    Unfit(String),
}

impl fmt::Display for NoNormalForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoNormalForm::Limit(status) => {
                write!(f, "stopped at the {}", status.name().replace('-', " "))
            }
            NoNormalForm::Unfit(why) => f.write_str(why),
        }
    }
}

impl std::error::Error for NoNormalForm {}

/// The normal form of the goal's term, if the goal is a term of a REC file's `EVAL`. It is for a goal that has no
/// answer, since a partial function is stuck in it.
pub fn normal_form(
    file: &Program,
    goal: &Goal,
    options: &Options,
) -> Option<Result<NormalForm, NoNormalForm>> {
    let is_it = |it: &Goal| it.span() == goal.span() && it.location() == goal.location();
    let position = file.goals().iter().position(is_it)?;
    let file = file.as_rewriting()?;
    Some(normalise(&file, &file.goals()[position], options))
}

fn normalise(file: &Program, goal: &Goal, options: &Options) -> Result<NormalForm, NoNormalForm> {
    let elaborated = file.elaborate(Some(goal), Some(Dialect::FirstOrder));
    let elaborated = elaborated.map_err(|why| NoNormalForm::Unfit(why.to_string()))?;
    let mut problem = elaborated.problem;
    let mut rewriter = Rewriter {
        rules: &problem.rules,
        interner: Interner::over(&problem.terms),
        terms: &mut problem.terms,
        proof: Proof::default(),
        known: HashMap::new(),
        budget: Budget::new(options),
    };
    let reduction = rewriter.normalise(problem.goal[0].left)?;
    let steps = rewriter.budget.steps();
    let mut proof = rewriter.proof;
    proof.conclusions.push(reduction.step);
    let text = term_text(&problem, reduction.result);
    let answer = vec![(elaborated.goal_variables[0].id, reduction.result)];
    let certificate = Certificate::new(Claim::new(Logic::Rewriting, problem, answer), proof);
    let certificate =
        Fault::check(certificate).map_err(|it| NoNormalForm::Unfit(it.to_string()))?;
    Ok(NormalForm {
        text,
        steps,
        certificate,
    })
}

/// The step of the proof that says `start →* result`.
#[derive(Clone, Copy)]
struct Reduction {
    result: TermId,
    step: StepId,
}

type Substitution = HashMap<VariableId, TermId>;

struct Rewriter<'a> {
    rules: &'a [Rule],
    /// They are maximally shared, so equal terms have equal positions.
    terms: &'a mut Terms,
    interner: Interner,
    proof: Proof,
    /// The way from each term so far to its normal form.
    known: HashMap<TermId, Reduction>,
    budget: Budget,
}

impl Rewriter<'_> {
    fn parts(&self, term: TermId) -> (Head, Vec<TermId>) {
        let (head, arguments) = self.terms.get(term).expect("the term is of this table");
        (head, arguments.to_vec())
    }

    fn reduces(
        &mut self,
        inference: Inference,
        [left, right]: [TermId; 2],
        premises: &[StepId],
        terms: &[TermId],
    ) -> Reduction {
        let relation = Relation::Reduces;
        let fact = Fact {
            left,
            relation,
            right,
        };
        let step = self.proof.push(Step {
            inference,
            fact,
            premises,
            terms,
        });
        Reduction {
            result: right,
            step,
        }
    }

    fn chain(&mut self, start: TermId, first: Reduction, second: Reduction) -> Reduction {
        let premises = [first.step, second.step];
        self.reduces(
            Inference::Transitivity,
            [start, second.result],
            &premises,
            &[],
        )
    }

    fn normalise(&mut self, term: TermId) -> Result<Reduction, NoNormalForm> {
        if let Some(&known) = self.known.get(&term) {
            return Ok(known);
        }
        self.budget.poll().map_err(NoNormalForm::Limit)?;
        let (head, mut arguments) = self.parts(term);
        let mut premises = Vec::new();
        for argument in &mut arguments {
            let reduction = deep(|| self.normalise(*argument))?;
            *argument = reduction.result;
            premises.push(reduction.step);
        }
        let call = self.interner.intern(self.terms, head, &arguments);
        let mut reduction = self.reduces(Inference::Congruence, [term, call], &premises, &[]);
        if call != term {
            let rest = deep(|| self.normalise(call))?;
            reduction = self.chain(term, reduction, rest);
        } else if let Some(first) = self.rewrite(call)? {
            let rest = deep(|| self.normalise(first.result))?;
            reduction = self.chain(term, first, rest);
        }
        self.known.insert(term, reduction);
        Ok(reduction)
    }

    /// A step at the root, by the first rule that applies.
    fn rewrite(&mut self, call: TermId) -> Result<Option<Reduction>, NoNormalForm> {
        for (position, rule) in (0..).zip(self.rules) {
            let Some(substitution) = self.matching(rule.left, call) else {
                continue;
            };
            let values = rule.variables.iter().map(|x| substitution.get(x).copied());
            let Some(values) = values.collect::<Option<Vec<TermId>>>() else {
                let why = format!(
                    "rule {} has a variable that its left side lacks",
                    position + 1
                );
                return Err(NoNormalForm::Unfit(why));
            };
            if let Some(premises) = self.conditions(rule, &substitution)? {
                self.budget
                    .spend("rewrite", 1)
                    .map_err(NoNormalForm::Limit)?;
                let result = self.instance(rule.right, &substitution);
                let inference = Inference::Rule(position);
                return Ok(Some(self.reduces(
                    inference,
                    [call, result],
                    &premises,
                    &values,
                )));
            }
        }
        Ok(None)
    }

    /// The proofs of a rule's conditions, unless the sides of one have different normal forms.
    fn conditions(
        &mut self,
        rule: &Rule,
        substitution: &Substitution,
    ) -> Result<Option<Vec<StepId>>, NoNormalForm> {
        let mut proofs = Vec::new();
        for condition in &rule.conditions {
            let left = self.instance(condition.left, substitution);
            let right = self.instance(condition.right, substitution);
            let from_left = deep(|| self.normalise(left))?;
            let from_right = deep(|| self.normalise(right))?;
            if from_left.result != from_right.result {
                return Ok(None);
            }
            let back = self.joins(
                Inference::Symmetry,
                [from_right.result, right],
                &[from_right.step],
            );
            proofs.push(self.joins(
                Inference::Transitivity,
                [left, right],
                &[from_left.step, back],
            ));
        }
        Ok(Some(proofs))
    }

    fn joins(
        &mut self,
        inference: Inference,
        [left, right]: [TermId; 2],
        premises: &[StepId],
    ) -> StepId {
        let relation = Relation::Joins;
        let fact = Fact {
            left,
            relation,
            right,
        };
        self.proof.push(Step {
            inference,
            fact,
            premises,
            terms: &[],
        })
    }

    fn matching(&self, pattern: TermId, term: TermId) -> Option<Substitution> {
        let mut substitution = Substitution::new();
        let mut pending = vec![(pattern, term)];
        while let Some((pattern, term)) = pending.pop() {
            let (wanted, patterns) = self.terms.get(pattern)?;
            let (head, arguments) = self.terms.get(term)?;
            match wanted {
                Head::Variable(x) if *substitution.entry(x).or_insert(term) == term => {}
                _ if wanted != head => return None,
                _ => pending.extend(patterns.iter().copied().zip(arguments.iter().copied())),
            }
        }
        Some(substitution)
    }

    fn instance(&mut self, term: TermId, substitution: &Substitution) -> TermId {
        let (head, mut arguments) = self.parts(term);
        if let Head::Variable(x) = head {
            return substitution[&x];
        }
        for argument in &mut arguments {
            *argument = deep(|| self.instance(*argument, substitution));
        }
        self.interner.intern(self.terms, head, &arguments)
    }
}
