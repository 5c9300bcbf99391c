//! The one judge of a reply to a problem, and the search that it rests on.
//!
//! A point counts as a solution only when the records say so. That there is no solution, no other
//! or no better one counts only when the reference has accepted a refutation.

mod borders;
mod cover;
mod forcing;
mod loss;
mod optimality;
mod search;
mod standing;
#[cfg(test)]
mod tests;
mod verdict;

use rug::Rational;

use crate::oracle::model::{Expr, Problem, Promise, Reply, Sort};
use forcing::Occurrences;
pub use search::{Effort, Ending, Found, find, solve};
use standing::AnswerTest;
pub use verdict::{Cause, Fault, Judgement, Standing, Verdict};

/// Names the documented limit, if there is one, that lets a solver lose this solution.
pub type Excuse<'a> = &'a dyn Fn(&[Expr]) -> Option<String>;

#[derive(Clone)]
pub struct Judge<'a> {
    pub problem: &'a Problem,
    pub promise: Promise,
    /// For each search that a judgement needs.
    pub effort: Effort,
    /// Points that may be solutions. Those that are count as witnesses.
    pub hints: &'a [Vec<Expr>],
    pub excuse: Option<Excuse<'a>>,
    /// A real `v` in an answer stands for any within `tolerance * max(1, |v|)` of it.
    pub tolerance: Option<Rational>,
}

/// A verdict on what a reply says of the solutions that it does not list.
struct Remainder {
    verdict: Verdict,
    /// Whether that was proved, or at least held against one solution.
    is_tested: bool,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem, promise: Promise, effort: Effort) -> Self {
        Judge { problem, promise, effort, hints: &[], excuse: None, tolerance: None }
    }

    /// Judges all that a reply claims. A finding comes before a doubt.
    pub fn judge(&self, reply: &Reply) -> Judgement {
        let occurrences = Occurrences::of(self.problem);
        let listed = self.confirm_with(&occurrences, reply);
        let is_readable = reply.answers.iter().all(|it| it.len() == self.problem.variables.len());
        if !reply.is_exhaustive || !is_readable || matches!(listed.verdict, Verdict::Unsound(_)) {
            return listed;
        }
        let remainder = match (&self.problem.objective, reply.answers.last()) {
            (Some(objective), Some(last)) => {
                self.optimality(&occurrences, objective, last, listed.confirmed())
            }
            _ => self.completeness(&reply.answers),
        };
        let verdict = match (remainder.verdict, doubt(&listed.answers)) {
            (Verdict::Sound, Some(reason)) => Verdict::Unknown(reason),
            (verdict, _) => verdict,
        };
        Judgement { verdict, is_tested: listed.is_tested || remainder.is_tested, ..listed }
    }

    /// Judges the listed answers alone, as if the reply did not claim to be exhaustive.
    pub fn confirm(&self, reply: &Reply) -> Judgement {
        self.confirm_with(&Occurrences::of(self.problem), reply)
    }

    fn confirm_with(&self, occurrences: &Occurrences, reply: &Reply) -> Judgement {
        let mut answers = Vec::new();
        for (index, answer) in reply.answers.iter().enumerate() {
            match self.try_answer(occurrences, answer) {
                AnswerTest::Stands(standing) => answers.push(standing),
                AnswerTest::Refuted { values, cause } => {
                    answers.push(Standing::False);
                    let fault = Fault::FalseSolution { answer: index, values, cause };
                    return Judgement {
                        verdict: Verdict::Unsound(fault),
                        answers,
                        is_tested: true,
                    };
                }
            }
        }
        let is_tested = answers.iter().any(Standing::is_right);
        let verdict = match doubt(&answers) {
            Some(reason) => Verdict::Unknown(reason),
            None if is_tested => Verdict::Sound,
            None => Verdict::Unknown("the reply claims nothing that can be tested".to_owned()),
        };
        Judgement { verdict, answers, is_tested }
    }

    /// The tolerance, where the problem has a number that a solver could round.
    fn rounding(&self) -> Option<&Rational> {
        let has_real = || self.problem.variables.iter().any(|it| it.sort == Sort::Real);
        self.tolerance.as_ref().filter(|_| has_real())
    }

    fn excuse_for(&self, point: &[Expr]) -> Option<String> {
        self.excuse.and_then(|excuse| excuse(point))
    }
}

/// Why the first answer that is in doubt is so.
fn doubt(answers: &[Standing]) -> Option<String> {
    answers.iter().zip(1..).find_map(|(standing, rank): (_, usize)| match standing {
        Standing::Doubtful(reason) => {
            Some(format!("solution {rank} was neither confirmed nor refuted: {reason}"))
        }
        _ => None,
    })
}
