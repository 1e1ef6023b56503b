//! Needed narrowing as a calculus (Hanus and Prehofer 1999, Fig. 1). The goal is a stack: each `Eval(t, T)` but
//! the first waits for a subterm, and has a variable in its place.

use narrowcert_certs::Piece;
use narrowcert_kernel::{Logic, Operator};

use super::compile::{Compiled, Style};
use super::lnt::{CASE, Lnt, Mode, UNFOLD};
use super::proof::{justify_delivery, justify_move};
use super::{HOLDS, Move, PLAIN, at_node, deliver, is_reached};
use crate::families::Published;
use crate::{
    Completeness, Condition, Description, Equation, EquationId, Evidence, Extension, Fold,
    FoldError, Goal, Inference, Property, Rules, Selecting, Sign, Solutions, Steps, Term, justify,
};

const RULES: &[&Inference] = &[
    &INITIAL,
    &APPLY,
    &SELECT,
    &INSTANTIATE,
    &EVAL_SUBTERM,
    &REPLACE_SUBTERM,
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
        let compiled = Compiled::new(
            program,
            Style {
                equality: "==",
                starts_with_case: false,
            },
        )?;
        let lnt = Lnt {
            compiled,
            mode: Mode::CaseRules,
        };
        Ok(Box::new(Needed {
            lnt,
            as_printed: options.as_printed,
            by_cases: options.has("case"),
        }))
    },
};

static INITIAL: Inference = Inference::new(
    "Initial",
    "t ⇒ Eval(t, T), if T is the tree of the function at the root of t",
    justify::identity,
);
static APPLY: Inference = Inference::new(
    "Apply",
    "Eval(t, rule(l → r)), G ⇒ σ(r), G, if σ(l) = t",
    justify_move,
);
static SELECT: Inference = Inference::new(
    "Select",
    "Eval(t, branch(π, o, T₁, …, Tₖ)), G ⇒ Eval(t, Tᵢ), G, if t|ₒ has the constructor of pat(Tᵢ)|ₒ",
    justify::identity,
);
static INSTANTIATE: Inference = Inference::new(
    "Instantiate",
    "Eval(t, branch(π, o, T₁, …, Tₖ)), G ⇒ Eval(t, Tᵢ), G by {X ↦ pat(Tᵢ)|ₒ}, if t|ₒ = X",
    justify::identity,
);
static EVAL_SUBTERM: Inference = Inference::new(
    "Eval Subterm",
    "Eval(t, branch(π, o, …)), G ⇒ Eval(t|ₒ, T), Eval(t, branch(π, o, …)), G, if T is the tree of the function at t|ₒ",
    justify_move,
);
static REPLACE_SUBTERM: Inference = Inference::new(
    "Replace Subterm",
    "t′, Eval(t, branch(π, o, …)), G ⇒ Eval(t[t′]ₒ, branch(π, o, …)), G",
    justify_delivery,
);

struct Needed {
    /// Narrowing over the case rules shares its steps with LNT.
    lnt: Lnt,
    by_cases: bool,
    as_printed: bool,
}

impl Needed {
    /// A term that no `Eval` waits for.
    fn outermost(&self, steps: &mut Steps<'_>, term: &Term) {
        let equation = steps.equation;
        if let Some(x) = term.variable().filter(|_| !self.as_printed) {
            let mut step = steps.draft(if self.by_cases { &CASE } else { &INSTANTIATE });
            step.bind(x, equation.right.clone());
            step.add(equation.clone());
            steps.offer(step);
        } else if let Some(tree) = self.lnt.compiled.tree(term) {
            let mut step = steps.draft(if self.by_cases { &UNFOLD } else { &INITIAL });
            if self.by_cases {
                self.lnt
                    .enter(&mut step, steps, equation.clone(), tree, false);
            } else {
                step.add(equation.clone().in_state(at_node(tree)));
            }
            steps.offer(step);
        }
    }

    fn evaluate(&self, steps: &mut Steps<'_>, call: &Term, node: u32) {
        let (compiled, equation, goal) = (&self.lnt.compiled, steps.equation, steps.goal);
        let at = match compiled.inspect(call, node, |t| goal.store().root(t)) {
            Ok(at) => at,
            Err(rules) => {
                let mut step = steps.draft(&APPLY);
                let (result, rewrite) =
                    compiled.rewrite(&mut step, goal.program(), &[], call, rules[0]);
                step.attach(Move {
                    rewrite: Some(rewrite),
                    ..Move::default()
                });
                step.add(equation.child(&result, equation.sign, &equation.right));
                return steps.offer(step);
            }
        };
        if let Some(child) = at.chosen {
            let mut step = steps.draft(&SELECT);
            step.add(equation.clone().in_state(at_node(child)));
            steps.offer(step);
        } else if let Some(x) = at.subterm.variable() {
            for (constructor, child) in at.constructors(goal, goal.store().ty(x)) {
                let mut step = steps.draft(&INSTANTIATE);
                step.bind_partially(x, constructor);
                step.add(equation.clone().in_state(at_node(child)));
                steps.offer(step);
            }
        } else if let Some(tree) = compiled.tree(&at.subterm) {
            let mut step = steps.draft(&EVAL_SUBTERM);
            let (inner, waiting) = compiled.split(&mut step, steps, call, &at);
            step.add(inner.in_state(at_node(tree)));
            step.add(waiting);
            step.at(&at.path);
            step.attach(Move {
                splits: true,
                ..Move::default()
            });
            steps.offer(step);
        }
    }
}

impl Rules for Needed {
    fn sign(&self, _: Operator) -> &'static Sign {
        &HOLDS
    }

    fn initial(&self, position: usize, _: &Condition) -> Equation {
        self.lnt.compiled.initial(position)
    }

    fn conclude(
        &self,
        fold: &mut Fold<'_>,
        position: usize,
        proof: Evidence,
    ) -> Result<Evidence, FoldError> {
        self.lnt.compiled.conclude(fold, position, proof)
    }

    fn selectable(&self, goal: &Goal, equation: EquationId) -> bool {
        !is_reached(goal, equation)
    }

    fn steps(&self, steps: &mut Steps<'_>) {
        let ((term, _), equation) = (steps.sides(), steps.equation);
        match equation.state {
            PLAIN if equation.right.is_ground() => self.outermost(steps, &term),
            PLAIN => {
                let mut step = steps.draft(&REPLACE_SUBTERM);
                deliver(&mut step, equation, &term);
                steps.offer(step);
            }
            _ if self.by_cases => self.lnt.steps(steps),
            state => self.evaluate(steps, &term, state - 1),
        }
    }

    fn show(&self, goal: &Goal, equation: &Equation) -> Vec<Piece<Term>> {
        if self.by_cases {
            self.lnt.show(goal, equation)
        } else {
            self.lnt.compiled.show_eval(goal, equation)
        }
    }
}
