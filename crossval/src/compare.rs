//! One goal under several calculi, beside the oracle.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use narrowcert_calculi::{Calculus, Options, OwnedDescription, Refusal, Status};
use narrowcert_kernel::{Dialect, Logic};
use narrowcert_syntax::{Diagnostic, Goal, Program};
use serde::Serialize;

use crate::Instant;
use crate::campaign::render::{columns, row};
use crate::contender::{Proof, Query, Run, Runner, Trouble};
use crate::oracle::{Bounds, Computed, Kind, Truth};
use crate::scope::{kind, kind_of};
use crate::{Contender, Error, Subject};

/// The substitutions that the oracle tries in each logic, and for how long.
const ENUMERATION: (usize, Duration) = (3000, Duration::from_secs(2));

/// The calculi's results for one goal.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// One for each calculus that takes the goal.
    pub searches: Vec<Searched>,
    /// The other calculi, each with its reason. See [`Searched::calculus`] for the names.
    #[serde(skip)]
    pub refusals: Vec<(&'static str, String)>,
    /// The same, each under the name of its variant.
    #[serde(rename = "refusals")]
    pub refused: Vec<(String, String)>,
    /// The oracle's solutions and the calculi's answers, each once.
    pub answers: Vec<Compared>,
}

/// One calculus's search.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Searched {
    /// The name of the calculus, or a placeholder if that was made at run time.
    #[serde(skip)]
    pub calculus: &'static str,
    /// The name of the variant.
    #[serde(rename = "calculus")]
    pub name: String,
    /// The logic of its answers.
    pub logic: &'static str,
    /// How the search ended.
    pub status: &'static str,
    /// The answers found.
    pub answers: usize,
    /// The rule applications.
    pub steps: u64,
    /// The time taken, proofs included.
    pub seconds: f64,
    /// The length of each answer's derivation.
    pub lengths: Vec<u64>,
}

/// A contender with options of its own.
#[derive(Clone)]
pub struct Variant<'a> {
    /// What the comparison calls it.
    pub name: String,
    /// The calculus or the program.
    pub contender: Contender<'a>,
    /// How it is run.
    pub options: Options,
}

/// One answer, as each party sees it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Compared {
    /// As an expectation writes it.
    pub answer: String,
    /// For each logic in use, whether the oracle finds that it holds: `yes`, `no` or `unknown`.
    pub oracle: Vec<(&'static str, &'static str)>,
    /// For each search, in order.
    pub marks: Vec<Mark>,
}

/// How one search stands to one answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mark {
    /// It gave this answer.
    Found,
    /// It gave a more general one.
    Covered,
    /// The answer does not hold in its logic: a difference in semantics, and no fault.
    OtherSemantics,
    /// It stopped at a limit first.
    NotWithinLimit,
    /// It was exhausted, but its completeness claim is not known to apply.
    NotPromised,
    /// It was exhausted, and its completeness claim applies: a fault.
    Missed,
    /// It gave this answer, and the kernel or the oracle rejects it: a fault.
    Rejected,
}

impl Mark {
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Mark::Found => ("found", ""),
            Mark::Covered => ("covered", "the calculus gives a more general answer"),
            Mark::OtherSemantics => (
                "other semantics",
                "the answer does not hold in the calculus's logic. That is a difference in semantics, not a fault",
            ),
            Mark::NotWithinLimit => ("not found within the limit", ""),
            Mark::NotPromised => (
                "not found",
                "the search is exhausted, but no completeness claim is known to apply to this answer",
            ),
            Mark::Missed => (
                "MISSED",
                "the search is exhausted, and the calculus claims to find this answer",
            ),
            Mark::Rejected => (
                "REJECTED",
                "the kernel or the oracle rejects this answer of the calculus",
            ),
        }
    }
}

struct Entrant<'a> {
    description: Arc<OwnedDescription>,
    subject: Subject<'a>,
    run: Run,
    promise: Option<Kind>,
}

impl<'a> Entrant<'a> {
    /// Runs a contender, unless it does not take the problem or is broken.
    fn run(
        variant: &Variant<'_>,
        program: &'a Program,
        goal: &'a Goal,
        max_answers: usize,
    ) -> Result<(Entrant<'a>, Searched), Trouble> {
        let contender = variant.contender;
        let options = &variant.options;
        let description = contender.owned_description();
        let subject = Subject::read_by(&description, program, goal, None, Bounds::PATIENT);
        let mut subject =
            subject.map_err(|error| Trouble::Refused(Refusal::new(error.message(), [])))?;
        // The options for rules and selections mean nothing to an external command.
        let own_options = match contender {
            Contender::Calculus(_) => subject.options(options),
            Contender::External(_) => subject.options(&Options::default()),
        };
        let admitted = description.admit(subject.problem.clone(), &own_options);
        let admitted = admitted.map_err(Trouble::Refused)?;
        let promise = description.covers(&admitted, &own_options).ok().map(kind);

        let query = Query {
            options,
            towards: None,
            max_steps: options.max_steps,
            max_answers,
            watch: None,
        };
        let started = Instant::now();
        let run = Runner::new(contender).run(&mut subject, &query, &mut |_, _| false)?;
        let searched = Searched {
            calculus: contender.description().name,
            name: variant.name.clone(),
            lengths: run.answers.iter().map(|found| found.steps).collect(),
            logic: description.logic.name(),
            status: run.status.name(),
            answers: run.answers.len(),
            steps: run.steps,
            seconds: started.elapsed().as_secs_f64(),
        };
        let entrant = Entrant {
            description,
            subject,
            run,
            // Whether an answer covers a solution modulo the rules is not asked here.
            promise: promise.filter(|&kind| kind != Kind::Normalisable),
        };
        Ok((entrant, searched))
    }

