//! Exact computer algebra for Lojban mekso and ordinary infix.

mod algebra;
mod budget;
mod decide;
mod eval;
mod expr;
mod facts;
mod forms;
mod linear;
mod lower;
mod number;
mod numeral;
mod poly;
mod resolve;
mod rule;
mod sample;
mod syntax;
mod term;

pub use budget::{Cancel, Limits};
pub use number::{Rational, ZeroDenominator};
pub use syntax::{Format, Notation, Precedence};
