//! Dense polynomials in one variable over a small prime field.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Poly, Variable};
use crate::budget::{Bounded, Budget};

/// Residues from the constant term up, without leading zeros.
pub(super) type Residues = Vec<u64>;

/// The integers modulo an odd prime below 2^31.
#[derive(Clone, Copy)]
pub(super) struct Field(pub u64);

impl Field {
    pub const LARGEST: Field = Field((1 << 31) - 1);

    pub fn residue(self, value: &BigInt) -> u64 {
        match value.to_i64() {
            Some(small) => small.rem_euclid(self.0 as i64) as u64,
            None => value.mod_floor(&self.0.into()).to_u64().unwrap_or_default(),
        }
    }

    fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = result * base % self.0;
            }
            base = base * base % self.0;
            exponent >>= 1;
        }
        result
    }

    pub fn inverse(self, value: u64) -> u64 {
        if value == 1 { 1 } else { self.power(value, self.0 - 2) }
    }

    /// The image in `main`, with a fixed scattered value for every other variable.
    pub fn image(self, poly: &Poly, main: Variable, budget: &Budget) -> Bounded<Residues> {
        budget.spend(poly.len() as u64)?;
        let mut image = vec![0; poly.degree(main) as usize + 1];
        for (monomial, coefficient) in poly.terms() {
            let others = monomial.powers().iter().filter(|power| power.0 != main);
            let value = others.fold(self.residue(coefficient), |value, &(variable, exponent)| {
                value * self.power(scatter(variable.into()) % self.0, exponent.into()) % self.0
            });
            let slot = &mut image[monomial.exponent(main) as usize];
            *slot = (*slot + value) % self.0;
        }
        Ok(trimmed(image))
    }

    pub fn scale(self, a: &[u64], factor: u64) -> Residues {
        trimmed(a.iter().map(|value| value * factor % self.0).collect())
    }

    pub fn monic(self, a: &[u64]) -> Residues {
        self.scale(a, a.last().map_or(1, |&lead| self.inverse(lead)))
    }

    /// Quotient and remainder. Dividing by zero leaves everything as the remainder.
    pub fn div_rem(self, mut a: Residues, b: &[u64], budget: &Budget) -> Bounded<(Residues, Residues)> {
        let Some((&lead, tail)) = b.split_last().filter(|_| a.len() >= b.len()) else {
            return Ok((Vec::new(), a));
        };
        let inverse = self.inverse(lead);
        let mut quotient = vec![0; a.len() - tail.len()];
        for at in (0..quotient.len()).rev() {
            quotient[at] = a[at + tail.len()] % self.0 * inverse % self.0;
            if quotient[at] != 0 {
                self.add_multiple(&mut a[at..], tail, self.0 - quotient[at], budget)?;
            }
        }
        a.truncate(tail.len());
        Ok((quotient, self.scale(&a, 1)))
    }

    /// Adds `factor * row` to sums that stay below 2^63 and are reduced only at the end.
    fn add_multiple(self, sums: &mut [u64], row: &[u64], factor: u64, budget: &Budget) -> Bounded<()> {
        budget.spend(1 + row.len() as u64 / 16)?;
        let multiple = (1 << 63) / self.0 * self.0;
        for (sum, value) in sums.iter_mut().zip(row) {
            let total = *sum + factor * value;
            *sum = total.min(total.wrapping_sub(multiple));
        }
        Ok(())
    }

    /// The monic gcd.
    pub fn gcd(self, mut a: Residues, mut b: Residues, budget: &Budget) -> Bounded<Residues> {
        while !b.is_empty() {
            let (_, remainder) = self.div_rem(a, &b, budget)?;
            (a, b) = (b, remainder);
        }
        Ok(self.monic(&a))
    }
}

/// Drops the leading zeros.
pub(super) fn trimmed<T: Default + PartialEq>(mut coefficients: Vec<T>) -> Vec<T> {
    while coefficients.pop_if(|lead| *lead == T::default()).is_some() {}
    coefficients
}

/// A fixed number that looks random, so that every run makes the same choices.
pub(super) fn scatter(seed: u64) -> u64 {
    let stir = |value: u64| (value ^ (value >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    stir(stir(stir(seed.wrapping_add(1)))) >> 16
}
