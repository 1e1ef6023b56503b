//! CLNC under the demand-driven strategy (González-Moreno et al. 1999, §8), which decides when NR1 and NR2 apply,
//! and with which rules.
//!
//! Step 4 evaluates an argument before a rule is chosen, which no rule of CLNC can say. SH says it: it gives the
//! argument a variable, and that variable then counts as demanded, as footnote 8 allows.

use std::cell::Cell;

use narrowcert_kernel::VariableId;
use smallvec::SmallVec;

use super::approximation::{CF2, DC2, EL, IB, IIM, NR2, OB1, OB2};
use super::joinability::{BD, CF1, CY, DC1, ID, IM, NR1};
use super::{Clnc, DESCRIPTION, approximate, continue_with, producer};
use crate::families::Published;
use crate::{
    Completeness, EquationId, Evidence, Fold, FoldError, Goal, Inference, Rule, Selecting,
    Solutions, Step, Term, parts, require,
};

pub(super) static CLNC_DEMAND: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.name = "clnc-demand";
        it.title = "CLNC under the demand-driven strategy";
        it.source = "González-Moreno et al. 1999, §8";
        it.inferences = &[
            &DC1.inference,
            &ID.inference,
            &BD.inference,
            &IM.inference,
            &NR1.inference,
            &DC2.inference,
            &OB1.inference,
            &OB2.inference,
            &IB.inference,
            &IIM.inference,
            &EL.inference,
            &NR2.inference,
            &SH.inference,
            &CF1.inference,
            &CY.inference,
            &CF2.inference,
        ];
        it.completeness = Some(Completeness {
            solutions: Solutions::Constructor,
            needs: &[],
            source: "conjectured in González-Moreno et al. 1999, §8",
        });
        it.selecting = Selecting::Fixed;
        it.repairs = &["Step 2 keeps the rules that do not match yet"];
        it
    },
    rules: |_, options| {
        let strategy = DemandStrategy {
            as_printed: options.as_printed,
            demanded: Cell::default(),
        };
        Ok(Box::new(Clnc {
            strategy: Some(strategy),
            ..Clnc::default()
        }))
    },
};

/// Sharing of a demanded argument.
pub(super) static SH: Rule<Clnc> = Rule {
    inference: Inference::new(
        "SH",
        "f(…, eᵢ, …) ⋈ a ⇒ eᵢ → X, f(…, X, …) ⋈ a, and the same for →, if all remaining rules demand a call in eᵢ (Step 4)",
        unshare,
    ),
    apply: |clnc, at, call, other| {
        let strategy = clnc.strategy.as_ref()?;
        // As for NR2, the call's own value must be needed.
        let is_needed = |x| at.equation.sign.is_strict() || clnc.is_demanded(at.goal, x);
        require(other.variable().is_none_or(is_needed))?;
        let Decision::Share(position) = strategy.decide(at.goal, call) else {
            return None;
        };
        let (types, _) = at.program.split(at.program.type_of(at.store, call.head()));
        let mut step = at.draft();
        let x = step.fresh(&[], types[position], None);
        step.at(&[position as u32]);
        approximate(at, &mut step, &call.arguments()[position], &x);
        continue_with(at, &mut step, &call.with_argument(position, &x), other);
        at.offer(step)
    },
};

