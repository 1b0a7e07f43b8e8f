//! Conditions as infix claims.

use crate::budget::{Bounded, Budget};
use crate::syntax::{self, Format};
use crate::term::{Condition, Head, Term, Test, check_printable};

pub fn infix(term: &Term) -> String {
    syntax::print(&term.to_tree(), Format::Infix)
}

pub fn claims(conditions: &[Condition], budget: &Budget) -> Bounded<Vec<String>> {
    let exponents = conditions.iter().filter_map(|condition| match &condition.test {
        Test::Base(exponent) => Some(exponent),
        _ => None,
    });
    check_printable(conditions.iter().map(|condition| &condition.term).chain(exponents), budget)?;
    Ok(conditions.iter().map(claim).collect())
}

/// Claims as one, in which each `or` keeps its parts.
pub fn all_of(claims: &[String]) -> String {
    let part = |claim: &String| {
        if claims.len() > 1 && claim.contains(" or ") { format!("({claim})") } else { claim.clone() }
    };
    claims.iter().map(part).collect::<Vec<_>>().join(" and ")
}

fn claim(Condition { test, term }: &Condition) -> String {
    match test {
        Test::NonZero => relation(term, "!="),
        Test::Positive => relation(term, ">"),
        Test::NonNegative => relation(term, ">="),
        Test::Real => format!("{} real", infix(term)),
        Test::Integer => format!("{} integer", infix(term)),
        Test::NoPole => {
            let (rest, bound) = moved(term);
            let shifted =
                if bound.as_number().is_some_and(|shift| shift.is_integer()) { &rest } else { term };
            format!("re({}) > {} or not {} integer", infix(&rest), infix(&bound), infix(shifted))
        }
        Test::Base(exponent) => {
            let exponent_is_good = format!("re({}) > 0 or {}", infix(exponent), relation(exponent, "="));
            if term.is_zero() {
                exponent_is_good
            } else {
                format!("{} or {exponent_is_good}", relation(term, "!="))
            }
        }
    }
}

fn relation(term: &Term, sign: &str) -> String {
    if let (Head::Add, [bound, last]) = (term.head(), term.args())
        && bound.is_constant()
        && *last.head() == Head::Neg
    {
        return format!("{} {} {}", infix(&-last.clone()), sign.replace('>', "<"), infix(bound));
    }
    let (left, right) = moved(term);
    format!("{} {sign} {}", infix(&left), infix(&right))
}

/// The two sides of `term = 0` as a person writes them: `x = 1` rather than `x - 1 = 0`.
fn moved(term: &Term) -> (Term, Term) {
    match (term.head(), term.args()) {
        (Head::Add, [first, last]) if *last.head() == Head::Neg && !first.is_constant() => {
            (first.clone(), -last.clone())
        }
        (Head::Add, parts) if parts.iter().any(Term::is_constant) && !term.is_constant() => {
            let (constants, rest): (Vec<Term>, Vec<Term>) =
                parts.iter().cloned().partition(Term::is_constant);
            (Term::sum(rest), Term::sum(constants.into_iter().map(|constant| -constant)))
        }
        _ => (term.clone(), Term::int(0)),
    }
}
