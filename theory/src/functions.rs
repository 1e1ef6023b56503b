//! The normal forms of powers, roots, exponentials, logarithms and trigonometric functions.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::Op;
use crate::algebra::{Algebra, Atom, Computed, Fraction, Stop};
use crate::polynomial::{Monomial, Polynomial};
use crate::sign::Signs;

const MAX_DEGREE: u32 = 64;

/// Factors with their exponents. All but the last are primes.
fn factors(mut number: UBig) -> Vec<(UBig, u32)> {
    let mut found = Vec::new();
    for divisor in (2..2000u32).map(UBig::from) {
        if number.is_one() {
            break;
        }
        let times = number.remove(&divisor).unwrap_or(0) as u32;
        if times > 0 {
            found.push((divisor, times));
        }
    }
    if !number.is_one() {
        found.push((number, 1));
    }
    found
}

impl Algebra {
    /// A function of one argument.
    pub fn function(&mut self, op: Op, x: &Fraction) -> Computed {
        match op {
            Op::Negate => Ok(x.clone().negated()),
            Op::Sqrt => self.root(x, 2),
            Op::Exp => self.exp(x),
            Op::Log => self.log(x),
            Op::Sin => Ok(self.rotation(x)?.0),
            Op::Cos => Ok(self.rotation(x)?.1),
            Op::Asin | Op::Acos => {
                let room = self.one_plus_square(x, -1)?;
                self.require(
                    &room,
                    Signs::NONNEGATIVE,
                    "an arc sine or arc cosine outside [-1, 1]",
                )?;
                Ok(self.form(Atom::Function(op, x.clone())))
            }
            Op::Atan => Ok(self.form(Atom::Function(op, x.clone()))),
            _ => Err(Stop::Unsupported),
        }
    }

    /// `1 + sign·x²`.
    pub fn one_plus_square(&mut self, x: &Fraction, sign: i8) -> Computed {
        let square = self.multiply(x, x)?;
        self.add(
            Fraction::number(1),
            if sign < 0 { square.negated() } else { square },
        )
    }

    /// The base must not be negative unless the exponent is an integer, nor 0 unless that is a rational.
    pub fn power(&mut self, base: &Fraction, exponent: &Fraction) -> Computed {
        let Some(exponent) = exponent.as_number() else {
            let logarithm = self.log(base).map_err(|_| Stop::Unsupported)?;
            let product = self.multiply(exponent, &logarithm)?;
            return self.exp(&product);
        };
        let degree = u32::try_from(exponent.denominator())
            .ok()
            .filter(|&degree| degree <= MAX_DEGREE);
        let mut base = if exponent.is_int() {
            base.clone()
        } else {
            self.root(base, degree.ok_or(Stop::Unsupported)?)?
        };
        if exponent < RBig::ZERO {
            base = self.divide(&Fraction::number(1), &base)?;
        }
        let times = exponent.numerator().unsigned_abs();
        let mut power = Fraction::number(1);
        for bit in (0..times.bit_len()).rev() {
            power = self.multiply(&power, &power)?;
            if times.bit(bit) {
                power = self.multiply(&power, &base)?;
            }
        }
        Ok(power)
    }

    /// The root of a degree, which needs `x >= 0`.
    pub fn root(&mut self, x: &Fraction, degree: u32) -> Computed {
        self.require(x, Signs::NONNEGATIVE, "a root of a negative number")?;
        let mut above = x.numerator.clone();
        let mut below = self.denominator(x)?;
        if !x
            .denominator
            .keys()
            .all(|factor| self.polynomial_signs(factor) == Signs::POSITIVE)
        {
            above = self.product(&above, &below)?;
            below = self.product(&below, &below)?;
        }
        let above = self.polynomial_root(&above, degree)?;
        let below = self.polynomial_root(&below, degree)?;
        let inverse = self.inverse(&below)?;
        self.multiply(&above, &inverse)
    }

    fn polynomial_root(&mut self, radicand: &Polynomial, degree: u32) -> Computed {
        if radicand.0.is_empty() {
            return Ok(Fraction::default());
        }
        let content = radicand.content();
        let rest = radicand.scaled(&Monomial::default(), &(RBig::ONE / &content));
        let mut root = match rest.as_term() {
            Some((monomial, sign)) if sign.is_one() && self.is_exponential(monomial) => {
                let powers = monomial
                    .0
                    .iter()
                    .map(|(atom, exponent)| (*atom, exponent / RBig::from(degree)));
                Polynomial::term(Monomial(powers.collect()), RBig::ONE).into()
            }
            _ => self.form(Atom::Root(rest, degree)),
        };
        for (factor, times) in self.signed_factors(&content)? {
            let exact = factor.nth_root(degree as usize);
            let base = match exact.pow(degree as usize) == factor {
                true => Fraction::number(exact),
                false => self.form(Atom::Root(Polynomial::constant(factor.into()), degree)),
            };
            let power = self.power(&base, &Fraction::number(times))?;
            root = self.multiply(&root, &power)?;
        }
        Ok(root)
    }

    /// The factors of a positive number, those of its denominator with negative exponents.
    fn signed_factors(&mut self, number: &RBig) -> Computed<Vec<(UBig, i64)>> {
        self.spend(16 * (number.numerator().bit_len() + number.denominator().bit_len()) as u64)?;
        let parts = [
            (number.numerator().unsigned_abs(), 1),
            (number.denominator().clone(), -1),
        ];
        let signed = |(part, sign)| {
            factors(part)
                .into_iter()
                .map(move |(p, times)| (p, sign * i64::from(times)))
        };
        Ok(parts.into_iter().flat_map(signed).collect())
    }

