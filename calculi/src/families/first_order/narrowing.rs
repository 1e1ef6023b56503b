//! Paramodulation and NC, narrowing by unification at any position (Marin 2000, §2.4.1).

use narrowcert_kernel::{Fact, Logic, Operator, Relation};
use rustc_hash::FxHashMap;

use crate::Side::{Left, Right};
use crate::families::{CONVERTS, JOINS, Prepared, Published};
use crate::{
    Applied, Attempt, Completeness, Description, Evidence, Fold, FoldError, Inference, Program,
    Property, Refusal, Rule, Rules, Selecting, Side, Sign, Solutions, Step, Steps, Term, justify,
};

const SOURCE: &str = "Marin 2000, §2.4.1";
const CLAIM: Completeness = Completeness {
    solutions: Solutions::Normalised,
    needs: &[Property::Confluent],
    source: SOURCE,
};

pub(super) static NC: Published = Published {
    description: &{
        let mut it = Description::new(
            "nc",
            "narrowing at every non-variable position",
            SOURCE,
            Logic::Rewriting,
            &[&U.inference, &N.inference],
        );
        it.requires = &[Property::Unconditional];
        it.completeness = Some(CLAIM);
        it.selecting = Selecting::Any;
        it
    },
    rules: |program, _| prepare(program, false),
};

/// The thesis claims all unifiers. That takes the functional reflexive axioms, which it does not have, so the
/// claim here is that of NC, whose steps paramodulation includes.
pub(super) static PARAMOD: Published = Published {
    description: &{
        let mut it = Description::new(
            "paramod",
            "paramodulation; on ground goals, demodulation",
            SOURCE,
            Logic::Conversion,
            &[&U.inference, &PM.inference],
        );
        it.requires = &[Property::Unconditional];
        it.completeness = Some(CLAIM);
        it.selecting = Selecting::Any;
        it
    },
    rules: |program, _| prepare(program, true),
};

/// Both calculi try every position of a term, so their goals must be small even as trees.
const POSITIONS: usize = 2000;

/// A rule that copies a variable can double the positions at each step, so only this many steps from a goal are listed.
const WIDTH: usize = 10_000;

fn prepare(program: &Program, is_paramodulation: bool) -> Prepared {
    let problem = program.problem();
    let mut sides = problem
        .goal
        .iter()
        .flat_map(|equation| [equation.left, equation.right]);
    if sides
        .any(|side| narrowcert_syntax::tree_size(&problem.terms, side, POSITIONS + 1) > POSITIONS)
    {
        return Err(Refusal::new(
            format!("a side of the goal has more than {POSITIONS} positions to narrow at"),
            [],
        ));
    }
    Ok(Box::new(Narrowing { is_paramodulation }))
}

/// Unification.
static U: Rule = Rule {
    inference: Inference::new("[u]", "s ≈ t ⇒ □ by θ = mgu(s, t)", justify::reflexivity),
    apply: |_, at, s, t| {
        let unifier = at.store.unifier(s, t)?;
        let mut step = at.draft();
        for (x, value) in unifier {
            step.bind(x, value);
        }
        at.offer(step)
    },
};

/// Narrowing: at a call, with a rule from left to right.
static N: Rule = Rule {
    inference: Inference::new(
        "[n]",
        "s ≃ t ⇒ s[r]ₚ ≃ t by θ = mgu(s|ₚ, l), for a rule l → r and s|ₚ ∉ V",
        replacement,
    ),
    apply: |_, at, s, t| {
        let may_hold_call = |term: &Term| term.has_call() || !term.is_ground();
        at_each_position(at, s, may_hold_call, |at, position| {
            if position.subterm.is_call() {
                replace(at, position, t, &[Left]);
            }
        })
    },
};

/// Paramodulation: at any position, with a rule in either direction.
static PM: Rule = Rule {
    inference: Inference::new(
        "[pm]",
        "s ≃ t ⇒ s[r]ₚ ≃ t by θ = mgu(s|ₚ, l), for an equation l ≃ r",
        replacement,
    ),
    apply: |_, at, s, t| {
        at_each_position(
            at,
            s,
            |_| true,
            |at, position| replace(at, position, t, &Side::BOTH),
        )
    },
};

