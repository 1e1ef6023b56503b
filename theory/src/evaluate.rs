//! From a tree to its normal form, with symbolic differentiation.

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::algebra::{Algebra, Atom, Computed, Fraction, Stop};
use crate::polynomial::{AtomId, Monomial, Polynomial};
use crate::{Expr, Head, Op};

impl Algebra {
    /// The normal form of a number under this many binders.
    pub fn evaluate(&mut self, tree: &Expr, binders: u16) -> Computed {
        self.spend(1)?;
        if let (Head::Op(Op::Derivative), [function, point]) = (tree.head(), tree.arguments()) {
            return self.derivative_at(function, point, binders);
        }
        let arguments = tree
            .arguments()
            .iter()
            .map(|argument| self.evaluate(argument, binders));
        let arguments: Vec<Fraction> = arguments.collect::<Computed<_>>()?;
        match (tree.head(), &arguments[..]) {
            (Head::Number(number), []) => Ok(Fraction::number(number.clone())),
            (&Head::Bound(index), []) if index < binders => {
                Ok(self.form(Atom::Bound(binders - 1 - index)))
            }
            (Head::Op(Op::Pi), []) => Ok(self.form(Atom::Pi)),
            (Head::Op(Op::Add), _) => self.total(arguments),
            (Head::Op(Op::Multiply), [first, rest @ ..]) => rest
                .iter()
                .try_fold(first.clone(), |a, b| self.multiply(&a, b)),
            (Head::Op(Op::Divide), [a, b]) => self.divide(a, b),
            (Head::Op(Op::Power), [a, b]) => self.power(a, b),
            (&Head::Op(op), [x]) => self.function(op, x),
            (head @ (Head::Variable(_) | Head::Parameter(_)), _)
            | (head @ Head::Constructor(_), []) => Ok(self.form(Atom::Free(
                head.clone(),
                arguments.into_iter().map(|x| (0, x)).collect(),
            ))),
            _ => Err(Stop::Unsupported),
        }
    }

    /// Numbers are brought to a common denominator and cancelled once, which is much quicker for long sums.
    fn total(&mut self, terms: Vec<Fraction>) -> Computed {
        let mut above = IBig::ZERO;
        let mut below = UBig::ONE;
        let mut others = Fraction::default();
        for term in terms {
            let Some(number) = term.as_number() else {
                others = self.add(others, term)?;
                continue;
            };
            self.spend(term.numerator.weight())?;
            let common = (&below).gcd(number.denominator());
            let widening = number.denominator() / &common;
            above = above * &widening + number.numerator() * (&below / common);
            below *= widening;
        }
        self.add(others, Fraction::number(RBig::from_parts(above, below)))
    }

    /// `left - right`.
    pub fn difference(&mut self, [left, right]: [&Expr; 2], binders: u16) -> Computed {
        let left = self.evaluate(left, binders)?;
        let right = self.evaluate(right, binders)?;
        self.subtract(left, right)
    }

    /// The body's conditions are strict, so where they hold it is smooth, and equal to its normal form nearby.
    fn derivative_at(&mut self, function: &Expr, point: &Expr, binders: u16) -> Computed {
        let (Head::Lambda, [body]) = (function.head(), function.arguments()) else {
            return Err(Stop::Unsupported);
        };
        let point = self.evaluate(point, binders)?;
        let x = self.id(Atom::Bound(binders));
        let outer = std::mem::replace(&mut self.differentiates, true);
        let first = self.conditions.len();
        let body = self.evaluate(body, binders + 1)?;
        let derivative = self.derivative(&body, x)?;
        self.differentiates = outer;
        for condition in self.conditions.split_off(first) {
            let form = self.replace(&condition.form, x, &point)?;
            self.require(&form, condition.signs, condition.otherwise)?;
        }
        self.replace(&derivative, x, &point)
    }

    fn derivative(&mut self, form: &Fraction, x: AtomId) -> Computed {
        let mut sum = self.polynomial_derivative(&form.numerator, x)?;
        for (factor, &times) in &form.denominator {
            let slope = self.polynomial_derivative(factor, x)?;
            let inverse = self.inverse(&factor.clone().into())?;
            let ratio = self.multiply(&slope, &inverse)?;
            let part = self.multiply(
                &form
                    .numerator
                    .scaled(&Monomial::default(), &times.into())
                    .into(),
                &ratio,
            )?;
            sum = self.subtract(sum, part)?;
        }
        self.multiply(&sum, &form.with(Polynomial::constant(RBig::ONE)))
    }

