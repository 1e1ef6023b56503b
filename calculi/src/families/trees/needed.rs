//! Needed narrowing as a calculus (Hanus and Prehofer 1999, Fig. 1). The goal is a stack: each `Eval(t, T)` but
//! the first waits for a subterm, and has a variable in its place.

use std::rc::Rc;

use narrowcert_certs::Piece;
use narrowcert_driver::DefinitionalNode;
use narrowcert_kernel::{Logic, Operator};

use super::compile::{Compiled, Style};
use super::proof::{justify_delivery, justify_move};
use super::{HOLDS, Inspection, Move, PLAIN, at_node, case_rules, deliver, is_reached};
use crate::Side::Left;
use crate::families::Published;
use crate::{
    Applied, Attempt, Completeness, Condition, Description, Equation, EquationId, Evidence,
    Extension, Fold, FoldError, Goal, Inference, Property, Rule, Rules, Selecting, Sign, Solutions,
    Steps, Term, justify, require,
};

const RULES: &[&Inference] = &[
    &INITIAL.inference,
    &APPLY.inference,
    &SELECT.inference,
    &INSTANTIATE.inference,
    &EVAL_SUBTERM.inference,
    &REPLACE_SUBTERM.inference,
];

pub(super) const DESCRIPTION: Description = {
    let mut it = Description::new(
        "needed",
        "needed narrowing",
        "Hanus and Prehofer 1999, Fig. 1",
        Logic::Rewriting,
        RULES,
    );
    it.operators = &[
        Operator::Equal,
        Operator::Strict,
        Operator::Reduces,
        Operator::StrictlyReduces,
    ];
    it.requires = &[
        Property::Unconditional,
        Property::InductivelySequential,
        Property::GoalReducesToValues,
    ];
    it.completeness = Some(Completeness {
        solutions: Solutions::Ground,
        needs: &[Property::NoExtraVariables],
        source: "Hanus and Prehofer 1999, §3.1",
    });
    it.selecting = Selecting::Fixed;
    it
};

pub(super) static NEEDED: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.extensions = &[Extension {
            name: "case",
            about: "leftmost-outermost narrowing over the case rules (§3.2), by the steps Unfold and Case",
            covers: Some(Solutions::Ground),
        }];
        it.repairs = &[
            "Instantiate also binds a term that has become a variable to the constant that the goal asks for",
        ];
        it
    },
    rules: |program, options| {
        let style = Style {
            equality: "==",
            starts_with_case: false,
        };
        Ok(Box::new(Needed {
            compiled: Rc::new(Compiled::new(program, style)?),
            as_printed: options.as_printed,
            by_cases: options.has("case"),
        }))
    },
};

/// Starts at the root of a tree.
static INITIAL: Rule<Needed> = Rule {
    inference: Inference::new(
        "Initial",
        "t ⇒ Eval(t, T), if T is the tree of the function at the root of t",
        justify::identity,
    ),
    apply: |needed, at, t, _| {
        let tree = needed.compiled.tree(t)?;
        let mut step = at.draft();
        step.add(at.equation.clone().in_state(at_node(tree)));
        at.offer(step)
    },
};

/// Rewrites at a leaf.
static APPLY: Rule<Needed> = Rule {
    inference: Inference::new(
        "Apply",
        "Eval(t, rule(l → r)), G ⇒ σ(r), G, if σ(l) = t",
        justify_move,
    ),
    apply: |needed, at, t, _| {
        let node = at.equation.state.checked_sub(1)?;
        let DefinitionalNode::Leaf(rules) = needed.compiled.forest.node(node) else {
            return None;
        };
        let mut step = at.draft();
        let (result, rewrite) = needed
            .compiled
            .rewrite(&mut step, at.program, &[], t, rules[0]);
        step.attach(Move::rewriting(rewrite));
        step.add(at.child(&result, &at.equation.right));
        at.offer(step)
    },
};

/// Takes the subtree for the constructor that is there.
static SELECT: Rule<Inspection> = Rule {
    inference: Inference::new(
        "Select",
        "Eval(t, branch(π, o, T₁, …, Tₖ)), G ⇒ Eval(t, Tᵢ), G, if t|ₒ has the constructor of pat(Tᵢ)|ₒ",
        justify::identity,
    ),
    apply: |branch, at, _, _| {
        let child = branch.chosen?;
        let mut step = at.draft();
        step.add(at.equation.clone().in_state(at_node(child)));
        at.offer(step)
    },
};

