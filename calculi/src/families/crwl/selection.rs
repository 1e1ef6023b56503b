//! Which statement CLNC works on. Any to which a rule applies will do (González-Moreno et al. 1999, Lemma 7.3).
//! The default follows the demand from the first statement, which takes constant time.

use narrowcert_kernel::VariableId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clnc, joinability, producer};
use crate::{EquationId, Goal};

/// What only a look at the whole goal shows. It stays true while EL removes one statement after another.
#[derive(Default)]
pub(super) struct Survey {
    /// The [`Goal::version`] that it holds for.
    version: Option<u64>,
    /// `dvar(E)`.
    demanded: FxHashSet<VariableId>,
    /// For each produced variable, the statements that use it.
    users: FxHashMap<VariableId, Vec<EquationId>>,
    /// The statements, each before those that use its variables.
    order: Vec<EquationId>,
}

impl Survey {
    fn of(goal: &Goal) -> Survey {
        let mut survey = Survey {
            version: Some(goal.version()),
            ..Survey::default()
        };
        // For each statement, those that produce its variables.
        let mut needs: FxHashMap<EquationId, Vec<EquationId>> = FxHashMap::default();
        for statement in goal.open() {
            let (a, b) = goal.sides(statement);
            let mut used = goal.store().variables(&a);
            if goal.equation(statement).sign.is_strict() {
                survey
                    .demanded
                    .extend([&a, &b].into_iter().filter_map(|side| side.variable()));
                used.extend(goal.store().variables(&b));
            }
            for (x, by) in used
                .into_iter()
                .filter_map(|x| Some((x, producer(goal, x)?)))
            {
                survey.users.entry(x).or_default().push(statement);
                needs.entry(statement).or_default().push(by);
            }
        }
        // Depth first, with each statement listed once those that it needs are.
        let mut pending: Vec<(EquationId, bool)> =
            goal.open().map(|statement| (statement, false)).collect();
        let mut seen = FxHashSet::default();
        while let Some((statement, is_ready)) = pending.pop() {
            if is_ready {
                survey.order.push(statement);
            } else if seen.insert(statement) {
                pending.push((statement, true));
                pending.extend(
                    needs
                        .remove(&statement)
                        .into_iter()
                        .flatten()
                        .map(|by| (by, false)),
                );
            }
        }
        survey
    }
}

/// The variable of a statement `e → X` that can only be narrowed, imitated or eliminated.
fn suspended(goal: &Goal, statement: EquationId) -> Option<VariableId> {
    let (e, t) = goal.sides(statement);
    t.variable()
        .filter(|_| e.has_call() && !goal.equation(statement).sign.is_strict())
}

fn awaited(goal: &Goal, statement: EquationId) -> Option<VariableId> {
    let (a, b) = goal.sides(statement);
    if !goal.equation(statement).sign.is_strict() {
        return None;
    }
    joinability::awaited(goal, &a, &b)
}

impl Clnc {
    fn survey(&self, goal: &Goal) -> std::cell::RefMut<'_, Survey> {
        let mut survey = self.survey.borrow_mut();
        if survey.version != Some(goal.version()) {
            *survey = Survey::of(goal);
        }
        survey
    }

    pub(super) fn is_demanded(&self, goal: &Goal, x: VariableId) -> bool {
        self.strategy
            .as_ref()
            .is_some_and(|strategy| strategy.demands(x))
            || self.is_in_dvar(goal, x)
    }

    /// `X ∈ dvar(E)`.
    pub(super) fn is_in_dvar(&self, goal: &Goal, x: VariableId) -> bool {
        goal.open()
            .next()
            .is_some_and(|first| awaited(goal, first) == Some(x))
            || self.survey(goal).demanded.contains(&x)
    }

    /// Whether a produced variable occurs outside the pattern that produces it.
    pub(super) fn is_used(&self, goal: &Goal, x: VariableId) -> bool {
        self.survey(goal)
            .users
            .get(&x)
            .is_some_and(|users| users.iter().any(|&statement| goal.is_open(statement)))
    }

    pub(super) fn has_rule(&self, goal: &Goal, statement: EquationId) -> bool {
        match suspended(goal, statement) {
            Some(x) => self.is_demanded(goal, x) || !self.is_used(goal, x),
            None => awaited(goal, statement).is_none(),
        }
    }

    pub(super) fn by_demand(&self, goal: &Goal) -> Option<EquationId> {
        let first = goal.open().next()?;
        if suspended(goal, first).is_none() {
            return Some(
                awaited(goal, first)
                    .and_then(|x| producer(goal, x))
                    .unwrap_or(first),
            );
        }
        // Suspended statements wait at the back, so as a rule nothing else is left, and EL takes the users first.
        let mut survey = self.survey(goal);
        while survey
            .order
            .pop_if(|statement| !goal.is_open(*statement))
            .is_some()
        {}
        let last = survey.order.last().copied();
        drop(survey);
        last.into_iter()
            .chain(goal.open())
            .find(|&statement| self.has_rule(goal, statement))
            .or(Some(first))
    }
}