    fn polynomial_derivative(&mut self, polynomial: &Polynomial, x: AtomId) -> Computed {
        let mut sum = Fraction::default();
        for (monomial, coefficient) in &polynomial.0 {
            for (atom, exponent) in &monomial.0 {
                if self.within(*atom).contains(&x) {
                    let lowered = monomial.over(&Monomial::power(*atom, RBig::ONE));
                    let inner = self.atom_derivative(*atom, x)?;
                    let part = self.multiply(
                        &Polynomial::term(lowered, coefficient * exponent).into(),
                        &inner,
                    )?;
                    sum = self.add(sum, part)?;
                }
            }
        }
        Ok(sum)
    }

    /// The chain rule, for an atom that has `x` in it.
    fn atom_derivative(&mut self, atom: AtomId, x: AtomId) -> Computed {
        let itself = Fraction::power(atom, RBig::ONE);
        let (outer, argument) = match self.atom(atom).clone() {
            Atom::Bound(_) | Atom::Pi => return Ok(Fraction::number(u8::from(atom == x))),
            Atom::Free(head, arguments) => {
                return (0..arguments.len()).try_fold(Fraction::default(), |sum, position| {
                    let mut partial = arguments.clone();
                    partial[position].0 += 1;
                    let outer = self.form(Atom::Free(head.clone(), partial));
                    let inner = self.derivative(&arguments[position].1, x)?;
                    let part = self.multiply(&outer, &inner)?;
                    self.add(sum, part)
                });
            }
            Atom::Exp(u) => (itself, u),
            Atom::Root(u, degree) => {
                let below = self.inverse(&u.scaled(&Monomial::default(), &degree.into()).into())?;
                (self.multiply(&itself, &below)?, u.into())
            }
            Atom::Function(Op::Log, u) => (self.inverse(&u)?, u),
            Atom::Function(Op::Sin, u) => (self.function(Op::Cos, &u)?, u),
            Atom::Function(Op::Cos, u) => (self.function(Op::Sin, &u)?.negated(), u),
            Atom::Function(op, u) => {
                let square = self.one_plus_square(&u, if op == Op::Atan { 1 } else { -1 })?;
                let below = if op == Op::Atan {
                    square
                } else {
                    self.root(&square, 2)?
                };
                let inverse = self.inverse(&below)?;
                (
                    if op == Op::Acos {
                        inverse.negated()
                    } else {
                        inverse
                    },
                    u,
                )
            }
        };
        let inner = self.derivative(&argument, x)?;
        self.multiply(&outer, &inner)
    }

    /// The form with `value` for the bound variable `x`.
    pub fn replace(&mut self, form: &Fraction, x: AtomId, value: &Fraction) -> Computed {
        let mut result = self.replace_in_polynomial(&form.numerator, x, value)?;
        for (factor, &times) in &form.denominator {
            let factor = self.replace_in_polynomial(factor, x, value)?;
            let power = self.power(&factor, &Fraction::number(-i64::from(times)))?;
            result = self.multiply(&result, &power)?;
        }
        Ok(result)
    }

    fn replace_in_polynomial(
        &mut self,
        polynomial: &Polynomial,
        x: AtomId,
        value: &Fraction,
    ) -> Computed {
        let mut sum = Fraction::default();
        for (monomial, coefficient) in &polynomial.0 {
            let (changed, kept) = monomial
                .0
                .iter()
                .cloned()
                .partition(|power| self.within(power.0).contains(&x));
            let mut product = Polynomial::term(Monomial(kept), coefficient.clone()).into();
            for (atom, exponent) in changed as Vec<_> {
                let power = self.replace_in_power(atom, &Fraction::number(exponent), x, value)?;
                product = self.multiply(&product, &power)?;
            }
            sum = self.add(sum, product)?;
        }
        Ok(sum)
    }

    fn replace_in_power(
        &mut self,
        atom: AtomId,
        exponent: &Fraction,
        x: AtomId,
        value: &Fraction,
    ) -> Computed {
        let base = match self.atom(atom).clone() {
            Atom::Bound(_) | Atom::Pi => value.clone(),
            Atom::Free(head, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|(order, u)| Ok((*order, self.replace(u, x, value)?)));
                let arguments = arguments.collect::<Computed<_>>()?;
                self.form(Atom::Free(head, arguments))
            }
            Atom::Exp(u) => {
                let u = self.replace(&u, x, value)?;
                let product = self.multiply(&u, exponent)?;
                return self.function(Op::Exp, &product);
            }
            Atom::Root(u, degree) => {
                let u = self.replace_in_polynomial(&u, x, value)?;
                self.root(&u, degree)?
            }
            Atom::Function(op, u) => {
                let u = self.replace(&u, x, value)?;
                self.function(op, &u)?
            }
        };
        self.power(&base, exponent)
    }
}
