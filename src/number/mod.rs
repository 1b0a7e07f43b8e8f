//! Exact arithmetic, and rigorous enclosures where a value is not exact.

mod balanced;
pub(crate) mod integer;
mod rational;

pub(crate) use balanced::balanced;
pub use rational::{Rational, ZeroDenominator};
