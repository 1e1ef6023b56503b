//! The theorems that go beyond soundness and completeness.

use narrowcert_calculi::{Options, Order, OwnedDescription, Selection, Stepper};
use narrowcert_kernel::Head;

use super::{Coverage, Examiner};
use crate::claims::Test;
use crate::contender::{Found, Proof, Run, Runner, Trouble, Watch};
use crate::oracle::{Kind, Substitution, System, Term, Truth};
use crate::scope::{Scope, kind_of};
use crate::{Subject, tree_of_runs};

impl Examiner<'_, '_, '_> {
    pub(super) fn theorem(
        &mut self,
        test: Test,
        scope: &Scope,
        blind: &Run,
    ) -> Result<(), Trouble> {
        let is_complete = || scope.main_promise().certain().is_some();
        match test {
            Test::BrcAgrees => {
                let subject = &mut *self.subject;
                let truth = subject.oracle.brc_agrees(&subject.given);
                self.findings.record(test, truth, || {
                    format!(
                        "they differ on the goal under {}",
                        subject.show_solution(&subject.given)
                    )
                });
                Ok(())
            }
            Test::TreeOfRuns if is_complete() => {
                if let Runner::Calculus(calculus) = *self.runner
                    && let Some((truth, why)) =
                        tree_of_runs::examine(calculus, self.subject, self.options, self.effort)
                {
                    self.findings.record(test, truth, || why);
                }
                Ok(())
            }
            Test::Deterministic => self.watch(test, two_rules),
            Test::NoSynthesis if self.is_weakly_higher_order() => self.watch(test, synthesis),
            Test::Independent => self.independence(),
            Test::SameAnswers(name, with) if is_complete() => self.against(test, name, with, blind),
            Test::NoLonger(name) if is_complete() => self.against(test, name, &[], blind),
            _ => Ok(()),
        }
    }

    fn watch(&mut self, test: Test, watch: Watch) -> Result<(), Trouble> {
        match self.blind(self.options, Some(watch))?.noticed {
            Some(noticed) => self.findings.record(test, Truth::No, || noticed),
            None => self.findings.checks.push((test, Truth::Yes)),
        }
        Ok(())
    }

    fn independence(&mut self) -> Result<(), Trouble> {
        let mut options = self.options.clone();
        options.duplicates = true;
        let answers = self.blind(&options, None)?.answers;
        for (position, Found { answer: a, .. }) in answers.iter().enumerate() {
            for Found { answer: b, .. } in &answers[..position] {
                let truth = self.subject.oracle.are_independent(a, b);
                self.findings.record(Test::Independent, truth, || {
                    format!(
                        "the answers {} and {} overlap",
                        self.subject.show(b),
                        self.subject.show(a)
                    )
                });
            }
        }
        Ok(())
    }

    /// Hanus and Prehofer 1999, §8: a rule's variables of function type are whole arguments, and the goal has none.
    fn is_weakly_higher_order(&mut self) -> bool {
        let system = &mut self.subject.oracle.system;
        let functions = |system: &mut System, terms: Vec<Term>| -> Vec<Term> {
            let mut heads: Vec<Head> = system
                .variables_of(terms)
                .into_iter()
                .map(Head::Variable)
                .collect();
            heads.retain(|&head| !system.split(system.type_of(head)).0.is_empty());
            heads.into_iter().map(|head| system.atom(head)).collect()
        };
        let goal = system
            .goal
            .iter()
            .flat_map(|equation| [equation.left, equation.right])
            .collect();
        functions(system, goal).is_empty()
            && system.rules.clone().iter().all(|rule| {
                functions(system, rule.terms().collect())
                    .iter()
                    .all(|function| system.pool.arguments(rule.left).contains(function))
            })
    }

    /// Compares with another calculus, where that is complete too. Answers pass between the two as text.
    fn against(
        &mut self,
        test: Test,
        name: &str,
        with: &[&str],
        blind: &Run,
    ) -> Result<(), Trouble> {
        let Ok(calculus) = narrowcert_calculi::find(name) else {
            return Ok(());
        };
        let theirs = calculus.owned_description();
        let mut their_options = Options::default();
        their_options.with = with.iter().map(|&with| with.to_owned()).collect();
        let Ok(mut subject) = self.subject.for_calculus(&theirs) else {
            return Ok(());
        };
        let their_scope = Scope::new(&theirs, &subject.problem, &their_options);
        let is_complete = their_scope.is_ok_and(|scope| scope.main_promise().certain().is_some());
        if !is_complete || !self.options.with.is_empty() {
            return Ok(());
        }
        let mut runner = Runner::Calculus(calculus);
        let mut other = Examiner::new(&mut runner, &mut subject, &their_options, self.effort);
        // A fault of the other calculus belongs in its own campaign.
        let Ok(their_run) = other.blind(&their_options, None) else {
            return Ok(());
        };

        let compares_lengths = matches!(test, Test::NoLonger(_));
        let mut our_options = self.options.clone();
        if compares_lengths {
            our_options.order = Order::BreadthFirst;
            our_options.selection = Selection::Default;
        }
        let ours = self.runner.description();
        for found in &their_run.answers {
            let Some((shown, target)) = translate(other.subject, found, self.subject, &ours) else {
                continue;
            };
            match self.head_for(&target, &our_options)? {
                Coverage::Covered { length, .. } if compares_lengths && length > found.steps => {
                    self.findings.record(test, Truth::No, || {
                        format!(
                            "{shown} takes {length} steps, and {} in {name}",
                            found.steps
                        )
                    });
                }
                coverage => self.findings.record(test, coverage.truth(), || {
                    format!("no answer covers {shown}, which {name} finds")
                }),
            }
        }
        if compares_lengths {
            return Ok(());
        }
        for found in &blind.answers {
            if let Some((shown, target)) = translate(self.subject, found, other.subject, &theirs)
                && let Ok(coverage) = other.head_for(&target, &their_options)
            {
                self.findings.record(test, coverage.truth(), || {
                    format!("no answer of {name} covers {shown}")
                });
            }
        }
        Ok(())
    }
}

/// An answer as text and as a target in another subject, if it is one that the calculus there should find.
fn translate(
    from: &Subject<'_>,
    found: &Found,
    to: &mut Subject<'_>,
    calculus: &OwnedDescription,
) -> Option<(String, Substitution)> {
    let shown = from.show(&found.answer);
    let target = to
        .read(&shown)
        .ok()
        .filter(|answer| answer.residual.is_empty() && matches!(found.proof, Proof::Accepted))?
        .bindings;
    let kind = if kind_of(calculus).has_calls() {
        Kind::Normalised
    } else {
        Kind::Constructor
    };
    target
        .iter()
        .all(|binding| to.oracle.is_of_kind(binding.1, kind))
        .then_some((shown, target))
}

fn two_rules(stepper: &Stepper) -> Option<String> {
    let steps = stepper.steps(stepper.selected().filter(|_| !stepper.has_failed())?);
    let mut labels = steps.iter().map(|step| step.inference().label);
    let first = labels.next()?;
    Some(format!(
        "{first} and {} both apply to one goal",
        labels.find(|&label| label != first)?
    ))
}

fn synthesis(stepper: &Stepper) -> Option<String> {
    let step = stepper
        .goal()
        .derivation()
        .next_back()
        .filter(|step| step.inference().guesses)?;
    let binds_function = step
        .bindings()
        .any(|(_, value)| matches!(value.head(), Head::Lambda(_)));
    binds_function.then(|| format!("{} guesses a function", step.inference().label))
}
