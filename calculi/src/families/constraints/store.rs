//! The constraint store, and the rules that take from it (Marin 2000, §6.3.2, §6.4.1 and §7.2.3).
//!
//! The store is read off the derivation: what the solvers last left, and what `[cp+]` has added since.

use narrowcert_certs::Piece;
use narrowcert_constraints::{Ask, Branch, Notice, Scheduler};
use rustc_hash::{FxHashMap, FxHashSet};

use super::connectives::marker;
use super::rules::{F, has_call};
use super::theory::Query;
use super::{Constrained, Member};
use crate::families::JOINS;
use crate::{
    Applied, Attempt, Draft, Equation, EquationId, Evidence, Fold, FoldError, Goal, Inference,
    Place, Rule, Side, Sign, Step, Steps, Term,
};

/// The last member of every goal.
pub(super) static STORE: Sign = Sign::marker("ξ");
pub(super) static SOLVE: Sign = Sign::marker("⊗");
static WAITING: Sign = Sign::marker("wait");

/// How many constraints a trace shows.
const SHOWN: usize = 8;

/// CLCNC takes an equation back out of the store.
pub(super) static CP_BACK: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[cp−]",
        "⟨G | ξ ∪ {e}⟩ ⇒ ⟨e, G | ξ⟩, if e has a defined symbol",
        returned,
    ),
    apply: |_, at, _, _| {
        let id = intruder(at.goal)?;
        let stored = at.goal.equation(id);
        let mut step = at.draft();
        step.attach(Change::Returned(id));
        step.add_at(
            Place::Front,
            stored.child(&stored.left, stored.sign, &stored.right),
        );
        keep_store(at, &mut step);
        at.offer(step)
    },
};

/// Constraint solving in CLCNC, which asks the solvers and takes their reply in one step.
pub(super) static CS_AT_ONCE: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[cs]",
        "⟨G | ξ⟩ ⇒ ⟨Gθ | ξ′⟩ by θ, for each ⟨θ, ξ′⟩ that the solvers give for ξ; at ⊗, and at the end",
        no_equation,
    )
    .calling_solvers(),
    apply: |calculus, at, _, _| calculus.tell(at),
};

/// Constraint solving in LNCP, which only asks.
pub(super) static CS: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[cs]",
        "⟨⊗ | ξ⟩ ⇒ ⟨wait(ξ, m) | ∅⟩ by ask(ξ, m); likewise for □, if ξ is not in canonical form",
        no_equation,
    )
    .calling_solvers(),
    apply: |_, at, _, _| {
        let mut step = at.draft();
        step.add(marker(&WAITING, []));
        keep_store(at, &mut step);
        at.offer(step)
    },
};

/// LNCP takes the solvers' reply.
pub(super) static WAIT: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[wait]",
        "⟨wait(ξ, m) | ∅⟩ ⇒ ⟨□ | ξ′⟩ by θ, for each tell(θ, ξ′, m)",
        no_equation,
    ),
    apply: |calculus, at, _, _| calculus.tell(at),
};

/// A step on the store itself leaves it in the goal.
fn keep_store(at: &Attempt<'_, '_>, step: &mut Draft<'_>) {
    if at.equation.sign == &STORE {
        step.add(at.equation.clone());
    }
}

/// The constraints are proved where they entered the store, whatever became of them there.
fn no_equation(fold: &mut Fold<'_>, _: &Step, _: &[Evidence]) -> Result<Evidence, FoldError> {
    Ok(fold.list(Vec::new()))
}

/// The proofs of the equations that have come back from the store, for the steps that put them there.
#[derive(Default)]
struct Returned(FxHashMap<EquationId, Evidence>);

/// An equation that went into the store is proved where it came back, or else is an obligation.
pub(super) fn stored(
    fold: &mut Fold<'_>,
    step: &Step,
    _: &[Evidence],
) -> Result<Evidence, FoldError> {
    match fold.notes::<Returned>().0.remove(&step.selected()) {
        Some(proof) => Ok(proof),
        None => fold.by_obligation(),
    }
}

/// The equations that went into the store and did not come back.
pub(super) fn obligations(goal: &Goal) -> Vec<EquationId> {
    let returned: FxHashSet<EquationId> = goal
        .derivation()
        .filter_map(|step| Change::of(step)?.returned())
        .collect();
    goal.derivation()
        .filter(|step| matches!(Change::of(step), Some(Change::Stored)))
        .map(Step::selected)
        .filter(|equation| !returned.contains(equation))
        .collect()
}

