//! The built-ins that are written in Prolog. These clauses are their definition: the engine runs
//! them, and the kernel expands them as it does a program's own.

use crate::syntax::{Clause, Mode, Operators, Reader, Source};

pub const TEXTS: &[(&str, Mode)] = &[
    (include_str!("control.pl"), Mode::Iso),
    (include_str!("lists.pl"), Mode::Iso),
    (include_str!("inspection.pl"), Mode::Iso),
    (include_str!("fd_constraints.pl"), Mode::Iso),
    (include_str!("fd_arithmetic.pl"), Mode::Iso),
    (include_str!("fd_search.pl"), Mode::Iso),
    (include_str!("fd_relations.p4"), Mode::Prolog4),
    (include_str!("loading.pl"), Mode::Iso),
    (include_str!("collections.pl"), Mode::Iso),
    (include_str!("strings.pl"), Mode::Iso),
    (include_str!("tools.pl"), Mode::Iso),
];

/// The clauses of a text, with `None` for each that is not well formed.
pub fn read(text: &str, mode: Mode) -> Vec<Option<Clause>> {
    let (source, operators) = (Source::new("<library>", text), Operators::new(mode));
    let mut reader = Reader::new(&source);
    let terms = std::iter::from_fn(|| reader.read(&operators));
    terms.map(|term| Clause::from_term(&term.ok()?, mode).ok()).collect()
}
