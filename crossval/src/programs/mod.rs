//! Tests the lowering of higher-order programs, with a calculus behind it, against their meaning.

mod generate;
mod meaning;
mod terms;

use std::collections::BTreeSet;
use std::fmt;
use std::sync::atomic::Ordering;

use narrowcert_calculi::{Input, Options, Status};
use narrowcert_kernel::{Claim, Logic};
use narrowcert_syntax::{Printer, Program};
use serde::Serialize;

use terms::Problem;

/// The most work of the oracle and of a search on one case.
const FUEL: usize = 50_000;
const STEPS: u64 = 100_000;
/// How many counterexamples a report keeps. They are the shortest.
const KEPT: usize = 3;

/// Random higher-order programs for a calculus with call-time choice. Half of them import the prelude.
///
/// ```
/// use narrowcert_crossval::ProgramCampaign;
///
/// let mut campaign = ProgramCampaign::new("demand");
/// campaign.cases = 50;
/// assert_eq!(campaign.run()?.refuted, 0);
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProgramCampaign {
    /// The name of the calculus, or `auto`.
    pub calculus: String,
    /// How it searches. The interrupt ends the campaign too.
    pub options: Options,
    /// How many programs are drawn.
    pub cases: u64,
    /// Case *n* depends only on this and on *n*.
    pub seed: u64,
    /// Stop at the first counterexample.
    pub first: bool,
}

/// What has come of a [`ProgramCampaign`].
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ProgramReport {
    /// The calculus.
    pub calculus: String,
    /// The seed.
    pub seed: u64,
    /// The cases in which the search is exhausted with just the oracle's answers, each checked.
    pub confirmed: u64,
    /// Those of them that have an answer.
    pub with_answers: u64,
    /// Those that have several, for one value of the unknown.
    pub with_choices: u64,
    /// The cases in which the oracle or the search has reached a limit.
    pub inconclusive: u64,
    /// The others.
    pub refuted: u64,
    /// The shortest of those, each with its number, as files on which `narrowcert test` fails.
    pub counterexamples: Vec<(u64, String)>,
    /// Whether it was stopped early.
    pub interrupted: bool,
}

/// The results, each with the value of the unknown that it belongs to.
type Results = BTreeSet<(bool, String)>;

enum Outcome {
    Confirmed,
    Inconclusive,
    Refuted(String),
}

impl ProgramCampaign {
    /// 10,000 cases with the seed 0.
    pub fn new(calculus: &str) -> ProgramCampaign {
        ProgramCampaign {
            calculus: calculus.to_owned(),
            options: Options::default(),
            cases: 10_000,
            seed: 0,
            first: false,
        }
    }

    /// Runs the cases, unless the calculus or an option is wrong.
    pub fn run(&self) -> Result<ProgramReport, String> {
        if self.calculus != "auto" {
            let calculus = narrowcert_calculi::rule_file::find_or_load(&self.calculus)
                .map_err(|why| why.to_string())?;
            let description = calculus.description();
            description
                .validate(&self.options)
                .map_err(|why| why.message)?;
            if description.logic != Logic::Gorc {
                return Err(format!("{} has no call-time choice", description.name));
            }
        }
        let mut report = ProgramReport {
            calculus: self.calculus.clone(),
            seed: self.seed,
            ..ProgramReport::default()
        };
        let interrupt = self.options.interrupt.as_ref();
        for case in 0..self.cases {
            report.interrupted = interrupt.is_some_and(|it| it.load(Ordering::Relaxed));
            if report.interrupted || self.first && report.refuted > 0 {
                break;
            }
            self.test(case, &mut report);
        }
        Ok(report)
    }

    fn test(&self, case: u64, report: &mut ProgramReport) {
        let problem = generate::draw(self.seed, case);
        let Some(expected) = expected(&problem) else {
            report.inconclusive += 1;
            return;
        };
        match self
            .examine(&problem, &expected)
            .unwrap_or_else(Outcome::Refuted)
        {
            Outcome::Inconclusive => report.inconclusive += 1,
            Outcome::Confirmed => {
                report.confirmed += 1;
                report.with_answers += u64::from(!expected.is_empty());
                let for_true = expected.iter().filter(|(unknown, _)| *unknown);
                report.with_choices += u64::from(for_true.count() > 1);
            }
            Outcome::Refuted(why) => {
                report.refuted += 1;
                let file = self.file(&problem, &expected, &why);
                report.counterexamples.push((case, file));
                report.counterexamples.sort_by_key(|(_, file)| file.len());
                report.counterexamples.truncate(KEPT);
            }
        }
    }

