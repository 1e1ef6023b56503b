//! Rational functions of atoms, with the identities between atoms applied.
//!
//! Every operation keeps the value wherever the recorded conditions hold. So a form that comes to 0 is 0. The
//! converse may fail, which can only leave an obligation open.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use crate::interval::Interval;
use crate::polynomial::{AtomId, Monomial, Polynomial};
use crate::sign::{Condition, Signs};
use crate::{Head, Op};

/// About a second's worth of multiplications of terms.
const FUEL: u64 = 4_000_000;

/// Why a tree has no normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It has no value, for this reason.
    Undefined(&'static str),
    /// It is no number, or it takes too much work.
    Unsupported,
}

pub const DIVISION_BY_ZERO: &str = "division by zero";

pub type Computed<T = Fraction> = Result<T, Stop>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: Polynomial,
    /// Powers of polynomials that [`Polynomial::split`] leaves alone.
    pub denominator: BTreeMap<Polynomial, u32>,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Fraction {
        Fraction {
            numerator,
            denominator: BTreeMap::new(),
        }
    }
}

impl Fraction {
    pub fn number(number: impl Into<RBig>) -> Fraction {
        Polynomial::constant(number.into()).into()
    }

    pub fn power(atom: AtomId, exponent: RBig) -> Fraction {
        Polynomial::term(Monomial::power(atom, exponent), RBig::ONE).into()
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.0.is_empty()
    }

    pub fn as_number(&self) -> Option<RBig> {
        self.numerator
            .as_constant()
            .filter(|_| self.denominator.is_empty())
    }

