//! Big integers: `num-bigint` holds them, and `dashu-int` does the work where it is faster.

use dashu_int::UBig;
use dashu_int::ops::Gcd;
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

/// The non-negative greatest common divisor.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if let (Some(a), Some(b)) = (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        return num_integer::gcd(a, b).into();
    }
    if a.is_zero() || b.is_zero() {
        return (a + b).abs();
    }
    let wide = |n: &BigInt| UBig::from_le_bytes(&n.magnitude().to_bytes_le());
    BigUint::from_bytes_le(&wide(a).gcd(wide(b)).to_le_bytes()).into()
}
