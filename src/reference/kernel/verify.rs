//! Checks a proof file a line at a time, reading the program and the queries from its text.

use std::io::{self, BufRead, Read};
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashSet;

use crate::proof::Observer;
use crate::proof::file::{Line, Notation, VERSION};
use crate::reference::kernel::{Checker, Program, Refusal, Uncertified};
use crate::syntax::{
    Atom, Clause, ClauseError, Mode, Number, Operators, Reader, Source, Term, View, expanded,
};

/// The most bytes on the first line, and on any other.
const HEADER_LIMIT: u64 = 1 << 10;
const LINE_LIMIT: u64 = 1 << 28;

/// What has been read and checked so far, in the order of the file.
#[derive(Debug)]
pub enum Event {
    /// How the texts after it are read, which is part of what the proof claims.
    Notation(Notation),
    Clause(String),
    Query(String),
    Answer(String),
    /// Every step of the query was accepted. Each doubt comes with the line that first raised it.
    Done {
        steps: u64,
        doubts: Vec<(u64, Uncertified)>,
    },
}

/// Why the file is refused, or cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum ProofError {
    #[error("cannot read the file: {0}")]
    Unreadable(#[from] io::Error),
    #[error("this is not a proof: it must start with {{\"proof\":{{\"version\":{VERSION}}}}}")]
    NotAProof,
    #[error("the proof is in version {0} of the format, and this is version {VERSION}")]
    Version(u32),
    #[error("the file is truncated")]
    Truncated,
    #[error("the line has more than {} MiB", LINE_LIMIT >> 20)]
    LongLine,
    #[error("the line is ill-formed: {0}")]
    IllFormed(String),
    #[error("the line is out of place: {0}")]
    Misplaced(&'static str),
    #[error("the text is not a clause or a query: {0}")]
    Text(String),
    #[error("the time limit was reached")]
    TimeLimit,
    #[error(transparent)]
    Step(#[from] Refusal),
}

pub struct Verifier<R> {
    input: R,
    buffer: Vec<u8>,
    /// The number of the last line read, from 1.
    pub line: u64,
    /// How many of those were blank, which the count at the end leaves out.
    blank_lines: u64,
    pub deadline: Option<Instant>,
    /// A line that ended one query, and belongs to what comes after.
    held: Option<Line>,
    operators: Operators,
    /// The program of the next query. Its calls are resolved once it is whole.
    clauses: Vec<Clause>,
    dynamic: Vec<(Atom, usize)>,
    checker: Option<Checker>,
    /// The line of each doubt of the checker.
    doubted: Vec<u64>,
    has_query: bool,
}

impl<R: BufRead> Verifier<R> {
    pub fn new(input: R) -> Verifier<R> {
        Verifier {
            input,
            buffer: Vec::new(),
            line: 0,
            blank_lines: 0,
            deadline: None,
            held: None,
            operators: Operators::new(Mode::default()),
            clauses: Vec::new(),
            dynamic: Vec::new(),
            checker: None,
            doubted: Vec::new(),
            has_query: false,
        }
    }

    /// Fills the buffer with the next line that is not blank, and says whether that is too long.
    fn fill(&mut self) -> Result<bool, ProofError> {
        loop {
            if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
                return Err(ProofError::TimeLimit);
            }
            self.buffer.clear();
            let limit = if self.line == 0 { HEADER_LIMIT } else { LINE_LIMIT };
            let length = (&mut self.input).take(limit).read_until(b'\n', &mut self.buffer)?;
            self.line += 1;
            if self.line == 1
                || !self.buffer.ends_with(b"\n")
                || !self.buffer.trim_ascii().is_empty()
            {
                return Ok(length as u64 == limit);
            }
            self.blank_lines += 1;
        }
    }

    fn read(&mut self) -> Result<Line, ProofError> {
        let is_too_long = self.fill()?;
        match (serde_json::from_slice(&self.buffer), self.line) {
            (Ok(Line::Proof { version: VERSION }), 1) => self.read(),
            (Ok(Line::Proof { version }), 1) => Err(ProofError::Version(version)),
            (Err(error), 1) if error.is_eof() && self.buffer.starts_with(b"{") => {
                Err(ProofError::Truncated)
            }
            (_, 1) => Err(ProofError::NotAProof),
            _ if is_too_long => Err(ProofError::LongLine),
            (Ok(line @ Line::End { .. }), _) => Ok(line),
            _ if !self.buffer.ends_with(b"\n") => Err(ProofError::Truncated),
            (Ok(line), _) => Ok(line),
            (Err(error), _) => {
                Err(ProofError::IllFormed(error.to_string().replace(" at line 1 ", " at ")))
            }
        }
    }

    /// Editors add blank lines at the end of a file, and old ones a Ctrl-Z.
    fn is_rest_blank(&mut self) -> io::Result<bool> {
        let mut rest = Vec::new();
        (&mut self.input).take(HEADER_LIMIT).read_to_end(&mut rest)?;
        let is_blank = rest.iter().all(|byte| byte.is_ascii_whitespace() || *byte == 0x1a);
        Ok(is_blank && self.input.fill_buf()?.is_empty())
    }

    /// The next event, or `None` after the last line. A fault is final.
    pub fn advance(&mut self) -> Result<Option<Event>, ProofError> {
        loop {
            let line = self.held.take().map_or_else(|| self.read(), Ok)?;
            if let Line::End { lines } = line {
                if lines != self.line - self.blank_lines {
                    return Err(ProofError::Misplaced("the count of lines is wrong"));
                } else if !self.is_rest_blank()? {
                    return Err(ProofError::Misplaced("the file goes on after its end"));
                }
            }
            if let Some((id, step)) = line.step() {
                let checker =
                    self.checker.as_mut().ok_or(ProofError::Misplaced("no query is open"))?;
                checker.observe(id, step);
                self.doubted.resize(checker.search.doubts.len(), self.line);
                if let Some(refusal) = checker.report.refusal.take() {
                    return Err(refusal.into());
                } else if let Line::Answer { text, .. } = line {
                    return Ok(Some(Event::Answer(text)));
                }
                continue;
            }
            if let Some(checker) = self.checker.take() {
                self.held = Some(line);
                let report = checker.finish();
                let lines = self.doubted.drain(..).chain([self.line]);
                let doubts = lines.zip(report.uncertified).collect();
                return Ok(Some(Event::Done { steps: report.steps, doubts }));
            }
            return Ok(Some(match line {
                Line::Notation(notation) => {
                    let refused = || ProofError::IllFormed("op/3 refuses an operator".to_owned());
                    self.operators = notation.operators().ok_or_else(refused)?;
                    Event::Notation(notation)
                }
                Line::Clause(text) => {
                    let term = self.term(&text)?;
                    match dynamic_declaration(&term) {
                        Some(predicate) => self.dynamic.push(predicate),
                        None => self.clauses.push(self.normalise(&term, clause_of_text)?),
                    }
                    Event::Clause(text)
                }
                Line::Query(text) => {
                    let query = self.normalise(&self.term(&text)?, Clause::query)?;
                    let program = self.take_program();
                    let query = Arc::new(program.resolve(query));
                    let checker = Checker::new(program, query);
                    self.checker = Some(checker.with_operators(&self.operators));
                    self.has_query = true;
                    Event::Query(text)
                }
                Line::End { .. } if self.has_query => return Ok(None),
                Line::End { .. } => return Err(ProofError::Misplaced("the proof has no query")),
                _ => return Err(ProofError::Misplaced("a proof starts only once")),
            }));
        }
    }

    fn take_program(&mut self) -> Program {
        let heads = self.clauses.iter().map(|clause| (clause.name, clause.head.len()));
        let defined: FxHashSet<_> = heads.chain(self.dynamic.iter().copied()).collect();
        let mut program = Program::default();
        program.set_hiding(std::mem::take(&mut self.dynamic));
        for clause in self.clauses.drain(..) {
            let resolved = clause.resolved(|name, arity| defined.contains(&(name, arity)));
            program.add(Arc::new(resolved.unwrap_or(clause)));
        }
        program
    }

    fn term(&self, text: &str) -> Result<Term, ProofError> {
        let term = Reader::new(&Source::new("<proof>", text)).of_program().only(&self.operators);
        term.map_err(|error| ProofError::Text(error.message.clone()))
    }

    fn normalise(
        &self,
        term: &Term,
        form: fn(&Term, Mode) -> Result<Clause, ClauseError>,
    ) -> Result<Clause, ProofError> {
        form(term, self.operators.mode()).map_err(|error| ProofError::Text(error.to_string()))
    }
}

fn clause_of_text(term: &Term, mode: Mode) -> Result<Clause, ClauseError> {
    Clause::from_term(&*expanded(term, mode)?, mode)
}

/// The predicate of `:- dynamic(Name/Arity)`.
fn dynamic_declaration(term: &Term) -> Option<(Atom, usize)> {
    let (Atom::NECK, &[goal]) = term.callable(term.root())? else { return None };
    let (_, &[indicator]) = term.callable(goal).filter(|it| it.0.name() == "dynamic")? else {
        return None;
    };
    let (Atom::SLASH, &[name, arity]) = term.callable(indicator)? else { return None };
    match (term.view(name), term.view(arity)) {
        (View::Atom(name), View::Number(Number::Exact(arity))) => {
            Some((name, arity.to_string().parse().ok()?))
        }
        _ => None,
    }
}
