//! Products of many integers, and factorials.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use num_bigint::BigInt;

use super::factor::primes_to;
use super::{narrow, widen, work};
use crate::budget::{Bounded, Budget};
use crate::number::balanced::balanced;

pub fn product(factors: impl IntoIterator<Item = BigInt>, budget: &Budget) -> Bounded<BigInt> {
    wide_product(factors.into_iter().map(|factor| widen(&factor)), budget).map(narrow)
}

fn wide_product(factors: impl Iterator<Item = IBig>, budget: &Budget) -> Bounded<IBig> {
    let total = balanced(factors.map(Ok), |a, b| {
        let bits = (a.bit_len() + b.bit_len()) as u64;
        budget.check_bits(bits.saturating_sub(1))?;
        budget.spend(work(bits)).map(|()| a * b)
    });
    Ok(total?.unwrap_or(IBig::ONE))
}

/// By squaring, over the bits of each prime's exponent.
pub fn factorial(n: u64, budget: &Budget) -> Bounded<BigInt> {
    if n <= 20 {
        return Ok((1..=n).product::<u64>().into());
    }
    let bits = (n as f64 * (n as f64 / std::f64::consts::E).log2()) as u64;
    budget.check_bits(bits)?;
    budget.spend(work(bits))?;
    let exponent = |prime: u64| {
        std::iter::successors(Some(n / prime), |&rest| (rest > 0).then(|| rest / prime)).sum::<u64>()
    };
    let odd_primes: Vec<_> = primes_to(n).skip(1).map(|prime| (prime, exponent(prime))).collect();
    let mut odd_part = IBig::ONE;
    for bit in (0..=n.ilog2()).rev() {
        let chosen = odd_primes.iter().filter(|(_, exponent)| exponent >> bit & 1 == 1);
        let square: UBig = odd_part.sqr();
        odd_part = square * wide_product(chosen.map(|&(prime, _)| prime.into()), budget)?;
    }
    Ok(narrow(odd_part << exponent(2) as usize))
}
