//! Tells whether a search has met a goal before.

use narrowcert_kernel::{Head, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{EquationId, Goal, Term};

/// A goal with more parts than this is not remembered.
const MAX_PARTS: usize = 600;

/// One part of the description of a goal.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Part {
    /// A symbol, a bound variable or a λ. Its arguments follow.
    Head(Head),
    /// A variable, numbered by its first occurrence, with all that the store notes of it.
    Variable {
        number: usize,
        ty: narrowcert_kernel::TypeId,
        strict: u32,
        note: Option<u32>,
    },
    /// The start of an equation, with the address of its sign. Its closed sides follow.
    Equation { sign: usize, state: u32, marks: u16 },
    /// The position of an open equation that is a precursor of the last one.
    Precursor(usize),
}

/// The goals met so far, each with its partial answer and all that the rules of a calculus can ask of it.
/// Two goals with one description have the same derivations, up to renaming.
#[derive(Default)]
pub(super) struct Repeats(FxHashSet<Vec<Part>>);

impl Repeats {
    /// Remembers a goal, and says whether it was met before.
    pub fn is_repeat(&mut self, goal: &Goal) -> bool {
        describe(goal).is_some_and(|description| !self.0.insert(description))
    }
}

struct Describer<'a> {
    goal: &'a Goal,
    parts: Vec<Part>,
    numbers: FxHashMap<VariableId, usize>,
}

fn describe(goal: &Goal) -> Option<Vec<Part>> {
    let mut describer = Describer {
        goal,
        parts: Vec::new(),
        numbers: FxHashMap::default(),
    };
    for unknown in (0..goal.program().unknowns().len() as u32).map(VariableId) {
        match goal.store().value(unknown) {
            Some(value) => describer.term(value)?,
            None => describer.variable(unknown),
        }
    }
    let open: Vec<EquationId> = goal.open().collect();
    for &id in &open {
        let equation = goal.equation(id);
        describer.parts.push(Part::Equation {
            sign: std::ptr::from_ref(equation.sign).addr(),
            state: equation.state,
            marks: equation.marks,
        });
        for side in equation.closed_sides() {
            describer.term(&side)?;
        }
        let mut precursors = Vec::new();
        let mut pending = equation.precursors().to_vec();
        while let Some(range) = pending.pop() {
            for ancestor in range.map(EquationId) {
                match open.iter().position(|&other| other == ancestor) {
                    Some(position) => precursors.push(position),
                    None => pending.push(goal.children(ancestor)),
                }
            }
        }
        precursors.sort_unstable();
        precursors.dedup();
        describer
            .parts
            .extend(precursors.into_iter().map(Part::Precursor));
    }
    Some(describer.parts)
}

impl Describer<'_> {
    /// Adds a term under the substitution, unless the description grows too long.
    fn term(&mut self, term: &Term) -> Option<()> {
        let mut pending = vec![term.clone()];
        while let Some(term) = pending.pop() {
            if self.parts.len() > MAX_PARTS {
                return None;
            }
            let term = self.goal.store().root(&term);
            match term.variable() {
                Some(variable) => self.variable(variable),
                None => self.parts.push(Part::Head(term.head())),
            }
            pending.extend(term.arguments().iter().rev().cloned());
        }
        Some(())
    }

    fn variable(&mut self, variable: VariableId) {
        let next = self.numbers.len();
        let slot = &self.goal.store().slots[variable.index()];
        self.parts.push(Part::Variable {
            number: *self.numbers.entry(variable).or_insert(next),
            ty: slot.ty,
            strict: slot.strict,
            note: slot.note,
        });
    }
}
