//! Folds a finished derivation into a proof: the final substitution is applied, and the steps are justified from
//! the last to the first. Nothing here is trusted, and nothing here checks: the kernel does.

mod constraints;
mod copies;
mod gorc;
pub mod justify;
mod revise;
mod rewriting;
mod table;

use std::fmt;

use constraints::Ledger;
use narrowcert_certs::{Application, Certificate, Derivation};
use narrowcert_kernel::{
    self as kernel, Claim, Fact, Head, Hypothesis, Logic, Operator, Proof, Relation, StepId,
    SymbolId, TermId, VariableId,
};
use rustc_hash::FxHashMap;
pub(crate) use table::{Table, invented_name};

use crate::families::Change;
use crate::{Equation, EquationId, Goal, Program, Rules, Step, Store, Term};

/// The proof of an equation, in the making.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evidence(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// Both sides are this term. No step is written unless a premise needs one.
    Same(TermId),
    Step(StepId),
    /// `a → t` and `b → t`, the premises of GORC's J.
    Pair(StepId, StepId),
    /// For an equation whose sides are not the user's terms.
    Nothing,
    /// For a connective: the proofs of the equations in it, at this position of [`Ledger::lists`].
    List(u32),
}

impl Evidence {
    pub(crate) const NOTHING: Evidence = Evidence(Kind::Nothing);
}

/// A justification was given a step or premises that its rule cannot produce.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FoldError(pub &'static str);

impl fmt::Display for FoldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for FoldError {}

/// Builds the proof of one answer.
pub struct Fold<'a> {
    goal: &'a Goal,
    /// The final substitution.
    store: std::borrow::Cow<'a, Store>,
    table: Table,
    proof: Proof,
    origins: Vec<u32>,
    /// The step being justified, and its equation.
    position: usize,
    selected: EquationId,
    /// The proofs of the equations that are open after that step.
    open: Vec<Option<Evidence>>,
    /// By term, the step that relates it to itself.
    reflexive: Vec<Option<StepId>>,
    /// For statements such as `s ≐ t` that stand inside terms, how their arguments reduce.
    pub(crate) lemmas: FxHashMap<(SymbolId, [TermId; 2]), [Evidence; 2]>,
    ledger: Ledger,
}

impl<'a> Fold<'a> {
    pub(crate) fn new(goal: &'a Goal) -> Fold<'a> {
        let (proof, origins, open, reflexive, lemmas, ledger) = Default::default();
        let (store, table) = (crate::families::tidied(goal), Table::new(goal.program()));
        let (position, selected) = (goal.depth(), EquationId(0));
        Fold {
            goal,
            store,
            table,
            proof,
            origins,
            position,
            selected,
            open,
            reflexive,
            lemmas,
            ledger,
        }
    }

    /// The program.
    pub fn program(&self) -> &'a Program {
        self.goal.program()
    }

