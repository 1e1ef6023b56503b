//! Tests a contender's claims on one goal. A limit never confirms or refutes anything.

use narrowcert_calculi::{Description, Options, Order, Refusal, Status, Stepper};
use narrowcert_kernel::Head;

use crate::claims::{Claim, Test};
use crate::contender::{
    Enough, Found, Proof, Query, Run, Runner, Trouble, Watch, kind_of, promise,
};
use crate::oracle::{Kind, Substitution, System, Term, Truth};
use crate::{Subject, tree_of_runs};

/// How hard to try on one goal.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The steps and the answers of the search without a target.
    pub blind: (u64, usize),
    /// The steps of a search towards a solution.
    pub guided_steps: u64,
    /// The substitutions that the oracle tries.
    pub substitutions: usize,
    /// The solutions that it may add to the given one.
    pub solutions: usize,
}

impl Effort {
    pub const QUICK: Effort = Effort {
        blind: (60, 4),
        guided_steps: 900,
        substitutions: 8,
        solutions: 2,
    };
    pub const PATIENT: Effort = Effort {
        blind: (5000, 50),
        guided_steps: 100_000,
        substitutions: 200,
        solutions: 20,
    };
}

/// Why a claim is false.
#[derive(Clone, Debug)]
pub(crate) struct Refutation {
    pub test: Test,
    pub explanation: String,
    /// The solution that is not found.
    pub solution: Option<String>,
    /// Whether only a proof is at fault, as far as the oracle can tell, and not the answer that it is for.
    pub is_technical: bool,
}

impl Refutation {
    pub fn kind(&self) -> (Test, bool) {
        (self.test, self.is_technical)
    }
}

/// What one goal has shown.
#[derive(Default)]
pub(crate) struct Findings {
    /// One entry for each answer, solution or pair that was looked at.
    pub checks: Vec<(Test, Truth)>,
    pub refutations: Vec<Refutation>,
    pub fired: Vec<(&'static str, u64)>,
    /// The most narrowing steps in the first derivation found for a solution; without a solution to check, in the
    /// first derivation of all.
    pub narrowings: usize,
}

pub(crate) struct Examiner<'a, 'r, 's> {
    runner: &'a mut Runner<'r>,
    subject: &'a mut Subject<'s>,
    options: &'a Options,
    effort: Effort,
    findings: Findings,
}

impl<'a, 'r, 's> Examiner<'a, 'r, 's> {
    pub fn new(
        runner: &'a mut Runner<'r>,
        subject: &'a mut Subject<'s>,
        options: &'a Options,
        effort: Effort,
    ) -> Self {
        Examiner {
            runner,
            subject,
            options,
            effort,
            findings: Findings::default(),
        }
    }

