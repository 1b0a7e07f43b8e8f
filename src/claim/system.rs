//! Whether equations and conditions have a point in common, found by eliminating one letter after another.
//!
//! Each step gives systems that between them keep every point, and perhaps more. So an empty outcome is a
//! proof, while a point counts only once it has been checked against the claim itself.

use super::atom::{is_non_zero, mentions};
use super::roots::{Roots, roots};
use super::verdict::{Counterexample, Judge, tidy};
use crate::budget::{Bounded, attempt};
use crate::expr::{Function, Name};
use crate::facts::Facts;
use crate::number::Rational;
use crate::sample::Search;
use crate::term::{Condition, Head, Sort, Term, Test};
use crate::{algebra, decide};

const MOST_STEPS: usize = 12;
/// The letters that one equation is solved for, before the best is chosen.
const MOST_LETTERS: usize = 6;
const POINTS: usize = 4;
const POINT_EFFORT: u64 = 1_000_000;

pub enum Finding {
    Empty,
    Point(Counterexample),
    Unknown,
}

#[derive(Clone)]
pub struct System {
    /// Terms that are zero.
    pub equations: Vec<Term>,
    pub conditions: Vec<Condition>,
    /// The letters that are gone, each with its value in the others.
    solved: Vec<(Term, Term)>,
    /// The letters that stand for square roots. Solving for one would only bring its root back.
    radicals: Vec<Term>,
    steps: usize,
}

impl System {
    pub fn new(conditions: Vec<Condition>) -> System {
        System { equations: Vec::new(), conditions, solved: Vec::new(), radicals: Vec::new(), steps: 0 }
    }

    pub fn search(mut self, judge: &Judge, effort: &Facts) -> Bounded<Finding> {
        effort.budget().spend(1000)?;
        self.steps += 1;
        let facts = effort.only(self.conditions.clone());
        if self.steps > MOST_STEPS {
            return Ok(Finding::Unknown);
        }
        if self.is_refuted(&facts)? {
            return Ok(Finding::Empty);
        }
        let (systems, is_complete) = match self.equations.pop() {
            Some(equation) => self.by_equation(&equation, &facts)?,
            None => match self.find_point(judge, &facts)? {
                Some(found) => return Ok(Finding::Point(found)),
                None => self.by_inequalities(&facts)?,
            },
        };
        let mut all_empty = is_complete;
        for system in systems {
            match system.search(judge, effort)? {
                Finding::Empty => {}
                Finding::Unknown => all_empty = false,
                found => return Ok(found),
            }
        }
        Ok(if all_empty { Finding::Empty } else { Finding::Unknown })
    }

    /// Also drops the equations that always hold.
    fn is_refuted(&mut self, facts: &Facts) -> Bounded<bool> {
        if facts.contradictory()? {
            return Ok(true);
        }
        for equation in std::mem::take(&mut self.equations) {
            match is_non_zero(&equation, facts)? {
                Some(true) => return Ok(true),
                Some(false) => {}
                None => self.equations.push(equation),
            }
        }
        let conditions = facts.conditions();
        for (at, condition) in
            conditions.iter().enumerate().filter(|(_, condition)| condition.term.as_variable().is_none())
        {
            facts.budget().spend(conditions.len() as u64)?;
            let others = facts.only([&conditions[..at], &conditions[at + 1..]].concat());
            if decide::holds(condition, &others)? == Some(false) {
                return Ok(true);
            }
        }
        // Radicals cancel in a product of conjugates, though no one of them need be zero throughout.
        let non_zero = conditions.iter().filter(|condition| condition.test == Test::NonZero);
        let conjugates: Vec<Term> = non_zero
            .map(|condition| condition.term.clone())
            .filter(|term| square_roots(term).next().is_some())
            .collect();
        Ok(conjugates.len() > 1 && decide::is_zero(&Term::product(conjugates), facts)?.is_some())
    }

