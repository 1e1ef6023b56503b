//! The two ways to prune NCA and NCA_s that Nakahara, Middeldorp and Ida 1995 propose in §8.

use narrowcert_kernel::{SymbolId, Type, TypeId, VariableId};
use narrowcert_syntax::SimpleTypes;

use crate::parts::spines::Spine;
use crate::{
    EquationId, Extension, Goal, Inference, Options, Program, Property, Refusal, Rule, Solutions,
    Store, Term, justify, require,
};

pub(super) const EXTENSIONS: &[Extension] = &[
    Extension {
        name: "types",
        about: "[onv] and [onvs] bind a variable only to a term of its simple type",
        covers: None,
    },
    Extension {
        name: "failure",
        about: "in a constructor system, [f] fails as soon as a new equation has a clash of constructors",
        covers: Some(Solutions::Normalised),
    },
];

/// Failure, with `--with failure`.
pub(super) static F: Rule<Pruning> = Rule {
    inference: Inference::new(
        "[f]",
        "E, C[c s₁ … sₙ] ≈ C[d t₁ … tₘ], E′ ⇒ fail, for constructors c ≠ d or n ≠ m",
        justify::failure,
    ),
    apply: |pruning, at, _, _| {
        require(pruning.sees_clash(at.goal))?;
        at.fail()
    },
};

pub(super) struct Pruning {
    types: Option<SimpleTypes>,
    fails_early: bool,
}

impl Pruning {
    pub(super) fn new(program: &Program, options: &Options) -> Result<Pruning, Refusal> {
        let fails_early = options.has("failure");
        if fails_early {
            Property::ConstructorBased.check(program)?;
        }
        Ok(Pruning {
            types: options
                .simple_types
                .clone()
                .filter(|_| options.has("types")),
            fails_early,
        })
    }

    /// Whether `f` with `given` arguments may have the type of `x`. A variable that imitation made has any type.
    pub(super) fn fits(&self, store: &Store, x: VariableId, f: SymbolId, given: usize) -> bool {
        let (Some(types), Some(namesake)) = (&self.types, store.namesake(x)) else {
            return true;
        };
        let result = |ty: TypeId, _| {
            if let Type::Arrow(_, to) = types.types[ty.index()] {
                Some(to)
            } else {
                None
            }
        };
        (0..given).try_fold(types.symbols[f.index()], result)
            == Some(types.variables[namesake.index()])
    }

    /// Whether an equation that the last step made has a clash, however far to the right it waits.
    fn sees_clash(&self, goal: &Goal) -> bool {
        let Some(last) = goal.derivation().next_back().filter(|_| self.fails_early) else {
            return false;
        };
        let mut new = goal
            .children(last.selected())
            .map(|id| goal.equation(EquationId(id)));
        new.any(|equation| clash(goal, &equation.left, &equation.right))
    }
}

/// How many pairs of subterms are searched for a clash, so that a step costs no more on large terms.
const REACH: usize = 32;

fn clash(goal: &Goal, s: &Term, t: &Term) -> bool {
    let is_rigid = |t: &Spine| {
        t.head
            .symbol()
            .is_some_and(|f| !t.head.is_call() || t.arguments.len() < goal.program().arity(f))
    };
    let mut pending = vec![(s.clone(), t.clone())];
    for _ in 0..REACH {
        let Some((s, t)) = pending.pop() else { break };
        let s = Spine::of(goal.store(), &s);
        let t = Spine::of(goal.store(), &t);
        if is_rigid(&s) && is_rigid(&t) {
            if s.head.head() != t.head.head() || s.arguments.len() != t.arguments.len() {
                return true;
            }
            pending.extend(s.arguments.into_iter().zip(t.arguments));
        }
    }
    false
}
