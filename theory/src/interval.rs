//! Intervals in fixed point, always rounded outwards.

use dashu_base::{Abs, DivEuclid};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// The number of binary places.
const PLACES: usize = 256;
/// π lies between this over 10⁵⁰ and the next such number.
const PI: &str = "314159265358979323846264338327950288419716939937510";

/// The numbers from `low / 2^PLACES` to `high / 2^PLACES`.
#[derive(Clone, Debug)]
pub struct Interval {
    pub low: IBig,
    pub high: IBig,
}

impl Interval {
    fn point(at: &IBig) -> Interval {
        Interval {
            low: at.clone(),
            high: at.clone(),
        }
    }

    fn integer(number: i32) -> Interval {
        Interval::point(&(IBig::from(number) << PLACES))
    }

    pub fn number(number: &RBig) -> Interval {
        Interval::point(&(number.numerator() << PLACES)).over(&number.denominator().clone().into())
    }

    pub fn pi() -> Option<Interval> {
        let digits: IBig = PI.parse().ok()?;
        Some(
            Interval {
                low: &digits << PLACES,
                high: (digits + 1) << PLACES,
            }
            .over(&IBig::from(10).pow(50)),
        )
    }

    /// The quotient by a positive integer.
    fn over(&self, divisor: &IBig) -> Interval {
        Interval {
            low: (&self.low).div_euclid(divisor),
            high: -(-&self.high).div_euclid(divisor),
        }
    }

    fn negated(&self) -> Interval {
        Interval {
            low: -&self.high,
            high: -&self.low,
        }
    }

    fn magnitude(&self) -> IBig {
        (&self.low).abs().max((&self.high).abs())
    }

    fn is_within(&self, bound: i32) -> bool {
        self.magnitude() <= IBig::from(bound) << PLACES
    }

    pub fn plus(&self, other: &Interval) -> Interval {
        Interval {
            low: &self.low + &other.low,
            high: &self.high + &other.high,
        }
    }

    pub fn times(&self, other: &Interval) -> Interval {
        let a = &self.low;
        let b = &self.high;
        let c = &other.low;
        let d = &other.high;
        let mut corners = [a * c, a * d, b * c, b * d];
        corners.sort_unstable();
        let [low, _, _, high] = corners;
        Interval { low, high }.over(&(IBig::ONE << PLACES))
    }

    pub fn inverse(&self) -> Option<Interval> {
        if self.high < IBig::ZERO {
            return Some(self.negated().inverse()?.negated());
        }
        let one = Interval::point(&(IBig::ONE << (2 * PLACES)));
        (self.low > IBig::ZERO).then(|| Interval {
            low: one.over(&self.high).low,
            high: one.over(&self.low).high,
        })
    }

    pub fn power(&self, exponent: &RBig) -> Option<Interval> {
        let exponent = i8::try_from(exponent.numerator())
            .ok()
            .filter(|_| exponent.is_int())?;
        let base = if exponent < 0 {
            self.inverse()?
        } else {
            self.clone()
        };
        Some((0..exponent.unsigned_abs()).fold(Interval::integer(1), |power, _| power.times(&base)))
    }

    /// The root of the part that is not negative.
    pub fn root(&self, degree: usize) -> Interval {
        let floor = |end: &IBig| {
            UBig::try_from(end << (PLACES * (degree - 1)))
                .unwrap_or_default()
                .nth_root(degree)
        };
        Interval {
            low: floor(&self.low).into(),
            high: (floor(&self.high) + 1u8).into(),
        }
    }

    /// `Σ signs[n mod 4] · xⁿ / n!`, for `|x| ≤ 8`. From the 16th on, each term is at most half the one before, so
    /// all that are left out come to at most twice the first of them.
    fn series(&self, signs: [i32; 4]) -> Interval {
        let mut sum = Interval::integer(0);
        let mut term = Interval::integer(1);
        for n in 0..100 {
            sum = sum.plus(&term.times(&Interval::integer(signs[n % 4])));
            term = term.times(self).over(&IBig::from(n + 1));
        }
        let rest: IBig = term.magnitude() * 2;
        sum.plus(&Interval {
            low: -&rest,
            high: rest,
        })
    }

    pub fn exp(&self) -> Option<Interval> {
        if self.high < Interval::integer(-(PLACES as i32)).low {
            return Some(Interval {
                low: IBig::ZERO,
                high: IBig::ONE,
            });
        }
        let small = self
            .is_within(8 << 9)
            .then(|| self.over(&IBig::from(1 << 9)).series([1; 4]))?;
        Some((0..9).fold(small, |power, _| power.times(&power)))
    }

    /// The sine or the cosine, after whole turns are taken off.
    pub fn wave(&self, is_sine: bool) -> Option<Interval> {
        let turn = Interval::pi()?.times(&Interval::integer(2));
        let angle = self.plus(&turn.times(&Interval::point(&(-(&self.low / &turn.low) << PLACES))));
        angle.is_within(8).then(|| {
            angle.series(if is_sine {
                [0, 1, 0, -1]
            } else {
                [1, 0, -1, 0]
            })
        })
    }

    /// The preimage under a function that increases within `±reach`, if it is there. Each end is found by bisection.
    fn preimage(
        &self,
        reach: &IBig,
        function: impl Fn(&Interval) -> Option<Interval>,
    ) -> Option<Interval> {
        let end = |mut sure: IBig, is_sure: &dyn Fn(Interval) -> bool| {
            let holds = |at: &IBig| function(&Interval::point(at)).is_some_and(is_sure);
            let mut other = holds(&sure).then(|| -&sure)?;
            for _ in 0..128 {
                let middle = (&sure + &other) / 2;
                (sure, other) = if holds(&middle) {
                    (middle, other)
                } else {
                    (sure, middle)
                };
            }
            Some(sure)
        };
        let low = end(-reach, &|image| image.high <= self.low)?;
        Some(Interval {
            low,
            high: end(reach.clone(), &|image| image.low >= self.high)?,
        })
    }

    pub fn log(&self) -> Option<Interval> {
        self.preimage(&Interval::integer(4000).low, Interval::exp)
    }

    pub fn asin(&self) -> Option<Interval> {
        self.preimage(&(Interval::pi()?.low / 2), |angle| angle.wave(true))
    }

    pub fn acos(&self) -> Option<Interval> {
        Some(
            Interval::pi()?
                .over(&2.into())
                .plus(&self.asin()?.negated()),
        )
    }

    pub fn atan(&self) -> Option<Interval> {
        self.times(
            &self
                .times(self)
                .plus(&Interval::integer(1))
                .root(2)
                .inverse()?,
        )
        .asin()
    }
}
