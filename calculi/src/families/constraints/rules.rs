//! The rules for an equation, which CLCNC (Marin 2000, §6.3.2) and LNCP (§7.2.3) share. `≅` is any relation.

use narrowcert_kernel::{Head, TypeId};

use super::store::Solvers;
use super::theory::is_external;
use super::{Change, Constrained};
use crate::families::REDUCES;
use crate::families::higher_order::Narrowing;
use crate::families::higher_order::unification::{imitate, unify_patterns};
use crate::{
    Equation, Evidence, Fold, FoldError, Goal, Inference, Program, Side, Step, Steps, Store, Term,
    justify,
};
use narrowcert_driver::Walk;

pub(super) const PATTERNS: &str =
    "[i] takes any flexible term, where as printed it takes only patterns";
pub(super) const BELOW: &str =
    "[va] also takes a call from below a variable or a constructor on the other side";

pub(super) const AS_WRITTEN: &str = "[fp] passes a function as it is written, where as printed the \
    solvers may replace it by one that differs at a call";

pub(super) static F: Inference = Inference::new(
    "[f]",
    "fail on s ≫ f(t̄) for a defined f, on different constructors, on a store with a defined symbol, and on false",
    justify::failure,
)
.redundant("it only ends a branch that has no answer");
pub(super) static D: Inference = Inference::new(
    "[d]",
    "λx̄. g(s₁, …, sₙ) ≅ λx̄. g(t₁, …, tₙ) ⇒ λx̄. s₁ ≅ λx̄. t₁, …, λx̄. sₙ ≅ λx̄. tₙ, if g is not external, and defined only for ≈ and ▷",
    justify::congruence,
);
pub(super) static DEL: Inference =
    Inference::new("[del]", "t ≈ t ⇒ □, and t ▷ t ⇒ □", justify::reflexivity)
        .redundant("[d] takes rigid terms, and a flexible pair may stay");
pub(super) static ON: Inference = Inference::new(
    "[on]",
    "λx̄. f(s̄) ≅ λx̄. t ⇒ λx̄. s̄ ▷ λx̄. l̄, G, λx̄. r ≅ λx̄. t, for an x̄-lifted rule f(l̄) → r ⇐ G",
    narrowing,
);
pub(super) static I: Inference = Inference::new(
    "[i]",
    "λx̄. f(s₁, …, sₙ) ≅ λx̄. X(t̄) ⇒ λx̄. s₁ ≅ λx̄. X₁(t̄), …, λx̄. sₙ ≅ λx̄. Xₙ(t̄) by {X ↦ λȳ. f(X₁(ȳ), …, Xₙ(ȳ))}, if f is not external",
    justify::congruence,
);
pub(super) static P: Inference = Inference::new(
    "[p]",
    "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. sᵢ(H̄(s̄)) ≅ λx̄. t by {X ↦ λȳ. yᵢ(H̄(ȳ))}, if t is rigid",
    projection,
);
pub(super) static VA: Inference = Inference::new(
    "[va]",
    "λx̄. s[u] ≅ λx̄. t ⇒ λx̄. s[X(ȳ)] ≅ λx̄. t, λȳ. u ▷ λȳ. X(ȳ), for an alien u below an external symbol",
    abstraction,
);
pub(super) static FF: Inference = Inference::new(
    "[ff]",
    "λx̄. X(ȳ) ≅ λx̄. Y(ȳ′) ⇒ □ by {X ↦ λȳ. Z(z̄), Y ↦ λȳ′. Z(z̄)}, where z̄ are the arguments that the sides share",
    justify::reflexivity,
);
pub(super) static CP: Inference = Inference::new(
    "[cp+]",
    "⟨e | ξ⟩ ⇒ ⟨□ | ξ ∪ {e}⟩, if e has no defined symbol",
    super::store::stored,
);

pub(super) static FP: Inference = Inference::new(
    "[fp]",
    "λx̄. s ▷ λx̄. X(x̄) ⇒ □ by {X ↦ λx̄. s}, in place of [cp+], if x̄ is not empty and a rule applies a variable to a term",
    justify::reflexivity,
);

