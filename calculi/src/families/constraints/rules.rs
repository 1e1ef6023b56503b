//! The rules for an equation, which CLCNC (Marin 2000, §6.3.2) and LNCP (§7.2.3) share. `≅` is any relation.

use narrowcert_driver::Walk;
use narrowcert_kernel::{Head, TypeId, VariableId};

use super::store::Solvers;
use super::theory::is_external;
use super::{Change, Constrained, Member};
use crate::families::REDUCES;
use crate::parts::{self, lifted, patterns};
use crate::{
    Attempt, Equation, Evidence, Fold, FoldError, Goal, Inference, Rule, Side, Step, Term, justify,
    require,
};

type Built = Result<Evidence, FoldError>;

pub(super) const PATTERNS: &str =
    "[i] takes any flexible term, where as printed it takes only patterns";
pub(super) const BELOW: &str =
    "[va] also takes a call from below a variable or a constructor on the other side";

pub(super) const AS_WRITTEN: &str = "[fp] passes a function as it is written, where as printed the \
    solvers may replace it by one that differs at a call";

/// Failure, which only LNCP has. Its tables and its rules for the store say when.
pub(super) static F: Rule = Rule {
    inference: Inference::new(
        "[f]",
        "fail on s ≫ f(t̄) for a defined f, on different constructors, on a store with a defined symbol, and on false",
        justify::failure,
    )
    .redundant("it only ends a branch that has no answer"),
    apply: |_, at, _, _| at.fail(),
};

/// Decomposition.
pub(super) static D: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[d]",
        "λx̄. g(s₁, …, sₙ) ≅ λx̄. g(t₁, …, tₙ) ⇒ λx̄. s₁ ≅ λx̄. t₁, …, λx̄. sₙ ≅ λx̄. tₙ, if g is not external, and defined only for ≈ and ▷",
        justify::congruence,
    ),
    apply: |_, at, s, t| {
        require(s.variable().is_none() && !is_external(at.program, s))?;
        require(!(s.is_call() && at.equation.sign.is_strict()))?;
        parts::decompose(at, s, t)
    },
};

/// Deletion.
pub(super) static DEL: Rule<Constrained> = Rule {
    inference: Inference::new("[del]", "t ≈ t ⇒ □, and t ▷ t ⇒ □", justify::reflexivity)
        .redundant("[d] takes rigid terms, and a flexible pair may stay"),
    apply: |_, at, s, t| {
        require(!at.equation.sign.is_strict() && at.store.equal(s, t))?;
        at.remove()
    },
};

/// Outermost narrowing at a call. Here and below, a side that the rule does not look into stays as it was made, which lets
/// [`tidied`](super::theory::tidied) give its variables simpler values.
pub(super) static ON: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[on]",
        "λx̄. f(s̄) ≅ λx̄. t ⇒ λx̄. s̄ ▷ λx̄. l̄, G, λx̄. r ≅ λx̄. t, for an x̄-lifted rule f(l̄) → r ⇐ G",
        narrowing,
    ),
    apply: |calculus, at, call, _| {
        require(at.may_rewrite())?;
        let (_, t) = at.unresolved();
        lifted::narrow(calculus, at, call, t)
    },
};

pub(super) fn narrowing(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let premises = fold.flattened(premises);
    justify::narrowing(fold, step, &premises)
}

/// Imitation. That of a defined symbol is a guess.
pub(super) static I: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[i]",
        "λx̄. f(s₁, …, sₙ) ≅ λx̄. X(t̄) ⇒ λx̄. s₁ ≅ λx̄. X₁(t̄), …, λx̄. sₙ ≅ λx̄. Xₙ(t̄) by {X ↦ λȳ. f(X₁(ȳ), …, Xₙ(ȳ))}, if f is not external",
        justify::congruence,
    ),
    apply: |calculus, at, flex, rigid| {
        require(!is_external(at.program, rigid))?;
        if calculus.as_printed {
            require(at.store.pattern_arguments(flex).is_some())?;
        } else {
            require(!(rigid.is_call() && at.equation.sign.is_strict()))?;
        }
        let step = parts::imitation(at, flex, rigid, 0)?;
        at.offer(step.guessing(rigid.is_call()))
    },
};

