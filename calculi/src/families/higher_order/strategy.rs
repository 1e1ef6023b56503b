//! The selection strategies S₀ (Marin 2000, Def. 44), Sₙ (§5.3.1) and S_c (§5.7).

use super::lnff::{DEL, FFD, FFS, Lnff};
use super::{redundant, strict};
use crate::parts::patterns::are_patterns;
use crate::parts::{Root, precursors};
use crate::{Description, EquationId, Goal, Options, Selection};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strategy {
    /// (c1): a flex-flex equation is selected only if its sides are the same, or patterns without precursors.
    Zero,
    /// Also (c2): a flex-rigid equation with precursors waits for all but flex-flex equations and its own kind.
    N,
    /// As Sₙ, but by (c1′) a redundant flex-flex equation may be selected too.
    C,
}

impl Strategy {
    pub(super) fn chosen(description: &Description, options: &Options) -> Strategy {
        let name = match &options.selection {
            Selection::Named(name) => name,
            _ => description.strategies[0],
        };
        match name {
            "s0" => Strategy::Zero,
            "sn" => Strategy::N,
            _ => Strategy::C,
        }
    }
}

/// What the strategies tell apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EquationKind {
    FlexFlex,
    /// Flex-rigid, either way round, with precursors.
    Delayed,
    /// No side is flexible or a call, so at most one step is possible.
    Forced,
    Other,
}

fn kind(goal: &Goal, equation: EquationId) -> EquationKind {
    let (s, t) = goal.sides(equation);
    match (Root::of(&s), Root::of(&t)) {
        (Root::Flex, Root::Flex) => EquationKind::FlexFlex,
        (Root::Constant, Root::Constant) => EquationKind::Forced,
        (Root::Flex, _) | (_, Root::Flex) if precursors::exist(goal, goal.equation(equation)) => {
            EquationKind::Delayed
        }
        _ => EquationKind::Other,
    }
}

/// How many equations past the first that has a choice are looked at for one that has none.
const WINDOW: usize = 8;

impl Lnff {
    fn may_select_pair(&self, goal: &Goal, id: EquationId) -> bool {
        let (s, t) = goal.sides(id);
        let equation = goal.equation(id);
        let program = goal.program();
        let is_strict = equation.sign.is_strict();
        let [del, ffs, ffd] = if is_strict {
            [&strict::DEL, &strict::FFS, &strict::FFD]
        } else {
            [&DEL, &FFS, &FFD]
        };
        let are_patterns = are_patterns(goal.store(), &s, &t);
        if goal.store().equal(&s, &t) {
            // As printed, the strict pair X ≐ X is selected and has no rule.
            return program.uses(&del.inference) && (are_patterns || !is_strict);
        }
        let unifying = if s.head() == t.head() { ffs } else { ffd };
        if are_patterns && program.uses(&unifying.inference) && !precursors::exist(goal, equation) {
            return true;
        }
        let may_remove = self.strategy == Strategy::C && self.refinements.removes_redundant;
        may_remove && redundant::value(goal, id).is_some()
    }

    pub(super) fn may_select(&self, goal: &Goal, equation: EquationId) -> bool {
        match kind(goal, equation) {
            EquationKind::FlexFlex => self.may_select_pair(goal, equation),
            EquationKind::Delayed if self.strategy != Strategy::Zero => goal.open().all(|other| {
                matches!(
                    kind(goal, other),
                    EquationKind::FlexFlex | EquationKind::Delayed
                )
            }),
            _ => true,
        }
    }

    /// The leftmost equation that the strategy allows, unless one soon after it leaves no choice: that may fail
    /// before any choice is made.
    pub(super) fn preferred(&self, goal: &Goal) -> Option<EquationId> {
        // The first equation that has a choice and may be selected, and the first that has to wait.
        let mut first = None;
        let mut delayed = None;
        let mut looked = 0;
        for equation in goal.open() {
            match kind(goal, equation) {
                EquationKind::Forced => return Some(equation),
                EquationKind::FlexFlex if self.may_select_pair(goal, equation) => {
                    return Some(equation);
                }
                EquationKind::FlexFlex => {}
                EquationKind::Delayed if self.strategy != Strategy::Zero => {
                    delayed = delayed.or(Some(equation))
                }
                _ => first = first.or(Some(equation)),
            }
            if first.is_some() {
                looked += 1;
            }
            if looked > WINDOW {
                break;
            }
        }
        first.or(delayed)
    }
}