    fn with_value(&self, letter: &Term, value: &Term, facts: &Facts) -> Bounded<System> {
        let replace = |term: &Term| term.replace(letter, value);
        let needs = value.needs().into_iter().map(|(need, _)| need);
        let system = System {
            equations: self.equations.iter().map(replace).collect(),
            conditions: needs.chain(self.conditions.iter().map(|condition| condition.map(replace))).collect(),
            solved: self
                .solved
                .iter()
                .map(|(gone, term)| (gone.clone(), replace(term)))
                .chain([(letter.clone(), value.clone())])
                .collect(),
            ..self.clone()
        };
        for term in system.equations.iter().chain(system.conditions.iter().map(|condition| &condition.term)) {
            term.clone().within(facts.budget())?;
        }
        Ok(system)
    }

    /// One system for each root in the most convenient letter, and one for each coefficient that may vanish.
    fn by_equation(&self, equation: &Term, facts: &Facts) -> Bounded<(Vec<System>, bool)> {
        let letters = equation
            .free_variables()
            .into_iter()
            .filter(|letter| letter.sort() == Sort::Number && !self.radicals.contains(letter));
        let mut options = Vec::new();
        for letter in letters.take(MOST_LETTERS) {
            options.push((roots(equation, &letter, facts)?, letter));
        }
        let size = |roots: &Roots| roots.values.iter().map(Term::size).sum::<usize>();
        let best = options
            .into_iter()
            .min_by_key(|(roots, _)| (!roots.complete, roots.assumed.len(), roots.values.len(), size(roots)));
        let Some((roots, letter)) = best else { return Ok((vec![self.clone()], true)) };
        let mut systems = roots
            .values
            .iter()
            .map(|value| self.with_value(&letter, value, facts))
            .collect::<Bounded<Vec<_>>>()?;
        for coefficient in roots.assumed {
            let equations = [self.equations.clone(), vec![equation.clone(), coefficient]].concat();
            systems.push(System { equations, ..self.clone() });
        }
        // Without all the roots, the rest may still have no point.
        systems.extend((!roots.complete).then(|| self.clone()));
        Ok((systems, true))
    }

    fn inequalities(&self) -> impl Iterator<Item = &Condition> {
        self.conditions
            .iter()
            .rev()
            .filter(|condition| matches!(condition.test, Test::Positive | Test::NonNegative))
    }

    fn by_inequalities(&self, facts: &Facts) -> Bounded<(Vec<System>, bool)> {
        if let Some(systems) = self.without_abs(facts)? {
            return Ok((systems, true));
        }
        if let Some(system) = self.without_square_root(facts)? {
            return Ok((vec![system], true));
        }
        if let Some(system) = self.at_vertex(facts)? {
            return Ok((vec![system], true));
        }
        let is_open =
            |condition: &&Condition| condition.test == Test::NonNegative && !condition.term.is_constant();
        let Some(weak) = self.inequalities().find(is_open) else { return Ok((Vec::new(), false)) };
        let mut boundary = self.clone();
        boundary.conditions.retain(|condition| condition != weak);
        let mut inside = boundary.clone();
        boundary.equations.push(weak.term.clone());
        inside.conditions.push(Condition::new(Test::Positive, weak.term.clone()));
        Ok((vec![boundary, inside], true))
    }

    fn replaced(&self, part: &Term, by: &Term, given: Condition) -> System {
        let conditions = self.conditions.iter().map(|condition| condition.map(|term| term.replace(part, by)));
        System { conditions: conditions.chain([given]).collect(), ..self.clone() }
    }

    /// The two cases of the modulus of a real term.
    fn without_abs(&self, facts: &Facts) -> Bounded<Option<Vec<System>>> {
        for part in self.conditions.iter().flat_map(|condition| outside_binders(&condition.term)) {
            if let (Head::Call(Function::Abs), [operand]) = (part.head(), part.args())
                && operand.sort() == Sort::Number
                && !operand.is_constant()
                && facts.is_real(operand)?
            {
                let case =
                    |value: Term, test| self.replaced(part, &value, Condition::new(test, value.clone()));
                return Ok(Some(vec![
                    case(operand.clone(), Test::NonNegative),
                    case(-operand.clone(), Test::Positive),
                ]));
            }
        }
        Ok(None)
    }