    pub fn as_atom(&self) -> Option<AtomId> {
        self.atoms()
            .next()
            .filter(|&atom| *self == Fraction::power(atom, RBig::ONE))
    }

    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.denominator
            .keys()
            .chain([&self.numerator])
            .flat_map(Polynomial::atoms)
    }

    pub fn negated(mut self) -> Fraction {
        self.numerator
            .0
            .values_mut()
            .for_each(|coefficient| *coefficient = -&*coefficient);
        self
    }

    /// The same denominator under another numerator.
    pub fn with(&self, numerator: Polynomial) -> Fraction {
        Fraction {
            numerator,
            denominator: self.denominator.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A variable, parameter or constructor, differentiated so many times in each of its arguments.
    Free(Head, Vec<(u32, Fraction)>),
    Pi,
    /// The non-negative root of this degree. Its exponents stay below the degree.
    Root(Polynomial, u32),
    /// The variable of an abstraction that has this many around it.
    Bound(u16),
    /// The exponential of one term. It alone has fractions for exponents.
    Exp(Fraction),
    /// A logarithm or a trigonometric function. The exponent of a cosine is 1.
    Function(Op, Fraction),
}

pub fn is_bound(atom: &Atom) -> bool {
    matches!(atom, Atom::Bound(_))
}

/// The atoms met so far, and what is known and needed of them.
#[derive(Default)]
pub struct Algebra {
    /// Each atom with all the atoms in it, itself included.
    atoms: Vec<(Atom, BTreeSet<AtomId>)>,
    index: FxHashMap<Atom, AtomId>,
    /// For an atom `a` with `aⁿ = p`, the `n` and the `p`.
    identities: FxHashMap<AtomId, (RBig, Polynomial)>,
    /// The polynomials that have been denominators.
    divisors: Vec<Polynomial>,
    spent: u64,
    /// Whether the addition formulas take sines and cosines apart.
    pub expands: bool,
    /// Whether the body of a derivative is being evaluated.
    pub(crate) differentiates: bool,
    /// What must hold for the forms so far to be defined, and is not known to.
    pub conditions: Vec<Condition>,
    pub(crate) facts: FxHashMap<Polynomial, Signs>,
    pub(crate) intervals: FxHashMap<AtomId, Option<Interval>>,
}

impl Algebra {
    /// Starts on another constraint, with new fuel and no conditions.
    pub fn refresh(&mut self) {
        self.spent = 0;
        self.differentiates = false;
        self.conditions.clear();
    }

    pub fn spend(&mut self, work: u64) -> Computed<()> {
        self.spent = self.spent.saturating_add(work);
        if self.spent > FUEL {
            Err(Stop::Unsupported)
        } else {
            Ok(())
        }
    }

    pub fn atom(&self, atom: AtomId) -> &Atom {
        &self.atoms[atom].0
    }

    /// The atom and those in it.
    pub fn within(&self, atom: AtomId) -> &BTreeSet<AtomId> {
        &self.atoms[atom].1
    }

    /// Whether an atom, or one in it, passes a test.
    pub fn has(&self, atom: AtomId, test: impl Fn(&Atom) -> bool) -> bool {
        self.within(atom)
            .iter()
            .any(|&inner| test(self.atom(inner)))
    }

    pub fn has_bound(&self, form: &Fraction) -> bool {
        form.atoms().any(|atom| self.has(atom, is_bound))
    }

    pub fn id(&mut self, atom: Atom) -> AtomId {
        if let Some(&known) = self.index.get(&atom) {
            return known;
        }
        let identity = match &atom {
            Atom::Root(radicand, degree) => Some((RBig::from(*degree), radicand.clone())),
            Atom::Function(Op::Cos, angle) => {
                let sine = self.id(Atom::Function(Op::Sin, angle.clone()));
                let mut square = Polynomial::term(Monomial::power(sine, 2.into()), RBig::NEG_ONE);
                square.add_term(Monomial::default(), RBig::ONE);
                Some((2.into(), square))
            }
            _ => None,
        };
        let inner: Vec<AtomId> = match &atom {
            Atom::Free(_, arguments) => arguments
                .iter()
                .flat_map(|argument| argument.1.atoms())
                .collect(),
            Atom::Root(radicand, _) => radicand.atoms().collect(),
            Atom::Exp(form) | Atom::Function(_, form) => form.atoms().collect(),
            Atom::Pi | Atom::Bound(_) => Vec::new(),
        };
        let id = self.atoms.len();
        let within = inner
            .into_iter()
            .flat_map(|inner| self.within(inner))
            .copied()
            .chain([id])
            .collect();
        self.identities
            .extend(identity.map(|identity| (id, identity)));
        self.index.insert(atom.clone(), id);
        self.atoms.push((atom, within));
        id
    }

    pub fn form(&mut self, atom: Atom) -> Fraction {
        Fraction::power(self.id(atom), RBig::ONE)
    }

    /// The product, with powers of roots and cosines replaced.
    pub fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Computed<Polynomial> {
        self.spend(a.weight().saturating_mul(b.weight()))?;
        let mut reduced = Polynomial::default();
        for (monomial, coefficient) in a.times(b).0 {
            let excess = monomial.0.iter().find_map(|(atom, exponent)| {
                let (degree, value) = self
                    .identities
                    .get(atom)
                    .filter(|identity| identity.0 <= *exponent)?;
                Some((Monomial::power(*atom, degree.clone()), value.clone()))
            });
            match excess {
                None => reduced.add_term(monomial, coefficient),
                Some((power, value)) => reduced.add(self.product(
                    &Polynomial::term(monomial.over(&power), coefficient),
                    &value,
                )?),
            }
        }
        Ok(reduced)
    }

    /// `polynomial · factorᵗⁱᵐᵉˢ`.
    pub fn raised(
        &mut self,
        polynomial: Polynomial,
        factor: &Polynomial,
        times: u32,
    ) -> Computed<Polynomial> {
        (0..times).try_fold(polynomial, |product, _| self.product(&product, factor))
    }

    pub fn denominator(&mut self, form: &Fraction) -> Computed<Polynomial> {
        let one = Polynomial::constant(RBig::ONE);
        form.denominator
            .iter()
            .try_fold(one, |product, (factor, &times)| {
                self.raised(product, factor, times)
            })
    }

    /// Takes common factors out.
    fn cancelled(
        &mut self,
        Fraction {
            mut numerator,
            mut denominator,
        }: Fraction,
    ) -> Computed {
        for (factor, times) in &mut denominator {
            self.spend(numerator.weight())?;
            while *times > 0
                && let Some(quotient) = numerator.quotient(factor)
            {
                numerator = quotient;
                *times -= 1;
            }
        }
        denominator.retain(|_, times| *times > 0 && !numerator.0.is_empty());
        Ok(Fraction {
            numerator,
            denominator,
        })
    }

    pub fn add(&mut self, mut a: Fraction, mut b: Fraction) -> Computed {
        for (factor, &times) in &b.denominator {
            let own = a.denominator.entry(factor.clone()).or_insert(0);
            a.numerator = self.raised(a.numerator, factor, times.saturating_sub(*own))?;
            *own = times.max(*own);
        }
        for (factor, times) in &a.denominator {
            b.numerator = self.raised(
                b.numerator,
                factor,
                times - b.denominator.get(factor).unwrap_or(&0),
            )?;
        }
        self.spend(b.numerator.weight())?;
        a.numerator.add(b.numerator);
        self.cancelled(a)
    }

    pub fn subtract(&mut self, a: Fraction, b: Fraction) -> Computed {
        self.add(a, b.negated())
    }

    pub fn multiply(&mut self, a: &Fraction, b: &Fraction) -> Computed {
        let mut product = a.with(self.product(&a.numerator, &b.numerator)?);
        for (factor, &times) in &b.denominator {
            let own = product.denominator.entry(factor.clone()).or_insert(0);
            *own = own.checked_add(times).ok_or(Stop::Unsupported)?;
        }
        self.cancelled(product)
    }

    /// `1 / form`. The caller sees to it that the form is not 0 where the conditions hold.
    pub fn inverse(&mut self, form: &Fraction) -> Computed {
        if form.is_zero() {
            return Err(Stop::Undefined(DIVISION_BY_ZERO));
        }
        let (number, monomial, mut rest) = form.numerator.split();
        let mut inverse = Fraction::from(
            self.denominator(form)?
                .scaled(&Monomial::default(), &(RBig::ONE / number)),
        );
        for (atom, exponent) in monomial.0 {
            let factor = match self.identities.get(&atom).cloned() {
                Some((degree, value)) => {
                    let below = self.inverse(&value.into())?;
                    self.multiply(&Fraction::power(atom, degree - exponent), &below)?
                }
                None => Fraction::power(atom, -exponent),
            };
            inverse = self.multiply(&inverse, &factor)?;
        }
        for divisor in &self.divisors {
            while let Some(quotient) = rest.quotient(divisor) {
                rest = quotient;
                *inverse.denominator.entry(divisor.clone()).or_insert(0) += 1;
            }
        }
        if rest.0.len() > 1 {
            self.divisors.push(rest.clone());
            *inverse.denominator.entry(rest).or_insert(0) += 1;
        } else if rest.as_constant() != Some(RBig::ONE) {
            return Err(Stop::Unsupported);
        }
        self.cancelled(inverse)
    }

    /// `a / b`, on the condition that `b` is not 0.
    pub fn divide(&mut self, a: &Fraction, b: &Fraction) -> Computed {
        self.require(b, Signs::NONZERO, DIVISION_BY_ZERO)?;
        let inverse = self.inverse(b)?;
        self.multiply(a, &inverse)
    }
}
