//! The claims of a transcript, in ours or in another solver's format.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};

use super::answers::Answer;
use super::enclosure::misplaced_name;
use super::program::{Mirror, check_foreign};
use super::{Promise, Subject, Verdict};
use crate::session::{Session, SessionError, Settings};
use crate::syntax::transcript::{Item, Query, Transcript};
use crate::syntax::{Diagnostic, Reader, Source};

/// One claim of a transcript.
pub struct Judged {
    /// The line of the prompt.
    pub line: usize,
    pub query: String,
    pub verdict: Verdict,
    /// The line on which the answer at fault starts.
    pub answer_line: Option<usize>,
    pub time: Duration,
}

#[derive(Default)]
pub struct Checked {
    pub claims: Vec<Judged>,
    /// What could not be read or loaded.
    pub faults: Vec<SessionError>,
    /// The unsound claims as they were read, by their lines.
    pub subjects: BTreeMap<usize, Subject>,
}

/// Judges every claim of a file, from an empty program. `announce` is told the line of each.
pub fn check_file(path: &Path, settings: &Settings, announce: &dyn Fn(usize)) -> Checked {
    let mut checked = Checked::default();
    let mut session = Session::new(settings.clone());
    session.folder = path.parent().map(Path::to_owned).unwrap_or_default();
    match (settings.files)(path) {
        Ok(source) => {
            let outcome = check_source(&mut session, &source, announce, &mut checked);
            checked.faults.extend(outcome.err().map(SessionError::from));
            super::solver_hint::add_to(&mut checked, &source);
        }
        Err(error) => checked.faults.push(error.into()),
    }
    checked
}

pub fn check_source(
    session: &mut Session,
    source: &Source,
    announce: &dyn Fn(usize),
    checked: &mut Checked,
) -> Result<(), Diagnostic> {
    let transcript = Transcript::parse(source)?;
    let mut is_loaded = true;
    let mut mirror = Mirror::default();
    for item in &transcript.items {
        match item {
            Item::Program { span, mode } => {
                let mode = mode.or(session.settings.mode).unwrap_or_default();
                let term = Reader::range(source, *span).of_program().only(&session.operators(mode));
                let term = term.and_then(|it| {
                    let fault = misplaced_name(&it, source.numbers_at(span.start), mode);
                    fault.map_or(Ok(it), |why| Err(source.diagnostic(*span, why)))
                });
                let loaded =
                    term.map_err(Into::into).and_then(|it| session.load(source, &it, mode));
                is_loaded &= loaded.is_ok();
                checked.faults.extend(loaded.err());
            }
            Item::Query(query) => {
                announce(query.line);
                let start = Instant::now();
                // With a clause missing, a right claim would look wrong.
                let verdict = match is_loaded {
                    true => judge(session, &mut mirror, source, query, checked),
                    false => Ok(Verdict::unknown("the program could not be loaded")),
                };
                let verdict = verdict.unwrap_or_else(|error| {
                    let verdict = Verdict::unknown(format!("it cannot be read: {}", error.message));
                    checked.faults.push(error.into());
                    verdict
                });
                let answer_line = match (&verdict, &query.expected) {
                    (Verdict::Unsound { answer: Some(index), .. }, Some(expected)) => {
                        Some(source.line(expected.answers[*index].start))
                    }
                    _ => None,
                };
                let (line, query) = (query.line, source.slice(query.goal).to_owned());
                checked.claims.push(Judged {
                    line,
                    query,
                    verdict,
                    answer_line,
                    time: start.elapsed(),
                });
            }
        }
    }
    if let Some(foreign) = &transcript.foreign {
        check_foreign(session, source, foreign, announce, checked)?;
    }
    Ok(())
}

fn judge(
    session: &mut Session,
    mirror: &mut Mirror,
    source: &Source,
    query: &Query,
    checked: &mut Checked,
) -> Result<Verdict, Diagnostic> {
    session.set_intervals(query.intervals.unwrap_or(session.settings.intervals));
    let goal = session.read_query(source, query.goal, query.mode)?;
    let operators = session.operators(query.mode);
    let spans = query.expected.iter().flat_map(|expected| &expected.answers);
    let answers = spans.map(|&span| Answer::read(source, span, &operators));
    let answers = answers.collect::<Result<Vec<_>, _>>()?;
    let is_cut_short = query.first.is_some_and(|first| answers.len() >= first.get());
    // An error ends the search, so the answers before it are not all the answers.
    let partial = is_cut_short || query.expected.is_none() || query.error.is_some();
    let promise = Promise { partial, exact: query.is_exact };
    let numbers = source.numbers_at(query.goal.start);
    let verdict = mirror.judge(session, &goal, &answers, promise, numbers);
    if verdict.is_unsound() {
        checked.subjects.insert(query.line, session.subject_of(goal, answers, numbers));
    }
    Ok(match query.expected {
        Some(_) => match verdict {
            Verdict::Sound { .. } if query.error.is_some() => Verdict::unknown(
                "the claim ends in an error, which is not judged; `pi4 replay` compares errors",
            ),
            verdict => verdict,
        },
        None => Verdict::unknown("the transcript gives no answer to judge"),
    })
}
