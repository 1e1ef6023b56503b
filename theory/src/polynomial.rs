//! Polynomials with rational coefficients, over atoms that mean nothing here.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

/// A position in the table of atoms.
pub type AtomId = usize;

/// A product of powers, in order of the atoms. An exponent is not 0, and may be negative or a fraction.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(pub Vec<(AtomId, RBig)>);

impl Monomial {
    pub fn power(atom: AtomId, exponent: RBig) -> Monomial {
        Monomial(if exponent.is_zero() {
            Vec::new()
        } else {
            vec![(atom, exponent)]
        })
    }

    /// Each atom of either, with its two exponents.
    fn zip<'a>(
        &'a self,
        other: &'a Monomial,
    ) -> impl Iterator<Item = (AtomId, &'a RBig, &'a RBig)> {
        static ZERO: RBig = RBig::ZERO;
        let mut left = self.0.iter().peekable();
        let mut right = other.0.iter().peekable();
        std::iter::from_fn(move || {
            let atom = left
                .peek()
                .into_iter()
                .chain(right.peek())
                .map(|power| power.0)
                .min()?;
            let [a, b] = [&mut left, &mut right].map(|side| {
                side.next_if(|power| power.0 == atom)
                    .map_or(&ZERO, |power| &power.1)
            });
            Some((atom, a, b))
        })
    }

    fn combined(&self, other: &Monomial, exponent: impl Fn(&RBig, &RBig) -> RBig) -> Monomial {
        let powers = self.zip(other).map(|(atom, a, b)| (atom, exponent(a, b)));
        Monomial(powers.filter(|power| !power.1.is_zero()).collect())
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        self.combined(other, |a, b| a + b)
    }

    pub fn over(&self, other: &Monomial) -> Monomial {
        self.combined(other, |a, b| a - b)
    }

    fn is_at_most(&self, other: &Monomial) -> bool {
        self.zip(other).all(|(_, a, b)| a <= b)
    }
}

/// The lexicographic order, which multiplication keeps.
impl Ord for Monomial {
    fn cmp(&self, other: &Monomial) -> Ordering {
        self.zip(other)
            .map(|(_, a, b)| a.cmp(b))
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial(pub BTreeMap<Monomial, RBig>);

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: RBig) -> Polynomial {
        let mut polynomial = Polynomial::default();
        polynomial.add_term(monomial, coefficient);
        polynomial
    }

    pub fn constant(number: RBig) -> Polynomial {
        Polynomial::term(Monomial::default(), number)
    }

    pub fn as_term(&self) -> Option<(&Monomial, &RBig)> {
        self.0.first_key_value().filter(|_| self.0.len() == 1)
    }

    pub fn as_constant(&self) -> Option<RBig> {
        let only = || {
            self.as_term()
                .filter(|term| term.0.0.is_empty())
                .map(|term| term.1.clone())
        };
        if self.0.is_empty() {
            Some(RBig::ZERO)
        } else {
            only()
        }
    }

    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.0
            .keys()
            .flat_map(|monomial| &monomial.0)
            .map(|power| power.0)
    }

    /// A measure of the work that it takes to multiply by it.
    pub fn weight(&self) -> u64 {
        let bits = |c: &RBig| c.numerator().bit_len() + c.denominator().bit_len();
        self.0
            .iter()
            .map(|(monomial, c)| (1 + monomial.0.len() / 4 + bits(c) / 512) as u64)
            .sum()
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: RBig) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    pub fn add(&mut self, other: Polynomial) {
        other
            .0
            .into_iter()
            .for_each(|(monomial, coefficient)| self.add_term(monomial, coefficient));
    }

    /// The product with a term whose coefficient is not 0.
    pub fn scaled(&self, monomial: &Monomial, coefficient: &RBig) -> Polynomial {
        Polynomial(
            self.0
                .iter()
                .map(|(m, c)| (m.times(monomial), c * coefficient))
                .collect(),
        )
    }

    pub fn times(&self, other: &Polynomial) -> Polynomial {
        let mut product = Polynomial::default();
        other
            .0
            .iter()
            .for_each(|(monomial, coefficient)| product.add(self.scaled(monomial, coefficient)));
        product
    }

    /// The least or the greatest exponent of each atom.
    fn extreme(&self, pick: fn(RBig, RBig) -> RBig) -> Monomial {
        let extreme = |a: Monomial, b: Monomial| a.combined(&b, |a, b| pick(a.clone(), b.clone()));
        self.0.keys().cloned().reduce(extreme).unwrap_or_default()
    }

    /// The positive number that leaves coprime integers when it is divided out. The polynomial is not 0.
    pub fn content(&self) -> RBig {
        let mut above = UBig::ZERO;
        let mut below = UBig::ONE;
        for coefficient in self.0.values() {
            above = above.gcd(coefficient.numerator().unsigned_abs());
            below = coefficient.denominator() / (&below).gcd(coefficient.denominator()) * below;
        }
        RBig::from_parts(above.into(), below)
    }

    /// The content, with the sign of the leading coefficient.
    pub fn signed_content(&self) -> RBig {
        if self.leads_negative() {
            -self.content()
        } else {
            self.content()
        }
    }

    pub fn leads_negative(&self) -> bool {
        self.0
            .last_key_value()
            .is_some_and(|leading| *leading.1 < RBig::ZERO)
    }

    /// `c`, `m` and `p` with `self = c·m·p`, where `p` has coprime integer coefficients, a positive leading one,
    /// and no atom that divides it. The polynomial is not 0.
    pub fn split(&self) -> (RBig, Monomial, Polynomial) {
        let number = self.signed_content();
        let monomial = self.extreme(RBig::min);
        let rest = self.scaled(&Monomial::default().over(&monomial), &(RBig::ONE / &number));
        (number, monomial, rest)
    }

    /// The exact quotient, if it is found in about as many rounds as there are terms.
    pub fn quotient(&self, divisor: &Polynomial) -> Option<Polynomial> {
        let (lead, scale) = divisor.0.last_key_value()?;
        let [low, high] =
            [RBig::min, RBig::max].map(|pick| self.extreme(pick).over(&divisor.extreme(pick)));
        let mut rest = self.clone();
        let mut quotient = Polynomial::default();
        for _ in 0..self.0.len() + 64 {
            let Some((monomial, coefficient)) = rest.0.last_key_value() else {
                return Some(quotient);
            };
            let monomial = monomial.over(lead);
            let coefficient = coefficient / scale;
            if !low.is_at_most(&monomial) || !monomial.is_at_most(&high) {
                break;
            }
            rest.add(divisor.scaled(&monomial, &-&coefficient));
            quotient.add_term(monomial, coefficient);
        }
        None
    }
}
