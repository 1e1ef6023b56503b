//! The signs that a normal form can have wherever it is defined and the facts hold.

use dashu_ratio::RBig;

use crate::Op;
use crate::algebra::{Algebra, Atom, Computed, Fraction, Stop};
use crate::interval::Interval;
use crate::polynomial::{AtomId, Monomial, Polynomial};

/// A subset of {-1, 0, 1}.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs(u8);

impl Signs {
    pub const NEGATIVE: Signs = Signs(1);
    pub const ZERO: Signs = Signs(2);
    pub const POSITIVE: Signs = Signs(4);
    pub const NONZERO: Signs = Signs(5);
    pub const NONNEGATIVE: Signs = Signs(6);
    const ANY: Signs = Signs(7);

    /// The signs of `a - b` for which a comparison of `a` with `b` has this value.
    pub fn of_comparison(op: Op, value: bool) -> Signs {
        let signs = match op {
            Op::Less => Signs::NEGATIVE,
            Op::AtMost => Signs::POSITIVE.others(),
            Op::Greater => Signs::POSITIVE,
            Op::AtLeast => Signs::NONNEGATIVE,
            _ => Signs::NONZERO,
        };
        if value { signs } else { signs.others() }
    }

    fn of(sign: i8) -> Signs {
        Signs(1 << (sign + 1))
    }

    fn of_number(number: &RBig) -> Signs {
        Signs::of(number.cmp(&RBig::ZERO) as i8)
    }

    fn others(self) -> Signs {
        Signs(7 - self.0)
    }

    fn and(self, other: Signs) -> Signs {
        Signs(self.0 & other.0)
    }

    pub fn excludes(self, other: Signs) -> bool {
        self.and(other) == Signs(0)
    }

    pub fn is_within(self, other: Signs) -> bool {
        self.excludes(other.others())
    }

    fn combined(self, other: Signs, each: fn(i8, i8) -> Signs) -> Signs {
        let members = |signs: Signs| (-1..=1).filter(move |&sign| Signs::of(sign).is_within(signs));
        Signs(
            members(self)
                .flat_map(|a| members(other).map(move |b| each(a, b).0))
                .fold(0, |a, b| a | b),
        )
    }

    pub fn times(self, other: Signs) -> Signs {
        self.combined(other, |a, b| Signs::of(a * b))
    }

    fn plus(self, other: Signs) -> Signs {
        self.combined(other, |a, b| {
            if a * b < 0 {
                Signs::ANY
            } else {
                Signs::of((a + b).signum())
            }
        })
    }

    /// The signs of a power whose exponent is an integer other than 0.
    fn power(self, exponent: &RBig) -> Signs {
        let base = if *exponent < RBig::ZERO {
            self.and(Signs::NONZERO)
        } else {
            self
        };
        if (exponent / RBig::from(2)).is_int() {
            base.times(base).and(Signs::NONNEGATIVE)
        } else {
            base
        }
    }
}

/// That a form has one of these signs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub form: Fraction,
    pub signs: Signs,
    /// What it means if it fails.
    pub otherwise: &'static str,
}

impl Algebra {
    /// Records a condition, unless it is known to hold or to fail.
    pub fn require(
        &mut self,
        form: &Fraction,
        signs: Signs,
        otherwise: &'static str,
    ) -> Computed<()> {
        let possible = self.signs(form);
        if possible.excludes(signs) {
            return Err(Stop::Undefined(otherwise));
        }
        // A root has no derivative at 0.
        let signs = if self.differentiates && self.has_bound(form) {
            signs.and(Signs::NONZERO)
        } else {
            signs
        };
        let condition = Condition {
            form: form.clone(),
            signs,
            otherwise,
        };
        if !possible.is_within(signs) && !self.conditions.contains(&condition) {
            self.conditions.push(condition);
        }
        Ok(())
    }

    /// Takes it as a fact that a form without bound variables has one of these signs.
    pub fn assume(&mut self, form: &Fraction, signs: Signs) {
        if form.is_zero() {
            return;
        }
        // The numerator is the form times the denominator.
        let signs = signs.times(self.denominator_signs(form));
        let mut facts = vec![(form.numerator.clone(), signs)];
        if signs.excludes(Signs::ZERO) {
            let (_, monomial, rest) = form.numerator.split();
            let atoms = monomial
                .0
                .iter()
                .map(|power| Fraction::power(power.0, RBig::ONE).numerator);
            facts.extend(atoms.chain([rest]).map(|factor| (factor, Signs::NONZERO)));
        }
        for (polynomial, signs) in facts {
            let (key, sign) = primitive(&polynomial);
            let known = self.facts.entry(key).or_insert(Signs::ANY);
            *known = known.and(signs.times(sign));
        }
    }

