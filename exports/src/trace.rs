//! A derivation spelled out for reading: each goal, its selected equation, the rule and the bindings.

use std::ops::Range;

use narrowcert_kernel::{Dialect, Problem, TermId};
use narrowcert_syntax::{Location, Lowering, Visibility};

use crate::ExpressionGraph;

/// A part of an equation as its paper writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece<T = TermId> {
    /// A closed term.
    Term(T),
    /// A relation, such as `≈`, set with space around it.
    Sign(&'static str),
    /// Words and brackets, such as `case `.
    Text(&'static str),
}

/// A goal, or as much of it as is worth reading.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snapshot {
    /// The equations from left to right.
    pub equations: Vec<Vec<Piece>>,
    /// The position in `equations` of the selected one.
    pub selected: Option<usize>,
    /// Whether the goal has more equations than these.
    pub is_cut: bool,
}

/// A rule application.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceStep {
    /// The goal that it is applied to.
    pub goal: Snapshot,
    /// The paper's label. For a rule that was made at run time this is a placeholder: see [`label`](Self::label()).
    pub label: &'static str,
    /// The rule as the paper states it.
    pub statement: &'static str,
    /// The program rule's position, counted from 0, and the sides of its variant.
    pub variant: Option<(u32, TermId, TermId)>,
    /// The conditions of that variant, with what joins them.
    pub conditions: Vec<Piece>,
    /// Each variable bound, by name, with its value.
    pub bindings: Vec<(String, TermId)>,
    /// The label and the statement of a rule that was made at run time.
    owned_rule: Option<[String; 2]>,
    /// Where the program rule is written, if its number would not say.
    location: Option<Location>,
}

/// A whole derivation. Replaying a certificate makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The tables of the terms, with short variable names. The symbol `…` stands for what is left out.
    pub problem: Problem,
    /// The rule applications in order.
    pub steps: Vec<TraceStep>,
    /// The last goal: empty, or the equations that the answer leaves open.
    pub end: Snapshot,
    /// The positions of the steps that will be read. To save memory, a replay may keep only these, and the goal
    /// after them as `end`.
    pub wanted: Range<usize>,
    /// How many steps before `steps` were not kept.
    pub skipped: usize,
    /// Whether a replay is to fill in `graphs`.
    pub wants_graphs: bool,
    /// The expression graph before each wanted step, and after the last. Only an engine that rewrites a graph has any.
    pub graphs: Vec<ExpressionGraph>,
}

impl Default for Trace {
    fn default() -> Trace {
        let problem = Problem::new(Dialect::FirstOrder);
        let end = Snapshot::default();
        Trace {
            problem,
            steps: Vec::new(),
            end,
            wanted: 0..usize::MAX,
            skipped: 0,
            wants_graphs: false,
            graphs: Vec::new(),
        }
    }
}

impl Trace {
    /// Names each rule of a lowered program by its place in the user's text. Of an engine's steps, each of which is
    /// a call and its value, it keeps those that are about that text.
    pub fn locate(&mut self, lowering: &Lowering, is_engine: bool) {
        self.steps.retain_mut(|step| {
            let Some((rule, _, right)) = &mut step.variant else {
                return true;
            };
            let Some(origin) = lowering.rules.get(*rule as usize) else {
                return true;
            };
            step.location = Some(origin.location.clone());
            if is_engine
                && origin.visibility == Visibility::Summarised
                && let Some(value) = step.goal.terms().last()
            {
                *right = value;
                step.goal = Snapshot::default();
                step.conditions.clear();
            }
            !is_engine || origin.visibility != Visibility::Hidden
        });
    }
}

impl Piece {
    fn term(&self) -> Option<TermId> {
        match self {
            Piece::Term(term) => Some(*term),
            _ => None,
        }
    }
}

impl Snapshot {
    pub(crate) fn terms(&self) -> impl Iterator<Item = TermId> {
        self.equations.iter().flatten().filter_map(Piece::term)
    }
}

impl TraceStep {
    /// Names a rule that was made at run time.
    pub fn set_rule(&mut self, label: &str, statement: &str) {
        self.owned_rule = Some([label.to_owned(), statement.to_owned()]);
    }

    /// The rule's label, wherever the rule was made.
    pub fn label(&self) -> &str {
        self.owned_rule
            .as_ref()
            .map_or(self.label, |[label, _]| label)
    }

    /// The rule's statement, wherever the rule was made.
    pub fn statement(&self) -> &str {
        self.owned_rule
            .as_ref()
            .map_or(self.statement, |[_, statement]| statement)
    }

    /// An engine that keeps no goals leaves them empty.
    pub(crate) fn has_goal(&self) -> bool {
        !self.goal.equations.is_empty()
    }

    /// The label, and the place or the number of the program rule.
    pub(crate) fn heading(&self) -> String {
        if let Some(location) = &self.location {
            return format!("{}, {location}", self.label());
        }
        self.variant.map_or(self.label().to_owned(), |(rule, ..)| {
            format!("{}, rule {}", self.label(), rule + 1)
        })
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = TermId> {
        let variant = self
            .variant
            .iter()
            .flat_map(|&(_, left, right)| [left, right]);
        self.goal
            .terms()
            .chain(variant)
            .chain(self.conditions.iter().filter_map(Piece::term))
            .chain(self.bindings.iter().map(|binding| binding.1))
    }
}
