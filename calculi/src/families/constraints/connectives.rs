//! The goals of Marin 2000, §7.1 that are no equations, and the rules that split a disjunction (§7.2.2).

use std::ops::Range;

use narrowcert_certs::Piece;
use narrowcert_kernel::{self as kernel, Head, Operator, Part, Problem};

use super::rules::F;
use super::store::SOLVE;
use crate::families::higher_order::sign;
use crate::{
    Applied, Attempt, Condition, Equation, Evidence, Fold, FoldError, Inference, Rule, Side, Sign,
    Step, Steps, Term,
};

static OR: Sign = Sign::marker("∨");
static OR_ELSE: Sign = Sign::marker("∥");
static FALSE: Sign = Sign::marker("false");

/// Parallel OR.
pub(super) static PARALLEL: Rule<Connectives> = Rule {
    inference: Inference::new("[∨]", "G₁ ∨ … ∨ Gₙ ⇒ Gₖ, for all k side by side", disjunct),
    apply: |connectives, at, _, _| connectives.take_each_disjunct(at),
};

/// Sequential OR. The steps are the same, but the search takes them one after another.
pub(super) static SEQUENTIAL: Rule<Connectives> = Rule {
    inference: Inference::new(
        "[∥]",
        "G₁ ∥ … ∥ Gₙ ⇒ Gₖ, for each k when the search from Gₖ₋₁ is over",
        disjunct,
    )
    .sequential(),
    apply: |connectives, at, _, _| connectives.take_each_disjunct(at),
};

/// The step's path has the numbers of the equations before and after its disjunct, which stay unproved.
fn disjunct(
    fold: &mut Fold<'_>,
    step: &Step,
    premises: &[Evidence],
) -> Result<Evidence, FoldError> {
    let &[before, after] = step.path() else {
        return Err(FoldError("the step names no disjunct"));
    };
    let [before, after] = [before, after].map(|count| vec![Evidence::UNPROVED; count as usize]);
    let proofs = [before, fold.flattened(premises), after].concat();
    Ok(fold.list(proofs))
}

/// A member of a goal that is no equation. It holds the sides of the equations in it.
pub(super) fn marker(sign: &'static Sign, sides: impl IntoIterator<Item = Term>) -> Equation {
    Equation::new(
        Term::new(Head::Bottom, sides),
        sign,
        Term::new(Head::Bottom, []),
    )
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    /// Its position among all the equations of the goal or the conditions.
    Equation(usize, Operator),
    /// A position in [`Connectives::disjunctions`].
    Disjunction(u32),
    Solve,
    False,
}

#[derive(Default)]
struct Conjunction {
    items: Vec<Item>,
    /// The positions of the equations in it.
    equations: Range<usize>,
}

struct Disjunction {
    sign: &'static Sign,
    disjuncts: Vec<Conjunction>,
    equations: Range<usize>,
}

/// The shapes of the goal and of each rule's conditions, as trees.
#[derive(Default)]
pub(super) struct Connectives {
    disjunctions: Vec<Disjunction>,
    goal: Conjunction,
    rules: Vec<Conjunction>,
}

impl Connectives {
    pub(super) fn of(problem: &Problem) -> Option<Connectives> {
        let mut all = Connectives::default();
        all.goal = all.parse(&problem.shape, &problem.goal)?;
        all.rules = problem
            .rules
            .iter()
            .map(|rule| all.parse(&rule.shape, &rule.conditions))
            .collect::<Option<_>>()?;
        Some(all)
    }

    fn parse(&mut self, shape: &[Part], equations: &[kernel::Equation]) -> Option<Conjunction> {
        let mut current = Conjunction::default();
        // For each bracket that is open, the conjunction that it is in and its disjuncts so far.
        let mut around: Vec<(Conjunction, Disjunction)> = Vec::new();
        // The equations that the shape does not mention follow it.
        let beyond = equations
            .len()
            .checked_sub(shape.iter().filter(|&&part| part == Part::Equation).count())?;
        for &part in shape
            .iter()
            .chain(std::iter::repeat_n(&Part::Equation, beyond))
        {
            let next = current.equations.end;
            let empty = Conjunction {
                items: Vec::new(),
                equations: next..next,
            };
            match part {
                Part::Equation => {
                    current
                        .items
                        .push(Item::Equation(next, equations[next].operator));
                    current.equations.end += 1;
                }
                Part::Open => {
                    let opened = Disjunction {
                        sign: &OR,
                        disjuncts: Vec::new(),
                        equations: next..next,
                    };
                    around.push((std::mem::replace(&mut current, empty), opened));
                }
                Part::Or | Part::OrElse => {
                    let open = &mut around.last_mut()?.1;
                    open.sign = if part == Part::Or { &OR } else { &OR_ELSE };
                    open.disjuncts.push(std::mem::replace(&mut current, empty));
                }
                Part::Close => {
                    let (outer, mut closed) = around.pop()?;
                    closed
                        .disjuncts
                        .push(std::mem::replace(&mut current, outer));
                    closed.equations.end = next;
                    current.equations.end = next;
                    current
                        .items
                        .push(Item::Disjunction(self.disjunctions.len() as u32));
                    self.disjunctions.push(closed);
                }
                _ => current.items.push(if part == Part::Solve {
                    Item::Solve
                } else {
                    Item::False
                }),
            }
        }
        around.is_empty().then_some(current)
    }

