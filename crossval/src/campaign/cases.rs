//! The cases of a campaign. Each depends only on the calculus, the seed and its own number.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;
use narrowcert_calculi::{Description, Options, Selecting, Selection};
use rustc_hash::FxBuildHasher;

use crate::Case;
use crate::contender::{kind_of, promise};
use crate::generate::{Class, generate};

/// The cases of each class that are tried beforehand, to see whether the calculus takes that class.
const SAMPLES: u64 = 6;

/// Draws cases from the classes that a calculus was seen to take, so that nobody has to say which those are.
pub(super) struct Cases {
    description: &'static Description,
    /// The classes in which its completeness claim applies, each with the weights up to and including its own.
    claimed: Vec<(Class, usize)>,
    /// Likewise those that it runs on.
    admitted: Vec<(Class, usize)>,
}

/// One case, before the calculus has seen it.
pub(super) struct Drawn {
    pub case: Case,
    /// Whether it is meant to be one to which the completeness claim applies.
    pub wants_claim: bool,
}

impl Cases {
    pub fn new(description: &'static Description, options: &Options) -> Option<Cases> {
        let mut cases = Cases {
            description,
            claimed: Vec::new(),
            admitted: Vec::new(),
        };
        for (position, class) in (0..).zip(Class::all(description.dialect)) {
            let mut counts = [0, 0];
            for sample in 0..SAMPLES {
                let case = generate(
                    class,
                    description.operators,
                    kind_of(description),
                    position * SAMPLES + sample,
                );
                let _ = case.with_subject(description.dialect, description.logic, |subject| {
                    let promise = promise(description, &subject.problem, options);
                    counts[0] += usize::from(matches!(promise, Ok(Some(_))));
                    counts[1] += usize::from(promise.is_ok());
                });
            }
            // Squaring prefers the classes whose cases are seldom thrown away.
            for (classes, count) in [&mut cases.claimed, &mut cases.admitted]
                .into_iter()
                .zip(counts)
            {
                let total = classes.last().map_or(0, |last| last.1);
                classes
                    .extend((count > 0).then_some((class, total + class.weight() * count * count)));
            }
        }
        (!cases.admitted.is_empty()).then_some(cases)
    }

    /// The source of all that is random in one case.
    pub fn random(seed: u64, number: u64) -> Rng {
        Rng::with_seed(Rng::with_seed(seed).u64(..) ^ Rng::with_seed(!number).u64(..))
    }

    /// One case in eight may lie outside the completeness claim, since soundness is claimed there too.
    pub fn draw(&self, random: &mut Rng, number: u64) -> Drawn {
        let wants_claim = !self.claimed.is_empty() && number % 8 != 7;
        let classes = if wants_claim {
            &self.claimed
        } else {
            &self.admitted
        };
        let point = random.usize(..classes[classes.len() - 1].1);
        let class = classes[classes.partition_point(|class| class.1 <= point)].0;
        Drawn {
            case: generate(
                class,
                self.description.operators,
                kind_of(self.description),
                random.u64(..),
            ),
            wants_claim,
        }
    }

    /// The options for one case. What the user has left open varies as far as the claims allow.
    pub fn vary(&self, options: &Options, random: &mut Rng) -> Options {
        let (mut options, extensions) = (options.clone(), self.description.extensions);
        let is_free = matches!(
            self.description.selecting,
            Selecting::Any | Selecting::WithinStrategy
        );
        if is_free && options.selection == Selection::Default && random.bool() {
            options.selection = Selection::Random(random.u64(..1000));
        }
        if options.with.is_empty() && !extensions.is_empty() && random.u8(..4) == 0 {
            options
                .with
                .push(extensions[random.usize(..extensions.len())].name.to_owned());
        }
        options
    }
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