    pub fn signs(&mut self, form: &Fraction) -> Signs {
        self.polynomial_signs(&form.numerator)
            .times(self.denominator_signs(form))
    }

    fn denominator_signs(&mut self, form: &Fraction) -> Signs {
        let factors = form.denominator.iter();
        let signs = factors
            .map(|(factor, &times)| self.polynomial_signs(factor).power(&-RBig::from(times)));
        signs.fold(Signs::POSITIVE, Signs::times)
    }

    fn known(&self, polynomial: &Polynomial) -> Signs {
        if self.facts.is_empty() {
            return Signs::ANY;
        }
        let (key, sign) = primitive(polynomial);
        self.facts
            .get(&key)
            .map_or(Signs::ANY, |signs| signs.times(sign))
    }

    pub fn polynomial_signs(&mut self, polynomial: &Polynomial) -> Signs {
        if let Some(number) = polynomial.as_constant() {
            return Signs::of_number(&number);
        }
        let (number, monomial, rest) = polynomial.split();
        let terms = rest
            .0
            .iter()
            .map(|(monomial, c)| self.monomial_signs(monomial).times(Signs::of_number(c)));
        let mut signs = terms.fold(Signs::ZERO, Signs::plus).and(self.known(&rest));
        if signs != Signs::POSITIVE {
            signs = signs.and(
                self.polynomial_interval(&rest)
                    .map_or(Signs::ANY, interval_signs),
            );
        }
        signs
            .times(self.monomial_signs(&monomial))
            .times(Signs::of_number(&number))
            .and(self.known(polynomial))
    }

    fn monomial_signs(&mut self, monomial: &Monomial) -> Signs {
        let mut product = Signs::POSITIVE;
        for (atom, exponent) in &monomial.0 {
            let signs = match self.atom(*atom).clone() {
                Atom::Exp(_) => continue,
                Atom::Root(radicand, _) => self.polynomial_signs(&radicand).and(Signs::NONNEGATIVE),
                _ => self.interval(*atom).map_or(Signs::ANY, interval_signs),
            };
            let known = self.known(&Fraction::power(*atom, RBig::ONE).numerator);
            product = product.times(signs.and(known).power(exponent));
        }
        product
    }

    fn interval(&mut self, atom: AtomId) -> Option<Interval> {
        if let Some(known) = self.intervals.get(&atom) {
            return known.clone();
        }
        let interval = match self.atom(atom).clone() {
            Atom::Pi => Interval::pi(),
            Atom::Root(radicand, degree) => self
                .polynomial_interval(&radicand)
                .map(|x| x.root(degree as usize)),
            Atom::Function(op, argument) => self.form_interval(&argument).and_then(|x| match op {
                Op::Log => x.log(),
                Op::Asin => x.asin(),
                Op::Acos => x.acos(),
                Op::Atan => x.atan(),
                _ => x.wave(op == Op::Sin),
            }),
            _ => None,
        };
        self.intervals.entry(atom).or_insert(interval).clone()
    }

    fn form_interval(&mut self, form: &Fraction) -> Option<Interval> {
        form.denominator.iter().try_fold(
            self.polynomial_interval(&form.numerator)?,
            |quotient, (factor, &times)| {
                Some(
                    quotient.times(
                        &self
                            .polynomial_interval(factor)?
                            .power(&-RBig::from(times))?,
                    ),
                )
            },
        )
    }

    fn polynomial_interval(&mut self, polynomial: &Polynomial) -> Option<Interval> {
        let mut sum = Interval::number(&RBig::ZERO);
        for (monomial, coefficient) in &polynomial.0 {
            let mut product = Interval::number(coefficient);
            for (atom, exponent) in &monomial.0 {
                product = product.times(&match self.atom(*atom).clone() {
                    Atom::Exp(argument) => self
                        .form_interval(&argument)?
                        .times(&Interval::number(exponent))
                        .exp()?,
                    _ => self.interval(*atom)?.power(exponent)?,
                });
            }
            sum = sum.plus(&product);
        }
        Some(sum)
    }
}

/// What is left of a polynomial other than 0 when a number is divided out, and the sign of that number.
fn primitive(polynomial: &Polynomial) -> (Polynomial, Signs) {
    let number = polynomial.signed_content();
    (
        polynomial.scaled(&Monomial::default(), &(RBig::ONE / &number)),
        Signs::of_number(&number),
    )
}

fn interval_signs(Interval { low, high }: Interval) -> Signs {
    let [low, high] = [low, high].map(|end| end.cmp(&0.into()) as i8);
    Signs((low..=high).map(|sign| Signs::of(sign).0).sum())
}
