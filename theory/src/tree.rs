//! From a normal form back to a tree, as a reader would write it.

use std::collections::BTreeMap;

use dashu_base::{Abs, UnsignedAbs};
use dashu_ratio::RBig;

use crate::algebra::{Algebra, Atom, Fraction, is_bound};
use crate::polynomial::{Monomial, Polynomial};
use crate::sign::Signs;
use crate::{Constraint, Expr, Head, Op};

fn product(mut factors: Vec<Expr>) -> Expr {
    if factors.len() > 1 {
        Expr::op(Op::Multiply, factors)
    } else {
        factors.pop().unwrap_or(Expr::number(1))
    }
}

fn raised(base: Expr, exponent: RBig) -> Expr {
    if exponent.is_one() {
        base
    } else {
        Expr::op(Op::Power, [base, Expr::number(exponent)])
    }
}

impl Algebra {
    /// The tree for a form under this many binders.
    pub fn tree(&mut self, form: &Fraction, binders: u16) -> Expr {
        let below = form
            .denominator
            .iter()
            .map(|(factor, &times)| raised(self.sum(factor, binders), times.into()));
        let below: Vec<Expr> = below.collect();
        match form.numerator.as_term() {
            Some((monomial, coefficient)) => {
                self.term(monomial, coefficient, [Vec::new(), below], binders)
            }
            None if below.is_empty() => self.sum(&form.numerator, binders),
            None => Expr::op(
                Op::Divide,
                [self.sum(&form.numerator, binders), product(below)],
            ),
        }
    }

    /// The comparison which says that a form other than 0 has one of these signs.
    pub fn comparison(&mut self, form: &Fraction, signs: Signs) -> Constraint {
        let mut comparisons = [Op::Less, Op::AtMost, Op::Greater, Op::AtLeast].into_iter();
        let op = comparisons
            .find(|&op| Signs::of_comparison(op, true) == signs)
            .unwrap_or(Op::Unequal);
        let form = form.with(form.numerator.scaled(
            &Monomial::default(),
            &(RBig::ONE / form.numerator.content()),
        ));
        Constraint([
            Expr::op(op, [self.tree(&form, 0), Expr::number(0)]),
            Expr::truth(true),
        ])
    }

    /// Terms that vary alike are gathered, as in `(a + b) * exp(x)`. The sum starts with a positive one if it can.
    fn sum(&mut self, polynomial: &Polynomial, binders: u16) -> Expr {
        let mut groups: BTreeMap<Monomial, Polynomial> = BTreeMap::new();
        for (monomial, coefficient) in &polynomial.0 {
            let varying = monomial
                .0
                .iter()
                .filter(|power| self.has(power.0, is_bound));
            let key =
                Some(Monomial(varying.cloned().collect())).filter(|varying| !varying.0.is_empty());
            groups
                .entry(key.unwrap_or_else(|| monomial.clone()))
                .or_default()
                .add_term(monomial.clone(), coefficient.clone());
        }
        let mut terms: Vec<_> = groups.values().rev().map(Polynomial::split).collect();
        if let Some(positive) = terms.iter().position(|term| term.0 > RBig::ZERO) {
            terms[..=positive].rotate_right(1);
        }
        let mut summands = Vec::new();
        for (coefficient, monomial, rest) in terms {
            let further = [
                (rest.0.len() > 1)
                    .then(|| self.sum(&rest, binders))
                    .into_iter()
                    .collect(),
                Vec::new(),
            ];
            summands.push(match coefficient < RBig::ZERO && !summands.is_empty() {
                true => Expr::op(
                    Op::Negate,
                    [self.term(&monomial, &-coefficient, further, binders)],
                ),
                false => self.term(&monomial, &coefficient, further, binders),
            });
        }
        if summands.len() > 1 {
            Expr::op(Op::Add, summands)
        } else {
            summands.pop().unwrap_or(Expr::number(0))
        }
    }

