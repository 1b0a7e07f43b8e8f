//! Polynomials over the integers and the rationals.