    fn is_exponential(&self, monomial: &Monomial) -> bool {
        monomial
            .0
            .iter()
            .all(|power| matches!(self.atom(power.0), Atom::Exp(_)))
    }

    /// `exp(Σ c·m) = Π exp(m)ᶜ`, and `exp(log x) = x`.
    fn exp(&mut self, x: &Fraction) -> Computed {
        let mut product = Fraction::number(1);
        for (monomial, coefficient) in &x.numerator.0 {
            let unit = x.with(Polynomial::term(monomial.clone(), RBig::ONE));
            let factor = match unit.as_atom().map(|atom| self.atom(atom).clone()) {
                Some(Atom::Function(Op::Log, base)) => {
                    self.power(&base, &Fraction::number(coefficient.clone()))?
                }
                _ => Fraction::power(self.id(Atom::Exp(unit)), coefficient.clone()),
            };
            product = self.multiply(&product, &factor)?;
        }
        Ok(product)
    }

    /// The logarithm of a product of a number and exponentials is a sum.
    fn log(&mut self, x: &Fraction) -> Computed {
        self.require(
            x,
            Signs::POSITIVE,
            "a logarithm of a number that is not positive",
        )?;
        let term = x
            .numerator
            .as_term()
            .filter(|term| x.denominator.is_empty() && self.is_exponential(term.0));
        let Some((monomial, number)) = term else {
            return Ok(self.form(Atom::Function(Op::Log, x.clone())));
        };
        let mut summands = Vec::new();
        for (factor, times) in self.signed_factors(number)? {
            summands.push((
                self.form(Atom::Function(Op::Log, Fraction::number(factor))),
                times.into(),
            ));
        }
        for (atom, exponent) in &monomial.0 {
            if let Atom::Exp(argument) = self.atom(*atom) {
                summands.push((argument.clone(), exponent.clone()));
            }
        }
        summands
            .into_iter()
            .try_fold(Fraction::default(), |sum, (form, times): (_, RBig)| {
                let product = self.multiply(&form, &Fraction::number(times))?;
                self.add(sum, product)
            })
    }

    /// The sine and the cosine of a sum, from those of its two parts.
    fn turned(
        &mut self,
        a: &(Fraction, Fraction),
        b: &(Fraction, Fraction),
    ) -> Computed<(Fraction, Fraction)> {
        let sine = self.multiply(&a.0, &b.1)?;
        let other = self.multiply(&a.1, &b.0)?;
        let cosine = self.multiply(&a.1, &b.1)?;
        let less = self.multiply(&a.0, &b.0)?;
        Ok((self.add(sine, other)?, self.subtract(cosine, less)?))
    }

    /// The sine and the cosine of `twelfths · π / 12`.
    fn exact_rotation(&mut self, twelfths: &IBig) -> Computed<(Fraction, Fraction)> {
        let sixteenth = |n: u8| Fraction::number(RBig::from_parts(n.into(), 16u8.into()));
        let six = self.root(&sixteenth(6), 2)?;
        let two = self.root(&sixteenth(2), 2)?;
        let step = (
            self.subtract(six.clone(), two.clone())?,
            self.add(six, two)?,
        );
        let times = i8::try_from(twelfths % IBig::from(24))
            .map_err(|_| Stop::Unsupported)?
            .rem_euclid(24);
        (0..times).try_fold((Fraction::default(), Fraction::number(1)), |sum, _| {
            self.turned(&sum, &step)
        })
    }

    /// The sine and the cosine.
    fn rotation(&mut self, x: &Fraction) -> Computed<(Fraction, Fraction)> {
        let Some((first, times)) = x.numerator.0.first_key_value() else {
            return Ok((Fraction::default(), Fraction::number(1)));
        };
        let pi = Monomial::power(self.id(Atom::Pi), RBig::ONE);
        let twelfths = x.numerator.0.get(&pi).map(|times| times * RBig::from(12));
        if let Some(twelfths) =
            twelfths.filter(|twelfths| twelfths.is_int() && x.denominator.is_empty())
        {
            let mut rest = x.clone();
            rest.numerator.0.remove(&pi);
            let exact = self.exact_rotation(twelfths.numerator())?;
            let rest = self.rotation(&rest)?;
            return self.turned(&exact, &rest);
        }
        if x.numerator.leads_negative() {
            let (sine, cosine) = self.rotation(&x.clone().negated())?;
            return Ok((sine.negated(), cosine));
        }
        let is_multiple = times.is_int() && RBig::ONE < *times && *times <= 16.into();
        if self.expands && x.numerator.0.len() <= 16 && (x.numerator.0.len() > 1 || is_multiple) {
            let times = if x.numerator.0.len() > 1 {
                times.clone()
            } else {
                RBig::ONE
            };
            let part = x.with(Polynomial::term(first.clone(), times.clone()));
            let mut rest = x.clone();
            rest.numerator.add_term(first.clone(), -times);
            let part = self.rotation(&part)?;
            let rest = self.rotation(&rest)?;
            return self.turned(&part, &rest);
        }
        Ok(match x.as_atom().map(|atom| self.atom(atom).clone()) {
            Some(Atom::Function(op @ (Op::Asin | Op::Acos), y)) => {
                let room = self.one_plus_square(&y, -1)?;
                if op == Op::Asin {
                    (y, self.root(&room, 2)?)
                } else {
                    (self.root(&room, 2)?, y)
                }
            }
            Some(Atom::Function(Op::Atan, y)) => {
                let square = self.one_plus_square(&y, 1)?;
                let length = self.root(&square, 2)?;
                let cosine = self.inverse(&length)?;
                (self.multiply(&y, &cosine)?, cosine)
            }
            _ => (
                self.form(Atom::Function(Op::Sin, x.clone())),
                self.form(Atom::Function(Op::Cos, x.clone())),
            ),
        })
    }
}
