//! Loading programs: the same clauses go to the engine and to the reference.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{End, Session, SessionError};
use crate::syntax::{Atom, Clause, Diagnostic, Mode, Reader, Source, Term, TermId, View};

/// The most files that may be loading at once, each from within the one before.
const MAX_LOADING: usize = 64;

/// A file that is being loaded.
pub(super) struct Loading {
    identity: PathBuf,
    /// The file that its clauses count as part of: itself, unless it is included.
    owner: PathBuf,
}

/// A goal of `initialization/1`, which waits for the end of its file.
pub(super) struct Deferred {
    goal: Term,
    mode: Mode,
    place: Diagnostic,
}

impl Session {
    /// Loads a file, in place of what it defined before. Every faulty clause is reported, and the
    /// others are kept.
    pub fn consult(&mut self, path: &Path) -> Result<(), SessionError> {
        self.load_file(path, None)
    }

    /// `included` has the mode of the text that includes the file.
    fn load_file(&mut self, path: &Path, included: Option<Mode>) -> Result<(), SessionError> {
        let (path, source) = self.find(path)?;
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        if self.loading.iter().any(|file| file.identity == identity) {
            return Ok(());
        }
        if self.loading.len() >= MAX_LOADING {
            let cause = format!("files are consulted more than {MAX_LOADING} deep");
            return Err(source.diagnostic(Default::default(), cause).into());
        }
        let includer = self.loading.last().filter(|_| included.is_some());
        let owner = includer.map_or(&identity, |file| &file.owner).clone();
        let outdated = self.defined.remove(&identity).unwrap_or_default();
        self.forget(&outdated);
        let is_iso = path.extension().is_some_and(|extension| extension == "pl");
        let mode = self.settings.mode.unwrap_or(if is_iso { Mode::Iso } else { Mode::Prolog4 });
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        let outer = std::mem::replace(&mut self.folder, folder);
        self.loading.push(Loading { identity, owner });
        let outcome = match included {
            Some(mode) => conclude(self.load_clauses(&source, mode)),
            None => self.load_source(&source, mode),
        };
        self.loading.pop();
        self.folder = outer;
        outcome
    }

    /// A name without an extension may stand for a `.p4` or a `.pl` file.
    fn find(&self, path: &Path) -> Result<(PathBuf, Source), SessionError> {
        let read = |path: PathBuf| (self.settings.files)(&path).map(|source| (path, source));
        read(path.to_owned()).or_else(|error| {
            let completions = ["p4", "pl"].into_iter().filter(|_| path.extension().is_none());
            completions
                .map(|extension| read(path.with_extension(extension)))
                .find_map(Result::ok)
                .ok_or(error.into())
        })
    }

    /// Loads all the clauses and directives of a text, and then, if none is faulty, runs its
    /// initialisation goals.
    pub fn load_source(&mut self, source: &Source, mode: Mode) -> Result<(), SessionError> {
        let outer = self.deferred.replace(Vec::new());
        let errors = self.load_clauses(source, mode);
        let deferred = std::mem::replace(&mut self.deferred, outer);
        conclude(errors)?;
        deferred.into_iter().flatten().try_for_each(|goal| self.run_directive(goal))
    }

    fn load_clauses(&mut self, source: &Source, mode: Mode) -> Vec<SessionError> {
        let mut reader = Reader::new(source);
        let mut operators = self.operators(mode);
        let mut errors = Vec::new();
        while let Some(read) = reader.read(&operators) {
            let is_directive = read.as_ref().is_ok_and(|term| directive(term).is_some());
            let loaded = read.map_err(Into::into).and_then(|term| self.load(source, &term, mode));
            errors.extend(loaded.err());
            if matches!(errors.last(), Some(SessionError::Halted(_))) {
                break;
            }
            if is_directive {
                operators = self.operators(mode);
            }
        }
        errors
    }

    /// Adds one clause, or runs one directive, read from `source`.
    pub fn load(&mut self, source: &Source, term: &Term, mode: Mode) -> Result<(), SessionError> {
        if let Some(goal) = directive(term) {
            return self.obey(source, term, goal, mode);
        }
        let clause = Clause::from_term(term, mode)
            .map_err(|error| source.diagnostic(error.span(), error.to_string()))?;
        let (predicate, span) = ((clause.name, clause.head.len()), term.span(term.root()));
        let clause = Arc::new(clause);
        let added = self.define(term, &clause);
        added.map_err(|error| source.diagnostic(span, error.to_string()))?;
        if let Some(file) = self.loading.last() {
            let defined = self.defined.entry(file.owner.clone()).or_default();
            if defined.last() != Some(&predicate) {
                defined.push(predicate);
            }
        }
        self.note_text(&clause, source.slice(span));
        Ok(())
    }

    fn obey(
        &mut self,
        source: &Source,
        term: &Term,
        id: TermId,
        mode: Mode,
    ) -> Result<(), SessionError> {
        let place = source.diagnostic(term.span(id), "");
        let prepare = |id| {
            let mut goal = term.clone();
            goal.set_root(id);
            Deferred { goal, mode, place: place.clone() }
        };
        match term.callable(id).map(|(name, arguments)| (name.name(), arguments)) {
            Some(("include", &[file])) if let View::Atom(name) = term.view(file) => {
                let loaded = self.load_file(&self.folder.join(name.name()), Some(mode));
                loaded.map_err(|error| located(error, place))
            }
            Some(("initialization", &[goal])) => match &mut self.deferred {
                Some(deferred) => {
                    deferred.push(prepare(goal));
                    Ok(())
                }
                None => self.run_directive(prepare(goal)),
            },
            _ => self.run_directive(prepare(id)),
        }
    }

    fn run_directive(
        &mut self,
        Deferred { goal, mode, place }: Deferred,
    ) -> Result<(), SessionError> {
        let mut succeeded = false;
        self.directives += 1;
        let outcome = self.solve(&goal, mode, &mut |_| {
            succeeded = true;
            false
        });
        self.directives -= 1;
        let cause = match (outcome.report.and_then(|report| report.refusal), outcome.end) {
            (Some(refusal), _) => refusal.to_string(),
            (None, End::Complete | End::Enough) if succeeded => return Ok(()),
            (None, End::Complete | End::Enough) => "this directive fails".to_owned(),
            (None, End::Limit(limit)) => limit.to_string(),
            (None, End::Error(error)) => return Err(located(error, place)),
        };
        Err(place.with_message(cause).into())
    }
}

/// Gives the place of a directive to an error that has none.
fn located(error: SessionError, place: Diagnostic) -> SessionError {
    match error {
        SessionError::Program(_) | SessionError::Several(_) | SessionError::Halted(_) => error,
        _ => place.with_message(error.to_string()).into(),
    }
}

fn conclude(mut errors: Vec<SessionError>) -> Result<(), SessionError> {
    match errors.len() {
        0 | 1 => errors.pop().map_or(Ok(()), Err),
        _ => Err(SessionError::Several(errors)),
    }
}

fn directive(term: &Term) -> Option<TermId> {
    let (Atom::NECK, &[goal]) = term.callable(term.root())? else { return None };
    Some(goal)
}