    /// A term with further factors above and below. Its exponentials are gathered into one, and so are its square roots of numbers.
    fn term(
        &mut self,
        monomial: &Monomial,
        coefficient: &RBig,
        further: [Vec<Expr>; 2],
        binders: u16,
    ) -> Expr {
        if monomial.0.is_empty() && further.iter().all(Vec::is_empty) {
            return Expr::number(coefficient.clone());
        }
        let mut above = vec![];
        let mut below = vec![];
        let mut exponent = Fraction::default();
        let mut radicand = RBig::ONE;
        for (atom, times) in &monomial.0 {
            let atom = self.atom(*atom).clone();
            let gathered = match &atom {
                Atom::Exp(x) => {
                    let part = x.with(x.numerator.scaled(&Monomial::default(), times));
                    self.add(exponent.clone(), part)
                        .ok()
                        .map(|sum| exponent = sum)
                }
                Atom::Root(x, 2) => x.as_constant().map(|x| radicand *= x),
                _ => None,
            };
            if gathered.is_none() {
                let (rank, base) = self.factor(&atom, binders);
                if *times < RBig::ZERO {
                    &mut below
                } else {
                    &mut above
                }
                .push((rank, raised(base, times.clone().abs())));
            }
        }
        if !radicand.is_one() {
            above.push((1, Expr::op(Op::Sqrt, [Expr::number(radicand)])));
        }
        if !exponent.is_zero() {
            above.push(self.factor(&Atom::Exp(exponent), binders));
        }
        let [factors, divisors] = further;
        above.extend(factors.into_iter().map(|factor| (4, factor)));
        let is_unit = coefficient.numerator().unsigned_abs().is_one();
        let divisor = coefficient.denominator();
        let needs_number = !is_unit || above.is_empty();
        if needs_number {
            above.push((0, Expr::number(coefficient.numerator().clone())));
        }
        if !divisor.is_one() {
            below.push((0, Expr::number(divisor.clone())));
        }
        let [mut above, mut below] = [above, below].map(|mut factors| {
            factors.sort_by_key(|factor| factor.0);
            factors
                .into_iter()
                .map(|factor| factor.1)
                .collect::<Vec<_>>()
        });
        if !needs_number && *coefficient < RBig::ZERO {
            above[0] = Expr::op(Op::Negate, [above[0].clone()]);
        }
        below.extend(divisors);
        if below.is_empty() {
            product(above)
        } else {
            Expr::op(Op::Divide, [product(above), product(below)])
        }
    }

    /// An atom, and its rank among the factors of a product.
    fn factor(&mut self, atom: &Atom, binders: u16) -> (u8, Expr) {
        match atom {
            Atom::Pi => (2, Expr::op(Op::Pi, [])),
            Atom::Free(head, arguments) if arguments.is_empty() => (3, Expr::leaf(head.clone())),
            Atom::Root(x, 2) => (4, Expr::op(Op::Sqrt, [self.sum(x, binders)])),
            Atom::Root(x, degree) => (
                4,
                raised(self.sum(x, binders), RBig::ONE / RBig::from(*degree)),
            ),
            Atom::Bound(level) => (
                5,
                Expr::leaf(
                    binders
                        .checked_sub(level + 1)
                        .map_or(Head::Unreadable, Head::Bound),
                ),
            ),
            Atom::Exp(x) => (6, Expr::op(Op::Exp, [self.tree(x, binders)])),
            Atom::Function(op, x) => (7, Expr::op(*op, [self.tree(x, binders)])),
            Atom::Free(head, arguments) => {
                let Some(position) = arguments.iter().position(|argument| argument.0 > 0) else {
                    let arguments = arguments
                        .iter()
                        .map(|argument| self.tree(&argument.1, binders));
                    return (8, Expr::new(head.clone(), arguments.collect()));
                };
                let mut inner = arguments.clone();
                inner[position] = (arguments[position].0 - 1, self.form(Atom::Bound(binders)));
                let function = self
                    .factor(&Atom::Free(head.clone(), inner), binders + 1)
                    .1
                    .abstracted(1);
                (
                    8,
                    Expr::op(
                        Op::Derivative,
                        [function, self.tree(&arguments[position].1, binders)],
                    ),
                )
            }
        }
    }
}

impl Expr {
    /// A closed tree with its arithmetic in normal form, as far as it has one.
    pub fn simplified(&self) -> Expr {
        fn run(tree: &Expr, binders: u16) -> Expr {
            let mut algebra = Algebra::default();
            match tree.head() {
                Head::Op(op) if !op.is_comparison() => match algebra.evaluate(tree, binders) {
                    Ok(form) => algebra.tree(&form, binders),
                    Err(_) => tree.clone(),
                },
                head => tree.map(|inner| run(inner, binders + u16::from(*head == Head::Lambda))),
            }
        }
        run(self, 0)
    }
}