    /// Tests the claims, given what the calculus promises here. Soundness is tested in any case, on every answer
    /// that turns up.
    pub fn examine<'c>(
        mut self,
        claims: impl Iterator<Item = &'c Claim>,
        promise: Option<Kind>,
    ) -> Result<Findings, Refusal> {
        match self.all(claims.map(|claim| claim.test), promise) {
            Ok(()) => self.findings.checks.push((Test::Runs, Truth::Yes)),
            Err(Trouble::Broken(how)) => self.record(Test::Runs, Truth::No, |_| how),
            Err(Trouble::Refused(refusal)) => return Err(refusal),
        }
        Ok(self.findings)
    }

    fn all(
        &mut self,
        tests: impl Iterator<Item = Test>,
        promise: Option<Kind>,
    ) -> Result<(), Trouble> {
        let blind = self.blind(self.options, None)?;
        self.findings.narrowings = blind.answers.first().map_or(0, |found| found.narrowings);
        for test in tests {
            match (test, promise) {
                (Test::BrcAgrees, _) => {
                    let truth = self.subject.oracle.brc_agrees(&self.subject.given);
                    self.record(test, truth, |subject| {
                        format!(
                            "they differ on the goal under {}",
                            subject.show_solution(&subject.given)
                        )
                    });
                }
                (Test::TreeOfRuns, Some(_)) => {
                    if let Runner::Calculus(calculus) = *self.runner
                        && let Some((truth, why)) =
                            tree_of_runs::examine(calculus, self.subject, self.options, self.effort)
                    {
                        self.record(test, truth, |_| why);
                    }
                }
                (Test::Deterministic, _) => self.watch(test, two_rules)?,
                (Test::NoSynthesis, _) if self.is_weakly_higher_order() => {
                    self.watch(test, synthesis)?
                }
                (Test::Independent, _) => self.independence()?,
                (Test::Complete, Some(kind)) => self.completeness(&blind, kind)?,
                (Test::SameAnswers(name, with), Some(_)) => {
                    self.against(test, name, with, &blind)?
                }
                (Test::NoLonger(name), Some(_)) => self.against(test, name, &[], &blind)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn watch(&mut self, test: Test, watch: Watch) -> Result<(), Trouble> {
        let noticed = self.blind(self.options, Some(watch))?.noticed;
        self.record(
            test,
            if noticed.is_some() {
                Truth::No
            } else {
                Truth::Yes
            },
            |_| noticed.unwrap_or_default(),
        );
        Ok(())
    }

    fn record(&mut self, test: Test, truth: Truth, explain: impl FnOnce(&Subject<'_>) -> String) {
        self.findings.checks.push((test, truth));
        if truth == Truth::No {
            self.findings.refutations.push(Refutation {
                test,
                explanation: explain(self.subject),
                solution: None,
                is_technical: false,
            });
        }
    }

    /// Runs a search, and tests the soundness of its answers.
    fn run(&mut self, query: &Query<'_>, enough: Enough<'_>) -> Result<Run, Trouble> {
        let run = self.runner.run(self.subject, query, enough)?;
        self.findings.fired.extend(&run.fired);
        for Found { answer, proof, .. } in &run.answers {
            let denied = |subject: &Subject<'_>| {
                format!(
                    "the oracle finds that the answer {} is no solution",
                    subject.show(answer)
                )
            };
            let test = match proof {
                Proof::Rejected(reason) => {
                    let truth = self.subject.oracle.confirms(answer);
                    let explanation = format!(
                        "the answer {} is {reason}\nthe oracle, asked if it is a solution: {}",
                        self.subject.show(answer),
                        truth.name()
                    );
                    self.findings.checks.push((Test::Sound, Truth::No));
                    self.findings.refutations.push(Refutation {
                        test: Test::Sound,
                        explanation,
                        solution: None,
                        is_technical: truth != Truth::No,
                    });
                    continue;
                }
                Proof::Accepted => {
                    self.findings.checks.push((Test::Sound, Truth::Yes));
                    Test::OracleAgrees
                }
                Proof::Absent => Test::Sound,
            };
            let truth = self.subject.oracle.confirms(answer);
            self.record(test, truth, denied);
        }
        Ok(run)
    }

    fn blind(&mut self, options: &Options, watch: Option<Watch>) -> Result<Run, Trouble> {
        let (steps, max_answers) = self.effort.blind;
        self.run(
            &Query {
                options,
                towards: None,
                max_steps: Some(steps),
                max_answers,
                watch,
            },
            &mut |_, _| false,
        )
    }

    /// Whether some answer covers the solution, and the steps and narrowing steps of the first that does.
    pub fn head_for(
        &mut self,
        solution: &Substitution,
        options: &Options,
    ) -> Result<(Truth, u64, usize), Trouble> {
        let max_steps = Some(self.effort.guided_steps);
        let query = Query {
            options,
            towards: Some(solution),
            max_steps,
            max_answers: 4 * self.effort.blind.1,
            watch: None,
        };
        let run = self.run(&query, &mut |subject, found| {
            subject.oracle.covers(&found.answer, solution) == Truth::Yes
        })?;
        Ok(self.coverage(&run, solution))
    }

    fn coverage(&mut self, run: &Run, solution: &Substitution) -> (Truth, u64, usize) {
        let mut truth = if run.status == Status::Exhausted {
            Truth::No
        } else {
            Truth::Unknown
        };
        for found in &run.answers {
            match (
                self.subject.oracle.covers(&found.answer, solution),
                &found.proof,
            ) {
                (Truth::No, _) => {}
                (Truth::Yes, Proof::Accepted | Proof::Absent) => {
                    return (Truth::Yes, found.steps, found.narrowings);
                }
                _ => truth = Truth::Unknown,
            }
        }
        (truth, 0, 0)
    }

    fn completeness(&mut self, blind: &Run, kind: Kind) -> Result<(), Trouble> {
        let (given, oracle) = (self.subject.given.clone(), &mut self.subject.oracle);
        let mut solutions = oracle.solutions(kind, self.effort.substitutions, &mut |found| {
            found.len() < self.effort.solutions
        });
        let is_whole = kind.has_variables() || given.len() == oracle.system.goal_variables().len();
        if is_whole
            && !solutions.contains(&given)
            && given
                .iter()
                .all(|binding| oracle.is_of_kind(binding.1, kind))
            && oracle.solves(&given) == Truth::Yes
        {
            solutions.insert(0, given);
        }
        if !solutions.is_empty() {
            self.findings.narrowings = 0;
        }
        for solution in &solutions {
            let (truth, _, narrowings) = match self.coverage(blind, solution) {
                (Truth::Unknown, ..) if blind.status != Status::Exhausted => {
                    self.head_for(solution, self.options)?
                }
                settled => settled,
            };
            self.findings.narrowings = self.findings.narrowings.max(narrowings);
            self.findings.checks.push((Test::Complete, truth));
            if truth == Truth::No {
                let shown = self.subject.show_solution(solution);
                let explanation =
                    format!("the search is exhausted, and no answer covers the solution {shown}");
                self.findings.refutations.push(Refutation {
                    test: Test::Complete,
                    explanation,
                    solution: Some(shown),
                    is_technical: false,
                });
            }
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
                self.record(Test::Independent, truth, |subject| {
                    format!(
                        "the answers {} and {} overlap",
                        subject.show(b),
                        subject.show(a)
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
        let (theirs, mut options) = (calculus.description(), Options::default());
        options.with = with.iter().map(|&with| with.to_owned()).collect();
        let Ok(mut subject) = self.subject.for_calculus(theirs) else {
            return Ok(());
        };
        if !self.options.with.is_empty()
            || !matches!(promise(theirs, &subject.problem, &options), Ok(Some(_)))
        {
            return Ok(());
        }
        let mut runner = Runner::Calculus(calculus);
        let mut other = Examiner::new(&mut runner, &mut subject, &options, self.effort);
        // A fault of the other calculus belongs in its own campaign.
        let Ok(their_run) = other.blind(&options, None) else {
            return Ok(());
        };
        let mut ours = self.options.clone();
        if matches!(test, Test::NoLonger(_)) {
            (ours.order, ours.selection) = (Order::BreadthFirst, Default::default());
        }
        for found in &their_run.answers {
            let Some((shown, target)) = translate(
                other.subject,
                found,
                self.subject,
                self.runner.description(),
            ) else {
                continue;
            };
            let (truth, steps, _) = self.head_for(&target, &ours)?;
            if matches!(test, Test::NoLonger(_)) && truth == Truth::Yes && steps > found.steps {
                self.record(test, Truth::No, |_| {
                    format!("{shown} takes {steps} steps, and {} in {name}", found.steps)
                });
            } else {
                self.record(test, truth, |_| {
                    format!("no answer covers {shown}, which {name} finds")
                });
            }
        }
        for found in blind
            .answers
            .iter()
            .filter(|_| matches!(test, Test::SameAnswers(..)))
        {
            let Some((shown, target)) = translate(self.subject, found, other.subject, theirs)
            else {
                continue;
            };
            let Ok((truth, ..)) = other.head_for(&target, &options) else {
                continue;
            };
            self.record(test, truth, |_| {
                format!("no answer of {name} covers {shown}")
            });
        }
        Ok(())
    }
}

/// An answer as text and as a target in another subject, if it is one that the calculus there should find.
fn translate(
    from: &Subject<'_>,
    found: &Found,
    to: &mut Subject<'_>,
    calculus: &Description,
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
