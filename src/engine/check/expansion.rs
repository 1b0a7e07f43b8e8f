//! Expanding connected operands and operators. Choices that come to the same thing are followed once.

use rustc_hash::FxHashMap;

use super::reading::Reading;
use crate::claim::{self, Part, Site};
use crate::engine::job::Job;
use crate::expr::{Connective, Fault, Kind, OperatorKind, Relation, Span, Tree, Word};
use crate::lower::lower;
use crate::resolve::Remarks;
use crate::syntax::{self, Format};

/// What the choices are made into.
pub trait Expander<'a> {
    type Outcome: Clone;

    fn job(&self) -> &Job<'a>;
    fn leaf(&mut self, trees: &[Tree]) -> Result<Self::Outcome, Fault>;
    fn join(&mut self, connective: Connective, both: [Self::Outcome; 2]) -> Result<Self::Outcome, Fault>;
}

pub struct Expansion<T> {
    seen: FxHashMap<String, T>,
    /// The length of all the texts in `seen`.
    copied: usize,
    depth: usize,
}

impl<T> Default for Expansion<T> {
    fn default() -> Self {
        Expansion { seen: FxHashMap::default(), copied: 0, depth: 0 }
    }
}

impl<T: Clone> Expansion<T> {
    pub fn run<'a>(
        &mut self,
        expander: &mut impl Expander<'a, Outcome = T>,
        trees: &[Tree],
    ) -> Result<T, Fault> {
        let Some((connective, [first, second])) = claim::split(trees) else { return expander.leaf(trees) };
        self.depth += 1;
        expander.job().budget.check_nesting(self.depth)?;
        let both = [self.choice(expander, first)?, self.choice(expander, second)?];
        self.depth -= 1;
        expander.join(connective, both)
    }

    fn choice<'a>(
        &mut self,
        expander: &mut impl Expander<'a, Outcome = T>,
        mut trees: Vec<Tree>,
    ) -> Result<T, Fault> {
        trees.iter_mut().for_each(|tree| expander.job().fold_start(tree));
        let key: String = trees.iter().map(|tree| syntax::print(tree, Format::Sexp) + "\n").collect();
        expander.job().budget.spend(key.len() as u64)?;
        if let Some(outcome) = self.seen.get(&key) {
            return Ok(outcome.clone());
        }
        self.copied += key.len();
        expander.job().budget.check_terms(self.copied)?;
        let outcome = self.run(expander, &trees)?;
        self.seen.insert(key, outcome.clone());
        Ok(outcome)
    }
}

struct Relating<'r, 'j, 'a> {
    reading: &'r mut Reading<'j, 'a>,
    relation: Relation,
    span: Span,
}

impl<'a> Expander<'a> for Relating<'_, '_, 'a> {
    type Outcome = Part;

    fn job(&self) -> &Job<'a> {
        self.reading.job
    }

    fn leaf(&mut self, sides: &[Tree]) -> Result<Part, Fault> {
        self.reading.relation(self.relation, sides, self.span)
    }

    fn join(&mut self, connective: Connective, both: [Part; 2]) -> Result<Part, Fault> {
        Ok(self.reading.formula.join(connective, both[0], both[1]))
    }
}

impl Expansion<Part> {
    pub fn expand(
        mut self,
        reading: &mut Reading,
        relation: Relation,
        sides: &[Tree],
        span: Span,
    ) -> Result<Part, Fault> {
        reading.is_whole &= !claim::sites(sides).any(is_connected);
        self.run(&mut Relating { reading, relation, span }, sides)
    }
}

pub fn is_connected(site: Site) -> bool {
    match site {
        Site::Operand(tree) => matches!(tree.kind, Kind::Connected(..)),
        Site::Operator(operator) => matches!(operator.kind, OperatorKind::Connected(..)),
    }
}

impl Job<'_> {
    /// Puts the value of a chain up to its next connective in the place of that part, if it is rational.
    fn fold_start(&self, tree: &mut Tree) {
        let Kind::Chain(first, links) = &mut tree.kind else { return };
        let is_open = |link: &crate::expr::Link| {
            link.operator.word().is_none_or(|word| word == Word::Splice)
                || claim::sites([&link.operand]).any(is_connected)
        };
        // The operator before a `ge'a` has not had all its operands, and a connected one may turn out to be `ge'a`.
        let Some(count) =
            links.iter().position(is_open).map(|open| open.saturating_sub(1)).filter(|count| *count > 0)
        else {
            return;
        };
        let start = Tree::new(
            Kind::Chain(first.clone(), links[..count].to_vec()),
            first.span.join(links[count - 1].operand.span),
        );
        let mut remarks = Remarks::default();
        let value = lower(&start, &self.context.scope, &self.budget, &mut remarks)
            .and_then(|lowered| self.literal(&lowered));
        let is_plain = !remarks.approximate && remarks.warnings.is_empty();
        if let Some(value) =
            value.ok().flatten().filter(|_| is_plain).and_then(|value| value.as_number().cloned())
        {
            **first = Tree::new(Kind::Number(value), start.span);
            links.drain(..count);
        }
    }
}