    fn mark(&mut self, text: &str) -> Mark {
        let unfound = if self.run.status == Status::Exhausted {
            Mark::NotPromised
        } else {
            Mark::NotWithinLimit
        };
        let mut covered = Truth::No;
        let answer = self.subject.read(text).ok();
        for found in &self.run.answers {
            let is_rejected = matches!(found.proof, Proof::Rejected(_));
            if is_same(&self.subject, &self.subject.show(&found.answer), text) {
                return if is_rejected || self.subject.oracle.confirms(&found.answer) == Truth::No {
                    Mark::Rejected
                } else {
                    Mark::Found
                };
            }
            let answer = answer
                .as_ref()
                .filter(|answer| answer.residual.is_empty() && !is_rejected);
            covered = covered.max(answer.map_or(Truth::Unknown, |answer| {
                self.subject.oracle.covers(&found.answer, &answer.bindings)
            }));
        }
        let (Some(answer), oracle) = (answer, &mut self.subject.oracle) else {
            return unfound;
        };
        let is_promised = self.promise.is_some_and(|kind| {
            answer.residual.is_empty()
                && answer
                    .bindings
                    .iter()
                    .all(|binding| oracle.is_of_kind(binding.1, kind))
        });
        match (covered, oracle.confirms(&answer)) {
            (_, Truth::No) => Mark::OtherSemantics,
            (Truth::Yes, _) => Mark::Covered,
            (Truth::No, Truth::Yes) if is_promised && unfound == Mark::NotPromised => Mark::Missed,
            _ => unfound,
        }
    }
}

fn is_same(subject: &Subject<'_>, a: &str, b: &str) -> bool {
    let read = |text| subject.program.parse_answer(subject.goal, text).ok();
    a == b || read(a).zip(read(b)).is_some_and(|(a, b)| a.equals(&b))
}

/// [`compare_contenders`], for calculi in this process.
pub fn compare(
    calculi: &[&dyn Calculus],
    program: &Program,
    goal: &Goal,
    options: &Options,
    max_answers: usize,
) -> Result<Comparison, Error> {
    let contenders: Vec<_> = calculi.iter().map(|&it| Contender::Calculus(it)).collect();
    compare_contenders(&contenders, program, goal, options, max_answers)
}

