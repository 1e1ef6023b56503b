//! INS, inductively sequential narrowing, and IRS, which does the same by rewriting (Marin, Kutsia and Dundua 2016,
//! §3 and §4). A step of INS instantiates variables and rewrites at once. IRS stops at the first instantiation.

use std::rc::Rc;

use narrowcert_certs::Piece;
use narrowcert_kernel::{Head, Logic, Operator, Role};

use super::compile::{Compiled, CompiledRule, Meaning, Style};
use super::proof::{Rewrite, justify_move};
use super::{HOLDS, Move, is_reached};
use crate::families::{Prepared, Published};
use crate::{
    Completeness, Condition, Description, Draft, Equation, EquationId, Evidence, Extension, Fold,
    FoldError, Goal, Inference, Options, Program, Property, Rules, Selecting, Sign, Solutions,
    Steps, Term, justify,
};

const RIGHT_FIRST: &str = "in x ≈ f(t̄), the call is narrowed before x is instantiated";
const RULES: &[&Inference] = &[&PROGRAM, &EQUAL, &AND, &SAME];

const DESCRIPTION: Description = {
    let mut it = Description::new(
        "ins",
        "inductively sequential narrowing",
        "Marin, Kutsia and Dundua 2016, §3",
        Logic::Rewriting,
        RULES,
    );
    it.operators = &[Operator::Strict];
    it.requires = &[Property::ConstructorBased];
    it.completeness = Some(Completeness {
        solutions: Solutions::Constructor,
        needs: &[Property::LeftLinear, Property::NoExtraVariables],
        source: "Marin, Kutsia and Dundua 2016, Lemma 3",
    });
    it.selecting = Selecting::Fixed;
    it.extensions = &[Extension {
        name: "ground",
        about: "`==` is joinability in a ground value (§2)",
        covers: Some(Solutions::Ground),
    }];
    it.repairs = &[RIGHT_FIRST];
    it
};

pub(super) static INS: Published = Published {
    description: &DESCRIPTION,
    rules: |program, options| prepare(program, options, false),
};

pub(super) static IRS: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.name = "irs";
        it.title = "the inductively sequential rewriting strategy";
        it.source = "Marin, Kutsia and Dundua 2016, §4";
        it.inferences = &[&BIND, &PROGRAM, &EQUAL, &AND, &SAME];
        it.repairs = &[
            RIGHT_FIRST,
            "the cases for x ≈ y also apply below the root, where the printed DT skips them",
        ];
        it
    },
    rules: |program, options| prepare(program, options, true),
};

fn prepare(program: &mut Program, options: &Options, rewrites_only: bool) -> Prepared {
    let is_ground = options.has("ground");
    let compiled = Compiled::new(
        program,
        Style {
            equality: if is_ground { "≐" } else { "≈" },
            starts_with_case: false,
        },
    )?;
    let same = Rc::new(CompiledRule::new(
        [],
        compiled.success.clone(),
        compiled.success.clone(),
        Meaning::Holds,
    ));
    Ok(Box::new(Ins {
        compiled: Rc::new(compiled),
        same,
        is_ground,
        rewrites_only,
        as_printed: options.as_printed,
    }))
}

// The paper has one kind of step, and a strategy that computes its position, its rewrite rule and its substitution all at
// once. So these have no side conditions or actions of their own: they name the kinds of rewrite rule that `Ins` finds.

static PROGRAM: Inference = Inference::new(
    "[rule]",
    "t ⇒ t[r]ₚ by σ, for ⟨p, l → r, σ⟩ in the strategy and a rule of the transformed program",
    justify_move,
);
static EQUAL: Inference = Inference::new(
    "[equal]",
    "as [rule], with c(x₁, …, xₙ) ≈ c(y₁, …, yₙ) → success && x₁ ≈ y₁ && … && xₙ ≈ yₙ",
    justify_move,
);
static AND: Inference = Inference::new("[and]", "as [rule], with success && x → x", justify_move);
static SAME: Inference = Inference::new(
    "[same]",
    "as [rule], with x ≈ x → success, between variables only",
    justify_move,
);
static BIND: Inference = Inference::new(
    "[bind]",
    "t ⇒ t with every x rewritten, for x → c(x₁, …, xₙ) or x → y in the strategy",
    justify::identity,
);

struct Ins {
    compiled: Rc<Compiled>,
    /// Stands for `x ≈ x → success`, which no tree can hold.
    same: Rc<CompiledRule>,
    is_ground: bool,
    /// IRS rather than INS.
    rewrites_only: bool,
    as_printed: bool,
}

/// A point in the computation of the strategy: the bindings so far, and a call at a path with a node of its tree.
struct Lookup<'a> {
    step: Draft<'a>,
    path: Vec<u32>,
    call: Term,
    /// `None` before the tree is entered.
    node: Option<u32>,
}