/// `s = s[l]ₚ → s[r]ₚ ≃ t`, where `[pm]` may have used the rule from right to left.
fn replacement(
    fold: &mut Fold<'_>,
    step: &Step,
    premises: &[Evidence],
) -> Result<Evidence, FoldError> {
    let fact = fold.fact()?;
    let (s, _) = step.side().first((fact.left, fact.right));
    let mut rewrite = fold.rewrite(justify::variant(step)?, &[])?;
    let Fact { left, right, .. } = fold.shown(rewrite)?;
    let at = step.path().iter().try_fold(s, |term, &position| {
        fold.parts(term).1.get(position as usize).copied()
    });
    if at != Some(left) {
        rewrite = fold.fit(
            rewrite,
            Fact {
                left: right,
                relation: Relation::Converts,
                right: left,
            },
        )?;
    }
    let first = fold.in_context(s, step.path(), rewrite)?;
    let rest = justify::identity(fold, step, premises)?;
    fold.then(step.side(), first, rest)
}

struct Narrowing {
    is_paramodulation: bool,
}

impl Rules for Narrowing {
    fn sign(&self, _: Operator) -> &'static Sign {
        if self.is_paramodulation {
            &CONVERTS
        } else {
            &JOINS
        }
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let replacing = if self.is_paramodulation { &PM } else { &N };
        steps.try_all(&[(&U, Left), (replacing, Left), (replacing, Right)], &());
    }
}

/// A position `p` in a side `s`.
struct Occurrence<'a> {
    side: &'a Term,
    path: &'a [u32],
    /// `s|ₚ`.
    subterm: &'a Term,
}

/// Offers a step for each program rule, and each of its sides in `starts`, that unifies with the subterm.
fn replace(at: &mut Attempt<'_, '_>, position: &Occurrence<'_>, t: &Term, starts: &[Side]) {
    let Occurrence {
        side,
        path,
        subterm,
    } = *position;
    let sort = at.program.sort_of(at.store, subterm.head());
    for (rule, template) in (0..).zip(at.program.rules()) {
        if at.program.sort_of(at.store, template.left.head()) != sort {
            continue;
        }
        for &start in starts {
            let from = start.of((&template.left, &template.right));
            let has_clash = from.head() != subterm.head()
                && from.variable().is_none()
                && subterm.variable().is_none();
            if has_clash {
                continue;
            }
            // A step against a rule's direction, or into a variable, is one that narrowing does without.
            let mut step = at
                .draft()
                .guessing(start == Right || subterm.variable().is_some());
            let (l, r, _) = step.variant(rule);
            let (from, to) = start.first((l, r));
            let Some(unifier) = at.store.unifier(subterm, &from) else {
                continue;
            };
            for (x, value) in unifier {
                step.bind(x, value);
            }
            step.at(path);
            let replaced = side.replaced(path, to, |term| at.store.root(term));
            step.add(at.child(&replaced, t));
            at.offer(step);
        }
    }
}

/// What is left to do in a walk over the positions of a term.
enum Visit {
    Enter {
        subterm: Term,
        /// The length of its parent's path.
        depth: usize,
        /// Which argument of its parent it is.
        argument: Option<u32>,
    },
    /// The subterm's arguments are done. So many steps were `offered` before it.
    Leave { subterm: Term, offered: usize },
}

/// Calls `offer` at each position of a side, from the outside in, going below the subterms that pass `is_open`.
fn at_each_position(
    at: &mut Attempt<'_, '_>,
    side: &Term,
    is_open: impl Fn(&Term) -> bool,
    offer: impl Fn(&mut Attempt<'_, '_>, &Occurrence<'_>),
) -> Applied {
    // The subterms with no step in them, kept so that their addresses stay theirs.
    let mut barren = FxHashMap::default();
    let mut path = Vec::new();
    let mut pending = vec![Visit::Enter {
        subterm: side.clone(),
        depth: 0,
        argument: None,
    }];
    while let Some(visit) = pending.pop() {
        match visit {
            Visit::Leave { subterm, offered } => {
                if at.offered() == offered {
                    barren.insert(subterm.address(), subterm);
                }
            }
            Visit::Enter { subterm, .. } if barren.contains_key(&subterm.address()) => {}
            Visit::Enter { .. } if at.offered() >= WIDTH => {
                at.leave_out_the_rest();
                break;
            }
            Visit::Enter {
                subterm,
                depth,
                argument,
            } => {
                path.truncate(depth);
                path.extend(argument);
                if !subterm.arguments().is_empty() {
                    pending.push(Visit::Leave {
                        subterm: subterm.clone(),
                        offered: at.offered(),
                    });
                }
                offer(
                    at,
                    &Occurrence {
                        side,
                        path: &path,
                        subterm: &subterm,
                    },
                );
                if is_open(&subterm) {
                    for (i, below) in subterm.arguments().iter().enumerate().rev() {
                        pending.push(Visit::Enter {
                            subterm: at.store.root(below),
                            depth: path.len(),
                            argument: Some(i as u32),
                        });
                    }
                }
            }
        }
    }
    Some(())
}
