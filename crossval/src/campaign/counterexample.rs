//! From a failing case to a small file that `narrowcert test` runs.

use std::time::{Duration, Instant};

use narrowcert_calculi::{Options, Order, Selection};

use super::{Campaign, Counterexample};
use crate::check::{Effort, Examiner, Refutation};
use crate::claims::{Claim, Test};
use crate::contender::{Runner, promise};
use crate::{Case, Contender, Subject, shrink};

/// How long one case is shrunk at most.
const SHRINKING: Duration = Duration::from_secs(15);

/// A case that refutes a claim, before it is shrunk.
pub(super) struct Failure {
    pub number: u64,
    pub case: Case,
    pub options: Options,
    pub refutation: Refutation,
}

impl Campaign<'_> {
    pub(super) fn counterexample(
        &self,
        runner: &mut Runner<'_>,
        claim: &Claim,
        failure: &Failure,
    ) -> Counterexample {
        let description = self.contender.description();
        let (dialect, logic, mut refutation) = (
            description.dialect,
            description.logic,
            failure.refutation.clone(),
        );
        let with_solution = |case: Case, refutation: &Refutation| Case {
            solution: refutation.solution.clone().unwrap_or(case.solution.clone()),
            ..case
        };
        let mut case = with_solution(failure.case.clone(), &refutation);
        let is_external = matches!(self.contender, Contender::External(_));
        // Each further try could cost a time limit.
        if !(is_external && claim.test == Test::Runs) {
            let edits = |case: &Case| {
                case.with_subject(dialect, logic, |subject| {
                    shrink::edits(subject, case.has_declarations)
                })
                .unwrap_or_default()
            };
            let (started, mut refutations) = (Instant::now(), Vec::new());
            case = shrink::shrink(case, &edits, &mut |candidate| {
                let examine = |subject: &mut Subject<'_>| {
                    let promise = promise(description, &subject.problem, &failure.options)
                        .ok()
                        .filter(|_| started.elapsed() < SHRINKING)?;
                    Examiner::new(runner, subject, &failure.options, Effort::QUICK)
                        .examine([claim].into_iter(), promise)
                        .ok()
                };
                let findings = candidate.with_subject(dialect, logic, examine).ok()??;
                let found = findings
                    .refutations
                    .into_iter()
                    .find(|refutation| refutation.kind() == failure.refutation.kind())?;
                refutations.push((with_solution(candidate, &found), found));
                refutations.last().map(|last| last.0.clone())
            });
            refutation = refutations
                .into_iter()
                .rfind(|tried| tried.0 == case)
                .map_or(refutation, |tried| tried.1);
        }
        let expectation = refutation
            .solution
            .as_ref()
            .map_or(format!("claim {}", claim.name), |solution| {
                format!("covers {solution}")
            });
        let name = if is_external {
            "auto"
        } else {
            description.name
        };
        let using = [vec![name.to_owned()], flags(&failure.options)]
            .concat()
            .join(" ");
        let expectation = if is_external && refutation.solution.is_none() {
            "claim sound".to_owned()
        } else {
            expectation
        };
        let comment = format!(
            "Case {} of seed {} refutes `{}` for {}:\n{}",
            failure.number, self.seed, claim.name, description.name, refutation.explanation
        );
        let comment: String = comment
            .split(['\n', '\r'])
            .map(|line| format!("% {line}\n"))
            .collect();
        let semantics = if is_external {
            format!("semantics {}.\n", logic.name())
        } else {
            String::new()
        };
        let file = format!(
            "{comment}{semantics}{}using {using}.\nexpect {expectation}.\n",
            case.text
        );
        Counterexample {
            claim: claim.name.clone(),
            case: failure.number,
            technical: refutation.is_technical,
            explanation: refutation.explanation,
            problem: case.text,
            file,
        }
    }
}

/// The options that change a calculus or its search, as a `using` clause writes them.
pub(super) fn flags(options: &Options) -> Vec<String> {
    let word = |word: &str| {
        if word.contains([' ', '%', '\'']) {
            narrowcert_syntax::quote(word).into_owned()
        } else {
            word.to_owned()
        }
    };
    let selection = match &options.selection {
        Selection::Leftmost => Some("leftmost".to_owned()),
        Selection::Rightmost => Some("rightmost".to_owned()),
        Selection::Random(seed) => Some(format!("random:{seed}")),
        Selection::Positions(positions) => Some(
            positions
                .iter()
                .map(usize::to_string)
                .collect::<Vec<_>>()
                .join(","),
        ),
        Selection::Named(name) => Some(name.clone()),
        _ => None,
    };
    let order = match options.order {
        Order::DepthFirst => Some("--search dfs"),
        Order::BreadthFirst => Some("--search bfs"),
        _ => None,
    };
    let plain = options
        .as_printed
        .then_some("--as-printed")
        .into_iter()
        .chain(order)
        .map(str::to_owned);
    let with = options
        .with
        .iter()
        .map(|with| format!("--with {}", word(with)));
    let without = options
        .without
        .iter()
        .map(|label| format!("--without {}", word(label)));
    plain
        .chain(with)
        .chain(without)
        .chain(selection.map(|selection| format!("--select {selection}")))
        .collect()
}
