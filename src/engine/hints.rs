//! Hints. One that shows a mended text is offered only after that text has been found to work.

use super::Answer;
use super::expr::Written;
use super::job::Job;
use crate::expr::{Fault, Hint, Statement};
use crate::lower::lower;
use crate::resolve::Remarks;
use crate::syntax::Notation;

/// A longer text is not worth showing again whole.
const LONGEST_MENDED: usize = 2000;

impl Job<'_> {
    /// The answer that a fault amounts to.
    pub fn explain(&self, fault: &Fault, text: Option<&str>, notation: Notation) -> Answer {
        let mut answer = Answer { notation, ..Answer::from_fault(fault) };
        answer.span = answer.span.filter(|_| text.is_some());
        if let Fault::Invalid(diagnostic) | Fault::Undefined(diagnostic) | Fault::Unknown(diagnostic) = fault
        {
            diagnostic.hints.iter().for_each(|hint| self.offer(&mut answer, hint, text, notation));
        }
        answer
    }

    /// Adds the hints that come with warnings.
    pub fn mend_warnings(&self, answer: &mut Answer, inputs: &[&Written]) {
        let [input] = inputs else { return };
        for hint in
            input.warnings.iter().chain(&self.remarks.warnings).flat_map(|warning| &warning.hints).take(8)
        {
            self.offer(answer, hint, input.text.as_deref(), input.notation);
        }
    }

    fn offer(&self, answer: &mut Answer, hint: &Hint, text: Option<&str>, notation: Notation) {
        if hint.edits.is_empty() {
            answer.hints.push(hint.advice.clone());
        } else if let Some(mended) = text.and_then(|text| edited(text, hint))
            && !answer.mended.contains(&mended)
            && self.works(&mended, notation)
        {
            answer.hints.push(format!("{}; write  {mended}", hint.advice));
            answer.mended.push(mended);
        }
    }

    /// Whether the text reads, and its operands fit their operators.
    fn works(&self, text: &str, notation: Notation) -> bool {
        let Ok(reading) = self.context.read(text, notation, &self.budget) else { return false };
        reading.value.iter().all(|statement| match statement {
            Statement::Expression(tree) => {
                lower(tree, &self.context.scope, &self.budget, &mut Remarks::default()).is_ok()
            }
            _ => true,
        })
    }
}

fn edited(text: &str, hint: &Hint) -> Option<String> {
    let mut edits: Vec<_> = hint.edits.iter().collect();
    edits.sort_by_key(|(span, _)| span.start);
    let (mut mended, mut done) = (String::new(), 0);
    for (span, replacement) in edits {
        mended.push_str(text.get(done..span.range().start)?);
        mended.push_str(replacement);
        done = span.range().end;
    }
    mended.push_str(text.get(done..)?);
    (mended.len() <= LONGEST_MENDED).then_some(mended)
}