    /// The equation that the step being justified selected.
    pub fn selected(&self) -> &'a Equation {
        self.goal.equation(self.selected)
    }

    /// The final substitution.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// A term under the final substitution.
    pub fn term(&mut self, term: &Term) -> TermId {
        self.table.intern(self.goal.program(), &self.store, term)
    }

    /// What the step being justified has to prove.
    pub fn fact(&mut self) -> Result<Fact, FoldError> {
        let Equation {
            left, sign, right, ..
        } = self.selected();
        let relation = sign
            .relation
            .ok_or(FoldError("the equation is not between the user's terms"))?;
        Ok(Fact {
            left: self.term(left),
            relation,
            right: self.term(right),
        })
    }

    /// The head and the arguments of a term.
    pub fn parts(&self, term: TermId) -> (Head, &[TermId]) {
        self.table
            .problem
            .terms
            .get(term)
            .unwrap_or((Head::Bottom, &[]))
    }

    /// Writes a step of the proof, unchecked.
    pub fn infer(
        &mut self,
        inference: kernel::Inference,
        fact: Fact,
        premises: &[StepId],
        terms: &[TermId],
    ) -> Evidence {
        Evidence(Kind::Step(self.push(inference, fact, premises, terms)))
    }

    fn push(
        &mut self,
        inference: kernel::Inference,
        fact: Fact,
        premises: &[StepId],
        terms: &[TermId],
    ) -> StepId {
        self.origins.push(self.position as u32);
        self.proof.push(kernel::Step {
            inference,
            fact,
            premises,
            terms,
        })
    }

    /// What some evidence shows.
    pub fn shown(&self, evidence: Evidence) -> Result<Fact, FoldError> {
        let fact = |step| {
            self.proof
                .fact(step)
                .ok_or(FoldError("a premise is missing"))
        };
        match evidence.0 {
            Kind::Same(term) => Ok(Fact {
                left: term,
                relation: Relation::Reduces,
                right: term,
            }),
            Kind::Step(step) => fact(step),
            Kind::Pair(a, b) => Ok(Fact {
                left: fact(a)?.left,
                relation: Relation::StrictlyJoins,
                right: fact(b)?.left,
            }),
            Kind::Nothing | Kind::List(_) => Err(FoldError("a premise has no proof")),
        }
    }

    /// The step that stands for some evidence as a premise.
    pub fn premise(&mut self, evidence: Evidence) -> Result<StepId, FoldError> {
        if let Kind::Step(step) = evidence.0 {
            return Ok(step);
        }
        let fact = self.shown(evidence)?;
        Ok(match evidence.0 {
            Kind::Pair(a, b) => self.push(kernel::Inference::Join, fact, &[a, b], &[]),
            _ => match *self.reflexive_entry(fact.left) {
                Some(step) => step,
                None => {
                    let step = self.push(kernel::Inference::Reflexivity, fact, &[], &[]);
                    *self.reflexive_entry(fact.left).insert(step)
                }
            },
        })
    }

    fn reflexive_entry(&mut self, term: TermId) -> &mut Option<StepId> {
        if self.reflexive.len() <= term.index() {
            self.reflexive.resize(term.index() + 1, None);
        }
        &mut self.reflexive[term.index()]
    }

    /// The answer and the hypotheses. A goal variable that has only been renamed gets its name back.
    fn answer(&mut self) -> (Vec<(VariableId, TermId)>, Vec<Hypothesis>) {
        let (program, store) = (self.goal.program(), self.goal.store());
        let mut bound = Vec::new();
        for (slot, &unknown) in self.store.slots.iter().zip(program.unknowns()) {
            let Some(value) = &slot.value else { continue };
            let (binders, body) = value.body();
            let body = store.root(body);
            match body
                .variable()
                .filter(|&x| self.table.known(x).is_none() && body.passes_on(binders))
            {
                Some(renamed) => self.table.assign(renamed, unknown),
                None => bound.push((unknown, value.clone())),
            }
        }
        let answer = bound
            .into_iter()
            .map(|(unknown, value)| (unknown, self.term(&value)))
            .collect();
        let mut hypotheses = Vec::new();
        for id in self.goal.open() {
            let hypothesis = self.hypothesis(self.goal.equation(id));
            hypotheses.extend(hypothesis.filter(|new| !hypotheses.contains(new)));
        }
        self.add_obligations(&mut hypotheses);
        (answer, hypotheses)
    }

    /// An equation as a hypothesis states it.
    fn closed(&mut self, equation: &Equation) -> Option<kernel::Equation> {
        let operator = match equation.sign.relation? {
            Relation::Reduces => Operator::Reduces,
            Relation::StrictlyReduces => Operator::StrictlyReduces,
            Relation::StrictlyJoins => Operator::Strict,
            _ => Operator::Equal,
        };
        let [left, right] = equation.closed_sides().map(|side| self.term(&side));
        Some(kernel::Equation {
            left,
            operator,
            right,
        })
    }

    fn hypothesis(&mut self, equation: &Equation) -> Option<Hypothesis> {
        let closed = self
            .closed(equation)
            .filter(|closed| closed.left != closed.right || equation.sign.is_strict());
        Some(Hypothesis {
            equation: closed?,
            theory: None,
        })
    }

    /// Proves an equation of the last goal from the hypothesis that it became.
    fn assume(&mut self, hypotheses: &[Hypothesis]) -> Result<Evidence, FoldError> {
        let (equation, Ok(fact)) = (self.selected(), self.fact()) else {
            return Ok(Evidence::NOTHING);
        };
        let hypothesis = self.hypothesis(equation);
        let Some(position) = hypotheses
            .iter()
            .position(|known| Some(known) == hypothesis.as_ref())
        else {
            return Ok(self.reflexivity(fact.left, fact.relation));
        };
        self.by_hypothesis(position, hypotheses[position].equation)
    }

    /// Proves the selected equation from the hypothesis at a position, which is its closed form.
    fn by_hypothesis(
        &mut self,
        position: usize,
        closed: kernel::Equation,
    ) -> Result<Evidence, FoldError> {
        let (equation, fact, kernel::Equation { left, right, .. }) =
            (self.selected(), self.fact()?, closed);
        let closed = self.infer(
            kernel::Inference::Hypothesis(position as u32),
            Fact {
                left,
                right,
                ..fact
            },
            &[],
            &[],
        );
        let variables = self.program().bound_variables(equation.binders());
        let variables: Vec<TermId> = variables.iter().map(|x| self.term(x)).collect();
        self.application(closed, &variables, fact)
    }

    fn finish(
        mut self,
        logic: Logic,
        answer: Vec<(VariableId, TermId)>,
        hypotheses: Vec<Hypothesis>,
    ) -> Certificate {
        self.table.complete_types(self.goal.program());
        let mut claim = Claim::new(logic, self.table.problem, answer);
        claim.hypotheses = hypotheses;
        Certificate::new(claim, self.proof)
    }

    /// What a solved goal claims.
    pub(crate) fn claim(mut self, logic: Logic) -> Claim {
        let (answer, hypotheses) = self.answer();
        self.finish(logic, answer, hypotheses).claim
    }

    /// The proofs of these equations, each under the abstractions that its sides had when it was made.
    fn take(
        &mut self,
        equations: std::ops::Range<u32>,
        into: &mut Vec<Evidence>,
    ) -> Result<(), FoldError> {
        into.clear();
        for id in equations {
            let (equation, proof) = (
                self.goal.equation(EquationId(id)),
                self.open[id as usize].take(),
            );
            let opened =
                &equation.binders()[equation.binders().len() - usize::from(equation.opened)..];
            into.push(self.abstraction(
                opened,
                proof.ok_or(FoldError("an equation was never solved"))?,
            )?);
        }
        Ok(())
    }

    fn justify(&mut self, step: &Step, premises: &[Evidence]) -> Result<Evidence, FoldError> {
        let proof = (step.inference.justify)(self, step, premises)?;
        if self.selected().sign.relation.is_none() {
            return Ok(proof);
        }
        let fact = self.fact()?;
        self.fit(proof, fact)
    }

    /// The certificate of a solved goal, or the position of the step that could not be justified.
    pub(crate) fn certificate(
        mut self,
        rules: &dyn Rules,
        logic: Logic,
        mut derivation: Derivation,
    ) -> Result<Certificate, (usize, FoldError)> {
        let (answer, hypotheses) = self.answer();
        self.record(&mut derivation);
        self.prove(rules, &hypotheses)
            .map_err(|error| (self.position, error))?;
        derivation.origins = std::mem::take(&mut self.origins);
        let mut certificate = self.finish(logic, answer, hypotheses);
        certificate.derivation = Some(derivation);
        Ok(certificate)
    }

    fn prove(&mut self, rules: &dyn Rules, hypotheses: &[Hypothesis]) -> Result<(), FoldError> {
        let goal = self.goal;
        self.open = vec![None; goal.created() as usize];
        for id in goal.open() {
            self.selected = id;
            self.open[id.0 as usize] = Some(self.assume(hypotheses)?);
        }
        let mut premises = Vec::new();
        for (position, step) in goal.derivation().enumerate().rev() {
            (self.position, self.selected) = (position, step.selected);
            if let Some((variable, passing)) =
                step.details.as_ref().and_then(|details| details.revises)
            {
                self.revise(variable, passing)?;
            }
            self.take(goal.children(step.selected), &mut premises)?;
            self.open[step.selected.0 as usize] = Some(self.justify(step, &premises)?);
        }
        self.position = goal.depth();
        self.take(0..goal.initial, &mut premises)?;
        for (position, proof) in self
            .flattened(&premises)
            .into_iter()
            .take(goal.program().goal().len())
            .enumerate()
        {
            let proof = rules.conclude(self, position, proof)?;
            let conclusion = self.premise(proof)?;
            self.proof.conclusions.push(conclusion);
        }
        Ok(())
    }

    /// Lists the steps, and the final value of each variable that they bind.
    fn record(&mut self, derivation: &mut Derivation) {
        for step in self.goal.derivation() {
            let known = derivation
                .labels
                .iter()
                .position(|label| label == step.inference.label);
            let label = known.unwrap_or_else(|| {
                derivation.labels.push(step.inference.label.to_owned());
                derivation.labels.len() - 1
            }) as u16;
            let before = derivation.bindings.len();
            derivation.bindings.extend(
                step.bindings()
                    .map(|(variable, value)| (variable.0, self.term(value))),
            );
            let (rule, bindings) = (
                step.variant().map(|variant| variant.rule),
                (derivation.bindings.len() - before) as u32,
            );
            // A replay has the one reply that the derivation records, and so no choice.
            let told = step
                .change()
                .and_then(Change::told)
                .map(|branch| format!("tell {}", branch.to_json()));
            let choice = if told.is_some() { 0 } else { step.choice };
            derivation.options.extend(told);
            derivation.steps.push(Application {
                label,
                equation: step.selected.0,
                rule,
                choice,
                bindings,
            });
        }
    }

    /// The claim and the derivation of a solved goal, without a proof.
    pub(crate) fn outline(mut self, logic: Logic) -> (Claim, Derivation) {
        let ((answer, hypotheses), mut derivation) = (self.answer(), Derivation::default());
        self.record(&mut derivation);
        (self.finish(logic, answer, hypotheses).claim, derivation)
    }
}
