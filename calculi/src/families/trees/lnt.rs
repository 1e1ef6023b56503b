//! LNT, lazy narrowing with definitional trees, at first order (Hanus and Prehofer 1999, Fig. 2) and at higher order
//! (Fig. 3). A `case` expression is kept as the call that it comes from and the node that it has reached.

use std::rc::Rc;

use narrowcert_certs::Piece;
use narrowcert_driver::DefinitionalNode;
use narrowcert_kernel::{Dialect, Head, Operator, Role};

use super::compile::{Compiled, Style};
use super::needed::DESCRIPTION;
use super::proof::{justify_delivery, justify_move};
use super::{HOLDS, Inspection, Move, PLAIN, at_node, deliver};
use crate::Side::Left;
use crate::families::{Prepared, Published};
use crate::{
    Applied, Attempt, Completeness, Condition, Draft, Equation, Evidence, Fold, FoldError, Goal,
    Inference, Program, Property, Rule, Rules, Side, Sign, Solutions, Steps, Term, justify, parts,
    require,
};

pub(super) static LNT: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.name = "lnt";
        it.title = "lazy narrowing with definitional trees";
        it.source = "Hanus and Prehofer 1999, Fig. 2";
        it.inferences = &[
            &BIND.inference,
            &CASE_SELECT.inference,
            &CASE_GUESS.inference,
            &CASE_EVAL.inference,
        ];
        it
    },
    rules: |program, _| prepare(program, false),
};

pub(super) static LNT_HO: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.name = "lnt-ho";
        it.title = "higher-order lazy narrowing with definitional trees";
        it.source = "Hanus and Prehofer 1999, Fig. 3";
        it.dialect = Dialect::HigherOrder;
        it.inferences = &[
            &BIND.inference,
            &CASE_SELECT.inference,
            &IMITATION.inference,
            &FUNCTION_GUESS.inference,
            &PROJECTION.inference,
            &CASE_EVAL.inference,
        ];
        it.completeness = Some(Completeness {
            solutions: Solutions::GroundNormalised,
            needs: &[Property::NoExtraVariables],
            source: "Hanus and Prehofer 1999, Thm 6.20 if the rules terminate, and else conjectured in §6",
        });
        it
    },
    rules: |program, _| prepare(program, true),
};

fn prepare(program: &mut Program, is_higher_order: bool) -> Prepared {
    let style = Style {
        equality: "==",
        starts_with_case: true,
    };
    let compiled = Rc::new(Compiled::new(program, style)?);
    Ok(Box::new(Lnt {
        compiled,
        is_higher_order,
    }))
}

/// Hands a result to the goal that waits for it.
static BIND: Rule = Rule {
    inference: Inference::new(
        "Bind",
        "e →? Z, G ⇒ {Z ↦ e}G, if e is no case term",
        justify_delivery,
    ),
    apply: |_, at, e, _| {
        require(at.equation.state == PLAIN)?;
        let mut step = at.draft();
        deliver(&mut step, at.equation, e);
        at.offer(step)
    },
};

/// Takes the case for the constructor that is there. A step that ends at a leaf, as the next two may, is justified as the
/// rewrite step by the leaf's rule.
static CASE_SELECT: Rule<Inspection> = Rule {
    inference: Inference::new(
        "Case Select",
        "case v(t̄) of … v(X̄) : e … →? Z, G ⇒ {X̄ ↦ t̄}e →? Z, G",
        justify_move,
    ),
    apply: |branch, at, _, _| select(branch, at, AtLeaf::AddGoal),
};

/// Binds a variable to the pattern of each case.
static CASE_GUESS: Rule<Inspection> = Rule {
    inference: Inference::new(
        "Case Guess",
        "case X of … p : e … →? Z, G ⇒ e →? Z, G by {X ↦ p}",
        justify_move,
    ),
    apply: |branch, at, _, _| guess(branch, at, AtLeaf::AddGoal),
};

/// Gives the call that is inspected a goal of its own.
static CASE_EVAL: Rule<Inspection> = Rule {
    inference: Inference::new(
        "Case Eval",
        "case f(t̄) of … →? Z, G ⇒ {X̄ ↦ t̄}e →? X, case X of … →? Z, G, for the lifted rule f(X̄) → e",
        justify_move,
    ),
    apply: |branch, at, call, _| evaluate(branch, at, call, AtLeaf::AddGoal),
};

/// Lets the variable start with the constructor of each case.
static IMITATION: Rule<Inspection> = Rule {
    inference: Inference::new(
        "Imitation",
        "case λȳ. X(t̄) of … λȳ. c(…) : e … ⇒ the same goal by {X ↦ λx̄. c(H̄(x̄))}",
        justify::identity,
    ),
    apply: |branch, at, _, _| {
        let sort = at.program.sort_of(at.store, branch.subterm.head());
        for (constructor, _) in branch.constructors(at.goal, sort) {
            bind_partially(branch, at, constructor)?;
        }
        Some(())
    },
};

/// Lets the variable start with each defined symbol of its sort.
static FUNCTION_GUESS: Rule<Inspection> = Rule {
    inference: Inference::new(
        "Function Guess",
        "case λȳ. X(t̄) of … ⇒ the same goal by {X ↦ λx̄. f(H̄(x̄))}, for a defined f, if X(t̄) is no pattern",
        justify::identity,
    )
    .guessing(),
    apply: |branch, at, _, _| {
        require(at.store.pattern_arguments(&branch.subterm).is_none())?;
        let sort = at.program.sort_of(at.store, branch.subterm.head());
        for f in at.program.symbols() {
            let symbol = at.program.symbol(f);
            if symbol.role == Role::Defined && at.program.sort(symbol.ty) == sort {
                bind_partially(branch, at, Head::Symbol(f))?;
            }
        }
        Some(())
    },
};