fn returned(
    fold: &mut Fold<'_>,
    step: &Step,
    premises: &[Evidence],
) -> Result<Evidence, FoldError> {
    let known = Change::of(step)
        .and_then(Change::returned)
        .zip(premises.first());
    let (equation, &proof) = known.ok_or(FoldError("no equation has come back from the store"))?;

    fold.notes::<Returned>().0.insert(equation, proof);
    no_equation(fold, step, premises)
}

/// What a step does to the store.
pub(super) enum Change {
    /// The selected equation enters.
    Stored,
    /// This equation leaves.
    Returned(EquationId),
    /// The solvers replace it, for the `count`th time, by what they leave of it.
    Told {
        branch: Branch,
        left: Vec<[Term; 2]>,
        count: usize,
    },
}

impl Change {
    pub(super) fn of(step: &Step) -> Option<&Change> {
        step.attached()
    }

    pub(super) fn returned(&self) -> Option<EquationId> {
        if let Change::Returned(equation) = self {
            Some(*equation)
        } else {
            None
        }
    }

    pub(super) fn told(&self) -> Option<&Branch> {
        if let Change::Told { branch, .. } = self {
            Some(branch)
        } else {
            None
        }
    }
}

pub(super) enum Solvers {
    Live(Scheduler),
    /// What they said in a derivation that is being replayed.
    Recorded(Vec<String>),
}

pub(super) struct Contents<'a> {
    /// What the solvers last left.
    left: &'a [[Term; 2]],
    /// What `[cp+]` has added since, the oldest first.
    added: Vec<EquationId>,
    /// How often the solvers have been heard.
    count: usize,
    /// Whether nothing has changed since.
    pub(super) is_canonical: bool,
}

impl Contents<'_> {
    pub(super) fn of(goal: &Goal) -> Contents<'_> {
        let mut left = &[][..];
        let mut count = 0;
        let mut added = Vec::new();
        let mut returned = Vec::new();
        for step in goal.derivation().rev() {
            match Change::of(step) {
                Some(Change::Stored) if !returned.contains(&step.selected()) => {
                    added.push(step.selected())
                }
                Some(Change::Returned(equation)) => returned.push(*equation),
                Some(Change::Told {
                    left: told,
                    count: times,
                    ..
                }) => {
                    left = told;
                    count = *times;
                    break;
                }
                _ => {}
            }
        }
        added.reverse();
        let store = goal.store();
        let is_canonical = added.is_empty()
            && left
                .iter()
                .flatten()
                .all(|side| store.resolve(side).is(side));
        Contents {
            left,
            added,
            count,
            is_canonical,
        }
    }

    /// The closed sides of each constraint.
    pub(super) fn sides(&self, goal: &Goal) -> Vec<[Term; 2]> {
        self.left
            .iter()
            .cloned()
            .chain(
                self.added
                    .iter()
                    .map(|&id| goal.equation(id).closed_sides()),
            )
            .collect()
    }
}

/// A stored equation into which the last steps have put a defined symbol. None can be in what the solvers have left,
/// since the variables that they have seen stay values.
pub(super) fn intruder(goal: &Goal) -> Option<EquationId> {
    let last = goal.derivation().next_back()?;
    let has_bound_call = last.bindings().any(|(_, value)| value.has_call());
    // After one equation has come back, the same binding may have reached another.
    let has_returned = matches!(Change::of(last), Some(Change::Returned(_)));
    if !has_bound_call && !has_returned {
        return None;
    }
    let mut added = Contents::of(goal).added.into_iter();
    added.find(|&id| has_call(goal, goal.equation(id)))
}