/// Projection.
pub(super) static P: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[p]",
        "λx̄. X(s̄) ≅ λx̄. t ⇒ λx̄. sᵢ(H̄(s̄)) ≅ λx̄. t by {X ↦ λȳ. yᵢ(H̄(ȳ))}, if t is rigid",
        projection,
    ),
    apply: |calculus, at, flex, rigid| {
        require(rigid.variable().is_none())?;
        if calculus.member == Member::Clcnc {
            return parts::project(at, flex, at.unresolved().1);
        }
        if !calculus.as_printed {
            return parts::project(at, flex, rigid);
        }
        // As LNCP prints it, the rule concludes `true`.
        let x = flex.variable()?;
        for head in parts::projections(at.goal, x) {
            let mut step = at.draft();
            step.bind_partially(x, head);
            at.offer(step);
        }
        Some(())
    },
};

/// Where the rule leaves no equation, the sides would have to be the same.
fn projection(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    if premises.is_empty() {
        justify::reflexivity(fold, step, premises)
    } else {
        justify::identity(fold, step, premises)
    }
}

/// Variable abstraction, of the leftmost outermost alien. The others have their turn later, so there is no choice to make.
pub(super) static VA: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[va]",
        "λx̄. s[u] ≅ λx̄. t ⇒ λx̄. s[X(ȳ)] ≅ λx̄. t, λȳ. u ▷ λȳ. X(ȳ), for an alien u below an external symbol",
        abstraction,
    ),
    apply: |calculus, at, s, _| {
        let alien = calculus.alien(at, s)?;
        let sort = at.program.sort_of(at.store, alien.term.head());
        let mut step = at.draft();
        let x = step.fresh(
            &[at.equation.binders(), &alien.binders].concat(),
            sort,
            None,
        );
        step.at(&alien.path);
        let (s, t) = at.unresolved();
        let abstracted = s.replaced(&alien.path, x.clone(), |term| at.store.root(term));
        step.add(at.child(&abstracted, t));
        // On the right of an oriented equation, it is the variable that reduces to the alien.
        let side = if at.equation.sign.is_oriented() {
            at.side
        } else {
            Side::Left
        };
        let (from, to) = side.first((
            alien.term.abstracted(&alien.binders),
            x.abstracted(&alien.binders),
        ));
        step.add(at.equation.child(&from, &REDUCES, &to));
        at.offer(step)
    },
};

/// `s[u] →* s[X] R t`; on the right of an oriented equation, `s →* t[X] →* t[u]`. This is why the second equation
/// is `▷` whatever the first is: joining is not transitive.
fn abstraction(fold: &mut Fold<'_>, step: &Step, premises: &[Evidence]) -> Built {
    let missing = FoldError("a premise of [va] is missing");
    let &[rest, alien] = premises else {
        return Err(missing);
    };
    let abstracted = step.equations().next().ok_or(missing.clone())?;
    let passing = step.equations().nth(1).ok_or(missing)?;
    let side = step.side().of((&abstracted.left, &abstracted.right));
    let context = super::copies::in_copies(fold, side, step.path(), passing, alien)?;
    if step.side() == Side::Right && fold.selected().sign.is_oriented() {
        fold.transitivity(rest, context)
    } else {
        fold.then(step.side(), context, rest)
    }
}

/// A proper subterm that the solvers cannot take.
struct Alien {
    term: Term,
    path: Vec<u32>,
    /// The abstractions between the side and the subterm.
    binders: Vec<TypeId>,
}

impl Constrained {
    fn alien(&self, at: &Attempt<'_, '_>, side: &Term) -> Option<Alien> {
        if !is_external(at.program, side) {
            // The repair `BELOW`.
            require(!self.as_printed && !side.is_call())?;
            return find_below(at.goal, side, Term::is_call);
        }
        match self.member {
            Member::Clcnc => find_below(at.goal, side, |term| {
                term.symbol().is_some() && !is_external(at.program, term)
            }),
            // LNCP propagates what is a constraint, so its aliens are the calls that keep an equation from being one.
            Member::Lncp => find_below(at.goal, side, Term::is_call),
        }
    }
}