/// Lets the variable start with each of its arguments that has its sort.
static PROJECTION: Rule<Inspection> = Rule {
    inference: Inference::new(
        "Projection",
        "case λȳ. X(t̄) of … ⇒ the same goal by {X ↦ λx̄. xᵢ(H̄(x̄))}",
        justify::identity,
    ),
    apply: |branch, at, _, _| {
        for head in parts::projections(at.goal, branch.subterm.variable()?) {
            bind_partially(branch, at, head)?;
        }
        Some(())
    },
};

/// Offers the same goal again, with the inspected variable bound to a term with this head.
fn bind_partially(branch: &Inspection, at: &mut Attempt<'_, '_>, head: Head) -> Applied {
    let x = branch.subterm.variable()?;
    let mut step = at.draft();
    step.bind_partially(x, head);
    step.add(again(at));
    at.offer(step)
}

/// The selected goal as its own descendant.
fn again(at: &Attempt<'_, '_>) -> Equation {
    at.child(&at.equation.left, &at.equation.right)
        .in_state(at.equation.state)
}

/// What becomes of the right-hand side when a call reaches a leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtLeaf {
    /// It is a goal, for Bind.
    AddGoal,
    /// It stands in its context at once, as in §3.2.
    Deliver,
}

/// Goes on with the case for the head that is there.
pub(super) fn select(branch: &Inspection, at: &mut Attempt<'_, '_>, at_leaf: AtLeaf) -> Applied {
    let child = branch.chosen?;
    let mut step = at.draft();
    let moved = enter(&branch.compiled, at, &mut step, again(at), child, at_leaf);
    moved.attach_to(&mut step);
    at.offer(step)
}

/// Goes on with each case, and binds the inspected variable to its pattern.
pub(super) fn guess(branch: &Inspection, at: &mut Attempt<'_, '_>, at_leaf: AtLeaf) -> Applied {
    let x = branch.subterm.variable()?;
    for (constructor, child) in branch.constructors(at.goal, at.store.ty(x)) {
        let mut step = at.draft();
        step.bind_partially(x, constructor);
        let moved = enter(&branch.compiled, at, &mut step, again(at), child, at_leaf);
        moved.attach_to(&mut step);
        at.offer(step);
    }
    Some(())
}

/// Starts on the inspected call, and lets the selected goal wait for its result.
pub(super) fn evaluate(
    branch: &Inspection,
    at: &mut Attempt<'_, '_>,
    call: &Term,
    at_leaf: AtLeaf,
) -> Applied {
    let tree = branch.compiled.tree(&branch.subterm)?;
    let mut step = at.draft();
    let (inner, waiting) = branch.compiled.split(at, &mut step, call, branch);
    let moved = enter(&branch.compiled, at, &mut step, inner, tree, at_leaf);
    step.add(waiting);
    step.at(&branch.path);
    step.attach(Move {
        splits: true,
        ..moved
    });
    at.offer(step)
}

/// Adds the goal for a call that has reached a node: its `case` expression, or at a leaf the right-hand side.
pub(super) fn enter(
    compiled: &Compiled,
    at: &Attempt<'_, '_>,
    step: &mut Draft<'_>,
    mut goal: Equation,
    node: u32,
    at_leaf: AtLeaf,
) -> Move {
    let DefinitionalNode::Leaf(rules) = compiled.forest.node(node) else {
        step.add(goal.in_state(at_node(node)));
        return Move::default();
    };
    let call = step.root(&goal.left);
    let (result, rewrite) = compiled.rewrite(step, at.program, goal.binders(), &call, rules[0]);
    goal.left = result;
    // Nothing waits for a goal that the derivation started with.
    let delivers = at_leaf == AtLeaf::Deliver && !goal.right.is_ground();
    if delivers {
        deliver(step, &goal, &goal.left);
    } else {
        step.add(goal.in_state(PLAIN));
    }
    Move {
        rewrite: Some(rewrite),
        splits: false,
        delivers,
    }
}

struct Lnt {
    compiled: Rc<Compiled>,
    is_higher_order: bool,
}

impl Rules for Lnt {
    fn sign(&self, _: Operator) -> &'static Sign {
        &HOLDS
    }

    /// `case t of c : c →? T`.
    fn initial(&self, position: usize, _: &Condition) -> Equation {
        let equation = self.compiled.initial(position);
        let state = self.compiled.tree(&equation.left).map_or(PLAIN, at_node);
        equation.in_state(state)
    }

    fn conclude(
        &self,
        fold: &mut Fold<'_>,
        position: usize,
        proof: Evidence,
    ) -> Result<Evidence, FoldError> {
        self.compiled.conclude(fold, position, proof)
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let Some(branch) = self.compiled.inspection(steps.goal, steps.equation) else {
            return steps.try_all(&[(&BIND, Left)], &());
        };
        let cell: &[(&Rule<Inspection>, Side)] = match parts::Root::of(&branch.subterm) {
            parts::Root::Constant => &[(&CASE_SELECT, Left)],
            parts::Root::Defined => &[(&CASE_EVAL, Left)],
            parts::Root::Flex if self.is_higher_order => &[
                (&IMITATION, Left),
                (&PROJECTION, Left),
                (&FUNCTION_GUESS, Left),
            ],
            parts::Root::Flex => &[(&CASE_GUESS, Left)],
        };
        steps.try_all(cell, &branch);
    }

    fn show(&self, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        self.compiled.show_case(goal, equation)
    }
}
