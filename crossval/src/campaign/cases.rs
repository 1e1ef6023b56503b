//! The cases of a campaign. Each depends only on the campaign's settings and on its own number.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;
use std::sync::Arc;

use narrowcert_calculi::{Options, OwnedDescription, Property, Selecting, Selection};
use narrowcert_kernel::Logic;
use narrowcert_syntax::{Goal, Program};
use rustc_hash::FxBuildHasher;

use super::Campaign;
use super::strata::Strata;
use crate::claims::Claim;
use crate::generate::{Recipe, SmallProblems, arithmetic_case, generate, mutant};
use crate::oracle::{Bounds, Kind};
use crate::scope::{Scope, Subclass, kind};
use crate::{Case, Subject};

/// The draws for one case, before it is given up as outside the calculus's class.
const DRAWS: usize = 200;
/// How many of them insist on the subclass that the case is meant for.
const CHOOSY_DRAWS: usize = 6;
/// No case is enlarged past this size, since the oracle's work grows with its cube.
const LARGEST: usize = 6;
/// The most terms of a problem that is mutated.
const CORPUS_TERMS: usize = 2000;

/// Where the cases come from.
enum Source<'a> {
    Generated(Strata),
    Arithmetic,
    Corpus(Vec<(&'a Program, &'a Goal)>),
    Exhaustive(SmallProblems),
}

pub(super) struct Cases<'a> {
    description: Arc<OwnedDescription>,
    source: Source<'a>,
    size: usize,
}

/// What one case is meant to be.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan<'c> {
    /// The claim to completeness that is to apply. Without one, any problem that the calculus takes will do.
    pub claim: Option<&'c Claim>,
    pub subclass: Option<Subclass>,
    pub size: usize,
}

impl Plan<'_> {
    /// What is asked of the draw with this number. Large programs are seldom confluent, so after each few
    /// draws that have failed, the plan gives up its subclass and one unit of its size.
    pub fn at_draw(self, draw: usize) -> Self {
        let rounds = draw / CHOOSY_DRAWS;
        Plan {
            claim: self.claim,
            subclass: self.subclass.filter(|_| rounds == 0),
            size: self.size.saturating_sub(rounds).max(1),
        }
    }

    /// Whether a problem will do.
    pub fn is_met(&self, scope: &Scope, options: &Options) -> bool {
        let has_subclass = self.subclass.is_none_or(|it| scope.is_in(it));
        let stated = self.claim.and_then(|claim| claim.completeness.as_ref());
        has_subclass
            && stated.is_none_or(|stated| {
                (options.dropped.is_empty() || scope.lacks_dropped())
                    && scope.promise(stated).certain().is_some()
            })
    }
}

