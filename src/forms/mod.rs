//! Other ways to write a term, and the simplest of them.

use crate::algebra;
use crate::budget::Bounded;
use crate::facts::Facts;
use crate::term::Term;

pub(crate) fn simplest(term: &Term, facts: &Facts) -> Bounded<Term> {
    let normal = algebra::normal(term, facts.budget())?;
    Ok(if algebra::cost(&normal) <= algebra::cost(term) { normal } else { term.clone() })
}
