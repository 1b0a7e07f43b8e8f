//! Exact arithmetic, and rigorous enclosures where a value is not exact.

pub(crate) mod integer;
mod rational;

pub use rational::Rational;