impl<'a> Cases<'a> {
    pub fn new(campaign: &Campaign<'a>, claims: &[Claim]) -> Result<Cases<'a>, String> {
        let description = campaign.contender.owned_description();
        let options = &campaign.options;
        let source = if let Some(size) = campaign.exhaustive {
            let has_conditions = !description.requires.contains(&Property::Unconditional);
            Source::Exhaustive(SmallProblems::new(
                size,
                &description.operators,
                has_conditions,
            ))
        } else if !campaign.corpus.is_empty() {
            Source::Corpus(usable(&description, campaign.corpus)?)
        } else if description.takes_constraints {
            Source::Arithmetic
        } else {
            Source::Generated(Strata::new(&description, options, claims)?)
        };
        Ok(Cases {
            description,
            source,
            size: campaign.size.max(1),
        })
    }

    /// How many cases there are, if there is an end of them.
    pub fn count(&self) -> Option<u64> {
        match &self.source {
            Source::Exhaustive(problems) => Some(problems.count()),
            _ => None,
        }
    }

    /// The source of all that is random in one case.
    pub fn random(seed: u64, number: u64) -> Rng {
        Rng::with_seed(Rng::with_seed(seed).u64(..) ^ Rng::with_seed(!number).u64(..))
    }

    /// How often a case may be drawn again.
    pub fn draws(&self) -> usize {
        match self.source {
            Source::Exhaustive(_) => 1,
            _ => DRAWS,
        }
    }

    pub fn plan<'c>(&self, claims: &'c [Claim], number: u64, random: &mut Rng) -> Plan<'c> {
        let Source::Generated(strata) = &self.source else {
            return Plan::default();
        };
        let times = match random.u32(..100) {
            0..88 => 1,
            88..97 => 2,
            _ => 3,
        };
        Plan {
            size: (self.size * times).min(LARGEST).max(self.size),
            ..strata.plan(claims, number, random)
        }
    }

    pub fn draw(&self, plan: &Plan<'_>, number: u64, random: &mut Rng) -> Option<Case> {
        match &self.source {
            Source::Generated(strata) => {
                let stated = plan.claim.and_then(|claim| claim.completeness.as_ref());
                let solutions = stated
                    .or(self.description.completeness.as_ref())
                    .map(|it| it.solutions);
                let recipe = Recipe {
                    class: strata.class(plan, random),
                    operators: &self.description.operators,
                    kind: solutions.map_or(Kind::Constructor, kind),
                    size: plan.size,
                };
                Some(generate(recipe, random.u64(..)))
            }
            Source::Arithmetic => Some(arithmetic_case(random)),
            Source::Corpus(problems) => {
                let &(program, goal) = random.choice(problems)?;
                let dialect = self.description.dialect;
                let subject = Subject::new(
                    program,
                    goal,
                    None,
                    dialect,
                    Logic::Rewriting,
                    Bounds::QUICK,
                );
                Some(mutant(&mut subject.ok()?, random))
            }
            Source::Exhaustive(problems) => problems.case(number),
        }
    }

    /// The options for one case. What the user has left open varies as far as the claims allow.
    pub fn vary(&self, options: &Options, random: &mut Rng) -> Options {
        let mut options = options.clone();
        let is_free = matches!(
            self.description.selecting,
            Selecting::Any | Selecting::WithinStrategy
        );
        if is_free && options.selection == Selection::Default && random.bool() {
            options.selection = Selection::Random(random.u64(..1000));
        }
        if options.with.is_empty()
            && random.u8(..4) == 0
            && let Some(extension) = random.choice(&self.description.extensions)
        {
            options.with.push(extension.name.to_owned());
        }
        options
    }
}

/// The goals of a corpus that a calculus can read, and that are small enough to be mutated.
fn usable<'a>(
    description: &OwnedDescription,
    corpus: &'a [Program],
) -> Result<Vec<(&'a Program, &'a Goal)>, String> {
    let mut problems = Vec::new();
    for program in corpus.iter().filter(|program| !program.has_constraints()) {
        for goal in program.goals() {
            let Ok(read) = program.elaborate(Some(goal), Some(description.dialect)) else {
                continue;
            };
            let sizes = narrowcert_syntax::tree_sizes(&read.problem.terms);
            let is_small =
                sizes.len() <= CORPUS_TERMS && sizes.iter().all(|&it| it as usize <= CORPUS_TERMS);
            if is_small
                && goal
                    .operators()
                    .all(|it| description.operators.contains(&it))
            {
                problems.push((program, goal));
            }
        }
    }
    if problems.is_empty() {
        return Err(format!(
            "the corpus has no goal that {} can read, without constraints and of at most {CORPUS_TERMS} terms",
            description.name
        ));
    }
    Ok(problems)
}

/// One bit for each hash of a case, so that memory does not grow with the campaign.
pub(super) struct Seen(Vec<AtomicU64>);

impl Seen {
    /// From 8 KiB to 32 MiB, by the number of cases.
    pub fn new(cases: u64) -> Seen {
        Seen(
            (0..cases.saturating_mul(16).clamp(1 << 10, 1 << 22))
                .map(|_| AtomicU64::new(0))
                .collect(),
        )
    }

    /// Whether the case is certainly new.
    pub fn insert(&self, case: &Case) -> bool {
        let hash = FxBuildHasher.hash_one(&case.text);
        let bit = 1 << (hash & 63);
        self.0[(hash >> 6) as usize % self.0.len()].fetch_or(bit, Ordering::Relaxed) & bit == 0
    }
}