    /// A new letter for a real square root, and the equation that it obeys.
    fn without_square_root(&self, facts: &Facts) -> Bounded<Option<System>> {
        for root in self.inequalities().flat_map(|condition| square_roots(&condition.term)) {
            if self.radicals.len() < 2 && facts.is_real(root)? {
                let letter = Term::variable(Name::new(&format!("root?{}", self.radicals.len())));
                let mut system =
                    self.replaced(root, &letter, Condition::new(Test::NonNegative, letter.clone()));
                system.equations.push(letter.clone().powi(2) - root.args()[0].clone());
                system.radicals.push(letter);
                return Ok(Some(system));
            }
        }
        Ok(None)
    }

    /// A parabola that opens downwards is positive somewhere only if it is at its vertex.
    fn at_vertex(&self, facts: &Facts) -> Bounded<Option<System>> {
        for condition in self.inequalities() {
            for letter in condition
                .term
                .free_variables()
                .iter()
                .filter(|letter| letter.sort() == Sort::Number)
                .take(MOST_LETTERS)
            {
                let coefficients = algebra::coefficients(&condition.term, letter, facts.budget())?;
                let Some([_, linear, square]) = coefficients.as_deref() else { continue };
                if facts.is_real(letter)?
                    && facts.is_real(linear)?
                    && facts.proves(&Condition::new(Test::Positive, -square.clone()))?
                {
                    let mut system = self.clone();
                    system.conditions.retain(|other| other == condition || !mentions(other, letter));
                    let vertex = -linear.clone() / (Term::int(2) * square.clone());
                    return system.with_value(letter, &vertex, facts).map(Some);
                }
            }
        }
        Ok(None)
    }

    fn find_point(&self, judge: &Judge, facts: &Facts) -> Bounded<Option<Counterexample>> {
        let values = self.solved.iter().map(|(_, value)| value.clone());
        let assumed = judge.facts.conditions().iter().map(|condition| condition.term.clone());
        let terms: Vec<Term> = judge.formula.terms().into_iter().chain(assumed).chain(values).collect();
        // Constants may sit exactly on a boundary, which the search cannot see. The final check can.
        let varying: Vec<Condition> =
            self.conditions.iter().filter(|condition| !condition.is_constant()).cloned().collect();
        let mut search = Search::new(&terms, &varying, &facts.budget().with_effort(POINT_EFFORT));
        for _ in 0..POINTS {
            let Some(free) = attempt(search.next_point())?.flatten() else { break };
            let mut point = free.clone();
            for (letter, value) in &self.solved {
                let value = free.substitute(value);
                let is_defined =
                    super::atom::allows(value.needs().iter().map(|(need, _)| need), &free, facts.budget())?;
                let value = if is_defined { tidy(&value, &facts.only(Vec::new()))? } else { value };
                point.values.extend(letter.as_variable().cloned().map(|name| (name, value)));
            }
            point
                .values
                .retain(|name, _| !self.radicals.iter().any(|radical| radical.as_variable() == Some(name)));
            if let Some(found) = judge.refuted_at(point)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

/// The parts of a term that hold no bound variable.
fn outside_binders(term: &Term) -> impl Iterator<Item = &Term> {
    term.subterms().take(if term.has_binders() { 0 } else { usize::MAX })
}

fn square_roots(term: &Term) -> impl Iterator<Item = &Term> {
    let is_root =
        |part: &&Term| *part.head() == Head::Pow && part.args()[1].as_number() == Some(&Rational::HALF);
    outside_binders(term).filter(is_root).filter(|root| !root.is_constant())
}
