//! Does an answer give as a solution what is not one?

use std::sync::Arc;
use std::time::Instant;

use super::answers::Answer;
use super::certified_search::{CertifiedSearch, Coverage, Wanted};
use super::{DEFAULT_TIME, EVALUATION, FaultKind, Judge, SEARCH, Verdict, shortest, unsound};
use crate::reference::prover::{Evaluation, Negation, Search, Witness};
use crate::session::Session;
use crate::syntax::Clause;

impl Judge {
    /// Gives whether that rests on the goals that the reference took on trust.
    pub(super) fn gives_nothing_false(
        &self,
        session: &mut Session,
        index: usize,
        answer: &Answer,
    ) -> Result<bool, Verdict> {
        let false_solution = |witness| unsound(FaultKind::FalseSolution, witness, Some(index));
        let doubt = |what: &str| Verdict::unknown(format!("answer {} {what}", index + 1));
        let point = match self.evaluate(&[&answer.clause], &Witness::default()) {
            Evaluation::True(point) => point,
            Evaluation::False if self.promise.exact => return Err(false_solution(None)),
            Evaluation::False => return Ok(false),
            Evaluation::Unknown(_) if self.promise.exact && self.has_no_solution() => {
                return Err(false_solution(None));
            }
            Evaluation::Unknown(why) => return Err(doubt(&format!("is not understood: {why}"))),
        };
        if self.promise.exact {
            return match self.find_non_solution(answer, &point) {
                Evaluation::False => Ok(false),
                Evaluation::True(witness) => Err(false_solution(Some(&witness))),
                Evaluation::Unknown(why) => Err(doubt(&format!("may admit a non-solution: {why}"))),
            };
        }
        let has_others = self.admits_more_than(answer, &point);
        if has_others == Some(true) {
            return Ok(false);
        }
        let truth = self.holds_at(answer, &point);
        if truth == Some(true) {
            return Ok(false);
        }
        if truth.is_none()
            && !self.survey.trusted.is_empty()
            && point.is_exact()
            && self.is_among_ours(&point)
        {
            return Ok(true);
        }
        if has_others == Some(false) && point.is_exact() && self.axioms_refute(session, &point) {
            return Err(false_solution(Some(&point)));
        }
        let point = point.rounded(6);
        Err(doubt(&match truth {
            Some(_) => format!("gives {point}, which is no solution, but the axioms allow it"),
            None => {
                format!("gives {point}, which was shown neither to be a solution nor not to be")
            }
        }))
    }

    /// Whether the query holds at the answer's point. Where that is only enclosed, a solution
    /// elsewhere in the enclosure shows nothing, so the two must hold together.
    fn holds_at(&self, answer: &Answer, point: &Witness) -> Option<bool> {
        let nearby = self.query_holds(point);
        if point.is_exact() || nearby != Some(true) {
            return nearby;
        }
        self.evaluate(&[&answer.clause, &self.query], point).truth()
    }

    fn has_no_solution(&self) -> bool {
        matches!(self.survey.coverage, Coverage::Certified) && self.survey.branches.is_empty()
    }

    /// Whether the answer admits other values than one of its own.
    fn admits_more_than(&self, answer: &Answer, point: &Witness) -> Option<bool> {
        let any_values = Clause { blocks: vec![Vec::new()], ..Clause::clone(&self.query) };
        // This negation is exact, since the point has no hidden variable.
        let other = Negation::of(&point.pinned(&any_values), &self.variables);
        self.search(&[&answer.clause], &[&other]).run(&Witness::default(), EVALUATION).0.truth()
    }

    fn is_among_ours(&self, point: &Witness) -> bool {
        self.survey.branches.iter().any(|branch| {
            self.evaluate(&[&branch.answer.clause], point).truth() == Some(true)
                && branch
                    .in_full()
                    .is_some_and(|it| self.evaluate(&it, point).truth() == Some(true))
        })
    }

    /// Whether the engine, told these values first, fails by steps that the reference certifies.
    fn axioms_refute(&self, session: &mut Session, point: &Witness) -> bool {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
        let (pinned, time) = (point.pinned(&self.query), self.deadline.map_or(DEFAULT_TIME, left));
        self.unfolds && {
            let survey = CertifiedSearch::of(session, &Arc::new(pinned), Wanted::First(1), time);
            matches!(survey.coverage, Coverage::Certified) && survey.branches.is_empty()
        }
    }

    fn find_non_solution(&self, answer: &Answer, first: &Witness) -> Evaluation {
        let is_spurious = |it: &Witness| {
            self.query_holds(it) == Some(false)
                && self.evaluate(&[&answer.clause], it).truth() == Some(true)
        };
        let confirm = |witness| shortest(witness, is_spurious);
        if let Some(witness) = confirm(first.clone()) {
            return Evaluation::True(witness);
        }
        // This needs no negation of the query, which has none if it calls a program.
        if first.is_exact()
            && self.query_holds(first) == Some(true)
            && self.admits_more_than(answer, first) == Some(false)
        {
            return Evaluation::False;
        }
        let (within, negation) = ([&answer.clause], Negation::of(&self.query, &self.variables));
        let outside = [&negation];
        let search = Search { confirm: Some(&confirm), ..self.search(&within, &outside) };
        search.run(&Witness::default(), SEARCH).0
    }
}
