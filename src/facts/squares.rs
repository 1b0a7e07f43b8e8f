//! The sign of a quadratic in several real variables, by completing squares.

use super::Facts;
use super::infer::Care;
use super::interval::Interval;
use super::value::Value;
use crate::algebra;
use crate::budget::Bounded;
use crate::term::Term;

const MOST_VARIABLES: usize = 8;

impl Facts {
    /// `a*x^2 + b*x + c` is `a` times a square, plus `c - b^2/(4*a)`, which has one variable fewer.
    pub(super) fn by_squares(&self, sum: &Term) -> Bounded<Value> {
        let variables = sum.free_variables();
        if !(2..=MOST_VARIABLES).contains(&variables.len()) {
            return Ok(Value::ANY);
        }
        let (mut squares, mut rest) = (Value::int(0), sum.clone());
        for variable in variables {
            let found = self.briefly(|budget| algebra::coefficients(&rest, &variable, budget))?.flatten();
            let Some([c, b, a]) = found.as_deref() else { continue };
            let leading = self.infer(a, Care::Quick)?;
            let is_real = |term| self.infer(term, Care::Quick).map(|value| value.is_real());
            if !(leading.is_real() && leading.non_zero && is_real(b)? && is_real(&variable)?) {
                continue;
            }
            let left = c.clone() - b.clone().powi(2) / (Term::int(4) * a.clone());
            let Some(left) = self.briefly(|budget| algebra::expand(&left, budget))? else { break };
            squares = squares.plus(&leading.times(&Interval::NON_NEGATIVE.into()));
            rest = left;
        }
        Ok(squares.plus(&self.infer(&rest, Care::Quick)?))
    }
}
