//! Where an expression is defined: what it needs, whether any point gives it that, and what to report.

mod point;
mod report;

pub(crate) use point::require_point;
pub(crate) use report::unmet;

use crate::budget::Bounded;
use crate::calculus::{self, Open};
use crate::eval::{self, NoValue};
use crate::expr::{Diagnostic, Fault};
use crate::facts::Facts;
use crate::linear;
use crate::step::{Ground, Procedure, Step};
use crate::term::{Condition, Head, Sort, Term, Test};

/// A condition, with the part of the input that has it.
#[derive(Clone, Debug)]
pub(crate) struct Need {
    pub condition: Condition,
    pub part: Term,
    /// Whether only a closed form needs it, so that the input may have a value without it.
    pub is_proviso: bool,
}

/// An elaborated term, ready for algebra.
#[derive(Clone, Debug)]
pub(crate) struct Settled {
    /// With all its binders.
    pub original: Term,
    /// Without operations on written-out matrices, and without arithmetic on infinity.
    pub term: Term,
    /// Inner needs come first.
    pub needs: Vec<Need>,
    pub steps: Vec<Step>,
    /// Why binders stay as written.
    pub open: Vec<Open>,
}

impl Settled {
    pub fn conditions(&self) -> impl Iterator<Item = Condition> {
        self.needs.iter().map(|need| need.condition.clone())
    }

    /// What it needs and `other` does not show. A proviso is always worth stating.
    pub fn beyond(
        &self,
        other: impl IntoIterator<Item = Condition>,
        assumed: &Facts,
    ) -> Bounded<Vec<Condition>> {
        let of_kind = |is_proviso| {
            self.needs
                .iter()
                .filter(move |need| need.is_proviso == is_proviso)
                .map(|need| need.condition.clone())
        };
        let mut conditions = unmet(of_kind(true), assumed)?;
        conditions.extend(unmet(of_kind(false), &assumed.with(other.into_iter().chain(conditions.clone())))?);
        Ok(conditions)
    }

    /// What it needs and the other side of an equation does not.
    pub fn beyond_side(&self, other: &Settled, assumed: &Facts) -> Bounded<Vec<Condition>> {
        let is_exact = other.needs.iter().all(|need| !need.is_proviso);
        // The needs of a closed form are not those of the side that it stands for.
        let is_own = |need: &&Need| {
            is_exact
                || (!need.is_proviso && (need.part.head().is_binder() || other.original.contains(&need.part)))
        };
        self.beyond([], &assumed.with(other.needs.iter().filter(is_own).map(|need| need.condition.clone())))
    }

    /// Why a binder in it is not known to have a value, if there is such a one.
    pub fn doubt(&self) -> Option<&Diagnostic> {
        self.open.iter().find(|open| !open.exists).map(|open| &open.reason)
    }

    fn step(&mut self, procedure: Procedure, facts: &Facts) -> Result<(), Fault> {
        let after = carry_out(procedure, &self.term, facts)?;
        if after != self.term {
            let before = std::mem::replace(&mut self.term, after.clone());
            self.steps.push(Step { before, after, ground: Ground::Procedure(procedure) });
        }
        Ok(())
    }
}

/// Carries out the binders of a term, and then does as [`settle_as_written`].
pub(crate) fn settle(term: &Term, facts: &Facts) -> Result<Settled, Fault> {
    let (mut needs, mut steps, mut open) = (Vec::new(), Vec::new(), Vec::new());
    let plain = calculus::replace_binders(term, facts, &mut |binder, outcome| {
        if outcome.term != *binder {
            let ground = Ground::of_binder(binder, &outcome);
            steps.push(Step { before: binder.clone(), after: outcome.term.clone(), ground });
        }
        for (conditions, is_proviso) in [(outcome.needs, false), (outcome.provisos, true)] {
            needs.extend(conditions.into_iter().map(|condition| Need {
                condition,
                part: binder.clone(),
                is_proviso,
            }));
        }
        open.extend(outcome.open);
        outcome.term
    })?;
    finish(Settled { original: term.clone(), term: plain, needs, steps, open }, facts)
}

/// Collects what a term needs before anything can cancel it, and then works out its matrices.
pub(crate) fn settle_as_written(term: &Term, facts: &Facts) -> Result<Settled, Fault> {
    let (needs, steps, open) = Default::default();
    finish(Settled { original: term.clone(), term: term.clone(), needs, steps, open }, facts)
}

fn finish(mut settled: Settled, facts: &Facts) -> Result<Settled, Fault> {
    let plain =
        |term: &Term| carry_out(Procedure::Entries, &carry_out(Procedure::Infinity, term, facts)?, facts);
    let own = settled.term.needs().into_iter().map(|(condition, part)| Need {
        is_proviso: part.needs_are_provisos(),
        condition,
        part,
    });
    for need in std::mem::take(&mut settled.needs).into_iter().chain(own) {
        facts.budget().tick()?;
        let Condition { test, term } = need.condition.try_map(plain)?;
        let is_finite =
            !holds_infinity(&term) && !matches!(&test, Test::Base(exponent) if holds_infinity(exponent));
        let is_trivial = test == Test::NonZero && term.as_number().is_some_and(|value| !value.is_zero());
        if is_finite && !is_trivial {
            settled.needs.push(Need { condition: Condition { test, term }, ..need });
        }
    }
    settled.step(Procedure::Infinity, facts)?;
    settled.step(Procedure::Entries, facts)?;
    if is_unsettled_infinity(&settled.term) {
        let message = "infinity combines only with real constants, and serves as the end of a range";
        return Err(Fault::Unknown(Diagnostic::new(message, settled.original.span())));
    }
    Ok(settled)
}

/// The result of one of the procedures that [`settle`] uses.
pub(crate) fn carry_out(procedure: Procedure, term: &Term, facts: &Facts) -> Result<Term, Fault> {
    match procedure {
        Procedure::Infinity if holds_infinity(term) => {
            eval::fold_infinity(term, facts.budget()).map_err(|reason| no_value(reason, term))
        }
        Procedure::Entries if term.subterms().any(|part| part.sort() != Sort::Number) => {
            linear::entries(term, facts.budget())
        }
        _ => Ok(term.clone()),
    }
}

/// Whether infinity occurs outside binders.
fn holds_infinity(term: &Term) -> bool {
    term.has_infinity()
        && !term.head().is_binder()
        && (term.args().is_empty() || term.args().iter().any(holds_infinity))
}

fn is_unsettled_infinity(term: &Term) -> bool {
    match term.head() {
        Head::Array | Head::Matrix | Head::Neg => term.args().iter().any(is_unsettled_infinity),
        _ => !term.args().is_empty() && holds_infinity(term),
    }
}

/// The evaluator's reason for having no value, as a fault with its place.
pub(crate) fn no_value(reason: NoValue, whole: &Term) -> Fault {
    match reason {
        NoValue::Undefined { at, reason } => Fault::Undefined(blame(&at, reason, whole)),
        NoValue::Uncertain => Fault::Unknown(Diagnostic::new(
            "its value could not be pinned down at any precision tried",
            whole.span(),
        )),
        NoValue::Limit(limit) => limit.into(),
    }
}

/// Names the operator of a part that has no value.
fn blame(part: &Term, reason: &str, whole: &Term) -> Diagnostic {
    let operator = match (part.origin().word, part.head()) {
        (Some(word), _) => format!("{}: ", word.label()),
        (None, Head::Call(function)) => format!("{}: ", function.name()),
        _ => String::new(),
    };
    let span = if part.span().range().is_empty() { whole.span() } else { part.span() };
    Diagnostic::new(format!("{operator}{reason}"), span)
}
