//! Whether two terms differ at a point.

use crate::budget::{Bounded, Budget};
use crate::eval::{Evaluator, NoValue, Point, Scalar, Value};
use crate::number::ComplexBall;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// Both are certainly defined, and were not told apart. This proves no equality.
    Agree,
    /// Both are certainly defined, and certainly differ.
    Differ,
    Skip,
}

/// A difference this many bits below the values is hard to see, and makes a poor counterexample.
const FAINT_BITS: i64 = 160;
const QUICK_BITS: usize = 256;
const CLOSE_BITS: usize = 1 << 12;
/// Constants are compared once, and not at hundreds of points.
const CONSTANT_BITS: usize = 1 << 16;
/// The work allowed to one comparison, beside a share for each part of the terms.
const EFFORT: u64 = 4_000_000;

/// Looks as closely as the sizes of the numbers involved suggest. With `off_cuts`, a point that
/// may put a varying argument on a branch cut is skipped.
pub fn compare(a: &Term, b: &Term, point: &Point, off_cuts: bool, budget: &Budget) -> Bounded<Comparison> {
    if *point == Point::default() {
        return compare_closely(a, b, point, off_cuts, budget);
    }
    look([a, b], point, off_cuts, (CLOSE_BITS, 2), Likeness::Faint, budget)
}

/// As [`compare`], and further than those sizes suggest. It is for a few points.
pub fn compare_closely(
    a: &Term,
    b: &Term,
    point: &Point,
    off_cuts: bool,
    budget: &Budget,
) -> Bounded<Comparison> {
    let most_bits = if *point == Point::default() { CONSTANT_BITS } else { CLOSE_BITS };
    look([a, b], point, off_cuts, (most_bits, 4), Likeness::Faint, budget)
}

/// Reports only a plain difference, and raises the precision only to see that both are defined.
pub fn compare_quickly(
    a: &Term,
    b: &Term,
    point: &Point,
    off_cuts: bool,
    budget: &Budget,
) -> Bounded<Comparison> {
    look([a, b], point, off_cuts, (QUICK_BITS, 2), Likeness::Plain, budget)
}

/// How two values stand to each other, from alike to unlike.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Same,
    Overlap,
    Faint,
    Plain,
}

fn look(
    [a, b]: [&Term; 2],
    point: &Point,
    off_cuts: bool,
    (most_bits, rounds): (usize, usize),
    sought: Likeness,
    budget: &Budget,
) -> Bounded<Comparison> {
    let budget = budget.with_effort(EFFORT + 256 * (a.size() as u64 + b.size() as u64));
    let mut evaluator = Evaluator::enclosing(point, 64, &budget);
    (evaluator.cautious, evaluator.off_cuts) = (true, off_cuts);
    let mut known = Comparison::Skip;
    for _ in 0..rounds {
        match evaluator.value(a).and_then(|a| Ok(likeness(&a, &evaluator.value(b)?))) {
            Ok(found) if found >= sought => return Ok(Comparison::Differ),
            Ok(found) if found == Likeness::Same || sought == Likeness::Plain => {
                return Ok(Comparison::Agree);
            }
            Ok(_) => known = Comparison::Agree,
            Err(NoValue::Uncertain) => {}
            Err(NoValue::Limit(limit)) if limit.ends_request() => return Err(limit),
            Err(_) => break,
        }
        if !evaluator.sharpen(most_bits) {
            break;
        }
    }
    Ok(known)
}

fn likeness(a: &Value, b: &Value) -> Likeness {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => Some(number_likeness(a, b)),
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            a.iter().zip(b).map(|(a, b)| likeness(a, b)).max()
        }
        (Value::Matrix(a), Value::Matrix(b)) if (a.height(), a.width()) == (b.height(), b.width()) => {
            a.entries().iter().zip(b.entries()).map(|(a, b)| number_likeness(a, b)).max()
        }
        // Two operators may be spelt differently and still be one function.
        (Value::Inert(a), Value::Inert(b)) if a.sort() == b.sort() => {
            Some(if a == b { Likeness::Same } else { Likeness::Overlap })
        }
        _ => None,
    }
    .unwrap_or(Likeness::Plain)
}

fn number_likeness(a: &Scalar, b: &Scalar) -> Likeness {
    let (a_ball, b_ball) = match (a, b) {
        (Scalar::Infinite { negative }, Scalar::Infinite { negative: other }) if negative == other => {
            return Likeness::Same;
        }
        (Scalar::Infinite { .. }, _) | (_, Scalar::Infinite { .. }) => return Likeness::Plain,
        (Scalar::Exact(a), Scalar::Exact(b)) if a == b => return Likeness::Same,
        (Scalar::Exact(a), Scalar::Exact(b)) => {
            (ComplexBall::from_exact(a, QUICK_BITS), ComplexBall::from_exact(b, QUICK_BITS))
        }
        (Scalar::Exact(exact), Scalar::Near(ball)) | (Scalar::Near(ball), Scalar::Exact(exact)) => {
            (ComplexBall::from_exact(exact, ball.bits()), (**ball).clone())
        }
        (Scalar::Near(a), Scalar::Near(b)) => ((**a).clone(), (**b).clone()),
    };
    let gap = &a_ball - &b_ball;
    if gap.excludes_zero() {
        let scale = a_ball.magnitude().max(b_ball.magnitude()).max(0);
        if gap.magnitude() > scale - FAINT_BITS { Likeness::Plain } else { Likeness::Faint }
    } else if a.as_exact().is_some() && b.as_exact().is_some() {
        Likeness::Faint
    } else {
        Likeness::Overlap
    }
}