const INSTANTIATION: Inference = Inference::new(
    "Instantiate",
    "Eval(t, branch(π, o, T₁, …, Tₖ)), G ⇒ Eval(t, Tᵢ), G by {X ↦ pat(Tᵢ)|ₒ}, if t|ₒ = X",
    justify::identity,
);

/// Takes each subtree, and binds the variable that is there.
static INSTANTIATE: Rule<Inspection> = Rule {
    inference: INSTANTIATION,
    apply: |branch, at, _, _| {
        let x = branch.subterm.variable()?;
        for (constructor, child) in branch.constructors(at.goal, at.store.ty(x)) {
            let mut step = at.draft();
            step.bind_partially(x, constructor);
            step.add(at.equation.clone().in_state(at_node(child)));
            at.offer(step);
        }
        Some(())
    },
};

/// The repair of Instantiate.
static INSTANTIATE_RESULT: Rule<Needed> = Rule {
    inference: INSTANTIATION,
    apply: |needed, at, x, _| bind_result(needed, at, x),
};

/// Binds a whole term that has become a variable to the constant that the goal asks for. As printed, it is stuck.
pub(super) fn bind_result(needed: &Needed, at: &mut Attempt<'_, '_>, x: &Term) -> Applied {
    let x = x.variable()?;
    require(!needed.as_printed)?;
    let mut step = at.draft();
    step.bind(x, at.equation.right.clone());
    step.add(at.equation.clone());
    at.offer(step)
}

/// Starts on the call that is there.
static EVAL_SUBTERM: Rule<Inspection> = Rule {
    inference: Inference::new(
        "Eval Subterm",
        "Eval(t, branch(π, o, …)), G ⇒ Eval(t|ₒ, T), Eval(t, branch(π, o, …)), G, if T is the tree of the function at t|ₒ",
        justify_move,
    ),
    apply: |branch, at, t, _| {
        let tree = branch.compiled.tree(&branch.subterm)?;
        let mut step = at.draft();
        let (inner, waiting) = branch.compiled.split(at, &mut step, t, branch);
        step.add(inner.in_state(at_node(tree)));
        step.add(waiting);
        step.at(&branch.path);
        step.attach(Move {
            splits: true,
            ..Move::default()
        });
        at.offer(step)
    },
};

/// Hands a result to the `Eval` that waits for it.
static REPLACE_SUBTERM: Rule<Needed> = Rule {
    inference: Inference::new(
        "Replace Subterm",
        "t′, Eval(t, branch(π, o, …)), G ⇒ Eval(t[t′]ₒ, branch(π, o, …)), G",
        justify_delivery,
    ),
    apply: |_, at, result, _| {
        let mut step = at.draft();
        deliver(&mut step, at.equation, result);
        at.offer(step)
    },
};

pub(super) struct Needed {
    pub(super) compiled: Rc<Compiled>,
    /// Whether it runs the [`case_rules`].
    by_cases: bool,
    as_printed: bool,
}

impl Rules for Needed {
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
        let is_plain = steps.equation.state == PLAIN;
        // The right side of a goal is the constant that the user asks for, or a variable in the `Eval` that waits.
        let is_awaited = !steps.equation.right.is_ground();
        if is_plain && is_awaited {
            steps.try_rule(&REPLACE_SUBTERM, self, Left);
        } else if self.by_cases {
            case_rules::steps(self, steps);
        } else if is_plain {
            steps.try_first(&[(&INITIAL, Left), (&INSTANTIATE_RESULT, Left)], self);
        } else if let Some(branch) = self.compiled.inspection(steps.goal, steps.equation) {
            steps.try_first(
                &[(&SELECT, Left), (&INSTANTIATE, Left), (&EVAL_SUBTERM, Left)],
                &branch,
            );
        } else {
            steps.try_rule(&APPLY, self, Left);
        }
    }

    fn show(&self, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        if self.by_cases {
            self.compiled.show_case(goal, equation)
        } else {
            self.compiled.show_eval(goal, equation)
        }
    }
}