/// The OR step for `f(…, t, …)` has the premise `t → t`, and `eᵢ → t` takes its place.
fn unshare(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Result<Evidence, FoldError> {
    let (&[argument, rest], &[position]) = (premises, step.path()) else {
        return Err(FoldError("a premise of SH is missing"));
    };
    let fact = fold.fact()?;
    if !fold.selected().sign.is_strict() {
        return fold.with_premise(fact.left, rest, position as usize, argument);
    }
    let call = step.side().of((fact.left, fact.right));
    let (reduction, other) = step.side().first(fold.halves(rest)?);
    let reduction = fold.with_premise(call, reduction, position as usize, argument)?;
    let (left, right) = step.side().first((reduction, other));
    fold.join(left, right)
}

pub(super) struct DemandStrategy {
    as_printed: bool,
    /// The variable for whose sake the last selection was made. A selection precedes every step.
    demanded: Cell<Option<VariableId>>,
}

/// What Steps 1 to 3 make of a call.
pub(super) enum Decision {
    /// A don't know choice among these rules.
    Narrow(Vec<u32>),
    /// The argument at this position has a call that is demanded.
    Share(usize),
    /// The value of this produced variable is demanded.
    Await(VariableId),
}

/// Where a left-hand side has a constructor and the call has none yet.
struct Unmet {
    /// The subterm of the call, by its argument and the way down from there.
    path: SmallVec<[u32; 4]>,
    term: Term,
}

/// The places where a call falls short of a left-hand side, from left to right, or `None` for a clash.
fn unmet(goal: &Goal, call: &Term, left: &Term) -> Option<Vec<Unmet>> {
    let mut found = Vec::new();
    let mut path = SmallVec::new();
    let mut pending: Vec<(usize, u32, Term, &Term)> = Vec::new();
    let below = |depth, term: &Term, pattern| {
        let pairs = term
            .arguments()
            .iter()
            .zip(Term::arguments(pattern))
            .enumerate()
            .rev();
        pairs
            .map(|(i, (term, pattern))| (depth, i as u32, goal.store().root(term), pattern))
            .collect::<Vec<_>>()
    };
    pending.extend(below(0, call, left));
    while let Some((depth, position, term, pattern)) = pending.pop() {
        path.truncate(depth);
        path.push(position);
        if pattern.variable().is_some() {
            continue;
        }
        if term.is_call() || term.variable().is_some() {
            found.push(Unmet {
                path: path.clone(),
                term,
            });
        } else if term.head() == pattern.head() {
            pending.extend(below(depth + 1, &term, pattern));
        } else {
            return None;
        }
    }
    Some(found)
}

impl DemandStrategy {
    pub(super) fn decide(&self, goal: &Goal, call: &Term) -> Decision {
        let program = goal.program();
        // Step 1.
        let rules = parts::defining_rules(program, call).iter();
        let mut remaining: Vec<(u32, Vec<Unmet>)> = rules
            .filter_map(|&rule| {
                Some((
                    rule,
                    unmet(goal, call, &program.rules()[rule as usize].left)?,
                ))
            })
            .collect();
        // Step 2. Without it, a rule that matches demands nothing, so Step 3 leaves the choice to all that remain.
        if self.as_printed && remaining.iter().any(|(_, unmet)| unmet.is_empty()) {
            remaining.retain(|(_, unmet)| unmet.is_empty());
        }
        // Step 3. A variable that nothing produces is in head normal form.
        let is_demanded = |place: &&Unmet| {
            remaining
                .iter()
                .all(|(_, own)| own.iter().any(|it| it.path == place.path))
        };
        let evaluate = |place: &Unmet| match place.term.variable() {
            Some(x) => producer(goal, x).map(|_| Decision::Await(x)),
            None => Some(Decision::Share(place.path[0] as usize)),
        };
        let decision = remaining
            .first()
            .and_then(|(_, first)| first.iter().filter(is_demanded).find_map(evaluate));
        decision
            .unwrap_or_else(|| Decision::Narrow(remaining.iter().map(|(rule, _)| *rule).collect()))
    }

    /// Step 4: follows the demand from a statement to one that waits for nothing.
    pub(super) fn select(&self, clnc: &Clnc, goal: &Goal) -> Option<EquationId> {
        let mut statement = clnc.by_demand(goal)?;
        let mut demanded = None;
        loop {
            let (a, b) = goal.sides(statement);
            let is_needed = |x| Some(x) == demanded || clnc.is_in_dvar(goal, x);
            let call = if goal.equation(statement).sign.is_strict() {
                [&a, &b].into_iter().find(|side| side.is_call())
            } else if a.is_call() && b.variable().is_none_or(is_needed) {
                Some(&a)
            } else {
                None
            };
            let Some(Decision::Await(x)) = call.map(|call| self.decide(goal, call)) else {
                break;
            };
            statement = producer(goal, x)?;
            demanded = Some(x);
        }
        self.demanded.set(demanded);
        Some(statement)
    }

    /// Whether the selected statement is selected for the sake of this variable.
    pub(super) fn demands(&self, x: VariableId) -> bool {
        self.demanded.get() == Some(x)
    }
}