    /// An error refutes too: each program that is drawn is one that the calculus must take.
    fn examine(&self, problem: &Problem, expected: &Results) -> Result<Outcome, String> {
        let file = Program::parse("case", &problem.to_string()).map_err(|why| why.to_string())?;
        let mut options = self.options.clone();
        options.max_steps = Some(STEPS);
        options.runs = true;
        let mut input = Input::new(&file, file.goals().first()).map_err(|why| why.to_string())?;
        let task = input
            .task(&self.calculus, &options)
            .map_err(|why| why.to_string())?;
        if task.description().logic != Logic::Gorc {
            return Err(format!("auto takes {}", task.description().name));
        }
        let mut search = task.search().map_err(|why| why.message)?;
        let mut found = Results::new();
        for answer in &mut search {
            let answer = answer.map_err(|fault| format!("an answer is {fault}"))?;
            found.extend(instances(answer.claim(), &file));
        }
        if let Some((unknown, wrong)) = found.difference(expected).next() {
            return Err(format!("R = {wrong} is no solution for B = {unknown}"));
        }
        if search.status() != Status::Exhausted {
            return Ok(Outcome::Inconclusive);
        }
        match expected.difference(&found).next() {
            Some((unknown, missing)) => Err(format!("R = {missing} is missing for B = {unknown}")),
            None => Ok(Outcome::Confirmed),
        }
    }

    /// The case with the oracle's answers as expectations.
    fn file(&self, problem: &Problem, expected: &Results, why: &str) -> String {
        let mut text: String = why.lines().map(|line| format!("% {line}\n")).collect();
        let mut program = problem.to_string();
        if problem.has_unknown {
            program = program.replace(" == R.\n", " == R, anyTruth == B.\n");
            program = program.replace("\n?- ", "anyTruth -> false.\nanyTruth -> true.\n\n?- ");
        }
        text += &program;
        text += &format!("using {}", self.calculus);
        for rule in &self.options.without {
            text += &format!(" --without '{rule}'");
        }
        text += if self.options.as_printed {
            " --as-printed.\n"
        } else {
            ".\n"
        };
        for (unknown, result) in expected {
            if problem.has_unknown {
                text += &format!("expect B = {unknown}, R = {result}.\n");
            } else if *unknown {
                text += &format!("expect R = {result}.\n");
            }
        }
        text + "expect no more.\n"
    }
}

fn expected(problem: &Problem) -> Option<Results> {
    let mut results = Results::new();
    for unknown in [false, true] {
        let texts = meaning::results(problem, unknown, FUEL).ok()?;
        results.extend(texts.into_iter().map(|text| (unknown, text)));
    }
    Some(results)
}

/// The results that an answer stands for.
fn instances(claim: &Claim, file: &Program) -> Results {
    let problem = &claim.problem;
    let mut results = Results::new();
    for unknown in [false, true] {
        // No other variable can be left in an answer.
        let names = |_| unknown.to_string();
        let printer = Printer::new(problem)
            .numerals(file.numerals())
            .names(&names);
        let value_of = |name: &str| {
            let mut bindings = claim.answer.iter();
            let binding = bindings.find(|it| problem.variables[it.0.index()].name == name);
            binding.map_or(unknown.to_string(), |it| printer.term(it.1))
        };
        if value_of("B") == unknown.to_string() {
            results.insert((unknown, value_of("R")));
        }
    }
    results
}

impl fmt::Display for ProgramReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "higher-order programs in {}, seed {}",
            self.calculus, self.seed
        )?;
        writeln!(
            f,
            "  {} confirmed ({} with an answer, {} with several), {} inconclusive, {} refuted",
            self.confirmed, self.with_answers, self.with_choices, self.inconclusive, self.refuted
        )?;
        for (case, file) in &self.counterexamples {
            write!(f, "\ncase {case}\n{file}")?;
        }
        Ok(())
    }
}
