//! Puts the queries of a transcript to a Prolog solver or an interval library, and judges what comes back.

mod intervals;
mod likeness;
mod storing;

use std::path::Path;
use std::time::{Duration, Instant};

use super::compare::Likeness;
use crate::oracle::check::Verdict;
use crate::oracle::check::program::ForeignProgram;
use crate::oracle::formats::prolog::{self, DIALECTS, Dialect, End, Exchange, Item};
use crate::oracle::models;
use crate::oracle::solvers::{self, NoReply, Options, StartError, TopLevel};
use crate::session::Settings;
use crate::syntax::{Diagnostic, Source, SourceError, Span};

pub use storing::{bless, with_answers};

/// The most answers that are asked for, where nothing says how many.
const MOST_ANSWERS: usize = 1000;

#[derive(Debug, thiserror::Error)]
pub enum AgainstError {
    #[error("error: {0} is no Prolog solver or interval library, so it cannot answer a transcript; there are {names}", names = prolog_solvers())]
    NotProlog(String),
    #[error("error: {0}")]
    Start(#[from] StartError),
    #[error(transparent)]
    File(#[from] SourceError),
    #[error(transparent)]
    Text(#[from] Diagnostic),
}

/// What became of one query.
pub struct Put {
    /// The line of the prompt.
    pub line: usize,
    pub query: String,
    /// What the solver printed, in the layout of its top level.
    pub printed: Result<String, NoReply>,
    pub verdict: Verdict,
    /// How the solver's answers stand to the stored ones, if that was asked and can be told.
    pub likeness: Option<Likeness>,
    pub allows_tighter: bool,
    /// The solver raised an error after its answers.
    pub has_raised: bool,
    /// It was stopped only for having given too many answers.
    pub is_endless: bool,
    /// The stored answers.
    pub stored: Span,
    pub time: Duration,
}

#[derive(Default)]
pub struct Puts {
    pub queries: Vec<Put>,
    /// The clauses and files that could not be read.
    pub faults: Vec<Diagnostic>,
}

/// A solver, and how to run it.
pub struct Opponent<'a> {
    pub name: &'a str,
    pub options: &'a Options,
    pub settings: &'a Settings,
    /// Whether its answers are compared with the stored ones.
    pub compares: bool,
}

fn prolog_solvers() -> String {
    let names = DIALECTS.iter().map(|dialect| dialect.name);
    names.filter(|name| solvers::find(name).is_ok()).collect::<Vec<_>>().join(", ")
}

impl Opponent<'_> {
    /// Reads the transcript in this solver's dialect, whichever solver it names.
    pub fn put(&self, source: &Source, folder: &Path) -> Result<Puts, AgainstError> {
        let (entry, _) = solvers::find(self.name)?;
        let not_prolog = || AgainstError::NotProlog(self.name.to_owned());
        if entry.may_take_intervals() {
            let mut library = solvers::start(self.name, self.options)?;
            library.profile().intervals.then_some(()).ok_or_else(not_prolog)?;
            return Ok(self.put_to_library(&mut *library, source)?);
        }
        let dialect = DIALECTS.iter().find(|it| it.name == self.name).ok_or_else(not_prolog)?;
        let transcript = prolog::read_as(dialect, source, folder, &self.settings.files)?;
        let mut solver = solvers::start(self.name, self.options)?;
        let mut top_level = solver.top_level().ok_or_else(not_prolog)?;
        let mut program = ForeignProgram::new(dialect, self.settings.timeout);
        let mut puts = Puts::default();
        for item in transcript.items {
            top_level.add(&item);
            program.load(&item);
            match item {
                Item::Exchange(stored) => {
                    puts.queries.push(self.ask(
                        dialect,
                        &mut top_level,
                        &mut program,
                        source,
                        stored,
                    ));
                }
                Item::Unreadable(fault) => puts.faults.push(fault),
                Item::Clause(_) | Item::Directive(_) | Item::Forget(..) => {}
            }
        }
        Ok(puts)
    }

    fn ask(
        &self,
        dialect: &'static Dialect,
        top_level: &mut TopLevel,
        program: &mut ForeignProgram,
        source: &Source,
        stored: Exchange,
    ) -> Put {
        let start = Instant::now();
        let stopped = stored.response.as_ref().ok().filter(|it| it.end == End::Stopped);
        let shown = stopped.map(|it| it.answers.len()).filter(|&count| count > 0);
        let wanted = stored.first.or(shown).or(self.settings.max_answers);
        let printed = match &stored.query {
            Ok(query) => top_level.ask(query, wanted.unwrap_or(MOST_ANSWERS)),
            Err(unread) => Err(NoReply::Error(unread.to_string())),
        };
        let fresh = prolog::answered(dialect, &stored, printed.as_deref().unwrap_or_default());
        let verdict = program.judge(&fresh);
        let end = fresh.response.as_ref().map(|response| &response.end);
        Put {
            line: source.line(stored.span.start),
            query: source.slice(stored.span).to_owned(),
            verdict: printed
                .as_ref()
                .map_or_else(|cause| Verdict::unknown(silence(cause)), |_| verdict),
            printed,
            likeness: self
                .compares
                .then(|| likeness::of(dialect, self.settings.timeout, &fresh, &stored))
                .flatten(),
            allows_tighter: stored.allows_tighter,
            has_raised: matches!(end, Ok(End::Error(_))),
            is_endless: wanted.is_none() && end == Ok(&End::Stopped),
            stored: stored.printed,
            time: start.elapsed(),
        }
    }
}

/// Why a query has no answer to judge. An error here is pi4's refusal to send it.
fn silence(cause: &NoReply) -> String {
    match cause {
        NoReply::Error(refusal) => refusal.clone(),
        _ => models::describe(cause),
    }
}

impl Put {
    pub fn has_died(&self) -> bool {
        matches!(self.printed, Err(NoReply::Died(_)))
    }

    /// Whether the solver's answers are the stored ones, and are not known to be wrong.
    pub fn passed(&self) -> bool {
        let allowed = if self.allows_tighter { Likeness::Tighter } else { Likeness::Same };
        self.likeness.is_some_and(|it| it <= allowed) && !self.verdict.is_unsound()
    }

    /// Only answers that are proved get into a transcript.
    pub fn needs_blessing(&self) -> bool {
        !self.passed() && self.verdict.is_sound() && !self.is_endless
    }
}