/// Runs each contender with these options, up to `max_answers`, and has the oracle enumerate solutions in each
/// of their logics.
pub fn compare_contenders(
    contenders: &[Contender<'_>],
    program: &Program,
    goal: &Goal,
    options: &Options,
    max_answers: usize,
) -> Result<Comparison, Error> {
    let variant = |&contender| Variant {
        name: Contender::owned_description(&contender).name.clone(),
        contender,
        options: options.clone(),
    };
    let variants: Vec<Variant<'_>> = contenders.iter().map(variant).collect();
    compare_variants(&variants, program, goal, max_answers)
}

/// The same, where each contender has its own options.
pub fn compare_variants(
    variants: &[Variant<'_>],
    program: &Program,
    goal: &Goal,
    max_answers: usize,
) -> Result<Comparison, Error> {
    let natural = program.elaborate(Some(goal), None)?.problem.dialect;
    let mut comparison = Comparison {
        searches: Vec::new(),
        refusals: Vec::new(),
        refused: Vec::new(),
        answers: Vec::new(),
    };
    let mut entrants = Vec::new();
    for variant in variants {
        let name = &variant.name;
        match Entrant::run(variant, program, goal, max_answers) {
            Ok((entrant, searched)) => {
                entrants.push(entrant);
                comparison.searches.push(searched);
            }
            Err(Trouble::Refused(refusal)) => {
                comparison
                    .refused
                    .push((name.clone(), refusal.message.clone()));
                let calculus = variant.contender.description().name;
                comparison.refusals.push((calculus, refusal.message));
            }
            Err(Trouble::Broken(how)) => {
                return Err(Diagnostic::new(format!("{name} is broken: {how}")).into());
            }
        }
    }

    let mut oracles = Vec::new();
    let mut texts = Vec::new();
    for &logic in Logic::ALL {
        let descriptions = entrants.iter().map(|entrant| &*entrant.description);
        let peers: Vec<&OwnedDescription> =
            descriptions.filter(|peer| peer.logic == logic).collect();
        let Some(poorest) = peers.iter().map(|peer| peer.dialect).min() else {
            continue;
        };
        let dialect = if natural == Dialect::FirstOrder {
            natural
        } else {
            poorest
        };
        let has_calls = peers.iter().any(|peer| kind_of(peer).has_calls());
        let kind = if has_calls {
            Kind::Normalised
        } else {
            Kind::Constructor
        };
        let mut subject = Subject::new(program, goal, None, dialect, logic, Bounds::PATIENT)?;
        for solution in most_general(&mut subject, kind, max_answers) {
            texts.push(subject.show(&solution));
        }
        oracles.push((logic, subject));
    }
    for entrant in &entrants {
        for found in &entrant.run.answers {
            texts.push(entrant.subject.show(&found.answer));
        }
    }

    for text in texts {
        let mut known = comparison.answers.iter();
        if known.any(|known| is_same(&oracles[0].1, &known.answer, &text)) {
            continue;
        }
        let mut oracle = Vec::new();
        for (logic, subject) in &mut oracles {
            let truth = match subject.read(&text) {
                Ok(answer) => subject.oracle.confirms(&answer),
                Err(_) => Truth::Unknown,
            };
            oracle.push((logic.name(), truth.name()));
        }
        comparison.answers.push(Compared {
            marks: entrants
                .iter_mut()
                .map(|entrant| entrant.mark(&text))
                .collect(),
            answer: text,
            oracle,
        });
    }
    Ok(comparison)
}

/// The oracle's smallest solutions, without those that are instances of others.
fn most_general(subject: &mut Subject<'_>, kind: Kind, limit: usize) -> Vec<Computed> {
    let oracle = &mut subject.oracle;
    let started = Instant::now();
    let mut kept = Vec::<Computed>::new();
    let patient = std::mem::replace(&mut oracle.bounds, Bounds::MODERATE);
    for mut bindings in oracle.solutions(kind, ENUMERATION.0, &mut |_| {
        started.elapsed() < ENUMERATION.1
    }) {
        bindings.retain(|binding| !oracle.system.anonymous.contains(&binding.0));
        if kept.len() < limit
            && kept
                .iter()
                .all(|general| oracle.covers(general, &bindings) != Truth::Yes)
        {
            kept.push(Computed {
                bindings,
                residual: Vec::new(),
            });
        }
    }
    oracle.bounds = patient;
    kept
}

impl Comparison {
    /// Whether some search has this mark for some answer.
    pub fn has(&self, mark: Mark) -> bool {
        self.answers
            .iter()
            .any(|answer| answer.marks.contains(&mark))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = vec![row([
            "calculus", "logic", "status", "answers", "steps", "time",
        ])];
        rows.extend(self.searches.iter().map(|search| {
            let time = format!("{:.1} ms", 1000.0 * search.seconds);
            row([
                &search.name,
                search.logic,
                search.status,
                &search.answers.to_string(),
                &search.steps.to_string(),
                &time,
            ])
        }));
        writeln!(f, "{}", columns(&rows))?;
        if self.answers.is_empty() {
            return writeln!(
                f,
                "No calculus gave an answer, and the oracle found no solution within its bounds."
            );
        }
        for answer in &self.answers {
            let opinions: Vec<String> = answer
                .oracle
                .iter()
                .map(|(logic, truth)| format!("{truth} in {logic}"))
                .collect();
            let mut rows = vec![row(["  oracle:", &opinions.join(", ")])];
            for (position, mark) in answer
                .marks
                .iter()
                .enumerate()
                .filter(|&(position, mark)| !answer.marks[..position].contains(mark))
            {
                let alike = self
                    .searches
                    .iter()
                    .zip(&answer.marks)
                    .skip(position)
                    .filter(|pair| pair.1 == mark);
                rows.push(row([
                    &format!("  {}:", mark.words().0),
                    &alike
                        .map(|pair| pair.0.name.as_str())
                        .collect::<Vec<_>>()
                        .join(", "),
                ]));
            }
            write!(f, "{}\n{}", answer.answer, columns(&rows))?;
        }
        let explained = [
            Mark::Covered,
            Mark::OtherSemantics,
            Mark::NotPromised,
            Mark::Missed,
            Mark::Rejected,
        ];
        let legend: String = explained
            .into_iter()
            .filter(|&mark| self.has(mark))
            .map(|mark| format!("{}: {}.\n", mark.words().0, mark.words().1))
            .collect();
        write!(f, "{}{legend}", if legend.is_empty() { "" } else { "\n" })?;
        if self.has(Mark::OtherSemantics)
            && self
                .searches
                .iter()
                .any(|search| search.logic == Logic::Gorc.name())
        {
            writeln!(
                f,
                "In gorc all copies of an argument make one choice (call-time choice); in the other logics each makes its own."
            )?;
        }
        Ok(())
    }
}