/// Finishes a step that puts `result` at a position, and offers it.
fn offer(steps: &mut Steps<'_>, mut step: Draft<'_>, path: &[u32], result: Term, rewrite: Rewrite) {
    let equation = steps.equation;
    let whole = equation.left.replaced(path, result, |t| step.root(t));
    step.add(equation.child(&whole, &HOLDS, &equation.right));
    step.at(path);
    step.attach(Move::rewriting(rewrite));
    steps.offer(step);
}

impl Ins {
    /// Enters a call: the special cases for `≈` of §3, or else its tree.
    fn enter<'a>(&self, steps: &mut Steps<'a>, mut at: Lookup<'a>) -> Option<Lookup<'a>> {
        let is_skipped =
            self.is_ground || (self.as_printed && self.rewrites_only && !at.path.is_empty());
        if !is_skipped
            && at.call.symbol() == Some(self.compiled.equal)
            && let [s, t] = at.call.arguments()
        {
            let s = at.step.root(s);
            let t = at.step.root(t);
            if let (Some(x), Some(y)) = (s.variable(), t.variable()) {
                let only_binds = self.rewrites_only && x != y;
                let mut step = at.step.fork(if only_binds { &BIND } else { &SAME });
                if x != y {
                    step.bind(x, t);
                }
                if only_binds {
                    step.add(steps.equation.clone());
                    steps.offer(step);
                } else {
                    let rewrite = Rewrite {
                        rule: self.same.clone(),
                        redex: at.call,
                        values: [].into(),
                    };
                    offer(
                        steps,
                        step,
                        &at.path,
                        self.compiled.success.clone(),
                        rewrite,
                    );
                }
                return None;
            }
            if s.variable().is_some() && t.is_call() && !self.as_printed {
                at.path.push(1);
                return Some(Lookup { call: t, ..at });
            }
        }
        Some(Lookup {
            node: Some(self.compiled.tree(&at.call)?),
            ..at
        })
    }

    /// One level of `φ`, or of `DT`. What is left to look at goes to `pending`.
    fn descend<'a>(
        &self,
        steps: &mut Steps<'a>,
        mut at: Lookup<'a>,
        node: u32,
        pending: &mut Vec<Lookup<'a>>,
    ) {
        let goal = steps.goal;
        let program = steps.goal.program();
        let inspection = match self.compiled.inspect(&at.call, node, |t| at.step.root(t)) {
            Ok(inspection) => inspection,
            Err(rules) => {
                for &rule in rules {
                    let mut step = at
                        .step
                        .fork(match self.compiled.rules[rule as usize].meaning {
                            Meaning::Decomposes => &EQUAL,
                            Meaning::Connective => &AND,
                            _ => &PROGRAM,
                        });
                    let (result, rewrite) =
                        self.compiled
                            .rewrite(&mut step, program, &[], &at.call, rule);
                    offer(steps, step, &at.path, result, rewrite);
                }
                return;
            }
        };
        match inspection.subterm.variable() {
            Some(x) if self.rewrites_only => {
                let fits = |&c: &_| {
                    program.symbol(c).role == Role::Constructor
                        && program.sort_of(goal.store(), Head::Symbol(c)) == at.step.ty(x)
                };
                for constructor in program.symbols().filter(fits) {
                    let mut step = steps.draft(&BIND);
                    step.bind_partially(x, Head::Symbol(constructor));
                    step.add(steps.equation.clone());
                    steps.offer(step);
                }
            }
            Some(x) => {
                let first = pending.len();
                for (constructor, child) in inspection.constructors(goal, at.step.ty(x)) {
                    let mut step = at.step.fork(&PROGRAM);
                    step.bind_partially(x, constructor);
                    pending.push(Lookup {
                        step,
                        path: at.path.clone(),
                        call: at.call.clone(),
                        node: Some(child),
                    });
                }
                pending[first..].reverse();
            }
            None if inspection.subterm.is_call() => {
                at.path.extend(&inspection.path);
                pending.push(Lookup {
                    call: inspection.subterm,
                    node: None,
                    ..at
                });
            }
            None => {
                if let Some(child) = inspection.chosen {
                    pending.push(Lookup {
                        node: Some(child),
                        ..at
                    });
                }
            }
        }
    }
}

impl Rules for Ins {
    fn sign(&self, _: Operator) -> &'static Sign {
        &HOLDS
    }

    fn initial(&self, position: usize, _: &Condition) -> Equation {
        self.compiled.initial(position)
    }

    fn conclude(
        &self,
        fold: &mut Fold<'_>,
        position: usize,
        proof: Evidence,
    ) -> Result<Evidence, FoldError> {
        self.compiled.conclude(fold, position, proof)
    }

    fn selectable(&self, goal: &Goal, equation: EquationId) -> bool {
        !is_reached(goal, equation)
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let mut pending = vec![Lookup {
            step: steps.draft(&PROGRAM),
            path: Vec::new(),
            call: steps.sides().0,
            node: None,
        }];
        while let Some(at) = pending.pop() {
            match at.node {
                Some(node) => self.descend(steps, at, node, &mut pending),
                None => pending.extend(self.enter(steps, at)),
            }
        }
    }

    fn show(&self, _: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        self.compiled.show_statement(&equation.left)
    }
}
