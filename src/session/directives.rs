//! Directives. Most are goals like any others; those here speak of the text being loaded.

use super::{End, Session, SessionError};
use crate::engine::machine::RunError;
use crate::syntax::{Atom, Diagnostic, Mode, Source, Term, TermId, View, quote_atom};

/// The goal of a directive. That of `initialization/1,2` waits for the end of its file.
pub(super) struct Deferred {
    goal: Term,
    mode: Mode,
    place: Diagnostic,
}

impl Deferred {
    fn new(source: &Source, term: &Term, root: TermId, mode: Mode) -> Deferred {
        let mut goal = term.clone();
        goal.set_root(root);
        let place = directive(term).map_or(term.span(root), |whole| term.span(whole));
        Deferred { goal, mode, place: source.diagnostic(place, "") }
    }
}

pub(super) fn directive(term: &Term) -> Option<TermId> {
    let (name, &[goal]) = term.callable(term.root())? else { return None };
    matches!(name.name(), ":-" | "?-").then_some(goal)
}

fn parts(term: &Term, id: TermId) -> Option<(&'static str, &[TermId])> {
    term.callable(id).map(|(name, arguments)| (name.name(), arguments))
}

impl Session {
    pub(super) fn obey(
        &mut self,
        source: &Source,
        term: &Term,
        id: TermId,
        mode: Mode,
    ) -> Result<(), SessionError> {
        let prepare = |id| Deferred::new(source, term, id, mode);
        let place = source.diagnostic(term.span(id), "");
        let is_own = term.callable(id).is_some_and(|it| self.program.defines(it.0, it.1.len()));
        match parts(term, id) {
            Some(("include", &[file])) if let View::Atom(name) = term.view(file) => {
                let loaded = self.load_file(&self.folder.join(name.name()), Some(mode));
                loaded.map_err(|error| located(error, place))
            }
            Some(("initialization", &[goal])) => self.defer(prepare(goal)),
            Some(("initialization", &[goal, when])) if parts(term, when) == Some(("main", &[])) => {
                self.defer(as_script(prepare(goal)))
            }
            Some(("initialization", &[goal, _])) => self.defer(prepare(goal)),
            _ if is_own => self.run_directive(prepare(id)),
            Some(("module", [_, _])) => {
                self.warnings.has_modules = true;
                let exported =
                    term.ids().filter(|&it| matches!(parts(term, it), Some(("op", [_, _, _]))));
                exported.map(prepare).try_for_each(|operator| self.run_directive(operator))
            }
            Some(("meta_predicate" | "multifile" | "encoding", [_])) => Ok(()),
            Some(("style_check", &[style])) => {
                if let Some((sign @ ("+" | "-"), &[name])) = parts(term, style)
                    && parts(term, name) == Some(("singleton", &[]))
                {
                    self.warnings.allows_singletons = sign == "-";
                }
                Ok(())
            }
            Some(("table", [_])) => {
                let refusal = place.with_message("tabling (:- table) is not supported".to_owned());
                Err(refusal.with_hint("without it, a left-recursive predicate does not end").into())
            }
            Some(("dynamic", [_])) => {
                self.give_up_imports_named_in(term);
                self.run_directive(prepare(id))
            }
            _ => self.run_declaration(prepare(id)),
        }
    }

    fn defer(&mut self, goal: Deferred) -> Result<(), SessionError> {
        match &mut self.deferred {
            Some(deferred) => deferred.push(goal),
            None => self.run_directive(goal)?,
        }
        Ok(())
    }

    /// Whether the goal succeeds.
    fn test(&mut self, Deferred { goal, mode, place }: &Deferred) -> Result<bool, SessionError> {
        let mut succeeded = false;
        self.directives += 1;
        let outcome = self.solve(goal, *mode, &mut |_| {
            succeeded = true;
            false
        });
        self.directives -= 1;
        let cause = match (outcome.report.and_then(|report| report.refusal), outcome.end) {
            (Some(refusal), _) => refusal.to_string(),
            (None, End::Complete | End::Enough) => return Ok(succeeded),
            (None, End::Limit(limit)) => limit.to_string(),
            (None, End::Error(error)) => return Err(error),
        };
        Err(place.clone().with_message(cause).into())
    }

    pub(super) fn run_directive(&mut self, directive: Deferred) -> Result<(), SessionError> {
        let outcome = self.test(&directive);
        settled(outcome, directive.place)
    }