type Built = Result<Evidence, FoldError>;

pub(super) fn narrowing(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let premises = fold.flattened(premises);
    justify::narrowing(fold, step, &premises)
}

/// Where the rule leaves no equation, the sides would have to be the same.
fn projection(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    if premises.is_empty() {
        justify::reflexivity(fold, step, premises)
    } else {
        justify::identity(fold, step, premises)
    }
}

/// `s[u] →* s[X] R t`; on the right of an oriented equation, `s →* t[X] →* t[u]`. This is why the second equation
/// is `▷` whatever the first is: joining is not transitive.
fn abstraction(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let (&[rest, alien], Some(abstracted), Some(passing)) =
        (premises, step.equations().next(), step.equations().nth(1))
    else {
        return Err(FoldError("a premise of [va] is missing"));
    };
    let side = step.side().first((&abstracted.left, &abstracted.right)).0;
    let context = super::copies::in_copies(fold, side, step.path(), passing, alien)?;
    if step.side() == Side::Right && fold.selected().sign.is_oriented() {
        fold.transitivity(rest, context)
    } else {
        fold.then(step.side(), context, rest)
    }
}

/// The position of the leftmost outermost proper subterm that passes a test, that subterm, and the binders above it.
fn find_below(
    goal: &Goal,
    term: &Term,
    test: impl Fn(&Term) -> bool,
) -> Option<(Vec<u32>, Term, Vec<TypeId>)> {
    let (walk, mut open) = (Walk::new(), vec![(goal.store().root(term), 0)]);
    while let Some((parent, next)) = open.last_mut() {
        let Some(argument) = parent.arguments().get(*next as usize) else {
            open.pop();
            continue;
        };
        let (is_new, found) = (walk.enters(argument), goal.store().root(argument));
        *next += 1;
        if test(&found) {
            let binder = |(term, _): &(Term, u32)| {
                if let Head::Lambda(ty) = term.head() {
                    Some(ty)
                } else {
                    None
                }
            };
            return Some((
                open.iter().map(|above| above.1 - 1).collect(),
                found,
                open.iter().filter_map(binder).collect(),
            ));
        }
        open.extend(is_new.then_some((found, 0)));
    }
    None
}

/// The sides of the selected equation as they were made, this side's first. The steps below keep them so, which lets
/// [`tidied`](super::theory::tidied) give their variables simpler values.
fn unresolved<'a>(steps: &Steps<'a>, side: Side) -> (&'a Term, &'a Term) {
    side.first((&steps.equation.left, &steps.equation.right))
}

pub(super) fn has_call(goal: &Goal, equation: &Equation) -> bool {
    goal.store().has_call(&equation.left) || goal.store().has_call(&equation.right)
}

/// Whether some rule applies a variable to anything but bound variables, as `at(F, X) -> F(X)` does.
pub(super) fn applies_functions(program: &Program) -> bool {
    let store = Store::default();
    let is_application = |term: &Term| {
        term.variable().is_some() && term.arguments().iter().any(|t| t.as_bound().is_none())
    };
    program.rules().iter().any(|rule| {
        let conditions = rule.conditions.iter().flat_map(|c| [&c.left, &c.right]);
        let mut terms = conditions.chain([&rule.right]);
        terms.any(|term| store.any(term, |part| !part.is_ground(), is_application))
    })
}

/// `[del]`.
pub(super) fn delete(steps: &mut Steps<'_>) {
    if !steps.equation.sign.is_strict()
        && steps
            .goal
            .store()
            .equal(&steps.equation.left, &steps.equation.right)
    {
        steps.remove(&DEL);
    }
}

impl Constrained {
    /// `[cp+]`, or `[fp]` in its place.
    pub(super) fn propagate(&self, steps: &mut Steps<'_>) {
        if has_call(steps.goal, steps.equation) {
            return;
        }
        // A derivation that is replayed may have either step. The kernel judges what came of it.
        let is_replay = matches!(self.solvers, Solvers::Recorded(_));
        if self.pass_function(steps) && !is_replay {
            return;
        }
        let mut step = steps.draft(&CP);
        step.attach(Change::Stored);
        steps.offer(step);
    }

