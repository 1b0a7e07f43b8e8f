//! A proof through a closed form says nothing of the points that fail its provisos, so those get a look of their own.

use super::counterexample::{Hunt, Look};
use crate::budget::{Bounded, attempt};
use crate::domain::{self, Settled};
use crate::eval::{self, Point};
use crate::expr::Function;
use crate::facts::Facts;
use crate::sample::Search;
use crate::term::{Condition, Term, Test};

/// Each of these may take a quadrature.
const MOST_POINTS: usize = 8;
const EFFORT: u64 = 10_000_000;

/// Whether a proviso leaves out integers. Any other letter can come close to the points that are left out.
pub fn leave_out_integers(sides: [&Settled; 2], facts: &Facts, assumed: &Facts) -> Bounded<bool> {
    let written = sides.iter().flat_map(|side| side.original.needs()).map(|(need, _)| need);
    let needs = sides.iter().flat_map(|side| &side.needs);
    let provisos = needs.filter(|need| need.is_proviso && need.condition.test == Test::NonZero);
    for proviso in domain::unmet(provisos.map(|need| need.condition.clone()), &assumed.with(written))? {
        let letters = proviso.term.free_variables();
        if letters.iter().try_fold(true, |all, letter| Bounded::Ok(all && facts.is_integer(letter)?))? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A point outside the conditions of a proof at which the sides, as they were written, are both defined and differ.
pub fn counterexample_outside(
    sides: [&Settled; 2],
    conditions: &[Condition],
    assumed: &Facts,
) -> Bounded<Option<Point>> {
    if conditions.is_empty() || !sides.iter().flat_map(|side| &side.needs).any(|need| need.is_proviso) {
        return Ok(None);
    }
    let written = sides.map(|side| side.original.clone());
    let budget = assumed.budget().with_effort(EFFORT);
    // The zeros of a modulus are landmarks of the search.
    let edges = conditions.iter().map(|condition| condition.term.clone().call(Function::Abs));
    let terms: Vec<Term> = written.iter().cloned().chain(edges).collect();
    let mut search = Search::new(&terms, assumed.conditions(), &budget);
    let mut hunt = Hunt::new(&written, assumed).off_the_cuts_of(&written.each_ref());
    let mut look = || {
        let mut tried = 0;
        while tried < MOST_POINTS
            && let Some(point) = search.next_point()?
        {
            let fails =
                |any, condition| Bounded::Ok(any || eval::holds(condition, &point, &budget)? != Some(true));
            if conditions.iter().try_fold(false, fails)? {
                tried += 1;
                if hunt.differs(&point, Look::Glance, &budget)? {
                    return Ok(Some(point));
                }
            }
        }
        Ok(None)
    };
    Ok(attempt(look())?.flatten())
}
