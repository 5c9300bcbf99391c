//! Running queries and judging claims, from Rust.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use super::{Claim, Verdict};
use crate::session::{self, SessionError, Settings};
use crate::syntax::{self, Reader, Source};

/// The language of programs and queries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Prolog IV: pseudo-terms and exact numbers.
    #[default]
    Prolog4,
    /// ISO Prolog: plain terms, integers and floats.
    Iso,
}

/// What the solver keeps of an unknown number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Intervals {
    /// One interval.
    #[default]
    Simple,
    /// A union of intervals.
    Union,
}

/// The settings of a [`Session`]. Start from `Options::default()`, and set the fields that you need.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The language of every text. Without it, a `.pl` file is in ISO mode and all else in Prolog IV.
    pub mode: Option<Mode>,
    /// One interval for a number, or a union.
    pub intervals: Intervals,
    /// The time for each query, directive or claim. Without it a query has no limit, and a claim
    /// has that of `pi4 check`.
    pub timeout: Option<Duration>,
    /// The most answers that a query gives.
    pub max_answers: Option<NonZeroUsize>,
    /// Whether the reference checks every step of [`Session::run`]. A refused step is an error.
    pub check_steps: bool,
}

/// What a query gave.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answers {
    /// Each answer, without its closing `;` or `.`. There is none for `false.`
    pub answers: Vec<String>,
    /// Whether they are all the answers.
    pub end: End,
    /// What the query wrote.
    pub output: String,
}

/// How a query ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// Every answer was given.
    Complete,
    /// A limit stopped the search, so there may be more answers. The text says which.
    Limit(String),
}

/// A text that cannot be read, a program that cannot be loaded, an error that a query raised, or a
/// step that the reference refused. It prints with the file, the line and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    pub(super) fn new(cause: impl ToString) -> Error {
        Error(cause.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// A program, on which queries are run and claims are judged.
///
/// A session stays on the thread that made it. Sessions on different threads are independent.
pub struct Session {
    inner: session::Session,
}

impl Default for Session {
    fn default() -> Session {
        Session::new(&Options::default())
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").finish_non_exhaustive()
    }
}

impl Session {
    /// A session with an empty program.
    pub fn new(options: &Options) -> Session {
        let settings = Settings {
            mode: options.mode.map(|mode| match mode {
                Mode::Prolog4 => syntax::Mode::Prolog4,
                Mode::Iso => syntax::Mode::Iso,
            }),
            intervals: match options.intervals {
                Intervals::Simple => syntax::Intervals::Simple,
                Intervals::Union => syntax::Intervals::Union,
            },
            timeout: options.timeout,
            max_answers: options.max_answers.map(usize::from),
            check: options.check_steps,
            ..Settings::default()
        };
        Session { inner: session::Session::new(settings) }
    }

    fn mode(&self) -> syntax::Mode {
        self.inner.settings.mode.unwrap_or_default()
    }

    /// Loads a file, in place of what it defined before.
    ///
    /// # Errors
    /// The file cannot be read, or holds faulty clauses. Its other clauses are then kept.
    pub fn consult(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.inner.consult(path.as_ref()).map_err(Error::new)
    }

    /// Adds the clauses of a text, and runs its directives.
    ///
    /// # Errors
    /// The text holds faulty clauses. Its other clauses are then kept.
    pub fn load(&mut self, program: &str) -> Result<(), Error> {
        self.inner.load_source(&Source::new("<program>", program), self.mode()).map_err(Error::new)
    }

    /// Finds the answers of a query, whose full stop is optional.
    ///
    /// # Errors
    /// The query cannot be read, or raises an error; or the reference refuses a step.
    pub fn run(&mut self, query: &str) -> Result<Answers, Error> {
        let (source, mode) = (Source::new("<query>", query), self.mode());
        let goal = Reader::new(&source).only(&self.inner.operators(mode)).map_err(Error::new)?;
        let mut answers = Vec::new();
        let outcome = self.inner.solve(&goal, mode, &mut |answer| {
            answers.push(answer.text.clone());
            true
        });
        if let Some(refusal) = outcome.report.and_then(|report| report.refusal) {
            return Err(Error::new(refusal));
        }
        let end = match outcome.end {
            session::End::Complete => End::Complete,
            session::End::Enough => End::Limit("the limit on answers was reached".to_owned()),
            session::End::Limit(limit) => End::Limit(limit.to_string()),
            session::End::Error(SessionError::Query(error)) => {
                return Err(Error::new(source.diagnostic(error.span(), error.to_string())));
            }
            session::End::Error(error) => return Err(Error::new(error)),
        };
        Ok(Answers { answers, end, output: outcome.output })
    }

    /// Judges a claim, as `pi4 check` does. The query is run, with any side effect that it has.
    ///
    /// # Errors
    /// The query or an answer cannot be read. A query that raises an error gets the verdict unknown.
    pub fn check(&mut self, claim: &Claim) -> Result<Verdict, Error> {
        self.inner.check(claim, self.mode()).map_err(Error::new)
    }
}
