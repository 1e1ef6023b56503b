//! Which families of generated programs serve which claim and subclass.
//!
//! Each family is sampled beforehand, so nobody has to say what suits a calculus.

use fastrand::Rng;
use std::sync::Arc;

use narrowcert_calculi::{Options, OwnedDescription};

use super::cases::Plan;
use crate::claims::{Claim, Test};
use crate::generate::{Class, Recipe, generate};
use crate::scope::{Scope, Subclass, kind_of};

/// The cases of each family that are tried beforehand.
const SAMPLES: u64 = 8;

/// The families that have given cases for one purpose, each with the weights up to and including its own.
struct Stratum {
    test: Option<Test>,
    subclass: Option<Subclass>,
    classes: Vec<(Class, usize)>,
}

pub(super) struct Strata(Vec<Stratum>);

impl Strata {
    pub fn new(
        description: &Arc<OwnedDescription>,
        options: &Options,
        claims: &[Claim],
    ) -> Result<Strata, String> {
        let mut plans = vec![Plan::default()];
        for claim in claims.iter().filter(|claim| claim.completeness.is_some()) {
            let subclasses = Subclass::within(description, &claim.hypotheses);
            for subclass in [None].into_iter().chain(subclasses.into_iter().map(Some)) {
                plans.push(Plan {
                    claim: Some(claim),
                    subclass,
                    size: 1,
                });
            }
        }
        let mut strata: Vec<Stratum> = plans.iter().map(Stratum::for_plan).collect();

        for (position, class) in (0..).zip(Class::all(description.dialect)) {
            let recipe = Recipe {
                class,
                operators: &description.operators,
                kind: kind_of(description),
                size: 1,
            };
            let mut counts = vec![0; plans.len()];
            for sample in 0..SAMPLES {
                let case = generate(recipe, position * SAMPLES + sample);
                let _ = case.with_subject(description.dialect, description.logic, |subject| {
                    if let Ok(scope) = Scope::new(description, &subject.problem, options) {
                        for (count, plan) in counts.iter_mut().zip(&plans) {
                            *count += usize::from(plan.is_met(&scope, options));
                        }
                    }
                });
            }
            for (stratum, count) in strata.iter_mut().zip(counts) {
                // Squaring prefers the families whose cases are seldom thrown away.
                stratum.add(class, class.weight() * count * count);
            }
        }
        strata.retain(|stratum| !stratum.classes.is_empty());
        if strata.is_empty() {
            return Err(format!(
                "no generated program is in the class of {}",
                description.name
            ));
        }
        Ok(Strata(strata))
    }

    /// One case in eight may lie outside the claims to completeness, since soundness is claimed there too.
    /// Of the others, half are meant for one subclass.
    pub fn plan<'c>(&self, claims: &'c [Claim], number: u64, random: &mut Rng) -> Plan<'c> {
        let has_stratum = |claim: &&Claim| self.0.iter().any(|it| it.test == Some(claim.test));
        let reachable: Vec<&Claim> = claims.iter().filter(has_stratum).collect();
        let claim = match (number % 8, &reachable[..]) {
            (7, _) | (_, []) => return Plan::default(),
            (2 | 5, [.., last]) => *last,
            (_, [first, ..]) => *first,
        };
        let own = self.0.iter().filter(|it| it.test == Some(claim.test));
        let mut subclasses: Vec<Subclass> = own.filter_map(|it| it.subclass).collect();
        subclasses.retain(|it| !matches!(it, Subclass::Orthogonal | Subclass::Abstractions));
        Plan {
            claim: Some(claim),
            subclass: random.choice(subclasses).filter(|_| random.bool()),
            size: 1,
        }
    }

    pub fn class(&self, plan: &Plan<'_>, random: &mut Rng) -> Class {
        let test = plan.claim.map(|claim| claim.test);
        let mut strata = self.0.iter();
        let stratum = strata.find(|it| it.test == test && it.subclass == plan.subclass);
        let classes = &stratum.unwrap_or(&self.0[0]).classes;
        let point = random.usize(..classes[classes.len() - 1].1);
        classes[classes.partition_point(|&(_, total)| total <= point)].0
    }
}

impl Stratum {
    fn for_plan(plan: &Plan<'_>) -> Stratum {
        Stratum {
            test: plan.claim.map(|claim| claim.test),
            subclass: plan.subclass,
            classes: Vec::new(),
        }
    }

    fn add(&mut self, class: Class, weight: usize) {
        if weight > 0 {
            let before = self.classes.last().map_or(0, |&(_, total)| total);
            self.classes.push((class, before + weight));
        }
    }
}
