//! From a failing case to a small file that `narrowcert test` runs.

use std::time::Duration;

use narrowcert_calculi::{Options, Order, Selection};
use narrowcert_syntax::quote;

use super::{Campaign, Counterexample};
use crate::Instant;
use crate::claims::{Claim, Test};
use crate::contender::Runner;
use crate::examine::{Effort, Examiner, Objection, Weight};
use crate::generate::arithmetic_edits;
use crate::scope::Scope;
use crate::{Case, Contender, Subject, shrink};

/// How long a counterexample is shrunk at most, and how long a suspect.
const SHRINKING: Duration = Duration::from_secs(15);
const SHRINKING_A_SUSPECT: Duration = Duration::from_secs(1);

/// A case that refutes a claim or casts doubt on it, before it is shrunk.
pub(super) struct Failure {
    pub number: u64,
    pub case: Case,
    pub options: Options,
    pub objection: Objection,
}

/// The case with the solution that an objection is about.
fn with_solution(mut case: Case, objection: &Objection) -> Case {
    if let Some(solution) = &objection.solution {
        case.solution.clone_from(solution);
    }
    case
}

impl Campaign<'_> {
    pub(super) fn counterexample(
        &self,
        runner: &mut Runner<'_>,
        claim: &Claim,
        failure: &Failure,
    ) -> Counterexample {
        let (case, objection) = self.shrink(runner, claim, failure);
        let description = self.contender.owned_description();
        let verb = if objection.weight.is_suspect() {
            "is a suspect against"
        } else {
            "refutes"
        };
        let comment = format!(
            "Case {} of seed {} {verb} `{}` for {}:\n{}",
            failure.number, self.seed, claim.name, description.name, objection.explanation
        );
        let mut file = String::new();
        for line in comment.split(['\n', '\r']) {
            file += &format!("% {line}\n");
        }
        file += &case.text;
        let mut using = match self.contender {
            Contender::External(external) => {
                vec![format!("external --command {}", quote(external.command()))]
            }
            Contender::Calculus(_) => vec![description.name.to_owned()],
        };
        using.extend(flags(&failure.options));
        if objection.weight == Weight::SuspectByDelay {
            using.push(format!(
                "--max-steps {}",
                Effort::quick(case.size, true).guided_steps
            ));
        }
        file += &format!("using {}.\n", using.join(" "));
        file += &match &objection.solution {
            // An answer may cover such a solution without having it as an instance.
            Some(solution) if claim.test == Test::Complete && !is_modulo_rules(claim) => {
                format!("expect covers {solution}.\n")
            }
            _ => format!("expect claim {}.\n", claim.name),
        };
        Counterexample {
            claim: claim.name.clone(),
            case: failure.number,
            technical: objection.weight == Weight::RefutesTechnically,
            explanation: objection.explanation,
            problem: case.text,
            file,
        }
    }

    /// The smallest case found that has an objection of the failure's kind, and that objection.
    fn shrink(
        &self,
        runner: &mut Runner<'_>,
        claim: &Claim,
        failure: &Failure,
    ) -> (Case, Objection) {
        let description = self.contender.owned_description();
        let case = with_solution(failure.case.clone(), &failure.objection);
        // Each further try could cost a time limit.
        if matches!(self.contender, Contender::External(_)) && claim.test == Test::Runs {
            return (case, failure.objection.clone());
        }
        let edits = |case: &Case| {
            if description.takes_constraints {
                return arithmetic_edits(case);
            }
            let edit = |subject: &mut Subject<'_>| shrink::edits(subject, case.has_declarations);
            let edited = case.with_subject(description.dialect, description.logic, edit);
            let sized = |edited: Case| Case {
                size: case.size,
                ..edited
            };
            edited.unwrap_or_default().into_iter().map(sized).collect()
        };
        let weight = failure.objection.weight;
        let deadline = Instant::now()
            + if weight.is_suspect() {
                SHRINKING_A_SUSPECT
            } else {
                SHRINKING
            };
        let effort = Effort::quick(case.size, weight == Weight::SuspectByDelay);
        let mut tried = Vec::new();
        let smallest = shrink::shrink(case, &edits, &mut |candidate| {
            if Instant::now() > deadline || self.is_interrupted() {
                return None;
            }
            let examine = |subject: &mut Subject<'_>| {
                let scope = Scope::new(&description, &subject.problem, &failure.options).ok()?;
                Examiner::new(runner, subject, &failure.options, effort)
                    .examine(&[claim], &scope)
                    .ok()
            };
            let findings = candidate
                .with_subject(description.dialect, description.logic, examine)
                .ok()??;
            let mut objections = findings.objections.into_iter();
            let objection = objections.find(|it| it.kind() == failure.objection.kind())?;
            let candidate = with_solution(candidate, &objection);
            tried.push((candidate.clone(), objection));
            Some(candidate)
        });
        let last = tried.into_iter().rfind(|(case, _)| *case == smallest);
        last.unwrap_or((smallest, failure.objection.clone()))
    }
}

fn is_modulo_rules(claim: &Claim) -> bool {
    let solutions = claim.completeness.as_ref().map(|stated| stated.solutions);
    solutions == Some(narrowcert_calculi::Solutions::Normalisable)
}

/// The options that change a calculus or its search, as a `using` clause writes them.
pub(super) fn flags(options: &Options) -> Vec<String> {
    let word = |word: &str| {
        if word.contains([' ', '%', '\'']) {
            quote(word).into_owned()
        } else {
            word.to_owned()
        }
    };
    let mut flags = Vec::new();
    if options.as_printed {
        flags.push("--as-printed".to_owned());
    }
    match options.order {
        Order::DepthFirst => flags.push("--search dfs".to_owned()),
        Order::BreadthFirst => flags.push("--search bfs".to_owned()),
        _ => {}
    }
    for with in &options.with {
        flags.push(format!("--with {}", word(with)));
    }
    for label in &options.without {
        flags.push(format!("--without {}", word(label)));
    }
    for property in &options.dropped {
        flags.push(format!("--drop {}", property.name().replace(' ', "-")));
    }
    let selection = match &options.selection {
        Selection::Leftmost => "leftmost".to_owned(),
        Selection::Rightmost => "rightmost".to_owned(),
        Selection::Random(seed) => format!("random:{seed}"),
        Selection::Positions(positions) => {
            let numbers: Vec<String> = positions.iter().map(usize::to_string).collect();
            numbers.join(",")
        }
        Selection::Named(name) => name.clone(),
        _ => return flags,
    };
    flags.push(format!("--select {selection}"));
    flags
}
