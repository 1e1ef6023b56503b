//! Proofs: a flat list of steps, each stating its conclusion and naming earlier steps as premises.

use crate::{Logic, Operator, StepId, TermId};

worded! {
    /// What a step says of its two terms.
    Relation,
    /// The name in certificates and messages.
    name {
        /// `s →* t`.
        Reduces = "reduces",
        /// `s →* u ←* t` for some `u`.
        Joins = "joins",
        /// `s ↔* t`.
        Converts = "converts",
        /// `s →* v ←* t` for some value `v`. In GORC, `s ⋈ t`.
        StrictlyJoins = "strictly-joins",
        /// `s →* t`, and `t` is a value.
        StrictlyReduces = "strictly-reduces",
        /// GORC's approximation statement `e → t`.
        Approximates = "approximates",
    }
}

impl Relation {
    /// What an equation with this operator asks for.
    pub fn required(operator: Operator, logic: Logic) -> Relation {
        match operator {
            Operator::Equal if logic == Logic::Conversion => Relation::Converts,
            Operator::Equal => Relation::Joins,
            Operator::Strict => Relation::StrictlyJoins,
            Operator::Reduces => Relation::Reduces,
            Operator::StrictlyReduces => Relation::StrictlyReduces,
        }
    }

    /// Whether terms in this relation are in `other` too. A premise may always be stronger than needed.
    #[inline]
    pub fn entails(self, other: Relation) -> bool {
        use Relation::*;
        self == other
            || matches!(
                (self, other),
                (StrictlyReduces, Reduces | StrictlyJoins | Joins | Converts)
                    | (Reduces | StrictlyJoins, Joins | Converts)
                    | (Joins, Converts)
            )
    }

    /// Whether the relation speaks of values.
    #[inline]
    pub fn is_strict(self) -> bool {
        matches!(self, Relation::StrictlyJoins | Relation::StrictlyReduces)
    }
}

/// The inferences. `docs/kernel.md` tabulates their side conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Inference {
    /// `t R t`.
    Reflexivity,
    /// From `sᵢ R tᵢ`, `h(s₁, …, sₙ) R h(t₁, …, tₙ)`.
    Congruence,
    /// From `s R t`, `λx. s R λx. t`.
    Abstraction,
    /// From `λx̄. s R λx̄. t`, `s R t` with the step's terms for `x̄`.
    Application,
    /// From its conditions, the program rule at this position, with the step's terms for its variables.
    Rule(u32),
    /// From `s →* u` and `u R t`, `s R t`; and from `s ↔* u` and `u ↔* t`, `s ↔* t`.
    Transitivity,
    /// From `s R t`, `t R s`.
    Symmetry,
    /// From `s R t`, the same in a relation that follows.
    Weakening,
    /// The claim's hypothesis at this position.
    Hypothesis(u32),
    /// GORC's B.
    Bottom,
    /// GORC's RR.
    RestrictedReflexivity,
    /// GORC's DC.
    Decomposition,
    /// GORC's OR with the program rule at this position. Premises: arguments, conditions, right-hand side.
    OuterReduction(u32),
    /// GORC's J.
    Join,
}

/// The conclusion of a step. Under an abstraction its terms have loose bound variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    /// The left term.
    pub left: TermId,
    /// What holds of the two.
    pub relation: Relation,
    /// The right term.
    pub right: TermId,
}

/// One step of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step<'a> {
    /// How the conclusion follows.
    pub inference: Inference,
    /// The conclusion.
    pub fact: Fact,
    /// Earlier steps.
    pub premises: &'a [StepId],
    /// The substitution of [`Inference::Rule`] or the arguments of [`Inference::Application`].
    pub terms: &'a [TermId],
}

/// A step as it is stored. Its premises and terms start where those of the step before it end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct StoredStep {
    inference: Inference,
    fact: Fact,
    premises_end: u32,
    terms_end: u32,
}

/// A proof of a claim.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proof {
    entries: Vec<StoredStep>,
    premises: Vec<StepId>,
    terms: Vec<TermId>,
    /// For each equation of the goal, in order, the step that proves it, or [`StepId::UNPROVED`].
    pub conclusions: Vec<StepId>,
}

impl Proof {
    /// Appends a step, unchecked.
    #[inline]
    pub fn push(&mut self, step: Step<'_>) -> StepId {
        self.premises.extend_from_slice(step.premises);
        self.terms.extend_from_slice(step.terms);
        self.entries.push(StoredStep {
            inference: step.inference,
            fact: step.fact,
            premises_end: self.premises.len() as u32,
            terms_end: self.terms.len() as u32,
        });
        StepId(self.entries.len() as u32 - 1)
    }

    /// Makes room for so many more steps and premises, if there is any.
    pub fn reserve(&mut self, steps: usize, premises: usize) {
        // Without the room, the vectors grow as steps are pushed.
        _ = self.entries.try_reserve(steps);
        _ = self.premises.try_reserve(premises);
    }

    /// The step at this position.
    #[inline]
    pub fn get(&self, step: StepId) -> Option<Step<'_>> {
        let entry = self.entries.get(step.index())?;
        // The first step has none before it: the index wraps round to one that no entry has.
        let before = self.entries.get(step.index().wrapping_sub(1));
        let premises_start = before.map_or(0, |before| before.premises_end);
        let terms_start = before.map_or(0, |before| before.terms_end);
        let premises = premises_start as usize..entry.premises_end as usize;
        let terms = terms_start as usize..entry.terms_end as usize;
        Some(Step {
            inference: entry.inference,
            fact: entry.fact,
            premises: self.premises.get(premises)?,
            terms: self.terms.get(terms)?,
        })
    }

    /// The positions of the steps, in order.
    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = StepId> + use<> {
        (0..self.len() as u32).map(StepId)
    }

    /// The conclusion of the step at this position.
    #[inline]
    pub fn fact(&self, step: StepId) -> Option<Fact> {
        self.entries.get(step.index()).map(|entry| entry.fact)
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn size(&self) -> usize {
        self.entries.len() + self.premises.len() + self.terms.len()
    }

    /// Whether there is no step.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }
}
