//! `equiv`: a proof, a counterexample, or neither.

use super::conditions::{all_of, claims};
use super::constants::for_every_constant;
use super::counterexample::Hunt;
use super::job::Job;
use super::provisos::{counterexample_outside, leave_out_integers};
use super::{Answer, Expr, Status};
use crate::budget::{Bounded, attempt};
use crate::domain::{self, Settled};
use crate::eval::Point;
use crate::expr::{Diagnostic, Fault, Span, Tree};
use crate::facts::Facts;
use crate::lower::Lowered;
use crate::proof::{self, Source};
use crate::rewrite::Algebra;
use crate::step::{Ground, Step, by_decision, by_ring};
use crate::term::{Condition, Head, Term};

/// The work for the first try of the ring normal form, beside some for each node.
const RING_EFFORT: u64 = 20_000;

pub enum Verdict {
    /// With what one side needs and the other does not.
    Equal(Vec<Condition>, Vec<Step>),
    /// With the two sides, both defined at the point.
    Different(Point, [Term; 2]),
    Unknown(String),
}

impl Job<'_> {
    pub fn equiv(&mut self, a: &Expr, b: &Expr) -> Result<Answer, Fault> {
        let restated =
            if self.engine.wants_proof { Some([self.restate(a)?, self.restate(b)?]) } else { None };
        let trees = restated.as_ref().map_or([a.tree(), b.tree()], |[a, b]| [&a.1, &b.1]);
        let first = self.lower(trees[0])?;
        self.input = 1;
        let second = self.lower(trees[1])?;
        let assumed = self.context.facts_about(&[&first.direct, &second.direct], &self.budget);
        let verdict = self.compare([&first, &second], &assumed)?;
        if self.remarks.approximate {
            let written = if let Verdict::Equal(..) = verdict { "equal" } else { "not shown to be equal" };
            let message = format!(
                "ji'i makes a number approximate, and no verdict rests on it; taken as exact, the sides are {written}"
            );
            return Ok(Answer::saying(Status::Unknown, message));
        }
        Ok(match verdict {
            Verdict::Equal(conditions, steps) => {
                let record = |[a, b]: [(Source, Tree); 2]| {
                    proof::record(
                        [a.0, b.0],
                        [&first, &second],
                        &self.context.setting,
                        &conditions,
                        steps,
                        &self.budget,
                    )
                };
                Answer {
                    conditions: claims(&conditions, &self.budget)?,
                    proof: restated.map(record).transpose()?,
                    ..Answer::new(Status::Equal)
                }
            }
            Verdict::Different(point, sides) => {
                self.refutation(Status::Different, &point, &sides, ["the first is", " and the second is"])
            }
            Verdict::Unknown(message) => Answer::saying(Status::Unknown, message),
        })
    }

    /// A proof states its claim as text, and is about the tree that the checker will read from that text.
    fn restate(&self, expr: &Expr) -> Result<(Source, Tree), Fault> {
        let notation = expr.notation();
        let read = |text: String| {
            self.context
                .read_expression(&text, Some(notation), &self.budget)
                .map(|tree| (Source { text, notation }, tree))
        };
        match expr.written().text.as_deref().map(str::to_owned).map(read) {
            Some(Ok(same)) if same.1 == *expr.tree() => Ok(same),
            _ => read(expr.to_string()),
        }
    }

    pub fn compare(&mut self, sides: [&Lowered; 2], assumed: &Facts) -> Result<Verdict, Fault> {
        if let Some(verdict) = self.compare_literals(sides, assumed)? {
            return Ok(verdict);
        }
        self.input = 0;
        let first = self.settle(sides[0], assumed)?;
        self.input = 1;
        let second = self.settle(sides[1], assumed)?;
        self.compare_settled([first, second], assumed)
    }

    fn compare_literals(&mut self, sides: [&Lowered; 2], assumed: &Facts) -> Result<Option<Verdict>, Fault> {
        if self.engine.wants_proof
            || !assumed.conditions().is_empty()
            || !sides.iter().all(|side| side.direct.is_constant())
        {
            return Ok(None);
        }
        let mut values = Vec::new();
        for (input, side) in sides.into_iter().enumerate() {
            self.input = input;
            match self.literal(side) {
                Err(Fault::Limit(limit)) if !limit.ends_request() => return Ok(None),
                value => values.extend(value?.filter(Term::is_numeric)),
            }
        }
        Ok(<[Term; 2]>::try_from(values).ok().map(|values| {
            if values[0] == values[1] {
                Verdict::Equal(Vec::new(), Vec::new())
            } else {
                Verdict::Different(Point::default(), values)
            }
        }))
    }

    pub fn compare_settled(&mut self, sides: [Settled; 2], assumed: &Facts) -> Result<Verdict, Fault> {
        let [first, second] = &sides;
        let verdict = self.compare_values([first, second], assumed)?;
        if let Verdict::Different(..) = verdict {
            sides.iter().try_for_each(|side| self.warn_of_odd_roots(&side.term, assumed))?;
        }
        let staying = |side: &Settled| side.open.first().map(|open| open.reason.message.clone());
        Ok(match (verdict, sides.iter().find(|side| side.doubt().is_some())) {
            (Verdict::Unknown(message), _) => Verdict::Unknown(match sides.iter().find_map(staying) {
                Some(reason) => format!("a part stays as written: {reason}; {message}"),
                None => message,
            }),
            // At a counterexample, each binder that is left has been seen to have a value.
            (verdict @ Verdict::Different(..), doubtful)
                if doubtful.is_none_or(|side| side.term.has_binders()) =>
            {
                for_every_constant(verdict, [first, second], assumed)?
            }
            (verdict, doubtful) => match doubtful.and_then(Settled::doubt) {
                Some(reason) => {
                    Verdict::Unknown(format!("a part is not known to have a value: {}", reason.message))
                }
                None => verdict,
            },
        })
    }

    fn compare_values(&mut self, [first, second]: [&Settled; 2], assumed: &Facts) -> Result<Verdict, Fault> {
        domain::require_point(&[&first.needs, &second.needs], assumed).map_err(|(input, fault)| {
            self.input = input;
            fault
        })?;
        let facts = assumed.with(first.conditions().chain(second.conditions()));
        let terms = [first.term.clone(), second.term.clone()];
        let mut hunt = Hunt::new(&terms, &facts).off_the_cuts_of(&[&first.original, &second.original]);
        let mut prover = Prover {
            graph: Algebra::new(&self.engine.rewrites, &facts),
            facts: &facts,
            steps: Vec::new(),
            open: Vec::new(),
        };
        let mut proved = prover.start(&terms[0], &terms[1]) && prover.by_ring(RING_EFFORT)?;
        if !proved && let Some(point) = hunt.first_points()? {
            return Ok(Verdict::Different(point, terms));
        }
        proved = proved || prover.by_rules_and_normal_forms()?;
        if !proved && let Some(point) = hunt.other_points()? {
            return Ok(Verdict::Different(point, terms));
        }
        if !proved && !prover.by_ring(u64::MAX)? {
            return Ok(Verdict::Unknown(format!(
                "no rule or normal form proves them equal, and {}",
                hunt.outcome()
            )));
        }
        let mut conditions = first.beyond_side(second, assumed)?;
        let others = second.beyond_side(first, assumed)?;
        conditions.extend(others.into_iter().filter(|other| !conditions.contains(other)).collect::<Vec<_>>());
        if !self.grants_provisos {
            let partly = || {
                Bounded::Ok(format!(
                    "the sides are equal where {}",
                    all_of(&claims(&conditions, assumed.budget())?)
                ))
            };
            if let Some(point) = counterexample_outside([first, second], &conditions, assumed)? {
                self.remarks.warnings.push(Diagnostic::new(partly()?, Span::NOWHERE));
                return Ok(Verdict::Different(point, [first.original.clone(), second.original.clone()]));
            }
            if leave_out_integers([first, second], &facts, assumed)? {
                return Ok(Verdict::Unknown(format!("{}; elsewhere it is not decided", partly()?)));
            }
        }
        let steps = [&first.steps[..], &second.steps, &prover.graph.into_steps(), &prover.steps].concat();
        Ok(Verdict::Equal(conditions, steps))
    }
}

