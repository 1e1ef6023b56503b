//! A GORC proof as a BRC proof (González-Moreno et al. 1999, Prop. 4.1).
//!
//! The kernel's names for rewriting stand for BRC's rules: congruence is MN, reflexivity RF, a rule R, and
//! transitivity TR.

use std::borrow::Cow;

use narrowcert_format::Certificate;
use narrowcert_kernel::{Fact, Inference, Problem, Proof, Relation, Step, StepId, TermId};
use narrowcert_syntax::Interner;

use crate::proof::Inferences;

/// The translation of a proof that the kernel has accepted in GORC.
pub(crate) fn translate(certificate: &Certificate) -> Inferences<'static> {
    let gorc = Inferences::of(certificate);
    let problem = certificate.claim.problem.clone();
    let mut brc = Brc {
        interner: Interner::over(&problem.terms),
        problem,
        proof: Proof::default(),
    };
    let mut images = Vec::<StepId>::new();
    let mut origins = Vec::new();
    for step in (0..).map_while(|step| gorc.proof.get(StepId(step))) {
        let premises: Vec<StepId> = step
            .premises
            .iter()
            .map(|premise| images[premise.index()])
            .collect();
        let image = match step.inference {
            Inference::OuterReduction(rule) => brc.outer_reduction(rule, step.fact, &premises),
            Inference::RestrictedReflexivity => {
                Some(brc.push(Inference::Reflexivity, step.fact, &[]))
            }
            Inference::Decomposition => Some(brc.push(Inference::Congruence, step.fact, &premises)),
            _ => None,
        };
        let image = image.unwrap_or_else(|| brc.push(step.inference, step.fact, &premises));
        origins.resize(
            brc.proof.len(),
            gorc.origins.get(images.len()).copied().unwrap_or(u32::MAX),
        );
        images.push(image);
    }
    brc.proof.conclusions = gorc
        .proof
        .conclusions
        .iter()
        .map(|step| images[step.index()])
        .collect();
    let problem = Cow::Owned(brc.problem);
    let proof = Cow::Owned(brc.proof);
    Inferences {
        logic: gorc.logic,
        problem,
        proof,
        origins: origins.into(),
    }
}

struct Brc {
    problem: Problem,
    interner: Interner,
    proof: Proof,
}

impl Brc {
    fn push(&mut self, inference: Inference, fact: Fact, premises: &[StepId]) -> StepId {
        self.proof.push(Step {
            inference,
            fact,
            premises,
            terms: &[],
        })
    }

    /// The paper's four steps: `f(ē) → f(t̄)` by MN, `f(t̄) → r` by R from `C`, and TR twice with `r → t`.
    fn outer_reduction(&mut self, rule: u32, fact: Fact, premises: &[StepId]) -> Option<StepId> {
        let (f, arguments) = self.problem.terms.get(fact.left)?;
        let (passed, rest) = premises.split_at_checked(arguments.len())?;
        let (&body, conditions) = rest.split_last()?;
        let patterns = passed
            .iter()
            .map(|&step| Some(self.proof.fact(step)?.right));
        let patterns: Vec<TermId> = patterns.collect::<Option<_>>()?;
        let l = self.interner.intern(&mut self.problem.terms, f, &patterns);
        let r = self.proof.fact(body)?.left;
        let t = fact.right;
        let reduces = |left, right| Fact {
            left,
            relation: Relation::Approximates,
            right,
        };
        let pass = self.push(Inference::Congruence, reduces(fact.left, l), passed);
        let rewrite = self.push(Inference::Rule(rule), reduces(l, r), conditions);
        let rest = self.push(Inference::Transitivity, reduces(l, t), &[rewrite, body]);
        Some(self.push(Inference::Transitivity, fact, &[pass, rest]))
    }
}
