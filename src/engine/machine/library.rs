//! The built-ins that are written in Prolog. Each text is read when it is first searched.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::builtins;
use crate::engine::store::Cell;
use crate::proof::library::{TEXTS, read};
use crate::syntax::{Atom, Clause, Goal, Mode};

type Predicates = FxHashMap<Cell, Vec<Arc<Clause>>>;

fn functor_of(clause: &Clause) -> Cell {
    Cell::functor(clause.name, clause.head.len())
}

/// The name by which the library reaches a built-in, whatever the program defines.
pub fn alias(functor: Cell) -> Cell {
    match functor.name().name() {
        name if name.starts_with('$') || builtins::is_reserved(functor) => functor,
        name => Cell::functor(Atom::new(&format!("${name}")), functor.arity()),
    }
}

/// A text's own calls of a predicate that programs may redefine go to its alias, with a `$`. That is
/// automatic for the natives and the predicates of the same text; elsewhere the alias is written out.
fn load(text: &str, mode: Mode) -> Predicates {
    let clauses: Vec<_> = read(text, mode).into_iter().flatten().collect();
    let mut predicates: Predicates =
        clauses.iter().map(|it| (functor_of(it), Vec::new())).collect();
    for mut clause in clauses {
        for goal in clause.blocks.iter_mut().flatten() {
            if let Goal::Call(name, arguments) = goal
                && let functor = Cell::functor(*name, arguments.len())
                && (predicates.contains_key(&functor) || builtins::find(functor).is_some())
            {
                *name = alias(functor).name();
            }
        }
        predicates.entry(functor_of(&clause)).or_default().push(Arc::new(clause));
    }
    let aliased = predicates.iter().map(|(&functor, clauses)| (alias(functor), clauses.clone()));
    aliased.chain(predicates.clone()).collect()
}

fn texts() -> impl Iterator<Item = &'static Predicates> {
    static LOADED: [OnceLock<Predicates>; TEXTS.len()] = [const { OnceLock::new() }; TEXTS.len()];
    LOADED.iter().zip(TEXTS).map(|(loaded, &(text, mode))| loaded.get_or_init(|| load(text, mode)))
}

pub fn clauses(functor: Cell) -> Option<&'static [Arc<Clause>]> {
    texts().find_map(|predicates| Some(&predicates.get(&functor)?[..]))
}

pub fn functors() -> impl Iterator<Item = Cell> {
    texts().flat_map(|predicates| predicates.keys().copied())
}

/// Whether this is a built-in by a name that no program can redefine.
#[cfg(test)]
pub fn is_fixed_built_in(name: Atom, arity: usize) -> bool {
    let functor = Cell::functor(name, arity);
    (builtins::find(functor).is_some() || clauses(functor).is_some()) && alias(functor) == functor
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_clause_reads_and_calls_only_what_no_program_can_redefine() {
        for &(text, mode) in TEXTS {
            let faulty = read(text, mode).iter().position(Option::is_none);
            assert_eq!(faulty, None, "a clause of: {}", &text[..40]);
        }
        for clause in texts().flat_map(|predicates| predicates.values().flatten()) {
            for goal in clause.blocks.iter().flatten() {
                let Goal::Call(name, arguments) = goal else { continue };
                assert!(
                    is_fixed_built_in(*name, arguments.len()),
                    "{:?} calls {name:?}",
                    clause.name
                );
            }
        }
    }

    #[test]
    fn no_predicate_is_defined_twice() {
        let mut seen: rustc_hash::FxHashSet<_> = builtins::functors().collect();
        for &(text, mode) in TEXTS {
            let mut own: Vec<_> = read(text, mode).iter().flatten().map(functor_of).collect();
            own.dedup();
            for functor in own {
                assert!(seen.insert(alias(functor)), "{:?}/{}", functor.name(), functor.arity());
            }
        }
    }
}
