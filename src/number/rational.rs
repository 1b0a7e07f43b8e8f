//! Rationals that live in two machine words until they outgrow them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::integer::gcd;
use crate::budget::{Bounded, Budget};

/// An exact rational in lowest terms. Small values need no allocation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Form);

/// The denominator is positive, and a value that fits `Small` is never `Big`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Small(i64, i64),
    Big(Arc<(BigInt, BigInt)>),
}

impl Rational {
    /// Zero.
    pub const ZERO: Rational = Rational(Form::Small(0, 1));
    /// One.
    pub const ONE: Rational = Rational(Form::Small(1, 1));
    pub(crate) const HALF: Rational = Rational(Form::Small(1, 2));

    /// The fraction in lowest terms, or `None` if the denominator is zero.
    pub fn new(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Option<Self> {
        Rational::from(numerator.into()).checked_div(&denominator.into().into())
    }

    /// The quotient, or `None` if the divisor is zero.
    pub fn checked_div(&self, divisor: &Rational) -> Option<Rational> {
        Some(self * &divisor.recip()?)
    }

    /// From coprime parts with a positive denominator.
    pub(crate) fn from_coprime(numer: BigInt, denom: BigInt) -> Self {
        match (numer.to_i64(), denom.to_i64()) {
            (Some(n), Some(d)) => Rational(Form::Small(n, d)),
            _ => Rational(Form::Big(Arc::new((numer, denom)))),
        }
    }

    fn from_wide(numer: i128, denom: i128) -> Self {
        match (i64::try_from(numer), i64::try_from(denom)) {
            (Ok(n), Ok(d)) => Rational(Form::Small(n, d)),
            _ => Rational(Form::Big(Arc::new((numer.into(), denom.into())))),
        }
    }

    pub(crate) fn numer(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Form::Small(n, _) => Cow::Owned((*n).into()),
            Form::Big(parts) => Cow::Borrowed(&parts.0),
        }
    }

    pub(crate) fn denom(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Form::Small(_, d) => Cow::Owned((*d).into()),
            Form::Big(parts) => Cow::Borrowed(&parts.1),
        }
    }

    /// Numerator and denominator, if both fit a machine word.
    pub(crate) fn to_small(&self) -> Option<(i64, i64)> {
        if let Form::Small(n, d) = self.0 { Some((n, d)) } else { None }
    }

    /// The value, if it is an integer that fits.
    pub(crate) fn to_i64(&self) -> Option<i64> {
        if let Form::Small(n, 1) = self.0 { Some(n) } else { None }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.to_i64() == Some(1)
    }

    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Form::Small(_, d) => *d == 1,
            Form::Big(parts) => parts.1.is_one(),
        }
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Small(n, _) => *n < 0,
            Form::Big(parts) => parts.0.is_negative(),
        }
    }

    pub(crate) fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub(crate) fn abs(&self) -> Rational {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn recip(&self) -> Option<Rational> {
        match &self.0 {
            Form::Small(0, _) => None,
            Form::Small(n, d) => Some(Self::from_wide(i128::from(*d * n.signum()), i128::from(*n).abs())),
            Form::Big(parts) => Some(Self::from_coprime(&parts.1 * parts.0.signum(), parts.0.abs())),
        }
    }

    pub(crate) fn floor(&self) -> BigInt {
        self.numer().div_floor(&self.denom())
    }

    pub(crate) fn ceil(&self) -> BigInt {
        -(-self).floor()
    }

    /// The bits of the longer of numerator and denominator.
    pub(crate) fn bits(&self) -> u64 {
        self.numer().bits().max(self.denom().bits())
    }

    /// An integer power, or `None` for a negative power of zero. The size is checked first.
    pub(crate) fn pow(&self, exponent: &BigInt, budget: &Budget) -> Bounded<Option<Rational>> {
        let base = if exponent.is_negative() { self.recip() } else { Some(self.clone()) };
        let Some(base) = base else { return Ok(None) };
        let count = match base.to_i64() {
            _ if exponent.is_zero() => 0,
            Some(-1..=1) => 1 + u32::from(exponent.is_even()),
            _ => exponent.magnitude().to_u32().unwrap_or(u32::MAX),
        };
        let bits = (base.bits() - 1).saturating_mul(count.into());
        budget.check_bits(bits)?;
        budget.spend(1 + bits / 16)?;
        Ok(Some(Self::from_coprime(base.numer().pow(count), base.denom().pow(count))))
    }
}

fn small_gcd(a: i64, positive: i64) -> i64 {
    if positive == 1 { 1 } else { a.unsigned_abs().gcd(&positive.unsigned_abs()) as i64 }
}

impl Add for &Rational {
    type Output = Rational;

    /// Henrici's method: only the common part of the denominators can cancel.
    fn add(self, other: &Rational) -> Rational {
        if let (Form::Small(a, b), Form::Small(c, d)) = (&self.0, &other.0) {
            let common = small_gcd(*b, *d);
            let top = i128::from(*a) * i128::from(d / common) + i128::from(*c) * i128::from(b / common);
            if common == 1 {
                return Rational::from_wide(top, i128::from(*b) * i128::from(*d));
            }
            let rest = small_gcd((top % i128::from(common)) as i64, common);
            return Rational::from_wide(
                top / i128::from(rest),
                i128::from(b / common) * i128::from(d / rest),
            );
        }
        let (b, d) = (self.denom(), other.denom());
        let common = gcd(&b, &d);
        let own = &*b / &common;
        let top = &*self.numer() * (&*d / &common) + &*other.numer() * &own;
        let rest = gcd(&top, &common);
        Rational::from_coprime(top / &rest, own * (&*d / &rest))
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: &Rational) -> Rational {
        if let (Form::Small(a, b), Form::Small(c, d)) = (&self.0, &other.0) {
            let (ad, cb) = (small_gcd(*a, *d), small_gcd(*c, *b));
            let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
            return Rational::from_wide(wide(a / ad, c / cb), wide(b / cb, d / ad));
        }
        let (a, b, c, d) = (self.numer(), self.denom(), other.numer(), other.denom());
        let (ad, cb) = (gcd(&a, &d), gcd(&c, &b));
        Rational::from_coprime((&*a / &ad) * (&*c / &cb), (&*b / &cb) * (&*d / &ad))
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        match &self.0 {
            Form::Small(n, d) => Rational::from_wide(-i128::from(*n), (*d).into()),
            Form::Big(parts) => Rational::from_coprime(-&parts.0, parts.1.clone()),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        -&self
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: &Rational) -> Rational {
        self + &-other
    }
}

macro_rules! by_value {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Rational {
            type Output = Rational;

            fn $method(self, other: Rational) -> Rational {
                (&self).$method(&other)
            }
        }
    )*};
}
by_value!(Add add, Sub sub, Mul mul);

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Form::Small(a, b), Form::Small(c, d)) = (&self.0, &other.0) {
            return (i128::from(*a) * i128::from(*d)).cmp(&(i128::from(*c) * i128::from(*b)));
        }
        (&*self.numer() * &*other.denom()).cmp(&(&*other.numer() * &*self.denom()))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Rational(Form::Small(value, 1))
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        Rational::from_coprime(value, BigInt::one())
    }
}

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> Self {
        BigRational::new_raw(value.numer().into_owned(), value.denom().into_owned())
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            write!(out, "{}", self.numer())
        } else {
            write!(out, "{}/{}", self.numer(), self.denom())
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
