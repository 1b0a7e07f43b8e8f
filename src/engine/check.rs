//! `check`: whether a claim holds.

use super::conditions::claims;
use super::equiv::Verdict;
use super::job::Job;
use super::{Answer, Claim, Status};
use crate::expr::{ClaimKind, Fault, Relation};

impl Job<'_> {
    pub fn check(&mut self, claim: &Claim) -> Result<Answer, Fault> {
        let sides = match claim.form().map(|claim| &claim.kind) {
            Some(ClaimKind::Relation(Relation::Equal, sides)) if sides.len() == 2 => {
                [self.lower(&sides[0])?, self.lower(&sides[1])?]
            }
            _ => return Ok(Answer::saying(Status::Unknown, "only equations are decided")),
        };
        let assumed = self.context.facts_about(&[&sides[0].direct, &sides[1].direct], &self.budget);
        Ok(match self.compare([&sides[0], &sides[1]], &assumed)? {
            Verdict::Equal(conditions, _) => {
                Answer { conditions: claims(&conditions), ..Answer::new(Status::True) }
            }
            Verdict::Different(point, terms) => {
                self.refutation(Status::False, &point, &terms, ["the left side is", "and the right side"])
            }
            Verdict::Unknown(message) => Answer::saying(Status::Unknown, message),
        })
    }
}
