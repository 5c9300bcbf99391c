//! Puts the queries of a transcript to an interval library, and judges its bounds.

use std::time::Instant;

use super::{Opponent, Put, Puts, silence};
use crate::oracle::check::enclosure::{Claimed, RealQuery, Unfit, Vocabulary, as_transcript};
use crate::oracle::check::{Claim, Numbers, Verdict};
use crate::oracle::replay::compare::Likeness;
use crate::oracle::solvers::{NoReply, Solver};
use crate::reference::meaning::numeric::Span as RealSpan;
use crate::session::Session;
use crate::syntax::transcript::{Query, Transcript};
use crate::syntax::{Diagnostic, Source, Span};

impl Opponent<'_> {
    /// The whole transcript is read as after `%! numbers binary64`.
    pub(super) fn put_to_library(
        &self,
        library: &mut dyn Solver,
        source: &Source,
    ) -> Result<Puts, Diagnostic> {
        let source = &source.clone().with(Numbers::Binary64);
        let session = &mut Session::new(self.settings.clone());
        let mut puts = Puts::default();
        for query in Transcript::parse(source)?.queries() {
            match self.enclose(library, session, source, query) {
                Ok(put) => puts.queries.push(put),
                Err(fault) => puts.faults.push(source.diagnostic(query.goal, &*fault.message)),
            }
        }
        Ok(puts)
    }

    fn enclose(
        &self,
        library: &mut dyn Solver,
        session: &mut Session,
        source: &Source,
        query: &Query,
    ) -> Result<Put, Diagnostic> {
        let start = Instant::now();
        let text = source.slice(query.goal);
        let claim = |answers: Vec<String>| Claim {
            numbers: Numbers::Binary64,
            ..Claim::new(text, answers)
        };
        let stored =
            query.expected.iter().flat_map(|it| &it.answers).map(|&it| source.slice(it).to_owned());
        let subject = session.subject(&claim(stored.collect()), query.mode)?;
        let real = RealQuery::of(&subject.query, Vocabulary::Libraries);
        let given = real
            .ok_or(NoReply::Error(Unfit::Shape.to_string()))
            .and_then(|real| Ok((ask(library, &real)?, real)));
        let verdict = match &given {
            Ok((boxes, real)) => {
                session.check(&claim(as_transcript::each_answer(real, boxes)), query.mode)?
            }
            Err(cause) => Verdict::unknown(silence(cause)),
        };
        let likeness = given.as_ref().ok().filter(|_| self.compares).map(|(boxes, real)| {
            let stored =
                subject.answers.iter().map(|answer| real.boxes(answer, Vocabulary::Libraries));
            let stored = stored.collect::<Option<Vec<_>>>().filter(|_| query.expected.is_some());
            stored.map_or(Likeness::Differs, |stored| likeness(boxes, &stored.concat()))
        });
        let end = query.expected.as_ref().map_or(query.end, |it| it.span.end);
        Ok(Put {
            line: query.line,
            query: text.to_owned(),
            printed: given.map(|(boxes, real)| as_transcript::answers(&real, &boxes)),
            verdict,
            likeness,
            allows_tighter: query.allow_tighter,
            has_raised: false,
            is_endless: false,
            stored: Span { start: query.end, end },
            time: start.elapsed(),
        })
    }
}

fn ask(library: &mut dyn Solver, real: &RealQuery) -> Result<Vec<Claimed>, NoReply> {
    let (narrowing, places) =
        real.narrowing(library.profile()).map_err(|it| NoReply::Error(it.to_string()))?;
    let reply = library.solve(&narrowing.query())?;
    reply.is_exhaustive.then(|| real.claimed(&reply, &places)).ok_or(NoReply::Unknown)
}

fn likeness(given: &[Claimed], stored: &[Claimed]) -> Likeness {
    let is_within = |(inner, outer): (&Option<RealSpan>, &Option<RealSpan>)| {
        outer.as_ref().is_none_or(|outer| inner.as_ref().unwrap_or(&RealSpan::ALL).is_within(outer))
    };
    let are_within = |boxes: &[Claimed], others: &[Claimed]| {
        boxes.iter().all(|inner| others.iter().any(|outer| inner.iter().zip(outer).all(is_within)))
    };
    match (are_within(given, stored), are_within(stored, given)) {
        (true, true) => Likeness::Same,
        (true, false) => Likeness::Tighter,
        (false, _) => Likeness::Differs,
    }
}
