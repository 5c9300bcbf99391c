//! A program, and queries run against it: by the engine alone, or with the reference checking.

pub mod boolean;
mod consult;
mod directives;
pub mod explain;
mod libraries;
mod proofs;
pub mod residuals;
mod resolve;
mod warnings;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

pub use crate::engine::answer::Answer;
use crate::engine::answer::Style;
pub use crate::engine::domain::{MAX_PIECES, widenings};
use crate::engine::limit::Alarm;
pub use crate::engine::limit::Limit;
use crate::engine::log::{Log, Observed, Silent};
pub use crate::engine::machine::Access;
use crate::engine::machine::{Event, Machine, Program, RunError, Streams};
use crate::proof::Observer;
use crate::reference::kernel::{self, Checker, Report};
use crate::syntax::{
    Atom, Clause, ClauseError, Diagnostic, Intervals, Mode, Operators, Source, SourceError, Term,
};
use consult::Loading;
use directives::Deferred;

/// Reads a file that is consulted.
pub type Files = fn(&Path) -> Result<Source, SourceError>;

#[derive(Clone, Debug)]
pub struct Settings {
    /// The language of every program. Without it, that of a file follows from its extension.
    pub mode: Option<Mode>,
    pub intervals: Intervals,
    /// Whether the reference checks every step.
    pub check: bool,
    /// For each query or directive.
    pub timeout: Option<Duration>,
    /// Whether the timeout starts again after each answer, over which a person may linger.
    pub times_each_answer: bool,
    pub max_answers: Option<usize>,
    /// Whether answers also come with their pending constraints.
    pub residuals: bool,
    /// Stops the running query once it is set.
    pub interrupt: Option<Arc<AtomicBool>>,
    pub files: Files,
    pub streams: Access,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            mode: None,
            intervals: Intervals::Simple,
            check: false,
            timeout: None,
            times_each_answer: false,
            max_answers: None,
            residuals: false,
            interrupt: None,
            files: Source::load,
            streams: Access::default(),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    #[error(transparent)]
    File(#[from] SourceError),
    /// A fault at a place in a program.
    #[error(transparent)]
    Program(#[from] Diagnostic),
    /// Several of those, in one file.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))]
    Several(Vec<SessionError>),
    /// A query that is not a goal. Its span is in the query's own text.
    #[error(transparent)]
    Query(#[from] ClauseError),
    #[error(transparent)]
    Run(#[from] RunError),
    /// `halt/0,1` asks for the process to end with this code.
    #[error("halted with code {0}")]
    Halted(u8),
}

/// How a query ended.
#[derive(Debug)]
pub enum End {
    /// Every answer was given.
    Complete,
    /// The caller, or `max_answers`, wanted no more, and there may be more.
    Enough,
    /// With `Limit::Observer`, a step was refused.
    Limit(Limit),
    Error(SessionError),
}

#[derive(Debug)]
pub struct Outcome {
    pub end: End,
    /// What the query, and the directives before it, wrote, unless it went to the process's streams.
    pub output: String,
    /// The reference's findings, if it was asked to check.
    pub report: Option<Report>,
}

/// Takes each answer, and says whether it wants another.
pub type Answers<'a> = &'a mut dyn FnMut(&Answer) -> bool;

pub struct Session {
    pub settings: Settings,
    /// The folder that `consult` takes relative paths from.
    pub folder: PathBuf,
    program: Program,
    pub reference: kernel::Program,
    resolution: resolve::Resolution,
    imports: libraries::Imports,
    warnings: warnings::Warnings,
    /// The predicates that each consulted file defined, which consulting it again replaces.
    defined: FxHashMap<PathBuf, Vec<(Atom, usize)>>,
    /// The files being consulted, outermost first.
    loading: Vec<Loading>,
    /// What waits for the end of the text being loaded, if there is one.
    deferred: Option<Vec<Deferred>>,
    /// How many directives are running.
    directives: usize,
    /// The text of each clause that was loaded, once proofs are wanted.
    texts: Option<Vec<proofs::ClauseText>>,
}

impl Session {
    pub fn new(settings: Settings) -> Session {
        let operators = Operators::new(settings.mode.unwrap_or_default());
        let program = Program::new(settings.intervals, operators, Streams::new(settings.streams));
        Session {
            settings,
            folder: PathBuf::new(),
            program,
            reference: kernel::Program::default(),
            resolution: resolve::Resolution::default(),
            imports: libraries::Imports::default(),
            warnings: warnings::Warnings::default(),
            defined: FxHashMap::default(),
            loading: Vec::new(),
            deferred: None,
            directives: 0,
            texts: None,
        }
    }

    /// The operators of a mode, with the program's own.
    pub fn operators(&self, mode: Mode) -> Operators {
        self.program.operators.in_mode(mode)
    }

    /// The name and arity of every predicate and relation that can be called.
    pub fn callable(&self) -> Vec<(&'static str, usize)> {
        self.program.callable()
    }

    /// A number that grows with each change to the clauses.
    pub fn generation(&self) -> u64 {
        self.program.generation()
    }

    /// Whether a predicate has the clauses of a library that the program has loaded.
    pub fn has_imported(&self, name: Atom, arity: usize) -> bool {
        self.imports.has(name, arity)
    }

    pub fn is_dynamic(&self, name: Atom, arity: usize) -> bool {
        self.program.is_dynamic(name, arity)
    }

    /// The clauses that a predicate has now, if it is dynamic and none holds a cycle.
    pub fn dynamic_clauses(&self, name: Atom, arity: usize) -> Option<Vec<Arc<Clause>>> {
        self.program.dynamic_clauses(name, arity)
    }

    pub fn streams(&mut self) -> &mut Streams {
        &mut self.program.streams
    }

    pub fn set_intervals(&mut self, intervals: Intervals) {
        self.program.intervals = intervals;
    }

    pub fn solve(&mut self, query: &Term, mode: Mode, answers: Answers<'_>) -> Outcome {
        let query = match self.normal_query(query, mode) {
            Ok(query) => Arc::new(query),
            Err(error) => {
                return Outcome {
                    end: End::Error(error.into()),
                    output: String::new(),
                    report: None,
                };
            }
        };
        if !self.settings.check {
            return self.search(query, Silent, answers);
        }
        let mut checker = self.checker(&query);
        let outcome = self.observe(query, &mut checker, answers);
        Outcome { report: Some(checker.finish()), ..outcome }
    }

    /// The reference, ready for the steps of a query on the program as it stands.
    pub fn checker(&self, query: &Arc<Clause>) -> Checker {
        Checker::new(self.reference.clone(), Arc::clone(query))
            .with_operators(&self.program.operators)
    }

    /// Runs a query with every step going to `observer`.
    pub fn observe(
        &mut self,
        query: Arc<Clause>,
        observer: &mut dyn Observer,
        answers: Answers<'_>,
    ) -> Outcome {
        self.search(query, Observed::new(observer), answers)
    }

    fn search<L: Log>(&mut self, query: Arc<Clause>, log: L, answers: Answers<'_>) -> Outcome {
        let timeout = self.settings.timeout;
        let deadline = || timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let alarm = Alarm { deadline: deadline(), interrupt: self.settings.interrupt.clone() };
        let operators = self.operators(query.mode);
        let mut machine = Machine::new(query, &self.program, log, alarm);
        let mut count = 0;
        let end = loop {
            match machine.next(&mut self.program) {
                Event::Answer => {
                    count += 1;
                    if let Err(limit) = self.end_line() {
                        break End::Limit(limit);
                    }
                    let style = Style { operators: &operators, residual: self.settings.residuals };
                    let answer = match machine.answer(style) {
                        Ok(answer) => answer,
                        Err(limit) => break End::Limit(limit),
                    };
                    let wanted = answers(&answer)
                        && self.settings.max_answers.is_none_or(|most| count < most);
                    if !wanted && machine.has_choices() {
                        break End::Enough;
                    }
                    if self.settings.times_each_answer {
                        machine.set_deadline(deadline());
                    }
                }
                Event::Consult(files) => {
                    if let Err(error) =
                        files.iter().try_for_each(|file| self.consult(&self.folder.join(file)))
                    {
                        break End::Error(error);
                    }
                }
                Event::LoadOnce(file) => {
                    if let Err(error) = self.consult_once(&self.folder.join(file)) {
                        break End::Error(error);
                    }
                }
                Event::Import(library) => {
                    if let Err(error) = self.import(&library) {
                        break End::Error(error);
                    }
                }
                Event::Exhausted => break End::Complete,
                Event::Halt(code) => break End::Error(SessionError::Halted(code)),
                Event::Limit(limit) => break End::Limit(limit),
                Event::Error(error) => break End::Error(error.into()),
            }
        };
        self.resolve_again();
        let end = self.end_line().map_or_else(End::Limit, |()| end);
        let output =
            if self.directives == 0 { self.streams().take_collected() } else { String::new() };
        Outcome { end, output, report: None }
    }

    /// Makes way for an answer or a message. A directive has neither.
    fn end_line(&mut self) -> Result<(), Limit> {
        if self.directives == 0 { self.streams().end_line() } else { Ok(()) }
    }
}
