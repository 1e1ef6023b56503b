//! LNT, lazy narrowing with definitional trees, at first order (Hanus and Prehofer 1999, Fig. 2) and at higher order
//! (Fig. 3). A `case` expression is kept as the call that it comes from and the node that it has reached.

use narrowcert_certs::Piece;
use narrowcert_kernel::{Dialect, Head, Operator, Role, VariableId};

use super::compile::{Compiled, Style};
use super::needed::DESCRIPTION;
use super::proof::{justify_delivery, justify_move};
use super::{HOLDS, Inspection, Move, PLAIN, at_node, deliver};
use crate::families::higher_order::projections;
use crate::families::{Prepared, Published};
use crate::{
    Completeness, Condition, Draft, Equation, Evidence, Fold, FoldError, Goal, Inference, Program,
    Property, Rules, Sign, Solutions, Steps, Term, justify,
};
use narrowcert_driver::TreeNode;

pub(super) static LNT: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.name = "lnt";
        it.title = "lazy narrowing with definitional trees";
        it.source = "Hanus and Prehofer 1999, Fig. 2";
        it.inferences = &[&BIND, &CASE_SELECT, &CASE_GUESS, &CASE_EVAL];
        it
    },
    rules: |program, _| prepare(program, Mode::FirstOrder),
};

pub(super) static LNT_HO: Published = Published {
    description: &{
        let mut it = DESCRIPTION;
        it.name = "lnt-ho";
        it.title = "higher-order lazy narrowing with definitional trees";
        it.source = "Hanus and Prehofer 1999, Fig. 3";
        it.dialect = Dialect::HigherOrder;
        it.inferences = &[
            &BIND,
            &CASE_SELECT,
            &IMITATION,
            &FUNCTION_GUESS,
            &PROJECTION,
            &CASE_EVAL,
        ];
        it.completeness = Some(Completeness {
            solutions: Solutions::GroundNormalised,
            needs: &[Property::NoExtraVariables],
            source: "Hanus and Prehofer 1999, Thm 6.20 if the rules terminate, and else conjectured in §6",
        });
        it
    },
    rules: |program, _| prepare(program, Mode::HigherOrder),
};

fn prepare(program: &mut Program, mode: Mode) -> Prepared {
    Ok(Box::new(Lnt {
        compiled: Compiled::new(
            program,
            Style {
                equality: "==",
                starts_with_case: true,
            },
        )?,
        mode,
    }))
}

static BIND: Inference = Inference::new(
    "Bind",
    "e →? Z, G ⇒ {Z ↦ e}G, if e is no case term",
    justify_delivery,
);
// A step that ends at a leaf is justified as the rewrite step by the leaf's rule.
static CASE_SELECT: Inference = Inference::new(
    "Case Select",
    "case v(t̄) of … v(X̄) : e … →? Z, G ⇒ {X̄ ↦ t̄}e →? Z, G",
    justify_move,
);
static CASE_GUESS: Inference = Inference::new(
    "Case Guess",
    "case X of … p : e … →? Z, G ⇒ e →? Z, G by {X ↦ p}",
    justify_move,
);
static CASE_EVAL: Inference = Inference::new(
    "Case Eval",
    "case f(t̄) of … →? Z, G ⇒ {X̄ ↦ t̄}e →? X, case X of … →? Z, G, for the lifted rule f(X̄) → e",
    justify_move,
);
static IMITATION: Inference = Inference::new(
    "Imitation",
    "case λȳ. X(t̄) of … λȳ. c(…) : e … ⇒ the same goal by {X ↦ λx̄. c(H̄(x̄))}",
    justify::identity,
);
static FUNCTION_GUESS: Inference = Inference::new(
    "Function Guess",
    "case λȳ. X(t̄) of … ⇒ the same goal by {X ↦ λx̄. f(H̄(x̄))}, for a defined f, if X(t̄) is no pattern",
    justify::identity,
)
.guessing();
static PROJECTION: Inference = Inference::new(
    "Projection",
    "case λȳ. X(t̄) of … ⇒ the same goal by {X ↦ λx̄. xᵢ(H̄(x̄))}",
    justify::identity,
);

/// The two kinds of leftmost-outermost narrowing step over `R′ ∪ R_case` (§3.2).
pub(super) static UNFOLD: Inference = Inference::new(
    "Unfold",
    "C[f(t̄)] ⇒ C[{X̄ ↦ t̄}e], by the rule f(X̄) → e",
    justify_move,
);
pub(super) static CASE: Inference = Inference::new(
    "Case",
    "C[case t of … p : e …] ⇒ C[e] by θ = mgu(t, p), if t is no call",
    justify_move,
);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    FirstOrder,
    HigherOrder,
    /// The steps of §3.2, where a result stands in its context at once, with no Bind.
    CaseRules,
}

