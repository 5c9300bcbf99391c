//! Running a transcript, and comparing its answers with ours.

pub mod against;
pub mod bless;
pub mod compare;
pub mod golden;
pub mod models;
pub mod solved_form;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::reference::kernel::Report;
use crate::session::{End, Session, SessionError, Settings};
use crate::syntax::transcript::{Item, Query, Transcript};
use crate::syntax::{Diagnostic, Operators, Reader, Source, Span, Term, read_answer};
use compare::{Likeness, ReadAnswer, compare, diff};
use solved_form::{NoSolvedForm, SolvedForm};

/// How many answers beyond the expected ones are shown. There may be no end to them.
const SURPLUS: usize = 10;
/// The most answers that blessing writes for one query.
const MOST_BLESSED: usize = 10_000;

/// A transcript, and where it comes from.
pub struct Script {
    pub path: PathBuf,
    pub source: Source,
    pub transcript: Transcript,
}

impl Script {
    pub fn load(path: &Path, settings: &Settings) -> Result<Script, SessionError> {
        let source = (settings.files)(path)?;
        let transcript = Transcript::parse(&source)?;
        if let Some(foreign) = &transcript.foreign {
            let message = format!("this transcript is in the format of {}", foreign.solver);
            let error = source.diagnostic(foreign.span, message);
            return Err(error
                .with_hint("judge its answers with pi4 check, or replay it with --against SOLVER")
                .into());
        }
        Ok(Script { path: path.to_owned(), source, transcript })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Compared(Likeness),
    /// The reference refused a step.
    Refused,
    /// The query raised an error that the transcript does not expect, or lacks one that it does.
    Raised,
    /// A limit stopped the query before it could be compared.
    Stopped,
    /// The query or its answers cannot be read.
    Unreadable,
}

/// What became of one query.
pub struct Record<'a> {
    pub query: &'a Query,
    pub status: Status,
    /// Why it does not pass: a diff, or an error.
    pub detail: String,
    pub answers: Vec<String>,
    /// How each of our answers stands to the expected one at its place.
    pub likenesses: Vec<Likeness>,
    /// Whether these are all the answers asked for, from a program that loaded without fault.
    pub is_final: bool,
    pub report: Report,
    pub time: Duration,
}

impl Record<'_> {
    pub fn allowed(&self) -> Likeness {
        if self.query.allow_tighter { Likeness::Tighter } else { Likeness::Same }
    }

    pub fn passed(&self) -> bool {
        matches!(self.status, Status::Compared(likeness) if likeness <= self.allowed())
    }
}

pub struct Replay<'a> {
    pub records: Vec<Record<'a>>,
    /// The clauses and directives that could not be loaded.
    pub faults: Vec<SessionError>,
}

/// Runs a transcript from an empty program. With `every_answer`, a query goes on well past the
/// answers that the transcript expects.
pub fn replay<'a>(
    script: &'a Script,
    settings: &Settings,
    every_answer: bool,
    before_query: &dyn Fn(&Query),
) -> Replay<'a> {
    let source = &script.source;
    let mut session = Session::new(settings.clone());
    session.folder = script.path.parent().map(Path::to_owned).unwrap_or_default();
    let mut replay = Replay { records: Vec::new(), faults: Vec::new() };
    for item in &script.transcript.items {
        match item {
            Item::Program { span, mode } => {
                let mode = mode.or(settings.mode).unwrap_or_default();
                let term = Reader::range(source, *span).of_program().only(&session.operators(mode));
                let loaded = term.map_err(Into::into).and_then(|t| session.load(source, &t, mode));
                replay.faults.extend(loaded.err());
            }
            Item::Query(query) => {
                before_query(query);
                session.set_intervals(query.intervals.unwrap_or(settings.intervals));
                let mut record = run(&mut session, source, query, every_answer);
                record.is_final &= replay.faults.is_empty();
                replay.records.push(record);
            }
        }
    }
    replay
}

fn run<'a>(
    session: &mut Session,
    source: &Source,
    query: &'a Query,
    every_answer: bool,
) -> Record<'a> {
    let start = Instant::now();
    let mut record = Record {
        query,
        status: Status::Unreadable,
        detail: String::new(),
        answers: Vec::new(),
        likenesses: Vec::new(),
        is_final: false,
        report: Report::default(),
        time: Duration::ZERO,
    };
    (record.status, record.detail) = judge(session, source, &mut record, every_answer)
        .unwrap_or_else(|error| (Status::Unreadable, error.to_string()));
    Record { time: start.elapsed(), ..record }
}

