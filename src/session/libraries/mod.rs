//! The libraries that `use_module/1` adds to a program. Their clauses become the program's, so the
//! reference and the proofs have them too; but a predicate that the program defines wins.

use rustc_hash::FxHashSet;

use super::consult::conclude;
use super::{Session, SessionError};
use crate::syntax::{Atom, Mode, Number, Source, Term, View};

const CLPFD: &[&str] = &["clpfd", "clpz"];

/// Each text, after the libraries that it is part of.
const TEXTS: &[(&[&str], &str)] = &[
    (CLPFD, include_str!("clpfd.pl")),
    (CLPFD, include_str!("clpfd_globals.pl")),
    (CLPFD, include_str!("clpfd_search.pl")),
    (&["clpz"], include_str!("clpz.pl")),
    (&["clpq"], include_str!("clpq.pl")),
    (&["dcg_basics"], include_str!("dcg_basics.pl")),
    (&["dcgs"], include_str!("dcgs.pl")),
    (&["reif"], include_str!("reif.pl")),
];

#[derive(Default)]
pub(super) struct Imports {
    /// The places in `TEXTS` of those that are loaded.
    texts: Vec<usize>,
    predicates: FxHashSet<(Atom, usize)>,
    is_loading: bool,
}

impl Imports {
    pub fn is_loading(&self) -> bool {
        self.is_loading
    }

    pub fn has(&self, name: Atom, arity: usize) -> bool {
        self.predicates.contains(&(name, arity))
    }
}

impl Session {
    pub(super) fn import(&mut self, library: &str) -> Result<(), SessionError> {
        let mut errors = Vec::new();
        for (place, (libraries, text)) in TEXTS.iter().enumerate() {
            if libraries.contains(&library) && !self.imports.texts.contains(&place) {
                self.imports.texts.push(place);
                self.imports.is_loading = true;
                let source = Source::new(format!("library({library})"), *text);
                errors.extend(self.load_clauses(&source, Mode::Iso));
                self.imports.is_loading = false;
            }
        }
        conclude(errors)
    }

    /// Prepares for a clause of this predicate, and says whether it is to be added. One of the
    /// program replaces an imported predicate, and one of a library gives way.
    pub(super) fn make_way_for(&mut self, predicate @ (name, arity): (Atom, usize)) -> bool {
        if !self.imports.is_loading {
            self.give_up_import(predicate);
        } else if !self.program.defines(name, arity) {
            self.imports.predicates.insert(predicate);
        }
        !self.imports.is_loading || self.imports.has(name, arity)
    }

    fn give_up_import(&mut self, predicate: (Atom, usize)) {
        if self.imports.predicates.remove(&predicate) {
            self.forget(&[predicate]);
        }
    }

    /// Frees every `Name/Arity` of a declaration for the program's own use.
    pub(super) fn give_up_imports_named_in(&mut self, declaration: &Term) {
        for id in declaration.ids() {
            if let View::Compound(Atom::SLASH, &[name, arity]) = declaration.view(id)
                && let View::Atom(name) = declaration.view(name)
                && let View::Number(Number::Exact(arity)) = declaration.view(arity)
                && let Ok(arity) = arity.to_string().parse()
            {
                self.give_up_import((name, arity));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::Settings;
    use crate::syntax::Goal;

    #[test]
    fn a_library_calls_only_what_exists_and_no_program_can_redefine() {
        let mut session = Session::new(Settings::default());
        for library in TEXTS.iter().flat_map(|(libraries, _)| *libraries) {
            session.import(library).unwrap();
        }
        for &(name, arity) in &session.imports.predicates {
            let clauses = session.reference.predicate(name, arity).unwrap();
            for goal in clauses.iter().flat_map(|clause| clause.blocks.iter().flatten()) {
                let Goal::Call(callee, arguments) = goal else { continue };
                let is_helper =
                    callee.name().starts_with('$') && session.imports.has(*callee, arguments.len());
                let is_fixed = crate::engine::machine::is_fixed_built_in(*callee, arguments.len());
                assert!(is_helper != is_fixed, "{name:?} calls {callee:?}/{}", arguments.len());
            }
        }
    }
}
