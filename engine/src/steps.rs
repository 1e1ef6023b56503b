//! The steps of a GORC proof, with one step for each statement.

use narrowcert_kernel::{Fact, Head, Inference, Proof, Relation, Step, StepId, TermId};
use rustc_hash::FxHashMap;

use crate::table::TermTable;

const NONE: StepId = StepId(u32::MAX);

pub(crate) struct ProofSteps {
    pub proof: Proof,
    pub bottom: TermId,
    /// For each term `e`, a step that proves some `e → t`, with a total `t` if there is one.
    main: Vec<StepId>,
    /// For each term that has been asked about, whether it is free of ⊥.
    is_total: Vec<bool>,
    /// The steps that are not in `main`.
    others: FxHashMap<Fact, StepId>,
    /// Scratch space for [`new_shell`](Self::new_shell), as is the next.
    pending: Vec<(TermId, TermId)>,
    premises: Vec<StepId>,
}

fn approximation(left: TermId, right: TermId) -> Fact {
    Fact {
        left,
        relation: Relation::Approximates,
        right,
    }
}

impl ProofSteps {
    pub fn new(table: &mut TermTable) -> ProofSteps {
        ProofSteps {
            proof: Proof::default(),
            bottom: table.intern(Head::Bottom, &[]),
            main: Vec::new(),
            is_total: Vec::new(),
            others: FxHashMap::default(),
            pending: Vec::new(),
            premises: Vec::new(),
        }
    }

    pub fn reserve(&mut self, steps: usize, premises: usize) {
        self.proof.reserve(steps, premises);
        _ = self.main.try_reserve(steps);
    }

    fn is_total(&mut self, table: &TermTable, term: TermId) -> bool {
        for next in self.is_total.len() as u32..=term.0 {
            let (head, arguments) = table.get(TermId(next));
            self.is_total
                .push(head != Head::Bottom && arguments.iter().all(|t| self.is_total[t.index()]));
        }
        self.is_total[term.index()]
    }

    #[inline]
    fn main(&self, term: TermId) -> Option<StepId> {
        self.main
            .get(term.index())
            .copied()
            .filter(|&step| step != NONE)
    }

    /// A total value that the term has been proved to have, and the step.
    #[inline]
    pub fn total_value(&mut self, table: &TermTable, term: TermId) -> Option<(TermId, StepId)> {
        let step = self.main(term)?;
        let value = self.proof.fact(step)?.right;
        self.is_total(table, value).then_some((value, step))
    }

    /// The step that proves `term → value`, if there is one.
    #[inline]
    pub fn find(&self, term: TermId, value: TermId) -> Option<StepId> {
        let step = self.main(term)?;
        // A term without calls is only ever proved to approximate itself.
        if term == value || self.proof.fact(step)?.right == value {
            return Some(step);
        }
        self.others.get(&approximation(term, value)).copied()
    }

    /// Adds a step that [`find`](Self::find) did not find.
    #[inline]
    pub fn add(
        &mut self,
        table: &TermTable,
        inference: Inference,
        term: TermId,
        value: TermId,
        premises: &[StepId],
    ) -> StepId {
        let step = self.proof.push(Step {
            inference,
            fact: approximation(term, value),
            premises,
            terms: &[],
        });

        if self.main.len() <= term.index() {
            self.main.resize(term.index() + 1024, NONE);
        }
        // Of the old main step and the new one, one is not the main step from now on.
        let other = match self.total_value(table, term) {
            Some(_) => step,
            None => std::mem::replace(&mut self.main[term.index()], step),
        };
        if let Some(fact) = self.proof.fact(other) {
            self.others.insert(fact, other);
        }
        step
    }

    /// J, from the two steps that give the sides one value.
    pub fn join(&mut self, left: TermId, right: TermId, premises: [StepId; 2]) -> StepId {
        let fact = Fact {
            left,
            relation: Relation::StrictlyJoins,
            right,
        };
        let step = Step {
            inference: Inference::Join,
            fact,
            premises: &premises,
            terms: &[],
        };
        *self
            .others
            .entry(fact)
            .or_insert_with(|| self.proof.push(step))
    }

    /// Proves `term → value` by B, RR and DC, where the value is the term with ⊥ for its calls.
    #[inline]
    pub fn shell(&mut self, table: &TermTable, term: TermId, value: TermId) -> StepId {
        self.find(term, value)
            .unwrap_or_else(|| self.new_shell(table, term, value))
    }

    fn new_shell(&mut self, table: &TermTable, term: TermId, value: TermId) -> StepId {
        let mut premises = std::mem::take(&mut self.premises);
        let mut last = NONE;
        self.pending.push((term, value));
        while let Some(&(term, value)) = self.pending.last() {
            if self.find(term, value).is_none() {
                let waiting = self.pending.len();
                let (head, values) = table.get(value);
                premises.clear();
                for (&term, &value) in table.get(term).1.iter().zip(values) {
                    match self.find(term, value) {
                        Some(step) => premises.push(step),
                        None => self.pending.push((term, value)),
                    }
                }
                if self.pending.len() > waiting {
                    continue;
                }
                let inference = match head {
                    Head::Bottom => Inference::Bottom,
                    Head::Variable(_) => Inference::RestrictedReflexivity,
                    _ => Inference::Decomposition,
                };
                last = self.add(table, inference, term, value, &premises);
            }
            self.pending.pop();
        }
        self.premises = premises;
        last
    }
}