pub(super) struct Lnt {
    pub(super) compiled: Compiled,
    pub(super) mode: Mode,
}

/// The selected goal as its own descendant.
fn again(steps: &Steps<'_>) -> Equation {
    let equation = steps.equation;
    equation
        .child(&equation.left, equation.sign, &equation.right)
        .in_state(equation.state)
}

impl Lnt {
    /// Adds the goal for a call that has reached a node: its `case` expression, or at a leaf the right-hand side.
    pub(super) fn enter(
        &self,
        step: &mut Draft<'_>,
        steps: &Steps<'_>,
        mut goal: Equation,
        node: u32,
        splits: bool,
    ) {
        let mut moved = Move {
            splits,
            ..Move::default()
        };
        goal.state = at_node(node);
        if let TreeNode::Leaf(rules) = self.compiled.forest.node(node) {
            let call = step.root(&goal.left);
            let (result, rewrite) =
                self.compiled
                    .rewrite(step, steps.goal.program(), goal.binders(), &call, rules[0]);
            (goal.left, goal.state, moved.rewrite) = (result, PLAIN, Some(rewrite));
            moved.delivers = self.mode == Mode::CaseRules && !goal.right.is_ground();
        }
        if moved.delivers {
            deliver(step, &goal, &goal.left);
        } else {
            step.add(goal);
        }
        if splits || moved.rewrite.is_some() {
            step.attach(moved);
        }
    }

    /// Imitation, Projection and Function Guess.
    fn guess_higher_order(&self, steps: &mut Steps<'_>, at: &Inspection<'_>, x: VariableId) {
        let (goal, program, store) = (steps.goal, steps.goal.program(), steps.goal.store());
        let sort = program.sort_of(store, at.subterm.head());
        let imitations = at
            .constructors(goal, sort)
            .map(|(head, _)| (&IMITATION, head));
        let is_pattern = store.pattern_arguments(&at.subterm).is_some();
        let functions = program
            .symbols()
            .filter(|&f| !is_pattern && program.symbol(f).role == Role::Defined)
            .map(Head::Symbol);
        let functions = functions
            .filter(|&f| program.sort_of(store, f) == sort)
            .map(|f| (&FUNCTION_GUESS, f));
        for (inference, head) in imitations
            .chain(projections(goal, x).map(|head| (&PROJECTION, head)))
            .chain(functions)
        {
            let mut step = steps.draft(inference);
            step.bind_partially(x, head);
            step.add(again(steps));
            steps.offer(step);
        }
    }

    fn case(&self, steps: &mut Steps<'_>, call: &Term, at: &Inspection<'_>) {
        let [select, guess, eval] = if self.mode == Mode::CaseRules {
            [&CASE, &CASE, &UNFOLD]
        } else {
            [&CASE_SELECT, &CASE_GUESS, &CASE_EVAL]
        };
        if let Some(child) = at.chosen {
            let mut step = steps.draft(select);
            self.enter(&mut step, steps, again(steps), child, false);
            steps.offer(step);
        } else if let Some(x) = at.subterm.variable() {
            if self.mode == Mode::HigherOrder {
                return self.guess_higher_order(steps, at, x);
            }
            for (constructor, child) in at.constructors(steps.goal, steps.goal.store().ty(x)) {
                let mut step = steps.draft(guess);
                step.bind_partially(x, constructor);
                self.enter(&mut step, steps, again(steps), child, false);
                steps.offer(step);
            }
        } else if let Some(tree) = self.compiled.tree(&at.subterm) {
            let mut step = steps.draft(eval);
            let (inner, waiting) = self.compiled.split(&mut step, steps, call, at);
            self.enter(&mut step, steps, inner, tree, true);
            step.add(waiting);
            step.at(&at.path);
            steps.offer(step);
        }
    }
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
        let (term, equation, store) = (
            steps.goal.store().root(&steps.equation.left),
            steps.equation,
            steps.goal.store(),
        );
        if equation.state == PLAIN {
            let mut step = steps.draft(&BIND);
            deliver(&mut step, equation, &term);
            steps.offer(step);
        } else if let Ok(at) = self
            .compiled
            .inspect(&term, equation.state - 1, |t| store.root(t))
        {
            self.case(steps, &term, &at);
        }
    }

    fn show(&self, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        self.compiled.show_case(goal, equation)
    }
}