/// Writes the store, or a `wait` with the store in it.
pub(super) fn show(goal: &Goal, member: &Equation, pieces: &mut Vec<Piece<Term>>) -> Option<()> {
    let is_waiting = goal
        .derivation()
        .next_back()
        .is_some_and(|step| std::ptr::eq(step.inference(), &CS.inference));
    let (open, close) = match member.sign {
        sign if sign == &WAITING => ("wait(", ")"),
        sign if sign == &STORE => ("ξ = {", "}"),
        _ => return None,
    };
    // While the solvers have the constraints, the store is empty.
    let is_empty = is_waiting && member.sign == &STORE;
    let sides = if is_empty {
        Vec::new()
    } else {
        Contents::of(goal).sides(goal)
    };
    pieces.push(Piece::Text(open));
    for (position, [left, right]) in sides.iter().take(SHOWN).cloned().enumerate() {
        if position > 0 {
            pieces.push(Piece::Text(", "));
        }
        pieces.extend([
            Piece::Term(left),
            Piece::Sign(JOINS.text),
            Piece::Term(right),
        ]);
    }
    if sides.len() > SHOWN {
        pieces.push(Piece::Text(", …"));
    }
    pieces.push(Piece::Text(close));
    Some(())
}

impl Constrained {
    /// Whether the steps on a member are the solvers' reply.
    fn hears(&self, goal: &Goal, member: &Equation) -> bool {
        match self.member {
            Member::Lncp => member.sign == &WAITING,
            Member::Clcnc => [&SOLVE, &STORE].contains(&member.sign) && intruder(goal).is_none(),
        }
    }

    pub(super) fn ask(&self, goal: &Goal, member: EquationId) -> Option<Ask> {
        let Solvers::Live(scheduler) = &self.solvers else {
            return None;
        };
        let query = || Query::new(goal, &Contents::of(goal).sides(goal));
        self.hears(goal, goal.equation(member))
            .then(|| scheduler.ask(&query().constraints))
    }

    pub(super) fn store_steps(&self, steps: &mut Steps<'_>) {
        let is_lncp = self.member == Member::Lncp;
        if self.hears(steps.goal, steps.equation) {
            steps.try_rule(if is_lncp { &WAIT } else { &CS_AT_ONCE }, self, Side::Left);
        } else if intruder(steps.goal).is_some() {
            if is_lncp {
                steps.try_rule(&F, &(), Side::Left);
            } else {
                steps.try_rule(&CP_BACK, self, Side::Left);
            }
        } else if [&SOLVE, &STORE].contains(&steps.equation.sign) {
            steps.try_rule(&CS, self, Side::Left);
        }
    }

    /// A step for each branch that the solvers give.
    fn tell(&self, at: &mut Attempt<'_, '_>) -> Applied {
        let goal = at.goal;
        let contents = Contents::of(goal);
        let sides = contents.sides(goal);
        let query = Query::new(goal, &sides);
        let is_last = goal
            .open()
            .all(|id| id == at.selected || goal.equation(id).sign == &STORE);
        for branch in self.branches(&query, contents.count, is_last) {
            let mut step = at.draft();
            let Some(left) = query.apply(&branch, &mut step) else {
                self.note(Notice::Failed(
                    "a solver has given a value of the wrong type, which is left out".to_owned(),
                ));
                continue;
            };
            // What is true of numbers need not be true of a call that has no value.
            for side in sides.iter().flatten() {
                step.require_value(side, 0);
            }
            step.attach(Change::Told {
                branch,
                left,
                count: contents.count + 1,
            });
            keep_store(at, &mut step);
            at.offer(step);
        }
        Some(())
    }

    fn branches(&self, query: &Query<'_>, count: usize, is_last: bool) -> Vec<Branch> {
        let ask = match &self.solvers {
            Solvers::Live(scheduler) => scheduler.ask(&query.constraints),
            Solvers::Recorded(told) => {
                return told
                    .get(count)
                    .and_then(|text| Branch::from_json(text, &query.constraints).ok())
                    .into_iter()
                    .collect();
            }
        };
        let Some(reply) = ask.wait() else {
            return Vec::new();
        };
        if !query.is_whole {
            self.note(Notice::Warning(
                "a constraint is too large for the solvers, or applies a bound variable".to_owned(),
            ));
        }
        for (why, constraint) in &reply.undefined {
            self.note(Notice::Warning(format!(
                "{why} in `{}`",
                query.text(constraint)
            )));
        }
        for constraint in reply
            .branches
            .iter()
            .flat_map(Branch::constraints)
            .filter(|_| is_last)
        {
            if let Solvers::Live(scheduler) = &self.solvers {
                scheduler.leave_open(&query.text(constraint));
            }
        }
        reply.branches.clone()
    }

    fn note(&self, notice: Notice) {
        if let Solvers::Live(scheduler) = &self.solvers {
            scheduler.note(notice);
        }
    }
}
