//! Calculi that follow definitional trees: needed narrowing and LNT (Hanus and Prehofer 1999), and INS and IRS
//! (Marin, Kutsia and Dundua 2016).
//!
//! They run a compiled program, which has rules for equality and, for the last two, no conditions. Their proofs
//! are about the user's program: `proof.rs` takes each step back to it.

mod case_rules;
mod compile;
mod ins;
mod lnt;
mod needed;
mod proof;
mod show;

use std::rc::Rc;

use narrowcert_driver::DefinitionalNode;
use narrowcert_kernel::{Head, TypeId};

use self::compile::{Compiled, Meaning};
use self::proof::{Move, Rewrite};
pub use self::show::transformed;
use super::REDUCES;
use crate::{Attempt, Calculus, Draft, Equation, EquationId, Goal, Program, Sign, Term};

pub(super) const CALCULI: &[&dyn Calculus] = &[
    &needed::NEEDED,
    &lnt::LNT,
    &lnt::LNT_HO,
    &ins::INS,
    &ins::IRS,
];

/// `→?` where the left side is a statement, such as `s ≐ t`, and so no term of the user's.
static HOLDS: Sign = Sign::marker("→?");

/// The state of an equation whose left side is a plain term. In any other state it is a call that has got as
/// far as a node of its function's tree, and stands for the paper's `Eval(t, T)` or `case` expression.
const PLAIN: u32 = 0;

fn at_node(node: u32) -> u32 {
    node + 1
}

/// A branch of a tree, applied to a call.
struct Inspection {
    compiled: Rc<Compiled>,
    node: u32,
    /// The position in the call that the branch looks at.
    path: Vec<u32>,
    /// The binders between the call and the subterm.
    binders: Vec<TypeId>,
    subterm: Term,

    /// The subtree for the subterm's head, if that is a constructor or bound variable that some rule has.
    chosen: Option<u32>,
}

impl Inspection {
    /// Each head that some rule has at the position, with its subtree.
    fn children(&self) -> &[(Head, u32)] {
        match self.compiled.forest.node(self.node) {
            DefinitionalNode::Branch { children, .. } => children,
            DefinitionalNode::Leaf(_) => &[],
        }
    }

    /// The subtrees for the constructors that a variable of this sort may be instantiated to.
    fn constructors<'g>(
        &'g self,
        goal: &'g Goal,
        sort: TypeId,
    ) -> impl Iterator<Item = (Head, u32)> + 'g {
        let fits = move |&(head, _): &(Head, u32)| {
            matches!(head, Head::Symbol(_)) && goal.program().sort_of(goal.store(), head) == sort
        };
        self.children().iter().copied().filter(fits)
    }
}

impl Compiled {
    /// `t →? c` for the goal's equation at `position`.
    fn initial(&self, position: usize) -> Equation {
        let start = &self.starts[position];
        Equation::new(
            start.term.clone(),
            if start.statement.is_some() {
                &HOLDS
            } else {
                &REDUCES
            },
            start.target.clone(),
        )
    }

    /// Looks at the subterm that a node asks for, or gives the rules of a leaf.
    fn inspect(
        self: &Rc<Self>,
        call: &Term,
        node: u32,
        root: impl Fn(&Term) -> Term,
    ) -> Result<Inspection, &[u32]> {
        match self.forest.node(node) {
            DefinitionalNode::Leaf(rules) => Err(rules),
            DefinitionalNode::Branch {
                position, index, ..
            } => {
                let (path, binders) = self.forest.path(*position);
                let subterm = call.subterm(&path, root);
                Ok(Inspection {
                    compiled: self.clone(),
                    node,
                    path,
                    binders,
                    chosen: index.get(&subterm.head()).copied(),
                    subterm,
                })
            }
        }
    }

    /// The branch that a goal has reached, unless it is plain or at a leaf.
    fn inspection(self: &Rc<Self>, goal: &Goal, equation: &Equation) -> Option<Inspection> {
        self.inspect(&equation.left, equation.state.checked_sub(1)?, |t| {
            goal.store().root(t)
        })
        .ok()
    }

    /// Rewrites a call by a rule that matches it, under `binders`.
    fn rewrite(
        &self,
        step: &mut Draft<'_>,
        program: &Program,
        binders: &[TypeId],
        call: &Term,
        rule: u32,
    ) -> (Term, Rewrite) {
        let rule = &self.rules[rule as usize];
        let values = rule
            .template
            .matched(program, call, |t| step.root(t))
            .into_iter()
            .zip(&rule.template.variables);
        let values: Box<[Term]> = values
            .map(|(value, &(ty, x))| value.unwrap_or_else(|| step.fresh(binders, ty, x)))
            .collect();
        let result = rule.template.right.instance(&values);
        if let Meaning::User { position, .. } = rule.meaning {
            let user = &program.rules()[position as usize];
            let is_unchanged = user.right.is(&rule.template.right);
            let left = user.left.instance(&values);
            let right = if is_unchanged {
                result.clone()
            } else {
                user.right.instance(&values)
            };
            step.use_instance(position, values[..user.variables.len()].into(), left, right);
        }
        (
            result,
            Rewrite {
                rule: rule.clone(),
                redex: call.clone(),
                values,
            },
        )
    }

    /// Splits off the inspected subterm: it gets a goal `t|ₒ →? X` of its own, and the call waits with `X` in
    /// its place. Neither is added yet.
    fn split(
        &self,
        at: &Attempt<'_, '_>,
        step: &mut Draft<'_>,
        call: &Term,
        branch: &Inspection,
    ) -> (Equation, Equation) {
        let Attempt {
            equation,
            program,
            store,
            ..
        } = *at;
        let x = step.fresh(
            &[equation.binders(), &branch.binders].concat(),
            program.sort_of(store, branch.subterm.head()),
            None,
        );
        let [left, right] = [&branch.subterm, &x].map(|t| t.abstracted(&branch.binders));
        let inner = equation.child(
            &left,
            if self.is_statement(program, &branch.subterm) {
                &HOLDS
            } else {
                &REDUCES
            },
            &right,
        );
        // The binders are not next to each other in the call, so the proof crosses them itself.
        let inner = inner.proved_under_binders();
        let waiting = equation.child(
            &call.replaced(&branch.path, x, |t| store.root(t)),
            equation.sign,
            &equation.right,
        );
        (inner, waiting.in_state(equation.state))
    }
}

/// Gives the variable on the right of `e →? X` the value `e`. The papers do not count this as a binding.
fn deliver(step: &mut Draft<'_>, equation: &Equation, value: &Term) {
    if let Some(x) = equation.right.variable() {
        step.bind_hidden(x, value.abstracted(equation.binders()));
    }
}

/// Whether a goal that the derivation started with has reached the constant that it asks for.
fn is_reached(goal: &Goal, equation: EquationId) -> bool {
    let (s, t) = goal.sides(equation);
    goal.equation(equation).state == PLAIN && t.is_ground() && s.head() == t.head()
}
