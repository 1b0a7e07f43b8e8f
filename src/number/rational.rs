//! Rationals that live in two machine words until they outgrow them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::convert::Infallible;
use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::balanced;
use super::integer::{self, div_exact, gcd, mul};
use crate::budget::{Bounded, Budget, Limit};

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

    #[inline]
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
        let (quotient, rest) = integer::div_rem(&self.numer(), &self.denom());
        if rest.is_negative() { quotient - 1 } else { quotient }
    }

    pub(crate) fn ceil(&self) -> BigInt {
        -(-self).floor()
    }

    /// The bits of the longer of numerator and denominator.
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Form::Small(n, d) => u64::from((n.unsigned_abs() | d.unsigned_abs()).ilog2()) + 1,
            Form::Big(parts) => parts.0.bits().max(parts.1.bits()),
        }
    }

    /// An integer power, or `None` for a negative power of zero. The size is checked first.
    pub(crate) fn pow(&self, exponent: &BigInt, budget: &Budget) -> Bounded<Option<Rational>> {
        let base = if exponent.is_negative() { self.recip() } else { Some(self.clone()) };
        let Some(base) = base else { return Ok(None) };
        let count = match base.to_i64() {
            _ if exponent.is_zero() => Some(0),
            Some(-1..=1) => Some(1 + u32::from(exponent.is_even())),
            _ => exponent.magnitude().to_u32(),
        };
        let count = count.ok_or(Limit::Digits(budget.limits().digits))?;
        let (numer, denom) = (base.numer(), base.denom());
        let bits = (integer::log2(&numer).max(integer::log2(&denom)) * f64::from(count)) as u64;
        budget.check_bits(bits)?;
        budget.spend(integer::work(bits))?;
        Ok(Some(Self::from_coprime(integer::pow(&numer, count), integer::pow(&denom, count))))
    }

    /// The non-negative rational whose `degree`-th power this is, if there is one.
    pub(crate) fn exact_root(&self, degree: u32) -> Option<Rational> {
        let denom = integer::exact_root(&self.denom(), degree)?;
        Some(Self::from_coprime(integer::exact_root(&self.numer(), degree)?, denom))
    }

    /// The sum, added as a balanced tree.
    pub(crate) fn sum(terms: impl IntoIterator<Item = Rational>, budget: &Budget) -> Bounded<Rational> {
        Ok(balanced(terms.into_iter().map(Ok), |a, b| a.plus(&b, budget))?.unwrap_or(Rational::ZERO))
    }

    /// The product, multiplied as a balanced tree.
    pub(crate) fn product(factors: impl IntoIterator<Item = Rational>, budget: &Budget) -> Bounded<Rational> {
        Ok(balanced(factors.into_iter().map(Ok), |a, b| a.times(&b, budget))?.unwrap_or(Rational::ONE))
    }

    /// The sum, charged to the budget and held to its digit limit.
    pub(crate) fn plus(&self, other: &Rational, budget: &Budget) -> Bounded<Rational> {
        self.metered(other, budget, |a, b| a + b)
    }

    /// The product, charged to the budget and held to its digit limit.
    pub(crate) fn times(&self, other: &Rational, budget: &Budget) -> Bounded<Rational> {
        self.metered(other, budget, |a, b| a * b)
    }

    /// The size is checked afterwards: a result may cancel, and is at most twice as long as an operand.
    #[inline]
    fn metered(
        &self,
        other: &Rational,
        budget: &Budget,
        operation: impl FnOnce(&Rational, &Rational) -> Rational,
    ) -> Bounded<Rational> {
        let (own, others) = (self.bits(), other.bits());
        let for_gcd = if self.is_integer() && other.is_integer() { 0 } else { 8 };
        budget.spend(integer::work(own + others) + for_gcd * (integer::work(own.min(others)) - 1))?;
        let result = operation(self, other);
        budget.check_bits(result.bits() - 1)?;
        Ok(result)
    }
}

fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

