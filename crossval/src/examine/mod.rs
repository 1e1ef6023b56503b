//! Tests a contender's claims on one goal. A limit never confirms or refutes anything.

mod arithmetic;
mod completeness;
mod theorems;

use narrowcert_calculi::{Options, Refusal};

use crate::Subject;
use crate::claims::{Claim, Test};
use crate::contender::{Enough, Found, Proof, Query, Run, Runner, Trouble, Watch};
use crate::oracle::Truth;
use crate::scope::Scope;
pub(crate) use completeness::Coverage;

/// How hard to try on one goal.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The steps of the search without a target.
    pub blind_steps: u64,
    /// The answers that it may give.
    pub answers: usize,
    /// The steps of a search towards a solution.
    pub guided_steps: u64,
    /// The substitutions that the oracle tries.
    pub substitutions: usize,
    /// The solutions that it may add to the given one.
    pub solutions: usize,
    /// Whether a search that just goes on is held against other selections and calculi.
    pub looks_for_suspects: bool,
}

impl Effort {
    pub const PATIENT: Effort = Effort {
        blind_steps: 5000,
        answers: 50,
        guided_steps: 100_000,
        substitutions: 200,
        solutions: 20,
        looks_for_suspects: false,
    };

    /// For one of a campaign's cases, of this size.
    pub fn quick(size: usize, looks_for_suspects: bool) -> Effort {
        Effort {
            blind_steps: 60,
            answers: 4,
            guided_steps: 900 * size as u64,
            substitutions: 8 * size * size.min(3),
            solutions: 2,
            looks_for_suspects,
        }
    }
}

/// How much a finding shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Weight {
    /// The claim is false.
    Refutes,
    /// A proof is at fault, but as far as the oracle can tell not the answer that it is for.
    RefutesTechnically,
    /// A solution is lost, and the claim is false if the rules are confluent.
    SuspectIfConfluent,
    /// The search goes on, where another finds the solution in a hundredth of the steps.
    SuspectByDelay,
}

impl Weight {
    pub fn is_suspect(self) -> bool {
        matches!(self, Weight::SuspectIfConfluent | Weight::SuspectByDelay)
    }
}

/// Why a claim is false, or in doubt.
#[derive(Clone, Debug)]
pub(crate) struct Objection {
    pub test: Test,
    pub weight: Weight,
    pub explanation: String,
    /// The solution that is not found.
    pub solution: Option<String>,
}

impl Objection {
    /// What shrinking must keep.
    pub fn kind(&self) -> (Test, Weight) {
        (self.test, self.weight)
    }
}

/// What one goal has shown.
#[derive(Default)]
pub(crate) struct Findings {
    /// One entry for each answer, solution or pair that was looked at.
    pub checks: Vec<(Test, Truth)>,
    pub objections: Vec<Objection>,
    pub fired: Vec<(String, u64)>,
    /// The most narrowing steps in the first derivation found for a solution; without a solution to check, in the
    /// first derivation of all.
    pub narrowings: usize,
}

impl Findings {
    /// Notes a check, and explains it if it has failed.
    fn record(&mut self, test: Test, truth: Truth, explain: impl FnOnce() -> String) {
        self.checks.push((test, truth));
        if truth == Truth::No {
            self.objections.push(Objection {
                test,
                weight: Weight::Refutes,
                explanation: explain(),
                solution: None,
            });
        }
    }

    /// Notes an answer that has failed the check, and whether the oracle finds it to be a solution.
    fn reject(&mut self, answer: &str, reason: &str, oracle: Truth) {
        self.checks.push((Test::Sound, Truth::No));
        self.objections.push(Objection {
            test: Test::Sound,
            weight: match oracle {
                Truth::No => Weight::Refutes,
                Truth::Yes | Truth::Unknown => Weight::RefutesTechnically,
            },
            explanation: format!(
                "the answer {answer} is {reason}\nthe oracle, asked if it is a solution: {}",
                oracle.name()
            ),
            solution: None,
        });
    }

    /// Notes what the oracle says of an answer that has passed the check, or has had none.
    fn confirm(&mut self, is_checked: bool, oracle: Truth, answer: impl FnOnce() -> String) {
        let mut test = Test::Sound;
        if is_checked {
            self.checks.push((Test::Sound, Truth::Yes));
            test = Test::OracleAgrees;
        }
        self.record(test, oracle, || {
            format!(
                "the oracle finds that the answer {} is no solution",
                answer()
            )
        });
    }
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

    /// Tests those of the claims that apply. Soundness is tested in any case, on every answer that turns up.
    pub fn examine(mut self, claims: &[&Claim], scope: &Scope) -> Result<Findings, Refusal> {
        let outcome = if self.subject.program.has_constraints() {
            self.soundness_over_rationals()
        } else {
            self.all(claims, scope)
        };
        match outcome {
            Ok(()) => self.findings.checks.push((Test::Runs, Truth::Yes)),
            Err(Trouble::Broken(how)) => self.findings.record(Test::Runs, Truth::No, || how),
            Err(Trouble::Refused(refusal)) => return Err(refusal),
        }
        Ok(self.findings)
    }

    fn all(&mut self, claims: &[&Claim], scope: &Scope) -> Result<(), Trouble> {
        let blind = self.blind(self.options, None)?;
        self.findings.narrowings = blind.answers.first().map_or(0, |found| found.narrowings);
        for claim in claims {
            match &claim.completeness {
                Some(stated) => self.completeness(claim.test, &scope.promise(stated), &blind)?,
                None => self.theorem(claim.test, scope, &blind)?,
            }
        }
        Ok(())
    }

    /// Runs a search, and tests the soundness of its answers.
    fn run(&mut self, query: &Query<'_>, enough: Enough<'_>) -> Result<Run, Trouble> {
        let run = self.runner.run(self.subject, query, enough)?;
        self.findings.fired.extend_from_slice(&run.fired);
        for Found { answer, proof, .. } in &run.answers {
            let oracle = self.subject.oracle.confirms(answer);
            let shown = || self.subject.show(answer);
            match proof {
                Proof::Rejected(reason) => self.findings.reject(&shown(), reason, oracle),
                Proof::Accepted => self.findings.confirm(true, oracle, shown),
                Proof::Absent => self.findings.confirm(false, oracle, shown),
            }
        }
        Ok(run)
    }

    /// A short search without a target.
    fn blind(&mut self, options: &Options, watch: Option<Watch>) -> Result<Run, Trouble> {
        let query = Query {
            options,
            towards: None,
            max_steps: Some(self.effort.blind_steps),
            max_answers: self.effort.answers,
            watch,
        };
        self.run(&query, &mut |_, _| false)
    }
}
