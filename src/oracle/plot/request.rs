//! A picture of a query that is given as text, with claimed answers or with our own.

use std::time::Duration;

use super::{Author, PlotSubject, Scene};
use crate::oracle::check::enclosure::{RealQuery, Vocabulary, misplaced_name};
use crate::oracle::check::{Claim, Numbers, Verdict};
use crate::reference::prover::variables;
use crate::session::{End, Session, SessionError};
use crate::syntax::transcript::lone_query;
use crate::syntax::{Diagnostic, Mode, Reader, Source, Term};

/// Our own answers are drawn only if there are at most this many, and they come this soon.
const MOST_ANSWERS: usize = 500;
const ANSWER_TIME: Duration = Duration::from_secs(2);

pub struct Request<'a> {
    pub query: &'a str,
    pub answers: &'a [String],
    pub variables: Vec<String>,
    pub numbers: Numbers,
    pub mode: Mode,
}

#[derive(Debug, thiserror::Error)]
pub enum PlotError {
    #[error(transparent)]
    Text(#[from] Diagnostic),
    #[error(transparent)]
    Run(#[from] SessionError),
    #[error("error: the query has no variable {0}")]
    NoVariable(String),
    #[error("error: {0}")]
    Misplaced(String),
}

impl Request<'_> {
    /// With claimed answers, also their verdict.
    pub fn scene(&self, session: &mut Session) -> Result<(Scene, Option<Verdict>), PlotError> {
        let source = Source::new("<query>", self.query).with(self.numbers);
        let (span, mode) = lone_query(&source, self.mode);
        let claim = Claim { numbers: self.numbers, ..Claim::new(source.slice(span), self.answers) };
        let mut subject = session.subject(&claim, mode)?;
        let query = &subject.query;
        if let Some(name) = self.variables.iter().find(|it| !variables(query).contains(it)) {
            return Err(PlotError::NoVariable(name.clone()));
        }
        let foreign = misplaced_name(&query.terms, self.numbers, mode);
        let is_real = RealQuery::of(query, Vocabulary::of(self.numbers, mode)).is_some();
        if let Some(why) = foreign.clone().filter(|_| !is_real) {
            return Err(PlotError::Misplaced(why));
        }
        let timeout = session.settings.timeout;
        if !self.answers.is_empty() {
            let verdict = session.check(&claim, mode)?;
            let survey = PlotSubject {
                subject: &subject,
                author: Author::Claimant,
                verdict: Some(&verdict),
            };
            return Ok((survey.scene(&self.variables, timeout), Some(verdict)));
        }
        let mut verdict = None;
        if foreign.is_none() {
            session.settings.timeout = Some(ANSWER_TIME);
            let goal = Reader::range(&source, span).only(&session.operators(mode))?;
            let own = Claim {
                numbers: Numbers::Exact,
                answers: own_answers(session, &goal, mode)?,
                ..claim
            };
            subject.answers = session.subject(&Claim::new("true", &own.answers), mode)?.answers;
            // Once they are proved, they also tell where a program has no solution.
            let is_needed = !is_real && self.numbers == Numbers::Exact;
            verdict = is_needed.then(|| session.check(&own, mode)).transpose()?;
            session.settings.timeout = timeout;
        }
        let survey =
            PlotSubject { subject: &subject, author: Author::Engine, verdict: verdict.as_ref() };
        Ok((survey.scene(&self.variables, timeout), None))
    }
}

/// None, unless they are all found.
fn own_answers(
    session: &mut Session,
    goal: &Term,
    mode: Mode,
) -> Result<Vec<String>, SessionError> {
    let mut texts = Vec::new();
    let outcome = session.solve(goal, mode, &mut |answer| {
        texts.push(answer.text.clone());
        texts.len() <= MOST_ANSWERS
    });
    match outcome.end {
        End::Complete => Ok(texts),
        End::Enough | End::Limit(_) => Ok(Vec::new()),
        End::Error(error) => Err(error),
    }
}
