//! Whether constraints hold, for all values of their variables.

use crate::algebra::{Algebra, Atom, Computed, Fraction, Stop};
use crate::sign::{Condition, Signs};
use crate::{Constraint, Expr, Head};

/// What is known of a constraint wherever the constraints that stay open hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// It holds under these conditions, which make it defined. There may be none.
    Holds(Vec<Condition>),
    Open,
    False,
    Undefined(&'static str),
}

/// A constraint may rest on conditions and open constraints that are judged before it, so there is no circle.
/// Comparisons come first, the smallest first.
pub fn judge(algebra: &mut Algebra, constraints: &[Constraint]) -> Vec<Judgement> {
    let mut order: Vec<usize> = (0..constraints.len()).collect();
    order.sort_by_key(|&i| {
        if constraints[i].0.iter().any(Expr::is_comparison) {
            constraints[i].size()
        } else {
            u32::MAX
        }
    });
    let mut judgements = vec![Judgement::Open; constraints.len()];
    for position in order {
        let (binders, sides) = constraints[position].opened();
        judgements[position] = algebra.judge(sides, binders);
    }
    judgements
}

impl Algebra {
    fn judge(&mut self, sides: [&Expr; 2], binders: u16) -> Judgement {
        let mut open = Vec::new();
        for expands in [false, true] {
            self.refresh();
            self.expands = expands;
            open = Vec::new();
            let holds = self.equal(sides, binders, &mut open);
            self.expands = false;
            match holds {
                Err(Stop::Undefined(why)) => return Judgement::Undefined(why),
                Ok(Some(false)) => return Judgement::False,
                // A condition on a bound variable would have to hold at every point.
                Ok(Some(true))
                    if self
                        .conditions
                        .iter()
                        .any(|condition| self.has_bound(&condition.form)) =>
                {
                    break;
                }
                Ok(Some(true)) => return Judgement::Holds(self.assume_conditions()),
                _ => {}
            }
        }
        open.iter()
            .filter(|_| binders == 0)
            .for_each(|(form, signs)| self.assume(form, *signs));
        Judgement::Open
    }

    /// Makes facts of the conditions, and returns those that do not follow from others.
    fn assume_conditions(&mut self) -> Vec<Condition> {
        let mut conditions = std::mem::take(&mut self.conditions);
        conditions.retain(|Condition { form, signs, .. }| {
            let is_new = !self.signs(form).is_within(*signs);
            self.assume(form, *signs);
            is_new
        });
        conditions
    }

    /// Whether the sides are equal, if that is known. `open` gets what they require and is not known.
    pub fn equal(
        &mut self,
        sides: [&Expr; 2],
        binders: u16,
        open: &mut Vec<(Fraction, Signs)>,
    ) -> Computed<Option<bool>> {
        let [s, t] = sides;
        let (difference, wanted) = match (s.head(), s.arguments(), t.head(), t.as_truth()) {
            (&Head::Op(op), [a, b], _, Some(value)) if op.is_comparison() => (
                self.difference([a, b], binders)?,
                Signs::of_comparison(op, value),
            ),
            _ if t.is_comparison() && s.as_truth().is_some() => {
                return self.equal([t, s], binders, open);
            }
            _ if s.is_comparison() && t.is_comparison() => {
                let mut value =
                    |side| self.equal([side, &Expr::truth(true)], binders, &mut Vec::new());
                return Ok(value(s)?.zip(value(t)?).map(|(a, b)| a == b));
            }
            (Head::Constructor(c), _, Head::Constructor(d), _) if c != d => return Ok(Some(false)),
            (Head::Constructor(_), _, Head::Constructor(_), _)
            | (Head::Lambda, _, Head::Lambda, _) => {
                let inner = binders + u16::from(*s.head() == Head::Lambda);
                let mut all = Some(true);
                for (a, b) in s.arguments().iter().zip(t.arguments()) {
                    match self.equal([a, b], inner, &mut Vec::new())? {
                        Some(false) => return Ok(Some(false)),
                        known => all = all.and(known),
                    }
                }
                return Ok(all.filter(|_| s.arguments().len() == t.arguments().len()));
            }
            _ => (self.difference(sides, binders)?, Signs::ZERO),
        };
        let signs = self.signs(&difference);
        if signs.is_within(wanted) || signs.excludes(wanted) {
            return Ok(Some(signs.is_within(wanted)));
        }
        // A solution that is defined for positive arguments only is not wrong for what it comes to elsewhere.
        let points: &[i32] = if self.conditions.is_empty() {
            &[1, 2, 3, 0, -1]
        } else {
            &[1, 2, 3]
        };
        let fails = points
            .iter()
            .any(|&point| self.fails_at(&difference, wanted, binders, point));
        open.push((difference, wanted));
        Ok(fails.then_some(false))
    }

    /// Whether a point is a counterexample to what is claimed at all arguments.
    fn fails_at(&mut self, form: &Fraction, wanted: Signs, binders: u16, point: i32) -> bool {
        let conditions = self.conditions.len();
        let sample = (0..binders).try_fold(form.clone(), |form, level| {
            let x = self.id(Atom::Bound(level));
            self.replace(&form, x, &Fraction::number(point * (i32::from(level) + 1)))
        });
        self.conditions.truncate(conditions);
        sample.is_ok_and(|sample| self.signs(&sample).excludes(wanted))
    }
}
