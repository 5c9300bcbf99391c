//! The judge of all claims, started only when the judge of enclosures asks for it.

use super::answers::Answer;
use super::enclosure::{Enclosure, General};
use super::{DEFAULT_TIME, Judge, Numbers, Promise, Strength, Verdict};
use crate::session::Session;
use crate::syntax::Clause;

struct OnDemand<'a> {
    session: &'a mut Session,
    query: &'a Clause,
    answers: &'a [Answer],
    promise: Promise,
    judge: Option<Judge>,
}

impl Session {
    pub(super) fn judge(
        &mut self,
        query: &Clause,
        answers: &[Answer],
        promise: Promise,
        numbers: Numbers,
    ) -> Verdict {
        let clauses: Vec<&Clause> = answers.iter().map(|answer| &answer.clause).collect();
        let time = self.settings.timeout.unwrap_or(DEFAULT_TIME);
        let enclosure = Enclosure::new(query, &clauses, promise, numbers, time);
        enclosure.verdict(&mut OnDemand { session: self, query, answers, promise, judge: None })
    }
}

impl OnDemand<'_> {
    fn started(&mut self) -> (&Judge, &mut Session) {
        let start =
            || Judge::new(self.session, self.query.clone(), self.answers.len(), self.promise);
        (self.judge.get_or_insert_with(start), self.session)
    }
}

impl General for OnDemand<'_> {
    fn verdict(&mut self) -> Verdict {
        let answers = self.answers;
        let (judge, session) = self.started();
        judge.verdict(session, answers)
    }

    fn strength(&mut self) -> Option<Strength> {
        let answers = self.answers;
        self.started().0.strength(answers)
    }
}
