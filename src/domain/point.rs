//! Whether a domain has a point. In an empty one anything could be proved.

use super::{Need, blame};
use crate::budget::{Bounded, attempt};
use crate::expr::{Diagnostic, Fault, Function, Span};
use crate::facts::Facts;
use crate::sample::Search;
use crate::term::{Condition, Head, Sort, Term, Test};
use crate::{decide, linear};

const FIRST_LOOK: u64 = 30_000;
const WHOLE_SEARCH: u64 = 30_000_000;

/// Finds a point within the facts that meets the needs of every side.
///
/// A fault comes with the number of its side. It is `Undefined` only if that side is proved to have no point.
pub(crate) fn require_point(sides: &[&[Need]], facts: &Facts) -> Result<(), (usize, Fault)> {
    let unplaced = |limit| (0, Fault::Limit(limit));
    let mut open = Vec::new();
    for (side, needs) in sides.iter().enumerate() {
        for need in *needs {
            if !facts.proves(&need.condition).map_err(unplaced)? {
                open.push((side, need));
            }
        }
    }
    if has_point(&open, facts, FIRST_LOOK).map_err(unplaced)? {
        return Ok(());
    }
    let mut undecided = Vec::new();
    for needs in open.chunk_by(|a, b| a.0 == b.0) {
        let mut known = facts.clone();
        for &(side, need) in needs {
            match holds(&need.condition, &known).map_err(unplaced)? {
                Some(true) => {}
                // Within a proviso, a need that fails says nothing about the points outside it.
                Some(false) => {
                    let proviso = undecided
                        .iter()
                        .find(|(own, other): &&(usize, &Need)| *own == side && other.is_proviso);
                    return Err((side, undefined(proviso.map_or(need, |(_, proviso)| proviso))));
                }
                None => {
                    known = known.with(vec![need.condition.clone()]);
                    undecided.push((side, need));
                }
            }
        }
    }
    if has_point(&undecided, facts, WHOLE_SEARCH).map_err(unplaced)? {
        return Ok(());
    }
    let (side, span) = undecided.first().map_or((0, Span::NOWHERE), |(side, need)| (*side, need.part.span()));
    let subject = if sides.len() > 1 { "both sides are" } else { "it is" };
    let message = format!(
        "no point was found where {subject} defined and the assumptions hold, nor was it shown that there is none"
    );
    Err((side, Fault::Unknown(Diagnostic::new(message, span))))
}

fn holds(condition: &Condition, facts: &Facts) -> Bounded<Option<bool>> {
    let has_matrices = || condition.term.subterms().any(|part| matches!(part.sort(), Sort::Matrix(..)));
    let vanishes = || attempt(linear::is_zero(&condition.term, &facts.budget().with_effort(FIRST_LOOK)));
    if condition.test == Test::NonZero && has_matrices() && vanishes()? == Some(true) {
        return Ok(Some(false));
    }
    Ok(attempt(decide::holds(condition, facts))?.flatten())
}

fn has_point(needs: &[(usize, &Need)], facts: &Facts, effort: u64) -> Bounded<bool> {
    let needs = needs.iter().map(|(_, need)| need.condition.clone());
    let conditions: Vec<Condition> = facts.conditions().iter().cloned().chain(needs).collect();
    // A letter passes every test at 1.
    if conditions.iter().all(|condition| condition.term.as_variable().is_some()) {
        return Ok(true);
    }
    let scalar: Option<Vec<Condition>> = conditions.iter().map(with_scalar_matrices).collect();
    let has_matrices = scalar.as_ref().is_some_and(|scalar| *scalar != conditions);
    Ok((has_matrices && finds_point(&scalar.unwrap_or_default(), facts, effort)?)
        || finds_point(&conditions, facts, effort)?)
}

/// Multiples of the identity act like 1x1 matrices, so square letters of any size can be shown invertible cheaply.
fn with_scalar_matrices(condition: &Condition) -> Option<Condition> {
    fn has_matrices(term: &Term) -> bool {
        term.subterms().any(|part| part.sort() != Sort::Number)
    }
    fn shrunk(matrix: &Term) -> Option<Term> {
        match matrix.head() {
            _ if matrix.sort() == Sort::Number => Some(matrix.clone()).filter(|number| !has_matrices(number)),
            Head::Variable(name, sort) => {
                sort.is_square().then(|| Term::leaf(Head::Variable(name.clone(), Sort::Matrix(1, 1))))
            }
            Head::Add
            | Head::Neg
            | Head::Scale
            | Head::MatrixProduct
            | Head::MatrixPower
            | Head::Transpose => Some(Term::new(
                matrix.head().clone(),
                matrix.args().iter().map(shrunk).collect::<Option<_>>()?,
            )),
            _ => None,
        }
    }
    match (&condition.test, condition.term.head(), condition.term.args()) {
        (Test::NonZero, Head::Call(Function::Det), [matrix]) => {
            Some(Condition::new(Test::NonZero, shrunk(matrix)?.call(Function::Det)))
        }
        _ => condition.try_map(|term| if has_matrices(term) { Err(()) } else { Ok(term.clone()) }).ok(),
    }
}

fn finds_point(conditions: &[Condition], facts: &Facts, effort: u64) -> Bounded<bool> {
    let size: usize = conditions.iter().map(|condition| condition.term.size()).sum();
    let budget = facts.budget().with_effort(effort + 1000 * size as u64);
    Ok(attempt(Search::new(&[], conditions, &budget).next_point())?.flatten().is_some())
}

fn undefined(need: &Need) -> Fault {
    if need.is_proviso {
        let message = "the closed form that was found does not hold under these assumptions";
        return Fault::Unknown(Diagnostic::new(message, need.part.span()));
    }
    let reason = match (need.part.head(), &need.condition.test) {
        (Head::Inv, _) => "division by zero: the divisor is always 0",
        (Head::Pow, _) => "the base is always 0, and the exponent is neither 0 nor has a positive real part",
        (Head::MatrixPower, Test::Integer) => "the exponent of a matrix must be an integer",
        (Head::MatrixPower, _) => "the matrix has no inverse: its determinant is always 0",
        (Head::Call(Function::Ln), _) => "its operand is always 0, which has no logarithm",
        (Head::Call(Function::Log), _) => "there is no logarithm of 0, nor in base 0 or 1",
        (Head::Call(_), _) => "its operand is always at a pole",
        (head, Test::NonZero) if head.is_binder() => {
            "a divisor, or the operand of a logarithm, in it is always 0"
        }
        _ => "what it needs in order to be defined never holds",
    };
    let reason =
        if need.condition.term.is_constant() { reason.replace("always ", "") } else { reason.to_owned() };
    Fault::Undefined(blame(&need.part, &reason, &need.part))
}