    /// The members for a conjunction, as descendants of `parent`. `sides` are those of its equations. One with
    /// `false` in it is `false`.
    fn members(
        &self,
        conjunction: &Conjunction,
        parent: &Equation,
        sides: &[Term],
    ) -> Vec<Equation> {
        let at = |position: usize| 2 * (position - conjunction.equations.start);
        let adopted = |marker: Equation| parent.child(&marker.left, marker.sign, &marker.right);
        let member = |item: &Item| match *item {
            Item::Equation(i, operator) => {
                parent.child(&sides[at(i)], sign(operator), &sides[at(i) + 1])
            }
            Item::Disjunction(number) => {
                let Disjunction {
                    sign, equations, ..
                } = &self.disjunctions[number as usize];
                adopted(marker(
                    sign,
                    sides[at(equations.start)..at(equations.end)].to_vec(),
                ))
                .in_state(number)
            }
            Item::Solve => marker(&SOLVE, []),
            Item::False => marker(&FALSE, []),
        };
        let items = if conjunction.items.contains(&Item::False) {
            &[Item::False]
        } else {
            &conjunction.items[..]
        };
        items.iter().map(member).collect()
    }

    pub(super) fn of_goal(&self, parent: &Equation, goal: &[Condition]) -> Vec<Equation> {
        self.members(&self.goal, parent, &sides(goal))
    }

    pub(super) fn of_rule(
        &self,
        rule: u32,
        parent: &Equation,
        conditions: &[Condition],
    ) -> Vec<Equation> {
        self.members(&self.rules[rule as usize], parent, &sides(conditions))
    }

    /// Each disjunct of a member, with the numbers of the equations before and after it.
    fn disjuncts<'a>(
        &'a self,
        member: &'a Equation,
    ) -> impl Iterator<Item = (Vec<Equation>, [usize; 2])> {
        let whole = [&OR, &OR_ELSE]
            .contains(&member.sign)
            .then(|| &self.disjunctions[member.state as usize]);
        whole.into_iter().flat_map(move |whole| {
            whole.disjuncts.iter().map(move |part| {
                let before = part.equations.start - whole.equations.start;
                let members = self.members(part, member, &member.left.arguments()[2 * before..]);
                (members, [before, whole.equations.end - part.equations.end])
            })
        })
    }

    fn take_each_disjunct(&self, at: &mut Attempt<'_, '_>) -> Applied {
        for (members, around) in self.disjuncts(at.equation) {
            let mut step = at.draft();
            step.at(&around.map(|count| count as u32));
            for member in members {
                step.add(member);
            }
            at.offer(step);
        }
        Some(())
    }

    pub(super) fn steps(&self, steps: &mut Steps<'_>, has_failure_rule: bool) {
        let sign = steps.equation.sign;
        if sign == &OR {
            steps.try_rule(&PARALLEL, self, Side::Left);
        } else if sign == &OR_ELSE {
            steps.try_rule(&SEQUENTIAL, self, Side::Left);
        } else if sign == &FALSE && has_failure_rule {
            steps.try_rule(&F, &(), Side::Left);
        }
    }

    /// A member that is inside `depth` disjunctions.
    pub(super) fn show(&self, member: &Equation, depth: usize, pieces: &mut Vec<Piece<Term>>) {
        if member.sign.relation.is_some() {
            return pieces.extend(member.pieces());
        } else if depth == 3 {
            return pieces.push(Piece::Text("…"));
        }
        let start = pieces.len();
        for (members, _) in self.disjuncts(member) {
            if pieces.len() > start {
                pieces.push(Piece::Sign(member.sign.text));
            }
            pieces.push(Piece::Text("{"));
            for (position, inner) in members.iter().enumerate() {
                if position > 0 {
                    pieces.push(Piece::Text(", "));
                }
                self.show(inner, depth + 1, pieces);
            }
            pieces.push(Piece::Text("}"));
        }
        if pieces.len() == start {
            pieces.push(Piece::Text(member.sign.text));
        }
    }
}

fn sides(equations: &[Condition]) -> Vec<Term> {
    equations
        .iter()
        .flat_map(|equation| [equation.left.clone(), equation.right.clone()])
        .collect()
}