    /// Runs a directive that may be meant for another system, in which case it only warns.
    fn run_declaration(&mut self, directive: Deferred) -> Result<(), SessionError> {
        let outcome = self.test(&directive);
        if let Err(SessionError::Run(error)) = &outcome
            && let Some(message) = foreign_declaration(&directive.goal, error)
        {
            self.warn(directive.place.with_message(message));
            return Ok(());
        }
        settled(outcome, directive.place)
    }
}

/// The goal of `initialization(Goal, main)`, and then `halt`. It gets no arguments, if it is
/// `main` and the program has only `main/1`.
fn as_script(mut script: Deferred) -> Deferred {
    let (term, main) = (&mut script.goal, Atom::new("main"));
    let mut goal = term.root();
    if term.view(goal) == View::Atom(main) {
        goal = term.atom(Atom::new("$main"));
    }
    let halt = term.atom(Atom::new("halt"));
    term.compound(Atom::COMMA, &[goal, halt]);
    script
}

/// What to say of a directive that failed only because it asks for what `pi4` lacks.
fn foreign_declaration(goal: &Term, error: &RunError) -> Option<String> {
    let (name, arguments) = goal.callable(goal.root())?;
    match error {
        RunError::UnknownPredicate { indicator, near }
            if *indicator == format!("{}/{}", quote_atom(name), arguments.len()) =>
        {
            let guess = near.first().map(|it| format!("; did you mean {it}?")).unwrap_or_default();
            Some(format!("the directive {indicator} is unknown, and is skipped{guess}"))
        }
        RunError::Standard { formal, .. } => match name.name() {
            "use_module" | "ensure_loaded"
                if formal.starts_with("existence_error(source_sink,library") =>
            {
                Some("this library is not available, so its predicates stay unknown".to_owned())
            }
            "set_prolog_flag" if formal.starts_with("domain_error(") => {
                Some("this flag or value is unknown, so the directive is skipped".to_owned())
            }
            _ => None,
        },
        RunError::UnknownPredicate { .. } | RunError::Other(_) => None,
    }
}

fn settled(outcome: Result<bool, SessionError>, place: Diagnostic) -> Result<(), SessionError> {
    match outcome {
        Ok(true) => Ok(()),
        Ok(false) => Err(place.with_message("this directive fails".to_owned()).into()),
        Err(error) => Err(located(error, place)),
    }
}

/// Gives the place of a directive to an error that has none.
fn located(error: SessionError, place: Diagnostic) -> SessionError {
    match error {
        SessionError::Program(_) | SessionError::Several(_) | SessionError::Halted(_) => error,
        _ => place.with_message(error.to_string()).into(),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// No condition has held yet.
    Awaited,
    Passed,
}

/// The open `:- if` directives of a text, each with its place.
#[derive(Default)]
pub(super) struct Conditions(Vec<(Branch, Diagnostic)>);

impl Conditions {
    pub fn concern(term: &Term) -> bool {
        let goal = directive(term).and_then(|goal| parts(term, goal));
        matches!(goal, Some(("if" | "elif", [_]) | ("else" | "endif", [])))
    }

    /// Whether the clauses that come now are left out.
    pub fn skip(&self) -> bool {
        self.0.last().is_some_and(|(branch, _)| *branch != Branch::Taken)
    }

    pub fn obey(
        &mut self,
        session: &mut Session,
        source: &Source,
        term: &Term,
        mode: Mode,
    ) -> Result<(), SessionError> {
        let Some((name, condition)) = directive(term).and_then(|goal| parts(term, goal)) else {
            return Ok(());
        };
        let place = source.diagnostic(term.span(term.root()), "this has no :- if before it");
        if name == "if" {
            self.0
                .push((if self.skip() { Branch::Passed } else { Branch::Awaited }, place.clone()));
        }
        let (branch, _) = self.0.last_mut().ok_or_else(|| place.clone())?;
        match (name, *branch, condition) {
            ("endif", ..) => drop(self.0.pop()),
            (_, Branch::Awaited, &[goal]) => {
                let holds = session.test(&Deferred::new(source, term, goal, mode));
                if holds.map_err(|error| located(error, place))? {
                    *branch = Branch::Taken;
                }
            }
            (_, Branch::Awaited, _) => *branch = Branch::Taken,
            (_, Branch::Taken | Branch::Passed, _) => *branch = Branch::Passed,
        }
        Ok(())
    }

    pub fn unclosed(self) -> Option<SessionError> {
        let (_, place) = self.0.into_iter().next()?;
        Some(place.with_message("this has no :- endif after it".to_owned()).into())
    }
}
