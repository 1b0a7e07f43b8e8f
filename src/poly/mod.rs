//! Polynomials: sparse in many variables over the integers, and dense in one over the rationals.

mod divide;
mod field;
mod gcd;
mod keys;
mod monomial;
mod multiply;
mod sparse;

pub(crate) use monomial::{Monomial, Variable};
pub(crate) use sparse::Poly;
