//! Goals that have no meaning here, and after which any query may mean something else.

use crate::oracle::formats::prolog::Dialect;
use crate::reference::execution::{Key, System, is_replaceable};
use crate::syntax::{Atom, Term, TermId};

const UPHEAVALS: &[(&str, usize)] = &[
    ("set_prolog_flag", 2),
    ("abolish", 1),
    ("abolish", 2),
    ("consult", 1),
    ("ensure_loaded", 1),
    ("use_module", 1),
    ("use_module", 2),
    ("load_files", 1),
    ("load_files", 2),
    ("op", 3),
];

/// Whether a call of this predicate is one. A list, as a goal, consults files.
pub fn is_upheaval(key: Key) -> bool {
    key.0 == Atom::DOT || is_listed(key)
}

fn is_listed((name, arity): Key) -> bool {
    UPHEAVALS.contains(&(name.name(), arity))
}

/// Whether a goal or a clause holds one, or takes the name of a library's predicate for its own.
pub fn names_upheaval(term: &Term, system: System, dialect: &Dialect) -> bool {
    let is_taken =
        |(name, arity): Key| is_replaceable(system, (name, arity)) || dialect.defines(name, arity);
    term.ids().filter_map(|id| term.callable(id)).any(|(name, arguments)| {
        match (name.name(), arguments) {
            ("assert" | "asserta" | "assertz" | "retractall", &[clause]) => {
                head(term, clause).is_some_and(is_taken)
            }
            _ => is_listed((name, arguments.len())),
        }
    })
}

fn head(term: &Term, clause: TermId) -> Option<Key> {
    let (name, arguments) = match term.callable(clause)? {
        (Atom::NECK, &[head, _]) => term.callable(head)?,
        fact => fact,
    };
    Some((name, arguments.len()))
}