/// Proves pairs of entries equal, the cheapest way first.
struct Prover<'a> {
    graph: Algebra<'a>,
    facts: &'a Facts,
    steps: Vec<Step>,
    open: Vec<[Term; 2]>,
}

impl Prover<'_> {
    /// Pairs off the entries. It is false if their types differ, and then nothing can be proved.
    fn start(&mut self, a: &Term, b: &Term) -> bool {
        if matches!(a.head(), Head::Array | Head::Matrix)
            && a.head() == b.head()
            && a.args().len() == b.args().len()
        {
            return a.args().iter().zip(b.args()).fold(true, |alike, (a, b)| self.start(a, b) && alike);
        }
        if a != b {
            self.open.push([a.clone(), b.clone()]);
        }
        a.sort() == b.sort()
    }

    fn close_each(
        &mut self,
        mut prove: impl FnMut(&mut Self, &Term, &Term) -> Result<bool, Fault>,
    ) -> Result<bool, Fault> {
        while let Some([a, b]) = self.open.pop() {
            if a.sort() != b.sort() || !a.sort().is_linear() || !prove(self, &a, &b)? {
                self.open.push([a, b]);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn conclude(&mut self, a: &Term, b: &Term, ground: Option<Ground>) -> bool {
        ground.map(|ground| self.steps.push(Step { before: a.clone(), after: b.clone(), ground })).is_some()
    }

    fn ring(&mut self, a: &Term, b: &Term, effort: u64) -> Result<bool, Fault> {
        let budget =
            self.facts.budget().with_effort(effort.saturating_add(1000 * (a.size() + b.size()) as u64));
        let ground = by_ring(a, b, &budget)?;
        Ok(self.conclude(a, b, ground))
    }

    fn decide(&mut self, a: &Term, b: &Term) -> Result<bool, Fault> {
        let ground = attempt(by_decision(a, b, self.facts))?.flatten();
        Ok(self.conclude(a, b, ground))
    }

    fn by_ring(&mut self, effort: u64) -> Result<bool, Fault> {
        self.close_each(|prover, a, b| prover.ring(a, b, effort))
    }

    fn by_rules_and_normal_forms(&mut self) -> Result<bool, Fault> {
        self.close_each(|prover, a, b| {
            let (left, right) = (prover.graph.reduce(a)?, prover.graph.reduce(b)?);
            let changed = left != *a || right != *b;
            Ok(prover.graph.are_merged(&left, &right)
                || (changed && prover.ring(&left, &right, RING_EFFORT)?)
                || prover.decide(&left, &right)?
                || (changed && prover.decide(a, b)?))
        })
    }
}
