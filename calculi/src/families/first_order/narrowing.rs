//! Paramodulation and NC, narrowing by unification at any position (Marin 2000, §2.4.1).

use narrowcert_kernel::{Fact, Logic, Operator, Relation};
use rustc_hash::FxHashMap;

use crate::families::{CONVERTS, JOINS, Prepared, Published};
use crate::{
    Completeness, Description, Evidence, Fold, FoldError, Inference, Program, Property, Refusal,
    Rules, Selecting, Side, Sign, Solutions, Step, Steps, Term, justify,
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
            &[&U, &N],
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
            &[&U, &PM],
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

static U: Inference = Inference::new("[u]", "s ≈ t ⇒ □ by θ = mgu(s, t)", justify::reflexivity);

static N: Inference = Inference::new(
    "[n]",
    "s ≃ t ⇒ s[r]ₚ ≃ t by θ = mgu(s|ₚ, l), for a rule l → r and s|ₚ ∉ V",
    replacement,
);

static PM: Inference = Inference::new(
    "[pm]",
    "s ≃ t ⇒ s[r]ₚ ≃ t by θ = mgu(s|ₚ, l), for an equation l ≃ r",
    replacement,
);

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
    let (first, rest) = (
        fold.in_context(s, step.path(), rewrite)?,
        justify::identity(fold, step, premises)?,
    );
    fold.then(step.side(), first, rest)
}

struct Narrowing {
    is_paramodulation: bool,
}

impl Narrowing {
    fn replace_at(
        &self,
        steps: &mut Steps<'_>,
        side: Side,
        (s, t): (&Term, &Term),
        path: &[u32],
        at: &Term,
    ) {
        let (program, store) = (steps.goal.program(), steps.goal.store());
        let (inference, directions) = if self.is_paramodulation {
            (&PM, &Side::BOTH[..])
        } else {
            (&N, &[Side::Left][..])
        };
        for (rule, template) in (0..).zip(program.rules()) {
            for direction in directions {
                let (from, _) = direction.first((&template.left, &template.right));
                let same_sort = program.sort_of(store, at.head())
                    == program.sort_of(store, template.left.head());
                if !same_sort
                    || (from.head() != at.head() && from.variable().or(at.variable()).is_none())
                {
                    continue;
                }
                // A step against a rule's direction, or into a variable, is one that narrowing does without.
                let guesses = *direction == Side::Right || at.variable().is_some();
                let mut step = steps.draft(inference).on(side).guessing(guesses);
                let (l, r, _) = step.variant(rule);
                let (from, to) = direction.first((l, r));
                let Some(unifier) = store.unifier(at, &from) else {
                    continue;
                };
                unifier
                    .into_iter()
                    .for_each(|(x, value)| step.bind(x, value));
                step.at(path);
                step.add(steps.equation.child_from(
                    side,
                    &s.replaced(path, to, |t| store.root(t)),
                    t,
                ));
                steps.offer(step);
            }
        }
    }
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
        let ((s, t), store) = (steps.sides(), steps.goal.store());
        if let Some(unifier) = store.unifier(&s, &t) {
            let mut step = steps.draft(&U);
            unifier
                .into_iter()
                .for_each(|(x, value)| step.bind(x, value));
            steps.offer(step);
        }
        // The subterms with no step in them, kept so that their addresses stay theirs.
        let mut barren = FxHashMap::default();
        for side in Side::BOTH {
            let sides = side.first((&s, &t));
            let (mut pending, mut path) =
                (vec![Visit::Enter(sides.0.clone(), 0, None)], Vec::new());
            while let Some(visit) = pending.pop() {
                let (at, depth, position) = match visit {
                    Visit::Enter(at, ..) if barren.contains_key(&at.address()) => continue,
                    Visit::Enter(at, depth, position) => (at, depth, position),
                    Visit::Leave(at, before) => {
                        barren.extend((steps.count() == before).then(|| (at.address(), at)));
                        continue;
                    }
                };
                if steps.count() >= WIDTH {
                    return steps.leave_out_the_rest();
                }
                path.truncate(depth);
                path.extend(position);
                if !at.arguments().is_empty() {
                    pending.push(Visit::Leave(at.clone(), steps.count()));
                }
                if self.is_paramodulation || at.is_call() {
                    self.replace_at(steps, side, sides, &path, &at);
                }
                if self.is_paramodulation || at.has_call() || !at.is_ground() {
                    let below = at.arguments().iter().enumerate().rev();
                    pending.extend(
                        below.map(|(i, t)| Visit::Enter(store.root(t), path.len(), Some(i as u32))),
                    );
                }
            }
        }
    }
}

/// What is left to do in a walk over the positions of a term.
enum Visit {
    /// A subterm, with the length of its parent's path and its own position there.
    Enter(Term, usize, Option<u32>),
    /// A subterm whose arguments are done, with the number of steps there were before it.
    Leave(Term, usize),
}
