//! Loading programs: the same clauses go to the engine and to the reference.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::directives::{Conditions, directive};
use super::{Session, SessionError};
use crate::syntax::{Atom, Clause, ClauseError, Mode, Reader, Source, Term, View, expanded};

/// The most files that may be loading at once, each from within the one before.
const MAX_LOADING: usize = 64;

/// A file that is being loaded.
pub(super) struct Loading {
    identity: PathBuf,
    /// The file that its clauses count as part of: itself, unless it is included.
    owner: PathBuf,
}

impl Session {
    /// Loads a file, in place of what it defined before. Every faulty clause is reported, and the
    /// others are kept.
    pub fn consult(&mut self, path: &Path) -> Result<(), SessionError> {
        self.load_file(path, None)
    }

    pub(super) fn consult_once(&mut self, path: &Path) -> Result<(), SessionError> {
        let (found, _) = self.find(path)?;
        if self.defined.contains_key(&identity_of(&found)) { Ok(()) } else { self.consult(path) }
    }

    /// Whether any file in ISO mode has been consulted.
    pub fn has_iso_file(&self) -> bool {
        self.defined
            .keys()
            .any(|file| self.settings.mode.or(Mode::of_file(file)) == Some(Mode::Iso))
    }

    /// `included` has the mode of the text that includes the file.
    pub(super) fn load_file(
        &mut self,
        path: &Path,
        included: Option<Mode>,
    ) -> Result<(), SessionError> {
        let (path, source) = self.find(path)?;
        let identity = identity_of(&path);
        if self.loading.iter().any(|file| file.identity == identity) {
            return Ok(());
        }
        if self.loading.len() >= MAX_LOADING {
            let cause = format!("files are consulted more than {MAX_LOADING} deep");
            return Err(source.diagnostic(Default::default(), cause).into());
        }
        let includer = self.loading.last().filter(|_| included.is_some());
        let owner = includer.map_or(&identity, |file| &file.owner).clone();
        let outdated = self.defined.insert(identity.clone(), Vec::new()).unwrap_or_default();
        self.forget(&outdated);
        let mode = self.settings.mode.or(Mode::of_file(&path)).or(included);
        if mode.is_none() && path.extension().is_some() {
            self.warn_of_extension(&source);
        }
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        let outer = std::mem::replace(&mut self.folder, folder);
        self.loading.push(Loading { identity, owner });
        let outcome = match included {
            Some(mode) => conclude(self.load_clauses(&source, mode)),
            None => self.load_source(&source, mode.unwrap_or_default()),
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

    pub(super) fn load_clauses(&mut self, source: &Source, mode: Mode) -> Vec<SessionError> {
        let mut reader = Reader::new(source).of_program();
        let mut conditions = Conditions::default();
        let mut operators = self.operators(mode);
        let mut errors = Vec::new();
        while let Some(read) = reader.read(&operators) {
            let is_directive = read.as_ref().is_ok_and(|term| directive(term).is_some());
            let loaded = match read {
                Ok(term) if Conditions::concern(&term) => {
                    conditions.obey(self, source, &term, mode)
                }
                _ if conditions.skip() => Ok(()),
                Ok(term) if term.view(term.root()) == View::Atom(Atom::new("end_of_file")) => break,
                Ok(term) => self.load(source, &term, mode),
                Err(error) => Err(error.into()),
            };
            errors.extend(loaded.err());
            if matches!(errors.last(), Some(SessionError::Halted(_))) {
                break;
            }
            if is_directive {
                operators = self.operators(mode);
            }
        }
        errors.extend(conditions.unclosed());
        errors
    }

    /// Adds one clause, or runs one directive, read from `source`.
    pub fn load(&mut self, source: &Source, term: &Term, mode: Mode) -> Result<(), SessionError> {
        if let Some(goal) = directive(term) {
            return self.obey(source, term, goal, mode);
        }
        let placed = |error: ClauseError| source.diagnostic(error.span(), error.to_string());
        let whole = expanded(term, mode).map_err(placed)?;
        let clause = Arc::new(Clause::from_term(&whole, mode).map_err(placed)?);
        let (predicate, span) = ((clause.name, clause.head.len()), term.span(term.root()));
        if !self.make_way_for(predicate) {
            return Ok(());
        }
        let was_defined = self.program.defines(predicate.0, predicate.1);
        self.define(&whole, &clause).map_err(|error| source.diagnostic(span, error.to_string()))?;
        self.note_text(&clause, source.slice(span));
        if self.imports.is_loading() {
            return Ok(());
        }
        if mode == Mode::Iso {
            self.warn_of_singletons(source, term);
        }
        self.warn_of_goals(source, &clause);
        let Some(file) = self.loading.last() else { return Ok(()) };
        let defined = self.defined.entry(file.owner.clone()).or_default();
        if defined.last() != Some(&predicate) {
            let is_shared = was_defined && !defined.contains(&predicate);
            defined.push(predicate);
            if is_shared {
                self.warn_of_sharing(source, span, predicate);
            }
        }
        Ok(())
    }
}

fn identity_of(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub(super) fn conclude(mut errors: Vec<SessionError>) -> Result<(), SessionError> {
    match errors.len() {
        0 | 1 => errors.pop().map_or(Ok(()), Err),
        _ => Err(SessionError::Several(errors)),
    }
}