    /// Offers `[fp]` on an equation without calls, and says whether it applies. From the store, `X` could
    /// come back as `λt. t² + 2t + 1` for `λt. (t + 1)²`, which has other values at `coin`.
    fn pass_function(&self, steps: &mut Steps<'_>) -> bool {
        let equation = steps.equation;
        let store = steps.goal.store();
        let binders = equation.binders();
        let is_passing = equation.sign.is_oriented() && !equation.sign.is_strict();
        if !self.passes_functions || !is_passing || binders.is_empty() {
            return false;
        }
        let parameter = store.root(&equation.right);
        let Some(variable) = parameter.variable() else {
            return false;
        };
        // A variable that a strict equation or the solvers have seen must get a function that has values,
        // which only the theory can tell.
        if !parameter.passes_on(binders.len())
            || store.must_stay_value(variable)
            || store.occurs(variable, &equation.left)
            || self.is_constrained(steps.goal, &parameter)
        {
            return false;
        }
        let mut step = steps.draft(&FP);
        step.bind(variable, equation.left.abstracted(binders));
        steps.offer(step);
        true
    }

    /// `[on]`, if this side is a call and may be rewritten.
    pub(super) fn outermost(&self, steps: &mut Steps<'_>, side: Side) {
        let (near, far) = unresolved(steps, side);
        if side == Side::Left || !steps.equation.sign.is_oriented() {
            self.narrow(steps, &ON, side, &steps.goal.store().root(near), far);
        }
    }

    /// `[i]`, with the flexible term on this side.
    pub(super) fn imitate(&self, steps: &mut Steps<'_>, side: Side, flex: &Term, rigid: &Term) {
        let is_taken = !self.as_printed || steps.goal.store().pattern_arguments(flex).is_some();
        if is_taken && !is_external(steps.goal.program(), rigid) {
            imitate(steps, &I, side, flex, rigid, 0);
        }
    }

    /// `[ff]`. A strict pair holds because a variable is a value. As printed, nothing sees to it that it stays one.
    pub(super) fn flex_flex(&self, steps: &mut Steps<'_>, s: &Term, t: &Term) {
        let Some((mut step, value)) = unify_patterns(steps, [&FF, &FF], s, t) else {
            return;
        };
        if steps.equation.sign.is_strict() && !self.as_printed {
            step.require_value(&value, 0);
        }
        step.shorten(&steps.equation.left);
        step.shorten(&steps.equation.right);
        steps.offer(step);
    }

    /// `[va]` on the leftmost outermost alien. The others have their turn later, so there is no choice to make.
    pub(super) fn abstract_alien(&self, steps: &mut Steps<'_>, is_alien: impl Fn(&Term) -> bool) {
        let (goal, equation) = (steps.goal, steps.equation);
        let alien = |side| match goal.store().root(unresolved(steps, side).0) {
            root if is_external(goal.program(), &root) => {
                Some((side, find_below(goal, &root, &is_alien)?))
            }
            root if self.as_printed || root.is_call() => None,
            root => Some((side, find_below(goal, &root, Term::is_call)?)),
        };
        let Some((side, (path, alien, inner))) = Side::BOTH.into_iter().find_map(alien) else {
            return;
        };
        let (mut step, (near, far)) = (steps.draft(&VA).on(side), unresolved(steps, side));
        let sort = goal.program().sort_of(goal.store(), alien.head());
        let variable = step.fresh(&[equation.binders(), &inner].concat(), sort, None);
        step.at(&path);
        step.add(equation.child_from(
            side,
            &near.replaced(&path, variable.clone(), |t| goal.store().root(t)),
            far,
        ));
        let towards = if equation.sign.is_oriented() {
            side
        } else {
            Side::Left
        };
        let (from, to) = towards.first((alien.abstracted(&inner), variable.abstracted(&inner)));
        step.add(equation.child(&from, &REDUCES, &to));
        steps.offer(step);
    }
}