/// The leftmost outermost proper subterm that passes a test.
fn find_below(goal: &Goal, side: &Term, is_alien: impl Fn(&Term) -> bool) -> Option<Alien> {
    let walk = Walk::new();
    // The terms on the way down, each with the number of its arguments that have been looked at.
    let mut above = vec![(side.clone(), 0_u32)];
    while let Some((parent, looked_at)) = above.last_mut() {
        let Some(argument) = parent.arguments().get(*looked_at as usize) else {
            above.pop();
            continue;
        };
        *looked_at += 1;
        let is_new = walk.enters(argument);
        let term = goal.store().root(argument);
        if is_alien(&term) {
            let mut alien = Alien {
                term,
                path: Vec::new(),
                binders: Vec::new(),
            };
            for (parent, looked_at) in above {
                alien.path.push(looked_at - 1);
                if let Head::Lambda(ty) = parent.head() {
                    alien.binders.push(ty);
                }
            }
            return Some(alien);
        }
        if is_new {
            above.push((term, 0));
        }
    }
    None
}

/// Two patterns. A strict pair holds because a variable is a value. As printed, nothing sees to it that it stays one.
pub(super) static FF: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[ff]",
        "λx̄. X(ȳ) ≅ λx̄. Y(ȳ′) ⇒ □ by {X ↦ λȳ. Z(z̄), Y ↦ λȳ′. Z(z̄)}, where z̄ are the arguments that the sides share",
        justify::reflexivity,
    ),
    apply: |calculus, at, s, t| {
        let (mut step, value) = patterns::unify(at, s, t)?;
        if at.equation.sign.is_strict() && !calculus.as_printed {
            step.require_value(&value, 0);
        }
        step.shorten(&at.equation.left);
        step.shorten(&at.equation.right);
        at.offer(step)
    },
};

/// Constraint propagation: the equation goes into the store.
pub(super) static CP: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[cp+]",
        "⟨e | ξ⟩ ⇒ ⟨□ | ξ ∪ {e}⟩, if e has no defined symbol",
        super::store::stored,
    ),
    apply: |calculus, at, _, t| {
        require(!has_call(at.goal, at.equation))?;
        // A derivation that is replayed may have this step in place of [fp]. The kernel judges what came of it.
        let is_replay = matches!(calculus.solvers, Solvers::Recorded(_));
        require(is_replay || calculus.function_parameter(at, t).is_none())?;
        let mut step = at.draft();
        step.attach(Change::Stored);
        at.offer(step)
    },
};

/// Function passing. From the store, `X` could come back as `λt. t² + 2t + 1` for `λt. (t + 1)²`, which has other values
/// at `coin`.
pub(super) static FP: Rule<Constrained> = Rule {
    inference: Inference::new(
        "[fp]",
        "λx̄. s ▷ λx̄. X(x̄) ⇒ □ by {X ↦ λx̄. s}, in place of [cp+], if x̄ is not empty and a rule applies a variable to a term",
        justify::reflexivity,
    ),
    apply: |calculus, at, _, parameter| {
        let x = calculus.function_parameter(at, parameter)?;
        require(!has_call(at.goal, at.equation))?;
        let mut step = at.draft();
        step.bind(x, at.equation.left.abstracted(at.equation.binders()));
        at.offer(step)
    },
};

impl Constrained {
    /// The `X` of `λx̄. s ▷ λx̄. X(x̄)`, if `[fp]` is to bind it.
    fn function_parameter(&self, at: &Attempt<'_, '_>, parameter: &Term) -> Option<VariableId> {
        let Equation { left, sign, .. } = at.equation;
        let binders = at.equation.binders();
        require(self.passes_functions && sign.is_oriented() && !sign.is_strict())?;
        let x = parameter.variable()?;
        require(!binders.is_empty() && parameter.passes_on(binders.len()))?;
        require(!at.store.occurs(x, left))?;
        // A variable that a strict equation or the solvers have seen must get a function that has values, which only the
        // theory can tell.
        require(!at.store.must_stay_value(x) && !self.is_constrained(at.goal, parameter))?;
        Some(x)
    }
}

pub(super) fn has_call(goal: &Goal, equation: &Equation) -> bool {
    goal.store().has_call(&equation.left) || goal.store().has_call(&equation.right)
}