fn judge(
    session: &mut Session,
    source: &Source,
    record: &mut Record<'_>,
    every_answer: bool,
) -> Result<(Status, String), Diagnostic> {
    let query = record.query;
    let goal = Reader::range(source, query.goal).only(&session.operators(query.mode))?;
    let spans = query.expected.as_ref().map_or(&[][..], |expected| &expected.answers);
    let surplus = if every_answer { MOST_BLESSED } else { SURPLUS };
    let wanted = query.first.map_or(spans.len() + surplus, usize::from);
    let operators = session.operators(query.mode);
    let outcome = session.solve(&goal, query.mode, &mut |answer| {
        record.answers.push(answer.text.clone());
        record.answers.len() < wanted
    });
    record.report = outcome.report.unwrap_or_default();
    if let Some(refusal) = &record.report.refusal {
        return Ok((Status::Refused, refusal.to_string()));
    }
    let expected = spans.iter().map(|&span| read_expected(source, span, &operators, &goal));
    let expected = expected.collect::<Result<Vec<_>, _>>()?;
    let ours = record.answers.iter().map(|text| {
        let whole = Span { start: 0, end: text.len() };
        read(&Source::new("<our answer>", text), whole, &operators, &goal)
    });
    let ours = ours.collect::<Result<Vec<_>, _>>()?;
    record.likenesses =
        ours.iter().zip(&expected).map(|(ours, other)| ours.against(other)).collect();

    let stop = match (outcome.end, &query.error) {
        (End::Error(SessionError::Query(error)), _) => {
            return Err(source.diagnostic(error.span(), error.to_string()));
        }
        (End::Error(error), Some(text)) if error.to_string().contains(text) => None,
        (End::Error(error), _) => return Ok((Status::Raised, error.to_string())),
        (End::Limit(limit), _) => Some(limit.to_string()),
        (End::Enough, _) if query.first.is_none_or(|first| ours.len() < first.get()) => {
            Some(format!("stopped after {} answers", ours.len()))
        }
        (_, Some(text)) => return Ok((Status::Raised, format!("no error is raised: {text}"))),
        (End::Complete | End::Enough, None) => None,
    };
    record.is_final = stop.is_none();
    Ok(conclude(record, &ours, &expected, stop))
}

fn conclude(
    record: &Record<'_>,
    ours: &[ReadAnswer],
    expected: &[ReadAnswer],
    stop: Option<String>,
) -> (Status, String) {
    let is_missing = record.query.expected.is_none();
    let is_wrong_so_far =
        ours.len() > expected.len() || record.likenesses.contains(&Likeness::Differs);
    if let Some(reason) = stop.clone().filter(|_| is_missing || !is_wrong_so_far) {
        return (Status::Stopped, reason);
    }
    let likeness = if is_missing { Likeness::Differs } else { compare(ours, expected) };
    let mut lines = Vec::new();
    if is_missing {
        lines.push("the transcript has no answer; --bless writes it".to_owned());
    } else if likeness > record.allowed() {
        lines.push(diff(ours, expected, record.allowed()));
        lines.extend(expected.iter().zip(1..).filter_map(|(answer, place)| {
            let reason = answer.meaning.as_ref().err()?;
            Some(format!("expected answer {place} is not in solved form: {reason}"))
        }));
        lines.extend(stop);
    }
    (Status::Compared(likeness), lines.join("\n"))
}

fn read(
    source: &Source,
    span: Span,
    operators: &Operators,
    goal: &Term,
) -> Result<ReadAnswer, Diagnostic> {
    let meaning = SolvedForm::new(&read_answer(source, span, operators)?, goal.variables());
    Ok(ReadAnswer { text: source.slice(span).to_owned(), meaning })
}

/// What looks like a fact of the program must not be taken for a wrong answer, and blessed away.
fn read_expected(
    source: &Source,
    span: Span,
    operators: &Operators,
    goal: &Term,
) -> Result<ReadAnswer, Diagnostic> {
    let reading = read(source, span, operators, goal)?;
    match &reading.meaning {
        Err(reason @ (NoSolvedForm::Call(..) | NoSolvedForm::Malformed(_))) => Err(source
            .diagnostic(span, format!("this is not an answer: {reason}"))
            .with_hint("leave an empty line between a query that has no answer yet and a fact")),
        _ => Ok(reading),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Atom, Mode};

    #[test]
    fn an_answer_whose_steps_are_refused_is_not_blessed() {
        let source = Source::new("t", ">> p(X).\nX = 2.");
        let transcript = Transcript::parse(&source).unwrap();
        let query = transcript.queries().next().unwrap();
        let mut session = Session::new(Settings { check: true, ..Settings::default() });
        session.load_source(&Source::new("p", "p(1)."), Mode::Prolog4).unwrap();
        assert!(run(&mut session, &source, query, true).needs_blessing());

        // The engine now uses a clause that the reference has never seen.
        session.reference.forget(Atom::new("p"), 1);
        let record = run(&mut session, &source, query, true);
        assert_eq!((record.status, record.needs_blessing()), (Status::Refused, false));
    }
}
