//! Plain innermost rewriting, which is ours. It is no narrowing calculus and claims nothing: `auto` takes it for a
//! ground goal that it solves at once, where a lazy calculus would lose its way among the rules.

use narrowcert_kernel::{Head, Logic, Operator};

use crate::Side::Left;
use crate::families::{JOINS, Published, REDUCES};
use crate::{
    Attempt, Description, Draft, Evidence, Fold, FoldError, Inference, Rule, Rules, Selecting,
    Side, Sign, Step, Steps, Term, justify, parts, require,
};

pub(in crate::families) static REWRITE: Published = Published {
    description: &{
        let mut it = Description::new(
            "rewrite",
            "plain innermost rewriting, for ground goals",
            "ours",
            Logic::Rewriting,
            &[&T.inference, &D.inference, &R.inference, &U.inference],
        );
        it.operators = &[Operator::Equal, Operator::Reduces];
        it.selecting = Selecting::Fixed;
        it
    },
    rules: |_, _| Ok(Box::new(Rewrite)),
};

/// A shared term can have more calls than could ever be visited, so a step looks at this many positions at most.
const POSITIONS: usize = 100_000;
/// At so many calls, an equation of the goal is tested for being one step from solved.
const LOOKAHEAD: usize = 256;

/// Removal of a trivial equation.
static T: Rule = Rule {
    inference: Inference::new("[t]", "s ≈ s ⇒ □", justify::reflexivity),
    apply: |_, at, s, t| {
        require(at.store.equal(s, t))?;
        at.remove()
    },
};

/// Decomposition.
static D: Rule = Rule {
    inference: Inference::new(
        "[d]",
        "c(s₁, …, sₙ) ≈ c(t₁, …, tₙ) ⇒ s₁ ≈ t₁, …, sₙ ≈ tₙ, for a constructor c",
        justify::congruence,
    ),
    apply: |_, at, s, t| {
        require(!s.is_call())?;
        parts::decompose(at, s, t)
    },
};

/// Rewriting, by a step that solves the equation, or else at the leftmost innermost call that a rule matches.
static R: Rule = Rule {
    inference: Inference::new(
        "[r]",
        "s ≃ t ⇒ cσ, s[rσ]ₚ ≃ t, if s|ₚ = lσ for a rule l → r ⇐ c",
        replacement,
    ),
    apply: |_, at, s, t| {
        require(at.may_rewrite())?;
        let s = at.store.resolve(s);
        let is_of_goal = at.selected.0 < at.program.goal().len() as u32;
        if is_of_goal && let Some(step) = solving_step(at, &s, t) {
            return at.offer(step);
        }
        let mut calls = Calls::of(&s);
        let before = at.offered();
        while at.offered() == before {
            let call = calls.next()?;
            for &rule in parts::defining_rules(at.program, &call) {
                let Some((step, _)) = rewrite_step(at, &s, &calls.path, &call, rule, t) else {
                    continue;
                };
                at.offer(step);
                if at.program.rules()[rule as usize].conditions.is_empty() {
                    break;
                }
            }
        }
        Some(())
    },
};

/// Unification, which gives the extra variables of a condition their values.
static U: Rule = Rule {
    inference: Inference::new("[u]", "s ≈ t ⇒ □ by θ = mgu(s, t)", justify::reflexivity),
    apply: |_, at, s, t| {
        let mut step = at.draft();
        for (x, value) in at.store.unifier(s, t)? {
            step.bind(x, value);
        }
        at.offer(step)
    },
};

/// The step by a rule at a call of `s`, if it matches, and what becomes of `s`.
fn rewrite_step<'a>(
    at: &Attempt<'_, 'a>,
    s: &Term,
    path: &[u32],
    call: &Term,
    rule: u32,
    t: &Term,
) -> Option<(Draft<'a>, Term)> {
    let mut step = at.draft();
    let (l, r, conditions) = step.variant(rule);
    for (x, value) in at.store.unifier(call, &l)? {
        // Only the variables of the variant are bound.
        require(x.index() >= at.store.variable_count())?;
        step.bind(x, value);
    }
    step.at(path);
    for condition in conditions {
        let sign = Rewrite.sign(condition.operator);
        step.add(at.equation.child(&condition.left, sign, &condition.right));
    }
    let result = s.replaced(path, r, Term::clone);
    step.add(at.child(&result, t));
    Some((step, result))
}

/// A step without conditions that turns `s` into `t`.
fn solving_step<'a>(at: &Attempt<'_, 'a>, s: &Term, t: &Term) -> Option<Draft<'a>> {
    let mut calls = Calls::of(s);
    for _ in 0..LOOKAHEAD {
        let call = calls.next()?;
        for &rule in parts::defining_rules(at.program, &call) {
            if at.program.rules()[rule as usize].conditions.is_empty()
                && let Some((step, result)) = rewrite_step(at, s, &calls.path, &call, rule, t)
                && let Some(needed) = at.store.unifier(t, &result)
                && needed.iter().all(|(x, value)| {
                    let given = step.root(&Term::new(Head::Variable(*x), []));
                    given.variable().is_none() && at.store.equal(&given, value)
                })
            {
                return Some(step);
            }
        }
    }
    None
}

/// The calls of a term, from left to right, each after those in its arguments.
struct Calls {
    /// The terms on the way down, each with the number of its arguments that have been entered.
    open: Vec<(Term, usize)>,
    /// The position of the call that was given last.
    path: Vec<u32>,
    visited: usize,
}

impl Calls {
    fn of(term: &Term) -> Calls {
        Calls {
            open: vec![(term.clone(), 0)],
            path: Vec::new(),
            visited: 0,
        }
    }

    fn next(&mut self) -> Option<Term> {
        while self.visited < POSITIONS {
            self.visited += 1;
            let depth = self.open.len().checked_sub(1)?;
            self.path.truncate(depth);
            let (term, entered) = &mut self.open[depth];
            let Some(argument) = term.arguments().get(*entered).cloned() else {
                let (term, _) = self.open.pop()?;
                if term.is_call() {
                    return Some(term);
                }
                continue;
            };
            *entered += 1;
            if argument.has_call() {
                self.path.push(*entered as u32 - 1);
                self.open.push((argument, 0));
            }
        }
        None
    }
}

/// `s = s[lσ]ₚ → s[rσ]ₚ ≃ t`.
fn replacement(
    fold: &mut Fold<'_>,
    step: &Step,
    premises: &[Evidence],
) -> Result<Evidence, FoldError> {
    let Some((&rest, conditions)) = premises.split_last() else {
        return Err(FoldError("a premise of [r] is missing"));
    };
    let fact = fold.fact()?;
    let rewrite = fold.rewrite(justify::variant(step)?, conditions)?;
    let first = fold.in_context(
        step.side().of((fact.left, fact.right)),
        step.path(),
        rewrite,
    )?;
    fold.then(step.side(), first, rest)
}

struct Rewrite;

impl Rules for Rewrite {
    fn sign(&self, operator: Operator) -> &'static Sign {
        match operator {
            Operator::Reduces => &REDUCES,
            _ => &JOINS,
        }
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let cell = [
            (&T, Left),
            (&D, Left),
            (&R, Left),
            (&R, Side::Right),
            (&U, Left),
        ];
        steps.try_first(&cell, &());
    }
}