fn small_gcd(a: i64, positive: i64) -> i64 {
    let (a, b) = (a.unsigned_abs(), positive.unsigned_abs());
    // One division first, since the binary method is slow on operands of unlike size.
    match a.min(b) {
        0 => positive,
        1 => 1,
        least => least.gcd(&(a.max(b) % least)) as i64,
    }
}

impl Add for &Rational {
    type Output = Rational;

    /// Henrici's method: only the common part of the denominators can cancel.
    fn add(self, other: &Rational) -> Rational {
        if let (Form::Small(a, b), Form::Small(c, d)) = (&self.0, &other.0) {
            let common = small_gcd(*b, *d);
            if common == 1 {
                return Rational::from_wide(wide(*a, *d) + wide(*c, *b), wide(*b, *d));
            }
            let top = wide(*a, d / common) + wide(*c, b / common);
            let rest = small_gcd((top % i128::from(common)) as i64, common);
            return Rational::from_wide(top / i128::from(rest), wide(b / common, d / rest));
        }
        let (b, d) = (self.denom(), other.denom());
        let common = gcd(&b, &d);
        let own = div_exact(&b, &common);
        let top = mul(&self.numer(), &div_exact(&d, &common)) + mul(&other.numer(), &own);
        let rest = gcd(&top, &common);
        Rational::from_coprime(div_exact(&top, &rest), mul(&own, &div_exact(&d, &rest)))
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: &Rational) -> Rational {
        if let (Form::Small(a, b), Form::Small(c, d)) = (&self.0, &other.0) {
            let (ad, cb) = (small_gcd(*a, *d), small_gcd(*c, *b));
            if ad == 1 && cb == 1 {
                return Rational::from_wide(wide(*a, *c), wide(*b, *d));
            }
            return Rational::from_wide(wide(a / ad, c / cb), wide(b / cb, d / ad));
        }
        let (a, b, c, d) = (self.numer(), self.denom(), other.numer(), other.denom());
        let (ad, cb) = (gcd(&a, &d), gcd(&c, &b));
        let numer = mul(&div_exact(&a, &ad), &div_exact(&c, &cb));
        Rational::from_coprime(numer, mul(&div_exact(&b, &cb), &div_exact(&d, &ad)))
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

by_value!(Rational: Add add, Sub sub, Mul mul);

impl Sum for Rational {
    fn sum<I: Iterator<Item = Rational>>(terms: I) -> Rational {
        let Ok(total) = balanced(terms.map(Ok::<_, Infallible>), |a, b| Ok(a + b));
        total.unwrap_or(Rational::ZERO)
    }
}

impl Product for Rational {
    fn product<I: Iterator<Item = Rational>>(factors: I) -> Rational {
        let Ok(total) = balanced(factors.map(Ok::<_, Infallible>), |a, b| Ok(a * b));
        total.unwrap_or(Rational::ONE)
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Form::Small(a, b), Form::Small(c, d)) = (&self.0, &other.0) {
            return wide(*a, *d).cmp(&wide(*c, *b));
        }
        mul(&self.numer(), &other.denom()).cmp(&mul(&other.numer(), &self.denom()))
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

/// Reduces the fraction. A `BigRational` made by `new_raw` can have a zero denominator, which is refused.
impl TryFrom<BigRational> for Rational {
    type Error = ZeroDenominator;

    fn try_from(value: BigRational) -> Result<Self, ZeroDenominator> {
        let (numer, denom) = value.into_raw();
        Rational::new(numer, denom).ok_or(ZeroDenominator)
    }
}

/// A fraction had zero as its denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the denominator is zero")]
#[non_exhaustive]
pub struct ZeroDenominator;

impl From<&Rational> for BigRational {
    fn from(value: &Rational) -> Self {
        BigRational::new_raw(value.numer().into_owned(), value.denom().into_owned())
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Small(n, 1) => write!(out, "{n}"),
            Form::Small(n, d) => write!(out, "{n}/{d}"),
            Form::Big(parts) if parts.1.is_one() => write!(out, "{}", integer::widen(&parts.0)),
            Form::Big(parts) => write!(out, "{}/{}", integer::widen(&parts.0), integer::widen(&parts.1)),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
