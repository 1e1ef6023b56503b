//! Folds a finished derivation into a certificate: the final substitution is applied, and the steps are justified from
//! the last to the first.

use std::ops::Range;

use narrowcert_certs::{Application, Certificate, Derivation};
use narrowcert_constraints::THEORY;
use narrowcert_kernel::{Claim, Hypothesis, Logic, TermId, VariableId};

use crate::{Equation, EquationId, Evidence, Fold, FoldError, Goal, Rules, Step};

/// A solved goal on its way to a certificate.
pub(crate) struct Prover<'a> {
    goal: &'a Goal,
    rules: &'a dyn Rules,
    logic: Logic,
    fold: Fold<'a>,
    answer: Vec<(VariableId, TermId)>,
    hypotheses: Vec<Hypothesis>,
}

/// A step that could not be justified.
pub(crate) struct Unjustified {
    /// Its position in the derivation. Past the end, it stands for the goal's own equations.
    pub(crate) position: usize,
    pub(crate) error: FoldError,
}

impl<'a> Prover<'a> {
    /// Reads the answer and the hypotheses off a solved goal.
    pub(crate) fn new(goal: &'a Goal, rules: &'a dyn Rules, logic: Logic) -> Prover<'a> {
        let mut prover = Prover {
            goal,
            rules,
            logic,
            fold: Fold::new(goal.program(), rules.final_substitution(goal), goal.depth()),
            answer: Vec::new(),
            hypotheses: Vec::new(),
        };
        prover.read_answer();
        prover.read_hypotheses();
        prover.read_obligations();
        prover
    }

    /// What the goal claims.
    pub(crate) fn claim(self) -> Claim {
        self.finish().claim
    }

    /// The claim and the derivation, without a proof.
    pub(crate) fn outline(mut self) -> (Claim, Derivation) {
        let mut derivation = Derivation::default();
        self.record(&mut derivation);
        (self.claim(), derivation)
    }

    /// The certificate. `derivation` has the calculus and its options, and gets the steps.
    pub(crate) fn certificate(
        mut self,
        mut derivation: Derivation,
    ) -> Result<Certificate, Unjustified> {
        self.record(&mut derivation);
        if let Err(error) = self.prove() {
            return Err(Unjustified {
                position: self.fold.position,
                error,
            });
        }
        derivation.origins = std::mem::take(&mut self.fold.origins);
        let mut certificate = self.finish();
        certificate.derivation = Some(derivation);
        Ok(certificate)
    }

    /// A goal variable that has only been renamed gets its name back, and is no part of the answer.
    fn read_answer(&mut self) {
        let mut bound = Vec::new();
        for (slot, &unknown) in self
            .fold
            .store
            .slots
            .iter()
            .zip(self.goal.program().unknowns())
        {
            let Some(value) = &slot.value else { continue };
            let (binders, body) = value.body();
            let body = self.goal.store().root(body);
            match body.variable() {
                Some(x) if self.fold.table.known(x).is_none() && body.passes_on(binders) => {
                    self.fold.table.assign(x, unknown);
                }
                _ => bound.push((unknown, value.clone())),
            }
        }
        for (unknown, value) in bound {
            self.answer.push((unknown, self.fold.term(&value)));
        }
    }

    /// The equations that are left in the goal.
    fn read_hypotheses(&mut self) {
        for id in self.goal.open() {
            if let Some(hypothesis) = self.hypothesis(self.goal.equation(id))
                && !self.hypotheses.contains(&hypothesis)
            {
                self.hypotheses.push(hypothesis);
            }
        }
    }

    /// Obligations are stated under the final substitution. So nothing that a solver says enters the proof, other
    /// than that substitution.
    fn read_obligations(&mut self) {
        for id in self.rules.obligations(self.goal) {
            if let Some(equation) = self.fold.closed(self.goal.equation(id))
                && !self.fold.obligations.contains_key(&equation)
            {
                self.fold
                    .obligations
                    .insert(equation, self.hypotheses.len());
                self.hypotheses.push(Hypothesis {
                    equation,
                    theory: Some(THEORY.to_owned()),
                });
            }
        }
    }

    /// The hypothesis that an equation of the last goal becomes, unless it holds by reflexivity.
    fn hypothesis(&mut self, equation: &Equation) -> Option<Hypothesis> {
        let closed = self.fold.closed(equation)?;
        if closed.left == closed.right && !equation.sign.is_strict() {
            return None;
        }
        Some(Hypothesis {
            equation: closed,
            theory: None,
        })
    }

    /// Lists the steps, and the final value of each variable that they bind.
    fn record(&mut self, derivation: &mut Derivation) {
        for step in self.goal.derivation() {
            let known = derivation
                .labels
                .iter()
                .position(|label| label == step.label());
            let label = known.unwrap_or(derivation.labels.len());
            if known.is_none() {
                derivation.labels.push(step.label().to_owned());
            }
            let mut bindings = 0;
            for (variable, value) in step.bindings() {
                derivation
                    .bindings
                    .push((variable.0, self.fold.term(value)));
                bindings += 1;
            }
            let mut choice = step.choice;
            if let Some(told) = self.rules.told(step) {
                derivation.options.push(format!("tell {told}"));
                // A replay has the one reply that the derivation records, and so no choice.
                choice = 0;
            }
            derivation.steps.push(Application {
                label: label as u16,
                equation: step.selected.0,
                rule: step.program_rule(),
                choice,
                bindings,
            });
        }
    }

    /// At each point, `fold.open` has a proof for exactly the equations of the goal that the derivation had there.
    fn prove(&mut self) -> Result<(), FoldError> {
        let goal = self.goal;
        self.fold.open = vec![None; goal.created() as usize];
        for id in goal.open() {
            self.fold.selected = Some(goal.equation(id));
            self.fold.open[id.0 as usize] = Some(self.assume()?);
        }

        let mut premises = Vec::new();
        for (position, step) in goal.derivation().enumerate().rev() {
            self.fold.position = position;
            self.fold.selected = Some(goal.equation(step.selected));
            self.rules
                .before_justifying(&mut self.fold, goal, position)?;
            self.take_proofs(goal.children(step.selected), &mut premises)?;
            self.fold.open[step.selected.0 as usize] = Some(self.justify(step, &premises)?);
        }

        self.fold.position = goal.depth();
        self.take_proofs(0..goal.initial, &mut premises)?;
        let mut proofs = self.fold.flattened(&premises);
        proofs.truncate(goal.program().goal().len());
        for (position, proof) in proofs.into_iter().enumerate() {
            let proof = self.rules.conclude(&mut self.fold, position, proof)?;
            let conclusion = self.fold.premise(proof)?;
            self.fold.proof.conclusions.push(conclusion);
        }
        Ok(())
    }

    /// Proves an equation of the last goal from the hypothesis that it became.
    fn assume(&mut self) -> Result<Evidence, FoldError> {
        let Ok(fact) = self.fold.fact() else {
            return Ok(Evidence::NOTHING);
        };
        let hypothesis = self.hypothesis(self.fold.selected());
        match self
            .hypotheses
            .iter()
            .position(|known| Some(known) == hypothesis.as_ref())
        {
            Some(position) => self
                .fold
                .by_hypothesis(position, self.hypotheses[position].equation),
            None => Ok(self.fold.reflexivity(fact.left, fact.relation)),
        }
    }

    /// The proofs of these equations, each under the abstractions that its sides had when it was made.
    fn take_proofs(
        &mut self,
        equations: Range<u32>,
        into: &mut Vec<Evidence>,
    ) -> Result<(), FoldError> {
        into.clear();
        for id in equations {
            let equation = self.goal.equation(EquationId(id));
            let proof = self.fold.open[id as usize].take();
            let proof = proof.ok_or(FoldError("an equation was never solved"))?;
            let inherited = equation.binders().len() - usize::from(equation.opened);
            into.push(
                self.fold
                    .abstraction(&equation.binders()[inherited..], proof)?,
            );
        }
        Ok(())
    }

    fn justify(&mut self, step: &Step, premises: &[Evidence]) -> Result<Evidence, FoldError> {
        let proof = step.inference.justify(&mut self.fold, step, premises)?;
        if self.fold.selected().sign.relation.is_none() {
            return Ok(proof);
        }
        let fact = self.fold.fact()?;
        self.fold.fit(proof, fact)
    }

    fn finish(mut self) -> Certificate {
        self.fold.table.complete_types(self.goal.program());
        let mut claim = Claim::new(self.logic, self.fold.table.problem, self.answer);
        claim.hypotheses = self.hypotheses;
        Certificate::new(claim, self.fold.proof)
    }
}
